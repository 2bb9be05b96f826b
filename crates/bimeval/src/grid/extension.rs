//! Grid extension (Theorem 3): n points lie on an n × n grid, so n² points take n grids.
//!
//! Of each grid only the diagonal is wanted. So the first half of the evaluation on it is done in
//! full, and yields the n polynomials `p(xₖ, Y)`; the second half is one Horner's rule for each.

use fastpoly::raw::{self, Bulk};

use super::{axis::Route, meter::Meter, sweep::Lines};
use crate::{
    MPoly, Result, Ring, direct,
    horner::PASS,
    points::{self, Points, Progress},
};

/// The fewest points on one grid, which fill the vector lanes.
pub(crate) const LEAST_BLOCK: usize = 128;

/// The values of `p` at `points`.
pub(crate) fn evaluate<R: Ring>(
    p: &MPoly<R>,
    points: &Points<R>,
    progress: Progress,
) -> Result<Vec<R::Elem>> {
    let (ring, block) = (p.ring(), block(p.shape()));
    let (axis, lines) = longest_axis(p.shape());
    // The variables go round until that axis is the last.
    let (mut shape, mut points) = (p.shape().to_vec(), points.to_vec());
    let up_to_axis = shape[..=axis].iter().product();
    let coeffs = raw::transpose(p.coeffs(), up_to_axis, p.coeffs().len() / up_to_axis);
    shape.rotate_left(axis + 1);
    points.rotate_left(axis + 1);

    let (last, pace) = (shape.len() - 1, (block, cost(ring, p.shape(), block) / block as f64));
    points::in_batches(ring, &points, pace, progress, |points, values| {
        let (route, time) = Route::cheapest(ring, lines, points[last]);
        let mut sections =
            route.apply(ring, &coeffs, lines, points[last], (time, &Meter::silent()));
        direct::horner(ring, &mut sections, &shape[..last], &points[..last]);
        values.clone_from_slice(&sections[(lines.count - 1) * values.len()..]);
        Ok(())
    })
}

/// The time for `count` points, in nanoseconds.
pub(crate) fn cost<R: Ring>(ring: &R, shape: &[usize], count: usize) -> f64 {
    let (lines, block) = (longest_axis(shape).1, block(shape));
    let entrywise = ring.bulk().costs().entrywise;
    let grid = |nodes: usize| {
        let horner = lines.count as f64 * (2.0 * entrywise * nodes as f64 + 2.0 * PASS);
        if nodes == 0 { 0.0 } else { Route::for_any_nodes(ring, lines, nodes).1 + horner }
    };
    (count / block) as f64 * grid(block)
        + grid(count % block)
        + Lines { count: lines.count / 2, ..lines }.copy_cost::<R>(lines.len)
}

/// The points on one grid.
pub(crate) fn block(shape: &[usize]) -> usize {
    longest_axis(shape).1.len.next_power_of_two().max(LEAST_BLOCK)
}

/// The variable that is substituted first, and its lines once it is the last.
fn longest_axis(shape: &[usize]) -> (usize, Lines) {
    let axis = (0..shape.len()).max_by_key(|&axis| shape[axis]).unwrap_or(0);
    (axis, Lines { stride: 1, ..Lines::along(shape, axis) })
}
