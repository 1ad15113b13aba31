//! The types of columns and expressions, and their names in each kind of SQL.

use std::fmt;

use crate::Target;

/// The most digits that a double always gives back.
const DIGITS_OF_DOUBLE: u8 = 15;
const DIGITS_OF_BIGINT: u8 = 18;
/// The longest VARCHAR that PostgreSQL declares.
const LONGEST_VARCHAR: u32 = 10_485_760;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Type {
    #[default]
    Unknown,
    Boolean,
    SmallInt,
    Integer,
    BigInt,
    Decimal {
        precision: u8,
        scale: u8,
    },
    /// A decimal number of any scale.
    Number,
    Float,
    /// A value of this type may lack its trailing blanks.
    Char(u32),
    /// A length of 0 is no limit.
    Varchar(u32),
    /// A length of 0 is no limit.
    Bytes(u32),
    Date,
    Time,
    /// With so many digits after the second.
    Timestamp(u8),
    /// A date with the time of day, in whole seconds.
    OracleDate,
}

impl Type {
    pub(crate) const TEXT: Self = Self::Varchar(0);
    pub(crate) const TIMESTAMP: Self = Self::Timestamp(6);

    /// Reads a name with its sizes, such as `DECIMAL(9,2)`.
    pub fn parse(text: &str) -> Option<Self> {
        let (name, rest) = text.split_once('(').unwrap_or((text, ""));
        let sizes = rest.split_once(')').map(|(sizes, _)| sizes.split(','));
        let sizes: Option<Vec<u32>> =
            sizes.into_iter().flatten().map(|size| size.trim().parse().ok()).collect();
        Self::named(&name.trim().to_ascii_uppercase(), &sizes?)
    }

    /// The type of a name in upper case, as Db2, Oracle, SQLite or PostgreSQL spells it.
    pub(crate) fn named(name: &str, sizes: &[u32]) -> Option<Self> {
        let size = sizes.first().copied();
        Some(match name {
            "ANY" => Self::Unknown,
            "BOOLEAN" => Self::Boolean,
            "SMALLINT" => Self::SmallInt,
            "INT" | "INTEGER" => Self::Integer,
            "BIGINT" => Self::BigInt,
            "NUMBER" | "NUMBER_TEXT" if size.is_none() => Self::Number,
            "DECFLOAT" => Self::Number,
            "DEC" | "DECIMAL" | "DECIMAL_TEXT" | "NUMERIC" | "NUM" | "NUMBER" => Self::Decimal {
                precision: size.unwrap_or(5).try_into().ok().filter(|&digits| digits > 0)?,
                scale: sizes.get(1).copied().unwrap_or(0).try_into().ok()?,
            },
            "REAL" | "FLOAT" | "DOUBLE" | "DOUBLE PRECISION" | "BINARY_FLOAT" | "BINARY_DOUBLE" => {
                Self::Float
            }
            "CHAR" | "CHARACTER" | "NCHAR" | "GRAPHIC" => {
                Self::Char(Some(size.unwrap_or(1)).filter(|size| (1..=32_767).contains(size))?)
            }
            "VARCHAR" | "VARCHAR2" | "NVARCHAR" | "NVARCHAR2" | "VARGRAPHIC" | "CHAR VARYING"
            | "CHARACTER VARYING" | "CLOB" | "NCLOB" | "DBCLOB" | "TEXT" | "LONG"
            | "LONG VARCHAR" | "LONG VARGRAPHIC" => Self::Varchar(size.unwrap_or(0)),
            "BLOB" | "BYTEA" | "RAW" | "LONG RAW" | "BINARY" | "VARBINARY" => {
                Self::Bytes(size.unwrap_or(0))
            }
            "DATE" => Self::Date,
            "ORACLE_DATE" => Self::OracleDate,
            "TIME" => Self::Time,
            "TIMESTAMP" | "DATETIME" => Self::Timestamp(size.unwrap_or(6).min(12) as u8),
            _ => return None,
        })
    }

    /// Whether SQLite holds its values as text, because its own numbers have too few digits.
    pub fn is_wide(self) -> bool {
        match self {
            Self::Decimal { precision, scale: 0 } => precision > DIGITS_OF_BIGINT,
            Self::Decimal { precision, .. } => precision > DIGITS_OF_DOUBLE,
            other => other == Self::Number,
        }
    }

    pub(crate) fn decimal(precision: u32, scale: u32) -> Self {
        let [precision, scale] = [precision, scale].map(|digits| digits.min(99) as u8);
        Self::Decimal { precision: precision.max(scale).max(1), scale }
    }

    /// The precision and scale of a fixed-point type, by Db2's rule for integers.
    pub(crate) fn digits(self) -> Option<(u32, u32)> {
        match self {
            Self::SmallInt => Some((5, 0)),
            Self::Integer => Some((11, 0)),
            Self::BigInt => Some((19, 0)),
            Self::Decimal { precision, scale } => Some((precision.max(scale).into(), scale.into())),
            _ => None,
        }
    }

    pub(crate) fn is_integer(self) -> bool {
        matches!(self, Self::SmallInt | Self::Integer | Self::BigInt)
    }

    pub(crate) fn is_numeric(self) -> bool {
        self.digits().is_some() || matches!(self, Self::Number | Self::Float)
    }

    pub(crate) fn is_text(self) -> bool {
        matches!(self, Self::Char(_) | Self::Varchar(_))
    }

    pub(crate) fn has_date_and_time(self) -> bool {
        matches!(self, Self::Timestamp(_) | Self::OracleDate)
    }

    pub(crate) fn is_datetime(self) -> bool {
        self.has_date_and_time() || matches!(self, Self::Date | Self::Time)
    }

    /// The type that holds the values of both, as in a comparison, a CASE or a UNION.
    pub(crate) fn common(self, other: Self) -> Self {
        use Type::*;
        match (self, other) {
            (a, b) if a == b => a,
            (Unknown, known) | (known, Unknown) => match known {
                _ if known.is_wide() => Number,
                _ if known.is_datetime() => known,
                _ => Unknown,
            },
            (Char(a), Char(b)) => Char(a.max(b)),
            (a, b) if a.is_text() && b.is_text() => Self::TEXT,
            (Bytes(_), _) | (_, Bytes(_)) => Bytes(0),
            (Timestamp(_), _) | (_, Timestamp(_)) => Self::TIMESTAMP,
            (OracleDate, _) | (_, OracleDate) => OracleDate,
            (a, _) if a.is_datetime() => a,
            (_, b) if b.is_datetime() => b,
            (Float, _) | (_, Float) => Float,
            (Boolean, _) | (_, Boolean) => Unknown,
            (a, b) if a.is_integer() && b.is_integer() => match a == BigInt || b == BigInt {
                true => BigInt,
                false => Integer,
            },
            (a, b) => match (a.digits(), b.digits()) {
                (Some((p, s)), Some((q, t))) => {
                    Self::decimal((p - s).max(q - t) + s.max(t), s.max(t))
                }
                _ => Number,
            },
        }
    }

    /// The name in a column's definition, or in a cast on PostgreSQL.
    pub(crate) fn declared(self, target: Target) -> String {
        match (target, self) {
            // A key of type INTEGER would be the rowid, which takes NULL as "any number".
            (Target::Sqlite, Self::Integer) => "INT".into(),
            // TEXT in a name stops SQLite from turning the values into doubles.
            (Target::Sqlite, Self::Number) => "NUMBER_TEXT".into(),
            (Target::Sqlite, Self::Decimal { precision, scale }) if self.is_wide() => {
                format!("DECIMAL_TEXT({precision},{scale})")
            }
            (Target::Postgres, Self::Number) => "NUMERIC".into(),
            (Target::Postgres, Self::Bytes(_)) => "BYTEA".into(),
            (Target::Postgres, Self::Varchar(length)) if length > LONGEST_VARCHAR => "TEXT".into(),
            (Target::Postgres, Self::OracleDate) => "TIMESTAMP(0)".into(),
            (Target::Postgres, Self::Timestamp(7..)) => "TIMESTAMP(6)".into(),
            _ => self.to_string(),
        }
    }
}

/// A name that [`Type::parse`] reads.
impl fmt::Display for Type {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Decimal { precision, scale } => return write!(f, "DECIMAL({precision},{scale})"),
            Self::Char(length) => return write!(f, "CHAR({length})"),
            Self::Varchar(0) => "TEXT",
            Self::Varchar(length) => return write!(f, "VARCHAR({length})"),
            Self::Bytes(0) => "BLOB",
            Self::Bytes(length) => return write!(f, "BLOB({length})"),
            Self::Timestamp(digits) => return write!(f, "TIMESTAMP({digits})"),
            Self::Unknown => "ANY",
            Self::Boolean => "BOOLEAN",
            Self::SmallInt => "SMALLINT",
            Self::Integer => "INTEGER",
            Self::BigInt => "BIGINT",
            Self::Number => "NUMBER",
            Self::Float => "DOUBLE PRECISION",
            Self::Date => "DATE",
            Self::Time => "TIME",
            Self::OracleDate => "ORACLE_DATE",
        })
    }
}
