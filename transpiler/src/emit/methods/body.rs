//! The statements of a method: sequence, loops, calls, jumps and notes.

use std::collections::{BTreeSet, HashMap, HashSet};

use proc_macro2::TokenStream;
use quote::quote;
use syn::Lifetime;

use super::code::{Code, Fragment, Leaf};
use super::naming::{short_name, written_name};
use super::{Method, Plan};
use crate::emit::literals::braced;
use crate::emit::names::Namer;
use crate::emit::print::{Printer, blank_line};
use crate::flow::tree::{
    Jump, Label, Note, Op, RoutineId, Target, Variable, completes, last_significant,
};
use crate::semantics::control::{ParagraphId, Repeat};
use crate::source::Span;

pub(super) struct Body<'a, 'b> {
    pub plan: &'a Plan<'a>,
    pub id: RoutineId,
    pub code: &'a mut Code<'b>,
    printer: &'a mut Printer,
    /// The loops and scopes round the statement being written, and whether each is a loop.
    enclosing: Vec<(Label, bool)>,
    labels: HashMap<Label, Lifetime>,
    label_namer: Namer,
    /// Clippy's lints that are right about the COBOL.
    pub lints: BTreeSet<&'static str>,
    /// The tests so far of the `else if` chain that the next `if` continues.
    pub chain_tests: HashSet<String>,
}

impl<'a, 'b> Body<'a, 'b> {
    pub fn new(
        plan: &'a Plan,
        id: RoutineId,
        code: &'a mut Code<'b>,
        printer: &'a mut Printer,
    ) -> Self {
        let (enclosing, labels, label_namer, lints, chain_tests) = Default::default();
        Body { plan, id, code, printer, enclosing, labels, label_namer, lints, chain_tests }
    }

    pub fn write(&mut self) -> TokenStream {
        let routine = &self.plan.flow.routines[self.id.0];
        let place = |first| self.plan.enums.place(Variable::State(first), self.id);
        let states: Vec<_> = routine.machines.iter().map(|it| place(it.states[0])).collect();
        let mut body = routine.body.clone();
        if self.has_result() && completes(&body) {
            body.push(Op::Jump(Jump::Return));
        }
        let statements = self.block(&body, true);
        if states.is_empty() { statements } else { quote!(#(let mut #states;)* #statements) }
    }

    pub fn allows(&self) -> TokenStream {
        let lints = self.lints.iter().filter_map(|lint| lint.parse::<TokenStream>().ok());
        let allow = quote!(#[allow(#(#lints,)* reason = "as in the COBOL")]);
        if self.lints.is_empty() { quote!() } else { allow }
    }

    fn has_result(&self) -> bool {
        self.plan.methods[self.id.0].needs.result
    }

    /// With `is_tail`, the block's value is the method's.
    pub fn block(&mut self, block: &[Op], is_tail: bool) -> TokenStream {
        if let Some(last) =
            last_significant(block).filter(|&last| block[last] == Op::Jump(Jump::Return))
            && let Some(previous) = last_significant(&block[..last])
            && let Op::Call(callee) = block[previous]
            && self.plan.methods[callee.0].needs.result
        {
            // `self.next()?; return Ok(())` is `return self.next()`.
            let mut shorter = block.to_vec();
            shorter.remove(last);
            shorter[previous] = Op::Jump(Jump::Diverge(callee));
            return self.block(&shorter, is_tail);
        }
        let last = last_significant(block).filter(|_| is_tail);
        let last_work =
            block.iter().rposition(|op| op.is_significant() && *op != Op::Jump(Jump::Return));
        let statements = block.iter().enumerate().map(|(at, op)| match op {
            // A paragraph that only ends the method needs no title.
            Op::Note(Note::Heading(_, comments)) if is_tail && Some(at) > last_work => {
                self.printer.comment(comments)
            }
            _ => self.op(op, Some(at) == last),
        });
        let mut statements: Vec<_> = statements.collect();
        // Nothing may follow the value.
        if let Some(last) = last.filter(|&last| !block[last].completes()) {
            statements[last..].rotate_left(1);
        }
        statements.into_iter().collect()
    }

    fn op(&mut self, op: &Op, is_tail: bool) -> TokenStream {
        match op {
            Op::Note(note) => self.note(note),
            Op::Action(action, span) => self.leaf(Leaf::Action(*action), *span).setup,
            Op::If { test, span, then, otherwise } => {
                self.if_(test, *span, then, otherwise, is_tail)
            }
            Op::Match { on, arms } => self.match_(on, arms, is_tail),
            Op::Loop { label, repeat, span, body } => self.loop_(*label, repeat, *span, body),
            Op::Scope { label, body } => {
                let (label, body) = self.within(*label, false, body);
                braced(label, body)
            }
            Op::Catch(callee, stops) if self.plan.methods[callee.0].needs.result => {
                let resume = stops.resume.then(|| quote!(.catch_resume(rt)));
                let (call, exception) =
                    (self.call(*callee), stops.exception.then(|| quote!(.catch(rt))));
                quote!(#call #resume #exception?;)
            }
            Op::Call(callee) | Op::Catch(callee, _) => {
                let call = self.checked_call(*callee);
                quote!(#call;)
            }
            Op::Assign(variable, value) => {
                let place = self.plan.enums.place(*variable, self.id);
                let value = self.plan.enums.value(*variable, self.id, *value);
                quote!(#place = #value;)
            }
            Op::Resume { start, targets } => self.resume(*start, targets),
            Op::Jump(jump) => self.jump(*jump, is_tail),
            Op::Perform(_) | Op::Attempt(..) => unreachable!("linking makes each PERFORM a call"),
        }
    }

    /// The code of a leaf, with its origin at the start of its setup.
    pub fn leaf(&mut self, leaf: Leaf, span: Span) -> Fragment {
        let is_test = matches!(leaf, Leaf::Test(_));
        let mut fragment = self.code.get(leaf).clone();
        self.lints.extend(fragment.needs.same_operands.then_some("clippy::eq_op"));
        if is_test {
            super::redundancy::add_lints(&fragment.value, &mut self.lints);
        }
        let (file, line) = self.plan.place(span);
        let origin = self.printer.origin(&file, line, std::mem::take(&mut fragment.checked));
        fragment.setup = [origin, fragment.setup].into_iter().collect();
        fragment
    }

    fn loop_(&mut self, label: Label, repeat: &Repeat, span: Span, ops: &[Op]) -> TokenStream {
        let (label, body) = self.within(label, true, ops);
        match repeat {
            Repeat::Forever => {
                if last_significant(ops).is_none() {
                    self.lints.insert("clippy::empty_loop");
                }
                if let Some(Op::Match { arms, .. }) = ops.iter().find(|op| op.is_significant())
                    && arms.len() == 2
                {
                    self.lints.insert("clippy::while_let_loop");
                }
                braced(quote!(#label loop), body)
            }
            Repeat::While(test) if self.code.get(Leaf::Test(test.clone())).setup.is_empty() => {
                let Fragment { setup, value, .. } = self.leaf(Leaf::Test(test.clone()), span);
                braced(quote!(#setup #label while #value), body)
            }
            Repeat::While(test) => {
                let stop = Leaf::Test(crate::flow::tree::negated(test.clone()));
                let Fragment { setup, value, .. } = self.leaf(stop, span);
                quote!(#label loop { #setup if #value { break; } #body })
            }
            Repeat::Times(count) => {
                let Fragment { setup, value, .. } = self.leaf(Leaf::Integer(*count), span);
                if value.to_string().replace(' ', "").parse::<i64>().is_ok_and(|count| count <= 0) {
                    self.lints.insert("clippy::reversed_empty_ranges");
                }
                quote!(#setup #label for _ in 0..#value { #body })
            }
        }
    }

    /// The label of a loop or scope, if any jump names it, and its body.
    fn within(&mut self, label: Label, is_loop: bool, body: &[Op]) -> (TokenStream, TokenStream) {
        self.enclosing.push((label, is_loop));
        let body = self.block(body, false);
        self.enclosing.pop();
        (self.labels.remove(&label).map(|name| quote!(#name:)).unwrap_or_default(), body)
    }

    fn label(&mut self, label: Label) -> Option<Lifetime> {
        if self.enclosing.last() == Some(&(label, true)) {
            return None;
        }
        let short = |paragraph| short_name(self.plan.procedure, paragraph);
        let name = self.labels.entry(label).or_insert_with(|| {
            let title = match label {
                Label::Scope(_) => "BLOCK".to_owned(),
                Label::Inline(..) => "PERFORM".to_owned(),
                Label::Before(next) | Label::BeforeMachine(next) => format!("TO-{}", short(next)),
                Label::Cycle(first) => short(first),
            };
            let ident = self.label_namer.snake(&title);
            Lifetime { apostrophe: ident.span(), ident }
        });
        Some(name.clone())
    }

    fn call(&self, callee: RoutineId) -> TokenStream {
        let Method { name, needs } = &self.plan.methods[callee.0];
        let arguments = [needs.run_unit.then(|| quote!(rt)), needs.arguments.then(|| quote!(args))];
        let arguments = arguments.into_iter().flatten();
        quote!(self.#name(#(#arguments),*))
    }

    pub fn checked_call(&self, callee: RoutineId) -> TokenStream {
        let call = self.call(callee);
        if self.plan.methods[callee.0].needs.result { quote!(#call?) } else { call }
    }

    fn jump(&mut self, jump: Jump, is_tail: bool) -> TokenStream {
        let give = |value: TokenStream| if is_tail { value } else { quote!(return #value;) };
        let exits = self.plan.enums.exits(self.id);
        // The value of such a call has the wrong type for a method with exits, but never arrives.
        let never_returns = |call: TokenStream| quote!(#call; unreachable!("the run has ended"););
        match jump {
            Jump::Break(label) => {
                let label = self.label(label);
                quote!(break #label;)
            }
            Jump::Continue(label) => {
                let label = self.label(label);
                quote!(continue #label;)
            }
            Jump::Return if self.has_result() => give(quote!(Ok(()))),
            Jump::Return => give(quote!()),
            Jump::Exit(index) => {
                let exit = exits.map(|exits| exits.variant(index));
                give(if self.has_result() { quote!(Ok(#exit)) } else { quote!(#exit) })
            }
            Jump::Diverge(callee) if exits.is_some() => never_returns(self.checked_call(callee)),
            Jump::Diverge(callee) if self.plan.methods[callee.0].needs.result => {
                give(self.call(callee))
            }
            Jump::Diverge(callee) => {
                let (call, leave) = (self.call(callee), self.jump(Jump::Return, is_tail));
                quote!(#call; #leave)
            }
            Jump::Unwind(target) => {
                let target = self.plan.enums.jump(target);
                give(quote!(Err(Halt::Jump(#target))))
            }
            Jump::GoBack => give(quote!(Err(Halt::GoBack))),
            Jump::StopRun if exits.is_some() => never_returns(quote!(rt.stop_run()?)),
            Jump::StopRun => give(quote!(rt.stop_run())),
            Jump::To(_) => unreachable!("linking gives each GO TO a meaning"),
        }
    }

    fn resume(&self, start: RoutineId, targets: &[RoutineId]) -> TokenStream {
        let start = self.call(start);
        let constants = targets.iter().map(|&target| self.plan.enums.jump(target));
        let calls = targets.iter().map(|&target| self.call(target));
        quote! {
            let mut outcome = #start;
            loop {
                outcome = match outcome {
                    #(Err(Halt::Jump(#constants)) => #calls,)*
                    ended => return ended,
                };
            }
        }
    }

    fn note(&mut self, note: &Note) -> TokenStream {
        let procedure = self.plan.procedure;
        let name =
            |paragraph: ParagraphId| written_name(procedure, paragraph).unwrap_or("(unnamed)");
        let line = match *note {
            Note::Comment(ref lines) => return self.printer.comment(lines),
            Note::Heading(paragraph, ref comments) => {
                let title = written_name(procedure, paragraph).map(str::to_owned);
                let (blank, title) = (blank_line(), self.printer.comment(title.as_slice()));
                let comments = self.printer.comment(comments);
                return quote!(#blank #title #comments);
            }
            Note::Dead(span) => {
                let (file, line) = self.plan.place(span);
                let text = self.plan.sources.text(span.file);
                match text.get(span.start as usize..span.end as usize) {
                    Some(text) if !text.is_empty() && !text.contains('\n') => {
                        let text = text.split_whitespace().collect::<Vec<_>>().join(" ");
                        format!("Never runs: `{text}`, {file}:{line}")
                    }
                    _ => format!("Never runs: the statement at {file}:{line}"),
                }
            }
            Note::Performs(range) if range.first == range.last => {
                format!("PERFORM {}", name(range.first))
            }
            Note::Performs(range) => {
                format!("PERFORM {} THRU {}", name(range.first), name(range.last))
            }
            Note::GoesTo(Target::Start(to)) => format!("GO TO {}", name(to)),
            Note::GoesTo(Target::Return(_)) => "Leaves the active PERFORM".to_owned(),
            Note::GoesTo(Target::End(to)) => format!("GO TO the end of {}", name(to)),
            Note::GoesTo(Target::Performed(to)) => {
                format!("PERFORM {}, which never returns", name(to))
            }
            Note::Alters(paragraph, to) => {
                let to = to.map_or("fall through", name);
                format!("Has no effect on any run: ALTER {} TO {to}", name(paragraph))
            }
        };
        self.printer.comment(&[line])
    }
}
