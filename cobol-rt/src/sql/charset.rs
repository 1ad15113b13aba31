//! Between the bytes of an item and the Unicode text of a database, with no loss either way.
//!
//! A byte that is no character travels as one of the last 256 code points, so HIGH-VALUE sorts
//! last. PostgreSQL has no NUL, so LOW-VALUE takes the place of U+0001, and still sorts first.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use super::encoding::Encoding;
use crate::{RunUnit, ebcdic};

const FIRST_ESCAPE: u32 = 0x10_FF00;
pub(super) const LOW_VALUE: char = '\u{1}';
/// What stands in for a character that the charset lacks. It is what is held for EBCDIC's X'3F' too.
const SUBSTITUTE: u8 = 0x1A;

#[derive(Clone, Default)]
pub(super) enum Charset {
    #[default]
    Utf8,
    Other(Encoding),
    /// The character of each byte that is held.
    Ebcdic(Arc<[char; 256]>),
}

pub(super) fn escaped(byte: u8) -> char {
    char::from_u32(FIRST_ESCAPE + u32::from(byte)).unwrap_or(char::MAX)
}

pub(super) fn unescaped(character: char) -> Option<u8> {
    match character {
        LOW_VALUE => Some(0),
        _ => u32::from(character).checked_sub(FIRST_ESCAPE).map(|byte| byte as u8),
    }
}

/// Adds the character that `bytes` stand for, or else their escapes.
fn push(text: &mut String, bytes: &[u8], character: Option<char>) {
    match character {
        Some('\0') => text.push(LOW_VALUE),
        Some(character) if unescaped(character).is_none() => text.push(character),
        _ => text.extend(bytes.iter().copied().map(escaped)),
    }
}

impl Charset {
    pub fn new(rt: &RunUnit, encoding: Option<Encoding>) -> Self {
        rt.host.characters().map(Self::Ebcdic).or(encoding.map(Self::Other)).unwrap_or_default()
    }

    pub fn is_ebcdic(&self) -> bool {
        matches!(self, Self::Ebcdic(_))
    }

    fn needs_no_conversion(&self, bytes: &[u8]) -> bool {
        !self.is_ebcdic() && bytes.iter().all(|byte| (2..0x80).contains(byte))
    }

    pub fn text(&self, held: &[u8]) -> String {
        if self.needs_no_conversion(held) {
            return String::from_utf8_lossy(held).into_owned();
        }
        let mut text = String::with_capacity(held.len());
        match self {
            Self::Utf8 => {
                for chunk in held.utf8_chunks() {
                    for character in chunk.valid().chars() {
                        push(
                            &mut text,
                            character.encode_utf8(&mut [0; 4]).as_bytes(),
                            Some(character),
                        );
                    }
                    push(&mut text, chunk.invalid(), None);
                }
            }
            Self::Other(encoding) => {
                let mut end = 0;
                for (bytes, character) in encoding.characters(held) {
                    end += bytes.len();
                    // In Latin-1, HIGH-VALUE is also a letter, which starts no word and is not doubled.
                    let is_high_value = bytes == [0xFF]
                        && (end == 1 || held[end - 2] == 0xFF || held.get(end) == Some(&0xFF));
                    push(&mut text, bytes, character.filter(|_| !is_high_value));
                }
            }
            Self::Ebcdic(page) => {
                for &byte in held {
                    push(&mut text, &[byte], (byte != 0xFF).then(|| page[usize::from(byte)]));
                }
            }
        }
        text
    }

    /// The bytes that an item holds for a text, and whether the charset lacks a character of it.
    pub fn held(&self, text: &str) -> (Vec<u8>, bool) {
        if self.needs_no_conversion(text.as_bytes()) {
            return (text.into(), false);
        }
        let (mut held, mut is_substituted) = (Vec::with_capacity(text.len()), false);
        for character in text.chars() {
            let size = held.len();
            match (unescaped(character), self) {
                (Some(byte), _) => held.push(byte),
                (None, Self::Utf8) => held.extend(character.encode_utf8(&mut [0; 4]).bytes()),
                (None, Self::Other(encoding)) => {
                    held.extend(encoding.encode(character).iter().flatten())
                }
                (None, Self::Ebcdic(page)) => {
                    // Most characters are held as they are in Latin-1.
                    let mut bytes = u8::try_from(character).into_iter().chain(0..=0xFF);
                    held.extend(bytes.find(|&byte| page[usize::from(byte)] == character));
                }
            }
            if held.len() == size {
                held.push(SUBSTITUTE);
                is_substituted = true;
            }
        }
        (held, is_substituted)
    }

    /// The longest start of `held` that has at most `size` bytes and cuts no character.
    pub fn whole_characters(&self, held: &[u8], size: usize) -> usize {
        match (self, str::from_utf8(held)) {
            (Self::Utf8, Ok(text)) => text.floor_char_boundary(size),
            (Self::Other(encoding), _) => {
                let ends = encoding.characters(held).scan(0, |end, (bytes, _)| {
                    *end += bytes.len();
                    Some(*end)
                });
                ends.take_while(|&end| end <= size).last().unwrap_or(0)
            }
            _ => size.min(held.len()),
        }
    }

    /// An item's bytes, as a binary column has them.
    pub fn binary(&self, held: Vec<u8>) -> Vec<u8> {
        if self.is_ebcdic() { ebcdic::to_bytes(&held[..]) } else { held }
    }

    pub fn held_binary(&self, bytes: Vec<u8>) -> Vec<u8> {
        if self.is_ebcdic() { ebcdic::from_bytes(&bytes) } else { bytes }
    }
}

/// The charset of the running statement, for a back end where text meets a binary column.
#[derive(Clone, Default)]
pub(super) struct CurrentCharset(Arc<Mutex<Charset>>);

impl CurrentCharset {
    fn get(&self) -> MutexGuard<'_, Charset> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub fn set(&self, charset: &Charset) {
        self.get().clone_from(charset);
    }

    /// The bytes of the item that a text came from.
    pub fn bytes_of(&self, text: &str) -> Vec<u8> {
        let charset = self.get();
        charset.binary(charset.held(text).0)
    }

    pub fn text_of(&self, bytes: &[u8]) -> String {
        let charset = self.get();
        charset.text(&charset.held_binary(bytes.into()))
    }
}

#[cfg(test)]
mod tests {
    use cobol_picture::ebcdic::{HELD, Page};

    use super::*;

    #[test]
    fn any_bytes_come_back_and_never_travel_as_nul() {
        let mut random = fastrand::Rng::with_seed(1);
        let page = Arc::new(Page::numbered(1141).unwrap().held_characters());
        let pieces = ["é", "\u{10FF41}", "\u{1}", "\0"].map(str::as_bytes);
        let charsets = [Charset::Utf8, Charset::Ebcdic(page), Charset::Other(Encoding::Latin1)];
        #[cfg(feature = "sql-double-byte")]
        let charsets =
            [charsets, [Encoding::ShiftJis, Encoding::EucJp, Encoding::Gbk].map(Charset::Other)]
                .concat();
        for charset in charsets {
            for _ in 0..2000 {
                let mut bytes: Vec<u8> = (0..random.usize(..6)).map(|_| random.u8(..)).collect();
                bytes.extend(pieces[random.usize(..pieces.len())]);
                let text = charset.text(&bytes);
                assert!(!text.contains('\0'));
                assert_eq!(charset.held(&text), (bytes, false));
            }
        }
        assert_eq!(HELD[0x3F], SUBSTITUTE);
    }
}
