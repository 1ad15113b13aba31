//! Token streams to Rust source that is laid out as a person would.
//!
//! `prettyplease` breaks the lines. It knows nothing of comments, blank lines or our macros, and
//! it breaks `self.loan.balance` at any dot, so it is shown a tree in which those are
//! *placeholders*: identifiers of the right width, which are swapped for their text afterwards.

mod closures;
mod flat;
mod line_map;
mod markers;
mod placeholders;
mod prose;
mod rejoin;
mod restore;
mod sql;
#[cfg(test)]
mod tests;

use proc_macro2::TokenStream;
use quote::{format_ident, quote};
use syn::visit_mut::VisitMut;

use super::code_pages::CodePages;
use super::leaves::CheckedItem;
use super::literals::braced;
use super::output::File;
use line_map::{LineMap, Origin};
use markers::Marker;
pub use placeholders::LINE_WIDTH;
use placeholders::Placeholders;
use restore::Printed;

/// Prints the files of one crate and remembers which COBOL line each Rust line came from.
#[derive(Default)]
pub struct Printer {
    pub(super) code_pages: CodePages,
    origins: Vec<Origin>,
    methods: Vec<Printed>,
    line_map: LineMap,
}

impl Printer {
    /// A marker, in statement or item position, that becomes `//` lines.
    pub fn comment(&self, lines: &[String]) -> TokenStream {
        let lines = prose::comment_lines(lines);
        if lines.is_empty() { TokenStream::new() } else { Marker::Comment(lines).into_tokens() }
    }

    /// A statement marker that says where the rest of its block, up to the next one, comes from.
    pub fn origin(
        &mut self,
        cobol_file: &str,
        line: usize,
        checked: Vec<CheckedItem>,
    ) -> TokenStream {
        self.origins.push(Origin { file: cobol_file.to_owned(), line, checked });
        Marker::Origin(self.origins.len() - 1).into_tokens()
    }

    /// The text of the file at `path`, such as `src/lib.rs`.
    ///
    /// # Panics
    /// If `tokens` is not Rust, which is a fault of the emitter.
    pub fn file(&mut self, path: &str, tokens: TokenStream) -> String {
        let (text, placeholders) = self.lay_out(path, tokens);
        let printed = restore::restore(text.lines(), placeholders, &self.methods);
        self.line_map.add(path, &printed, &self.origins);
        printed.text
    }

    /// Prints a method now, while its tokens are in the cache, and gives a marker for its place
    /// in a top-level `impl` block.
    pub fn method(&mut self, tokens: TokenStream) -> TokenStream {
        let (text, placeholders) = self.lay_out("a method", braced(quote!(impl Program), tokens));
        let mut lines = text.lines();
        // The lines of the block's braces.
        lines.next();
        lines.next_back();
        self.methods.push(restore::restore(lines, placeholders, &[]));
        Marker::Printed(self.methods.len() - 1).into_tokens()
    }

    fn lay_out(&mut self, what: &str, tokens: TokenStream) -> (String, Placeholders) {
        let tokens = self.code_pages.respell(tokens);
        let mut placeholders = Placeholders::new(&tokens);
        let mut file: syn::File =
            syn::parse2(tokens).unwrap_or_else(|error| panic!("{what} is not Rust: {error}"));
        markers::Tidy.visit_file_mut(&mut file);
        placeholders.visit_file_mut(&mut file);
        (closures::hugged(prettyplease::unparse(&file)), placeholders)
    }

    /// `src/cobol.lines`, for the files printed so far.
    pub fn line_map(&self) -> File {
        File { path: "src/cobol.lines".to_owned(), text: self.line_map.text() }
    }
}

/// A marker, in statement or item position, that becomes an empty line.
pub fn blank_line() -> TokenStream {
    Marker::BlankLine.into_tokens()
}

/// `///` lines from a user's comment.
pub fn docs(lines: &[String]) -> TokenStream {
    let lines = prose::doc_lines(lines);
    quote!(#(#[doc = #lines])*)
}

/// `//!` lines from a user's comment.
pub fn inner_docs(lines: &[String]) -> TokenStream {
    let lines = prose::doc_lines(lines);
    quote!(#(#![doc = #lines])*)
}

/// `name!(args)`, which is laid out as a function call is.
pub fn macro_call(name: &str, args: impl IntoIterator<Item = TokenStream>) -> TokenStream {
    let (name, args) = (format_ident!("{name}"), args.into_iter());
    quote!(#name!(#(#args),*))
}

/// The item of a crate's root that embeds the line map. `paths` are the files that hold
/// procedure code, spelled as for [`Printer::file`].
pub fn line_map_item(paths: &[impl AsRef<str>]) -> TokenStream {
    let paths = paths.iter().map(|path| line_map::within_src(path.as_ref()));
    quote!(cobol_rt::line_map!(#(#paths),*);)
}
