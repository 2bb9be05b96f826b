//! What the operations modulo a big number cost.

use num_bigint::BigUint;

use crate::cost::{ALLOCATION, COPY, Costs, LIMB_PRODUCT, RoundTrip, TYPICAL};

/// An operation on elements that are on the heap, besides its products of words.
const ON_THE_HEAP: f64 = 10.0 * ALLOCATION;

/// The way to one plane and back, besides the products, in entrywise products on that plane.
const PLANE_OVERHEAD: f64 = 3.0;

/// `base` with the times for the modulus `n`, whose residues may be inline in `limbs`.
pub(super) fn of(base: Costs, n: &BigUint, limbs: Option<usize>) -> Costs {
    let (words, is_masked) = (n.bits().div_ceil(64) as f64, limbs.is_some() && n.count_ones() == 1);
    let (scalar, handling) = match limbs.map(|limbs| limbs as f64) {
        Some(limbs) if is_masked => (LIMB_PRODUCT * limbs * limbs, COPY * limbs),
        Some(limbs) => (LIMB_PRODUCT * limbs * (3.0 * limbs + 4.0), COPY * limbs),
        None => (ON_THE_HEAP + LIMB_PRODUCT * 6.0 * words * words, ON_THE_HEAP / 2.0),
    };
    let horner = if is_masked && n.bits() <= 129 { 3.0 * LIMB_PRODUCT } else { scalar };
    let base = Costs { scalar, entrywise: scalar, horner, ..base };
    let Some(planes) = base.planes(TYPICAL, TYPICAL) else {
        return Costs { matmul: scalar, product: scalar / 4.0, moduli: None, ..base };
    };
    let (primes, lanes) = (planes.count, planes.lanes);
    let encode = handling + primes * (1.3 * words * lanes.multiply_add + lanes.entrywise);
    let decode =
        handling + primes * (LIMB_PRODUCT * (words + 2.0) + PLANE_OVERHEAD * lanes.entrywise);
    Costs {
        matmul: primes * lanes.multiply_add,
        matmul_entry: (encode + decode) / 2.0,
        plane_entry: (encode + decode) / 2.0,
        round_trip: RoundTrip {
            each_plane: (encode + decode - 2.0 * handling) / primes,
            once: 2.0 * handling,
        },
        product: 6.5 * primes * lanes.level + 2.0 * (encode + decode) / TYPICAL.ilog2() as f64,
        ..base
    }
}
