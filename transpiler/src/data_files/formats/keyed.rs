//! `relative` and `indexed`, through the runtime's own files.

use std::os::unix::ffi::OsStrExt as _;
use std::path::Path;

use cobol_rt::RunUnit;
use cobol_rt::files::{FileError, FileStatus, IndexedFile, RecordKey, RelativeFile};

use super::output::{Draft, is_stream};
use super::{Extras, Sink, Source, Step, push_variable};
use crate::data_files::record::{Checked, Flaw, Record};
use crate::data_files::{DataFile, Format, Layout, is_url, shown};
use crate::project::{Error, IoContext, Result};

enum Keyed {
    Relative(RelativeFile),
    Indexed(IndexedFile),
}

/// The runtime keeps the parts for ever, as a program's are constants.
fn key(parts: &[(usize, usize)]) -> RecordKey {
    match *parts {
        [(offset, len)] => RecordKey::new(offset, len),
        _ => RecordKey::split(parts.to_vec().leak()),
    }
}

/// A name that no environment variable can stand in for.
fn assigned(path: &Path) -> Result<Vec<u8>> {
    if is_url(path) {
        return Ok(path.as_os_str().as_bytes().to_vec());
    }
    Ok(std::path::absolute(path).while_trying_to("find", path)?.as_os_str().as_bytes().to_vec())
}

/// The name of the table, for a URL that gives none.
fn name_of(file: &DataFile) -> &'static str {
    file.table.clone().unwrap_or_default().leak()
}

/// A path means the disk here, wherever programs are told to keep their indexed files.
fn run_unit() -> RunUnit {
    let mut run_unit = RunUnit::new();
    run_unit.set_var("COBOL_INDEXED_URL", "");
    run_unit
}

fn trouble(file: &DataFile, error: &FileError) -> Error {
    let name = format!("file {}", error.file_name());
    let message = error.to_string().replacen(&name, &shown(&file.path), 1);
    // The runtime names the database too.
    let message = message.replacen(&format!("({}: ", shown(&file.path)), "(", 1);
    match error.status() {
        FileStatus::AttributeConflict | FileStatus::BadFileName | FileStatus::FileNotFound => {
            Error::Misuse(message)
        }
        _ => Error::System(message),
    }
}

struct Reader<'a> {
    keyed: Keyed,
    file: &'a DataFile,
    layout: &'a Layout,
    raw: Vec<u8>,
    _run_unit: RunUnit,
}

pub fn open<'a>(file: &'a DataFile, layout: &'a Layout) -> Result<Box<dyn Source + 'a>> {
    if !is_url(&file.path) {
        std::fs::File::open(&file.path).while_trying_to("read", &file.path)?;
    }
    let (name, size, mut run_unit) = (assigned(&file.path)?, layout.size(), run_unit());
    let (opened, keyed) = if file.format == Format::Relative {
        let mut relative = RelativeFile::new(name_of(file), name, size).varying(1);
        (relative.open_input(&mut run_unit), Keyed::Relative(relative))
    } else {
        // With no key to be found, OPEN says why.
        let probe = IndexedFile::new(name_of(file), &name, size, RecordKey::new(0, 1));
        let parts = probe.stored_prime_key(&mut run_unit).unwrap_or(vec![(0, 1)]);
        let parts =
            if parts.iter().all(|(at, len)| at + len <= size) { parts } else { vec![(0, 1)] };
        let mut indexed = IndexedFile::new(name_of(file), name, size, key(&parts)).varying(1);
        (indexed.open_input(&mut run_unit), Keyed::Indexed(indexed))
    };
    opened.map_err(|error| trouble(file, &error))?;
    Ok(Box::new(Reader { keyed, file, layout, raw: Vec::new(), _run_unit: run_unit }))
}

impl Source for Reader<'_> {
    fn read(&mut self, record: &mut Record) -> Result<Option<Checked>> {
        let area = &mut record.bytes;
        area.resize(self.layout.size(), 0);
        let (result, len, slot) = match &mut self.keyed {
            Keyed::Relative(it) => (it.read(area), it.record_len(), Some(it.relative_key() as u64)),
            Keyed::Indexed(it) => (it.read(area), it.record_len(), None),
        };
        match result {
            Err(error) if error.status().is_at_end() => return Ok(None),
            Err(error) => return Err(trouble(self.file, &error)),
            Ok(_) => area.truncate(len),
        }
        record.slot = slot;
        self.raw.clear();
        if push_variable(area, &mut self.raw).is_none() {
            self.raw.extend_from_slice(area);
        }
        Ok(Some(Ok(())))
    }

    fn raw(&self) -> &[u8] {
        &self.raw
    }

    fn extras(&self) -> Result<Extras> {
        Ok(Extras { length: self.layout.is_varying, slot: self.file.format == Format::Relative })
    }
}

struct Writer<'a> {
    keyed: Keyed,
    file: &'a DataFile,
    layout: &'a Layout,
    padded: Vec<u8>,
    _run_unit: RunUnit,
    /// A table is replaced in one transaction instead.
    draft: Option<Draft>,
}

pub fn create<'a>(file: &'a DataFile, layout: &'a Layout) -> Result<Box<dyn Sink + 'a>> {
    if is_stream(&file.path) {
        return Err(file.mistake(format!("`{}` needs a regular file", file.format)));
    }
    let draft = if is_url(&file.path) { None } else { Some(Draft::beside(&file.path)?.1) };
    let path = draft.as_ref().map_or(&*file.path, |draft| &draft.path);
    let (name, size, mut run_unit) = (assigned(path)?, layout.size(), run_unit());
    let (opened, keyed) = if file.format == Format::Relative {
        let mut relative = RelativeFile::new(name_of(file), name, size).varying(1);
        (relative.open_output(&mut run_unit), Keyed::Relative(relative))
    } else {
        let mut keys = layout.keys.iter().map(|declared| {
            let key = declared.suppress.into_iter().fold(key(&declared.parts), RecordKey::suppress);
            if declared.duplicates { key.with_duplicates() } else { key }
        });
        let prime = keys.next().ok_or_else(|| {
            file.mistake("an indexed file needs `--key`, or a `--program` that declares it")
        })?;
        let indexed =
            IndexedFile::new(name_of(file), name, size, prime).varying(1).random_access().draft();
        let mut indexed = keys.fold(indexed, IndexedFile::alternate);
        (indexed.open_output(&mut run_unit), Keyed::Indexed(indexed))
    };
    opened.map_err(|error| trouble(file, &error))?;
    Ok(Box::new(Writer { keyed, file, layout, padded: Vec::new(), _run_unit: run_unit, draft }))
}

impl Writer<'_> {
    fn duplicate(&self) -> Flaw {
        let unique: Vec<_> = self.layout.keys.iter().filter(|key| !key.duplicates).collect();
        match (&self.keyed, &unique[..]) {
            (Keyed::Indexed(_), [prime, alternates @ ..]) => {
                let parts = prime.parts.iter().flat_map(|&(at, len)| &self.padded[at..at + len]);
                let others: String =
                    alternates.iter().map(|it| format!(", or {} is", it.name)).collect();
                let problem = format!("is the key of an earlier record{others}");
                Flaw::of(&prime.name, &parts.copied().collect::<Vec<_>>(), problem)
            }
            _ => Flaw::of_record("an earlier record has its relative number"),
        }
    }
}

impl Sink for Writer<'_> {
    fn write(&mut self, record: &Record) -> Step {
        self.padded.clone_from(&record.bytes);
        if !self.layout.is_varying {
            self.padded.resize(self.layout.size(), record.code.space);
        }
        let result = match (&mut self.keyed, record.slot.map(i64::try_from)) {
            (Keyed::Relative(it), Some(slot)) => it.write_at(slot.unwrap_or(0), &self.padded),
            (Keyed::Relative(it), None) => it.write(&self.padded),
            (Keyed::Indexed(it), _) => it.write(&self.padded),
        };
        let Err(error) = result else { return Ok(Ok(())) };
        Ok(Err(match error.status() {
            FileStatus::DuplicateKey => self.duplicate(),
            FileStatus::BadRecordLength => {
                Flaw::of_record("it is empty, or ends before its keys do")
            }
            FileStatus::KeyOutOfBounds => Flaw::of_record("its relative number is out of range"),
            _ => return Err(trouble(self.file, &error)),
        }))
    }

    fn finish(mut self: Box<Self>) -> Result<()> {
        let closed = match &mut self.keyed {
            Keyed::Relative(relative) => relative.close(),
            Keyed::Indexed(indexed) => indexed.close(),
        };
        closed.map_err(|error| trouble(self.file, &error))?;
        self.draft.map_or(Ok(()), Draft::publish)
    }
}
