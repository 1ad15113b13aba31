//! The runtime of programs translated by cobol2rs.

// The macros name this crate by its path, also where it uses them itself.
extern crate self as cobol_rt;

pub mod abend;
mod arithmetic;
pub mod cbl;
#[doc(hidden)]
pub mod database_url;
pub mod ebcdic;
mod editing;
mod exceptions;
pub mod files;
pub mod function;
mod interop;
mod items;
#[cfg(any(feature = "json", feature = "xml"))]
pub mod markup;
#[cfg(feature = "postgres")]
// Each of its two users needs only a part.
#[cfg_attr(not(all(feature = "indexed", feature = "sql")), allow(dead_code, unused_imports))]
mod postgres;
pub mod prelude;
mod run_unit;
#[cfg(feature = "screen")]
pub mod screen;
pub mod sort;
#[cfg(feature = "sql")]
pub mod sql;
pub mod text;
pub mod zos;

pub use abend::{Abend, Halt, Result};
pub use arithmetic::{Arithmetic, Expr, Integer, Literal, Number, Rounding, SizeError};
pub use cobol_macros::{dec, ebcdic, inline_never, latin1, pic, program, record, using, utf16};
#[cfg(feature = "double-byte")]
pub use cobol_macros::{euc_jp, gbk, shift_jis};
#[doc(hidden)]
pub use editing::Runs;
pub use exceptions::{Catch, Exception};
#[cfg(feature = "serde")]
#[doc(hidden)]
pub use interop::serialization as __serde;
pub use interop::{RustNumber, ValueError};
pub use items::{
    All, Alphabet, AnyItem, Characters, Chars, CharsBuf, Class, DecimalFloat, Ebcdic, FastPacked,
    Figurative, Floating, Gnu, GnuDecimalComma, HIGH_VALUES, Ibm, Item, LOW_VALUES, NULL, Null,
    Numeric, NumericEdited, NumericItem, Pointer, Profile, QUOTES, ReturnCode, SPACES, Show,
    Source, Table, Text, TextEdited, ZEROS, all, compare, ibm, temporary,
};
#[doc(hidden)]
pub use run_unit::macro_support as __macro_support;
pub use run_unit::{
    Argument, Based, Bound, DateTime, Handle, OMITTED, RunUnit, Shared, SharedFile, Subprogram,
    by_address, by_content, by_pointer, by_reference, by_shared, by_value,
};
pub use rust_decimal::Decimal;

/// What `cobol2rs data` stores numbers with.
#[doc(hidden)]
pub mod __codec {
    pub use crate::items::codec::{read_units, write_bits, write_digits};
}

/// What the macros expand to.
#[doc(hidden)]
pub mod __private {
    pub use bytemuck::{Pod, Zeroable, bytes_of, bytes_of_mut};

    pub use crate::items::{Operand, equal, order};
}
