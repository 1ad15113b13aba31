//! Writes a statement for one database.
//!
//! Each expression becomes a [`Sql`]: text that needs no parentheses as an operand of arithmetic,
//! and a type. The type settles the form of the value. On SQLite a wide decimal is text with all
//! the places of its scale, any other number is SQLite's own, and a timestamp is ISO text with
//! six places. Functions whose names start with `cobol_` are those of the SQLite back end.

mod aggregates;
mod arithmetic;
mod changes;
mod comparison;
mod conversion;
mod create_table;
mod datetime;
mod definitions;
mod expression;
mod function_table;
mod functions;
mod merge;
mod oracle_where;
mod query;
mod scope;
mod select;
mod sequences;
mod text_functions;

use sqlparser::ast::Statement;
use sqlparser::parser::{Parser, ParserError};
use sqlparser::tokenizer::Span;

use self::scope::{CommonTable, Scope};
use crate::syntax::{self, Source, Words};
use crate::{Catalog, Kind, Parameter, Request, Rewritten, Target, Type, Warning};

/// Some rewrites repeat an operand, so nesting them makes the text grow exponentially.
const MOST_BYTES_WRITTEN: usize = 256 << 20;
/// What the work on one node of the tree counts as, beside its text.
const BYTES_FOR_A_NODE: usize = 1024;
const DEEPEST: usize = 128;

/// Why a statement cannot be rewritten.
enum Refusal {
    Syntax(ParserError),
    Unsupported(String),
    TooComplex,
}

type Result<T> = std::result::Result<T, Refusal>;

impl From<ParserError> for Refusal {
    fn from(error: ParserError) -> Self {
        Self::Syntax(error)
    }
}

fn refuse<T>(what: impl Into<String>) -> Result<T> {
    Err(Refusal::Unsupported(what.into()))
}

/// An expression as the target's SQL.
#[derive(Clone, Debug)]
struct Sql {
    text: String,
    ty: Type,
    form: Form,
}

#[derive(Clone, Debug, PartialEq, Eq)]
enum Form {
    Computed,
    Null,
    /// With its digits or its characters.
    Literal(String),
    Parameter,
    Column {
        is_not_null: bool,
        counts_blanks: bool,
    },
}

impl Sql {
    fn new(text: impl Into<String>, ty: Type) -> Self {
        Self { text: text.into(), ty, form: Form::Computed }
    }

    fn null() -> Self {
        Self { text: "NULL".into(), ty: Type::Unknown, form: Form::Null }
    }

    fn literal(&self) -> Option<&str> {
        match &self.form {
            Form::Literal(value) => Some(value),
            _ => None,
        }
    }

    /// A text parameter of PostgreSQL with another type, which the back end converts it to.
    fn sent_as(&self, ty: &str) -> Option<String> {
        let name = self.text.strip_suffix("::text").filter(|_| self.form == Form::Parameter)?;
        Some(format!("{name}::{ty}"))
    }

    fn count(&self) -> Option<u32> {
        self.literal()?.parse().ok()
    }
}

impl std::fmt::Display for Sql {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str(&self.text)
    }
}

fn list<T: std::fmt::Display>(items: impl IntoIterator<Item = T>) -> String {
    items.into_iter().map(|item| item.to_string()).collect::<Vec<_>>().join(", ")
}

struct Writer<'a, 'c> {
    request: &'a Request<'a>,
    source: &'a Source,
    target: Target,
    catalog: &'a mut Catalog<'c>,
    out: Rewritten,
    /// Oracle's rules apply where they differ from Db2's.
    is_oracle: bool,
    /// The text becomes part of the schema, where there are no parameters.
    is_definition: bool,
    /// The innermost is last.
    scopes: Vec<Scope>,
    common_tables: Vec<CommonTable>,
    /// What the markers stand for while a template is expanded.
    arguments: Option<Vec<Sql>>,
    /// Of the last name or value that was written.
    line: usize,
    depth: usize,
    bytes_written: usize,
}

pub(crate) fn write(
    source: &Source,
    request: &Request<'_>,
    catalog: &mut Catalog<'_>,
) -> std::result::Result<Rewritten, Warning> {
    let mut is_oracle = source.is_oracle;
    loop {
        let mut writer = Writer {
            request,
            source,
            target: request.target,
            catalog,
            out: source.facts.clone(),
            is_oracle,
            is_definition: false,
            scopes: Vec::new(),
            common_tables: Vec::new(),
            arguments: None,
            line: 0,
            depth: 0,
            bytes_written: 0,
        };
        let written = writer.statement(&mut syntax::parser(source.tokens.clone()));
        // A table or a type can show that the statement is Oracle's when part is already written.
        if writer.is_oracle != is_oracle {
            is_oracle = true;
            continue;
        }
        return match written {
            Ok(text) => Ok(Rewritten { text, ..writer.out }),
            Err(refusal) => Err(refusal.warning(writer.line)),
        };
    }
}

impl Refusal {
    fn warning(self, line: usize) -> Warning {
        let (line, message) = match self {
            Self::Unsupported(what) => (line, format!("{what} is not supported")),
            Self::TooComplex | Self::Syntax(ParserError::RecursionLimitExceeded) => {
                (line, "this SQL is nested too deeply".into())
            }
            Self::Syntax(error) => {
                let error = error.to_string();
                let (what, place) = error.rsplit_once(" at Line: ").unwrap_or((&error, ""));
                let number = place.split(',').next().and_then(|n| n.parse::<usize>().ok());
                let message = match what.split_once("found: ") {
                    Some((_, "EOF")) => "this SQL ends too early".into(),
                    Some((_, found)) => format!("this SQL cannot be parsed at `{found}`"),
                    None => "this SQL cannot be parsed".into(),
                };
                (number.map_or(line, |number| number.saturating_sub(1)), message)
            }
        };
        Warning { line, message }
    }
}

impl Writer<'_, '_> {
    fn statement(&mut self, parser: &mut Parser<'_>) -> Result<String> {
        if matches!(self.out.kind, Kind::Definition | Kind::Other) {
            return self.definition(parser);
        }
        let statement = parser.parse_statement()?;
        expect_end(parser)?;
        match &statement {
            Statement::Query(query) => self.outermost_query(query),
            Statement::Insert(insert) => self.insert(insert),
            Statement::Update(update) => self.update(update),
            Statement::Delete(delete) => self.delete(delete),
            Statement::Merge(merge) => self.merge(merge),
            _ => refuse("this statement"),
        }
    }

    fn is_sqlite(&self) -> bool {
        self.target == Target::Sqlite
    }

    fn reach(&mut self, span: Span) {
        if self.arguments.is_none() && span.start.line > 0 {
            self.line = span.start.line as usize - 1;
        }
    }

    fn warn(&mut self, message: impl Into<String>) {
        let warning = Warning { line: self.line, message: message.into() };
        if !self.out.warnings.contains(&warning) {
            self.out.warnings.push(warning);
        }
    }

    /// Runs one level of the recursion over the tree.
    fn nested<T>(&mut self, write: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        if self.depth == DEEPEST {
            return Err(Refusal::TooComplex);
        }
        self.depth += 1;
        let written = write(self);
        self.depth -= 1;
        written
    }

    /// Counts text towards the limit on work.
    fn spend(&mut self, text: &str) -> Result<()> {
        self.bytes_written += text.len() + BYTES_FOR_A_NODE;
        match self.bytes_written > MOST_BYTES_WRITTEN || text.len() > MOST_BYTES_WRITTEN >> 8 {
            true => Err(Refusal::TooComplex),
            false => Ok(()),
        }
    }

    fn parameter(&mut self, parameter: Parameter) -> String {
        let parameters = &mut self.out.parameters;
        let index = parameters.iter().position(|&known| known == parameter).unwrap_or_else(|| {
            parameters.push(parameter);
            parameters.len() - 1
        });
        self.target.parameter(index)
    }

    /// Writes an expression in Db2's SQL, in which `:1`, `:2` and so on stand for the arguments.
    fn expand(&mut self, template: &str, arguments: &[Sql]) -> Result<Sql> {
        let lexed = syntax::lex(template);
        let indexes = lexed.markers.iter().filter_map(|m| m.name.as_ref()?.parse::<usize>().ok());
        let values = indexes.filter_map(|number| arguments.get(number - 1).cloned()).collect();
        let source = syntax::prepare(&lexed).map_err(|_| Refusal::TooComplex)?;
        let expr = syntax::parser(source.tokens).parse_expr()?;
        let outer = self.arguments.replace(values);
        let written = self.expr(&expr);
        self.arguments = outer;
        written
    }
}

fn expect_end(parser: &Parser<'_>) -> Result<()> {
    match parser.is_at_end() {
        true => Ok(()),
        false => Ok(parser.expected_ref("the end", parser.peek_token_ref())?),
    }
}
