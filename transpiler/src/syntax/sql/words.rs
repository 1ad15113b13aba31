//! Cuts the text words of a block as SQL does, and finds the host variables among them.

use super::reader::Reader;
use crate::preprocess::{Word, WordKind, is_word_byte};
use crate::source::Span;
use crate::syntax::ast::{
    ArithmeticOperator, Expr, ExprKind, HostVariable, Literal, Modifier, Name, Number,
    QualifiedName, Reference, SqlWord,
};
use crate::syntax::grammar::Result;

/// Later stages recurse over a subscript.
const MOST_TERMS: usize = 16;

pub fn of(block: &[Word]) -> Result<Vec<SqlWord>> {
    let mut plain = cut(block);
    plain.pop_if(|last| last.is(";"));
    let mut reader = Reader::new(&plain, Span::default());
    let mut words = Vec::new();
    while let Some(first) = reader.rest.first() {
        if reader.at(&[":", ":"]) && !reader.rest[1].follows_space {
            words.extend_from_slice(reader.take(2));
        } else if reader.eat(&[":"]) {
            let host = Some(Box::new(host_variable(&mut reader)?));
            let span = first.span.to(reader.last);
            words.push(SqlWord { text: String::new(), host, span, ..first.clone() });
        } else {
            words.extend_from_slice(reader.take(1));
        }
    }
    Ok(words)
}

/// COBOL takes `A1,2` for one word, and REPLACING leaves `A` and `-B` as two.
fn cut(block: &[Word]) -> Vec<SqlWord> {
    let is_wordy = |text: &str| text.bytes().all(is_word_byte);
    let mut words: Vec<SqlWord> = Vec::new();
    let (mut follows_space, mut line_start) = (false, None);
    for word in block {
        follows_space |= word.follows_space;
        line_start = line_start.or(word.starts_line.then_some(word.span));
        if matches!(word.kind, WordKind::Comment | WordKind::Directive) {
            continue;
        }
        let is_verbatim = word.text.len() == word.span.end.saturating_sub(word.span.start) as usize;
        let mut start = word.span.start;
        for part in parts(word) {
            let end = start + part.len() as u32;
            let span = if is_verbatim { Span { start, end, ..word.span } } else { word.span };
            start = end;
            match words.last_mut() {
                Some(last) if !follows_space && is_wordy(part) && is_wordy(&last.text) => {
                    last.text += part;
                    last.span = last.span.to(span);
                }
                _ => words.push(SqlWord {
                    text: part.to_owned(),
                    host: None,
                    span,
                    follows_space: std::mem::take(&mut follows_space),
                    line_start: line_start.take(),
                }),
            }
        }
    }
    words.into_iter().flat_map(without_minus).collect()
}

fn parts(word: &Word) -> Vec<&str> {
    if word.kind != WordKind::Plain {
        return vec![&word.text];
    }
    let pieces = word.text.split_inclusive(['.', ',', '+']);
    let halves = pieces.map(|it| it.split_at(it.trim_end_matches(['.', ',', '+']).len()));
    halves.flat_map(|(name, symbol)| [name, symbol]).filter(|it| !it.is_empty()).collect()
}

/// No name ends in a hyphen, so `:A-:B` subtracts.
fn without_minus(mut word: SqlWord) -> impl Iterator<Item = SqlWord> {
    let length = word.text.trim_end_matches('-').len();
    let minus = (length > 0 && length < word.text.len()).then(|| {
        let text = word.text.split_off(length);
        SqlWord { text, follows_space: false, line_start: None, ..word.clone() }
    });
    std::iter::once(word).chain(minus)
}

/// What follows a colon: `item`, `item:indicator` or `item INDICATOR :indicator`.
fn host_variable(reader: &mut Reader) -> Result<HostVariable> {
    let item = reference(reader, true)?;
    let has_indicator =
        reader.eat(&["INDICATOR", ":"]) || !reader.at(&[":", ":"]) && reader.eat(&[":"]);
    let indicator = has_indicator.then(|| reference(reader, true)).transpose()?;
    Ok(HostVariable { item, indicator })
}

fn reference(reader: &mut Reader, may_have_brackets: bool) -> Result<Expr> {
    let mut name = data_name(reader)?;
    let (start, mut qualifiers) = (name.span, Vec::new());
    while matches!(reader.rest, [dot, next, ..] if dot.is(".") && !dot.follows_space && is_name(next))
    {
        reader.take(1);
        qualifiers.insert(0, std::mem::replace(&mut name, data_name(reader)?));
    }
    // IN would be SQL's own word.
    while reader.eat(&["OF"]) {
        qualifiers.push(data_name(reader)?);
    }
    let mut reference =
        Reference { name: QualifiedName { name, qualifiers }, ..Reference::default() };
    while may_have_brackets && reference.modifier.is_none() && reader.eat(&["("]) {
        brackets(reader, &mut reference)?;
    }
    reference.span = start.to(reader.last);
    Ok(Expr { span: reference.span, kind: ExprKind::Reference(reference) })
}

/// Subscripts or a reference modifier, after the opening parenthesis.
fn brackets(reader: &mut Reader, reference: &mut Reference) -> Result<()> {
    let first = sum(reader)?;
    if reader.eat(&[":"]) {
        let length = (!reader.at(&[")"])).then(|| sum(reader)).transpose()?;
        reference.modifier = Some(Box::new(Modifier { start: first, length }));
        return reader.expect(&[")"]);
    }
    reference.subscripts.push(first);
    while !reader.eat(&[")"]) {
        reader.eat(&[","]);
        reference.subscripts.push(sum(reader)?);
    }
    Ok(())
}

fn sum(reader: &mut Reader) -> Result<Expr> {
    let mut sum = term(reader)?;
    for _ in 1..MOST_TERMS {
        let operator = match () {
            () if reader.eat(&["+"]) => ArithmeticOperator::Add,
            () if reader.eat(&["-"]) => ArithmeticOperator::Subtract,
            () => break,
        };
        let right = term(reader)?;
        let span = sum.span.to(right.span);
        sum = Expr { kind: ExprKind::Arithmetic(Box::new(sum), operator, Box::new(right)), span };
    }
    Ok(sum)
}

fn term(reader: &mut Reader) -> Result<Expr> {
    reader.eat(&[":"]);
    match reader.rest.first() {
        Some(word) if word.text.bytes().all(|byte| byte.is_ascii_digit()) => {
            let number = Number { digits: reader.take(1)[0].text.clone(), ..Number::default() };
            Ok(Expr { kind: ExprKind::Literal(Literal::Number(number)), span: word.span })
        }
        _ => reference(reader, false),
    }
}

fn is_name(word: &SqlWord) -> bool {
    word.text.bytes().all(is_word_byte)
        && !word.text.starts_with('-')
        && !word.text.bytes().all(|byte| byte.is_ascii_digit())
}

fn data_name(reader: &mut Reader) -> Result<Name> {
    match reader.rest.first() {
        Some(word) if is_name(word) => Ok(reader.take(1)[0].name()),
        _ => Err(reader.expected("a data name")),
    }
}
