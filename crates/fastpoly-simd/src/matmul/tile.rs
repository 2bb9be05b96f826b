//! The micro-kernel: a tile of a matrix product, summed in registers.

#![expect(clippy::needless_range_loop, reason = "iterators over tiles take long to compile")]

use bytemuck::Zeroable;

use crate::lanes::{Lanes, Sums};

/// How an entry of the left factor fills the lanes.
pub(super) trait Left<L: Lanes> {
    type Entry: Copy;

    fn mul_add<S: Sums<L>>(products: S, sum: S::Sum, a: Self::Entry, b: S::Right) -> S::Sum;
}

/// One residue, the same in every lane.
pub(super) struct Broadcast;

/// A residue of its own in each lane.
pub(super) struct PerLane;

impl<L: Lanes> Left<L> for Broadcast {
    type Entry = L::Word;

    #[inline(always)]
    fn mul_add<S: Sums<L>>(products: S, sum: S::Sum, a: L::Word, b: S::Right) -> S::Sum {
        products.mul_add_word(sum, a, b)
    }
}

impl<L: Lanes> Left<L> for PerLane {
    type Entry = L::V;

    #[inline(always)]
    fn mul_add<S: Sums<L>>(products: S, sum: S::Sum, a: L::V, b: S::Right) -> S::Sum {
        products.mul_add(sum, a, b)
    }
}

/// The product of a prepared matrix, whose `rows` are `stride` entries apart in `left`, and a
/// `strip` of `NR` columns. It is made `MR` rows at a time, and each tile is handed to `take` with
/// the number of its first row.
#[inline(always)]
pub(super) fn times_strip<L: Lanes, S: Sums<L>, A: Left<L>, const MR: usize, const NR: usize>(
    products: S,
    mut left: &[A::Entry],
    (rows, stride): (usize, usize),
    strip: &[[S::Right; NR]],
    mut take: impl FnMut(usize, &[[L::V; NR]]),
) {
    for t in 0..rows / MR {
        take(t * MR, &tile::<L, S, A, MR, NR>(products, &mut left, stride, strip));
    }
    for row in rows / MR * MR..rows {
        take(row, &tile::<L, S, A, 1, NR>(products, &mut left, stride, strip));
    }
}

/// Takes `MR` rows off `left`.
#[inline(always)]
fn tile<L: Lanes, S: Sums<L>, A: Left<L>, const MR: usize, const NR: usize>(
    products: S,
    left: &mut &[A::Entry],
    stride: usize,
    strip: &[[S::Right; NR]],
) -> [[L::V; NR]; MR] {
    let inner = strip.len();
    let mut rows = [*left; MR];
    for row in &mut rows {
        (*row, *left) = (&left[..stride][..inner], &left[stride..]);
    }
    let mut tile = Tile::<L, S, MR, NR> { products, sums: [[Zeroable::zeroed(); NR]; MR] };
    if const { S::IN_PAIRS } {
        tile.add_in_pairs::<A>(rows, strip);
    } else {
        tile.add_in_runs::<A>(rows, strip);
    }
    if products.ends_with_fold() {
        tile.fold();
    }
    let mut out = [[L::V::zeroed(); NR]; MR];
    for i in 0..MR {
        for j in 0..NR {
            out[i][j] = products.finish(tile.sums[i][j]);
        }
    }
    out
}

/// Moves the branch that calls it out of the straight path.
#[cold]
#[inline]
fn rarely() {}

/// The unreduced sums of `MR` rows and `NR` columns.
struct Tile<L: Lanes, S: Sums<L>, const MR: usize, const NR: usize> {
    products: S,
    sums: [[S::Sum; NR]; MR],
}

impl<L: Lanes, S: Sums<L>, const MR: usize, const NR: usize> Tile<L, S, MR, NR> {
    /// Adds all terms, in runs from one fold to the next: loops that the compiler can vectorise.
    #[inline(always)]
    fn add_in_runs<A: Left<L>>(&mut self, rows: [&[A::Entry]; MR], strip: &[[S::Right; NR]]) {
        let (mut start, mut room) = (0, self.products.first_capacity());
        loop {
            let end = strip.len().min(start + room);
            for k in start..end {
                self.add_term::<A>(rows, strip, k);
            }
            if end == strip.len() {
                break;
            }
            self.fold();
            (start, room) = (end, self.products.capacity());
        }
    }

    /// Adds all terms, two at a time, in one loop.
    #[inline(always)]
    fn add_in_pairs<A: Left<L>>(&mut self, rows: [&[A::Entry]; MR], strip: &[[S::Right; NR]]) {
        let (capacity, (pairs, odd)) = (self.products.capacity(), strip.as_chunks::<2>());
        if !odd.is_empty() {
            self.add_term::<A>(rows, strip, strip.len() - 1);
        }
        let mut paired: [&[[A::Entry; 2]]; MR] = [&[]; MR];
        for i in 0..MR {
            paired[i] = &rows[i].as_chunks().0[..pairs.len()];
        }
        let mut full = self.products.first_capacity() / 2 - odd.len();
        for turn in 0..pairs.len() {
            let pair = &pairs[turn];
            if turn == full {
                rarely();
                self.fold();
                full += capacity / 2;
            }
            let mut rows = rows;
            for i in 0..MR {
                rows[i] = &paired[i][turn];
            }
            self.add_term::<A>(rows, pair, 0);
            self.add_term::<A>(rows, pair, 1);
        }
    }

    #[inline(always)]
    fn add_term<A: Left<L>>(
        &mut self,
        rows: [&[A::Entry]; MR],
        strip: &[[S::Right; NR]],
        k: usize,
    ) {
        for (sums, row) in self.sums.iter_mut().zip(&rows) {
            for j in 0..NR {
                sums[j] = A::mul_add(self.products, sums[j], row[k], strip[k][j]);
            }
        }
    }

    #[inline(always)]
    fn fold(&mut self) {
        for sum in self.sums.as_flattened_mut() {
            *sum = self.products.fold(*sum);
        }
    }
}
