//! Stands in for indexed files in PostgreSQL, in a runtime that is built without them.

use super::connector::{Description, Opened};
use super::names::TableName;
use super::{Fault, FileStatus, OpenMode, Sharing};
use crate::RunUnit;

pub(super) fn open(
    _: &mut RunUnit,
    _: &Description,
    _: &TableName,
    _: OpenMode,
    _: Option<Sharing>,
) -> Result<Opened, Fault> {
    Err(not_built())
}

pub(super) fn delete(_: &mut RunUnit, _: &TableName) -> Result<(), Fault> {
    Err(not_built())
}

fn not_built() -> Fault {
    let cause = "a file in a database needs the `postgres` feature of cobol-rt";
    Fault::new(FileStatus::PermissionDenied, cause)
}
