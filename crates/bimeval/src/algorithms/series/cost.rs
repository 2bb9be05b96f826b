//! The sizes and the estimates for series. Times are in nanoseconds.

use fastpoly::unstable::{
    cost::{CALL, COPY, Costs, FRESH, LOOK_UP},
    raw::{CosineTransform, series::WINDOW},
};

use super::LANES;
use crate::Basis;

/// One node of an oversampled grid: its share of the transforms, and its memory.
pub(super) const NODE: f64 = 4.0 * COPY + FRESH;

/// The number of axes that make the rows, so that both tables are short.
pub(super) fn split(shape: &[usize]) -> usize {
    (0..shape.len()).min_by_key(|&split| sides(shape, split)).unwrap_or(0)
}

fn sides(shape: &[usize], split: usize) -> usize {
    2 * shape[..split].iter().product::<usize>() + shape[split..].iter().product::<usize>()
}

/// One point on the direct route.
pub(crate) fn direct(costs: &Costs, shape: &[usize], polys: usize) -> f64 {
    let (size, steps) = (shape.iter().product::<usize>() as f64, shape.iter().sum::<usize>());
    let tables = (sides(shape, split(shape)) + 6 * steps) as f64;
    (polys as f64 * size + tables) * 1.3 * costs.horner
        + (shape.len() + polys) as f64 * costs.entrywise * 4.0
}

/// The entries in the tables of the basis that one thread holds on the direct route.
pub(crate) fn direct_entries(shape: &[usize]) -> f64 {
    (LANES * (sides(shape, split(shape)) + shape.iter().sum::<usize>())) as f64
}

/// All `nodes` of a grid for one series, with the way there and back for `count` points.
pub(crate) fn grid(costs: &Costs, shape: &[usize], nodes: &[usize], count: usize) -> f64 {
    let (mut size, mut time) = (shape.iter().product::<usize>() as f64, count as f64 * FRESH);
    for (len, nodes) in steps(shape, nodes, first_axis(shape, nodes)) {
        time += nodes as f64 * (size * costs.matmul + len as f64 * 3.0 * COPY) + 10.0 * CALL;
        size *= nodes as f64 / len as f64;
        time += 2.0 * size * FRESH;
    }
    time
}

/// The entries that a grid with so many `nodes` holds at its peak. The array of all nodes is the result
/// itself, unless the points `are_listed`.
pub(crate) fn grid_entries(shape: &[usize], nodes: &[usize], are_listed: bool) -> f64 {
    let (size, first) =
        (nodes.iter().map(|&len| len as f64).product::<f64>(), first_axis(shape, nodes));
    peak(shape, nodes, first) - if are_listed { 0.0 } else { size }
}

/// The axis that goes first. In a thin grid that is a short one, or the array would swell on the way.
pub(super) fn first_axis(shape: &[usize], nodes: &[usize]) -> usize {
    // Any other than the first takes one more transposition.
    let weight = |first| peak(shape, nodes, first) * if first == 0 { 1.0 } else { 2.0 };
    (0..shape.len()).min_by_key(|&first| weight(first).to_bits()).unwrap_or(0)
}

/// The coefficients and the nodes of each axis, in a cycle that starts at the `first`.
fn steps(shape: &[usize], nodes: &[usize], first: usize) -> impl Iterator<Item = (usize, usize)> {
    (first..shape.len()).chain(0..first).map(|axis| (shape[axis], nodes[axis]))
}

fn peak(shape: &[usize], nodes: &[usize], first: usize) -> f64 {
    let (mut size, mut most) = (shape.iter().product::<usize>() as f64, 0f64);
    for (len, nodes) in steps(shape, nodes, first) {
        let before = size;
        size *= nodes as f64 / len as f64;
        // A step holds its argument, its result, and the transpose of that.
        most = most.max(before + 2.0 * size);
    }
    // The kernel's table of the longest axis.
    most + (2 * LANES * shape.iter().max().unwrap_or(&1)) as f64
}

/// Finding a grid among `count` points in so many `variables`.
pub(crate) fn detection(variables: usize, count: usize) -> f64 {
    (variables * count) as f64 * 2.0 * LOOK_UP + 100.0 * CALL
}

/// The cells for `len` coefficients: twice as many, but more for few, whose bound on the error is tighter.
pub(super) fn cells(len: usize) -> usize {
    CosineTransform::fit((2 * len).max(512.min(4 * len)).max(2 * WINDOW))
}

/// The nodes of one oversampled grid.
pub(crate) fn nodes(shape: &[usize]) -> f64 {
    shape.iter().map(|&len| (cells(len) + WINDOW) as f64).product()
}

/// Making so many oversampled `grids`.
pub(crate) fn oversampling(costs: &Costs, shape: &[usize], basis: Basis, grids: usize) -> f64 {
    let [n, m] = [0, 1].map(|axis| shape[axis] as f64);
    let rate = costs.matmul / (costs.words * costs.words);
    let conversion = (n * m * (n + m) * rate + (n * n + m * m) * 2.0 * COPY) / 2.0;
    let once = 200.0 * CALL + (n + m) * WINDOW as f64 * 15.0 * COPY;
    once + grids as f64
        * (nodes(shape) * NODE + if basis == Basis::Legendre { conversion } else { 0.0 })
}

/// One point by the window, on so many `grids`.
pub(crate) fn window(grids: usize) -> f64 {
    (35.0 + 20.0 * grids as f64) * COPY
}
