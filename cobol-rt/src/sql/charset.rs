//! Between the bytes of an item and the Unicode text of a database, with no loss either way.
//!
//! A byte that is no character travels as one of the last 256 code points, so HIGH-VALUE sorts
//! last. PostgreSQL has no NUL, so LOW-VALUE takes the place of U+0001, and still sorts first.

use std::sync::Arc;

use crate::{RunUnit, ebcdic};

const FIRST_ESCAPE: u32 = 0x10_FF00;
const LOW_VALUE: char = '\u{1}';
/// What stands in for a character that the page lacks.
const SUBSTITUTE: u8 = cobol_picture::ebcdic::HELD[0x3F];

/// The character of each byte of a code page, or none for UTF-8.
#[derive(Clone, Default)]
pub(super) struct Charset(pub Option<Arc<[char; 256]>>);

fn escaped(byte: u8) -> char {
    char::from_u32(FIRST_ESCAPE + u32::from(byte)).unwrap_or(char::MAX)
}

fn unescaped(character: char) -> Option<u8> {
    match character {
        LOW_VALUE => Some(0),
        _ => u32::from(character).checked_sub(FIRST_ESCAPE).map(|byte| byte as u8),
    }
}

fn is_plain(bytes: &[u8]) -> bool {
    bytes.iter().all(|byte| (2..0x80).contains(byte))
}

impl Charset {
    pub fn of(rt: &RunUnit) -> Self {
        Self(rt.host.characters())
    }

    pub fn text(&self, held: &[u8]) -> String {
        if let Some(page) = &self.0 {
            let character = |&byte: &u8| match byte {
                0 => LOW_VALUE,
                1 | 0xFF => escaped(byte),
                _ => page[usize::from(byte)],
            };
            return held.iter().map(character).collect();
        }
        if is_plain(held) {
            return String::from_utf8_lossy(held).into_owned();
        }
        let mut text = String::with_capacity(held.len());
        for chunk in held.utf8_chunks() {
            for character in chunk.valid().chars() {
                match character {
                    '\0' => text.push(LOW_VALUE),
                    _ if unescaped(character).is_none() => text.push(character),
                    _ => text.extend(character.encode_utf8(&mut [0; 4]).bytes().map(escaped)),
                }
            }
            text.extend(chunk.invalid().iter().copied().map(escaped));
        }
        text
    }

    /// The bytes that an item holds for a text, and whether the page lacks a character of it.
    pub fn held(&self, text: &str) -> (Vec<u8>, bool) {
        if self.0.is_none() && is_plain(text.as_bytes()) {
            return (text.into(), false);
        }
        let (mut held, mut is_substituted) = (Vec::with_capacity(text.len()), false);
        for character in text.chars() {
            match (unescaped(character), &self.0) {
                (Some(byte), _) => held.push(byte),
                (None, None) => held.extend(character.encode_utf8(&mut [0; 4]).bytes()),
                (None, Some(page)) => {
                    let same = u8::try_from(character).ok();
                    let byte = same.filter(|&byte| page[usize::from(byte)] == character);
                    let byte =
                        byte.or_else(|| (0..=0xFF).find(|&it| page[usize::from(it)] == character));
                    is_substituted |= byte.is_none();
                    held.push(byte.unwrap_or(SUBSTITUTE));
                }
            }
        }
        (held, is_substituted)
    }

    /// The longest start of `held` that has at most `size` bytes and cuts no character.
    pub fn whole_characters(&self, held: &[u8], size: usize) -> usize {
        match str::from_utf8(held) {
            Ok(text) if self.0.is_none() => text.floor_char_boundary(size),
            _ => size.min(held.len()),
        }
    }

    /// An item's bytes, as a binary column has them.
    pub fn binary(&self, held: Vec<u8>) -> Vec<u8> {
        if self.0.is_some() { ebcdic::to_bytes(&held[..]) } else { held }
    }

    pub fn held_binary(&self, bytes: Vec<u8>) -> Vec<u8> {
        if self.0.is_some() { ebcdic::from_bytes(&bytes) } else { bytes }
    }

    /// The bytes of the item that a text came from, as a binary column has them.
    pub fn bytes_of(&self, text: &str) -> Vec<u8> {
        self.binary(self.held(text).0)
    }
}

/// Big-endian UTF-16 as text, unless it has half of a surrogate pair.
pub(super) fn from_national(bytes: &[u8]) -> Option<String> {
    let units = bytes.as_chunks().0.iter().map(|&unit| u16::from_be_bytes(unit));
    let character = |decoded: Result<char, _>| match decoded.ok()? {
        '\0' => Some(LOW_VALUE),
        LOW_VALUE => Some(escaped(1)),
        '\u{FFFF}' => Some(escaped(0xFF)),
        other => Some(other),
    };
    char::decode_utf16(units).map(character).collect()
}

pub(super) fn to_national(text: &str) -> Vec<u8> {
    let character = |character| match unescaped(character) {
        Some(byte @ (0 | 1)) => char::from(byte),
        Some(0xFF) => '\u{FFFF}',
        _ => character,
    };
    let text: String = text.chars().map(character).collect();
    text.encode_utf16().flat_map(u16::to_be_bytes).collect()
}

#[cfg(test)]
mod tests {
    use cobol_picture::ebcdic::Page;

    use super::*;

    #[test]
    fn any_bytes_come_back_and_never_travel_as_nul() {
        let mut random = fastrand::Rng::with_seed(1);
        let page = Page::numbered(1141).map(|page| Arc::new(page.held_characters()));
        let pieces = ["é", "\u{10FF41}", "\u{1}", "\0"].map(str::as_bytes);
        for charset in [Charset(None), Charset(page)] {
            for _ in 0..2000 {
                let mut bytes: Vec<u8> = (0..random.usize(..6)).map(|_| random.u8(..)).collect();
                bytes.extend(pieces[random.usize(..pieces.len())]);
                let text = charset.text(&bytes);
                assert!(!text.contains('\0'));
                assert_eq!(charset.held(&text), (bytes, false));
            }
        }
    }
}
