//! Who may do what. On PostgreSQL these are roles of the server, which enforces them whatever the client.

use std::collections::{BTreeMap, BTreeSet};

use serde::{Deserialize, Serialize};

use crate::db::{Access, Db, row};
use crate::rows::{EXTERNAL, INTERNAL};
use crate::{Error, Result, Vault};

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Role {
    Author,
    Reviewer,
    /// An external reader.
    Reader,
    /// Has all the other roles too.
    Administrator,
}

impl Role {
    pub const ALL: [Self; 4] = [Self::Author, Self::Reviewer, Self::Reader, Self::Administrator];

    pub fn key(self) -> &'static str {
        match self {
            Self::Author => "author",
            Self::Reviewer => "reviewer",
            Self::Reader => "reader",
            Self::Administrator => "administrator",
        }
    }
}

#[derive(Debug, Clone, PartialEq)]
pub struct Rights {
    pub account: String,
    pub roles: BTreeSet<Role>,
    /// A file that names no members. Everyone has every role there, and a release needs no second person.
    pub open_to_all: bool,
}

fn members_of_file(db: &mut dyn Db) -> Result<Vec<(String, Role)>> {
    let rows = db.query("SELECT account, role FROM members", &[])?;
    rows.iter().map(|row| Ok((row[0].text().to_owned(), row[1].term()?))).collect()
}

impl Rights {
    /// A server goes by who logged in, and a file by `name`.
    pub(crate) fn read(db: &mut dyn Db, name: &str) -> Result<Self> {
        let mut rights = Self { account: name.into(), roles: BTreeSet::new(), open_to_all: false };
        if db.is_server() {
            rights.account = db.value("SELECT session_user::text", &[])?.text().into();
            for role in Role::ALL {
                rights.roles.extend((db.value("SELECT has_role($1)", &row![role.key()])?.count() == 1).then_some(role));
            }
        } else {
            let members = members_of_file(db)?;
            rights.open_to_all = members.is_empty();
            rights.roles.extend(members.into_iter().filter(|(account, _)| account == name).map(|(_, role)| role));
        }
        if rights.open_to_all || rights.has(Role::Administrator) {
            rights.roles.extend(Role::ALL);
        }
        if rights.roles.is_empty() {
            return Err(Error::Refused(format!(
                "{} has no role in the vault. Ask its administrator for one",
                rights.account
            )));
        }
        Ok(rights)
    }

    pub fn has(&self, role: Role) -> bool {
        self.roles.contains(&role)
    }

    /// Sees internal rows.
    pub fn is_staff(&self) -> bool {
        self.has(Role::Author) || self.has(Role::Reviewer)
    }

    pub(crate) fn audience(&self) -> &'static str {
        if self.is_staff() { INTERNAL } else { EXTERNAL }
    }

    pub(crate) fn require(&self, role: Role, deed: &str) -> Result<()> {
        let refusal =
            || Error::Refused(format!("{} lacks the role of {}, and cannot {deed}", self.account, role.key()));
        self.has(role).then_some(()).ok_or_else(refusal)
    }

    pub(crate) fn require_staff(&self, deed: &str) -> Result<()> {
        self.is_staff().then_some(()).ok_or_else(|| Error::Refused(format!("an external reader cannot {deed}")))
    }
}

pub(crate) fn members(db: &mut dyn Db) -> Result<BTreeMap<String, BTreeSet<Role>>> {
    let pairs = if db.is_server() {
        let sql = "SELECT m.rolname::text, substr(r.rolname, length(s.value) + 1) FROM pg_auth_members a \
            JOIN pg_roles r ON r.oid = a.roleid JOIN pg_roles m ON m.oid = a.member JOIN settings s ON s.name = 'role_prefix' \
            WHERE starts_with(r.rolname, s.value) AND m.rolname <> s.value || 'administrator'";
        db.query(sql, &[])?.iter().filter_map(|row| Some((row[0].text().to_owned(), row[1].term().ok()?))).collect()
    } else {
        members_of_file(db)?
    };
    let mut members = BTreeMap::<_, BTreeSet<_>>::new();
    for (account, role) in pairs {
        members.entry(account).or_default().insert(role);
    }
    Ok(members)
}

pub(crate) fn set_roles(db: &mut dyn Db, account: &str, roles: &BTreeSet<Role>) -> Result<()> {
    if !db.is_server() {
        db.execute("DELETE FROM members WHERE account = $1", &row![account])?;
        return db.insert("members", &Vec::from_iter(roles.iter().map(|role| row![account, role.key()].into())));
    }
    let held = members(db)?.remove(account).unwrap_or_default();
    for role in held.symmetric_difference(roles) {
        // A name cannot be a parameter of GRANT, so the server quotes it.
        let pattern = if roles.contains(role) { "GRANT %I TO %I" } else { "REVOKE %I FROM %I" };
        let sql = "SELECT format($1::text, value || $2::text, $3::text) FROM settings WHERE name = 'role_prefix'";
        let statement = db.value(sql, &row![pattern, role.key(), account])?;
        db.batch(statement.text())?;
    }
    Ok(())
}

impl Vault {
    pub fn members(&mut self) -> Result<BTreeMap<String, BTreeSet<Role>>> {
        self.work(Access::Read, |db, rights| rights.require_staff("list the members").and_then(|()| members(db)))
    }

    /// Replaces the account's roles. On a server the account must exist; its password is none of the vault's business.
    pub fn set_roles(&mut self, account: &str, roles: &BTreeSet<Role>) -> Result<()> {
        self.work(Access::Write, |db, rights| {
            rights.require(Role::Administrator, "give out roles")?;
            if rights.open_to_all {
                set_roles(db, &rights.account, &[Role::Administrator].into())?;
            }
            set_roles(db, account, roles)?;
            let governed = members(db)?.values().any(|roles| roles.contains(&Role::Administrator));
            governed.then_some(()).ok_or_else(|| Error::Refused("the vault needs an administrator".into()))
        })
    }
}
