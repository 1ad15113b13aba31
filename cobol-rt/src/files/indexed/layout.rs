//! The keys of an indexed file, and how records and keys are laid out as entries of the store.
//!
//! The first byte of an entry's key is its table:
//!
//! | Table | Rest of the key | Value |
//! | --- | --- | --- |
//! | 0 | nothing | the header |
//! | 1 | prime key | a serial for each key with duplicates, then the record |
//! | 2 and up, unique | alternate key | prime key |
//! | 2 and up, with duplicates | alternate key, serial, prime key | nothing |
//!
//! A serial is eight big-endian bytes. It keeps duplicates in the order they were written in.

use std::ops::Range;

use super::store::Entry;
use crate::Integer;
use crate::files::{Fault, FileStatus};

pub(super) const HEADER_KEY: &[u8] = &[0];
pub(super) const SERIAL_LEN: usize = 8;
const MAGIC: &[u8] = b"cobol2rs.idx";
const VERSION: u32 = 1;
const NO_SUPPRESSION: u32 = 256;
/// The last table leaves room for the bound just above it.
const MOST_KEYS: usize = 254;

/// A RECORD KEY or an ALTERNATE RECORD KEY: where it is in the record.
#[derive(Clone, Copy, Debug)]
pub struct RecordKey {
    first: (usize, usize),
    rest: &'static [(usize, usize)],
    has_duplicates: bool,
    suppressed: Option<u8>,
    pub(super) compared_len: usize,
}

impl RecordKey {
    /// A key of `len` bytes, at `offset` from the start of the record.
    pub const fn new(offset: usize, len: usize) -> Self {
        let first = (offset, len);
        Self { first, rest: &[], has_duplicates: false, suppressed: None, compared_len: usize::MAX }
    }

    /// A key joined from several parts, each an offset and a length.
    pub const fn split(parts: &'static [(usize, usize)]) -> Self {
        match parts {
            [(offset, len), rest @ ..] => Self { rest, ..Self::new(*offset, *len) },
            [] => Self::new(0, 0),
        }
    }

    /// WITH DUPLICATES.
    #[must_use]
    pub const fn with_duplicates(self) -> Self {
        Self { has_duplicates: true, ..self }
    }

    /// SUPPRESS WHEN ALL: a record whose key holds only this byte is left out of the index.
    #[must_use]
    pub const fn suppress(self, byte: u8) -> Self {
        Self { suppressed: Some(byte), ..self }
    }

    /// The key's first `len` bytes, for a START on a part of it.
    #[must_use]
    pub fn prefix(self, len: impl Integer) -> Self {
        Self { compared_len: usize::try_from(len.to_i64()).unwrap_or(0), ..self }
    }

    fn parts(&self) -> impl Iterator<Item = Range<usize>> {
        let parts = std::iter::once(&self.first).chain(self.rest);
        parts.map(|&(offset, len)| offset..offset.saturating_add(len))
    }
}

/// One key of a stored file.
#[derive(Clone, PartialEq, Eq)]
pub(super) struct Index {
    pub(super) table: u8,
    parts: Vec<Range<usize>>,
    pub(super) has_duplicates: bool,
    suppressed: Option<u8>,
}

impl Index {
    pub(super) fn len(&self) -> usize {
        self.parts.iter().map(Range::len).sum()
    }

    pub(super) fn parts(&self) -> impl Iterator<Item = (usize, usize)> {
        self.parts.iter().map(|part| (part.start, part.len()))
    }

    /// Sets `entry` to the table and the key's value in a record.
    pub(super) fn extract(&self, record: &[u8], entry: &mut Vec<u8>) -> Result<(), Fault> {
        entry.clear();
        entry.push(self.table);
        for part in &self.parts {
            entry.extend_from_slice(record.get(part.clone()).ok_or(FileStatus::BadRecordLength)?);
        }
        Ok(())
    }

    /// The prime key that an entry of this alternate key leads to.
    pub(super) fn prime_key_in<'a>(&self, (entry, value): Entry<'a>) -> Option<&'a [u8]> {
        if self.has_duplicates { entry.get(1 + self.len() + SERIAL_LEN..) } else { Some(value) }
    }

    pub(super) fn is_same_in(&self, one: &[u8], other: &[u8]) -> bool {
        self.parts.iter().all(|part| one.get(part.clone()) == other.get(part.clone()))
    }

    pub(super) fn suppresses(&self, entry: &[u8]) -> bool {
        self.suppressed.is_some_and(|blank| entry[1..].iter().all(|&byte| byte == blank))
    }

    fn is_like(&self, other: &Self) -> bool {
        *self == Self { table: self.table, ..other.clone() }
    }
}

/// What the header of a stored file says.
#[derive(Clone)]
pub(super) struct Layout {
    pub(super) record_size: usize,
    /// The prime key, then the alternates.
    pub(super) indexes: Vec<Index>,
}

impl Layout {
    pub(super) fn new(record_size: usize, keys: &[RecordKey]) -> Result<Self, Fault> {
        let indexes = (1..=u8::MAX).zip(keys).map(|(table, key)| Index {
            table,
            parts: key.parts().collect(),
            has_duplicates: key.has_duplicates,
            suppressed: key.suppressed,
        });
        Self { record_size, indexes: indexes.collect() }.checked()
    }

    fn checked(self) -> Result<Self, Fault> {
        let mut parts = self.indexes.iter().flat_map(|index| &index.parts);
        if !parts.all(|part| !part.is_empty() && part.end <= self.record_size) {
            Err(conflict("a key lies outside the record"))
        } else if !(1..=MOST_KEYS).contains(&self.indexes.len()) {
            Err(conflict("it has too many keys"))
        } else if self.indexes[0].has_duplicates || self.indexes[0].suppressed.is_some() {
            Err(conflict("the prime key must be unique and always present"))
        } else {
            Ok(self)
        }
    }

    /// Whether a program that declares `declared` may use this file. It may leave alternates out.
    pub(super) fn admit(&self, declared: &Self) -> Result<(), Fault> {
        let is_stored = |wanted| self.indexes.iter().any(|index| index.is_like(wanted));
        if self.record_size != declared.record_size {
            Err(conflict(&format!("its records have {} bytes", self.record_size)))
        } else if self.indexes[0] != declared.indexes[0] || !declared.indexes.iter().all(is_stored)
        {
            Err(conflict("it has other keys"))
        } else {
            Ok(())
        }
    }

    pub(super) fn find(&self, key: &RecordKey) -> Result<usize, Fault> {
        let is_key = |index: &Index| index.parts.iter().cloned().eq(key.parts());
        self.indexes.iter().position(is_key).ok_or_else(|| conflict("it has no such key"))
    }

    /// Where the serial of key number `key` is in a record's value; for one past the last key,
    /// where the record itself starts.
    pub(super) fn serial_offset(&self, key: usize) -> usize {
        self.indexes[..key].iter().filter(|index| index.has_duplicates).count() * SERIAL_LEN
    }

    pub(super) fn longest_entry(&self) -> usize {
        let suffix = SERIAL_LEN + self.indexes[0].len();
        let entry_len = |index: &Index| index.len() + usize::from(index.has_duplicates) * suffix;
        1 + self.indexes.iter().map(entry_len).max().unwrap_or(0)
    }

    /// The magic, then little-endian words of four bytes.
    pub(super) fn encode(&self) -> Vec<u8> {
        let mut words = vec![VERSION, self.record_size as u32, self.indexes.len() as u32];
        for index in &self.indexes {
            let suppressed = index.suppressed.map_or(NO_SUPPRESSION, u32::from);
            words.extend([index.has_duplicates.into(), suppressed, index.parts.len() as u32]);
            words.extend(index.parts.iter().flat_map(|at| [at.start as u32, at.len() as u32]));
        }
        MAGIC.iter().copied().chain(words.into_iter().flat_map(u32::to_le_bytes)).collect()
    }

    pub(super) fn decode(header: Option<&[u8]>) -> Result<Self, Fault> {
        let foreign = || conflict("it is not an indexed file");
        let body = header.and_then(|header| header.strip_prefix(MAGIC)).ok_or_else(foreign)?;
        let mut words = body.as_chunks().0.iter().map(|word| u32::from_le_bytes(*word) as usize);
        let mut word = || words.next().ok_or_else(foreign);
        let version = word()?;
        if version != VERSION as usize {
            return Err(conflict(&format!("it has format version {version}, not {VERSION}")));
        }
        let mut layout = Self { record_size: word()?, indexes: Vec::new() };
        for table in (1..=u8::MAX).take(word()?) {
            let (has_duplicates, suppressed) = (word()? != 0, u8::try_from(word()?).ok());
            let mut parts = Vec::new();
            for _ in 0..word()? {
                let offset = word()?;
                parts.push(offset..offset + word()?);
            }
            layout.indexes.push(Index { table, parts, has_duplicates, suppressed });
        }
        layout.checked()
    }
}

pub(super) fn conflict(cause: &str) -> Fault {
    Fault::new(FileStatus::AttributeConflict, cause)
}
