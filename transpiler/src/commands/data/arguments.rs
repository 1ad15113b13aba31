//! The flags of `data` and `diff`.

use std::path::PathBuf;

use clap::{Args, Subcommand};

use crate::commands::arguments::Flags;
use crate::data_files::{Charset, CsvStyle, DecimalMark, Format, Signs, View};

#[derive(Subcommand)]
pub enum Data {
    /// Convert a data file to another format or encoding, without loss
    Convert(Convert),
    /// Print the records of a data file, field by field
    Show(Show),
    /// Print the offsets and sizes of a record's fields
    Layout(Described),
}

/// Where the layout of the records comes from.
#[derive(Args)]
#[command(next_help_heading = "Layout")]
pub struct Described {
    /// The copybook that describes the records
    #[arg(long, value_name = "FILE", required_unless_present = "program")]
    pub copybook: Option<PathBuf>,
    /// A program whose FD and SELECT give the layout, the keys and the format
    #[arg(long, value_name = "FILE")]
    pub program: Option<PathBuf>,
    /// Which file of the program, by its name in SELECT
    #[arg(long, value_name = "NAME", requires = "program")]
    pub file: Option<String>,
    #[command(flatten)]
    pub flags: Flags,
}

#[derive(Args)]
#[command(next_help_heading = "Layout")]
pub struct Records {
    /// Choose a REDEFINES or a record: NAME, 'NAME when FIELD=VALUE,VALUE' or 'NAME when
    /// CONDITION-NAME'; may be repeated
    #[arg(long, value_name = "RULE")]
    pub view: Vec<View>,
    /// The size of the records, if they are longer than the layout
    #[arg(long, value_name = "BYTES")]
    pub record_length: Option<usize>,
    #[command(flatten)]
    pub described: Described,
}

#[derive(Args)]
pub struct From {
    /// The input's format [default: by its extension, or the program's, or fixed]
    #[arg(long, value_name = "FORMAT")]
    pub from: Option<Format>,
    /// The input's encoding, such as cp037, cp1047, latin-1 or shift_jis [default: utf-8]
    #[arg(long, value_name = "NAME")]
    pub from_encoding: Option<Charset>,
    /// The input's zoned signs, if it is not in EBCDIC [default: the dialect's]
    #[arg(long, value_name = "KIND")]
    pub from_signs: Option<Signs>,
}

#[derive(Args)]
#[command(next_help_heading = "CSV")]
pub struct Csv {
    /// What separates cells: a character, or `tab` [default: detected, or a comma]
    #[arg(long, value_name = "CHARACTER", value_parser = delimiter)]
    delimiter: Option<u8>,
    /// The decimal mark [default: detected, or point]
    #[arg(long, value_name = "MARK")]
    decimal: Option<DecimalMark>,
    /// Leave out a column that is not a field; may be repeated
    #[arg(long, value_name = "NAME")]
    skip_column: Vec<String>,
}

#[derive(Args)]
pub struct Convert {
    /// The file or postgres:// URL to read; `-` is standard input
    #[arg(value_name = "IN")]
    pub input: PathBuf,
    /// The file or postgres:// URL to write; `-` is standard output
    #[arg(value_name = "OUT")]
    pub output: PathBuf,
    #[command(flatten)]
    pub from: From,
    /// The output's format [default: by its extension, or the program's, or fixed]
    #[arg(long, value_name = "FORMAT")]
    pub to: Option<Format>,
    /// The output's encoding [default: utf-8]
    #[arg(long, value_name = "NAME")]
    pub to_encoding: Option<Charset>,
    /// The output's zoned signs, if it is not in EBCDIC [default: the dialect's]
    #[arg(long, value_name = "KIND")]
    pub to_signs: Option<Signs>,
    /// The prime key of an indexed output: NAME, or NAME+NAME for a split key
    #[arg(long, value_name = "NAME")]
    pub key: Option<String>,
    /// An alternate key: NAME or 'NAME with duplicates'; may be repeated
    #[arg(long, value_name = "NAME", requires = "key")]
    pub alternate_key: Vec<String>,
    /// Write bad records to FILE as they were read, and go on
    #[arg(long, value_name = "FILE")]
    pub rejects: Option<PathBuf>,
    /// Carry over numeric fields that hold no number, and text fields that hold no text
    #[arg(long)]
    pub keep_invalid: bool,
    /// Write the usual signs, round floating point, and allow record lengths and relative numbers to be lost
    #[arg(long)]
    pub normalize: bool,
    #[command(flatten)]
    pub csv: Csv,
    /// Start CSV in UTF-8 with a byte-order mark, as Excel needs
    #[arg(long, help_heading = "CSV")]
    pub bom: bool,
    #[command(flatten)]
    pub records: Records,
}

#[derive(Args)]
pub struct Show {
    /// The file or postgres:// URL to read; `-` is standard input
    #[arg(value_name = "IN")]
    pub input: PathBuf,
    #[command(flatten)]
    pub from: From,
    /// Leave out this many records at the start
    #[arg(long, value_name = "N", default_value = "0")]
    pub skip: u64,
    /// Show at most this many records
    #[arg(long, value_name = "N")]
    pub count: Option<u64>,
    #[command(flatten)]
    pub csv: Csv,
    #[command(flatten)]
    pub records: Records,
}

#[derive(Args)]
pub struct Diff {
    /// The file of the old system
    pub old: PathBuf,
    /// The file of the new system
    pub new: PathBuf,
    /// The format of OLD [default: by its extension, or the program's, or fixed]
    #[arg(long, value_name = "FORMAT")]
    pub old_format: Option<Format>,
    /// The encoding of OLD [default: utf-8]
    #[arg(long, value_name = "NAME")]
    pub old_encoding: Option<Charset>,
    /// The zoned signs of OLD, if it is not in EBCDIC [default: the dialect's]
    #[arg(long, value_name = "KIND")]
    pub old_signs: Option<Signs>,
    /// The format of NEW
    #[arg(long, value_name = "FORMAT")]
    pub new_format: Option<Format>,
    /// The encoding of NEW
    #[arg(long, value_name = "NAME")]
    pub new_encoding: Option<Charset>,
    /// The zoned signs of NEW
    #[arg(long, value_name = "KIND")]
    pub new_signs: Option<Signs>,
    /// Match records by these fields or groups, and not by position
    #[arg(long, value_name = "NAME", value_delimiter = ',')]
    pub key: Vec<String>,
    /// Leave out these fields or groups
    #[arg(long, value_name = "NAME", value_delimiter = ',')]
    pub ignore: Vec<String>,
    /// Count an unusual sign, or the sign of a zero, as a difference
    #[arg(long)]
    pub compare_signs: bool,
    /// Print at most this many differences; all are counted
    #[arg(long, value_name = "N", default_value = "100")]
    pub limit: u64,
    #[command(flatten)]
    pub csv: Csv,
    #[command(flatten)]
    pub records: Records,
}

impl Csv {
    pub fn style(&self) -> CsvStyle {
        CsvStyle {
            delimiter: self.delimiter,
            decimal_mark: self.decimal,
            has_bom: false,
            skipped: self.skip_column.clone(),
        }
    }
}

fn delimiter(text: &str) -> Result<u8, &'static str> {
    match text.as_bytes() {
        b"tab" | b"\\t" | b"\t" => Ok(b'\t'),
        &[mark] if mark.is_ascii_punctuation() && mark != b'"' => Ok(mark),
        _ => Err("expected `tab` or one punctuation mark"),
    }
}
