//! Indexed files: records and their keys as entries of one ordered store.

mod attach;
#[cfg(feature = "postgres")]
pub(super) mod database;
mod layout;
mod lmdb;
mod lookahead;
mod session;
mod statements;
mod store;
mod unsaved;

use super::connector::{Connector, Organization};
use super::file::{Keyed, Stored};
use super::handle::Target;
use super::names::{self, Place};
use super::{File, FileResult, Relation};
use crate::RunUnit;
pub use layout::RecordKey;
pub(super) use session::Session;

/// What the SELECT entry says of an indexed file.
#[derive(Default)]
pub(super) struct Indexing {
    /// The prime key, then the alternates.
    pub(super) keys: Vec<RecordKey>,
    pub(super) is_random: bool,
    is_transactional: bool,
    pub(super) is_draft: bool,
}

pub enum Indexed {}
impl Stored for Indexed {}
impl Keyed for Indexed {}

/// ORGANIZATION INDEXED.
pub type IndexedFile = File<Indexed>;

impl IndexedFile {
    /// A file with its COBOL name, the name it is assigned to, its largest record's size, and its
    /// RECORD KEY.
    pub fn new(
        name: &'static str,
        assigned: impl AsRef<[u8]>,
        record_size: usize,
        key: RecordKey,
    ) -> Self {
        let organization = Organization::Keyed(attach::open);
        Self::of(Connector::new(name, assigned.as_ref(), record_size, organization)).alternate(key)
    }

    /// The offset and length of each part of a stored file's prime key, for `cobol2rs data`.
    #[doc(hidden)]
    pub fn stored_prime_key(&self, rt: &mut RunUnit) -> Option<Vec<(usize, usize)>> {
        let layout = match names::resolve(rt, &self.connector.description).ok()? {
            Place::Path(path) => attach::stored_layout(&path)?,
            #[cfg(feature = "postgres")]
            Place::Table(table) => database::stored_layout(rt, &table)?,
            #[cfg(not(feature = "postgres"))]
            Place::Table(_) => return None,
        };
        Some(layout.indexes[0].parts().collect())
    }

    /// For `cobol2rs data`: a table that is opened for OUTPUT stays as it was until CLOSE.
    #[doc(hidden)]
    #[must_use]
    pub fn draft(mut self) -> Self {
        self.connector.description.indexing.is_draft = true;
        self
    }

    /// ALTERNATE RECORD KEY.
    #[must_use]
    pub fn alternate(mut self, key: RecordKey) -> Self {
        self.connector.description.indexing.keys.push(key);
        self
    }

    /// ACCESS MODE RANDOM or DYNAMIC.
    #[must_use]
    pub fn random_access(mut self) -> Self {
        self.connector.description.indexing.is_random = true;
        self
    }

    /// Holds all changes back until COMMIT or CLOSE, so that ROLLBACK can undo them.
    #[must_use]
    pub fn transactional(mut self) -> Self {
        self.connector.description.indexing.is_transactional = true;
        self
    }

    /// READ of the first record that has the value of `key` that is in the record area.
    #[track_caller]
    pub fn read_by(
        &mut self,
        key: RecordKey,
        area: &mut (impl AsMut<[u8]> + ?Sized),
    ) -> FileResult {
        self.connector.read(Target::Key(&key), area.as_mut())
    }

    /// START, from the value of `key` that is in the record area.
    #[track_caller]
    pub fn start(
        &mut self,
        key: RecordKey,
        relation: Relation,
        area: &(impl AsRef<[u8]> + ?Sized),
    ) -> FileResult {
        self.connector.start(Target::Key(&key), relation, area.as_ref())
    }

    /// DELETE: of the record just read, or under random access of the one whose prime key is in
    /// the record area.
    #[track_caller]
    pub fn delete(&mut self, area: &(impl AsRef<[u8]> + ?Sized)) -> FileResult {
        self.connector.delete(self.connector.keyed_or(Target::Current), area.as_ref())
    }
}
