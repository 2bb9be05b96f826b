//! The estimates of the univariate algorithms, in nanoseconds.

use fastpoly::unstable::{cost::Costs, transform::MIN_TRANSFORM};

/// A product by a prepared multiplier, in products of polynomials as long as the modulus.
const MODULAR_PRODUCT: f64 = 1.35;

/// One level of Kinoshita and Li's algorithm, in products of series.
const GRAEFFE_LEVEL: f64 = 2.6;

/// One baby or giant step modulo a polynomial of this `degree`.
pub(crate) fn step(costs: &Costs, degree: usize) -> f64 {
    MODULAR_PRODUCT * costs.poly_mul(degree.next_power_of_two().max(MIN_TRANSFORM))
}

/// Brent and Kung's composition of `len` coefficients, with so many `baby` steps.
pub(crate) fn brent_kung(costs: &Costs, len: usize, degree: usize, baby: usize) -> f64 {
    (baby + len / baby) as f64 * step(costs, degree) + len as f64 * degree as f64 * costs.matmul
}

/// The composition of power series.
pub(crate) fn series(costs: &Costs, precision: usize) -> f64 {
    let n = precision.next_power_of_two();
    GRAEFFE_LEVEL * f64::from(n.ilog2() + 1) * costs.poly_mul(n)
}
