//! Files and their status codes.
//!
//! A [`File`] is a thin typed face on a `Connector`, which keeps the rules that all organisations
//! share. While the file is open the connector holds a `Handle`, which knows one stored format.

mod byte_locks;
mod connector;
mod console;
mod data_set;
#[cfg(not(all(feature = "indexed", feature = "postgres")))]
#[path = "no_database.rs"]
mod database;
mod file;
mod handle;
#[cfg(feature = "indexed")]
mod indexed;
mod locks;
mod names;
mod open;
mod printer;
mod relative;
mod reversed;
mod sequential;
mod status;
mod status_codes;
mod system;
mod write_behind;

#[cfg(all(feature = "indexed", feature = "postgres"))]
use indexed::database;

pub(crate) use connector::Connector;
pub use console::ConsoleFile;
pub use file::{AnyFile, File, LineSequentialFile, RelativeFile, SequentialFile};
pub use handle::{OpenMode, Relation};
pub(crate) use handle::{RecordSize, deliver};
#[cfg(feature = "indexed")]
pub use indexed::{IndexedFile, RecordKey};
pub use locks::{LockMode, Sharing};
pub use printer::{Advancing, Linage, Lines, Page};
pub(crate) use status::Fault;
pub use status::{Done, FileError, FileOutcome, FileResult, FileStatus};
pub use status_codes::StatusCodes;
pub use system::FileSystem;
