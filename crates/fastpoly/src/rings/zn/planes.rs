//! The two ways from word-size residues to planes: as they are, or modulo a few primes.

use std::ops::Range;

use fastpoly_simd::{Field, Line, mul_mod, pow_mod};

use super::divisor::Divisor;
use crate::{Simd, raw::Planes};

/// The most primes that any sum of products of two words needs.
pub(super) const MAX_PRIMES: usize = 4;

/// Elements whose residues are combined at a time.
const CHUNK: usize = 256;

/// One plane, modulo the ring's own modulus.
#[derive(Debug)]
pub(super) struct Native(pub(super) Field);

impl Planes<u64> for Native {
    fn fields(&self) -> &[Field] {
        std::slice::from_ref(&self.0)
    }

    fn is_native(&self) -> bool {
        true
    }

    fn encode(&self, elements: &[u64], plane: &mut [Line], lines: Range<usize>) {
        self.0.encode(elements, self.0.p() - 1, &mut plane[lines]);
    }

    fn decode(&self, plane: &[Line], positions: Range<usize>, len: usize, elements: &mut Vec<u64>) {
        let known = elements.len();
        elements.resize(known + positions.len(), 0);
        self.0.decode(plane, positions.start, self.0.inverse_of_len(len), &mut elements[known..]);
    }
}

/// Planes modulo `K` primes with product M, for integers of magnitude below M/4.
///
/// With `yᵢ = x · (M/pᵢ)⁻¹ mod pᵢ`, such an integer is `x = Σ yᵢ · M/pᵢ − k · M`, where `k` is the
/// integer nearest to `Σ yᵢ/pᵢ`. That gives `x mod n` without forming `x`.
#[derive(Debug)]
pub(super) struct Crt<const K: usize> {
    fields: Vec<Field>,
    n: u64,
    divisor: Divisor,
    /// (M/pᵢ)⁻¹ mod pᵢ.
    inverses: [u64; K],
    /// M/pᵢ mod n, and −M mod n, both shifted for the divisor.
    cofactors: [u64; K],
    minus_product: u64,
}

impl<const K: usize> Crt<K> {
    pub(super) fn new(n: u64, simd: Simd) -> Self {
        let (fields, divisor) = (Field::crt_primes(K, simd), Divisor::new(n));
        let all_but = |i: usize, modulus: u64| {
            let others = (0..K).filter(|&j| j != i);
            others.fold(1, |product, j| mul_mod(product, fields[j].p(), modulus))
        };
        let inverse =
            |i: usize| pow_mod(all_but(i, fields[i].p()), fields[i].p() - 2, fields[i].p());
        Self {
            inverses: std::array::from_fn(inverse),
            cofactors: std::array::from_fn(|i| divisor.shifted(all_but(i, n))),
            minus_product: divisor.shifted((n - all_but(K, n)) % n),
            fields,
            n,
            divisor,
        }
    }

    #[inline(always)]
    fn combine(&self, ys: [u64; K]) -> u64 {
        // The primes are so close to 2⁵⁰ that it serves as the denominator of each.
        let k = (ys.iter().sum::<u64>() + (1 << 49)) >> 50;
        let terms = ys.iter().zip(self.cofactors).map(|(&y, c)| u128::from(y) * u128::from(c));
        self.divisor
            .rem_shifted(terms.sum::<u128>() + u128::from(k) * u128::from(self.minus_product))
    }
}

impl<const K: usize> Planes<u64> for Crt<K> {
    fn fields(&self) -> &[Field] {
        &self.fields
    }

    fn encode(&self, elements: &[u64], planes: &mut [Line], lines: Range<usize>) {
        for (field, plane) in self.fields.iter().zip(planes.chunks_mut(planes.len() / K)) {
            field.encode(elements, self.n - 1, &mut plane[lines.clone()]);
        }
    }

    fn decode(
        &self,
        planes: &[Line],
        positions: Range<usize>,
        len: usize,
        elements: &mut Vec<u64>,
    ) {
        let (fields, size) = (&self.fields, planes.len() / K);
        let scales: [u64; K] = std::array::from_fn(|i| {
            mul_mod(self.inverses[i], fields[i].inverse_of_len(len), fields[i].p())
        });
        let mut ys = [[0; CHUNK]; K];
        for start in positions.clone().step_by(CHUNK) {
            let count = CHUNK.min(positions.end - start);
            for (i, ys) in ys.iter_mut().enumerate() {
                fields[i].decode(&planes[i * size..][..size], start, scales[i], &mut ys[..count]);
            }
            elements.extend((0..count).map(|t| self.combine(std::array::from_fn(|i| ys[i][t]))));
        }
    }
}
