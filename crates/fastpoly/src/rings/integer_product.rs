//! Products over Z, modulo a few word primes.
//!
//! Each coefficient is read as a polynomial in 2⁶⁴, and the two variables are merged into one by
//! Kronecker substitution. So four primes suffice, however large the coefficients are.

use std::{slice, sync::LazyLock};

use num_bigint::{BigInt, BigUint, Sign};

use super::natural;
use crate::{
    Integers, Ring, Simd, Zn, product,
    rns::{WIDE, mixed_radix},
};

/// Enough for a sum of 2⁶⁴ products of words, with its sign.
static FIELDS: LazyLock<Vec<Zn>> = LazyLock::new(|| {
    WIDE.channels(4, Simd::best()).iter().flat_map(|channel| Zn::new(channel.p())).collect()
});

/// The words in the smaller of two numbers from which transforms beat num-bigint's product.
const SCALAR_TRANSFORM_FROM: u64 = 1500;

/// What a product of two big integers costs besides its products of words, in such products.
const SCALAR_OVERHEAD: usize = 40;

/// What a word of the packed product costs, in products of words.
const PACKED_WORD_COST: usize = 80;

/// What a coefficient of the packed product costs besides its words, in products of words.
const PACKED_OVERHEAD: usize = 200;

/// The product of two integers, in soft-linear time.
pub(super) fn scalar(a: &BigInt, b: &BigInt) -> BigInt {
    crate::threads::checkpoint_before(a.iter_u64_digits().len() * b.iter_u64_digits().len());
    if a.bits().min(b.bits()) < 64 * SCALAR_TRANSFORM_FROM {
        return a * b;
    }
    by_primes(&Factor::new(slice::from_ref(a)), &Factor::new(slice::from_ref(b))).swap_remove(0)
}

/// The product of two nonempty polynomials.
pub(super) fn polynomial(a: &[BigInt], b: &[BigInt]) -> Vec<BigInt> {
    let (a, b) = (Factor::new(a), Factor::new(b));
    let packed = (a.coeffs.len() + b.coeffs.len())
        .saturating_mul(PACKED_OVERHEAD + PACKED_WORD_COST * (a.width() + b.width()));
    let classical = (a.coeffs.len().saturating_mul(b.coeffs.len()))
        .saturating_mul(SCALAR_OVERHEAD)
        .saturating_add(a.words().saturating_mul(b.words()));
    match classical <= packed {
        true => product::schoolbook(&Integers, a.coeffs, b.coeffs),
        false => by_primes(&a, &b),
    }
}

struct Factor<'a> {
    coeffs: &'a [BigInt],
    /// Of the largest coefficient.
    bits: u64,
}

impl<'a> Factor<'a> {
    fn new(coeffs: &'a [BigInt]) -> Self {
        Self { coeffs, bits: coeffs.iter().map(BigInt::bits).fold(1, u64::max) }
    }

    /// The words in the largest coefficient.
    fn width(&self) -> usize {
        self.bits.div_ceil(64) as usize
    }

    /// The words in all coefficients.
    fn words(&self) -> usize {
        self.coeffs.iter().map(|c| c.iter_u64_digits().len()).sum()
    }

    /// The words of each coefficient, with its sign, `stride` apart.
    fn pack(&self, channel: &Zn, stride: usize) -> Vec<u64> {
        let mut packed = vec![0; (self.coeffs.len() - 1) * stride + self.width()];
        for (slots, c) in packed.chunks_mut(stride).zip(self.coeffs) {
            let unit = channel.int(if c.sign() == Sign::Minus { -1 } else { 1 });
            for (slot, word) in slots.iter_mut().zip(c.iter_u64_digits()) {
                *slot = channel.mul(&unit, &word);
            }
        }
        packed
    }
}

fn by_primes(a: &Factor, b: &Factor) -> Vec<BigInt> {
    let stride = a.width() + b.width() - 1;
    let terms = a.coeffs.len().min(b.coeffs.len()) * a.width().min(b.width());
    // Adding 2^bound makes each entry of the packed product positive, and less than twice that.
    let bound = a.bits.min(64) + b.bits.min(64) + u64::from(terms.next_power_of_two().ilog2());
    // Such an entry needs no sign, and no margin.
    let channels = &FIELDS[..WIDE.count_for(bound as f64 - 1.0, 1).expect("four primes suffice")];
    let product_modulo = |channel: &Zn| {
        let mut product = product::mul(channel, &a.pack(channel, stride), &b.pack(channel, stride));
        let offset = channel.pow(&2, bound);
        product.iter_mut().for_each(|entry| *entry = channel.add(entry, &offset));
        product
    };
    let digits = mixed_radix(channels, channels.iter().map(product_modulo));
    let offsets = BigInt::from(natural(vec![1; stride]) << bound);
    let coefficient = |i: usize| {
        let sum =
            channels.iter().zip(&digits).rev().fold(BigUint::ZERO, |sum, (channel, digits)| {
                sum * channel.modulus() + natural(digits[i * stride..][..stride].iter().copied())
            });
        BigInt::from(sum) - &offsets
    };
    (0..a.coeffs.len() + b.coeffs.len() - 1).map(coefficient).collect()
}
