//! How a statement ended, and the SQLCA that tells a program of it.

use std::fmt;

use super::charset::Charset;
use super::error::Error;
use super::output::store_number;
use crate::{Item, Number, NumericItem};

const SUCCESS: &str = "00000";
const NOT_FOUND: i32 = 100;

const SQLCA_SIZE: usize = 136;
const SQLCABC: usize = 8;
const SQLCODE: usize = 12;
const SQLERRML: usize = 16;
const SQLERRMC: usize = 18;
const SQLERRP: usize = 88;
const SQLERRD: usize = 96;
const SQLWARN: usize = 120;
const SQLSTATE: usize = 131;

/// How a statement ended, in Db2's codes.
#[derive(Clone, Debug)]
pub struct Status {
    code: i32,
    state: &'static str,
    message: String,
    rows: u64,
    /// SQLWARN0 to SQLWARNA.
    warnings: [u8; SQLSTATE - SQLWARN],
}

/// Each is the number of its SQLWARN field.
#[derive(Clone, Copy)]
pub(super) enum Warning {
    Truncated = 1,
    ColumnCount = 3,
    Substituted = 8,
}

#[derive(Clone, Copy)]
pub(super) enum ByteOrder {
    BigEndian,
    LittleEndian,
}

impl Status {
    /// SQLCODE: 0 for success, 100 for no row, and negative for an error.
    pub fn code(&self) -> i32 {
        self.code
    }

    /// SQLSTATE.
    pub fn state(&self) -> &str {
        self.state
    }

    /// The whole of the message whose start is in SQLERRMC.
    pub fn message(&self) -> &str {
        &self.message
    }

    /// SQLERRD(3): the rows that were changed, or that the cursor has given so far.
    pub fn rows(&self) -> u64 {
        self.rows
    }

    /// The condition of WHENEVER SQLWARNING.
    pub fn is_warning(&self) -> bool {
        self.warnings[0] == b'W' || (self.code > 0 && self.code != NOT_FOUND)
    }

    /// Stores a stand-alone SQLCODE. An item that is too small for it gets -1, or else 1.
    pub fn code_in(self, mut sqlcode: &mut impl NumericItem) -> Self {
        if store_number(&Number::new(self.code.into(), 0), &mut sqlcode).is_err() {
            sqlcode.set(self.code.signum());
        }
        self
    }

    /// Stores a stand-alone SQLSTATE.
    pub fn state_in(self, sqlstate: &mut (impl Item + ?Sized)) -> Self {
        sqlstate.set(self.state);
        self
    }

    pub(super) fn new() -> Self {
        Self { code: 0, state: SUCCESS, message: String::new(), rows: 0, warnings: [b' '; _] }
    }

    pub(super) fn count(&mut self, rows: u64, is_not_found: bool) {
        self.rows = rows;
        if is_not_found {
            (self.code, self.state) = (NOT_FOUND, "02000");
        }
    }

    /// The first error stands.
    pub(super) fn fail(&mut self, error: Error) {
        if self.code >= 0 {
            (self.code, self.state) = error.condition.codes();
            (self.message, self.rows) = (error.message, 0);
        }
    }

    /// A number that does not fit is only a warning if it has an indicator.
    pub(super) fn excuse_overflow(&mut self, error: Error) {
        if self.code == 0 {
            (self.code, self.state, self.message) = (304, "01515", error.message);
        }
    }

    pub(super) fn warn(&mut self, warning: Warning) {
        (self.warnings[0], self.warnings[warning as usize]) = (b'W', b'W');
        if self.state == SUCCESS {
            self.state = match warning {
                Warning::Truncated => "01004",
                Warning::ColumnCount => "01503",
                Warning::Substituted => "01517",
            };
        }
    }

    pub(super) fn write_sqlca(&self, item: &mut [u8], order: ByteOrder, charset: &Charset) {
        let (message, _) = charset.held(&self.message);
        let message = &message[..charset.whole_characters(&message, SQLERRP - SQLERRMC)];
        let mut sqlca = [b' '; SQLCA_SIZE];
        sqlca[SQLERRD..SQLWARN].fill(0);
        for (at, text) in [
            (0, &b"SQLCA"[..]),
            (SQLERRMC, message),
            (SQLWARN, &self.warnings),
            (SQLSTATE, self.state.as_bytes()),
        ] {
            sqlca[at..at + text.len()].copy_from_slice(text);
        }
        for (at, size, number) in [
            (SQLCABC, 4, SQLCA_SIZE as i32),
            (SQLCODE, 4, self.code),
            (SQLERRML, 2, message.len() as i32),
            (SQLERRD + 8, 4, self.rows.try_into().unwrap_or(i32::MAX)),
        ] {
            let field = &mut sqlca[at..at + size];
            field.copy_from_slice(&number.to_le_bytes()[..size]);
            if let ByteOrder::BigEndian = order {
                field.reverse();
            }
            if charset.is_ebcdic() {
                cobol_picture::ebcdic::hold(field);
            }
        }
        let size = item.len().min(SQLCA_SIZE);
        item[..size].copy_from_slice(&sqlca[..size]);
    }
}

impl From<Error> for Status {
    fn from(error: Error) -> Self {
        let mut status = Self::new();
        status.fail(error);
        status
    }
}

impl fmt::Display for Status {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "SQLCODE {}, SQLSTATE {}", self.code, self.state)?;
        if self.message.is_empty() { Ok(()) } else { write!(f, ": {}", self.message) }
    }
}
