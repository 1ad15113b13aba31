//! The records of `BOOKORD`.

use cobol_rt::prelude::*;

#[record(from = "REQUEST, bookord.cbl:13")]
pub struct Request {
    pub order_no: pic!("9(5)"),
    pub _filler_1: pic!("X"),
    pub part_no: pic!("X(6)"),
    pub _filler_2: pic!("X"),
    pub quantity: pic!("9(3)"),
    pub _filler_3: pic!("X"),
    pub due_date: pic!("X(10)"),
    pub _filler_4: pic!("X"),
    pub remark: pic!("X(30)"),
}

#[record(from = "SQLCA, SQLCA:1")]
pub struct Sqlca {
    #[value("SQLCA")]
    pub sqlcaid: pic!("X(8)"),
    #[value(136)]
    pub sqlcabc: pic!("S9(9)", Binary),
    pub sqlcode: pic!("S9(9)", Binary),
    pub sqlerrm: Sqlerrm,
    pub sqlerrp: pic!("X(8)"),
    pub sqlerrd: Table<pic!("S9(9)", Binary), 6>,
    pub sqlwarn: Sqlwarn,
    pub sqlext: Sqlext,
}

#[record(from = "SQLERRM, SQLCA:5")]
pub struct Sqlerrm {
    pub sqlerrml: pic!("S9(4)", Binary),
    pub sqlerrmc: pic!("X(70)"),
}

#[record(from = "SQLWARN, SQLCA:10")]
pub struct Sqlwarn {
    pub sqlwarn0: pic!("X"),
    pub sqlwarn1: pic!("X"),
    pub sqlwarn2: pic!("X"),
    pub sqlwarn3: pic!("X"),
    pub sqlwarn4: pic!("X"),
    pub sqlwarn5: pic!("X"),
    pub sqlwarn6: pic!("X"),
    pub sqlwarn7: pic!("X"),
}

#[record(from = "SQLEXT, SQLCA:19")]
pub struct Sqlext {
    pub sqlwarn8: pic!("X"),
    pub sqlwarn9: pic!("X"),
    pub sqlwarna: pic!("X"),
    pub sqlstate: pic!("X(5)"),
}

/// A row of the table ORDERS.
#[record(from = "DCLORDERS, DCLORDER.dcl:10")]
pub struct Dclorders {
    pub order_no: pic!("S9(9)", Binary),
    pub part_no: pic!("X(6)"),
    pub quantity: pic!("S9(4)", Binary),
    pub amount: pic!("S9(7)V99", Packed),
    pub due_date: pic!("X(10)"),
    pub remark: Remark,
}

#[record(from = "REMARK, DCLORDER.dcl:16")]
pub struct Remark {
    pub len: pic!("S9(4)", Binary),
    pub text: pic!("X(30)"),
}
