//! Values as expressions.

use proc_macro2::{Ident, TokenStream};
use quote::{ToTokens, format_ident, quote};

use super::Coder;

use super::expression::{Expr, Form, Precedence};
use super::places::sliced;
use crate::emit::literals::{byte, count, decimal, ident, small_integer};
use crate::semantics::functions::{Parameter, Returns};
use crate::semantics::model::{FunctionCall, Operator, Query, Value};

/// The Rust type of a value that is a plain integer, and so has Rust's operators, not COBOL's.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Primitive {
    Literal,
    Signed,
    Size,
}

pub(super) fn primitive(value: &Value) -> Option<Primitive> {
    match value {
        Value::Number(_) => small_integer(value).map(|_| Primitive::Literal),
        Value::Function(call) if call.function.result == Returns::Integer => {
            Some(Primitive::Signed)
        }
        Value::Arithmetic(left, Operator::Add | Operator::Subtract, right)
            if primitive(right) == Some(Primitive::Literal)
                && primitive(left) == Some(Primitive::Signed) =>
        {
            Some(Primitive::Signed)
        }
        Value::Length(_) | Value::Counter(_) => Some(Primitive::Size),
        Value::Query(
            Query::ArgumentCount
            | Query::LinageCounter(_)
            | Query::RecordLength(_)
            | Query::RelativeKey(_),
        ) => Some(Primitive::Size),
        _ => None,
    }
}

/// An expression's type mirrors its shape, so one this deep is cut short of rustc's limits.
pub(super) const DEEPEST: usize = 24;

pub(super) fn depth(value: &Value) -> usize {
    match value {
        Value::Arithmetic(left, _, right) => depth(left).max(depth(right)) + 1,
        Value::Negate(operand) | Value::Adjusted(operand, _) => depth(operand),
        _ => 0,
    }
}

pub(super) fn counter(depth: usize) -> Ident {
    ["i", "j", "k"]
        .get(depth)
        .map_or_else(|| format_ident!("index_{}", depth + 1), |name| ident(name))
}

impl Coder<'_> {
    /// As `set` takes it: a number by value, and any other item by reference.
    pub(super) fn operand(&mut self, value: &Value) -> TokenStream {
        if self.unit.is_numeric(value) {
            self.read(value, false).by_value()
        } else {
            self.characters(value)
        }
    }

    pub(super) fn characters(&mut self, value: &Value) -> TokenStream {
        self.read(value, true).by_reference()
    }

    pub(super) fn value(&mut self, value: &Value) -> Expr {
        match value {
            Value::Place(place) => self.place(place, false),
            Value::Text(_) | Value::Number(_) | Value::Figurative(_) | Value::All(_) => {
                let is_negative = small_integer(value).is_some_and(i32::is_negative);
                let precedence = if is_negative { Precedence::Unary } else { Precedence::Postfix };
                Expr::operation(self.named.literal(value).unwrap_or_default(), precedence)
            }
            Value::Arithmetic(left, operator, right) => {
                self.arithmetic(left, *operator, right, primitive(value).is_some())
            }
            Value::Adjusted(value, adjustment) => self.adjusted(value, *adjustment),
            Value::Negate(operand) => {
                self.note_digits(operand, true);
                // `--a` reads as a decrement.
                let is_double = matches!(**operand, Value::Negate(_));
                let tightness = if is_double { Precedence::Postfix } else { Precedence::Unary };
                let operand = self.exact(operand).dereferenced().at(tightness);
                Expr::operation(quote!(-#operand), Precedence::Unary)
            }
            Value::Function(call) => self.function(call),
            Value::Address(place) => Expr::temporary(self.address(place)),
            Value::EntryAddress(name) => {
                let (rt, name) = (self.run_unit(), self.value(name).by_reference());
                Expr::temporary(quote!(#rt.entry_address(#name)))
            }
            Value::UserCall(call) => self.user_call(call),
            Value::Length(text) => {
                let raw = (text.is_result() || self.unit.is_numeric(text)).then(|| quote!(.raw()));
                let text = self.value(text).receiver();
                Expr::temporary(quote!(#text #raw.len()))
            }
            Value::Digits(number) => {
                let result = self.value(number).by_value();
                Expr::temporary(match self.formats(number) {
                    Some(items) => quote!(function::digits_like(#result, #items)),
                    None => quote!(function::digits(#result)),
                })
            }
            Value::Counter(depth) => Expr::new(counter(*depth), Form::Place),
            Value::Each { element, .. } => self.value(element),
            Value::Query(query) => Expr::temporary(self.query(*query)),
        }
    }

    /// The items whose format a function's result takes, if it is the value of one of them.
    pub(super) fn formats(&mut self, result: &Value) -> Option<TokenStream> {
        let Value::Function(call) = result else { return None };
        let lends = |argument: &&Value| call.function.keeps_format && argument.as_place().is_some();
        let items: Vec<_> =
            call.arguments.iter().filter(lends).map(|item| self.characters(item)).collect();
        (!items.is_empty()).then(|| quote!(&[#(#items),*]))
    }

    /// A number that has COBOL's operators.
    pub(super) fn exact(&mut self, value: &Value) -> Expr {
        match (value, primitive(value)) {
            (Value::Number(number), _) => Expr::temporary(decimal(number)),
            (_, Some(_)) => {
                let integer = self.value(value).receiver();
                Expr::temporary(quote!(#integer.value()))
            }
            (_, None) => self.value(value),
        }
    }

    fn arithmetic(
        &mut self,
        left: &Value,
        operator: Operator,
        right: &Value,
        is_primitive: bool,
    ) -> Expr {
        let depth = depth(left).max(depth(right)) + 1;
        self.note_digits(left, true);
        self.note_digits(right, false);
        self.needs.same_operands |=
            matches!(operator, Operator::Subtract | Operator::Divide) && left == right;
        let (left, right) = match (primitive(left), primitive(right)) {
            _ if is_primitive => (self.value(left), self.value(right)),
            _ if operator == Operator::Power => (self.exact(left), self.value(right)),
            (Some(Primitive::Signed), Some(Primitive::Literal)) => {
                (self.value(left), self.exact(right))
            }
            (Some(Primitive::Size), _) | (Some(_), Some(_)) => {
                (self.exact(left), self.value(right))
            }
            _ => (self.value(left), self.value(right)),
        };
        let result = combine(left, operator, right);
        if !depth.is_multiple_of(DEEPEST) || is_primitive {
            return result;
        }
        let result = result.receiver();
        Expr::temporary(quote!(#result.value()))
    }

    fn query(&mut self, query: Query) -> TokenStream {
        let (owner, method) = match query {
            Query::LinageCounter(file) => (self.file(file), "linage_counter"),
            Query::RecordLength(file) => (self.file(file), "record_len"),
            Query::RelativeKey(file) => (self.file(file), "relative_key"),
            Query::VsamCode(file) => {
                let (rt, file) = (self.run_unit(), self.file(file));
                return quote!(zos::vsam_code(#rt, #file.status()));
            }
            Query::ConsoleLine => (self.run_unit(), "accept"),
            Query::ConsoleDigits(size) => {
                let (rt, size) = (self.run_unit(), count(size));
                return quote!(#rt.accept_at_most(#size));
            }
            Query::ExceptionText => (self.run_unit(), "exception_text"),
            Query::Screen(query) => return self.screen_query(query),
            Query::CommandLine => (self.run_unit(), "command_line"),
            Query::UserName => (self.run_unit(), "user_name"),
            Query::ArgumentCount => (self.run_unit(), "argument_count"),
            Query::ParameterCount => (self.run_unit(), "parameter_count"),
            Query::Date => (self.run_unit(), "date"),
            Query::DateYyyymmdd => (self.run_unit(), "date_yyyymmdd"),
            Query::Day => (self.run_unit(), "day"),
            Query::DayYyyyddd => (self.run_unit(), "day_yyyyddd"),
            Query::DayOfWeek => (self.run_unit(), "day_of_week"),
            Query::Time => (self.run_unit(), "time"),
        };
        let method = ident(method);
        quote!(#owner.#method())
    }

    fn function(&mut self, call: &FunctionCall) -> Expr {
        let function = call.function;
        let (single, listed) = call.arguments.split_at(function.required.len());
        let mut arguments: Vec<_> =
            function.needs_run_unit.then(|| self.run_unit()).into_iter().collect();
        for (argument, parameter) in single.iter().zip(function.required) {
            let is_lent =
                function.result == Returns::BorrowedText && !matches!(argument, Value::Text(_));
            let argument = self.value(argument);
            arguments.push(if *parameter == Parameter::Number {
                argument.by_value()
            } else if is_lent && matches!(argument.form, Form::Temporary) {
                // The result is a part of the argument, which must outlive the call.
                Expr { form: Form::Place, ..argument }.by_reference()
            } else {
                argument.by_reference()
            });
        }
        arguments.extend(function.rest.map(|parameter| self.list(listed, parameter)));

        let symbols = self.unit.symbols;
        let is_unusual = symbols.decimal_comma || symbols.currency != b'$';
        let (notation, name) =
            (self.notation(function.needs_notation && is_unusual), ident(function.rust));
        let result = quote!(#notation #name(#(#arguments),*));
        match &call.slice {
            Some(slice) => {
                let bounds = std::iter::once(&slice.start).chain(&slice.length);
                let bounds: Vec<_> = bounds.map(|bound| self.value(bound).by_value()).collect();
                sliced(&result, slice, &bounds, false)
            }
            None if function.result == Returns::BorrowedText => {
                Expr::chars(result, Form::Reference)
            }
            None => Expr::temporary(result),
        }
    }

    /// What goes before the name of a function that may depend on SPECIAL-NAMES.
    pub(super) fn notation(&self, is_needed: bool) -> TokenStream {
        let symbols = self.unit.symbols;
        let (point, currency) =
            (byte(if symbols.decimal_comma { b',' } else { b'.' }), byte(symbols.currency));
        if is_needed {
            quote!(function::Notation::new(#point, #currency).)
        } else {
            quote!(function::)
        }
    }

    /// The arguments of a function that takes any number of them.
    fn list(&mut self, values: &[Value], parameter: Parameter) -> TokenStream {
        let is_each = |value: &Value| matches!(value, Value::Each { .. });
        let runs = values.chunk_by(|a, b| !is_each(a) && !is_each(b)).map(|run| match run {
            [Value::Each { counts, element }] => {
                let each = self.each(counts, element, parameter);
                quote!(#each.collect::<Vec<_>>())
            }
            _ => {
                let elements: Vec<_> =
                    run.iter().map(|value| self.list_element(value, parameter)).collect();
                quote!([#(#elements),*])
            }
        });
        match &runs.collect::<Vec<_>>()[..] {
            [only] => quote!(&#only),
            runs => quote!(&[#(#runs.as_slice()),*].concat()),
        }
    }

    fn list_element(&mut self, value: &Value, parameter: Parameter) -> TokenStream {
        match (parameter, value) {
            (Parameter::Number, Value::Function(call))
                if call.function.result == Returns::Number =>
            {
                self.value(value).by_value()
            }
            (Parameter::Number, _) => {
                let number = if value.is_literal() { self.exact(value) } else { self.value(value) }
                    .receiver();
                quote!(#number.value())
            }
            (Parameter::Text, _) => {
                let text = self.value(value).receiver();
                quote!(#text.characters())
            }
        }
    }

    /// An iterator over the elements that ALL subscripts select.
    fn each(&mut self, counts: &[Value], element: &Value, parameter: Parameter) -> TokenStream {
        let element = self.list_element(element, parameter);
        let mut ranges = Vec::new();
        for count in counts {
            let last = self.value(count).receiver();
            ranges.push(if count.is_literal() {
                quote!((1..=#last))
            } else {
                quote!((1..=#last.to_i64()))
            });
        }
        let mut pattern = counter(0).into_token_stream();
        let mut positions = ranges.first().cloned().unwrap_or_default();
        for (depth, range) in ranges.iter().enumerate().skip(1) {
            let inner = counter(depth);
            positions = quote!(#positions.flat_map(|#pattern| #range.map(move |#inner| (#pattern, #inner))));
            pattern = quote!((#pattern, #inner));
        }
        quote!(#positions.map(|#pattern| #element))
    }
}

pub(super) fn combine(left: Expr, operator: Operator, right: Expr) -> Expr {
    let (symbol, precedence, tighter) = match operator {
        Operator::Add => (quote!(+), Precedence::Sum, Precedence::Product),
        Operator::Subtract => (quote!(-), Precedence::Sum, Precedence::Product),
        Operator::Multiply => (quote!(*), Precedence::Product, Precedence::Unary),
        Operator::Divide => (quote!(/), Precedence::Product, Precedence::Unary),
        Operator::Power => {
            let (base, exponent) = (left.receiver(), right.by_value());
            return Expr::temporary(quote!(#base.pow(#exponent)));
        }
    };
    let (left, right) = (left.dereferenced().at(precedence), right.dereferenced().at(tighter));
    Expr::operation(quote!(#left #symbol #right), precedence)
}
