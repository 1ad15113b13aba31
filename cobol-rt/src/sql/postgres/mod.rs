//! The PostgreSQL back end.

mod columns;
mod cursors;
mod errors;
mod parameters;
mod transaction;

use std::collections::HashMap;

use cobol_sql::{Kind, Rewritten, Target};
use tokio_postgres::Statement;
use tokio_postgres::error::SqlState;

use self::cursors::Cursor;
use self::parameters::Encoded;
use self::transaction::Transaction;
use super::backend::{Backend, CursorId, Savepoint};
use super::charset::CurrentCharset;
use super::database::Credentials;
use super::error::Error;
use super::value::{Row, Value};
use crate::RunUnit;
use crate::postgres::{self, Connection, Url};

const MOST_STATEMENTS: usize = 500;

pub(super) fn open(
    url: &str,
    credentials: Option<Credentials>,
    rt: &RunUnit,
    charset: CurrentCharset,
) -> Result<Box<dyn Backend>, Error> {
    let mut url = Url::parse(url, rt)?;
    if let Some(Credentials { user, password }) = credentials {
        url.default_to_user(&user, password.as_deref());
    }
    let transaction = Transaction::new(Connection::open(&url)?);
    let (statements, cursors) = Default::default();
    Ok(Box::new(Postgres { transaction, charset, statements, uses: 0, cursors, commits: 0 }))
}

struct Postgres {
    transaction: Transaction,
    charset: CurrentCharset,
    /// Each with the value that `uses` had at its latest use.
    statements: HashMap<String, (Statement, u64)>,
    uses: u64,
    cursors: HashMap<CursorId, Cursor>,
    /// A lock lasts while this stays the same.
    commits: u64,
}

impl Postgres {
    fn prepare(&mut self, text: &str) -> Result<Statement, postgres::Error> {
        self.uses += 1;
        if let Some((statement, used)) = self.statements.get_mut(text) {
            *used = self.uses;
            return Ok(statement.clone());
        }
        let mut types = Vec::new();
        let statement = loop {
            match self.transaction.prepare(text, &types) {
                Err(error) if parameters::declare_as_text(&error, &mut types) => {}
                result => break result?,
            }
        };
        if self.statements.len() >= MOST_STATEMENTS {
            let oldest = self.statements.values().map(|(_, used)| *used).min();
            self.statements.retain(|_, (_, used)| Some(*used) != oldest);
        }
        self.statements.insert(text.to_owned(), (statement.clone(), self.uses));
        Ok(statement)
    }

    /// Prepares a statement afresh if it fails in a way that a change of its tables could explain.
    fn with_statement<T>(
        &mut self,
        text: &str,
        inputs: &[Value],
        run: impl Fn(&mut Transaction, &Statement, &[Encoded]) -> Result<T, postgres::Error>,
    ) -> Result<T, Error> {
        let is_stale = |state: &SqlState| ["42", "0A"].contains(&&state.code()[..2]);
        let mut is_cached = self.statements.contains_key(text);
        loop {
            let statement = self.prepare(text)?;
            let encoded = parameters::encode(inputs, statement.params(), &self.charset)?;
            match run(&mut self.transaction, &statement, &encoded) {
                Err(error) if is_cached && error.code().is_some_and(is_stale) => {
                    self.statements.remove(text);
                    is_cached = false;
                }
                result => return Ok(result?),
            }
        }
    }

    fn query(&mut self, text: &str, inputs: &[Value]) -> Result<Vec<Row>, Error> {
        columns::decode(&self.with_statement(text, inputs, Transaction::query)?)
    }
}

fn lock_clause(query: &Rewritten) -> &'static str {
    match query {
        Rewritten { for_update: false, .. } => "",
        Rewritten { no_wait: true, .. } => " FOR UPDATE NOWAIT",
        Rewritten { skips_locked: true, .. } => " FOR UPDATE SKIP LOCKED",
        _ => " FOR UPDATE",
    }
}

impl Backend for Postgres {
    fn target(&self) -> Target {
        Target::Postgres
    }

    fn catalog(&mut self, query: &str, parameters: &[&str]) -> Vec<Vec<String>> {
        let inputs: Vec<_> = parameters.iter().map(|&text| Value::Text(text.to_owned())).collect();
        let text = |value| if let Value::Text(text) = value { text } else { String::new() };
        let rows = self.query(query, &inputs).unwrap_or_default();
        rows.into_iter().map(|row| row.into_iter().map(text).collect()).collect()
    }

    fn check(&mut self, statement: &Rewritten) -> Result<(), Error> {
        if statement.kind == Kind::Definition {
            return Ok(());
        }
        // Mistakes of type may go away once the host variables are known.
        match self.prepare(&statement.text).map_err(Error::from) {
            Err(error) if statement.markers.is_empty() || !errors::is_of_type(&error) => Err(error),
            _ => Ok(()),
        }
    }

    fn execute(&mut self, statement: &Rewritten, inputs: &[Value]) -> Result<u64, Error> {
        if statement.kind == Kind::Definition {
            if !statement.locks {
                self.statements.clear();
            }
            return Ok(self.transaction.batch(&statement.text).map(|()| 0)?);
        }
        let result = self.with_statement(&statement.text, inputs, Transaction::execute);
        result.map_err(|error| errors::of_statement(error, statement.kind))
    }

    fn select(&mut self, statement: &Rewritten, inputs: &[Value]) -> Result<Vec<Row>, Error> {
        let (text, lock) = (&statement.text, lock_clause(statement));
        // A change of data cannot be in a subquery.
        let rows = if statement.kind == Kind::Query && !text.contains(" RETURNING ") {
            self.query(&format!("SELECT * FROM ({text}\n{lock}) AS found LIMIT 2"), inputs)
        } else {
            self.query(text, inputs)
        };
        rows.map_err(|error| errors::of_statement(error, statement.kind))
    }

    fn open(
        &mut self,
        cursor: CursorId,
        statement: &Rewritten,
        inputs: &[Value],
        is_held: bool,
    ) -> Result<(), Error> {
        self.declare(cursor, statement, inputs, is_held)
    }

    fn fetch(&mut self, cursor: CursorId) -> Result<Vec<Row>, Error> {
        self.next_batch(cursor)
    }

    fn close(&mut self, cursor: CursorId) -> Result<(), Error> {
        self.discard(cursor);
        Ok(())
    }

    fn change_row(
        &mut self,
        statement: &Rewritten,
        inputs: &[Value],
        row_id: &Value,
    ) -> Result<Option<Value>, Error> {
        let (Value::Text(row_id), Some(table)) = (row_id, &statement.table) else {
            return Ok(None);
        };
        let changed = self.change_current(statement, inputs, table, row_id);
        Ok(changed.map_err(|error| errors::of_statement(error, statement.kind))?.map(Value::Text))
    }

    fn savepoint(&mut self, action: Savepoint, depth: usize) -> Result<(), Error> {
        Ok(self.transaction.savepoint(action, depth)?)
    }

    fn commit(&mut self) -> Result<(), Error> {
        self.commits += 1;
        Ok(self.transaction.commit()?)
    }

    fn rollback(&mut self) -> Result<(), Error> {
        Ok(self.transaction.rollback()?)
    }
}
