//! From big residues to planes modulo many word primes, and back. Each way is a matrix product.

mod half_words;

use std::{array::from_fn, ops::Range};

use bytemuck::{cast_slice, cast_slice_mut};
use fastpoly_simd::unstable::{Buffer, Channel, Line, Width, mul_mod, vectorize};
use num_bigint::BigUint;

use self::half_words::{HalfWords, LANES, Row};
use super::{basis::Basis, planes::Planes};
use crate::{Residue, Simd, rings::natural};

/// Residues are cut into digits of so many bits, which lie below every narrow or wide prime.
const NARROW_DIGIT: usize = 29;
const WIDE_DIGIT: usize = 49;

/// Elements that are converted at a time. Rows a power of two apart would compete in the cache.
const CHUNK: usize = 9 * LANES;

/// Planes modulo primes with product M, for integers of magnitude below M/4.
#[derive(Debug)]
pub(crate) struct LimbPlanes {
    channels: Vec<Channel>,
    simd: Simd,
    /// For each prime, the values of the places of the digits, twice in Montgomery form.
    places: Vec<Vec<u64>>,
    /// (M/pᵢ)⁻¹ mod pᵢ, divided by the Montgomery radix.
    inverses: Vec<u64>,
    crt: HalfWords,
    /// The words of n, as many as hold 2n.
    n: Vec<u64>,
}

impl LimbPlanes {
    pub(crate) fn new(n: &BigUint, channels: Vec<Channel>, simd: Simd) -> Self {
        let basis = Basis::new(channels.iter().map(Channel::p).collect());
        let places = |channel: &Channel| {
            let digit_bits =
                if channel.width() == Width::Narrow { NARROW_DIGIT } else { WIDE_DIGIT };
            let first = channel.to_montgomery(channel.to_montgomery(1));
            let next = |&place: &u64| Some(mul_mod(place, 1 << digit_bits, channel.p()));
            let digits = (n.bits() as usize).div_ceil(digit_bits);
            std::iter::successors(Some(first), next).take(digits).collect()
        };
        let inverse = |(channel, inverse): (&Channel, u64)| channel.from_montgomery(inverse);
        let mut words = n.to_u64_digits();
        words.resize((n.bits() as usize + 1).div_ceil(64), 0);
        Self {
            places: channels.iter().map(places).collect(),
            inverses: channels.iter().zip(basis.inverses()).map(inverse).collect(),
            crt: HalfWords::new(&basis, n, words.len()),
            n: words,
            channels,
            simd,
        }
    }

    /// Sets the first `weights` to the pieces of one `tile` of a chunk of `ys` for each prime.
    #[inline(always)]
    fn weigh(&self, ys: &[Line], tile: usize, weights: &mut [Row]) {
        if self.is_narrow() {
            let rows = cast_slice(ys)[tile..].iter().step_by(CHUNK / LANES);
            weights.iter_mut().zip(rows).for_each(|(weight, row)| *weight = *row);
        } else {
            let rows = cast_slice(ys)[tile..].iter().step_by(CHUNK / LANES);
            for (pair, row) in weights.as_chunks_mut().0.iter_mut().zip(rows) {
                *pair = self.crt.pieces(row);
            }
        }
    }

    fn is_narrow(&self) -> bool {
        self.channels[0].width() == Width::Narrow
    }

    /// The residue of the number below 2n in lane `t` of `words`.
    #[inline(always)]
    fn residue<const L: usize>(&self, words: &mut [[u64; LANES]], t: usize) -> Residue<L> {
        if words.iter().rev().map(|row| &row[t]).ge(self.n.iter().rev()) {
            let mut borrow = false;
            for (row, &n) in words.iter_mut().zip(&self.n) {
                (row[t], borrow) = row[t].borrowing_sub(n, borrow);
            }
        }
        match words.iter().skip(L).all(|row| row[t] == 0) {
            true => Residue::inline(from_fn(|j| words.get(j).map_or(0, |row| row[t]))),
            false => natural(words.iter().map(|row| row[t])).into(),
        }
    }
}

impl<const L: usize> Planes<Residue<L>> for LimbPlanes {
    fn channels(&self) -> &[Channel] {
        &self.channels
    }

    fn encode(&self, elements: &[Residue<L>], planes: &mut [Line], lines: Range<usize>) {
        let (size, mut at) = (planes.len() / self.channels.len(), lines.start);
        let per_line = self.channels[0].per_line();
        let mut scratch = Buffer::dirty(self.places[0].len() * CHUNK / per_line);
        for chunk in elements.chunks(CHUNK) {
            let width = chunk.len().div_ceil(per_line);
            let (digits, stride) = (&mut scratch[..self.places[0].len() * width], width * per_line);
            digits.fill(Line::default());
            match self.is_narrow() {
                true => {
                    cut::<NARROW_DIGIT, _, L>(chunk, cast_slice_mut(digits), stride, |d| d as u32)
                }
                false => cut::<WIDE_DIGIT, _, L>(chunk, cast_slice_mut(digits), stride, |d| d),
            }
            for (i, plane) in planes.chunks_mut(size).enumerate() {
                self.channels[i].combine_rows(&mut plane[at..at + width], &self.places[i], digits);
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
        elements: &mut Vec<Residue<L>>,
    ) {
        let (per_line, chunk_lines) =
            (self.channels[0].per_line(), CHUNK / self.channels[0].per_line());
        let (primes, end) = (self.channels.len(), positions.end.div_ceil(per_line));
        let scale =
            |(channel, &c): (&Channel, _)| mul_mod(c, channel.inverse_of_len(len), channel.p());
        let scales: Vec<_> = self.channels.iter().zip(&self.inverses).map(scale).collect();
        let mut ys = Buffer::dirty(primes * chunk_lines);
        let (mut weights, mut words) = (self.crt.scratch(), vec![[0; LANES]; self.n.len()]);
        for start in (positions.start / per_line..end).step_by(chunk_lines) {
            let (width, sources) = (chunk_lines.min(end - start), planes.len() / primes);
            for (i, row) in ys.chunks_mut(chunk_lines).enumerate() {
                let (used, padding) = row.split_at_mut(width);
                self.channels[i].scaled(used, scales[i], &planes[i * sources + start..][..width]);
                padding[..width.wrapping_neg() % (LANES / per_line)].fill(Line::default());
            }
            let firsts = (start * per_line..(start + width) * per_line).step_by(LANES);
            for (tile, first) in firsts.enumerate() {
                vectorize!(
                    self.simd,
                    #[inline(always)]
                    || {
                        self.weigh(&ys, tile, &mut weights);
                        self.crt.combine(&mut weights, &mut words);
                    },
                );
                let lanes = positions.start.saturating_sub(first)..LANES.min(positions.end - first);
                elements.extend(lanes.map(|t| self.residue(&mut words, t)));
            }
        }
    }
}

/// Writes the digits of each of `numbers` down a column of `rows`, which are `stride` apart.
fn cut<const BITS: usize, W, const L: usize>(
    numbers: &[Residue<L>],
    rows: &mut [W],
    stride: usize,
    narrow: impl Fn(u64) -> W,
) {
    for (t, number) in numbers.iter().enumerate() {
        number.with_words(
            #[inline(always)]
            |words| {
                let word = |j: usize| u128::from(words.get(j).copied().unwrap_or(0));
                for d in 0..(64 * words.len()).div_ceil(BITS) {
                    let (j, shift) = (d * BITS / 64, d * BITS % 64);
                    if let Some(digit) = rows.get_mut(d * stride + t) {
                        *digit =
                            narrow(((word(j + 1) << 64 | word(j)) >> shift) as u64 % (1 << BITS));
                    }
                }
            },
        );
    }
}
