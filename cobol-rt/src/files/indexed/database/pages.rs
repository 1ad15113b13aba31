//! The parts of a table that have been fetched.

use std::cell::{Cell, OnceCell, RefCell};
use std::collections::BTreeMap;
use std::ops::Bound::{Excluded, Included, Unbounded};

use crate::files::indexed::store::Entry;

/// Above the key of every entry.
pub(super) const END: &[u8] = &[0xFF, 0xFF];
/// What the maps and the allocator add to each entry and page.
const OVERHEAD: usize = 64;

/// A key and its value.
pub(super) type Owned = (Box<[u8]>, Box<[u8]>);

/// All the entries that a table has from `low` up to, but without, `high`.
pub(super) struct Page {
    pub(super) low: Vec<u8>,
    pub(super) high: Vec<u8>,
    pub(super) entries: Vec<Owned>,
}

impl Page {
    pub(super) fn starting_at(&self, bound: &[u8]) -> impl Iterator<Item = Entry<'_>> + use<'_> {
        self.entries[self.count_below(bound)..].iter().map(|(key, value)| (&**key, &**value))
    }

    pub(super) fn last_before(&self, bound: &[u8]) -> Option<Entry<'_>> {
        self.entries[..self.count_below(bound)].last().map(|(key, value)| (&**key, &**value))
    }

    fn count_below(&self, bound: &[u8]) -> usize {
        self.entries.partition_point(|(key, _)| **key < *bound)
    }
}

/// Pages can be added while others are borrowed, as a statement needs.
#[derive(Default)]
pub(super) struct Pages {
    /// Each shelf is twice as long as the one before, so no page ever moves.
    shelves: [OnceCell<Box<[OnceCell<Page>]>>; 32],
    count: Cell<usize>,
    /// The number of each page, from 1, by its `low`.
    by_start: RefCell<BTreeMap<Vec<u8>, usize>>,
    memory: Cell<usize>,
}

impl Pages {
    pub(super) fn memory(&self) -> usize {
        self.memory.get()
    }

    /// The page that starts nearest below `bound`, or at it if `inclusive`.
    pub(super) fn nearest(&self, bound: &[u8], inclusive: bool) -> Option<&Page> {
        let end = if inclusive { Included(bound) } else { Excluded(bound) };
        let number = *self.by_start.borrow().range::<[u8], _>((Unbounded, end)).next_back()?.1;
        self.slot(number).get()
    }

    pub(super) fn add(&self, page: Page) -> &Page {
        let sizes = page.entries.iter().map(|(key, value)| OVERHEAD + key.len() + value.len());
        let size = sizes.sum::<usize>() + 3 * (OVERHEAD + page.high.len());
        self.memory.set(self.memory.get() + size);
        self.count.set(self.count.get() + 1);
        let mut by_start = self.by_start.borrow_mut();
        // The pages within this one would hide it.
        let is_within = |_: &Vec<u8>, number: &mut usize| {
            self.slot(*number).get().is_some_and(|other| other.high <= page.high)
        };
        by_start.extract_if(page.low.clone()..page.high.clone(), is_within).for_each(drop);
        by_start.insert(page.low.clone(), self.count.get());
        self.slot(self.count.get()).get_or_init(|| page)
    }

    fn slot(&self, number: usize) -> &OnceCell<Page> {
        let (shelf, len) = (number.ilog2() as usize, 1 << number.ilog2());
        &self.shelves[shelf].get_or_init(|| (0..len).map(|_| OnceCell::new()).collect())
            [number - len]
    }
}
