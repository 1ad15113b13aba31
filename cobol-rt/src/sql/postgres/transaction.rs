//! Requests that undo only themselves when they fail, as statements do in Db2.
//!
//! An error makes PostgreSQL refuse all but a rollback. So a transaction always has one savepoint
//! on top, which is moved past each request in the same round trip.

use futures_util::future::join3;
use tokio_postgres::types::{ToSql, Type};
use tokio_postgres::{Client, Row, Statement};

use super::parameters::Encoded;
use crate::postgres::{Connection, Error};
use crate::sql::backend::Savepoint;

const BEGIN: &str = "BEGIN; SAVEPOINT cobol;";
const KEEP: &str = "RELEASE cobol; SAVEPOINT cobol";
const UNDO: &str = "ROLLBACK TO cobol";

type Answer<T> = Result<T, tokio_postgres::Error>;

pub(super) struct Transaction {
    connection: Connection,
    has_begun: bool,
    /// Statements that cannot fail, and travel in front of the next request.
    deferred: String,
}

impl Transaction {
    pub fn new(connection: Connection) -> Self {
        Self { connection, has_begun: false, deferred: String::new() }
    }

    pub fn defer(&mut self, statement: &str) {
        self.deferred.extend([statement, ";"]);
    }

    /// What must run before the next request of a transaction.
    fn opening(&mut self) -> String {
        if !std::mem::replace(&mut self.has_begun, true) {
            self.deferred.push_str(BEGIN);
        }
        std::mem::take(&mut self.deferred)
    }

    fn client(&self) -> &Client {
        self.connection.client()
    }

    /// `request` must send all that it has when it is first polled, unless `closing` is empty.
    fn guarded<T: Send>(
        &self,
        opening: &str,
        request: impl Future<Output = Answer<T>> + Send,
        closing: &str,
    ) -> Result<T, Error> {
        let send = async |text: &str| match text {
            "" => Ok(()),
            _ => self.client().batch_execute(text).await,
        };
        let mut is_broken = false;
        let result = self.connection.wait(async {
            let (opened, answer, closed) = join3(send(opening), request, send(closing)).await;
            is_broken = opened.is_err();
            opened.and(answer).and_then(|answer| closed.map(|()| answer))
        });
        match result {
            Err(error @ Error::Lost(_)) => Err(error),
            Err(error) if is_broken || self.simple(UNDO).is_err() => {
                Err(Error::Lost(error.to_string()))
            }
            result => result,
        }
    }

    fn simple(&self, text: &str) -> Result<(), Error> {
        self.connection.wait(self.client().batch_execute(text))
    }

    pub fn prepare(&mut self, text: &str, types: &[Type]) -> Result<Statement, Error> {
        let opening = self.opening();
        self.guarded(&opening, self.client().prepare_typed(text, types), "")
    }

    pub fn execute(&mut self, statement: &Statement, values: &[Encoded]) -> Result<u64, Error> {
        let opening = self.opening();
        self.guarded(&opening, self.client().execute_raw(statement, values), KEEP)
    }

    pub fn query(&mut self, statement: &Statement, values: &[Encoded]) -> Result<Vec<Row>, Error> {
        let (opening, values) = (self.opening(), values.iter().map(erased).collect::<Vec<_>>());
        self.guarded(&opening, self.client().query(statement, &values), KEEP)
    }

    /// For a text that will not come again. The client must already know its columns' types.
    pub fn query_once(
        &mut self,
        text: &str,
        values: &[Encoded],
        types: &[Type],
    ) -> Result<Vec<Row>, Error> {
        let values: Vec<_> = values.iter().map(erased).zip(types.iter().cloned()).collect();
        let opening = self.opening();
        self.guarded(&opening, self.client().query_typed(text, &values), KEEP)
    }

    /// Runs any number of statements as one.
    pub fn batch(&mut self, text: &str) -> Result<(), Error> {
        let opening = self.opening();
        self.guarded(&opening, self.client().batch_execute(text), KEEP)
    }

    /// The program's savepoints lie under the one on top.
    pub fn savepoint(&mut self, action: Savepoint, depth: usize) -> Result<(), Error> {
        let verb = match action {
            Savepoint::Set => "RELEASE cobol; SAVEPOINT",
            Savepoint::RollBackTo => "ROLLBACK TO",
            Savepoint::Release => "RELEASE",
        };
        let text = format!("{}{verb} cobol_{depth}; SAVEPOINT cobol", self.opening());
        self.simple(&text).map_err(into_lost)
    }

    pub fn commit(&mut self) -> Result<(), Error> {
        if !std::mem::take(&mut self.has_begun) {
            return Ok(());
        }
        let text = std::mem::take(&mut self.deferred) + "COMMIT";
        // What is left of the transaction, if anything, is for the rollback that follows.
        self.simple(&text).inspect_err(|_| self.has_begun = true)
    }

    /// The session has closed every cursor, but a COMMIT that failed has taken some with it.
    pub fn rollback(&mut self) -> Result<(), Error> {
        let has_cursors = !std::mem::take(&mut self.deferred).is_empty();
        match (std::mem::take(&mut self.has_begun), has_cursors) {
            (true, _) => self.simple("ROLLBACK; CLOSE ALL").map_err(into_lost),
            (false, true) => self.simple("CLOSE ALL").map_err(into_lost),
            (false, false) => Ok(()),
        }
    }
}

/// After a failure that leaves the state of the transaction unknown, nothing more may be done in it.
fn into_lost(error: Error) -> Error {
    if let Error::Lost(_) = error { error } else { Error::Lost(error.to_string()) }
}

fn erased(value: &Encoded) -> &(dyn ToSql + Sync) {
    value
}
