//! The open cursors of a connection, and their rows that have been fetched ahead.

use std::sync::Arc;
use std::vec;

use cobol_sql::{Kind, Rewritten};

use super::backend::{Backend, CursorId};
use super::error::{Condition, Error};
use super::outcome::Done;
use super::rewriting::finish_row;
use super::value::{Row, Value};

/// A name belongs to a program, which is known by its slot in the run unit.
#[derive(PartialEq, Eq, Hash)]
pub(super) struct Name {
    pub program: usize,
    pub name: String,
}

#[derive(Default)]
pub(super) struct Cursors {
    open: Vec<Cursor>,
    next_id: CursorId,
}

pub(super) struct Cursor {
    pub name: Name,
    pub id: CursorId,
    pub is_held: bool,
    query: Arc<Rewritten>,
    ahead: vec::IntoIter<Row>,
    is_at_end: bool,
    fetched: u64,
    /// The id of the row that the cursor is on.
    current: Option<Value>,
}

fn error(condition: Condition, cursor: &Name, problem: &str) -> Error {
    Error::new(condition, format!("cursor {} {problem}", cursor.name))
}

impl Cursors {
    /// Every cursor that is opened from now on has at least this id.
    pub fn next_id(&self) -> CursorId {
        self.next_id
    }

    fn find(&mut self, name: &Name, if_closed: Condition) -> Result<&mut Cursor, Error> {
        let found = self.open.iter_mut().find(|cursor| cursor.name == *name);
        found.ok_or_else(|| error(if_closed, name, "is not open"))
    }

    pub fn open(
        &mut self,
        name: Name,
        query: Arc<Rewritten>,
        inputs: &[Value],
        is_held: bool,
        backend: &mut dyn Backend,
    ) -> Result<(), Error> {
        if self.open.iter().any(|cursor| cursor.name == name) {
            return Err(error(Condition::CursorOpen, &name, "is already open"));
        }
        if query.kind != Kind::Query {
            return Err(error(Condition::NotAQuery, &name, "is not for a query"));
        }
        if query.for_update && !query.has_row_id {
            return Err(error(Condition::NotUpdatable, &name, "has a result that is read-only"));
        }
        let id = self.next_id;
        self.next_id += 1;
        backend.open(id, &query, inputs, is_held)?;
        let (ahead, is_at_end) = (vec::IntoIter::default(), false);
        self.open.push(Cursor {
            name,
            id,
            is_held,
            query,
            ahead,
            is_at_end,
            fetched: 0,
            current: None,
        });
        Ok(())
    }

    pub fn fetch(&mut self, name: &Name, backend: &mut dyn Backend) -> Result<Done, Error> {
        let cursor = self.find(name, Condition::CursorNotOpen)?;
        if cursor.ahead.len() == 0 && !cursor.is_at_end {
            match backend.fetch(cursor.id) {
                Ok(rows) => (cursor.is_at_end, cursor.ahead) = (rows.is_empty(), rows.into_iter()),
                Err(error) => {
                    // It has lost its place. The first error is the one to tell of.
                    let _ = self.close(name, backend);
                    return Err(error);
                }
            }
        }
        let mut row = cursor.ahead.next();
        cursor.current = row.as_mut().and_then(|row| finish_row(row, &cursor.query));
        cursor.fetched += u64::from(row.is_some());
        Ok(Done { is_not_found: row.is_none(), row, rows: cursor.fetched, has_more: false })
    }

    /// UPDATE or DELETE WHERE CURRENT OF.
    pub fn change_row(
        &mut self,
        name: &Name,
        statement: &Rewritten,
        inputs: &[Value],
        backend: &mut dyn Backend,
    ) -> Result<(), Error> {
        let cursor = self.find(name, Condition::ChangeOfClosedCursor)?;
        if !cursor.query.has_row_id {
            return Err(error(Condition::ReadOnlyCursor, name, "is not FOR UPDATE"));
        }
        if cursor.query.table != statement.table {
            return Err(error(Condition::OtherTable, name, "is for another table"));
        }
        let no_row = || error(Condition::NoCurrentRow, name, "is not on a row");
        let row_id = cursor.current.as_ref().ok_or_else(no_row)?;
        let changed = backend.change_row(statement, inputs, row_id)?.ok_or_else(no_row)?;
        cursor.current = (statement.kind != Kind::Delete).then_some(changed);
        Ok(())
    }

    pub fn close(&mut self, name: &Name, backend: &mut dyn Backend) -> Result<(), Error> {
        let id = self.find(name, Condition::CursorNotOpen)?.id;
        self.close_those(|cursor| cursor.id == id, backend)
    }

    pub fn close_those(
        &mut self,
        is_closed: impl Fn(&Cursor) -> bool,
        backend: &mut dyn Backend,
    ) -> Result<(), Error> {
        let closed = self.open.extract_if(.., |cursor| is_closed(cursor));
        closed.map(|cursor| backend.close(cursor.id)).fold(Ok(()), Result::and)
    }

    /// After COMMIT or ROLLBACK TO, a cursor is before its next row.
    pub fn leave_rows(&mut self) {
        self.open.iter_mut().for_each(|cursor| cursor.current = None);
    }
}
