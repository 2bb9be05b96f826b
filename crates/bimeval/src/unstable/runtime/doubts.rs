//! The warnings about results over floats, which every front end gives.

use fastpoly::unstable::raw::Bulk;

use crate::{Algorithm, MPoly, Result, Ring};

/// The residual, relative to the largest value, from which an interpolant gets a warning.
const TOLERANCE: f64 = 1e-6;

/// The warning if an `algorithm` is unfit for a ring that `is_exact`, or for floats.
pub fn of_algorithm(algorithm: Algorithm, is_exact: bool) -> Option<&'static str> {
    (algorithm == Algorithm::Nz && !is_exact)
        .then_some("`nz` interpolates, which over floats loses all accuracy at modest degrees")
}

/// The warning if `p` is far from the `values` that it should take at the `points`. It fails as
/// [`evaluate`](crate::evaluate). The user would ask for `rationals` in these words.
pub fn of_interpolant<R: Ring>(
    p: &MPoly<R>,
    points: &[&[R::Elem]],
    values: &[R::Elem],
    rationals: &str,
) -> Result<Option<String>> {
    let ring = p.ring();
    if ring.is_exact() {
        return Ok(None);
    }
    let size = |a: &R::Elem| {
        ring.bulk()
            .as_complex(a)
            .map(|z| z.norm())
            .filter(|size| !size.is_nan())
            .unwrap_or(f64::INFINITY)
    };
    let found = crate::evaluate(p, points)?;
    let residuals = found.iter().zip(values).map(|(found, value)| size(&ring.sub(found, value)));
    let (residual, largest) =
        (residuals.fold(0.0, f64::max), values.iter().map(size).fold(0.0, f64::max));
    Ok((residual > TOLERANCE * largest).then(|| {
        format!(
            "in floats the result misses its samples, with a residual of {residual:.1e} where the \
             values reach {largest:.1e}: use {rationals}, or move the nodes close to 0"
        )
    }))
}
