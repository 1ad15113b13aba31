//! Reads and writes the bytes of fixed-point items.
//!
//! These functions take the format as a value. An item's own methods pass a constant, so that in an
//! optimised build each format gets straight-line code; the general paths pass it at run time.

mod bcd;
mod binary;
mod codes;
pub(crate) mod overpunch;
mod packed;
mod zoned;

use cobol_picture::{Encoding, NumericFormat, Rules};

pub(crate) use bcd::{decimal_digits, eight_ascii_digits};
pub(crate) use codes::USUAL_ZONES;
pub(super) use packed::{add_nibbles, positive_nibbles};
pub(super) use zoned::embedded_sign;

use super::{DigitString, Kind};
use crate::arithmetic::{Scaled, power_of_ten};

/// The most digits that the word-at-a-time paths handle.
const NARROW_DIGITS: u8 = 18;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Family {
    Zoned,
    Packed,
    Binary,
}

#[inline(always)]
pub(super) const fn family(format: NumericFormat) -> Family {
    match format.encoding {
        Encoding::Zoned
        | Encoding::ZonedLeading
        | Encoding::ZonedTrailingSeparate
        | Encoding::ZonedLeadingSeparate => Family::Zoned,
        Encoding::Packed | Encoding::UnsignedPacked => Family::Packed,
        Encoding::Binary | Encoding::Native | Encoding::CompX | Encoding::Register => {
            Family::Binary
        }
    }
}

/// Whether the item holds all that its bytes can, whatever the digits of its picture.
#[inline(always)]
pub(super) const fn is_limited_by_size(format: NumericFormat) -> bool {
    matches!(format.encoding, Encoding::Native | Encoding::CompX | Encoding::Register)
}

/// Whether every value of the format fits an `i64`.
#[inline(always)]
pub(super) const fn is_narrow(format: NumericFormat) -> bool {
    match family(format) {
        Family::Binary => format.signed || format.bytes < 8,
        Family::Zoned | Family::Packed => format.digits <= NARROW_DIGITS,
    }
}

/// The sign and magnitude; `None` if they are too large, or a zoned item holds other characters.
#[cfg_attr(not(debug_assertions), inline(always))]
fn read_plain(bytes: &[u8], format: NumericFormat) -> Option<Scaled> {
    match family(format) {
        Family::Binary => {
            let units = binary::read(bytes, format);
            Some(Scaled { magnitude: units.unsigned_abs() as u64, negative: units < 0 })
        }
        _ if !is_narrow(format) => read_wide_plain(bytes, format),
        Family::Zoned => zoned::read(bytes, format),
        Family::Packed => Some(packed::read(bytes, format)),
    }
}

/// The units; `None` if they are too large, or a zoned item holds other characters.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn read_i64(bytes: &[u8], format: NumericFormat) -> Option<i64> {
    if is_narrow(format) { read_narrow(bytes, format) } else { read_plain(bytes, format)?.to_i64() }
}

/// As [`read_plain`], for MOVE, which passes on the bad nibbles of a packed item as they are.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn read_sent(bytes: &[u8], format: NumericFormat) -> Option<Scaled> {
    if family(format) == Family::Packed && !packed::has_only_digits(bytes, format) {
        return None;
    }
    read_plain(bytes, format)
}

fn read_wide_plain(bytes: &[u8], format: NumericFormat) -> Option<Scaled> {
    let digits = read_digits(bytes, format);
    let magnitude = digits.is_all_digits().then(|| digits.units(0).unsigned_abs())?;
    Some(Scaled { magnitude: magnitude.try_into().ok()?, negative: digits.negative })
}

/// The units of a narrow item; `None` if a zoned item holds other characters.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn read_narrow(bytes: &[u8], format: NumericFormat) -> Option<i64> {
    match family(format) {
        Family::Binary => Some(binary::read(bytes, format) as i64),
        Family::Packed => Some(packed::read_units(bytes, format)),
        Family::Zoned => Some(zoned::read(bytes, format)?.wrapped()),
    }
}

/// The units that arithmetic takes any item for. A space counts as a zero.
pub fn read_units(bytes: &[u8], format: NumericFormat) -> i128 {
    match family(format) {
        Family::Binary => binary::read(bytes, format),
        Family::Zoned | Family::Packed => read_digits(bytes, format).units(0),
    }
}

/// The digits of the picture, with whatever a zoned or packed item holds in their place.
pub(super) fn read_digits(bytes: &[u8], format: NumericFormat) -> DigitString {
    let (digits, negative) = match family(format) {
        Family::Zoned => zoned::read_digits(bytes, format),
        Family::Packed => packed::read_digits(bytes, format),
        Family::Binary => {
            let units = binary::read(bytes, format);
            (decimal_digits(units.unsigned_abs()), units < 0)
        }
    };
    let all = DigitString { digits, scale: format.scale.into(), negative, signed: format.signed };
    if all.digits.len() == usize::from(format.digits) {
        all
    } else {
        all.with_width(format.digits.into())
    }
}

#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) fn fits(format: NumericFormat, magnitude: u128) -> bool {
    if is_limited_by_size(format) {
        // In GnuCOBOL the lowest value of two's complement is a size error too.
        let bits = 8 * u32::from(format.bytes) - u32::from(format.signed);
        magnitude < 1 << bits
    } else {
        power_of_ten(format.digits.into()).is_none_or(|limit| magnitude < limit)
    }
}

/// Stores the low-order part of a value. An unsigned item takes the magnitude.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn write(bytes: &mut [u8], format: NumericFormat, mut value: Scaled) {
    value.negative &= format.signed;
    if !is_limited_by_size(format) {
        if format.digits > NARROW_DIGITS {
            return write_wide(bytes, format, value.magnitude.into(), value.negative);
        }
        let limit = ten_to(format.digits);
        if value.magnitude >= limit {
            value.magnitude = low_order(value.magnitude, limit);
        }
    }
    match family(format) {
        Family::Zoned => zoned::write(bytes, format, value),
        Family::Packed => packed::write(bytes, format, value),
        Family::Binary => binary::write(bytes, format, value.wrapped()),
    }
}

/// Keeps the division off the usual path, where the value fits.
#[cold]
#[inline(never)]
fn low_order(magnitude: u64, limit: u64) -> u64 {
    magnitude % limit
}

/// As [`write`], for a magnitude of any size.
pub(super) fn write_wide(bytes: &mut [u8], format: NumericFormat, magnitude: u128, negative: bool) {
    if is_limited_by_size(format) {
        return write(bytes, format, Scaled { magnitude: magnitude as u64, negative });
    }
    if format.digits <= NARROW_DIGITS {
        let low = u64::try_from(magnitude).unwrap_or_else(|_| (magnitude % 10_u128.pow(18)) as u64);
        return write(bytes, format, Scaled { magnitude: low, negative });
    }
    let digits =
        DigitString { digits: decimal_digits(magnitude), scale: 0, negative, signed: true };
    write_digits(bytes, format, digits.with_width(format.digits.into()).digits.as_ref(), negative);
}

/// Stores exactly the digits of a zoned or packed item's picture.
pub fn write_digits(bytes: &mut [u8], format: NumericFormat, digits: &[u8], negative: bool) {
    if family(format) == Family::Zoned {
        zoned::write_digits(bytes, format, digits, negative && format.signed);
    } else {
        packed::write_digits(bytes, format, digits, negative && format.signed);
    }
}

/// Stores the low bytes of a two's complement value in a binary item.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn write_bits(bytes: &mut [u8], format: NumericFormat, bits: i64) {
    binary::write(bytes, format, bits);
}

/// The class test `NUMERIC`.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) fn is_valid(bytes: &[u8], format: NumericFormat) -> bool {
    match family(format) {
        Family::Zoned => zoned::is_valid(bytes, format),
        Family::Packed => packed::is_valid(bytes, format),
        Family::Binary => true,
    }
}

/// Whether arithmetic under IBM's rules can read the item, which may have any valid sign.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) fn is_computable(bytes: &[u8], format: NumericFormat) -> bool {
    match family(format) {
        Family::Zoned => zoned::is_computable(bytes, format),
        Family::Packed => packed::is_computable(bytes, format),
        Family::Binary => true,
    }
}

/// `NUMPROC(NOPFD)`: replaces a valid sign by the one that arithmetic would write.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn prefer_sign(bytes: &mut [u8], format: NumericFormat) {
    match family(format) {
        Family::Zoned => zoned::prefer_sign(bytes, format),
        Family::Packed => packed::prefer_sign(bytes, format),
        Family::Binary => {}
    }
}

/// Whether IBM's class test takes the sign of an unsigned item in a signed one.
#[inline(always)]
fn allows_no_sign(format: NumericFormat) -> bool {
    format.is_ibm() && !format.rules.has(Rules::PREFERRED_SIGNS)
}

/// The bytes as a dump shows them.
pub(super) fn hex(bytes: &[u8], format: NumericFormat) -> String {
    bytes.iter().map(|&byte| format!("{:02X}", codes::of(byte, format))).collect()
}

/// Whether `+=` of such an operand is worth trying on the packed digits themselves.
pub(super) const fn adds_in_decimal(format: NumericFormat, operand: Kind) -> bool {
    const fn is_packed_word(format: NumericFormat) -> bool {
        matches!(format.encoding, Encoding::Packed) && format.bytes <= 8 && !codes::are_held(format)
    }
    is_packed_word(format)
        && match operand {
            Kind::Stored(other) => is_packed_word(other) && other.scale == format.scale,
            Kind::Literal => format.scale == 0,
            _ => false,
        }
}

/// Whether `+=` of such an operand is a machine addition, as long as the sum fits.
pub(super) const fn adds_in_binary(format: NumericFormat, operand: Kind) -> bool {
    matches!(family(format), Family::Binary)
        && is_narrow(format)
        && match operand {
            Kind::Stored(other) => is_narrow(other) && other.scale == format.scale,
            Kind::Literal => format.scale == 0,
            _ => false,
        }
}

/// For exponents up to 19.
#[inline(always)]
fn ten_to(exponent: u8) -> u64 {
    power_of_ten(exponent.into()).unwrap_or(1) as u64
}

/// Up to eight bytes as a big-endian number.
#[inline(always)]
fn load(bytes: &[u8]) -> u64 {
    let mut word = [0; 8];
    word[8 - bytes.len()..].copy_from_slice(bytes);
    u64::from_be_bytes(word)
}

/// Stores the low bytes of a number, big-endian.
#[inline(always)]
fn store(bytes: &mut [u8], word: u64) {
    bytes.copy_from_slice(&word.to_be_bytes()[8 - bytes.len()..]);
}

/// Stores the low bytes of a number, little-endian.
#[inline(always)]
fn store_little(bytes: &mut [u8], word: u64) {
    bytes.copy_from_slice(&word.to_le_bytes()[..bytes.len()]);
}

/// Splits off the last eight bytes, or all if there are fewer.
#[inline(always)]
fn split_word(bytes: &[u8]) -> (&[u8], &[u8]) {
    bytes.split_at(bytes.len().saturating_sub(8))
}

#[inline(always)]
fn split_word_mut(bytes: &mut [u8]) -> (&mut [u8], &mut [u8]) {
    bytes.split_at_mut(bytes.len().saturating_sub(8))
}
