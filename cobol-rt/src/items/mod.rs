//! Data items: plain bytes whose type carries the PICTURE.
//!
//! The generic methods are thin. They try a short inline path, and otherwise describe their
//! operands as an [`Operand`] to functions that are compiled once.

mod alphabet;
mod any_item;
mod chars;
pub(crate) mod codec;
mod compare;
mod decimal_float;
mod digit_string;
mod edited;
mod fast_packed;
mod figurative;
mod float;
mod item;
mod moves;
mod numeric;
mod profile;
mod show;
mod show_ibm;
mod source;
mod store;
mod table;
mod text;
mod unsigned;

pub use alphabet::{Alphabet, Class};
pub use any_item::{AnyItem, temporary};
pub use chars::{Chars, CharsBuf};
pub(crate) use codec::{decimal_digits, eight_ascii_digits};
pub(crate) use compare::order_in_ebcdic;
pub use compare::{compare, equal, order};
pub use decimal_float::DecimalFloat;
pub(crate) use digit_string::DigitString;
pub use edited::{NumericEdited, TextEdited};
pub use fast_packed::FastPacked;
pub use figurative::{
    All, Figurative, HIGH_VALUES, LOW_VALUES, NULL, Null, QUOTES, SPACES, ZEROS, all,
};
pub use float::Floating;
#[cfg(feature = "sql")]
pub(crate) use float::read as read_float;
pub use item::{Item, NumericItem};
pub(crate) use item::{comparisons, move_or_compute, plain_item, receiver};
pub(crate) use numeric::Digits;
pub use numeric::{Numeric, Pointer, ReturnCode};
pub use profile::{Ebcdic, Gnu, GnuDecimalComma, Ibm, Profile, ibm};
pub use show::Show;
pub use source::{Characters, Kind, Operand, Source};
pub use store::Store;
pub use table::Table;
pub(crate) use table::repeat_start;
pub use text::Text;
pub use unsigned::Unsigned;
