//! The SQLite back end.
//!
//! A query runs outside a transaction and is read to its end, so a reader holds no lock between
//! statements. The first statement that writes or locks takes the file's one write lock, and keeps
//! it to the end of the unit of work. So two programs can wait for each other but not deadlock.

mod cursors;
mod errors;
mod functions;
mod schema;
mod sequences;
mod spool;
mod values;

use std::collections::HashMap;
use std::path::Path;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use cobol_sql::{Kind, Rewritten, Target};
use rusqlite::config::DbConfig;
use rusqlite::types::Value as Stored;
use rusqlite::{CachedStatement, Connection, OpenFlags, params_from_iter};

use self::cursors::Cursor;
use self::errors::{Failure, Result};
use self::sequences::Sequences;
use super::backend::{Backend, CursorId, Savepoint};
use super::charset::CurrentCharset;
use super::error::{Condition, Error};
use super::value::{Row, Value};

/// How long to wait for a lock, which is Db2's default.
const PATIENCE: Duration = Duration::from_secs(30);
/// Short enough to fall between two transactions of a busy writer.
const PAUSE: Duration = Duration::from_micros(500);
const MOST_STATEMENTS: usize = 500;

pub(super) fn open(path: &Path, charset: CurrentCharset) -> Result<Box<dyn Backend>, Error> {
    match Sqlite::open(path, charset, PATIENCE) {
        Ok(database) => Ok(Box::new(database)),
        Err(failure) => {
            let Error { condition, message } = failure.into();
            Err(Error::new(condition, format!("{message}: {}", path.display())))
        }
    }
}

struct Sqlite {
    connection: Connection,
    shared: Shared,
    cursors: HashMap<CursorId, Cursor>,
    patience: Duration,
}

/// What the connection and the functions that it calls both use.
#[derive(Clone, Default)]
struct Shared(Arc<Mutex<State>>);

#[derive(Default)]
struct State {
    /// Why a function or a query of the catalog failed. SQLite itself passes on only a message.
    failure: Option<Error>,
    sequences: Sequences,
}

impl Shared {
    fn lock(&self) -> MutexGuard<'_, State> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl Sqlite {
    fn open(path: &Path, charset: CurrentCharset, patience: Duration) -> Result<Self> {
        let connection =
            Connection::open_with_flags(path, OpenFlags::default() - OpenFlags::SQLITE_OPEN_URI)?;
        connection.busy_timeout(patience)?;
        connection.set_prepared_statement_cache_capacity(MOST_STATEMENTS);
        // Or the quoted name of a column that does not exist would be a string.
        connection.set_db_config(DbConfig::SQLITE_DBCONFIG_DQS_DML, false)?;
        connection.set_db_config(DbConfig::SQLITE_DBCONFIG_DQS_DDL, false)?;
        connection.execute_batch("PRAGMA foreign_keys = ON; PRAGMA case_sensitive_like = ON")?;
        schema::check_version(&connection)?;
        let shared = Shared::default();
        functions::register(&connection, &shared, charset)?;
        Ok(Self { connection, shared, cursors: HashMap::new(), patience })
    }

    fn run_cached(&self, text: &str) -> Result<()> {
        self.connection.prepare_cached(text)?.raw_execute()?;
        Ok(())
    }

    /// Takes the write lock, unless the unit of work has it.
    fn begin(&self, no_wait: bool) -> Result<()> {
        if !self.connection.is_autocommit() {
            return Ok(());
        }
        // SQLite's own waiting backs off to long sleeps, and a busy writer could starve it.
        self.connection.busy_timeout(Duration::ZERO)?;
        let start = Instant::now();
        let begun = loop {
            match self.run_cached("BEGIN IMMEDIATE") {
                Err(failure) if failure.is_busy() && no_wait => {
                    break Err(Error::new(Condition::Locked, "the database is locked").into());
                }
                Err(failure) if failure.is_busy() && start.elapsed() < self.patience => {
                    std::thread::sleep(PAUSE);
                }
                result => break result,
            }
        };
        self.connection.busy_timeout(self.patience)?;
        begun.and_then(|()| self.run_cached("SAVEPOINT work"))
    }

    fn bound(&self, text: &str, inputs: &[Value]) -> Result<CachedStatement<'_>> {
        let mut prepared = self.connection.prepare_cached(text)?;
        for (index, input) in inputs.iter().enumerate().take(prepared.parameter_count()) {
            prepared.raw_bind_parameter(index + 1, values::of_input(input))?;
        }
        Ok(prepared)
    }

    /// Runs `work` with the lock and the sequences that the statement needs.
    fn run<T>(&self, statement: &Rewritten, work: impl FnOnce() -> Result<T>) -> Result<T, Error> {
        if let Some(error) = self.shared.lock().failure.take() {
            return Err(error);
        }
        let had_begun = !self.connection.is_autocommit();
        let sequences = &statement.sqlite.sequences;
        let result = (|| {
            let writes = statement.kind != Kind::Query || statement.table.is_some();
            if writes || statement.locks || !sequences.is_empty() {
                self.begin(statement.no_wait)?;
            }
            self.load_sequences(sequences)?;
            let result = work();
            let saved = self.save_sequences();
            result.and_then(|result| saved.map(|()| result))
        })();
        result.map_err(|failure| {
            let of_function = self.shared.lock().failure.take();
            let error = of_function.unwrap_or_else(|| self.explain(failure, statement));
            // After a full disk and its like, SQLite may have undone more than the statement.
            match had_begun && self.connection.is_autocommit() {
                true => Error::new(Condition::Deadlock, error.message),
                false => error,
            }
        })
    }

    /// Makes several statements one, which fails as a whole.
    fn as_one<T>(&self, work: impl FnOnce() -> Result<T>) -> Result<T> {
        self.run_cached("SAVEPOINT statement")?;
        let result = work();
        let undone = if result.is_ok() { Ok(()) } else { self.run_cached("ROLLBACK TO statement") };
        let released = undone.and_then(|()| self.run_cached("RELEASE statement"));
        result.and_then(|result| released.map(|()| result))
    }

    fn merge(&self, statement: &Rewritten, inputs: &[Value]) -> Result<usize> {
        self.bound(&statement.text, inputs)?.raw_execute()?;
        let twice = "SELECT 1 FROM temp.cobol_merge WHERE \"#clause\" + \"#row\" IS NOT NULL \
            GROUP BY \"#row\" HAVING count(*) > 1";
        if self.connection.prepare_cached(twice)?.exists([])? {
            let message = "more than one row of the source matches a row of the table";
            return Err(Error::new(Condition::ManyRows, message).into());
        }
        let mut changed = 0;
        for step in &statement.sqlite.merge_steps {
            changed += self.bound(step, &[])?.raw_execute()?;
        }
        self.run_cached("DROP TABLE temp.cobol_merge")?;
        Ok(changed)
    }

    fn catalog_rows(&self, query: &str, parameters: &[&str]) -> rusqlite::Result<Vec<Vec<String>>> {
        let mut query = self.connection.prepare_cached(query)?;
        let width = query.column_count();
        let rows = query.query_map(params_from_iter(parameters), |row| {
            (0..width).map(|at| row.get(at)).collect()
        })?;
        rows.collect()
    }

    fn undo(&self) -> Result<()> {
        if self.connection.is_autocommit() {
            return Ok(());
        }
        // The values that sequences gave stay taken.
        let is_kept = self.shared.lock().sequences.has_given()
            && self.run_cached("ROLLBACK TO work").is_ok()
            && self.restore_sequences().is_ok()
            && self.run_cached("COMMIT").is_ok();
        self.shared.lock().sequences.end_unit_of_work();
        if is_kept || self.connection.is_autocommit() {
            Ok(())
        } else {
            self.run_cached("ROLLBACK")
        }
    }
}

fn stored_row(row: &rusqlite::Row<'_>) -> Result<Vec<Stored>> {
    (0..row.as_ref().column_count()).map(|at| Ok(values::owned(row.get_ref(at)?))).collect()
}

impl Backend for Sqlite {
    fn target(&self) -> Target {
        Target::Sqlite
    }

    fn catalog(&mut self, query: &str, parameters: &[&str]) -> Vec<Vec<String>> {
        self.catalog_rows(query, parameters).unwrap_or_else(|error| {
            // Written without the types of its columns, the statement must not run.
            self.shared.lock().failure = Some(Failure::from(error).into());
            Vec::new()
        })
    }

    fn check(&mut self, statement: &Rewritten) -> Result<(), Error> {
        if let Some(error) = self.shared.lock().failure.take() {
            return Err(error);
        } else if statement.kind != Kind::Definition {
            self.connection.prepare_cached(&statement.text).map_err(Failure::from)?;
        }
        Ok(())
    }

    fn execute(&mut self, statement: &Rewritten, inputs: &[Value]) -> Result<u64, Error> {
        if statement.text.is_empty() && statement.sqlite.added_constraints.is_empty() {
            return Ok(0);
        }
        let changed = self.run(statement, || match statement.kind {
            Kind::Definition => self.as_one(|| self.define(statement)).map(|()| 0),
            _ if !statement.sqlite.merge_steps.is_empty() => {
                self.as_one(|| self.merge(statement, inputs))
            }
            _ => Ok(self.bound(&statement.text, inputs)?.raw_execute()?),
        });
        changed.map(|rows| rows as u64)
    }

    fn select(&mut self, statement: &Rewritten, inputs: &[Value]) -> Result<Vec<Row>, Error> {
        self.run(statement, || {
            let mut query = self.bound(&statement.text, inputs)?;
            // A change checks its foreign keys only when it has given all its rows.
            let reads_all = !query.readonly();
            let (mut rows, mut found) = (query.raw_query(), Vec::new());
            while (found.len() < 2 || reads_all)
                && let Some(row) = rows.next()?
            {
                if found.len() < 2 {
                    found.push(values::row(stored_row(row)?, &statement.columns));
                }
            }
            Ok(found)
        })
    }

    fn open(
        &mut self,
        cursor: CursorId,
        statement: &Rewritten,
        inputs: &[Value],
        is_held: bool,
    ) -> Result<(), Error> {
        let opened = self.run(statement, || self.read_all(statement, inputs, is_held))?;
        self.cursors.insert(cursor, opened);
        Ok(())
    }

    fn fetch(&mut self, cursor: CursorId) -> Result<Vec<Row>, Error> {
        Ok(self.cursors.get_mut(&cursor).map_or(Ok(Vec::new()), Cursor::next_rows)?)
    }

    fn close(&mut self, cursor: CursorId) -> Result<(), Error> {
        self.cursors.remove(&cursor);
        Ok(())
    }

    fn change_row(
        &mut self,
        statement: &Rewritten,
        inputs: &[Value],
        row_id: &Value,
    ) -> Result<Option<Value>, Error> {
        self.run(statement, || self.change_current(statement, inputs, row_id))
    }

    fn savepoint(&mut self, action: Savepoint, depth: usize) -> Result<(), Error> {
        self.begin(false)?;
        Ok(match action {
            Savepoint::Set => self.run_cached(&format!("SAVEPOINT s{depth}")),
            Savepoint::Release => self.run_cached(&format!("RELEASE s{depth}")),
            Savepoint::RollBackTo => self
                .run_cached(&format!("ROLLBACK TO s{depth}"))
                .and_then(|()| self.restore_sequences()),
        }?)
    }

    fn commit(&mut self) -> Result<(), Error> {
        if !self.connection.is_autocommit() {
            self.empty_temporary_tables()?;
            self.run_cached("COMMIT")?;
        }
        self.shared.lock().sequences.end_unit_of_work();
        Ok(())
    }

    fn rollback(&mut self) -> Result<(), Error> {
        Ok(self.undo()?)
    }
}

impl Drop for Sqlite {
    fn drop(&mut self) {
        // Closing the connection rolls back even if this fails.
        let _ = self.undo();
    }
}

#[cfg(test)]
mod tests;
