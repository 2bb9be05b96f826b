//! Horner's rule, with the vector lanes across the points or across the coefficients.

use std::borrow::Cow;

use fastpoly::unstable::{cost::Costs, raw::Bulk, threads};

use crate::{
    Result, Ring,
    points::{self, Points, Progress, Values},
    polys::Polys,
};

/// Points that go through the rule together, and stay in the first-level cache.
const BATCH: usize = 512;

/// The coefficients that are worth one operation on a slice, when there is only one point.
const GROUP: usize = 1024;

/// The values of `polys` at `points`.
#[inline(never)]
pub(crate) fn evaluate<R: Ring>(
    polys: &Polys<R>,
    points: &Points<R>,
    progress: Progress,
) -> Result<Values<R>> {
    let (ring, shape, count) = (&polys.ring, squeezed(&polys.shape), points[0].len());
    let costs = Costs::of(ring);
    let (together, apart) = cost::both(&costs, shape, count);
    let time = polys.len() as f64 * together.min(apart) / count.max(1) as f64;
    // Between two rows there is a checkpoint anyway.
    let row = shape[shape.len() - 1] as f64 * costs.horner;
    let pace = (points::short_batch(BATCH, costs.lanes, row), time);
    points::in_batches(polys, points, pace, progress, &|_, points, values| {
        for (coeffs, values) in polys.tables.iter().zip(values) {
            threads::checkpoint();
            if together <= apart {
                across_points(ring, coeffs, shape, points, values);
                continue;
            }
            for (k, value) in values.iter_mut().enumerate() {
                threads::checkpoint();
                let point: Vec<_> = points.iter().map(|column| &column[k]).collect();
                *value = across_coefficients(ring, coeffs, shape, &point);
            }
        }
        Ok(())
    })
}

/// `shape` without the last variables, as far as they do not occur.
fn squeezed(shape: &[usize]) -> &[usize] {
    &shape[..=shape.iter().rposition(|&len| len > 1).unwrap_or(0)]
}

fn across_points<R: Ring>(
    ring: &R,
    coeffs: &[R::Elem],
    shape: &[usize],
    points: &Points<R>,
    values: &mut [R::Elem],
) {
    if shape.len() == 1 {
        return ring.bulk().horner(coeffs, points[0], values);
    }
    let mut slabs = coeffs.chunks(coeffs.len() / shape[0]).rev();
    across_points(ring, slabs.next().unwrap_or_default(), &shape[1..], &points[1..], values);
    let mut lower = values.to_vec();
    for slab in slabs {
        threads::checkpoint();
        across_points(ring, slab, &shape[1..], &points[1..], &mut lower);
        ring.bulk().mul_add(values, points[0], &lower);
    }
}

/// Substitutes one coordinate of `point` after the other, in all coefficients at once.
fn across_coefficients<R: Ring>(
    ring: &R,
    coeffs: &[R::Elem],
    shape: &[usize],
    point: &[&R::Elem],
) -> R::Elem {
    let (mut rest, mut slab) = (Cow::Borrowed(coeffs), coeffs.len());
    for (&len, &x) in shape.iter().zip(point) {
        slab /= len;
        // Each round adds up groups of slabs, and leaves a polynomial as long as one group.
        while rest.len() > slab {
            let slabs = (GROUP / slab).clamp(1, (rest.len() / slab).div_ceil(2));
            let (first, others) = rest.split_at(slabs * slab);
            let (mut sum, step) = (first.to_vec(), ring.pow(x, slabs as u64));
            let mut power = step.clone();
            for group in others.chunks(first.len()) {
                ring.bulk().add_scaled(&mut sum[..group.len()], &power, group);
                power = ring.mul(&power, &step);
            }
            rest = sum.into();
        }
    }
    rest[0].clone()
}

/// The estimate, in nanoseconds.
pub(crate) mod cost {
    use fastpoly::unstable::cost::{CALL, PASS};

    use super::*;

    /// The time for `count` points.
    pub(crate) fn time(costs: &Costs, shape: &[usize], count: usize) -> f64 {
        let (together, apart) = both(costs, squeezed(shape), count);
        together.min(apart)
    }

    /// The times across the points and across the coefficients.
    pub(super) fn both(costs: &Costs, shape: &[usize], count: usize) -> (f64, f64) {
        let size = shape.iter().product::<usize>() as f64;
        let rows = size / shape[shape.len() - 1] as f64;
        let step = count.next_multiple_of(costs.lanes) as f64 * costs.horner;
        let row = 3.0 * (count.div_ceil(BATCH) as f64 * PASS) + count as f64 * costs.entrywise;
        let passes = size / GROUP as f64 + size.log2();
        // One factor is the same in all products of a pass.
        let one = size * costs.horner.max(0.7 * costs.entrywise)
            + passes * (CALL / 4.0 + 3.0 * costs.scalar)
            + CALL;
        // Only lanes gain by it. Over floats the powers of a coordinate might overflow.
        let apart =
            if costs.lanes > 1 && costs.is_exact { count as f64 * one } else { f64::INFINITY };
        (size * step + rows * row, apart)
    }
}
