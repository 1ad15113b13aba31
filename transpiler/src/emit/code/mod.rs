//! Actions and conditions as Rust statements and expressions.

mod adjustments;
mod arithmetic;
mod borrows;
mod calls;
mod conditions;
mod console;
mod exceptions;
mod expression;
mod files;
mod library;
mod markup;
mod moves;
mod places;
mod pointers;
mod run_on;
mod screen;
mod search;
mod sort;
mod sql;
mod text;
mod user_functions;
mod values;
mod variants;

use std::collections::BTreeMap;

use proc_macro2::TokenStream;
use quote::{ToTokens, quote};

use self::borrows::Held;
pub use self::calls::global_use_function;
pub use self::files::{is_assigned_at_open, linage, sharing};
use super::leaves::{CheckedItem, Expression, Leaves, Needs};
use super::literals::{byte_string, count, ident, integer, small_integer};
use super::names::Namer;
use super::records::Named;
use crate::semantics::control::{ActionId, IntegerId, SwitchId, Test};
use crate::semantics::model::{Action, Case, Program, ProgramId, ScreenId, Unit};

/// Makes the code of one program's statements.
pub struct Coder<'a> {
    named: Named<'a>,
    unit: &'a Unit,
    program: &'a Program,

    needs: Needs,
    checked_items: Vec<CheckedItem>,
    /// The Rust statements made so far for the COBOL statement.
    output: TokenStream,
    /// The mutable borrows of the Rust statement in hand.
    held: Vec<Held>,
    /// What stores copies back once that statement has run.
    write_backs: TokenStream,
    locals: Option<Namer>,
    /// The variables in scope that hold results of user-defined functions.
    results: Vec<user_functions::Evaluated>,
    /// What the program's struct is called.
    this: &'static str,
    /// The statement is a call within a TRY.
    is_attempt: bool,
    forms: BTreeMap<ScreenId, screen::FormMethod>,
    documents: Vec<markup::DocumentMethod>,
}

impl<'a> Coder<'a> {
    pub fn new(named: Named<'a>, program: ProgramId) -> Self {
        Self {
            named,
            unit: named.unit,
            program: &named.unit[program],

            needs: Needs::default(),
            checked_items: Vec::new(),
            output: TokenStream::new(),
            held: Vec::new(),
            write_backs: TokenStream::new(),
            locals: None,
            results: Vec::new(),
            this: "self",
            is_attempt: false,
            forms: BTreeMap::new(),
            documents: Vec::new(),
        }
    }

    /// Ends the Rust statement in hand.
    fn statement(&mut self, statement: TokenStream) {
        self.output.extend(statement);
        self.output.extend(std::mem::take(&mut self.write_backs));
        self.held.clear();
    }

    /// Ends the Rust statement in hand, whose value is wanted.
    fn outcome(&mut self, name: &str, value: TokenStream) -> TokenStream {
        self.held.clear();
        if self.write_backs.is_empty() {
            return value;
        }
        let name = self.local(name);
        self.statement(quote!(let #name = #value;));
        quote!(#name)
    }

    fn finish(&mut self, value: TokenStream) -> Expression {
        self.locals = None;
        self.results.clear();
        Expression { setup: std::mem::take(&mut self.output), value }
    }

    fn run_unit(&mut self) -> TokenStream {
        self.needs.run_unit = true;
        quote!(rt)
    }

    fn propagated(&mut self, result: TokenStream) -> TokenStream {
        self.needs.result = true;
        if self.is_attempt { quote!(#result.catch(rt)?) } else { quote!(#result?) }
    }

    fn fallible_statement(&mut self, result: TokenStream) {
        let statement = self.propagated(result);
        self.statement(quote!(#statement;));
    }

    fn run(&mut self, action: &Action) {
        match action {
            Action::Move { source, targets } => self.move_to(source, targets),
            Action::Compute(computation) => self.compute(computation),
            Action::Initialize(place) => self.call_on(place, |_| quote!(initialize())),
            Action::ForEach { depth, count, body } => self.for_each(*depth, *count, body),
            Action::SetCondition { name, subscripts, truth } => {
                self.set_condition(*name, subscripts, *truth)
            }
            Action::SetSwitch(number, is_on) => {
                let (rt, number) = (self.run_unit(), count((*number).into()));
                self.statement(quote!(#rt.set_switch(#number, #is_on);));
            }

            Action::String(string) => {
                let chain = self.string(string);
                self.statement(quote!(#chain;));
            }
            Action::Unstring(unstring) => {
                let chain = self.unstring(unstring);
                self.statement(quote!(#chain;));
            }
            Action::Tally { subject, tallies } => self.tally(subject, tallies),
            Action::Replace { subject, replacements } => self.replace(subject, replacements),
            Action::Convert { subject, within, from, to } => {
                self.convert(subject, within, from, to)
            }

            Action::Display { operands, to_error, advancing } => {
                self.display(operands, *to_error, *advancing)
            }
            Action::Markup(action) => self.markup_action(action),
            Action::Sql(action) => self.sql(action),
            Action::Screen(action) => self.screen_action(action),
            Action::Pause(message) => self.tell_run_unit("pause", &[message]),
            Action::Fetch(fetch) => self.fetch(fetch),
            Action::SetEnvironment { name, value } => {
                self.tell_run_unit("set_environment", &[name, value])
            }
            Action::SetArgumentNumber(number) => {
                self.tell_run_unit("set_argument_number", &[number])
            }

            Action::Call(call) => self.call(call),
            Action::Library(call, returning) => self.library(call, returning),
            Action::Cancel(callee) => self.cancel(callee),
            Action::Storage(action) => self.storage_action(action),
            Action::PerformGlobal { program, range } => self.perform_global(*program, *range),

            Action::File(statement, status) => self.file_action(statement, status),
            Action::RaiseFileError(file) => {
                let file = self.file(*file);
                self.fallible_statement(quote!(#file.last_result()));
            }
            Action::Commit | Action::Rollback => {
                let method =
                    ident(if matches!(action, Action::Commit) { "commit" } else { "rollback" });
                let rt = self.run_unit();
                self.fallible_statement(quote!(#rt.#method()));
            }
            Action::Sort(file, step) => self.sort(*file, step),
            Action::SortTable { table, count, keys } => {
                self.sort_table(table, count.as_ref(), keys)
            }

            Action::Exception(step) => self.exception_step(step),
            Action::Probe(text) => self.statement(quote!({
                static FIRST_TIME: std::sync::Once = std::sync::Once::new();
                FIRST_TIME.call_once(|| eprint!("{}", #text));
            })),
            Action::Abend(message) => {
                let rt = self.run_unit();
                self.fallible_statement(quote!(#rt.abend(#message)));
            }
        }
    }
}

impl Leaves for Coder<'_> {
    fn action(&mut self, action: ActionId) -> TokenStream {
        self.is_attempt = self.program.attempted_calls.contains(&action);
        self.run(&self.program.actions[action.0]);
        self.is_attempt = false;
        self.finish(TokenStream::new()).setup
    }

    fn test(&mut self, test: &Test) -> Expression {
        let value = self.test_expression(test, true).tokens;
        self.finish(value)
    }

    fn integer(&mut self, id: IntegerId) -> Expression {
        let value = &self.program.integers[id.0];
        let value = match small_integer(value) {
            Some(small) => integer(small.into()),
            None => {
                let value = self.value(value).receiver();
                quote!(#value.to_i64())
            }
        };
        self.finish(value)
    }

    fn switch(&mut self, switch: SwitchId) -> (Expression, Vec<TokenStream>) {
        let switch = &self.program.switches[switch.0];
        let subject = self.value(&switch.subject).receiver();
        let is_text = matches!(switch.arms.iter().flatten().next(), Some(Case::Text(_)));
        let subject = if is_text { quote!(#subject.trimmed()) } else { quote!(#subject.to_i64()) };
        (self.finish(subject), switch.arms.iter().map(|cases| pattern(cases)).collect())
    }

    fn variants(&mut self, tests: &[&Test]) -> Option<(TokenStream, Vec<TokenStream>)> {
        let made = self.variant_match(tests);
        let has_setup = !self.finish(TokenStream::new()).setup.is_empty();
        made.filter(|_| !has_setup)
    }

    fn take_needs(&mut self) -> Needs {
        std::mem::take(&mut self.needs)
    }

    fn take_checked_items(&mut self) -> Vec<CheckedItem> {
        std::mem::take(&mut self.checked_items)
    }
}

fn pattern(cases: &[Case]) -> TokenStream {
    let mut merged: Vec<Case> = Vec::new();
    for case in cases {
        match (merged.last_mut(), case) {
            (Some(Case::Integers(_, end)), Case::Integers(from, thru))
                if end.checked_add(1) == Some(*from) =>
            {
                *end = *thru
            }
            _ => merged.push(case.clone()),
        }
    }
    let patterns = merged.iter().map(|case| match *case {
        Case::Text(ref bytes) => byte_string(bytes).into_token_stream(),
        Case::Integers(from, thru) => {
            let (first, last) = (integer(from.into()), integer(thru.into()));
            if from == thru { first } else { quote!(#first..=#last) }
        }
    });
    quote!(#(#patterns)|*)
}
