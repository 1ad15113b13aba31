//! Where a field is, how it looks, and how it takes input.

use super::grid::{Look, Point};
use crate::items::Operand;
use crate::{Integer, Show, Source};

/// COBOL's colours, with their numbers. The numbers 8 to 15 are the same colours, highlighted.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Color {
    Black,
    Blue,
    Green,
    Cyan,
    Red,
    Magenta,
    Brown,
    White,
}

impl Color {
    fn numbered(number: i64) -> Option<Self> {
        use Color::*;
        let colors = [Black, Blue, Green, Cyan, Red, Magenta, Brown, White];
        (0..16).contains(&number).then(|| colors[number as usize % colors.len()])
    }
}

impl Integer for Color {
    fn to_i64(&self) -> i64 {
        *self as i64
    }
}

/// The position and the attributes of a field.
#[derive(Clone, Copy, Debug, Default)]
#[must_use]
pub struct Field {
    pub(super) line: i64,
    pub(super) column: i64,
    pub(super) look: Look,
    flags: u32,
    pub(super) prompt: Option<u8>,
    /// Zero is the size of the item.
    pub(super) size: usize,
    pub(super) timeout: Option<u64>,
    /// Lines up, or if negative down.
    pub(super) scroll: i64,
}

#[derive(Clone, Copy)]
pub(super) enum Flag {
    BlankScreen,
    BlankLine,
    EraseToEndOfLine,
    EraseToEndOfScreen,
    Bell,
    Auto,
    Secure,
    NoEcho,
    Required,
    Full,
    Update,
    Upper,
    Lower,
    Initial,
}

/// A field at a line and a column, which count from 1. Zero is the cursor's own line or column.
pub fn at(line: impl Integer, column: impl Integer) -> Field {
    // Far enough off any screen, and safe to add to.
    let bounded = |number: i64| number.clamp(-1 << 32, 1 << 32);
    Field { line: bounded(line.to_i64()), column: bounded(column.to_i64()), ..Field::default() }
}

/// A field that starts where the cursor is.
pub fn at_cursor() -> Field {
    Field::default()
}

/// A field at the position that an item holds as LLCC, or with more digits as LLLCCC.
pub fn at_position(position: impl Source) -> Field {
    let mut digits = Vec::new();
    position.show(&mut digits);
    let width = match position.operand() {
        Operand::Numeric { format, .. } => usize::from(format.digits),
        _ => digits.len(),
    };
    let digits = digits.iter().filter(|byte| byte.is_ascii_digit());
    let number = digits.fold(0, |sum, digit| (sum * 10 + i64::from(digit - b'0')) % 1_000_000);
    let base = if width > 4 { 1000 } else { 100 };
    at(number / base, number % base)
}

macro_rules! flags {
    ($($(#[$doc:meta])* $method:ident => $flag:ident,)*) => {$(
        $(#[$doc])*
        pub fn $method(self) -> Self {
            Self { flags: self.flags | 1 << Flag::$flag as u32, ..self }
        }
    )*};
}

macro_rules! effects {
    ($($method:ident => $effect:ident,)*) => {$(
        pub fn $method(mut self) -> Self {
            self.look.effects |= Look::$effect;
            self
        }
    )*};
}

impl Field {
    flags! {
        /// Clears the screen first, to the field's background.
        blank_screen => BlankScreen,
        blank_line => BlankLine,
        erase_eol => EraseToEndOfLine,
        erase_eos => EraseToEndOfScreen,
        bell => Bell,
        /// Filling the field leaves it, and filling the last one ends the ACCEPT.
        auto => Auto,
        /// Shows asterisks.
        secure => Secure,
        /// Shows nothing.
        no_echo => NoEcho,
        /// Enter is refused while the field is empty.
        required => Required,
        /// Enter is refused while the field is partly filled.
        full => Full,
        /// An ACCEPT of one item starts from the item's value, and not empty.
        update => Update,
        upper => Upper,
        lower => Lower,
        /// The cursor starts in this field.
        initial => Initial,
    }

    effects! {
        highlight => HIGHLIGHT,
        lowlight => LOWLIGHT,
        blink => BLINK,
        reverse => REVERSE,
        underline => UNDERLINE,
        overline => OVERLINE,
    }

    /// A [`Color`] or its number.
    pub fn foreground(mut self, color: impl Integer) -> Self {
        self.look.foreground = Color::numbered(color.to_i64());
        if (8..16).contains(&color.to_i64()) { self.highlight() } else { self }
    }

    /// A [`Color`] or its number.
    pub fn background(mut self, color: impl Integer) -> Self {
        self.look.background = Color::numbered(color.to_i64());
        self
    }

    /// The character that marks the empty positions during an ACCEPT.
    pub fn prompt(self, character: impl crate::Characters) -> Self {
        Self { prompt: character.characters().first().copied(), ..self }
    }

    /// The width of the field, if it is not the item's.
    pub fn size(self, characters: impl Integer) -> Self {
        Self { size: characters.to_i64().clamp(0, u16::MAX.into()) as usize, ..self }
    }

    /// How long ACCEPT waits for a key: seconds, unless `COB_TIMEOUT_SCALE` says otherwise.
    /// Zero is no limit.
    pub fn timeout(self, time: impl Integer) -> Self {
        Self { timeout: u64::try_from(time.to_i64()).ok().filter(|&time| time > 0), ..self }
    }

    pub fn scroll_up(self, lines: impl Integer) -> Self {
        Self { scroll: lines.to_i64().max(0), ..self }
    }

    pub fn scroll_down(self, lines: impl Integer) -> Self {
        Self { scroll: -lines.to_i64().max(0), ..self }
    }

    pub(super) fn has(&self, flag: Flag) -> bool {
        self.flags & 1 << flag as u32 != 0
    }

    /// With the attributes of `group` that it does not set itself.
    pub(super) fn within(mut self, group: &Self) -> Self {
        self.look.foreground = self.look.foreground.or(group.look.foreground);
        self.look.background = self.look.background.or(group.look.background);
        let intensity = Look::HIGHLIGHT | Look::LOWLIGHT;
        let overridden = if self.look.effects & intensity == 0 { 0 } else { intensity };
        self.look.effects |= group.look.effects & !overridden;
        Self { flags: self.flags | group.flags, prompt: self.prompt.or(group.prompt), ..self }
    }

    pub(super) fn point(&self, cursor: Point) -> Point {
        let part = |own: i64, current: i64| if own == 0 { current } else { own - 1 };
        Point { line: part(self.line, cursor.line), column: part(self.column, cursor.column) }
    }
}
