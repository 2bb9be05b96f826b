//! What reading and writing need of each ring.

use std::fmt::Write;

use fastpoly::{
    BigInt, BigRational, BigUint, BigZn, BinaryField, Complex64, Complexes, Extension, Integers,
    Rationals, Reals, Ring, Zn,
    unstable::{
        model::{LongBinary, Member, Number, Numbers, with_member},
        raw,
    },
};
use num_integer::Integer;
use num_traits::{ToPrimitive, Zero};

use crate::{digits::parse_word, number::SHORT_DIGITS};

/// A ring whose elements are read from text. All built-in rings are.
///
/// An exact ring of your own joins by `impl TextRing for MyRing {}`. It then reads integers and
/// fractions, and writes by [`Ring::format`].
pub trait TextRing: Ring {
    /// The element, if `text` is a plain number: a short cut for the grammar, which must agree.
    #[doc(hidden)]
    #[inline]
    fn read_plain(&self, text: &str) -> Option<Self::Elem> {
        let negated = text.strip_prefix('-');
        let digits = negated.unwrap_or(text).as_bytes();
        let magnitude = match parse_word(digits) {
            Some(word) if self.is_packed() => self.unpack(&word.into())?,
            Some(word) => self.word(word),
            None if self.is_packed() => self.unpack(short_integer(digits)?.magnitude())?,
            None => self.big_int(&short_integer(digits)?),
        };
        Some(if negated.is_some() { self.neg(&magnitude) } else { magnitude })
    }

    #[doc(hidden)]
    fn write(&self, a: &Self::Elem, out: &mut String) {
        *out += &self.format(a);
    }

    /// The image of `n`.
    #[doc(hidden)]
    fn word(&self, n: u64) -> Self::Elem {
        n.try_into().map_or_else(|_| self.big_int(&n.into()), |n| self.int(n))
    }

    /// Whether the integers of a text stand for [`unpack`](TextRing::unpack) of them, not for their
    /// images.
    #[doc(hidden)]
    #[inline]
    fn is_packed(&self) -> bool {
        false
    }

    /// The element of an extension whose coefficients are the digits of `n`, if there is one.
    #[doc(hidden)]
    fn unpack(&self, _n: &BigUint) -> Option<Self::Elem> {
        None
    }

    /// The generator of an extension by its name, or the imaginary unit by `I`.
    #[doc(hidden)]
    fn constant(&self, _name: &str) -> Option<Self::Elem> {
        None
    }

    /// log₂ of the largest integer in `a`, where that can grow; infinite for a float that is not
    /// finite.
    #[doc(hidden)]
    fn bits(&self, _a: &Self::Elem) -> f64 {
        0.0
    }

    /// The memory of an element, apart from its [`bits`](TextRing::bits).
    #[doc(hidden)]
    fn bytes(&self) -> usize {
        size_of::<Self::Elem>()
    }

    /// The only `q` with `q · b = a`, if it is found; over floats, rounded once.
    #[doc(hidden)]
    fn divide(&self, a: &Self::Elem, b: &Self::Elem) -> Option<Self::Elem> {
        Some(self.mul(a, &self.inv(b)?))
    }
}

fn short_integer(digits: &[u8]) -> Option<BigInt> {
    let is_short = digits.len() <= SHORT_DIGITS && digits.iter().all(u8::is_ascii_digit);
    is_short.then(|| BigInt::parse_bytes(digits, 10))?
}

impl TextRing for Zn {
    #[inline]
    fn write(&self, a: &u64, out: &mut String) {
        *out += itoa::Buffer::new().format(self.canonical(*a));
    }

    #[inline]
    fn word(&self, n: u64) -> u64 {
        self.canonical(n)
    }
}

impl<const LIMBS: usize> TextRing for BigZn<LIMBS> {
    fn write(&self, a: &Self::Elem, out: &mut String) {
        append(out, &self.canonical(a.clone()));
    }

    fn bytes(&self) -> usize {
        size_of::<Self::Elem>().max(self.modulus().bits() as usize / 8)
    }
}

impl TextRing for Integers {
    fn write(&self, a: &BigInt, out: &mut String) {
        match a.to_i64() {
            Some(small) => *out += itoa::Buffer::new().format(small),
            None => append(out, a),
        }
    }

    fn bits(&self, a: &BigInt) -> f64 {
        let mut words = a.iter_u64_digits().rev();
        let (top, below) = (words.next().unwrap_or(1) as f64, words.len() as f64);
        let next = words.next().unwrap_or(0) as f64 / 2f64.powi(64);
        // Rounding must not lift 2ᵏ − 1 to k bits and more.
        ((top + next).log2() + 64.0 * below).min((a.bits().max(1) as f64).next_down())
    }

    fn divide(&self, a: &BigInt, b: &BigInt) -> Option<BigInt> {
        let (quotient, remainder) = (!b.is_zero()).then(|| a.div_rem(b))?;
        remainder.is_zero().then_some(quotient)
    }
}

impl TextRing for Rationals {
    fn bits(&self, a: &BigRational) -> f64 {
        Integers.bits(a.numer()).max(Integers.bits(a.denom()))
    }
}

impl<R: TextRing> TextRing for Extension<R> {
    fn is_packed(&self) -> bool {
        raw::RawExtension::is_packed(self)
    }

    fn unpack(&self, n: &BigUint) -> Option<Self::Elem> {
        raw::RawExtension::unpack(self, n)
    }

    fn constant(&self, name: &str) -> Option<Self::Elem> {
        match name == self.name() {
            true => Some(self.generator()),
            false => Some(self.element([self.base().constant(name)?])),
        }
    }

    fn bits(&self, a: &Self::Elem) -> f64 {
        self.coeffs(a).iter().map(|c| self.base().bits(c)).fold(0.0, f64::max)
    }

    fn bytes(&self) -> usize {
        size_of::<Self::Elem>().max(self.degree() * self.base().bytes())
    }

    fn divide(&self, a: &Self::Elem, b: &Self::Elem) -> Option<Self::Elem> {
        let [b] = self.coeffs(b) else { return Some(self.mul(a, &self.inv(b)?)) };
        let quotients = self.coeffs(a).iter().map(|c| self.base().divide(c, b));
        Some(self.element(quotients.collect::<Option<Vec<_>>>()?))
    }
}

impl TextRing for BinaryField {
    fn constant(&self, name: &str) -> Option<u128> {
        (name.parse() == Ok(self.variable())).then(|| self.generator())
    }
}

/// Texts are read in the extension that it is the model of.
impl TextRing for LongBinary {}

/// These are inline, so that only a program that reads such numbers compiles their arithmetic.
impl TextRing for Numbers {
    #[inline]
    fn write(&self, a: &Number, out: &mut String) {
        with_member!(self, |ring: M| ring.write(M::peel(a), out));
    }

    #[inline]
    fn is_packed(&self) -> bool {
        matches!(self, Self::Extension(ring) if ring.is_packed())
    }

    #[inline]
    fn unpack(&self, n: &BigUint) -> Option<Number> {
        let Self::Extension(ring) = self else { return None };
        ring.unpack(n).map(Extension::wrap)
    }

    #[inline]
    fn constant(&self, name: &str) -> Option<Number> {
        with_member!(self, |ring: M| ring.constant(name).map(M::wrap))
    }

    #[inline]
    fn bits(&self, a: &Number) -> f64 {
        with_member!(self, |ring: M| ring.bits(M::peel(a)))
    }

    #[inline]
    fn bytes(&self) -> usize {
        size_of::<Number>().max(with_member!(self, |ring: M| ring.bytes()))
    }

    #[inline]
    fn divide(&self, a: &Number, b: &Number) -> Option<Number> {
        with_member!(self, |ring: M| ring.divide(M::peel(a), M::peel(b)).map(M::wrap))
    }
}

impl TextRing for Reals {
    #[inline]
    fn read_plain(&self, text: &str) -> Option<f64> {
        read_float(text)
    }

    #[inline]
    fn write(&self, a: &f64, out: &mut String) {
        write_float(*a, out);
    }

    fn bits(&self, a: &f64) -> f64 {
        if a.is_finite() { 0.0 } else { f64::INFINITY }
    }

    fn divide(&self, a: &f64, b: &f64) -> Option<f64> {
        (*b != 0.0).then(|| a / b)
    }
}

impl TextRing for Complexes {
    fn read_plain(&self, text: &str) -> Option<Complex64> {
        let text = text.strip_prefix('(').and_then(|rest| rest.strip_suffix(')')).unwrap_or(text);
        let Some(both) = text.strip_suffix(['j', 'i']) else {
            return read_float(text).map(Complex64::from);
        };
        let splits =
            |pair: &[u8]| matches!(pair[1], b'+' | b'-') && !matches!(pair[0], b'e' | b'E');
        let Some(last) = both.as_bytes().windows(2).rposition(splits) else {
            return Some(Complex64::new(0.0, read_float(both)?));
        };
        Some(Complex64::new(read_float(&both[..=last])?, read_float(&both[last + 1..])?))
    }

    fn write(&self, a: &Complex64, out: &mut String) {
        write_float(a.re, out);
        out.push(if a.im.is_sign_negative() && !a.im.is_nan() { '-' } else { '+' });
        write_float(a.im.abs(), out);
        out.push('j');
    }

    fn constant(&self, name: &str) -> Option<Complex64> {
        (name == "I").then_some(Complex64::I)
    }

    fn bits(&self, a: &Complex64) -> f64 {
        if a.is_finite() { 0.0 } else { f64::INFINITY }
    }

    fn divide(&self, a: &Complex64, b: &Complex64) -> Option<Complex64> {
        (!b.is_zero()).then(|| if b.im == 0.0 { a / b.re } else { a.fdiv(*b) })
    }
}

/// `inf` and `nan` are read by name only, and not for digits that overflow.
#[inline]
fn read_float(text: &str) -> Option<f64> {
    let value: f64 = text.parse().ok()?;
    (value.is_finite() || !text.ends_with(|c: char| c.is_ascii_digit() || c == '.'))
        .then_some(value)
}

#[inline]
fn write_float(a: f64, out: &mut String) {
    let mut buffer = zmij::Buffer::new();
    let text = buffer.format(a);
    match (a.abs() >= 1e16).then(|| text.split_once('+')).flatten() {
        Some((mantissa, exponent)) => out.extend([mantissa, exponent]),
        None => *out += text.strip_suffix(".0").unwrap_or(text),
    }
}

fn append(out: &mut String, value: &dyn std::fmt::Display) {
    write!(out, "{value}").expect("a string takes any text");
}
