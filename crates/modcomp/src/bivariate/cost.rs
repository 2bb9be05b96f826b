//! The sizes and the estimates of the two routes. Times are in nanoseconds.

use fastpoly::unstable::{
    cost::{CALL, Costs, FRESH},
    transform::{MIN_TRANSFORM, all_terms},
};
use polymat::unstable::Chunking;

use super::{chunks::Rows, cosets::CosetSizes, split};
use crate::cost;

/// What a route takes.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Effort {
    /// The time to prepare the polynomials.
    pub prepare: f64,
    /// The time for one modulus.
    pub each: f64,
    /// The bytes of the prepared polynomials.
    pub table_bytes: f64,
    /// The bytes of the powers and the sums for one modulus.
    pub modulus_bytes: f64,
}

impl Effort {
    /// The time for `count` compositions.
    pub fn total(&self, count: usize) -> f64 {
        self.prepare + self.each * count as f64
    }
}

/// The best layout by chunks for `polys` polynomials of this `shape` and `count` moduli of this
/// `degree`.
pub(super) fn by_chunks(
    costs: &Costs,
    shape: &[usize],
    polys: usize,
    degree: usize,
    count: usize,
) -> (Rows, Effort) {
    /// A giant step also reduces its row, which makes it this much dearer than a baby step.
    const GIANT_STEP: f64 = 1.2;
    /// Preparing the multipliers, in steps.
    const SETUP_STEPS: f64 = 2.0;

    let (lens, step) = (&shape[1..], cost::step(costs, degree));
    let steps = |[baby, _, giant]: [usize; 3]| baby as f64 + GIANT_STEP * (polys * giant) as f64;
    // The matrix has about as many entries in every layout, so the steps decide.
    let layouts =
        sizes(lens.iter().product()).map(|baby| split::totals(split::digits(lens, [baby, 1])));
    let best @ [baby, _, giant] =
        layouts.min_by(|&a, &b| steps(a).total_cmp(&steps(b))).unwrap_or([1; 3]);
    let matrix = (polys * giant, baby);
    let Chunking { len, prepare, column } = Chunking::new(costs, matrix, shape[0], degree, count);
    let reductions = (shape[0] / degree.max(1) * matrix.0) as f64;
    let element = costs.words * size_of::<u64>() as f64;
    let entry = costs.planes(len, shape[0] * baby).map_or(element, |of| of.count * of.bytes);
    let effort = Effort {
        prepare,
        each: column + step * (steps(best) + SETUP_STEPS + reductions),
        table_bytes: (matrix.0 * baby) as f64 * len as f64 * entry,
        modulus_bytes: (baby + matrix.0) as f64 * (degree + shape[0]) as f64 * element,
    };
    (Rows { baby, len }, effort)
}

/// The best sizes on two cosets for `polys` polynomials of this `shape` and moduli of this `degree`,
/// `batch` at a time, if the route applies.
pub(super) fn on_two_cosets(
    costs: &Costs,
    shape: &[usize],
    polys: usize,
    degree: usize,
    batch: usize,
) -> Option<(CosetSizes, Effort)> {
    let (n, lens) = (shape[0], &shape[1..]);
    let (m, half) =
        (lens.iter().product::<usize>(), |len: usize| len.next_power_of_two().max(MIN_TRANSFORM));
    let with_baby = |baby: usize| {
        let ([baby, _, rows], outer) =
            (split::totals(split::digits(lens, [baby, 1])), split::digits(lens, [baby, 1]).last());
        // Only the outer variable has giant steps, so the middle steps take what is left of the others.
        let outer = outer.map_or(1, |(_, counts)| counts[2]);
        let (inner, balanced) = (rows / outer, (polys as f64 * rows as f64).sqrt().ceil() as usize);
        let giant = outer.div_ceil(balanced.div_ceil(inner));
        let bilinear = CosetSizes {
            half: half(degree + (n - 1) / 2),
            baby,
            middle: inner * outer.div_ceil(giant),
        };
        let linear = CosetSizes { half: half(degree.max(n - 1)), baby, middle: 1 };
        let is_fit = inner == 1 && (2 * baby >= polys * rows || rows == 1);
        [Some((bilinear, giant)), is_fit.then_some((linear, rows))].into_iter().flatten()
    };
    let candidates = sizes(m.min(2 * m.saturating_mul(polys).isqrt())).flat_map(with_baby);
    let timed =
        candidates.filter(|(sizes, _)| (1..=sizes.max_degree(n)).contains(&degree)).filter_map(
            |(sizes, giant)| Some((sizes, with_sizes(costs, sizes, shape, (polys, giant), batch)?)),
        );
    timed.min_by(|a, b| a.1.each.total_cmp(&b.1.each))
}

/// The effort with these `sizes`, for so many `polys` with so many `giant` steps each.
fn with_sizes(
    costs: &Costs,
    sizes: CosetSizes,
    shape: &[usize],
    (polys, giant): (usize, usize),
    batch: usize,
) -> Option<Effort> {
    /// The most memory that one transformed polynomial may take on one plane, and on all.
    const MAX_PLANE_BYTES: f64 = (256 << 20) as f64;
    const MAX_BYTES: f64 = (768 << 20) as f64;
    /// Getting into Montgomery form, in products modulo f.
    const SETUP_STEPS: f64 = 5.0;
    /// What each variable from the fourth adds to that.
    const VARIABLE_STEPS: f64 = 2.0;
    /// The entrywise products in one product modulo f, for each of the H points of a coset.
    const ENTRYWISE_PRODUCTS: f64 = 3.0;
    /// Reducing a sum and weighting it by a middle step, in multiply-adds.
    const ROW_OVERHEAD: f64 = 5.0;
    /// Reading a transformed coefficient from memory, in multiply-adds.
    const READING: f64 = 4.0;
    /// Reading a step, or writing a form, in multiply-adds.
    const GATHERING: f64 = 12.0;

    let (CosetSizes { half, baby, middle }, n, sums) = (sizes, shape[0], polys * giant);
    let (terms, points) = (all_terms(half, sizes.terms(n)), half as f64);
    let planes = match sizes.is_linear() {
        true => costs.planes(2 * half, terms as usize)?,
        false => costs.planes_for_triples(2 * half, terms)?,
    };
    let (lanes, entries) = (planes.lanes, (baby * middle * giant) as f64);
    let bytes = entries * 2.0 * points * planes.bytes;
    // Roots of R must be rare, as they take another route.
    let applies = planes.own.map_or(costs.has_half, |p| p / 16 > half as u64);
    if !applies || bytes > MAX_PLANE_BYTES || bytes * planes.count > MAX_BYTES {
        return None;
    }

    let transform =
        planes.rank.unwrap_or(planes.count) * (CALL / 2.0 + points * lanes.level * points.log2());
    let mut step = 4.0 * transform + ENTRYWISE_PRODUCTS * planes.count * points * lanes.entrywise;
    let mut steps = (baby + middle + sums + polys - 2) as f64
        + SETUP_STEPS
        + VARIABLE_STEPS * shape.len().saturating_sub(3) as f64;
    if planes.rank.is_some() && planes.own.is_none() {
        step += 2.5 * points * costs.reduction(&planes);
    } else if planes.own.is_none() {
        step += transform + 2.0 * points * costs.reduction(&planes);
        // Each form is reduced in the ring, and so are the factors and the inverse of f.
        steps += 0.45 * sums as f64 + 2.0;
    }
    let multiply_add = 2.0 * points * planes.count * lanes.multiply_add;
    let row = baby as f64 * (1.0 + READING / batch as f64) + ROW_OVERHEAD;
    let forms = ((baby + middle + sums + 4) as f64 * GATHERING + (middle * sums) as f64 * row)
        * multiply_add;
    let prepare = entries * (2.2 * transform + n as f64 * costs.plane_entry)
        + bytes * planes.count * FRESH / 4.0;
    Some(Effort {
        prepare: polys as f64 * prepare,
        each: steps * step + forms,
        table_bytes: polys as f64 * bytes * planes.count,
        modulus_bytes: (baby + middle + sums + 2) as f64
            * 2.0
            * points
            * planes.bytes
            * planes.count,
    })
}

/// Sizes from 1 to `limit` that are worth comparing: each about a fifth above the last.
fn sizes(limit: usize) -> impl Iterator<Item = usize> {
    std::iter::successors(Some(1usize), move |&size| {
        (size < limit)
            .then(|| (size + size.div_ceil(5)).min((size + 1).next_power_of_two()).min(limit))
    })
}
