//! DECLARE, OPEN, FETCH and CLOSE.

use super::reader::{Reader, refusal, starts_with};
use crate::preprocess::{Word, WordKind};
use crate::syntax::ast::{Cursor, Name, SqlKind};
use crate::syntax::grammar::Result;

const SCROLLING: &str = "a scrollable cursor";
const ROWSETS: &str = "a rowset";

/// What follows DECLARE.
pub fn declaration(reader: &mut Reader) -> Result<SqlKind> {
    if reader.at_host() {
        return Err(reader.refuse("DECLARE VARIABLE"));
    }
    let kinds = ["CURSOR", "TABLE", "STATEMENT", "DATABASE", ";"];
    let kind = reader.rest.iter().skip(1).find(|word| kinds.iter().any(|it| word.is(it)));
    match kind {
        Some(kind) if kind.is("CURSOR") => cursor(reader).map(SqlKind::Declare),
        Some(kind) if !kind.is(";") => Ok(SqlKind::Nothing),
        Some(_) => Err(refusal(reader.last, "a PL/SQL block")),
        None => {
            reader.name("a name")?;
            Err(reader.expected("CURSOR, TABLE or STATEMENT"))
        }
    }
}

fn cursor(reader: &mut Reader) -> Result<Cursor> {
    let name = cursor_name(reader)?;
    reader.eat(&["NO", "SCROLL"]);
    if ["SCROLL", "ASENSITIVE", "INSENSITIVE", "SENSITIVE"].iter().any(|it| reader.at(&[it])) {
        return Err(reader.refuse(SCROLLING));
    }
    reader.expect(&["CURSOR"])?;
    let mut is_held = false;
    while !reader.eat(&["FOR"]) {
        if reader.eat(&["WITH", "HOLD"]) {
            is_held = true;
        } else if reader.at(&["WITH", "RETURN"]) {
            return Err(reader.refuse("a cursor WITH RETURN"));
        } else if reader.at(&["WITH", "ROWSET"]) {
            return Err(reader.refuse(ROWSETS));
        } else if !(reader.eat(&["WITHOUT", "HOLD"])
            || reader.eat(&["WITHOUT", "RETURN"])
            || reader.eat(&["WITHOUT", "ROWSET", "POSITIONING"]))
        {
            return Err(reader.expected("FOR"));
        }
    }
    if reader.rest.is_empty() || reader.at_host() {
        return Err(reader.expected("a query or the name of a statement"));
    }
    if let Some(into) = reader.rest.windows(2).find(|it| it[0].is("INTO") && it[1].host.is_some()) {
        return Err(refusal(into[0].span, "INTO in the query of a cursor"));
    }
    Ok(Cursor { name, is_held, query: reader.take_rest().to_vec(), comments: Vec::new() })
}

/// The cursor that a block with an error declares, so that its uses are no further errors.
pub fn stand_in(block: &[Word]) -> Option<Cursor> {
    let mut code = block.iter().filter(|word| word.kind != WordKind::Comment);
    code.next().filter(|verb| verb.is("DECLARE"))?;
    let name = code.next().map(|word| Name { text: word.text.to_uppercase(), span: word.span })?;
    Some(Cursor { name, is_held: false, query: Vec::new(), comments: Vec::new() })
}

fn cursor_name(reader: &mut Reader) -> Result<Name> {
    if reader.at_host() {
        return Err(reader.refuse("a cursor variable"));
    }
    reader.name("the name of a cursor")
}

pub fn open(reader: &mut Reader) -> Result<SqlKind> {
    let (cursor, using) = (cursor_name(reader)?, reader.hosts_after("USING")?);
    reader.finish().map(|()| SqlKind::Open { cursor, using })
}

pub fn fetch(reader: &mut Reader) -> Result<SqlKind> {
    const MOVES: &str =
        "PRIOR FIRST LAST BEFORE AFTER CURRENT ABSOLUTE RELATIVE SENSITIVE INSENSITIVE";
    // A cursor can have one of these words for its name.
    let is_name = |reader: &Reader| reader.rest.get(1).is_none_or(|next| next.is("INTO"));
    if reader.rest.iter().any(|word| word.is("ROWSET") || word.is("ROWS")) && !is_name(reader) {
        return Err(reader.refuse(ROWSETS));
    } else if MOVES.split(' ').any(|it| reader.at(&[it])) && !is_name(reader) {
        return Err(reader.refuse(SCROLLING));
    } else if starts_with(reader.rest, &["WITH", "CONTINUE"]) {
        return Err(reader.refuse("FETCH WITH CONTINUE"));
    } else if !is_name(reader) {
        reader.eat(&["NEXT"]);
        reader.eat(&["FROM"]);
    }
    let cursor = cursor_name(reader)?;
    let keyword = if reader.at(&["USING"]) { "USING" } else { "INTO" };
    let into = reader.hosts_after(keyword)?;
    reader.finish().map(|()| SqlKind::Fetch { cursor, into })
}

pub fn close(reader: &mut Reader) -> Result<SqlKind> {
    let cursor = cursor_name(reader)?;
    reader.finish().map(|()| SqlKind::Close(cursor))
}
