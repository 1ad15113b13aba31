//! What can go wrong, and Db2's codes for it.

macro_rules! conditions {
    ($($name:ident $code:literal $state:literal,)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub(super) enum Condition {
            $($name,)*
        }

        impl Condition {
            /// The SQLCODE and the SQLSTATE.
            pub fn codes(self) -> (i32, &'static str) {
                match self {
                    $(Self::$name => ($code, $state),)*
                }
            }
        }
    };
}

conditions! {
    NotDynamic -84 "42612",
    Syntax -104 "42601",
    ValueCount -117 "42802",
    Grouping -122 "42803",
    BadArgument -171 "42815",
    DatetimeSyntax -180 "22007",
    DatetimeValue -181 "22007",
    EmptyStatement -198 "42617",
    AmbiguousColumn -203 "42702",
    UndefinedName -204 "42704",
    UndefinedColumn -206 "42703",
    RowChanged -224 "24512",
    Unsupported -270 "42997",
    InputTooLong -302 "22001",
    InputOutOfRange -302 "22003",
    OutputType -303 "42806",
    OutputOutOfRange -304 "22003",
    NoIndicator -305 "22002",
    BadDigits -310 "22023",
    BadLength -311 "22501",
    InputCount -313 "07001",
    BadCharacter -330 "22021",
    SequenceExhausted -359 "23522",
    Incomparable -401 "42818",
    StringTooLong -404 "22001",
    NumberOutOfRange -406 "22003",
    NotNull -407 "23502",
    WrongType -408 "42821",
    NotANumber -420 "22018",
    Raised -438 "P0001",
    UndefinedFunction -440 "42884",
    CursorNotOpen -501 "24501",
    CursorOpen -502 "24502",
    ChangeOfClosedCursor -507 "24501",
    NoCurrentRow -508 "24504",
    OtherTable -509 "42827",
    ReadOnlyCursor -510 "42828",
    NotUpdatable -511 "42829",
    CursorNotPrepared -514 "26501",
    NotAQuery -517 "07005",
    NotPrepared -518 "07003",
    NoParent -530 "23503",
    ParentKeyUpdate -531 "23504",
    HasDependents -532 "23504",
    Check -545 "23513",
    NotAuthorized -551 "42501",
    AlreadyExists -601 "42710",
    GeneratedAlways -798 "428C9",
    Overflow -802 "22003",
    DivisionByZero -802 "22012",
    DuplicateKey -803 "23505",
    ManyRows -811 "21000",
    ReadOnly -817 "25000",
    NoPreviousValue -845 "51035",
    NoSavepoint -880 "3B001",
    SavepointExists -881 "3B501",
    System -901 "58004",
    Unavailable -904 "57011",
    Deadlock -911 "40001",
    Locked -913 "57033",
    Cancelled -952 "57014",
    UnknownDatabase -30061 "08004",
    Communication -30081 "08001",
    BadCredentials -30082 "08001",
}

#[derive(Clone, Debug)]
pub(super) struct Error {
    pub condition: Condition,
    pub message: String,
}

impl Error {
    pub fn new(condition: Condition, message: impl Into<String>) -> Self {
        Self { condition, message: message.into() }
    }

    /// Db2 blames the host variable for a value that its column cannot hold.
    pub fn with_inputs(mut self, has_inputs: bool) -> Self {
        self.condition = match self.condition {
            Condition::StringTooLong if has_inputs => Condition::InputTooLong,
            Condition::NumberOutOfRange if has_inputs => Condition::InputOutOfRange,
            other => other,
        };
        self
    }
}
