//! Names and numbers that have two readings.

use super::{
    error::{
        ErrorKind::{Ambiguous, Syntax, Variables},
        Result, clip,
    },
    lexer::{is_letter, is_minus},
    names::{Constants, Name, coordinate, letter},
};

/// In lower case. Taken for a variable, any of these would give a wrong polynomial.
const FUNCTIONS: [&str; 14] = [
    "abs", "cos", "cosh", "exp", "ln", "log", "mod", "root", "sin", "sinh", "sqrt", "tan", "tanh",
    "rem",
];
const CONSTANTS: [&str; 9] = ["pi", "π", "inf", "infinity", "oo", "zoo", "nan", "na", "im"];

/// Two letters, but one name.
const GREEK: [&str; 3] = ["mu", "nu", "xi"];

fn is_among(list: &[&str], name: &str) -> bool {
    list.iter().any(|entry| entry.eq_ignore_ascii_case(name))
}

pub(super) fn is_reserved(name: &str) -> bool {
    is_among(&FUNCTIONS, name) || is_among(&CONSTANTS, name)
}

/// An error if `name`, which nobody declared, may be something other than a variable.
pub(super) fn name(name: Name, all: &[Name], ring: &dyn Constants) -> Result<()> {
    let (text, quoted) = (name.text, clip(name.text));
    let occurs = |other: &str| all.iter().any(|v| v.text == other);
    let stands_alone = |c: &str| {
        occurs(c) || coordinate(c).is_some() || letter(c).is_some_and(|c| ring.is_generator(c))
    };
    let other = match (text, short_form(text)) {
        _ if is_among(&FUNCTIONS, text) => "a function, which a polynomial cannot hold".into(),
        _ if is_among(&CONSTANTS, text) || text == "E" => {
            "a constant, to be written in digits".into()
        }
        ("I" | "i" | "j", _) if text == "I" || !(occurs("i") && occurs("j")) => {
            "the imaginary unit, which this ring lacks".into()
        }
        (_, Some(long)) if may_be_product(text, all, &stands_alone) => {
            let is_short_form = text.contains(|c: char| c.is_ascii_digit());
            if is_short_form { format!("{long} in Singular's short form") } else { long }
        }
        _ => return Ok(()),
    };
    let cause = format!("`{quoted}` has two readings: {other}, or a variable named {quoted}");
    Err(Variables.at(name.at, cause))
}

fn may_be_product(text: &str, all: &[Name], stands_alone: &dyn Fn(&str) -> bool) -> bool {
    let stem = text.trim_end_matches(|c: char| c.is_ascii_digit());
    let letters: Vec<_> = stem.split_inclusive(|_| true).collect();
    // Singular never prints the exponents 0 and 1, so beside x0 or x1, x2 is a name.
    let starts_family = |v: &Name| matches!(v.text.strip_prefix(stem), Some("0" | "1"));
    match letters.len() {
        _ if stem.contains(|c: char| c.is_ascii_digit()) => true,
        1 => !all.iter().any(starts_family),
        2 => !is_among(&GREEK, stem) || letters.iter().all(|c| stands_alone(c)),
        _ => letters.iter().all(|c| stands_alone(c)) || letters.is_sorted_by(|a, b| follows(a, b)),
    }
}

/// As in `uvw`.
fn follows(a: &str, b: &str) -> bool {
    letter(a).map(|c| u32::from(c) + 1) == letter(b).map(u32::from)
}

/// `x^2*y` for `x2y`, if `name` has that form.
pub(super) fn short_form(name: &str) -> Option<String> {
    let (mut long, mut last) = (String::new(), None);
    for c in name.chars() {
        match last {
            None if is_letter(c) => {}
            Some(_) if is_letter(c) => long.push('*'),
            Some(last) if c.is_ascii_digit() => long.extend(is_letter(last).then_some('^')),
            _ => return None,
        }
        long.push(c);
        last = Some(c);
    }
    (long != name).then(|| clip(&long))
}

/// An error if the letter in a `number` such as `1e3` or `0x10` may begin one of the `variables`.
pub(super) fn number(number: Name, variables: &[Name]) -> Result<()> {
    let Some(at) = number.text.find(is_letter) else { return Ok(()) };
    let (factor, rest) = number.text.split_at(at);
    let is_rival = |v: &&Name| match v.text.strip_prefix(&rest[..1]) {
        Some("") => !rest.starts_with(['x', 'X']),
        Some(index) => index.bytes().all(|byte| byte.is_ascii_digit()),
        None => false,
    };
    let Some(rival) = variables.iter().find(is_rival) else { return Ok(()) };
    let [rival, text, factor, rest] = [rival.text, number.text, factor.trim_end(), rest].map(clip);
    let readings = format!("one number, or {factor}*{rest}");
    let cause = format!("beside the variable {rival}, `{text}` has two readings: {readings}");
    Err(Ambiguous.at(number.at, cause))
}

/// An error if a cell of plain numbers looks like a date, a range or several cells.
pub(super) fn cell(text: &str) -> Result<()> {
    if let Some(at) = text.find(['#', ';', ':']) {
        return Err(Syntax.at(at, format!("expected a number, not `{}`", clip(text.trim()))));
    }
    let is_sign = |c: char| c == '+' || is_minus(c);
    let is_plain = |c: char| matches!(c, '0'..='9' | '.' | '/' | ' ') || is_sign(c);
    let mut parts = text.split('/').map(|part| part.trim_start_matches(|c| c == ' ' || is_sign(c)));
    let is_several = parts.clone().any(|part| part.contains(is_sign)) || parts.nth(2).is_some();
    if is_several && text.chars().all(is_plain) {
        let readings = "arithmetic, or several numbers such as a date or a range";
        return Err(
            Ambiguous.at(0, format!("`{}` has two readings: {readings}", clip(text.trim())))
        );
    }
    Ok(())
}
