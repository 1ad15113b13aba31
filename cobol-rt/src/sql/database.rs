//! Which database a run uses.

use std::ffi::OsStr;
use std::os::unix::ffi::OsStrExt;

use super::backend::Backend;
use super::charset::CurrentCharset;
use super::error::{Condition, Error};
use super::{postgres, sqlite};
use crate::RunUnit;
use crate::database_url::is_postgres;

const URL_VARIABLE: &str = "COBOL_DATABASE_URL";
const DEFAULT_FILE: &[u8] = b"cobol.db";

/// What a CONNECT gave. It has no `Debug`, which would show the password.
pub(super) struct Credentials {
    pub user: String,
    pub password: Option<String>,
}

pub(super) fn open(
    rt: &RunUnit,
    credentials: Option<Credentials>,
    charset: CurrentCharset,
) -> Result<Box<dyn Backend>, Error> {
    let url = rt.var(URL_VARIABLE).unwrap_or_default();
    let url = url.as_bytes().trim_ascii();
    let path = match url.split_at_checked("sqlite:".len()) {
        _ if url.is_empty() => DEFAULT_FILE,
        _ if is_postgres(url) => {
            return postgres::open(&String::from_utf8_lossy(url), credentials, rt, charset);
        }
        Some((scheme, path)) if scheme.eq_ignore_ascii_case(b"sqlite:") => {
            path.strip_prefix(b"//").unwrap_or(path)
        }
        _ => b"",
    };
    if path.is_empty() {
        // No piece of it is shown, since it may hold a password.
        let message = format!("{URL_VARIABLE} is neither postgres://... nor sqlite:PATH");
        return Err(Error::new(Condition::UnknownDatabase, message));
    }
    // With the dot, no name is one of SQLite's own, such as `:memory:`.
    sqlite::open(
        &std::path::Path::new(".").join(&rt.files.folder).join(OsStr::from_bytes(path)),
        charset,
    )
}
