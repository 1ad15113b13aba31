//! What the emitter of control flow asks of the emitter of data operations.

use proc_macro2::TokenStream;

use crate::semantics::control::{ActionId, IntegerId, SwitchId, Test};

/// What a piece of code needs from the method that holds it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Needs {
    /// The parameter `rt: &mut RunUnit`.
    pub run_unit: bool,
    /// The parameter `args: &mut Args`.
    pub arguments: bool,
    /// A `Result` return type, since the code uses `?`.
    pub result: bool,
    /// Leave to write `a - a` or `a / a`, which clippy takes for a slip.
    pub same_operands: bool,
}

#[derive(Clone, Debug, Default)]
pub struct Expression {
    /// Statements that must run just before each evaluation of `value`. Usually none.
    pub setup: TokenStream,
    pub value: TokenStream,
}

pub trait Leaves {
    /// Zero or more statements, each with its semicolon.
    fn action(&mut self, action: ActionId) -> TokenStream;

    /// A `bool`, with negations pushed inwards where that reads better.
    fn test(&mut self, test: &Test) -> Expression;

    /// An `i64`, or an integer literal.
    fn integer(&mut self, integer: IntegerId) -> Expression;

    /// The scrutinee of a `match`, and one pattern an arm. The patterns are never exhaustive.
    fn switch(&mut self, switch: SwitchId) -> (Expression, Vec<TokenStream>);

    /// The same for tests that pick different variants of one enum. It needs what they need.
    fn variants(&mut self, tests: &[&Test]) -> Option<(TokenStream, Vec<TokenStream>)>;

    /// What the code made since the last call of this needs.
    fn take_needs(&mut self) -> Needs;

    /// The items that the code made since the last call of this subscripts or slices.
    fn take_checked_items(&mut self) -> Vec<CheckedItem>;
}

/// An item that a statement can overrun, so that the abend can name it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct CheckedItem {
    pub cobol_name: String,
    /// The number of occurrences of a table, or the size of a sliced item.
    pub limit: usize,
}
