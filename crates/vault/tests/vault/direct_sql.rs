//! What each role can do on the server with a client other than Hazmark.

use hazmark_vault::Role;
use postgres::Client;

use crate::server::SERVER;
use crate::site::*;
use crate::*;

/// Revision 1 is released, and revision 2 is in review. Ann, who wrote both, is also a reviewer.
fn staffed() -> (Site, Editor) {
    let site = Site::on_server();
    let mut author = site.member("ann", &[Role::Author, Role::Reviewer]);
    let mut reviewer = site.member("ben", &[Role::Reviewer]);
    site.member("cat", &[Role::Reader]);
    site.member("dan", &[Role::Author]);
    let first = release(&mut author, &mut reviewer, &with_secrets("Press"));
    publish(&mut author, &product("SECRET prototype"));
    let next = json!([{"start_revision": {}}, new_hazard("SECRET draft"), {"attach": {"file": "SECRET draft.png", "to": "crush"}}]);
    let sent = publish(&mut author, &submitted(&edited(&first, next)));
    (site, sent)
}

fn login(site: &Site, name: &str) -> Client {
    SERVER.client(&site.account(name), site.database.as_ref().unwrap())
}

fn refused(client: &mut Client, sql: &str, cause: &str) {
    let error = client.batch_execute(sql).expect_err(sql);
    let message = error.as_db_error().unwrap().to_string();
    assert!(message.to_lowercase().contains(&cause.to_lowercase()), "{sql}: {message}");
}

fn tables(client: &mut Client) -> Vec<String> {
    let sql =
        "SELECT relname::text FROM pg_class WHERE relnamespace = 'hazmark'::regnamespace AND relkind IN ('r', 'v')";
    client.query(sql, &[]).unwrap().iter().map(|row| row.get(0)).collect()
}

/// Every row of every table that the account can read, as text.
fn everything(client: &mut Client) -> String {
    let rows = tables(client)
        .into_iter()
        .flat_map(|table| client.query(&format!("SELECT t::text FROM {table} t"), &[]).unwrap_or_default());
    let mut text: String = rows.map(|row| row.get::<_, String>(0) + "\n").collect();
    text.extend(
        client
            .query("SELECT encode(bytes, 'escape') FROM file_chunks", &[])
            .unwrap()
            .iter()
            .map(|row| row.get::<_, String>(0)),
    );
    text
}

fn approve(editor: &Editor) -> String {
    let (product, edition) = (editor.project().id(), editor.current().edition);
    format!(
        "INSERT INTO approvals VALUES ('{product}', 2, 'internal', 'approvals', gen_random_uuid(), 9, NULL, NULL, '{{}}', 'true', '{edition}')"
    )
}

const RELEASE: &str = "UPDATE psi_revisions SET state = 'released', released = '{}' WHERE revision = 2";

#[test]
fn an_external_reader_sees_no_internal_row_field_or_file_and_changes_nothing() {
    let (site, _) = staffed();
    let (mut reader, private) =
        (login(&site, "cat"), ["SECRET", "iso-14121", "Design office", "Review office", "internal"]);
    let (seen, all) = (everything(&mut reader), everything(&mut login(&site, "ben")));
    assert!(private.iter().all(|word| all.contains(word) && !seen.contains(word)), "{seen}");
    assert!(["Crushing", "first model", "photo.png"].iter().all(|word| seen.contains(word)), "{seen}");
    assert_eq!(reader.query_one("SELECT count(*) FROM files", &[]).unwrap().get::<_, i64>(0), 2);
    for table in tables(&mut reader) {
        for sql in [format!("DELETE FROM {table}"), format!("INSERT INTO {table} DEFAULT VALUES")] {
            refused(&mut reader, &sql, "permission denied");
        }
    }
    refused(&mut reader, &format!("SET ROLE hazmark_{}_author", site.database.as_ref().unwrap()), "permission denied");
}

#[test]
fn an_author_can_neither_approve_their_own_revision_nor_release_it_alone() {
    let (site, sent) = staffed();
    let (mut ann, mut dan) = (login(&site, "ann"), login(&site, "dan"));
    refused(&mut ann, &approve(&sent), "cannot review their own revision");
    let disguised =
        "INSERT INTO items SELECT product, 2, audience, 'approvals', id, 9, label, name, body FROM approvals";
    refused(
        &mut ann,
        &format!("UPDATE psi_revisions SET state = 'draft' WHERE revision = 2; {disguised}"),
        "check constraint",
    );
    refused(&mut ann, "DELETE FROM contributions", "permission denied");
    refused(&mut ann, "INSERT INTO standing_approvals DEFAULT VALUES", "permission denied");
    refused(&mut ann, RELEASE, "needs the approval");
    refused(&mut dan, &approve(&sent), "permission denied");

    // A change after the approval makes it lapse, even one that leaves the edition alone.
    login(&site, "ben").batch_execute(&approve(&sent)).unwrap();
    refused(&mut dan, "DELETE FROM zones WHERE revision = 2", "is in review");
    dan.batch_execute(&format!("BEGIN; {RELEASE}; ROLLBACK")).unwrap();
    dan.batch_execute(
        "UPDATE psi_revisions SET state = 'draft' WHERE revision = 2; DELETE FROM zones WHERE revision = 2",
    )
    .unwrap();
    refused(&mut dan, RELEASE, "needs the approval");
}

#[test]
fn neither_an_author_nor_an_administrator_can_change_a_released_revision() {
    let (site, sent) = staffed();
    site.member("eve", &[Role::Administrator]);
    let own = format!("WHERE product = '{}' AND revision = 1", sent.project().id());
    for mut client in ["ann", "eve"].map(|name| login(&site, name)) {
        for table in
            ["hazards", "zones", "situations", "measures", "safeguards", "change_requests", "items", "public_files"]
        {
            refused(&mut client, &format!("DELETE FROM {table} {own}"), "cannot change");
            refused(&mut client, &format!("INSERT INTO {table} SELECT * FROM {table} {own}"), "cannot change");
            refused(&mut client, &format!("UPDATE {table} SET revision = 2 {own}"), "permission denied");
        }
        for set in ["state = 'draft', released = NULL", "body = '{}'", "state = 'superseded'"] {
            refused(&mut client, &format!("UPDATE psi_revisions SET {set} {own}"), "cannot change");
        }
        refused(&mut client, &format!("DELETE FROM psi_revisions {own}"), "cannot");
        refused(
            &mut client,
            &format!("DELETE FROM product_revisions WHERE product = '{}'", sent.project().id()),
            "cannot change",
        );
        for sql in [
            "TRUNCATE hazards",
            "DELETE FROM approvals",
            "DELETE FROM trail",
            "DELETE FROM versions",
            "DELETE FROM files",
        ] {
            refused(&mut client, sql, "permission denied");
        }
        refused(&mut client, "ALTER TABLE hazards DISABLE TRIGGER guard", "must be owner");
    }
    assert_eq!(site.administrator().verify().unwrap(), [""; 0]);
}

#[test]
fn a_reviewer_only_comments_and_reviews_and_only_an_administrator_governs() {
    let (site, sent) = staffed();
    let (mut reviewer, mut author) = (login(&site, "ben"), login(&site, "dan"));
    for sql in ["DELETE FROM hazards", "UPDATE psi_revisions SET state = 'draft'", "UPDATE products SET name = ''"] {
        refused(&mut reviewer, sql, "permission denied");
    }
    let add = |kind| {
        format!(
            "INSERT INTO items VALUES ('{}', 2, 'internal', '{kind}', 'x', 9, NULL, NULL, '{{}}')",
            sent.project().id()
        )
    };
    refused(&mut reviewer, &add("waivers"), "row-level security");
    assert_eq!(reviewer.execute("DELETE FROM items WHERE collection <> 'comments'", &[]).unwrap(), 0);
    reviewer.batch_execute(&add("comments")).unwrap();

    refused(&mut author, "INSERT INTO settings VALUES ('outbox', 'elsewhere')", "permission denied");
    refused(&mut author, "DELETE FROM file_chunks", "permission denied");
    let grant = format!("GRANT hazmark_{}_reviewer TO {}", site.database.as_ref().unwrap(), site.account("dan"));
    refused(&mut author, &grant, "admin option");
    site.member("eve", &[Role::Administrator]).set_roles(&site.account("dan"), &[].into()).unwrap();
    refused(&mut author, "SELECT * FROM hazmark.hazards", "permission denied");
}
