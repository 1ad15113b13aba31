//! The files of a program with a code page. Their records are stored as codes, so keys are in
//! EBCDIC's order too.

use cobol_picture::ebcdic::{HELD, encode, hold};

use super::handle::{Handle, Outcome, Registers, Relation, Target};
use super::printer::{Advance, Motion};
use super::{Fault, FileStatus};
use crate::ebcdic::code;

/// The ASA characters that advance from no line to three.
const SPACINGS: &[u8; 4] = b"+ 0-";
const NEW_PAGE: u8 = b'1';

/// A file of records, as opposed to lines.
pub(super) struct DataSet {
    stored: Box<dyn Handle>,
    /// Each record that is written gets a control character in front.
    is_printed: bool,
    codes: Vec<u8>,
}

impl DataSet {
    pub(super) fn new(stored: Box<dyn Handle>, is_printed: bool) -> Self {
        Self { stored, is_printed, codes: Vec::new() }
    }

    fn encode(&mut self, control: Option<u8>, record: &[u8]) {
        self.codes.clear();
        self.codes.extend(control);
        self.codes.extend_from_slice(record);
        encode(&mut self.codes);
    }

    /// Gives the control character of a record, after writing blank ones for what that cannot say.
    fn advance(
        &mut self,
        motion: Motion,
        len: usize,
        target: Target,
        registers: &mut Registers,
    ) -> Result<u8, Fault> {
        let mut lines = match motion {
            Motion::Plain => 1,
            Motion::After(Advance::Lines(lines)) => usize::from(lines),
            Motion::After(Advance::Page) => return Ok(NEW_PAGE),
            Motion::Before(_) => {
                return Err(Fault::new(
                    FileStatus::PermanentError,
                    "a data set cannot be written BEFORE ADVANCING",
                ));
            }
        };
        let most = SPACINGS.len() - 1;
        while lines > most {
            self.encode(Some(SPACINGS[most]), &vec![b' '; len]);
            self.stored.write(target, &self.codes, Motion::Plain, registers)?;
            lines -= most;
        }
        Ok(SPACINGS[lines])
    }
}

impl Handle for DataSet {
    fn read(&mut self, target: Target, area: &mut [u8], registers: &mut Registers) -> Outcome {
        if matches!(target, Target::Next(_)) {
            let status = self.stored.read(target, area, registers)?;
            let len = registers.record_len.min(area.len());
            hold(&mut area[..len]);
            return Ok(status);
        }
        // The key is in the area.
        encode(area);
        let outcome = self.stored.read(target, area, registers);
        hold(area);
        outcome
    }

    fn write(
        &mut self,
        target: Target,
        record: &[u8],
        motion: Motion,
        reg: &mut Registers,
    ) -> Outcome {
        let has_control = self.is_printed || !matches!(motion, Motion::Plain);
        let control = has_control.then(|| self.advance(motion, record.len(), target, reg));
        self.encode(control.transpose()?, record);
        encode(&mut reg.slack);
        self.stored.write(target, &self.codes, Motion::Plain, reg)
    }

    fn rewrite(&mut self, target: Target, record: &[u8], registers: &mut Registers) -> Outcome {
        self.encode(None, record);
        encode(&mut registers.slack);
        self.stored.rewrite(target, &self.codes, registers)
    }

    fn delete(&mut self, target: Target, area: &[u8], registers: &mut Registers) -> Outcome {
        self.encode(None, area);
        self.stored.delete(target, &self.codes, registers)
    }

    fn start(&mut self, target: Target, relation: Relation, area: &[u8]) -> Outcome {
        self.encode(None, area);
        self.stored.start(target, relation, &self.codes)
    }

    fn refresh(&mut self) -> Result<(), Fault> {
        self.stored.refresh()
    }

    fn publish(&mut self) -> Result<(), Fault> {
        self.stored.publish()
    }

    fn abandon(&mut self) {
        self.stored.abandon();
    }

    fn close(&mut self) -> Result<(), Fault> {
        self.stored.close()
    }
}

/// What ends a line in z/OS UNIX.
const NEW_LINE: u8 = 0x15;

/// Lines as they are stored.
pub(super) fn encode_lines(text: &mut [u8]) {
    for byte in text {
        *byte = if *byte == b'\n' { NEW_LINE } else { code(*byte) };
    }
}

/// Stored lines as they are held. A line feed ends one too.
pub(super) fn hold_lines(codes: &mut [u8]) {
    for byte in codes {
        *byte = if *byte == NEW_LINE { b'\n' } else { HELD[usize::from(*byte)] };
    }
}
