//! Cells as Fortran writes them: D may stand for E, and a minus sign may fill the gap between two
//! fields of fixed width. Its floats always have a point, which tells them from `2d+1` and `1e9+7`.

use crate::{
    error::{ErrorKind::Ambiguous, Result, clip},
    letters::Constants,
    lexer::is_minus,
};

/// A number with its sign, as it fills a field.
struct Field<'a> {
    mantissa: &'a str,
    /// With its letter; empty if there is none.
    exponent: &'a str,
}

impl<'a> Field<'a> {
    /// The field that `text` starts with, and the text after it.
    fn leading(text: &'a str) -> Option<(Self, &'a str)> {
        let whole = unsigned(text);
        let rest = after_digits(whole);
        let rest = rest.strip_prefix('.').map_or(rest, after_digits);
        let mantissa = &text[..text.len() - rest.len()];
        let power = rest.strip_prefix(['e', 'E', 'd', 'D']).map(unsigned);
        let power = power.filter(|power| power.starts_with(is_digit));
        let (exponent, rest) =
            rest.split_at(power.map_or(0, |power| rest.len() - after_digits(power).len()));
        mantissa.contains(is_digit).then_some((Self { mantissa, exponent }, rest))
    }

    fn is_float_with_exponent(&self) -> bool {
        self.mantissa.contains('.') && !self.exponent.is_empty()
    }

    /// Whether the letter of the exponent begins the name of a generator, as in `2.0d+1`.
    fn has_generator(&self, ring: &dyn Constants) -> bool {
        self.exponent.split(is_sign).next().is_some_and(|name| ring.is_generator(name))
    }
}

/// `cell` with E in the place of D, if it is one number such as `0.25D+01`.
pub(crate) fn respelled(cell: &str, ring: &dyn Constants) -> Option<String> {
    let (field, rest) = Field::leading(cell.trim())?;
    let has_d = field.exponent.starts_with(['d', 'D']) && !field.has_generator(ring);
    (rest.is_empty() && field.is_float_with_exponent() && has_d)
        .then(|| cell.replace(['d', 'D'], "E"))
}

/// Fails if `cell` may be several fields.
pub(crate) fn check(cell: &str, ring: &dyn Constants) -> Result<()> {
    let has_generator = || fields(cell).iter().any(|field| field.has_generator(ring));
    let cause = touching_fields(cell).filter(|_| !has_generator());
    cause.map_or(Ok(()), |cause| Err(Ambiguous.at(0, cause)))
}

/// Both readings of `cell`, if it is numbers that only their signs part, as `0.2E+01-0.5E+00` is.
pub fn touching_fields(cell: &str) -> Option<String> {
    let fields = fields(cell);
    (fields.len() > 1 && fields.iter().any(Field::is_float_with_exponent)).then(|| {
        format!(
            "`{}` has two readings: arithmetic, or {} numbers whose fixed widths touch, as in \
             Fortran. Write one number, or a separator between them",
            clip(cell.trim()),
            fields.len()
        )
    })
}

/// The fields that make up all of `cell`; none if it holds anything else.
fn fields(cell: &str) -> Vec<Field<'_>> {
    let (mut fields, mut text) = (Vec::new(), cell.trim());
    while let Some((field, rest)) = Field::leading(text) {
        fields.push(field);
        text = rest.trim_start_matches(' ');
        if !text.starts_with(is_sign) {
            break;
        }
    }
    if text.is_empty() { fields } else { Vec::new() }
}

fn is_digit(c: char) -> bool {
    c.is_ascii_digit()
}

fn is_sign(c: char) -> bool {
    c == '+' || is_minus(c)
}

fn unsigned(text: &str) -> &str {
    text.strip_prefix(is_sign).unwrap_or(text)
}

fn after_digits(text: &str) -> &str {
    text.trim_start_matches(is_digit)
}
