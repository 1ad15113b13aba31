//! The layout of an SQL statement, whose literal has line breaks of its own.

use syn::{Expr, ExprCall, Lit};

use super::placeholders::LINE_WIDTH;

const OPENING: &str = "sql(\"";

/// The text of `sql("...")`, which is never broken at its parentheses.
pub fn call(call: &ExprCall) -> Option<String> {
    match (&*call.func, call.args.first()?) {
        (Expr::Path(path), Expr::Lit(syn::ExprLit { lit: Lit::Str(text), .. }))
            if path.path.is_ident("sql") && call.args.len() == 1 =>
        {
            Some(format!("sql({})", text.token()))
        }
        _ => None,
    }
}

/// Lines up the further lines of such a call under its first, given what comes before it.
pub fn aligned(code: String, before: &str) -> String {
    if !code.starts_with(OPENING) {
        return code;
    }
    code.replace('\n', &format!("\n{:1$}", "", before.chars().count() + OPENING.len()))
}

/// Joins a call to the last line of `text`, if it is about the same item or ends a short chain.
pub fn paired(text: &str, line: &str) -> Option<String> {
    let (last, call) = (text.lines().next_back()?, line.trim_start());
    let starts = |code: &str, methods: &[&str]| methods.iter().any(|it| code.starts_with(it));
    let belongs = match last.trim_start() {
        code if starts(code, &[".bind", ".read"]) => starts(call, &[".indicator(", ".length("]),
        code if starts(code, &[".execute(rt)", ".status()"]) => !call.starts_with(".read"),
        _ => false,
    };
    let joined = belongs.then(|| format!("{last}{call}"))?;
    (call.starts_with('.') && !last.ends_with(';') && joined.chars().count() <= LINE_WIDTH)
        .then_some(joined)
}
