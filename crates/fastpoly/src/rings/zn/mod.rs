//! Integers modulo a machine word.

mod bulk;
mod cost;

use std::{fmt, sync::Arc};

use fastpoly_simd::unstable::{Dispatch, is_prime};
use num_bigint::{BigInt, BigUint, Sign};
use num_integer::Integer;

use self::bulk::Shared;
use crate::{
    Error, Result, Ring, Simd,
    bulk::Bulk,
    model::{Itself, Model},
    word::Divisor,
};

/// The integers modulo any `2 ≤ n < 2⁶⁴`, prime or not.
///
/// Elements are plain `u64`. Any value is accepted and stands for its residue; results are below
/// `n`.
///
/// ```
/// use fastpoly::{Ring, Zn};
///
/// let ring = Zn::new(17)?;
/// assert_eq!(ring.mul(&5, &7), 1);
/// assert_eq!(ring.int(-1), 16);
/// # Ok::<(), fastpoly::Error>(())
/// ```
#[derive(Clone)]
pub struct Zn {
    n: u64,
    divisor: Divisor,
    is_prime: bool,
    simd: Simd,
    shared: Arc<Shared>,
}

impl Zn {
    /// The integers modulo `n`. Tables of roots of unity are built when first needed and shared
    /// among clones, so make a ring once and clone it.
    ///
    /// # Errors
    /// If `n < 2`.
    pub fn new(n: u64) -> Result<Self> {
        if n < 2 {
            let reason = format!("the modulus must be at least 2, not {n}");
            return Err(Error::InvalidArgument(reason));
        }
        Ok(Self::build(n, Simd::best()))
    }

    /// The field BabyBear, of 2³¹ − 2²⁷ + 1 elements.
    pub fn baby_bear() -> Self {
        Self::build((1 << 31) - (1 << 27) + 1, Simd::best())
    }

    /// The field KoalaBear, of 2³¹ − 2²⁴ + 1 elements.
    pub fn koala_bear() -> Self {
        Self::build((1 << 31) - (1 << 24) + 1, Simd::best())
    }

    /// The field Mersenne-31, of 2³¹ − 1 elements.
    pub fn mersenne31() -> Self {
        Self::build((1 << 31) - 1, Simd::best())
    }

    /// The field Goldilocks, of 2⁶⁴ − 2³² + 1 elements.
    pub fn goldilocks() -> Self {
        Self::build(0xffff_ffff_0000_0001, Simd::best())
    }

    /// The same ring, computing with `simd`, or with the best back end below it that the
    /// processor has.
    #[must_use]
    pub fn with_simd(&self, simd: Simd) -> Self {
        Self::build(self.n, simd.or_lower())
    }

    /// The modulus.
    pub fn modulus(&self) -> u64 {
        self.n
    }

    /// The back end that this ring computes with.
    pub fn simd(&self) -> Simd {
        self.simd
    }

    fn build(n: u64, simd: Simd) -> Self {
        Self {
            n,
            divisor: Divisor::new(n),
            is_prime: is_prime(n),
            simd,
            shared: Arc::new(Shared::new(n, simd)),
        }
    }

    #[inline]
    fn residue(&self, a: u64) -> u64 {
        #[cold]
        fn reduce(a: u64, n: u64) -> u64 {
            a % n
        }
        if a < self.n { a } else { reduce(a, self.n) }
    }
}

/// `a − b mod n`, for `a < n` and `b ≤ n`.
#[inline(always)]
fn sub_mod(a: u64, b: u64, n: u64) -> u64 {
    let difference = a.wrapping_sub(b);
    std::hint::select_unpredictable(a < b, difference.wrapping_add(n), difference)
}

/// `a + b mod n`, for `a, b < n`.
#[inline(always)]
fn add_mod(a: u64, b: u64, n: u64) -> u64 {
    sub_mod(a, n.wrapping_sub(b), n)
}

impl Ring for Zn {
    type Elem = u64;

    const TYPE_IS_EXACT: Option<bool> = Some(true);

    #[inline]
    fn zero(&self) -> u64 {
        0
    }

    #[inline]
    fn one(&self) -> u64 {
        1
    }

    #[inline]
    fn add(&self, a: &u64, b: &u64) -> u64 {
        add_mod(self.residue(*a), self.residue(*b), self.n)
    }

    #[inline]
    fn sub(&self, a: &u64, b: &u64) -> u64 {
        sub_mod(self.residue(*a), self.residue(*b), self.n)
    }

    #[inline]
    fn mul(&self, a: &u64, b: &u64) -> u64 {
        self.divisor.mul(self.residue(*a), *b)
    }

    fn inv(&self, a: &u64) -> Option<u64> {
        let bezout = i128::from(self.residue(*a)).extended_gcd(&self.n.into());
        (bezout.gcd == 1).then(|| bezout.x.rem_euclid(self.n.into()) as u64)
    }

    #[inline]
    fn is_zero(&self, a: &u64) -> bool {
        self.residue(*a) == 0
    }

    #[inline]
    fn int(&self, n: i64) -> u64 {
        let magnitude = self.residue(n.unsigned_abs());
        if n < 0 { self.neg(&magnitude) } else { magnitude }
    }

    fn big_int(&self, n: &BigInt) -> u64 {
        let radix = self.residue(self.n.wrapping_neg());
        let digits = n.magnitude().iter_u64_digits().rev();
        let magnitude = digits.fold(0, |sum, digit| {
            add_mod(self.divisor.mul(sum, radix), self.divisor.mul(1, digit), self.n)
        });
        if n.sign() == Sign::Minus { self.neg(&magnitude) } else { magnitude }
    }

    #[inline]
    fn canonical(&self, a: u64) -> u64 {
        self.residue(a)
    }

    fn random(&self, words: &mut dyn FnMut() -> u64) -> u64 {
        // 128 random bits leave a bias below 2⁻⁶⁴.
        let bits = u128::from(words()) << 64 | u128::from(words());
        (bits % u128::from(self.n)) as u64
    }

    #[inline]
    fn hash(&self, a: &u64) -> u64 {
        // Folding the two halves of a product mixes every bit into both ends.
        let product = u128::from(*a) * 0x9e37_79b9_7f4a_7c15;
        product as u64 ^ (product >> 64) as u64
    }

    fn is_field(&self) -> bool {
        self.is_prime
    }

    fn characteristic(&self) -> Option<BigUint> {
        Some(self.n.into())
    }

    fn order(&self) -> Option<BigUint> {
        Some(self.n.into())
    }

    fn model(&self) -> impl Model<Self> {
        Itself
    }

    fn bulk(&self) -> impl Bulk<Self> {
        self
    }
}

/// Rings with the same modulus are equal, whatever their back ends.
impl PartialEq for Zn {
    fn eq(&self, other: &Self) -> bool {
        self.n == other.n
    }
}

impl Eq for Zn {}

impl fmt::Debug for Zn {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Zn({}, {})", self.n, self.simd)
    }
}
