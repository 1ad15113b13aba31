//! What can go wrong with a connection. No message holds a password.

use std::error::Error as _;
use std::{fmt, io};

use tokio_postgres::error::{DbError, Severity, SqlState};

#[derive(Debug)]
pub(crate) enum Error {
    /// The URL or a setting is not valid.
    Url(String),
    /// No connection could be made.
    Connect(String),
    /// The server refused a request.
    Server(Box<DbError>),
    /// The connection has ended, and its transaction and locks with it.
    Lost(String),
    /// A value could not be sent or received. The connection is still good.
    Client(String),
}

impl Error {
    pub(crate) fn code(&self) -> Option<&SqlState> {
        if let Self::Server(error) = self { Some(error.code()) } else { None }
    }

    /// For a failure before the connection stood.
    pub(super) fn of_handshake(error: &tokio_postgres::Error) -> Self {
        match error.as_db_error() {
            Some(refusal) => Self::Server(Box::new(refusal.clone())),
            None => Self::Connect(describe(error)),
        }
    }
}

impl From<tokio_postgres::Error> for Error {
    fn from(error: tokio_postgres::Error) -> Self {
        let is_io = error.source().is_some_and(|cause| cause.is::<io::Error>());
        match error.as_db_error() {
            Some(refusal) => match refusal.parsed_severity() {
                Some(Severity::Fatal | Severity::Panic) => Self::Lost(describe(&error)),
                _ => Self::Server(Box::new(refusal.clone())),
            },
            None if is_io || error.is_closed() => Self::Lost(describe(&error)),
            None => Self::Client(describe(&error)),
        }
    }
}

pub(super) fn describe(error: &tokio_postgres::Error) -> String {
    match (error.as_db_error(), error.source()) {
        (Some(refusal), _) => refusal.message().to_owned(),
        (None, Some(cause)) => format!("{error}: {cause}"),
        (None, None) => error.to_string(),
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Url(cause) | Self::Connect(cause) | Self::Client(cause) => f.write_str(cause),
            Self::Server(refusal) => f.write_str(refusal.message()),
            Self::Lost(cause) => write!(f, "the connection was lost: {cause}"),
        }
    }
}
