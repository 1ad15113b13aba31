//! What the commands make of a program with embedded SQL. Its results are tested as fixtures.

use serde_json::Value;

use crate::server::Database;
use crate::support::{Folder, assert_has, cobol, finish};

fn orders() -> Folder {
    let folder = Folder::copy_of("samples/orders", "orders");
    let golden = Folder::copy_of("golden/orders/expected", "");
    folder.write("orders/expected/stdout", &golden.read("stdout"));
    folder.write("orders/expected/result.toml", &golden.read("result.toml"));
    folder.write("orders/case.toml", "version = 1\nsources = ['bookord.cbl']\ninclude = ['dcl']\n");
    folder
}

#[test]
fn a_case_uses_the_database_that_it_names_and_no_other() {
    let folder = orders();
    let mut verify = folder.command(&["verify", "orders"]);
    let said = finish(verify.env("COBOL_DATABASE_URL", folder.path("precious.db")), 0);
    assert_has(&said.stdout, "COBOL_DATABASE_URL is not passed on");
    assert!(!folder.path("precious.db").exists());

    let Some(database) = Database::create() else { return };
    let variable = format!("env.COBOL_DATABASE_URL = '{}'\n", database.url());
    folder.write("orders/case.toml", &(folder.read("orders/case.toml") + &variable));
    folder.run("verify orders", 0);
    // The server has kept the tables.
    assert_has(&folder.run("verify orders", 1).stdout, "SQL ERROR -000000601");
}

#[test]
fn gnucobol_is_not_asked_to_record_sql() {
    assert_has(&orders().run("verify --record orders", 1).stdout, "GnuCOBOL has no embedded SQL");
}

#[test]
fn assess_and_xref_see_into_the_blocks() {
    let folder = orders();
    assert_has(&folder.run("assess orders", 0).stdout, "translates");
    let said = folder.run("xref -I orders/dcl orders/bookord.cbl --name remark-ind --json -", 0);
    let all: Value = serde_json::from_str(&said.stdout).unwrap();
    let lines = |role: &str| {
        let places = all["programs"][0]["names"][0][role].as_array().unwrap();
        Vec::from_iter(places.iter().map(|place| place["line"].as_u64().unwrap()))
    };
    assert_eq!((lines("read"), lines("changed")), (vec![114, 192], vec![152, 157, 169]));
}

#[test]
fn what_cannot_be_rewritten_is_in_the_report() {
    let query = "EXEC SQL SELECT A INTO :N\nFROM T\nCONNECT BY PRIOR A = B END-EXEC.";
    let folder = Folder::with(&[("tree.cbl", &cobol("TREE", "01 N PIC 9.", query))]);
    assert_has(&folder.run("translate tree.cbl -o out", 0).stderr, "W0304");
    let report = folder.read("out/MIGRATION.md");
    assert!(
        report.lines().any(|it| it.contains("tree.cbl:9") && it.contains("CONNECT BY")),
        "{report}"
    );
}
