//! Text as tokens.

use crate::{
    digits::parse_word,
    error::{
        ErrorKind::{Ambiguous, Syntax},
        OffsetError, Result, clip,
    },
    limits::too_many_bits,
    number::Number,
};

const SUPERSCRIPTS: [char; 10] = ['⁰', '¹', '²', '³', '⁴', '⁵', '⁶', '⁷', '⁸', '⁹'];

/// Exponents within a token stay below this, so that adding a length to one cannot overflow.
const MAX_EXPONENT: i64 = 1 << 62;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Token<'a> {
    Number(Number<'a>),
    Name(&'a str),
    Superscript(i64),
    Plus,
    Minus,
    Times,
    Over,
    Caret,
    /// An opening bracket, given by the bracket that closes it.
    Open(char),
    Close(char),
    Comma,
    /// `=` or `:=`.
    Equals,
    /// `;`, or Maple's `:`.
    Stop,
    End,
}

/// A name in the text.
#[derive(Clone, Copy)]
pub(crate) struct Name<'a> {
    pub text: &'a str,
    /// Where it first occurs.
    pub at: usize,
}

/// A position in the text, with the token that starts there.
#[derive(Clone)]
pub(crate) struct Lexer<'a> {
    pub text: &'a str,
    pub token: Token<'a>,
    /// Where the token before ended.
    pub before: usize,
    pub start: usize,
    pub end: usize,
}

impl<'a> Lexer<'a> {
    /// A lexer at the first token from `start` on.
    pub fn new(text: &'a str, start: usize) -> Result<Self> {
        let mut lexer = Self { text, token: Token::End, before: start, start, end: start };
        lexer.advance()?;
        Ok(lexer)
    }

    /// The text of the current token.
    pub fn spelling(&self) -> &'a str {
        &self.text[self.start..self.end]
    }

    /// The spaces and comments before the current token.
    pub fn gap(&self) -> &'a str {
        &self.text[self.before..self.start]
    }

    /// The error for a current token that is not the `wanted`.
    pub fn expected(&self, wanted: &str) -> Box<OffsetError> {
        if self.token == Token::End {
            return Syntax.at(self.before, format!("expected {wanted}, but the text ends"));
        }
        Syntax.at(self.start, format!("expected {wanted}, not `{}`", clip(self.spelling())))
    }

    /// Advances if the current token is this one.
    pub fn accept(&mut self, token: Token) -> Result<bool> {
        if self.token != token {
            return Ok(false);
        }
        self.advance().map(|()| true)
    }

    pub fn advance(&mut self) -> Result<()> {
        self.before = self.end;
        self.token = loop {
            self.start = self.end;
            let Some(first) = self.rest().chars().next() else { break Token::End };
            self.end += first.len_utf8();
            break match first {
                ' ' => continue,
                '0'..='9' => self.number()?,
                '.' if self.rest().starts_with(|c: char| c.is_ascii_digit()) => self.number()?,
                '+' => Token::Plus,
                '*' if self.skip("*") => Token::Caret,
                '*' | '×' | '·' | '⋅' | '∙' | '∗' => Token::Times,
                '^' => Token::Caret,
                _ if is_letter(first) => self.name(),
                _ if is_minus(first) => Token::Minus,
                '/' if self.skip("/") => self.double_slash()?,
                '/' | '÷' | '∕' | '⁄' => Token::Over,
                '(' => Token::Open(')'),
                '[' => Token::Open(']'),
                '{' => Token::Open('}'),
                ')' | ']' | '}' => Token::Close(first),
                ',' => Token::Comma,
                '=' => Token::Equals,
                ':' if self.skip("=") => Token::Equals,
                ';' | ':' => Token::Stop,
                // Magma calls variables that have no name `$.1`, `$.2` and so on.
                '$' if self.skip(".") => self.name(),
                '#' => {
                    self.skip_while(|c| c != '\n' && c != '\r');
                    continue;
                }
                '\u{feff}' | '\u{200b}' => continue,
                _ if first.is_whitespace() => continue,
                _ if first == '⁻' || SUPERSCRIPTS.contains(&first) => self.superscript()?,
                _ => {
                    let mut symbol = first.escape_debug().to_string();
                    if first.is_ascii_graphic() {
                        symbol = first.into();
                    }
                    return Err(Syntax.at(self.start, format!("unexpected character `{symbol}`")));
                }
            };
        };
        Ok(())
    }

    #[inline]
    fn rest(&self) -> &'a str {
        &self.text[self.end..]
    }

    #[inline]
    fn skip(&mut self, prefix: &str) -> bool {
        self.rest().starts_with(prefix).then(|| self.end += prefix.len()).is_some()
    }

    #[inline]
    fn skip_while(&mut self, wanted: impl Fn(char) -> bool) -> &'a str {
        let rest = self.rest();
        let skipped = &rest[..rest.find(|c| !wanted(c)).unwrap_or(rest.len())];
        self.end += skipped.len();
        skipped
    }

    #[inline]
    fn digits(&mut self) -> &'a [u8] {
        let rest = &self.text.as_bytes()[self.end..];
        let digits = &rest[..rest.iter().take_while(|byte| byte.is_ascii_digit()).count()];
        self.end += digits.len();
        digits
    }

    /// The `//` of Oscar and Nemo, which print no space beside it.
    fn double_slash(&self) -> Result<Token<'a>> {
        if self.gap().is_empty() && !self.rest().starts_with(char::is_whitespace) {
            return Ok(Token::Over);
        }
        let readings = "a quotient, to be written `/`, or a comment, to be started with `#`";
        Err(Ambiguous.at(self.start, format!("`//` beside a space has two readings: {readings}")))
    }

    /// An index in square brackets, as in `x[1]`, belongs to the name.
    fn name(&mut self) -> Token<'a> {
        self.skip_while(|c| is_letter(c) || matches!(c, '0'..='9' | '_' | '₀'..='₉'));
        let plain = self.end;
        if !(self.skip("[") && !self.digits().is_empty() && self.skip("]")) {
            self.end = plain;
        }
        Token::Name(self.spelling())
    }

    fn superscript(&mut self) -> Result<Token<'a>> {
        self.end = self.start;
        let sign = if self.skip("⁻") { -1 } else { 1 };
        let digits = self.skip_while(|c| SUPERSCRIPTS.contains(&c)).chars();
        let digits = digits.flat_map(|c| SUPERSCRIPTS.iter().position(|&digit| digit == c));
        let digits: Vec<_> = digits.map(|digit| b'0' + digit as u8).collect();
        if digits.is_empty() {
            return Err(Syntax.at(self.start, "a raised minus needs raised digits after it"));
        }
        Ok(Token::Superscript(sign * self.magnitude(&digits)?))
    }

    fn number(&mut self) -> Result<Token<'a>> {
        self.end = self.start;
        if let [b'0', b'x' | b'X', digit, ..] = self.rest().as_bytes()
            && digit.is_ascii_hexdigit()
        {
            self.end += 2;
            return Ok(Token::Number(Number::Hex(self.skip_while(|c| c.is_ascii_hexdigit()))));
        }
        let integer = self.digits();
        let has_point = self.skip(".");
        self.digits();
        let mantissa = self.spelling();
        // Mathematica's marks of precision.
        if self.skip("`") {
            self.skip_while(|c| matches!(c, '0'..='9' | '.' | '`'));
        }
        Ok(Token::Number(match (self.exponent(has_point)?, parse_word(integer)) {
            (None, Some(word)) if !has_point => Number::Word(word),
            (exponent, _) => Number::Decimal(mantissa, exponent.unwrap_or(0)),
        }))
    }

    /// `e-7`, Mathematica's `*^-7`, or after a point PARI/GP's ` E-7`.
    fn exponent(&mut self, has_point: bool) -> Result<Option<i64>> {
        let mantissa_end = self.end;
        self.end += match self.rest().as_bytes() {
            [b'e' | b'E', ..] => 1,
            [b'*', b'^', ..] => 2,
            [b' ', b'e' | b'E', ..] if has_point => 2,
            _ => return Ok(None),
        };
        let sign = self.rest().chars().next().filter(|&c| c == '+' || is_minus(c));
        self.end += sign.map_or(0, char::len_utf8);
        let digits = self.digits();
        if digits.is_empty() {
            self.end = mantissa_end;
            return Ok(None);
        }
        Ok(Some(if sign.is_some_and(is_minus) { -1 } else { 1 } * self.magnitude(digits)?))
    }

    fn magnitude(&self, digits: &[u8]) -> Result<i64> {
        let value = str::from_utf8(digits).ok().and_then(|digits| digits.parse().ok());
        value.filter(|&value| value < MAX_EXPONENT).ok_or_else(|| too_many_bits(self.start))
    }
}

/// Latin and Greek only: other alphabets have letters that look the same but are not.
#[inline]
pub(crate) fn is_letter(c: char) -> bool {
    matches!(c, 'a'..='z' | 'A'..='Z' | 'α'..='ω' | 'Α'..='Ω')
}

#[inline]
pub(crate) fn is_minus(c: char) -> bool {
    matches!(c, '-' | '−' | '–' | '‐' | '‑')
}
