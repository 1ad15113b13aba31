//! The row that a statement gave, and what goes wrong while it is read.

use std::vec;

use super::charset::Charset;
use super::error::{Condition, Error};
use super::output::{self, Output, Receiver};
use super::status::{ByteOrder, Status, Warning};
use super::value::{Row, Value};
use crate::{Abend, Item, Number, NumericItem, Result};

const NULL: i64 = -1;
const NOT_CONVERTED: i64 = -2;

/// What a statement did.
#[derive(Default)]
pub(super) struct Done {
    pub row: Option<Row>,
    pub rows: u64,
    pub is_not_found: bool,
    /// A SELECT INTO found a second row.
    pub has_more: bool,
}

/// A statement that has run. Read its columns in order, and then report it.
///
/// Reads do nothing if there is no row, or once one of them has failed.
#[must_use = "a statement can fail: end with `report`, `check` or `status`"]
pub struct Outcome(Box<Reading>);

struct Reading {
    status: Status,
    columns: Option<vec::IntoIter<Value>>,
    last: Last,
    charset: Charset,
}

/// What the latest read has left for an indicator to tell.
enum Last {
    Nothing,
    Value { length: usize, indicator: i64 },
    Null,
    TooLarge(Error),
}

/// The text of a varying string has been read, and its length is next.
#[must_use = "the length of the string is not stored yet"]
pub struct Varying(Outcome);

impl Outcome {
    pub(super) fn new(result: Result<Done, Error>, charset: Charset) -> Self {
        let mut status = Status::new();
        let row = match result {
            Ok(done) => {
                status.count(done.rows, done.is_not_found);
                if done.has_more {
                    status.fail(Error::new(Condition::ManyRows, "the query has more than one row"));
                }
                // Reading from a statement that has no result is a mistake to warn of.
                done.row.or((!done.is_not_found).then(Row::new))
            }
            Err(error) => {
                status.fail(error);
                None
            }
        };
        let columns = row.map(Vec::into_iter);
        Self(Box::new(Reading { status, columns, last: Last::Nothing, charset }))
    }

    /// Stores the next column in `item`. A null leaves the item as it is.
    pub fn read(mut self, mut item: impl Output) -> Self {
        self.0.read(&mut item, false);
        self
    }

    /// Stores the next column at the start of `text`, and leaves the rest of it as it is.
    pub fn read_varying(mut self, mut text: impl Output) -> Varying {
        self.0.read(&mut text, true);
        Varying(self)
    }

    /// The indicator of the column that was just read: -1 for a null, -2 for a number that did not
    /// fit, the full length of a string that was cut, and otherwise 0.
    pub fn indicator(mut self, mut indicator: &mut impl NumericItem) -> Self {
        self.0.indicate(&mut indicator);
        self
    }

    /// Fills in an SQLCA of 136 bytes, whose numbers are big-endian.
    pub fn report(self, sqlca: &mut (impl Item + ?Sized)) -> Status {
        self.report_in(sqlca.as_mut(), ByteOrder::BigEndian)
    }

    /// Fills in an SQLCA whose numbers are little-endian COMP-5.
    pub fn report_little_endian(self, sqlca: &mut (impl Item + ?Sized)) -> Status {
        self.report_in(sqlca.as_mut(), ByteOrder::LittleEndian)
    }

    fn report_in(mut self, sqlca: &mut [u8], order: ByteOrder) -> Status {
        self.0.finish();
        self.0.status.write_sqlca(sqlca, order, &self.0.charset);
        self.0.status
    }

    /// How the statement ended, for a program with no SQLCA.
    pub fn status(mut self) -> Status {
        self.0.finish();
        self.0.status
    }

    /// As [`Self::status`], but a negative SQLCODE is an abend.
    #[track_caller]
    pub fn check(self) -> Result<Status> {
        match self.status() {
            status if status.code() < 0 => Err(Abend::new(status.to_string()).into()),
            status => Ok(status),
        }
    }
}

impl Varying {
    /// Stores the number of characters that the text was given.
    pub fn length(mut self, mut length: &mut impl NumericItem) -> Outcome {
        self.0.0.measure(&mut length);
        self.0
    }
}

impl Reading {
    fn read(&mut self, item: &mut dyn Output, is_varying: bool) {
        self.go_without_indicator();
        let Some(columns) = &mut self.columns else { return };
        let stored = match columns.next() {
            None => return self.status.warn(Warning::ColumnCount),
            Some(Value::Null) => return self.last = Last::Null,
            Some(value) => output::store(value, item.receiver(), is_varying, &self.charset),
        };
        match stored {
            Ok(output::Stored { length, cut, is_substituted }) => {
                if is_substituted {
                    self.status.warn(Warning::Substituted);
                }
                if cut.is_some() {
                    self.status.warn(Warning::Truncated);
                }
                self.last = Last::Value { length, indicator: cut.unwrap_or(0) as i64 };
            }
            Err(error) if error.condition == Condition::OutputOutOfRange => {
                self.last = Last::TooLarge(error);
            }
            Err(error) => self.fail(error),
        }
    }

    fn measure(&mut self, item: &mut dyn Receiver) {
        if let Last::Value { length, .. } = self.last
            && let Err(error) = output::store_number(&Number::new(length as i128, 0), item)
        {
            self.fail(error);
        }
    }

    fn indicate(&mut self, item: &mut dyn Receiver) {
        let value = match std::mem::replace(&mut self.last, Last::Nothing) {
            Last::Nothing => return,
            Last::Value { indicator, .. } => indicator,
            Last::Null => NULL,
            Last::TooLarge(error) => {
                self.status.excuse_overflow(error);
                NOT_CONVERTED
            }
        };
        // The length of a LOB may not fit, and then the warning alone tells of the cut.
        let stored = output::store_number(&Number::new(value.into(), 0), item);
        match stored {
            Err(_) if value > 0 => item.move_number(&Number::ZERO),
            Err(error) => self.fail(error),
            Ok(()) => {}
        }
    }

    fn go_without_indicator(&mut self) {
        match std::mem::replace(&mut self.last, Last::Nothing) {
            Last::Null => {
                self.fail(Error::new(Condition::NoIndicator, "a null has no indicator variable"));
            }
            Last::TooLarge(error) => self.fail(error),
            Last::Nothing | Last::Value { .. } => {}
        }
    }

    fn fail(&mut self, error: Error) {
        self.status.fail(error);
        (self.columns, self.last) = (None, Last::Nothing);
    }

    fn finish(&mut self) {
        self.go_without_indicator();
        if self.columns.as_ref().is_some_and(|columns| columns.len() > 0) {
            self.status.warn(Warning::ColumnCount);
        }
    }
}
