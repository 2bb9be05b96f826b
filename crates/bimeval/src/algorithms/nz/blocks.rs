//! From any points to blocks within which the `x` differ, without a shear.
//!
//! Most points stay in the block that their position gives them. Of the others, equal points are evaluated
//! once, and the points of a column, which share their `x`, are dealt over different blocks. A column so
//! crowded that this would leave the blocks half empty is left to the caller, who evaluates it as the
//! polynomial `p(x, Y)`. So is one whose `x` the route of step 3 excludes.

use std::{
    ops::Range,
    sync::{Mutex, PoisonError},
};

use fastpoly::unstable::{
    cost::Costs,
    raw::{self, Bulk},
    threads,
};

use super::{Layout, Transformed};
use crate::{
    Result, Ring,
    algorithms::grid::extension,
    classes::{Classes, bytes_of_lists},
    kept::Shelf,
    points::{self, Points, Progress, Values},
    terms::Local,
};

/// Lists of the numbers of points.
type Lists = Vec<Vec<usize>>;

/// The algorithm on all points of a call.
pub(crate) struct Blocks<'a, R: Ring> {
    pub(crate) p: &'a Transformed<R>,
    pub(crate) layout: &'a Layout,
    pub(crate) local: Option<&'a Local>,
}

/// Blocks, and the points or the columns that are in none.
struct Dealt {
    blocks: Lists,
    others: Lists,
}

impl Dealt {
    fn bytes(&self) -> f64 {
        bytes_of_lists(&self.blocks) + bytes_of_lists(&self.others)
    }
}

impl<R: Ring> Blocks<'_, R> {
    /// The values at `points`, whose first coordinate is X, and the groups of points at which they are
    /// missing. Over a field those are columns; in a [`Local`] ring they may be any.
    ///
    /// # Errors
    /// If two different `x` in a block have a difference that is no unit, unless the ring is local.
    #[inline(never)]
    pub(crate) fn evaluate(
        &self,
        points: &Points<R>,
        shelf: &Shelf,
        progress: Progress,
    ) -> Result<(Values<R>, Lists)> {
        let (layout, count) = (self.layout, points[0].len());
        let size = count.div_ceil(count.div_ceil(layout.block));
        let batch = size * layout.batch(count.div_ceil(size));
        let (mut values, shelf) = (self.zeros(count), shelf.part(&batch));
        let left_over = Mutex::new(Vec::new());
        let in_place =
            |numbers: Range<usize>, points: &Points<R>, values: &mut [&mut [R::Elem]]| {
                let shelf = shelf.part(&numbers);
                let sifted = shelf.keep(|| Ok(self.sift(points[0], size)), Dealt::bytes)?;
                let found = self.on(points, &sifted.blocks, &shelf)?;
                let failed = write(values, &sifted.blocks, found);
                let others = sifted.others.iter().chain(failed);
                let others: Vec<_> = others.flatten().map(|k| numbers.start + k).collect();
                progress(numbers.len() - others.len());
                left_over.lock().unwrap_or_else(PoisonError::into_inner).extend(others);
                Ok(())
            };
        let left_over = match layout.has_many_ties {
            true => (0..count).collect(),
            false => {
                let pace = (batch, layout.time(batch) / batch as f64);
                points::for_batches(points, &mut values, pace, &in_place)?;
                let numbers = left_over.into_inner().unwrap_or_else(PoisonError::into_inner);
                points::sorted(&numbers, |&k| k as u64)
            }
        };
        let others = points::gather(points, &left_over);
        let (found, mut missing) = self.spread(&points::borrowed(&others), &shelf, progress)?;
        points::scatter_each(&mut values, &left_over, found);
        missing.iter_mut().flatten().for_each(|k| *k = left_over[*k]);
        Ok((values, missing))
    }

    fn zeros(&self, count: usize) -> Values<R> {
        (0..self.p.polys).map(|_| vec![self.p.ring.zero(); count]).collect()
    }

    /// The values on each of some `blocks`. In a local ring there are none if they meet a zero divisor.
    fn on(
        &self,
        points: &Points<R>,
        blocks: &[Vec<usize>],
        shelf: &Shelf,
    ) -> Result<Vec<Values<R>>> {
        match self.p.on_blocks(points, blocks, shelf) {
            Err(_) if self.local.is_some() => Ok(Vec::new()),
            found => found,
        }
    }

    /// The classes of those among `xs` that may not share a block.
    #[inline(never)]
    fn ties(&self, xs: &[R::Elem]) -> Classes {
        let ring = &self.p.ring;
        let Some(local) = self.local else { return Classes::new(ring, &[xs]) };
        let mut keys = xs.to_vec();
        ring.bulk().scale(&mut keys, &ring.big_int(&local.cofactor));
        Classes::new(ring, &[&keys])
    }

    fn sift(&self, xs: &[R::Elem], size: usize) -> Dealt {
        sift(xs.len(), size, &|block| {
            (self.ties(&xs[block.clone()]), self.p.excluded_roots(&xs[block]))
        })
    }

    /// As [`Blocks::evaluate`], for points among which many share their `x`.
    fn spread(
        &self,
        points: &Points<R>,
        shelf: &Shelf,
        progress: Progress,
    ) -> Result<(Values<R>, Lists)> {
        let (&Self { p, layout, local }, shelf) = (self, shelf.part(&"spread"));
        let equal = shelf.keep(|| Ok(Classes::new(&p.ring, points)), Classes::bytes)?;
        let distinct = points::gather(points, &equal.first);
        let distinct = points::borrowed(&distinct);
        let dealer = Dealer {
            costs: Costs::of(&p.ring),
            shape: &p.shape,
            layout,
            has_sections: local.is_none(),
        };
        let deal =
            || Ok(dealer.deal(self.ties(distinct[0]).members(), &p.excluded_roots(distinct[0])));
        let dealt = shelf.keep(deal, Dealt::bytes)?;

        let batch = layout.batch(dealt.blocks.len());
        let batches: Vec<_> = dealt.blocks.chunks(batch).collect();
        let evaluate = |k: usize| {
            let found = self.on(&distinct, batches[k], &shelf.part(&(batch, k)));
            found.inspect(|found| progress(total(&batches[k][..found.len()])))
        };
        let found = threads::map_range(batches.len(), batch as f64 * layout.effort.each, &evaluate);
        let (mut values, mut missing) = (self.zeros(equal.first.len()), dealt.others.clone());
        for (blocks, found) in batches.iter().zip(found) {
            missing.extend_from_slice(write(&mut values, blocks, found?));
        }
        let reported = equal.first.len() - total(&missing);
        let missing = equal.members_of_each(&missing);
        progress(equal.of.len() - reported - total(&missing));
        Ok((values.iter().map(|values| equal.expand(values)).collect(), missing))
    }
}

/// Stores the values that were `found` on the first of some `blocks`, and returns the other blocks.
fn write<'b, E>(
    values: &mut [impl AsMut<[E]>],
    blocks: &'b [Vec<usize>],
    found: Vec<Vec<Vec<E>>>,
) -> &'b [Vec<usize>] {
    let failed = &blocks[found.len()..];
    blocks.iter().zip(found).for_each(|(block, found)| points::scatter_each(values, block, found));
    failed
}

/// Cuts `count` points into blocks of `size`, and takes out those that repeat an `x` of their block or
/// are excluded, as `inspect` tells. A block that loses more than half is taken out whole.
fn sift(
    count: usize,
    size: usize,
    inspect: &dyn Fn(Range<usize>) -> (Classes, Vec<bool>),
) -> Dealt {
    let mut sifted = Dealt { blocks: Vec::new(), others: Vec::new() };
    for start in (0..count).step_by(size) {
        let numbers = start..count.min(start + size);
        let (ties, is_excluded) = inspect(numbers.clone());
        let stays =
            |&k: &usize| ties.first[ties.of[k - start]] == k - start && !is_excluded[k - start];
        let (block, others): (Vec<_>, Vec<_>) = numbers.partition(stays);
        if block.len() >= others.len() { &mut sifted.blocks } else { &mut sifted.others }
            .push(block);
        sifted.others.push(others);
    }
    sifted
}

fn total(lists: &[Vec<usize>]) -> usize {
    lists.iter().map(Vec::len).sum()
}

/// Deals columns of points over blocks, for polynomials of this `shape`.
struct Dealer<'a> {
    costs: Costs,
    shape: &'a [usize],
    layout: &'a Layout,
    /// Whether the points of a column have the very same `x`.
    has_sections: bool,
}

impl Dealer<'_> {
    /// Blocks that hold the points of some `columns`, and the other columns, at the least cost. A column
    /// whose points are excluded is in no block.
    fn deal(&self, columns: Lists, is_excluded: &[bool]) -> Dealt {
        let (excluded, mut columns): (Lists, Lists) =
            columns.into_iter().partition(|column| is_excluded[column[0]]);
        let Self { costs, shape, layout, has_sections } = self;
        let size = |shape: &[usize]| shape.iter().product::<usize>() as f64;
        let (section, point) = match has_sections {
            true => (
                extension::cost::of_sections(costs, shape, columns.len())
                    / columns.len().max(1) as f64,
                costs.horner * size(&shape[1..]),
            ),
            false => (0.0, costs.matmul * size(shape)),
        };

        // Each choice takes the most crowded columns out, and needs as many blocks as the next has points.
        let order = raw::ascending(&mut columns.iter().map(|column| !column.len() as u64));
        columns = order.into_iter().map(|k| std::mem::take(&mut columns[k])).collect();
        let total = total(&columns);
        let choices = (0..=columns.len()).scan(0, |taken: &mut usize, crowded| {
            let next = columns.get(crowded).map_or(0, Vec::len);
            let blocks = next.max((total - *taken).div_ceil(layout.block));
            let time = blocks as f64 * layout.effort.each
                + layout.polys as f64 * (crowded as f64 * section + *taken as f64 * point);
            *taken += next;
            Some((time, crowded, blocks))
        });
        let (_, crowded, count) = choices.min_by(|a, b| a.0.total_cmp(&b.0)).unwrap_or_default();

        let mut blocks = vec![Vec::new(); count];
        for (turn, k) in columns.drain(crowded..).flatten().enumerate() {
            blocks[turn % count].push(k);
        }
        Dealt { blocks, others: [columns, excluded].concat() }
    }
}
