//! Exact values over Z, Q and their extensions, where the numbers grow.
//!
//! Most jobs go modulo [`primes`]. Their only rival is Horner's rule, which finds a few long values
//! sooner by [`halves`]: in the other algorithms the numbers grow far beyond the values. Points whose
//! values are far larger than the rest are a job of their own, or all would pay for their primes.
//!
//! No function here is generic. Those that lead to the arithmetic of such rings are `#[inline]`, so that
//! a build without the feature `numbers` compiles them only in a program that calls them.

mod cost;
mod fractions;
mod halves;
pub(crate) mod on_grid;
mod primes;
pub(crate) mod solving;

use fastpoly::unstable::{
    memory::Footprint,
    model::{Number, Numbers},
    raw::Bulk,
};

use self::fractions::{Fractions, Magnitudes};
use crate::{
    Algorithm, Basis, Result, Ring, Ties,
    job::{Family, Job},
    planner,
    points::{self, Meter, Progress, Values},
    recipe::{Recipe, Route},
    run,
    terms::Terms,
};

/// The share of the residues that outliers must save. Short of that, a grid is better kept whole.
const LEAST_SAVING: f64 = 0.6;
/// Values that grow by up to so many bits count as equal, since they take few primes.
const SMALL_BITS: f64 = 256.0;
/// What the allocator adds to the digits of a number.
const ALLOCATION_BITS: f64 = 192.0;

#[inline]
pub(crate) const fn family() -> Family<Numbers> {
    Family { plan, run }
}

/// The choice depends on the sizes of the coefficients, so prepared points keep only the recipes
/// within it.
#[inline]
fn plan(job: &Job<Numbers>) -> Result<Recipe> {
    let terms = job.terms;
    // The gaps between points, by which that shear goes, have no meaning modulo a prime.
    let needs_order = (terms.ties, terms.algorithm) == (Ties::ShearOrdered, Algorithm::Nz);
    let is_listed = !job.is_grid && terms.options.basis == Basis::Monomial;
    let input =
        (is_listed && !needs_order).then(|| Fractions::new(job.polys, job.points)).flatten();
    let Some(input) = input else {
        let recipe = planner::kept(job, planner::in_any_ring)?;
        let digits = if job.is_grid { digit_bytes_on_grid(job) } else { 0.0 };
        return Ok(Recipe { bytes: recipe.bytes + digits, ..recipe });
    };
    let (sizes, is_classical) = (input.sizes(), is_classical(terms));
    if (is_classical || terms.algorithm == Algorithm::Direct)
        && let Some(bits) = outlying_bits(&sizes)
    {
        return apart(job, bits, &sizes.growths);
    }
    let digits = digit_bytes(job, &sizes);
    let mut best = Recipe { route: Route::Horner, time: sizes.horner, bytes: digits };
    let halves = sizes.halves.or(terms.outline.names("halves").then_some(sizes.horner));
    let halves = halves.map(|time| Recipe { route: Route::Halves, time, bytes: digits });
    planner::consider(&mut best, halves, terms);
    let is_free = is_classical && !terms.outline.names("primes");
    let rival = if is_free { terms.outline.weigh(best.name(), best.time) } else { f64::INFINITY };
    let by_primes = primes::plan(job, &input, &sizes, rival);
    match by_primes.map(|recipe| Recipe { bytes: recipe.bytes + digits, ..recipe }) {
        Some(recipe) if recipe.time < rival && recipe.bytes <= terms.room => Ok(recipe),
        _ if is_classical => Ok(best),
        _ => {
            let in_the_ring = planner::kept(job, planner::in_any_ring)?;
            Ok(Recipe { bytes: in_the_ring.bytes + digits, ..in_the_ring })
        }
    }
}

fn is_classical(terms: Terms) -> bool {
    matches!(terms.algorithm, Algorithm::Auto | Algorithm::Horner)
}

/// The bytes in the digits of all values, and those that it takes to compute the largest. Over an
/// extension they count one coefficient, as the bound is far from sharp there.
#[inline]
fn digit_bytes(job: &Job<Numbers>, sizes: &Magnitudes) -> f64 {
    let integers = Footprint::of(&Numbers::Integers);
    let all = integers
        .digits(sizes.growths.iter().map(|growth| sizes.base + growth + ALLOCATION_BITS).sum());
    job.polys.len() as f64 * all
        + integers.product(1, sizes.bits)
        + 2.0 * integers.digits(sizes.bits)
}

/// The bytes in the digits of all values on a grid. The last step holds them twice for a while.
#[inline]
fn digit_bytes_on_grid(job: &Job<Numbers>) -> f64 {
    let bulk = job.ring().bulk();
    let mean = |xs: &[Number]| xs.iter().map(|x| bulk.height(x)).sum::<f64>() / xs.len() as f64;
    let growth: f64 =
        job.points.iter().zip(job.shape()).map(|(xs, len)| (len - 1) as f64 * mean(xs)).sum();
    let base =
        job.polys.tables.iter().flat_map(|p| &**p).map(|c| bulk.height(c)).fold(0.0, f64::max);
    let each = Footprint::of(job.ring()).digits(base + growth + ALLOCATION_BITS);
    (job.polys.len() + 1) as f64 * job.count() as f64 * each
}

/// The growth from which a point is an outlier, if some are better evaluated apart.
fn outlying_bits(sizes: &Magnitudes) -> Option<f64> {
    let mut classes = [(0.0, 0.0); u64::BITS as usize];
    for bits in sizes.growths.iter().map(|bits| bits.max(SMALL_BITS)) {
        let (count, most) = &mut classes[(bits as u64).ilog2() as usize];
        (*count, *most) = (*count + 1.0, bits.max(*most));
    }
    let largest = classes.iter().map(|&(_, most)| most).fold(0.0, f64::max);
    let least = LEAST_SAVING * (sizes.base + largest) * sizes.growths.len() as f64;
    let (mut below, mut best) = (0.0, (least, None));
    for (last, &(count, most)) in (0..).zip(&classes).filter(|(_, (count, _))| *count > 0.0) {
        below += count;
        if below * (largest - most) > best.0 {
            best = (below * (largest - most), Some(2f64.powi(last + 1)));
        }
    }
    best.1
}

/// The recipe for the points whose `growths` are below so many `bits`, and then for the others.
#[inline]
fn apart(job: &Job<Numbers>, bits: f64, growths: &[f64]) -> Result<Recipe> {
    let (near, far): (Vec<_>, Vec<_>) = (0..growths.len()).partition(|&k| growths[k] < bits);
    let (first, second) = (at(job, &near, (bits, 0), plan)?, at(job, &far, (bits, 1), plan)?);
    let (time, bytes) = (first.time + second.time, first.bytes + second.bytes);
    let groups = Box::new([(near, first), (far, second)]);
    Ok(Recipe { route: Route::Outliers { bits, groups }, time, bytes })
}

/// Does `task` for those points of `job` that have these `numbers`, and form the group with this `label`.
fn at<T>(
    job: &Job<Numbers>,
    numbers: &[usize],
    label: (f64, usize),
    task: impl FnOnce(&Job<Numbers>) -> T,
) -> T {
    let (points, shelf) = (points::gather(job.points, numbers), &job.shelf.part(&label));
    task(&Job { points: &points::borrowed(&points), prepared: None, shelf, ..*job })
}

#[inline]
fn run(recipe: &Recipe, job: &Job<Numbers>, progress: Progress) -> Result<Values<Numbers>> {
    let input = || Fractions::new(job.polys, job.points).expect("the planner has seen fractions");
    match &recipe.route {
        Route::Halves => {
            let (input, time) = (input(), recipe.time / job.polys.len() as f64);
            run::one_by_one(job, progress, &|i, progress| {
                Ok(halves::evaluate(job, i, &input, time, progress))
            })
        }
        Route::Outliers { bits, groups } => {
            let mut values = points::zeros(job.polys, job.count());
            for (k, (numbers, recipe)) in groups.iter().enumerate() {
                let found = at(job, numbers, (*bits, k), |job| run::run(recipe, job, progress))?;
                points::scatter_each(&mut values, numbers, found);
            }
            Ok(values)
        }
        Route::Primes { bits, each, .. } => {
            let meter = Meter::new(progress, job.count(), *bits);
            // In the ring itself, an algorithm that has failed for most primes names the true culprit.
            let algorithm =
                if is_classical(job.terms) { Algorithm::Horner } else { job.terms.algorithm };
            let in_the_ring = Job { terms: Terms { algorithm, ..job.terms }, family: None, ..*job };
            let values = primes::run(job, &input(), (*bits, each), &meter)?;
            let values = values.map_or_else(|| run::solve(&in_the_ring, &|_| ()), Ok)?;
            meter.finish();
            Ok(values)
        }
        _ => unreachable!("a route of another family"),
    }
}
