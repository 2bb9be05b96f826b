//! The sizes of the algorithm, chosen by cost.

use std::fmt;

use fastpoly::unstable::{
    cost::{COPY, Costs},
    raw::Bulk,
    threads,
    transform::{MIN_TRANSFORM, NodeSupply},
};
use modcomp::unstable::{Effort, Route, Routes};

use super::{
    cauchy::{self, CauchySizes},
    cost,
};
use crate::{KernelChoice, Ring, points, terms::Terms};

/// The greatest block that is tried, as a multiple of `deg_X p`.
const MAX_BLOCK_RATIO: usize = 32;

/// The greatest block that is tried however low the degree.
const SMALL_BLOCK: usize = 512;

/// The blocks that are tried with Cauchy matrices. They fill the vector lanes.
const CAUCHY_BLOCKS: [usize; 8] = [16, 32, 48, 64, 96, 128, 192, 256];

/// The points that a thread holds at a time, unless one block is larger.
const MAX_BATCH_POINTS: usize = 1 << 17;

/// Sifting and gathering one point, in nanoseconds.
const SIFTING: f64 = 8.0 * COPY;

/// How step 3 of Algorithm 11 is done.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Step3 {
    Composition(Route),
    Cauchy(CauchySizes),
}

impl Step3 {
    fn needs_field(self) -> bool {
        !matches!(self, Self::Composition(route) if !route.is_on_nodes())
    }

    /// Its name in an outline.
    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Composition(route) => route.name(),
            Self::Cauchy(_) => "cauchy",
        }
    }
}

impl fmt::Display for Step3 {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Composition(route) => route.fmt(f),
            Self::Cauchy(sizes) => write!(f, "by Cauchy matrices, at {} nodes", sizes.nodes()),
        }
    }
}

/// Which variable is X, how large the blocks are, and how their compositions are done.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Layout {
    /// The variable in which the points are interpolated.
    pub(crate) axis: usize,
    /// The most points in a block.
    pub(crate) block: usize,
    pub(crate) step: Step3,
    /// Whether there are so few values of `x` that random points would leave many gaps in a block.
    pub(super) has_many_ties: bool,
    /// What it takes, with one modulus for each block.
    pub(crate) effort: Effort,
    /// The number of polynomials that this is for.
    pub(super) polys: usize,
}

impl Layout {
    /// The nanoseconds for `count` points, without the preparation.
    pub(crate) fn time(&self, count: usize) -> f64 {
        count.div_ceil(self.block) as f64 * self.effort.each
    }

    /// How many of so many `blocks` a thread takes at a time.
    pub(super) fn batch(&self, blocks: usize) -> usize {
        let threads = threads::threads_for(blocks as f64 * self.effort.each);
        // Equal batches, in a number that the threads can share evenly. The kernels take two blocks at a time.
        let batches = blocks.div_ceil(self.longest_batch()).next_multiple_of(threads).max(1);
        let batch = blocks.div_ceil(batches).max(1);
        if batch > 4 { batch.next_multiple_of(2) } else { batch }
    }

    fn longest_batch(&self) -> usize {
        let wanted = if let Step3::Cauchy(_) = self.step { cauchy::BATCH } else { Route::BATCH };
        (MAX_BATCH_POINTS / self.block).clamp(1, wanted)
    }

    /// The bytes of the blocks that all threads hold at a time, among `count` points.
    pub(crate) fn batch_bytes(&self, count: usize) -> f64 {
        let (blocks, most) = (count.div_ceil(self.block), self.longest_batch());
        let threads = if blocks <= most { 1 } else { threads::threads_for(self.time(count)) };
        blocks.min(most * threads) as f64 * self.effort.modulus_bytes
    }
}

/// The search for a layout, which does not depend on the type of the ring.
pub(crate) struct Search<'a> {
    pub(crate) costs: Costs,
    pub(crate) supply: Option<NodeSupply>,
    pub(crate) shape: &'a [usize],
    pub(crate) polys: usize,
    pub(crate) count: usize,
    /// The number of elements, if the ring is finite.
    pub(crate) order: Option<usize>,
    pub(crate) terms: Terms<'a>,
}

impl<'a> Search<'a> {
    /// The search for one polynomial of this `shape`, at `count` points.
    pub(crate) fn new<R: Ring>(
        ring: &R,
        shape: &'a [usize],
        count: usize,
        terms: Terms<'a>,
    ) -> Self {
        let (bulk, count) = (ring.bulk(), count.max(1));
        let (costs, supply, order) = (bulk.costs(), bulk.node_supply(), bulk.small_order());
        Self { costs, supply, shape, polys: 1, count, order, terms }
    }

    /// The best layout, with the nanoseconds that it takes if so many `uses` share the preparation.
    pub(crate) fn cheapest<R: Ring>(&self, ring: &R, uses: usize) -> (Layout, f64) {
        self.best(uses, &|time| ring.bulk().is_field_within(time) == Some(true))
    }

    fn best(&self, uses: usize, is_field_within: &dyn Fn(f64) -> bool) -> (Layout, f64) {
        let time = |layout: &Layout| layout.time(self.count) + layout.effort.prepare / uses as f64;
        let terms = self.terms.within("nz");
        let rank = |layout: &Layout| {
            let bytes = layout.effort.table_bytes + layout.batch_bytes(self.count);
            terms.rank(layout.step.name(), time(layout), bytes)
        };
        // A rotation pays only if it brings a longer axis to the front. A sheared `x` must stay there.
        let may_lead =
            |&axis: &usize| axis == 0 || self.shape[axis] > self.shape[0] && !terms.is_sheared;
        let axes = (0..self.shape.len()).filter(may_lead);
        let layouts: Vec<_> =
            axes.flat_map(|axis| [self.compositions(axis), self.cauchy(axis)].concat()).collect();
        let best = |needs_field: bool| {
            let layouts = layouts.iter().filter(|layout| layout.step.needs_field() == needs_field);
            layouts.map(|layout| (*layout, rank(layout))).min_by(|a, b| a.1.total_cmp(&b.1))
        };
        let (in_any_ring, rival) = best(false).expect("the first axis has a block size");
        // To know a field may be dear, so that is asked last.
        let in_a_field = best(true).filter(|&(_, own)| own < rival && is_field_within(rival - own));
        let layout = in_a_field.map_or(in_any_ring, |(layout, _)| layout);
        (layout, time(&layout))
    }

    /// The most points in a block, unless the terms say otherwise. Random points fill a block only if
    /// there are many more values of x.
    fn most_points(&self) -> usize {
        self.terms.local.map(|local| local.classes).or(self.order).map_or(usize::MAX, |q| q / 2)
    }

    fn compositions(&self, axis: usize) -> Vec<Layout> {
        let (shape, n, mut layouts) = (self.rotated(axis), self.shape[axis], Vec::new());
        let lens = std::iter::successors(Some(n.next_power_of_two()), |len| Some(2 * len));
        let lens = lens.take_while(|&len| len <= (MAX_BLOCK_RATIO * n).max(SMALL_BLOCK));
        let mut degrees = lens.flat_map(|len| Route::full_degrees(len.max(MIN_TRANSFORM), n));
        let routes =
            Routes::new(self.costs, self.supply, &shape, self.polys, self.terms.options.kernel);
        for block in self.blocks(&mut degrees) {
            for (route, effort) in routes.at_points(block, self.count.div_ceil(block)) {
                layouts.push(self.layout(axis, block, Step3::Composition(route), effort));
            }
        }
        layouts
    }

    fn cauchy(&self, axis: usize) -> Vec<Layout> {
        let (shape, mut layouts) = (self.rotated(axis), Vec::new());
        // The nodes are drawn from a finite field, and the products with Cauchy matrices are classical.
        if self.order.is_none() || self.terms.options.kernel == KernelChoice::Strassen {
            return layouts;
        }
        for block in self.blocks(&mut CAUCHY_BLOCKS.into_iter()) {
            // Pieces about as long as the block, and of equal lengths.
            for about in [block / 2 + 1, block + 1, 2 * block + 1] {
                let piece = shape[0].div_ceil(shape[0].div_ceil(about));
                let sizes = CauchySizes { block, piece, polys: self.polys };
                if sizes.nodes() <= self.most_points().min(4 * SMALL_BLOCK) {
                    let effort =
                        cost::cauchy(&self.costs, &shape, sizes, self.count.div_ceil(block));
                    layouts.push(self.layout(axis, block, Step3::Cauchy(sizes), effort));
                }
            }
        }
        layouts
    }

    /// The block that the terms name; or else, for each of the `limits`, equal blocks within it.
    fn blocks(&self, limits: &mut dyn Iterator<Item = usize>) -> Vec<usize> {
        let count = self.count;
        if let Some(block) = self.terms.block {
            return vec![block.min(count)];
        }
        let blocks: Vec<_> = limits
            .map(|limit| count.div_ceil(count.div_ceil(limit.min(self.most_points()).max(1))))
            .collect();
        let mut blocks = points::sorted(&blocks, |&block| block as u64);
        blocks.dedup();
        blocks
    }

    fn rotated(&self, axis: usize) -> Vec<usize> {
        [&self.shape[axis..], &self.shape[..axis]].concat()
    }

    fn layout(&self, axis: usize, block: usize, step: Step3, effort: Effort) -> Layout {
        let effort = Effort { each: effort.each + block as f64 * SIFTING, ..effort };
        let has_many_ties = block > self.most_points() / 5;
        Layout { axis, block, step, has_many_ties, effort, polys: self.polys }
    }
}
