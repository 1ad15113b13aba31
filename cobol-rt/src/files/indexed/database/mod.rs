//! Indexed files in PostgreSQL. A table holds the same entries as a file on disk, so only the
//! store and the locks differ.

mod link;
mod locker;
mod pages;
mod store;
mod table;

use std::sync::Arc;

use super::attach;
use super::layout::{Layout, conflict};
use super::session::Session;
use crate::RunUnit;
use crate::files::connector::{Description, Opened};
use crate::files::locks::Claim;
use crate::files::names::TableName;
use crate::files::{Fault, FileStatus, OpenMode, Sharing};
pub(in crate::files) use link::IdleConnections;
use locker::TableLocker;
use store::TableStore;
use table::Table;

/// What an index of PostgreSQL takes for certain, with its usual pages.
const LONGEST_ENTRY: usize = 2600;

pub(in crate::files) fn open(
    rt: &mut RunUnit,
    description: &Description,
    name: &TableName,
    mode: OpenMode,
    sharing: Option<Sharing>,
) -> Result<Opened, Fault> {
    let declared = Layout::new(description.size.largest, &description.indexing.keys)?;
    if declared.longest_entry() > LONGEST_ENTRY {
        return Err(conflict("a key is too long"));
    }
    let (locker, claim) = claim(rt, name, mode, sharing)?;
    let table = &locker.table;
    if let Some(session) = rt.files.session_of(&claim) {
        let handle = attach::handle(session, &declared, description, mode)?;
        return Ok(Opened { status: FileStatus::Success, handle, claim: Some(claim) });
    }
    let is_draft = description.indexing.is_draft && mode == OpenMode::Output;
    let (status, layout) = match (table.inspect()?, mode) {
        (stored, OpenMode::Output) => {
            table.create(&declared, stored.is_some(), is_draft)?;
            (FileStatus::Success, declared.clone())
        }
        (Some(stored), _) => (FileStatus::Success, stored),
        (None, _) if !description.is_optional => return Err(table.missing()),
        (None, OpenMode::Input) => return Ok(Opened::absent()),
        (None, _) => {
            table.create(&declared, false, false)?;
            (FileStatus::SuccessOptional, declared.clone())
        }
    };
    locker.begin(mode != OpenMode::Input)?;
    let mut store = TableStore::new(locker, layout.clone(), claim.is_shared, is_draft)?;
    if mode == OpenMode::Output || status == FileStatus::SuccessOptional {
        store.begin_load();
    }
    let mut session = Session::new(description.name, layout, Box::new(store), Arc::clone(&claim));
    session.needs_sync = is_draft;
    let handle = attach::handle(rt.files.register(session), &declared, description, mode)?;
    Ok(Opened { status, handle, claim: Some(claim) })
}

/// DELETE FILE.
pub(in crate::files) fn delete(rt: &mut RunUnit, name: &TableName) -> Result<(), Fault> {
    let (locker, _claim) = claim(rt, name, OpenMode::Output, Some(Sharing::NoOther))?;
    locker.table.inspect()?.ok_or_else(|| locker.table.missing())?;
    locker.table.remove()
}

/// `None` if it is not an indexed file, or another program has it to itself.
pub(super) fn stored_layout(rt: &mut RunUnit, name: &TableName) -> Option<Layout> {
    let (locker, _claim) = claim(rt, name, OpenMode::Input, None).ok()?;
    locker.table.inspect().ok()?
}

/// Claims a table by its name, whether it exists or not. Other openers wait until the locker has
/// begun, or is dropped.
fn claim(
    rt: &mut RunUnit,
    name: &TableName,
    mode: OpenMode,
    sharing: Option<Sharing>,
) -> Result<(Arc<TableLocker>, Arc<Claim>), Fault> {
    let table = Table::find(rt, name)?;
    let (id, claims) = (table.id, &mut rt.files.claims);
    if mode == OpenMode::Output
        && claims.iter().any(|it| it.upgrade().is_some_and(|it| it.id == id))
    {
        return Err(FileStatus::FileLocked.into());
    }
    let locker = Arc::new(TableLocker::enter(table)?);
    let claim = Claim::take_with(claims, locker.clone(), id, mode, sharing)?;
    Ok((locker, claim))
}
