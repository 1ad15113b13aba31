//! Functions of text. Lengths and positions count characters.

use rusqlite::types::Value as Stored;

use super::{Arguments, Result, bad_argument};

/// SQLite's own limit is a gigabyte.
const LONGEST: i64 = 1 << 27;

/// The text, the length, the filling, and whether that goes on the left.
pub(super) fn pad(all: &Arguments<'_>) -> Result<Stored> {
    let (text, length, filling) = (all.text(0), all.integer(1)?, all.text(2));
    if length > LONGEST {
        return Err(bad_argument("the length is too large"));
    }
    let length = length.max(0) as usize;
    let kept = text.chars().take(length);
    let filling = filling.chars().cycle().take(length - kept.clone().count());
    Ok(Stored::Text(match all.integer(3)? {
        0 => kept.chain(filling).collect(),
        _ => filling.chain(kept).collect(),
    }))
}

/// The text, the characters to replace, and their replacements. One that has none is removed.
pub(super) fn translate(all: &Arguments<'_>) -> Result<Stored> {
    let (from, to) = (all.text(1), all.text(2));
    let replaced = |old: char| match from.chars().position(|listed| listed == old) {
        Some(index) => to.chars().nth(index),
        None => Some(old),
    };
    Ok(Stored::Text(all.text(0).chars().filter_map(replaced).collect()))
}

/// The text, what to find, where to start (backwards if it is negative), and which occurrence.
pub(super) fn instr(all: &Arguments<'_>) -> Result<Stored> {
    let (text, wanted, start) = (all.text(0), all.text(1), all.integer(2)?);
    let skipped = usize::try_from(all.integer(3)?.saturating_sub(1));
    let skipped = skipped.map_err(|_| bad_argument("the occurrence must be at least 1"))?;
    let starts =
        text.char_indices().zip(1..).filter(|((at, _), _)| text[*at..].starts_with(&*wanted));
    let positions: Vec<i64> = starts.map(|(_, position)| position).collect();
    let last = (text.chars().count() as i64 + 1).saturating_add(start);
    let found = match start {
        0 => None,
        1.. => positions.into_iter().filter(|&position| position >= start).nth(skipped),
        _ => positions.into_iter().rev().filter(|&position| position <= last).nth(skipped),
    };
    Ok(found.unwrap_or(0).into())
}
