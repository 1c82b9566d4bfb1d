//! A fresh vault of either kind, and its people.

use std::path::PathBuf;

use hazmark_vault::{Address, Role, Synced, Vault};
use tempfile::TempDir;

use crate::server::{OWNER, PASSWORD, SERVER};
use crate::*;

pub struct Site {
    folder: TempDir,
    /// None for SQLite.
    pub database: Option<String>,
}

impl Site {
    fn with(database: Option<String>) -> Self {
        let site = Self { folder: tempfile::tempdir().unwrap(), database };
        Vault::init(&site.address(OWNER), OWNER).unwrap();
        site
    }

    pub fn in_file() -> Self {
        Self::with(None)
    }

    pub fn on_server() -> Self {
        Self::with(Some(SERVER.new_database()))
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.folder.path().join(name)
    }

    /// With its password.
    pub fn text(&self, account: &str) -> String {
        let file = || self.path("vault.sqlite").display().to_string();
        self.database.as_ref().map_or_else(file, |database| SERVER.address(account, database))
    }

    pub fn address(&self, account: &str) -> Address {
        self.text(account).parse().unwrap()
    }

    pub fn administrator(&self) -> Vault {
        Vault::open(&self.address(OWNER), OWNER).unwrap()
    }

    /// Accounts are shared by a whole server, so each database has its own.
    pub fn account(&self, name: &str) -> String {
        format!("{name}_{}", self.database.as_deref().unwrap_or("file"))
    }

    pub fn member(&self, name: &str, roles: &[Role]) -> Vault {
        let account = self.account(name);
        if let Some(database) = &self.database {
            let create = format!("CREATE ROLE {account} LOGIN PASSWORD '{PASSWORD}'");
            SERVER.client(OWNER, database).batch_execute(&create).unwrap();
        }
        self.administrator().set_roles(&account, &roles.iter().copied().collect()).unwrap();
        Vault::open(&self.address(&account), &account).unwrap()
    }

    /// Past every guard.
    pub fn tamper(&self, sql: &str) {
        match &self.database {
            Some(database) => SERVER.client("super", database).batch_execute(sql).unwrap(),
            None => rusqlite::Connection::open(self.path("vault.sqlite")).unwrap().execute_batch(sql).unwrap(),
        }
    }
}

pub fn try_publish(vault: &mut Vault, editor: &Editor, choices: &Choices) -> hazmark_vault::Result<Outcome<Synced>> {
    vault.publish(editor.project(), editor.files(), choices, &stamp("Design office"))
}

pub fn settle(vault: &mut Vault, editor: &Editor, choices: &Choices) -> Editor {
    let synced = done(try_publish(vault, editor, choices).unwrap());
    Editor::new(synced.project, synced.files)
}

pub fn publish(vault: &mut Vault, editor: &Editor) -> Editor {
    settle(vault, editor, &Choices::default())
}

pub fn fetch(vault: &mut Vault, editor: &Editor) -> Editor {
    let (project, files) = vault.fetch(editor.project().id()).unwrap();
    Editor::new(project, files)
}

pub fn refusal(vault: &mut Vault, editor: &Editor) -> String {
    try_publish(vault, editor, &Choices::default()).unwrap_err().to_string()
}

/// Submits, approves and releases it.
pub fn release(author: &mut Vault, reviewer: &mut Vault, editor: &Editor) -> Editor {
    let sent = publish(author, &submitted(editor));
    let approved = publish(reviewer, &edited_by("Review office", &sent, approval()));
    publish(author, &edited(&approved, json!("release")))
}

/// A product with something internal in each place that can hold it.
pub fn with_secrets(name: &str) -> Editor {
    edited(
        &product(name),
        json!([
            {"put": {"hazard": {"id": "h", "name": "SECRET hazard", "classification": "internal"}}},
            {"attach": {"file": "SECRET.pdf", "to": "h"}},
            {"attach": {"file": "photo.png", "to": "crush"}},
            {"put": {"comment": {"text": "SECRET comment with a \u{0}"}}},
            {"put": {"measure": {"id": "gap", "name": "SECRET change", "classification": "internal", "hazards": ["crush"]}}},
            {"put": {"change_request": {"measure": "gap"}}},
            {"put": {"failure_mode": {"name": "SECRET failure"}}},
            {"put": {"unit": {"name": "SECRET unit'); DROP TABLE items; --", "serial": "SECRET-1"}}},
            {"set": {"id": "curtain", "owner": "SECRET owner"}},
            {"set": {"id": "noise", "quantity": {"value": 0.30000000000000004, "unit": "dB"}}},
            {"set_product": {"assumptions": "SECRET assumption"}}
        ]),
    )
}
