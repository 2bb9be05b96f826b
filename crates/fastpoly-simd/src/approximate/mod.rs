//! Arithmetic modulo any word, in loops that the compiler vectorises.
//!
//! No vector instruction gives the high half of a 64-bit product. So a sum of products is known in
//! two ways: exactly modulo 2⁶⁴, and roughly as its quotient by n in floating point. Together they
//! determine its remainder. This needs a fused multiply-add and vector products of words, so
//! portable code and NEON divide instead.

#[cfg(all(target_arch = "x86_64", not(fastpoly_portable)))]
mod matmul;

use std::hint::select_unpredictable;

use crate::{Simd, backend::Dispatch, vectorize};

/// From here to its double, the doubles are the integers, and their low 52 bits count them.
const TWO_52: f64 = (1u64 << 52) as f64;

const TWO_32: f64 = (1u64 << 32) as f64;

/// Adding this rounds any number of magnitude below 2⁵¹ to an integer.
const ROUNDER: f64 = 1.5 * TWO_52;

/// Points that go through Horner's rule together, and stay in the first-level cache.
const HORNER_POINTS: usize = 128;

/// An integer x, as x mod 2⁶⁴ and an estimate of x/n.
#[derive(Clone, Copy, Debug)]
pub struct Approximate {
    low: u64,
    quotient: f64,
}

impl Approximate {
    /// x = 0.
    pub const ZERO: Self = Self { low: 0, quotient: 0.0 };

    /// The representative of `c < n` that is nearest to zero, with a correctly rounded quotient.
    pub fn centered(c: u64, n: u64) -> Self {
        let c = i128::from(c) - if c > n / 2 { i128::from(n) } else { 0 };
        let quotient = ((c << 64) / i128::from(n)) as f64 / (TWO_32 * TWO_32);
        Self { low: c as u64, quotient }
    }

    /// `self + digit · factor`, for `|digit| < 2⁵¹` in two's complement.
    #[inline(always)]
    pub fn add_multiple(self, digit: u64, factor: Self) -> Self {
        let real = f64::from_bits(digit.wrapping_add(ROUNDER.to_bits())) - ROUNDER;
        Self {
            low: self.low.wrapping_add(digit.wrapping_mul(factor.low)),
            quotient: real.mul_add(factor.quotient, self.quotient),
        }
    }

    /// Adds a product with a `digit < 2³¹`, which takes fewer instructions.
    #[inline(always)]
    pub fn add_short_multiple(self, digit: u32, factor: Self) -> Self {
        Self {
            low: self.low.wrapping_add(u64::from(digit).wrapping_mul(factor.low)),
            quotient: f64::from(digit as i32).mul_add(factor.quotient, self.quotient),
        }
    }

    /// `x mod n`, if the quotient is below 2⁵¹ in magnitude, and off by less than ¼.
    #[inline(always)]
    pub fn remainder(self, n: u64) -> u64 {
        let rounded = self.quotient + ROUNDER;
        let multiple = rounded.to_bits().wrapping_sub(ROUNDER.to_bits()).wrapping_mul(n);
        let (rest, fraction) =
            (self.low.wrapping_sub(multiple), self.quotient - (rounded - ROUNDER));
        // The rest lies in (−n, n). Far from zero the fraction has its sign, and near zero its top bit.
        let sign = select_unpredictable(fraction.abs() > 0.25, fraction.to_bits(), rest);
        rest.wrapping_add(n & (sign as i64 >> 63) as u64)
    }
}

/// A modulus, and the instruction set that the loops are compiled for.
#[derive(Clone, Copy, Debug)]
pub struct ByQuotients {
    n: u64,
    reciprocal: f64,
    simd: Simd,
}

/// Residues go in and come out below n. All quotients are below 2³⁴, and so off by less than 2⁻¹⁵.
impl ByQuotients {
    /// `None` if this back end divides instead.
    pub fn new(n: u64, simd: Simd) -> Option<Self> {
        simd.multiplies_words().then(|| Self { n, reciprocal: 1.0 / n as f64, simd })
    }

    #[inline(always)]
    fn approximate(self, a: u64) -> Approximate {
        Approximate { low: a, quotient: a as f64 * self.reciprocal }
    }

    /// What the low and the high half of a word are multiplied by, in a product with `b`.
    #[inline(always)]
    fn factor(self, b: u64) -> [Approximate; 2] {
        let low = self.approximate(b);
        let shifted = Approximate { low: b << 32, quotient: low.quotient * TWO_32 };
        [low, self.approximate(shifted.remainder(self.n))]
    }

    /// `a · b + c`.
    #[inline(always)]
    fn mul_add(self, a: u64, [low, high]: [Approximate; 2], c: Approximate) -> u64 {
        c.add_multiple(a & 0xffff_ffff, low).add_multiple(a >> 32, high).remainder(self.n)
    }

    /// `a[k] *= b[k]`.
    pub fn mul(self, a: &mut [u64], b: &[u64]) {
        self.update(
            a,
            [b],
            #[inline(always)]
            move |a, [b]| self.mul_add(a, self.factor(b), self.approximate(0)),
        );
    }

    /// `a[k] = a[k] · b[k] + c[k]`.
    pub fn mul_add_each(self, a: &mut [u64], b: &[u64], c: &[u64]) {
        self.update(
            a,
            [b, c],
            #[inline(always)]
            move |a, [b, c]| self.mul_add(a, self.factor(b), self.approximate(c)),
        );
    }

    /// `a[k] *= c`.
    pub fn scale(self, a: &mut [u64], c: u64) {
        let c = self.factor(c);
        self.update(
            a,
            [],
            #[inline(always)]
            move |a, []| self.mul_add(a, c, self.approximate(0)),
        );
    }

    /// `a[k] += c · b[k]`.
    pub fn add_scaled(self, a: &mut [u64], c: u64, b: &[u64]) {
        let c = self.factor(c);
        self.update(
            a,
            [b],
            #[inline(always)]
            move |a, [b]| self.mul_add(b, c, self.approximate(a)),
        );
    }

    /// Takes each of `values` through Horner's rule with the `lower` coefficients, at its point.
    pub fn horner(self, lower: &[u64], points: &[u64], values: &mut [u64]) {
        let (mut lows, mut quotients) = ([[0; HORNER_POINTS]; 2], [[0.0; HORNER_POINTS]; 2]);
        for (points, values) in points.chunks(HORNER_POINTS).zip(values.chunks_mut(HORNER_POINTS)) {
            vectorize!(
                self.simd,
                #[inline(always)]
                || {
                    for (k, &x) in (0..HORNER_POINTS).zip(points) {
                        for (half, factor) in self.factor(x).into_iter().enumerate() {
                            (lows[half][k], quotients[half][k]) = (factor.low, factor.quotient);
                        }
                    }
                    for &c in lower.iter().rev() {
                        let c = self.approximate(c);
                        for (k, value) in (0..HORNER_POINTS).zip(&mut *values) {
                            let low = Approximate { low: lows[0][k], quotient: quotients[0][k] };
                            let high = Approximate { low: lows[1][k], quotient: quotients[1][k] };
                            *value = self.mul_add(*value, [low, high], c);
                        }
                    }
                },
            );
        }
    }

    /// The product of two nonempty matrices, given and returned by rows, if the back end has a kernel
    /// for it.
    pub fn matmul(self, a: &[&[u64]], b: &[&[u64]]) -> Option<Vec<u64>> {
        assert!(a.iter().all(|row| row.len() == b.len()));
        #[cfg(all(target_arch = "x86_64", not(fastpoly_portable)))]
        if let Some(cpu) = crate::lanes::x86::Avx2::detect() {
            return Some(self.matmul_on(cpu, a, b));
        }
        None
    }

    #[inline(always)]
    fn update<const N: usize>(
        self,
        a: &mut [u64],
        inputs: [&[u64]; N],
        op: impl Fn(u64, [u64; N]) -> u64,
    ) {
        vectorize!(
            self.simd,
            #[inline(always)]
            move || {
                let inputs = inputs.map(|input| &input[..a.len()]);
                for k in 0..a.len() {
                    a[k] = op(a[k], std::array::from_fn(|i| inputs[i][k]));
                }
            },
        );
    }
}
