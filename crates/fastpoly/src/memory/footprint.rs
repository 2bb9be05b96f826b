//! What elements and products take, as plain data.

use fastpoly_simd::MAX_TABLE;

use crate::{Ring, bulk::Bulk, cost::Costs};

/// The most elements that [`bytes_of`] looks at.
const SAMPLE: usize = 1009;

/// A product of polynomials over Z at its peak, in sizes of its result: the residues modulo three or
/// four primes, both factors packed, and their transforms.
const OVER_INTEGERS: f64 = 8.0;

/// A product at its peak, in sizes of its result, over a ring without planes other than Z.
const WITHOUT_PLANES: f64 = 4.0;

/// The memory of the elements of one ring. A *height* is as [`Bulk::height`] gives it.
#[derive(Clone, Copy, Debug)]
pub struct Footprint {
    /// The most bytes in an element of height zero, and what each bit of height adds.
    element: f64,
    per_bit: f64,
    costs: Costs,
}

impl Footprint {
    /// That of `ring`.
    pub fn of<R: Ring>(ring: &R) -> Self {
        let [element, one_bit] = [0.0, 1.0].map(|height| ring.bulk().most_bytes(height));
        Self { element, per_bit: one_bit - element, costs: Costs::of(ring) }
    }

    /// Whether elements can be of any size, as over Z and Q.
    pub fn grows(&self) -> bool {
        self.per_bit > 0.0
    }

    /// The bytes of `count` elements of this `height`.
    pub fn elements(&self, count: f64, height: f64) -> f64 {
        count * (self.element + self.digits(height))
    }

    /// What this `height` adds to the bytes of one element.
    pub fn digits(&self, height: f64) -> f64 {
        self.per_bit * height
    }

    /// The bytes that one entry takes in a transform of length `len`.
    pub fn transformed(&self, len: usize) -> f64 {
        self.costs.planes(len, len).map_or(self.element, |planes| planes.count * planes.bytes)
    }

    /// The bytes at the peak of a product, whose result has `len` coefficients of this `height`.
    pub fn product(&self, len: usize, height: f64) -> f64 {
        let result = self.elements(len as f64, height);
        if self.grows() {
            return OVER_INTEGERS * result;
        } else if self.costs.moduli.is_none() {
            return WITHOUT_PLANES * result;
        }
        // The last fifth may wrap around, and half of the second transform is held at a time.
        let len = self.costs.fit(len - len / 5);
        let roots = 2 * len.min(2 * MAX_TABLE);
        result + (1.5 * len as f64 + roots as f64) * self.transformed(len)
    }
}

/// The bytes that a copy of `elements` takes, judged by a sample.
pub fn bytes_of<R: Ring>(ring: &R, elements: &[R::Elem]) -> f64 {
    let (bulk, step) = (ring.bulk(), (elements.len() / SAMPLE) | 1);
    let heap: f64 = elements.iter().step_by(step).map(|a| bulk.heap_bytes(a)).sum();
    size_of_val(elements) as f64 + heap * step as f64
}
