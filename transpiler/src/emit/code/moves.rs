//! MOVE, INITIALIZE and SET.

use proc_macro2::TokenStream;
use quote::{format_ident, quote};

use super::Coder;
use super::values::{DEEPEST, counter, depth};
use crate::emit::literals::count;
use crate::semantics::model::{
    Action, Adjustment, ConditionNameId, ItemId, MoveTarget, Place, Value,
};

impl Coder<'_> {
    /// The place, as the receiver of a method that changes it.
    pub(super) fn receiver(&mut self, place: &Place) -> TokenStream {
        self.hold_receiver(place);
        self.place(place, true).receiver()
    }

    /// A statement that calls a method which changes the place.
    pub(super) fn call_on(&mut self, place: &Place, call: impl FnOnce(&mut Self) -> TokenStream) {
        let (receiver, call) = (self.receiver(place), call(self));
        self.statement(quote!(#receiver.#call;));
    }

    pub(super) fn move_to(&mut self, source: &Value, targets: &[MoveTarget]) {
        if let [target] = targets
            && self.move_result(source, &target.place)
        {
            return;
        }
        let places: Vec<_> = targets.iter().map(|target| &target.place).collect();
        let kept = self.must_keep(source, &places).then(|| self.bind(source));
        for target in targets {
            self.call_on(&target.place, |coder| {
                let source = match (&kept, source) {
                    (Some(kept), _) if target.takes_raw => {
                        let kept = &kept.tokens;
                        quote!(#kept.raw())
                    }
                    (Some(kept), _) if coder.is_copied(source) => kept.clone().by_value(),
                    (Some(kept), _) => kept.clone().by_reference(),
                    (None, Value::Place(place)) if target.takes_raw => {
                        coder.operand(&Place { is_raw: true, ..place.clone() }.into())
                    }
                    (None, _) => coder.operand(source),
                };
                quote!(set(#source))
            });
        }
    }

    /// Whether a value that goes to several targets has to be worked out before the first store.
    pub(super) fn must_keep(&self, value: &Value, targets: &[&Place]) -> bool {
        let [earlier @ .., _] = targets else { return false };
        let is_simple = value.is_literal() || value.as_place().is_some();
        !earlier.is_empty()
            && (!is_simple || earlier.iter().any(|target| self.unit.affects(target, value)))
    }

    /// Whether the value is a number that can be passed more than once.
    pub(super) fn is_copied(&self, value: &Value) -> bool {
        let is_eager = |value: &Value| match value {
            Value::Place(_) | Value::Number(_) | Value::Arithmetic(..) | Value::Negate(_) => false,
            Value::Adjusted(_, adjustment) => matches!(adjustment, Adjustment::CutPower { .. }),
            _ => true,
        };
        self.unit.is_numeric(value)
            && depth(value) < DEEPEST
            && (value.as_place().is_some() || !value.any(&mut |value| is_eager(value)))
    }

    pub(super) fn for_each(&mut self, depth: usize, last: usize, body: &[Action]) {
        let before = std::mem::take(&mut self.output);
        body.iter().for_each(|action| self.run(action));
        let body = std::mem::replace(&mut self.output, before);
        self.results.clear();
        let (counter, last) = (counter(depth), count(last));
        self.statement(quote!(for #counter in 1..=#last { #body }));
    }

    pub(super) fn set_condition(
        &mut self,
        name: ConditionNameId,
        subscripts: &[Value],
        truth: bool,
    ) {
        let condition = &self.unit[name];
        if let Some(call) =
            self.condition_method(name, subscripts, if truth { "set" } else { "clear" })
        {
            return self.statement(quote!(#call;));
        }
        let value = if truth {
            condition.values.first().map(|(first, _)| first)
        } else {
            condition.when_false.as_ref()
        };
        if let Some(value) = value {
            self.run(&Action::store(
                value.clone(),
                Place::element(condition.item, subscripts.to_vec()),
            ));
        }
    }

    /// A call of a level 88's method, on whatever has its item as a field. A view has none.
    pub(super) fn condition_method(
        &mut self,
        name: ConditionNameId,
        subscripts: &[Value],
        verb: &str,
    ) -> Option<TokenStream> {
        let method =
            format_ident!("{verb}_{}", self.named.names.conditions[name.0].trim_end_matches('_'));
        self.field_method(self.unit[name].item, subscripts, method, verb != "is")
    }

    /// A call of a method that the level 88s of a field give to its struct.
    pub(super) fn field_method(
        &mut self,
        id: ItemId,
        subscripts: &[Value],
        method: proc_macro2::Ident,
        is_mutable: bool,
    ) -> Option<TokenStream> {
        let item = &self.unit[id];
        if self.is_view(id)
            || self.unit.is_variably_located(id)
            || self.unit.runs_on(&Place::element(id, subscripts.to_vec()))
        {
            return None;
        }
        let (outer, own) =
            subscripts.split_at(subscripts.len() - usize::from(item.occurs.is_some()));
        let mut arguments = Vec::new();
        let owner = match item.parent.map(|parent| Place::element(parent, outer.to_vec())) {
            Some(parent) if is_mutable => self.receiver(&parent),
            Some(parent) => self.place(&parent, false).receiver(),
            None => {
                if self.is_in_run_unit(item.area) {
                    arguments.push(if is_mutable { self.hold_run_unit() } else { self.run_unit() });
                }
                self.owner(item.area)
            }
        };
        arguments.extend(own.iter().map(|subscript| self.operand(subscript)));
        if let Some(occurs) = &item.occurs {
            self.note_check(id, occurs.max);
        }
        Some(quote!(#owner.#method(#(#arguments),*)))
    }
}
