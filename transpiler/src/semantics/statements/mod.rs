//! Statements to the control skeleton and its tables of actions and conditions.

mod arithmetic;
mod booleans;
mod calls;
mod console;
mod evaluate;
mod exceptions;
mod file_outcome;
mod files;
mod initialize;
mod jumps;
mod library;
mod markup;
mod moves;
mod os_vs;
mod perform;
mod screen;
mod search;
mod sort;
mod sql;
mod storage;
mod text;
mod zos;

use super::checker::{Checked, Checker};
use super::control::{ActionId, Block, IntegerId, Kind, ScopeId, Statement, Test};
use super::model::{Action, Condition, Value};
use crate::diagnostics::Code;
use crate::source::Span;
use crate::syntax::ast::{self, Handlers, StatementKind as S};

/// A block that is being built for one statement.
pub(super) struct Steps {
    pub span: Span,
    pub block: Block,
}

impl Steps {
    fn new(span: Span) -> Self {
        Self { span, block: Block::new() }
    }

    /// Another block for the same statement.
    fn branch(&self) -> Self {
        Self::new(self.span)
    }

    fn push(&mut self, kind: Kind) {
        self.block.push(Statement { span: self.span, kind });
    }

    fn push_if(&mut self, test: Test, then: Block, otherwise: Block) {
        self.push(Kind::If { test, then, otherwise });
    }

    /// Adds `body`, in a scope if anything leaves it.
    fn push_scope(&mut self, scope: Option<ScopeId>, body: Block) {
        match scope {
            Some(scope) => self.push(Kind::Scope { scope, body }),
            None => self.block.extend(body),
        }
    }

    /// Adds a chain of `else if`.
    fn push_cases(&mut self, cases: Vec<(Span, Test, Block)>, otherwise: Block) {
        let chain = cases.into_iter().rev().fold(otherwise, |otherwise, (span, test, then)| {
            vec![Statement { span, kind: Kind::If { test, then, otherwise } }]
        });
        self.block.extend(chain);
    }
}

impl Checker<'_> {
    pub(super) fn sentence(&mut self, statements: &[ast::Statement]) -> Block {
        let body = self.block(statements);
        let mut steps = Steps::new(statements.first().map(|first| first.span).unwrap_or_default());
        steps.push_scope(self.outline.sentence.take(), body);
        steps.block
    }

    fn block(&mut self, statements: &[ast::Statement]) -> Block {
        let mut block = Block::new();
        for statement in statements {
            let lower = |checker: &mut Self| {
                let mut steps = Steps::new(statement.span);
                checker.within_limits(statement, |checker| {
                    if checker.statement(&statement.kind, &mut steps).is_err() {
                        checker.check_names(&statement.kind);
                    }
                });
                steps.block
            };
            block.extend(self.noting_byte_uses(&statement.kind, |it| {
                it.debugged(statement, |it| it.with_checking(statement, lower))
            }));
        }
        block
    }

    fn act(&mut self, steps: &mut Steps, action: Action) {
        if self.count_operations(1, steps.span).is_err() {
            return;
        }
        let actions = &mut self.program().actions;
        actions.push(action);
        steps.push(Kind::Action(ActionId(actions.len() - 1)));
    }

    fn integer_id(&mut self, value: Value) -> IntegerId {
        let integers = &mut self.program().integers;
        integers.push(value);
        IntegerId(integers.len() - 1)
    }

    fn new_scope(&mut self) -> ScopeId {
        self.outline.scope_count += 1;
        ScopeId(self.outline.scope_count)
    }

    /// Adds a statement that may have a conditional phrase.
    fn guarded<T: Clone>(
        &mut self,
        steps: &mut Steps,
        checked: Checked<T>,
        handlers: &Handlers,
        plain: impl FnOnce(T) -> Vec<Action>,
        failed: impl FnOnce(T) -> Condition,
    ) -> Checked<()> {
        let (on, not_on) = (self.block(&handlers.on), self.block(&handlers.not_on));
        let checked = checked?;
        let condition = failed(checked.clone());
        let exception = match condition {
            Condition::StringOverflow(_) => Some("EC-OVERFLOW-STRING"),
            Condition::UnstringOverflow(_) => Some("EC-OVERFLOW-UNSTRING"),
            Condition::FetchFailed(_) => Some("EC-IMP-ACCEPT"),
            _ => None,
        };
        if let Some(name) = exception.filter(|name| self.watches(name)) {
            let on = self.on_condition(name, on, !handlers.on.is_empty(), steps.span);
            steps.push_if(self.simple(condition), on, not_on);
        } else if is_written(handlers) {
            steps.push_if(self.simple(condition), on, not_on);
        } else {
            plain(checked).into_iter().for_each(|action| self.act(steps, action));
        }
        Ok(())
    }

    fn statement(&mut self, statement: &S, steps: &mut Steps) -> Checked<()> {
        match statement {
            S::Comment(lines) => steps.push(Kind::Comment(lines.clone())),
            S::Continue => {}
            S::If { condition, then, otherwise } => {
                let test = self.condition(condition);
                let (then, otherwise) = (self.block(then), self.block(otherwise));
                steps.push_if(test?, then, otherwise);
            }
            S::Evaluate(evaluate) => self.evaluate(evaluate, steps)?,
            S::Perform { body, repeat } => self.perform(body, repeat, steps)?,
            S::Search(search) => self.search(search, steps)?,
            S::GoTo { targets, depending_on } => self.go_to(targets, depending_on, steps)?,
            S::Alter(pairs) => self.alter(pairs, steps)?,
            S::NextSentence => self.next_sentence(steps),
            S::Exit(exit) => self.exit(*exit, steps)?,
            S::ExitProgram { returning } => self.exit_program(returning, steps)?,
            S::Goback { returning } => self.end(Kind::GoBack, returning, steps)?,
            S::StopRun { returning } => self.end(Kind::StopRun, returning, steps)?,

            S::Move { corresponding: false, source, targets } => {
                self.move_statement(source, targets, steps)?
            }
            S::Move { corresponding: true, source, targets } => {
                self.move_corresponding(source, targets, steps)?;
            }
            S::Arithmetic(arithmetic) => self.arithmetic(arithmetic, steps)?,
            S::Initialize(initialize) => self.initialize(initialize, steps)?,
            S::Set { targets, action } => self.set(targets, action, steps)?,
            S::SetSwitches(switches) => self.set_switches(switches, steps)?,
            S::Inspect(inspect) => self.inspect(inspect, steps)?,
            S::String(string) => self.string(string, steps)?,
            S::Unstring(unstring) => self.unstring(unstring, steps)?,

            S::SetEnvironment { name, value } => {
                let (name, value) = (self.text(name)?, self.text(value)?);
                self.act(steps, Action::SetEnvironment { name, value });
            }
            S::Markup(markup) => {
                self.needs_ascii(steps.span, "a JSON or XML statement")?;
                self.markup_statement(markup, steps)?
            }
            S::Sql(sql) => self.sql_statement(sql, steps)?,
            S::Screen(screen) => self.screen_statement(screen, steps)?,
            S::Accept { .. } | S::Display { .. }
                if let Some(screen) = self.implied_screen_statement(statement) =>
            {
                self.screen_statement(&screen, steps)?
            }
            S::Accept { target, source, exception } => {
                self.accept(target, source, exception, steps)?
            }
            S::Display { operands, upon, no_advancing, exception } => {
                self.display(operands, upon.as_ref(), !no_advancing, steps)?;
                self.never_fails(exception, "DISPLAY", steps)?;
            }
            S::Exhibit { only_changed: false, operands } => self.exhibit(operands, steps)?,
            S::Exhibit { only_changed: true, operands } => self.exhibit_changed(operands, steps)?,
            S::StopLiteral(literal) => self.pause(literal, steps)?,

            S::Exception(statement) => self.exception_statement(statement, steps)?,
            S::Call(call) => self.call(call, steps)?,
            S::Cancel(programs) => self.cancel(programs, steps)?,
            S::Allocate(allocate) => self.allocate(allocate, steps)?,
            S::Free(operands) => drop(self.each(operands, |it, one| it.free(one, steps))?),
            S::Entry { .. } => {
                let message = "ENTRY cannot be inside another statement";
                return Err(self.error(Code::BadStatement, steps.span, message));
            }

            S::Open(opens) => drop(self.each(opens, |it, open| it.open(open, steps))?),
            S::Close(closes) => drop(self.each(closes, |it, close| it.close(close, steps))?),
            S::Read(read) => self.read(read, steps)?,
            S::Write(write) => self.write(write, false, steps)?,
            S::Rewrite(write) => self.write(write, true, steps)?,
            S::Delete { file, invalid_key } => self.delete(file, invalid_key, steps)?,
            S::DeleteFile(files) => drop(self.each(files, |it, file| it.delete_file(file, steps))?),
            S::Start(start) => self.start(start, steps)?,
            S::Unlock(file) => self.unlock(file, steps)?,
            S::Commit => self.act(steps, Action::Commit),
            S::Rollback => self.act(steps, Action::Rollback),
            S::Sort(sort) | S::Merge(sort) => self.sort(sort, steps)?,
            S::Release { record, from } => {
                self.stop_sort_if_asked(steps)?;
                self.release(record, from, steps)?;
            }
            S::Return { file, into, at_end } => {
                self.stop_sort_if_asked(steps)?;
                self.return_record(file, into, at_end, steps)?;
            }

            // Those that name a report were lowered before this stage.
            S::Initiate(_) | S::Generate(_) | S::Terminate(_) | S::SuppressPrinting => {
                let message = "this statement needs a report in the REPORT SECTION";
                return Err(self.error(Code::BadStatement, steps.span, message));
            }
            S::Communication { verb, description, operands, no_data } => {
                self.block(&no_data.on);
                self.block(&no_data.not_on);
                self.each(operands, |it, operand| it.mention(operand))?;
                self.communication(verb, description, steps)?;
            }
        }
        Ok(())
    }
}

fn is_written(handlers: &Handlers) -> bool {
    !handlers.on.is_empty() || !handlers.not_on.is_empty()
}
