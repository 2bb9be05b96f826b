//! Decimals that look like floats which were rounded for printing. An exact ring takes them at their word.

use crate::error::clip;

/// The significant digits from which a decimal looks like a rounded double. Excel writes 15.
const DOUBLE_DIGITS: usize = 15;

/// The significant digits from which a number looks cut off, as `%g` and Excel write `1.23457E+15`.
const SHORTENED_DIGITS: usize = 6;

/// The warning about such a `number`. The user would ask for `floats` in these words.
pub fn looks_rounded(number: &str, floats: &str) -> String {
    format!(
        "{number} looks like a rounded float, but is taken as exact: write the fraction that is \
         meant, or use {floats}"
    )
}

/// The first such number in an `expression`, outside its comments, in quotes.
pub fn rounded_in(expression: &str) -> Option<String> {
    let mut code = expression.split(['\n', '\r']).flat_map(|line| line.split('#').next());
    let number =
        code.find_map(|code| code.match_indices('.').find_map(|(at, _)| rounded_at(code, at)));
    number.map(|number| format!("`{}`", clip(number)))
}

/// The number around the `point` in `text`, if it looks like a float that was rounded for printing.
pub fn rounded_at(text: &str, point: usize) -> Option<&str> {
    let start = text[..point].trim_end_matches(|c: char| c.is_ascii_digit()).len();
    let decimals = digits(&text[point + 1..]);
    let (mantissa, rest) = text[start..].split_at(point + 1 + decimals - start);
    if mantissa.len() <= SHORTENED_DIGITS {
        return None;
    }
    let power = rest.strip_prefix(['e', 'E', 'd', 'D']).map_or("", |rest| {
        let sign = usize::from(rest.starts_with(['+', '-']));
        &rest[..sign + digits(&rest[sign..])]
    });
    let exponent = power.parse::<i64>().ok();
    let number = &text[start..][..mantissa.len() + exponent.map_or(0, |_| 1 + power.len())];

    let significant = mantissa.trim_matches(['0', '.']).bytes().filter(u8::is_ascii_digit).count();
    let (exponent, filled_decimals) =
        (exponent.unwrap_or(0), mantissa[point + 1 - start..].trim_end_matches('0').len());
    let is_rounded = if exponent > decimals as i64 {
        significant >= SHORTENED_DIGITS
    } else {
        let is_fraction = exponent < filled_decimals as i64;
        let value = || format!("{mantissa}e{exponent}").parse();
        let is_large = |x: f64| x >= (1u64 << f64::MANTISSA_DIGITS) as f64;
        significant >= DOUBLE_DIGITS && (is_fraction || value().is_ok_and(is_large))
    };
    is_rounded.then_some(number)
}

/// The number of digits that `text` starts with.
fn digits(text: &str) -> usize {
    text.bytes().take_while(u8::is_ascii_digit).count()
}
