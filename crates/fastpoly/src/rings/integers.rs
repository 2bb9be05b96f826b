//! The integers.

use std::mem::take;

use num_bigint::{BigInt, BigUint};
use num_traits::{One, Zero};

use super::{decimal, hash_words, integer_product};
use crate::{
    Ring, Simd,
    bulk::Bulk,
    cost::{ALLOCATION, Costs},
    model::{Itself, Model},
};

/// The ring Z, exactly. Elements are [`BigInt`].
///
/// A product of polynomials is taken modulo a few word primes, in time soft-linear in the number
/// of coefficients times the size of the largest.
///
/// ```
/// use fastpoly::{Integers, Poly, Ring};
///
/// let p = Poly::new(&Integers, [-1, 0, 1].map(|c| Integers.int(c)));
/// assert_eq!(p.evaluate(&Integers.int(1 << 40)).to_string(), "1208925819614629174706175");
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Integers;

impl Ring for Integers {
    type Elem = BigInt;

    fn zero(&self) -> BigInt {
        BigInt::ZERO
    }

    fn one(&self) -> BigInt {
        BigInt::one()
    }

    fn add(&self, a: &BigInt, b: &BigInt) -> BigInt {
        a + b
    }

    fn sub(&self, a: &BigInt, b: &BigInt) -> BigInt {
        a - b
    }

    fn mul(&self, a: &BigInt, b: &BigInt) -> BigInt {
        integer_product::scalar(a, b)
    }

    fn is_zero(&self, a: &BigInt) -> bool {
        a.is_zero()
    }

    fn big_int(&self, n: &BigInt) -> BigInt {
        n.clone()
    }

    fn hash(&self, a: &BigInt) -> u64 {
        hash_words(a.iter_u64_digits().chain([a.sign() as u64]))
    }

    fn format(&self, a: &BigInt) -> String {
        decimal::text(a)
    }

    fn characteristic(&self) -> Option<BigUint> {
        Some(BigUint::ZERO)
    }

    fn model(&self) -> impl Model<Self> {
        Itself
    }

    fn bulk(&self) -> impl Bulk<Self> {
        IntegerBulk
    }
}

/// `a · b`, in the storage of `a` if `b` is a single word.
pub(super) fn times(a: BigInt, b: &BigInt) -> BigInt {
    crate::threads::checkpoint_before(a.iter_u64_digits().len());
    if b.bits() <= 64 { a * b } else { Integers.mul(&a, b) }
}

struct IntegerBulk;

impl Bulk<Integers> for IntegerBulk {
    fn ring(&self) -> &Integers {
        &Integers
    }

    fn simd(&self) -> Simd {
        Simd::best()
    }

    /// For numbers of a few words.
    fn costs(&self) -> Costs {
        Costs { product: 7.0 * ALLOCATION, ..Costs::one_by_one(&Integers, 4.0 * ALLOCATION) }
    }

    /// log₂ |a|, and zero for zero.
    fn height(&self, a: &BigInt) -> f64 {
        let mut words = a.iter_u64_digits().rev();
        let (top, below) = (words.next().unwrap_or(1) as f64, words.len() as f64);
        (top + words.next().unwrap_or(0) as f64 / 2f64.powi(64)).log2() + 64.0 * below
    }

    fn heap_bytes(&self, a: &BigInt) -> f64 {
        a.bits() as f64 / 8.0
    }

    fn most_bytes(&self, height: f64) -> f64 {
        size_of::<BigInt>() as f64 + height / 8.0
    }

    fn add(&self, a: &mut [BigInt], b: &[BigInt]) {
        a.iter_mut().zip(b).for_each(|(a, b)| *a += b);
    }

    fn sub(&self, a: &mut [BigInt], b: &[BigInt]) {
        a.iter_mut().zip(b).for_each(|(a, b)| *a -= b);
    }

    fn mul_add(&self, a: &mut [BigInt], b: &[BigInt], c: &[BigInt]) {
        a.iter_mut().zip(b).zip(c).for_each(|((a, b), c)| *a = times(take(a), b) + c);
    }

    fn scale(&self, a: &mut [BigInt], c: &BigInt) {
        a.iter_mut().for_each(|a| *a = times(take(a), c));
    }

    fn add_scaled(&self, a: &mut [BigInt], c: &BigInt, b: &[BigInt]) {
        a.iter_mut().zip(b).for_each(|(a, b)| *a += Integers.mul(c, b));
    }

    fn horner(&self, coeffs: &[BigInt], points: &[BigInt], values: &mut [BigInt]) {
        for (value, x) in values.iter_mut().zip(points) {
            *value = coeffs.iter().rev().fold(BigInt::ZERO, |value, c| times(value, x) + c);
        }
    }

    #[cfg_attr(not(feature = "numbers"), inline)]
    fn poly_mul(&self, a: &[BigInt], b: &[BigInt]) -> Option<Vec<BigInt>> {
        Some(integer_product::polynomial(a, b))
    }
}
