//! A case with its programs analysed: what its files are, and what they hold at the start.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

use walkdir::WalkDir;

use super::assigned::{Declaration, Location, declarations};
use super::captured::Captured;
use super::case::{Case, FileRule};
use super::stored::StoredFile;
use super::{advice, database};
use crate::data_files::Charset;
use crate::pipeline::Analysis;
use crate::project::{Error, Files, Result, read_folder};
use crate::source::Encoding;

pub struct Setup<'a> {
    pub case: &'a Case,
    /// The files that a program describes, by their path in the working folder.
    pub files: BTreeMap<String, StoredFile>,
    /// With indexed and relative files in their portable form.
    pub input: Files,
    /// What the programs write text in.
    pub charset: Option<Charset>,
    /// The files that a program is given outside the working folder, where nothing is compared.
    pub outside: BTreeSet<String>,
    /// What is allowed, but may be why a case fails.
    pub doubts: BTreeSet<String>,
    pub uses_sql: bool,
}

impl<'a> Setup<'a> {
    /// `programs` has the analysed sources of each step.
    pub fn new(case: &'a Case, programs: &[Vec<&Analysis>]) -> Result<Self> {
        let steps = case.steps.iter().zip(programs);
        let declarations: Vec<_> = steps.flat_map(|(step, it)| declarations(step, it)).collect();
        let charset = programs.iter().flatten().find_map(|analysis| charset_of(analysis));
        let outside =
            BTreeSet::from_iter(declarations.iter().filter_map(|it| match &it.location {
                Location::Outside(path) => Some(format!("{path} ({})", it.name())),
                Location::Inside(_) | Location::Unknown => None,
            }));
        let doubts = advice::doubts(case, charset);
        let (files, input) = Default::default();
        let uses_sql = database::is_used(programs.iter().flatten().copied());
        let mut setup = Self { case, files, input, charset, outside, doubts, uses_sql };

        let assigned = declarations.iter().filter_map(Declaration::path);
        for name in assigned.filter(|name| !case.ignores(name) && !case.files.contains_key(*name)) {
            // A file that the case says nothing of can still be compared by its bytes.
            if !setup.files.contains_key(name) {
                let _ = setup.describe(name, &FileRule::default(), &declarations);
            }
        }
        for (name, rule) in &case.files {
            setup.describe(name, rule, &declarations).map_err(|error| setup.about(name, error))?;
        }

        for (name, bytes) in read_folder(&case.input)? {
            let bytes = setup.portable(&name, bytes, &case.input)?;
            setup.input.insert(name, bytes);
        }
        for (name, rule) in &case.files {
            let Some(captured) = &rule.load else { continue };
            let loaded = captured.read(setup.files.get(name), rule.encoding.or(charset));
            setup.input.insert(name.clone(), loaded.map_err(|it| setup.about(name, it))?.bytes);
        }
        Ok(setup)
    }

    pub fn ignores(&self, name: &str) -> bool {
        self.case.ignores(name) || self.uses_sql && database::FILES.contains(&name)
    }

    /// The form in which a file of `folder` is compared.
    pub fn portable(&self, name: &str, bytes: Vec<u8>, folder: &Path) -> Result<Vec<u8>> {
        let Some(file) = self.files.get(name) else { return Ok(bytes) };
        file.portable(bytes).map_err(|error| prefixed(folder.join(name).display(), error))
    }

    /// Makes a mistake name its place in the case file.
    pub fn about(&self, name: &str, error: Error) -> Error {
        let error = match error {
            Error::Misuse(problem) if problem.contains("`--view") => {
                Error::Misuse(problem + " (in a case, each `--view` is an entry of `views`)")
            }
            other => other,
        };
        prefixed(format_args!("{}: files.{name:?}", self.case.path.display()), error)
    }

    fn describe(&mut self, name: &str, rule: &FileRule, all: &[Declaration]) -> Result<()> {
        let is_meant = |it: &&Declaration| match &rule.fd {
            Some(fd) => it.name().eq_ignore_ascii_case(fd),
            None => it.path() == Some(name),
        };
        let meant: Vec<_> = all.iter().filter(is_meant).collect();
        if !meant.is_empty() {
            let file = StoredFile::new(&meant, rule, rule.encoding.or(self.charset))?;
            self.files.insert(name.to_owned(), file);
            return Ok(());
        }
        let lists =
            [rule.records.len(), rule.views.len(), rule.key.len(), rule.ignore_fields.len()];
        if let Some(fd) = &rule.fd {
            let known = listed(all.iter().map(Declaration::name));
            return Err(Error::Misuse(format!(
                "no program has an FD named {fd}; the FDs are {known}"
            )));
        }
        let namesake = all.iter().filter(|it| it.name().eq_ignore_ascii_case(name));
        let problem = match namesake.filter_map(Declaration::path).next() {
            Some(path) => format!("a table is named for the file and not its FD; write {path:?}"),
            None => format!(
                "no FD is assigned to this name; the assigned names are {}, and `fd` adds another",
                listed(all.iter().filter_map(Declaration::path))
            ),
        };
        if lists != [0; 4] || rule.load.iter().chain(&rule.expect).any(Captured::needs_fields) {
            return Err(Error::Misuse(problem));
        }
        self.doubts.insert(format!("files.{name:?}: {problem}"));
        Ok(())
    }

    /// The folders of the input that hold nothing. A program may need them for its output.
    pub fn empty_folders(&self) -> Vec<String> {
        let entries = WalkDir::new(&self.case.input).min_depth(1).sort_by_file_name().into_iter();
        let paths = entries.flatten().map(walkdir::DirEntry::into_path);
        let empty = paths.filter(|path| path.read_dir().is_ok_and(|mut it| it.next().is_none()));
        empty
            .filter_map(|it| Some(it.strip_prefix(&self.case.input).ok()?.to_str()?.into()))
            .collect()
    }
}

fn listed<'a>(names: impl Iterator<Item = &'a str>) -> String {
    format!("{:?}", Vec::from_iter(BTreeSet::from_iter(names)))
}

pub fn prefixed(place: impl std::fmt::Display, error: Error) -> Error {
    match error {
        Error::Misuse(problem) => Error::Misuse(format!("{place}: {problem}")),
        other => other,
    }
}

/// Literals keep the bytes that they have in such a source, unless there is a code page.
fn charset_of(analysis: &Analysis) -> Option<Charset> {
    if let Some(page) = analysis.units().iter().find_map(|unit| unit.code_page) {
        return Some(Charset::OfSource(Encoding::Ebcdic(page)));
    }
    let mut encodings = analysis.sources.encoded_texts().map(|(encoding, _)| encoding);
    encodings.find_map(|encoding| match encoding {
        Encoding::Latin1 => Some(Charset::Latin1),
        Encoding::ShiftJis | Encoding::EucJp | Encoding::Gbk => Some(Charset::OfSource(encoding)),
        _ => None,
    })
}
