//! What the operations modulo a word cost.

use fastpoly_simd::unstable::Width;

use crate::{
    Simd,
    cost::{BARRETT_PRODUCT, Costs, Primitives, RoundTrip, TYPICAL, WORD_PRODUCT},
    rns::Moduli,
};

/// The points that Horner's rule needs to hide the latency of its products.
const LANES: usize = 32;

/// An entrywise product of words, a step of Horner's rule, and the way to a plane and back, in
/// entrywise products on a plane.
const ON_LANES: [f64; 3] = [2.2, 1.25, 3.5];

/// Packing or reducing one entry in a matrix product, in multiply-adds.
const PACKING: f64 = 6.0;

/// The time of a term in a matrix product modulo `n` by digits, if that is the fastest way. A plane
/// of the ring's `own` saves all conversions, and is worth twice the time.
pub(super) fn by_digits(n: u64, moduli: &Moduli, own: Option<Width>) -> Option<f64> {
    let (costs, planes) = (Primitives::of(moduli.simd()), moduli.system(1, TYPICAL)?);
    let term = costs.words.digit_term? * if (n - 1) >> 32 == 0 { 1.0 } else { 2.0 };
    let beats_own = own.is_none_or(|width| 2.0 * term < costs.lanes(width, Some(n)).multiply_add);
    let on_planes = planes.count() as f64 * planes.lanes(moduli.simd()).multiply_add;
    (beats_own && term < on_planes).then_some(term)
}

/// `base`, which has the moduli, with the times on this back end.
pub(super) fn of(base: Costs, simd: Simd, has_barrett: bool, by_digits: Option<f64>) -> Costs {
    let words = Primitives::of(simd).words;
    // The planes for one length, and the cost of getting an element there and back.
    let on_planes = |len: usize| {
        let planes = base.planes(len, TYPICAL).expect("words always have planes");
        let remainder = if planes.own.is_some() { 0.0 } else { words.remainder };
        (planes, ON_LANES[2] * planes.count * planes.lanes.entrywise + remainder)
    };
    let (planes, conversion) = on_planes(1);
    let [entrywise, horner, _] = match planes.own {
        Some(n) if n >> 50 == 0 => ON_LANES.map(|products| products * planes.lanes.entrywise),
        _ if has_barrett => [BARRETT_PRODUCT, words.horner, 0.0],
        _ => [words.entrywise, words.horner, 0.0],
    };
    let term = planes.count * planes.lanes.multiply_add;
    let plane_entry = conversion / 2.0 + PACKING * term;
    let base = match by_digits {
        Some(matmul) => Costs {
            matmul,
            matmul_entry: 3.0 * matmul,
            left_entry: words.entrywise,
            matmul_width: 8,
            ..base
        },
        None => Costs {
            matmul: term,
            matmul_entry: plane_entry,
            own_plane: planes.own.map(|_| planes.lanes),
            ..base
        },
    };

    let (planes, conversion) = on_planes(TYPICAL);
    let product =
        6.5 * planes.count * planes.lanes.level + 2.5 * conversion / f64::from(TYPICAL.ilog2());
    let each_plane = ON_LANES[2] * planes.lanes.entrywise;
    let (scalar, round_trip) =
        (2.0 * WORD_PRODUCT, RoundTrip { each_plane, once: words.remainder });
    Costs { scalar, entrywise, horner, lanes: LANES, plane_entry, product, round_trip, ..base }
}
