//! The samples, saved in each form that source comes in, give the Rust that the clean ones give.

use std::fs;

use cobol2rs::diagnostics::Code;
use cobol2rs::options::Options;
use encoding_rs::{EUC_JP, Encoding, GBK, SHIFT_JIS, UTF_8, WINDOWS_1252};

use crate::{ebcdic, files, in_package, translate_files};

type Save = fn(&str) -> Vec<u8>;

/// Forms for any format. Those of a code page put its characters where they are ignored.
const FORMS: &[(&str, Save)] = &[
    ("UTF-8 with a mark", |text| format!("\u{FEFF}{text}").into()),
    ("UTF-16LE with a mark", |text| utf16(&format!("\u{FEFF}{}", crlf(text)), u16::to_le_bytes)),
    ("UTF-16BE", |text| utf16(text, u16::to_be_bytes)),
    ("DOS", |text| format!("{}\x1A\x1A", crlf(text)).into()),
    ("CR alone", |text| text.replace('\n', "\r").into()),
    ("tabs, and no last line end", |text| each_line(text, with_tabs).trim_end().into()),
    ("lower case", |text| each_line(text, lower_case).into()),
    ("EBCDIC lines", |text| ebcdic(&text.replace('\n', "\u{85}"), &[])),
    ("EBCDIC with CR LF", |text| ebcdic(&crlf(text), &[])),
];

const FIXED_FORMS: &[(&str, Save)] = &[
    ("cards", |text| cards(text, "PAYROLL1", "\n").into()),
    ("cards without line ends", |text| cards(text, "PAYROLL1", "").into()),
    ("EBCDIC cards", |text| ebcdic(&cards(text, "PAYROLL1", ""), &[])),
    ("EBCDIC variable records", |text| text.lines().flat_map(described).collect()),
    ("UTF-8", |text| marked(text, "für 1", UTF_8)),
    ("Latin-1", |text| marked(text, "Größe€", WINDOWS_1252)),
    ("Shift_JIS", |text| marked(text, "表の能", SHIFT_JIS)),
    ("EUC-JP", |text| marked(text, "表の能", EUC_JP)),
    ("GBK", |text| marked(text, "总资产", GBK)),
];

/// SQL keeps its letter case, and says which encoding its host variables have.
const SEEN_IN_SQL: [&str; 5] = ["lower case", "Latin-1", "Shift_JIS", "EUC-JP", "GBK"];

fn crlf(text: &str) -> String {
    text.replace('\n', "\r\n")
}

fn utf16(text: &str, bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(bytes).collect()
}

fn each_line(text: &str, change: impl Fn(&str) -> String) -> String {
    text.lines().map(|line| change(line) + "\n").collect()
}

fn with_tabs(line: &str) -> String {
    let tabs = (line.len() - line.trim_start().len()) / 8;
    "\t".repeat(tabs) + &line[tabs * 8..]
}

/// Literals and comments keep their case, as do the names of programs and files.
fn lower_case(line: &str) -> String {
    let stops = ["\"", "'", "*>", "PROGRAM", "ASSIGN", "AUTHOR", "DATE-WRITTEN"];
    let end = stops.iter().filter_map(|stop| line.find(stop)).min().unwrap_or(line.len());
    let end = if line.get(6..7) == Some("*") { 0 } else { end };
    line[..end].to_ascii_lowercase() + &line[end..]
}

fn after_sequence(line: &str) -> &str {
    line.get(6..).unwrap_or("")
}

fn cards(text: &str, tag: &str, end: &str) -> String {
    let card = |(at, line)| format!("{at:04}00{:66}{tag}{end}", after_sequence(line));
    text.lines().enumerate().map(card).collect()
}

fn described(line: &str) -> Vec<u8> {
    [vec![0, line.len() as u8 + 4, 0, 0], ebcdic(line, &[])].concat()
}

/// `mark` has six bytes, so every column is off unless columns count bytes.
fn marked(text: &str, mark: &str, encoding: &'static Encoding) -> Vec<u8> {
    let text = each_line(text, |line| format!("{mark}{:66}PAYROLL1", after_sequence(line)));
    encoding.encode(&text).0.into_owned()
}

#[test]
fn the_samples_translate_alike_in_every_form() {
    let samples = files(&in_package("../samples"), &["toml"]);
    let mut forms_tried = 0;
    for (turn, case) in samples.iter().filter(|path| path.ends_with("case.toml")).enumerate() {
        let sample = case.parent().unwrap();
        let sources = files(sample, &["cbl", "cpy", "dcl"]);
        let saved = |save: Save| {
            let one = |path: &std::path::PathBuf| {
                let name = path.file_name().unwrap().to_str().unwrap().to_owned();
                (name, save(&fs::read_to_string(path).unwrap()))
            };
            translate_files(&sources.iter().map(one).collect::<Vec<_>>(), &Options::default())
        };
        let clean = saved(|text| text.into());
        assert!(!clean.rust.is_empty(), "{}: {}", sample.display(), clean.said());
        let is_card = |line: &str| line.len() <= 72 && line.bytes().take(6).all(|it| it <= b'9');
        let is_fixed =
            sources.iter().all(|it| fs::read_to_string(it).unwrap().lines().all(is_card));
        let forms = FORMS.iter().chain(FIXED_FORMS.iter().filter(|_| is_fixed));
        // Each sample takes a fifth of the forms, unless all are asked for.
        let step = if std::env::var_os("ALL_FORMS").is_some() { 1 } else { 5 };
        for (form, save) in forms.skip(turn % step).step_by(step) {
            let mut other = saved(*save);
            other
                .diagnostics
                .retain(|it| !(form.contains("EBCDIC") && it.code == Code::DoubtfulEncoding));
            assert_eq!(other.said(), clean.said(), "{} as {form}", sample.display());
            if clean.runtime_features.contains(&"sql") && SEEN_IN_SQL.contains(form) {
                continue;
            }
            let difference = similar::TextDiff::from_lines(&clean.rust, &other.rust);
            assert!(clean.rust == other.rust, "{form}:\n{}", difference.unified_diff());
            forms_tried += 1;
        }
    }
    assert!(forms_tried >= FORMS.len() + FIXED_FORMS.len());
}
