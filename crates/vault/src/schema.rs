//! The numbered migrations. One that has been given out is never edited: a change is the next number.

use crate::db::{Access, Db, row, transaction};
use crate::{Error, Result};

const TABLES: &str = include_str!("../migrations/001_tables.sql");

/// For SQLite, and for PostgreSQL.
const MIGRATIONS: [(&str, &str); 2] = [
    (TABLES, TABLES),
    (include_str!("../migrations/002_rights_sqlite.sql"), include_str!("../migrations/002_rights_postgres.sql")),
];

const ITEM_COLUMNS: &str = "product TEXT NOT NULL REFERENCES products, revision BIGINT NOT NULL, \
    audience TEXT NOT NULL CHECK (audience IN ('internal', 'external')), collection TEXT NOT NULL, id TEXT NOT NULL, \
    position BIGINT NOT NULL, label TEXT, name TEXT, body TEXT NOT NULL";
const ITEM_KEY: &str = "PRIMARY KEY (product, revision, audience, collection, id)";

/// How many migrations the database has had. None if it is no vault.
fn applied(db: &mut dyn Db) -> Result<Option<usize>> {
    let exists = if db.is_server() {
        let usable =
            db.value("SELECT has_schema_privilege(oid, 'usage') FROM pg_namespace WHERE nspname = 'hazmark'", &[])?;
        if usable.int() == Some(0) {
            return Err(Error::Refused("this account has no role in the vault. Ask its administrator for one".into()));
        }
        db.value("SELECT count(*) FROM pg_tables WHERE schemaname = 'hazmark' AND tablename = 'migrations'", &[])?
    } else {
        let names = db.query("SELECT name FROM sqlite_master WHERE type = 'table'", &[])?;
        let has = |name| names.iter().any(|row| row[0].text() == name);
        let is_a_vault = has("migrations") && has("psi_revisions");
        if !names.is_empty() && !is_a_vault {
            return Err(Error::Refused("this database belongs to another program, and is no vault".into()));
        }
        i64::from(has("migrations")).into()
    };
    if exists.count() == 0 {
        return Ok(None);
    }
    match db.value("SELECT max(number) FROM migrations", &[])?.count() as usize {
        newer if newer > MIGRATIONS.len() => Err(Error::Refused(format!(
            "the vault has had migration {newer}, and this version of Hazmark knows {}. Use a newer version",
            MIGRATIONS.len()
        ))),
        count => Ok(Some(count)),
    }
}

/// Whether there is a vault. A file is brought up to date, but a server waits for its owner.
pub(crate) fn check(db: &mut dyn Db) -> Result<bool> {
    match applied(db)? {
        None => Ok(false),
        Some(count) if count == MIGRATIONS.len() => Ok(true),
        Some(_) if db.is_server() => {
            Err(Error::Refused("the vault is of an older version. Its owner runs `hazmark vault init`".into()))
        }
        Some(_) => migrate(db).map(|()| true),
    }
}

pub(crate) fn migrate(db: &mut dyn Db) -> Result<()> {
    transaction(db, Access::Write, |db| {
        db.lock("migrations")?;
        let done = applied(db)?;
        if done.is_none() {
            db.batch(if db.is_server() { "CREATE SCHEMA IF NOT EXISTS hazmark" } else { "" })?;
            db.batch("CREATE TABLE migrations (number BIGINT PRIMARY KEY, applied TEXT NOT NULL)")?;
        }
        for (number, (sqlite, postgres)) in (1_u32..).zip(MIGRATIONS).skip(done.unwrap_or(0)) {
            let sql = if db.is_server() { postgres } else { sqlite };
            db.batch(&sql.replace("{item}", ITEM_COLUMNS).replace("{key}", ITEM_KEY))?;
            db.insert("migrations", &[row![number, jiff::Timestamp::now().to_string()].into()])?;
        }
        Ok(())
    })
}
