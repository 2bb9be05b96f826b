//! Products in R[t]/(h) over small word moduli, whose sums of products need no reduction on the way.

use super::ExtensionElem;
use crate::{
    Poly, Ring,
    bulk::{AsWords, Bulk},
};

/// The greatest degree of h for which there is a kernel.
const MAX_DEGREE: usize = 32;

/// A modulus n and an h of degree d with `d · n² ≤ 2⁶⁴`.
pub(super) struct SmallWords {
    n: u64,
    /// ⌊(2⁶⁴ − 1) / n⌋.
    reciprocal: u64,
    degree: usize,
    /// The remainders of t^d, t^(d + 1), …, t^(2d − 2).
    high_powers: Vec<[u32; MAX_DEGREE]>,
}

impl SmallWords {
    /// `None` unless `h` is over such a [`Zn`](crate::Zn).
    pub(super) fn new<R: Ring>(h: &Poly<R>) -> Option<Self> {
        let bulk = h.ring().bulk();
        let AsWords { ring, words, .. } = bulk.as_words()?;
        let (n, degree) = (ring.modulus(), h.degree().filter(|&d| d <= MAX_DEGREE)?);
        n.checked_mul(n)?.checked_mul(degree as u64)?;
        let mut power = vec![0; degree];
        power[degree - 1] = 1;
        let next_power = |_| {
            power.insert(0, 0);
            let top = ring.neg(&power[degree]);
            ring.bulk().add_scaled(&mut power, &top, words(h.coeffs()));
            power.truncate(degree);
            std::array::from_fn(|i| power.get(i).map_or(0, |&c| c as u32))
        };
        let high_powers = (1..degree).map(next_power).collect();
        Some(Self { n, reciprocal: u64::MAX / n, degree, high_powers })
    }

    /// `a · b + c`, unless one of them has too many coefficients, or too large ones.
    #[inline]
    pub(super) fn mul_add<E: Clone>(
        &self,
        base: &AsWords<E>,
        terms: [&ExtensionElem<E>; 3],
    ) -> Option<ExtensionElem<E>> {
        let terms = terms.map(|a| (base.words)(&a.0));
        let mut coeffs = [0; MAX_DEGREE];
        let len = match self.degree {
            ..=2 => self.padded::<2>(terms, &mut coeffs),
            3..=4 => self.padded::<4>(terms, &mut coeffs),
            5..=8 => self.padded::<8>(terms, &mut coeffs),
            9..=16 => self.padded::<16>(terms, &mut coeffs),
            _ => self.padded::<MAX_DEGREE>(terms, &mut coeffs),
        }?;
        Some(ExtensionElem::from_fn(len, (base.element)(&0), |i| (base.element)(&coeffs[i])))
    }

    /// A product and a sum on arrays of `D ≥ d` coefficients, whose loops the compiler unrolls. Returns the
    /// length of the `result`.
    fn padded<const D: usize>(
        &self,
        [a, b, c]: [&[u64]; 3],
        result: &mut [u64; MAX_DEGREE],
    ) -> Option<usize> {
        let [a, b, c] = [self.array::<D>(a)?, self.array(b)?, self.array::<D>(c)?];
        let mut product = [c.map(u64::from), [0; D]];
        let product = product.as_flattened_mut();
        for (i, &a) in a.iter().enumerate() {
            add_scaled(&mut product[i..], a, &b);
        }
        let mut sums: [u64; D] = std::array::from_fn(|i| self.rem(product[i]));
        for (&high, power) in product[self.degree..].iter().zip(&self.high_powers) {
            add_scaled(&mut sums, self.rem(high) as u32, &power[..D]);
        }
        result[..D].copy_from_slice(&sums.map(|sum| self.rem(sum)));
        Some(result[..self.degree].iter().rposition(|&c| c != 0).map_or(0, |last| last + 1))
    }

    #[inline(always)]
    fn array<const D: usize>(&self, coeffs: &[u64]) -> Option<[u32; D]> {
        let words: [u64; D] = std::array::from_fn(|i| coeffs.get(i).copied().unwrap_or(0));
        let fits = coeffs.len() <= self.degree && words.iter().all(|&c| c < self.n);
        fits.then(|| words.map(|c| c as u32))
    }

    /// Barrett's quotient is exact, or one too small.
    #[inline(always)]
    fn rem(&self, a: u64) -> u64 {
        let rest = a - a.carrying_mul(self.reciprocal, 0).1 * self.n;
        rest.min(rest.wrapping_sub(self.n))
    }
}

#[inline(always)]
fn add_scaled(sums: &mut [u64], c: u32, terms: &[u32]) {
    sums.iter_mut().zip(terms).for_each(|(sum, &term)| *sum += u64::from(c) * u64::from(term));
}
