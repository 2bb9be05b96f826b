//! Operations on many residues at once.

use std::sync::Arc;

use num_bigint::BigInt;

use super::{BigZn, Residue, limbs::LimbModulus, planes::Primes, residue::Digits};
use crate::{
    Integers, Ring, Simd,
    raw::{self, Bulk, Costs, Planes, crt_primes_for},
};

/// A typical length of a transform, and number of terms in a matrix product.
const TYPICAL: usize = 1 << 12;

/// One product of two words, with its share of the carries, in nanoseconds.
const WORD_PRODUCT: f64 = 0.55;

/// An operation on elements that are on the heap, besides its products of words.
const HEAP_OVERHEAD: f64 = 150.0;

/// The way to one plane and back, besides the products, in entrywise products on that plane.
const PLANE_OVERHEAD: f64 = 3.0;

impl<const L: usize> BigZn<L> {
    fn primes_for(&self, len: usize, terms: usize) -> Option<usize> {
        crt_primes_for(self.modulus().bits(), len, terms)
    }

    /// Replaces each of `a` by an operation on it and its partner in `b`.
    #[inline(always)]
    fn update<'a>(
        &self,
        a: &mut [Residue<L>],
        b: impl IntoIterator<Item = &'a Residue<L>>,
        on_limbs: impl Fn(&LimbModulus<L>, &[u64; L], &[u64; L]) -> [u64; L],
        on_elements: impl Fn(&Self, &Residue<L>, &Residue<L>) -> Residue<L>,
    ) {
        for (a, b) in a.iter_mut().zip(b) {
            match (&self.shared.inline, &mut a.0, &b.0) {
                (Some(n), Digits::Inline(a), Digits::Inline(b)) => *a = on_limbs(n, a, b),
                _ => *a = on_elements(self, a, b),
            }
        }
    }
}

impl<const L: usize> Bulk<BigZn<L>> for &BigZn<L> {
    fn ring(&self) -> &BigZn<L> {
        self
    }

    fn simd(&self) -> Simd {
        self.simd
    }

    fn costs(&self) -> Costs {
        let words = self.modulus().bits().div_ceil(64) as f64;
        let (scalar, handling) = match self.shared.inline {
            Some(_) => (WORD_PRODUCT * (3 * L * L + 4 * L) as f64, L as f64),
            None => (HEAP_OVERHEAD + WORD_PRODUCT * 6.0 * words * words, HEAP_OVERHEAD / 2.0),
        };
        let Some(seam) = self.planes(TYPICAL, TYPICAL) else {
            return Costs { product: scalar / 4.0, ..Costs::one_by_one(scalar) };
        };
        let (primes, lanes) = (seam.fields().len() as f64, seam.fields()[0].speed());
        let encode = handling + primes * (1.3 * words * lanes.multiply_add + lanes.entrywise);
        let decode =
            handling + primes * (WORD_PRODUCT * (words + 2.0) + PLANE_OVERHEAD * lanes.entrywise);
        Costs {
            matmul: primes * lanes.multiply_add,
            matmul_entry: (encode + decode) / 2.0,
            product: 6.5 * primes * lanes.level + 2.0 * (encode + decode) / TYPICAL.ilog2() as f64,
            ..Costs::one_by_one(scalar)
        }
    }

    fn planes(&self, len: usize, terms: usize) -> Option<Arc<dyn Planes<Residue<L>>>> {
        let primes = self.primes_for(len, terms)?;
        let known = &self.shared.planes[primes - self.primes_for(1, 0)?];
        Some(known.get_or_init(|| Arc::new(Primes::new(self.modulus(), primes, self.simd))).clone())
    }

    fn add(&self, a: &mut [Residue<L>], b: &[Residue<L>]) {
        self.update(a, b, LimbModulus::add, Ring::add);
    }

    fn sub(&self, a: &mut [Residue<L>], b: &[Residue<L>]) {
        self.update(a, b, LimbModulus::sub, Ring::sub);
    }

    fn mul(&self, a: &mut [Residue<L>], b: &[Residue<L>]) {
        self.update(a, b, LimbModulus::mul, Ring::mul);
    }

    fn scale(&self, a: &mut [Residue<L>], c: &Residue<L>) {
        self.update(a, std::iter::repeat(c), LimbModulus::mul, Ring::mul);
    }

    fn horner(&self, coeffs: &[Residue<L>], points: &[Residue<L>], values: &mut [Residue<L>]) {
        values.fill(coeffs.last().cloned().unwrap_or_else(|| self.zero()));
        for c in coeffs.iter().rev().skip(1) {
            Bulk::mul(self, values, points);
            self.update(values, std::iter::repeat(c), LimbModulus::add, Ring::add);
        }
    }

    /// Only a modulus too large for planes comes here.
    fn poly_mul(&self, a: &[Residue<L>], b: &[Residue<L>]) -> Vec<Residue<L>> {
        let lift = |a: &Residue<L>| BigInt::from(a.value().into_owned());
        let [a, b] = [a, b].map(|factor| factor.iter().map(lift).collect::<Vec<_>>());
        raw::mul(&Integers, &a, &b).iter().map(|c| self.big_int(c)).collect()
    }
}
