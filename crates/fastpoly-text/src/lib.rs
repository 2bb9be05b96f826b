//! Polynomials and ring elements as text.
//!
//! The language is that of Sage, SymPy, PARI/GP, Magma, Singular, Maple and Mathematica, and what
//! a person types. Text with two readings is an error that names both. Polynomials print by
//! `Display` and [`MPoly::display`].
//!
//! ```
//! use fastpoly::Zn;
//! use fastpoly_text::parse;
//!
//! let ring = Zn::new(101)?;
//! let p = parse(&ring, "p(x, y) := (x + 2y)² − 1/2;")?;
//! assert_eq!(p.to_string(), "x^2 + 4*x*y + 4*y^2 + 50");
//!
//! let error = parse(&ring, "1 + x2y").unwrap_err();
//! assert_eq!((error.line(), error.column()), (1, 5));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! # Limits
//! Brackets may be 100,000 deep, a number may have 2²⁶ bits, an exponent 2¹⁶, and a polynomial
//! [`Parser::max_coefficients`]. Anything larger is an error, before its memory is taken.

mod ambiguity;
mod degrees;
mod digits;
mod drawing;
mod elements;
mod error;
mod expand;
mod expression;
mod fortran;
mod frame;
mod generator;
mod juxtaposition;
mod letters;
mod lexer;
mod limits;
mod names;
mod number;
mod op;
mod postfix;
mod ring;
mod rounded;
mod scalars;
mod splice;
mod terms;

use std::fmt::Display;

pub use fastpoly;
use fastpoly::{BigInt, Extension, MPoly, Rationals, unstable::raw};

pub use self::{
    error::{ErrorKind, ParseError},
    limits::DEFAULT_MAX_COEFFICIENTS,
    ring::TextRing,
};
use self::{
    error::{
        ErrorKind::{NotInRing, Syntax},
        Result,
    },
    expand::Expander,
    expression::{ArrayLayout, Expression},
    letters::Constants,
};

/// **Unstable:** what the crates of this family share, as in [`fastpoly::unstable`].
pub mod unstable {
    pub use crate::{
        digits::leading_word,
        elements::{Elements, Flaw},
        fortran::touching_fields,
        rounded::{looks_rounded, rounded_at, rounded_in},
    };
}

/// A reader of polynomials, with its settings.
///
/// ```
/// use fastpoly::Rationals;
/// use fastpoly_text::Parser;
///
/// let (p, names) = Parser::new().parse(&Rationals, "v^2/4 + 0.5 u")?;
/// assert_eq!(p.display(&names).to_string(), "1/2*u + 1/4*v^2");
///
/// let (p, _) = Parser::new().variables(["v", "u"]).parse(&Rationals, "v^2/4 + 0.5 u")?;
/// assert_eq!(p.shape(), [3, 2]);
/// # Ok::<(), fastpoly_text::ParseError>(())
/// ```
#[derive(Clone, Debug)]
pub struct Parser {
    variables: Option<Vec<String>>,
    min_variables: usize,
    max_coefficients: usize,
}

impl Default for Parser {
    fn default() -> Self {
        Self::new()
    }
}

impl Parser {
    /// A reader that finds the variables in the text. x, y and z, in either case, are the first,
    /// second and third; other names take the places left over in natural order (u, v; x2, x10).
    pub fn new() -> Self {
        Self { variables: None, min_variables: 1, max_coefficients: DEFAULT_MAX_COEFFICIENTS }
    }

    /// Names the variables, in order. Any other name in the text is then an error.
    #[must_use]
    pub fn variables(mut self, names: impl IntoIterator<Item = impl AsRef<str>>) -> Self {
        self.variables = Some(names.into_iter().map(|name| name.as_ref().into()).collect());
        self
    }

    /// Adds variables that do not occur, up to this `count`.
    #[must_use]
    pub fn min_variables(mut self, count: usize) -> Self {
        self.min_variables = count;
        self
    }

    /// Refuses a polynomial whose dense array, before terms cancel, has more entries than this.
    #[must_use]
    pub fn max_coefficients(mut self, limit: usize) -> Self {
        self.max_coefficients = limit;
        self
    }

    /// The polynomial, and the name of each of its variables. Sums and Horner forms take time
    /// soft-linear in the text. So do products and powers in the size of their result, except over
    /// floats, where they go term by term to keep small coefficients accurate.
    ///
    /// # Errors
    /// If the text is no polynomial over `ring`, has two readings, or is beyond the limits.
    pub fn parse<R: TextRing>(
        &self,
        ring: &R,
        text: &str,
    ) -> Result<(MPoly<R>, Vec<String>), ParseError> {
        let mut poly = None;
        let variables = self.read(ring, text, &mut |expression, layout| {
            let (len, at) = (layout.len(), expression.start());
            limits::check_room(len as f64 * size_of::<R::Elem>() as f64, at)?;
            let mut expander = Expander::new(ring, layout.strides.clone());
            expression.read(&mut |op, at| expander.apply(op, at))?;
            poly = Some(raw::mpoly(ring, &layout.shape, expander.pop_array(len, at)?));
            Ok(())
        })?;
        Ok((poly.expect("the second pass has run"), variables))
    }

    /// Runs the first pass and then `second_pass`, and returns the names of the variables. The
    /// calls are dynamic so that only the second pass is compiled for each ring.
    fn read(
        &self,
        ring: &dyn Constants,
        text: &str,
        second_pass: &mut dyn FnMut(&mut Expression, &ArrayLayout) -> Result<()>,
    ) -> Result<Vec<String>, ParseError> {
        splice::read_joined(text, |text| {
            drawing::check(text)?;
            let mut expression = Expression::new(text, self.variables.as_deref(), ring)?;
            let layout = expression.layout(self.min_variables, self.max_coefficients)?;
            second_pass(&mut expression, &layout)?;
            Ok(layout.variables)
        })
    }
}

/// The polynomial in `text`, as read by [`Parser::new`].
///
/// # Errors
/// As [`Parser::parse`].
pub fn parse<R: TextRing>(ring: &R, text: &str) -> Result<MPoly<R>, ParseError> {
    Parser::new().parse(ring, text).map(|(p, _)| p)
}

/// The element in `text`: a number, or an expression without variables such as `1/4` or, in an
/// extension, `t^2 + 1`. Fortran's `0.25D+01` is read too, and over floats `inf` and `nan`. A plain
/// number that fits a word or a float takes no allocation.
///
/// # Errors
/// As [`Parser::parse`]. Plain numbers joined as in `2024-05-01`, `1/5/2024` or
/// `0.2E+01-0.5E+00` are ambiguous.
#[inline]
pub fn parse_element<R: TextRing>(ring: &R, text: &str) -> Result<R::Elem, ParseError> {
    ring.read_plain(text).map_or_else(|| parse_unusual_element(ring, text), Ok)
}

#[inline(never)]
fn parse_unusual_element<R: TextRing>(ring: &R, text: &str) -> Result<R::Elem, ParseError> {
    let respelled = fortran::respelled(text, ring);
    let text = respelled.as_deref().unwrap_or(text);
    let read = || {
        ambiguity::check_cell(text)?;
        fortran::check(text, ring)?;
        read_constant(ring, text)
    };
    ring.read_plain(text.trim()).map_or_else(read, Ok).map_err(|error| error.locate(text))
}

fn read_constant<R: TextRing>(ring: &R, text: &str) -> Result<R::Elem> {
    let mut expander = Expander::new(ring, Vec::new());
    expression::read_without_variables(text, ring, &mut |op, at| expander.apply(op, at))?;
    expander.pop_constant(0)
}

/// Appends `a` to `out`, in the shortest form that [`parse_element`] reads back the same: `-7`,
/// `3/4`, `1.5-2j`, `t^7 + t + 1`. Words and floats take no allocation.
#[inline]
pub fn write_element<R: TextRing>(ring: &R, a: &R::Elem, out: &mut String) {
    ring.write(a, out);
}

/// The value of an expression such as `2^127 - 1` or `0xffffffff00000001`.
///
/// # Errors
/// If it is no integer, and as [`Parser::parse`].
#[inline]
pub fn parse_integer(text: &str) -> Result<BigInt, ParseError> {
    splice::read_joined(text, |text| match read_constant(&Rationals, text)? {
        value if value.is_integer() => Ok(value.into_raw().0),
        _ => Err(NotInRing.at(0, "expected an integer, not a fraction")),
    })
}

/// The ring `base`\[t\]/(h), for the monic h in `text`. Its variable gives the generator its name:
/// t, any other letter but e, x, y and z, or a longer name such as `z3` or `alpha`.
///
/// ```
/// use fastpoly::{Ring, Zn};
/// use fastpoly_text::{parse_element, parse_extension};
///
/// let gf256 = parse_extension(&Zn::new(2)?, "t^8 + t^4 + t^3 + t + 1")?;
/// assert_eq!(gf256.format(&parse_element(&gf256, "1/t")?), "t^7 + t^3 + t^2 + 1");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
/// As [`Parser::parse`] and [`Extension::new`].
pub fn parse_extension<R: TextRing>(base: &R, text: &str) -> Result<Extension<R>, ParseError> {
    let in_name = |name: &str| Parser::new().variables([name]).parse(base, text);
    let mut name = generator::letter(text, base).to_string();
    let mut parsed = in_name(&name);
    if parsed.as_ref().is_err_and(|error| error.kind() == ErrorKind::Variables)
        && let Some(long) = generator::long_name(text, base)
    {
        (name, parsed) = (long.into(), in_name(long));
    }
    let (h, _) = parsed.map_err(|error| match error.kind() {
        ErrorKind::Variables => refuse(text, Syntax, &generator::EXPECTED),
        _ => error,
    })?;
    let h = raw::poly(base, h.into_coeffs());
    if h.coeffs().len() == 2 {
        generator::check_linear(&name).map_err(|error| error.locate(text))?;
    }
    // A polynomial that is fit for an extension can only be refused for its size.
    let is_fit = base.is_exact() && h.coeffs().len() > 1 && h.coeffs().last() == Some(&base.one());
    let kind = if is_fit { ErrorKind::TooLarge } else { NotInRing };
    Ok(Extension::new(&h).map_err(|error| refuse(text, kind, &error))?.with_name(&name))
}

/// An error about the whole of `text`.
#[cold]
fn refuse(text: &str, kind: ErrorKind, cause: &dyn Display) -> ParseError {
    kind.at(0, cause.to_string()).locate(text)
}

#[cfg(doctest)]
#[doc = include_str!("../README.md")]
struct Readme;
