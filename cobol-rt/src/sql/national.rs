//! The text of national items: big-endian UTF-16, or else that of a double-byte encoding.

use super::charset::{Charset, LOW_VALUE, escaped, unescaped};
use super::encoding::Encoding;

const FULL_WIDTH_SPACE: &str = "\u{3000}";

impl Charset {
    fn is_double_byte(&self) -> bool {
        matches!(self, Self::Other(encoding) if *encoding != Encoding::Latin1)
    }

    /// The two bytes that a national item is padded with.
    pub fn national_space(&self) -> Vec<u8> {
        if self.is_double_byte() { self.held(FULL_WIDTH_SPACE).0 } else { b"\0 ".into() }
    }

    /// `None` if there is half of a surrogate pair.
    pub fn national_text(&self, held: &[u8], is_padded: bool) -> Option<String> {
        let mut text = if self.is_double_byte() { self.text(held) } else { from_utf16(held)? };
        if is_padded {
            let is_space =
                |it| it == ' ' || (self.is_double_byte() && FULL_WIDTH_SPACE.contains(it));
            text.truncate(text.trim_end_matches(is_space).len());
        }
        Some(text)
    }

    /// As [`Self::held`], in whole units of two bytes.
    pub fn national_held(&self, text: &str) -> (Vec<u8>, bool) {
        if !self.is_double_byte() {
            return (to_utf16(text), false);
        }
        let unpadded = text.trim_end_matches(' ');
        let (mut held, is_substituted) = self.held(unpadded);
        held.resize(held.len().next_multiple_of(2), b' ');
        held.extend(self.national_space().repeat(text.len() - unpadded.len()));
        (held, is_substituted)
    }

    /// How many of the first `room` units to take of a longer text, so that no character is cut.
    pub fn whole_units(&self, held: &[u8], room: usize) -> usize {
        if self.is_double_byte() {
            let is_whole = |units: &usize| self.whole_characters(held, 2 * units) == 2 * units;
            return (0..=room).rfind(is_whole).unwrap_or(0);
        }
        room.saturating_sub(matches!(held.get(2 * room), Some(0xDC..=0xDF)).into())
    }
}

fn from_utf16(bytes: &[u8]) -> Option<String> {
    let units = bytes.as_chunks().0.iter().map(|&unit| u16::from_be_bytes(unit));
    let character = |decoded: Result<char, _>| match decoded.ok()? {
        '\0' => Some(LOW_VALUE),
        LOW_VALUE => Some(escaped(1)),
        '\u{FFFF}' => Some(escaped(0xFF)),
        other => Some(other),
    };
    char::decode_utf16(units).map(character).collect()
}

fn to_utf16(text: &str) -> Vec<u8> {
    let character = |character| match unescaped(character) {
        Some(byte @ (0 | 1)) => char::from(byte),
        Some(0xFF) => '\u{FFFF}',
        _ => character,
    };
    let text: String = text.chars().map(character).collect();
    text.encode_utf16().flat_map(u16::to_be_bytes).collect()
}
