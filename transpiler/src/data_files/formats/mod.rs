//! A source and a sink for each format.

mod cells;
pub mod csv;
mod input;
mod json;
mod keyed;
mod output;
mod sequential;

use std::rc::Rc;

pub use output::Output;
pub use sequential::push_variable;

use super::charset::Code;
use super::layout::Layout;
use super::record::{Checked, Record};
use super::{DataFile, Format};
use crate::project::Result;
use cells::Assembler;
use input::Input;
pub use input::Progress;

/// The outer error ends the work. The inner one is about one record.
pub type Step = Result<Checked>;

pub trait Source {
    /// Gives the record its bytes, and its slot if it has one. `None` at the end.
    fn read(&mut self, record: &mut Record) -> Result<Option<Checked>>;

    /// The last record as the file has it, for a file of rejects.
    fn raw(&self) -> &[u8];

    /// What a file of rejects starts with.
    fn header(&self) -> &[u8] {
        &[]
    }

    /// Where the last record starts, in a file of text.
    fn line(&self) -> Option<u64> {
        None
    }

    fn extras(&self) -> Result<Extras>;
}

pub trait Sink {
    /// A record with a flaw leaves no trace.
    fn write(&mut self, record: &Record) -> Step;

    /// Until this succeeds the file is as it was.
    fn finish(self: Box<Self>) -> Result<()>;
}

/// What the records of a source may have beside their fields.
#[derive(Clone, Copy, Default)]
pub struct Extras {
    pub length: bool,
    pub slot: bool,
}

/// What may happen to a record, beyond being carried over as it is.
#[derive(Clone, Copy, Default)]
pub struct Licence {
    pub keeps_invalid: bool,
    pub normalizes: bool,
}

/// Values are stored in the first of `codes` that can hold all those of a record.
pub fn open<'a>(
    file: &'a DataFile,
    layout: &'a Layout,
    codes: Vec<Rc<Code>>,
    licence: Licence,
) -> Result<(Box<dyn Source + 'a>, Progress)> {
    file.check_place()?;
    let assembler = |codes| Assembler::new(layout, codes, licence);
    if matches!(file.format, Format::Relative | Format::Indexed) {
        return Ok((keyed::open(file, layout)?, Progress::default()));
    }
    let (input, progress) = Input::open(file, layout)?;
    let source: Box<dyn Source> = match file.format {
        Format::Csv => Box::new(csv::Reader::new(input, layout, assembler(codes))?),
        Format::Jsonl => Box::new(json::Reader::new(input, layout, assembler(codes))),
        _ => Box::new(sequential::Reader::new(input, layout)),
    };
    Ok((source, progress))
}

/// A sink of bytes takes records that are already in the file's encoding.
pub fn create<'a>(
    file: &'a DataFile,
    layout: &'a Layout,
    source: &dyn Source,
    licence: Licence,
) -> Result<Box<dyn Sink + 'a>> {
    file.check_place()?;
    Ok(match file.format {
        Format::Relative | Format::Indexed => keyed::create(file, layout)?,
        Format::Csv => Box::new(csv::Writer::new(file, layout, source.extras()?, licence)?),
        Format::Jsonl => Box::new(json::Writer::new(file, layout, licence)?),
        _ => Box::new(sequential::Writer::new(file, layout)?),
    })
}
