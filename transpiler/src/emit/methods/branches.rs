//! The `if` and `match` statements of a method.

use proc_macro2::{Literal, TokenStream, TokenTree};
use quote::quote;
use syn::{Expr, Stmt, StmtMacro};

use super::body::Body;
use super::code::{Fragment, Leaf};
use crate::emit::literals::braced;
use crate::flow::tree::{Block, Op, Selector, is_empty};
use crate::semantics::control::Test;
use crate::source::Span;

impl Body<'_, '_> {
    pub fn if_(
        &mut self,
        test: &Test,
        span: Span,
        then: &[Op],
        otherwise: &[Op],
        is_tail: bool,
    ) -> TokenStream {
        let Fragment { setup, value, .. } = self.leaf(Leaf::Test(test.clone()), span);
        if self.chain_tests.is_empty()
            && let Some(branches) = self.chain_as_match(test, then, otherwise, is_tail)
        {
            return [setup, branches].into_iter().collect();
        }
        if !self.chain_tests.insert(value.to_string()) {
            self.lints.insert("clippy::ifs_same_cond");
        }
        let branches = self.two_way(value, then, otherwise, is_tail);
        [setup, branches].into_iter().collect()
    }

    /// An `else if` chain of three branches or more, if its tests pick the variants of one enum.
    fn chain_as_match(
        &mut self,
        test: &Test,
        then: &[Op],
        mut otherwise: &[Op],
        is_tail: bool,
    ) -> Option<TokenStream> {
        let (mut tests, mut elses) = (vec![test], Vec::new());
        while let Some((test, _, rest)) = else_if(otherwise) {
            tests.push(test);
            elses.push(otherwise);
            otherwise = rest;
        }
        if tests.len() + usize::from(!is_empty(otherwise)) < 3 {
            return None;
        }
        let (subject, patterns) = self.code.variants(&tests)?;
        // Comments round an inner `if` go into its arm.
        let unwrapped = |op: &Op| match op {
            Op::If { then, .. } => then.clone(),
            note => vec![note.clone()],
        };
        let mut arms = vec![then.to_vec()];
        arms.extend(elses.iter().map(|block| block.iter().flat_map(unwrapped).collect()));
        arms.push(otherwise.to_vec());
        Some(self.many_way(subject, patterns, &arms, is_tail))
    }

    fn many_way(
        &mut self,
        subject: TokenStream,
        patterns: Vec<TokenStream>,
        arms: &[Block],
        is_tail: bool,
    ) -> TokenStream {
        // A guard would send a value on to a later arm, and may not change the subject.
        if arms.last().is_some_and(|last| is_empty(last))
            && arms.iter().filter_map(|arm| sole(arm)).any(is_lone_if)
        {
            self.lints.insert("clippy::collapsible_match");
        }
        let patterns = patterns.into_iter().chain([quote!(_)]);
        let arms = patterns.zip(arms).map(|(pattern, arm)| {
            let arm = self.arm(arm, is_tail);
            quote!(#pattern => #arm,)
        });
        quote!(match #subject { #(#arms)* })
    }

    fn two_way(
        &mut self,
        test: TokenStream,
        then: &[Op],
        otherwise: &[Op],
        is_tail: bool,
    ) -> TokenStream {
        let chain_tests = std::mem::take(&mut self.chain_tests);
        let first = self.block(then, is_tail);
        if else_if(otherwise).is_some() {
            self.chain_tests = chain_tests;
        }
        let second = self.block(otherwise, is_tail);
        if is_empty(then) && is_empty(otherwise) {
            return quote!(_ = #test; #first #second);
        }
        let next = else_if(otherwise).map_or(otherwise, |(_, then, _)| then);
        if self.have_same_code(then, next) {
            self.lints.insert("clippy::if_same_then_else");
        }
        if otherwise.is_empty() {
            // Tests are joined already, so one of the two is a `match` that is written as an `if`.
            if let Some(inner) = sole(then).filter(|op| is_lone_if(op) && then[0].is_significant())
                && Leaf::of(inner).is_some_and(|leaf| self.code.get(leaf).setup.is_empty())
            {
                self.lints.insert("clippy::collapsible_if");
            }
            braced(quote!(if #test), first)
        } else {
            [braced(quote!(if #test), first), braced(quote!(else), second)].into_iter().collect()
        }
    }

    /// Whether two blocks are written alike, whatever lines they came from.
    fn have_same_code(&mut self, first: &[Op], second: &[Op]) -> bool {
        let [mut first, mut second] =
            [first, second].map(|block| block.iter().filter(|op| op.is_significant()));
        loop {
            let (one, other) = match (first.next(), second.next()) {
                (Some(one), Some(other)) => (one, other),
                (one, other) => return one.is_none() && other.is_none(),
            };
            let (blocks, others) = (one.blocks(), other.blocks());
            if blocks.len() != others.len()
                || self.head(one) != self.head(other)
                || !blocks.into_iter().zip(others).all(|(a, b)| self.have_same_code(a, b))
            {
                return false;
            }
        }
    }

    /// The code of an operation, without its blocks.
    fn head(&mut self, op: &Op) -> String {
        match Leaf::of(op).map(|leaf| self.code.get(leaf)) {
            Some(Fragment { setup, value, .. }) => format!("{setup}{value}"),
            None if op.blocks().is_empty() => format!("{op:?}"),
            None => String::new(),
        }
    }

    pub fn match_(&mut self, on: &Selector, arms: &[Block], is_tail: bool) -> TokenStream {
        let enums = &self.plan.enums;
        let (setup, subject, patterns) = match on {
            Selector::Switch(switch, span) => {
                let Fragment { setup, value, patterns, .. } =
                    self.leaf(Leaf::Switch(*switch), *span);
                (setup, value, patterns)
            }
            Selector::Integer(integer, span, cases) => {
                let Fragment { setup, value, .. } = self.leaf(Leaf::Integer(*integer), *span);
                (setup, value, cases.iter().map(|values| pattern(values)).collect())
            }
            Selector::Positive(integer, span) => {
                let Fragment { setup, value, .. } = self.leaf(Leaf::Integer(*integer), *span);
                let branches = self.two_way(quote!(#value > 0), &arms[0], &arms[1], is_tail);
                return quote!(#setup #branches);
            }
            Selector::Variable(variable, values) => {
                let patterns = values.iter().map(|&value| enums.value(*variable, self.id, value));
                (quote!(), enums.place(*variable, self.id), patterns.collect())
            }
            Selector::Outcome(callee) => {
                let patterns =
                    (0..arms.len()).filter_map(|at| Some(enums.exits(*callee)?.variant(at)));
                (quote!(), self.checked_call(*callee), patterns.collect())
            }
        };
        let branches = match (patterns.as_slice(), arms) {
            ([], [only]) => {
                let only = self.block(only, is_tail);
                quote!(_ = #subject; #only)
            }
            ([pattern], [then, otherwise]) if is_empty(then) && !is_empty(otherwise) => {
                self.two_way(quote!(!matches!(#subject, #pattern)), otherwise, then, is_tail)
            }
            ([pattern], [then, otherwise]) => {
                self.two_way(quote!(matches!(#subject, #pattern)), then, otherwise, is_tail)
            }
            _ => self.many_way(subject, patterns, arms, is_tail),
        };
        quote!(#setup #branches)
    }

    /// An arm that is one call, jump or assignment needs no braces.
    fn arm(&mut self, arm: &[Op], is_tail: bool) -> TokenStream {
        // Braces would hold its origin, which only a statement that can abend has need of.
        if let [Op::Action(action, _)] = arm
            && let Fragment { setup, needs, checked, .. } = self.code.get(Leaf::Action(*action))
            && !(needs.result || needs.same_operands)
            && checked.is_empty()
            && let Some(expression) = unit_expression(setup)
        {
            return expression;
        }
        let mut tokens: Vec<_> = self.block(arm, is_tail).into_iter().collect();
        let is_semicolon =
            |token: &TokenTree| matches!(token, TokenTree::Punct(it) if it.as_char() == ';');
        let is_one_statement =
            tokens.split_last().is_some_and(|(_, rest)| !rest.iter().any(is_semicolon));
        if is_one_statement && matches!(arm, [Op::Call(_) | Op::Jump(_) | Op::Assign(..)]) {
            tokens.pop_if(|last| is_semicolon(last));
            return tokens.into_iter().collect();
        }
        quote!({ #(#tokens)* })
    }
}

/// A statement without its semicolon, if it is one of those whose type is known to be `()`.
fn unit_expression(statement: &TokenStream) -> Option<TokenStream> {
    match syn::parse2(statement.clone()).ok()? {
        Stmt::Expr(Expr::MethodCall(call), Some(_)) => {
            let name = call.method.to_string();
            (name == "set" || name.starts_with("set_")).then(|| quote!(#call))
        }
        Stmt::Expr(expression @ (Expr::Assign(_) | Expr::Binary(_)), Some(_)) => {
            Some(quote!(#expression))
        }
        Stmt::Macro(StmtMacro { mac, .. }) => mac.path.is_ident("display").then(|| quote!(#mac)),
        _ => None,
    }
}

/// The only significant operation of a block.
fn sole(block: &[Op]) -> Option<&Op> {
    let mut ops = block.iter().filter(|op| op.is_significant());
    ops.next().filter(|_| ops.next().is_none())
}

/// Whether it is written as an `if` with no `else`.
fn is_lone_if(op: &Op) -> bool {
    let has_variants =
        matches!(op, Op::Match { on: Selector::Variable(..) | Selector::Outcome(_), .. });
    !has_variants
        && matches!(op.blocks()[..], [then, otherwise] if is_empty(then) != is_empty(otherwise))
}

/// The parts of the `if` that is all of an `else` block.
fn else_if(otherwise: &[Op]) -> Option<(&Test, &[Op], &[Op])> {
    match sole(otherwise)? {
        Op::If { test, then, otherwise, .. } => Some((test, then, otherwise)),
        _ => None,
    }
}

/// A pattern for some ascending values.
fn pattern(values: &[usize]) -> TokenStream {
    let runs = values.chunk_by(|value, next| value + 1 == *next).map(|run| {
        match *run.iter().copied().map(Literal::usize_unsuffixed).collect::<Vec<_>>() {
            [ref first, _, .., ref last] => quote!(#first..=#last),
            ref few => quote!(#(#few)|*),
        }
    });
    quote!(#(#runs)|*)
}
