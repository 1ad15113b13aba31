//! Tests of level 88s as the patterns of their field's enum.

use proc_macro2::{Ident, TokenStream};
use quote::quote;

use super::Coder;
use crate::emit::literals::ident;
use crate::semantics::control::Test;
use crate::semantics::model::{Condition, ConditionNameId, Program, Value};

/// A level 88 with its subscripts.
type Tested<'a> = (ConditionNameId, &'a [Value]);

impl Coder<'_> {
    pub(super) fn variant_match(
        &mut self,
        tests: &[&Test],
    ) -> Option<(TokenStream, Vec<TokenStream>)> {
        let arms = tests.iter().map(|test| alternatives(self.program, test));
        let arms: Vec<_> = arms.collect::<Option<_>>()?;
        let all = arms.concat();
        let &(first, subscripts) = all.first()?;
        let field = self.unit[first].item;
        let names = self.named.names.enums[field.0].as_ref()?;
        let is_one_field = all.iter().enumerate().all(|(at, it)| {
            self.unit[it.0].item == field && it.1 == subscripts && !all[..at].contains(it)
        });
        if !is_one_field {
            return None;
        }

        let variant = |name: ConditionNameId| variant_name(&self.named.names.conditions[name.0]);
        let conditions = &self.unit[field].condition_names;
        let variants: Vec<_> = conditions.iter().map(|&it| variant(it)).collect::<Option<_>>()?;
        if variants.iter().enumerate().any(|(at, it)| variants[..at].contains(it)) {
            return None;
        }
        let type_name = ident(&names.type_name);
        let patterns = arms.iter().map(|arm| {
            let variants = arm.iter().filter_map(|it| variant(it.0));
            quote!(Some(#(#type_name::#variants)|*))
        });
        let patterns = patterns.collect();
        Some((self.field_method(field, subscripts, ident(&names.getter), false)?, patterns))
    }
}

/// The level 88s of a test that only asks whether one of them holds.
fn alternatives<'a>(program: &'a Program, test: &Test) -> Option<Vec<Tested<'a>>> {
    match test {
        Test::Simple(id) => match &program.conditions[id.0] {
            Condition::Named { name, subscripts } => Some(vec![(*name, subscripts)]),
            _ => None,
        },
        Test::Or(parts) => {
            let parts = parts.iter().map(|part| alternatives(program, part));
            Some(parts.collect::<Option<Vec<_>>>()?.concat())
        }
        Test::Not(_) | Test::And(_) => None,
    }
}

/// What `#[variants]` makes of a condition's name. `None` where it has to add a `_`.
fn variant_name(condition: &str) -> Option<Ident> {
    let mut name = String::new();
    for word in condition.split('_') {
        if word.starts_with(char::is_numeric) && !name.ends_with(|last: char| !last.is_numeric()) {
            return None;
        }
        let mut characters = word.chars();
        name.extend(characters.next().into_iter().flat_map(char::to_uppercase));
        name.extend(characters);
    }
    (name != "Self").then(|| ident(&name))
}
