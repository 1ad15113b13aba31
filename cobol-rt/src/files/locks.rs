//! File and record locks between processes.
//!
//! All of them are advisory locks on single bytes far beyond the end of the file itself. They
//! belong to an open file description, so they work between threads and end with their process.

use std::fs;
use std::io;
use std::os::fd::AsRawFd;
use std::os::unix::fs::MetadataExt;
use std::sync::atomic::{AtomicBool, AtomicU8, Ordering::Relaxed};
use std::sync::{Arc, Weak};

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

// Each opener holds a shared lock on the byte of every flag that describes it.
const FLAGS: i64 = 1 << 61;
const IS_OPEN: u8 = 1;
const WRITES: u8 = 2;
const BARS_ALL: u8 = 4;
const BARS_WRITERS: u8 = 8;
/// Held for the length of one statement on a shared file.
const LATCH: i64 = FLAGS + 16;
const RECORDS: i64 = 1 << 62;
const RECORD_COUNT: i64 = 1 << 61;

#[derive(Clone, Copy)]
enum Hold {
    Shared = libc::F_RDLCK as isize,
    Exclusive = libc::F_WRLCK as isize,
    Released = libc::F_UNLCK as isize,
}

/// The device and inode of a file.
pub(super) type FileId = (u64, u64);

pub(super) fn identify(metadata: &fs::Metadata) -> FileId {
    (metadata.dev(), metadata.ino())
}

/// The right to have a file open.
pub(super) struct Claim {
    file: fs::File,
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
                file: file.try_clone()?,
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

    /// Raises this opener's flags and then looks at the others', so that of two racing openers
    /// that exclude each other, at most one gets in.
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
        let bytes = |set: u8| (0..4).filter(move |bit| set >> bit & 1 == 1).map(|bit| FLAGS + bit);
        let new = own & !self.flags.load(Relaxed);
        let mut is_admitted = true;
        for byte in bytes(new) {
            is_admitted &= self.try_hold(Hold::Shared, byte)?;
        }
        for byte in bytes(foes) {
            // A lock on the whole file, which has no length, is a GnuCOBOL program reading it.
            let other = self.holder(byte)?;
            is_admitted &= other.is_none_or(|lock| lock.l_len == 0 && own & WRITES == 0);
        }
        if !is_admitted {
            bytes(new).for_each(|byte| self.release(byte, 1));
            return Err(FileStatus::FileLocked.into());
        }
        self.flags.fetch_or(new, Relaxed);
        Ok(())
    }

    /// Waits until no other connector is in the middle of a conflicting statement.
    pub(super) fn latch(self: &Arc<Self>, changes: bool) -> io::Result<Option<Latch>> {
        if !self.is_shared {
            return Ok(None);
        }
        let hold = if changes { Hold::Exclusive } else { Hold::Shared };
        self.control(libc::F_OFD_SETLKW, hold, LATCH, 1)?;
        Ok(Some(Latch(Arc::clone(self))))
    }

    pub(super) fn unlock_records(&self) {
        if self.is_shared {
            self.guards_changes.store(false, Relaxed);
            self.release(RECORDS, RECORD_COUNT);
        }
    }

    fn try_hold(&self, hold: Hold, byte: i64) -> io::Result<bool> {
        match self.control(libc::F_OFD_SETLK, hold, byte, 1) {
            Ok(_) => Ok(true),
            Err(error) if matches!(error.raw_os_error(), Some(libc::EAGAIN | libc::EACCES)) => {
                Ok(false)
            }
            Err(error) => Err(error),
        }
    }

    fn holder(&self, byte: i64) -> io::Result<Option<libc::flock>> {
        let lock = self.control(libc::F_OFD_GETLK, Hold::Exclusive, byte, 1)?;
        Ok((lock.l_type != Hold::Released as libc::c_short).then_some(lock))
    }

    fn release(&self, start: i64, len: i64) {
        // Should this fail, the lock still ends when the file is closed.
        let _ = self.control(libc::F_OFD_SETLK, Hold::Released, start, len);
    }

    fn control(&self, command: i32, hold: Hold, start: i64, len: i64) -> io::Result<libc::flock> {
        let mut lock = libc::flock {
            l_type: hold as libc::c_short,
            l_whence: libc::SEEK_SET as libc::c_short,
            l_start: start,
            l_len: len,
            l_pid: 0,
        };
        // SAFETY: the descriptor is open, and the lock commands touch only the `flock` given.
        while unsafe { libc::fcntl(self.file.as_raw_fd(), command, &raw mut lock) } == -1 {
            let error = io::Error::last_os_error();
            if error.kind() != io::ErrorKind::Interrupted {
                return Err(error);
            }
        }
        Ok(lock)
    }
}

impl Drop for Claim {
    fn drop(&mut self) {
        // A child process that is just being started shares the description, and would keep them.
        self.release(FLAGS, 0);
    }
}

/// Keeps other connectors out until it is dropped.
pub(super) struct Latch(Arc<Claim>);

impl Drop for Latch {
    fn drop(&mut self) {
        self.0.release(LATCH, 1);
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
    earlier: Option<i64>,
    latest: Option<i64>,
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
        let byte = byte_of(record);
        claim.guards_changes.store(true, Relaxed);
        self.earlier.take_if(|earlier| *earlier == byte);
        self.latest.take_if(|latest| *latest == byte);
        is_granted(claim.try_hold(Hold::Exclusive, byte)?)
    }

    fn pass(&mut self, record: u64, locks_by_default: bool) -> Result<(), Fault> {
        let Some(claim) = &self.claim else { return Ok(()) };
        let byte = byte_of(record);
        let wants_lock = match self.phrase {
            LockPhrase::Absent => locks_by_default,
            LockPhrase::Lock | LockPhrase::Wait => true,
            LockPhrase::NoLock | LockPhrase::Ignore => false,
        };
        if !(wants_lock && self.may_lock) {
            return is_granted(claim.holder(byte)?.is_none());
        }
        is_granted(claim.try_hold(Hold::Exclusive, byte)?)?;
        self.latest = (!self.is_multiple).then_some(byte);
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
            claim.release(earlier, 1);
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

fn byte_of(record: u64) -> i64 {
    RECORDS + (record % RECORD_COUNT as u64) as i64
}

fn is_granted(granted: bool) -> Result<(), Fault> {
    if granted { Ok(()) } else { Err(FileStatus::RecordLocked.into()) }
}
