//! The stable code of each kind of diagnostic.

macro_rules! codes {
    ($($variant:ident = $text:literal, $meaning:literal;)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum Code {
            $(#[doc = $meaning] $variant,)*
        }

        impl Code {
            pub const ALL: &[Code] = &[$(Code::$variant),*];

            pub fn as_str(self) -> &'static str {
                match self {
                    $(Code::$variant => $text,)*
                }
            }

            pub fn meaning(self) -> &'static str {
                match self {
                    $(Code::$variant => $meaning,)*
                }
            }
        }
    };
}

codes! {
    BadSource = "E0101", "The file cannot be read as COBOL source text.";
    BadCopy = "E0102", "A COPY or REPLACE statement is wrong.";
    MissingCopybook = "E0103", "A copybook was not found.";
    DoubtfulEncoding = "W0101", "The file may be in another encoding than it is read in.";
    Syntax = "E0201", "The text does not follow COBOL's grammar.";
    Unsupported = "E0202", "The construct is recognised, but is not translated.";
    Limit = "E0203", "The source is past a size or nesting limit.";
    OtherDialect = "E0210", "The construct belongs to a dialect other than the one in use.";

    UndefinedName = "E0301", "A name is not defined.";
    AmbiguousName = "E0302", "A name needs qualification.";
    DuplicateName = "E0303", "A name is defined twice.";
    BadPicture = "E0304", "A PICTURE string is not valid.";
    BadEntry = "E0305", "The clauses of an entry contradict each other or the entries round it.";
    BadSubscript = "E0306", "A subscript or reference modifier is missing, extra or out of range.";
    BadOperand = "E0307", "An operand is of a kind that the statement does not take.";
    BadStatement = "E0308", "A statement is not allowed here, or not for this file.";
    FailsAtRunTime = "W0301", "The statement is accepted, but ends the program if it is reached.";
    Suspicious = "W0302", "The construct is accepted, but is probably a mistake.";
    NoEffect = "W0210", "A directive or clause is accepted, but the translation does not obey it.";
    CodePage = "W0303", "The result may be another in ASCII than in EBCDIC.";
    SqlRewriting = "W0304", "An SQL statement cannot be rewritten for one of the databases.";
    Truncation = "W0401", "A MOVE or a VALUE clause loses part of its value.";
    Unreachable = "W0402", "No run can reach a statement or a paragraph.";
    EarlyPeriod = "W0403", "A period ends an IF before the indentation does.";
}
