//! Whole and partial products of polynomials.

use std::ops::Range;

use super::Bulk;
use crate::Ring;

/// The product: `a.len() + b.len() − 1` coefficients, or none if a factor has none.
pub fn mul<R: Ring>(ring: &R, a: &[R::Elem], b: &[R::Elem]) -> Vec<R::Elem> {
    if a.is_empty() || b.is_empty() {
        return Vec::new();
    }
    ring.bulk().poly_mul(a, b)
}

/// The coefficients of the product with degrees in `range`: a low, middle or high product.
pub fn mul_range<R: Ring>(
    ring: &R,
    a: &[R::Elem],
    b: &[R::Elem],
    range: Range<usize>,
) -> Vec<R::Elem> {
    let mut product = mul(ring, a, b);
    product.resize(range.end, ring.zero());
    product.split_off(range.start)
}
