use std::io::{self, Read};
use std::net::{Shutdown, TcpListener, TcpStream};

use hazmark_vault::{Setting, Vault};

use crate::server::{OWNER, SERVER};
use crate::site::*;
use crate::*;

on_both! {
    a_file_is_stored_once_and_a_wrong_hash_is_reported_and_mended
    a_row_that_was_changed_with_sql_is_reported
}

fn a_file_is_stored_once_and_a_wrong_hash_is_reported_and_mended(site: Site) {
    let (vault, folder) = (&mut site.administrator(), site.path("files"));
    let press = publish(vault, &product("Press"));
    vault.set(Setting::Files, folder.to_str()).unwrap();
    let saw = publish(vault, &edited(&product("Saw"), json!([{"attach": {"file": "a.pdf"}}])));
    let [model, drawing] = [&b"first model"[..], b"a.pdf"].map(|bytes| FileId::of(bytes, "").sha256().to_owned());
    let in_folder = |hash: &str| folder.join(&hash[..2]).join(hash);
    assert!(in_folder(&drawing).exists() && !in_folder(&model).exists());
    assert!(vault.set(Setting::Files, None).unwrap_err().to_string().contains("Copy them"));

    std::fs::write(in_folder(&drawing), "b.pdf").unwrap();
    site.tamper(&format!("UPDATE file_chunks SET bytes = substr(bytes, 2) WHERE hash = '{model}'"));
    let error = vault.fetch(press.project().id()).unwrap_err().to_string();
    assert!(error.contains(&model) && error.contains("does not match"), "{error}");
    assert_eq!(vault.verify().unwrap().len(), 2);
    assert_eq!(vault.mend(saw.project(), saw.files()).unwrap(), 2);
    assert_eq!(fetch(vault, &saw).files(), saw.files());
}

fn a_row_that_was_changed_with_sql_is_reported(site: Site) {
    publish(&mut site.administrator(), &product("Press"));
    site.tamper("UPDATE hazards SET body = replace(body, 'Crushing', 'Nothing')");
    assert!(site.administrator().verify().unwrap()[0].contains("differ from what was last published"));
}

/// Passes one connection on to the test's server, and cuts it after so many bytes from the client.
fn cutting_proxy(bytes: u64) -> u16 {
    let listener = TcpListener::bind("127.0.0.1:0").unwrap();
    let port = listener.local_addr().unwrap().port();
    std::thread::spawn(move || {
        let (client, server) = (listener.accept().unwrap().0, TcpStream::connect(("127.0.0.1", SERVER.port)).unwrap());
        [&client, &server].iter().for_each(|end| end.set_nodelay(true).unwrap());
        std::thread::scope(|scope| {
            scope.spawn(|| io::copy(&mut &server, &mut &client));
            let _ = io::copy(&mut (&client).take(bytes), &mut &server);
            [&client, &server].iter().for_each(|end| _ = end.shutdown(Shutdown::Both));
        });
    });
    port
}

#[test]
fn a_connection_that_is_lost_at_any_point_leaves_the_vault_as_it_was() {
    let site = Site::on_server();
    let vault = &mut site.administrator();
    let base = publish(vault, &product("Press"));
    let mine = edited(&base, json!([new_hazard("Heat"), {"remove": "hands"}, {"attach": {"file": "a.pdf"}}]));
    let mut sql = SERVER.client(OWNER, site.database.as_ref().unwrap());
    let mut losses = 0;
    for bytes in (2000..).step_by(900) {
        let address = site.text(OWNER).replace(&format!(":{}/", SERVER.port), &format!(":{}/", cutting_proxy(bytes)));
        let cut = Vault::open(&format!("{address}?sslmode=disable").parse().unwrap(), "");
        if cut.and_then(|mut cut| try_publish(&mut cut, &mine, &Choices::default())).is_ok() {
            break;
        }
        // The lock is free once the server has dealt with the loss. If only the answer to the commit was lost, it is done.
        sql.execute("SELECT pg_advisory_xact_lock(hashtextextended($1, 0))", &[&base.project().id().to_string()])
            .unwrap();
        if fetch(vault, &base).project() != base.project() {
            break;
        }
        assert_eq!(sql.query_one("SELECT count(*) FROM files", &[]).unwrap().get::<_, i64>(0), 2);
        losses += 1;
    }
    assert!(losses > 8, "{losses}");
    assert_eq!(fetch(vault, &base).project().clone().with_vault_base(base.project().vault_base()), *mine.project());
}
