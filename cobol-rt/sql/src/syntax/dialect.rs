//! Teaches `sqlparser` the operands of Db2 and Oracle. Most become calls of functions.

use sqlparser::ast::{
    CastKind, DataType, Expr, Function, FunctionArg, FunctionArgExpr, FunctionArgumentList,
    FunctionArguments, Ident, ObjectName, Value,
};
use sqlparser::dialect::{Dialect, Precedence};
use sqlparser::parser::{Parser, ParserError};
use sqlparser::tokenizer::{Token, TokenWithSpan};

use super::Words;
use super::clauses::UNITS;
use crate::Type;

/// How deep expressions and queries may nest.
const DEEPEST: usize = 64;

type Parsed<T> = Result<T, ParserError>;
/// Reads the rest of an operand, given its first word.
type Operand = fn(&mut Parser, Ident) -> Parsed<Expr>;

#[derive(Debug)]
struct Vendors;

pub(crate) fn parser(tokens: Vec<TokenWithSpan>) -> Parser<'static> {
    Parser::new(&Vendors).with_recursion_limit(DEEPEST).with_tokens_with_locations(tokens)
}

impl Dialect for Vendors {
    fn is_identifier_start(&self, c: char) -> bool {
        c.is_alphabetic()
    }

    fn is_identifier_part(&self, c: char) -> bool {
        c.is_alphanumeric()
    }

    fn supports_outer_join_operator(&self) -> bool {
        true
    }

    fn get_next_precedence(&self, parser: &Parser) -> Option<Parsed<u8>> {
        let is_concat = parser.peek_token_ref().token == Token::StringConcat;
        is_concat.then(|| Ok(self.prec_value(Precedence::PlusMinus)))
    }

    fn parse_prefix(&self, parser: &mut Parser) -> Option<Parsed<Expr>> {
        let forms: [(&str, Operand); 10] = [
            ("CAST (", cast),
            ("EXTRACT ( <name> FROM", extract),
            ("TRIM (", trim),
            ("STRIP (", strip),
            ("SUBSTRING|POSITION (", call_with_words),
            ("DATE|TIME|TIMESTAMP <text>", typed_literal),
            ("INTERVAL <text>", interval),
            ("CURRENT <name>", register),
            ("NEXT|PREVIOUS VALUE FOR", sequence_value),
            ("NEXTVAL|PREVVAL FOR", sequence_value),
        ];
        let (_, parse) = forms.iter().find(|(start, _)| parser.is_at(start))?;
        Some(parser.parse_identifier().and_then(|first| parse(parser, first)))
    }
}

fn call(name: Ident, arguments: Vec<Expr>) -> Expr {
    let args = arguments.into_iter().map(|a| FunctionArg::Unnamed(FunctionArgExpr::Expr(a)));
    let list =
        FunctionArgumentList { duplicate_treatment: None, args: args.collect(), clauses: vec![] };
    Expr::Function(Function {
        name: ObjectName::from(vec![name]),
        uses_odbc_syntax: false,
        parameters: FunctionArguments::None,
        args: FunctionArguments::List(list),
        filter: None,
        null_treatment: None,
        over: None,
        within_group: Vec::new(),
    })
}

fn renamed(ident: Ident, name: &str) -> Ident {
    Ident { value: name.into(), ..ident }
}

fn cast(parser: &mut Parser, first: Ident) -> Parsed<Expr> {
    parser.require("(")?;
    let expr = Box::new(parser.parse_expr()?);
    parser.require("AS")?;
    let name = renamed(first, &parse_type(parser)?.to_string());
    parser.require(")")?;
    let data_type = DataType::Custom(ObjectName::from(vec![name]), Vec::new());
    Ok(Expr::Cast { kind: CastKind::Cast, expr, data_type, format: None })
}

fn extract(parser: &mut Parser, _: Ident) -> Parsed<Expr> {
    parser.require("(")?;
    let field = parser.parse_identifier()?;
    parser.require("FROM")?;
    let moment = parser.parse_expr()?;
    parser.require(")")?;
    Ok(call(field, vec![moment]))
}

/// The function that trims the side that comes next, if one does.
fn side(parser: &mut Parser, then: &str) -> Option<&'static str> {
    let sides = [("LEADING", "L", "LTRIM"), ("TRAILING", "T", "RTRIM"), ("BOTH", "B", "TRIM")];
    let (_, _, function) = sides.into_iter().find(|(word, letter, _)| {
        let is_letter = |next| parser.is_at(&format!("{letter} {next}"));
        (parser.is_at(word) || then.split(' ').any(is_letter)) && parser.take("<name>")
    })?;
    Some(function)
}

fn trim(parser: &mut Parser, first: Ident) -> Parsed<Expr> {
    parser.require("(")?;
    let function = side(parser, "FROM <text>").unwrap_or("TRIM");
    parser.take("FROM");
    let mut arguments = vec![parser.parse_expr()?];
    if parser.take("FROM") {
        arguments.insert(0, parser.parse_expr()?);
    }
    parser.require(")")?;
    Ok(call(renamed(first, function), arguments))
}

fn strip(parser: &mut Parser, first: Ident) -> Parsed<Expr> {
    parser.require("(")?;
    let mut arguments = vec![parser.parse_expr()?];
    let function = parser.take(",").then(|| side(parser, ", )")).flatten().unwrap_or("TRIM");
    if parser.take(",") {
        arguments.push(parser.parse_expr()?);
    }
    parser.require(")")?;
    Ok(call(renamed(first, function), arguments))
}

/// `SUBSTRING(a FROM b FOR c)` and `POSITION(a IN b)`, or the same with commas.
fn call_with_words(parser: &mut Parser, name: Ident) -> Parsed<Expr> {
    parser.require("(")?;
    let mut arguments = Vec::new();
    loop {
        arguments.push(parser.parse_subexpr(Vendors.prec_value(Precedence::Between))?);
        if parser.take_any(&[", CODEUNITS32|CODEUNITS16 )", ")"]) {
            return Ok(call(name, arguments));
        } else if !parser.take("FROM|FOR|IN") {
            parser.require(",")?;
        }
    }
}

fn typed_literal(parser: &mut Parser, name: Ident) -> Parsed<Expr> {
    Ok(call(name, vec![parser.parse_prefix()?]))
}

/// `INTERVAL '20' MINUTE`, or PostgreSQL's `INTERVAL '20 MINUTES'`.
fn interval(parser: &mut Parser, first: Ident) -> Parsed<Expr> {
    if let Token::SingleQuotedString(text) = parser.peek_token().token
        && let Some((amount, unit)) = text.trim().split_once(' ')
        && UNITS.split('|').any(|known| known.eq_ignore_ascii_case(unit))
    {
        parser.advance_token();
        let expr = Box::new(Expr::value(Value::SingleQuotedString(amount.into())));
        return Ok(Expr::Collate { expr, collation: ObjectName::from(vec![renamed(first, unit)]) });
    }
    let expr = Box::new(parser.parse_prefix()?);
    if !parser.is_at(UNITS) {
        return parser.expected_ref("a unit", parser.peek_token_ref());
    }
    let collation = ObjectName::from(vec![parser.parse_identifier()?]);
    parser.take("( <n> )");
    Ok(Expr::Collate { expr, collation })
}

fn register(parser: &mut Parser, first: Ident) -> Parsed<Expr> {
    // Unlike CURRENT_DATE, it is never Oracle's date with a time.
    if parser.take("DATE") {
        let now = call(renamed(first.clone(), "CURRENT_TIMESTAMP"), Vec::new());
        return Ok(call(renamed(first, "DATE"), vec![now]));
    }
    let name = match parser.take("TIME ZONE") {
        true => "TIMEZONE".into(),
        false => parser.parse_identifier()?.value,
    };
    let mut arguments = Vec::new();
    if parser.take("(") {
        arguments.push(parser.parse_expr()?);
        parser.require(")")?;
    }
    Ok(call(renamed(first, &format!("CURRENT_{name}")), arguments))
}

/// Gives Db2's forms as Oracle's `sequence.NEXTVAL` and `sequence.CURRVAL`.
fn sequence_value(parser: &mut Parser, first: Ident) -> Parsed<Expr> {
    parser.take_any(&["VALUE FOR", "FOR"]);
    let mut parts = parser.dotted_name()?;
    let which = if first.value.starts_with(['N', 'n']) { "NEXTVAL" } else { "CURRVAL" };
    parts.push(renamed(first, which));
    Ok(Expr::CompoundIdentifier(parts))
}

/// Reads a type of Db2 or Oracle, with what may follow it about its encoding.
pub(crate) fn parse_type(parser: &mut Parser) -> Parsed<Type> {
    let start = parser.peek_token();
    let mut name = parser.parse_identifier()?.value.to_ascii_uppercase();
    if parser.take("LARGE OBJECT") {
        name = if name == "BINARY" { "BLOB" } else { "CLOB" }.into();
    } else if parser.is_at("PRECISION|VARYING|VARCHAR|VARGRAPHIC|RAW") {
        name = format!("{name} {}", parser.parse_identifier()?.value.to_ascii_uppercase());
    }
    let mut sizes = Vec::new();
    if parser.take("(") {
        loop {
            let size = if parser.take("*") { 38 } else { parser.parse_literal_uint()? };
            let shift =
                [("K", 10), ("M", 20), ("G", 30)].iter().find(|(unit, _)| parser.take(unit));
            let size = size.saturating_mul(1 << shift.map_or(0, |&(_, shift)| shift));
            sizes.push(size.try_into().unwrap_or(u32::MAX));
            parser.take("BYTE|CHAR|OCTETS|CODEUNITS16|CODEUNITS32");
            if !parser.take(",") {
                break;
            }
        }
        parser.require(")")?;
    }
    let encodings = ["FOR SBCS|MIXED DATA", "CCSID <name>", "CCSID <n>", "WITHOUT TIME ZONE"];
    while parser.take_any(&encodings) {}
    match Type::named(&name, &sizes) {
        Some(Type::Char(length) | Type::Varchar(length)) if parser.take("FOR BIT DATA") => {
            Ok(Type::Bytes(length))
        }
        Some(ty) if ty != Type::Unknown && !parser.is_at("WITH TIME|LOCAL") => Ok(ty),
        _ => parser.expected("a type", start),
    }
}
