use std::path::Path;
use std::time::Duration;

use rusqlite::functions::FunctionFlags;
use rusqlite::types::{Assign, ValueRef};
use rusqlite::{Connection, OpenFlags, ToSql, params_from_iter};

use super::{Cell, Db, Row};
use crate::{Error, Result};

/// How long to wait for the others who are publishing.
const PATIENCE: Duration = Duration::from_secs(120);

pub(crate) struct Sqlite(Connection);

impl From<rusqlite::Error> for Error {
    fn from(error: rusqlite::Error) -> Self {
        Self::Database(error.to_string())
    }
}

impl ToSql for Cell {
    fn to_sql(&self, parameter: Assign) -> rusqlite::Result<()> {
        let value = match self {
            Self::Null => ValueRef::Null,
            Self::Int(number) => ValueRef::Integer(*number),
            Self::Text(text) => ValueRef::Text(text.as_bytes()),
            Self::Bytes(bytes) => ValueRef::Blob(bytes),
        };
        value.to_sql(parameter)
    }
}

impl Sqlite {
    /// It keeps the rollback journal, since the write-ahead log does not work on a shared drive.
    pub fn open(path: &Path) -> Result<Self> {
        let connection =
            Connection::open_with_flags(path, OpenFlags::SQLITE_OPEN_READ_WRITE | OpenFlags::SQLITE_OPEN_CREATE)?;
        connection.busy_timeout(PATIENCE)?;
        connection.set_prepared_statement_cache_capacity(128);
        connection.execute_batch("PRAGMA foreign_keys = ON; PRAGMA cache_size = -65536")?;
        // As in PostgreSQL, but counting bytes. SQLite's own `instr` tries them one by one, and takes most of a search.
        connection.create_scalar_function("strpos", 2, FunctionFlags::SQLITE_DETERMINISTIC, |call| {
            let [text, part] = [0, 1].map(|at| call.get_raw(at).as_bytes().unwrap_or_default());
            Ok(memchr::memmem::find(text, part).map_or(0, |at| at as i64 + 1))
        })?;
        Ok(Self(connection))
    }
}

impl Db for Sqlite {
    fn is_server(&self) -> bool {
        false
    }

    fn batch(&mut self, sql: &str) -> Result<()> {
        Ok(self.0.execute_batch(sql)?)
    }

    fn execute(&mut self, sql: &str, parameters: &[Cell]) -> Result<u64> {
        Ok(self.0.prepare_cached(&sql.replace('$', "?"))?.execute(params_from_iter(parameters))? as u64)
    }

    fn query(&mut self, sql: &str, parameters: &[Cell]) -> Result<Vec<Row>> {
        let mut statement = self.0.prepare_cached(&sql.replace('$', "?"))?;
        let columns = statement.column_count();
        let cell = |value: ValueRef| match value {
            ValueRef::Null | ValueRef::Real(_) => Cell::Null,
            ValueRef::Integer(number) => Cell::Int(number),
            ValueRef::Text(text) => Cell::Text(String::from_utf8_lossy(text).into_owned()),
            ValueRef::Blob(bytes) => Cell::Bytes(bytes.into()),
        };
        let rows = statement.query_map(params_from_iter(parameters), |row| {
            (0..columns).map(|column| row.get_ref(column).map(cell)).collect()
        })?;
        Ok(rows.collect::<rusqlite::Result<_>>()?)
    }
}
