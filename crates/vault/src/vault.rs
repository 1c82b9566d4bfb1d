//! A connection to a vault, its settings and its list of products.

use std::path::Path;

use hazmark_record::{Id, State};
use serde::Serialize;

use crate::address::Place;
use crate::db::{Access, Db, Postgres, Sqlite, row, transaction};
use crate::{Address, Error, Result, Rights, Role, schema, transport};

pub struct Vault {
    db: Box<dyn Db>,
    /// Who a file takes the user to be.
    name: String,
}

/// A product, by the newest PSI revision that the account may see.
#[derive(Debug, Clone, PartialEq, Serialize)]
pub struct Listing {
    pub id: Id,
    pub name: String,
    pub number: String,
    pub category: String,
    pub product_revision: String,
    pub psi_revision: u32,
    pub state: State,
    /// Compare it with `Project::vault_base` to see whether a copy is behind. None for an external reader.
    pub version: Option<Id>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Setting {
    /// The folder that new files go to. Without one they go into the database.
    Files,
    /// The folder or the HTTP address that change requests go to. Without one they wait.
    Outbox,
}

impl Setting {
    pub(crate) fn key(self) -> &'static str {
        match self {
            Self::Files => "files",
            Self::Outbox => "outbox",
        }
    }

    pub(crate) fn read(self, db: &mut dyn Db) -> Result<Option<String>> {
        db.value("SELECT value FROM settings WHERE name = $1", &row![self.key()])?.term()
    }

    pub(crate) fn write(self, db: &mut dyn Db, value: Option<&str>) -> Result<()> {
        db.execute("DELETE FROM settings WHERE name = $1", &row![self.key()])?;
        db.insert("settings", &Vec::from_iter(value.map(|value| row![self.key(), value].into())))
    }

    fn checked(self, value: &str) -> Result<String> {
        if self == Self::Outbox && value.contains("://") {
            return transport::check_address(value).map(|()| value.into());
        }
        let folder = Path::new(value);
        let made = std::fs::create_dir_all(folder).and_then(|()| std::path::absolute(folder));
        Ok(made.map_err(Error::in_file(folder))?.display().to_string())
    }
}

impl Vault {
    fn connect(address: &Address, name: &str) -> Result<Self> {
        let failed = |cause: String| Error::Connection { address: address.to_string(), cause };
        let db: Box<dyn Db> = match &address.0 {
            Place::File(path) => Box::new(Sqlite::open(path).map_err(|error| failed(error.to_string()))?),
            Place::Server(server) => Box::new(Postgres::connect(server).map_err(failed)?),
        };
        Ok(Self { db, name: name.into() })
    }

    /// `name` is who a vault in a file takes the user to be. A server goes by the account that logs in.
    pub fn open(address: &Address, name: &str) -> Result<Self> {
        let missing = || Error::NoVault(address.to_string());
        if matches!(&address.0, Place::File(path) if !path.is_file()) {
            return Err(missing());
        }
        let mut vault = Self::connect(address, name)?;
        if schema::check(&mut *vault.db)? { Ok(vault) } else { Err(missing()) }
    }

    /// Makes the vault if there is none, and runs the migrations that it lacks. On a server that takes an account which
    /// owns the database and may create roles.
    pub fn init(address: &Address, name: &str) -> Result<Self> {
        let mut vault = Self::connect(address, name)?;
        schema::migrate(&mut *vault.db)?;
        Ok(vault)
    }

    /// One transaction, with the rights that the account has at that moment.
    pub(crate) fn work<T>(
        &mut self,
        access: Access,
        work: impl FnOnce(&mut dyn Db, &Rights) -> Result<T>,
    ) -> Result<T> {
        transaction(&mut *self.db, access, |db| Rights::read(db, &self.name).and_then(|rights| work(db, &rights)))
    }

    pub fn rights(&mut self) -> Result<Rights> {
        self.work(Access::Read, |_, rights| Ok(rights.clone()))
    }

    pub fn setting(&mut self, setting: Setting) -> Result<Option<String>> {
        self.work(Access::Read, |db, rights| rights.require_staff("read the settings").and_then(|()| setting.read(db)))
    }

    pub fn set(&mut self, setting: Setting, value: Option<&str>) -> Result<()> {
        self.work(Access::Write, |db, rights| {
            rights.require(Role::Administrator, "change the settings")?;
            let value = value.map(|value| setting.checked(value)).transpose()?;
            let outside = db.value("SELECT min(hash) FROM files WHERE chunks IS NULL", &[])?;
            let has_them = value.as_ref().is_some_and(|folder| crate::files::path_in(folder, outside.text()).is_file());
            if setting == Setting::Files && !outside.text().is_empty() && !has_them {
                return Err(Error::Refused(
                    "the vault keeps files in its folder. Copy them to the new folder first".into(),
                ));
            }
            setting.write(db, value.as_deref())
        })
    }

    /// By name.
    pub fn products(&mut self) -> Result<Vec<Listing>> {
        self.work(Access::Read, |db, rights| {
            let newest = "(SELECT v.id FROM versions v WHERE v.product = r.product ORDER BY v.number DESC LIMIT 1)";
            let sql = format!(
                "SELECT r.product, r.product_name, r.product_number, r.category, p.label, r.revision, r.state, {} \
                FROM psi_revisions r JOIN product_revisions p ON p.product = r.product AND p.audience = r.audience \
                AND p.id = r.product_revision AND p.revision IN (0, r.revision) WHERE r.audience = $1 AND r.revision = \
                (SELECT max(n.revision) FROM psi_revisions n WHERE n.product = r.product AND n.audience = r.audience)",
                if rights.is_staff() { newest } else { "NULL" }
            );
            let listing = |row: &crate::db::Row| {
                let [name, number, category, product_revision] =
                    [1, 2, 3, 4].map(|column| row[column].text().to_owned());
                let (id, psi_revision, state, version) =
                    (row[0].term()?, row[5].count(), row[6].term()?, row[7].term()?);
                Ok(Listing { id, name, number, category, product_revision, psi_revision, state, version })
            };
            let mut products =
                db.query(&sql, &row![rights.audience()])?.iter().map(listing).collect::<Result<Vec<_>>>()?;
            products.sort_by_cached_key(|product| (product.name.to_lowercase(), product.id));
            Ok(products)
        })
    }

    /// By its name, its number, or the start of its id.
    pub fn product_named(&mut self, words: &str) -> Result<Listing> {
        let words = words.trim().to_lowercase();
        let mut found = self.products()?;
        found.retain(|product| {
            let by_id = words.len() >= 8 && product.id.to_string().starts_with(&words);
            by_id
                || [&product.name, &product.number].iter().any(|name| !name.is_empty() && name.to_lowercase() == words)
        });
        match found.len() {
            1 => Ok(found.remove(0)),
            0 => Err(Error::Refused(format!("the vault has no product \"{words}\""))),
            _ => {
                let ids = Vec::from_iter(found.iter().map(|product| product.id.to_string())).join(", ");
                Err(Error::Refused(format!("more than one product is called \"{words}\". Give its id: {ids}")))
            }
        }
    }
}
