//! Products written without an operator, which are refused where they are ambiguous.

use crate::{
    error::{
        ErrorKind::{Ambiguous, Variables},
        Result, clip,
    },
    lexer::{Lexer, Name, Token},
    number::Number,
};

/// Fails unless the token of `next`, which is inside `depth` brackets, surely multiplies all that
/// precedes it. If that ends in a division, `slash` is the position of the operator; if it ends in
/// a power of a number, `base` is the position of the number.
pub(crate) fn check_factor(
    next: &Lexer,
    depth: usize,
    slash: Option<usize>,
    base: Option<usize>,
) -> Result<()> {
    let factor = || match next.token {
        Token::Open(_) => "(…)".into(),
        _ => clip(next.spelling()),
    };
    let from = |start: usize| clip(&next.text[start..next.start]);
    let cause = match (next.token, slash, base) {
        _ if depth == 0 && next.gap().contains(['\n', '\r']) => {
            "a line with no operator before it has two readings: a further factor, or another \
             polynomial"
                .into()
        }
        (Token::Number(_), ..) => format!(
            "`{}` with no operator before it has two readings: a factor, or more digits or an \
             exponent of what precedes it",
            factor()
        ),
        _ if !next.gap().is_empty() => return Ok(()),
        (_, Some(slash), _) => {
            let (over, factor) = (from(slash), factor());
            let divisor: String = over.chars().skip(1).skip_while(|&c| c == '/').collect();
            format!("`{over}{factor}` has two readings: {over}*{factor}, or /({divisor}*{factor})")
        }
        (_, _, Some(base)) => {
            let (power, factor) = (from(base), factor());
            let readings = format!("{power}*{factor}, or {factor} as part of the exponent");
            format!("`{power}{factor}` has two readings: {readings}")
        }
        _ => return Ok(()),
    };
    Err(Ambiguous.at(next.start, cause))
}

/// Fails unless the bracket at `next`, right after `name`, surely is a factor.
pub(crate) fn check_bracket(name: Name, is_factor: bool, next: &Lexer) -> Result<()> {
    let text = || clip(name.text);
    if !is_factor {
        let readings = format!("a function, which a polynomial cannot hold, or {}*(…)", text());
        return Err(Variables.at(name.at, format!("`{}(…)` has two readings: {readings}", text())));
    }
    let mut inside = next.clone();
    inside.advance()?;
    if let Token::Number(Number::Word(k)) = inside.token
        && inside.advance().is_ok()
        && matches!(inside.token, Token::Close(_))
    {
        let readings =
            format!("{0}*{k}, or a variable with an index, to be written {0}[{k}]", text());
        return Err(
            Ambiguous.at(name.at, format!("`{}({k})` has two readings: {readings}", text()))
        );
    }
    Ok(())
}

/// Fails for `2j^2`: to Python `2j` is one number.
pub(crate) fn check_imaginary(unit: &Lexer, next: &Lexer) -> Result<()> {
    let follows_number =
        unit.text[..unit.start].ends_with(|c: char| c.is_ascii_digit() || c == '.');
    if follows_number && matches!(next.token, Token::Caret | Token::Superscript(_)) {
        let cause = "a power as in `2j^2` has two readings: (2j)^2, or 2*j^2";
        return Err(Ambiguous.at(unit.start, cause));
    }
    Ok(())
}
