//! The formats of TO_CHAR and TO_DATE.

/// Each comes before those that it starts with.
const ELEMENTS: [&str; 26] = [
    "YYYY", "YY", "RRRR", "RR", "MONTH", "MON", "MM", "MI", "DDD", "DD", "DAY", "DY", "HH24",
    "HH12", "HH", "SS", "FF1", "FF2", "FF3", "FF4", "FF5", "FF6", "FF", "AM", "PM", "NNNNNN",
];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum FormatPart<'a> {
    /// Its name in upper case, and its spelling, which sets the case of a month or a day.
    Element(&'static str, &'a str),
    Punctuation(char),
}

/// The parts of a format for dates and times, if all are known.
pub fn time_format(mut format: &str) -> Option<Vec<FormatPart<'_>>> {
    let mut parts = Vec::new();
    while let Some(first) = format.chars().next() {
        let starts =
            |name: &str| format.get(..name.len()).is_some_and(|s| s.eq_ignore_ascii_case(name));
        if " -/,.;:".contains(first) {
            parts.push(FormatPart::Punctuation(first));
            format = &format[1..];
        } else if starts("SSSS") {
            return None;
        } else {
            let name = ELEMENTS.into_iter().find(|name| starts(name))?;
            let (spelling, rest) = format.split_at(name.len());
            parts.push(FormatPart::Element(name, spelling));
            format = rest;
        }
    }
    Some(parts)
}

/// The same format as PostgreSQL spells it.
pub(crate) fn for_postgres(parts: &[FormatPart<'_>]) -> String {
    let mut format = String::new();
    for part in parts {
        match *part {
            FormatPart::Punctuation(mark) => format.push(mark),
            FormatPart::Element("FF" | "NNNNNN", _) => format.push_str("FF6"),
            FormatPart::Element("RR", _) => format.push_str("YY"),
            FormatPart::Element("RRRR", _) => format.push_str("YYYY"),
            FormatPart::Element("MONTH" | "MON" | "DAY" | "DY" | "AM" | "PM", spelling) => {
                format.push_str(spelling);
            }
            FormatPart::Element(name, _) => format.push_str(name),
        }
    }
    format
}

/// Whether a format for numbers is digits, commas and a point, after an optional FM.
pub(crate) fn is_number_format(format: &str) -> bool {
    let digits = format.strip_prefix("FM").unwrap_or(format);
    let (whole, fraction) = digits.split_once('.').unwrap_or((digits, ""));
    whole.starts_with(['9', '0'])
        && whole.chars().all(|c| "90,".contains(c))
        && fraction.chars().all(|c| "90".contains(c))
        && !digits.ends_with('.')
}
