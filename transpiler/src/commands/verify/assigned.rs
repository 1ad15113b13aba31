//! Which FDs the programs of a step have, and where their files are.

use std::collections::BTreeMap;
use std::path::{Component, Path, PathBuf};

use cobol_rt::database_url::redact;

use super::case::Step;
use crate::data_files::{Format, is_url, shown};
use crate::pipeline::Analysis;
use crate::semantics::model::{FileId, Unit, Value};

pub struct Declaration<'a> {
    pub unit: &'a Unit,
    pub file: FileId,
    pub location: Location,
}

#[derive(Debug, PartialEq)]
pub enum Location {
    /// A path in the working folder.
    Inside(String),
    Outside(String),
    /// It is a device, or known only at run time.
    Unknown,
}

impl Declaration<'_> {
    pub fn name(&self) -> &str {
        &self.unit[self.file].name
    }

    /// Its path in the working folder.
    pub fn path(&self) -> Option<&str> {
        match &self.location {
            Location::Inside(path) => Some(path),
            Location::Outside(_) | Location::Unknown => None,
        }
    }
}

pub fn declarations<'a>(step: &Step, analyses: &[&'a Analysis]) -> Vec<Declaration<'a>> {
    let mut found = Vec::new();
    for unit in analyses.iter().flat_map(|analysis| analysis.units()) {
        for file in unit.file_ids().filter(|&it| Format::of_file(&unit[it]).is_some()) {
            let assigned = match &unit[file].assign {
                Value::Place(place) => unit[place.item].value.as_ref().map(|it| &it.value),
                literal => Some(literal),
            };
            let location = match assigned {
                Some(Value::Text(name)) => {
                    let is_indexed = Format::of_file(&unit[file]) == Some(Format::Indexed);
                    let database = step.env.get("COBOL_INDEXED_URL").filter(|it| !it.is_empty());
                    match database.filter(|_| is_indexed) {
                        Some(url) => Location::Outside(redact(url).into_owned()),
                        None => locate(&String::from_utf8_lossy(name), &step.env),
                    }
                }
                _ => Location::Unknown,
            };
            found.extend((!unit[file].is_broken).then_some(Declaration { unit, file, location }));
        }
    }
    found
}

/// Where OPEN finds an assigned name.
fn locate(assigned: &str, env: &BTreeMap<String, String>) -> Location {
    let look_up = |name: &str| {
        let names = ["DD_", "dd_", ""].map(|prefix| prefix.to_owned() + &name.replace('.', "_"));
        let value = names.iter().filter_map(|it| env.get(it)).find(|value| !value.is_empty());
        value.filter(|_| !name.starts_with('.')).map(String::as_str)
    };
    let parts = assigned.trim_end_matches([' ', '\0']).split('/').enumerate().map(|(at, part)| {
        part.strip_prefix('$').or((at == 0).then_some(part)).and_then(look_up).unwrap_or(part)
    });
    let folder = Path::new(env.get("COB_FILE_PATH").map_or("", String::as_str));
    let name = PathBuf::from(parts.collect::<Vec<_>>().join("/"));
    let path = if is_url(&name) { name } else { folder.join(name) };
    if path.to_string_lossy().contains("://") || is_url(&path) {
        return Location::Outside(shown(&path));
    }
    let parts =
        path.components().filter(|part| *part != Component::CurDir).map(|part| match part {
            Component::Normal(name) => name.to_str(),
            _ => None,
        });
    match parts.collect::<Option<Vec<_>>>() {
        Some(parts) if !parts.is_empty() => Location::Inside(parts.join("/")),
        None if !path.starts_with("/dev") => Location::Outside(path.display().to_string()),
        _ => Location::Unknown,
    }
}

#[cfg(test)]
mod tests {
    use super::Location::{Inside, Outside, Unknown};
    use super::*;

    #[test]
    fn an_assigned_name_is_followed_as_open_follows_it() {
        let env = [("DD_A_DAT", "b.dat"), ("A_DAT", "c"), ("DIR", "d"), ("dd_OUT", "/tmp/out")];
        let mut env: BTreeMap<_, _> = env.map(|(k, v)| (k.to_owned(), v.to_owned())).into();
        assert_eq!(locate("A.DAT  ", &env), Inside("b.dat".into()));
        assert_eq!(locate("./x/$DIR/DIR", &env), Inside("x/d/DIR".into()));
        assert_eq!(
            ["OUT", "../x", " ", "/dev/null"].map(|name| locate(name, &env)),
            [Outside("/tmp/out".into()), Outside("../x".into()), Unknown, Unknown]
        );
        env.insert("DD_DB".into(), "postgres://ann:secret@db/bank".into());
        assert_eq!(locate("DB", &env), Outside("postgres://db/bank".into()));
        env.insert("COB_FILE_PATH".into(), "data/".into());
        assert_eq!(locate("DIR", &env), Inside("data/d".into()));
    }
}
