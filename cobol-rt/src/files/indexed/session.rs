//! A store as one run unit sees it: what is saved, overlaid with the changes that are not yet.
//!
//! Changes are saved between statements, a batch at a time, so the saved keys always agree with
//! the saved records, and no store transaction outlasts a statement.

use std::cell::Cell;
use std::cmp::Ordering;
use std::sync::Arc;

use super::layout::Layout;
use super::lookahead::Lookahead;
use super::store::{Entry, Store};
use super::unsaved::Unsaved;
use crate::files::locks::Claim;
use crate::files::system::Ending;
use crate::files::{Fault, FileStatus};

/// The memory that unsaved changes may take, outside a transaction.
const BATCH_BYTES: usize = 32 << 20;
/// A search that steps over more unsaved deletions than this has them saved.
const MOST_SKIPPED: usize = 64;

pub(in crate::files) struct Session {
    pub(in crate::files) name: &'static str,
    pub(super) layout: Layout,
    store: Box<dyn Store>,
    is_remote: bool,
    ahead: Lookahead,
    pub(super) claim: Arc<Claim>,
    pub(super) is_transactional: bool,
    pub(super) unsaved: Unsaved,
    is_cluttered: Cell<bool>,
    /// Whether changes were saved since the last COMMIT.
    pub(super) needs_sync: bool,
}

impl Session {
    pub(super) fn new(
        name: &'static str,
        layout: Layout,
        store: Box<dyn Store>,
        claim: Arc<Claim>,
    ) -> Self {
        Self {
            name,
            layout,
            is_remote: store.is_remote(),
            store,
            ahead: Lookahead::default(),
            claim,
            is_transactional: false,
            unsaved: Unsaved::default(),
            is_cluttered: Cell::new(false),
            needs_sync: false,
        }
    }

    #[inline]
    pub(super) fn begin_statement(&mut self) -> Result<(), Fault> {
        if self.is_remote { self.store.begin_statement() } else { Ok(()) }
    }

    pub(super) fn get(&self, key: &[u8]) -> Result<Option<&[u8]>, Fault> {
        self.unsaved.get(key).map_or_else(|| self.store.get(key), Ok)
    }

    /// The entry with the lowest key that is not below `bound`.
    pub(super) fn first_from(&self, bound: &[u8]) -> Result<Option<Entry<'_>>, Fault> {
        let after = |key: &[u8]| self.store.first_from(&[key, &[0]].concat());
        let saved = match self.ahead.first_from(bound) {
            None => self.store.first_from(bound)?,
            known => known,
        };
        self.nearest(saved, after, self.unsaved.moved_from(bound), Ordering::Less)
    }

    /// Says that the entries from `bound` on are about to be read in turn.
    pub(super) fn look_ahead(&mut self, bound: &[u8]) -> Result<(), Fault> {
        self.ahead.move_to(bound, &*self.store)
    }

    /// The entry with the highest key that is below `bound`.
    pub(super) fn last_before(&self, bound: &[u8]) -> Result<Option<Entry<'_>>, Fault> {
        let before = |key: &[u8]| self.store.last_before(key);
        self.nearest(before(bound)?, before, self.unsaved.moved_before(bound), Ordering::Greater)
    }

    /// Walks the saved entries and the moved ones side by side, to the first that still exists.
    fn nearest<'a>(
        &'a self,
        mut saved: Option<Entry<'a>>,
        next_saved: impl Fn(&[u8]) -> Result<Option<Entry<'a>>, Fault>,
        moved: impl Iterator<Item = &'a [u8]>,
        nearer: Ordering,
    ) -> Result<Option<Entry<'a>>, Fault> {
        for (skipped, key) in moved.enumerate() {
            let order = saved.map(|(saved_key, _)| saved_key.cmp(key));
            if order == Some(nearer) {
                break;
            }
            if let Some(Some(value)) = self.unsaved.get(key) {
                return Ok(Some((key, value)));
            }
            if order == Some(Ordering::Equal) {
                saved = next_saved(key)?;
            }
            if skipped == MOST_SKIPPED {
                self.is_cluttered.set(true);
            }
        }
        Ok(saved.map(|(key, value)| (key, self.unsaved.get(key).flatten().unwrap_or(value))))
    }

    /// Before a statement that changes the file: saves a batch that is due.
    pub(super) fn make_room(&mut self) -> Result<(), Fault> {
        let is_due = self.unsaved.memory() >= BATCH_BYTES || self.is_cluttered.get();
        if is_due && !self.is_transactional { self.save() } else { Ok(()) }
    }

    pub(super) fn refresh(&mut self) -> Result<(), Fault> {
        self.ahead.clear();
        self.store.refresh()
    }

    /// After a change to a shared file, with the latch held.
    pub(super) fn publish(&mut self) -> Result<(), Fault> {
        if self.is_transactional {
            return Ok(());
        }
        // The statement has failed, and others may change these records before a second attempt.
        self.save().inspect_err(|_| self.discard())
    }

    pub(in crate::files) fn end(&mut self, ending: Ending) -> Result<(), Fault> {
        match ending {
            Ending::Commit => {
                if !self.unsaved.is_empty() {
                    let _latch = self.claim.latch(true)?;
                    self.save()?;
                }
                if self.needs_sync {
                    self.store.sync()?;
                    self.needs_sync = false;
                }
            }
            Ending::Rollback if self.needs_sync => {
                let cause = "ROLLBACK came after changes were saved: it is not transactional";
                return Err(Fault::new(FileStatus::PermanentError, cause));
            }
            Ending::Rollback => self.discard(),
        }
        Ok(())
    }

    /// At an abend: undoes a transaction, which closing the file would commit.
    pub(in crate::files) fn abandon(&mut self) {
        if self.is_transactional {
            self.discard();
        }
    }

    fn save(&mut self) -> Result<(), Fault> {
        if !self.unsaved.is_empty() {
            self.ahead.clear();
            self.store.apply(&self.unsaved.sorted())?;
            self.needs_sync = true;
        }
        self.discard();
        Ok(())
    }

    fn discard(&mut self) {
        self.unsaved = Unsaved::default();
        self.is_cluttered.set(false);
    }
}
