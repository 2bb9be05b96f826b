//! Matrix products modulo any word, with no primes and no Chinese remainders.
//!
//! An entry of the right factor is cut into two digits of 32 bits. The high one meets the left entry
//! times 2³² mod n. So each term is a digit times a residue, and a sum of them is an [`Approximate`].

use std::array::from_fn;

use super::{Approximate, ByQuotients};
use crate::lanes::x86::{
    Avx2,
    digits::{COLUMNS, Digits, Factor, Sum},
};

/// The entries of a row that are summed before a remainder is taken. Their digits stay in the
/// first-level cache, and a quotient stays below 2⁴⁰ and is off by less than 2⁻⁵.
const RUN: usize = 128;

/// The rows of the left factor that meet all columns, for the second-level cache.
const BAND: usize = 64;

impl ByQuotients {
    pub(super) fn matmul_on(self, cpu: Avx2, a: &[&[u64]], b: &[&[u64]]) -> Vec<u64> {
        let (cols, digits) = (b[0].len(), if (self.n - 1) >> 32 == 0 { 1 } else { 2 });
        let (mut c, most) = (vec![0; a.len() * cols], digits * b.len().min(RUN));
        let mut left = vec![Factor::default(); a.len().min(BAND) * most];
        let mut strip = vec![bytemuck::Zeroable::zeroed(); most];
        for (a, c) in a.chunks(BAND).zip(c.chunks_mut(BAND * cols.max(1))) {
            for (run, b) in b.chunks(RUN).enumerate() {
                let terms = digits * b.len();
                let (left, strip) = (&mut left[..a.len() * terms], &mut strip[..terms]);
                crate::enter!(
                    Avx2,
                    cpu,
                    #[inline(always)]
                    || {
                        for (row, factors) in a.iter().zip(left.chunks_mut(terms)) {
                            self.prepare(&row[run * RUN..][..b.len()], factors);
                        }
                        self.times_strips(cpu, left, b, strip, c, run > 0);
                    },
                );
            }
        }
        c
    }

    /// What the low digits are multiplied by, and then the high ones if there are any.
    #[inline(always)]
    fn prepare(self, entries: &[u64], factors: &mut [Factor]) {
        let new = |a: Approximate| Factor::new(a.low, a.quotient);
        let (low, high) = factors.split_at_mut(entries.len());
        for (factor, &a) in low.iter_mut().zip(entries) {
            *factor = new(self.approximate(a));
        }
        for (factor, &a) in high.iter_mut().zip(entries) {
            *factor = new(self.factor(a)[1]);
        }
    }

    /// `c = left · b`, or `c += left · b` if it `has_terms` already.
    #[inline(always)]
    fn times_strips(
        self,
        cpu: Avx2,
        left: &[Factor],
        b: &[&[u64]],
        strip: &mut [Digits],
        c: &mut [u64],
        has_terms: bool,
    ) {
        let (cols, terms) = (b[0].len(), strip.len());
        let (mut lows, mut quotients) = ([[0; COLUMNS]; BAND], [[0.0; COLUMNS]; BAND]);
        for col in (0..cols).step_by(COLUMNS) {
            for (k, row) in b.iter().enumerate() {
                let [low, high] = Digits::of(cpu, padded(&row[col..]));
                strip[k] = low;
                if let Some(place) = strip.get_mut(b.len() + k) {
                    *place = high;
                }
            }
            for (pair, rows) in left.chunks(2 * terms).enumerate() {
                // A last row alone is taken twice.
                let sums =
                    Sum::of_two_rows(cpu, &rows[..terms], &rows[rows.len() - terms..], strip);
                for i in 0..2 {
                    (lows[2 * pair + i], quotients[2 * pair + i]) = sums[i].finish(cpu);
                }
            }
            let count = left.len() / terms;
            let (lows, quotients) = (&mut lows[..count], quotients.as_flattened());
            for (low, &quotient) in lows.as_flattened_mut().iter_mut().zip(quotients) {
                *low = Approximate { low: *low, quotient }.remainder(self.n);
            }
            for (row, found) in c.chunks_mut(cols).zip(lows) {
                match row[col..].first_chunk_mut() {
                    Some(entries) if !has_terms => *entries = *found,
                    _ => row[col..].iter_mut().zip(found).for_each(|(sum, &mut term)| {
                        let (rest, is_short) = sum.overflowing_sub(self.n - term);
                        *sum = rest.wrapping_add(if is_short { self.n } else { 0 });
                    }),
                }
            }
        }
    }
}

/// The first of `words`, with zeros for those that are missing.
#[inline(always)]
fn padded(words: &[u64]) -> [u64; COLUMNS] {
    match words.first_chunk() {
        Some(chunk) => *chunk,
        None => from_fn(|j| words.get(j).copied().unwrap_or(0)),
    }
}
