//! Modulo a power n of a small prime, every polynomial is a short one on each class of points.
//!
//! `(X − a)(X − a − e) ⋯ (X − a − (s − 1)·e)` takes the value `eˢ · s! · (k choose s)` at `a + k·e`.
//! So it vanishes on the class of a modulo e as soon as n divides `eˢ · s!`, and `p` may be replaced
//! there by its remainder. Modulo 2⁶⁴ that leaves s = 66 coefficients in each variable for e = 1, and
//! 14 for e = 16.

use std::{borrow::Cow, iter::successors};

use fastpoly::unstable::{
    cost::Costs,
    factor::Part,
    memory,
    raw::{self, Bulk},
    threads,
};

use crate::{
    BigUint, Result, Ring,
    algorithms::grid::{
        axis::by_matrix,
        sweep::{Fibres, sweep},
    },
    classes::Classes,
    job::Job,
    planner::Estimates,
    points::{self, Meter, Progress, Values},
    polys::Polys,
    recipe::{Recipe, Route},
    run,
};

/// The most coefficients in the remainders of all classes together.
const MAX_COEFFICIENTS: f64 = (1 << 22) as f64;

/// The longest remainder that is tried.
const MAX_LEN: usize = 1 << 12;

/// The fastest recipe by classes, if `part` is a power of a prime and any remainder is shorter than the
/// polynomials.
pub(super) fn plan(estimates: &Estimates, part: &Part) -> Option<Recipe> {
    let (prime, Estimates { shape, count, .. }) = (part.prime?, *estimates);
    let quotients =
        |n: u64| successors(Some(n / prime), move |q| Some(q / prime)).take_while(|&q| q > 0);
    let powers = successors(Some(part.modulus.clone()), |rest| Some(rest / prime));
    let exponent = powers.take_while(|rest| rest.bits() > 1).count() as u64;
    let longest = shape.iter().max().map_or(0, |&len| len.min(MAX_LEN) as u64);
    let steps = successors(Some(1), |step: &u64| step.checked_mul(prime));
    let steps = (0..=exponent).zip(steps.take_while(|&step| step <= count as u64));
    let recipes = steps.filter_map(|(power, step)| {
        // Legendre's formula gives the exponent of the prime in s!.
        let len = (1..longest).find(|&s| power * s + quotients(s).sum::<u64>() >= exponent)?;
        cost::recipe(estimates, step, len as usize)
    });
    recipes.min_by(|a, b| a.time.total_cmp(&b.time))
}

/// The work on the points.
struct OnClasses<E> {
    /// For each long axis, the matrix that takes coefficients to the remainders of all classes.
    matrices: Vec<(usize, Vec<E>)>,
    /// The shape of one remainder.
    short: Vec<usize>,
    cells: Cells,
}

/// The values of `job` over Z/`n`, with e and s for its `step` and `len`, in about `time` nanoseconds.
pub(super) fn run<R: Ring>(
    (step, len): (u64, usize),
    time: f64,
    job: &Job<R>,
    n: &BigUint,
    progress: Progress,
) -> Result<Values<R>> {
    let (ring, count, shelf) = (job.ring(), job.count(), job.shelf.part(&(step, len)));
    let bytes = |kept: &OnClasses<R::Elem>| {
        let matrices = kept.matrices.iter().map(|(_, matrix)| memory::bytes_of(ring, matrix));
        matrices.sum::<f64>() + (count * size_of::<usize>()) as f64
    };
    let reduction = shelf.keep(|| Ok(reduction((step, len), job, n)), bytes)?;
    let OnClasses { matrices, short, cells } = &*reduction;
    run::one_by_one(job, progress, &|k, progress| {
        // Along each long axis, the remainders of all classes take the place of the coefficients.
        let (mut array, mut shape) = (Cow::Borrowed(job.polys.table(k)), job.shape().to_vec());
        for (axis, matrix) in matrices {
            let fibres = Fibres::along(&shape, *axis);
            shape[*axis] = matrix.len() / fibres.len;
            let time = Costs::of(ring).matrix_product(shape[*axis], fibres.len, fibres.count);
            let map = by_matrix(ring, fibres, matrix.clone());
            array = sweep(ring, &array, fibres, &map, (time, &Meter::silent())).into();
        }
        let on_class = |k: usize| {
            let (corner, numbers) = &cells.members[k];
            let coeffs =
                cells.offsets.iter().map(|offset| array[corner + offset].clone()).collect();
            let (p, points) =
                (Polys::new(ring, short, vec![coeffs]), points::gather(job.points, numbers));
            let (points, shelf) = (points::borrowed(&points), &shelf.part(corner));
            run::solve(&Job { shelf, ..Job::new(&p, &points, job.terms.afresh()) }, progress)
        };
        let (classes, mut values) = (cells.members.len(), vec![ring.zero(); count]);
        let found =
            threads::map_range(classes, time / (job.polys.len() * classes) as f64, &on_class);
        for ((_, numbers), found) in cells.members.iter().zip(found) {
            points::scatter(&mut values, numbers, found?.remove(0));
        }
        Ok(values)
    })
}

fn reduction<R: Ring>((step, len): (u64, usize), job: &Job<R>, n: &BigUint) -> OnClasses<R::Elem> {
    let ring = job.ring();
    let (step, cofactor) = (ring.big_int(&step.into()), ring.big_int(&(n / step).into()));
    let (mut shape, mut short) = (job.shape().to_vec(), job.shape().to_vec());
    let (mut matrices, mut starts) = (Vec::new(), vec![vec![0; job.count()]; shape.len()]);
    for (axis, xs) in job.points.iter().enumerate().filter(|&(axis, _)| job.shape()[axis] > len) {
        let mut keys = xs.to_vec();
        ring.bulk().scale(&mut keys, &cofactor);
        let (classes, mut matrix) = (Classes::new(ring, &[&keys]), Vec::new());
        for &k in &classes.first {
            matrix.extend(remainders(ring, &xs[k], &step, len, shape[axis]));
        }
        (short[axis], shape[axis]) = (len, classes.first.len() * len);
        starts[axis] = classes.of.iter().map(|class| class * len).collect();
        matrices.push((axis, matrix));
    }
    OnClasses { matrices, cells: Cells::new(&shape, &short, &starts), short }
}

/// The matrix that takes `len` coefficients to the `short` ones of their remainder on the class of `a`.
fn remainders<R: Ring>(
    ring: &R,
    a: &R::Elem,
    step: &R::Elem,
    short: usize,
    len: usize,
) -> Vec<R::Elem> {
    let bulk = ring.bulk();
    let (mut vanishing, mut minus_root) = (vec![ring.one()], ring.neg(a));
    for _ in 0..short {
        let lower = vanishing.clone();
        vanishing.insert(0, ring.zero());
        bulk.add_scaled(&mut vanishing[..lower.len()], &minus_root, &lower);
        minus_root = ring.sub(&minus_root, step);
    }
    // The remainder of each power of X in turn.
    let mut powers = vec![ring.zero(); short];
    powers[0] = ring.one();
    for start in (0..(len - 1) * short).step_by(short) {
        let minus_top = ring.neg(&powers[start + short - 1]);
        powers.push(ring.zero());
        powers.extend_from_within(start..start + short - 1);
        bulk.add_scaled(&mut powers[start + short..], &minus_top, &vanishing[..short]);
    }
    raw::transpose(&powers, len, short)
}

/// The points, by the block of an array that holds their remainder.
struct Cells {
    /// Where each block starts in the array, and its points.
    members: Vec<(usize, Vec<usize>)>,
    /// From the start of a block to each of its entries.
    offsets: Vec<usize>,
}

impl Cells {
    /// For blocks of the shape `short` in an array of this `shape`, given where that of each point
    /// `starts` on each axis.
    fn new(shape: &[usize], short: &[usize], starts: &[Vec<usize>]) -> Self {
        let (mut offsets, mut corners) = (vec![0], vec![0; starts[0].len()]);
        for ((&len, &short), starts) in shape.iter().zip(short).zip(starts) {
            offsets = offsets.iter().flat_map(|outer| outer * len..outer * len + short).collect();
            corners
                .iter_mut()
                .zip(starts)
                .for_each(|(corner, start)| *corner = *corner * len + start);
        }
        let mut members = hashbrown::HashTable::<(usize, Vec<usize>)>::new();
        let hash =
            |corner: usize| (corner as u64).wrapping_mul(0x9e37_79b9_7f4a_7c15).rotate_left(26);
        for (k, &corner) in corners.iter().enumerate() {
            let group =
                members.entry(hash(corner), |group| group.0 == corner, |group| hash(group.0));
            group.or_insert((corner, Vec::new())).get_mut().1.push(k);
        }
        Self { members: members.into_iter().collect(), offsets }
    }
}

/// The estimate, in nanoseconds.
mod cost {
    use fastpoly::unstable::cost::{CALL, COPY, FRESH, LOOK_UP, PASS};

    use super::*;

    /// The recipe with remainders of length `len` on the classes modulo `step`, unless these take too
    /// much memory.
    pub(super) fn recipe(estimates: &Estimates, step: u64, len: usize) -> Option<Recipe> {
        let (Estimates { ref costs, shape, polys, count, .. }, classes) =
            (*estimates, step as usize);
        let (mut size, mut groups, mut time) = (shape.iter().product::<usize>() as f64, 1.0, 0.0);
        for &long in shape.iter().filter(|&&long| long > len) {
            let (fibres, rows) = (size / long as f64, classes.checked_mul(len)?);
            (size, groups) = (fibres * rows as f64, groups * classes as f64);
            if size.max(rows as f64 * long as f64) > MAX_COEFFICIENTS {
                return None;
            }
            time += (classes * long) as f64
                * (len as f64 * (costs.entrywise + 2.0 * COPY) + 3.0 * PASS)
                + costs.matrix_product(rows, long, fibres as usize)
                + size * costs.words * 2.0 * FRESH
                + count as f64 * (costs.entrywise + 4.0 * LOOK_UP + 3.0 * costs.words * COPY);
        }
        let short: Vec<_> = shape.iter().map(|&long| long.min(len)).collect();
        let each = estimates.resized(&short, (count as f64 / groups).ceil() as usize).classical();
        let time = polys as f64 * (time + groups.min(count as f64) * (each.time + 6.0 * CALL));
        let bytes = (2.0 * size * costs.words + (count * (shape.len() + 4)) as f64)
            * size_of::<u64>() as f64;
        Some(Recipe { route: Route::Classes { step, len, each: each.into() }, time, bytes })
    }
}
