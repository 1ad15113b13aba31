//! Lays out written records: line ends, ADVANCING and LINAGE.

use super::handle::Registers;
use super::{Fault, FileStatus};
use crate::Integer;

/// No single advance or part of a page is longer than this many lines.
const MOST_LINES: i64 = 0xFFFF;
const FORM_FEED: u8 = 0x0C;

/// ADVANCING n LINES.
#[derive(Clone, Copy, Debug)]
pub struct Lines<N>(pub N);

/// ADVANCING PAGE, or to a channel.
#[derive(Clone, Copy, Debug)]
pub struct Page;

/// The operand of ADVANCING: [`Lines`] or [`Page`].
pub trait Advancing {
    #[doc(hidden)]
    fn advance(self) -> Advance;
}

#[derive(Clone, Copy)]
#[non_exhaustive]
pub enum Advance {
    Lines(u16),
    Page,
}

impl<N: Integer> Advancing for Lines<N> {
    #[inline]
    fn advance(self) -> Advance {
        Advance::Lines(self.0.to_i64().clamp(0, MOST_LINES) as u16)
    }
}

impl Advancing for Page {
    #[inline]
    fn advance(self) -> Advance {
        Advance::Page
    }
}

/// The ADVANCING phrase of a WRITE.
#[derive(Clone, Copy)]
pub(super) enum Motion {
    Plain,
    Before(Advance),
    After(Advance),
}

/// The LINAGE clause: the shape of a logical page, in lines.
#[derive(Clone, Copy, Debug)]
pub struct Linage {
    body: i64,
    footing: Option<i64>,
    top: i64,
    bottom: i64,
}

impl Linage {
    /// A page with this many lines in its body.
    pub fn new(body: impl Integer) -> Self {
        Self { body: body.to_i64(), footing: None, top: 0, bottom: 0 }
    }

    /// WITH FOOTING AT: the line of the body from which END-OF-PAGE is reported.
    #[must_use]
    pub fn footing(self, line: impl Integer) -> Self {
        Self { footing: Some(line.to_i64()), ..self }
    }

    /// LINES AT TOP.
    #[must_use]
    pub fn top(self, lines: impl Integer) -> Self {
        Self { top: lines.to_i64(), ..self }
    }

    /// LINES AT BOTTOM.
    #[must_use]
    pub fn bottom(self, lines: impl Integer) -> Self {
        Self { bottom: lines.to_i64(), ..self }
    }

    fn checked(self) -> Result<Self, Fault> {
        let is_valid = (1..=i64::from(i32::MAX)).contains(&self.body)
            && self.footing.is_none_or(|footing| (1..=self.body).contains(&footing))
            && [self.top, self.bottom].iter().all(|margin| (0..=MOST_LINES).contains(margin));
        if is_valid { Ok(self) } else { Err(FileStatus::BadLinage.into()) }
    }
}

/// How records are told apart in a sequential file.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Framing {
    Fixed,
    /// Each follows its length in two big-endian bytes, and two zero bytes.
    Prefixed,
    /// The same, but the length counts those four bytes: a record descriptor word.
    Described,
    Lines,
}

impl Framing {
    /// How much of the length that a record follows is not the record's own.
    pub(super) fn overhead(self) -> usize {
        if self == Self::Described { PREFIX_LEN } else { 0 }
    }
}

pub(super) const PREFIX_LEN: usize = 4;

pub(super) struct Printer {
    framing: Framing,
    /// The shape of the current page.
    page: Option<Linage>,
    needs_top_margin: bool,
    /// Whether the last line was written AFTER ADVANCING, and so has no end yet.
    needs_line_end: bool,
}

impl Printer {
    pub(super) fn new(framing: Framing, registers: &mut Registers) -> Result<Self, Fault> {
        registers.linage_counter = 0;
        let page = registers.linage.map(Linage::checked).transpose()?;
        registers.linage_counter = page.is_some().into();
        Ok(Self { framing, page, needs_top_margin: true, needs_line_end: false })
    }

    #[inline]
    pub(super) fn print(
        &mut self,
        record: &[u8],
        motion: Motion,
        registers: &mut Registers,
        out: &mut Vec<u8>,
    ) -> Result<(), Fault> {
        if let Some(page) = self.page {
            return self.print_on_page(page, record, motion, registers, out);
        }
        let length = record.len() + self.framing.overhead();
        if length > usize::from(u16::MAX)
            && matches!(self.framing, Framing::Prefixed | Framing::Described)
        {
            return Err(FileStatus::BadRecordLength.into());
        }
        if let Motion::After(advance) = motion {
            feed(advance, out);
            self.needs_line_end = true;
        }
        match self.framing {
            Framing::Fixed => out.extend_from_slice(record),
            Framing::Prefixed | Framing::Described => {
                out.extend_from_slice(&((length as u32) << 16).to_be_bytes());
                out.extend_from_slice(record);
            }
            Framing::Lines => out.extend_from_slice(without_trailing_spaces(record)),
        }
        match motion {
            Motion::Before(advance) => {
                feed(advance, out);
                self.needs_line_end = false;
            }
            Motion::Plain if self.framing == Framing::Lines => {
                out.push(b'\n');
                self.needs_line_end = false;
            }
            Motion::Plain | Motion::After(_) => {}
        }
        Ok(())
    }

    /// Ends the last line, for CLOSE.
    pub(super) fn finish(&mut self, out: &mut Vec<u8>) {
        if std::mem::take(&mut self.needs_line_end) {
            out.push(b'\n');
        }
    }

    /// Under LINAGE each record ends its own line, which counts as one line of any advance.
    fn print_on_page(
        &mut self,
        page: Linage,
        record: &[u8],
        motion: Motion,
        registers: &mut Registers,
        out: &mut Vec<u8>,
    ) -> Result<(), Fault> {
        if std::mem::take(&mut self.needs_top_margin) {
            skip(page.top as usize, out);
        }
        if let Motion::After(advance) = motion {
            self.move_on_page(page, advance, registers, out)?;
        }
        out.extend_from_slice(without_trailing_spaces(record));
        out.push(b'\n');
        match motion {
            Motion::Plain => self.move_on_page(page, Advance::Lines(1), registers, out),
            Motion::Before(advance) => self.move_on_page(page, advance, registers, out),
            Motion::After(_) => Ok(()),
        }
    }

    fn move_on_page(
        &mut self,
        page: Linage,
        advance: Advance,
        registers: &mut Registers,
        out: &mut Vec<u8>,
    ) -> Result<(), Fault> {
        let body = page.body as usize;
        if let Advance::Lines(count) = advance {
            let count = usize::from(count);
            let line = registers.linage_counter + count;
            registers.end_of_page =
                line > body || page.footing.is_some_and(|footing| line >= footing as usize);
            if line <= body {
                registers.linage_counter = line;
                skip(count.saturating_sub(1), out);
                return Ok(());
            }
        }
        let next = registers.linage.unwrap_or(page).checked()?;
        let rest = (body - registers.linage_counter).min(MOST_LINES as usize);
        skip(rest + (page.bottom + next.top) as usize, out);
        self.page = Some(next);
        registers.linage_counter = 1;
        Ok(())
    }
}

#[inline]
fn feed(advance: Advance, out: &mut Vec<u8>) {
    match advance {
        Advance::Lines(0) => out.push(b'\r'),
        Advance::Lines(1) => out.push(b'\n'),
        Advance::Lines(count) => skip(count.into(), out),
        Advance::Page => out.push(FORM_FEED),
    }
}

fn skip(lines: usize, out: &mut Vec<u8>) {
    out.resize(out.len() + lines, b'\n');
}

#[inline]
fn without_trailing_spaces(mut record: &[u8]) -> &[u8] {
    while let Some((rest, word)) = record.split_last_chunk::<8>() {
        let marks = u64::from_le_bytes(*word) ^ u64::from_le_bytes([b' '; 8]);
        if marks != 0 {
            return &record[..record.len() - marks.leading_zeros() as usize / 8];
        }
        record = rest;
    }
    &record[..record.iter().rposition(|&byte| byte != b' ').map_or(0, |last| last + 1)]
}
