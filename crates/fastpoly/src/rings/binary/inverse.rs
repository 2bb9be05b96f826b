//! Inverses modulo h = t^degree + tail, and the test of h that rests on them.

use std::{
    mem,
    ops::{BitXor, Shl},
};

use fastpoly_simd::unstable::{FourWords, is_prime};

/// A polynomial over GF(2), as the bits of a number.
pub(super) trait Bits:
    Copy + Ord + From<u8> + BitXor<Output = Self> + Shl<u32, Output = Self>
{
    /// The degree, unless it is zero.
    fn degree(self) -> u32;
}

impl Bits for u128 {
    fn degree(self) -> u32 {
        self.ilog2()
    }
}

/// `1 / a`, by Euclid's algorithm with one term of a quotient at a time.
pub(super) fn inverse<B: Bits>(degree: u32, tail: B, a: B) -> Option<B> {
    let one = B::from(1);
    if a <= one {
        return (a == one).then_some(one);
    }
    // Each remainder is its cofactor times `a`, modulo h. The first step cancels the leading term of
    // h, for which there may be no bit.
    let shift = degree - a.degree();
    let mut dividend = (tail ^ ((a ^ one << a.degree()) << shift), one << shift);
    let mut divisor = (a, one);
    while dividend.0 > one {
        if dividend.0 < divisor.0 {
            mem::swap(&mut dividend, &mut divisor);
        }
        let shift = dividend.0.degree() - divisor.0.degree();
        dividend = (dividend.0 ^ divisor.0 << shift, dividend.1 ^ divisor.1 << shift);
    }
    (dividend.0 == one).then_some(dividend.1)
}

/// Rabin's test: h of degree d is irreducible if it divides t^(2ᵈ) − t, and is coprime to
/// t^(2^(d/p)) − t for each prime p that divides d. `square` works modulo h.
pub(super) fn is_irreducible<B: Bits>(degree: u32, tail: B, square: impl Fn(B) -> B) -> bool {
    if degree == 1 {
        return true;
    }
    let t = B::from(0b10);
    let mut power = t;
    for i in 1..=degree {
        power = square(power);
        let is_tested = degree.is_multiple_of(i) && is_prime((degree / i).into());
        if is_tested && inverse(degree, tail, power ^ t).is_none() {
            return false;
        }
    }
    power == t
}

/// 256 bits.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Long {
    high: u128,
    low: u128,
}

impl Bits for Long {
    fn degree(self) -> u32 {
        self.high.checked_ilog2().map_or_else(|| self.low.ilog2(), |top| top + 128)
    }
}

impl BitXor for Long {
    type Output = Self;

    fn bitxor(self, other: Self) -> Self {
        Self { high: self.high ^ other.high, low: self.low ^ other.low }
    }
}

impl Shl<u32> for Long {
    type Output = Self;

    fn shl(self, by: u32) -> Self {
        match by {
            ..128 => Self {
                high: self.high << by | self.low.unbounded_shr(128 - by),
                low: self.low << by,
            },
            _ => Self { high: self.low << (by - 128), low: 0 },
        }
    }
}

impl From<u8> for Long {
    fn from(low: u8) -> Self {
        Self { high: 0, low: low.into() }
    }
}

impl From<FourWords> for Long {
    fn from(words: FourWords) -> Self {
        let [a, b, c, d] = words.map(u128::from);
        Self { high: d << 64 | c, low: b << 64 | a }
    }
}

impl From<Long> for FourWords {
    fn from(Long { high, low }: Long) -> Self {
        four_words(low, high)
    }
}

/// The words of `low + high · t¹²⁸`.
#[inline]
pub(super) fn four_words(low: u128, high: u128) -> FourWords {
    [low as u64, (low >> 64) as u64, high as u64, (high >> 64) as u64]
}
