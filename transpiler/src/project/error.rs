//! What can go wrong outside the COBOL source.

use std::path::Path;
use std::{fmt, io};

use cobol_rt::database_url::redact;

pub type Result<T, E = Error> = std::result::Result<T, E>;

#[derive(Debug)]
pub enum Error {
    /// What was asked for cannot be done as it was asked.
    Misuse(String),
    /// The machine failed us: a full disk, no cargo, no linker.
    System(String),
    /// A fault of cobol2rs itself.
    Bug(String),
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Misuse(message) | Self::System(message) => f.write_str(message),
            Self::Bug(message) => write!(
                f,
                "{}\nThis is a bug of cobol2rs, not of the COBOL source. \
                 Please report it, with the source if you can.",
                message.trim_end()
            ),
        }
    }
}

impl std::error::Error for Error {}

/// Gives an I/O error the action and the path that it is about.
pub trait IoContext<T> {
    fn while_trying_to(self, action: &str, path: &Path) -> Result<T>;
}

impl<T, E: Into<io::Error>> IoContext<T> for std::result::Result<T, E> {
    fn while_trying_to(self, action: &str, path: &Path) -> Result<T> {
        self.map_err(|error| {
            let error = error.into();
            // A URL whose scheme is mistyped is taken for a path.
            let path = path.to_string_lossy();
            let message = format!("cannot {action} {}: {error}", redact(&path));
            match error.kind() {
                io::ErrorKind::NotFound
                | io::ErrorKind::NotADirectory
                | io::ErrorKind::IsADirectory
                | io::ErrorKind::AlreadyExists
                | io::ErrorKind::InvalidFilename => Error::Misuse(message),
                _ => Error::System(message),
            }
        })
    }
}
