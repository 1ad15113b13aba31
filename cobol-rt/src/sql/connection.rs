//! A database with its unit of work: statements, cursors and savepoints.

use std::sync::Arc;

use cobol_sql::{Kind, Rewritten, Type};

use super::backend::{Backend, CursorId, Savepoint};
use super::command::folded;
use super::cursors::{Cursors, Name};
use super::error::{Condition, Error};
use super::input::Typed;
use super::outcome::Done;
use super::rewriting::{self, Cache};
use super::value::{Row, Value};
use crate::RunUnit;

pub(super) struct Connection {
    backend: Box<dyn Backend>,
    statements: Cache,
    cursors: Cursors,
    savepoints: Vec<Mark>,
    /// The unit of work has changed a definition, which statements may have been rewritten for.
    has_defined: bool,
    /// The unit of work has something to lose.
    pub has_changes: bool,
}

struct Mark {
    /// None once a later savepoint has taken the name.
    name: Option<String>,
    is_unique: bool,
    first_cursor: CursorId,
}

impl Connection {
    pub fn new(backend: Box<dyn Backend>) -> Self {
        let (statements, cursors, savepoints) = Default::default();
        Self { backend, statements, cursors, savepoints, has_defined: false, has_changes: false }
    }

    /// Rewrites `sql`, and gives it to `run` with its parameters.
    fn with_statement<T>(
        &mut self,
        sql: &str,
        inputs: &[Typed],
        rt: &RunUnit,
        run: impl FnOnce(&mut Self, Arc<Rewritten>, &[Value]) -> Result<T, Error>,
    ) -> Result<T, Error> {
        let statement = self.statements.get(sql, inputs, &mut *self.backend);
        let parameters = rewriting::parameters(&statement, inputs, rt)?;
        run(self, statement, &parameters).map_err(|error| {
            // It may have been rewritten for a table that is still to be made or altered.
            if error.condition.codes().1.starts_with("42") {
                self.statements.forget(sql);
            }
            error.with_inputs(!inputs.is_empty())
        })
    }

    /// PREPARE.
    pub fn check(&mut self, sql: &str, rt: &RunUnit) -> Result<(), Error> {
        let unknown = Typed { value: Value::Null, declared: Type::Unknown };
        let inputs = vec![unknown; cobol_sql::markers(sql).len()];
        self.with_statement(sql, &inputs, rt, |this, statement, _| this.backend.check(&statement))
    }

    /// `inputs` has a value for each marker.
    pub fn run(&mut self, sql: &str, inputs: &[Typed], rt: &RunUnit) -> Result<Done, Error> {
        self.with_statement(sql, inputs, rt, |this, statement, parameters| {
            let done = this.run_rewritten(&statement, parameters, rt.running_slot())?;
            this.has_changes |= statement.kind != Kind::Query && !done.is_not_found;
            Ok(done)
        })
    }

    fn run_rewritten(
        &mut self,
        statement: &Rewritten,
        parameters: &[Value],
        program: usize,
    ) -> Result<Done, Error> {
        if let Some(cursor) = &statement.current_of {
            let name = Name { program, name: folded(cursor) };
            self.cursors.change_row(&name, statement, parameters, &mut *self.backend)?;
            return Ok(Done { rows: 1, ..Done::default() });
        }
        if statement.kind == Kind::Query || !statement.columns.is_empty() {
            let mut rows = self.select(statement, parameters)?.into_iter();
            let (mut row, has_more) = (rows.next(), rows.next().is_some());
            row.as_mut().and_then(|row| rewriting::finish_row(row, statement));
            return Ok(Done {
                rows: row.is_some().into(),
                is_not_found: row.is_none(),
                row,
                has_more,
            });
        }
        let rows = self.backend.execute(statement, parameters)?;
        if matches!(statement.kind, Kind::Definition | Kind::Other) {
            // LOCK TABLE may come in every unit of work, and defines nothing.
            if !statement.locks {
                self.statements.clear();
                self.has_defined = true;
            }
            return Ok(Done::default());
        }
        Ok(Done { rows, is_not_found: rows == 0, ..Done::default() })
    }

    /// An UPDATE or DELETE that returns several rows fails, and so must be undone.
    fn select(&mut self, statement: &Rewritten, parameters: &[Value]) -> Result<Vec<Row>, Error> {
        if !matches!(statement.kind, Kind::Update | Kind::Delete) {
            return self.backend.select(statement, parameters);
        }
        let depth = self.savepoints.len();
        self.backend.savepoint(Savepoint::Set, depth)?;
        let rows = self.backend.select(statement, parameters);
        if rows.as_ref().is_ok_and(|rows| rows.len() > 1) {
            self.backend.savepoint(Savepoint::RollBackTo, depth)?;
        }
        let released = self.backend.savepoint(Savepoint::Release, depth);
        rows.and_then(|rows| released.map(|()| rows))
    }

    pub fn open(
        &mut self,
        cursor: Name,
        is_held: bool,
        sql: &str,
        inputs: &[Typed],
        rt: &RunUnit,
    ) -> Result<(), Error> {
        self.with_statement(sql, inputs, rt, |this, query, parameters| {
            this.cursors.open(cursor, query, parameters, is_held, &mut *this.backend)
        })
    }

    pub fn fetch(&mut self, cursor: &Name) -> Result<Done, Error> {
        self.cursors.fetch(cursor, &mut *self.backend)
    }

    pub fn close(&mut self, cursor: &Name) -> Result<(), Error> {
        self.cursors.close(cursor, &mut *self.backend)
    }

    pub fn close_cursors_of(&mut self, program: usize) -> Result<(), Error> {
        self.cursors.close_those(|cursor| cursor.name.program == program, &mut *self.backend)
    }

    /// A COMMIT that fails rolls back.
    pub fn commit(&mut self, keeps_held_cursors: bool) -> Result<(), Error> {
        let backend = &mut *self.backend;
        let closed = self.cursors.close_those(|it| !(it.is_held && keeps_held_cursors), backend);
        if let Err(error) = closed.and_then(|()| backend.commit()) {
            let _ = self.rollback();
            return Err(error);
        }
        self.cursors.leave_rows();
        self.end_unit_of_work();
        Ok(())
    }

    pub fn rollback(&mut self) -> Result<(), Error> {
        let closed = self.cursors.close_those(|_| true, &mut *self.backend);
        self.forget_definitions();
        self.end_unit_of_work();
        self.backend.rollback().and(closed)
    }

    fn end_unit_of_work(&mut self) {
        self.savepoints.clear();
        (self.has_defined, self.has_changes) = (false, false);
    }

    fn forget_definitions(&mut self) {
        if self.has_defined {
            self.statements.clear();
        }
    }

    /// The savepoint of this name, or else the latest.
    fn depth_of(&self, name: Option<&str>) -> Result<usize, Error> {
        let is_it =
            |mark: &Mark| mark.name.as_deref().is_some_and(|own| name.is_none_or(|it| it == own));
        self.savepoints.iter().rposition(is_it).ok_or_else(|| {
            let message = format!("there is no savepoint {}", name.unwrap_or_default());
            Error::new(Condition::NoSavepoint, message.trim_end())
        })
    }

    pub fn set_savepoint(&mut self, name: String, is_unique: bool) -> Result<(), Error> {
        if let Ok(depth) = self.depth_of(Some(&name)) {
            if is_unique || self.savepoints[depth].is_unique {
                let message = format!("savepoint {name} exists and is unique");
                return Err(Error::new(Condition::SavepointExists, message));
            }
            self.savepoints[depth].name = None;
            // So that a loop which sets one savepoint does not nest them without end.
            if depth + 1 == self.savepoints.len() {
                self.release_from(depth)?;
            }
        }
        self.backend.savepoint(Savepoint::Set, self.savepoints.len())?;
        let first_cursor = self.cursors.next_id();
        self.savepoints.push(Mark { name: Some(name), is_unique, first_cursor });
        Ok(())
    }

    pub fn roll_back_to(&mut self, name: Option<&str>) -> Result<(), Error> {
        let depth = self.depth_of(name)?;
        let first_cursor = self.savepoints[depth].first_cursor;
        self.cursors.close_those(|cursor| cursor.id >= first_cursor, &mut *self.backend)?;
        self.cursors.leave_rows();
        self.forget_definitions();
        self.savepoints.truncate(depth + 1);
        self.backend.savepoint(Savepoint::RollBackTo, depth)
    }

    pub fn release(&mut self, name: &str) -> Result<(), Error> {
        self.release_from(self.depth_of(Some(name))?)
    }

    fn release_from(&mut self, depth: usize) -> Result<(), Error> {
        self.savepoints.truncate(depth);
        self.backend.savepoint(Savepoint::Release, depth)
    }
}
