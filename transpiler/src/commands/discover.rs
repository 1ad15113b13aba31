//! Finds the programs among the files and folders on the command line.

use std::collections::HashMap;
use std::fs;
use std::io::Read as _;
use std::path::{Path, PathBuf};

use walkdir::WalkDir;

use crate::project::{Error, IoContext, Result};
use crate::source::{self, Encoding};

const PROGRAM_EXTENSIONS: [&str; 5] = ["cbl", "cob", "cobol", "pco", "sqb"];

/// How much of a file is searched for a program's heading: a whole number of cards.
const HEADING_WITHIN: u64 = 3200 * 80;

pub struct Source {
    pub path: PathBuf,
    /// The same for every way of naming the file.
    pub identity: PathBuf,
    /// It was found in a folder, so it may turn out to be a copybook.
    pub is_guess: bool,
}

/// The files that are named, and the likely programs in the folders, each once and in order.
pub fn sources(paths: &[PathBuf]) -> Result<Vec<Source>> {
    find(paths, |folder| {
        let files = files_in(folder, may_be_program)?;
        if files.is_empty() { Err(no_program_in(folder)) } else { Ok(files) }
    })
}

/// The same, but a folder may hold only copybooks, and one that cannot be read is only noted.
pub fn readable_sources(paths: &[PathBuf]) -> Result<Vec<Source>> {
    let sources = find(paths, |folder| {
        let files = walk(folder, may_be_program);
        Ok(files.filter_map(|file| file.map_err(|error| tell!("note: {error}")).ok()).collect())
    })?;
    if sources.is_empty() { Err(no_program_in(&paths[0])) } else { Ok(sources) }
}

fn no_program_in(folder: &Path) -> Error {
    Error::Misuse(format!("there is no COBOL program in {}", folder.display()))
}

fn find(paths: &[PathBuf], search: fn(&Path) -> Result<Vec<PathBuf>>) -> Result<Vec<Source>> {
    let mut sources: Vec<Source> = Vec::new();
    let mut seen = HashMap::new();
    for path in paths {
        let is_guess = fs::metadata(path).while_trying_to("read", path)?.is_dir();
        let files = if is_guess { search(path)? } else { vec![path.clone()] };
        for path in files {
            let identity = identity(&path);
            let index = *seen.entry(identity.clone()).or_insert_with(|| {
                sources.push(Source { path, identity, is_guess });
                sources.len() - 1
            });
            sources[index].is_guess &= is_guess;
        }
    }
    Ok(sources)
}

pub fn identity(path: &Path) -> PathBuf {
    path.canonicalize().unwrap_or_else(|_| path.to_owned())
}

/// The wanted files under a folder, in order of name. Hidden entries and build output are left out.
pub fn files_in(folder: &Path, is_wanted: impl Fn(&Path) -> bool) -> Result<Vec<PathBuf>> {
    walk(folder, is_wanted).collect()
}

pub fn walk(
    folder: &Path,
    is_wanted: impl Fn(&Path) -> bool,
) -> impl Iterator<Item = Result<PathBuf>> {
    let entries = WalkDir::new(folder).sort_by_file_name().into_iter().filter_entry(|entry| {
        let is_hidden = entry.file_name().as_encoded_bytes().starts_with(b".");
        entry.depth() == 0 || !(is_hidden || entry.path().join("CACHEDIR.TAG").exists())
    });
    let paths = entries.map(|entry| match entry {
        Ok(entry) => Ok(entry.into_path()),
        Err(error) => {
            let path = error.path().unwrap_or(folder).to_owned();
            Err(error).while_trying_to("read", &path)
        }
    });
    paths.filter(move |path| path.as_ref().map_or(true, |path| path.is_file() && is_wanted(path)))
}

/// Whether it has the extension of a program or a copybook.
pub fn is_cobol(path: &Path) -> bool {
    let mut extensions = PROGRAM_EXTENSIONS.iter().chain(&["cpy", "copy", "dcl"]);
    path.extension()
        .is_some_and(|extension| extensions.any(|it| extension.eq_ignore_ascii_case(it)))
}

fn may_be_program(path: &Path) -> bool {
    match path.extension() {
        Some(extension) => PROGRAM_EXTENSIONS.iter().any(|e| extension.eq_ignore_ascii_case(e)),
        // Members of a mainframe library have no extension, and nor do executables.
        None => start_of(path).is_some_and(|text| has_heading(&text)),
    }
}

/// Whether a file might be meant as a program, even a broken one.
pub fn looks_like_program(path: &Path) -> bool {
    start_of(path).is_none_or(|text| has_heading(&text))
}

/// Empty if the file is not text.
fn start_of(path: &Path) -> Option<String> {
    let mut bytes = Vec::new();
    fs::File::open(path).ok()?.take(HEADING_WITHIN).read_to_end(&mut bytes).ok()?;
    Some(source::decode(&bytes, None, Encoding::Utf8).text)
}

fn has_heading(text: &str) -> bool {
    let is_heading = |line: &str| {
        let code = line.split('*').next().unwrap_or(line).to_ascii_uppercase();
        let mut words = code.split(|c: char| !c.is_ascii_alphabetic() && c != '-');
        words.any(|word| matches!(word, "PROGRAM-ID" | "FUNCTION-ID" | "IDENTIFICATION"))
    };
    text.lines().any(is_heading)
}

#[cfg(test)]
mod tests {
    use super::has_heading;

    #[test]
    fn a_heading_is_a_whole_word_outside_comments() {
        assert!(has_heading("000100 program-id. pay."));
        assert!(!has_heading("      * PROGRAM-ID. PAY.\n       01 WS-PROGRAM-ID PIC X(8)."));
    }
}
