//! Host variables: which items make one value, and which indicator goes with each.

use crate::diagnostics::Code;
use crate::semantics::checker::{Checked, Checker};
use crate::semantics::model::{Class, Content, Host, HostContent, ItemId, Place, Unit, Value};
use crate::semantics::scope::Symbol;
use crate::source::Span;
use crate::syntax::ast::{Expr, ExprKind, HostVariable};

const VARYING_LEVEL: u8 = 49;

impl Unit {
    /// The length and the data of a group that is one string of varying length.
    fn varying_parts(&self, group: ItemId) -> Option<(ItemId, ItemId)> {
        let [length, data] = self.fields(group).collect::<Vec<_>>()[..] else { return None };
        let is_marked = |part: ItemId, suffix| {
            self[part].level == VARYING_LEVEL || self[part].display_name().ends_with(suffix)
        };
        let is_text = matches!(self[data].class(), Class::Alphanumeric | Class::Alphabetic);
        let is_pair = is_marked(length, "-LEN") && is_marked(data, "-ARR");
        (is_pair && self[length].is_integer() && is_text && self[data].occurs.is_none())
            .then_some((length, data))
    }
}

fn part(whole: &Place, item: ItemId) -> Place {
    Place::element(item, whole.subscripts.clone())
}

impl Checker<'_> {
    /// Outside a list, a group is one string.
    pub(super) fn sql_inputs(
        &mut self,
        host: &HostVariable,
        is_listed: bool,
    ) -> Checked<Vec<Host<Value>>> {
        self.refuse_array(&host.item)?;
        let hosts = match self.value(&host.item)? {
            Value::Place(place) => self.hosts(place, host, is_listed)?,
            data => {
                let indicator = self.optional(&host.indicator, Self::numeric_place)?;
                return Ok(vec![Host {
                    data,
                    content: HostContent::Plain,
                    length: None,
                    indicator,
                }]);
            }
        };
        let as_input = |Host { data, content, length, indicator }| Host {
            data: Value::Place(data),
            content,
            length,
            indicator,
        };
        Ok(hosts.into_iter().map(as_input).collect())
    }

    pub(super) fn sql_outputs(&mut self, host: &HostVariable) -> Checked<Vec<Host<Place>>> {
        self.refuse_array(&host.item)?;
        let place = self.target(&host.item)?;
        self.hosts(place, host, true)
    }

    /// The table that `operand` names without a subscript for it.
    fn whole_table(&self, operand: &Expr) -> Option<ItemId> {
        let ExprKind::Reference(reference) = &operand.kind else { return None };
        let Symbol::Item(item) = self.peek(&reference.name)? else { return None };
        (reference.subscripts.is_empty() && !self.unit.dimensions(item).is_empty()).then_some(item)
    }

    fn refuse_array(&mut self, operand: &Expr) -> Checked<()> {
        match self.whole_table(operand) {
            Some(_) => Err(self.refuse(operand.span, "a host array")),
            None => Ok(()),
        }
    }

    fn hosts(
        &mut self,
        place: Place,
        host: &HostVariable,
        is_listed: bool,
    ) -> Checked<Vec<Host<Place>>> {
        let mut hosts = Vec::new();
        self.add_hosts(place, is_listed, host.item.span, &mut hosts)?;
        if hosts.is_empty() {
            return Err(
                self.bad_operand(&host.item, "a host variable, since no field of it has a name")
            );
        }
        let indicators =
            self.optional(&host.indicator, |it, name| it.indicators(name, hosts.len()))?;
        for (host, indicator) in hosts.iter_mut().zip(indicators.unwrap_or_default()) {
            host.indicator = Some(indicator);
        }
        Ok(hosts)
    }

    fn add_hosts(
        &mut self,
        place: Place,
        is_listed: bool,
        span: Span,
        hosts: &mut Vec<Host<Place>>,
    ) -> Checked<()> {
        let item = &self.unit[place.item];
        let is_group = self.unit.place_class(&place) == Class::Group && !item.is_national();
        let (data, length) = match self.unit.varying_parts(place.item).filter(|_| is_group) {
            Some((length, data)) => (part(&place, data), Some(part(&place, length))),
            None if is_group && is_listed => {
                let fields = self.unit.fields(place.item);
                for field in fields.collect::<Vec<_>>() {
                    let field_item = &self.unit[field];
                    if field_item.name.is_none() && field_item.children.is_empty() {
                        continue;
                    } else if field_item.occurs.is_some() {
                        return Err(self.refuse(span, "a host array"));
                    }
                    self.usable(field)?;
                    self.add_hosts(part(&place, field), true, span, hosts)?;
                }
                return Ok(());
            }
            None => (place, None),
        };
        let item = &self.unit[data.item];
        let content = match item.content {
            _ if item.is_pointer() || item.is_index() || item.content == Content::Bits => {
                let message = format!("the usage of `{}` has no type in SQL", item.display_name());
                return Err(self.error(Code::BadOperand, span, message));
            }
            _ if item.is_national() => HostContent::National,
            _ if item.is_binary_string => HostContent::Binary,
            _ => HostContent::Plain,
        };
        hosts.push(Host { data, content, length, indicator: None });
        Ok(())
    }

    /// The first `count` integers of an item, a table or a group, or as many as it has.
    fn indicators(&mut self, operand: &Expr, count: usize) -> Checked<Vec<Place>> {
        let whole = match self.whole_table(operand) {
            Some(table) if self.unit.dimensions(table) == [table] => Place::of(self.usable(table)?),
            _ => self.changed_place(operand)?,
        };
        let mut found = Vec::new();
        self.unit.add_elementary(whole, count, &mut found);
        let is_integer = |it: &Place| {
            let item = &self.unit[it.item];
            item.is_integer() && !item.is_pointer() && !item.is_index() && !it.is_bytes()
        };
        if found.iter().all(is_integer) {
            Ok(found)
        } else {
            Err(self.bad_operand(operand, "an integer item, as an indicator must be"))
        }
    }
}

impl Unit {
    /// Adds the elementary items of `place`, until `found` has `count` of them.
    fn add_elementary(&self, place: Place, count: usize, found: &mut Vec<Place>) {
        let item = &self[place.item];
        if found.len() == count {
        } else if let Some(occurs) = &item.occurs
            && place.subscripts.len() < self.dimensions(place.item).len()
        {
            for number in 1..=occurs.max.min(count) {
                let mut element = place.clone();
                element.subscripts.push(Value::count(number));
                self.add_elementary(element, count, found);
            }
        } else if self.place_class(&place) == Class::Group {
            self.fields(place.item)
                .for_each(|it| self.add_elementary(part(&place, it), count, found));
        } else {
            found.push(place);
        }
    }
}
