//! What the operations of the word-size rings cost, on each back end.

use super::Zn;
use crate::raw::{Bulk, Costs};

/// A typical length of a transform, and number of terms in a matrix product.
const TYPICAL: usize = 1 << 12;

/// A product and a sum on the scalar multiplier.
const SCALAR: f64 = 1.6;

/// The Chinese remainder step for one element.
const CRT: f64 = 2.5;

pub(super) fn of(ring: &Zn) -> Costs {
    // The number of planes, their lanes, and the cost of getting an element there and back.
    let on_planes = |len: usize| {
        let seam = ring.planes(len, TYPICAL).expect("words always have planes");
        let (count, lanes) = (seam.fields().len() as f64, seam.fields()[0].speed());
        let conversion = 2.0 * count * lanes.entrywise + if seam.is_native() { 0.0 } else { CRT };
        (count, lanes, conversion, seam.is_native())
    };
    let (count, lanes, conversion, has_lanes) = on_planes(1);
    let entrywise = if has_lanes { lanes.entrywise } else { SCALAR };
    let (matmul, matmul_entry) = (count * lanes.multiply_add, conversion / 2.0);
    let (count, lanes, conversion, _) = on_planes(TYPICAL);
    let product = 6.5 * count * lanes.level + 2.5 * conversion / f64::from(TYPICAL.ilog2());
    Costs { scalar: 2.0 * SCALAR, entrywise, horner: entrywise, matmul, matmul_entry, product }
}
