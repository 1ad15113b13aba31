//! Shows the literals of a Latin-1, double-byte or EBCDIC program as text:
//! `b"f\xFCr"` as `latin1!("für")`.

use std::collections::HashSet;

use cobol_rt::ebcdic::to_bytes;
use proc_macro2::{Group, Literal, TokenStream, TokenTree};
use quote::quote;

use super::Input;
use super::literals::{count, ident, is_printable, string};
use crate::source::{Encoding, Page};

/// SPACE, ZERO and QUOTE beside a national item, which need not be in the source.
const FULL_WIDTH_FIGURATIVES: &str = "\u{3000}\u{FF10}\u{201D}";

/// The code pages of some sources.
#[derive(Default)]
pub struct CodePages {
    pages: Vec<CodePage>,
    /// What was written in hexadecimal stays so.
    hex_literals: HashSet<Vec<u8>>,
    /// A macro was written that needs the runtime's `double-byte` feature.
    uses_double_byte: bool,
    /// The page of storage, which the literals are in whatever the sources are.
    ebcdic: Option<Page>,
}

struct CodePage {
    encoding: Encoding,
    macro_name: &'static str,
    /// Bytes that give any other character were written in hexadecimal, and are not meant as text.
    characters: HashSet<char>,
}

impl CodePages {
    pub fn of(inputs: &[Input], ebcdic: Option<Page>) -> Self {
        let mut pages: Vec<CodePage> = Vec::new();
        for (encoding, text) in inputs.iter().flat_map(|input| input.sources.encoded_texts()) {
            let macro_name = match encoding {
                Encoding::Latin1 => "latin1",
                Encoding::ShiftJis => "shift_jis",
                Encoding::EucJp => "euc_jp",
                Encoding::Gbk => "gbk",
                Encoding::Utf8 | Encoding::Utf16Le | Encoding::Utf16Be | Encoding::Ebcdic(_) => {
                    continue;
                }
            };
            let characters = text.chars().filter(|character| !character.is_ascii());
            let characters = characters
                .chain(FULL_WIDTH_FIGURATIVES.chars().filter(|_| encoding.is_double_byte()));
            match pages.iter_mut().find(|page| page.encoding == encoding) {
                Some(page) => page.characters.extend(characters),
                None => {
                    pages.push(CodePage { encoding, macro_name, characters: characters.collect() })
                }
            }
        }
        let hex_literals = inputs.iter().flat_map(|it| &it.unit.hex_literals).cloned().collect();
        Self { pages, hex_literals, uses_double_byte: false, ebcdic }
    }

    pub fn runtime_feature(&self) -> Option<&'static str> {
        self.uses_double_byte.then_some("double-byte")
    }

    /// A macro gives the very byte string that it replaces, so it can stand wherever that did.
    pub fn respell(&mut self, tokens: TokenStream) -> TokenStream {
        if self.pages.is_empty() && self.ebcdic.is_none() {
            return tokens;
        }
        let mut last_word = String::new();
        let respell = |token: TokenTree| match token {
            // Its bytes are codes already.
            TokenTree::Group(_) if std::mem::take(&mut last_word) == "ebcdic" => token.into(),
            TokenTree::Ident(ref word) => {
                last_word = word.to_string();
                token.into()
            }
            TokenTree::Group(group) => {
                TokenTree::from(Group::new(group.delimiter(), self.respell(group.stream()))).into()
            }
            TokenTree::Literal(ref literal) => {
                self.as_text(literal).unwrap_or_else(|| token.into())
            }
            TokenTree::Punct(_) => TokenStream::from(token),
        };
        tokens.into_iter().map(respell).collect()
    }

    fn as_text(&mut self, literal: &Literal) -> Option<TokenStream> {
        let syn::Lit::ByteStr(bytes) = syn::Lit::new(literal.clone()) else { return None };
        if let Some(page) = self.ebcdic {
            return ebcdic_literal(page, &bytes.value(), false);
        }
        let bytes = Some(bytes.value())
            .filter(|bytes| !bytes.is_ascii() && !self.hex_literals.contains(bytes))?;
        let (page, text) = self.pages.iter().find_map(|page| {
            let text = page.encoding.text_of(&bytes).filter(|text| is_printable(text))?;
            let is_from_source = text.chars().all(|c| c.is_ascii() || page.characters.contains(&c));
            is_from_source.then_some((page, text))
        })?;
        self.uses_double_byte |= page.encoding != Encoding::Latin1;
        let (name, text) = (ident(page.macro_name), string(&text));
        Some(quote!(#name!(#text)))
    }
}

/// `None` if the bytes that are held are the very text that they stand for.
pub fn ebcdic_literal(page: Page, held: &[u8], is_hex: bool) -> Option<TokenStream> {
    let characters = page.held_characters();
    let text: String = held.iter().map(|&byte| characters[usize::from(byte)]).collect();
    if !is_printable(&text) || is_hex && text.as_bytes() != held {
        let codes: String = to_bytes(held).iter().map(|code| format!("\\x{code:02X}")).collect();
        let codes: Literal = format!("b\"{codes}\"").parse().ok()?;
        return Some(quote!(ebcdic!(#codes)));
    }
    let number = (page != Page::DEFAULT).then(|| count(page.number().into())).into_iter();
    (text.as_bytes() != held)
        .then(|| string(&text))
        .map(|text| quote!(ebcdic!(#text #(, #number)*)))
}
