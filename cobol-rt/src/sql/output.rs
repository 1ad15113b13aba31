//! Values on their way into host variables.

use super::charset::Charset;
use super::error::{Condition, Error};
use super::input::{Form, Marked, binary_format};
use super::value::{Value, parse_number};
use crate::items::{Kind, Operand, codec};
use crate::{Item, Number};

/// What [`Outcome::read`](super::Outcome::read) takes: `&mut` any item, or that in
/// [`national`](super::national) or [`binary`](super::binary).
pub trait Output: Receivable {}

impl<T: Receivable> Output for T {}

/// Cannot be named outside this crate, which seals [`Output`].
pub trait Receivable {
    fn receiver(&mut self) -> (&mut dyn Receiver, Form);
}

impl<T: Item + ?Sized> Receivable for &mut T {
    fn receiver(&mut self) -> (&mut dyn Receiver, Form) {
        (self, Form::Plain)
    }
}

impl<T: Item + ?Sized> Receivable for Marked<&mut T> {
    fn receiver(&mut self) -> (&mut dyn Receiver, Form) {
        (&mut self.0, self.1)
    }
}

/// An item without its type, so that conversions are compiled once.
pub trait Receiver {
    fn described(&self) -> (Operand<'_>, Kind);
    fn bytes(&mut self) -> &mut [u8];
    fn move_text(&mut self, text: &[u8]);
    fn move_number(&mut self, number: &Number);
}

impl<T: Item + ?Sized> Receiver for &mut T {
    fn described(&self) -> (Operand<'_>, Kind) {
        (T::operand(self), T::KIND)
    }

    fn bytes(&mut self) -> &mut [u8] {
        T::as_mut(self)
    }

    fn move_text(&mut self, text: &[u8]) {
        self.set(text);
    }

    fn move_number(&mut self, number: &Number) {
        self.set(number);
    }
}

#[derive(Clone, Copy, Default)]
pub(super) struct Stored {
    /// The characters that a string was given.
    pub length: usize,
    /// What the indicator is to say of a value that was cut.
    pub cut: Option<usize>,
    pub is_substituted: bool,
}

/// Stores a value that is not null. After an error the item is as it was.
pub(super) fn store(
    value: Value,
    (receiver, form): (&mut dyn Receiver, Form),
    is_varying: bool,
    charset: &Charset,
) -> Result<Stored, Error> {
    if !matches!(receiver.described().0, Operand::Text(_)) {
        let is_float = matches!(receiver.described().0, Operand::Float { .. });
        return store_number(&to_number(value, is_float)?, receiver).map(|()| Stored::default());
    }
    let room = receiver.bytes().len() / form.unit();
    let (mut bytes, stored) = fitted(value, room, form, charset)?;
    bytes.truncate(stored.length * form.unit());
    match form {
        _ if is_varying => {}
        Form::Plain => receiver.move_text(&bytes),
        Form::National => bytes.extend(charset.national_space().repeat(room - stored.length)),
        Form::Binary => bytes.resize(room, 0),
    }
    if is_varying || form != Form::Plain {
        receiver.bytes()[..bytes.len()].copy_from_slice(&bytes);
    }
    Ok(stored)
}

/// The value as a string, and how much of it goes into `room` characters.
fn fitted(
    value: Value,
    room: usize,
    form: Form,
    charset: &Charset,
) -> Result<(Vec<u8>, Stored), Error> {
    let at_least = |needed: usize, text: String| match room >= needed {
        true => Ok(text),
        false => {
            Err(Error::new(Condition::OutputType, format!("{text} needs a longer host variable")))
        }
    };
    let whole = |text: String| if text.len() <= room { Ok(text) } else { Err(too_large(&text)) };
    let mut seconds = None;
    let text = match value {
        Value::Bytes(bytes) => {
            let size = bytes.len() / form.unit();
            let (length, cut) = (size.min(room), (size > room).then_some(size));
            return Ok((charset.held_binary(bytes), Stored { length, cut, is_substituted: false }));
        }
        Value::Null => String::new(),
        Value::Text(text) => text,
        Value::Integer(integer) => whole(integer.to_string())?,
        Value::Decimal(number) => whole(number.to_string())?,
        Value::Float(float) => whole(format!("{float:E}"))?,
        Value::Date(date) => at_least(10, date.to_string())?,
        Value::Timestamp(timestamp) => at_least(19, timestamp.to_string())?,
        Value::Time(time) if room >= 8 => time.to_string(),
        Value::Time(time) => {
            seconds = Some(time.second as usize);
            at_least(5, time.to_string())?[..5].to_owned()
        }
    };
    let (bytes, is_substituted) = match form {
        Form::National => charset.national_held(&text),
        Form::Plain | Form::Binary => charset.held(&text),
    };
    let size = bytes.len() / form.unit();
    let length = match form {
        _ if size <= room => size,
        Form::Plain => charset.whole_characters(&bytes, room),
        Form::National => charset.whole_units(&bytes, room),
        Form::Binary => room,
    };
    // A database pads to a number of characters, where Db2 and the item count bytes.
    let is_padding = || {
        let space = if form == Form::National { charset.national_space() } else { vec![b' '] };
        let mut lost = bytes[length * form.unit()..].chunks(form.unit());
        text.chars().count() <= room && lost.all(|unit| unit == space)
    };
    let cut = seconds.or((size > room && !is_padding()).then_some(size));
    Ok((bytes, Stored { length, cut, is_substituted }))
}

fn too_large(number: &dyn std::fmt::Display) -> Error {
    Error::new(Condition::OutputOutOfRange, format!("{number} does not fit its host variable"))
}

fn to_number(value: Value, is_for_float: bool) -> Result<Number, Error> {
    match value {
        Value::Integer(integer) => Ok(Number::new(integer.into(), 0)),
        Value::Decimal(number) => Ok(number),
        Value::Float(float) => {
            // Rounded to 15 digits first, or 0.3 would be cut to 0.29.
            let text = if is_for_float { format!("{float:e}") } else { format!("{float:.14e}") };
            parse_number(&text).ok_or_else(|| too_large(&float))
        }
        Value::Text(text) => parse_number(&text)
            .ok_or_else(|| Error::new(Condition::NotANumber, format!("'{text}' is not a number"))),
        Value::Null | Value::Bytes(_) | Value::Date(_) | Value::Time(_) | Value::Timestamp(_) => {
            Err(Error::new(
                Condition::OutputType,
                "a numeric host variable cannot take this column",
            ))
        }
    }
}

/// Cuts the fraction, and refuses to lose any other digit or the sign.
pub(super) fn store_number(number: &Number, receiver: &mut dyn Receiver) -> Result<(), Error> {
    let (operand, kind) = receiver.described();
    let units_at = |scale: i32| match number.truncated(scale).small() {
        Some((units, _)) => Ok(units),
        None => Err(too_large(number)),
    };
    // As in Db2, a binary item takes all that its bytes hold, whatever its PICTURE.
    if let Some(format) = binary_format(kind) {
        let (units, values) = (units_at(format.scale.into())?, 1_i128 << (8 * format.size()));
        let lowest = if format.signed { -values / 2 } else { 0 };
        if !(lowest..lowest + values).contains(&units) {
            return Err(too_large(number));
        }
        codec::write_bits(receiver.bytes(), format, units as i64);
        return Ok(());
    }
    let fits = match operand {
        Operand::Numeric { format, .. } => {
            let units = units_at(format.scale.into())?;
            (format.signed || units >= 0) && codec::fits(format, units.unsigned_abs())
        }
        Operand::Edited(_, plan) => {
            let units = units_at(plan.scale())?;
            (plan.is_signed() || units >= 0) && plan.holds(units.unsigned_abs())
        }
        Operand::Float { bytes, is_hexadecimal, .. } => {
            let largest = match bytes.len() {
                _ if is_hexadecimal => 16_f64.powi(63),
                4 => f32::MAX.into(),
                _ => f64::MAX,
            };
            // A MOVE would round toward zero, and so change a float that went out as a decimal.
            let nearest = format!("{}e{}", number.units(), -number.scale()).parse::<f64>();
            let float = nearest.ok().filter(|it| it.abs() <= largest);
            receiver.move_number(&Number::from_f64(float.ok_or_else(|| too_large(number))?));
            return Ok(());
        }
        _ => true,
    };
    if !fits {
        return Err(too_large(number));
    }
    receiver.move_number(number);
    Ok(())
}
