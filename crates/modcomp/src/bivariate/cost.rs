//! The sizes and the estimates of the three routes. Times are in nanoseconds.

use fastpoly::unstable::{
    cost::{CALL, Costs, FRESH, PlaneCosts},
    transform::{MIN_TRANSFORM, NodeSupply, all_terms},
};
use polymat::unstable::Chunking;

use super::{chunks::Rows, forms::CosetSizes, split};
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

/// Building a tree of so many `points` in so many `variables`, interpolating all but the first, and
/// evaluating so many `polys`; on coefficients.
pub(super) fn trees(costs: &Costs, variables: usize, polys: usize, points: usize) -> f64 {
    /// The passes over the tree, beside one for each interpolation: the tree itself, the weights,
    /// and the final evaluation.
    const PASSES: f64 = 3.0;
    /// Preparing `f` as a modulus and entering the tree twice, in products as long as the block.
    const PRODUCTS: f64 = 4.0;
    /// Weighting one point, in entrywise products.
    const WEIGHTING: f64 = 16.0;

    (PASSES + (variables + polys - 2) as f64) * costs.tree_pass(points)
        + (PRODUCTS + (polys - 1) as f64) * costs.poly_mul(points.next_power_of_two())
        + points as f64 * WEIGHTING * costs.entrywise
}

/// The baby, middle and giant steps that are worth comparing, for so many `polys` with these `lens` in the
/// variables after X. Those without middle steps are fit for linear forms.
pub(super) fn steps(lens: &[usize], polys: usize) -> Vec<[usize; 3]> {
    let m = lens.iter().product::<usize>();
    let with_baby = move |baby: usize| {
        let ([baby, _, rows], outer) =
            (split::totals(split::digits(lens, [baby, 1])), split::digits(lens, [baby, 1]).last());
        // Only the outer variable has giant steps, so the middle steps take what is left of the others.
        let outer = outer.map_or(1, |(_, counts)| counts[2]);
        let (inner, balanced) = (rows / outer, (polys as f64 * rows as f64).sqrt().ceil() as usize);
        let giant = outer.div_ceil(balanced.div_ceil(inner));
        let is_fit = inner == 1 && 2 * baby >= polys * rows;
        [Some([baby, inner * outer.div_ceil(giant), giant]), is_fit.then_some([baby, 1, rows])]
    };
    sizes(m.min(2 * m.saturating_mul(polys).isqrt())).flat_map(with_baby).flatten().collect()
}

fn half_for(len: usize) -> usize {
    len.next_power_of_two().max(MIN_TRANSFORM)
}

/// The best sizes on two cosets for `polys` polynomials of this `shape` and moduli of this `degree`,
/// `batch` at a time, if the route applies.
pub(super) fn on_two_cosets(
    costs: &Costs,
    (shape, steps): (&[usize], &[[usize; 3]]),
    polys: usize,
    degree: usize,
    batch: usize,
) -> Option<(CosetSizes, Effort)> {
    /// Getting into Montgomery form, in products modulo f.
    const SETUP_STEPS: f64 = 5.0;
    /// What each variable from the fourth adds to that.
    const VARIABLE_STEPS: f64 = 2.0;

    let (n, setup) =
        (shape[0], SETUP_STEPS + VARIABLE_STEPS * shape.len().saturating_sub(3) as f64);
    let effort = |&[baby, middle, giant]: &[usize; 3]| {
        let half = half_for(if middle == 1 { degree.max(n - 1) } else { degree + (n - 1) / 2 });
        let sizes = CosetSizes { half, baby, middle };
        let terms = all_terms(half, sizes.terms(n));
        let planes = match sizes.is_linear() {
            true => costs.planes(2 * half, terms as usize)?,
            false => costs.planes_for_triples(2 * half, terms)?,
        };
        // Roots of R must be rare, as they take another route.
        let applies = planes.own.map_or(costs.has_half, |p| p / 16 > half as u64);
        let entry = 2.2 * transform(&planes, half) + n as f64 * costs.plane_entry;
        let effort =
            in_forms(costs, &planes, sizes, [polys, giant, batch], (setup + polys as f64, entry));
        Some((sizes, effort.filter(|_| applies && degree > 0)?))
    };
    steps.iter().filter_map(effort).min_by(|a, b| a.1.each.total_cmp(&b.1.each))
}

/// As [`on_two_cosets`], on the nodes of a field, for blocks of so many `points` and with their trees.
pub(super) fn on_nodes(
    costs: &Costs,
    supply: &NodeSupply,
    (shape, steps): (&[usize], &[[usize; 3]]),
    polys: usize,
    points: usize,
    batch: usize,
) -> Option<(CosetSizes, Effort)> {
    let (n, planes, len) = (shape[0], &supply.planes, shape[0].next_power_of_two());
    let of_kind = |is_linear: bool| {
        // An entry of a form is found on one set.
        let half = half_for(if is_linear { points } else { points + (n - 1) / 2 }).max(len);
        if !supply.has(half) || !is_linear && planes.own.is_none() {
            return None;
        }
        let entry = supply.pass(costs, half, len.ilog2()) * len as f64 / half as f64
            + 4.4 * transform(planes, half)
            + len as f64 * costs.plane_entry;
        let in_forms = |&[baby, middle, giant]: &[usize; 3]| {
            let (sizes, setup) = (CosetSizes { half, baby, middle }, shape.len() as f64);
            Some((
                sizes,
                giant,
                in_forms(costs, planes, sizes, [polys, giant, batch], (setup, entry))?,
            ))
        };
        let forms = steps.iter().filter(|steps| (steps[1] == 1) == is_linear).filter_map(in_forms);
        let (sizes, giant, forms) = forms.min_by(|a, b| a.2.each.total_cmp(&b.2.each))?;

        // The tree, its weights, each argument and each polynomial; the step one, unless it is left out; and
        // the correction of linear forms.
        let weights = if supply.differentiates(half) && points < half { 1 } else { 2 };
        let lists = shape.len() + polys;
        let passes =
            weights + lists + usize::from(shape.len() > 2 || giant == 1) + usize::from(is_linear);
        // Each of three inversions is as much work as the two lowest levels, and then one in the field.
        let trees = passes as f64 * supply.pass(costs, half, half.ilog2())
            + 3.0 * (supply.pass(costs, half, 2) + 200.0 * costs.scalar)
            + (half * (lists + 3)) as f64 * costs.plane_entry;
        let tree_bytes =
            f64::from(2 * half.ilog2() + 6) * half as f64 * planes.count * planes.bytes;
        let effort = Effort {
            prepare: forms.prepare + supply.setup(half),
            each: forms.each + trees,
            table_bytes: forms.table_bytes + supply.bytes(half),
            modulus_bytes: forms.modulus_bytes + tree_bytes,
        };
        Some((sizes, effort))
    };
    [false, true].into_iter().filter_map(of_kind).min_by(|a, b| a.1.each.total_cmp(&b.1.each))
}

/// One transform of length `half` on all `planes` that need it.
fn transform(planes: &PlaneCosts, half: usize) -> f64 {
    let points = half as f64;
    planes.rank.unwrap_or(planes.count) * (CALL / 2.0 + points * planes.lanes.level * points.log2())
}

/// The effort with these `sizes`, for so many `polys` with so many `giant` steps each and a `batch` of
/// moduli. A modulus takes so many products as `setup`, and an `entry` of a form so much time.
fn in_forms(
    costs: &Costs,
    planes: &PlaneCosts,
    CosetSizes { half, baby, middle }: CosetSizes,
    [polys, giant, batch]: [usize; 3],
    (setup, entry): (f64, f64),
) -> Option<Effort> {
    /// The most memory that one transformed polynomial may take on one plane, and on all.
    const MAX_PLANE_BYTES: f64 = (256 << 20) as f64;
    const MAX_BYTES: f64 = (768 << 20) as f64;
    /// The entrywise products in one product modulo f, for each of the H points of a coset.
    const ENTRYWISE_PRODUCTS: f64 = 3.0;
    /// Reducing a sum and weighting it by a middle step, in multiply-adds.
    const ROW_OVERHEAD: f64 = 5.0;
    /// Reading a transformed coefficient from memory, in multiply-adds.
    const READING: f64 = 4.0;
    /// Reading a step, or writing a form, in multiply-adds.
    const GATHERING: f64 = 12.0;

    let (sums, points) = (polys * giant, half as f64);
    let (lanes, entries) = (planes.lanes, (baby * middle * giant) as f64);
    let bytes = entries * 2.0 * points * planes.bytes;
    if bytes > MAX_PLANE_BYTES || bytes * planes.count > MAX_BYTES {
        return None;
    }

    let transform = transform(planes, half);
    let mut step = 4.0 * transform + ENTRYWISE_PRODUCTS * planes.count * points * lanes.entrywise;
    let mut steps = (baby + middle + sums - 2) as f64 + setup;
    if planes.rank.is_some() && planes.own.is_none() {
        step += 2.5 * points * costs.reduction(planes);
    } else if planes.own.is_none() {
        step += transform + 2.0 * points * costs.reduction(planes);
        // Each form is reduced in the ring, and so are the factors and the inverse of f.
        steps += 0.45 * sums as f64 + 2.0;
    }
    let multiply_add = 2.0 * points * planes.count * lanes.multiply_add;
    let row = baby as f64 * (1.0 + READING / batch as f64) + ROW_OVERHEAD;
    let forms = ((baby + middle + sums + 4) as f64 * GATHERING + (middle * sums) as f64 * row)
        * multiply_add;
    Some(Effort {
        prepare: polys as f64 * (entries * entry + bytes * planes.count * FRESH / 4.0),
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
