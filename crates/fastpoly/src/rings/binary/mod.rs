//! The fields GF(2)[t]/(h), with a bit for each coefficient.

mod bulk;
mod cost;
mod inverse;
mod long;
mod matmul;
mod product;
mod words;

use std::fmt;

use fastpoly_simd::unstable::{BinaryModulus, Carryless, Dispatch};
use num_bigint::{BigInt, BigUint};

pub use self::long::LongBinary;
use super::hash_words;
use crate::{
    Error, Result, Ring, Simd,
    bulk::Bulk,
    model::{Itself, Model},
};

/// The field GF(2ᵈ) = GF(2)\[t\]/(h), for an irreducible h of degree d ≤ 128.
///
/// Elements are plain `u128`, whose bit i is the coefficient of tⁱ. Any value is accepted and stands
/// for its remainder by h; results are below 2ᵈ. [`Ring::int`] is the image of an integer, which is 0
/// or 1, and no way to write an element.
///
/// Products use the processor's carry-less multiplier. An [`Extension`](crate::Extension) of Z/2
/// computes in this type too, whether its h is irreducible or not, but pays for converting.
///
/// ```
/// use fastpoly::{BinaryField, Ring};
///
/// // The field of AES, with h = t⁸ + t⁴ + t³ + t + 1.
/// let field = BinaryField::new(8, 0x1b)?;
/// assert_eq!(field.mul(&0x57, &0x83), 0xc1);
/// assert_eq!(field.inv(&0x53), Some(0xca));
/// assert_eq!(field.format(&0x83), "t^7 + t + 1");
/// # Ok::<(), fastpoly::Error>(())
/// ```
#[derive(Clone)]
pub struct BinaryField {
    modulus: BinaryModulus,
    simd: Simd,
    /// False only in the model of an extension, which no caller gets to see.
    is_field: bool,
    variable: char,
}

impl BinaryField {
    /// The greatest degree.
    pub const MAX_DEGREE: usize = 128;

    /// The field with h = t^`degree` + `low_bits`.
    ///
    /// # Errors
    /// If `degree` is not from 1 to 128, `low_bits` is not below 2^`degree`, or h is reducible.
    pub fn new(degree: usize, low_bits: u128) -> Result<Self> {
        let refuse = |reason: String| Err(Error::InvalidArgument(reason));
        check_degree(degree)?;
        if low_bits.unbounded_shr(degree as u32) != 0 {
            return refuse(format!(
                "the low bits of a polynomial of degree {degree} must be below 2^{degree}, not \
                 {low_bits:#x}: leave out the leading term"
            ));
        }
        match Self::quotient(degree, low_bits, Simd::best()) {
            field if field.is_field => Ok(field),
            ring => refuse(format!("{} is reducible over GF(2)", ring.format_modulus())),
        }
    }

    /// The field of this `degree` with the least [`low_bits`](Self::low_bits). For 8 and 128 its h is
    /// that of AES and of GCM.
    ///
    /// # Errors
    /// If `degree` is not from 1 to 128.
    ///
    /// ```
    /// use fastpoly::BinaryField;
    ///
    /// assert_eq!(BinaryField::of_degree(128)?.low_bits(), 0x87);
    /// # Ok::<(), fastpoly::Error>(())
    /// ```
    pub fn of_degree(degree: usize) -> Result<Self> {
        check_degree(degree)?;
        let mut rings = (1..).step_by(2).map(|bits| Self::quotient(degree, bits, Simd::best()));
        Ok(rings.find(|ring| ring.is_field).expect("every degree has an irreducible polynomial"))
    }

    /// As [`BinaryField::new`], for any h that fits.
    pub(crate) fn quotient(degree: usize, low_bits: u128, simd: Simd) -> Self {
        let modulus = BinaryModulus::new(degree as u32, low_bits, Carryless::new(simd));
        let is_field =
            inverse::is_irreducible(modulus.degree(), low_bits, |a| modulus.product(a, a));
        Self { modulus, simd, is_field, variable: 't' }
    }

    /// The same field, computing with `simd`, or with the best back end below it that the
    /// processor has.
    #[must_use]
    pub fn with_simd(&self, simd: Simd) -> Self {
        Self::quotient(self.degree(), self.low_bits(), simd.or_lower()).with_variable(self.variable)
    }

    /// The same field, printing `variable` for t.
    #[must_use]
    pub fn with_variable(&self, variable: char) -> Self {
        Self { variable, ..self.clone() }
    }

    /// The degree of h.
    #[inline]
    pub fn degree(&self) -> usize {
        self.modulus.degree() as usize
    }

    /// h without its leading term.
    pub fn low_bits(&self) -> u128 {
        self.modulus.tail()
    }

    /// The element t.
    pub fn generator(&self) -> u128 {
        self.canonical(0b10)
    }

    /// The letter that prints for t.
    pub fn variable(&self) -> char {
        self.variable
    }

    /// The back end that this field computes with.
    pub fn simd(&self) -> Simd {
        self.simd
    }

    /// The bits of an element.
    #[inline]
    fn mask(&self) -> u128 {
        u128::MAX >> (128 - self.modulus.degree())
    }

    /// Long division, for an `a` with more bits than an element.
    #[cold]
    fn remainder(&self, mut a: u128) -> u128 {
        let degree = self.modulus.degree();
        while let Some(shift) = a.checked_ilog2().and_then(|top| top.checked_sub(degree)) {
            a ^= (1 << degree | self.low_bits()) << shift;
        }
        a
    }

    fn format_modulus(&self) -> String {
        format_sum(
            self.variable,
            &mut [self.degree()].into_iter().chain(exponents(self.low_bits())),
        )
    }
}

/// The sum of the powers of `variable` with these `exponents`.
fn format_sum(variable: char, exponents: &mut dyn Iterator<Item = usize>) -> String {
    let term = |exponent| match exponent {
        0 => "1".into(),
        1 => variable.to_string(),
        _ => format!("{variable}^{exponent}"),
    };
    let terms: Vec<_> = exponents.map(term).collect();
    if terms.is_empty() { "0".into() } else { terms.join(" + ") }
}

fn check_degree(degree: usize) -> Result<()> {
    match degree {
        1..=BinaryField::MAX_DEGREE => Ok(()),
        _ => Err(Error::InvalidArgument(format!(
            "the degree of a binary field must be from 1 to 128, not {degree}"
        ))),
    }
}

/// The exponents of the terms of `a`, the highest first.
fn exponents(a: u128) -> impl Iterator<Item = usize> {
    (0..128).rev().filter(move |i| a >> i & 1 == 1)
}

impl Ring for BinaryField {
    type Elem = u128;

    const TYPE_IS_EXACT: Option<bool> = Some(true);

    #[inline]
    fn zero(&self) -> u128 {
        0
    }

    #[inline]
    fn one(&self) -> u128 {
        1
    }

    #[inline]
    fn add(&self, a: &u128, b: &u128) -> u128 {
        self.canonical(a ^ b)
    }

    #[inline]
    fn sub(&self, a: &u128, b: &u128) -> u128 {
        self.add(a, b)
    }

    fn mul(&self, a: &u128, b: &u128) -> u128 {
        self.modulus.product(self.canonical(*a), self.canonical(*b))
    }

    fn inv(&self, a: &u128) -> Option<u128> {
        inverse::inverse(self.modulus.degree(), self.low_bits(), self.canonical(*a))
    }

    #[inline]
    fn is_zero(&self, a: &u128) -> bool {
        self.canonical(*a) == 0
    }

    #[inline]
    fn int(&self, n: i64) -> u128 {
        (n & 1) as u128
    }

    fn big_int(&self, n: &BigInt) -> u128 {
        n.magnitude().bit(0).into()
    }

    #[inline]
    fn canonical(&self, a: u128) -> u128 {
        if a <= self.mask() { a } else { self.remainder(a) }
    }

    fn random(&self, words: &mut dyn FnMut() -> u64) -> u128 {
        let (low, high) = (words(), if self.degree() > 64 { words() } else { 0 });
        (u128::from(high) << 64 | u128::from(low)) & self.mask()
    }

    #[inline]
    fn hash(&self, a: &u128) -> u64 {
        hash_words([*a as u64, (a >> 64) as u64])
    }

    fn format(&self, a: &u128) -> String {
        format_sum(self.variable, &mut exponents(self.canonical(*a)))
    }

    fn is_field(&self) -> bool {
        self.is_field
    }

    fn characteristic(&self) -> Option<BigUint> {
        Some(2u32.into())
    }

    fn order(&self) -> Option<BigUint> {
        Some(BigUint::from(1u32) << self.degree())
    }

    fn model(&self) -> impl Model<Self> {
        Itself
    }

    fn bulk(&self) -> impl Bulk<Self> {
        self
    }
}

/// Fields with the same h are equal, whatever their back ends and letters.
impl PartialEq for BinaryField {
    fn eq(&self, other: &Self) -> bool {
        (self.degree(), self.low_bits()) == (other.degree(), other.low_bits())
    }
}

impl Eq for BinaryField {}

impl fmt::Debug for BinaryField {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "BinaryField({}, {})", self.format_modulus(), self.simd)
    }
}
