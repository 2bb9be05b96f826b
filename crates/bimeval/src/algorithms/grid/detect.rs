//! Points that lie on a Cartesian grid: in any order, with gaps and with repetitions.

use fastpoly::unstable::{
    cost::{CALL, COPY, INSERT, LOOK_UP},
    raw::Bulk,
};

use super::nodes::{Places, STRETCH};
use crate::{
    Ring,
    points::{self, Points},
};

/// The most nodes that a grid may have for each of the points.
pub(super) const SPARSEST: usize = 16;

/// The share of the best estimate so far that the search may spend if there is no grid.
const SEARCH_SHARE: f64 = 0.01;

/// The points in a sample, as a multiple of the number at which they begin to share coordinates.
const SAMPLE_MARGIN: f64 = 5.0;

/// Handing a point its value from the array of all nodes, in nanoseconds.
pub(crate) const FETCH: f64 = 1.5 * COPY;
/// The least time in which a grid is evaluated: in all, and for each node.
const START: f64 = 30.0 * CALL;
const NODE: f64 = 2.0 * COPY;

/// The most nodes that `count` points may span and still be a grid. A few random points span the
/// square of their number, so they must fill more of it.
pub(crate) fn most_nodes(count: usize) -> f64 {
    count as f64 * (count as f64).sqrt().min(SPARSEST as f64)
}

/// The places of at least one point in a grid, in expected linear time.
///
/// With a `rival`, a grid is sought only if it could beat so many nanoseconds. If there is none, that
/// shows within a small share of this time.
pub(crate) fn find<R: Ring>(
    ring: &R,
    points: &Points<R>,
    rival: Option<f64>,
    seed: u64,
) -> Option<Places> {
    let (count, variables) = (points[0].len(), points.len() as f64);
    let Some(rival) = rival else { return Places::of(ring, points, most_nodes(count)) };
    if count < 2 || rival < least_time(points) {
        return None;
    }
    // On a line all points are a grid, but one that helps only if they repeat or are special.
    let (limit, shortest_axis) = match points {
        [xs] if may_be_geometric(ring, xs) => return Places::of(ring, points, most_nodes(count)),
        [_] => ((count / 2) as f64, (count / 2) as f64),
        _ => {
            let limit = most_nodes(count).min(rival / NODE);
            (limit, limit.powf(1.0 / variables))
        }
    };
    // Scattered points exceed the limit when there are as many as nodes on the shortest axis.
    let budget = SEARCH_SHARE * rival / variables;
    let size = (SAMPLE_MARGIN * shortest_axis.sqrt()).min(budget / LOOK_UP) as usize;
    let is_worth_it = shortest_axis.max(STRETCH as f64) * INSERT < budget / 2.0
        || has_repeats(ring, points, size, seed);
    is_worth_it.then(|| Places::of(ring, points, limit))?
}

/// About the least time in which `points` can be recognised as a grid and evaluated.
pub(super) fn least_time<E: PartialEq>(points: &[&[E]]) -> f64 {
    let is_in_rows = points.iter().any(|column| column.get(STRETCH) == column.first());
    let numbering = points.len() as f64 * if is_in_rows { COPY } else { LOOK_UP };
    START + points[0].len() as f64 * (numbering + FETCH + NODE)
}

/// Whether `xs` begin like a geometric progression, or their ends lie in one coset of roots of unity.
fn may_be_geometric<R: Ring>(ring: &R, xs: &[R::Elem]) -> bool {
    let [a, b, c, .., z] = xs else { return false };
    let power = |x| ring.pow(x, xs.len().next_power_of_two() as u64);
    ring.bulk().small_order().is_some()
        && (ring.mul(a, c) == ring.mul(b, b) || power(a) == power(z))
}

/// Whether two of about `size` points are seen to share a coordinate.
///
/// On an axis of k nodes, some √k random points do. The sample is made of neighbours in the list,
/// for a grid that is listed row by row.
fn has_repeats<R: Ring>(ring: &R, points: &Points<R>, size: usize, seed: u64) -> bool {
    // Each hash overwrites the one in its slot, which loses few and needs no probing.
    let mut seen = vec![u64::MAX; (2 * size * points.len()).next_power_of_two()];
    let mask = seen.len() - 1;
    points::sample(points[0].len() / 2, size.div_ceil(2), seed).any(|pair| {
        (0..).zip(points).any(|(axis, column): (u64, _)| {
            column[2 * pair..][..2].iter().any(|x| {
                let hash = ring.hash(x).wrapping_add(axis);
                std::mem::replace(&mut seen[hash as usize & mask], hash) == hash
            })
        })
    })
}
