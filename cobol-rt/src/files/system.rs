//! What the files of one run unit share, and the statements that act on all of them.

use std::panic::Location;
use std::path::PathBuf;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError, Weak};

use super::locks::Claim;
use super::{Fault, FileError};
use crate::RunUnit;

/// What the files of one run unit share.
#[derive(Default)]
pub struct FileSystem {
    pub(super) failure: FailureSink,
    pub(super) claims: Vec<Weak<Claim>>,
    #[cfg(feature = "indexed")]
    pub(super) sessions: Vec<Weak<Mutex<super::indexed::Session>>>,
    #[cfg(all(feature = "indexed", feature = "postgres"))]
    pub(super) idle_connections: Arc<super::database::IdleConnections>,
    pub(crate) sort_memory: Option<usize>,
    /// Where CBL_CHANGE_DIR has gone. Empty is the folder of the process.
    pub(crate) folder: PathBuf,
    pub(crate) streams: crate::cbl::Streams,
}

/// Where a file that is dropped while open reports that it could not be saved.
pub(super) type FailureSink = Arc<Mutex<Option<FileError>>>;

/// Locks a mutex. An abend unwinds between statements, so poison marks no broken state.
pub(super) fn locked<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

#[derive(Clone, Copy)]
pub(super) enum Ending {
    Commit,
    Rollback,
}

impl FileSystem {
    /// The first failure to save a file that was dropped while open.
    pub fn take_failure(&mut self) -> Option<FileError> {
        locked(&self.failure).take()
    }

    /// At an abend: rolls back the files that are transactional.
    #[cold]
    pub(crate) fn abandon(&mut self) {
        #[cfg(feature = "indexed")]
        self.sessions.iter().filter_map(Weak::upgrade).for_each(|it| locked(&it).abandon());
        self.claims.iter().filter_map(Weak::upgrade).for_each(|claim| claim.unlock_records());
    }

    #[track_caller]
    fn end_transaction(&mut self, ending: Ending) -> Result<(), FileError> {
        let location = Location::caller();
        self.end_sessions(ending).map_err(|(fault, name)| FileError::new(fault, name, location))?;
        self.claims.iter().filter_map(Weak::upgrade).for_each(|claim| claim.unlock_records());
        Ok(())
    }

    #[cfg(feature = "indexed")]
    fn end_sessions(&mut self, ending: Ending) -> Result<(), (Fault, &'static str)> {
        let mut result = Ok(());
        for session in self.sessions.iter().filter_map(Weak::upgrade) {
            let mut session = locked(&session);
            result = result.and(session.end(ending).map_err(|fault| (fault, session.name)));
        }
        result
    }

    #[cfg(not(feature = "indexed"))]
    fn end_sessions(&mut self, _: Ending) -> Result<(), (Fault, &'static str)> {
        Ok(())
    }
}

impl RunUnit {
    /// Sets the bytes that a SORT may hold before it spills to disk, over `COB_SORT_MEMORY`.
    pub fn set_sort_memory(&mut self, bytes: usize) {
        self.files.sort_memory = Some(bytes);
    }

    /// COMMIT: saves the changes to every open indexed file, and releases all record locks.
    #[track_caller]
    pub fn commit(&mut self) -> Result<(), FileError> {
        self.files.end_transaction(Ending::Commit)
    }

    /// ROLLBACK: undoes the changes to every open indexed file since its OPEN or the last COMMIT,
    /// and releases all record locks.
    #[track_caller]
    pub fn rollback(&mut self) -> Result<(), FileError> {
        self.files.end_transaction(Ending::Rollback)
    }
}
