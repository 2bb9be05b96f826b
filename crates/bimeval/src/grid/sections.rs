//! Substituting many values for the first variable.

use super::{axis::Route, meter::Meter, sweep::Lines};
use crate::{MPoly, Ring};

/// The polynomials `p(x, …)` in the other variables, of which there is at least one, for each of
/// a nonempty list `xs`.
pub(crate) fn sections<R: Ring>(p: &MPoly<R>, xs: &[R::Elem]) -> Vec<MPoly<R>> {
    let (ring, lines) = (p.ring(), Lines::along(p.shape(), 0));
    let (route, time) = Route::cheapest(ring, lines, xs);
    let sections = route.apply(ring, p.coeffs(), lines, xs, (time, &Meter::silent()));
    let section = |coeffs: &[_]| MPoly::from_canonical(ring, &p.shape()[1..], coeffs.to_vec());
    sections.chunks(lines.count).map(section).collect()
}

/// The time of [`sections`] for `count` values, in nanoseconds.
pub(crate) fn cost<R: Ring>(ring: &R, shape: &[usize], count: usize) -> f64 {
    Route::for_any_nodes(ring, Lines::along(shape, 0), count.max(1)).1
}
