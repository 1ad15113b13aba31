//! Statements. A receiving operand is an `Expr` too, whose kind semantics checks.

use super::{
    Close, Expr, Name, Open, Parameter, PassingMode, ProcedureName, ProcedureRange, QualifiedName,
    Read, Reference, Sort, Start, Write,
};
use crate::source::Span;

#[derive(Clone, Debug)]
pub struct Statement {
    pub kind: StatementKind,
    /// From the verb to the last word, nested statements included.
    pub span: Span,
}

/// The two arms of SIZE ERROR, AT END, INVALID KEY, OVERFLOW, EXCEPTION or END-OF-PAGE.
/// An arm that is written is never empty.
#[derive(Clone, Debug, Default)]
pub struct Handlers {
    pub on: Vec<Statement>,
    pub not_on: Vec<Statement>,
}

#[derive(Clone, Debug)]
pub enum StatementKind {
    /// The comment lines before, or on the lines of, the next statement.
    Comment(Vec<String>),

    Move {
        corresponding: bool,
        source: Expr,
        targets: Vec<Expr>,
    },
    Arithmetic(Box<Arithmetic>),
    Initialize(Box<Initialize>),
    Set {
        targets: Vec<Expr>,
        action: SetAction,
    },
    /// `SET A B TO ON C TO OFF`.
    SetSwitches(Vec<(Name, bool)>),
    SetEnvironment {
        name: Expr,
        value: Expr,
    },
    Inspect(Box<Inspect>),
    String(Box<StringStatement>),
    Unstring(Box<Unstring>),
    Accept {
        target: Expr,
        source: AcceptSource,
        exception: Handlers,
    },
    /// `upon` is a mnemonic, a device, or a word such as ENVIRONMENT-NAME or ARGUMENT-NUMBER.
    Display {
        operands: Vec<Expr>,
        upon: Option<Name>,
        no_advancing: bool,
        exception: Handlers,
    },

    /// ACCEPT or DISPLAY with a position or attributes.
    Screen(Box<super::ScreenStatement>),
    Markup(Box<super::MarkupStatement>),
    Sql(Box<super::Sql>),

    /// Each operand comes with the name to show, unless it is a literal or NAMED is not meant.
    Exhibit {
        only_changed: bool,
        operands: Vec<(Option<String>, Expr)>,
    },

    If {
        condition: Expr,
        then: Vec<Statement>,
        otherwise: Vec<Statement>,
    },
    Evaluate(Evaluate),
    Perform {
        body: PerformBody,
        repeat: Repeat,
    },
    Search(Box<Search>),
    /// `targets` is empty in a `GO TO.` that ALTER fills in.
    GoTo {
        targets: Vec<ProcedureName>,
        depending_on: Option<Expr>,
    },
    /// Pairs of the altered paragraph and its new target.
    Alter(Vec<(ProcedureName, ProcedureName)>),
    Continue,
    NextSentence,
    Exit(Exit),
    ExitProgram {
        returning: Option<Expr>,
    },
    Goback {
        returning: Option<Expr>,
    },
    StopRun {
        returning: Option<Expr>,
    },
    StopLiteral(Expr),

    Exception(super::ExceptionStatement),
    Call(Box<Call>),
    Cancel(Vec<Expr>),
    Allocate(Box<Allocate>),
    Free(Vec<Expr>),
    Entry {
        name: Expr,
        using: Vec<Parameter>,
    },

    Open(Vec<Open>),
    Close(Vec<Close>),
    Read(Box<Read>),
    Write(Box<Write>),
    /// Never has `advancing` or `end_of_page`.
    Rewrite(Box<Write>),
    Delete {
        file: Name,
        invalid_key: Handlers,
    },
    DeleteFile(Vec<Name>),
    Start(Box<Start>),
    Unlock(Name),
    Commit,
    Rollback,
    Sort(Box<Sort>),
    Merge(Box<Sort>),
    Release {
        record: Reference,
        from: Option<Expr>,
    },
    Return {
        file: Name,
        into: Option<Expr>,
        at_end: Handlers,
    },

    Initiate(Vec<Name>),
    Generate(QualifiedName),
    Terminate(Vec<Name>),
    SuppressPrinting,

    /// ENABLE, DISABLE, SEND, RECEIVE, PURGE or ACCEPT MESSAGE COUNT, with NO DATA and WITH DATA.
    Communication {
        verb: Name,
        description: Name,
        operands: Vec<Expr>,
        no_data: Handlers,
    },
}

/// ADD, SUBTRACT, MULTIPLY, DIVIDE and COMPUTE.
///
/// | Source | `operands` | `base` | Each target becomes |
/// | --- | --- | --- | --- |
/// | `ADD a b TO t` | a, b | | t + (a + b) |
/// | `ADD a b [TO c] GIVING t` | a, b | c if written | (a + b) + c |
/// | `SUBTRACT a b FROM t` | a, b | | t - (a + b) |
/// | `SUBTRACT a b FROM c GIVING t` | a, b | c | c - (a + b) |
/// | `MULTIPLY a BY t`, `DIVIDE a INTO t` | a | | t * a, t / a |
/// | `MULTIPLY a BY c GIVING t` | a | c | a * c |
/// | `DIVIDE a INTO c GIVING t`, `DIVIDE c BY a GIVING t` | a | c | c / a |
/// | `COMPUTE t = a` (`giving` is set) | a | | a |
#[derive(Clone, Debug)]
pub struct Arithmetic {
    pub verb: ArithmeticVerb,
    pub corresponding: bool,
    pub operands: Vec<Expr>,
    pub base: Option<Expr>,
    pub giving: bool,
    pub targets: Vec<ArithmeticTarget>,
    pub remainder: Option<Expr>,
    pub size_error: Handlers,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ArithmeticVerb {
    Add,
    Subtract,
    Multiply,
    Divide,
    Compute,
}

#[derive(Clone, Debug)]
pub struct ArithmeticTarget {
    pub item: Expr,
    /// Plain ROUNDED is `NearestAwayFromZero`.
    pub rounding: Option<Rounding>,
    /// MODE is written, so the OPTIONS paragraph has no say.
    pub has_mode: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Rounding {
    AwayFromZero,
    NearestAwayFromZero,
    NearestEven,
    NearestTowardZero,
    Prohibited,
    TowardGreater,
    TowardLesser,
    Truncation,
}

#[derive(Clone, Debug, Default)]
pub struct Initialize {
    pub targets: Vec<Expr>,
    pub with_filler: bool,
    /// `ALL TO VALUE` or `category TO VALUE`.
    pub to_value: Option<Category>,
    pub replacing: Vec<(Category, Expr)>,
    pub to_default: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Category {
    /// Only in `ALL TO VALUE`.
    All,
    Alphabetic,
    Alphanumeric,
    AlphanumericEdited,
    Boolean,
    National,
    NationalEdited,
    Numeric,
    NumericEdited,
}

#[derive(Clone, Debug)]
pub enum SetAction {
    To(Expr),
    UpBy(Expr),
    DownBy(Expr),
    Truth(bool),
}

#[derive(Clone, Debug)]
pub struct Inspect {
    pub subject: Expr,
    /// One for each pattern, with its counter and ALL or LEADING carried over.
    pub tallying: Vec<Tally>,
    pub replacing: Vec<Replacement>,
    pub converting: Option<Conversion>,
    /// EXAMINE: the counter starts from zero.
    pub resets_counter: bool,
}

#[derive(Clone, Debug)]
pub struct Tally {
    pub counter: Expr,
    pub pattern: Pattern,
    pub bounds: Bounds,
}

#[derive(Clone, Debug)]
pub struct Replacement {
    pub pattern: Pattern,
    pub by: Expr,
    pub bounds: Bounds,
}

#[derive(Clone, Debug)]
pub struct Conversion {
    pub from: Expr,
    pub to: Expr,
    pub bounds: Bounds,
}

#[derive(Clone, Debug)]
pub enum Pattern {
    Characters,
    All(Expr),
    Leading(Expr),
    Trailing(Expr),
    First(Expr),
}

#[derive(Clone, Debug, Default)]
pub struct Bounds {
    pub before: Option<Expr>,
    pub after: Option<Expr>,
    /// AFTER is written before BEFORE.
    pub after_first: bool,
}

#[derive(Clone, Debug)]
pub struct StringStatement {
    /// Each source with its delimiter, which is `None` for SIZE.
    pub sources: Vec<(Expr, Option<Expr>)>,
    pub into: Expr,
    pub pointer: Option<Expr>,
    pub overflow: Handlers,
}

#[derive(Clone, Debug)]
pub struct Unstring {
    pub source: Expr,
    pub delimiters: Vec<Delimiter>,
    pub targets: Vec<UnstringTarget>,
    pub pointer: Option<Expr>,
    pub tallying: Option<Expr>,
    pub overflow: Handlers,
}

#[derive(Clone, Debug)]
pub struct Delimiter {
    pub all: bool,
    pub value: Expr,
}

#[derive(Clone, Debug)]
pub struct UnstringTarget {
    pub item: Expr,
    pub delimiter_in: Option<Expr>,
    pub count_in: Option<Expr>,
}

#[derive(Clone, Debug)]
pub enum AcceptSource {
    /// No FROM phrase.
    Console,
    /// HP's FREE. The statement's exception is ON INPUT ERROR.
    FreeField,
    /// A mnemonic or a device such as SYSIN.
    Device(Name),
    Date,
    DateYyyymmdd,
    Day,
    DayYyyyddd,
    DayOfWeek,
    Time,
    CommandLine,
    ArgumentNumber,
    ArgumentValue,
    /// The argument of this number, for an item that CHAINING names.
    Chained(usize),
    UserName,
    Environment(Expr),
    EnvironmentValue,
    Lines,
    Columns,
    EscapeKey,
}

#[derive(Clone, Debug, Default)]
pub struct Evaluate {
    /// Never `Any`, and never with THRU.
    pub subjects: Vec<Selection>,
    pub arms: Vec<EvaluateArm>,
    /// WHEN OTHER. WHEN phrases that only share its statements are left out.
    pub other: Vec<Statement>,
}

#[derive(Clone, Debug, Default)]
pub struct EvaluateArm {
    /// One list of objects for each WHEN that leads to `body`.
    pub whens: Vec<When>,
    pub body: Vec<Statement>,
}

#[derive(Clone, Debug, Default)]
pub struct When {
    pub objects: Vec<Selection>,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub enum Selection {
    Any,
    Truth(bool),
    /// A value or a condition. `WHEN NOT 5` is `Value(Not(5))`.
    Value(Expr),
    Range {
        negated: bool,
        from: Expr,
        thru: Expr,
    },
}

#[derive(Clone, Debug)]
pub enum PerformBody {
    Procedures(ProcedureRange),
    Inline(Vec<Statement>),
    /// One of the `shared` paragraphs of a containing program. Only a lowering writes this.
    Inherited(String),
}

#[derive(Clone, Debug)]
pub enum Repeat {
    Once,
    /// FOREVER or UNTIL EXIT.
    Forever,
    Times(Expr),
    Until {
        test_after: bool,
        condition: Expr,
    },
    /// Outermost loop first.
    Varying {
        test_after: bool,
        loops: Vec<Varying>,
    },
}

#[derive(Clone, Debug)]
pub struct Varying {
    pub item: Expr,
    pub from: Expr,
    /// The literal 1 when BY is left out.
    pub by: Expr,
    pub until: Expr,
}

#[derive(Clone, Debug, Default)]
pub struct Search {
    pub all: bool,
    pub table: QualifiedName,
    pub varying: Option<Expr>,
    pub at_end: Vec<Statement>,
    pub whens: Vec<(Expr, Vec<Statement>)>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Exit {
    /// EXIT alone, which does nothing.
    Plain,
    Paragraph,
    Section,
    Perform,
    PerformCycle,
}

#[derive(Clone, Debug)]
pub struct Call {
    /// A word such as STATIC, or a mnemonic of CALL-CONVENTION.
    pub convention: Option<Name>,
    pub program: Expr,
    pub arguments: Vec<Argument>,
    pub returning: Option<Expr>,
    /// `RETURNING OMITTED`, `NULL` or `NOTHING`: RETURN-CODE is left alone.
    pub returns_nothing: bool,
    /// EXCEPTION or OVERFLOW.
    pub exception: Handlers,
}

#[derive(Clone, Debug)]
pub struct Argument {
    pub mode: PassingMode,
    /// `None` for OMITTED.
    pub value: Option<Expr>,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub struct Allocate {
    /// A BASED item, or with `is_count` a number of characters.
    pub subject: Expr,
    pub is_count: bool,
    pub is_initialized: bool,
    /// `INITIALIZED TO value`.
    pub value: Option<Expr>,
    pub returning: Option<Expr>,
}
