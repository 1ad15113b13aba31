//! The store, on LMDB.
//!
//! LMDB's own locking is off. The claim and its latch do that job, without a second file and
//! without anything that a killed process could leave behind.

use std::fs;
use std::io::ErrorKind;
use std::ops::Bound;
use std::path::Path;
use std::sync::Mutex;

use heed::types::Bytes;
use heed::{CommitOrAbort, Database, Env, EnvFlags, EnvOpenOptions, MdbError, RoTxn, WithoutTls};

use super::layout::conflict;
use super::store::{Change, Entry, Store};
use crate::files::byte_locks::identify;
use crate::files::locks::FileId;
use crate::files::system::locked;
use crate::files::{Fault, FileStatus};

/// The address space for one file, and so its largest size. A process that cannot have this much
/// settles for less.
const LARGEST_MAP: usize = 1 << 38;
const SMALLEST_MAP: usize = 1 << 24;
/// At most what LMDB adds to an entry.
const NODE_OVERHEAD: usize = 16;

/// LMDB allows one environment for each file in a process, so run units have to share them.
static ENVIRONMENTS: Mutex<Vec<Registered>> = Mutex::new(Vec::new());

struct Registered {
    id: FileId,
    env: Env<WithoutTls>,
    users: usize,
}

/// Keeps an environment in the registry.
struct Lease(FileId);

impl Drop for Lease {
    fn drop(&mut self) {
        locked(&ENVIRONMENTS).retain_mut(|registered| {
            registered.users -= usize::from(registered.id == self.0);
            registered.users > 0
        });
    }
}

pub(super) struct Lmdb {
    snapshot: RoTxn<'static, WithoutTls>,
    database: Database<'static, Bytes, Bytes>,
    env: Env<WithoutTls>,
    file: fs::File,
    /// Last, so that the environment closes while the registry is locked.
    _lease: Lease,
}

impl Lmdb {
    /// Opens the store in `file`, which is at `path`. An empty file becomes an empty store.
    pub(super) fn open(path: &Path, file: fs::File, longest_key: usize) -> Result<Self, Fault> {
        let metadata = file.metadata()?;
        let (lease, env) = lease(path, identify(&metadata))?;
        // Reading a page that is mapped but not in the file would end the process.
        if metadata.len() > 0 && metadata.len() < used_len(&env) {
            return Err(Fault::new(FileStatus::PermanentError, "it is cut short"));
        }
        if longest_key > env.max_key_size() {
            return Err(conflict("a key is too long"));
        }
        let opened = env.open_databases_and_commit(env.read_txn()?, |opener, transaction| {
            opener.open_database(transaction, None).map(CommitOrAbort::<_, ()>::Commit)
        })?;
        let CommitOrAbort::Commit(Some(database)) = opened else {
            return Err(conflict("it is not an indexed file"));
        };
        let snapshot = env.clone().static_read_txn()?;
        Ok(Self { snapshot, database, env, file, _lease: lease })
    }

    fn commit(&self, changes: &[Change]) -> heed::Result<()> {
        let mut transaction = self.env.write_txn()?;
        for (key, value) in changes {
            match value {
                Some(value) => self.database.put(&mut transaction, key, value)?,
                None => drop(self.database.delete(&mut transaction, key)?),
            }
        }
        transaction.commit()
    }
}

impl Store for Lmdb {
    fn get(&self, key: &[u8]) -> Result<Option<&[u8]>, Fault> {
        Ok(self.database.get(&self.snapshot, key)?)
    }

    fn first_from(&self, bound: &[u8]) -> Result<Option<Entry<'_>>, Fault> {
        Ok(self.database.get_greater_than_or_equal_to(&self.snapshot, bound)?)
    }

    fn scan(&self, bound: &[u8], wants_more: &mut dyn FnMut(Entry) -> bool) -> Result<(), Fault> {
        let range = (Bound::Included(bound), Bound::Unbounded);
        for entry in self.database.range(&self.snapshot, &range)? {
            if !wants_more(entry?) {
                break;
            }
        }
        Ok(())
    }

    fn last_before(&self, bound: &[u8]) -> Result<Option<Entry<'_>>, Fault> {
        Ok(self.database.get_lower_than(&self.snapshot, bound)?)
    }

    fn apply(&mut self, changes: &[Change]) -> Result<(), Fault> {
        // LMDB does not write pages that it took and freed again, which can leave a sound file
        // looking cut short. So the file is made too long, with a hole, and trimmed afterwards.
        // Where the system refuses the hole, the commit itself reports any real lack of room.
        let size = |(key, value): &Change| NODE_OVERHEAD + key.len() + value.map_or(0, <[u8]>::len);
        let bytes: usize = changes.iter().map(size).sum();
        let _ = self.file.set_len(2 * used_len(&self.env) + 4 * bytes as u64 + (1 << 20));
        let committed = self.commit(changes);
        self.refresh()?;
        let trimmed = self.file.set_len(used_len(&self.env));
        committed?;
        Ok(trimmed?)
    }

    fn refresh(&mut self) -> Result<(), Fault> {
        self.snapshot = self.env.clone().static_read_txn()?;
        Ok(())
    }

    fn sync(&self) -> Result<(), Fault> {
        Ok(self.file.sync_data()?)
    }
}

fn used_len(env: &Env<WithoutTls>) -> u64 {
    let pages = (env.info().last_page_number as u64).saturating_add(1);
    pages.saturating_mul(env.unnamed_database_stat().page_size.into())
}

fn lease(path: &Path, id: FileId) -> Result<(Lease, Env<WithoutTls>), Fault> {
    let mut registry = locked(&ENVIRONMENTS);
    if let Some(registered) = registry.iter_mut().find(|registered| registered.id == id) {
        registered.users += 1;
        return Ok((Lease(id), registered.env.clone()));
    }
    let env = map(path)?;
    registry.push(Registered { id, env: env.clone(), users: 1 });
    Ok((Lease(id), env))
}

/// Maps a file, for writing if that is allowed: a later user of the environment may want to.
fn map(path: &Path) -> heed::Result<Env<WithoutTls>> {
    let mut flags = EnvFlags::NO_SUB_DIR | EnvFlags::NO_LOCK | EnvFlags::NO_SYNC;
    let mut map_size = LARGEST_MAP;
    loop {
        let mut options = EnvOpenOptions::new().read_txn_without_tls();
        // SAFETY: the file is mapped, so it must not change under a reader. Whoever calls holds a
        // claim that bars other writers, or else the latch for every use of a snapshot.
        let result = unsafe { options.flags(flags).map_size(map_size).open(path) };
        let Err(heed::Error::Io(error)) = &result else { return result };
        match error.kind() {
            ErrorKind::OutOfMemory if map_size > SMALLEST_MAP => map_size /= 4,
            ErrorKind::PermissionDenied | ErrorKind::ReadOnlyFilesystem
                if !flags.contains(EnvFlags::READ_ONLY) =>
            {
                flags |= EnvFlags::READ_ONLY;
            }
            _ => return result,
        }
    }
}

impl From<heed::Error> for Fault {
    fn from(error: heed::Error) -> Self {
        match error {
            heed::Error::Io(error) => error.into(),
            heed::Error::Mdb(MdbError::Invalid | MdbError::VersionMismatch) => {
                conflict("it is not an indexed file")
            }
            heed::Error::Mdb(MdbError::MapFull) => Self::new(FileStatus::NoSpace, error),
            _ => Self::new(FileStatus::PermanentError, error),
        }
    }
}
