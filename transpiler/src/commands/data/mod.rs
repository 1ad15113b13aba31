//! `data convert`, `data show`, `data layout` and `diff`.

mod arguments;
mod described;

use std::io::{self, BufWriter, Write as _};
use std::path::{Path, PathBuf};

use indicatif::{ProgressBar, ProgressStyle};

pub use arguments::{Data, Diff};

use super::{Failure, Outcome, count, discover, output};
use crate::data_files::{
    self, BadRecord, Comparison, Conversion, CsvStyle, DataFile, Entry, Next, Observer, Reader,
    Record, Tally, shown,
};
use crate::diagnostics::printable;
use crate::project::{Error, Result};
use arguments::{Convert, Described, From, Show};
use described::{Description, warn};

pub fn data(command: &Data) -> Outcome {
    match command {
        Data::Convert(arguments) => convert(arguments),
        Data::Show(arguments) => show(arguments),
        Data::Layout(arguments) => layout(arguments),
    }
}

fn input(path: &Path, from: &From, csv: CsvStyle, description: &Description) -> DataFile {
    let format = description.format(path, from.from);
    DataFile {
        path: path.to_owned(),
        table: description.table(),
        format,
        charset: from.from_encoding,
        signs: from.from_signs,
        csv,
    }
}

fn records(number: u64) -> String {
    count(number as usize, "record")
}

fn convert(arguments: &Convert) -> Outcome {
    let Convert { output, rejects, records: wanted, .. } = arguments;
    let Described { copybook, program, .. } = &wanted.described;
    let read: Vec<_> = copybook.iter().chain(program).chain([&arguments.input]).collect();
    check_targets(std::iter::once(output).chain(rejects), &read)?;

    let description = Description::read(&wanted.described)?;
    let keys = arguments.key.iter().chain(&arguments.alternate_key).cloned().collect();
    let layout = description.layout(wanted, keys)?;
    let from = input(&arguments.input, &arguments.from, arguments.csv.style(), &description);
    let to = DataFile {
        path: output.clone(),
        table: description.table(),
        format: description.format(output, arguments.to),
        charset: arguments.to_encoding,
        signs: arguments.to_signs,
        csv: CsvStyle { has_bom: arguments.bom, ..arguments.csv.style() },
    };
    warn(&layout, &[&from], Some(&to));

    let how = Conversion {
        keeps_invalid: arguments.keep_invalid,
        normalizes: arguments.normalize,
        rejects: rejects.clone(),
    };
    let mut progress = Progress(ProgressBar::no_length());
    let totals = data_files::convert(&from, &to, &layout, &how, &mut progress);
    progress.0.finish_and_clear();
    let totals = totals?;
    if let Some(bad) = totals.stopped_at {
        tell!("error: {}: {}", shown(&from.path), printable(&bad.to_string()));
        tell!(
            "The conversion stopped. With `--rejects FILE` it sets bad records aside and goes on."
        );
        return Err(Failure::Rejected);
    }
    if !output::is_standard_output(output) {
        tell!("Wrote {} to {}", records(totals.written), shown(output));
    }
    if let Some(rejects) = rejects.as_ref().filter(|_| totals.rejected > 0) {
        tell!("Wrote {} to {}", count(totals.rejected as usize, "bad record"), rejects.display());
    }
    Ok(())
}

/// Refuses to write over what is read, or to write two things to one file.
fn check_targets<'a>(targets: impl Iterator<Item = &'a PathBuf>, read: &[&PathBuf]) -> Result<()> {
    let identity = |path: &Path| {
        let absolute = std::path::absolute(path).unwrap_or_else(|_| path.to_owned());
        let folder = discover::identity(absolute.parent().unwrap_or(&absolute));
        discover::identity(&folder.join(absolute.file_name().unwrap_or_default()))
    };
    let files = read.iter().filter(|path| !output::is_standard_output(path));
    let mut taken: Vec<_> = files.map(|path| identity(path)).collect();
    for target in targets.filter(|&target| target != Path::new("/dev/null")) {
        if taken.contains(&identity(target)) {
            let problem = format!("{} is named twice; name another file to write", shown(target));
            return Err(Error::Misuse(problem));
        }
        taken.push(identity(target));
    }
    Ok(())
}

/// It draws only on a terminal.
struct Progress(ProgressBar);

impl Observer for Progress {
    fn progress(&mut self, records: u64, bytes: Option<(u64, u64)>) {
        if self.0.position() == 0 {
            let template = match bytes {
                Some(_) => "Converting {bar:30} {bytes}/{total_bytes}, {eta} left",
                None => "Converting {human_pos} records",
            };
            ProgressStyle::with_template(template).into_iter().for_each(|it| self.0.set_style(it));
            bytes.into_iter().for_each(|(_, all)| self.0.set_length(all));
        }
        self.0.set_position(bytes.map_or(records, |(done, _)| done));
    }

    fn rejected(&mut self, bad: &BadRecord) {
        self.0.suspend(|| tell!("rejected: {}", printable(&bad.to_string())));
    }
}

fn show(arguments: &Show) -> Outcome {
    let description = Description::read(&arguments.records.described)?;
    let layout = description.layout(&arguments.records, Vec::new())?;
    let file = input(&arguments.input, &arguments.from, arguments.csv.style(), &description);
    warn(&layout, &[&file], None);
    let (mut reader, mut record) = (Reader::open(&file, &layout)?, Record::default());
    let (mut out, mut outcome) = (BufWriter::new(io::stdout().lock()), Ok(()));
    for number in 1..=arguments.count.map_or(u64::MAX, |it| it.saturating_add(arguments.skip)) {
        let text = match reader.read(&mut record)? {
            Next::End => break,
            _ if number <= arguments.skip => continue,
            Next::Bad(bad) => {
                outcome = Err(Failure::Rejected);
                format!("{bad}\n")
            }
            Next::Record => {
                let fields = record.shown(&layout);
                let width = fields.iter().map(|(name, _)| name.chars().count()).max().unwrap_or(0);
                let lines =
                    fields.iter().map(|(name, value)| format!("  {name:width$}  {value}\n"));
                format!("record {number}\n{}", lines.collect::<String>())
            }
        };
        // A reader that stops early is no failure.
        if out.write_all(printable(&text).as_bytes()).is_err() {
            break;
        }
    }
    outcome
}

fn layout(described: &Described) -> Outcome {
    let description = Description::read(described)?;
    let (unit, records) = description.records()?;
    let entries = data_files::outline(unit, &records);
    if entries.is_empty() {
        return Err(Error::Misuse("there is no record in the layout".into()).into());
    }
    let heading = |it: &Entry| format!("{}{:02} {}", "  ".repeat(it.depth), it.level, it.name);
    let width = entries.iter().map(|entry| heading(entry).chars().count()).max().unwrap_or(0);
    let mut text = String::from("Offset   Size  Item\n");
    for entry @ Entry { offset, size, clauses, .. } in &entries {
        text += format!("{offset:6} {size:6}  {:width$}  {clauses}", heading(entry)).trim_end();
        text.push('\n');
    }
    output::print(&text);
    Ok(())
}

pub fn diff(arguments: &Diff) -> Outcome {
    let description = Description::read(&arguments.records.described)?;
    let layout = description.layout(&arguments.records, Vec::new())?;
    let file = |path: &PathBuf, format, charset, signs| {
        let format = description.format(path, format);
        DataFile {
            path: path.clone(),
            table: description.table(),
            format,
            charset,
            signs,
            csv: arguments.csv.style(),
        }
    };
    let old =
        file(&arguments.old, arguments.old_format, arguments.old_encoding, arguments.old_signs);
    let new =
        file(&arguments.new, arguments.new_format, arguments.new_encoding, arguments.new_signs);
    warn(&layout, &[&old, &new], None);
    let how = Comparison {
        keys: arguments.key.clone(),
        ignored: arguments.ignore.clone(),
        compares_signs: arguments.compare_signs,
    };
    let mut found = 0;
    let tally = data_files::compare(&old, &new, &layout, &how, &mut |difference| {
        found += 1;
        if found <= arguments.limit {
            output::print(&format!("{difference}\n"));
        }
    })?;
    if found > arguments.limit {
        output::print(&format!("... and {} more; `--limit` shows them\n", found - arguments.limit));
    }
    output::print(&summary(&tally));
    if tally.is_equal() { Ok(()) } else { Err(Failure::Rejected) }
}

fn summary(tally: &Tally) -> String {
    let others = [
        (tally.different, "different"),
        (tally.only_old, "only in the old file"),
        (tally.only_new, "only in the new file"),
        (tally.unreadable, "unreadable"),
    ];
    let others = others.iter().filter(|(number, _)| *number > 0);
    let others: String = others.map(|(number, what)| format!(", {number} {what}")).collect();
    format!("{} equal{others}\n", records(tally.equal))
}
