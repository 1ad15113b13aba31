//! The scalar functions that a template is enough for.

use crate::Type;

pub(super) enum Body {
    /// An expression in Db2's SQL, where `:1` is the first argument.
    Same(&'static str),
    /// The type of the result, and the SQL of SQLite and of PostgreSQL, where `{1}` is the first.
    Native(Type, &'static str, &'static str),
}

use Body::{Native, Same};

const TEXT: Type = Type::TEXT;
const INTEGER: Type = Type::Integer;
const FLOAT: Type = Type::Float;

/// The names, a letter for each argument, and the body. An argument is converted to text (`t`),
/// an integer (`i`), a number (`n`), a double (`f`), a date (`d`), a date or a time of any kind
/// (`m`), or bytes (`b`), or it is left as it is (`a`).
#[rustfmt::skip]
pub(super) const FUNCTIONS: &[(&str, &str, Body)] = &[
    ("NVL2", "aaa", Same("CASE WHEN :1 IS NOT NULL THEN :2 ELSE :3 END")),
    ("CONCAT", "aa", Same(":1 || :2")),

    ("UPPER|UCASE", "t", Native(TEXT, "upper({1})", "upper({1} COLLATE \"C\")")),
    ("LOWER|LCASE", "t", Native(TEXT, "lower({1})", "lower({1} COLLATE \"C\")")),
    ("TRIM", "t", Native(TEXT, "trim({1})", "btrim({1})")),
    ("TRIM", "tt", Native(TEXT, "trim({1}, {2})", "btrim({1}, {2})")),
    ("LTRIM", "t", Native(TEXT, "ltrim({1})", "ltrim({1})")),
    ("LTRIM", "tt", Native(TEXT, "ltrim({1}, {2})", "ltrim({1}, {2})")),
    ("RTRIM", "t", Native(TEXT, "rtrim({1})", "rtrim({1})")),
    ("RTRIM", "tt", Native(TEXT, "rtrim({1}, {2})", "rtrim({1}, {2})")),
    ("SUBSTRING", "ti", Native(TEXT, "substr({1}, max({2}, 1))", "substr({1}, {2})")),
    ("SUBSTRING", "tii", Native(
        TEXT,
        "substr({1}, max({2}, 1), max({3} + min({2}, 1) - 1, 0))",
        "substr({1}, {2}, {3})",
    )),
    ("LEFT", "ti", Same("RPAD(:1, :2)")),
    ("RIGHT", "ti", Same("RPAD(SUBSTRING(:1, LENGTH(:1) - :2 + 1), :2)")),
    ("LPAD", "ti", Same("LPAD(:1, :2, ' ')")),
    ("RPAD", "ti", Same("RPAD(:1, :2, ' ')")),
    ("LPAD", "tit", Native(TEXT, "cobol_pad({1}, {2}, {3}, 1)", "lpad({1}, {2}, {3})")),
    ("RPAD", "tit", Native(TEXT, "cobol_pad({1}, {2}, {3}, 0)", "rpad({1}, {2}, {3})")),
    ("REPEAT", "ti", Native(TEXT, "cobol_pad('', length({1}) * {2}, {1}, 0)", "repeat({1}, {2})")),
    ("SPACE", "i", Same("REPEAT(' ', :1)")),
    ("REPLACE", "tt", Native(TEXT, "replace({1}, {2}, '')", "replace({1}, {2}, '')")),
    ("REPLACE", "ttt", Native(TEXT, "replace({1}, {2}, {3})", "replace({1}, {2}, {3})")),
    ("TRANSLATE", "t", Same("UPPER(:1)")),
    ("TRANSLATE", "ttt", Native(TEXT, "cobol_translate({1}, {2}, {3})", "translate({1}, {2}, {3})")),
    ("POSSTR|INSTR|LOCATE_IN_STRING", "tt", Native(INTEGER, "instr({1}, {2})", "strpos({1}, {2})")),
    ("LOCATE|POSITION", "tt", Same("POSSTR(:2, :1)")),
    ("LOCATE", "tti", Same("COALESCE(NULLIF(POSSTR(SUBSTRING(:2, :3), :1), 0) + :3 - 1, 0 * POSSTR(:2, :1))")),
    ("INSTR|LOCATE_IN_STRING", "tti", Same("INSTR(:1, :2, :3, 1)")),
    ("INSTR|LOCATE_IN_STRING", "ttii", Native(
        INTEGER,
        "cobol_instr({1}, {2}, {3}, {4})",
        "coalesce((SELECT at FROM generate_series(1, length({1})) AS \"#at\" (at) \
         WHERE substr({1}, at, length({2})) = {2} \
         AND CASE WHEN {3} > 0 THEN at >= {3} ELSE {3} < 0 AND at <= length({1}) + {3} + 1 END \
         ORDER BY at * sign({3}) LIMIT 1 OFFSET {4} - 1), 0 * strpos({1}, {2}) * {3} * {4})",
    )),
    ("CHARACTER_LENGTH|CHAR_LENGTH", "t", Same("LENGTH(:1)")),
    ("ASCII", "t", Native(INTEGER, "unicode({1} || char(0))", "ascii({1})")),
    ("CHR", "i", Native(TEXT, "iif({1} IS NULL, NULL, char({1}))", "chr({1})")),
    ("RAWTOHEX", "b", Native(TEXT, "iif({1} IS NULL, NULL, hex({1}))", "upper(encode({1}, 'hex'))")),
    ("HEXTORAW", "t", Native(Type::Bytes(0), "unhex({1})", "decode({1}, 'hex')")),
    ("BLOB", "b", Same(":1")),
    ("EMPTY_BLOB", "", Same("X''")),
    ("EMPTY_CLOB", "", Native(Type::Unknown, "''", "''")),
    ("CLOB|TO_CLOB|TO_CHAR|VARCHAR_FORMAT|VARGRAPHIC", "t", Same(":1")),

    ("SMALLINT", "a", Same("CAST(:1 AS SMALLINT)")),
    ("INTEGER|INT", "a", Same("CAST(:1 AS INTEGER)")),
    ("BIGINT", "a", Same("CAST(:1 AS BIGINT)")),
    ("DOUBLE|DOUBLE_PRECISION|FLOAT|REAL", "f", Same(":1")),
    ("DECFLOAT|TO_NUMBER", "a", Same("CAST(:1 AS DECFLOAT)")),
    ("SIGN", "n", Same("CASE WHEN :1 > 0 THEN 1 WHEN :1 < 0 THEN -1 WHEN :1 = 0 THEN 0 END")),
    ("ABS|ABSVAL", "n", Same("CASE WHEN :1 < 0 THEN - :1 ELSE :1 END")),
    ("SQRT", "f", Native(FLOAT, "cobol_math('SQRT', {1}, 0)", "sqrt({1})")),
    ("EXP", "f", Native(FLOAT, "cobol_math('EXP', {1}, 0)", "exp({1})")),
    ("LN", "f", Native(FLOAT, "cobol_math('LN', {1}, 0)", "ln({1})")),
    ("LOG10", "f", Native(FLOAT, "cobol_math('LOG10', {1}, 0)", "log({1})")),
    ("POWER", "ff", Native(FLOAT, "cobol_math('POWER', {1}, {2})", "power({1}, {2})")),
    ("RAND", "", Native(FLOAT, "(random() / 18446744073709551616.0 + 0.5)", "random()")),

    ("TIME", "a", Same("CAST(:1 AS TIME)")),
    ("TIMESTAMP|TO_TIMESTAMP", "a", Same("CAST(:1 AS TIMESTAMP)")),
    ("TIMESTAMP", "da", Same("TIMESTAMP(:1) + MIDNIGHT_SECONDS(TIME(:2)) SECONDS")),
    ("TO_DATE", "a", Same("CAST(:1 AS ORACLE_DATE)")),
    ("DAYS", "d", Native(
        INTEGER,
        "CAST(julianday({1}) - 1721424.5 AS INTEGER)",
        "({1} - DATE '0001-01-01' + 1)",
    )),
    ("JULIAN_DAY", "d", Same("INTEGER(DAYS(:1) + 1721425)")),
    ("DAYOFMONTH", "d", Same("DAY(:1)")),
    ("DAYOFWEEK", "d", Same("INTEGER(MOD(DAYS(:1), 7) + 1)")),
    ("DAYOFWEEK_ISO", "d", Same("INTEGER(MOD(DAYS(:1) - 1, 7) + 1)")),
    ("DAYOFYEAR", "d", Same("INTEGER(TO_CHAR(:1, 'DDD'))")),
    ("DAYNAME", "d", Same("RTRIM(TO_CHAR(:1, 'Day'))")),
    ("MONTHNAME", "d", Same("RTRIM(TO_CHAR(:1, 'Month'))")),
    ("QUARTER", "d", Same("INTEGER(TRUNC((MONTH(:1) + 2) / 3))")),
    ("WEEK", "d", Same("INTEGER(TRUNC((DAYOFYEAR(:1) - DAYOFWEEK(:1) + 13) / 7))")),
    ("WEEK_ISO", "d", Same("INTEGER(TRUNC((DAYOFYEAR(:1 + (4 - DAYOFWEEK_ISO(:1)) DAYS) + 6) / 7))")),
    ("MIDNIGHT_SECONDS", "m", Same("INTEGER(HOUR(:1) * 3600 + MINUTE(:1) * 60 + SECOND(:1))")),
    ("LAST_DAY", "m", Same(":1 + (1 - DAY(:1)) DAYS + 1 MONTH - 1 DAY")),
    ("ADD_MONTHS", "mi", Same(
        "CASE WHEN DAY(:1 + 1 DAY) = 1 THEN :1 + 1 DAY + :2 MONTHS - 1 DAY ELSE :1 + :2 MONTHS END",
    )),
    ("ADD_DAYS", "mi", Same(":1 + :2 DAYS")),
    ("MONTHS_BETWEEN", "mm", Same(
        "(YEAR(:1) - YEAR(:2)) * 12 + MONTH(:1) - MONTH(:2) + CASE \
         WHEN DAY(:1) = DAY(:2) OR DAY(:1 + 1 DAY) = 1 AND DAY(:2 + 1 DAY) = 1 THEN 0 \
         ELSE DECFLOAT((DAY(:1) - DAY(:2)) * 86400 + MIDNIGHT_SECONDS(:1) - MIDNIGHT_SECONDS(:2)) \
         / 2678400 END",
    )),

    ("IDENTITY_VAL_LOCAL", "", Native(Type::BigInt, "cobol_last_identity()", "lastval()")),
    ("USER|SESSION_USER|CURRENT_USER|CURRENT_SQLID", "", Native(TEXT, "cobol_user()", "upper(session_user::text)")),
];
