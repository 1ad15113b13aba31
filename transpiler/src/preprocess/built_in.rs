//! The copybooks that programs expect their compiler to have.

use std::path::PathBuf;

use super::statement::Copy;

/// Names with a prefix, and the value of the first. Each further name has the next value.
const SCREEN_CODES: &[(&str, u32, &str)] = &[
    ("COLOR", 0, "BLACK BLUE GREEN CYAN RED MAGENTA YELLOW WHITE"),
    ("SCR", 0, "OK"),
    ("SCR", 2001, "PAGE-UP PAGE-DOWN KEY-UP KEY-DOWN ESC PRINT TAB BACK-TAB KEY-LEFT KEY-RIGHT"),
    ("SCR", 2011, "INSERT DELETE BACKSPACE KEY-HOME KEY-END"),
    ("SCR", 2040, "MOUSE-MOVE"),
    ("SCR", 2041, CLICKS),
    ("SCR-SHIFT", 2050, "MOVE"),
    ("SCR-SHIFT", 2051, CLICKS),
    ("SCR-CTRL", 2060, "MOVE"),
    ("SCR-CTRL", 2061, CLICKS),
    ("SCR-ALT", 2070, "MOVE"),
    ("SCR-ALT", 2071, CLICKS),
    ("SCR", 2080, WHEEL),
    ("SCR-SHIFT", 2084, WHEEL),
    ("SCR-CTRL", 2088, WHEEL),
    ("SCR-ALT", 2092, WHEEL),
    ("SCR", 8000, "NO-FIELD TIME-OUT"),
    ("SCR", 9000, "FATAL MAX-FIELD"),
    ("AUTO", 1, "MOUSE-HANDLING"),
    ("ALLOW", 16384, "ALL-SCREEN-ACTIONS"),
];
const CLICKS: &str = "LEFT-PRESSED LEFT-RELEASED LEFT-DBL-CLICK MID-PRESSED MID-RELEASED \
    MID-DBL-CLICK RIGHT-PRESSED RIGHT-RELEASED RIGHT-DBL-CLICK";
const WHEEL: &str = "WHEEL-UP WHEEL-DOWN";
/// One bit each, from 2 up.
const MOUSE_FLAGS: &str = "LEFT-DOWN LEFT-UP LEFT-DOUBLE MIDDLE-DOWN MIDDLE-UP MIDDLE-DOUBLE \
    RIGHT-DOWN RIGHT-UP RIGHT-DOUBLE MOUSE-MOVE";

/// The path to show for the copybook, and its text, which reads the same in every format.
pub fn find(copy: &Copy) -> Option<(PathBuf, String)> {
    let name = &copy.name;
    if name.eq_ignore_ascii_case("CEEIGZCT") {
        return Some(("(built in)/CEEIGZCT".into(), feedback_codes()));
    }
    let name = name.to_ascii_lowercase();
    let name = name.strip_suffix(".cpy").unwrap_or(&name);
    let text = match name {
        "screenio" => screen_io(),
        "sqlca" if !copy.is_sql => sql_communication_area(),
        "sqlca" | "sqlca.cob" | "sqlca.cbl" => {
            return Some(("(built in)/SQLCA".into(), db2_communication_area()));
        }
        _ => return None,
    };
    Some((format!("(built in)/{name}.cpy").into(), text))
}

fn db2_communication_area() -> String {
    let before = [
        "01 SQLCA",
        "05 SQLCAID PIC X(8) VALUE 'SQLCA'",
        "05 SQLCABC PIC S9(9) COMP VALUE 136",
        "05 SQLCODE PIC S9(9) COMP",
        "05 SQLERRM",
        "49 SQLERRML PIC S9(4) COMP",
        "49 SQLERRMC PIC X(70)",
        "05 SQLERRP PIC X(8)",
        "05 SQLERRD PIC S9(9) COMP OCCURS 6",
        "05 SQLWARN",
    ];
    let flag = |flag: char| format!("10 SQLWARN{flag} PIC X");
    let entries = before.map(String::from).into_iter().chain(('0'..='7').map(flag));
    let entries = entries.chain(["05 SQLEXT".to_owned()]).chain(['8', '9', 'A'].map(flag));
    let entries = entries.chain(["10 SQLSTATE PIC X(5)".to_owned()]);
    entries.map(|entry| format!("       {entry}.\n")).collect()
}

/// GnuCOBOL's.
fn sql_communication_area() -> String {
    let before = [
        "01 SQLCA",
        "03 SQLCAID PIC X(8) VALUE 'SQLCA'",
        "03 SQLCABC BINARY-LONG VALUE 136",
        "03 SQLCODE BINARY-LONG",
        "03 SQLERRM",
        "05 SQLERRML BINARY-SHORT",
        "05 SQLERRMC PIC X(70)",
        "03 SQLERRP PIC X(8)",
        "03 SQLERRD BINARY-LONG OCCURS 6",
        "03 SQLWARN",
    ];
    let flags = (0..=10).map(|flag| format!("05 SQLWARN{flag} PIC X"));
    let after =
        ["05 SQLWARNA REDEFINES SQLWARN10 PIC X", "03 SQLSTATE PIC X(5)", "03 FILLER PIC X(21)"];
    let entries = before.map(String::from).into_iter().chain(flags).chain(after.map(String::from));
    entries.map(|entry| format!("       {entry}.\n")).collect()
}

/// The conditions of Language Environment's date services. Each is named by its number in base 32.
fn feedback_codes() -> String {
    let condition =
        |name: &str, token: &str| format!("           88  CEE{name} VALUE X'{token}'.\n");
    let failures = (2501..=2531_u32).map(|number| {
        let digit = |shift: u32| char::from_digit((number >> shift) & 31, 32);
        let name: String = [10, 5, 0].into_iter().filter_map(digit).collect();
        let severity = if matches!(number, 2526 | 2527) { 2 } else { 3 };
        let flags = 0x41 | (severity << 3);
        condition(&name.to_uppercase(), &format!("{severity:04X}{number:04X}{flags:02X}C3C5C5"))
    });
    std::iter::once(condition("000", &"0".repeat(16))).chain(failures).collect()
}

fn screen_io() -> String {
    let codes = SCREEN_CODES.iter().flat_map(|&(prefix, first, names)| {
        names.split(' ').map(move |name| format!("{prefix}-{name}")).zip(first..)
    });
    let function_keys = (1..=64).map(|key| (format!("SCR-F{key}"), 1000 + key));
    let flags =
        MOUSE_FLAGS.split(' ').zip(1..).map(|(name, bit)| (format!("ALLOW-{name}"), 1 << bit));
    let constants = codes.chain(function_keys).chain(flags);
    constants.map(|(name, value)| format!("       78  COB-{name} VALUE {value}.\n")).collect()
}
