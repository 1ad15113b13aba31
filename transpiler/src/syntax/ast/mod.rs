//! The syntax tree: what the source says, with noise words dropped and no name resolved.
//!
//! Words are upper-cased. Comments are single lines without their `*` or `*>` marker.

mod data;
mod environment;
mod exceptions;
mod expression;
mod file_statement;
mod losses;
mod markup;
mod procedure;
mod report;
mod screen;
mod sql;
mod statement;
mod walk;

pub use data::*;
pub use environment::*;
pub use exceptions::*;
pub use expression::*;
pub use file_statement::*;
pub use losses::*;
pub use markup::*;
pub use procedure::*;
pub use report::*;
pub use screen::*;
pub use sql::*;
pub use statement::*;
pub use walk::*;

use crate::dialect::Dialect;
use crate::source::Span;

#[derive(Clone, Debug, Default)]
pub struct SourceFile {
    pub programs: Vec<Program>,
    /// As the file's directives have left it.
    pub dialect: Dialect,
    pub exceptions: ExceptionSettings,
}

#[derive(Clone, Debug, Default)]
pub struct Program {
    /// Upper-cased, like every name.
    pub name: Name,
    /// The name in the letter case it was written in, or the `AS` literal: what CALL looks for.
    pub external_name: String,
    pub is_common: bool,
    pub is_initial: bool,
    pub is_recursive: bool,
    /// It has a FUNCTION-ID.
    pub is_function: bool,
    /// It only describes a program or function that is defined elsewhere.
    pub is_prototype: bool,
    /// From the OPTIONS paragraph.
    pub default_rounding: Option<Rounding>,
    /// Comments before the DATA DIVISION, and comment entries such as `AUTHOR. A. SMITH`.
    pub comments: Vec<String>,
    pub environment: Environment,
    pub data: DataDivision,
    pub procedure: Option<Procedure>,
    pub nested: Vec<Program>,
    /// Those that are declared before the PROCEDURE DIVISION.
    pub cursors: Vec<Cursor>,
    pub embedded: Vec<Embedded>,
    pub losses: Losses,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Name {
    pub text: String,
    pub span: Span,
}

/// `name OF qualifier OF ...`, innermost qualifier first.
#[derive(Clone, Debug, Default)]
pub struct QualifiedName {
    pub name: Name,
    pub qualifiers: Vec<Name>,
}

/// One item of an ASCENDING or DESCENDING KEY phrase.
#[derive(Clone, Debug)]
pub struct SortKey {
    pub name: QualifiedName,
    pub descending: bool,
}

/// `from [THRU thru]`.
#[derive(Clone, Debug)]
pub struct ValueRange {
    pub from: Expr,
    pub thru: Option<Expr>,
}
