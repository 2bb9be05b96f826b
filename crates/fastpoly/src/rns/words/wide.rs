//! Words modulo primes of 50 bits.

use std::ops::Range;

use fastpoly_simd::unstable::{Channel, Dispatch, Line, mul_mod, vectorize};

use crate::{
    Simd,
    rns::{basis::Basis, planes::Planes},
    word::{Approximate, Divisor},
};

/// Elements whose residues are combined at a time.
const CHUNK: usize = 256;

/// The middle of the range of the residues modulo the primes.
const MIDDLE: u64 = 1 << 49;

/// The most primes for which an [`Approximate`] is good enough. A centred residue adds at most 2⁴⁸ to
/// the quotient and 1/64 to its error, and the three roundings add at most 5/32.
const MAX_APPROXIMATED: usize = 3;

/// Planes modulo the `K` primes of a [`Basis`].
#[derive(Debug)]
pub(super) struct WidePlanes<const K: usize> {
    channels: Vec<Channel>,
    n: u64,
    divisor: Divisor,
    /// (M/pᵢ)⁻¹ mod pᵢ.
    inverses: Vec<u64>,
    /// M/pᵢ mod n, and −M mod n, both shifted for the divisor.
    cofactors: [u64; K],
    minus_product: u64,
    /// M/pᵢ and −M for vector code, and what centring the `yᵢ` takes from the sum.
    approximate: ([Approximate; K], Approximate, Approximate),
    simd: Simd,
}

impl<const K: usize> WidePlanes<K> {
    pub(super) fn new(n: u64, channels: Vec<Channel>, simd: Simd) -> Self {
        let (basis, divisor) =
            (Basis::new(channels.iter().map(Channel::p).collect()), Divisor::new(n));
        let (cofactors, minus_product) = basis.word_constants(n);
        let cofactors: [u64; K] = cofactors.try_into().expect("one for each prime");
        let offset = cofactors.iter().fold(0, |sum, &c| divisor.mul_add(c, MIDDLE, sum));
        let centered = |c: u64| Approximate::centered(c, n);
        Self {
            inverses: basis.inverses(),
            cofactors: cofactors.map(|c| divisor.shifted(c)),
            minus_product: divisor.shifted(minus_product),
            approximate: (cofactors.map(centered), centered(minus_product), centered(offset)),
            channels,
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
        if !self.simd.multiplies_words() || K > MAX_APPROXIMATED {
            for (t, element) in elements {
                let ys = std::array::from_fn(|i| ys[i][t]);
                let product = |(&a, b): (&u64, u64)| u128::from(a) * u128::from(b);
                let sum: u128 = ys.iter().zip(self.cofactors).map(product).sum();
                let correction = product((&Self::multiple(ys), self.minus_product));
                *element = self.divisor.rem_shifted(sum + correction);
            }
            return;
        }
        let (n, (cofactors, minus_product, offset)) = (self.n, self.approximate);
        vectorize!(
            self.simd,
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

impl<const K: usize> Planes<u64> for WidePlanes<K> {
    fn channels(&self) -> &[Channel] {
        &self.channels
    }

    fn encode(&self, elements: &[u64], planes: &mut [Line], lines: Range<usize>) {
        for (channel, plane) in self.channels.iter().zip(planes.chunks_mut(planes.len() / K)) {
            channel.encode(elements, self.n - 1, &mut plane[lines.clone()]);
        }
    }

    fn decode(
        &self,
        planes: &[Line],
        positions: Range<usize>,
        len: usize,
        elements: &mut Vec<u64>,
    ) {
        let (channels, size) = (&self.channels, planes.len() / K);
        let scales: [u64; K] = std::array::from_fn(|i| {
            mul_mod(self.inverses[i], channels[i].inverse_of_len(len), channels[i].p())
        });
        let mut ys = [[0; CHUNK]; K];
        for start in positions.clone().step_by(CHUNK) {
            let count = CHUNK.min(positions.end - start);
            for (i, ys) in ys.iter_mut().enumerate() {
                channels[i].decode(&planes[i * size..][..size], start, scales[i], &mut ys[..count]);
            }
            let known = elements.len();
            elements.resize(known + count, 0);
            self.combine(&ys, &mut elements[known..]);
        }
    }
}
