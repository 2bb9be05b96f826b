//! Words modulo primes of 30 bits.

use std::{array::from_fn, ops::Range};

use bytemuck::{cast_slice, cast_slice_mut};
use fastpoly_simd::unstable::{Buffer, Channel, Dispatch, Line, mul_mod, vectorize};

use crate::{
    Simd,
    rns::{basis::Basis, planes::Planes},
    word::{Approximate, Divisor},
};

/// The residues in a cache line.
const PER_LINE: usize = size_of::<Line>() / size_of::<u32>();

/// The lines of each plane that are converted at a time.
const CHUNK_LINES: usize = 65;

/// `Σ yᵢ/pᵢ` is summed with this many bits after the point. Fifteen terms then fit a word.
const POINT: u32 = 60;

type Combine = fn(&NarrowPlanes, &[u32], &mut [u64]);

/// The loops for one prime, two, and so on. No sum of products of words needs more than nine.
const COMBINE: [Combine; 9] = [
    NarrowPlanes::combine::<1>,
    NarrowPlanes::combine::<2>,
    NarrowPlanes::combine::<3>,
    NarrowPlanes::combine::<4>,
    NarrowPlanes::combine::<5>,
    NarrowPlanes::combine::<6>,
    NarrowPlanes::combine::<7>,
    NarrowPlanes::combine::<8>,
    NarrowPlanes::combine::<9>,
];

/// Planes modulo the primes of a [`Basis`].
#[derive(Debug)]
pub(super) struct NarrowPlanes {
    channels: Vec<Channel>,
    n: u64,
    divisor: Divisor,
    /// What the low and the high half of a word are multiplied by, on each plane.
    places: Vec<[u64; 2]>,
    /// (M/pᵢ)⁻¹ mod pᵢ, divided by the Montgomery radix.
    inverses: Vec<u64>,
    /// 1/pᵢ, in fixed point.
    reciprocals: Vec<u32>,
    /// M/pᵢ mod n, and −M mod n: shifted for the divisor, and for vector code.
    shifted: (Vec<u64>, u64),
    approximate: (Vec<Approximate>, Approximate),
    simd: Simd,
}

impl NarrowPlanes {
    pub(super) fn new(n: u64, channels: Vec<Channel>, simd: Simd) -> Self {
        let (basis, divisor) =
            (Basis::new(channels.iter().map(Channel::p).collect()), Divisor::new(n));
        let ((cofactors, minus_product), inverses) = (basis.word_constants(n), basis.inverses());
        let places = |c: &Channel| [c.to_montgomery(1), c.to_montgomery((1 << 32) % c.p())];
        let centered = |c: u64| Approximate::centered(c, n);
        Self {
            places: channels.iter().map(places).collect(),
            inverses: channels.iter().zip(inverses).map(|(c, a)| c.from_montgomery(a)).collect(),
            reciprocals: channels
                .iter()
                .map(|channel| ((1 << POINT) / channel.p()) as u32)
                .collect(),
            shifted: (
                cofactors.iter().map(|&c| divisor.shifted(c)).collect(),
                divisor.shifted(minus_product),
            ),
            approximate: (cofactors.into_iter().map(centered).collect(), centered(minus_product)),
            channels,
            n,
            divisor,
            simd,
        }
    }

    /// Fills `elements`, given a row of `ys` for each of the `K` primes, [`CHUNK_LINES`] apart.
    fn combine<const K: usize>(&self, ys: &[u32], elements: &mut [u64]) {
        let ys: [_; K] = from_fn(|i| &ys[i * CHUNK_LINES * PER_LINE..][..elements.len()]);
        let reciprocals = array::<_, K>(&self.reciprocals);
        if !self.simd.multiplies_words() {
            let (cofactors, minus_product) = (array::<_, K>(&self.shifted.0), self.shifted.1);
            let product = |a: u64, b: u64| u128::from(a) * u128::from(b);
            for (t, element) in elements.iter_mut().enumerate() {
                let ys = from_fn(|i| ys[i][t]);
                let sum: u128 = (0..K).map(|i| product(ys[i].into(), cofactors[i])).sum();
                *element = self
                    .divisor
                    .rem_shifted(sum + product(multiple(ys, reciprocals).into(), minus_product));
            }
            return;
        }
        // The quotient is below 2³³, and so is off by far less than ¼.
        let (n, cofactors, minus_product) =
            (self.n, array::<_, K>(&self.approximate.0), self.approximate.1);
        vectorize!(
            self.simd,
            #[inline(always)]
            move || {
                let ys = ys.map(|row| &row[..elements.len()]);
                for t in 0..elements.len() {
                    let ys = from_fn(|i| ys[i][t]);
                    let mut sum = Approximate::ZERO
                        .add_short_multiple(multiple(ys, reciprocals), minus_product);
                    for i in 0..K {
                        sum = sum.add_short_multiple(ys[i], cofactors[i]);
                    }
                    elements[t] = sum.remainder(n);
                }
            },
        );
    }
}

fn array<T: Copy, const K: usize>(constants: &[T]) -> [T; K] {
    constants.try_into().expect("one constant for each prime")
}

/// `k`, the integer nearest to `Σ yᵢ/pᵢ`.
#[inline(always)]
fn multiple<const K: usize>(ys: [u32; K], reciprocals: [u32; K]) -> u32 {
    let mut sum = 1 << (POINT - 1);
    for i in 0..K {
        sum += u64::from(ys[i]) * u64::from(reciprocals[i]);
    }
    (sum >> POINT) as u32
}

impl Planes<u64> for NarrowPlanes {
    fn channels(&self) -> &[Channel] {
        &self.channels
    }

    /// The halves of the words are taken apart once, for all primes.
    fn encode(&self, elements: &[u64], planes: &mut [Line], lines: Range<usize>) {
        let (size, mut at) = (planes.len() / self.channels.len(), lines.start);
        let mut halves = Buffer::dirty(2 * CHUNK_LINES);
        for chunk in elements.chunks(CHUNK_LINES * PER_LINE) {
            let width = chunk.len().div_ceil(PER_LINE);
            let (low, high) = halves[..2 * width].split_at_mut(width);
            (low[width - 1], high[width - 1]) = Default::default();
            vectorize!(
                self.simd,
                #[inline(always)]
                || {
                    let halves =
                        cast_slice_mut::<_, u32>(low)
                            .iter_mut()
                            .zip(cast_slice_mut::<_, u32>(high));
                    for ((low, high), &word) in halves.zip(chunk) {
                        (*low, *high) = (word as u32, (word >> 32) as u32);
                    }
                },
            );
            for (i, plane) in planes.chunks_mut(size).enumerate() {
                let (channel, out, [one, upper]) =
                    (&self.channels[i], &mut plane[at..at + width], self.places[i]);
                match (self.n - 1) >> 32 {
                    0 => channel.scaled(out, one, low),
                    _ => channel.combine(out, one, low, upper, high),
                }
            }
            at += width;
        }
        planes.chunks_mut(size).for_each(|plane| plane[at..lines.end].fill(Line::default()));
    }

    fn decode(
        &self,
        planes: &[Line],
        positions: Range<usize>,
        len: usize,
        elements: &mut Vec<u64>,
    ) {
        let (channels, count) = (&self.channels, self.channels.len());
        let (size, end) = (planes.len() / count, positions.end.div_ceil(PER_LINE));
        let mut scales = [0; COMBINE.len()];
        for (i, channel) in channels.iter().enumerate() {
            scales[i] = mul_mod(self.inverses[i], channel.inverse_of_len(len), channel.p());
        }
        let mut ys = Buffer::dirty(count * CHUNK_LINES);
        for start in (positions.start / PER_LINE..end).step_by(CHUNK_LINES) {
            let width = CHUNK_LINES.min(end - start);
            for (i, row) in ys.chunks_mut(CHUNK_LINES).enumerate() {
                channels[i].scaled(
                    &mut row[..width],
                    scales[i],
                    &planes[i * size + start..][..width],
                );
            }
            let (first, known) = (positions.start.max(start * PER_LINE), elements.len());
            elements.resize(known + positions.end.min((start + width) * PER_LINE) - first, 0);
            let ys = &cast_slice(&ys)[first - start * PER_LINE..];
            COMBINE[count - 1](self, ys, &mut elements[known..]);
        }
    }
}
