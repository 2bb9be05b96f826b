//! Monomials over floats, without the terms that cannot matter at a point.
//!
//! Along one axis the coefficients form fibres. A term is *negligible* at |x| if it is below 2⁻⁵⁴ of the
//! largest in its fibre. Those of all fibres add up to at most n·ε/4 of Σ |c|·|x|ⁱ·|y|ʲ, whatever the
//! other coordinates are. A term above the largest stays negligible as |x| falls, and one below as it
//! rises. So the points are classed by magnitude, the two bounds of a class decide which exponents it
//! needs, and each class is a job for the block of coefficients that remains.

use std::{borrow::Cow, ops::Range};

use fastpoly::unstable::{
    raw::{self, Bulk},
    threads,
};

use crate::{
    Result, Ring,
    algorithms::{direct, horner, series::Floats},
    classes::bytes_of_lists,
    job::Job,
    points::{self, Points, Progress, Values},
    polys::Polys,
    recipe::{Recipe, Route},
    run,
};

/// log₂ of the factor by which a negligible term is the smaller.
const MARGIN: f64 = 54.0;

/// The powers that matter in the outermost classes, if the coefficients are alike; and the factor by
/// which their number grows from class to class.
const SHORTEST: f64 = 8.0;
const GROWTH: f64 = 1.25;

/// The points that are classed together: enough to repay a copy of each block.
const BATCH: usize = 1 << 19;

/// The classes along one axis.
struct Bands {
    /// The magnitudes between them, in ascending order.
    bounds: Vec<f64>,
    /// The exponents that each needs.
    exponents: Vec<Range<usize>>,
}

/// The magnitudes between the classes for an axis of this length.
fn bounds(len: usize) -> Vec<f64> {
    let lens = std::iter::successors(Some(SHORTEST), |short| Some(short * GROWTH));
    let mut bounds: Vec<_> = lens
        .take_while(|&short| short < len as f64)
        .map(|short| (-MARGIN / short).exp2())
        .collect();
    bounds.extend(bounds.clone().iter().rev().map(|bound| bound.recip()));
    bounds
}

fn magnitude<R: Ring>(ring: &R, a: &R::Elem) -> f64 {
    ring.bulk().as_complex(a).map_or(f64::NAN, |z| if z.im == 0.0 { z.re.abs() } else { z.norm() })
}

/// The class of a magnitude. A NaN goes with one, and spoils its value as it should.
fn class(bounds: &[f64], magnitude: f64) -> usize {
    if magnitude.is_nan() {
        bounds.len() / 2
    } else {
        bounds.partition_point(|&bound| bound < magnitude)
    }
}

impl Bands {
    /// Those for the middle axis of an array `[_, len, inner]` of the `logs` of magnitudes, given the
    /// least and the greatest class that occur.
    fn new(
        logs: &[f64],
        [len, inner]: [usize; 2],
        occurring: impl Fn(&[f64]) -> [usize; 2],
    ) -> Self {
        let (bounds, fibres) = (bounds(len), logs.len() / len);
        let ([first, last], mut exponents) = (occurring(&bounds), vec![0..len; bounds.len() + 1]);
        if logs.iter().any(|&log| log.is_nan() || log == f64::INFINITY) {
            return Self { bounds, exponents };
        }
        let by_exponent = raw::transpose(logs, fibres / inner, len * inner);
        for k in first.saturating_sub(1)..bounds.len().min(last + 1) {
            threads::checkpoint();
            let needed = needed(&by_exponent, fibres, bounds[k].log2());
            exponents[k].end = needed.end;
            // The power that is split off must not underflow.
            exponents[k + 1].start = if bounds[k] > 1.0 { needed.start } else { 0 };
        }
        Self { bounds, exponents }
    }
}

/// The least range of exponents outside which all terms are negligible at the magnitude 2^`slope`. Each
/// row of `logs` has one exponent in all `fibres`.
fn needed(logs: &[f64], fibres: usize, slope: f64) -> Range<usize> {
    let mut largest = vec![f64::NEG_INFINITY; fibres];
    for (i, row) in logs.chunks(fibres).enumerate() {
        for (largest, log) in largest.iter_mut().zip(row) {
            let term = log + i as f64 * slope;
            *largest = if term > *largest { term } else { *largest };
        }
    }
    let matters = |(i, row): (usize, &[f64])| {
        let offset = i as f64 * slope + MARGIN;
        row.iter().zip(&largest).fold(false, |any, (log, &largest)| any | (log + offset > largest))
    };
    let rows = || logs.chunks(fibres).enumerate();
    rows().position(matters).unwrap_or(0)..rows().rposition(matters).map_or(1, |last| last + 1)
}

/// The recipe for `job`.
pub(super) fn plan<R: Floats>(job: &Job<R>) -> Recipe {
    /// The logarithms of the coefficients and their transpose, and then a block and its packed form.
    const COPIES: f64 = 4.0;

    let bytes = COPIES * (job.expected_polys() * job.polys.size() * size_of::<R::Elem>()) as f64;
    Recipe { route: Route::Truncated, time: cost::time(job), bytes }
}

/// The values of `job`, which are expected to take `time` nanoseconds.
pub(super) fn run<R: Floats>(time: f64, job: &Job<R>, progress: Progress) -> Result<Values<R>> {
    let (ring, shape, count) = (job.ring(), job.shape(), job.count());
    let logs: Vec<_> = job
        .polys
        .tables
        .iter()
        .flat_map(|table| &**table)
        .map(|c| magnitude(ring, c).log2())
        .collect();
    let along = |axis: usize| {
        Bands::new(&logs, [shape[axis], shape[axis + 1..].iter().product()], |bounds| {
            let sizes = job.points[axis].iter().map(|x| magnitude(ring, x));
            let [low, high] = sizes
                .fold([f64::INFINITY, 0.0], |[low, high], size| [size.min(low), size.max(high)]);
            [low, high].map(|size| class(bounds, size))
        })
    };
    let axes: Vec<_> = (0..shape.len()).map(along).collect();
    drop(logs);

    let mut values = points::zeros(job.polys, count);
    for start in (0..count).step_by(BATCH) {
        let class_of = |k: usize| {
            axes.iter()
                .zip(job.points)
                .map(move |(axis, xs)| class(&axis.bounds, magnitude(ring, &xs[k])))
        };
        let key = |k| {
            class_of(k)
                .zip(&axes)
                .fold(0u64, |key, (class, axis)| key * axis.exponents.len() as u64 + class as u64)
        };
        let numbers = start..count.min(start + BATCH);
        let sorted = || Ok(by_key(numbers.clone().map(|k| (key(k), k)).collect()));
        let classes = job.shelf.part(&numbers).keep(sorted, |classes| bytes_of_lists(classes))?;
        let each = time * numbers.len() as f64 / (count * classes.len()) as f64;
        let found = threads::map_range(classes.len(), each, &|number| {
            let numbers = &classes[number];
            let block: Vec<_> = class_of(numbers[0])
                .zip(&axes)
                .map(|(class, axis)| axis.exponents[class].clone())
                .collect();
            on_block(job, &block, &points::borrowed(&points::gather(job.points, numbers)), progress)
        });
        for (numbers, found) in classes.iter().zip(found) {
            points::scatter_each(&mut values, numbers, found?);
        }
    }
    Ok(values)
}

/// The numbers of the points with each key.
fn by_key(mut keyed: Vec<(u64, usize)>) -> Vec<Vec<usize>> {
    keyed.sort_unstable_by_key(|&(key, _)| key);
    keyed.chunk_by(|a, b| a.0 == b.0).map(|run| run.iter().map(|&(_, k)| k).collect()).collect()
}

/// The sums at `points` of the terms whose exponents lie in the `block`.
fn on_block<R: Floats>(
    job: &Job<R>,
    block: &[Range<usize>],
    points: &Points<R>,
    progress: Progress,
) -> Result<Values<R>> {
    let (ring, shape) = (job.ring(), block.iter().map(Range::len).collect::<Vec<_>>());
    let cut = |k: usize| {
        let mut coeffs = Vec::with_capacity(shape.iter().product());
        copy_block(job.polys.table(k), job.shape(), block, &mut coeffs);
        Cow::Owned(raw::mpoly(ring, &shape, coeffs))
    };
    let polys = Polys::aligned(ring, (0..job.polys.len()).map(cut).collect())?;
    let mut values = run::solve(&Job::new(&polys, points, job.terms.afresh()), progress)?;
    for (k, values) in values.iter_mut().enumerate() {
        let p = &job.polys.only(k);
        for (xs, exponents) in points.iter().zip(block).filter(|(_, exponents)| exponents.start > 0)
        {
            values.iter_mut().zip(*xs).for_each(|(value, x)| {
                *value = ring.mul(value, &ring.pow(x, exponents.start as u64))
            });
        }
        // That power may overflow where the terms do not, and a block may lack a coordinate that is no number.
        let is_suspect =
            |&k: &usize| !R::is_finite(&values[k]) || points.iter().any(|xs| !R::is_finite(&xs[k]));
        let numbers: Vec<_> = (0..values.len()).filter(is_suspect).collect();
        let mut found =
            horner::evaluate(p, &points::borrowed(&points::gather(points, &numbers)), &|_| ())?;
        points::scatter(values, &numbers, found.remove(0));
    }
    Ok(values)
}

fn copy_block<E: Copy>(coeffs: &[E], shape: &[usize], block: &[Range<usize>], out: &mut Vec<E>) {
    let slab = coeffs.len() / shape[0];
    let kept = &coeffs[block[0].start * slab..block[0].end * slab];
    match shape.len() {
        1 => out.extend_from_slice(kept),
        _ => kept.chunks(slab).for_each(|slab| copy_block(slab, &shape[1..], &block[1..], out)),
    }
}

/// The estimate, in nanoseconds.
mod cost {
    use fastpoly::unstable::cost::{CALL, COPY, Costs, FRESH};

    use super::*;

    /// The points from which the sizes of the blocks are judged.
    const SAMPLE: usize = 64;

    /// Classing a point, and moving it there and back.
    const SORTING: f64 = 40.0 * COPY;

    /// The time if the coefficients are alike in size.
    pub(super) fn time<R: Floats>(job: &Job<R>) -> f64 {
        let (ring, shape, count, polys) =
            (job.ring(), job.shape(), job.count(), job.expected_polys());
        let (costs, sample) =
            (Costs::of(ring), points::sample(count, SAMPLE, job.terms.options.seed));
        let classes: Vec<_> =
            shape.iter().map(|&len| bounds(len).len() as f64 / 2.0 + 1.0).collect();
        let blocks = classes.iter().product::<f64>() * count.div_ceil(BATCH) as f64;
        let together = ((count as f64 / blocks) as usize).max(1);
        let at = |k: usize| {
            let kept = |(xs, &len): (&&[R::Elem], &usize)| {
                let short = MARGIN * GROWTH.sqrt() / magnitude(ring, &xs[k]).log2().abs();
                short.min(len as f64).max(SHORTEST.min(len as f64)) as usize
            };
            let block: Vec<_> = job.points.iter().zip(shape).map(kept).collect();
            let copying = (polys * block.iter().product::<usize>()) as f64 * FRESH + 20.0 * CALL;
            (direct::cost::time(&costs, &block, polys, together) + copying) / together as f64
                + SORTING
        };
        let bounding =
            (polys * job.polys.size()) as f64 * (12.0 + classes.iter().sum::<f64>()) * COPY;
        bounding + count as f64 * sample.map(at).sum::<f64>() / count.clamp(1, SAMPLE) as f64
    }
}
