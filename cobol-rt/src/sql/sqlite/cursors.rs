//! Cursors, and changes to the rows that they have given.
//!
//! OPEN reads all the rows, so later changes and commits do not disturb a cursor. COMMIT gives up the
//! write lock, so the id of a held cursor's row holds a digest of the row, by which a change by
//! another program is noticed and not overwritten.

use std::hash::{DefaultHasher, Hash, Hasher};

use cobol_sql::{Rewritten, Type};
use rusqlite::OptionalExtension;
use rusqlite::types::{Value as Stored, ValueRef};

use super::errors::Result;
use super::spool::Spool;
use super::{Sqlite, stored_row, values};
use crate::sql::error::{Condition, Error};
use crate::sql::value::{Row, Value};

pub(super) struct Cursor {
    rows: Spool,
    types: Vec<Type>,
}

impl Cursor {
    pub fn next_rows(&mut self) -> Result<Vec<Row>> {
        Ok(self.rows.take()?.into_iter().map(|row| values::row(row, &self.types)).collect())
    }
}

impl Sqlite {
    pub(super) fn read_all(
        &self,
        query: &Rewritten,
        inputs: &[Value],
        is_held: bool,
    ) -> Result<Cursor> {
        let watched = query.table.as_ref().filter(|_| query.has_row_id && is_held);
        let version = watched.map(|_| self.data_version()).transpose()?;
        let mut cursor = Cursor { rows: Spool::default(), types: query.columns.clone() };
        let mut prepared = self.bound(&query.text, inputs)?;
        let mut rows = prepared.raw_query();
        while let Some(row) = rows.next()? {
            let mut row = stored_row(row)?;
            if let (Some(table), Some(version), Some(id)) = (watched, version, row.last_mut())
                && let Stored::Integer(row_id) = *id
            {
                *id = Stored::Blob(self.watched_id(table, row_id, version)?);
            }
            cursor.rows.push(row)?;
        }
        Ok(cursor)
    }

    pub(super) fn change_current(
        &self,
        statement: &Rewritten,
        inputs: &[Value],
        id: &Value,
    ) -> Result<Option<Value>> {
        let table = statement.table.as_deref().unwrap_or_default();
        let row_id = match id {
            Value::Integer(row_id) => *row_id,
            Value::Bytes(id) => {
                let &[row_id, version, digest] = id.as_chunks().0 else { return Ok(None) };
                let [row_id, version, digest] = [row_id, version, digest].map(i64::from_le_bytes);
                if version != self.data_version()? && self.digest(table, row_id)? != Some(digest) {
                    let message = "the row has changed since the cursor was opened";
                    return Err(Error::new(Condition::RowChanged, message).into());
                }
                row_id
            }
            _ => return Ok(None),
        };
        let index = inputs.len() + 1;
        let text = format!("{} WHERE _rowid_ = ?{index} RETURNING _rowid_", statement.text);
        let mut change = self.bound(&text, inputs)?;
        change.raw_bind_parameter(index, row_id)?;
        let (mut rows, mut new_id) = (change.raw_query(), None);
        while let Some(row) = rows.next()? {
            new_id = Some(Value::Integer(row.get(0)?));
        }
        Ok(new_id)
    }

    /// A number that changes when another connection commits.
    fn data_version(&self) -> Result<i64> {
        Ok(self
            .connection
            .prepare_cached("PRAGMA data_version")?
            .query_row([], |row| row.get(0))?)
    }

    fn watched_id(&self, table: &str, row_id: i64, version: i64) -> Result<Vec<u8>> {
        let digest = self.digest(table, row_id)?.unwrap_or_default();
        Ok([row_id, version, digest].map(i64::to_le_bytes).concat())
    }

    fn digest(&self, table: &str, row_id: i64) -> Result<Option<i64>> {
        let mut query =
            self.connection.prepare_cached(&format!("SELECT * FROM {table} WHERE _rowid_ = ?1"))?;
        let digest = query.query_row([row_id], |row| {
            let mut hasher = DefaultHasher::new();
            for index in 0..row.as_ref().column_count() {
                match row.get_ref(index)? {
                    ValueRef::Null => 0.hash(&mut hasher),
                    ValueRef::Integer(integer) => (1, integer).hash(&mut hasher),
                    ValueRef::Real(real) => (2, real.to_bits()).hash(&mut hasher),
                    ValueRef::Text(bytes) | ValueRef::Blob(bytes) => (3, bytes).hash(&mut hasher),
                }
            }
            Ok(hasher.finish() as i64)
        });
        Ok(digest.optional()?)
    }
}
