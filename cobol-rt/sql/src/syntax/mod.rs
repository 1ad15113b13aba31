//! From text to the tokens and trees of `sqlparser`.

mod clauses;
mod dialect;
mod lexer;
mod words;

pub(crate) use clauses::{Source, prepare};
pub(crate) use dialect::{parse_type, parser};
pub(crate) use lexer::lex;
pub(crate) use words::{Words, is_word};
