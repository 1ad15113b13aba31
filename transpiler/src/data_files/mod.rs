//! Data files: their layouts, their formats, and conversion and comparison field by field.
//!
//! A reader of any format gives a [`Record`], which is bytes in some encoding, and a writer of any
//! format takes one. Nothing here prints.

mod charset;
mod compare;
mod convert;
mod float;
mod formats;
mod layout;
mod number;
mod reader;
mod record;
mod text;
mod transcode;
mod value;

use std::io::Read as _;
use std::path::{Path, PathBuf};
use std::{fmt, fs};

use clap::ValueEnum;
use cobol_rt::database_url;
use serde::Deserialize;

pub use charset::{Charset, Signs};
pub use compare::{Comparison, Difference, Side, Tally, compare};
pub use convert::{Conversion, Observer, Totals, convert};
pub use formats::csv::{CsvStyle, DecimalMark};
pub use layout::{
    Entry, Layout, Occurrence, View, Wishes, analyse_copybook, outline, records_of_copybook,
};
pub use reader::{Next, Reader};
pub use record::{BadRecord, Record};
pub use text::read_lines;

use crate::project::{Error, Result};
use crate::semantics::model::{self, Organization};
use charset::Code;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize, ValueEnum)]
#[serde(rename_all = "lowercase")]
pub enum Format {
    /// Records of one size, with nothing between them
    Fixed,
    /// Each record after its length, as GnuCOBOL writes it
    Variable,
    /// Each record after its record descriptor word, as z/OS writes it
    Rdw,
    /// A line for each record, without trailing spaces
    Lines,
    /// A relative file
    Relative,
    /// An indexed file of a translated program
    Indexed,
    /// A header, and a row for each record
    Csv,
    /// A JSON object on each line
    Jsonl,
}

impl Format {
    /// How a translated program stores the file. `None` if it is not stored.
    pub fn of_file(file: &model::File) -> Option<Self> {
        match file.organization {
            Organization::Sequential if file.linage.is_some() => Some(Self::Lines),
            Organization::Sequential if file.min_size.is_some() && file.is_ebcdic => {
                Some(Self::Rdw)
            }
            Organization::Sequential if file.min_size.is_some() => Some(Self::Variable),
            Organization::Sequential => Some(Self::Fixed),
            Organization::LineSequential => Some(Self::Lines),
            Organization::Relative => Some(Self::Relative),
            Organization::Indexed => Some(Self::Indexed),
            Organization::Sort | Organization::Keyboard | Organization::Display => None,
        }
    }

    /// The format that a URL or the extension of a name stands for.
    pub fn of_name(path: &Path) -> Option<Self> {
        if is_url(path) {
            return Some(Self::Indexed);
        }
        match path.extension()?.to_str()?.to_ascii_lowercase().as_str() {
            "csv" => Some(Self::Csv),
            "jsonl" | "ndjson" => Some(Self::Jsonl),
            _ => None,
        }
    }

    /// Whether it holds the values of fields, and not their bytes.
    fn holds_values(self) -> bool {
        matches!(self, Self::Csv | Self::Jsonl)
    }

    /// Whether it keeps no length, so that spaces at the end of a record mean nothing.
    fn pads(self, layout: &Layout) -> bool {
        match self {
            Self::Fixed | Self::Lines => true,
            Self::Relative | Self::Indexed => !layout.is_varying,
            Self::Variable | Self::Rdw | Self::Csv | Self::Jsonl => false,
        }
    }
}

impl fmt::Display for Format {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        self.to_possible_value().map_or(Ok(()), |value| f.write_str(value.get_name()))
    }
}

/// Whether the name is that of a file in a database.
pub fn is_url(path: &Path) -> bool {
    database_url::is_postgres(path.as_os_str().as_encoded_bytes())
}

/// The name as messages give it: without a password.
pub fn shown(path: &Path) -> String {
    database_url::redact(&path.to_string_lossy()).into_owned()
}

/// A file, and how its records are stored.
#[derive(Clone, Debug)]
pub struct DataFile {
    /// Or the URL of a table.
    pub path: PathBuf,
    /// The table of a URL that names none.
    pub table: Option<String>,
    pub format: Format,
    /// `None` is UTF-8, or what the start of a CSV or JSON file shows.
    pub charset: Option<Charset>,
    /// `None` is what the dialect of the layout writes.
    pub signs: Option<Signs>,
    pub csv: CsvStyle,
}

impl DataFile {
    pub fn new(path: impl Into<PathBuf>, format: Format) -> Self {
        Self {
            path: path.into(),
            table: None,
            format,
            charset: None,
            signs: None,
            csv: CsvStyle::default(),
        }
    }

    /// What the bytes of its records mean. `None` if it holds values.
    fn code(&self, layout: &Layout) -> Result<Option<Code>> {
        let charset = self.charset.unwrap_or_default();
        if self.format.holds_values() {
            Ok(None)
        } else if charset.is_utf16() {
            Err(self.mistake("only CSV and JSON Lines can be in UTF-16"))
        } else {
            Ok(Some(Code::new(charset, self.signs.unwrap_or(layout.signs))))
        }
    }

    /// Whether it is said to be `fixed`, but its first records are text that breaks into lines.
    pub fn looks_like_lines(&self, layout: &Layout) -> bool {
        if self.format != Format::Fixed || self.is_ebcdic() || !self.path.is_file() {
            return false;
        }
        let mut start = Vec::new();
        let read = fs::File::open(&self.path)
            .and_then(|it| it.take(4 * layout.size() as u64).read_to_end(&mut start));
        let is_text = |byte: &u8| !byte.is_ascii_control() || byte.is_ascii_whitespace();
        // A record may end in a line feed of its own.
        let is_within = |at: usize| !(at + 1).is_multiple_of(layout.size());
        read.is_ok()
            && start.iter().all(is_text)
            && memchr::memchr_iter(b'\n', &start).any(is_within)
    }

    fn check_place(&self) -> Result<()> {
        if is_url(&self.path) && self.format != Format::Indexed {
            return Err(self.mistake(format!("a database holds `indexed`, not `{}`", self.format)));
        }
        Ok(())
    }

    fn is_ebcdic(&self) -> bool {
        !self.format.holds_values() && self.charset.is_some_and(Charset::is_ebcdic)
    }

    fn mistake(&self, problem: impl fmt::Display) -> Error {
        Error::Misuse(format!("{}: {problem}", shown(&self.path)))
    }
}
