//! COMP-1 and COMP-2.

use super::{
    Item, Kind, NumericItem, Operand, Profile, Source, Store, moves, plain_item, receiver,
};
use crate::arithmetic::{FloatTerm, Integer, IntoNode, SizeError, truncated_to_i64};
use crate::ebcdic::hex_float;

plain_item! {
    /// A floating-point item of 4 or 8 bytes: `pic!(Float)` or `pic!(Double)`.
    Floating [const N: usize, P: Profile,] Floating<N, P>, P
}
receiver!([const N: usize, P: Profile,] Floating<N, P>);

#[inline]
pub(crate) fn read(bytes: &[u8], is_hexadecimal: bool) -> f64 {
    if is_hexadecimal {
        return hex_float::read(bytes);
    }
    match bytes.try_into() {
        Ok(single) => f32::from_le_bytes(single).into(),
        Err(_) => bytes.try_into().map_or(0.0, f64::from_le_bytes),
    }
}

fn write(
    receiver: &mut [u8],
    is_hexadecimal: bool,
    value: f64,
    is_checked: bool,
) -> Result<(), SizeError> {
    if is_hexadecimal {
        let (held, fits) = hex_float::nearest(value, receiver.len());
        return (fits || !is_checked)
            .then(|| receiver.copy_from_slice(&held[8 - receiver.len()..]))
            .ok_or(SizeError);
    }
    let is_single = receiver.len() == size_of::<f32>();
    if is_checked && (!value.is_finite() || (is_single && !(value as f32).is_finite())) {
        return Err(SizeError);
    }
    if is_single {
        receiver.copy_from_slice(&(value as f32).to_le_bytes());
    } else {
        receiver.copy_from_slice(&value.to_le_bytes());
    }
    Ok(())
}

fn store_in(
    receiver: &mut [u8],
    is_hexadecimal: bool,
    source: Operand,
    decimal_point: u8,
    is_checked: bool,
) -> Result<(), SizeError> {
    let value = match source {
        Operand::Figurative(byte) if byte != b'0' => {
            receiver.fill(byte);
            return Ok(());
        }
        // An `f64` would lose three bits of a long one.
        Operand::Float { bytes, is_hexadecimal: true, .. }
            if is_hexadecimal && bytes.len() == receiver.len() =>
        {
            receiver.copy_from_slice(bytes);
            return Ok(());
        }
        Operand::Float { bytes, is_hexadecimal, .. } => read(bytes, is_hexadecimal),
        Operand::Text(_) => moves::sent_digits(source, decimal_point, None).to_number().to_f64(),
        _ => Store::accept(moves::value(source), is_checked)?.to_f64(),
    };
    write(receiver, is_hexadecimal, value, is_checked)
}

impl<const N: usize, P: Profile> Source for Floating<N, P> {
    const KIND: Kind = Kind::Float;
    const IS_EBCDIC: bool = P::CODE_PAGE.is_some();
    const SHOWS_EXPONENT: bool = P::RULES.has(cobol_picture::Rules::IBM);

    #[inline]
    fn operand(&self) -> Operand<'_> {
        Operand::Float {
            bytes: &self.0,
            is_hexadecimal: Self::IS_EBCDIC,
            decimal_point: P::DECIMAL_POINT,
        }
    }
}

impl<const N: usize, P: Profile> IntoNode for Floating<N, P> {
    type Node = FloatTerm;

    #[inline]
    fn into_node(self) -> FloatTerm {
        FloatTerm(read(&self.0, Self::IS_EBCDIC))
    }
}

impl<const N: usize, P: Profile> Integer for Floating<N, P> {
    fn to_i64(&self) -> i64 {
        truncated_to_i64(&(*self).into_node())
    }
}

impl<const N: usize, P: Profile> Item for Floating<N, P> {
    const SIZE: usize = N;

    #[inline]
    fn set<S: Source>(&mut self, source: S) {
        let _ = store_in(&mut self.0, Self::IS_EBCDIC, source.operand(), P::DECIMAL_POINT, false);
    }

    #[inline]
    fn initialize(&mut self) {
        self.0 = [0; N];
    }

    fn is_numeric(&self) -> bool {
        read(&self.0, Self::IS_EBCDIC).is_finite()
    }
}

impl<const N: usize, P: Profile> NumericItem for Floating<N, P> {
    /// Only a REMAINDER asks for this.
    const SCALE: i32 = if N == size_of::<f32>() { 8 } else { 17 };

    #[inline]
    fn store_value<S: Source>(&mut self, value: &S, store: Store) -> Result<(), SizeError> {
        store_in(&mut self.0, Self::IS_EBCDIC, value.operand(), P::DECIMAL_POINT, store.is_checked)
    }
}
