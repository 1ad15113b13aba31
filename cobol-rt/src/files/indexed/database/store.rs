//! The store, on a table. Entries are fetched a page at a time, and pages grow while a browse lasts.

use std::sync::Arc;
use std::time::{Duration, Instant};

use foldhash::HashSet;
use tokio_postgres::{Row, Statement};

use super::locker::{FIRST_LOCK, TableLocker};
use super::pages::{END, Owned, Page, Pages};
use crate::files::Fault;
use crate::files::indexed::layout::Layout;
use crate::files::indexed::statements::fingerprint;
use crate::files::indexed::store::{Change, Entry, Store};

/// The most entries and bytes of a first page, and of any page.
const FIRST_PAGE: (usize, usize) = (16, 8 << 10);
const LARGEST_PAGE: (usize, usize) = (4096, 1 << 20);
const CACHE_BYTES: usize = 64 << 20;
const MOST_LOADED: usize = 7 << 20;
/// The changes in one request.
const REQUEST_BYTES: usize = 4 << 20;
/// How often statements that need no request look whether the connection still stands.
const CHECK_INTERVAL: Duration = Duration::from_millis(1);

pub(super) struct TableStore {
    forward: Statement,
    backward: Statement,
    several: Statement,
    change: Statement,
    locker: Arc<TableLocker>,
    layout: Layout,
    /// Others may change the table, so a page serves one statement.
    is_shared: bool,
    /// All changes are in one transaction, which `sync` commits.
    is_draft: bool,
    pages: Pages,
    /// The fingerprints of all keys, while a load knows them. It spares asking whether one is taken.
    loaded: Option<HashSet<u64>>,
    checked_at: Instant,
}

impl TableStore {
    pub(super) fn new(
        locker: Arc<TableLocker>,
        layout: Layout,
        is_shared: bool,
        is_draft: bool,
    ) -> Result<Self, Fault> {
        let name = &locker.table.name;
        let select = format!("SELECT key, value FROM {name} WHERE");
        let [forward, backward, several, change] = locker.prepare([
            format!("{select} key >= $1 AND key < {FIRST_LOCK} ORDER BY key LIMIT $2"),
            format!("{select} key < least($1, {FIRST_LOCK}) ORDER BY key DESC LIMIT $2"),
            format!("{select} key = ANY($1)"),
            format!(
                "WITH removed AS (DELETE FROM {name} WHERE key = ANY($1)) \
                 INSERT INTO {name} SELECT * FROM unnest($2::bytea[], $3::bytea[]) \
                 ON CONFLICT (key) DO UPDATE SET value = excluded.value"
            ),
        ])?;
        let (pages, checked_at) = (Pages::default(), Instant::now());
        Ok(Self {
            forward,
            backward,
            several,
            change,
            locker,
            layout,
            is_shared,
            is_draft,
            pages,
            loaded: None,
            checked_at,
        })
    }

    /// Says that the table has just been emptied.
    pub(super) fn begin_load(&mut self) {
        self.loaded = (!self.is_shared).then(HashSet::default);
    }

    fn cached(&self, key: &[u8]) -> Option<&Page> {
        self.pages.nearest(key, true).filter(|page| key < &page.high[..])
    }

    /// The page that covers `key`.
    fn page_at(&self, key: &[u8]) -> Result<&Page, Fault> {
        let previous = match self.pages.nearest(key, true) {
            Some(page) if key < &page.high[..] => return Ok(page),
            nearest => nearest.filter(|page| page.high == key),
        };
        let limit = self.limit_after(previous);
        let entries = self.fetch(&self.forward, key, limit)?;
        let high = entries.get(limit - 1).map_or(END.to_vec(), |(last, _)| successor(last));
        let page = self.pages.add(Page { low: key.to_vec(), high, entries });
        if previous.is_some() {
            self.fetch_records_of(page)?;
        }
        Ok(page)
    }

    /// The page that covers the keys just below `bound`.
    fn page_before(&self, bound: &[u8]) -> Result<&Page, Fault> {
        if let Some(page) = self.pages.nearest(bound, false).filter(|page| bound <= &page.high[..])
        {
            return Ok(page);
        }
        let previous = self.cached(bound);
        if previous.is_none() && !self.is_shared {
            // A load asks for the last duplicate of ever higher values. This answers for them all.
            self.page_at(bound)?;
        }
        let limit = self.limit_after(previous);
        let mut entries = self.fetch(&self.backward, bound, limit)?;
        let low = entries.get(limit - 1).map_or(Vec::new(), |(first, _)| first.to_vec());
        entries.reverse();
        let page = self.pages.add(Page { low, high: bound.to_vec(), entries });
        if previous.is_some() {
            self.fetch_records_of(page)?;
        }
        Ok(page)
    }

    /// The first page that has an entry from `bound` on.
    fn page_from(&self, bound: &[u8]) -> Result<Option<&Page>, Fault> {
        let mut page = self.page_at(bound)?;
        while page.starting_at(bound).next().is_none() {
            if page.high == END {
                return Ok(None);
            }
            page = self.page_at(&page.high)?;
        }
        Ok(Some(page))
    }

    /// How many entries to fetch, when they go on from a `previous` page or not.
    fn limit_after(&self, previous: Option<&Page>) -> usize {
        let fitting =
            |(most, bytes): (usize, usize)| (bytes / self.layout.record_size).clamp(1, most);
        let doubled = previous.map_or(0, |page| 2 * page.entries.len());
        if self.is_shared { 1 } else { doubled.clamp(fitting(FIRST_PAGE), fitting(LARGEST_PAGE)) }
    }

    fn fetch(&self, query: &Statement, bound: &[u8], limit: usize) -> Result<Vec<Owned>, Fault> {
        Ok(self.locker.query(query, &[&bound, &(limit as i64)])?.iter().map(entry_of).collect())
    }

    /// In a browse by an alternate key, gets the records of a page's entries with one request.
    fn fetch_records_of(&self, page: &Page) -> Result<(), Fault> {
        let (prime, alternates) = (&self.layout.indexes[0], &self.layout.indexes[1..]);
        let record_of = |entry: Entry| {
            let index = alternates.iter().find(|index| entry.0.first() == Some(&index.table))?;
            Some([&[prime.table], index.prime_key_in(entry)?].concat())
        };
        let keys = page.starting_at(&[]).filter_map(record_of);
        let keys: Vec<_> = keys.filter(|key| self.cached(key).is_none()).collect();
        if keys.len() > 1 {
            for entry in self.locker.query(&self.several, &[&keys])?.iter().map(entry_of) {
                let (low, high) = (entry.0.to_vec(), successor(&entry.0));
                self.pages.add(Page { low, high, entries: vec![entry] });
            }
        }
        Ok(())
    }

    fn send(&self, changes: &[Change]) -> Result<(), Fault> {
        let removed: Vec<_> = changes.iter().filter(|it| it.1.is_none()).map(|it| it.0).collect();
        let (keys, values): (Vec<_>, Vec<_>) =
            changes.iter().filter_map(|&(key, value)| Some((key, value?))).unzip();
        self.locker.execute(&self.change, &[&removed, &keys, &values]).map(drop)
    }
}

impl Store for TableStore {
    fn is_remote(&self) -> bool {
        true
    }

    fn begin_statement(&mut self) -> Result<(), Fault> {
        if self.pages.memory() > CACHE_BYTES {
            self.refresh()?;
        }
        let link = &self.locker.table.link;
        if link.client().is_closed() || self.checked_at.elapsed() > CHECK_INTERVAL {
            link.check()?;
            self.checked_at = Instant::now();
        }
        Ok(())
    }

    fn get(&self, key: &[u8]) -> Result<Option<&[u8]>, Fault> {
        if self.loaded.as_ref().is_some_and(|loaded| !loaded.contains(&fingerprint(key))) {
            return Ok(None);
        }
        let first = self.page_at(key)?.starting_at(key).next();
        Ok(first.filter(|(found, _)| *found == key).map(|(_, value)| value))
    }

    fn first_from(&self, bound: &[u8]) -> Result<Option<Entry<'_>>, Fault> {
        Ok(self.page_from(bound)?.and_then(|page| page.starting_at(bound).next()))
    }

    fn scan(&self, bound: &[u8], wants_more: &mut dyn FnMut(Entry) -> bool) -> Result<(), Fault> {
        if let Some(page) = self.page_from(bound)? {
            page.starting_at(bound).all(wants_more);
        }
        Ok(())
    }

    fn last_before(&self, bound: &[u8]) -> Result<Option<Entry<'_>>, Fault> {
        let mut page = self.page_before(bound)?;
        while page.last_before(bound).is_none() && !page.low.is_empty() {
            page = self.page_before(&page.low)?;
        }
        Ok(page.last_before(bound))
    }

    fn apply(&mut self, changes: &[Change]) -> Result<(), Fault> {
        self.refresh()?;
        self.loaded.take_if(|loaded| loaded.len() + changes.len() > MOST_LOADED);
        if let Some(loaded) = &mut self.loaded {
            loaded.extend(changes.iter().map(|(key, _)| fingerprint(key)));
        }
        let entry_len = self.layout.longest_entry() + self.layout.record_size;
        let mut requests = changes.chunks(REQUEST_BYTES.div_ceil(entry_len));
        if self.is_draft || requests.len() == 1 {
            return requests.try_for_each(|changes| self.send(changes));
        }
        let link = &self.locker.table.link;
        link.begin()?;
        let sent = requests.try_for_each(|changes| self.send(changes));
        let ended = if sent.is_ok() { link.commit() } else { link.roll_back() };
        sent.and(ended)
    }

    fn refresh(&mut self) -> Result<(), Fault> {
        self.pages = Pages::default();
        Ok(())
    }

    fn sync(&self) -> Result<(), Fault> {
        self.locker.table.link.commit()
    }
}

fn entry_of(row: &Row) -> Owned {
    let bytes = |column| row.get::<_, Option<&[u8]>>(column).unwrap_or_default().into();
    (bytes(0), bytes(1))
}

/// The lowest key above this one.
fn successor(key: &[u8]) -> Vec<u8> {
    [key, &[0]].concat()
}
