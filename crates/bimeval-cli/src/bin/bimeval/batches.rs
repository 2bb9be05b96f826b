//! How many points to evaluate together, so that memory does not grow with their number.

use bimeval::{
    MPoly, Ring,
    fastpoly::unstable::{
        memory::{self, Footprint},
        raw::Bulk,
    },
};

/// The most points in a batch: enough for a 2048 × 2048 grid to be seen whole.
const MOST_POINTS: usize = 1 << 22;

/// The most bytes for a batch, and the share of the free memory that it may take.
const MOST_BYTES: f64 = (1u64 << 32) as f64;
const SHARE: f64 = 0.6;

/// The copies of a point and of its value that an evaluation holds, and the bytes of its indices.
const COPIES: f64 = 3.0;
const INDICES: f64 = 64.0;

/// The most bytes in the digits of the values of a batch, and their share of its memory. Their
/// residues and their text take several times as much.
const MOST_DIGIT_BYTES: f64 = (1 << 28) as f64;
const DIGIT_SHARE: f64 = 1.0 / 8.0;

/// The sizes of the batches for some polynomials.
#[derive(Clone, Debug)]
pub struct Batches {
    footprint: Footprint,
    polys: usize,
    /// The longest that each axis is in any of them.
    shape: Vec<usize>,
    /// That of the largest coefficient.
    height: f64,
    bytes: f64,
}

impl Batches {
    /// Those that fit in the memory that is free now, or else have one point. There must be a
    /// polynomial, and all have the same variables. Each point gets `width` values.
    pub fn new<R: Ring>(polys: &[MPoly<R>], width: usize) -> Self {
        let (footprint, bulk) = (Footprint::of(polys[0].ring()), polys[0].ring().bulk());
        let coeffs = polys.iter().filter(|_| footprint.grows()).flat_map(MPoly::coeffs);
        let height = coeffs.map(|c| bulk.height(c)).fold(0.0, f64::max);
        let longest = |axis: usize| polys.iter().map(|p| p.shape()[axis]).fold(1, usize::max);
        let shape = (0..polys[0].variables()).map(longest).collect();
        let bytes = MOST_BYTES.min(SHARE * memory::free());
        Self { footprint, polys: width, shape, height, bytes }
    }

    /// The most points in a batch.
    pub fn points(&self) -> usize {
        let elements = COPIES * (self.shape.len() + self.polys) as f64;
        let each = self.footprint.elements(elements, 0.0) + INDICES;
        ((self.bytes / each) as usize).clamp(1, MOST_POINTS)
    }

    /// The most bytes in the digits of the coordinates, or of the values, where these have no bound.
    pub fn digit_bytes(&self) -> Option<f64> {
        self.footprint.grows().then_some(MOST_DIGIT_BYTES.min(DIGIT_SHARE * self.bytes))
    }

    /// How many of the first of these points have values that fit a batch; at least one of any.
    pub fn fitting<R: Ring>(&self, ring: &R, coordinates: &[&[R::Elem]]) -> usize {
        let (count, bulk) = (coordinates[0].len(), ring.bulk());
        let Some(mut left) = self.digit_bytes() else { return count };
        let overflows = |&k: &usize| {
            let axes = coordinates.iter().zip(&self.shape).filter(|(_, len)| **len > 1);
            let growth: f64 = axes.map(|(xs, len)| (len - 1) as f64 * bulk.height(&xs[k])).sum();
            left -= self.polys as f64 * self.footprint.digits(self.height + growth);
            left < 0.0
        };
        (0..count).find(overflows).map_or(count, |first| first.max(1))
    }
}
