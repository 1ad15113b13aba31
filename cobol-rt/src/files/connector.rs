//! The rules that all organisations share: open modes, the order of statements, lengths, statuses.

use std::panic::Location;
use std::path::PathBuf;
use std::sync::Arc;
use std::thread;

use super::data_set::DataSet;
use super::handle::{Handle, Outcome, RecordSize, Registers, Relation, Target};
use super::locks::{Claim, LockMode, LockPhrase, RecordLocks, Sharing};
use super::names::{self, Place};
use super::open::{self, Opener, Opening};
use super::printer::Motion;
use super::reversed::Reversed;
use super::system::{FailureSink, locked};
use super::{Done, Fault, FileError, FileResult, FileStatus, OpenMode, console, database};
use crate::RunUnit;

#[derive(Clone, Copy)]
pub(super) enum Organization {
    Sequential,
    LineSequential,
    Keyboard,
    Display,
    Keyed(Opener),
}

/// What the SELECT and FD entries say.
pub(super) struct Description {
    pub(super) name: &'static str,
    pub(super) assigned: Vec<u8>,
    pub(super) organization: Organization,
    pub(super) size: RecordSize,
    pub(super) is_optional: bool,
    pub(super) is_printed: bool,
    pub(super) sharing: Option<Sharing>,
    pub(super) lock_mode: Option<LockMode>,
    pub(super) largest_relative_key: u64,
    #[cfg(feature = "indexed")]
    pub(super) indexing: super::indexed::Indexing,
}

impl Description {
    pub(super) fn is_indexed(&self) -> bool {
        #[cfg(feature = "indexed")]
        return !self.indexing.keys.is_empty();
        #[cfg(not(feature = "indexed"))]
        false
    }
}

/// What lasts from an OPEN to its CLOSE.
struct Connection {
    mode: OpenMode,
    handle: Box<dyn Handle>,
    _claim: Option<Arc<Claim>>,
    /// By direction: whether a sequential READ has no next record.
    is_exhausted: [bool; 2],
    opened_at: &'static Location<'static>,
    failure: FailureSink,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Access {
    Look,
    Read,
    Change,
}

/// A file of any organisation, open or closed.
pub struct Connector {
    pub(super) description: Description,
    pub(super) registers: Registers,
    connection: Option<Connection>,
    pub(super) last_mode: Option<OpenMode>,
    pub(super) status: FileStatus,
    cause: Option<Arc<String>>,
    is_closed_with_lock: bool,
    has_current_record: bool,
    /// The phrases of the coming statement.
    pub(super) next_length: Option<i64>,
    pub(super) next_sharing: Option<Sharing>,
    padded: Vec<u8>,
}

impl Connector {
    pub(super) fn new(
        name: &'static str,
        assigned: &[u8],
        largest: usize,
        organization: Organization,
    ) -> Self {
        let description = Description {
            name,
            assigned: assigned.to_vec(),
            organization,
            size: RecordSize { largest, smallest: None },
            is_optional: false,
            is_printed: false,
            sharing: None,
            lock_mode: None,
            largest_relative_key: u64::MAX,
            #[cfg(feature = "indexed")]
            indexing: Default::default(),
        };
        Self {
            description,
            registers: Registers::default(),
            connection: None,
            last_mode: None,
            status: FileStatus::Success,
            cause: None,
            is_closed_with_lock: false,
            has_current_record: false,
            next_length: None,
            next_sharing: None,
            padded: Vec::new(),
        }
    }

    pub(crate) fn largest_record(&self) -> usize {
        self.description.size.largest
    }

    pub(crate) fn smallest_record(&self) -> usize {
        self.description.size.smallest.unwrap_or(self.description.size.largest)
    }

    pub(crate) fn record_len(&self) -> usize {
        self.registers.record_len
    }

    pub(super) fn is_open(&self) -> bool {
        self.connection.is_some()
    }

    pub(super) fn has_next_record(&self) -> bool {
        let is_ready = |open: &Connection| open.mode == OpenMode::Input && !open.is_exhausted[0];
        self.connection.as_ref().is_some_and(is_ready)
    }

    #[track_caller]
    pub(crate) fn open(&mut self, rt: &mut RunUnit, mode: OpenMode) -> FileResult {
        let outcome = self.connect(rt, mode, Location::caller());
        self.finish(outcome)
    }

    #[track_caller]
    pub(super) fn open_reversed(&mut self, rt: &mut RunUnit) -> FileResult {
        let outcome = self.connect(rt, OpenMode::Input, Location::caller()).and_then(|status| {
            let mut open = self.connection.take().ok_or(FileStatus::NotOpen)?;
            let is_lines = matches!(self.description.organization, Organization::LineSequential);
            let largest = self.description.size.largest;
            open.handle = Box::new(Reversed::of(&mut *open.handle, largest, is_lines)?);
            self.connection = Some(open);
            Ok(status)
        });
        self.finish(outcome)
    }

    fn connect(
        &mut self,
        rt: &mut RunUnit,
        mode: OpenMode,
        opened_at: &'static Location<'static>,
    ) -> Outcome {
        let description = &self.description;
        let by_lock_mode = description.lock_mode.map(|lock_mode| match lock_mode {
            LockMode::Exclusive => Sharing::NoOther,
            _ => Sharing::All,
        });
        let sharing = self.next_sharing.take().or(description.sharing).or(by_lock_mode);
        if self.is_open() {
            return Err(FileStatus::AlreadyOpen.into());
        }
        self.last_mode = Some(mode);
        if self.is_closed_with_lock {
            return Err(FileStatus::ClosedWithLock.into());
        }
        let Opened { status, handle, claim } = match description.organization {
            Organization::Keyboard | Organization::Display => {
                let handle = console::open(description.organization, mode, &mut self.registers)?;
                Opened { status: FileStatus::Success, handle, claim: None }
            }
            organization => {
                let mut opened = match names::resolve(rt, description)? {
                    Place::Path(path) => {
                        open_path(rt, description, path, mode, sharing, &mut self.registers)?
                    }
                    Place::Table(table) => database::open(rt, description, &table, mode, sharing)?,
                };
                if matches!(organization, Organization::Keyed(_)) && rt.host.has_code_page() {
                    opened.handle = Box::new(DataSet::new(opened.handle, false));
                }
                opened
            }
        };
        if let Some(claim) = &claim {
            self.registers.locks = RecordLocks::new(claim, mode, description.lock_mode);
        }
        self.connection = Some(Connection {
            mode,
            handle,
            _claim: claim,
            is_exhausted: [false; 2],
            opened_at,
            failure: Arc::clone(&rt.files.failure),
        });
        Ok(status)
    }

    /// Closes the file, and gives `status` if that went well.
    #[track_caller]
    pub(crate) fn close(&mut self, status: FileStatus) -> FileResult {
        let outcome = match self.connection.take() {
            Some(mut connection) => connection.handle.close().map(|()| status),
            None => Err(FileStatus::NotOpen.into()),
        };
        self.registers.locks = RecordLocks::default();
        self.finish(outcome)
    }

    #[track_caller]
    pub(super) fn close_with_lock(&mut self) -> FileResult {
        self.is_closed_with_lock |= self.is_open();
        self.close(FileStatus::Success)
    }

    #[track_caller]
    pub(super) fn close_reel(&mut self) -> FileResult {
        let is_open = self.is_open().then_some(FileStatus::SuccessNoReel);
        self.finish(is_open.ok_or(FileStatus::NotOpen.into()))
    }

    #[track_caller]
    pub(super) fn delete_file(&mut self, rt: &mut RunUnit) -> FileResult {
        let outcome = if self.is_open() {
            Err(FileStatus::AlreadyOpen.into())
        } else if self.is_closed_with_lock {
            Err(FileStatus::ClosedWithLock.into())
        } else {
            names::resolve(rt, &self.description).and_then(|place| match place {
                Place::Path(path) => open::delete(&mut rt.files, &path),
                Place::Table(table) => database::delete(rt, &table),
            })
        };
        self.finish(outcome.map(|()| FileStatus::Success))
    }

    #[track_caller]
    pub(super) fn unlock(&mut self) -> FileResult {
        self.registers.locks.release_all();
        self.finish(Ok(FileStatus::Success))
    }

    #[track_caller]
    pub(super) fn read(&mut self, target: Target, area: &mut [u8]) -> FileResult {
        let outcome = self.fetch(target, area);
        let result = self.finish(outcome);
        self.has_current_record = result.is_ok();
        result
    }

    fn fetch(&mut self, target: Target, area: &mut [u8]) -> Outcome {
        let open = readable(&mut self.connection)?;
        let direction = if let Target::Next(direction) = target { Some(direction) } else { None };
        if direction.is_some_and(|direction| open.is_exhausted[direction as usize]) {
            return Err(FileStatus::NoNextRecord.into());
        }
        let registers = &mut self.registers;
        let mut failures = 0_u32;
        let outcome = loop {
            let outcome = open.perform(Access::Read, registers, |handle, registers| {
                handle.read(target, area, registers)
            });
            let is_locked = |fault: &Fault| fault.status == FileStatus::RecordLocked;
            if registers.locks.phrase != LockPhrase::Wait || !outcome.as_ref().is_err_and(is_locked)
            {
                break outcome;
            }
            registers.locks.claim.iter().for_each(|it| thread::sleep(it.locker.pause(failures)));
            failures = failures.saturating_add(1);
        };
        match (&outcome, direction) {
            (Ok(_), _) => open.is_exhausted = [false; 2],
            (Err(fault), Some(direction)) if fault.status.is_at_end() => {
                open.is_exhausted[direction as usize] = true;
            }
            _ => {}
        }
        outcome
    }

    #[track_caller]
    pub(super) fn start(&mut self, target: Target, relation: Relation, area: &[u8]) -> FileResult {
        let outcome = readable(&mut self.connection).and_then(|open| {
            let outcome = open.perform(Access::Look, &mut self.registers, |handle, _| {
                handle.start(target, relation, area)
            });
            open.is_exhausted = [outcome.is_err(); 2];
            outcome
        });
        self.finish(outcome)
    }

    #[track_caller]
    pub(super) fn write(&mut self, target: Target, record: &[u8], motion: Motion) -> FileResult {
        self.registers.end_of_page = false;
        let outcome = self.store(target, record, motion);
        self.finish(outcome)
    }

    fn store(&mut self, target: Target, record: &[u8], motion: Motion) -> Outcome {
        let allows = |open: &&mut Connection| match open.mode {
            OpenMode::Input => false,
            OpenMode::Output => true,
            OpenMode::InputOutput => !matches!(target, Target::Next(_)),
            OpenMode::Extend => matches!(target, Target::Next(_)),
        };
        let open = self.connection.as_mut().filter(allows).ok_or(FileStatus::NotOpenForOutput)?;
        let size = match self.description.organization {
            Organization::Keyed(_) => self.description.size,
            Organization::Sequential if self.registers.linage.is_none() => self.description.size,
            _ => RecordSize { smallest: Some(0), ..self.description.size },
        };
        let stored = size.fit(record, self.next_length, &mut self.padded)?;
        if matches!(self.description.organization, Organization::Keyed(_)) {
            self.registers.note_slack(record, stored);
        }
        open.perform(Access::Change, &mut self.registers, |handle, registers| {
            handle.write(target, stored, motion, registers)
        })
    }

    #[track_caller]
    pub(super) fn rewrite(&mut self, target: Target, record: &[u8]) -> FileResult {
        let open = updatable(&mut self.connection, target, self.has_current_record);
        let outcome = open.and_then(|open| {
            let stored = self.description.size.fit(record, self.next_length, &mut self.padded)?;
            if matches!(self.description.organization, Organization::Keyed(_)) {
                self.registers.note_slack(record, stored);
            } else if self.next_length.is_some_and(|length| length > stored.len() as i64) {
                return Err(FileStatus::BadRecordLength.into());
            }
            open.perform(Access::Change, &mut self.registers, |handle, registers| {
                handle.rewrite(target, stored, registers)
            })
        });
        self.finish(outcome)
    }

    #[track_caller]
    pub(super) fn delete(&mut self, target: Target, area: &[u8]) -> FileResult {
        let open = updatable(&mut self.connection, target, self.has_current_record);
        let outcome = open.and_then(|open| {
            open.perform(Access::Change, &mut self.registers, |handle, registers| {
                handle.delete(target, area, registers)
            })
        });
        self.finish(outcome)
    }

    /// Records how a statement ended, and forgets its phrases.
    #[inline]
    #[track_caller]
    fn finish(&mut self, outcome: Outcome) -> FileResult {
        self.has_current_record = false;
        self.next_length = None;
        self.registers.locks.phrase = LockPhrase::Absent;
        match outcome {
            Ok(status) => self.status = status,
            Err(fault) => (self.status, self.cause) = (fault.status, fault.cause),
        }
        self.result()
    }

    #[inline]
    #[track_caller]
    pub(super) fn result(&self) -> FileResult {
        if self.status.is_ok() {
            return Ok(Done { status: self.status, end_of_page: self.registers.end_of_page });
        }
        let fault = Fault { status: self.status, cause: self.cause.clone() };
        Err(FileError::new(fault, self.description.name, Location::caller()))
    }
}

impl Drop for Connector {
    fn drop(&mut self) {
        let Some(open) = &mut self.connection else { return };
        #[cfg(feature = "indexed")]
        if self.description.indexing.is_draft {
            return;
        }
        if thread::panicking() {
            open.handle.abandon();
        }
        if let Err(fault) = open.handle.close() {
            let error = FileError::new(fault, self.description.name, open.opened_at);
            locked(&open.failure).get_or_insert(error);
        }
    }
}

/// What a successful OPEN gives.
pub(super) struct Opened {
    pub(super) status: FileStatus,
    pub(super) handle: Box<dyn Handle>,
    pub(super) claim: Option<Arc<Claim>>,
}

impl Opened {
    pub(super) fn absent() -> Self {
        Self { status: FileStatus::SuccessOptional, handle: Box::new(Absent), claim: None }
    }
}

fn open_path(
    rt: &mut RunUnit,
    description: &Description,
    path: PathBuf,
    mode: OpenMode,
    sharing: Option<Sharing>,
    registers: &mut Registers,
) -> Result<Opened, Fault> {
    if path.starts_with("/dev") {
        rt.flush_output();
    }
    let (is_ebcdic, system) = (rt.host.has_code_page(), &mut rt.files);
    let mut opening =
        Opening { description, path, mode, sharing, is_ebcdic, system, registers, claim: None };
    let status = match (opening.find()?, mode) {
        (true, _) | (_, OpenMode::Output) => FileStatus::Success,
        (false, OpenMode::Input) => return Ok(Opened::absent()),
        (false, _) => FileStatus::SuccessOptional,
    };
    let handle = match description.organization {
        Organization::Keyed(open) => open(&mut opening)?,
        _ => super::sequential::open(&mut opening)?,
    };
    Ok(Opened { status, handle, claim: opening.claim })
}

impl Connection {
    /// Runs a statement. On a shared file it runs alone, on fresh data, and is seen at once.
    #[inline]
    fn perform(
        &mut self,
        access: Access,
        registers: &mut Registers,
        statement: impl FnOnce(&mut dyn Handle, &mut Registers) -> Outcome,
    ) -> Outcome {
        let Some(claim) = &registers.locks.claim else {
            return statement(&mut *self.handle, registers);
        };
        let _latch = claim.latch(access == Access::Change)?;
        self.handle.refresh()?;
        let mut outcome = statement(&mut *self.handle, registers);
        if access == Access::Change {
            outcome = outcome.and_then(|status| self.handle.publish().map(|()| status));
        }
        if access != Access::Look {
            registers.locks.end_statement();
        }
        outcome
    }
}

fn readable(connection: &mut Option<Connection>) -> Result<&mut Connection, Fault> {
    let allows =
        |open: &&mut Connection| matches!(open.mode, OpenMode::Input | OpenMode::InputOutput);
    connection.as_mut().filter(allows).ok_or_else(|| FileStatus::NotOpenForInput.into())
}

fn updatable<'a>(
    connection: &'a mut Option<Connection>,
    target: Target,
    has_current_record: bool,
) -> Result<&'a mut Connection, Fault> {
    let open = connection.as_mut().filter(|open| open.mode == OpenMode::InputOutput);
    let open = open.ok_or(FileStatus::NotOpenForUpdate)?;
    if matches!(target, Target::Current) && !has_current_record {
        return Err(FileStatus::NoCurrentRecord.into());
    }
    Ok(open)
}

impl RecordSize {
    /// The bytes to store for a record, given the value of its DEPENDING ON item.
    #[inline]
    pub(crate) fn fit<'a>(
        self,
        record: &'a [u8],
        length: Option<i64>,
        padded: &'a mut Vec<u8>,
    ) -> Result<&'a [u8], Fault> {
        let wanted = length.map_or(usize::MAX, |length| usize::try_from(length).unwrap_or(0));
        let record = &record[..record.len().min(self.largest).min(wanted)];
        match self.smallest {
            Some(smallest) if record.len() < smallest => Err(FileStatus::BadRecordLength.into()),
            None if record.len() < self.largest => {
                padded.clear();
                padded.extend_from_slice(record);
                padded.resize(self.largest, b' ');
                Ok(padded)
            }
            _ => Ok(record),
        }
    }
}

/// An OPTIONAL input file that is not there.
struct Absent;

impl Handle for Absent {
    fn read(&mut self, target: Target, _: &mut [u8], _: &mut Registers) -> Outcome {
        Err(match target {
            Target::Next(_) => FileStatus::EndOfFile.into(),
            _ => FileStatus::RecordNotFound.into(),
        })
    }

    fn write(&mut self, _: Target, _: &[u8], _: Motion, _: &mut Registers) -> Outcome {
        Err(FileStatus::NotOpenForOutput.into())
    }

    fn start(&mut self, _: Target, _: Relation, _: &[u8]) -> Outcome {
        Err(FileStatus::RecordNotFound.into())
    }
}
