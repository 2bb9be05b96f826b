//! Names and numbers that have two readings.

use crate::{
    error::{
        ErrorKind::{Ambiguous, Syntax, Variables},
        Result, clip,
    },
    letters::{Constants, coordinate, letter},
    lexer::{Name, is_letter, is_minus},
};

/// Taken for a variable, any of these would give a wrong polynomial.
const FUNCTIONS: [&str; 14] = [
    "abs", "cos", "cosh", "exp", "ln", "log", "mod", "rem", "root", "sin", "sinh", "sqrt", "tan",
    "tanh",
];
const CONSTANTS: [&str; 9] = ["pi", "π", "inf", "infinity", "oo", "zoo", "nan", "na", "im"];

/// What stands for the e of a float: in Fortran d and q, in Maxima b, and in Julia f.
const EXPONENT_LETTERS: [char; 8] = ['b', 'B', 'd', 'D', 'f', 'F', 'q', 'Q'];

/// These are names of Greek letters, and not products of two variables.
const GREEK: [&str; 3] = ["mu", "nu", "xi"];

fn is_among(list: &[&str], name: &str) -> bool {
    list.iter().any(|entry| entry.eq_ignore_ascii_case(name))
}

pub(crate) fn is_reserved(name: &str) -> bool {
    is_among(&FUNCTIONS, name) || is_among(&CONSTANTS, name)
}

/// The names in a text that nobody declared.
pub(crate) struct Undeclared<'a> {
    pub names: &'a [Name<'a>],
    pub text: &'a str,
    pub ring: &'a dyn Constants,
}

impl Undeclared<'_> {
    /// Fails if `name` may be something other than a variable.
    pub fn check(&self, name: Name) -> Result<()> {
        let (text, quoted) = (name.text, clip(name.text));
        let other = match (text, short_form(text)) {
            _ if is_among(&FUNCTIONS, text) => "a function, which a polynomial cannot hold".into(),
            _ if is_among(&CONSTANTS, text) || text == "E" => {
                "a constant, to be written in digits".into()
            }
            _ if self.may_be_exponent(name) => {
                "the exponent of a float in Fortran, Maxima or Julia, to be written with e".into()
            }
            ("I" | "i" | "j", _) if text == "I" || !(self.occurs("i") && self.occurs("j")) => {
                "the imaginary unit, which this ring lacks".into()
            }
            (_, Some(long)) if self.may_be_product(text) => {
                let is_short_form = text.contains(|c: char| c.is_ascii_digit());
                if is_short_form { format!("{long} in Singular's short form") } else { long }
            }
            _ => return Ok(()),
        };
        let cause = format!("`{quoted}` has two readings: {other}, or a variable named {quoted}");
        Err(Variables.at(name.at, cause))
    }

    fn occurs(&self, name: &str) -> bool {
        self.names.iter().any(|other| other.text == name)
    }

    /// Whether `name` may be the exponent of a float, as in `1.5D-3`, `1.5b0` or `2f0`.
    fn may_be_exponent(&self, name: Name) -> bool {
        let (before, rest) = self.text.split_at(name.at);
        let is_digit = |c: char| c.is_ascii_digit();
        let Some(exponent) = rest.strip_prefix(EXPONENT_LETTERS) else { return false };
        // Without a point, `2d+1` and `2b0 + 3b1` are surely sums.
        let has_sibling = self
            .names
            .iter()
            .any(|other| other.text != name.text && stem(other.text) == stem(name.text));
        let is_lone_zero = before.ends_with(is_digit) && &name.text[1..] == "0" && !has_sibling;
        (before.trim_end_matches(is_digit).ends_with('.') || is_lone_zero)
            && exponent.trim_start_matches(['+', '-']).starts_with(is_digit)
    }

    fn may_be_product(&self, name: &str) -> bool {
        let letters: Vec<_> = stem(name).split_inclusive(|_| true).collect();
        let stands_alone =
            |c: &&str| self.occurs(c) || coordinate(c).is_some() || self.ring.is_generator(c);
        match letters[..] {
            _ if stem(name).contains(|c: char| c.is_ascii_digit()) => true,
            _ if name != stem(name) && self.is_indexed(stem(name)) => false,
            _ if letters.iter().all(stands_alone) => true,
            [_] | [_, _] => !is_among(&GREEK, stem(name)),
            [_, _, last] if coordinate(last).is_some() => true,
            _ => letters.is_sorted_by(|a, b| follows(a, b)),
        }
    }

    /// Whether digits after these letters are surely an index. Singular's short form has neither
    /// the exponents 0 and 1, nor carets, nor spaces.
    fn is_indexed(&self, letters: &str) -> bool {
        let has = |part| {
            self.text
                .lines()
                .flat_map(|line| line.split('#').next())
                .any(|code| code.contains(part))
        };
        let family = self.names.iter().filter(|name| stem(name.text) == letters);
        let indices: Vec<_> = family.map(|name| &name.text[letters.len()..]).collect();
        indices.iter().any(|index| matches!(*index, "0" | "1"))
            || indices.len() > 1
                && !indices.contains(&"")
                && (has("^") || has("**") || has("*") && (has(" + ") || has(" - ")))
    }
}

/// `name` without the digits at its end.
pub(crate) fn stem(name: &str) -> &str {
    name.trim_end_matches(|c: char| c.is_ascii_digit())
}

/// Whether the letter `b` follows `a` in the alphabet, as in `uvw`.
fn follows(a: &str, b: &str) -> bool {
    letter(a).map(|c| u32::from(c) + 1) == letter(b).map(u32::from)
}

/// `x^2*y` for `x2y`, if `name` has that form.
pub(crate) fn short_form(name: &str) -> Option<String> {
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

/// Fails if the letter in a `number` such as `1e3` or `0x10` may begin one of the `variables`.
pub(crate) fn check_number(number: Name, variables: &[Name]) -> Result<()> {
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

/// Fails if a cell of plain numbers looks like a date, a range or several cells.
pub(crate) fn check_cell(text: &str) -> Result<()> {
    if let Some(at) = text.find(['#', ';', ':']) {
        return Err(Syntax.at(at, format!("expected a number, not `{}`", clip(text.trim()))));
    }
    let is_sign = |c: char| c == '+' || is_minus(c);
    let is_plain = |c: char| matches!(c, '0'..='9' | '.' | '/' | ' ') || is_sign(c);
    let parts = text.split("//").flat_map(|part| part.split('/'));
    let mut parts = parts.map(|part| part.trim_start_matches(|c| c == ' ' || is_sign(c)));
    let is_several = parts.clone().any(|part| part.contains(is_sign)) || parts.nth(2).is_some();
    if is_several && text.chars().all(is_plain) {
        let readings = "arithmetic, or several numbers such as a date or a range";
        return Err(
            Ambiguous.at(0, format!("`{}` has two readings: {readings}", clip(text.trim())))
        );
    }
    Ok(())
}
