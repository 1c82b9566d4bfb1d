use std::collections::HashMap;
use std::sync::mpsc;
use std::time::Duration;

use postgres::types::{ToSql, Type};
use postgres::{Client, Statement};

use super::{Cell, Db, Row, tls};
use crate::address::Server;
use crate::{Error, Result};

const CONNECTING: Duration = Duration::from_secs(30);
/// A connection that is silent for this long is probed, and given up on if it stays so.
const SILENCE: Duration = Duration::from_secs(20);
const MOST_STATEMENTS: usize = 256;

/// A client that vanishes in mid-publish must not hold its product's lock for ever. Compiling a search would take
/// longer than running it.
const SESSION: &str = "SET search_path = hazmark; SET lock_timeout = '120s'; \
    SET idle_in_transaction_session_timeout = '600s'; SET jit = off; SET plan_cache_mode = force_custom_plan";

pub(crate) struct Postgres {
    client: Client,
    statements: HashMap<String, Statement>,
}

/// The server's own message, without the detail, which would quote whole rows.
fn wording(error: &postgres::Error) -> String {
    let cause = std::error::Error::source(error).map(|cause| format!(": {cause}")).unwrap_or_default();
    error.as_db_error().map_or_else(|| format!("{error}{cause}"), |error| error.message().to_owned())
}

impl From<postgres::Error> for Error {
    fn from(error: postgres::Error) -> Self {
        Self::Database(wording(&error))
    }
}

impl Postgres {
    pub fn connect(server: &Server) -> std::result::Result<Self, String> {
        let (mut config, tls) = (server.config.clone(), tls::connector(server)?);
        let patience = config.get_connect_timeout().copied().unwrap_or(CONNECTING);
        config.application_name("hazmark").connect_timeout(patience).tcp_user_timeout(3 * SILENCE);
        config.keepalives_idle(SILENCE).keepalives_interval(SILENCE).keepalives_retries(2);
        // The library's own time limit ends once the socket is open, and something else may be listening there.
        let (sender, receiver) = mpsc::channel();
        std::thread::spawn(move || sender.send(config.connect(tls).map_err(|error| wording(&error))).is_ok());
        let mut client = receiver.recv_timeout(patience).map_err(|_| "it does not answer".to_owned())??;
        client.batch_execute(SESSION).map_err(|error| wording(&error))?;
        Ok(Self { client, statements: HashMap::new() })
    }

    fn prepared(&mut self, sql: &str) -> Result<Statement> {
        if let Some(statement) = self.statements.get(sql) {
            return Ok(statement.clone());
        }
        let statement = self.client.prepare(sql)?;
        if self.statements.len() < MOST_STATEMENTS {
            self.statements.insert(sql.into(), statement.clone());
        }
        Ok(statement)
    }
}

fn bound<'a>(statement: &Statement, cells: &'a [Cell]) -> Vec<&'a (dyn ToSql + Sync)> {
    let bind = |(cell, wanted): (&'a Cell, &Type)| -> &'a (dyn ToSql + Sync) {
        match cell {
            Cell::Int(number) => number,
            Cell::Text(text) => text,
            Cell::Bytes(bytes) => bytes,
            Cell::Null if *wanted == Type::INT8 => &None::<i64>,
            Cell::Null => &None::<&str>,
        }
    };
    cells.iter().zip(statement.params()).map(bind).collect()
}

fn cell(row: &postgres::Row, column: usize) -> Result<Cell> {
    Ok(match *row.columns()[column].type_() {
        Type::INT8 => row.try_get::<_, Option<i64>>(column)?.into(),
        Type::BOOL => row.try_get::<_, Option<bool>>(column)?.map(i64::from).into(),
        Type::BYTEA => row.try_get::<_, Option<Vec<u8>>>(column)?.map_or(Cell::Null, Cell::Bytes),
        _ => row.try_get::<_, Option<String>>(column)?.map_or(Cell::Null, Cell::Text),
    })
}

impl Db for Postgres {
    fn is_server(&self) -> bool {
        true
    }

    fn batch(&mut self, sql: &str) -> Result<()> {
        Ok(self.client.batch_execute(sql)?)
    }

    fn execute(&mut self, sql: &str, parameters: &[Cell]) -> Result<u64> {
        let statement = self.prepared(sql)?;
        Ok(self.client.execute(&statement, &bound(&statement, parameters))?)
    }

    fn query(&mut self, sql: &str, parameters: &[Cell]) -> Result<Vec<Row>> {
        let statement = self.prepared(sql)?;
        let rows = self.client.query(&statement, &bound(&statement, parameters))?;
        rows.iter().map(|row| (0..row.len()).map(|column| cell(row, column)).collect()).collect()
    }
}
