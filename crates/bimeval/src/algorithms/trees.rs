//! A polynomial in which at most one variable occurs. Algorithm 11 is then only its last step.

use fastpoly::{
    SubproductTree,
    unstable::{cost::Costs, raw::RawTree, transform::MIN_TRANSFORM},
};

use crate::{
    Result, Ring,
    kept::Shelf,
    points::{self, Points, Progress, Values},
    polys::Polys,
};

/// The only variable that occurs in a polynomial of this `shape`, or the first if none does.
pub(crate) fn only_axis(shape: &[usize]) -> Option<usize> {
    let mut occurring = (0..shape.len()).filter(|&axis| shape[axis] > 1);
    let first = occurring.next().unwrap_or(0);
    occurring.next().is_none().then_some(first)
}

/// The values of `polys`, which have [only this `axis`](only_axis), by subproduct trees (Fact 1 (ii)).
#[inline(never)]
pub(crate) fn evaluate<R: Ring>(
    polys: &Polys<R>,
    axis: usize,
    points: &Points<R>,
    shelf: &Shelf,
    progress: Progress,
) -> Result<Values<R>> {
    let (ring, block) = (&polys.ring, block(&polys.shape));
    let time = cost::time(&Costs::of(ring), &polys.shape, polys.len(), block) / block as f64;
    points::in_batches(polys, points, (block, time), progress, &|numbers, points, values| {
        let tree = || Ok(SubproductTree::new(ring, points[axis]));
        let tree = shelf.part(&numbers).keep(tree, RawTree::bytes)?;
        for (coeffs, values) in polys.tables.iter().zip(values) {
            values.swap_with_slice(&mut tree.evaluate_coeffs(coeffs));
        }
        Ok(())
    })
}

/// The points under one tree.
pub(crate) fn block(shape: &[usize]) -> usize {
    shape.iter().product::<usize>().next_power_of_two().max(MIN_TRANSFORM)
}

/// The estimate, in nanoseconds.
pub(crate) mod cost {
    use super::*;

    /// The time for so many `polys` at `count` points. Building a tree takes as long as going down it.
    pub(crate) fn time(costs: &Costs, shape: &[usize], polys: usize, count: usize) -> f64 {
        costs.multipoint(shape.iter().product(), count) * (polys + 1) as f64 / 2.0
    }
}
