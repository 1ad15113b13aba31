//! The names that a translated program uses.

pub use crate::files::{
    ConsoleFile, FileOutcome, FileStatus, Linage, LineSequentialFile, Lines, LockMode, OpenMode,
    Page, Relation, RelativeFile, SequentialFile, Sharing, StatusCodes,
};
#[cfg(feature = "indexed")]
pub use crate::files::{IndexedFile, RecordKey};
#[cfg(feature = "json")]
pub use crate::markup::JsonReader;
#[cfg(any(feature = "json", feature = "xml"))]
pub use crate::markup::Markup;
#[cfg(feature = "screen")]
pub use crate::screen::{Color, Form, at, at_cursor, at_position};
pub use crate::sort::{SortFile, SortKey};
#[cfg(feature = "sql")]
pub use crate::sql::{self, sql};
pub use crate::text::{Delimit, TextVerbs, characters, every, first, leading, trailing};
pub use crate::{
    Alphabet, Chars, CharsBuf, Class, Number, Rounding, Table, all, compare, dec, latin1, pic,
    utf16,
};
pub use crate::{AnyItem, Based, NULL, temporary};
pub use crate::{
    Argument, OMITTED, by_address, by_content, by_pointer, by_reference, by_shared, by_value,
};
pub use crate::{Arithmetic, Characters, Integer, Item, NumericItem, Show, Source};
pub use crate::{Catch, Exception};
pub use crate::{HIGH_VALUES, LOW_VALUES, QUOTES, SPACES, ZEROS};
pub use crate::{Halt, Result, RunUnit};
pub use crate::{Shared, SharedFile, inline_never, program, record, using};
pub use crate::{cbl, ebcdic, function, zos};
pub use crate::{display, display_error, display_error_inline, display_inline};
#[cfg(feature = "double-byte")]
pub use crate::{euc_jp, gbk, shift_jis};
