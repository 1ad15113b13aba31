//! Sequences and identity columns.
//!
//! A function cannot use the connection that calls it. So the rows of `cobol_sequences` that a
//! statement needs are read before it runs, and written back after.

use std::collections::HashMap;

use rusqlite::OptionalExtension;

use super::Sqlite;
use super::errors::Result;
use crate::sql::error::{Condition, Error};

#[derive(Default)]
pub(super) struct Sequences {
    /// Those of the running statement.
    loaded: HashMap<String, Sequence>,
    /// The next value of each one that the unit of work has used.
    used: HashMap<String, Option<i64>>,
    last_values: HashMap<String, i64>,
    pub last_identity: Option<i64>,
}

struct Sequence {
    /// None when it has run out.
    next: Option<i64>,
    increment: i64,
    least: i64,
    most: i64,
    cycles: bool,
    has_moved: bool,
}

fn undefined(name: &str) -> Error {
    Error::new(Condition::UndefinedName, format!("no such sequence: {name}"))
}

impl Sequences {
    pub fn next_value(&mut self, name: &str) -> Result<i64, Error> {
        let sequence = self.loaded.get_mut(name).ok_or_else(|| undefined(name))?;
        let Sequence { next, increment, least, most, cycles, .. } = *sequence;
        let value = next.ok_or_else(|| {
            Error::new(Condition::SequenceExhausted, format!("sequence {name} has run out"))
        })?;
        let restart = cycles.then_some(if increment < 0 { most } else { least });
        sequence.next =
            value.checked_add(increment).filter(|next| (least..=most).contains(next)).or(restart);
        sequence.has_moved = true;
        self.last_values.insert(name.into(), value);
        Ok(value)
    }

    pub fn last_value(&self, name: &str) -> Result<i64, Error> {
        let unused = || {
            Error::new(
                Condition::NoPreviousValue,
                format!("sequence {name} has given no value yet"),
            )
        };
        self.last_values.get(name).copied().ok_or_else(unused)
    }

    pub fn has_given(&self) -> bool {
        !self.used.is_empty()
    }

    pub fn end_unit_of_work(&mut self) {
        self.used.clear();
    }
}

impl Sqlite {
    pub(super) fn load_sequences(&self, names: &[String]) -> Result<()> {
        for name in names {
            let text =
                "SELECT next, increment, least, most, cycles FROM cobol_sequences WHERE name = ?1";
            let mut query = self.connection.prepare_cached(text).map_err(|_| undefined(name))?;
            let sequence = query.query_row([name], |row| {
                let (next, increment, least, most, cycles) = row.try_into()?;
                Ok(Sequence { next, increment, least, most, cycles, has_moved: false })
            });
            let sequence = sequence.optional()?.ok_or_else(|| undefined(name))?;
            self.shared.lock().sequences.loaded.insert(name.clone(), sequence);
        }
        Ok(())
    }

    pub(super) fn save_sequences(&self) -> Result<()> {
        let loaded = std::mem::take(&mut self.shared.lock().sequences.loaded);
        for (name, Sequence { next, .. }) in loaded.into_iter().filter(|(_, it)| it.has_moved) {
            let text = "UPDATE cobol_sequences SET next = ?2 WHERE name = ?1";
            self.connection.prepare_cached(text)?.execute((&name, next))?;
            self.shared.lock().sequences.used.insert(name, next);
        }
        Ok(())
    }

    /// After a rollback, takes again the values that it gave back.
    pub(super) fn restore_sequences(&self) -> Result<()> {
        let used = self.shared.lock().sequences.used.clone();
        // The rollback may have undone the making of the sequence, or of the table of them all.
        if !used.is_empty() && self.connection.table_exists(None, "cobol_sequences")? {
            let text = "UPDATE cobol_sequences SET next = ?2 \
                WHERE name = ?1 AND (cycles OR ?2 IS NULL OR (?2 > next) = (increment > 0))";
            for (name, next) in used {
                self.connection.prepare_cached(text)?.execute((name, next))?;
            }
        }
        Ok(())
    }
}
