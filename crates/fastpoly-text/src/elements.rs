//! What the numbers of an array stand for in each ring.

use fastpoly::{
    BigZn, Complex64, Complexes, Extension, Reals, Zn,
    unstable::{model::Numbers, raw::RawExtension},
};

use crate::{ParseError, TextRing};

/// Enough decimal places to write any double exactly.
const EXACT_PLACES: usize = 1074;

/// Why a float is no element of a ring.
#[derive(Clone, Debug)]
pub enum Flaw {
    /// It has an imaginary part.
    Complex,
    /// It is infinite, or NaN.
    NotFinite,
    /// It is not below two to this power, so it may be a rounded integer.
    Large(u32),
    /// Its shortest text, which is this, is not its exact value.
    Rounded(String),
    /// It is exact, but the ring lacks it for this reason.
    Foreign(String),
}

/// The way from numbers to elements, and for words back.
pub trait Elements: TextRing {
    /// Why [`natural`](Elements::natural) or [`integer`](Elements::integer) fails.
    const NOT_PACKED: &str =
        "a packed element is an integer below the number of elements in the ring";

    /// The element equal to `z`, in a ring of floats that has one.
    fn float(&self, _z: Complex64) -> Option<Self::Elem> {
        None
    }

    /// The element that the number `n` stands for, if there is one.
    #[inline(always)]
    fn natural(&self, n: u64) -> Option<Self::Elem> {
        if self.is_packed() { self.unpack(&n.into()) } else { Some(self.word(n)) }
    }

    /// The element that a number with a sign stands for.
    #[inline(always)]
    fn integer(&self, n: i64) -> Option<Self::Elem> {
        if !self.is_packed() {
            return Some(self.int(n));
        }
        self.natural(n.unsigned_abs()).map(|a| if n < 0 { self.neg(&a) } else { a })
    }

    /// The element that a float stands for, which had so many `bytes` a part. The caller lends
    /// its compiled way to `parse` an element.
    ///
    /// # Errors
    /// In an exact ring, unless it is real and shows no sign of rounding.
    #[inline]
    fn any_float(
        &self,
        z: Complex64,
        bytes: usize,
        parse: fn(&Self, &str) -> Result<Self::Elem, ParseError>,
    ) -> Result<Self::Elem, Flaw> {
        if let Some(element) = self.float(z) {
            return Ok(element);
        }
        check_exact(z, bytes)?;
        match z.re.fract() == 0.0 {
            true => self.integer(z.re as i64).ok_or_else(|| Flaw::Foreign(Self::NOT_PACKED.into())),
            false => parse(self, &z.re.to_string())
                .map_err(|error| Flaw::Foreign(format!("cannot read {}: {}", z.re, error.cause()))),
        }
    }

    /// The word that stands for `a`, if words stand for all elements.
    fn as_word(&self, _a: &Self::Elem) -> Option<u64> {
        None
    }
}

impl Elements for Numbers {}

impl Elements for BigZn {}

impl Elements for Zn {
    #[inline]
    fn as_word(&self, a: &u64) -> Option<u64> {
        Some(*a)
    }
}

impl Elements for Reals {
    #[inline]
    fn float(&self, z: Complex64) -> Option<f64> {
        (z.im == 0.0).then_some(z.re)
    }
}

impl Elements for Complexes {
    #[inline]
    fn float(&self, z: Complex64) -> Option<Complex64> {
        Some(z)
    }
}

impl Elements for Extension<Zn> {
    #[inline]
    fn natural(&self, n: u64) -> Option<Self::Elem> {
        if !TextRing::is_packed(self) {
            return Some(self.collect([n % self.base().modulus()].into_iter()));
        }
        let (radix, mut rest) = (self.base().modulus(), n);
        let digit = || {
            let before = rest;
            rest /= radix;
            (before > 0).then_some(before % radix)
        };
        let element = self.collect(std::iter::from_fn(digit).take(self.degree()));
        (rest == 0).then_some(element)
    }

    #[inline]
    fn as_word(&self, a: &Self::Elem) -> Option<u64> {
        let radix = self.base().modulus();
        let order = u128::from(radix).checked_pow(self.degree().try_into().ok()?)?;
        let pack = || self.coeffs(a).iter().rfold(0, |n, digit| n * radix + digit);
        (TextRing::is_packed(self) && order <= 1 << 64).then(pack)
    }
}

fn check_exact(z: Complex64, bytes: usize) -> Result<(), Flaw> {
    let x = z.re;
    let precision = match bytes {
        8 => f64::MANTISSA_DIGITS,
        4 => f32::MANTISSA_DIGITS,
        _ => 11,
    };
    let shortest = || if bytes == 8 { x.to_string() } else { (x as f32).to_string() };
    if z.im != 0.0 {
        Err(Flaw::Complex)
    } else if !x.is_finite() {
        Err(Flaw::NotFinite)
    } else if x.abs() >= (1u64 << precision) as f64 {
        Err(Flaw::Large(precision))
    } else if x.fract() != 0.0 && format!("{x:.EXACT_PLACES$}").trim_end_matches('0') != shortest()
    {
        Err(Flaw::Rounded(shortest()))
    } else {
        Ok(())
    }
}
