//! Carries out one request, or says why it cannot.
#![forbid(unsafe_code)]

mod data;

use cobol_rt::prelude::*;

pub use crate::data::*;

#[program("DESK", from = "desk.cbl:2")]
pub struct Desk {
    /// The library's two files. Books are also found by borrower.
    #[init(
        IndexedFile::new("BOOK-FILE", "books.idx", 41, BOOK_ID).alternate(BOOK_BORROWER).random_access(),
        record = book,
    )]
    pub book_file: IndexedFile,
    pub book: Book,
    #[init(IndexedFile::new("MEMBER-FILE", "members.idx", 32, MEMBER_ID).random_access(), record = member)]
    pub member_file: IndexedFile,
    pub member: Member,
    #[value(21)]
    pub loan_days: pic!("99"),
    #[value(2)]
    pub most_loans: pic!("99"),
    #[value(5)]
    pub most_fines: pic!("99V99"),
    pub fine: pic!("S9(3)V99", Packed),
}

#[using]
pub struct Args<'a> {
    pub request: &'a mut Request,
    #[conditions(granted = SPACES)]
    pub refusal: &'a mut pic!("X(30)"),
}

/// Runs `DESK` in the run unit.
pub fn call(rt: &mut RunUnit, request: &mut Request, refusal: &mut pic!("X(30)")) -> Result<()> {
    rt.enter(|program: &mut Desk, rt| program.run(rt, &mut Args { request, refusal }))
}

/// For a caller whose arguments need not have the sizes that the program declares.
pub fn call_by_name(rt: &mut RunUnit, arguments: &mut [Argument]) -> Result<()> {
    rt.bind(arguments, |rt, bound| call(rt, bound.item(rt), bound.item(rt)))
}

impl Desk {
    /// `MAIN-LINE`, desk.cbl:26
    pub fn run(&mut self, rt: &mut RunUnit, args: &mut Args) -> Result<()> {
        args.refusal.set(SPACES);
        self.book_file.open_io(rt)?;
        self.member_file.open_io(rt)?;
        match args.request.kind() {
            Some(RequestKind::AddBook) => self.catalogue_book(args)?,
            Some(RequestKind::AddMember) => self.enrol_member(args)?,
            Some(RequestKind::LendBook) => self.start_loan(args)?,
            Some(RequestKind::TakeBack) => self.end_loan(rt, args)?,
            _ => args.refusal.set("UNKNOWN REQUEST"),
        }
        self.book_file.close()?;
        self.member_file.close()?;
        Ok(())
    }

    /// `CATALOGUE-BOOK`, desk.cbl:39
    fn catalogue_book(&mut self, args: &mut Args) -> Result<()> {
        self.book.initialize();
        self.book.id.set(&args.request.book);
        self.book.title.set(&args.request.text);
        if self.book_file.write(&self.book).invalid_key()? {
            args.refusal.set("THE NUMBER IS TAKEN");
        }
        Ok(())
    }

    /// `ENROL-MEMBER`, desk.cbl:47
    fn enrol_member(&mut self, args: &mut Args) -> Result<()> {
        self.member.initialize();
        self.member.id.set(&args.request.member);
        self.member.name.set(&args.request.text);
        if self.member_file.write(&self.member).invalid_key()? {
            args.refusal.set("THE NUMBER IS TAKEN");
        }
        Ok(())
    }

    /// `START-LOAN`, desk.cbl:55
    fn start_loan(&mut self, args: &mut Args) -> Result<()> {
        self.find_book_and_member(args)?;
        if args.is_granted() {
            if !self.book.is_on_the_shelf() {
                args.refusal.set("THE BOOK IS OUT");
            } else if self.member.loans >= self.most_loans {
                args.refusal.set("TOO MANY LOANS");
            } else if self.member.fines > self.most_fines {
                args.refusal.set("FINES ARE OWED");
            } else {
                self.book.borrower.set(&self.member.id);
                self.book.due.set(
                    function::date_of_integer(function::integer_of_date(args.request.date) + self.loan_days),
                );
                self.member.loans += 1;
                self.book_file.rewrite(&self.book)?;
                self.member_file.rewrite(&self.member)?;
            }
        }
        Ok(())
    }

    /// `END-LOAN`, desk.cbl:76
    fn end_loan(&mut self, rt: &mut RunUnit, args: &mut Args) -> Result<()> {
        self.find_book_and_member(args)?;
        if args.is_granted() && self.book.borrower != self.member.id {
            args.refusal.set("NOT LENT TO THIS MEMBER");
        }
        if args.is_granted() {
            latefine::call(rt, &mut self.book.due, &mut args.request.date, &mut self.fine)?;
            self.member.fines += self.fine;
            self.member.loans -= 1;
            self.book.set_on_the_shelf();
            self.book.due.set(0);
            self.book_file.rewrite(&self.book)?;
            self.member_file.rewrite(&self.member)?;
        }
        Ok(())
    }

    /// `FIND-BOOK-AND-MEMBER`, desk.cbl:91
    fn find_book_and_member(&mut self, args: &mut Args) -> Result<()> {
        self.book.id.set(&args.request.book);
        if self.book_file.read_by(BOOK_ID, &mut self.book).invalid_key()? {
            args.refusal.set("NO SUCH BOOK");
        }
        self.member.id.set(&args.request.member);
        if self.member_file.read_by(MEMBER_ID, &mut self.member).invalid_key()? {
            args.refusal.set("NO SUCH MEMBER");
        }
        Ok(())
    }
}

pub type Profile = cobol_rt::Gnu;

cobol_rt::line_map!("lib.rs");
