//! The state of the analysis of one outermost program, and the order of its steps.

use std::collections::HashSet;

use super::byte_uses::ByteUses;
use super::debugging::Debugging;
use super::model::{ItemId, Program, ProgramId, Unit};
use super::national;
use super::outline::Outline;
use super::scope::Scope;
use crate::diagnostics::{Code, Diagnostic};
use crate::dialect::{Dialect, Extension};
use crate::source::{SourceMap, Span};
use crate::syntax::ast;

/// Proof that an error has been reported, so that callers add no second one.
#[derive(Clone, Copy, Debug)]
pub(super) struct Reported;

pub(super) type Checked<T> = Result<T, Reported>;

pub(super) struct Checker<'a> {
    pub sources: &'a SourceMap,
    pub dialect: &'a Dialect,
    pub exception_settings: &'a ast::ExceptionSettings,
    pub diagnostics: &'a mut Vec<Diagnostic>,
    pub unit: Unit,
    pub scope: Scope,
    /// The scopes of the containing programs, outermost first.
    pub outer_scopes: Vec<Scope>,
    pub outline: Outline,
    pub debugging: Debugging,
    pub byte_uses: ByteUses,
    /// The currency sign as the source has it, if that is not ASCII.
    pub currency_character: Option<char>,
    /// Each SET ADDRESS OF to a pointer item: its place, the based item and the pointer.
    pub addresses_set: Vec<(Span, ItemId, ItemId)>,
    /// What the runtime calls the SQL cursors so far.
    pub cursor_names: HashSet<String>,
}

impl<'a> Checker<'a> {
    pub fn check(
        program: &ast::Program,
        sources: &'a SourceMap,
        dialect: &'a Dialect,
        exception_settings: &'a ast::ExceptionSettings,
        diagnostics: &'a mut Vec<Diagnostic>,
    ) -> Unit {
        let mut checker = Self {
            sources,
            dialect,
            exception_settings,
            diagnostics,
            unit: Unit {
                national_code_page: national::code_page(sources),
                ibm: dialect.ibm,
                ..Unit::default()
            },
            scope: Scope::default(),
            outer_scopes: Vec::new(),
            outline: Outline::default(),
            debugging: Debugging::default(),
            byte_uses: ByteUses::default(),
            currency_character: None,
            addresses_set: Vec::new(),
            cursor_names: HashSet::new(),
        };
        checker.unit.has_full_width =
            dialect.has(Extension::FullWidth) || checker.unit.national_code_page.is_some();
        checker.unit.is_job_step = dialect.has_zos_services;
        checker.unit.code_page = dialect.code_page;
        checker.declare_program(program, None);
        checker.check_program(program, ProgramId(0));
        checker.warn_of_unset_pointers(program);
        checker.mark_unexposed_numbers();
        checker.check_code_page();
        checker.unit
    }

    /// Numbers all programs first, since a CALL can come before its callee.
    fn declare_program(&mut self, program: &ast::Program, parent: Option<ProgramId>) {
        let name = program.external_name.clone();
        if self.unit.programs.iter().any(|other| other.parent == parent && other.name == name) {
            let message = format!("there is already a program called `{name}`");
            self.error(Code::DuplicateName, program.name.span, message);
        }
        let id = ProgramId(self.unit.programs.len());
        self.unit.programs.push(Program {
            name,
            span: program.name.span,
            comments: program.comments.clone(),
            parent,
            is_common: program.is_common,
            is_initial: program.is_initial || self.dialect.is_always_initial,
            is_function: program.is_function,
            is_reentrant: program.is_recursive,
            ..Program::default()
        });
        for nested in &program.nested {
            self.declare_program(nested, Some(id));
        }
    }

    fn check_program(&mut self, program: &ast::Program, id: ProgramId) {
        self.scope = Scope::new(id, program.losses.clone());
        self.declare_special_names(&program.environment);
        self.declare_repository(program);
        self.adopt_national_currency(program);
        self.scope.default_rounding = program.default_rounding;
        self.note_sql(program);
        self.declare_data(program);
        self.declare_sql(program);
        self.note_sort_return(program);
        self.check_procedure(program.procedure.as_ref(), program.environment.debugging_mode);
        self.finish_function();

        let children: Vec<_> =
            self.unit.program_ids().filter(|&child| self.unit[child].parent == Some(id)).collect();
        self.outer_scopes.push(std::mem::take(&mut self.scope));
        for (nested, child) in program.nested.iter().zip(children) {
            self.check_program(nested, child);
        }
        self.outer_scopes.pop();
    }

    pub fn program(&mut self) -> &mut Program {
        &mut self.unit[self.scope.program]
    }

    pub fn report(&mut self, diagnostic: Diagnostic) -> Reported {
        // An operand can be checked more than once, as the subject of EVALUATE is.
        if !self.diagnostics.iter().rev().take(64).any(|earlier| *earlier == diagnostic) {
            self.diagnostics.push(diagnostic);
        }
        Reported
    }

    pub fn error(&mut self, code: Code, span: Span, message: impl Into<String>) -> Reported {
        self.report(Diagnostic::error(code, span, message))
    }

    pub fn warn(&mut self, code: Code, span: Span, message: impl Into<String>) {
        self.report(Diagnostic::warning(code, span, message));
    }

    pub fn refuse(&mut self, span: Span, construct: &str) -> Reported {
        self.error(Code::Unsupported, span, format!("{construct} is not supported"))
    }

    /// Checks every element, so that one mistake does not hide the next.
    pub fn each<T, U>(
        &mut self,
        elements: impl IntoIterator<Item = T>,
        mut check: impl FnMut(&mut Self, T) -> Checked<U>,
    ) -> Checked<Vec<U>> {
        let results: Vec<_> = elements.into_iter().map(|element| check(self, element)).collect();
        results.into_iter().collect()
    }

    pub fn optional<T, U>(
        &mut self,
        element: &Option<T>,
        check: impl FnOnce(&mut Self, &T) -> Checked<U>,
    ) -> Checked<Option<U>> {
        element.as_ref().map(|element| check(self, element)).transpose()
    }
}
