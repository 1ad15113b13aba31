//! Compiles a numeric-edited picture, at Rust's compile time.

use cobol_picture::MAX_DIGITS;

use super::pattern::RunList;

/// What the clauses beside a picture say.
#[derive(Clone, Copy)]
pub(crate) struct Style {
    pub(super) currency: u8,
    pub(super) decimal_point: u8,
    pub(super) blank_when_zero: bool,
}

impl Style {
    pub(crate) const fn from_code(code: u32) -> Self {
        let [_, blank_when_zero, decimal_point, currency] = code.to_be_bytes();
        Self { currency, decimal_point, blank_when_zero: blank_when_zero != 0 }
    }
}

/// A sign: where it goes, and what a negative value shows there.
#[derive(Clone, Copy)]
pub(super) struct FixedSign {
    pub at: usize,
    pub negative: &'static [u8],
}

/// Editing is: copy the template, drop the digits into place, then blank the leading zeros.
pub struct NumericPlan {
    pub(super) template: &'static [u8],
    pub(super) style: Style,
    /// The position of each digit.
    pub(super) places: [u32; MAX_DIGITS as usize],
    pub(super) digits: usize,
    pub(super) scale: i32,
    /// Zero suppression starts here...
    pub(super) suppress_from: usize,
    /// ...and ends here at the latest: at the first 9, the decimal point or the last digit's end.
    pub(super) suppress_to: usize,
    pub(super) fill: u8,
    /// The floating symbol of a positive and of a negative value.
    pub(super) floating: Option<[u8; 2]>,
    pub(super) sign: Option<FixedSign>,
    /// In GnuCOBOL a leading sign or currency sign takes a digit of the source too. It never shows
    /// that digit, but one that is not zero ends zero suppression.
    pub(super) sees_overflow: bool,
    /// Likewise a trailing `+` or `-` takes the digit after the last.
    pub(crate) sees_underflow: bool,
    pub(super) has_nines: bool,
    pub(super) has_point: bool,
}

const fn floating_symbol(runs: RunList) -> u8 {
    match (runs.count(b'+'), runs.count(b'-'), runs.count(b'$')) {
        (2.., _, _) => b'+',
        (_, 2.., _) => b'-',
        (_, _, 2..) => b'$',
        _ => 0,
    }
}

/// The characters of a positive value, without its digits.
pub(crate) const fn numeric_template<const N: usize>(mut runs: RunList, style: Style) -> [u8; N] {
    let (mut template, mut at) = ([b' '; N], 0);
    while let Some(run) = runs.take() {
        let end = at + run.width();
        while at < end {
            template[at] = match run.symbol {
                b'$' => style.currency,
                b'.' => style.decimal_point,
                b',' if style.decimal_point == b',' => b'.',
                symbol @ (b',' | b'0' | b'/' | b'+') => symbol,
                _ => b' ',
            };
            at += 1;
        }
    }
    template
}

impl NumericPlan {
    pub(crate) const fn new(all_runs: RunList, style: Style, template: &'static [u8]) -> Self {
        let floating = floating_symbol(all_runs);
        let mut plan = Self {
            template,
            style,
            places: [0; MAX_DIGITS as usize],
            digits: 0,
            scale: 0,
            suppress_from: usize::MAX,
            suppress_to: usize::MAX,
            fill: if all_runs.count(b'*') > 0 { b'*' } else { b' ' },
            floating: match floating {
                b'+' => Some(*b"+-"),
                b'-' => Some(*b" -"),
                b'$' => Some([style.currency; 2]),
                _ => None,
            },
            sign: None,
            sees_overflow: false,
            sees_underflow: false,
            has_nines: all_runs.count(b'9') > 0,
            has_point: all_runs.count(b'.') > 0,
        };
        let (mut runs, mut at, mut is_in_fraction) = (all_runs, 0, false);
        while let Some(run) = runs.take() {
            let is_digit = matches!(run.symbol, b'9' | b'Z' | b'*') || run.symbol == floating;
            let starts_fraction =
                matches!(run.symbol, b'.' | b'V') || (run.symbol == b'P' && plan.digits == 0);
            is_in_fraction |= starts_fraction;
            plan.sees_overflow |= plan.digits == 0 && matches!(run.symbol, b'+' | b'-' | b'$');
            if (starts_fraction || run.symbol == b'9') && plan.suppress_to == usize::MAX {
                plan.suppress_to = at;
            }
            if is_digit {
                // The first floating symbol only makes room for itself.
                let is_first = plan.suppress_from == usize::MAX;
                plan.suppress_from = if is_first { at } else { plan.suppress_from };
                let skipped = (is_first && run.symbol == floating) as usize;
                plan.add_places(at + skipped, at + run.width(), is_in_fraction);
            } else {
                match run.symbol {
                    b'P' if is_in_fraction => plan.scale += run.count as i32,
                    b'P' => plan.scale -= run.count as i32,
                    b'+' | b'-' => {
                        plan.sign = Some(FixedSign { at, negative: b"-" });
                        plan.sees_underflow = plan.digits > 0;
                    }
                    b'C' => plan.sign = Some(FixedSign { at, negative: b"CR" }),
                    b'D' => plan.sign = Some(FixedSign { at, negative: b"DB" }),
                    _ => {}
                }
            }
            at += run.width();
        }
        if plan.suppress_to == usize::MAX {
            plan.suppress_to = plan.places[plan.digits - 1] as usize + 1;
        }
        plan
    }

    const fn add_places(&mut self, mut at: usize, end: usize, is_in_fraction: bool) {
        while at < end {
            self.places[self.digits] = at as u32;
            self.digits += 1;
            self.scale += is_in_fraction as i32;
            at += 1;
        }
    }

    pub(crate) const fn scale(&self) -> i32 {
        self.scale
    }

    #[cfg(feature = "sql")]
    pub(crate) fn is_signed(&self) -> bool {
        self.sign.is_some()
            || self.floating.is_some_and(|[positive, negative]| positive != negative)
    }

    pub(crate) const fn digits(&self) -> usize {
        self.digits
    }

    pub(crate) const fn decimal_point(&self) -> u8 {
        self.style.decimal_point
    }
}
