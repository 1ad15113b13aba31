//! Finds the records that the flags describe, in a copybook or in a program.

use std::io::Write as _;
use std::path::Path;

use cobol_rt::database_url::is_postgres;

use super::arguments::{Described, Records};
use crate::commands::arguments::Flags;
use crate::commands::{Failure, Outcome, settings};
use crate::data_files::{self, DataFile, Format, Layout, Wishes};
use crate::diagnostics::{Diagnostic, printable, render};
use crate::pipeline::{self, Analysis};
use crate::project::{Error, IoContext, Result};
use crate::semantics::model::{FileId, ItemId, Unit, Value};

pub struct Description {
    copybook: Option<Unit>,
    file: Option<(Unit, FileId)>,
}

impl Description {
    pub fn read(Described { copybook, program, file, flags }: &Described) -> Outcome<Self> {
        let mut description = Self { copybook: None, file: None };
        if let Some(path) = copybook {
            let flags = flags_for(path, flags)?;
            let analysis = data_files::analyse_copybook(path, &flags.options())?;
            description.copybook = checked(&analysis, &flags)?.first().cloned();
        }
        if let Some(path) = program {
            let flags = flags_for(path, flags)?;
            let analysis =
                pipeline::analyse(path, &flags.options()).while_trying_to("read", path)?;
            description.file = Some(find_file(checked(&analysis, &flags)?, file.as_deref(), path)?);
        }
        Ok(description)
    }

    /// A copybook comes before the program's own records.
    pub fn records(&self) -> Result<(&Unit, Vec<ItemId>)> {
        match (&self.copybook, &self.file) {
            (Some(unit), _) => Ok((unit, data_files::records_of_copybook(unit))),
            (None, Some((unit, file))) => Ok((unit, unit[*file].records.clone())),
            (None, None) => Err(Error::Misuse("the copybook describes no record".into())),
        }
    }

    pub fn layout(&self, records: &Records, keys: Vec<String>) -> Result<Layout> {
        let mut wishes =
            Wishes { views: records.view.clone(), record_length: records.record_length, keys };
        let (unit, items) = self.records()?;
        match (&self.copybook, &self.file) {
            (Some(_), Some((program, file))) => {
                wishes.record_length.get_or_insert(program[*file].max_size);
                let mut layout = Layout::new(unit, &items, None, &wishes)?;
                layout.take_keys(program, *file);
                Ok(layout)
            }
            (_, file) => Layout::new(unit, &items, file.as_ref().map(|&(_, file)| file), &wishes),
        }
    }

    /// The table that the program would use, if it were given a URL that names none.
    pub fn table(&self) -> Option<String> {
        let (unit, file) = self.file.as_ref()?;
        let assigned = match &unit[*file].assign {
            Value::Place(place) => unit[place.item].value.as_ref().map(|it| &it.value),
            literal => Some(literal),
        };
        match assigned? {
            Value::Text(name) if is_postgres(name) => Some(unit[*file].name.clone()),
            Value::Text(name) => {
                Some(str::from_utf8(name).ok()?.trim_end().trim_start_matches('$').to_owned())
            }
            _ => None,
        }
    }

    pub fn format(&self, path: &Path, said: Option<Format>) -> Format {
        let declared = self.file.as_ref().and_then(|(unit, file)| Format::of_file(&unit[*file]));
        said.or(Format::of_name(path)).or(declared).unwrap_or(Format::Fixed)
    }
}

pub fn warn(layout: &Layout, inputs: &[&DataFile], output: Option<&DataFile>) {
    let files: Vec<_> = inputs.iter().copied().chain(output).collect();
    layout.warnings(&files).iter().for_each(|warning| tell!("warning: {}", printable(warning)));
    for file in inputs.iter().filter(|file| file.looks_like_lines(layout)) {
        let name = printable(&file.path.display().to_string());
        tell!("warning: {name} is taken as `fixed`, but looks like `lines`");
    }
}

fn flags_for(source: &Path, flags: &Flags) -> Result<Flags> {
    let mut flags = flags.clone();
    settings::apply_nearest(source, &mut flags).map(|()| flags)
}

/// Warnings are left to `check`.
fn checked<'a>(analysis: &'a Analysis, flags: &Flags) -> Outcome<&'a [Unit]> {
    let errors: Vec<_> =
        analysis.diagnostics.iter().filter(|it| Diagnostic::is_error(it)).cloned().collect();
    let _ =
        std::io::stderr().write_all(render(&errors, &analysis.sources, flags.style()).as_bytes());
    if errors.is_empty() { Ok(analysis.units()) } else { Err(Failure::Rejected) }
}

fn find_file(units: &[Unit], name: Option<&str>, path: &Path) -> Result<(Unit, FileId)> {
    let files: Vec<_> =
        units.iter().flat_map(|unit| unit.file_ids().map(move |file| (unit, file))).collect();
    let found = match name {
        Some(name) => files.iter().find(|(unit, file)| unit[*file].name.eq_ignore_ascii_case(name)),
        None => files.first().filter(|_| files.len() == 1),
    };
    found.map(|&(unit, file)| (unit.clone(), file)).ok_or_else(|| {
        let names: Vec<_> = files.iter().map(|(unit, file)| unit[*file].name.as_str()).collect();
        match &names[..] {
            [] => settings::mistake(path, "it declares no file"),
            _ => settings::mistake(path, &format!("`--file` must be one of {}", names.join(", "))),
        }
    })
}
