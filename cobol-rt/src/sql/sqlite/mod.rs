//! The SQLite back end.

use std::path::Path;

use super::backend::Backend;
use super::charset::Charset;
use super::error::{Condition, Error};

pub(super) fn open(_: &Path, _: Charset) -> Result<Box<dyn Backend>, Error> {
    Err(Error::new(Condition::Unsupported, "SQLite is not supported yet"))
}
