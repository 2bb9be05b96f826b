//! The step along one axis: many univariate polynomials at the same nodes.

mod chirp;
mod coset;
mod groups;
mod plain;
mod progression;

use std::fmt;

pub(super) use self::plain::by_matrix;
use self::{coset::Coset, progression::Progression};
use super::{
    meter::Meter,
    sweep::{Lines, sweep},
};
use crate::Ring;

/// The most entries in a table that is larger than the result.
const MAX_TABLE: usize = 1 << 22;

/// A way to evaluate. The costs are for one polynomial of length n at n nodes.
#[derive(Debug)]
pub(super) enum Route<R: Ring> {
    /// Horner's rule: n².
    Horner,
    /// A product with the matrix of the powers of the nodes: n².
    Matrix,
    /// A subproduct tree of depth two, with this many nodes in a group: n^1.5.
    Groups(usize),
    /// Subproduct trees: M(n) log n.
    Trees,
    /// The chirp transform: M(n).
    Chirp(Progression<R>),
    /// One number-theoretic transform: n log n.
    Coset(Coset<R>),
}

impl<R: Ring> Route<R> {
    /// The fastest route for these `lines` and `nodes`, with its time in nanoseconds.
    pub(super) fn cheapest(ring: &R, lines: Lines, nodes: &[R::Elem]) -> (Self, f64) {
        let (route, time) = Self::for_any_nodes(ring, lines, nodes.len());
        let copies = lines.copy_cost::<R>(nodes.len());
        let needs_powers = !ring.is_exact() && matches!(route, Self::Matrix);
        if needs_powers && !plain::has_tame_powers(ring, nodes, lines.len) {
            return (Self::Horner, plain::horner_cost(ring, lines, nodes.len()) + copies);
        }
        let pays = |cost: Option<f64>| cost.map(|cost| cost + copies).filter(|&cost| cost < time);
        let coset = || {
            let time = pays(coset::cost(ring, lines, nodes.len()))?;
            Some((Self::Coset(Coset::find(ring, nodes)?), time))
        };
        let chirp = || {
            let time = pays(chirp::cost(ring, lines, nodes.len()))?;
            Some((Self::Chirp(Progression::find(ring, nodes)?), time))
        };
        coset().or_else(chirp).unwrap_or((route, time))
    }

    /// The same among the routes that ask nothing of the nodes, of which there are `count`.
    pub(super) fn for_any_nodes(ring: &R, lines: Lines, count: usize) -> (Self, f64) {
        let room = MAX_TABLE.max(lines.count.saturating_mul(count));
        let mut best = (Self::Horner, plain::horner_cost(ring, lines, count));
        let mut consider = |route, time| {
            if time < best.1 {
                best = (route, time);
            }
        };
        if count.saturating_mul(lines.len) <= room {
            consider(Self::Matrix, plain::matrix_cost(ring, lines, count));
        }
        if ring.is_exact() && count.min(lines.len) > groups::LEAST_SIZE {
            consider(Self::Trees, plain::trees_cost(ring, lines, count));
            if let Some((size, time)) = groups::cheapest(ring, lines, count, room) {
                consider(Self::Groups(size), time);
            }
        }
        (best.0, best.1 + lines.copy_cost::<R>(count))
    }

    /// The `array` with the coefficients on each of its `lines` replaced by the values at `nodes`.
    pub(super) fn apply(
        &self,
        ring: &R,
        array: &[R::Elem],
        lines: Lines,
        nodes: &[R::Elem],
        pace: (f64, &Meter),
    ) -> Vec<R::Elem> {
        let map = match self {
            Self::Horner => plain::by_horner(ring, lines, nodes),
            Self::Matrix => by_matrix(ring, lines, plain::powers(ring, nodes, lines.len)),
            Self::Groups(size) => groups::by_groups(ring, lines, nodes, *size),
            Self::Trees => plain::by_trees(ring, lines, nodes),
            Self::Chirp(progression) => chirp::by_chirp(ring, lines, progression),
            Self::Coset(coset) => coset.by_transform(ring, lines),
        };
        sweep(ring, array, lines, &map, pace)
    }
}

impl<R: Ring> fmt::Display for Route<R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Horner => "horner",
            Self::Matrix => "matrix",
            Self::Groups(_) => "groups",
            Self::Trees => "trees",
            Self::Chirp(_) => "chirp",
            Self::Coset(_) => "ntt",
        })
    }
}

/// The width of the panels that go through transforms: a power of two.
fn transform_width(lines: Lines) -> usize {
    const WIDTH: usize = 16;
    1 << lines.count.min(WIDTH).ilog2()
}
