//! Grid extension (Theorem 3): n points lie on an n × n grid, so n² points take n grids.
//!
//! Of each grid only the diagonal is wanted. So the first half of the evaluation on it is done in
//! full, and yields the n polynomials `p(xₖ, Y)`; the second half is one Horner's rule for each.

use fastpoly::unstable::{cost::Costs, raw};

use super::{cost::Along, sweep::Fibres};
use crate::{
    MPoly, Result, Ring,
    algorithms::steps,
    points::{self, Meter, Points, Progress, Values},
    polys::Polys,
    terms::Outline,
};

/// The fewest points on one grid, which fill the vector lanes.
const LEAST_BLOCK: usize = 128;

/// The values of `polys` at `points`.
#[inline(never)]
pub(crate) fn evaluate<R: Ring>(
    polys: &Polys<R>,
    points: &Points<R>,
    progress: Progress,
) -> Result<Values<R>> {
    let (ring, mut shape, mut points) = (&polys.ring, polys.shape.clone(), points.to_vec());
    let ((axis, fibres), block) = (longest_axis(&shape), block(&shape));
    let pace =
        (block, polys.len() as f64 * cost::time(&Costs::of(ring), &shape, block) / block as f64);
    // The variables go round until that axis is the last.
    let (last, turned) = (shape.len() - 1, polys.rotated((axis + 1) % shape.len()));
    shape.rotate_left(axis + 1);
    points.rotate_left(axis + 1);

    points::in_batches(polys, &points, pace, progress, &|_, points, values| {
        let (route, time) = Along::cheapest(ring, fibres, points[last], Outline::ANY);
        for (coeffs, values) in turned.tables.iter().zip(values) {
            let mut sections =
                route.apply(ring, coeffs, fibres, points[last], (time, &Meter::silent()));
            steps::horner(ring, &mut sections, &shape[..last], &points[..last]);
            values.clone_from_slice(&sections[(fibres.count - 1) * values.len()..]);
        }
        Ok(())
    })
}

/// The points on one grid.
pub(crate) fn block(shape: &[usize]) -> usize {
    longest_axis(shape).1.len.next_power_of_two().max(LEAST_BLOCK)
}

/// The variable that is substituted first, and its fibres once it is the last.
fn longest_axis(shape: &[usize]) -> (usize, Fibres) {
    let axis = (0..shape.len()).max_by_key(|&axis| shape[axis]).unwrap_or(0);
    (axis, Fibres { stride: 1, ..Fibres::along(shape, axis) })
}

/// The polynomials `p(x, …)` in the other variables, of which there is at least one, for each of
/// a nonempty list `xs`.
pub(crate) fn sections<R: Ring>(p: &Polys<R>, xs: &[R::Elem]) -> Vec<MPoly<R>> {
    let (ring, fibres) = (&p.ring, Fibres::along(&p.shape, 0));
    let (route, time) = Along::cheapest(ring, fibres, xs, Outline::ANY);
    let sections = route.apply(ring, p.table(0), fibres, xs, (time, &Meter::silent()));
    let section = |coeffs: &[_]| raw::mpoly(ring, &p.shape[1..], coeffs.to_vec());
    sections.chunks(fibres.count).map(section).collect()
}

/// The estimates, in nanoseconds.
pub(crate) mod cost {
    use fastpoly::unstable::cost::PASS;

    use super::*;
    use crate::algorithms::grid::cost as along;

    /// The time for `count` points.
    pub(crate) fn time(costs: &Costs, shape: &[usize], count: usize) -> f64 {
        let (fibres, block) = (longest_axis(shape).1, block(shape));
        let grid = |nodes: usize| {
            let horner = fibres.count as f64 * 2.0 * (costs.entrywise * nodes as f64 + PASS);
            if nodes == 0 {
                0.0
            } else {
                along::for_any_nodes(costs, fibres, nodes, Outline::ANY).1 + horner
            }
        };
        (count / block) as f64 * grid(block)
            + grid(count % block)
            + along::copies(costs, Fibres { count: fibres.count / 2, ..fibres }, fibres.len)
    }

    /// The time of [`sections`] for `count` values.
    pub(crate) fn of_sections(costs: &Costs, shape: &[usize], count: usize) -> f64 {
        along::for_any_nodes(costs, Fibres::along(shape, 0), count.max(1), Outline::ANY).1
    }
}
