//! Tells the statements apart, and takes from each what COBOL must act on.

use super::cursors;
use super::reader::{Reader, outermost, refusal, starts_with};
use crate::syntax::ast::{
    Expr, ExprKind, HostVariable, Literal, ProcedureName, ProcedureRange, SqlCondition, SqlKind,
    SqlReaction, SqlWord, Whenever,
};
use crate::syntax::grammar::Result;

/// The statements that go to the database as they are written.
const PASSED_ON: &str = "ALTER COMMENT COMMIT CREATE DELETE DROP GRANT INSERT LABEL LOCK MERGE \
    REFRESH RELEASE RENAME REVOKE ROLLBACK SAVEPOINT SET START TRUNCATE UPDATE WITH";
const SEVERAL_CONNECTIONS: &str = "a named connection";
const BLOCKS: &str = "a PL/SQL block or compound statement";

/// `literal` is the COBOL value of the statement's last literal.
pub fn statement(reader: &mut Reader, literal: Option<Literal>) -> Result<SqlKind> {
    let whole = reader.rest;
    if reader.eat(&["BEGIN", "DECLARE", "SECTION"]) || reader.eat(&["END", "DECLARE", "SECTION"]) {
        return reader.finish().map(|()| SqlKind::Nothing);
    }
    let Some(first) = whole.first().filter(|first| first.host.is_none()) else {
        return Err(reader.expected("an SQL statement"));
    };
    let verb = reader.take(1)[0].text.to_uppercase();
    let refuse = |construct: &str| Err(refusal(first.span, construct));
    match verb.as_str() {
        "DECLARE" if reader.at(&["GLOBAL", "TEMPORARY"]) => run(whole),
        "DECLARE" => cursors::declaration(reader),
        "OPEN" => cursors::open(reader),
        "FETCH" => cursors::fetch(reader),
        "CLOSE" => cursors::close(reader),
        "WHENEVER" => whenever(reader).map(SqlKind::Whenever),
        "CONNECT" | "DISCONNECT" => match whole.iter().find(|it| it.is("AT") || it.is("AS")) {
            Some(word) => Err(refusal(word.span, SEVERAL_CONNECTIONS)),
            None => run(whole),
        },
        "SELECT" | "(" => query(run(whole)?, first),
        "VALUES" => query(values(whole)?, first),
        "SET" if reader.at_host() || reader.at(&["("]) => assignment(first, reader),
        "PREPARE" => {
            reader.name("the name of a statement")?;
            if reader.at(&["INTO"]) {
                return Err(reader.refuse("an SQL descriptor"));
            } else if reader.at(&["ATTRIBUTES"]) {
                return Err(reader.refuse("PREPARE with ATTRIBUTES"));
            }
            reader.expect(&["FROM"])?;
            dynamic(whole, reader, literal)
        }
        "EXECUTE" if reader.eat(&["IMMEDIATE"]) => dynamic(whole, reader, literal),
        "EXECUTE" if reader.at(&["BEGIN"]) || reader.at(&["DECLARE"]) => refuse(BLOCKS),
        "EXECUTE" => {
            reader.name("the name of a statement")?;
            for keyword in ["INTO", "USING", "INTO"] {
                reader.hosts_after(keyword)?;
            }
            let statement = run(whole)?;
            reader.finish().map(|()| statement)
        }
        "BEGIN" if reader.rest.iter().all(|it| it.is("WORK") || it.is("TRANSACTION")) => run(whole),
        "BEGIN" => refuse(BLOCKS),
        "AT" => refuse(SEVERAL_CONNECTIONS),
        "SET" if reader.at(&["CONNECTION"]) => refuse(SEVERAL_CONNECTIONS),
        "FOR" => refuse("a host array"),
        "CALL" => refuse("a call of a stored procedure"),
        "DESCRIBE" => refuse("an SQL descriptor"),
        _ if reader.at(&["DESCRIPTOR"]) => refuse("an SQL descriptor"),
        _ if reader.at(&["LOCATOR"]) => refuse("a LOB locator"),
        "GET" if reader.rest.iter().any(|it| it.is("DIAGNOSTICS")) => refuse("GET DIAGNOSTICS"),
        _ if PASSED_ON.split(' ').any(|it| it == verb) => run(whole),
        _ => refuse(&format!("EXEC SQL {verb:.32}")),
    }
}

/// The statement as written, but for its INTO list.
fn run(words: &[SqlWord]) -> Result<SqlKind> {
    let (text, into) = without_into(words)?;
    Ok(SqlKind::Run { text, into })
}

fn without_into(words: &[SqlWord]) -> Result<(Vec<SqlWord>, Vec<HostVariable>)> {
    let is_rowset = |it: &&[SqlWord]| it[0].is("FOR") && it[2].is("ROWS");
    let is_insertion = ["INSERT", "MERGE", "EXECUTE"].iter().any(|verb| words[0].is(verb));
    if let Some(phrase) = words.windows(3).find(is_rowset).filter(|_| is_insertion) {
        return Err(refusal(phrase[0].span, "a rowset"));
    }
    let is_list = |&at: &usize| {
        words[at].is("INTO") && words.get(at + 1).is_some_and(|next| next.host.is_some())
    };
    let Some(at) = outermost(words).find(is_list) else { return Ok((words.to_vec(), Vec::new())) };
    let mut reader = Reader::new(&words[at..], words[at].span);
    let into = reader.hosts_after("INTO")?;
    let mut text = [&words[..at], reader.rest].concat();
    let removed = &words[at..words.len() - reader.rest.len()];
    if let Some(next) = text.get_mut(at) {
        next.follows_space = true;
        next.line_start = next.line_start.or(removed.iter().find_map(|it| it.line_start));
    }
    Ok((text, into))
}

fn query(statement: SqlKind, verb: &SqlWord) -> Result<SqlKind> {
    match &statement {
        SqlKind::Run { into, .. } if into.is_empty() => {
            let error = Reader::new(&[], verb.span).expected("INTO and host variables");
            Err(Box::new(error.with_hint("a query for several rows needs DECLARE CURSOR")))
        }
        _ => Ok(statement),
    }
}

fn values(words: &[SqlWord]) -> Result<SqlKind> {
    let (text, into) = without_into(words)?;
    Ok(SqlKind::Run { text: row(&words[0], within_parentheses(&text[1..])), into })
}

fn within_parentheses(words: &[SqlWord]) -> &[SqlWord] {
    match words {
        [open, inner @ .., _]
            if open.is("(") && outermost(words).count() == 2 && !is_query(inner) =>
        {
            inner
        }
        _ => words,
    }
}

fn is_query(words: &[SqlWord]) -> bool {
    starts_with(words, &["SELECT"]) || starts_with(words, &["WITH"])
}

/// `VALUES (expressions)`, in the place of `verb`.
fn row(verb: &SqlWord, expressions: &[SqlWord]) -> Vec<SqlWord> {
    let symbol = |text: &str, follows_space| SqlWord {
        text: text.to_owned(),
        follows_space,
        line_start: None,
        ..verb.clone()
    };
    let mut text = vec![SqlWord { text: "VALUES".to_owned(), ..verb.clone() }, symbol("(", true)];
    text.extend_from_slice(expressions);
    if let Some(first) = text.get_mut(2) {
        (first.follows_space, first.line_start) = (false, None);
    }
    text.push(symbol(")", false));
    text
}

/// `SET :A = 1, (:B, :C) = (2, 3)`, as `VALUES (1, 2, 3) INTO :A, :B, :C`.
fn assignment(verb: &SqlWord, reader: &mut Reader) -> Result<SqlKind> {
    let (mut expressions, mut into) = (Vec::new(), Vec::new());
    loop {
        let targets =
            if reader.at_host() { vec![reader.host()?] } else { reader.hosts_after("(")? };
        if targets.is_empty() {
            return Err(reader.expected("a host variable"));
        }
        let is_row = reader.eat(&[")"]);
        reader.expect(&["="])?;
        reader.eat(&["VALUES"]);
        let length = outermost(reader.rest).find(|&at| reader.rest[at].is(","));
        let source = reader.take(length.unwrap_or(reader.rest.len()));
        if source.is_empty() {
            return Err(reader.expected("a value"));
        } else if targets.len() > 1 && is_query(&source[1..]) {
            return Err(refusal(source[0].span, "SET of several host variables from one query"));
        }
        expressions.extend_from_slice(if is_row { within_parentheses(source) } else { source });
        into.extend(targets);
        if reader.rest.is_empty() {
            return Ok(SqlKind::Run { text: row(verb, &expressions), into });
        }
        expressions.extend_from_slice(reader.take(1));
    }
}

/// The end of PREPARE or EXECUTE IMMEDIATE. A literal is bound, as a host variable is.
fn dynamic(whole: &[SqlWord], reader: &mut Reader, literal: Option<Literal>) -> Result<SqlKind> {
    let mut text = whole[..whole.len() - reader.rest.len()].to_vec();
    let source = match (reader.rest.first(), literal) {
        (Some(word), _) if word.host.is_some() => word.clone(),
        (Some(word), Some(literal)) if word.text.starts_with(['"', '\'']) => {
            let item = Expr { kind: ExprKind::Literal(literal), span: word.span };
            let host = Some(Box::new(HostVariable { item, indicator: None }));
            SqlWord {
                text: String::new(),
                host,
                follows_space: true,
                line_start: None,
                ..word.clone()
            }
        }
        _ => return Err(reader.expected("a host variable or a literal")),
    };
    reader.take(1);
    text.push(source);
    reader.finish().map(|()| SqlKind::Run { text, into: Vec::new() })
}

fn whenever(reader: &mut Reader) -> Result<Whenever> {
    let condition = if reader.eat(&["SQLERROR"]) {
        SqlCondition::Error
    } else if reader.eat(&["SQLWARNING"]) {
        SqlCondition::Warning
    } else if reader.eat(&["NOT", "FOUND"]) || reader.eat(&["NOTFOUND"]) {
        SqlCondition::NotFound
    } else {
        return Err(reader.expected("SQLERROR, SQLWARNING or NOT FOUND"));
    };
    let reaction = if reader.eat(&["CONTINUE"]) {
        SqlReaction::Continue
    } else if reader.eat(&["STOP"]) {
        SqlReaction::Stop
    } else if reader.eat(&["GO", "TO"]) || reader.eat(&["GOTO"]) {
        SqlReaction::GoTo(procedure_name(reader)?)
    } else if reader.eat(&["DO", "PERFORM"]) || reader.eat(&["PERFORM"]) {
        let from = procedure_name(reader)?;
        let has_end = reader.eat(&["THRU"]) || reader.eat(&["THROUGH"]);
        let thru = has_end.then(|| procedure_name(reader)).transpose()?;
        SqlReaction::Perform(ProcedureRange { from, thru })
    } else if reader.at(&["DO", "CALL"]) || reader.at(&["CALL"]) {
        return Err(reader.refuse("WHENEVER with CALL"));
    } else {
        return Err(reader.expected("CONTINUE, GO TO, DO PERFORM or STOP"));
    };
    reader.finish().map(|()| Whenever { condition, reaction })
}

fn procedure_name(reader: &mut Reader) -> Result<ProcedureName> {
    // Db2 lets a colon stand before the name.
    if reader.at_host()
        && let ExprKind::Reference(reference) = reader.host()?.item.kind
    {
        let section = reference.name.qualifiers.first().cloned();
        return Ok(ProcedureName { name: reference.name.name, section });
    }
    let name = reader.name("the name of a paragraph or section")?;
    let is_qualified = reader.eat(&["OF"]) || reader.eat(&["IN"]);
    let section = is_qualified.then(|| reader.name("the name of a section")).transpose()?;
    Ok(ProcedureName { name, section })
}
