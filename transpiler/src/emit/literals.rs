//! COBOL literals and PICTUREs as Rust tokens.

use cobol_picture::{Sign, Symbols, Usage};
use proc_macro2::{Delimiter, Group, Ident, Literal, Span, TokenStream, TokenTree};
use quote::{ToTokens, TokenStreamExt, quote};

use crate::semantics::model::{Figurative, Machine, Number, PictureFormat, Value};
use crate::syntax::ast;

pub fn ident(name: &str) -> Ident {
    Ident::new(name, Span::call_site())
}

/// Whether the code has an identifier that `is_wanted`.
pub fn mentions(tokens: &TokenStream, is_wanted: &impl Fn(&str) -> bool) -> bool {
    tokens.clone().into_iter().any(|token| match token {
        TokenTree::Group(group) => mentions(&group.stream(), is_wanted),
        TokenTree::Ident(name) => is_wanted(&name.to_string()),
        TokenTree::Punct(_) | TokenTree::Literal(_) => false,
    })
}

/// `head { body }`. `quote!` would copy every token of the body.
pub fn braced(mut head: TokenStream, body: TokenStream) -> TokenStream {
    head.append(Group::new(Delimiter::Brace, body));
    head
}

pub fn count(value: usize) -> Literal {
    Literal::usize_unsuffixed(value)
}

pub fn integer(value: i128) -> TokenStream {
    let mut digits = value.unsigned_abs().to_string();
    // Shorter numbers are easy to read, and most of those with eight digits are dates.
    if digits.len() > 5 && (digits.len() != 8 || digits.ends_with("000")) {
        (1..digits.len()).rev().skip(2).step_by(3).for_each(|at| digits.insert(at, '_'));
    }
    let magnitude: TokenStream = digits.parse().unwrap_or_default();
    if value < 0 { quote!(-#magnitude) } else { quote!(#magnitude) }
}

/// A string where the bytes are printable text, and otherwise a byte string.
pub fn text(bytes: &[u8]) -> Literal {
    match str::from_utf8(bytes) {
        Ok(text) if is_printable(text) => string(text),
        _ => byte_string(bytes),
    }
}

pub fn is_printable(text: &str) -> bool {
    !text.contains(char::is_control)
}

/// Escapes what cannot be seen or reorders text, but not the marks and spaces of a script.
pub fn string(text: &str) -> Literal {
    let mut written = String::from('"');
    for character in text.chars() {
        let is_halfwidth_mark = matches!(character, '\u{FF9E}' | '\u{FF9F}');
        if is_halfwidth_mark || matches!(character, '\'' | '\u{3000}') {
            written.push(character);
        } else {
            written.extend(character.escape_debug());
        }
    }
    (written + "\"").parse().unwrap_or_else(|_| Literal::string(text))
}

/// Keeps its line breaks, after each of which the printer indents it.
pub fn string_in_lines(text: &str) -> Literal {
    let quoted = text.split('\n').map(|line| string(line).to_string());
    let lines: Vec<_> = quoted.map(|line| line[1..line.len() - 1].to_owned()).collect();
    format!("\"{}\"", lines.join("\n")).parse().unwrap_or_else(|_| string(text))
}

pub fn byte_string(bytes: &[u8]) -> Literal {
    let escaped = |&byte: &u8| match byte {
        b'"' | b'\\' => format!("\\{}", char::from(byte)),
        b' '..=b'~' => char::from(byte).to_string(),
        _ => format!("\\x{byte:02X}"),
    };
    let written = format!("b\"{}\"", bytes.iter().map(escaped).collect::<String>());
    written.parse().unwrap_or_else(|_| Literal::byte_string(bytes))
}

pub fn byte(value: u8) -> Literal {
    let hex = || format!("0x{value:02X}").parse().unwrap_or_else(|_| Literal::u8_unsuffixed(value));
    if matches!(value, b' '..=b'~') { Literal::byte_character(value) } else { hex() }
}

/// The value of a literal that Rust can take as a plain integer.
pub fn small_integer(value: &Value) -> Option<i32> {
    value.constant().filter(|_| value.is_literal())?.try_into().ok()
}

pub fn decimal(number: &Number) -> TokenStream {
    let scale = number.scale as usize;
    let mut digits = format!("{:0>1$}", number.digits.trim_start_matches('0'), scale + 1);
    if scale > 0 {
        digits.insert(digits.len() - scale, '.');
    }
    let magnitude: TokenStream = digits.parse().unwrap_or_default();
    let minus = (number.sign == Some(ast::Sign::Minus)).then(|| quote!(-));
    quote!(dec!(#minus #magnitude))
}

/// `None` if the value is no literal.
pub fn literal(value: &Value) -> Option<TokenStream> {
    Some(match value {
        Value::Text(bytes) => text(bytes).into_token_stream(),
        Value::Number(number) => match small_integer(value) {
            Some(small) => integer(small.into()),
            None => decimal(number),
        },
        Value::Figurative(Figurative::Zeros) => quote!(ZEROS),
        Value::Figurative(Figurative::Spaces) => quote!(SPACES),
        Value::Figurative(Figurative::HighValues) => quote!(HIGH_VALUES),
        Value::Figurative(Figurative::LowValues) => quote!(LOW_VALUES),
        Value::Figurative(Figurative::Quotes) => quote!(QUOTES),
        Value::Figurative(Figurative::Null) => quote!(NULL),
        Value::All(bytes) => {
            let pattern = text(bytes);
            quote!(all(#pattern))
        }
        _ => return None,
    })
}

pub fn picture_type(format: &PictureFormat, symbols: Symbols) -> TokenStream {
    let mut options = Vec::new();
    options.extend(match format.usage {
        Usage::Display => None,
        Usage::Packed if format.is_unexposed => Some(quote!(FastPacked)),
        Usage::Packed => Some(quote!(Packed)),
        Usage::UnsignedPacked => Some(quote!(UnsignedPacked)),
        Usage::Binary => Some(quote!(Binary)),
        Usage::Native => Some(quote!(Native)),
        Usage::CompX => Some(quote!(CompX)),
    });
    options.extend(match format.sign {
        Sign::Trailing => None,
        Sign::Leading => Some(quote!(SignLeading)),
        Sign::TrailingSeparate => Some(quote!(SignTrailingSeparate)),
        Sign::LeadingSeparate => Some(quote!(SignLeadingSeparate)),
    });
    options.extend(format.justified.then(|| quote!(Justified)));
    options.extend(format.blank_when_zero.then(|| quote!(BlankWhenZero)));
    let text = &format.text;
    options
        .extend((symbols.decimal_comma && text.contains(['.', ','])).then(|| quote!(DecimalComma)));
    let currency = char::from(symbols.currency);
    options
        .extend((currency != '$' && text.contains(currency)).then(|| quote!(Currency = #currency)));
    quote!(pic!(#text #(, #options)*))
}

pub fn machine_type(machine: Machine) -> TokenStream {
    let width = |bytes| match bytes {
        1 => "Char",
        2 => "Short",
        4 => "Long",
        _ => "Double",
    };
    let name = match machine {
        Machine::Float => ident("Float"),
        Machine::Double => ident("Double"),
        Machine::Decimal { bytes: 8 } => ident("Decimal16"),
        Machine::Decimal { .. } => ident("Decimal34"),
        Machine::Pointer { is_narrow } | Machine::ProgramPointer { is_narrow } => {
            ident(if is_narrow { "Pointer32" } else { "Pointer" })
        }
        Machine::Index => ident("Index"),
        Machine::ReturnCode => ident("ReturnCode"),
        Machine::Integer { bytes, signed: true } => ident(&format!("Binary{}", width(bytes))),
        Machine::Integer { bytes, signed: false } => ident(&format!("Unsigned{}", width(bytes))),
    };
    quote!(pic!(#name))
}

/// The variant of the runtime's enum that has the same name as the syntax tree's.
pub fn variant(value: impl std::fmt::Debug) -> Ident {
    ident(&format!("{value:?}"))
}
