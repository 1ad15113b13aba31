//! The connection of one open file. It is kept for the run unit's next OPEN.

use std::fmt::Display;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::{Arc, Mutex, Weak};

use tokio_postgres::Client;
use tokio_postgres::error::SqlState;

use crate::files::system::locked;
use crate::files::{Fault, FileStatus};
use crate::postgres::{Connection, Error, Url};

/// Each request must see all that was committed before it, and find its rows by the index, whatever
/// the server's defaults and statistics say.
const SETTINGS: &str = "SET default_transaction_isolation = 'read committed'; \
                        SET enable_seqscan = off; SET enable_bitmapscan = off; SET jit = off; \
                        SET plan_cache_mode = force_generic_plan";

pub(in crate::files) type IdleConnections = Mutex<Vec<(Url, Arc<Connection>)>>;

pub(super) struct Link {
    connection: Arc<Connection>,
    url: Url,
    idle: Weak<IdleConnections>,
    /// A transaction has begun and not ended.
    is_in_transaction: AtomicBool,
}

impl Link {
    pub(super) fn new(url: Url, idle: &Arc<IdleConnections>) -> Result<Self, Fault> {
        let kept = {
            let mut idle = locked(idle);
            let at = idle.iter().position(|(other, _)| other.connects_like(&url));
            at.map(|at| idle.swap_remove(at).1)
        };
        let connect = || -> Result<_, Error> {
            let connection = Connection::open(&url)?;
            connection.wait(connection.client().batch_execute(SETTINGS))?;
            Ok(Arc::new(connection))
        };
        let failed = |error| Fault::new(FileStatus::PermanentError, format!("{url}: {error}"));
        let alive = kept.filter(|it| it.wait(it.client().check_connection()).is_ok());
        let connection = alive.map_or_else(connect, Ok).map_err(failed)?;
        Ok(Self { connection, url, idle: Arc::downgrade(idle), is_in_transaction: false.into() })
    }

    pub(super) fn client(&self) -> &Client {
        self.connection.client()
    }

    pub(super) fn wait<T: Send>(
        &self,
        work: impl Future<Output = Result<T, tokio_postgres::Error>> + Send,
    ) -> Result<T, Fault> {
        self.connection.wait(work).map_err(|error| self.fault(&error))
    }

    pub(super) fn run(&self, sql: &str) -> Result<(), Fault> {
        self.wait(self.client().batch_execute(sql))
    }

    pub(super) fn check(&self) -> Result<(), Fault> {
        self.connection.check().map_err(|error| self.fault(&error))
    }

    pub(super) fn begin(&self) -> Result<(), Fault> {
        self.is_in_transaction.store(true, Relaxed);
        self.run("BEGIN")
    }

    pub(super) fn commit(&self) -> Result<(), Fault> {
        if self.is_in_transaction.swap(false, Relaxed) { self.run("COMMIT") } else { Ok(()) }
    }

    pub(super) fn roll_back(&self) -> Result<(), Fault> {
        if self.is_in_transaction.swap(false, Relaxed) { self.run("ROLLBACK") } else { Ok(()) }
    }

    /// A fault that names the database.
    pub(super) fn refusal(&self, status: FileStatus, cause: impl Display) -> Fault {
        Fault::new(status, format!("{}: {cause}", self.url))
    }

    fn fault(&self, error: &Error) -> Fault {
        let status = match error.code() {
            Some(&SqlState::INSUFFICIENT_PRIVILEGE | &SqlState::READ_ONLY_SQL_TRANSACTION) => {
                FileStatus::PermissionDenied
            }
            Some(&SqlState::DISK_FULL) => FileStatus::NoSpace,
            _ => FileStatus::PermanentError,
        };
        self.refusal(status, error)
    }
}

impl Drop for Link {
    /// Waits for the locks to end, so that whoever opens the file next finds it free.
    fn drop(&mut self) {
        let reset = self.roll_back().and_then(|()| self.run("SELECT pg_advisory_unlock_all()"));
        if let (Ok(()), Some(idle)) = (reset, self.idle.upgrade()) {
            locked(&idle).push((self.url.clone(), Arc::clone(&self.connection)));
        }
    }
}
