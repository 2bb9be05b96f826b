//! Inverses of power series.

use crate::{Result, Ring, bulk::Bulk, error::not_a_unit, transform::Domain};

/// The precision up to which the plain recurrence beats Newton's iteration.
const RECURRENCE_UP_TO: usize = 16;

/// The first `precision` coefficients of `1 / f`, in O(M(precision)).
///
/// # Errors
/// If the constant term of `f` is no unit.
pub fn inverse_series<R: Ring>(ring: &R, f: &[R::Elem], precision: usize) -> Result<Vec<R::Elem>> {
    let constant = f.first().cloned().unwrap_or_else(|| ring.zero());
    let unit = ring.inv(&constant).ok_or_else(|| not_a_unit(ring, &constant))?;
    Ok(newton(&Domain::new(ring, precision, precision), f, &unit, precision))
}

/// Doubles the precision of `g = 1/f` by `g − g·(f·g − 1)`, of which only the upper half is new.
fn newton<R: Ring>(
    domain: &Domain<R>,
    f: &[R::Elem],
    unit: &R::Elem,
    precision: usize,
) -> Vec<R::Elem> {
    let (ring, f) = (domain.ring(), &f[..f.len().min(precision)]);
    if precision.min(f.len()) <= 2 || precision <= RECURRENCE_UP_TO || !ring.is_exact() {
        return recurrence(ring, f, unit, precision);
    }
    let known = precision.div_ceil(2);
    let mut inverse = newton(domain, f, unit, known);
    let transformed = domain.forward(&inverse, domain.fit(precision));
    let error = domain.product(f, &transformed, known..precision);
    let correction = domain.product(&error, &transformed, 0..precision - known);
    inverse.resize(precision, ring.zero());
    ring.bulk().sub(&mut inverse[known..], &correction);
    inverse
}

/// Solves `f · g = 1` for one coefficient of `g` after the other.
fn recurrence<R: Ring>(ring: &R, f: &[R::Elem], unit: &R::Elem, precision: usize) -> Vec<R::Elem> {
    let mut inverse = Vec::with_capacity(precision);
    for k in 0..precision {
        crate::threads::checkpoint_before(k);
        let target = if k == 0 { ring.one() } else { ring.zero() };
        let terms = f[1..].iter().zip(inverse.iter().rev());
        let rest = terms.fold(target, |rest, (f, g)| ring.sub(&rest, &ring.mul(f, g)));
        inverse.push(ring.mul(&rest, unit));
    }
    inverse
}
