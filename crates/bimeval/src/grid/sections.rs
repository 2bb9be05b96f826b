//! Substituting many values for the first variable.

use fastpoly::raw::{self, Bulk, View};

use crate::{MPoly, Ring};

/// The polynomials `p(x, …)` in the other variables, of which there is at least one, for each of
/// a nonempty list `xs`.
pub(crate) fn sections<R: Ring>(p: &MPoly<R>, xs: &[R::Elem]) -> Vec<MPoly<R>> {
    let (ring, n) = (p.ring(), p.shape()[0]);
    let slab = p.coeffs().len() / n;
    let powers: Vec<_> = xs.iter().flat_map(|x| raw::powers(ring, x, n)).collect();
    let sections =
        ring.bulk().matmul(View::new(&powers, xs.len(), n), View::new(p.coeffs(), n, slab));
    let section = |coeffs: &[_]| MPoly::from_canonical(ring, &p.shape()[1..], coeffs.to_vec());
    sections.chunks(slab).map(section).collect()
}

/// The time of [`sections`] for `count` values, in nanoseconds.
pub(crate) fn cost<R: Ring>(ring: &R, shape: &[usize], count: usize) -> f64 {
    let (costs, size) = (ring.bulk().costs(), shape.iter().product::<usize>() as f64);
    size * (count.min(1) as f64 * costs.matmul_entry + count as f64 * costs.matmul)
}
