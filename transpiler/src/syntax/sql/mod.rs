//! The statements between EXEC SQL and END-EXEC.
//!
//! SQL has its own words and its own reserved words, so COBOL's grammar sees a block as one token.

mod cursors;
mod reader;
mod statements;
mod words;

use super::ast::{Literal, Sql, SqlKind, SqlReaction, Whenever};
use crate::diagnostics::Diagnostic;
use crate::preprocess::Word;
use crate::source::Span;
use reader::Reader;

/// The WHENEVER statements in force, which hold by their place in the source.
#[derive(Default)]
pub struct Reactions(Vec<Whenever>);

/// `literal` gives the value that a word in quotation marks has in COBOL.
pub fn parse(
    block: &[Word],
    span: Span,
    literal: &dyn Fn(&Word) -> Option<Literal>,
    Reactions(in_force): &mut Reactions,
    diagnostics: &mut Vec<Diagnostic>,
) -> Sql {
    let last_literal = block.iter().rev().find_map(literal);
    let parsed = words::of(block)
        .and_then(|words| statements::statement(&mut Reader::new(&words, span), last_literal));
    let kind = parsed.unwrap_or_else(|error| {
        diagnostics.push(*error);
        cursors::stand_in(block).map_or(SqlKind::Nothing, SqlKind::Declare)
    });
    if let SqlKind::Whenever(new) = &kind {
        in_force.retain(|old| old.condition != new.condition);
        in_force.extend((!matches!(new.reaction, SqlReaction::Continue)).then(|| new.clone()));
        in_force.sort_by_key(|it| it.condition);
    }
    Sql { whenever: if kind.is_declaration() { Vec::new() } else { in_force.clone() }, kind }
}
