//! What the operations in R[t]/(h) cost, given those in R.

use crate::cost::{COPY, Costs, LIMB_PRODUCT, RoundTrip, TYPICAL};

/// The greatest degree of h with planes: the way there costs its square for each element.
const PLANES_UP_TO: usize = 32;

/// Making an element, and then each of its coefficients.
const HANDLING: [f64; 2] = [10.0 * COPY, 2.5 * COPY];

/// One of the d² terms in a product of [small words](super::words).
const SMALL_TERM: f64 = 1.25 * LIMB_PRODUCT;

/// `own` with the times for an h of this `degree` and so many `terms` below the leading one.
pub(super) fn of(
    own: Costs,
    base: &Costs,
    (degree, terms, is_small): (usize, usize, bool),
) -> Costs {
    let moduli = base.moduli.filter(|_| degree <= PLANES_UP_TO).map(|base| base.extended(degree));
    let (degree, nodes) = (degree as f64, (2 * degree - 1) as f64);
    let handling = HANDLING[0] + HANDLING[1] * degree;
    let reduction = (degree - 1.0) * terms as f64;
    let scalar = match is_small {
        true => handling + SMALL_TERM * degree * degree,
        false => 2.0 * handling + (degree * degree + reduction) * base.scalar / 2.0,
    };
    let own = Costs { scalar, entrywise: scalar, horner: scalar, moduli, ..own };
    let Some(planes) = moduli.and(base.planes(1, TYPICAL)) else {
        let product = nodes * base.product + (handling + reduction * base.scalar) / 5.0;
        return Costs { matmul: scalar, product, ..own };
    };
    let term = planes.count * planes.lanes.multiply_add;
    let matmul_entry = handling + nodes * (base.plane_entry + nodes * term);
    let product = nodes * base.product + matmul_entry / 4.0;
    let round_trip = RoundTrip { each_plane: 0.0, once: 2.0 * matmul_entry };
    Costs {
        matmul: nodes * term,
        matmul_entry,
        plane_entry: matmul_entry,
        product,
        round_trip,
        has_half: base.has_half,
        ..own
    }
}
