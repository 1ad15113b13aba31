//! The SQL of one run unit: when it connects, commits and gives a connection up.

use std::collections::HashMap;
use std::panic::Location;
use std::sync::Arc;

use super::charset::CurrentCharset;
use super::command::{Command, Login, Operand, Query, has_several_statements};
use super::connection::Connection;
use super::cursors::Name;
use super::database::{self, Credentials};
use super::error::{Condition, Error};
use super::input::Typed;
use super::outcome::Done;
use super::rewriting::{binds_of, expect_count, spread};
use super::status::Status;
use super::value::Value;
use crate::{Abend, RunUnit};

#[derive(Default)]
pub(crate) struct Session {
    link: Link,
    pub(super) charset: CurrentCharset,
    /// What each constant text of the programs means.
    parsed: HashMap<&'static str, Arc<Parsed>>,
    prepared: HashMap<Name, Arc<str>>,
    /// The first statement that changed something in this unit of work.
    first_change: Option<&'static Location<'static>>,
}

#[derive(Default)]
enum Link {
    #[default]
    None,
    Open(Connection),
    /// Only CONNECT makes another, so that no half of a unit of work is committed.
    Lost(Error),
}

struct Parsed {
    command: Command<'static>,
    binds: Vec<usize>,
}

impl Session {
    pub(super) fn run(
        &mut self,
        text: &'static str,
        inputs: Vec<Typed>,
        location: &'static Location<'static>,
        rt: &RunUnit,
    ) -> Result<Done, Error> {
        let parsed = self.parse(text)?;
        let inputs = match parsed.command {
            Command::Connect(_) => inputs,
            _ => spread(&parsed.binds, inputs)?,
        };
        let result = self.obey(&parsed.command, &inputs, rt);
        if let Link::Open(connection) = &mut self.link {
            let error = result.as_ref().err();
            if error.is_some_and(|error| error.condition == Condition::Deadlock) {
                // If this fails too, the next statement will tell.
                let _ = connection.rollback();
            }
            self.first_change =
                self.first_change.or(Some(location)).filter(|_| connection.has_changes);
            if let Some(error) = error.filter(|error| error.condition == Condition::Communication) {
                self.link = Link::Lost(error.clone());
            }
        }
        result
    }

    fn parse(&mut self, text: &'static str) -> Result<Arc<Parsed>, Error> {
        if let Some(parsed) = self.parsed.get(text) {
            return Ok(Arc::clone(parsed));
        }
        let binds = binds_of(&cobol_sql::markers(text));
        let parsed = Arc::new(Parsed { command: Command::parse(text)?, binds });
        self.parsed.insert(text, Arc::clone(&parsed));
        Ok(parsed)
    }

    /// `inputs` has a value for each marker.
    fn obey(&mut self, command: &Command, inputs: &[Typed], rt: &RunUnit) -> Result<Done, Error> {
        let own = |name: &String| Name { program: rt.running_slot(), name: name.clone() };
        match command {
            Command::Sql(sql) => return self.connection(rt)?.run(sql, inputs, rt),
            Command::Fetch(cursor) => return self.connection(rt)?.fetch(&own(cursor)),
            Command::Execute(name) => {
                let sql = self.prepared(&own(name), Condition::NotPrepared)?;
                return self.obey_dynamic(&sql, inputs, rt);
            }
            Command::ExecuteImmediate => return self.obey_dynamic(text_of(inputs)?, &[], rt),
            Command::Prepare(name) => self.prepare(own(name), inputs, rt),
            Command::Open { cursor, is_held, query: Query::Text(sql) } => {
                self.connection(rt)?.open(own(cursor), *is_held, sql, inputs, rt)
            }
            Command::Open { cursor, is_held, query: Query::Prepared(name) } => {
                let sql = self.prepared(&own(name), Condition::CursorNotPrepared)?;
                self.connection(rt)?.open(own(cursor), *is_held, &sql, inputs, rt)
            }
            Command::Close(cursor) => self.connection(rt)?.close(&own(cursor)),
            Command::Commit { disconnects } => {
                self.end_work(*disconnects, |it| it.commit(!disconnects))
            }
            Command::Rollback { disconnects } => self.end_work(*disconnects, Connection::rollback),
            Command::Savepoint { name, is_unique } => {
                self.connection(rt)?.set_savepoint(name.clone(), *is_unique)
            }
            Command::RollbackTo(name) => self.connection(rt)?.roll_back_to(name.as_deref()),
            Command::Release(name) => self.connection(rt)?.release(name),
            Command::Connect(login) => self.connect(credentials(login, inputs), rt),
            Command::Nothing => Ok(()),
        }
        .map(|()| Done::default())
    }

    fn obey_dynamic(&mut self, sql: &str, inputs: &[Typed], rt: &RunUnit) -> Result<Done, Error> {
        let command = dynamic(sql)?;
        if !matches!(command, Command::Sql(_)) {
            expect_count(0, inputs.len())?;
        }
        self.obey(&command, inputs, rt)
    }

    fn prepare(&mut self, name: Name, inputs: &[Typed], rt: &RunUnit) -> Result<(), Error> {
        self.prepared.remove(&name);
        let sql = text_of(inputs)?;
        if let Command::Sql(sql) = dynamic(sql)? {
            self.connection(rt)?.check(sql, rt)?;
        }
        self.prepared.insert(name, sql.into());
        Ok(())
    }

    fn prepared(&self, name: &Name, if_missing: Condition) -> Result<Arc<str>, Error> {
        let missing = || Error::new(if_missing, format!("statement {} is not prepared", name.name));
        self.prepared.get(name).cloned().ok_or_else(missing)
    }

    fn connection(&mut self, rt: &RunUnit) -> Result<&mut Connection, Error> {
        if let Link::None = self.link {
            self.connect(None, rt)?;
        }
        match &mut self.link {
            Link::Open(connection) => Ok(connection),
            Link::Lost(error) => Err(error.clone()),
            Link::None => Err(Error::new(Condition::Communication, "there is no connection")),
        }
    }

    fn connect(&mut self, credentials: Option<Credentials>, rt: &RunUnit) -> Result<(), Error> {
        match &self.link {
            Link::Open(_) => {}
            // A subprogram that always connects must not carry on its caller's lost work.
            Link::Lost(error) if self.first_change.is_some() => return Err(error.clone()),
            Link::Lost(_) | Link::None => {
                self.link = Link::Open(Connection::new(database::open(
                    rt,
                    credentials,
                    self.charset.clone(),
                )?));
            }
        }
        Ok(())
    }

    fn end_work(
        &mut self,
        disconnects: bool,
        end: impl FnOnce(&mut Connection) -> Result<(), Error>,
    ) -> Result<(), Error> {
        self.first_change = None;
        let result = match &mut self.link {
            Link::None => Ok(()),
            Link::Open(connection) => end(connection),
            Link::Lost(error) => Err(error.clone()),
        };
        if disconnects {
            self.link = Link::None;
        }
        result
    }

    /// CANCEL.
    pub(crate) fn forget_program(&mut self, program: usize) {
        self.prepared.retain(|name, _| name.program != program);
        if let Link::Open(connection) = &mut self.link {
            // A connection that fails here fails at the next statement too.
            let _ = connection.close_cursors_of(program);
        }
    }

    /// The normal end of a run. It is an abend if work is lost.
    pub(crate) fn commit(mut self) -> Option<Abend> {
        let first_change = self.first_change;
        let error = self.end_work(true, |connection| connection.commit(false)).err()?;
        let message = format!("the final COMMIT failed with {}", Status::from(error));
        Some(Abend::at(message, first_change?))
    }

    /// The end of a run unit whose programs were called outside a run, and so may have failed.
    pub(crate) fn abandon(self) -> Option<Abend> {
        Some(Abend::at("SQL changes were not committed, and are rolled back", self.first_change?))
    }
}

fn dynamic(sql: &str) -> Result<Command<'_>, Error> {
    if has_several_statements(sql) {
        return Err(Error::new(Condition::Syntax, "the text has more than one statement"));
    }
    let command = Command::parse(sql)?;
    let refusal = || Error::new(Condition::NotDynamic, "the statement cannot be prepared");
    if command.can_be_prepared() { Ok(command) } else { Err(refusal()) }
}

/// The statement in a host variable. A C program's habit of ending it with NUL does no harm.
fn text_of(inputs: &[Typed]) -> Result<&str, Error> {
    match inputs {
        [Typed { value: Value::Text(text), .. }] => Ok(text.trim_end_matches([' ', '\u{1}'])),
        _ => Err(Error::new(Condition::Syntax, "the statement's host variable is not text")),
    }
}

fn credentials(login: &Login, inputs: &[Typed]) -> Option<Credentials> {
    let text = |operand: &Option<Operand>| match operand.as_ref()? {
        Operand::Literal(text) => Some(text.clone()),
        Operand::Bind(at) => Some(text_of(inputs.get(*at..=*at)?).ok()?.to_owned()),
    };
    let (user, password) = (text(&login.user)?, text(&login.password));
    // Oracle's `user/password@database`.
    let (user, own_password) = user.split_once('/').unwrap_or((&user, ""));
    let before_database = |text: &str| text.split('@').next().unwrap_or_default().to_owned();
    let user = if password.is_some() { user.to_owned() } else { before_database(user) };
    let password = password.or(Some(before_database(own_password))).filter(|it| !it.is_empty());
    (!user.is_empty()).then_some(Credentials { user, password })
}
