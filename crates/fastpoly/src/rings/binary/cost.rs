//! What the operations in a binary field cost, from the products of words that they take.

use fastpoly_simd::unstable::{BinaryModulus, Carryless, LongModulus};

use super::words::{Part, Slots};
use crate::cost::{ALLOCATION, COPY, CarrylessCosts, Costs, LaneCosts, PASS, TYPICAL};

/// The blocks that Karatsuba's product takes from the heap, for each part.
const KARATSUBA_ALLOCATIONS: f64 = 3.0;

/// The blocks that the product by transforms takes from the heap, for each digit.
const TRANSFORM_ALLOCATIONS: f64 = 20.0;

/// The products of two digits at one point, for each word of the transform.
const POINTWISE_PRODUCTS: f64 = 6.0;

/// Karatsuba's sums and the edges of the schoolbook rule, for each word of a block.
const BLOCK_OVERHEAD: f64 = 7.0 * COPY;

/// The way to words and back, for each coefficient of a product.
const PACKING: f64 = 3.0 * COPY;

fn primitives(h: &BinaryModulus) -> CarrylessCosts {
    CarrylessCosts::of(h.multiplier())
}

/// `own` with the times modulo `h`.
pub(super) fn of(own: Costs, h: &BinaryModulus) -> Costs {
    let (word, parts) = (primitives(h), Part::count(h) as f64);
    let entrywise = h.word_products() * word.product;
    // Winograd's inner product takes one product for two terms.
    let slots = Slots::new(h, 64).count as f64;
    let matmul = parts * word.product / (2.0 * slots);
    let per_coefficient = transform(h, 2 * TYPICAL) / TYPICAL as f64 + 2.0 * PACKING;
    Costs {
        scalar: entrywise + PASS,
        entrywise,
        // Long polynomials go by baby steps, but those gain no more than a matrix product does.
        horner: entrywise,
        lanes: 2,
        matmul_width: Carryless::ROW_WORDS,
        matmul,
        matmul_entry: parts * slots.min(2.0) * COPY + word.product,
        product: per_coefficient / f64::from(TYPICAL.ilog2() + 2),
        ..own
    }
}

/// `own` with the times modulo a long `h`.
pub(super) fn of_long(own: Costs, h: &LongModulus) -> Costs {
    /// The words of the transforms of a product, for each coefficient of a factor.
    const TRANSFORMED: f64 = 60.0;

    let (word, lanes) = (CarrylessCosts::of(h.multiplier()), long_on_planes(h));
    // A single product fills one lane.
    let scalar = 2.0 * (lanes.entrywise + PASS);
    let (matmul, matmul_entry) = (lanes.multiply_add / 2.0, 20.0 * COPY + lanes.entrywise / 2.0);
    Costs {
        scalar,
        entrywise: lanes.entrywise + 8.0 * COPY,
        horner: scalar,
        matmul,
        matmul_entry,
        product: TRANSFORMED * word.level,
        ..own
    }
}

/// The kernels on planes.
pub(super) fn on_planes(h: &BinaryModulus) -> LaneCosts {
    lane_costs(primitives(h), h.word_products().max(3.0), Part::count(h) as f64)
}

pub(super) fn long_on_planes(h: &LongModulus) -> LaneCosts {
    lane_costs(CarrylessCosts::of(h.multiplier()), h.word_products(), 9.0)
}

/// For so many products of words in a `whole` product, and in an `unreduced` one. A butterfly has one
/// product for two entries.
fn lane_costs(word: CarrylessCosts, whole: f64, unreduced: f64) -> LaneCosts {
    let entrywise = whole * word.product;
    LaneCosts { entrywise, multiply_add: unreduced * word.product, level: entrywise / 2.0 }
}

/// Whether to reduce each term of a product with these lengths, and spare the way to words and back.
pub(super) fn is_tiny(h: &BinaryModulus, short: usize, long: usize) -> bool {
    let term = h.word_products() * primitives(h).product;
    let words = Part::count(h) as f64 * KARATSUBA_ALLOCATIONS * ALLOCATION;
    (short - 1) as f64 * (PASS + long as f64 * term) <= words
}

/// Karatsuba's product of polynomials with these lengths.
pub(super) fn karatsuba(h: &BinaryModulus, short: usize, long: usize) -> f64 {
    let [short, long] = [short, long].map(|len| len.div_ceil(Slots::new(h, 64).count));
    let (mut len, mut blocks) = (short, long as f64 / short as f64);
    while len > h.multiplier().schoolbook_up_to() {
        (len, blocks) = (len.div_ceil(2), 3.0 * blocks);
    }
    let block = (len * len) as f64 * primitives(h).product + len as f64 * BLOCK_OVERHEAD;
    Part::count(h) as f64 * blocks * block
}

/// A product of `len` coefficients, a power of two, by transforms.
pub(super) fn transform(h: &BinaryModulus, len: usize) -> f64 {
    let (word, digits) = (primitives(h), f64::from(h.degree().div_ceil(32)));
    let words = (len / Slots::in_digit(h).count).max(4);
    let transforms = (4.0 * digits - 1.0) * f64::from(words.ilog2() - 2) * word.level;
    let pointwise = digits * digits * POINTWISE_PRODUCTS * word.product;
    words as f64 * (transforms + pointwise + 2.0 * digits * COPY)
        + digits * TRANSFORM_ALLOCATIONS * ALLOCATION
}
