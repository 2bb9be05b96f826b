//! Small tools on vectors of elements.

use std::ops::Range;

use crate::{Ring, bulk::Bulk};

/// The fewest and the most elements that [`invert_all`] treats side by side.
const INVERSION_LANES: Range<usize> = 16..128;

/// Points that go through Horner's rule together, and stay in the first-level cache.
const HORNER_POINTS: usize = 1024;

/// The normal forms of a caller's elements.
pub fn canonical<R: Ring>(ring: &R, elements: &[R::Elem]) -> Vec<R::Elem> {
    elements.iter().map(|a| ring.canonical(a.clone())).collect()
}

/// Drops the zeros at the end.
pub fn trim<R: Ring>(ring: &R, coeffs: &mut Vec<R::Elem>) {
    let last = coeffs.iter().rposition(|c| !ring.is_zero(c));
    coeffs.truncate(last.map_or(0, |last| last + 1));
}

/// `1, a, a², …`: `count` powers.
#[inline(never)]
pub fn powers<R: Ring>(ring: &R, a: &R::Elem, count: usize) -> Vec<R::Elem> {
    let mut powers = Vec::with_capacity(count);
    powers.extend((count > 0).then(|| ring.one()));
    while powers.len() < count {
        let known = powers.len();
        let step = ring.mul(&powers[known - 1], a);
        powers.extend_from_within(..known.min(count - known));
        ring.bulk().scale(&mut powers[known..], &step);
    }
    powers
}

/// Each of `bases` to the power `exponent`.
#[inline(never)]
pub fn pow_each<R: Ring>(ring: &R, bases: &[R::Elem], exponent: u64) -> Vec<R::Elem> {
    let Some(top) = exponent.checked_ilog2() else { return vec![ring.one(); bases.len()] };
    let mut powers = bases.to_vec();
    for bit in (0..top).rev() {
        let factors = powers.clone();
        ring.bulk().mul(&mut powers, &factors);
        if exponent >> bit & 1 == 1 {
            ring.bulk().mul(&mut powers, bases);
        }
    }
    powers
}

/// `1, a₀, a₀a₁, …`, up to the product of all `factors`.
pub fn prefix_products<R: Ring>(ring: &R, factors: &[R::Elem]) -> Vec<R::Elem> {
    let mut products = Vec::with_capacity(factors.len() + 1);
    products.push(ring.one());
    for (k, factor) in factors.iter().enumerate() {
        products.push(ring.mul(&products[k], factor));
    }
    products
}

/// `r^(k(k−1)/2)` for each k below a positive `count`.
pub fn triangular_powers<R: Ring>(ring: &R, r: &R::Elem, count: usize) -> Vec<R::Elem> {
    prefix_products(ring, &powers(ring, r, count - 1))
}

/// The coefficients of the derivative.
pub fn derivative<R: Ring>(ring: &R, coeffs: &[R::Elem]) -> Vec<R::Elem> {
    let mut derivative: Vec<_> = (1..coeffs.len()).map(|degree| ring.int(degree as i64)).collect();
    ring.bulk().mul(&mut derivative, coeffs.get(1..).unwrap_or_default());
    derivative
}

/// The inverses of all `elements`, for one inversion and three products each (Montgomery's trick).
///
/// # Errors
/// The position of an element that is no unit.
#[inline(never)]
pub fn invert_all<R: Ring>(ring: &R, elements: &[R::Elem]) -> Result<Vec<R::Elem>, usize> {
    let each = || (elements.iter().enumerate()).map(|(k, a)| ring.inv(a).ok_or(k)).collect();
    // A long product of floats overflows, and one of fractions grows.
    if elements.len() <= 1 || ring.bulk().small_order().is_none() {
        return each();
    }
    if elements.len() <= INVERSION_LANES.start {
        return invert_in_turn(ring, elements).map_or_else(each, Ok);
    }
    let lanes = (elements.len() / 8).next_power_of_two();
    let lanes = lanes.clamp(INVERSION_LANES.start, INVERSION_LANES.end);
    let bulk = ring.bulk();
    let mut running = vec![ring.one(); lanes];
    let mut inverses = Vec::with_capacity(elements.len());
    for row in elements.chunks(lanes) {
        inverses.extend_from_slice(&running[..row.len()]);
        bulk.mul(&mut running[..row.len()], row);
    }
    let Ok(mut running) = invert_all(ring, &running) else {
        return each();
    };
    for (prefixes, row) in inverses.chunks_mut(lanes).zip(elements.chunks(lanes)).rev() {
        bulk.mul(prefixes, &running[..row.len()]);
        bulk.mul(&mut running[..row.len()], row);
    }
    Ok(inverses)
}

/// [`invert_all`] on one chain of products.
fn invert_in_turn<R: Ring>(ring: &R, elements: &[R::Elem]) -> Option<Vec<R::Elem>> {
    let mut inverses = prefix_products(ring, elements);
    let mut running = ring.inv(&inverses.pop()?)?;
    for (prefix, a) in inverses.iter_mut().zip(elements).rev() {
        (*prefix, running) = (ring.mul(prefix, &running), ring.mul(&running, a));
    }
    Some(inverses)
}

/// `a += b`, for polynomials of any lengths.
pub fn add_poly<R: Ring>(ring: &R, a: &mut Vec<R::Elem>, b: &[R::Elem]) {
    a.resize(a.len().max(b.len()), ring.zero());
    ring.bulk().add(&mut a[..b.len()], b);
}

/// The values of the polynomial `coeffs` at `points`, by Horner's rule.
pub fn horner_each<R: Ring>(ring: &R, coeffs: &[R::Elem], points: &[R::Elem]) -> Vec<R::Elem> {
    let mut values = vec![ring.zero(); points.len()];
    for (points, values) in points.chunks(HORNER_POINTS).zip(values.chunks_mut(HORNER_POINTS)) {
        ring.bulk().horner(coeffs, points, values);
    }
    values
}
