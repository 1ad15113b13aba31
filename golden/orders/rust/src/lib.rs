//! Books the day's orders against the stock in a database, each
//! in a transaction of its own, and then lists the order book.
#![forbid(unsafe_code)]

mod data;

use cobol_rt::prelude::*;

pub use crate::data::*;

#[program("BOOKORD", from = "bookord.cbl:2")]
pub struct Bookord {
    #[init(LineSequentialFile::new("REQUEST-FILE", "requests.txt", 58), record = request)]
    pub request_file: LineSequentialFile,
    pub request: Request,
    pub sqlca: Sqlca,
    pub dclorders: Dclorders,
    pub due_date_ind: pic!("S9(4)", Binary),
    pub remark_ind: pic!("S9(4)", Binary),
    pub part_name: pic!("X(16)"),
    pub price: pic!("S9(5)V99", Packed),
    pub order_count: pic!("9(3)"),
    pub amount_out: pic!("ZZZ,ZZ9.99"),
    pub number_out: pic!("Z(4)9"),
    #[value("N")]
    #[conditions(no_more_requests = "Y")]
    pub end_flag: pic!("X"),
}

/// Runs `BOOKORD` in the run unit.
pub fn call(rt: &mut RunUnit) -> Result<()> {
    rt.enter(|program: &mut Bookord, rt| program.run(rt))
}

impl Bookord {
    /// `0000-MAIN`, bookord.cbl:52
    pub fn run(&mut self, rt: &mut RunUnit) -> Result<()> {
        self.create_tables(rt)?;
        self.request_file.open_input(rt)?;
        while !self.is_no_more_requests() {
            if self.request_file.read(&mut self.request).at_end()? {
                self.set_no_more_requests();
            } else {
                self.book_order(rt)?;
            }
        }
        self.request_file.close()?;
        self.list_orders(rt)?;
        rt.stop_run()
    }

    /// `1000-CREATE-TABLES`, bookord.cbl:67
    fn create_tables(&mut self, rt: &mut RunUnit) -> Result<()> {
        sql("CREATE TABLE PARTS
               (PART_NO  CHAR(6) NOT NULL PRIMARY KEY,
                NAME     VARCHAR(16) NOT NULL,
                PRICE    DECIMAL(7, 2) NOT NULL,
                ON_HAND  INTEGER NOT NULL)")
            .execute(rt).report(&mut self.sqlca);
        self.check(rt)?;
        sql("CREATE TABLE ORDERS
               (ORDER_NO INTEGER NOT NULL PRIMARY KEY,
                PART_NO  CHAR(6) NOT NULL,
                QUANTITY SMALLINT NOT NULL,
                AMOUNT   DECIMAL(9, 2) NOT NULL,
                DUE_DATE DATE,
                REMARK   VARCHAR(30))")
            .execute(rt).report(&mut self.sqlca);
        self.check(rt)?;
        sql("INSERT INTO PARTS
             VALUES ('BOLT', 'Hex bolt M8', 0.35, 900),
                    ('HINGE', 'Brass hinge', 4.10, 40),
                    ('PUMP', 'Bilge pump', 1249.99, 3)")
            .execute(rt).report(&mut self.sqlca);
        self.check(rt)?;
        sql("COMMIT").execute(rt).report(&mut self.sqlca);
        Ok(())
    }

    /// `2000-BOOK-ORDER THRU 2000-EXIT`, bookord.cbl:97
    fn book_order(&mut self, rt: &mut RunUnit) -> Result<()> {
        self.fill_row();
        sql("SELECT PRICE
               FROM PARTS
              WHERE PART_NO = :part_no")
            .bind(&self.dclorders.part_no)
            .execute(rt)
            .read(&mut self.price)
            .report(&mut self.sqlca);
        if self.sqlca.sqlcode == 100 {
            display!(rt, self.request.order_no, " refused: no part ", self.dclorders.part_no);
            return Ok(());
        }
        self.check(rt)?;
        self.dclorders.amount.set(self.price * self.dclorders.quantity);
        sql("INSERT INTO ORDERS
             VALUES (:order_no, :part_no, :quantity, :amount,
                     :due_date, :remark)")
            .bind(&self.dclorders.order_no)
            .bind(&self.dclorders.part_no)
            .bind(&self.dclorders.quantity)
            .bind(&self.dclorders.amount)
            .bind(&self.dclorders.due_date).indicator(&self.due_date_ind)
            .bind_varying(&self.dclorders.remark.text, &self.dclorders.remark.len).indicator(&self.remark_ind)
            .execute(rt).report(&mut self.sqlca);
        if self.sqlca.sqlcode == -803 {
            display!(rt, self.request.order_no, " refused: booked already");
            return Ok(());
        }
        self.check(rt)?;
        sql("UPDATE PARTS
                SET ON_HAND = ON_HAND - :quantity
              WHERE PART_NO = :part_no
                AND ON_HAND >= :quantity")
            .bind(&self.dclorders.quantity)
            .bind(&self.dclorders.part_no)
            .execute(rt).report(&mut self.sqlca);
        self.check(rt)?;
        if self.sqlca.sqlerrd[3] == 0 {
            // This takes the new order out again.
            sql("ROLLBACK").execute(rt).report(&mut self.sqlca);
            display!(rt, self.request.order_no, " refused: too few in stock");
        } else {
            sql("COMMIT").execute(rt).report(&mut self.sqlca);
            display!(rt, self.request.order_no, " booked");
        }
        Ok(())
    }

    /// A blank date or remark is stored as NULL.
    ///
    /// `2100-FILL-ROW`, bookord.cbl:144
    fn fill_row(&mut self) {
        self.dclorders.order_no.set(self.request.order_no);
        self.dclorders.part_no.set(&self.request.part_no);
        self.dclorders.quantity.set(self.request.quantity);
        self.dclorders.due_date.set(&self.request.due_date);
        self.dclorders.remark.text.set(&self.request.remark);
        self.dclorders.remark.len.set(function::trim_trailing(&self.request.remark).len());
        self.due_date_ind.set(0);
        self.remark_ind.set(0);
        if self.request.due_date == SPACES {
            self.due_date_ind.set(-1);
        }
        if self.request.remark == SPACES {
            self.remark_ind.set(-1);
        }
    }

    /// `3000-LIST-ORDERS`, bookord.cbl:160
    fn list_orders(&mut self, rt: &mut RunUnit) -> Result<()> {
        display!(rt, "ORDER PART                 AMOUNT DUE        REMARK");
        // The orders that have no date come last.
        sql("OPEN BOOK FOR
             SELECT O.ORDER_NO, P.NAME, O.AMOUNT,
                    O.DUE_DATE, O.REMARK
               FROM ORDERS O
               JOIN PARTS P ON P.PART_NO = O.PART_NO
              ORDER BY O.DUE_DATE, O.ORDER_NO
               WITH UR")
            .execute(rt).report(&mut self.sqlca);
        while self.sqlca.sqlcode == 0 {
            sql("FETCH BOOK")
                .execute(rt)
                .read(&mut self.dclorders.order_no)
                .read(&mut self.part_name)
                .read(&mut self.dclorders.amount)
                .read(&mut self.dclorders.due_date).indicator(&mut self.due_date_ind)
                .read_varying(&mut self.dclorders.remark.text).length(&mut self.dclorders.remark.len)
                .indicator(&mut self.remark_ind)
                .report(&mut self.sqlca);
            if self.sqlca.sqlcode == 0 {
                self.print_order(rt);
            }
        }
        self.check(rt)?;
        sql("CLOSE BOOK").execute(rt).report(&mut self.sqlca);
        sql("SELECT COUNT(*), VALUE(SUM(AMOUNT), 0)
               FROM ORDERS")
            .execute(rt)
            .read(&mut self.order_count)
            .read(&mut self.dclorders.amount)
            .report(&mut self.sqlca);
        self.check(rt)?;
        self.amount_out.set(self.dclorders.amount);
        display!(rt, "TOTAL OF ", self.order_count, " ORDERS    ", self.amount_out);
        Ok(())
    }

    /// `3100-PRINT-ORDER`, bookord.cbl:188
    fn print_order(&mut self, rt: &mut RunUnit) {
        if self.due_date_ind < 0 {
            self.dclorders.due_date.set("open");
        }
        if self.remark_ind < 0 {
            self.dclorders.remark.text.set("-");
            self.dclorders.remark.len.set(1);
        }
        self.number_out.set(self.dclorders.order_no);
        self.amount_out.set(self.dclorders.amount);
        display!(
            rt,
            self.number_out,
            " ",
            self.part_name,
            " ",
            self.amount_out,
            " ",
            self.dclorders.due_date,
            " ",
            self.dclorders.remark.text.slice(1, self.dclorders.remark.len),
        );
    }

    /// `9000-CHECK`, bookord.cbl:201
    fn check(&mut self, rt: &mut RunUnit) -> Result<()> {
        if self.sqlca.sqlcode < 0 {
            display!(rt, "SQL ERROR ", self.sqlca.sqlcode, " ", self.sqlca.sqlerrm.sqlerrmc);
            sql("ROLLBACK").execute(rt).report(&mut self.sqlca);
            rt.return_code.set(12);
            return rt.stop_run();
        }
        Ok(())
    }
}

pub type Profile = cobol_rt::Gnu;

cobol_rt::line_map!("lib.rs");
