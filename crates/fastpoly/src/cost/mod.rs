//! What operations cost, in nanoseconds on one core. Algorithms are chosen by these estimates.
//!
//! One table holds the primitive costs of each back end. From it each ring derives its [`Costs`],
//! which are plain data, so that an estimate is compiled once and not for each ring.

mod table;

use fastpoly_simd::unstable::Width;

pub use self::table::*;
use crate::{
    Ring,
    rns::{Moduli, System},
    transform::MIN_TRANSFORM,
};

/// The length of a transform, and the number of terms in a matrix product, at which a ring states
/// its rates.
pub(crate) const TYPICAL: usize = 1 << 12;

/// The entrywise work on one level of a tree, counted in levels of a transform.
const TREE_LEVEL_OVERHEAD: f64 = 10.0;

/// The entrywise work in a product, counted in levels of its transforms.
const PRODUCT_OVERHEAD: f64 = 2.0;

/// Starting the transforms of a product on all planes, in multiples of [`Costs::product`].
const START: f64 = 400.0;

/// A multiply-add at each point of a transform, over one in a plain matrix product.
const POINTWISE: f64 = 1.6;

/// All that an estimate needs to know of a ring.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Costs {
    /// One product and one sum, by [`Ring::mul`] and [`Ring::add`].
    pub scalar: f64,
    /// One entry of an entrywise product of slices.
    pub entrywise: f64,
    /// One step of Horner's rule at one of many points.
    pub horner: f64,
    /// The points that Horner's rule takes at a time: fewer cost as much.
    pub lanes: usize,
    /// One multiply-add in a large matrix product.
    pub matmul: f64,
    /// What a matrix product pays besides, for each entry of its operands and its result.
    pub matmul_entry: f64,
    /// What it pays on top of that for each entry of its left operand.
    pub left_entry: f64,
    /// The columns that fill the lanes in a matrix product.
    pub matmul_width: usize,
    /// Taking one entry of a matrix to planes, or back.
    pub plane_entry: f64,
    /// The kernels on the ring's own plane, if matrix products are fastest there.
    pub own_plane: Option<LaneCosts>,
    /// A product of two polynomials of length n, divided by n (log₂ n + 2).
    pub product: f64,
    /// The words that an element takes.
    pub words: f64,
    /// As [`Ring::is_exact`].
    pub is_exact: bool,
    /// Taking an element from the planes and back to them, to reduce it in the ring.
    pub round_trip: RoundTrip,
    /// Whether two is known to be a unit.
    pub has_half: bool,
    /// The planes that the ring can have.
    pub moduli: Option<Moduli>,
}

/// The two parts of the time in which an element goes from its planes to the ring and back.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct RoundTrip {
    /// The part that each plane adds.
    pub each_plane: f64,
    /// The part that does not grow with the planes.
    pub once: f64,
}

/// The planes of a ring for one kind of job.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct PlaneCosts {
    /// How many there are.
    pub count: f64,
    /// The kernels on each.
    pub lanes: LaneCosts,
    /// How many of them are transformed, if reduction in the ring is linear on them.
    pub rank: Option<f64>,
    /// The bytes of one residue.
    pub bytes: f64,
    /// The ring's own modulus, if that is the only one.
    pub own: Option<u64>,
}

impl Costs {
    /// The costs in a ring that has no fast paths, and takes `scalar` for a product and a sum.
    pub fn one_by_one<R: Ring>(ring: &R, scalar: f64) -> Self {
        Self {
            scalar,
            entrywise: scalar,
            horner: scalar,
            lanes: 1,
            matmul: scalar,
            matmul_entry: 0.0,
            left_entry: 0.0,
            matmul_width: 16,
            plane_entry: 0.0,
            own_plane: None,
            product: 12.0 * scalar,
            words: size_of::<R::Elem>().div_ceil(size_of::<u64>()) as f64,
            is_exact: ring.is_exact(),
            round_trip: RoundTrip::default(),
            has_half: false,
            moduli: None,
        }
    }

    /// The planes with transforms of length `len`, for sums of so many `terms`.
    pub fn planes(&self, len: usize, terms: usize) -> Option<PlaneCosts> {
        self.price(self.moduli?.system(len, terms)?)
    }

    /// The planes with transforms of length `len`, for sums of `terms` products of three elements.
    pub fn planes_for_triples(&self, len: usize, terms: f64) -> Option<PlaneCosts> {
        self.price(self.moduli?.for_triples(len, terms)?)
    }

    fn price(&self, system: System) -> Option<PlaneCosts> {
        let moduli = self.moduli?;
        Some(PlaneCosts {
            count: (system.count() * moduli.nodes()) as f64,
            lanes: system.lanes(moduli.simd()),
            bytes: if system.width() == Width::Narrow { 4.0 } else { 8.0 },
            rank: matches!(system, System::Own(_))
                .then(|| moduli.degree() as f64)
                .filter(|_| moduli.is_simple()),
            own: match system {
                System::Own(own) if moduli.nodes() == 1 => Some(own.p),
                _ => None,
            },
        })
    }

    /// Reducing in the ring one entry of these `planes`.
    pub fn reduction(&self, planes: &PlaneCosts) -> f64 {
        match planes.rank {
            // A linear map forms no element.
            Some(_) => planes.count * (planes.count + 8.0) * planes.lanes.multiply_add,
            None => self.round_trip.each_plane * planes.count + self.round_trip.once,
        }
    }

    /// The least length of a transform that is at least `len`.
    pub fn fit(&self, len: usize) -> usize {
        len.next_power_of_two().max(if self.moduli.is_some() { MIN_TRANSFORM } else { 1 })
    }

    /// One transform of length `len`, with the way to the planes or back.
    pub fn transform(&self, len: usize) -> f64 {
        match self.moduli {
            Some(_) => self.poly_mul(len / 2) / 3.0,
            None => self.matmul_entry * len as f64,
        }
    }

    /// One of so many `terms` in a product of matrices of transforms of length `len`.
    pub fn pointwise(&self, len: usize, terms: usize) -> f64 {
        match self.planes(len, terms) {
            Some(planes) => POINTWISE * planes.lanes.multiply_add * planes.count * len as f64,
            None => self.poly_mul(len / 2),
        }
    }

    /// The product of a `rows × inner` matrix and one with so many `cols`.
    pub fn matrix_product(&self, rows: usize, inner: usize, cols: usize) -> f64 {
        /// Starting on a row of a factor or of the product, in entries.
        const ROW_START: f64 = 30.0;

        let cols =
            if self.moduli.is_some() { cols.next_multiple_of(self.matmul_width) } else { cols };
        let (rows, inner, cols) = (rows as f64, inner as f64, cols as f64);
        let entries = rows * inner + (rows + inner) * cols + (2.0 * rows + inner) * ROW_START;
        rows * inner * (cols * self.matmul + self.left_entry) + entries * self.matmul_entry + CALL
    }

    /// A product of two polynomials of length `len`.
    pub fn poly_mul(&self, len: usize) -> f64 {
        let len = len.max(2) as f64;
        let by_transforms = self.product * (len * (len.log2() + PRODUCT_OVERHEAD) + START);
        by_transforms.min(self.entrywise * len * len + START * self.entrywise) + CALL
    }

    /// One pass up or down a subproduct tree of `points` leaves.
    pub fn tree_pass(&self, points: usize) -> f64 {
        let leaves = points.next_power_of_two() as f64;
        let levels = leaves.log2() + 1.0;
        let level = leaves * (levels + TREE_LEVEL_OVERHEAD) / 6.0 + START / 3.0;
        levels * (CALL + self.product * level)
    }

    /// The values of a polynomial of length `len` at `points` points, by subproduct trees.
    pub fn multipoint(&self, len: usize, points: usize) -> f64 {
        let block = len.min(points).next_power_of_two();
        let products = 2.5 + 1.5 * (len.div_ceil(block).max(1) - 1) as f64;
        points.div_ceil(block) as f64
            * (2.0 * self.tree_pass(block) + products * self.poly_mul(block))
    }
}
