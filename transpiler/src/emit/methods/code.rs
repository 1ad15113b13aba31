//! The Rust for each leaf of the skeleton, made once and only when it is wanted.

use std::collections::HashMap;

use proc_macro2::TokenStream;

use crate::emit::leaves::{CheckedItem, Expression, Leaves, Needs};
use crate::flow::Facts;
use crate::flow::tree::{Op, Selector};
use crate::semantics::control::{ActionId, IntegerId, Repeat, SwitchId, Test};

#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) enum Leaf {
    Action(ActionId),
    Test(Test),
    Integer(IntegerId),
    Switch(SwitchId),
}

/// The statements of an action are its `setup`.
#[derive(Clone)]
pub(super) struct Fragment {
    pub setup: TokenStream,
    pub value: TokenStream,
    pub patterns: Vec<TokenStream>,
    pub needs: Needs,
    pub checked: Vec<CheckedItem>,
}

pub(super) struct Code<'a> {
    leaves: &'a mut dyn Leaves,
    made: HashMap<Leaf, Fragment>,
}

impl Leaf {
    /// The leaf that an operation evaluates itself, as opposed to in its blocks.
    pub fn of(op: &Op) -> Option<Leaf> {
        Some(match op {
            Op::Action(action, _) => Leaf::Action(*action),
            Op::If { test, .. } | Op::Loop { repeat: Repeat::While(test), .. } => {
                Leaf::Test(test.clone())
            }
            Op::Loop { repeat: Repeat::Times(integer), .. }
            | Op::Match {
                on: Selector::Integer(integer, ..) | Selector::Positive(integer, _),
                ..
            } => Leaf::Integer(*integer),
            Op::Match { on: Selector::Switch(switch, _), .. } => Leaf::Switch(*switch),
            _ => return None,
        })
    }
}

impl<'a> Code<'a> {
    pub fn new(leaves: &'a mut dyn Leaves) -> Self {
        leaves.take_needs();
        leaves.take_checked_items();
        Code { leaves, made: HashMap::new() }
    }

    pub fn get(&mut self, leaf: Leaf) -> &Fragment {
        let leaves = &mut *self.leaves;
        self.made.entry(leaf).or_insert_with_key(|leaf| {
            let (Expression { setup, value }, patterns) = match leaf {
                Leaf::Action(action) => {
                    (Expression { setup: leaves.action(*action), ..Default::default() }, Vec::new())
                }
                Leaf::Test(test) => (leaves.test(test), Vec::new()),
                Leaf::Integer(integer) => (leaves.integer(*integer), Vec::new()),
                Leaf::Switch(switch) => leaves.switch(*switch),
            };
            let (needs, checked) = (leaves.take_needs(), leaves.take_checked_items());
            Fragment { setup, value, patterns, needs, checked }
        })
    }

    /// A scrutinee and its patterns, if a `match` can stand for the tests.
    pub fn variants(&mut self, tests: &[&Test]) -> Option<(TokenStream, Vec<TokenStream>)> {
        let made = self.leaves.variants(tests);
        self.leaves.take_needs();
        self.leaves.take_checked_items();
        made
    }
}

impl Facts for Code<'_> {
    fn is_silent(&mut self, action: ActionId) -> bool {
        self.get(Leaf::Action(action)).setup.is_empty()
    }

    fn has_setup(&mut self, test: &Test) -> bool {
        !self.get(Leaf::Test(test.clone())).setup.is_empty()
    }
}
