//! The reserved words of each dialect.
//!
//! Special registers, and words that are keywords in one place only, are left out: the grammar
//! takes them as plain words. So are most words that a compiler reserves for features not known here.

use std::collections::{HashMap, HashSet};
use std::sync::{LazyLock, OnceLock};

use crate::dialect::{Dialect, Standard};
use crate::preprocess::{Preprocessed, Word, WordKind};

const COBOL_85: &str = "\
    ACCEPT ACCESS ADD ADVANCING AFTER ALL ALPHABET ALPHABETIC ALPHABETIC-LOWER ALPHABETIC-UPPER \
    ALPHANUMERIC ALPHANUMERIC-EDITED ALSO ALTER ALTERNATE AND ANY ARE AREA AREAS ASCENDING \
    ASSIGN AT BEFORE BINARY BLANK BLOCK BOTTOM BY CALL CANCEL CD CF CH CHARACTER CHARACTERS \
    CLASS CLOSE CODE CODE-SET COLLATING COLUMN COMMA COMMON COMMUNICATION COMP COMPUTATIONAL \
    COMPUTE CONFIGURATION CONTAINS CONTENT CONTINUE CONTROL CONTROLS CONVERTING COPY CORR \
    CORRESPONDING COUNT CURRENCY DATA DATE DAY DAY-OF-WEEK DE DEBUGGING DECIMAL-POINT \
    DECLARATIVES DELETE DELIMITED DELIMITER DEPENDING DESCENDING DESTINATION DETAIL DISABLE \
    DISPLAY DIVIDE DIVISION DOWN DUPLICATES DYNAMIC EGI ELSE EMI ENABLE END END-ADD END-CALL \
    END-COMPUTE END-DELETE END-DIVIDE END-EVALUATE END-IF END-MULTIPLY END-OF-PAGE END-PERFORM \
    END-READ END-RECEIVE END-RETURN END-REWRITE END-SEARCH END-START END-STRING END-SUBTRACT \
    END-UNSTRING END-WRITE ENVIRONMENT EOP EQUAL ERROR ESI EVALUATE EXCEPTION EXIT EXTEND \
    EXTERNAL FALSE FD FILE FILE-CONTROL FILLER FINAL FIRST FOOTING FOR FROM FUNCTION GENERATE \
    GIVING GLOBAL GO GREATER GROUP HEADING HIGH-VALUE HIGH-VALUES I-O I-O-CONTROL IDENTIFICATION \
    IF IN INDEX INDEXED INDICATE INITIAL INITIALIZE INITIATE INPUT INPUT-OUTPUT INSPECT INTO \
    INVALID IS JUST JUSTIFIED KEY LABEL LAST LEADING LEFT LENGTH LESS LIMIT LIMITS LINAGE LINE \
    LINES LINKAGE LOCK LOW-VALUE LOW-VALUES MERGE MESSAGE MODE MOVE MULTIPLE MULTIPLY NATIVE \
    NEGATIVE NEXT NO NOT NUMBER NUMERIC NUMERIC-EDITED OBJECT-COMPUTER OCCURS OF OFF OMITTED ON \
    OPEN OPTIONAL OR ORDER ORGANIZATION OTHER OUTPUT OVERFLOW PACKED-DECIMAL PADDING PAGE \
    PERFORM PF PH PIC PICTURE PLUS POINTER POSITION POSITIVE PRINTING PROCEDURE PROCEDURES \
    PROCEED PROGRAM PROGRAM-ID PURGE QUEUE QUOTE QUOTES RANDOM RD READ RECEIVE RECORD RECORDS \
    REDEFINES REEL REFERENCE REFERENCES RELATIVE RELEASE REMAINDER REMOVAL RENAMES REPLACE \
    REPLACING REPORT REPORTING REPORTS RESERVE RESET RETURN REVERSED REWIND REWRITE RF RH RIGHT \
    ROUNDED RUN SAME SD SEARCH SECTION SEGMENT SEGMENT-LIMIT SELECT SEND SENTENCE SEPARATE \
    SEQUENCE SEQUENTIAL SET SIGN SIZE SORT SORT-MERGE SOURCE SOURCE-COMPUTER SPACE SPACES \
    SPECIAL-NAMES STANDARD STANDARD-1 STANDARD-2 START STATUS STOP STRING SUB-QUEUE-1 \
    SUB-QUEUE-2 SUB-QUEUE-3 SUBTRACT SUM SUPPRESS SYMBOLIC SYNC SYNCHRONIZED TABLE TALLYING \
    TERMINATE TEST TEXT THAN THEN THROUGH THRU TIME TIMES TO TOP TRAILING TRUE TYPE UNIT \
    UNSTRING UNTIL UP UPON USAGE USE USING VALUE VALUES VARYING WHEN WITH WORDS WORKING-STORAGE \
    WRITE ZERO ZEROES ZEROS";

const GNU_EXTENSIONS: &str = "\
    ADDRESS ALLOCATE ARGUMENT-NUMBER ARGUMENT-VALUE AS AUTOMATIC B-AND B-NOT B-OR B-XOR BASED \
    BINARY-C-LONG BINARY-CHAR BINARY-DOUBLE BINARY-INT BINARY-LONG BINARY-LONG-LONG BINARY-SHORT \
    BIT BOOLEAN CHAIN CHAINING CLASS-ID COL COLS COLUMNS COMMAND-LINE COMMIT COMP-0 COMP-1 \
    COMP-2 COMP-3 COMP-4 COMP-5 COMP-6 COMP-N COMP-X COMPUTATIONAL-0 COMPUTATIONAL-1 \
    COMPUTATIONAL-2 COMPUTATIONAL-3 COMPUTATIONAL-4 COMPUTATIONAL-5 COMPUTATIONAL-6 \
    COMPUTATIONAL-N COMPUTATIONAL-X CONDITION CONSTANT CRT CURSOR DATA-POINTER DEFAULT DOUBLE EC \
    END-ACCEPT END-DISPLAY END-JSON END-XML ENTRY ENVIRONMENT-NAME ENVIRONMENT-VALUE EQUALS \
    END-INVOKE ESCAPE EXCLUSIVE EXHIBIT FACTORY FIXED FLOAT FLOAT-BINARY-128 FLOAT-BINARY-32 \
    FLOAT-BINARY-64 FLOAT-DECIMAL-16 FLOAT-DECIMAL-34 FLOAT-EXTENDED FLOAT-LONG FLOAT-SHORT FREE \
    FUNCTION-ID FUNCTION-POINTER GOBACK GROUP-USAGE ID IGNORE INITIALISE INTERFACE-ID INVOKE \
    JSON KEPT LIKE LOCAL-STORAGE LOCALE MANUAL METHOD-ID NATIONAL NATIONAL-EDITED NOTHING NULL \
    NULLS NUMBERS OBJECT ONLY OPTIONS ORGANISATION PRESENT PROCEDURE-POINTER PROGRAM-POINTER \
    RAISE RAISING RECORDING REPOSITORY RESUME RETRY RETURNING ROLLBACK SCREEN SHARING SIGNED \
    SIGNED-INT SIGNED-LONG SIGNED-SHORT SYNCHRONISED TRANSFORM TYPEDEF UNLOCK UNSIGNED \
    UNSIGNED-INT UNSIGNED-LONG UNSIGNED-SHORT VALIDATE VOLATILE WAIT XML";

const IBM: &str = "\
    ADDRESS BASIS BEGINNING CBL CLASS-ID COM-REG COMP-1 COMP-2 COMP-3 COMP-4 COMP-5 \
    COMPUTATIONAL-1 COMPUTATIONAL-2 COMPUTATIONAL-3 COMPUTATIONAL-4 COMPUTATIONAL-5 DBCS \
    DISPLAY-1 EGCS EJECT END-INVOKE END-JSON END-XML ENDING ENTRY FUNCTION-POINTER GOBACK \
    GROUP-USAGE ID INHERITS INSERT INVOKE JSON KANJI LOCAL-STORAGE METHOD-ID MORE-LABELS \
    NATIONAL NULL NULLS OBJECT OVERRIDE PROCEDURE-POINTER RECORDING REPOSITORY RETURNING SELF \
    SKIP1 SKIP2 SKIP3 SUPER TITLE XML";

const MICRO_FOCUS: &str = "\
    ADDRESS AUTO-SKIP AUTOMATIC B-AND B-NOT B-OR B-XOR BEEP BINARY-CHAR BINARY-DOUBLE \
    BINARY-LONG BINARY-SHORT CHAIN CHAINING CLASS-ID COL COMMAND-LINE COMMIT COMP-0 COMP-1 \
    COMP-2 COMP-3 COMP-4 COMP-5 COMP-6 COMP-X COMPUTATIONAL-0 COMPUTATIONAL-1 COMPUTATIONAL-2 \
    COMPUTATIONAL-3 COMPUTATIONAL-4 COMPUTATIONAL-5 COMPUTATIONAL-6 COMPUTATIONAL-X CRT \
    CRT-UNDER CURSOR DBCS DISPLAY-1 EJECT EMPTY-CHECK END-ACCEPT END-CHAIN END-DISPLAY ENTRY \
    EQUALS ESCAPE EXCESS-3 EXCLUSIVE EXHIBIT FIXED FLOAT-LONG FLOAT-SHORT FUNCTION-ID GOBACK ID \
    IGNORE INVOKE KEPT LENGTH-CHECK LOCAL-STORAGE MANUAL METHOD-ID NATIONAL NO-ECHO NULL NULLS \
    OBJECT ONLY PROCEDURE-POINTER PROGRAM-POINTER RECORDING REPOSITORY RETURNING ROLLBACK SCREEN \
    SELF SHARING SKIP1 SKIP2 SKIP3 SPACE-FILL SUPER TITLE TYPEDEF UNLOCK WAIT ZERO-FILL";

const NETCOBOL: &str = "\
    ADDRESS AUTOMATIC BASED BASED-STORAGE BINARY-CHAR BINARY-DOUBLE BINARY-LONG BINARY-SHORT BIT \
    BOOLEAN CLASS-ID COMMIT COMP-1 COMP-2 COMP-3 COMP-4 COMP-5 COMP-X COMPUTATIONAL-1 \
    COMPUTATIONAL-2 COMPUTATIONAL-3 COMPUTATIONAL-4 COMPUTATIONAL-5 COMPUTATIONAL-X CONSTANT CRT \
    CURSOR DISJOINING EJECT END-ACCEPT END-DISPLAY ENTRY EXCLUSIVE FACTORY GOBACK ID INVOKE \
    JAPANESE JOINING LOCAL-STORAGE MANUAL METHOD-ID NATIONAL NATIONAL-EDITED NULL NULLS OBJECT \
    RAISE RAISING RECORDING REPOSITORY RETURNING ROLLBACK SCREEN SELF SKIP1 SKIP2 SKIP3 SUPER \
    TYPEDEF UNLOCK";

const HP: &str = "\
    BEGINNING COMP-3 COMPUTATIONAL-3 CONDITIONALLY ENDING ENTRY EXAMINE EXCLUSIVE EXDATE FREE \
    GOBACK ID MORE-LABELS NOLIST RECORDING SEEK UN-EXCLUSIVE";

/// The screen attributes that could be taken for an operand, or that some dialect reserves.
const SCREEN: &str = "\
    AUTO-SKIP BACKGROUND-COLOR BACKGROUND-COLOUR BEEP BELL BLINK CRT-UNDER EMPTY-CHECK ERASE \
    FOREGROUND-COLOR FOREGROUND-COLOUR HIGHLIGHT LENGTH-CHECK LOWLIGHT NO-ECHO OVERLINE \
    REVERSE-VIDEO SPACE-FILL UNDERLINE ZERO-FILL";

const OS_VS: &str = "EXAMINE EXCEEDS OTHERWISE UNEQUAL";

/// Each `A=B` gives the spelling that the grammar uses for a word.
const SYNONYMS: &str = "\
    BACKGROUND-COLOUR=BACKGROUND-COLOR BELL=BEEP FOREGROUND-COLOUR=FOREGROUND-COLOR \
    ARE=IS AREAS=AREA BINARY-INT=BINARY-LONG BINARY-LONG-LONG=BINARY-DOUBLE COL=COLUMN \
    COLS=COLUMN COLUMNS=COLUMN COMPUTATIONAL-0=COMP-0 COMPUTATIONAL-1=COMP-1 \
    COMPUTATIONAL-2=COMP-2 COMPUTATIONAL-3=COMP-3 COMPUTATIONAL-4=COMP-4 COMPUTATIONAL-5=COMP-5 \
    COMPUTATIONAL-6=COMP-6 COMPUTATIONAL-N=COMP-N COMPUTATIONAL-X=COMP-X COMPUTATIONAL=COMP \
    CONTROLS=CONTROL CORR=CORRESPONDING DATA-POINTER=POINTER DOUBLE=FLOAT-LONG EOP=END-OF-PAGE \
    EQUALS=EQUAL EXCEEDS=GREATER FLOAT=FLOAT-SHORT HIGH-VALUES=HIGH-VALUE ID=IDENTIFICATION \
    INITIALISE=INITIALIZE JUST=JUSTIFIED LIMITS=LIMIT LINES=LINE LOW-VALUES=LOW-VALUE NULLS=NULL \
    NUMBERS=NUMBER ORGANISATION=ORGANIZATION OTHERWISE=ELSE PICTURE=PIC \
    PROCEDURE-POINTER=PROGRAM-POINTER \
    QUOTES=QUOTE RECORDS=RECORD REPORTS=REPORT SPACES=SPACE SYNC=SYNCHRONIZED \
    SYNCHRONISED=SYNCHRONIZED THROUGH=THRU UNEQUAL=<> VALUES=VALUE ZEROES=ZERO ZEROS=ZERO";

const VERBS: &str = "\
    ACCEPT ADD ALLOCATE ALTER CALL CANCEL CHAIN CLOSE COMMIT COMPUTE CONTINUE DELETE DISABLE \
    DISPLAY DIVIDE ENABLE ENTRY EVALUATE EXAMINE EXHIBIT EXIT FREE GENERATE GO GOBACK IF \
    INITIALIZE INITIATE INSPECT INVOKE JSON MERGE MOVE MULTIPLY OPEN PERFORM PURGE RAISE READ RECEIVE \
    RELEASE RESUME RETURN REWRITE ROLLBACK SEARCH SEND SET SORT START STOP STRING SUBTRACT \
    SUPPRESS TERMINATE TRANSFORM TRY UNLOCK UNSTRING VALIDATE WRITE XML";

/// The words of one dialect beyond those of COBOL-85.
struct Words {
    reserved: &'static str,
    /// Keywords only in a source file that defines no name of that spelling.
    borrowed: &'static [&'static str],
}

fn words_of(standard: Standard) -> Words {
    let vendor = |reserved| Words { reserved, borrowed: &[GNU_EXTENSIONS, OS_VS, SCREEN] };
    match standard {
        Standard::Gnu => Words { reserved: GNU_EXTENSIONS, borrowed: &[OS_VS, SCREEN] },
        Standard::Cobol85 => Words { reserved: "", borrowed: &[] },
        Standard::Ibm => vendor(IBM),
        Standard::MicroFocus => vendor(MICRO_FOCUS),
        Standard::NetCobol => vendor(NETCOBOL),
        Standard::Hp => vendor(HP),
        Standard::PerCobol => vendor("CATCH END-TRY RAISE TRY"),
    }
}

#[derive(Clone, Copy)]
struct Reserved {
    keyword: &'static str,
    is_borrowed: bool,
}

type Table = HashMap<&'static str, Reserved>;

fn table(standard: Standard) -> &'static Table {
    static TABLES: [OnceLock<Table>; Standard::ALL.len()] = [const { OnceLock::new() }; _];
    TABLES[standard as usize].get_or_init(|| {
        let synonyms: HashMap<_, _> =
            SYNONYMS.split(' ').filter_map(|pair| pair.split_once('=')).collect();
        let Words { reserved, borrowed } = words_of(standard);
        let lists = borrowed.iter().map(|&list| (list, true));
        let mut table = Table::new();
        for (list, is_borrowed) in lists.chain([(COBOL_85, false), (reserved, false)]) {
            table.extend(list.split_whitespace().map(|word| {
                (word, Reserved { keyword: synonyms.get(word).unwrap_or(&word), is_borrowed })
            }));
        }
        table
    })
}

/// The keywords of one source file.
pub struct Vocabulary {
    table: &'static Table,
    /// The words of `table` that are names here.
    names: HashSet<String>,
}

impl Vocabulary {
    pub fn new(text: &Preprocessed) -> Self {
        let table = table(text.dialect.standard);
        let is_borrowed = |name: &String| table.get(name.as_str()).is_some_and(|it| it.is_borrowed);
        let defined = defined_names(&text.words).map(|word| word.text.to_ascii_uppercase());
        Self {
            table,
            names: defined.filter(is_borrowed).chain(text.unreserved.iter().cloned()).collect(),
        }
    }

    /// The grammar's spelling of an upper-cased `word`, if it is a keyword.
    pub fn keyword(&self, word: &str) -> Option<&'static str> {
        self.table.get(word).filter(|_| !self.names.contains(word)).map(|it| it.keyword)
    }
}

/// The words that stand where an item, index, file, paragraph or section gets its name.
fn defined_names(words: &[Word]) -> impl Iterator<Item = &Word> {
    static ATTRIBUTES: LazyLock<Vec<&str>> = LazyLock::new(|| SCREEN.split_whitespace().collect());
    let mut code = words
        .iter()
        .filter(|word| !matches!(word.kind, WordKind::Comment | WordKind::Separator))
        .filter(|word| !word.is_sql && !word.is("EXEC"));
    let mut window = [None::<&Word>; 4];
    let (mut in_procedure, mut in_screens) = (false, false);
    std::iter::from_fn(move || {
        loop {
            window = [window[1], window[2], window[3], Some(code.next()?)];
            let [Some(earlier), Some(before), Some(word), Some(next)] = window else { continue };
            if word.is("DIVISION") {
                (in_procedure, in_screens) = (before.is("PROCEDURE"), false);
            }
            in_screens |= !in_procedure && before.is("SCREEN") && word.is("SECTION");
            // Attributes stand only in screens, even straight after a level, and in statements.
            if !in_procedure && ATTRIBUTES.iter().any(|attribute| word.is(attribute)) {
                if in_screens {
                    continue;
                }
                return Some(word);
            }
            let is_period = |word: &Word| word.kind == WordKind::Period;
            let is_defined = if in_procedure {
                is_period(before) && (is_period(next) || next.is("SECTION"))
            } else {
                is_period(earlier) && before.text.bytes().all(|byte| byte.is_ascii_digit())
                    || ["FD", "SD", "RD", "SELECT", "INDEXED"].iter().any(|it| before.is(it))
                    || earlier.is("INDEXED") && before.is("BY")
                    || earlier.is("SELECT") && before.is("OPTIONAL")
            };
            if is_defined {
                return Some(word);
            }
        }
    })
}

/// The grammar's spelling of an upper-cased `word`, if the dialect can have it as a keyword.
pub fn keyword(word: &str, standard: Standard) -> Option<&'static str> {
    table(standard).get(word).map(|it| it.keyword)
}

/// Says so if a word that was meant as a name could be one in another dialect.
pub fn reserved_hint(word: &str, dialect: &Dialect) -> Option<String> {
    let is_free = |standard: &Standard| table(*standard).get(word).is_none_or(|it| it.is_borrowed);
    let other = Standard::ALL.into_iter().find(is_free)?.dialect();
    Some(format!(
        "`{word}` is reserved in this dialect ({}), but not with --std {}",
        dialect.flag, other.flag
    ))
}

pub fn verbs() -> impl Iterator<Item = &'static str> {
    VERBS.split(' ')
}

pub fn is_verb(keyword: &str) -> bool {
    static SET: LazyLock<HashSet<&str>> =
        LazyLock::new(|| verbs().chain([super::EXEC_SQL]).collect());
    SET.contains(keyword)
}

#[cfg(test)]
mod tests {
    use super::*;

    /// A keyword that the scanner never produces would make its rule dead.
    #[test]
    fn the_grammar_agrees_on_what_is_reserved() {
        let folder = concat!(env!("CARGO_MANIFEST_DIR"), "/src/syntax/grammar");
        let paths = std::fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
        let mut checked = 0;
        for path in paths.filter(|path| path.extension().is_some_and(|end| end == "pest")) {
            let grammar = std::fs::read_to_string(path).unwrap();
            for word in grammar.split('"').skip(1).step_by(2).map(str::trim_end) {
                if let Some(plain) = word.strip_prefix('_') {
                    assert!(Standard::ALL.iter().all(|&it| keyword(plain, it).is_none()), "{word}");
                } else if word.starts_with(char::is_alphabetic) {
                    assert!(
                        Standard::ALL.iter().any(|&it| keyword(word, it) == Some(word)),
                        "{word}"
                    );
                    checked += 1;
                }
            }
        }
        assert!(checked > 500);
    }
}
