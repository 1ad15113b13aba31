//! The statements that are about the session, and so never reach a database as they are written.

use super::error::{Condition, Error};

/// Names are in upper case, with `_` for `-`.
pub(super) enum Command<'a> {
    /// Any statement for the database.
    Sql(&'a str),
    Open {
        cursor: String,
        is_held: bool,
        query: Query<'a>,
    },
    Fetch(String),
    Close(String),
    Prepare(String),
    Execute(String),
    ExecuteImmediate,
    Commit {
        disconnects: bool,
    },
    Rollback {
        disconnects: bool,
    },
    Savepoint {
        name: String,
        is_unique: bool,
    },
    RollbackTo(Option<String>),
    Release(String),
    Connect(Login),
    Nothing,
}

pub(super) enum Query<'a> {
    Text(&'a str),
    Prepared(String),
}

/// Who a CONNECT asks to be.
#[derive(Default)]
pub(super) struct Login {
    pub user: Option<Operand>,
    pub password: Option<Operand>,
}

pub(super) enum Operand {
    Literal(String),
    /// The host variable that is bound after this many others.
    Bind(usize),
}

pub(super) fn folded(name: &str) -> String {
    name.to_uppercase().replace('-', "_")
}

impl<'a> Command<'a> {
    pub fn can_be_prepared(&self) -> bool {
        use Command::{Close, Connect, Execute, ExecuteImmediate, Fetch, Open, Prepare};
        !matches!(
            self,
            Open { .. }
                | Fetch(_)
                | Close(_)
                | Prepare(_)
                | Execute(_)
                | ExecuteImmediate
                | Connect(_)
        )
    }

    pub fn parse(text: &'a str) -> Result<Self, Error> {
        let mut words = Words(text);
        let Some(verb) = words.next() else {
            return match words.is_at_end() {
                true => Err(Error::new(Condition::EmptyStatement, "the statement is blank")),
                false => Ok(Self::Sql(text)),
            };
        };
        let verb = verb.to_ascii_uppercase();
        let command = match verb.as_str() {
            "CONNECT" if words.take("RESET") => return Ok(Self::Commit { disconnects: true }),
            "CONNECT" => return Ok(Self::Connect(words.login())),
            "DISCONNECT" => return Ok(Self::Commit { disconnects: true }),
            "SET" if words.take("CONNECTION") => return Ok(Self::Nothing),
            "START" if words.take("TRANSACTION") => Some(Self::Nothing),
            "BEGIN" if words.take("WORK") || words.take("TRANSACTION") || words.is_at_end() => {
                Some(Self::Nothing)
            }
            // Either would end a transaction of the database's behind the session's back.
            "END" | "ABORT" => None,
            "OPEN" => words.open(),
            "FETCH" => words.fetch(),
            "CLOSE" => words.name().map(Self::Close),
            "PREPARE" => words.prepare(),
            "EXECUTE" => words.execute(),
            "COMMIT" => {
                words.take("WORK");
                Some(Self::Commit { disconnects: words.take("RELEASE") })
            }
            "ROLLBACK" => Some(words.rollback()),
            "SAVEPOINT" => words.savepoint(),
            "RELEASE" => words.release(),
            _ => return Ok(Self::Sql(text)),
        };
        command.filter(|_| words.is_at_end()).ok_or_else(|| {
            Error::new(Condition::Syntax, format!("this form of {verb} is not known"))
        })
    }
}

/// Whether a semicolon has more after it, other than in the body of a trigger or a routine.
pub(super) fn has_several_statements(text: &str) -> bool {
    let mut words = Words(text);
    while !words.is_at_end() {
        if words.symbol(';') {
            return true;
        }
        match words.next() {
            Some(word) if word.eq_ignore_ascii_case("BEGIN") || word.starts_with('$') => break,
            Some(_) => {}
            None => words.skip_symbol_or_quoted(),
        }
    }
    false
}

/// The text that has not been read yet.
#[derive(Clone, Copy)]
struct Words<'a>(&'a str);

impl<'a> Words<'a> {
    fn skip_blanks_and_comments(&mut self) {
        loop {
            self.0 = self.0.trim_start();
            let end = match self.0.get(..2) {
                Some("--") => "\n",
                Some("/*") => "*/",
                _ => return,
            };
            self.0 = self.0[2..].split_once(end).map_or("", |(_, rest)| rest);
        }
    }

    fn symbol(&mut self, symbol: char) -> bool {
        self.skip_blanks_and_comments();
        self.0.strip_prefix(symbol).map(|rest| self.0 = rest).is_some()
    }

    fn skip_symbol_or_quoted(&mut self) {
        let mut characters = self.0.chars();
        if let Some(quote @ ('\'' | '"')) = characters.next() {
            characters.find(|&it| it == quote);
        }
        self.0 = characters.as_str();
    }

    fn is_at_end(mut self) -> bool {
        while self.symbol(';') {}
        self.0.is_empty()
    }

    fn next(&mut self) -> Option<&'a str> {
        while self.symbol(';') {}
        let is_letter = |it: char| it.is_alphanumeric() || !it.is_ascii() || "_-$#@".contains(it);
        let (word, rest) =
            self.0.split_at(self.0.find(|it| !is_letter(it)).unwrap_or(self.0.len()));
        self.0 = rest;
        Some(word).filter(|word| !word.is_empty())
    }

    /// Reads the words of `phrase`, if all of them come next.
    fn take(&mut self, phrase: &str) -> bool {
        let mut ahead = *self;
        let is_next = |word| ahead.next().is_some_and(|next| next.eq_ignore_ascii_case(word));
        let is_there = phrase.split(' ').all(is_next);
        if is_there {
            *self = ahead;
        }
        is_there
    }

    fn name(&mut self) -> Option<String> {
        self.next().map(folded)
    }

    fn marker(&mut self) -> Option<&'a str> {
        self.symbol(':').then(|| self.next())?
    }

    /// The name of a prepared statement, and any USING phrase.
    fn prepared(&mut self) -> Option<String> {
        let (name, mut has_more) = (self.name()?, self.take("USING"));
        while has_more {
            self.marker()?;
            has_more = self.symbol(',');
        }
        Some(name)
    }

    /// A marker, a literal or a word. `markers` are the names that came before.
    fn operand(&mut self, markers: &mut Vec<&'a str>) -> Option<Operand> {
        if let Some(name) = self.marker() {
            if !markers.contains(&name) {
                markers.push(name);
            }
            return markers.iter().position(|&known| known == name).map(Operand::Bind);
        }
        let Some(quote) = ['\'', '"'].into_iter().find(|&quote| self.symbol(quote)) else {
            let (word, rest) = self.0.split_once(char::is_whitespace).unwrap_or((self.0, ""));
            self.0 = rest;
            return (!word.is_empty()).then(|| Operand::Literal(word.to_owned()));
        };
        let mut pieces = Vec::new();
        loop {
            let (piece, rest) = self.0.split_once(quote)?;
            pieces.push(piece);
            self.0 = rest.strip_prefix(quote).unwrap_or(rest);
            if self.0.len() == rest.len() {
                return Some(Operand::Literal(pieces.join(&quote.to_string())));
            }
        }
    }

    /// Passes over what it does not know, such as the name of the database.
    fn login(&mut self) -> Login {
        let (mut login, mut markers, mut is_first) = (Login::default(), Vec::new(), true);
        let mut is_db2 = false;
        while !self.is_at_end() {
            if self.take("USER") {
                (login.user, is_db2) = (self.operand(&mut markers), true);
            } else if self.take("IDENTIFIED BY")
                || (is_db2 && login.password.is_none() && self.take("USING"))
            {
                login.password = self.operand(&mut markers);
            } else if is_first && !self.take("TO") {
                login.user = self.operand(&mut markers);
            } else if self.operand(&mut markers).is_none() {
                break;
            }
            is_first = false;
        }
        login
    }

    fn open(&mut self) -> Option<Command<'a>> {
        let (cursor, is_held) = (self.name()?, self.take("WITH HOLD"));
        self.take("FOR").then_some(())?;
        let mut ahead = *self;
        let query = match ahead.prepared().filter(|_| ahead.is_at_end()) {
            Some(statement) => Query::Prepared(statement),
            None => Query::Text(self.0.trim_start()),
        };
        self.0 = "";
        Some(Command::Open { cursor, is_held, query })
    }

    fn fetch(&mut self) -> Option<Command<'a>> {
        let _ = self.take("NEXT FROM") || self.take("FROM");
        self.name().map(Command::Fetch)
    }

    fn prepare(&mut self) -> Option<Command<'a>> {
        let name = self.name()?;
        self.take("FROM").then(|| self.marker())?.map(|_| Command::Prepare(name))
    }

    fn execute(&mut self) -> Option<Command<'a>> {
        if self.take("IMMEDIATE") {
            return self.marker().map(|_| Command::ExecuteImmediate);
        }
        self.prepared().map(Command::Execute)
    }

    fn rollback(&mut self) -> Command<'a> {
        self.take("WORK");
        if !self.take("TO") {
            return Command::Rollback { disconnects: self.take("RELEASE") };
        }
        self.take("SAVEPOINT");
        Command::RollbackTo(self.name())
    }

    fn savepoint(&mut self) -> Option<Command<'a>> {
        let (name, is_unique) = (self.name()?, self.take("UNIQUE"));
        while self.take("ON ROLLBACK RETAIN CURSORS") || self.take("ON ROLLBACK RETAIN LOCKS") {}
        Some(Command::Savepoint { name, is_unique })
    }

    /// Of a savepoint, or else of a connection, which the end of the run will close.
    fn release(&mut self) -> Option<Command<'a>> {
        if self.take("SAVEPOINT") || self.take("TO SAVEPOINT") {
            return self.name().map(Command::Release);
        }
        self.0 = "";
        Some(Command::Nothing)
    }
}
