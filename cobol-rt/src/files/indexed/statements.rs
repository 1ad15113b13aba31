//! The statements on an indexed file.

use std::sync::{Arc, Mutex};

use super::layout::{Index, Layout, SERIAL_LEN};
use super::session::Session;
use super::store::Entry;
use super::unsaved::{Edit, Key};
use crate::files::handle::{
    Direction, Handle, Outcome, Position, Registers, Relation, Target, deliver,
};
use crate::files::printer::Motion;
use crate::files::system::{Ending, locked};
use crate::files::{Fault, FileStatus, OpenMode};

pub(super) struct IndexedHandle {
    session: Arc<Mutex<Session>>,
    writes: bool,
    position: Position,
    /// The number of the key of reference, and the entry of it that `position` refers to.
    reference: usize,
    entry: Vec<u8>,
    /// The entry of the record that was read last.
    current: Vec<u8>,
    /// Scratch, kept so that statements do not allocate.
    prime: Vec<u8>,
    bound: Vec<u8>,
    changes: Vec<(Key, Edit)>,
}

impl IndexedHandle {
    pub(super) fn new(session: Arc<Mutex<Session>>, mode: OpenMode) -> Self {
        Self {
            session,
            writes: mode != OpenMode::Input,
            position: Position::BeforeFirst,
            reference: 0,
            entry: Vec::new(),
            current: Vec::new(),
            prime: Vec::new(),
            bound: Vec::new(),
            changes: Vec::new(),
        }
    }

    /// WRITE, REWRITE or DELETE. `record` is what is stored, and `area` holds the prime key.
    fn update(
        &mut self,
        target: Target,
        must_exist: bool,
        area: &[u8],
        record: Option<&[u8]>,
        registers: &mut Registers,
    ) -> Outcome {
        let session = &mut *locked(&self.session);
        session.begin_statement()?;
        session.make_room()?;
        let prime = &mut self.prime;
        match (target, record) {
            (Target::Current, None) => prime.clone_from(&self.current),
            _ => session.layout.indexes[0].extract(area, prime)?,
        }
        let old = match target {
            Target::Current if *prime != self.current => Err(FileStatus::KeyOutOfSequence)?,
            Target::Next(_) => match session.first_from(prime)? {
                Some((later, _)) if later[0] == prime[0] => Err(FileStatus::KeyOutOfSequence)?,
                _ => None,
            },
            _ => session.get(prime)?,
        };
        match (old, must_exist) {
            (None, true) => return Err(FileStatus::RecordNotFound.into()),
            (Some(_), false) => return Err(FileStatus::DuplicateKey.into()),
            _ => {}
        }
        self.changes.clear();
        let mut plan = Plan { session, prime, key: &mut self.bound, changes: &mut self.changes };
        let status = plan.replace(old, record)?;
        registers.locks.for_change(|| fingerprint(prime))?;
        if session.is_transactional {
            for (key, _) in &self.changes {
                registers.locks.for_transaction(fingerprint(key.bytes()))?;
            }
        }
        self.changes.drain(..).for_each(|(key, edit)| session.unsaved.edit(key, edit));
        Ok(status)
    }
}

impl Handle for IndexedHandle {
    fn read(&mut self, target: Target, area: &mut [u8], registers: &mut Registers) -> Outcome {
        let mut session = locked(&self.session);
        session.begin_statement()?;
        let bound = &mut self.bound;
        let (reference, (entry, value)) = if let Target::Next(direction) = target {
            let table = session.layout.indexes[self.reference].table;
            bound.clone_from(&self.entry);
            match (self.position, direction) {
                (Position::BeforeFirst, _) => [table][..].clone_into(bound),
                (Position::AfterLast, _) => [table + 1][..].clone_into(bound),
                (Position::Read, Direction::Forward) | (Position::Found, Direction::Backward) => {
                    bound.push(0);
                }
                _ => {}
            }
            if direction == Direction::Forward {
                session.look_ahead(bound)?;
            }
            let Some(found) = nearest(&session, table, bound, direction)? else {
                self.position = Position::beyond(direction);
                return Err(FileStatus::EndOfFile.into());
            };
            (self.reference, found)
        } else {
            let layout = &session.layout;
            let reference = if let Target::Key(key) = target { layout.find(key)? } else { 0 };
            let index = &layout.indexes[reference];
            index.extract(area, bound)?;
            let found = if index.has_duplicates {
                session.first_from(bound)?.filter(|(entry, _)| entry.starts_with(bound))
            } else {
                session.get(bound)?.map(|value| (&bound[..], value))
            };
            (reference, found.ok_or(FileStatus::RecordNotFound)?)
        };
        let layout = &session.layout;
        let value = follow(&session, &layout.indexes[reference], (entry, value), &mut self.prime)?;
        registers.locks.for_read(|| fingerprint(&self.prime))?;
        if registers.locks.claim.is_some() && session.unsaved.get(&self.prime).is_some() {
            registers.locks.keep_latest();
        }
        registers.record_len = deliver(split(layout, value)?.1, area);
        (self.position, self.reference) = (Position::Read, reference);
        entry.clone_into(&mut self.entry);
        std::mem::swap(&mut self.current, &mut self.prime);
        Ok(FileStatus::Success)
    }

    fn write(&mut self, target: Target, record: &[u8], _: Motion, reg: &mut Registers) -> Outcome {
        self.update(target, false, record, Some(record), reg)
    }

    fn rewrite(&mut self, target: Target, record: &[u8], registers: &mut Registers) -> Outcome {
        self.update(target, true, record, Some(record), registers)
    }

    fn delete(&mut self, target: Target, area: &[u8], registers: &mut Registers) -> Outcome {
        self.update(target, true, area, None, registers)
    }

    fn start(&mut self, target: Target, relation: Relation, area: &[u8]) -> Outcome {
        let mut session = locked(&self.session);
        session.begin_statement()?;
        let layout = &session.layout;
        let bound = &mut self.bound;
        let mut reference = 0;
        if let Target::Key(key) = target {
            reference = layout.find(key)?;
            layout.indexes[reference].extract(area, bound)?;
            bound.truncate(key.compared_len.saturating_add(1));
        } else {
            [layout.indexes[0].table][..].clone_into(bound);
        }
        if matches!(relation, Relation::Equal | Relation::GreaterOrEqual) {
            session.look_ahead(bound)?;
        }
        let table = bound[0];
        let seek = |bound: &[u8], direction| nearest(&session, table, bound, direction);
        let found = match relation {
            Relation::Equal => {
                seek(bound, Direction::Forward)?.filter(|(entry, _)| entry.starts_with(bound))
            }
            Relation::GreaterOrEqual => seek(bound, Direction::Forward)?,
            Relation::Greater => seek(past_prefix(bound), Direction::Forward)?,
            Relation::Less => seek(bound, Direction::Backward)?,
            Relation::LessOrEqual => seek(past_prefix(bound), Direction::Backward)?,
            Relation::NotEqual => match seek(&[table], Direction::Forward)? {
                Some((first, _)) if first.starts_with(bound) => {
                    seek(past_prefix(bound), Direction::Forward)?
                }
                first => first,
            },
        };
        found.ok_or(FileStatus::RecordNotFound)?.0.clone_into(&mut self.entry);
        (self.position, self.reference) = (Position::Found, reference);
        Ok(FileStatus::Success)
    }

    fn refresh(&mut self) -> Result<(), Fault> {
        locked(&self.session).refresh()
    }

    fn publish(&mut self) -> Result<(), Fault> {
        locked(&self.session).publish()
    }

    fn abandon(&mut self) {
        locked(&self.session).abandon();
    }

    fn close(&mut self) -> Result<(), Fault> {
        if self.writes { locked(&self.session).end(Ending::Commit) } else { Ok(()) }
    }
}

/// Works out all the entries that one statement changes, before any of them is changed.
struct Plan<'a> {
    session: &'a Session,
    prime: &'a [u8],
    key: &'a mut Vec<u8>,
    changes: &'a mut Vec<(Key, Edit)>,
}

impl Plan<'_> {
    fn replace(&mut self, old_value: Option<&[u8]>, record: Option<&[u8]>) -> Outcome {
        let layout = &self.session.layout;
        let old = old_value.map(|value| split(layout, value)).transpose()?;
        let serials_len = layout.serial_offset(layout.indexes.len());
        let mut value = Vec::with_capacity(serials_len + record.map_or(0, <[u8]>::len));
        value.extend_from_slice(old.map_or(&[], |(serials, _)| serials));
        value.resize(serials_len, 0);
        let mut status = FileStatus::Success;
        for (number, index) in layout.indexes.iter().enumerate().skip(1) {
            let serial_len = if index.has_duplicates { SERIAL_LEN } else { 0 };
            let serial = &mut value[layout.serial_offset(number)..][..serial_len];
            if let Some((_, old_record)) = old {
                if record.is_some_and(|record| index.is_same_in(old_record, record)) {
                    continue;
                }
                self.remove(index, old_record, serial)?;
            }
            if let Some(record) = record
                && self.add(index, record, serial)?
            {
                status = FileStatus::SuccessDuplicate;
            }
        }
        value.extend_from_slice(record.unwrap_or_default());
        let edit = match (old, record) {
            (_, None) => Edit::Remove,
            (None, _) => Edit::Add(value.into()),
            _ => Edit::Replace(value.into()),
        };
        self.changes.push((Key::new(self.prime), edit));
        Ok(status)
    }

    fn remove(&mut self, index: &Index, record: &[u8], serial: &[u8]) -> Result<(), Fault> {
        index.extract(record, self.key)?;
        if !index.suppresses(self.key) {
            let prime = if index.has_duplicates { &self.prime[1..] } else { &[] };
            self.changes.push((Key::new(&[self.key, serial, prime].concat()), Edit::Remove));
        }
        Ok(())
    }

    /// Adds a record's entry to an alternate index, and tells whether it is a duplicate.
    fn add(&mut self, index: &Index, record: &[u8], serial: &mut [u8]) -> Result<bool, Fault> {
        index.extract(record, self.key)?;
        let prime = &self.prime[1..];
        if index.suppresses(self.key) {
            return Ok(false);
        }
        if !index.has_duplicates {
            if self.session.get(self.key)?.is_some() {
                return Err(FileStatus::DuplicateKey.into());
            }
            self.changes.push((Key::new(self.key), Edit::Add(prime.into())));
            return Ok(false);
        }
        let len = self.key.len();
        self.key.extend_from_slice(&u64::MAX.to_be_bytes());
        let last = self.session.last_before(self.key)?;
        let key = &self.key[..len];
        let last_serial = last.and_then(|(entry, _)| entry.strip_prefix(key)?.first_chunk());
        let next_serial = last_serial.map_or(0, |serial| u64::from_be_bytes(*serial) + 1);
        serial.copy_from_slice(&next_serial.to_be_bytes());
        self.key[len..].copy_from_slice(serial);
        self.key.extend_from_slice(prime);
        self.changes.push((Key::new(self.key), Edit::Add(Box::default())));
        Ok(last_serial.is_some())
    }
}

/// The first entry of a table from `bound` on, or the last one before it.
fn nearest<'a>(
    session: &'a Session,
    table: u8,
    bound: &[u8],
    direction: Direction,
) -> Result<Option<Entry<'a>>, Fault> {
    let found = match direction {
        Direction::Forward => session.first_from(bound)?,
        Direction::Backward => session.last_before(bound)?,
    };
    Ok(found.filter(|(entry, _)| entry.first() == Some(&table)))
}

/// The value of the record that an entry stands for. Sets `prime` to the record's own entry.
fn follow<'a>(
    session: &'a Session,
    index: &Index,
    (entry, value): Entry<'a>,
    prime: &mut Vec<u8>,
) -> Result<&'a [u8], Fault> {
    let prime_table = session.layout.indexes[0].table;
    if index.table == prime_table {
        entry.clone_into(prime);
        return Ok(value);
    }
    [prime_table][..].clone_into(prime);
    prime.extend_from_slice(index.prime_key_in((entry, value)).ok_or_else(damaged)?);
    session.get(prime)?.ok_or_else(damaged)
}

/// The serials and the record in a record's value.
fn split<'a>(layout: &Layout, value: &'a [u8]) -> Result<(&'a [u8], &'a [u8]), Fault> {
    value.split_at_checked(layout.serial_offset(layout.indexes.len())).ok_or_else(damaged)
}

/// Turns a prefix into the lowest key above all that start with it.
fn past_prefix(prefix: &mut Vec<u8>) -> &[u8] {
    while prefix.pop_if(|byte| *byte == u8::MAX).is_some() {}
    if let Some(last) = prefix.last_mut() {
        *last += 1;
    }
    prefix
}

/// The number that an entry is locked under: its FNV-1a hash. All programs must agree on it.
pub(super) fn fingerprint(entry: &[u8]) -> u64 {
    let mix = |hash: u64, &byte| (hash ^ u64::from(byte)).wrapping_mul(0x100_0000_01B3);
    entry.iter().fold(0xCBF2_9CE4_8422_2325, mix)
}

fn damaged() -> Fault {
    Fault::new(FileStatus::PermanentError, "its keys and records disagree")
}
