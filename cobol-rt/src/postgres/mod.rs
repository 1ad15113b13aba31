//! A connection to PostgreSQL, for embedded SQL and for indexed files.

mod connection;
mod error;
mod tls;
mod url;

pub(crate) use connection::Connection;
pub(crate) use error::Error;
pub(crate) use url::Url;
