//! What the operations of the word-size rings cost, on each back end.

use super::{Zn, bulk::Products};
use crate::{
    Simd,
    raw::{Bulk, Costs},
};

/// A typical length of a transform, and number of terms in a matrix product.
const TYPICAL: usize = 1 << 12;

/// The points that Horner's rule needs to hide the latency of its products.
const LANES: usize = 32;

/// A product and a sum on the scalar multiplier.
const SCALAR: f64 = 2.4;

/// An entrywise product of words, a step of Horner's rule, and the way to a plane and back, in
/// entrywise products on a plane.
const ON_LANES: [f64; 3] = [2.2, 1.25, 3.5];

/// Packing or reducing one entry in a matrix product, in multiply-adds.
const PACKING: f64 = 6.0;

/// An entrywise product, a step of Horner's rule, and the Chinese remainder step, where the lanes
/// cannot work modulo n.
fn without_lanes(simd: Simd) -> [f64; 3] {
    match simd {
        Simd::Avx512 => [0.9, 0.6, 1.0],
        Simd::Avx2 => [2.0, 1.3, 2.0],
        _ => [SCALAR, SCALAR, 4.5],
    }
}

pub(super) fn of(ring: &Zn) -> Costs {
    let [mut entrywise, mut horner, crt] = without_lanes(ring.simd);
    if let Products::Lanes(field) = ring.products(TYPICAL) {
        [entrywise, horner, _] = ON_LANES.map(|products| products * field.speed().entrywise);
    }
    // The number of planes, their lanes, and the cost of getting an element there and back.
    let on_planes = |len: usize| {
        let seam = ring.planes(len, TYPICAL).expect("words always have planes");
        let (count, lanes) = (seam.fields().len() as f64, seam.fields()[0].speed());
        let crt = if seam.is_native() { 0.0 } else { crt };
        (count, lanes, ON_LANES[2] * count * lanes.entrywise + crt)
    };
    let (count, lanes, conversion) = on_planes(1);
    let (matmul, matmul_entry) = (count * lanes.multiply_add, conversion / 2.0);
    let matmul_entry = matmul_entry + PACKING * matmul;
    let (count, lanes, conversion) = on_planes(TYPICAL);
    let product = 6.5 * count * lanes.level + 2.5 * conversion / f64::from(TYPICAL.ilog2());
    Costs { scalar: 2.0 * SCALAR, entrywise, horner, lanes: LANES, matmul, matmul_entry, product }
}
