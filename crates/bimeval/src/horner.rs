//! Horner's rule, with the vector lanes across the points or across the coefficients.

use fastpoly::raw::{self, Bulk};

use crate::{
    MPoly, Result, Ring,
    points::{self, Points, Progress},
};

/// Points that go through the rule together, and stay in the first-level cache.
const BATCH: usize = 512;

/// Fewer points than this cost as much in the lanes as this many.
const LANES: usize = 32;

/// One operation on a slice, however short, in nanoseconds.
pub(crate) const PASS: f64 = 12.0;

/// The values of `p` at `points`.
pub(crate) fn evaluate<R: Ring>(
    p: &MPoly<R>,
    points: &Points<R>,
    progress: Progress,
) -> Result<Vec<R::Elem>> {
    let (ring, shape, count) = (p.ring(), squeezed(p.shape()), points[0].len());
    let (together, apart) = costs(ring, shape, count);
    let pace = (BATCH, together.min(apart) / count.max(1) as f64);
    points::in_batches(ring, points, pace, progress, |points, values| {
        if together <= apart {
            across_points(ring, p.coeffs(), shape, points, values);
        } else {
            for (k, value) in values.iter_mut().enumerate() {
                let point: Vec<_> = points.iter().map(|column| &column[k]).collect();
                *value = across_coefficients(ring, p.coeffs(), shape, &point);
            }
        }
        Ok(())
    })
}

/// The time for `count` points, in nanoseconds.
pub(crate) fn cost<R: Ring>(ring: &R, shape: &[usize], count: usize) -> f64 {
    let (together, apart) = costs(ring, squeezed(shape), count);
    together.min(apart)
}

/// The times across the points and across the coefficients.
fn costs<R: Ring>(ring: &R, shape: &[usize], count: usize) -> (f64, f64) {
    let costs = ring.bulk().costs();
    let size = shape.iter().product::<usize>() as f64;
    let (rows, slab) = (size / shape[shape.len() - 1] as f64, size / shape[0] as f64);
    // A ring without lanes pays for no idle ones.
    let step = (count.max(LANES) as f64 * costs.horner).min(count as f64 * costs.scalar);
    let row = 3.0 * (count.div_ceil(BATCH) as f64 * PASS) + 2.0 * count as f64 * costs.entrywise;
    let one = 1.5 * size * costs.entrywise + 2.0 * shape[0] as f64 * PASS + slab * costs.scalar;
    // Rounding should not depend on the number of points.
    let apart = if ring.is_exact() { count as f64 * (one + raw::CALL) } else { f64::INFINITY };
    (size * step + rows * row, apart)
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
    let mut slabs = coeffs.chunks(coeffs.len() / shape[0]).rev();
    let mut section = slabs.next().unwrap_or_default().to_vec();
    for slab in slabs {
        ring.bulk().scale(&mut section, point[0]);
        ring.bulk().add(&mut section, slab);
    }
    match shape.len() {
        1 => section.swap_remove(0),
        _ => across_coefficients(ring, &section, &shape[1..], &point[1..]),
    }
}
