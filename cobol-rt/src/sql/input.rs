//! Host variables on their way to the database.

use cobol_picture::{Encoding, NumericFormat};
use cobol_sql::Type;

use super::charset::Charset;
use super::error::{Condition, Error};
use super::value::Value;
use crate::items::{Kind, Operand, codec, read_float};
use crate::text::trailing_run;
use crate::{Number, Source};

/// What [`Statement::bind`](super::Statement::bind) takes: any item or literal, or one in
/// [`national`] or [`binary`].
pub trait Input: Sendable {
    /// A method on `&mut self` tells clippy that the `&` in `bind(&x)` is not needless.
    #[doc(hidden)]
    fn __keeps_its_borrow(&mut self) {}
}

impl<T: Sendable> Input for T {}

/// Cannot be named outside this crate, which seals [`Input`].
pub trait Sendable {
    /// A copy of the value, or of its first `length` characters.
    fn copied(&self, length: Option<i64>) -> Parameter;
}

/// An item whose bytes are not plain text.
pub struct Marked<T>(pub(super) T, pub(super) Form);

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Form {
    Plain,
    National,
    Binary,
}

/// Marks a host variable as national text: UTF-16, unless the encoding has two bytes to a character.
/// Its length counts units of two bytes.
pub fn national<T>(item: T) -> Marked<T> {
    Marked(item, Form::National)
}

/// Marks a host variable as bytes, which are neither converted nor trimmed.
pub fn binary<T>(item: T) -> Marked<T> {
    Marked(item, Form::Binary)
}

impl Form {
    pub(super) fn unit(self) -> usize {
        if self == Self::National { 2 } else { 1 }
    }
}

impl<T: Source> Sendable for T {
    fn copied(&self, length: Option<i64>) -> Parameter {
        Parameter::new(self.operand(), T::KIND, Form::Plain, length)
    }
}

impl<T: Source> Sendable for Marked<T> {
    fn copied(&self, length: Option<i64>) -> Parameter {
        Parameter::new(self.0.operand(), T::KIND, self.1, length)
    }
}

pub struct Parameter {
    /// A bad value is no error yet, since its indicator may say that it is null.
    value: Result<Copied, Error>,
    declared: Type,
}

/// The value of a host variable, and the SQL type that its declaration stands for.
#[derive(Clone)]
pub(super) struct Typed {
    pub value: Value,
    pub declared: Type,
}

/// Text and bytes wait for the charset.
enum Copied {
    Ready(Value),
    Text(Vec<u8>),
    National(Vec<u8>),
    Bytes(Vec<u8>),
}

impl Parameter {
    fn new(operand: Operand, kind: Kind, form: Form, length: Option<i64>) -> Self {
        let declared = declared_type(operand, kind, form, length.is_some());
        Self { value: copy(operand, declared, form, length), declared }
    }

    pub(super) fn make_null(&mut self) {
        self.value = Ok(Copied::Ready(Value::Null));
    }

    pub(super) fn typed(self, charset: &Charset) -> Result<Typed, Error> {
        let value = match self.value? {
            Copied::Ready(value) => value,
            Copied::Text(held) => match (charset.text(&held), self.declared) {
                // SQL would pad it to as many characters as the item has bytes, which is too far.
                (text, Type::Char(size)) if text.chars().count() < held.len() => {
                    let value = Value::Text(text + &" ".repeat(size as usize - held.len()));
                    return Ok(Typed { value, declared: Type::Varchar(size) });
                }
                (text, _) => Value::Text(text),
            },
            Copied::National(held) => {
                let text = charset.national_text(&held, matches!(self.declared, Type::Char(_)));
                let message = "a national host variable is not UTF-16";
                Value::Text(text.ok_or_else(|| Error::new(Condition::BadCharacter, message))?)
            }
            Copied::Bytes(held) => Value::Bytes(charset.binary(held)),
        };
        Ok(Typed { value, declared: self.declared })
    }
}

fn declared_type(operand: Operand, kind: Kind, form: Form, is_varying: bool) -> Type {
    let string = |size: usize| match form {
        Form::Binary => Type::Bytes(0),
        _ if is_varying => Type::Varchar((size / form.unit()) as u32),
        _ => Type::Char((size / form.unit()) as u32),
    };
    match (operand, binary_format(kind)) {
        (_, Some(format)) if format.scale != 0 => Type::Number,
        (_, Some(format)) => match format.bytes + u8::from(!format.signed) {
            ..=2 => Type::SmallInt,
            3..=4 => Type::Integer,
            5..=8 => Type::BigInt,
            _ => Type::Decimal { precision: 20, scale: 0 },
        },
        (Operand::Text(bytes) | Operand::All(bytes), _) => string(bytes.len()),
        (Operand::Figurative(_), _) => string(1),
        (Operand::Float { .. }, _) => Type::Float,
        (Operand::Numeric { format, .. }, _) => match u8::try_from(format.scale) {
            Ok(scale) => Type::Decimal { precision: format.digits.max(scale), scale },
            Err(_) => Type::Number,
        },
        (Operand::Literal(value), _) if integer(&value.number()).is_some() => Type::BigInt,
        (Operand::Edited(..) | Operand::Literal(_) | Operand::Computed(_), _) => Type::Number,
    }
}

fn integer(number: &Number) -> Option<i64> {
    number.small().filter(|&(_, scale)| scale == 0)?.0.try_into().ok()
}

/// The format of a binary item. That of an operand will not do, as `FastPacked` poses as one.
pub(super) fn binary_format(kind: Kind) -> Option<NumericFormat> {
    use Encoding::{Binary, CompX, Native, Register};
    match kind {
        Kind::Stored(format) if matches!(format.encoding, Binary | Native | CompX | Register) => {
            Some(format)
        }
        _ => None,
    }
}

fn copy(
    operand: Operand,
    declared: Type,
    form: Form,
    length: Option<i64>,
) -> Result<Copied, Error> {
    let not_a_number = || Error::new(Condition::BadDigits, "a host variable holds no valid number");
    let number = match operand {
        Operand::Text(bytes) | Operand::All(bytes) => return copy_string(bytes, form, length),
        Operand::Figurative(byte) => return copy_string(&[byte], form, length),
        Operand::Float { bytes, is_hexadecimal, .. } => {
            let float = Some(read_float(bytes, is_hexadecimal)).filter(|it| it.is_finite());
            return Ok(Copied::Ready(Value::Float(float.ok_or_else(not_a_number)?)));
        }
        Operand::Numeric { bytes, format, .. } => {
            let takes_any_sign = format.is_ibm() || format.encoding == Encoding::Packed;
            if !(codec::is_valid(bytes, format)
                || takes_any_sign && codec::is_computable(bytes, format))
            {
                return Err(not_a_number());
            }
            Number::new(codec::read_units(bytes, format), format.scale.into())
        }
        Operand::Edited(text, plan) => {
            let term = plan.term(text);
            Number::new(term.units, term.scale)
        }
        Operand::Literal(value) | Operand::Computed(value) => value.number(),
    };
    if number.is_undefined() {
        return Err(not_a_number());
    }
    let is_integer = matches!(declared, Type::SmallInt | Type::Integer | Type::BigInt);
    let integer = integer(&number).filter(|_| is_integer);
    Ok(Copied::Ready(integer.map_or(Value::Decimal(number), Value::Integer)))
}

fn copy_string(bytes: &[u8], form: Form, length: Option<i64>) -> Result<Copied, Error> {
    let room = bytes.len() / form.unit();
    let used = match length.map(|length| (length, usize::try_from(length))) {
        Some((_, Ok(length))) if length <= room => &bytes[..length * form.unit()],
        Some((length, _)) => {
            let message = format!("the length {length} is not between 0 and {room}");
            return Err(Error::new(Condition::BadLength, message));
        }
        // The declared type has the length, so the rewritten SQL restores blanks where they matter.
        None if form == Form::Plain => &bytes[..bytes.len() - trailing_run(bytes, b' ')],
        None => bytes,
    };
    Ok(match form {
        Form::Plain => Copied::Text(used.into()),
        Form::Binary => Copied::Bytes(used.into()),
        Form::National => Copied::National(used.into()),
    })
}
