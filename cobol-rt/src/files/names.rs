//! From the name in an ASSIGN clause to a path, or to a table.

use std::ffi::{OsStr, OsString};
use std::os::unix::ffi::OsStrExt;
use std::path::PathBuf;

use super::connector::Description;
use super::{Fault, FileStatus};
use crate::RunUnit;
use crate::database_url::{is_postgres, redact};

/// The variable that sends all indexed files to a database.
const INDEXED_URL: &str = "COBOL_INDEXED_URL";

pub(super) enum Place {
    Path(PathBuf),
    Table(TableName),
}

#[cfg_attr(not(all(feature = "indexed", feature = "postgres")), expect(dead_code))]
pub(super) struct TableName {
    pub(super) url: String,
    /// The name of the table, unless the URL gives one.
    pub(super) default: String,
    /// Other files get the same URL, so it must not give one.
    pub(super) is_common_url: bool,
}

/// Where a file is.
pub(super) fn resolve(rt: &RunUnit, description: &Description) -> Result<Place, Fault> {
    let assigned = rt.host.outward(&description.assigned);
    let end = assigned.iter().rposition(|byte| !matches!(byte, b' ' | 0));
    let name = &assigned[..=end.ok_or(FileStatus::BadFileName)?];
    if name.contains(&0) {
        return Err(FileStatus::BadFileName.into());
    }
    let table = |url: &[u8], default: &[u8], is_common_url| {
        let url = str::from_utf8(url).map_err(|_| bad_name("the URL is not UTF-8"))?.to_owned();
        if !description.is_indexed() {
            let cause = format!("{}: only an indexed file can be in a database", redact(&url));
            return Err(Fault::new(FileStatus::PermissionDenied, cause));
        }
        Ok(Place::Table(TableName { url, default: as_text(default), is_common_url }))
    };
    if is_postgres(name) {
        return table(name, description.name.as_bytes(), false);
    }
    let mut parts = Vec::new();
    for (index, part) in name.split(|&byte| byte == b'/').enumerate() {
        let variable = part.strip_prefix(b"$").or((index == 0).then_some(part));
        let mapped = variable.and_then(|variable| look_up(rt, variable));
        parts.push(mapped.as_ref().map_or(part, |value| value.as_bytes()).to_vec());
    }
    match &parts[..] {
        [url] if is_postgres(url) => {
            return table(url, name.strip_prefix(b"$").unwrap_or(name), false);
        }
        [url, rest @ ..] if is_postgres(url) => return table(url, &rest.join(&b'/'), true),
        _ => {}
    }
    let path = parts.join(&b'/');
    let folder = rt.var("COB_FILE_PATH").unwrap_or_default();
    match rt.var(INDEXED_URL).filter(|url| description.is_indexed() && !url.is_empty()) {
        Some(url) if is_postgres(url.as_bytes()) => table(url.as_bytes(), &path, true),
        Some(_) => Err(bad_name(&format!("{INDEXED_URL} is not a postgres:// URL"))),
        None if is_postgres(folder.as_bytes()) && !path.starts_with(b"/") => {
            table(folder.as_bytes(), &path, true)
        }
        None => Ok(Place::Path(rt.files.folder.join(folder).join(OsStr::from_bytes(&path)))),
    }
}

/// Names that differ stay different, even if they are not UTF-8.
fn as_text(name: &[u8]) -> String {
    str::from_utf8(name).map_or_else(|_| name.escape_ascii().to_string(), str::to_owned)
}

pub(super) fn bad_name(cause: &str) -> Fault {
    Fault::new(FileStatus::BadFileName, cause)
}

fn look_up(rt: &RunUnit, name: &[u8]) -> Option<OsString> {
    let name = str::from_utf8(name).ok()?;
    // Without this, `./x` would be looked up as the shell's `$_`.
    if name.is_empty() || name.starts_with('.') {
        return None;
    }
    let name = name.replace('.', "_");
    ["DD_", "dd_", ""]
        .iter()
        .filter_map(|prefix| rt.var(format!("{prefix}{name}")))
        .find(|value| !value.is_empty())
}
