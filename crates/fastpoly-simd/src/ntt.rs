//! The number-theoretic transform.
//!
//! A plane holds `width` polynomials of length `len`, interleaved: coefficient `i` of polynomial
//! `k` is at `i · width + k`. The transform splits them, level by level, into their values at the
//! roots of `X^len − 1` (coset 0) or of `X^len + 1` (coset 1), in bit-reversed order. So the
//! transform of length 2·len is that on coset 0 followed by that on coset 1.
//!
//! The same butterflies serve any tree of blocks with a [`NodeTable`] of its own, in which a coset is
//! named by the number of its block.

use bytemuck::cast_slice_mut;

use crate::{
    Channel, Line, NodeTable,
    lanes::Lanes,
    roots::{MAX_TABLE, Table, Twiddles},
    twist::BLOCK_LEN,
};

/// The fewest residues, `len · width`, that a transform takes: two of the widest vectors.
pub const MIN_TRANSFORM: usize = 32;

/// Blocks of this size are finished before the next is begun, and stay in the first-level cache.
const LEAF_BYTES: usize = 16 << 10;

/// Pairs of vectors that go through the levels within a register together, to hide latency.
const PAIRS_IN_FLIGHT: usize = 4;

impl Channel {
    /// From coefficients below 2p to values below p.
    pub fn forward(&self, plane: &mut [Line], width: usize, coset: usize) {
        self.transform::<true>(plane, width, coset);
    }

    /// From values below p to `len` times the coefficients, below 2p.
    pub fn inverse(&self, plane: &mut [Line], width: usize, coset: usize) {
        self.transform::<false>(plane, width, coset);
    }

    fn transform<const FORWARD: bool>(&self, plane: &mut [Line], width: usize, coset: usize) {
        let total = plane.len() * self.per_line();
        assert!(total.is_power_of_two() && width.is_power_of_two());
        assert!(total >= MIN_TRANSFORM.max(width));
        if total == width {
            return self.normalize(plane);
        }
        let roots = (coset + 1) * (total >> width.ilog2()) / 2;
        if roots > MAX_TABLE {
            return self.by_twists::<FORWARD>(plane, (width, coset), BLOCK_LEN);
        }
        let table = &self.roots.tables(roots)[usize::from(!FORWARD)];
        self.butterflies::<FORWARD>(table, plane, width, coset);
    }

    /// [`Arithmetic::extend`](crate::Arithmetic::extend). The transpose of a butterfly is that of the
    /// other direction, with the same twiddle.
    pub(crate) fn there_and_back(
        &self,
        NodeTable([forward, inverse]): &NodeTable,
        plane: &mut [Line],
        width: usize,
        [from, to]: [usize; 2],
        is_transposed: bool,
    ) {
        let (there, back) = ((inverse, from), (forward, to));
        let (there, back) = if is_transposed { (back, there) } else { (there, back) };
        self.butterflies::<false>(there.0, plane, width, there.1);
        self.butterflies::<true>(back.0, plane, width, back.1);
    }

    #[inline(never)]
    fn butterflies<const FORWARD: bool>(
        &self,
        table: &Table,
        plane: &mut [Line],
        width: usize,
        coset: usize,
    ) {
        let is_tight = self.modulus.bound == self.modulus.p;
        with_lanes!(self, |l| transform::<_, FORWARD>(l, table, is_tight, plane, width, coset));
    }
}

#[inline(always)]
pub(crate) fn transform<L: Lanes, const FORWARD: bool>(
    lanes: L,
    table: &Table,
    is_tight: bool,
    plane: &mut [Line],
    width: usize,
    coset: usize,
) {
    let (roots, vectors) = (Twiddles::new(lanes, table), cast_slice_mut(plane));
    if const { size_of::<L::Word>() == 4 } && is_tight {
        Butterflies::<_, FORWARD, true> { lanes, roots }.run(vectors, width, coset);
    } else {
        Butterflies::<_, FORWARD, false> { lanes, roots }.run(vectors, width, coset);
    }
}

/// Harvey's lazy butterflies. With b = 2p, or b = p if the lanes are `TIGHT`, residues stay below
/// 2b on the way forward and below b on the way back. Full words stay below p.
#[derive(Clone, Copy)]
struct Butterflies<'a, L: Lanes, const FORWARD: bool, const TIGHT: bool> {
    lanes: L,
    roots: Twiddles<'a, L>,
}

impl<L: Lanes, const FORWARD: bool, const TIGHT: bool> Butterflies<'_, L, FORWARD, TIGHT> {
    /// All levels, depth first: two at a time across vectors, and the last ones within them.
    #[inline(always)]
    fn run(self, vectors: &mut [L::V], width: usize, coset: usize) {
        let n = vectors.len();
        let within = const { L::N > 1 } && width < L::N;
        // Sizes of blocks, in vectors: `top` is the largest that two levels split, and `bottom`
        // what remains after the last of them.
        let bottom = if within { 2 } else { width / L::N };
        let passes = (n.ilog2() - bottom.ilog2()) / 2;
        let top = bottom << (2 * passes);
        let mut leaf = top;
        while leaf > bottom && leaf * size_of::<L::V>() > LEAF_BYTES {
            leaf /= 4;
        }

        if FORWARD && top < n {
            self.one_level(vectors, coset, !within && passes == 0);
        }
        for start in (0..n >> leaf.ilog2()).map(|number| number * leaf) {
            let end = start + leaf;
            let pair = (coset * n + start) / 2;
            if const { !FORWARD && L::N > 1 } && within {
                self.last_levels(&mut vectors[start..end], pair, width);
            }
            for pass in 0..passes {
                let size = if FORWARD { top >> (2 * pass) } else { (4 * bottom) << (2 * pass) };
                // A block larger than a leaf has its turn at its first leaf, or back at its last.
                let span = size.max(leaf);
                if (if FORWARD { start } else { end }) & (span - 1) == 0 {
                    let from = start & !(span - 1);
                    let block = (coset * n + from) >> size.ilog2();
                    let is_final = FORWARD && !within && pass + 1 == passes;
                    self.two_levels(&mut vectors[from..from + span], size, block, is_final);
                }
            }
            if const { FORWARD && L::N > 1 } && within {
                self.last_levels(&mut vectors[start..end], pair, width);
            }
        }
        if !FORWARD && top < n {
            self.one_level(vectors, coset, false);
        }
    }

    #[inline(always)]
    fn bound(self) -> L::V {
        let p = self.lanes.p();
        if TIGHT { p } else { self.lanes.add(p, p) }
    }

    /// `(x + wy, x − wy)` forward, and `(x + y, w(x − y))` back. In a binary field it is
    /// `(x + wy, x + wy + y)`, and the inverse of that.
    #[inline(always)]
    fn butterfly(self, [x, y]: [L::V; 2], w: L::Factor) -> [L::V; 2] {
        if const { L::IS_BINARY } {
            let l = self.lanes;
            let y = if FORWARD { y } else { l.add(x, y) };
            let x = l.add(x, l.mul_factor(y, w));
            [x, if FORWARD { l.add(x, y) } else { y }]
        } else if FORWARD {
            self.sum_and_difference([x, self.twiddle(y, w)])
        } else {
            let [sum, difference] = self.sum_and_difference([x, y]);
            [sum, self.twiddle(difference, w)]
        }
    }

    /// `w · y`, below b.
    #[inline(always)]
    fn twiddle(self, y: L::V, w: L::Factor) -> L::V {
        let l = self.lanes;
        if TIGHT { l.scale_bounded(y, w) } else { l.mul_bounded(y, self.bound(), w) }
    }

    /// A butterfly with `w = 1`, in which a reduction takes the place of the product.
    #[inline(always)]
    fn plain_butterfly(self, [x, y]: [L::V; 2]) -> [L::V; 2] {
        if FORWARD {
            self.sum_and_difference([x, self.halve_range(y)])
        } else {
            let [sum, difference] = self.sum_and_difference([x, y]);
            [sum, self.halve_range(difference)]
        }
    }

    /// `(x + y, x − y)`. `y` is below b, and on the way back so are `x` and the sum. All else is
    /// below 2b.
    #[inline(always)]
    fn sum_and_difference(self, [x, y]: [L::V; 2]) -> [L::V; 2] {
        let l = self.lanes;
        if const { L::IS_FULL } {
            return [l.add_mod(x, y), l.sub_mod(x, y)];
        }
        let x = if FORWARD { self.halve_range(x) } else { x };
        let (sum, difference) = (l.add(x, y), l.sub(l.add(x, self.bound()), y));
        [if FORWARD { sum } else { self.halve_range(sum) }, difference]
    }

    /// From below 2b to below b.
    #[inline(always)]
    fn halve_range(self, x: L::V) -> L::V {
        if const { L::IS_FULL } { x } else { self.lanes.reduce(x, self.bound()) }
    }

    /// From below 2b to below p.
    #[inline(always)]
    fn settle(self, x: L::V) -> L::V {
        let x = self.halve_range(x);
        if const { TIGHT || L::IS_FULL } { x } else { self.lanes.reduce(x, self.lanes.p()) }
    }

    /// The butterfly of a block, which is the plain one in the `FIRST`.
    #[inline(always)]
    fn split<const FIRST: bool>(self, pair: [L::V; 2], w: L::Factor) -> [L::V; 2] {
        if FIRST { self.plain_butterfly(pair) } else { self.butterfly(pair, w) }
    }

    /// One level on one block.
    #[inline(always)]
    fn one_level(self, vectors: &mut [L::V], block: usize, is_final: bool) {
        let w = self.roots.get::<1>(block);
        let (low, high) = vectors.split_at_mut(vectors.len() / 2);
        for (x, y) in low.iter_mut().zip(high) {
            let [a, b] = match block {
                0 if const { !L::IS_BINARY } => self.plain_butterfly([*x, *y]),
                _ => self.butterfly([*x, *y], w),
            };
            (*x, *y) = if is_final { (self.settle(a), self.settle(b)) } else { (a, b) };
        }
    }

    /// Two levels on consecutive blocks of `size` vectors, the first of which has number `block`.
    #[inline(always)]
    fn two_levels(self, mut blocks: &mut [L::V], size: usize, mut block: usize, is_final: bool) {
        let quarter = size / 4;
        if const { !L::IS_BINARY } && block == 0 && !is_final {
            let (vectors, rest) = blocks.split_at_mut(4 * quarter);
            self.split_in_four::<true>(vectors, quarter, 0, false);
            (blocks, block) = (rest, 1);
        }
        while let Some((vectors, rest)) = blocks.split_at_mut_checked(4 * quarter) {
            self.split_in_four::<false>(vectors, quarter, block, is_final);
            (blocks, block) = (rest, block + 1);
        }
    }

    /// Two levels on one block. In the `FIRST`, three of the four roots are 1.
    #[inline(always)]
    fn split_in_four<const FIRST: bool>(
        self,
        vectors: &mut [L::V],
        quarter: usize,
        block: usize,
        is_final: bool,
    ) {
        let (w, halves) = (self.roots.get::<1>(block), self.roots.range(2 * block, 2));
        let (w_low, w_high) = (halves.get::<1>(0), halves.get::<1>(1));
        let (q0, vectors) = vectors.split_at_mut(quarter);
        let (q1, vectors) = vectors.split_at_mut(quarter);
        let (q2, q3) = vectors.split_at_mut(quarter);
        for (((q0, q1), q2), q3) in q0.iter_mut().zip(q1).zip(q2).zip(q3) {
            let (mut a, mut b, mut c, mut d) = (*q0, *q1, *q2, *q3);
            if FORWARD {
                ([b, d], [a, c]) = (self.split::<FIRST>([b, d], w), self.split::<FIRST>([a, c], w));
            }
            ([a, b], [c, d]) = (self.split::<FIRST>([a, b], w_low), self.butterfly([c, d], w_high));
            if !FORWARD {
                ([a, c], [b, d]) = (self.split::<FIRST>([a, c], w), self.split::<FIRST>([b, d], w));
            }
            if is_final {
                (a, b, c, d) = (self.settle(a), self.settle(b), self.settle(c), self.settle(d));
            }
            (*q0, *q1, *q2, *q3) = (a, b, c, d);
        }
    }

    /// The levels within pairs of vectors, the first of which is block number `pair`.
    #[inline(always)]
    fn last_levels(self, vectors: &mut [L::V], mut pair: usize, width: usize) {
        let (groups, rest) = vectors.as_chunks_mut::<2>().0.as_chunks_mut::<PAIRS_IN_FLIGHT>();
        for group in groups {
            self.within_pairs(group, pair, width);
            pair += PAIRS_IN_FLIGHT;
        }
        for (group, pair) in rest.as_chunks_mut::<1>().0.iter_mut().zip(pair..) {
            self.within_pairs(group, pair, width);
        }
    }

    /// Each `zip` rotates the bits of the positions in a pair by one. That brings the partners of
    /// the next level into the same lane, and after the last level restores the order.
    #[inline(always)]
    fn within_pairs<const G: usize>(self, group: &mut [[L::V; 2]; G], pair: usize, width: usize) {
        let mut v = *group;
        if FORWARD {
            self.level_within::<1, G>(&mut v, pair, width);
            self.level_within::<2, G>(&mut v, pair, width);
            self.level_within::<4, G>(&mut v, pair, width);
            self.level_within::<8, G>(&mut v, pair, width);
            self.level_within::<16, G>(&mut v, pair, width);
        } else {
            self.level_within::<16, G>(&mut v, pair, width);
            self.level_within::<8, G>(&mut v, pair, width);
            self.level_within::<4, G>(&mut v, pair, width);
            self.level_within::<2, G>(&mut v, pair, width);
            self.level_within::<1, G>(&mut v, pair, width);
        }
        for (out, [x, y]) in group.iter_mut().zip(v) {
            *out = if FORWARD { [self.settle(x), self.settle(y)] } else { [x, y] };
        }
    }

    /// The level at which a pair holds `K` blocks.
    #[inline(always)]
    fn level_within<const K: usize, const G: usize>(
        self,
        group: &mut [[L::V; 2]; G],
        pair: usize,
        width: usize,
    ) {
        if const { K > L::N } {
            return;
        }
        if !FORWARD {
            for v in &mut *group {
                *v = self.lanes.unzip(v[0], v[1]).into();
            }
        }
        if K <= 2 || K * width <= L::N {
            let roots = self.roots.range(K * pair, K * G);
            for (g, v) in group.iter_mut().enumerate() {
                *v = self.butterfly(*v, roots.get::<K>(K * g));
            }
        }
        if FORWARD {
            for v in group {
                *v = self.lanes.zip(v[0], v[1]).into();
            }
        }
    }
}
