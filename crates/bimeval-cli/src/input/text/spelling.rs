//! Numbers as spreadsheets spell them: decimal commas and thousands separators.

use std::borrow::Cow;

/// Signs that group digits and mean nothing else. A plain space may part two numbers.
const GROUP_MARKS: [char; 5] = ['\u{a0}', '\u{202f}', '\u{2009}', '\'', '’'];

/// What a cell tells about the decimal mark of its file.
#[derive(PartialEq)]
pub enum Mark {
    /// `1,5` or `1.234,5`.
    Comma,
    /// `1,234`.
    CommaOrThousands,
    /// `1.5` or `1,234.5`.
    Point,
    /// `1.234`.
    PointOrThousands,
    /// `15`, `1,234,567`, or no plain number.
    None,
}

/// What the point and the comma do in the numbers of a file. Neither may do two things.
#[derive(Clone, Copy, Default, PartialEq)]
pub struct Convention {
    pub decimal_comma: bool,
    pub points_group: bool,
}

/// A number cut where its spelling varies.
struct Numeral<'a> {
    sign: &'a str,
    /// The digits before the decimal mark, with what groups them.
    whole: &'a str,
    /// The decimal mark and the digits after it.
    fraction: Option<(char, &'a str)>,
    exponent: &'a str,
}

impl<'a> Numeral<'a> {
    fn new(cell: &'a str) -> Option<Self> {
        let unsigned = cell.strip_prefix(['+', '-', '−', '–']).unwrap_or(cell);
        let sign = &cell[..cell.len() - unsigned.len()];
        let (digits, exponent) =
            unsigned.split_at(unsigned.find(['e', 'E', 'd', 'D']).unwrap_or(unsigned.len()));
        let last_mark = digits.rfind([',', '.']).map(|at| (at, char::from(digits.as_bytes()[at])));
        let (whole, fraction) = match last_mark {
            Some((at, mark)) if !digits[..at].contains(mark) => {
                (&digits[..at], Some((mark, &digits[at + 1..])))
            }
            _ => (digits, None),
        };
        let has_fraction = |(_, digits): (char, &str)| !digits.is_empty() && is_digits(digits);
        let is_whole = !whole.is_empty() && is_digits(whole) || is_grouped(whole);
        (is_whole && fraction.is_none_or(has_fraction)).then_some(Self {
            sign,
            whole,
            fraction,
            exponent,
        })
    }

    fn mark(&self) -> Mark {
        let Some((mark, digits)) = self.fraction else {
            return Mark::None;
        };
        let may_group = is_first_group(self.whole) && digits.len() == 3 && self.exponent.is_empty();
        match (mark, may_group) {
            (',', false) => Mark::Comma,
            (',', true) => Mark::CommaOrThousands,
            (_, false) => Mark::Point,
            (_, true) => Mark::PointOrThousands,
        }
    }

    fn plain(&self) -> String {
        let whole: String = self.whole.matches(|c: char| c.is_ascii_digit()).collect();
        let fraction = self.fraction.map(|(_, digits)| format!(".{digits}")).unwrap_or_default();
        format!("{}{whole}{fraction}{}", self.sign, self.exponent)
    }
}

pub fn mark(cell: &str) -> Mark {
    Numeral::new(cell).map_or(Mark::None, |number| number.mark())
}

/// Whether `cell` has points that group its digits, as in `1.234.567` or `1.234,5`.
pub fn groups_by_points(cell: &str) -> bool {
    let may_group = cell.bytes().filter(|byte| b".,".contains(byte)).count() > 1;
    may_group && Numeral::new(cell).is_some_and(|number| number.whole.contains('.'))
}

/// `cell` as the library reads it, or what keeps it from having one reading.
pub fn standard(cell: &str, convention: Convention) -> Result<Cow<'_, str>, &'static str> {
    if is_digits(cell.strip_prefix('-').unwrap_or(cell)) {
        return Ok(cell.into());
    }
    if is_in_brackets(cell) {
        return Err("may be negative, as accountants write it: use a minus sign or no brackets");
    }
    let Convention { decimal_comma, points_group } = convention;
    let is_special = |c: char| c == ',' || GROUP_MARKS.contains(&c);
    let needs_respelling = cell.contains(is_special)
        || cell.matches('.').count() > usize::from(convention == Convention::default());
    let Some(number) = needs_respelling.then(|| Numeral::new(cell)).flatten() else {
        return Ok(cell.into());
    };
    match (number.mark(), decimal_comma) {
        (Mark::CommaOrThousands, false) => {
            Err("may have a decimal comma or a thousands separator: save numbers without either")
        }
        (Mark::PointOrThousands, true) => Err(
            "may have a decimal point or a thousands separator, as the file has decimal commas: \
             save numbers without thousands separators",
        ),
        (Mark::Point | Mark::PointOrThousands, _) if points_group => Err(
            "has a decimal point, or else a thousands separator as other cells have: save numbers \
             without thousands separators",
        ),
        _ if number.whole.contains('.') && !points_group => {
            Err("has points as thousands separators, which the first rows do not: save numbers \
             without them")
        }
        (_, true) if number.whole.contains(',') => {
            Err("has commas as thousands separators, but other cells have a decimal comma: save \
             numbers without thousands separators")
        }
        (Mark::Comma, false) => Err("has a decimal comma, which the first rows do not"),
        _ => Ok(number.plain().into()),
    }
}

/// Whether `cell` is a positive number in round brackets.
fn is_in_brackets(cell: &str) -> bool {
    let inside = cell.strip_prefix('(').and_then(|rest| rest.strip_suffix(')'));
    inside.is_some_and(|inside| {
        inside.starts_with(|c: char| c.is_ascii_digit())
            && inside.bytes().all(|byte| byte.is_ascii_digit() || byte == b'.')
    })
}

fn is_digits(text: &str) -> bool {
    text.bytes().all(|byte| byte.is_ascii_digit())
}

fn is_first_group(text: &str) -> bool {
    (1..=3).contains(&text.len()) && is_digits(text) && !text.starts_with('0')
}

/// Whether `text` is digits in groups of three, with one kind of sign between them.
fn is_grouped(text: &str) -> bool {
    let is_mark = |c: &char| matches!(c, ',' | '.') || GROUP_MARKS.contains(c);
    text.chars().find(is_mark).is_some_and(|mark| {
        let mut groups = text.split(mark);
        groups.next().is_some_and(is_first_group)
            && groups.all(|group| group.len() == 3 && is_digits(group))
    })
}
