//! What an indexed file needs of the place where it is kept.

use crate::files::Fault;

/// A key and its value.
pub(super) type Entry<'a> = (&'a [u8], &'a [u8]);

/// A key and its new value. `None` removes the entry.
pub(super) type Change<'a> = (&'a [u8], Option<&'a [u8]>);

/// An ordered map of bytes. The caller keeps readers and writers apart.
pub(super) trait Store: Send {
    /// Whether it is on a server, and so needs `begin_statement`.
    fn is_remote(&self) -> bool {
        false
    }

    fn begin_statement(&mut self) -> Result<(), Fault> {
        Ok(())
    }

    fn get(&self, key: &[u8]) -> Result<Option<&[u8]>, Fault>;

    /// The entry with the lowest key that is not below `bound`.
    fn first_from(&self, bound: &[u8]) -> Result<Option<Entry<'_>>, Fault>;

    /// Shows the entries from `bound` on to `wants_more`, until it says no. A store may stop
    /// sooner, but not before the first.
    fn scan(&self, bound: &[u8], wants_more: &mut dyn FnMut(Entry) -> bool) -> Result<(), Fault>;

    /// The entry with the highest key that is below `bound`.
    fn last_before(&self, bound: &[u8]) -> Result<Option<Entry<'_>>, Fault>;

    /// Makes all the changes or, even if the process is killed, none.
    fn apply(&mut self, changes: &[Change]) -> Result<(), Fault>;

    /// Catches up with the changes of others.
    fn refresh(&mut self) -> Result<(), Fault>;

    /// Waits until the applied changes are on the disk.
    fn sync(&self) -> Result<(), Fault>;
}
