//! The locks of a file in a database.
//!
//! The flags and the latch are advisory locks, which end with their connection. The server has room
//! for only some thousands of those, so a record lock is a row of the table. Its value is its
//! owner's token, and it counts only while the owner holds the advisory lock of that number.

use std::hash::{BuildHasher, RandomState};
use std::mem;
use std::sync::{Mutex, OnceLock};
use std::time::{Duration, SystemTime};

use foldhash::HashSet;
use futures_util::future::{OptionFuture, join, try_join_all};
use tokio_postgres::types::{ToSql, Type};
use tokio_postgres::{Row, Statement};

use super::table::Table;
use crate::files::locks::{Flags, Locker};
use crate::files::system::locked;
use crate::files::{Fault, FileStatus};

/// The last three bits of an advisory lock's number. Those of the flags are 0 to 3.
const GATE: i64 = 4;
const LATCH: i64 = 5;
const TOKEN: i64 = 7;
/// The first byte of the key of a record lock, which no entry has.
const LOCK_TABLE: u8 = 0xFF;
/// In SQL: the keys from this one up are record locks.
pub(super) const FIRST_LOCK: &str = "decode('ff', 'hex')";
/// In SQL: whether the lock `held` is this connection's own, or its owner is gone.
const IS_FREE: &str =
    "pg_try_advisory_xact_lock_shared(('x' || encode(held.value, 'hex'))::bit(64)::int8)";
/// In SQL: a lock does not outlive the server, so its commit need not wait for the disk.
const IN_HASTE: &str = "set_config('synchronous_commit', 'off', true)";

pub(super) struct TableLocker {
    /// Prepared once the table exists.
    statements: OnceLock<Statements>,
    pub(super) table: Table,
    token: i64,
    state: Mutex<State>,
}

struct Statements {
    /// Shared, and exclusive.
    latch: [Statement; 2],
    unlatch: [Statement; 2],
    lock: Statement,
    probe: Statement,
    unlock: Statement,
}

#[derive(Default)]
struct State {
    /// Within a statement: whether it changes the file.
    latch: Option<bool>,
    /// The latch is asked for with the statement's first request, which saves a round trip.
    is_latched: bool,
    held: HashSet<u64>,
    /// Locks whose rows go with the latch.
    released: Vec<u64>,
}

impl TableLocker {
    /// Waits until no other program is opening the table, and keeps them out in turn.
    pub(super) fn enter(table: Table) -> Result<Self, Fault> {
        let token = RandomState::new().hash_one(SystemTime::now()) as i64 | TOKEN;
        let locker = Self { statements: OnceLock::new(), table, token, state: Mutex::default() };
        locker.table.link.run(&format!("SELECT pg_advisory_lock({})", locker.number(GATE)))?;
        Ok(locker)
    }

    /// Ends the OPEN, and lets other openers in. A writer clears away the locks of the dead, which
    /// also shows that it may write.
    pub(super) fn begin(&self, writes: bool) -> Result<(), Fault> {
        let Table { link, name, .. } = &self.table;
        if writes {
            link.run(&format!(
                "DELETE FROM {name} held WHERE key >= {FIRST_LOCK} \
                 AND CASE WHEN key >= {FIRST_LOCK} THEN {IS_FREE} END"
            ))?;
        }
        let latch = self.number(LATCH);
        let [shared, exclusive, end_shared, end_exclusive, lock, probe, unlock] =
            self.prepare([
                format!("SELECT pg_advisory_lock_shared({latch})"),
                format!("SELECT pg_advisory_lock({latch})"),
                format!("SELECT pg_advisory_unlock_shared({latch})"),
                format!("SELECT pg_advisory_unlock({latch})"),
                format!(
                    "INSERT INTO {name} AS held SELECT $1::bytea, int8send($2) FROM {IN_HASTE} \
                 ON CONFLICT (key) DO UPDATE SET value = excluded.value WHERE {IS_FREE}"
                ),
                format!("SELECT {IS_FREE} FROM {name} held WHERE key = $1"),
                format!("DELETE FROM {name} USING {IN_HASTE} WHERE key = ANY($1)"),
            ])?;
        let (latch, unlatch) = ([shared, exclusive], [end_shared, end_exclusive]);
        self.statements.get_or_init(|| Statements { latch, unlatch, lock, probe, unlock });
        let (token, gate) = (self.token, self.number(GATE));
        link.run(&format!("SELECT pg_advisory_lock({token}), pg_advisory_unlock({gate})"))
    }

    pub(super) fn prepare<const N: usize>(
        &self,
        sql: [String; N],
    ) -> Result<[Statement; N], Fault> {
        let link = &self.table.link;
        let prepared = link.wait(try_join_all(sql.iter().map(|sql| link.client().prepare(sql))))?;
        prepared.try_into().map_err(|_| FileStatus::PermanentError.into())
    }

    /// Runs a query, under the latch if the statement needs it.
    pub(super) fn query(
        &self,
        query: &Statement,
        values: &[&(dyn ToSql + Sync)],
    ) -> Result<Vec<Row>, Fault> {
        let link = &self.table.link;
        let latching =
            OptionFuture::from(self.due_latch().map(|it| link.client().execute(it, &[])));
        link.wait(async {
            let (latched, rows) = join(latching, link.client().query(query, values)).await;
            latched.transpose().and(rows)
        })
    }

    /// Makes a change, under the latch if the statement needs it, and counts its rows.
    pub(super) fn execute(
        &self,
        change: &Statement,
        values: &[&(dyn ToSql + Sync)],
    ) -> Result<u64, Fault> {
        self.take_latch()?;
        self.table.link.wait(self.table.link.client().execute(change, values))
    }

    /// Makes a request about a record's lock. In a READ that is the last, so the latch goes with it.
    fn ask_for_record<T: Send>(
        &self,
        request: impl Future<Output = Result<T, tokio_postgres::Error>> + Send,
    ) -> Result<T, Fault> {
        self.take_latch()?;
        let mut state = locked(&self.state);
        let ends_latch = state.latch == Some(false) && mem::take(&mut state.is_latched);
        let (link, [unlatch, _]) = (&self.table.link, &self.statements()?.unlatch);
        let unlatching =
            OptionFuture::from(ends_latch.then(|| link.client().execute(unlatch, &[])));
        link.wait(async { join(request, unlatching).await.0 })
    }

    /// A change that was sent along would be made even if the server refused the latch.
    fn take_latch(&self) -> Result<(), Fault> {
        let link = &self.table.link;
        self.due_latch().map_or(Ok(()), |it| link.wait(link.client().execute(it, &[])).map(drop))
    }

    fn due_latch(&self) -> Option<&Statement> {
        let mut state = locked(&self.state);
        let changes = state.latch?;
        let is_due = !mem::replace(&mut state.is_latched, true);
        self.statements.get().filter(|_| is_due).map(|it| &it.latch[usize::from(changes)])
    }

    /// Outside a statement, gives up the locks that were released, and the latch of the last one.
    fn let_go(&self, latch: Option<bool>) {
        let mut state = locked(&self.state);
        let Some(statements) = self.statements.get().filter(|_| state.latch.is_none()) else {
            return;
        };
        let keys: Vec<_> = state.released.drain(..).map(key_of).collect();
        let (link, values) = (&self.table.link, [&keys as &(dyn ToSql + Sync)]);
        let unlock = (!keys.is_empty()).then_some((&statements.unlock, &values[..]));
        let unlatch = latch.map(|changes| (&statements.unlatch[usize::from(changes)], &[][..]));
        if unlock.is_some() || unlatch.is_some() {
            let [first, second] = [unlock, unlatch].map(|request| {
                OptionFuture::from(request.map(|(it, values)| link.client().execute(it, values)))
            });
            // Should this fail, the locks still end when the file is closed.
            let _ = link.wait(async { Ok(join(first, second).await) });
        }
    }

    fn statements(&self) -> Result<&Statements, Fault> {
        Ok(self.statements.get().ok_or(FileStatus::NotOpen)?)
    }

    /// The number of one of the table's advisory locks.
    fn number(&self, which: i64) -> i64 {
        self.table.id.1 as i64 & !TOKEN | which
    }
}

impl Locker for TableLocker {
    /// Openers come one at a time, through the gate.
    fn announce(&self, new: Flags, foes: Flags, _: bool) -> Result<bool, Fault> {
        let link = &self.table.link;
        let for_each = |sql: &str, flags: Flags| {
            let numbers: Vec<_> = flags.numbers().map(|flag| self.number(flag)).collect();
            link.wait(link.client().query_typed(sql, &[(&numbers, Type::INT8_ARRAY)]))
        };
        let tried = for_each("SELECT pg_try_advisory_xact_lock(unnest($1))", foes)?;
        let is_admitted = tried.iter().all(|row| row.get(0));
        if is_admitted {
            for_each("SELECT pg_advisory_lock_shared(unnest($1))::text", new)?;
        }
        Ok(is_admitted)
    }

    fn latch(&self, changes: bool) -> Result<(), Fault> {
        locked(&self.state).latch = Some(changes);
        Ok(())
    }

    fn unlatch(&self) {
        let latch = {
            let mut state = locked(&self.state);
            let was_latched = mem::take(&mut state.is_latched);
            state.latch.take().filter(|_| was_latched)
        };
        self.let_go(latch);
    }

    fn try_lock(&self, record: u64) -> Result<bool, Fault> {
        if locked(&self.state).held.contains(&record) {
            return Ok(true);
        }
        let (client, lock) = (self.table.link.client(), &self.statements()?.lock);
        let is_granted =
            self.ask_for_record(client.execute(lock, &[&key_of(record), &self.token]))? == 1;
        locked(&self.state).held.extend(is_granted.then_some(record));
        Ok(is_granted)
    }

    fn is_free(&self, record: u64) -> Result<bool, Fault> {
        if locked(&self.state).held.contains(&record) {
            return Ok(true);
        }
        let (client, probe) = (self.table.link.client(), &self.statements()?.probe);
        let locks = self.ask_for_record(client.query(probe, &[&key_of(record)]))?;
        Ok(locks.iter().all(|row| row.get(0)))
    }

    fn unlock(&self, record: u64) {
        {
            let state = &mut *locked(&self.state);
            state.released.extend(state.held.take(&record));
        }
        self.let_go(None);
    }

    fn unlock_all(&self) {
        {
            let state = &mut *locked(&self.state);
            state.released.extend(mem::take(&mut state.held));
        }
        self.let_go(None);
    }

    /// Each attempt is work for the server, so a long wait makes fewer.
    fn pause(&self, failures: u32) -> Duration {
        Duration::from_millis(failures.saturating_add(1).min(100).into())
    }
}

impl Drop for TableLocker {
    fn drop(&mut self) {
        self.unlock_all();
    }
}

fn key_of(record: u64) -> Vec<u8> {
    [&[LOCK_TABLE][..], &record.to_be_bytes()].concat()
}
