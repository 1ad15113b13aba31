//! The locks of a file on disk.
//!
//! All of them are advisory locks on single bytes far beyond the end of the file itself. They
//! belong to an open file description, so they work between threads and end with their process.

use std::os::fd::AsRawFd;
use std::os::unix::fs::MetadataExt;
use std::{fs, io};

use super::Fault;
use super::locks::{FileId, Flags, Locker};

// Each opener holds a shared lock on the byte of every flag that describes it.
const FLAGS: i64 = 1 << 61;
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
pub(super) fn identify(metadata: &fs::Metadata) -> FileId {
    (metadata.dev(), metadata.ino())
}

pub(super) struct ByteLocks(pub(super) fs::File);

impl Locker for ByteLocks {
    /// Raises this opener's flags and then looks at the others', so that of two racing openers
    /// that exclude each other, at most one gets in.
    fn announce(&self, new: Flags, foes: Flags, writes: bool) -> Result<bool, Fault> {
        let mut is_admitted = true;
        for flag in new.numbers() {
            is_admitted &= self.try_hold(Hold::Shared, FLAGS + flag)?;
        }
        for flag in foes.numbers() {
            // A lock on the whole file, which has no length, is a GnuCOBOL program reading it.
            let other = self.holder(FLAGS + flag)?;
            is_admitted &= other.is_none_or(|lock| lock.l_len == 0 && !writes);
        }
        if !is_admitted {
            new.numbers().for_each(|flag| self.release(FLAGS + flag, 1));
        }
        Ok(is_admitted)
    }

    fn latch(&self, changes: bool) -> Result<(), Fault> {
        let hold = if changes { Hold::Exclusive } else { Hold::Shared };
        self.control(libc::F_OFD_SETLKW, hold, LATCH, 1)?;
        Ok(())
    }

    fn unlatch(&self) {
        self.release(LATCH, 1);
    }

    fn try_lock(&self, record: u64) -> Result<bool, Fault> {
        Ok(self.try_hold(Hold::Exclusive, byte_of(record))?)
    }

    fn is_free(&self, record: u64) -> Result<bool, Fault> {
        Ok(self.holder(byte_of(record))?.is_none())
    }

    fn unlock(&self, record: u64) {
        self.release(byte_of(record), 1);
    }

    fn unlock_all(&self) {
        self.release(RECORDS, RECORD_COUNT);
    }
}

impl ByteLocks {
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
        while unsafe { libc::fcntl(self.0.as_raw_fd(), command, &raw mut lock) } == -1 {
            let error = io::Error::last_os_error();
            if error.kind() != io::ErrorKind::Interrupted {
                return Err(error);
            }
        }
        Ok(lock)
    }
}

impl Drop for ByteLocks {
    fn drop(&mut self) {
        // A child process that is just being started shares the description, and would keep them.
        self.release(FLAGS, 0);
    }
}

fn byte_of(record: u64) -> i64 {
    RECORDS + (record % RECORD_COUNT as u64) as i64
}
