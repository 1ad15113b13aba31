//! What a statement is warned of. Results are tested on real databases, in `cobol-rt`.

use cobol_sql::{Kind, Parameter, Request, Target, check, rewrite};

/// In `warnings.sql` a blank line ends a statement, and each warning follows its line.
#[test]
fn warnings_are_at_their_lines() {
    for expected in include_str!("warnings.sql").trim_end().split("\n\n") {
        let lines: Vec<_> = expected.lines().filter(|line| !line.starts_with("--")).collect();
        let warnings = check(&lines.join("\n"));
        let mut actual = Vec::new();
        for (index, line) in lines.iter().enumerate() {
            actual.push(line.to_string());
            let here = warnings.iter().filter(|warning| warning.line == index);
            actual.extend(here.map(|warning| format!("-- {}", warning.message)));
        }
        assert_eq!(actual.join("\n"), expected);
    }
}

fn for_postgres(sql: &str) -> cobol_sql::Rewritten {
    let request = Request { sql, target: Target::Postgres, markers: &[] };
    rewrite(&request, &mut |_, _| Vec::new())
}

#[test]
fn what_cannot_be_rewritten_stands_with_numbered_markers() {
    let rewritten = for_postgres("SELECT a::text, ':no' /* ? */ FROM t WHERE b = :größe OR c=?");
    assert_eq!(rewritten.text, "SELECT a::text, ':no' /* ? */ FROM t WHERE b = $1 OR c=$2");
    assert_eq!(rewritten.markers, [Some("größe".into()), None]);
    assert_eq!((rewritten.kind, rewritten.warnings.len()), (Kind::Query, 1));
}

#[test]
fn parameters_say_which_marker_they_take() {
    let rewritten =
        for_postgres("SELECT :a FROM t WHERE b < CURRENT DATE AND c = :c OPTIMIZE FOR :n ROWS");
    assert_eq!(
        rewritten.parameters,
        [Parameter::Clock, Parameter::Marker(1), Parameter::Marker(0)]
    );
    assert_eq!(rewritten.markers.len(), 3);
}

#[test]
fn keeping_update_locks_is_for_update() {
    assert!(for_postgres("SELECT a FROM t WITH RS USE AND KEEP UPDATE LOCKS").for_update);
}

#[test]
fn deep_or_long_text_is_a_warning_and_not_a_stack_overflow() {
    let nests = [
        ("(", ")"),
        ("- ", ""),
        ("NOT ", ""),
        ("1 + ", ""),
        ("", " IS NULL"),
        ("", ".a"),
        ("ADD_MONTHS(", ", 1)"),
        ("CAST(", " AS INT)"),
        ("CASE WHEN ", " THEN 1 END"),
        ("(SELECT ", " FROM t)"),
        ("(SELECT * FROM (", "))"),
        ("(WITH w AS (SELECT ", " UNION SELECT 1) SELECT 1)"),
        ("1 UNION SELECT ", ""),
    ];
    for (before, after) in nests {
        for depth in [7, 60, 1_900, 2_500] {
            let warnings =
                check(&format!("SELECT {}a{}", before.repeat(depth), after.repeat(depth)));
            assert!(depth < 2_500 || after == ".a" || !warnings.is_empty(), "{before}{after}");
        }
    }
    assert_eq!(check(&format!("SELECT 1 FROM t WHERE a = 0{}", " OR a = 1".repeat(500))), []);
    assert!(!check(&format!("SELECT 1 FROM {}t", "(".repeat(2_500))).is_empty());
}
