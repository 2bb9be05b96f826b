//! Direct evaluation: the matrix of the coefficients times a matrix of monomials.

use fastpoly::unstable::{
    cost::Costs,
    raw::{Bulk, View, may_be_exact, may_round},
    rns::{Lanewise, Line, OnOwnPlane},
};

use super::{horner, steps::Cut};
use crate::{
    KernelChoice, Result, Ring,
    points::{self, Points, Progress, Values},
    polys::Polys,
};

/// The points in one matrix product: enough to repay packing the coefficients.
const BATCH: usize = 256;
/// log₂ of the smallest monomial that is formed. It leaves room for a small coefficient.
const LEAST_MONOMIAL: f64 = -900.0;

/// The most points that are sorted at a time, so that the memory does not grow with their number.
const GUARDED_BATCH: usize = 1 << 17;

/// The values of `polys` at `points`.
#[inline(never)]
pub(crate) fn evaluate<R: Ring>(
    polys: &Polys<R>,
    points: &Points<R>,
    kernel: KernelChoice,
    progress: Progress,
) -> Result<Values<R>> {
    let cut = Cut::new(&polys.shape, polys.len());
    let product = |points: &Points<R>| by_product(polys, &cut, points, kernel, progress);
    if const { may_round::<R>() } && !polys.ring.is_exact() {
        return guarded(polys, points, &cut.degrees(), progress, &product);
    }
    product(points)
}

/// The matrices of all `polys` are stacked, and meet each batch of points in one product.
fn by_product<R: Ring>(
    polys: &Polys<R>,
    cut: &Cut,
    points: &Points<R>,
    kernel: KernelChoice,
    progress: Progress,
) -> Result<Values<R>> {
    let (ring, shape) = (&polys.ring, &polys.shape);
    let (rows, mut coeffs) = (polys.len() * cut.rows, cut.matrix(ring, polys.table(0), shape));
    polys.tables[1..].iter().for_each(|table| coeffs.extend(cut.matrix(ring, table, shape)));
    let pace = (BATCH, cost::time(&Costs::of(ring), shape, polys.len(), BATCH) / BATCH as f64);
    if const { may_be_exact::<R>() }
        && let Some(plane) =
            OnOwnPlane::new(ring, cut.cols).filter(|_| kernel != KernelChoice::Strassen)
    {
        let coeffs = plane.encode(View::new(&coeffs, rows, cut.cols));
        // The same steps as below, without a conversion between them.
        return points::in_batches(polys, points, pace, progress, &|_, points, values| {
            let encode = |column: &&[R::Elem]| plane.encode(View::new(column, 1, column.len()));
            let points: Vec<_> = points.iter().map(encode).collect();
            let found = on_one_plane(&plane.ring, cut, (&coeffs, rows), &points);
            for (values, found) in values.iter_mut().zip(found.chunks(points[0].len())) {
                values.swap_with_slice(&mut plane.decode(found, values.len()));
            }
            Ok(())
        });
    }
    let coeffs = polymat::unstable::matrix(ring, rows, cut.cols, coeffs);
    points::in_batches(polys, points, pace, progress, &|_, points, values| {
        let ([monomials, giant], count) = (cut.baby_steps(ring, points), points[0].len());
        let monomials = polymat::unstable::matrix(ring, cut.cols, count, monomials);
        let mut sums = coeffs.mul_with(&monomials, &kernel)?.into_entries();
        for (values, sums) in values.iter_mut().zip(sums.chunks_mut(cut.rows * count)) {
            values.swap_with_slice(cut.giant_steps(ring, sums, points, &giant));
        }
        Ok(())
    })
}

/// The values of one polynomial after the other, given the `rows` of the `coeffs` of all.
fn on_one_plane(
    ring: &Lanewise,
    cut: &Cut,
    (coeffs, rows): (&[Line], usize),
    points: &[Vec<Line>],
) -> Vec<Line> {
    let (points, mut values) = (points::borrowed(points), Vec::new());
    let [monomials, giant] = cut.baby_steps(ring, &points);
    for sums in ring.matmul(coeffs, (rows, cut.cols), &monomials).chunks_mut(cut.rows * giant.len())
    {
        values.extend_from_slice(cut.giant_steps(ring, sums, &points, &giant));
    }
    values
}

/// The greater magnitude of the parts of a float, or NaN; one for an element of any other ring.
fn magnitude<R: Ring>(ring: &R, a: &R::Elem) -> f64 {
    match ring.bulk().as_complex(a) {
        Some(z) if z.is_nan() => f64::NAN,
        Some(z) => z.re.abs().max(z.im.abs()),
        None => 1.0,
    }
}

/// Keeps an `algorithm` that forms powers, of at most these `degrees` in the variables, as accurate over
/// floats as Horner's rule, which forms none.
///
/// A power that overflows shows in the value, as an infinity or a NaN. One that underflows does not,
/// though a large coefficient may need it, and subnormal numbers slow some processors a hundredfold. So
/// the first kind of point is redone by Horner's rule, and the second is left to it.
fn guarded<R: Ring>(
    polys: &Polys<R>,
    points: &Points<R>,
    degrees: &[usize],
    progress: Progress,
    algorithm: &dyn Fn(&Points<R>) -> Result<Values<R>>,
) -> Result<Values<R>> {
    let (ring, count) = (&polys.ring, points[0].len());
    if count > GUARDED_BATCH {
        let mut values: Vec<_> = (0..polys.len()).map(|_| Vec::with_capacity(count)).collect();
        for start in (0..count).step_by(GUARDED_BATCH) {
            let batch = points::slice(points, start..count.min(start + GUARDED_BATCH));
            let found = guarded(polys, &batch, degrees, progress, algorithm)?;
            values.iter_mut().zip(found).for_each(|(values, found)| values.extend(found));
        }
        return Ok(values);
    }
    let least = (LEAST_MONOMIAL / degrees.iter().sum::<usize>() as f64).exp2();
    let powered: Vec<_> = points.iter().zip(degrees).filter(|(_, degree)| **degree > 0).collect();
    let underflows = |&k: &usize| {
        powered.iter().map(|(xs, _)| magnitude(ring, &xs[k])).any(|size| 0.0 < size && size < least)
    };
    let (small, others): (Vec<_>, Vec<_>) = (0..count).partition(underflows);
    let by_horner = |polys: &Polys<R>, values: &mut [Vec<R::Elem>], numbers: &[usize], progress| {
        let points = points::gather(points, numbers);
        let found = horner::evaluate(polys, &points::borrowed(&points), progress);
        found.map(|found| points::scatter_each(values, numbers, found))
    };

    let mut values = points::zeros(polys, count);
    let found = algorithm(&points::borrowed(&points::gather(points, &others)))?;
    points::scatter_each(&mut values, &others, found);
    by_horner(polys, &mut values, &small, progress)?;
    for (k, values) in values.chunks_mut(1).enumerate() {
        let has_overflowed = |&k: &usize| !magnitude(ring, &values[0][k]).is_finite();
        let overflowed: Vec<_> = others.iter().copied().filter(has_overflowed).collect();
        by_horner(&polys.only(k), values, &overflowed, &|_| ())?;
    }
    Ok(values)
}

/// The estimate, in nanoseconds.
pub(crate) mod cost {
    use fastpoly::unstable::cost::{CALL, COPY, PASS};

    use super::*;

    /// Starting on a row of the monomials or of the product, in entries.
    const ROW_START: f64 = 30.0;

    /// The time for so many `polys` at `count` points.
    pub(crate) fn time(costs: &Costs, shape: &[usize], polys: usize, count: usize) -> f64 {
        let Cut { rows, cols, .. } = Cut::new(shape, polys);
        let rows = polys * rows;
        let (size, sides) = (rows as f64 * cols as f64, (rows + cols) as f64);
        let filled = count.next_multiple_of(costs.matmul_width) as f64;
        if let Some(lanes) = costs.own_plane {
            let point = size * lanes.multiply_add
                + (1.4 * sides + 8.0 + 2.0 * polys as f64) * lanes.entrywise;
            let batch = sides * 2.0 * PASS + 4.0 * CALL;
            return size * COPY
                + rows as f64 * 3.0 * PASS
                + filled * point
                + count.div_ceil(BATCH) as f64 * batch;
        }
        let product = (filled * costs.matmul).min(count as f64 * costs.scalar);
        let row = 2.0 * PASS + ROW_START * costs.matmul_entry;
        let batch = size * (costs.matmul_entry + costs.left_entry) + sides * row + 4.0 * CALL;
        size * (product + costs.words * COPY / 2.0)
            + count as f64 * sides * (costs.entrywise + costs.matmul_entry)
            + count.div_ceil(BATCH) as f64 * batch
    }
}
