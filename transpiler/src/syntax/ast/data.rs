//! The DATA DIVISION. Entries are flat lists; level numbers give the hierarchy.

use super::{Expr, Name, QualifiedName, Report, ReportClauses, Side, SortKey, ValueRange};
use crate::source::Span;

#[derive(Clone, Debug, Default)]
pub struct DataDivision {
    pub files: Vec<FileDescription>,
    pub working_storage: Vec<DataEntry>,
    pub local_storage: Vec<DataEntry>,
    pub linkage: Vec<DataEntry>,
    pub communication: Vec<CommunicationDescription>,
    pub reports: Vec<Report>,
    pub screens: Vec<super::ScreenEntry>,
}

/// An FD or SD. BLOCK, LABEL and DATA RECORDS have no effect and are not kept.
#[derive(Clone, Debug, Default)]
pub struct FileDescription {
    pub name: Name,
    pub is_sort: bool,
    pub is_external: bool,
    pub is_global: bool,
    pub record_size: Option<RecordSize>,
    /// F, V, U, S, FIXED or VARIABLE.
    pub recording_mode: Option<Name>,
    pub linage: Option<Linage>,
    pub code_set: Option<Name>,
    /// `VALUE OF FILE-ID`, which names a file that is assigned only to a device.
    pub file_id: Option<Expr>,
    pub reports: Vec<Name>,
    pub records: Vec<DataEntry>,
    pub comments: Vec<String>,
    pub span: Span,
}

/// `RECORD CONTAINS 80` has only `max`. `m TO n` and `VARYING` are `varying`.
#[derive(Clone, Debug, Default)]
pub struct RecordSize {
    pub varying: bool,
    pub min: Option<u32>,
    pub max: Option<u32>,
    pub depending_on: Option<QualifiedName>,
}

#[derive(Clone, Debug)]
pub struct Linage {
    pub lines: Expr,
    pub footing: Option<Expr>,
    pub top: Option<Expr>,
    pub bottom: Option<Expr>,
}

#[derive(Clone, Debug, Default)]
pub struct DataEntry {
    /// `01 X CONSTANT AS 5` is given as level 78.
    pub level: u8,
    /// `None` for FILLER.
    pub name: Option<Name>,
    /// The name as it is written, if that is not in upper case.
    pub spelling: Option<Box<str>>,
    pub redefines: Option<Name>,
    pub renames: Option<Renames>,
    pub picture: Option<Picture>,
    pub usage: Option<Usage>,
    pub sign: Option<SignClause>,
    pub occurs: Option<Occurs>,
    /// At most one, with no THRU, unless the level is 88. At level 78 it may be arithmetic.
    pub values: Vec<ValueRange>,
    /// `WHEN SET TO FALSE`.
    pub false_value: Option<Expr>,
    pub is_external: bool,
    /// What follows EXTERNAL AS.
    pub external_name: Option<String>,
    pub is_global: bool,
    pub is_based: bool,
    /// It is in the CONSTANT SECTION, which is otherwise part of the WORKING-STORAGE SECTION.
    pub is_constant: bool,
    pub is_any_length: bool,
    pub is_typedef: bool,
    /// TYPE or SAME AS, which a lowering writes out.
    pub like: Option<Like>,
    /// Set by that lowering.
    pub named_type: Option<NamedType>,
    /// It has GROUP-USAGE, whose word is in `usage`.
    pub has_group_usage: bool,
    /// Set by a lowering: the USAGE BIT entries that this one holds, with their level 88s.
    pub bits: Vec<DataEntry>,
    /// Once the parser has written it out, it stands on the entry that holds the data.
    pub sql_type: Option<super::SqlType>,
    pub justified: bool,
    pub synchronized: bool,
    pub blank_when_zero: bool,
    /// Where it says PRINTING POSITION.
    pub printing_position: Option<Span>,
    /// It only keeps the place of text that was lost to an error.
    pub is_lost: bool,
    /// Present exactly in the REPORT SECTION.
    pub report: Option<Box<ReportClauses>>,
    /// The comments before the entry and on its lines.
    pub comments: Vec<String>,
    /// Starts at the level number, so `span.file` is the copybook that holds the entry.
    pub span: Span,
}

#[derive(Clone, Debug)]
pub enum Like {
    Type(Name),
    Item(QualifiedName),
}

/// The TYPEDEF, or the group named by SAME AS, that an item has its description from.
#[derive(Clone, Debug)]
pub struct NamedType {
    pub name: Name,
    pub comments: Vec<String>,
}

/// A PICTURE string as written, in its own letter case.
#[derive(Clone, Debug)]
pub struct Picture {
    pub text: String,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub struct Renames {
    pub from: QualifiedName,
    pub thru: Option<QualifiedName>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Usage {
    Display,
    /// BINARY, COMP, COMP-4.
    Binary,
    /// COMP-1, FLOAT-SHORT.
    Float,
    /// COMP-2, FLOAT-LONG.
    Double,
    /// COMP-3, PACKED-DECIMAL.
    Packed,
    Comp5,
    Comp6,
    CompX,
    /// BINARY-CHAR to BINARY-DOUBLE, and their synonyms such as SIGNED-INT.
    NativeInteger {
        bytes: u8,
        signed: bool,
    },
    /// FLOAT-DECIMAL-16 and FLOAT-DECIMAL-34.
    Decimal {
        bytes: u8,
    },
    National,
    Bit,
    Index,
    Pointer,
    ProgramPointer,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct SignClause {
    pub side: Side,
    pub separate: bool,
}

/// The bounds are integer literals or names of constants.
#[derive(Clone, Debug)]
pub struct Occurs {
    pub min: Option<Expr>,
    pub max: Expr,
    pub depending_on: Option<QualifiedName>,
    pub keys: Vec<SortKey>,
    pub indexes: Vec<Name>,
    /// `STEP`, in a report.
    pub step: Option<u32>,
}

/// A CD entry.
#[derive(Clone, Debug)]
pub struct CommunicationDescription {
    pub name: Name,
    pub direction: CommunicationDirection,
    /// The data names that its clauses declare.
    pub fields: Vec<(CommunicationField, Name)>,
    /// `DESTINATION TABLE OCCURS n TIMES`.
    pub destinations: Option<u32>,
    pub indexes: Vec<Name>,
    pub records: Vec<DataEntry>,
    pub comments: Vec<String>,
    pub span: Span,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum CommunicationDirection {
    Input,
    Output,
    InputOutput,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum CommunicationField {
    Queue,
    SubQueue1,
    SubQueue2,
    SubQueue3,
    MessageDate,
    MessageTime,
    Source,
    Terminal,
    TextLength,
    EndKey,
    StatusKey,
    MessageCount,
    DestinationCount,
    ErrorKey,
    Destination,
}
