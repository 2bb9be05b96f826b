//! The two ways from word-size residues to planes: as they are, or modulo a few primes.

use std::ops::Range;

use fastpoly_simd::{Field, Line, mul_mod, pow_mod};

use super::{divisor::Divisor, estimate::Estimate};
use crate::{Simd, raw::Planes};

/// The most primes that any sum of products of two words needs.
pub(super) const MAX_PRIMES: usize = 4;

/// Elements whose residues are combined at a time.
const CHUNK: usize = 256;

/// The middle of the range of the residues modulo the primes.
const MIDDLE: u64 = 1 << 49;

/// The most primes for which an [`Estimate`] is good enough. A centred residue adds at most 2⁴⁸ to
/// the quotient and 1/64 to its error, and the three roundings add at most 5/32.
const MAX_ESTIMATED: usize = 3;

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
    /// The same for vector code, and what centring the `yᵢ` takes from the sum.
    estimates: ([Estimate; K], Estimate, Estimate),
    simd: Simd,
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
        let cofactors: [u64; K] = std::array::from_fn(|i| all_but(i, n));
        let minus_product = (n - all_but(K, n)) % n;
        let offset = cofactors.iter().fold(0, |sum, &c| divisor.mul_add(c, MIDDLE, sum));
        let centered = |c: u64| Estimate::centered(c, n);
        Self {
            inverses: std::array::from_fn(inverse),
            cofactors: cofactors.map(|c| divisor.shifted(c)),
            minus_product: divisor.shifted(minus_product),
            estimates: (cofactors.map(centered), centered(minus_product), centered(offset)),
            fields,
            n,
            divisor,
            simd,
        }
    }

    /// `k`. The primes are so close to 2⁵⁰ that it serves as the denominator of each.
    #[inline(always)]
    fn multiple(ys: [u64; K]) -> u64 {
        (ys.iter().sum::<u64>() + MIDDLE) >> 50
    }

    /// Fills `elements`, given a row of `ys` for each prime.
    fn combine(&self, ys: &[[u64; CHUNK]; K], elements: &mut [u64]) {
        let elements = (0..CHUNK).zip(elements);
        if self.simd == Simd::Portable || K > MAX_ESTIMATED {
            for (t, element) in elements {
                let ys = std::array::from_fn(|i| ys[i][t]);
                let product = |(&a, b): (&u64, u64)| u128::from(a) * u128::from(b);
                let sum: u128 = ys.iter().zip(self.cofactors).map(product).sum();
                let correction = product((&Self::multiple(ys), self.minus_product));
                *element = self.divisor.rem_shifted(sum + correction);
            }
            return;
        }
        let (n, (cofactors, minus_product, offset)) = (self.n, self.estimates);
        self.simd.vectorize(
            #[inline(always)]
            move || {
                for (t, element) in elements {
                    let ys = std::array::from_fn(|i| ys[i][t]);
                    let mut sum = offset.add_multiple(Self::multiple(ys), minus_product);
                    for i in 0..K {
                        sum = sum.add_multiple(ys[i].wrapping_sub(MIDDLE), cofactors[i]);
                    }
                    *element = sum.remainder(n);
                }
            },
        );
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
            let known = elements.len();
            elements.resize(known + count, 0);
            self.combine(&ys, &mut elements[known..]);
        }
    }
}
