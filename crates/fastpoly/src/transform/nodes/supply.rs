//! Which sets of nodes a field has, and what they cost, as plain data. Times are in nanoseconds.

use fastpoly_simd::unstable::{Channel, MIN_TRANSFORM, Width};

use super::sources::{Chain, MAX_HALF};
use crate::{
    Simd,
    cost::{CALL, Costs, LaneCosts, PASS, PlaneCosts, Primitives, WORD_PRODUCT},
};

/// A set has at most this share of the elements, as a point that is a node takes a slower route.
const SPARSENESS: u64 = 16;

/// The nodes that a field can have.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct NodeSupply {
    /// The planes of the field.
    pub planes: PlaneCosts,
    /// The number of elements in the field of the nodes, or less.
    order: u64,
    is_prime: bool,
}

impl NodeSupply {
    /// That of a prime field with this `channel`.
    pub(crate) fn of_prime(channel: &Channel, simd: Simd) -> Self {
        let (width, order) = (channel.width(), channel.p());
        let bytes = if width == Width::Narrow { 4.0 } else { 8.0 };
        let lanes = Primitives::of(simd).lanes(width, Some(order.max(1 << 15)));
        let planes = PlaneCosts { count: 1.0, lanes, rank: Some(1.0), bytes, own: Some(order) };
        Self { planes, order, is_prime: true }
    }

    /// That of a binary field of this `degree`, with these kernels.
    pub(crate) fn of_binary(degree: usize, lanes: LaneCosts) -> Self {
        let (order, bytes) = (1 << degree.min(63), (8 * degree.div_ceil(64)) as f64);
        let planes = PlaneCosts { count: 1.0, lanes, rank: Some(1.0), bytes, own: Some(order) };
        Self { planes, order, is_prime: false }
    }

    /// That of an extension of this `degree`, if this is a prime field.
    pub(crate) fn extended(self, degree: usize) -> Option<Self> {
        let (count, rank) = ((2 * degree - 1) as f64, Some(degree as f64));
        let planes = PlaneCosts { count, rank, own: None, ..self.planes };
        (self.is_prime && self.planes.own.is_some()).then_some(Self { planes, ..self })
    }

    /// Whether there are two sets of `half` nodes, for a power of two; or a search is likely to find them.
    pub fn has(&self, half: usize) -> bool {
        let fits =
            (MIN_TRANSFORM..=MAX_HALF).contains(&half) && SPARSENESS * half as u64 <= self.order;
        fits && (!self.is_prime || Chain::of(self.order, half).is_some())
    }

    fn is_searched(&self, half: usize) -> bool {
        self.is_prime && Chain::of(self.order, half) == Some(Chain::Isogenies)
    }

    /// Whether the weights of a tree take one pass over it, and not two.
    pub fn differentiates(&self, half: usize) -> bool {
        self.is_prime && Chain::of(self.order, half) == Some(Chain::Squares)
    }

    /// Finding the sets, and their diagonals.
    pub fn setup(&self, half: usize) -> f64 {
        /// For each node and level, in scalar products.
        const DIAGONALS: f64 = 6.0;
        /// The square roots for each node, and the scalar products beside each.
        const ROOTS: f64 = 9.0;
        const BESIDE_A_ROOT: f64 = 8.0;

        let root = 1.5 * (self.order as f64).log2() * self.planes.lanes.entrywise
            + BESIDE_A_ROOT * WORD_PRODUCT;
        let search = if self.is_searched(half) { ROOTS * root } else { 0.0 };
        half as f64 * (search + DIAGONALS * WORD_PRODUCT * f64::from(half.ilog2() + 4))
            + 100.0 * CALL
    }

    /// The bytes of the sets.
    pub fn bytes(&self, half: usize) -> f64 {
        f64::from(4 * half.ilog2() + 16) * half as f64 * self.planes.bytes
    }

    /// One pass over so many of the lowest `levels` of a tree, in a ring with these `costs`.
    pub fn pass(&self, costs: &Costs, half: usize, levels: u32) -> f64 {
        /// The products of siblings and their copies, in entrywise products.
        const SIBLINGS: f64 = 2.5;

        let PlaneCosts { count, lanes, .. } = self.planes;
        let (rank, levels) = (count.midpoint(1.0), f64::from(levels));
        let diagonals = f64::from(u8::from(self.is_prime) + u8::from(self.is_searched(half)));
        let reduction = if count > 1.0 { 1.25 * costs.reduction(&self.planes) } else { 0.0 };
        let extension = (levels - 1.0) * lanes.level + diagonals * lanes.entrywise;
        let entry = rank * extension + count * SIBLINGS * lanes.entrywise + reduction;
        levels * (half as f64 * entry + count * 14.0 * PASS)
    }
}
