//! The statements and conditions that the control skeleton refers to by index.

use super::{
    AreaId, ClassId, ConditionNameId, FileId, FileState, FileStatement, Operator, Phrase, Place,
    ProgramId, Relation, SortKey, SortStep, StatusUse, Value,
};
use crate::semantics::control::Test;
use crate::semantics::library::Routine;
use crate::source::Span;
pub use crate::syntax::ast::Rounding;

#[derive(Clone, Debug)]
pub enum Action {
    /// The source is read once, before the first store.
    Move {
        source: Value,
        targets: Vec<MoveTarget>,
    },
    Compute(Computation),
    /// Spaces or zero, by category, in all but FILLER.
    Initialize(Place),
    /// Runs `body` with [`Value::Counter`] of this depth going from 1 to `count`.
    ForEach {
        depth: usize,
        count: usize,
        body: Vec<Action>,
    },
    SetCondition {
        name: ConditionNameId,
        subscripts: Vec<Value>,
        truth: bool,
    },
    SetSwitch(u8, bool),

    String(StringStatement),
    Unstring(Unstring),
    Tally {
        subject: Value,
        tallies: Vec<(Place, Pattern)>,
    },
    Replace {
        subject: Place,
        replacements: Vec<(Pattern, Value)>,
    },
    Convert {
        subject: Place,
        within: Pattern,
        from: Value,
        to: Value,
    },

    Display {
        operands: Vec<Value>,
        to_error: bool,
        advancing: bool,
    },
    Screen(Box<super::ScreenAction>),
    Markup(Box<super::MarkupAction>),
    Sql(Box<super::SqlAction>),
    Pause(Value),
    Fetch(Fetch),
    SetEnvironment {
        name: Value,
        value: Value,
    },
    SetArgumentNumber(Value),

    Call(Call),
    Library(LibraryCall, Returning),
    Cancel(Callee),
    Storage(StorageAction),
    /// Runs one of the exported ranges of a containing program.
    PerformGlobal {
        program: ProgramId,
        range: usize,
    },

    File(FileStatement, StatusUse),
    /// Ends the program with the file's last error.
    RaiseFileError(FileId),
    Commit,
    Rollback,
    Sort(FileId, SortStep),
    SortTable {
        table: Place,
        count: Option<Value>,
        keys: Vec<SortKey>,
    },

    Abend(String),
    Exception(super::ExceptionStep),
    /// Prints its text on standard error, the first time that it runs.
    Probe(String),
}

#[derive(Clone, Debug)]
pub enum Condition {
    Compare {
        left: Value,
        relation: Relation,
        right: Value,
    },
    Class(Value, ClassTest),
    Named {
        name: ConditionNameId,
        subscripts: Vec<Value>,
    },
    Switch(u8),
    Omitted(AreaId),
    IsCalled,
    IsDebugging,
    HasProgram(Callee),
    Exception(super::ExceptionTest),

    // The rest carry out a statement and say how it went.
    SizeError(Vec<Computation>),
    StringOverflow(StringStatement),
    UnstringOverflow(Unstring),
    /// True when there was nothing to fetch.
    FetchFailed(Fetch),
    /// True when XML PARSE has another event, which it then puts in the registers.
    NextXmlEvent {
        event: Place,
        code: Place,
    },
    /// The routine gives a `Result`.
    LibraryFails(LibraryCall),
    /// Any other failure ends the program.
    FileMeets(FileStatement, Phrase),
    FileIs(FileId, FileState),
    /// True when found. `wanted` has [`Value::Counter`] in place of the index.
    Search {
        index: Place,
        count: Value,
        wanted: Test,
    },
    /// True when found. The keys are subscripted by [`Value::Counter`].
    SearchAll {
        index: Place,
        count: Value,
        keys: Vec<SearchKey>,
    },
}

/// An EVALUATE of one item against literals that do not overlap.
#[derive(Clone, Debug)]
pub struct Switch {
    pub subject: Value,
    pub arms: Vec<Vec<Case>>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Case {
    /// Without trailing spaces.
    Text(Vec<u8>),
    Integers(i64, i64),
}

#[derive(Clone, Debug)]
pub struct MoveTarget {
    pub place: Place,
    /// The source's bytes are taken as they are, as when the target is a group.
    pub takes_raw: bool,
}

/// An arithmetic statement. An expression is worked out once, before the first store.
#[derive(Clone, Debug)]
pub struct Computation {
    pub value: Value,
    /// How each target is combined with `value`. `None` replaces it.
    pub operator: Option<Operator>,
    pub targets: Vec<(Place, Option<Rounding>)>,
    /// Only when `value` is a division with one target.
    pub remainder: Option<Place>,
}

#[derive(Clone, Copy, Debug)]
pub enum ClassTest {
    Numeric,
    Alphabetic,
    AlphabeticLower,
    AlphabeticUpper,
    Named(ClassId),
}

#[derive(Clone, Debug)]
pub struct SearchKey {
    pub key: Value,
    pub wanted: Value,
    pub descending: bool,
}

#[derive(Clone, Debug)]
pub struct StringStatement {
    /// Each with its delimiter, which is `None` for SIZE.
    pub sources: Vec<(Value, Option<Value>)>,
    pub target: Place,
    pub pointer: Option<Place>,
}

#[derive(Clone, Debug)]
pub struct Unstring {
    pub source: Value,
    /// Each with whether it is ALL.
    pub delimiters: Vec<(Value, bool)>,
    pub targets: Vec<UnstringTarget>,
    pub pointer: Option<Place>,
    pub tallying: Option<Place>,
}

#[derive(Clone, Debug)]
pub struct UnstringTarget {
    pub field: Place,
    pub delimiter: Option<Place>,
    pub count: Option<Place>,
}

/// What one phrase of INSPECT looks for.
#[derive(Clone, Debug)]
pub struct Pattern {
    /// `None` is CHARACTERS.
    pub sought: Option<(Occurrence, Value)>,
    /// In the order written, which is the order in which they narrow the search.
    pub bounds: Vec<Bound>,
}

/// A BEFORE or AFTER phrase.
#[derive(Clone, Debug)]
pub struct Bound {
    pub is_after: bool,
    pub delimiter: Value,
}

#[derive(Clone, Copy, Debug)]
pub enum Occurrence {
    All,
    Leading,
    Trailing,
    First,
}

/// An ACCEPT of something that may not be there.
#[derive(Clone, Debug)]
pub struct Fetch {
    pub target: Place,
    /// The name of an environment variable. `None` is the next argument.
    pub variable: Option<Value>,
}

#[derive(Clone, Debug)]
pub struct Call {
    pub callee: Callee,
    pub arguments: Vec<Argument>,
    pub returning: Returning,
    /// It is a reference to a function, and no CALL statement.
    pub is_function: bool,
    pub span: Span,
}

/// The statements that give and take storage.
#[derive(Clone, Debug)]
pub enum StorageAction {
    SetAddress(AreaId, Value),
    Allocate(AreaId),
    AllocateBytes {
        count: Value,
        fill: Option<Value>,
        pointer: Place,
    },
    /// Applies the VALUE clauses within an item that has none itself.
    Reset(Place),
    Free(Place),
    FreeItem(AreaId),
}

/// A call of a routine that the runtime has.
#[derive(Clone, Debug)]
pub struct LibraryCall {
    pub routine: &'static Routine,
    /// Items that it changes, text, and numbers, as reference, content and value.
    pub arguments: Vec<Argument>,
}

#[derive(Clone, Debug)]
pub enum Callee {
    Nested(ProgramId),
    Named(String),
    Computed(Value),
}

#[derive(Clone, Debug)]
pub enum Argument {
    Reference(Place),
    Content(Value),
    Value(Value),
    Omitted,
}

/// Where the callee's RETURN-CODE goes.
#[derive(Clone, Debug)]
pub enum Returning {
    ReturnCode,
    Into(Place),
    Nothing,
}

impl Call {
    /// The arguments that are BY REFERENCE, each with its position.
    pub fn references(&self) -> impl Iterator<Item = (usize, &Place)> {
        self.arguments.iter().enumerate().filter_map(|(at, argument)| match argument {
            Argument::Reference(place) => Some((at, place)),
            Argument::Content(_) | Argument::Value(_) | Argument::Omitted => None,
        })
    }
}

impl Action {
    pub fn store(source: Value, place: Place) -> Self {
        Self::Move { source, targets: vec![MoveTarget { place, takes_raw: false }] }
    }

    pub fn update(target: Place, operator: Operator, value: Value) -> Self {
        let targets = vec![(target, None)];
        Self::Compute(Computation { value, operator: Some(operator), targets, remainder: None })
    }
}
