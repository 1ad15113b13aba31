//! Swaps what `prettyplease` must not touch for identifiers.
//!
//! A placeholder is the *sentinel*, a letter that the file does not otherwise hold, padded with
//! underscores. Placeholders are made in the order in which they are printed.

use std::collections::HashSet;
use std::fmt::{self, Write};
use std::mem;

use proc_macro2::{Ident, Span, TokenStream};
use quote::{ToTokens, quote};
use syn::punctuated::Punctuated;
use syn::visit_mut::{self, VisitMut};
use syn::{AttrStyle, Attribute, Block, Expr, Lit, Macro, MacroDelimiter, Meta, Stmt, Token};

use super::markers::{self, Kind, Marker};
use super::{flat, sql};

/// The project's `max_width` for rustfmt. Paths made of COBOL's names are too long for the default.
pub const LINE_WIDTH: usize = 120;
const PRETTYPLEASE_WIDTH: usize = 89;

type Arguments = Punctuated<Expr, Token![,]>;

/// What a placeholder stands for.
pub enum Piece {
    Code {
        text: String,
        origin: Option<usize>,
    },
    /// Nothing, and neither is the ` = ` after it: `#[name(..)]` is printed as `#[_ = name(..)]`.
    AttributePath,
    /// The whole of the line that holds the placeholder.
    Lines(Vec<String>),
    /// Likewise, for the method of that number, which is already text.
    Printed(usize),
}

pub struct Placeholders {
    pub sentinel: char,
    pub pieces: Vec<Piece>,
    origin: Option<usize>,
    /// The latest placeholder, whose buffer the next one takes.
    name: String,
}

/// The characters beyond ASCII in what is written to it.
#[derive(Default)]
struct NonAscii(HashSet<char>);

impl Write for NonAscii {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        if !text.is_ascii() {
            self.0.extend(text.chars());
        }
        Ok(())
    }
}

impl Placeholders {
    pub fn new(tokens: &TokenStream) -> Self {
        let mut used = NonAscii::default();
        let _ = write!(used, "{tokens}");
        let sentinel = ('\u{1c0}'..=char::MAX)
            .find(|&letter| unicode_ident::is_xid_start(letter) && !used.0.contains(&letter))
            .unwrap_or('\u{1c0}');
        Self { sentinel, pieces: Vec::new(), origin: None, name: String::new() }
    }

    fn path(&mut self, piece: Piece, width: usize) -> syn::Path {
        self.pieces.push(piece);
        self.name.clear();
        self.name.push(self.sentinel);
        self.name.extend(std::iter::repeat_n('_', width.saturating_sub(self.name.len())));
        Ident::new(&self.name, Span::call_site()).into()
    }

    /// Narrower than its text, so that lines fill up to rustfmt's width.
    fn code_path(&mut self, text: String) -> syn::Path {
        // What follows text of several lines starts a line of its own.
        let length = if text.contains('\n') { LINE_WIDTH } else { text.chars().count() };
        let width = (length * PRETTYPLEASE_WIDTH).div_ceil(LINE_WIDTH);
        self.path(Piece::Code { text, origin: self.origin }, width)
    }

    fn code(&mut self, text: String) -> Expr {
        Expr::Path(syn::ExprPath { attrs: Vec::new(), qself: None, path: self.code_path(text) })
    }

    fn call(&mut self, callee: String, mut args: Arguments) -> Expr {
        let func = Box::new(self.code(callee));
        args.iter_mut().for_each(|argument| self.visit_expr_mut(argument));
        Expr::Call(syn::ExprCall { attrs: Vec::new(), func, paren_token: Default::default(), args })
    }

    fn macro_call(&mut self, call: &Macro) -> Expr {
        let is_call = matches!(call.delimiter, MacroDelimiter::Paren(_))
            && !["dec", "pic", "matches"].iter().any(|name| call.path.is_ident(name));
        match is_call.then(|| call.parse_body_with(Arguments::parse_terminated)) {
            Some(Ok(args)) => self.call(flat::tokens(call.path.to_token_stream()) + "!", args),
            _ if call.path.is_ident("matches") => self.matches(call),
            _ => self.code(flat::tokens(call.to_token_stream())),
        }
    }

    fn matches(&mut self, call: &Macro) -> Expr {
        let parts = call.parse_body_with(|input: syn::parse::ParseStream| {
            Ok((input.parse::<Expr>()?, input.parse::<Token![,]>()?, input.parse::<TokenStream>()?))
        });
        let Ok((scrutinee, _, pattern)) = parts else {
            return self.code(flat::tokens(call.to_token_stream()));
        };
        let mut printed = self.call("matches!".to_owned(), [scrutinee].into_iter().collect());
        if let Expr::Call(printed) = &mut printed {
            printed.args.push(self.code(flat::tokens(pattern)));
        }
        printed
    }

    /// False if the statement is not to be printed.
    fn statement(&mut self, statement: &mut Stmt) -> bool {
        if let Some(index) = Marker::origin(statement) {
            self.origin = Some(index);
            return false;
        }
        match statement {
            Stmt::Macro(call) if call.attrs.is_empty() && Kind::of_macro(&call.mac).is_none() => {
                *statement = Stmt::Expr(self.macro_call(&call.mac), call.semi_token);
            }
            _ => self.visit_stmt_mut(statement),
        }
        true
    }

    fn replace_line(&mut self, call: &mut Macro, piece: Piece) {
        call.path = self.path(piece, 0);
        call.tokens = TokenStream::new();
    }
}

impl VisitMut for Placeholders {
    fn visit_block_mut(&mut self, block: &mut Block) {
        let outer = self.origin;
        block.stmts.retain_mut(|statement| self.statement(statement));
        self.origin = outer;
    }

    fn visit_expr_if_mut(&mut self, branch: &mut syn::ExprIf) {
        let outer = self.origin;
        let inner = markers::collapse_else(branch);
        branch.attrs.iter_mut().for_each(|attribute| self.visit_attribute_mut(attribute));
        self.visit_expr_mut(&mut branch.cond);
        self.visit_block_mut(&mut branch.then_branch);
        if let Some((_, otherwise)) = &mut branch.else_branch {
            self.origin = inner.or(outer);
            self.visit_expr_mut(otherwise);
        }
        self.origin = outer;
    }

    fn visit_expr_mut(&mut self, expression: &mut Expr) {
        if let Some(text) = flat::place(expression) {
            *expression = self.code(text);
            return;
        }
        match expression {
            Expr::Lit(syn::ExprLit { lit: text @ (Lit::Str(_) | Lit::ByteStr(_)), .. }) => {
                *expression = self.code(text.to_token_stream().to_string());
            }
            Expr::Call(call) if let Some(text) = sql::call(call) => *expression = self.code(text),
            Expr::Macro(call) => *expression = self.macro_call(&call.mac),
            Expr::MethodCall(call) if call.turbofish.is_none() && call.attrs.is_empty() => {
                match flat::place(&call.receiver) {
                    Some(mut callee) => {
                        let _ = write!(callee, ".{}", call.method);
                        *expression = self.call(callee, mem::take(&mut call.args));
                    }
                    None => self.visit_expr_method_call_mut(call),
                }
            }
            _ => visit_mut::visit_expr_mut(self, expression),
        }
    }

    /// `prettyplease` gives a long body braces, as rustfmt does, unless the body is a call.
    fn visit_expr_closure_mut(&mut self, closure: &mut syn::ExprClosure) {
        visit_mut::visit_expr_closure_mut(self, closure);
        if let Expr::Call(_) = *closure.body {
            let expr = closure.body.clone();
            *closure.body = Expr::Group(syn::ExprGroup {
                attrs: Vec::new(),
                group_token: Default::default(),
                expr,
            });
        }
    }

    fn visit_field_value_mut(&mut self, field: &mut syn::FieldValue) {
        // The value of `Args { payment }` is not printed.
        if field.colon_token.is_some() {
            visit_mut::visit_field_value_mut(self, field);
        }
    }

    fn visit_type_mut(&mut self, ty: &mut syn::Type) {
        if let syn::Type::Macro(call) = ty {
            let path = self.code_path(flat::tokens(call.to_token_stream()));
            *ty = syn::Type::Path(syn::TypePath { attrs: Vec::new(), qself: None, path });
        } else {
            visit_mut::visit_type_mut(self, ty);
        }
    }

    fn visit_attribute_mut(&mut self, attribute: &mut Attribute) {
        let (AttrStyle::Outer, Meta::List(list)) = (&attribute.style, &attribute.meta) else {
            return;
        };
        let name = flat::tokens(list.path.to_token_stream());
        let path = self.path(Piece::AttributePath, 0);
        let value = match list.parse_args_with(Arguments::parse_terminated) {
            Ok(args) => self.call(name, args),
            Err(_) => {
                let (name, argument) =
                    (self.code(name), self.code(flat::tokens(list.tokens.clone())));
                syn::parse_quote!(#name(#argument))
            }
        };
        attribute.meta =
            Meta::NameValue(syn::MetaNameValue { path, eq_token: Default::default(), value });
    }

    fn visit_item_macro_mut(&mut self, item: &mut syn::ItemMacro) {
        item.attrs.iter_mut().for_each(|attribute| self.visit_attribute_mut(attribute));
        if item.semi_token.is_some() && item.ident.is_none() {
            let call = &item.mac;
            let line = flat::tokens(quote!(#call;));
            self.replace_line(&mut item.mac, Piece::Lines(vec![line]));
        } else {
            self.visit_macro_mut(&mut item.mac);
        }
    }

    fn visit_macro_mut(&mut self, call: &mut Macro) {
        let piece = match Marker::of_macro(call) {
            Some(Marker::Comment(lines)) => Piece::Lines(lines),
            Some(Marker::BlankLine) => Piece::Lines(vec![String::new()]),
            Some(Marker::Origin(_)) => Piece::Lines(Vec::new()),
            Some(Marker::Printed(index)) => Piece::Printed(index),
            None => return,
        };
        self.replace_line(call, piece);
    }
}
