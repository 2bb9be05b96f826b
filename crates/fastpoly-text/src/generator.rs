//! The name of an extension's generator, which is the variable of the polynomial that defines it.

use crate::{
    ambiguity::{is_reserved, short_form, stem},
    error::{ErrorKind::Ambiguous, Result},
    letters::Constants,
    lexer::{Lexer, Token, is_letter},
};

pub(crate) const EXPECTED: &str =
    "expected a polynomial in t alone, or in one other name such as a or z3, but not e, x, y or z";

/// The letter of the polynomial in `text`, over the ring `base`.
pub(crate) fn letter(text: &str, base: &dyn Constants) -> char {
    match text.chars().find(|&c| is_letter(c) && !base.is_generator(&c.to_string())) {
        Some(c) if !text.contains('t') && !text.contains("0x") && !"exyzEXYZ".contains(c) => c,
        _ => 't',
    }
}

/// The first name of several characters in `text` that has no other meaning.
pub(crate) fn long_name<'a>(text: &'a str, base: &dyn Constants) -> Option<&'a str> {
    let is_taken = |name: &str| {
        let is_product = name.chars().all(|c| "xyzXYZ".contains(c));
        // These would vanish in the numbers `2e1` and `0x1`.
        let ends_number = ["e", "E", "x", "X"].contains(&stem(name));
        is_product
            || ends_number
            || name.ends_with(']')
            || is_reserved(name)
            || base.is_generator(name)
    };
    let mut lexer = Lexer::new(text, 0).ok()?;
    loop {
        match lexer.token {
            Token::Name(name) if name.chars().count() > 1 && !is_taken(name) => return Some(name),
            Token::End => return None,
            _ => lexer.advance().ok()?,
        }
    }
}

/// Fails if a polynomial of degree 1 in `name`, such as `a2 + 1`, may be in Singular's short form.
pub(crate) fn check_linear(name: &str) -> Result<()> {
    let Some(long) = short_form(name).filter(|long| long.contains('^')) else { return Ok(()) };
    let readings = format!("{long} in Singular's short form, or a generator of degree 1");
    Err(Ambiguous.at(0, format!("`{name}` has two readings: {readings}")))
}
