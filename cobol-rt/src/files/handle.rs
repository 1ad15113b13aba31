//! The contract between a connector and the code for one stored format.

use super::locks::RecordLocks;
use super::printer::{Linage, Motion};
use super::{Fault, FileStatus};

/// The mode of an OPEN statement.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum OpenMode {
    Input,
    Output,
    InputOutput,
    Extend,
}

/// How the key of the record that START looks for compares with the key given.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Relation {
    Equal,
    Greater,
    GreaterOrEqual,
    Less,
    LessOrEqual,
    NotEqual,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Direction {
    Forward,
    Backward,
}

/// The record that a statement is about.
#[derive(Clone, Copy)]
pub(super) enum Target<'a> {
    /// The neighbour of the file position; for START, the first record in this direction.
    Next(Direction),
    /// The record that was read last.
    Current,
    /// A relative record.
    Number(i64),
    /// The record whose prime key is in the record area.
    #[cfg(feature = "indexed")]
    PrimeKey,
    /// The record that has this key's value in the record area.
    #[cfg_attr(not(feature = "indexed"), expect(dead_code))]
    Key(&'a RecordKey),
}

#[cfg(feature = "indexed")]
use super::RecordKey;
#[cfg(not(feature = "indexed"))]
type RecordKey = std::convert::Infallible;

/// The file position indicator of a relative or indexed file.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Position {
    BeforeFirst,
    /// START found the record, so it is the next in either direction.
    Found,
    /// The record was read, so its neighbours are next.
    Read,
    AfterLast,
}

impl Position {
    pub(super) fn beyond(direction: Direction) -> Self {
        match direction {
            Direction::Forward => Self::AfterLast,
            Direction::Backward => Self::BeforeFirst,
        }
    }
}

/// The sizes that a file's records may have.
#[derive(Clone, Copy)]
pub(crate) struct RecordSize {
    pub(crate) largest: usize,
    /// `None` for a file of fixed records.
    pub(crate) smallest: Option<usize>,
}

/// The values that pass between a connector and its handle, beside the record.
#[derive(Default)]
pub(super) struct Registers {
    pub(super) record_len: usize,
    pub(super) relative_key: usize,
    pub(super) linage: Option<Linage>,
    pub(super) linage_counter: usize,
    pub(super) end_of_page: bool,
    pub(super) locks: RecordLocks,
    /// What follows the record that is being stored in a keyed file, in the record area.
    pub(super) slack: Vec<u8>,
    /// A line on its way from or to the console.
    pub(super) console: Option<Vec<u8>>,
}

impl Registers {
    pub(super) fn note_slack(&mut self, area: &[u8], record: &[u8]) {
        self.slack.clear();
        self.slack.extend_from_slice(area.get(record.len()..).unwrap_or_default());
    }
}

pub(super) type Outcome = Result<FileStatus, Fault>;

/// An open file. The connector has already checked the open mode and the record's length.
pub(super) trait Handle: Send {
    fn read(&mut self, target: Target, area: &mut [u8], registers: &mut Registers) -> Outcome;

    fn write(
        &mut self,
        target: Target,
        record: &[u8],
        motion: Motion,
        registers: &mut Registers,
    ) -> Outcome;

    fn rewrite(&mut self, _: Target, _record: &[u8], _: &mut Registers) -> Outcome {
        Err(FileStatus::NotOpenForUpdate.into())
    }

    fn delete(&mut self, _: Target, _area: &[u8], _: &mut Registers) -> Outcome {
        Err(FileStatus::NotOpenForUpdate.into())
    }

    fn start(&mut self, _: Target, _: Relation, _area: &[u8]) -> Outcome {
        Err(FileStatus::NotOpenForInput.into())
    }

    /// Before each statement on a shared file: forgets what others may have changed.
    fn refresh(&mut self) -> Result<(), Fault> {
        Ok(())
    }

    /// After each change to a shared file: lets others see it.
    fn publish(&mut self) -> Result<(), Fault> {
        Ok(())
    }

    /// Before the close that an abend makes: undoes a transaction.
    fn abandon(&mut self) {}

    fn close(&mut self) -> Result<(), Fault> {
        self.publish()
    }
}

/// Copies as much of a record as fits, and gives the count. The rest of the area stays.
#[inline]
pub(crate) fn deliver(record: &[u8], area: &mut [u8]) -> usize {
    let len = record.len().min(area.len());
    area[..len].copy_from_slice(&record[..len]);
    len
}
