//! Embedded SQL, on the database that `COBOL_DATABASE_URL` names.
//!
//! ```no_run
//! # use cobol_rt::prelude::*;
//! # type Profile = cobol_rt::Gnu;
//! fn find(rt: &mut RunUnit, id: &pic!("9(6)"), name: &mut pic!("X(30)")) -> Result<bool> {
//!     let query = sql("SELECT name FROM customer WHERE id = :id").bind(id);
//!     Ok(query.execute(rt).read(name).check()?.code() == 0)
//! }
//! # fn main() {}
//! ```

mod backend;
mod charset;
mod command;
mod connection;
mod cursors;
mod database;
mod datetime;
mod encoding;
mod error;
mod input;
mod national;
mod outcome;
mod output;
mod postgres;
mod rewriting;
mod session;
mod sqlite;
mod statement;
mod status;
mod value;

pub use encoding::Encoding;
pub use input::{Input, Marked, binary, national};
pub use outcome::{Outcome, Varying};
pub use output::Output;
pub(crate) use session::Session;
pub use statement::{Statement, sql};
pub use status::Status;
