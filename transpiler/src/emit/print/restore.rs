//! Swaps the placeholders in printed text for what they stand for.

use super::placeholders::{Piece, Placeholders};
use super::rejoin::rejoined;
use super::sql;

#[derive(Default)]
pub struct Printed {
    pub text: String,
    /// The lines, counted from 1, at which the origin changes.
    pub origins: Vec<(usize, Option<usize>)>,
    lines: usize,
}

/// `methods` are those that were printed beforehand.
pub fn restore<'a>(
    lines: impl Iterator<Item = &'a str>,
    placeholders: Placeholders,
    methods: &[Printed],
) -> Printed {
    let mut pieces = placeholders.pieces.into_iter();
    let mut printed = Printed::default();
    let mut restored = String::new();
    'lines: for line in lines {
        let mut parts = line.split(placeholders.sentinel);
        restored.clear();
        restored.extend(parts.next());
        let mut line_origin = None;
        for part in parts {
            let rest = part.trim_start_matches('_');
            match pieces.next() {
                Some(Piece::Code { text, origin }) => {
                    line_origin.get_or_insert(origin);
                    let text = sql::aligned(text, &restored);
                    restored.extend([text.as_str(), rest]);
                }
                Some(Piece::Lines(lines)) => {
                    for line in lines {
                        printed.push_line(format!("{restored}{line}").trim_end());
                    }
                    continue 'lines;
                }
                Some(Piece::Printed(index)) => {
                    printed.append(&methods[index]);
                    continue 'lines;
                }
                Some(Piece::AttributePath) | None => {}
            }
        }
        printed.push_code(&restored);
        if let Some(origin) = line_origin
            && origin != printed.origins.last().and_then(|&(_, last)| last)
        {
            printed.origins.push((printed.lines, origin));
        }
    }
    debug_assert!(pieces.next().is_none(), "a placeholder was not printed");
    printed
}

impl Printed {
    /// rustfmt breaks after `+=`, where `prettyplease` breaks before it.
    fn push_code(&mut self, line: &str) {
        let code = line.trim_start();
        match code.split_once(' ') {
            Some((operator @ ("+=" | "-=" | "*=" | "/="), operand)) => {
                self.text.pop();
                self.text.extend([" ", operator, "\n"]);
                self.push_line(&format!("{}{operand}", &line[..line.len() - code.len()]));
            }
            _ => match rejoined(&self.text, line)
                .or_else(|| Some((sql::paired(&self.text, line)?, 1)))
            {
                Some((joined, count)) => {
                    (0..count).for_each(|_| self.pop_line());
                    self.push_line(&joined);
                    self.origins.iter_mut().rev().take(count).for_each(|(start, _)| {
                        *start = self.lines.min(*start);
                    });
                }
                None => self.push_line(line),
            },
        }
    }

    fn append(&mut self, other: &Printed) {
        let moved = other.origins.iter().map(|&(line, origin)| (self.lines + line, origin));
        self.origins.extend(moved);
        self.text += &other.text;
        self.lines += other.lines;
    }

    fn pop_line(&mut self) {
        self.text.pop();
        self.text.truncate(self.text.rfind('\n').map_or(0, |end| end + 1));
        self.lines -= 1;
    }

    fn push_line(&mut self, line: &str) {
        self.text.extend([line, "\n"]);
        self.lines += 1 + line.matches('\n').count();
    }
}
