//! Names, layout and types: the syntax tree to the checked tree in [`model`].
//!
//! This is the last stage that reports errors. It knows nothing of Rust.

mod armed_exits;
mod booleans;
mod build;
mod byte_uses;
mod checker;
mod code_page;
mod conditions;
pub mod control;
pub mod coverage;
mod data;
mod debugging;
pub mod exceptions;
mod function_calls;
pub mod functions;
pub mod library;
mod limits;
pub mod links;
pub mod literals;
mod markup;
pub mod model;
mod national;
mod operands;
mod outline;
mod pointers;
mod precision;
pub mod report_writer;
mod scope;
mod screens;
mod segments;
mod special_names;
mod sql;
mod statements;
mod strictness;
pub mod trace;
mod unset_pointers;
mod user_functions;

use crate::diagnostics::Diagnostic;
use crate::dialect::Dialect;
use crate::source::SourceMap;
use crate::syntax::ast;

/// Checks each outermost program of a file. The result is whole only if no error was reported.
pub fn check(
    file: ast::SourceFile,
    sources: &SourceMap,
    diagnostics: &mut Vec<Diagnostic>,
) -> Vec<model::Unit> {
    exceptions::check_directives(&file.exceptions, diagnostics);
    let check = |mut program: ast::Program| {
        lower(&mut program, &file.dialect, diagnostics);
        checker::Checker::check(&program, sources, &file.dialect, &file.exceptions, diagnostics)
    };
    file.programs.into_iter().map(check).collect()
}

/// Rewrites the modules that plain COBOL can express.
fn lower(program: &mut ast::Program, dialect: &Dialect, diagnostics: &mut Vec<Diagnostic>) {
    data::types::write_out(program, diagnostics);
    data::bits::pack(program);
    sql::share_area(program);
    report_writer::lower(program, dialect.pagination, diagnostics);
}
