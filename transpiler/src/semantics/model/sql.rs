//! An SQL statement, with the items that it takes values from and gives values to.

use super::{Place, Value};
use crate::source::Encoding;

#[derive(Clone, Debug)]
pub struct SqlAction {
    /// With a marker for each input, and with the lines of the source.
    pub text: String,
    /// In the order in which their markers first appear.
    pub inputs: Vec<Host<Value>>,
    pub outputs: Vec<Host<Place>>,
    /// That of the text in its items, unless it is UTF-8 or a code page.
    pub encoding: Option<Encoding>,
    pub status: SqlStatus,
}

/// The items of one SQL value.
#[derive(Clone, Debug, PartialEq)]
pub struct Host<T> {
    pub data: T,
    pub content: HostContent,
    /// Holds how much of `data` is in use.
    pub length: Option<Place>,
    pub indicator: Option<Place>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum HostContent {
    /// What the item's type says.
    Plain,
    National,
    Binary,
}

/// Where a program wants to be told how a statement went. With none, a failure ends it.
#[derive(Clone, Debug, Default)]
pub struct SqlStatus {
    /// An SQLCA with Db2's layout.
    pub area: Option<Place>,
    pub is_little_endian: bool,
    /// SQLCODE and SQLSTATE, where `area` does not have them.
    pub code: Option<Place>,
    pub state: Option<Place>,
}
