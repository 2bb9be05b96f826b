//! From big residues to planes modulo many word primes, and back. Each way is a matrix product.

use std::ops::Range;

use bytemuck::{cast_slice, cast_slice_mut};
use fastpoly_simd::{Buffer, Field, Line, mul_mod, pow_mod};
use num_bigint::BigUint;

use super::Residue;
use crate::{Simd, raw::Planes};

/// Residues are cut into digits of this many bits, which lie below every prime.
const DIGIT_BITS: usize = 49;

/// The residues in a line of a wide plane.
const PER_LINE: usize = size_of::<Line>() / size_of::<u64>();

/// Lines that are converted at a time. Rows a power of two apart would compete in the cache.
const CHUNK_LINES: usize = 44;

/// Sums that are held in registers at once.
const TILE: usize = 4;

/// The bits after the point in a reciprocal of a prime: the most at which it fits a word.
const RECIPROCAL_BITS: u32 = 113;

/// Planes modulo K primes with product M, for integers of magnitude below M/4.
///
/// With `yᵢ = x · (M/pᵢ)⁻¹ mod pᵢ`, such an integer is `x = Σ yᵢ · M/pᵢ − k · M`, where `k` is the
/// integer nearest to `Σ yᵢ/pᵢ`. So modulo n it is a combination of the *cofactors* `M/pᵢ mod n`
/// and `−M mod n`, with weights of one word. The same combination of the cofactors over n gives the
/// quotient `q` by n, or one less, which spares a division.
#[derive(Debug)]
pub(super) struct Crt {
    fields: Vec<Field>,
    /// The digits in a residue.
    digits: usize,
    /// For each prime, the values of the places of the digits, twice in Montgomery form.
    places: Vec<Buffer>,
    /// (M/pᵢ)⁻¹ mod pᵢ, divided by the Montgomery radix.
    inverses: Vec<u64>,
    /// The weights that give `k`.
    reciprocals: Vec<u64>,
    /// The weights that give `q`: each cofactor over n, to 64 bits.
    fractions: Vec<u64>,
    /// For each word of the result, that word of each cofactor, and of −n.
    columns: Vec<Vec<u64>>,
    /// The words of n, as many as hold 2n.
    n: Vec<u64>,
}

impl Crt {
    pub(super) fn new(n: &BigUint, primes: usize, simd: Simd) -> Self {
        let fields = Field::crt_primes(primes, simd);
        let product: BigUint = fields.iter().map(Field::p).product();
        let word = |a: &BigUint, j: usize| a.iter_u64_digits().nth(j).unwrap_or(0);
        let inverse = |field: &Field| {
            let p = field.p();
            field.from_montgomery(pow_mod(word(&(&product / p % p), 0), p - 2, p))
        };
        let mut rows: Vec<_> = fields.iter().map(|field| &product / field.p() % n).collect();
        rows.push((n - &product % n) % n);
        let fractions = rows.iter().map(|cofactor| word(&((cofactor << 64) / n), 0)).collect();
        let width = (n.bits() as usize + 1).div_ceil(64);
        rows.push((BigUint::from(1u8) << (64 * width)) - n);

        let digits = (n.bits() as usize).div_ceil(DIGIT_BITS);
        let reciprocal = |field: &Field| ((1 << RECIPROCAL_BITS) / u128::from(field.p())) as u64;
        Self {
            digits,
            places: fields.iter().map(|field| places(field, digits)).collect(),
            inverses: fields.iter().map(inverse).collect(),
            reciprocals: fields.iter().map(reciprocal).collect(),
            fractions,
            columns: (0..width).map(|j| rows.iter().map(|row| word(row, j)).collect()).collect(),
            n: (0..width).map(|j| word(n, j)).collect(),
            fields,
        }
    }

    /// The words of the residue, or of that plus n, for each column of `rows`: a matrix of the
    /// `yᵢ`, with room below for `k` and `q`.
    fn combine(&self, rows: &mut [u64], words: &mut [u64]) {
        let (primes, width) = (self.fields.len(), self.n.len());
        let count = rows.len() / (primes + 2);
        let (known, ks) = rows.split_at_mut(primes * count);
        weighted_sums(&self.reciprocals, known, |t, sum| {
            ks[t] = ((sum >> (RECIPROCAL_BITS - 1)) as u64).div_ceil(2);
        });
        let (known, qs) = rows.split_at_mut((primes + 1) * count);
        weighted_sums(&self.fractions, known, |t, sum| qs[t] = (sum >> 64) as u64);
        let mut carries = [0; CHUNK_LINES * PER_LINE];
        for (j, column) in self.columns.iter().enumerate() {
            weighted_sums(column, rows, |t, sum| {
                let sum = sum + u128::from(carries[t]);
                (words[t * width + j], carries[t]) = (sum as u64, (sum >> 64) as u64);
            });
        }
    }

    /// The residue of a number below 2n.
    #[inline]
    fn residue<const L: usize>(&self, words: &mut [u64]) -> Residue<L> {
        if words.iter().rev().ge(self.n.iter().rev()) {
            let mut borrow = false;
            for (word, &n) in words.iter_mut().zip(&self.n) {
                (*word, borrow) = word.borrowing_sub(n, borrow);
            }
        }
        Residue::from_words(words)
    }
}

impl<const L: usize> Planes<Residue<L>> for Crt {
    fn fields(&self) -> &[Field] {
        &self.fields
    }

    fn encode(&self, elements: &[Residue<L>], planes: &mut [Line], lines: Range<usize>) {
        let (size, mut at) = (planes.len() / self.fields.len(), lines.start);
        let mut scratch = Buffer::dirty(self.digits * CHUNK_LINES);
        for chunk in elements.chunks(CHUNK_LINES * PER_LINE) {
            let width = chunk.len().div_ceil(PER_LINE);
            let digits = &mut scratch[..self.digits * width];
            for (d, row) in cast_slice_mut(digits).chunks_mut(width * PER_LINE).enumerate() {
                let (used, padding) = row.split_at_mut(chunk.len());
                for (digit, a) in used.iter_mut().zip(chunk) {
                    *digit = a.word_at(d * DIGIT_BITS) & ((1 << DIGIT_BITS) - 1);
                }
                padding.fill(0);
            }
            let moduli = self.fields.iter().zip(&self.places);
            for ((field, places), plane) in moduli.zip(planes.chunks_mut(size)) {
                field.matmul(&mut plane[at..at + width], places, digits, self.digits, width);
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
        let (primes, end) = (self.fields.len(), positions.end.div_ceil(PER_LINE));
        let scale = |(field, &c): (&Field, _)| mul_mod(c, field.inverse_of_len(len), field.p());
        let scales: Vec<_> = self.fields.iter().zip(&self.inverses).map(scale).collect();
        let mut rows = Buffer::dirty((primes + 2) * CHUNK_LINES);
        let mut words = Buffer::dirty(self.n.len() * CHUNK_LINES);
        for start in (positions.start / PER_LINE..end).step_by(CHUNK_LINES) {
            let width = CHUNK_LINES.min(end - start);
            let (rows, words) = (&mut rows[..(primes + 2) * width], cast_slice_mut(&mut words));
            for (i, plane) in planes.chunks(planes.len() / primes).enumerate() {
                let row = &mut rows[i * width..][..width];
                self.fields[i].scaled(row, scales[i], &plane[start..][..width]);
            }
            self.combine(cast_slice_mut(rows), words);
            let first = start * PER_LINE;
            let numbers = words.chunks_exact_mut(self.n.len());
            let wanted = numbers.take((positions.end - first).min(width * PER_LINE));
            let wanted = wanted.skip(positions.start.saturating_sub(first));
            elements.extend(wanted.map(|words| self.residue(words)));
        }
    }
}

/// The powers of 2^`DIGIT_BITS`, times the square of the Montgomery radix.
fn places(field: &Field, digits: usize) -> Buffer {
    let mut places = Buffer::zeroed(digits.div_ceil(PER_LINE));
    let mut place = field.to_montgomery(field.to_montgomery(1));
    for entry in cast_slice_mut(&mut places) {
        *entry = place;
        place = mul_mod(place, 1 << DIGIT_BITS, field.p());
    }
    places
}

/// Hands `take` the number of each column of `rows`, and its sum with these `weights`. The entries
/// of a column add up to less than 2⁶², so nothing overflows.
#[inline(always)]
fn weighted_sums(weights: &[u64], rows: &[u64], mut take: impl FnMut(usize, u128)) {
    let rows: &[[u64; TILE]] = cast_slice(rows);
    let tiles = rows.len() / weights.len();
    for tile in 0..tiles {
        let mut sums = [0; TILE];
        for (i, &weight) in weights.iter().enumerate() {
            for (sum, entry) in sums.iter_mut().zip(rows[i * tiles + tile]) {
                *sum += u128::from(weight) * u128::from(entry);
            }
        }
        sums.into_iter().enumerate().for_each(|(t, sum)| take(tile * TILE + t, sum));
    }
}
