//! Sets of points with a structure.

use bimeval::{Ring, Zn};

/// Random nodes for a grid of this `shape`.
pub fn random_axes<R: Ring>(ring: &R, shape: &[usize]) -> Vec<Vec<R::Elem>> {
    (200..).zip(shape).map(|(seed, &len)| ring.random_elements(len, seed)).collect()
}

/// All points of a grid, with the last axis contiguous.
pub fn listed<E: Clone>(axes: &[Vec<E>]) -> Vec<Vec<E>> {
    let size = |axes: &[Vec<E>]| axes.iter().map(Vec::len).product::<usize>();
    let coordinates = |axis: usize| {
        let (nodes, stride) = (&axes[axis], size(&axes[axis + 1..]));
        (0..size(axes)).map(|k| nodes[k / stride % nodes.len()].clone()).collect()
    };
    (0..axes.len()).map(coordinates).collect()
}

/// The numbers below `count` in a random order.
pub fn shuffled(count: usize, seed: u64) -> Vec<usize> {
    let keys = Zn::goldilocks().random_elements(count, seed);
    let mut order: Vec<_> = (0..count).collect();
    order.sort_unstable_by_key(|&k| keys[k]);
    order
}

/// The points with these `numbers`.
pub fn pick<E: Clone>(points: &[Vec<E>], numbers: &[usize]) -> Vec<Vec<E>> {
    points.iter().map(|column| numbers.iter().map(|&k| column[k].clone()).collect()).collect()
}
