//! The rules of file and record locks, wherever the file is kept.

use std::fs;
use std::sync::atomic::{AtomicBool, AtomicU8, Ordering::Relaxed};
use std::sync::{Arc, Weak};
use std::time::Duration;

use super::byte_locks::{ByteLocks, identify};
use super::{Fault, FileStatus, OpenMode};

/// The SHARING clause: what others may do while the file is open.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Sharing {
    All,
    ReadOnly,
    NoOther,
}

/// The LOCK MODE clause.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum LockMode {
    Exclusive,
    Manual,
    Automatic,
    /// MANUAL WITH LOCK ON MULTIPLE RECORDS.
    ManualMultiple,
    /// AUTOMATIC WITH LOCK ON MULTIPLE RECORDS.
    AutomaticMultiple,
}

/// The lock phrase of one statement.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) enum LockPhrase {
    #[default]
    Absent,
    Lock,
    NoLock,
    Wait,
    Ignore,
}

const IS_OPEN: u8 = 1;
const WRITES: u8 = 2;
const BARS_ALL: u8 = 4;
const BARS_WRITERS: u8 = 8;

/// A set of the flags that describe an opener.
#[derive(Clone, Copy)]
pub(super) struct Flags(u8);

impl Flags {
    /// The number of each flag, from 0 to 3.
    pub(super) fn numbers(self) -> impl Iterator<Item = i64> {
        (0..4).filter(move |bit| self.0 >> bit & 1 == 1)
    }
}

/// One opener's means to take locks. They end when it is dropped, or its process is killed.
pub(super) trait Locker: Send + Sync {
    /// Raises the `new` flags, unless another opener has raised one of the `foes`.
    fn announce(&self, new: Flags, foes: Flags, writes: bool) -> Result<bool, Fault>;

    /// Takes the lock that is held for the length of one statement on a shared file.
    fn latch(&self, changes: bool) -> Result<(), Fault>;

    fn unlatch(&self);

    fn try_lock(&self, record: u64) -> Result<bool, Fault>;

    /// Whether no other opener holds a record.
    fn is_free(&self, record: u64) -> Result<bool, Fault>;

    fn unlock(&self, record: u64);

    fn unlock_all(&self);

    /// How long READ WITH WAIT sleeps after so many failed attempts.
    fn pause(&self, _failures: u32) -> Duration {
        Duration::from_millis(2)
    }
}

/// What tells one file from all others.
pub(super) type FileId = (u64, u64);

/// The right to have a file open.
pub(super) struct Claim {
    pub(super) locker: Arc<dyn Locker>,
    pub(super) id: FileId,
    flags: AtomicU8,
    /// Whether another connector may change the file, or see this one's changes.
    pub(super) is_shared: bool,
    /// Connectors of one run unit that say nothing of sharing never bar each other.
    is_joinable: bool,
    /// Whether some record locks guard changes that are not committed, and so outlast an UNLOCK.
    guards_changes: AtomicBool,
}

impl Claim {
    /// Claims a file, or fails with status 61. `claims` are those of the run unit.
    pub(super) fn take(
        claims: &mut Vec<Weak<Self>>,
        file: &fs::File,
        mode: OpenMode,
        sharing: Option<Sharing>,
    ) -> Result<Arc<Self>, Fault> {
        let id = identify(&file.metadata()?);
        Self::take_with(claims, Arc::new(ByteLocks(file.try_clone()?)), id, mode, sharing)
    }

    pub(super) fn take_with(
        claims: &mut Vec<Weak<Self>>,
        locker: Arc<dyn Locker>,
        id: FileId,
        mode: OpenMode,
        sharing: Option<Sharing>,
    ) -> Result<Arc<Self>, Fault> {
        let reads = mode == OpenMode::Input;
        let usual = if reads { Sharing::ReadOnly } else { Sharing::NoOther };
        claims.retain(|claim| claim.strong_count() > 0);
        let mut own = claims.iter().filter_map(Weak::upgrade);
        if sharing.is_none()
            && let Some(claim) = own.find(|claim| claim.is_joinable && claim.id == id)
        {
            claim.announce(mode, usual)?;
            return Ok(claim);
        }
        let attempt = |sharing: Sharing, is_joinable: bool| -> Result<Self, Fault> {
            let is_shared = sharing == Sharing::All || (sharing == Sharing::ReadOnly && !reads);
            let claim = Self {
                locker: Arc::clone(&locker),
                id,
                flags: 0.into(),
                is_shared,
                is_joinable,
                guards_changes: false.into(),
            };
            claim.announce(mode, sharing)?;
            Ok(claim)
        };
        let claim = Arc::new(match sharing {
            Some(sharing) => attempt(sharing, false)?,
            // A plain reader is let in beside writers that share the file.
            None if reads => attempt(usual, true).or_else(|_| attempt(Sharing::All, false))?,
            None => attempt(usual, true)?,
        });
        claims.push(Arc::downgrade(&claim));
        Ok(claim)
    }

    fn announce(&self, mode: OpenMode, sharing: Sharing) -> Result<(), Fault> {
        let (mut own, mut foes) = match sharing {
            Sharing::All => (IS_OPEN, BARS_ALL),
            Sharing::ReadOnly => (IS_OPEN | BARS_WRITERS, BARS_ALL | WRITES),
            Sharing::NoOther => (IS_OPEN | BARS_ALL, IS_OPEN),
        };
        if mode != OpenMode::Input {
            own |= WRITES;
            foes |= BARS_WRITERS;
        }
        if mode == OpenMode::Output {
            foes |= IS_OPEN;
        }
        let new = own & !self.flags.load(Relaxed);
        if !self.locker.announce(Flags(new), Flags(foes), own & WRITES != 0)? {
            return Err(FileStatus::FileLocked.into());
        }
        self.flags.fetch_or(new, Relaxed);
        Ok(())
    }

    /// Waits until no other connector is in the middle of a conflicting statement.
    pub(super) fn latch(self: &Arc<Self>, changes: bool) -> Result<Option<Latch>, Fault> {
        if !self.is_shared {
            return Ok(None);
        }
        self.locker.latch(changes)?;
        Ok(Some(Latch(Arc::clone(self))))
    }

    pub(super) fn unlock_records(&self) {
        if self.is_shared {
            self.guards_changes.store(false, Relaxed);
            self.locker.unlock_all();
        }
    }
}

/// Keeps other connectors out until it is dropped.
pub(super) struct Latch(Arc<Claim>);

impl Drop for Latch {
    fn drop(&mut self) {
        self.0.locker.unlatch();
    }
}

/// The record locks of one connector. A record is named by any number that is unique to it.
#[derive(Default)]
pub(super) struct RecordLocks {
    /// Present while the file is open and shared.
    pub(super) claim: Option<Arc<Claim>>,
    pub(super) phrase: LockPhrase,
    may_lock: bool,
    is_automatic: bool,
    is_multiple: bool,
    /// The one record locked by an earlier statement, and by this one.
    earlier: Option<u64>,
    latest: Option<u64>,
}

impl RecordLocks {
    pub(super) fn new(claim: &Arc<Claim>, mode: OpenMode, lock_mode: Option<LockMode>) -> Self {
        use LockMode::{Automatic, AutomaticMultiple, ManualMultiple};
        Self {
            claim: claim.is_shared.then(|| Arc::clone(claim)),
            may_lock: mode != OpenMode::Input,
            is_automatic: matches!(lock_mode, Some(Automatic | AutomaticMultiple)),
            is_multiple: matches!(lock_mode, Some(ManualMultiple | AutomaticMultiple)),
            ..Self::default()
        }
    }

    /// Locks a record that is about to be read, if the statement or the lock mode asks for that.
    #[inline]
    pub(super) fn for_read(&mut self, record: impl FnOnce() -> u64) -> Result<(), Fault> {
        if self.claim.is_none() || self.phrase == LockPhrase::Ignore {
            return Ok(());
        }
        self.pass(record(), self.is_automatic)
    }

    /// Fails with status 51 if another connector holds a record that is about to be changed.
    #[inline]
    pub(super) fn for_change(&mut self, record: impl FnOnce() -> u64) -> Result<(), Fault> {
        if self.claim.is_none() { Ok(()) } else { self.pass(record(), false) }
    }

    /// Locks a record until COMMIT, ROLLBACK or CLOSE.
    #[cfg(feature = "indexed")]
    pub(super) fn for_transaction(&mut self, record: u64) -> Result<(), Fault> {
        let Some(claim) = &self.claim else { return Ok(()) };
        claim.guards_changes.store(true, Relaxed);
        self.earlier.take_if(|earlier| *earlier == record);
        self.latest.take_if(|latest| *latest == record);
        is_granted(claim.locker.try_lock(record)?)
    }

    fn pass(&mut self, record: u64, locks_by_default: bool) -> Result<(), Fault> {
        let Some(claim) = &self.claim else { return Ok(()) };
        let wants_lock = match self.phrase {
            LockPhrase::Absent => locks_by_default,
            LockPhrase::Lock | LockPhrase::Wait => true,
            LockPhrase::NoLock | LockPhrase::Ignore => false,
        };
        if !(wants_lock && self.may_lock) {
            return is_granted(claim.locker.is_free(record)?);
        }
        is_granted(claim.locker.try_lock(record)?)?;
        self.latest = (!self.is_multiple).then_some(record);
        Ok(())
    }

    /// Leaves the lock that this statement took in place until all are released.
    #[cfg(feature = "indexed")]
    pub(super) fn keep_latest(&mut self) {
        self.earlier.take_if(|earlier| Some(*earlier) == self.latest);
        self.latest = None;
    }

    /// Releases the single lock of the statement before.
    pub(super) fn end_statement(&mut self) {
        let latest = self.latest.take();
        if let (Some(claim), Some(earlier)) = (&self.claim, self.earlier)
            && latest != Some(earlier)
        {
            claim.locker.unlock(earlier);
        }
        self.earlier = latest;
    }

    pub(super) fn release_all(&mut self) {
        self.end_statement();
        if let Some(claim) = &self.claim
            && !claim.guards_changes.load(Relaxed)
        {
            claim.unlock_records();
        }
    }
}

fn is_granted(granted: bool) -> Result<(), Fault> {
    if granted { Ok(()) } else { Err(FileStatus::RecordLocked.into()) }
}
