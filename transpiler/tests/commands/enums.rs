//! Which level 88s become enums, and what they are called.

use crate::support::{Folder, cobol};

#[test]
fn only_conditions_that_exclude_each_other_get_an_enum() {
    let data = "01 ROW.
        05 APART PIC X(2).
            88 A1 VALUE 'A' THRU 'C', 'B'.
            88 A2 VALUE SPACES, 'D'.
        05 PADDED PIC X(2).
            88 B1 VALUE 'A'.
            88 B2 VALUE 'A '.
        05 ZEROED PIC X(2).
            88 C1 VALUE ZERO.
            88 C2 VALUE '00'.
        05 SCALED PIC S9V9.
            88 D1 VALUE -2 THRU 1.5.
            88 D2 VALUE 1.6 THRU 9.
        05 INSIDE PIC 9V9.
            88 E1 VALUE 1 THRU 9, 2.
            88 E2 VALUE 3.5.
        05 ALONE PIC X.
            88 F1 VALUE 'Y'.
        05 RESULT PIC 9 OCCURS 2.
            88 G1 VALUE 1.
            88 G2 VALUE 2.
        05 LEN PIC 9.
            88 H1 VALUE 1.
            88 H2 VALUE 2.";
    let folder = Folder::with(&[("a.cbl", &cobol("A", data, "DISPLAY ROW."))]);
    folder.run("translate a.cbl -o out", 0);
    let rust = folder.read("out/src/data.rs");
    let enums = rust.lines().filter_map(|line| line.trim().strip_prefix("#[variants("));
    assert_eq!(Vec::from_iter(enums), ["Apart)]", "Scaled)]", "RowResult)]", "len_2: Len)]"]);
}

#[test]
fn branches_on_one_enum_are_a_match() {
    let data = "01 LAMP PIC X.
            88 RED VALUE 'R'.
            88 AMBER VALUE 'A'.
            88 BRIGHT-GREEN VALUE 'G'.";
    let procedure = "EVALUATE TRUE
        WHEN RED WHEN AMBER DISPLAY 'STOP'
        WHEN BRIGHT-GREEN DISPLAY 'GO'
        WHEN OTHER DISPLAY 'BROKEN'.";
    let folder = Folder::with(&[("a.cbl", &cobol("A", data, procedure))]);
    folder.run("translate a.cbl -o out", 0);
    let rust = folder.read("out/src/lib.rs");
    for line in
        ["match self.lamp() {", "Some(Lamp::Red | Lamp::Amber) =>", "Some(Lamp::BrightGreen) =>"]
    {
        assert!(rust.contains(line), "{rust}");
    }
}
