//! Products in R[t]/(h) over small word moduli, whose sums of products need no reduction on the way.

use std::any::Any;

use super::ExtensionElem;
use crate::{Poly, Ring, Zn, raw::Bulk};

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
    /// `None` unless `h` is over such a [`Zn`].
    pub(super) fn new<R: Ring>(h: &Poly<R>) -> Option<Self> {
        let h: &Poly<Zn> = (h as &dyn Any).downcast_ref()?;
        let (n, degree) = (h.ring().modulus(), h.degree().filter(|&d| d <= MAX_DEGREE)?);
        n.checked_mul(n)?.checked_mul(degree as u64)?;
        let mut power = vec![0; degree];
        power[degree - 1] = 1;
        let next_power = |_| {
            power.insert(0, 0);
            let top = h.ring().neg(&power[degree]);
            h.ring().bulk().add_scaled(&mut power, &top, h.coeffs());
            power.truncate(degree);
            std::array::from_fn(|i| power.get(i).map_or(0, |&c| c as u32))
        };
        let high_powers = (1..degree).map(next_power).collect();
        Some(Self { n, reciprocal: u64::MAX / n, degree, high_powers })
    }

    /// `a · b + c`, unless one of them has too many coefficients, or too large ones.
    #[inline]
    pub(super) fn mul_add<E: 'static>(
        &self,
        terms: [&ExtensionElem<E>; 3],
    ) -> Option<ExtensionElem<E>> {
        let [a, b, c] = terms.map(|a| (a as &dyn Any).downcast_ref::<ExtensionElem<u64>>());
        let terms = [&a?.0[..], &b?.0[..], &c?.0[..]];
        let mut result = ExtensionElem::<E>(Default::default());
        let words = (&mut result as &mut dyn Any).downcast_mut()?;
        match self.degree {
            ..=2 => self.padded::<2>(terms, words),
            3..=4 => self.padded::<4>(terms, words),
            5..=8 => self.padded::<8>(terms, words),
            9..=16 => self.padded::<16>(terms, words),
            _ => self.padded::<MAX_DEGREE>(terms, words),
        }?;
        Some(result)
    }

    /// The same on arrays of `D ≥ d` coefficients, whose loops the compiler unrolls.
    fn padded<const D: usize>(
        &self,
        [a, b, c]: [&[u64]; 3],
        result: &mut ExtensionElem<u64>,
    ) -> Option<()> {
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
        let coeffs = &sums.map(|sum| self.rem(sum))[..self.degree];
        let len = coeffs.iter().rposition(|&c| c != 0).map_or(0, |last| last + 1);
        *result = ExtensionElem::from_fn(len, &0, |i| &coeffs[i]);
        Some(())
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
