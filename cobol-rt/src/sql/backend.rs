//! What a session needs of a database.

use cobol_sql::{Rewritten, Target};

use super::error::Error;
use super::value::{Row, Value};

/// A connection never uses one twice.
pub(super) type CursorId = u64;

#[derive(Clone, Copy)]
pub(super) enum Savepoint {
    Set,
    RollBackTo,
    Release,
}

/// A connection. A statement begins a transaction if there is none, and one that fails undoes only
/// itself. `inputs` has a value for each of the statement's parameters. Dropping it rolls back.
pub(super) trait Backend: Send {
    fn target(&self) -> Target;

    /// Runs a query of the rewriter's. It has no rows if it fails.
    fn catalog(&mut self, query: &str, parameters: &[&str]) -> Vec<Vec<String>>;

    /// Finds the mistakes in a statement without running it.
    fn check(&mut self, statement: &Rewritten) -> Result<(), Error>;

    /// Gives the number of rows that were changed.
    fn execute(&mut self, statement: &Rewritten, inputs: &[Value]) -> Result<u64, Error>;

    /// Gives at least the first two rows, if there are so many.
    fn select(&mut self, statement: &Rewritten, inputs: &[Value]) -> Result<Vec<Row>, Error>;

    fn open(
        &mut self,
        cursor: CursorId,
        statement: &Rewritten,
        inputs: &[Value],
        is_held: bool,
    ) -> Result<(), Error>;

    /// The next rows, and none only at the end. If the query has a row id, each row ends in it.
    fn fetch(&mut self, cursor: CursorId) -> Result<Vec<Row>, Error>;

    /// Comes for every cursor, and before the COMMIT or ROLLBACK that closes it.
    fn close(&mut self, cursor: CursorId) -> Result<(), Error>;

    /// WHERE CURRENT OF. Gives the id of the row after the change, or `None` if the row is gone.
    fn change_row(
        &mut self,
        statement: &Rewritten,
        inputs: &[Value],
        row_id: &Value,
    ) -> Result<Option<Value>, Error>;

    /// A savepoint is known by the number of those before it.
    fn savepoint(&mut self, action: Savepoint, depth: usize) -> Result<(), Error>;

    /// A failure is followed by [`Self::rollback`].
    fn commit(&mut self) -> Result<(), Error>;

    fn rollback(&mut self) -> Result<(), Error>;
}
