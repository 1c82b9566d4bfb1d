//! The little that the vault asks of a database. Users' text only ever reaches it as a parameter: `$1`, `$2` and so on.

mod postgres;
mod sqlite;
mod tls;

use serde::{Deserialize, Serialize};

pub(crate) use self::postgres::Postgres;
pub(crate) use sqlite::Sqlite;
pub(crate) use tls::{provider, system_certificates};

use crate::Result;

/// Far below either database's limit on parameters, and enough to hide the time of a round trip.
const ROWS_PER_INSERT: usize = 50;

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(untagged)]
pub(crate) enum Cell {
    Null,
    Int(i64),
    Text(String),
    Bytes(Vec<u8>),
}

pub(crate) type Row = Vec<Cell>;

impl Cell {
    /// Empty for anything else.
    pub fn text(&self) -> &str {
        if let Self::Text(text) = self { text } else { "" }
    }

    pub fn int(&self) -> Option<i64> {
        if let Self::Int(number) = self { Some(*number) } else { None }
    }

    /// Zero for anything else.
    pub fn count(&self) -> u32 {
        self.int().and_then(|number| number.try_into().ok()).unwrap_or_default()
    }

    /// A value whose serde form is a string.
    pub fn term<T: serde::de::DeserializeOwned>(&self) -> Result<T> {
        Ok(serde_json::from_value(serde_json::json!(self))?)
    }
}

/// PostgreSQL's text cannot hold a NUL. JSON escapes it, so only the columns for queries lose one.
impl From<&str> for Cell {
    fn from(text: &str) -> Self {
        Self::Text(text.replace('\0', " "))
    }
}

impl From<String> for Cell {
    fn from(text: String) -> Self {
        text.as_str().into()
    }
}

impl From<hazmark_record::Id> for Cell {
    fn from(id: hazmark_record::Id) -> Self {
        Self::Text(id.to_string())
    }
}

impl From<i64> for Cell {
    fn from(number: i64) -> Self {
        Self::Int(number)
    }
}

impl From<u32> for Cell {
    fn from(number: u32) -> Self {
        Self::Int(number.into())
    }
}

impl<T: Into<Cell>> From<Option<T>> for Cell {
    fn from(value: Option<T>) -> Self {
        value.map_or(Self::Null, Into::into)
    }
}

macro_rules! row {
    ($($value:expr),* $(,)?) => { [$(crate::db::Cell::from($value)),*] };
}
pub(crate) use row;

pub(crate) trait Db: Send {
    fn is_server(&self) -> bool;
    fn batch(&mut self, sql: &str) -> Result<()>;
    /// Gives the number of rows that it changed.
    fn execute(&mut self, sql: &str, parameters: &[Cell]) -> Result<u64>;
    fn query(&mut self, sql: &str, parameters: &[Cell]) -> Result<Vec<Row>>;

    /// The first cell of the first row, or null.
    fn value(&mut self, sql: &str, parameters: &[Cell]) -> Result<Cell> {
        Ok(self.query(sql, parameters)?.into_iter().flatten().next().unwrap_or(Cell::Null))
    }

    /// Each row has all of the table's columns.
    fn insert(&mut self, table: &str, rows: &[Row]) -> Result<()> {
        for chunk in rows.chunks(ROWS_PER_INSERT) {
            let mut numbers = 1..;
            let mut marks =
                |row: &Row| Vec::from_iter(numbers.by_ref().take(row.len()).map(|n: u32| format!("${n}"))).join(",");
            let values: Vec<_> = chunk.iter().map(|row| format!("({})", marks(row))).collect();
            self.execute(&format!("INSERT INTO {table} VALUES {}", values.join(",")), &chunk.concat())?;
        }
        Ok(())
    }

    /// Holds off others who lock the same name, until the transaction ends. SQLite has one writer at a time anyway.
    fn lock(&mut self, name: &str) -> Result<()> {
        if self.is_server() {
            self.execute("SELECT pg_advisory_xact_lock(hashtextextended($1, 0))", &row![name])?;
        }
        Ok(())
    }
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Access {
    /// Sees one moment of the vault throughout.
    Read,
    Write,
}

/// All of the work takes effect, or none of it.
pub(crate) fn transaction<T>(
    db: &mut dyn Db,
    access: Access,
    work: impl FnOnce(&mut dyn Db) -> Result<T>,
) -> Result<T> {
    db.batch(match (db.is_server(), access) {
        (true, Access::Read) => "BEGIN ISOLATION LEVEL REPEATABLE READ READ ONLY",
        (true, Access::Write) => "BEGIN ISOLATION LEVEL READ COMMITTED",
        (false, Access::Read) => "BEGIN",
        (false, Access::Write) => "BEGIN IMMEDIATE",
    })?;
    let outcome = work(db).and_then(|done| db.batch("COMMIT").map(|()| done));
    if outcome.is_err() {
        // Where the connection has gone, the database does this itself.
        let _ = db.batch("ROLLBACK");
    }
    outcome
}
