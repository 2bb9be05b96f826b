//! Points on a rotated or sheared grid. In coordinates along its axes it is Cartesian, and the
//! polynomial is brought to these by Lemma 14.

use fastpoly::unstable::{
    cost::Costs,
    raw::{self, Bulk},
};

use super::{detect, nodes::Places, schedule::Schedule};
use crate::{
    AffineMap, Ring,
    classes::Classes,
    points::{self, Points},
    polys::Polys,
    shear,
    terms::Outline,
};

/// The points that a sample should have on each axis through its anchor: by choice, and at least.
const ON_AN_AXIS: (f64, f64) = (12.0, 6.0);

/// The share of the best estimate so far that the search may spend if there is no grid.
const SEARCH_SHARE: f64 = 0.012;

/// The share that it may take once it has met a crowded line.
const PURSUIT_SHARE: f64 = 0.2;

/// How much larger each sample is than the one before.
const GROWTH: usize = 4;

/// The anchors that are tried if the algorithm was asked for by name: one may have few neighbours.
const ANCHORS: u64 = 3;

/// The most directions that are compared. In a lattice the diagonals are as frequent as the axes,
/// and in space there are ten of them.
const CANDIDATES: usize = 16;
/// Among random points, this many in one direction from the anchor are rare.
const CROWDED: usize = 3;

/// Points that an affine map takes to a Cartesian grid.
pub(crate) struct Slanted {
    axes: Vec<Direction>,
    pub(crate) places: Places,
    /// For the first polynomial, in the coordinates of the grid.
    pub(crate) schedule: Schedule,
    /// The nanoseconds for one polynomial.
    pub(crate) time: f64,
}

/// A direction in which an axis of the grid may run.
#[derive(Clone, Copy)]
enum Direction {
    /// That of this coordinate.
    Coordinate(usize),
    /// That from the first of these points to the second.
    Between(usize, usize),
}

impl Direction {
    #[inline(never)]
    fn vector<R: Ring>(self, ring: &R, points: &Points<R>) -> Vec<R::Elem> {
        let entry = |(j, xs): (usize, &&[R::Elem])| match self {
            Self::Coordinate(i) => ring.int((i == j).into()),
            Self::Between(from, to) => ring.sub(&xs[to], &xs[from]),
        };
        points.iter().enumerate().map(entry).collect()
    }
}

impl Slanted {
    /// The most variables in which axes are sought. Lemma 14 makes the array up to dᵈ times larger.
    pub(crate) const MAX_VARIABLES: usize = 3;

    /// The grid of at least one point, in expected linear time.
    ///
    /// With a `rival`, it is sought only if it could beat so many nanoseconds. If there is none, that
    /// shows within a small share of this time.
    pub(crate) fn find<R: Ring>(
        polys: &Polys<R>,
        points: &Points<R>,
        rival: Option<f64>,
        seed: u64,
    ) -> Option<Self> {
        let (ring, variables, count) = (&polys.ring, points.len(), points[0].len());
        let (finder, costs) = (Finder { polys, points }, &Costs::of(ring));
        // So many lines run along one axis of a cube with as many nodes as there are points.
        let lines = (count as f64).powf(1.0 - 1.0 / variables as f64);
        let Some(rival) = rival else {
            let size = (ON_AN_AXIS.0 * lines) as usize;
            return (0..ANCHORS)
                .find_map(|k| search(&finder, count, size, None, seed.wrapping_add(k)));
        };
        // Rounding ruins a transformed polynomial, and outside a field directions are slow to find.
        if rival < cost::LEAST_SEARCH
            || !(2..=Self::MAX_VARIABLES).contains(&variables)
            || !ring.is_exact()
            || ring.bulk().is_field_within(rival / 4.0) != Some(true)
        {
            return None;
        }
        let least = detect::least_time(points) + cost::projection(costs, variables, count);
        if rival < least + shear::cost(costs, &polys.shape, &polys.shape, 1) {
            return None;
        }
        let affordable = |share: f64| share * rival / cost::tally(costs, variables);
        let size = (ON_AN_AXIS.0 * lines).min(affordable(SEARCH_SHARE));
        let most = affordable(PURSUIT_SHARE) as usize;
        (size >= ON_AN_AXIS.1 * lines)
            .then(|| search(&finder, count, size as usize, Some(most), seed))?
    }

    /// The map from the coordinates of the grid to those of its `points`, and the nodes of each axis.
    #[inline(never)]
    pub(crate) fn straightened<R: Ring>(
        &self,
        ring: &R,
        points: &Points<R>,
    ) -> (AffineMap<R>, Vec<Vec<R::Elem>>) {
        let [forms, map] = frame(ring, points, &self.axes).expect("the axes are independent");
        let nodes = |(form, firsts): (&[R::Elem], &Vec<usize>)| {
            shear::combine(ring, form, &points::borrowed(&points::gather(points, firsts)))
        };
        (map, forms.matrix().chunks(points.len()).zip(&self.places.firsts).map(nodes).collect())
    }
}

/// The axes are among the most frequent directions from one of `count` points, the anchor, to the others.
/// A short axis has few points on it, so the sample grows from `size` while there is hope: up to the
/// `most` that the planner allows, or else to all points.
fn search(
    points: &dyn Geometry,
    count: usize,
    mut size: usize,
    most: Option<usize>,
    seed: u64,
) -> Option<Slanted> {
    let anchor = points::sample(count, 1, !seed).next()?;
    loop {
        let sample: Vec<_> = points::sample(count, size, seed).collect();
        let (others, parallel) = points.parallel(anchor, &sample);
        let frequent = largest(&parallel, if most.is_some() { CROWDED } else { 0 });
        if most.is_some() && frequent.is_empty() {
            return None;
        }
        let to_class = |class: usize| Direction::Between(anchor, others[parallel.first[class]]);
        let (axes, lines) = best_axes(points, frequent.into_iter().map(to_class), &sample)?;
        if most.is_some() && 2 * lines[0] > sample.len() {
            return None;
        }
        // With few lines along the first axis, any other will do, at that many nodes a point.
        let is_last = size >= count || most.is_some_and(|most| GROWTH * size > most);
        let few = if is_last { detect::SPARSEST } else { 2 };
        let is_likely = lines[0] <= few || lines.iter().all(|&lines| lines < sample.len());
        if (is_likely || is_last && most.is_none())
            && let Some(found) = points.confirm(axes)
        {
            return Some(found);
        }
        if is_last {
            return None;
        }
        size *= GROWTH;
    }
}

/// The largest few of the `classes` with at least so many `members`.
fn largest(classes: &Classes, members: usize) -> Vec<usize> {
    let mut counts = vec![0; classes.first.len()];
    classes.of.iter().for_each(|&class| counts[class] += 1);
    let large: Vec<_> = (0..counts.len()).filter(|&class| counts[class] >= members).collect();
    let mut largest = points::sorted(&large, |&class| !counts[class] as u64);
    largest.truncate(CANDIDATES);
    largest
}

/// The independent directions, from the `candidates` and the coordinates, along which the fewest lines
/// cover a `sample`; and the number of those lines for each.
fn best_axes(
    points: &dyn Geometry,
    candidates: impl Iterator<Item = Direction>,
    sample: &[usize],
) -> Option<(Vec<Direction>, Vec<usize>)> {
    let d = points.variables();
    let all: Vec<_> = (0..d).map(Direction::Coordinate).chain(candidates).collect();
    let all: Vec<_> = all.iter().copied().zip(points.lines(&all, sample)).collect();
    let all = points::sorted(&all, |&(_, lines)| lines as u64);
    let subsets = (0..1u32 << all.len()).filter(|subset| subset.count_ones() as usize == d);
    let chosen = |subset: u32| -> (Vec<_>, Vec<_>) {
        all.iter().enumerate().filter(|(k, _)| subset >> k & 1 == 1).map(|(_, axis)| *axis).unzip()
    };
    subsets.map(chosen).find(|(axes, _)| points.are_independent(axes))
}

/// All that the search asks of the coordinates, so that it is compiled once.
trait Geometry {
    fn variables(&self) -> usize;

    /// Those points of a `sample` that have a direction from the `anchor`, and their classes by it.
    fn parallel(&self, anchor: usize, sample: &[usize]) -> (Vec<usize>, Classes);

    /// For each of the `directions`, the number of lines along it that cover a `sample`.
    fn lines(&self, directions: &[Direction], sample: &[usize]) -> Vec<usize>;

    fn are_independent(&self, axes: &[Direction]) -> bool;

    /// The grid with these `axes`, if all points together have few enough coordinates along them.
    fn confirm(&self, axes: Vec<Direction>) -> Option<Slanted>;
}

struct Finder<'a, R: Ring> {
    polys: &'a Polys<'a, R>,
    points: &'a Points<'a, R>,
}

impl<R: Ring> Geometry for Finder<'_, R> {
    fn variables(&self) -> usize {
        self.points.len()
    }

    /// Vectors are parallel if they are equal once their first unit is scaled to one. Those that have no
    /// unit are left out.
    fn parallel(&self, anchor: usize, sample: &[usize]) -> (Vec<usize>, Classes) {
        let (ring, mut vectors) = (&self.polys.ring, points::gather(self.points, sample));
        for (column, xs) in vectors.iter_mut().zip(self.points) {
            column.iter_mut().for_each(|x| *x = ring.sub(x, &xs[anchor]));
        }
        let is_field = ring.is_field();
        let is_unit =
            |a: &&R::Elem| if is_field { !ring.is_zero(a) } else { ring.inv(a).is_some() };
        let pivot = |k| Some((k, vectors.iter().map(|column| &column[k]).find(is_unit)?.clone()));
        let (kept, pivots): (Vec<_>, Vec<_>) = (0..sample.len()).filter_map(pivot).unzip();
        let mut scaled = points::gather(&points::borrowed(&vectors), &kept);
        if let Ok(inverses) = raw::invert_all(ring, &pivots) {
            scaled.iter_mut().for_each(|column| ring.bulk().mul(column, &inverses));
        }
        (points::gather(&[sample], &kept).remove(0), Classes::new(ring, &points::borrowed(&scaled)))
    }

    /// Two points are on one line if their exterior products with its direction are equal.
    fn lines(&self, directions: &[Direction], sample: &[usize]) -> Vec<usize> {
        let (ring, sample) = (&self.polys.ring, points::gather(self.points, sample));
        let lines = |direction: &Direction| {
            let vector = direction.vector(ring, self.points);
            let pivot = vector.iter().position(|entry| !ring.is_zero(entry)).unwrap_or(0);
            let product = |j: usize| {
                let form = [vector[pivot].clone(), ring.neg(&vector[j])];
                shear::combine(ring, &form, &[&sample[j], &sample[pivot]])
            };
            let products: Vec<_> = (0..vector.len()).filter(|&j| j != pivot).map(product).collect();
            match products.is_empty() {
                true => 1,
                false => Classes::new(ring, &points::borrowed(&products)).first.len(),
            }
        };
        directions.iter().map(lines).collect()
    }

    fn are_independent(&self, axes: &[Direction]) -> bool {
        frame(&self.polys.ring, self.points, axes).is_some()
    }

    fn confirm(&self, axes: Vec<Direction>) -> Option<Slanted> {
        let (&Self { polys, points }, ring) = (self, &self.polys.ring);
        let [forms, map] = frame(ring, points, &axes)?;
        let rows = forms.matrix().chunks(points.len());
        let straight: Vec<_> = rows.map(|form| shear::combine(ring, form, points)).collect();
        let straight = points::borrowed(&straight);
        let places = detect::find(ring, &straight, None, 0)?;
        let (shape, nodes) = (map.transformed_shape(&polys.poly(0)).ok()?, places.axes(&straight));
        let schedule = Schedule::new(ring, &shape, &points::borrowed(&nodes), Outline::ANY);
        let shears =
            map.matrix().iter().filter(|entry| !ring.is_zero(entry)).count() - points.len();
        let time = shear::cost(&Costs::of(ring), &polys.shape, &shape, shears) + schedule.time();
        Some(Slanted { axes, places, schedule, time })
    }
}

/// Linear forms that are coordinates along these `axes`, and the inverse map, if there is one.
#[inline(never)]
fn frame<R: Ring>(ring: &R, points: &Points<R>, axes: &[Direction]) -> Option<[AffineMap<R>; 2]> {
    let vectors: Vec<_> = axes.iter().map(|axis| axis.vector(ring, points)).collect();
    let forms =
        AffineMap::new(ring, adjugate(ring, &vectors), vec![ring.zero(); axes.len()]).ok()?;
    let inverse = forms.inverse().ok()?;
    Some([forms, inverse])
}

/// For each of up to three `axes`, a linear form that vanishes on the others. There is no division,
/// so over floats a grid of small integers stays exact.
fn adjugate<R: Ring>(ring: &R, axes: &[Vec<R::Elem>]) -> Vec<R::Elem> {
    let d = axes.len();
    let entry = |i: usize, j: usize| &axes[i % d][j % d];
    let cofactor = |i: usize, j: usize| match d {
        1 => ring.one(),
        2 if i == j => entry(i + 1, j + 1).clone(),
        2 => ring.neg(entry(i + 1, j + 1)),
        _ => ring.sub(
            &ring.mul(entry(i + 1, j + 1), entry(i + 2, j + 2)),
            &ring.mul(entry(i + 1, j + 2), entry(i + 2, j + 1)),
        ),
    };
    (0..d * d).map(|k| cofactor(k / d, k % d)).collect()
}

/// The estimates, in nanoseconds.
mod cost {
    use fastpoly::unstable::cost::{CALL, Costs, INSERT};

    /// Finding the axes of the smallest grid.
    pub(super) const LEAST_SEARCH: f64 = 200.0 * CALL;

    /// Drawing one point in so many `variables`, and counting its direction.
    pub(super) fn tally(costs: &Costs, variables: usize) -> f64 {
        0.8 * INSERT + 4.0 * variables as f64 * costs.entrywise
    }

    /// Bringing `count` points to other coordinates.
    pub(super) fn projection(costs: &Costs, variables: usize, count: usize) -> f64 {
        (variables * count) as f64 * (variables as f64 * costs.entrywise + costs.scalar)
    }
}
