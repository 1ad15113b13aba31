//! Cursors that fetch in batches, and changes to the rows that they have given.
//!
//! The server's own WHERE CURRENT OF would mean the last row of a batch. So a row is found by its
//! id: its table, place and version, and then how many commits there had been when it was locked.

use cobol_sql::Rewritten;

use super::transaction::Transaction;
use super::{Postgres, columns, lock_clause};
use crate::sql::backend::CursorId;
use crate::sql::error::{Condition, Error};
use crate::sql::value::{Row, Value};

/// Nothing is known yet of the size of the rows, or of whether the program wants them all.
const FIRST_BATCH: usize = 16;
const LARGEST_BATCH: usize = 2048;
const BYTES_IN_A_BATCH: usize = 1 << 20;

pub(super) struct Cursor {
    /// The rows to ask for next, or 0 at the end.
    batch: usize,
    largest_batch: usize,
    /// What OPEN has fetched.
    first_rows: Option<Vec<Row>>,
    /// The count of commits at OPEN, if the rows have ids.
    locked_at: Option<u64>,
}

impl Postgres {
    pub(super) fn declare(
        &mut self,
        id: CursorId,
        query: &Rewritten,
        inputs: &[Value],
        is_held: bool,
    ) -> Result<(), Error> {
        let (text, lock) = (&query.text, lock_clause(query));
        // Locking as it goes, the server would pass over any row that the program had changed
        // meanwhile. The sort makes it lock them all first. A queue's reader must leave the rest.
        let locks_all = query.for_update && !query.skips_locked;
        let order = if locks_all { " ORDER BY row_number() OVER ()" } else { "" };
        // A held cursor may lock only in a subquery.
        let rows = match lock {
            "" => text.clone(),
            _ => format!("SELECT * FROM ({text}\n{lock}) AS locked{order}"),
        };
        let hold = if is_held { " WITH HOLD" } else { "" };
        let declare = format!("DECLARE cobol_{id} NO SCROLL CURSOR{hold} FOR {rows}");
        self.with_statement(text, inputs, |transaction, prepared, encoded| {
            transaction.query_once(&declare, encoded, prepared.params())
        })?;
        let largest_batch = if query.skips_locked { 1 } else { LARGEST_BATCH };
        let (batch, locked_at) =
            (FIRST_BATCH.min(largest_batch), query.has_row_id.then_some(self.commits));
        let mut cursor = Cursor { batch, largest_batch, first_rows: None, locked_at };
        if locks_all {
            let rows = cursor.fetch(id, &mut self.transaction);
            cursor.first_rows = Some(rows.inspect_err(|_| self.discard(id))?);
        }
        self.cursors.insert(id, cursor);
        Ok(())
    }

    pub(super) fn next_batch(&mut self, id: CursorId) -> Result<Vec<Row>, Error> {
        let Some(cursor) = self.cursors.get_mut(&id) else { return Ok(Vec::new()) };
        cursor.first_rows.take().map_or_else(|| cursor.fetch(id, &mut self.transaction), Ok)
    }

    pub(super) fn discard(&mut self, id: CursorId) {
        self.cursors.remove(&id);
        self.transaction.defer(&format!("CLOSE cobol_{id}"));
    }

    pub(super) fn change_current(
        &mut self,
        statement: &Rewritten,
        inputs: &[Value],
        table: &str,
        row_id: &str,
    ) -> Result<Option<String>, Error> {
        let locked_now = format!(" {}", self.commits);
        let mut changed = self.change_version(statement, inputs, row_id)?;
        if changed.is_none() {
            // Without a lock, the row's place may have gone to another row.
            if !row_id.ends_with(&locked_now) {
                let message = "the row has changed since the cursor was opened";
                return Err(Error::new(Condition::RowChanged, message));
            }
            if let Some(latest) = self.latest_version(table, row_id)? {
                changed = self.change_version(statement, inputs, &latest)?;
            }
        }
        Ok(changed.map(|row_id| row_id + &locked_now))
    }

    /// Changes the row of this id, if it is still the same version of the same row.
    fn change_version(
        &mut self,
        statement: &Rewritten,
        inputs: &[Value],
        row_id: &str,
    ) -> Result<Option<String>, Error> {
        let [table, place, version] = [1, 2, 3].map(|after| inputs.len() + after);
        let text = format!(
            "{}\nWHERE tableoid = ${table} AND ctid = ${place} AND xmin = ${version}::xid \
             RETURNING concat_ws(' ', tableoid, ctid, xmin)",
            statement.text
        );
        let parts = row_id.split(' ').take(3).map(|part| Value::Text(part.to_owned()));
        let inputs: Vec<_> = inputs.iter().cloned().chain(parts).collect();
        Ok(only_text(self.query(&text, &inputs)?))
    }

    /// The id that a locked row has now, if another statement of the program has changed it.
    fn latest_version(&mut self, table: &str, row_id: &str) -> Result<Option<String>, Error> {
        let text = format!(
            "SELECT concat_ws(' ', tableoid, ctid, xmin) FROM {table} \
             WHERE tableoid = $1 AND ctid = (SELECT currtid2($1::oid::regclass::text, $2))"
        );
        let parts = row_id.split(' ').take(2).map(|part| Value::Text(part.to_owned()));
        Ok(only_text(self.query(&text, &parts.collect::<Vec<_>>())?))
    }
}

fn only_text(mut rows: Vec<Row>) -> Option<String> {
    if let Value::Text(text) = rows.pop()?.pop()? { Some(text) } else { None }
}

impl Cursor {
    fn fetch(&mut self, id: CursorId, transaction: &mut Transaction) -> Result<Vec<Row>, Error> {
        if self.batch == 0 {
            return Ok(Vec::new());
        }
        let fetch = format!("FETCH {} FROM cobol_{id}", self.batch);
        let rows = transaction.query_once(&fetch, &[], &[])?;
        let widest = rows.iter().map(|row| row.raw_size_bytes()).max().unwrap_or(0).max(1);
        self.batch = match rows.len() < self.batch {
            true => 0,
            false => (BYTES_IN_A_BATCH / widest).clamp(1, self.largest_batch.min(8 * self.batch)),
        };
        let mut rows = columns::decode(&rows)?;
        for row in &mut rows {
            if let (Some(Value::Text(row_id)), Some(commits)) = (row.last_mut(), self.locked_at) {
                *row_id += &format!(" {commits}");
            }
        }
        Ok(rows)
    }
}
