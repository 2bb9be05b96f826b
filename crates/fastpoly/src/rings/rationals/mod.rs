//! The rational numbers.

mod gcd;

use num_bigint::{BigInt, BigUint};
use num_rational::BigRational;
use num_traits::{One, Signed, Zero};

use self::gcd::gcd;
use super::hash_words;
use crate::{
    Integers, Ring, Simd,
    bulk::Bulk,
    cost::{ALLOCATION, Costs},
    model::{Itself, Model},
    product,
};

/// The length of the shorter factor from which a product is taken over Z.
const CLEAR_DENOMINATORS_FROM: usize = 3;

/// The field Q, exactly. Elements are [`BigRational`], in lowest terms; as in num-rational, a
/// denominator must not be zero.
///
/// A product of polynomials is one over [`Integers`], after the denominators are cleared.
///
/// ```
/// use fastpoly::{BigRational, Rationals, Ring};
///
/// let third = BigRational::new(1.into(), 3.into());
/// assert_eq!(Rationals.format(&Rationals.sub(&third, &Rationals.int(2))), "-5/3");
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Rationals;

/// The least common multiple of positive `numbers`.
pub fn lcm<'a>(numbers: impl Iterator<Item = &'a BigInt>) -> BigInt {
    numbers.filter(|n| !n.is_one()).fold(BigInt::one(), |lcm, n| n / gcd(&lcm, n) * lcm)
}

/// The least common denominator of `fractions`, and their numerators over it.
pub(super) fn clear_denominators(fractions: &[BigRational]) -> (BigInt, Vec<BigInt>) {
    let common = lcm(fractions.iter().map(BigRational::denom));
    let numerators = fractions.iter().map(|a| &common / a.denom() * a.numer()).collect();
    (common, numerators)
}

/// `numerator / denominator` in lowest terms, given a `support` that every prime factor of the
/// positive `denominator` divides. It is the faster, the smaller that is.
pub fn reduced_fraction(
    mut numerator: BigInt,
    mut denominator: BigInt,
    support: &BigInt,
) -> BigRational {
    let mut common = gcd(&gcd(&numerator, support), &denominator);
    while !common.is_one() {
        (numerator, denominator) = (numerator / &common, denominator / &common);
        // Squaring takes out a high power in few rounds.
        common = gcd(&gcd(&numerator, &(&common * &common)), &denominator);
    }
    BigRational::new_raw(numerator, denominator)
}

fn lowest_terms(numerator: &BigInt, denominator: &BigInt) -> BigRational {
    let common = gcd(numerator, denominator) * denominator.signum();
    if common.is_one() {
        return BigRational::new_raw(numerator.clone(), denominator.clone());
    }
    BigRational::new_raw(numerator / &common, denominator / &common)
}

impl Ring for Rationals {
    type Elem = BigRational;

    fn zero(&self) -> BigRational {
        BigRational::zero()
    }

    fn one(&self) -> BigRational {
        BigRational::one()
    }

    fn add(&self, a: &BigRational, b: &BigRational) -> BigRational {
        // Only a factor that the denominators share can cancel.
        let shared = gcd(a.denom(), b.denom());
        let (a_rest, b_rest) = (a.denom() / &shared, b.denom() / &shared);
        let sum = a.numer() * &b_rest + b.numer() * &a_rest;
        let (numerator, shared) = lowest_terms(&sum, &shared).into_raw();
        BigRational::new_raw(numerator, shared * a_rest * b_rest)
    }

    fn sub(&self, a: &BigRational, b: &BigRational) -> BigRational {
        self.add(a, &-b)
    }

    fn mul(&self, a: &BigRational, b: &BigRational) -> BigRational {
        let (a, b) = (lowest_terms(a.numer(), b.denom()), lowest_terms(b.numer(), a.denom()));
        BigRational::new_raw(Integers.mul(a.numer(), b.numer()), Integers.mul(a.denom(), b.denom()))
    }

    fn neg(&self, a: &BigRational) -> BigRational {
        -a
    }

    fn inv(&self, a: &BigRational) -> Option<BigRational> {
        (!a.is_zero()).then(|| a.recip())
    }

    fn is_zero(&self, a: &BigRational) -> bool {
        a.is_zero()
    }

    fn pow(&self, a: &BigRational, exponent: u64) -> BigRational {
        let a = self.canonical(a.clone());
        BigRational::new_raw(Integers.pow(a.numer(), exponent), Integers.pow(a.denom(), exponent))
    }

    fn big_int(&self, n: &BigInt) -> BigRational {
        n.clone().into()
    }

    fn canonical(&self, a: BigRational) -> BigRational {
        if a.denom().is_one() { a } else { lowest_terms(a.numer(), a.denom()) }
    }

    /// A random 32-bit integer over a denominator from 1 to 16.
    fn random(&self, words: &mut dyn FnMut() -> u64) -> BigRational {
        let word = words();
        lowest_terms(&(word as i32).into(), &((word >> 60) + 1).into())
    }

    fn hash(&self, a: &BigRational) -> u64 {
        hash_words([a.numer(), a.denom()].map(|part| Integers.hash(part)))
    }

    fn format(&self, a: &BigRational) -> String {
        match a.is_integer() {
            true => Integers.format(a.numer()),
            false => Integers.format(a.numer()) + "/" + &Integers.format(a.denom()),
        }
    }

    fn is_field(&self) -> bool {
        true
    }

    fn characteristic(&self) -> Option<BigUint> {
        Some(BigUint::ZERO)
    }

    fn model(&self) -> impl Model<Self> {
        Itself
    }

    fn bulk(&self) -> impl Bulk<Self> {
        RationalBulk
    }
}

struct RationalBulk;

impl Bulk<Rationals> for RationalBulk {
    fn ring(&self) -> &Rationals {
        &Rationals
    }

    fn simd(&self) -> Simd {
        Simd::best()
    }

    /// For numbers of a few words.
    fn costs(&self) -> Costs {
        Costs { product: 20.0 * ALLOCATION, ..Costs::one_by_one(&Rationals, 60.0 * ALLOCATION) }
    }

    /// In a sum with other powers of `a`, the denominator lengthens the numerator too.
    fn height(&self, a: &BigRational) -> f64 {
        let [numerator, denominator] = [a.numer(), a.denom()].map(|n| Integers.bulk().height(n));
        numerator.max(denominator) + denominator
    }

    fn heap_bytes(&self, a: &BigRational) -> f64 {
        (a.numer().bits() + a.denom().bits()) as f64 / 8.0
    }

    fn most_bytes(&self, height: f64) -> f64 {
        size_of::<BigRational>() as f64 + height / 8.0
    }

    #[cfg_attr(not(feature = "numbers"), inline)]
    fn poly_mul(&self, a: &[BigRational], b: &[BigRational]) -> Option<Vec<BigRational>> {
        if a.len().min(b.len()) < CLEAR_DENOMINATORS_FROM {
            return Some(product::schoolbook(&Rationals, a, b));
        }
        let [(a_common, a), (b_common, b)] =
            [a, b].map(crate::rings::rationals::clear_denominators);
        let common = a_common * b_common;
        Some(product::mul(&Integers, &a, &b).iter().map(|c| lowest_terms(c, &common)).collect())
    }
}
