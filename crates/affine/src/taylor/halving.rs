//! The Taylor shift by divide and conquer.

use fastpoly::{
    Ring,
    unstable::raw::{self, Bulk},
};

use super::shift_by_horner;

/// The greatest length that is shifted by Horner's rule and not split.
const LEAF: usize = 16;

/// The powers `(X + a)ʰ` for `h = 1, 2, 4, …`, each without its leading one, so that its products
/// fit a transform of length `2h`.
pub struct Halving<R: Ring> {
    powers: Vec<Vec<R::Elem>>,
}

impl<R: Ring> Halving<R> {
    /// The shift by `a` of polynomials with at most `len` coefficients.
    pub fn new(ring: &R, a: R::Elem, len: usize) -> Self {
        let mut powers = vec![vec![a]];
        while let Some(tail) = powers.last().filter(|tail| 2 * tail.len() < len) {
            // (Xʰ + t)² = X²ʰ + 2t·Xʰ + t²
            let mut square = raw::mul(ring, tail, tail);
            square.push(ring.zero());
            ring.bulk().add_scaled(&mut square[tail.len()..], &ring.int(2), tail);
            powers.push(square);
        }
        Self { powers }
    }

    pub fn apply(&self, ring: &R, coeffs: &mut [R::Elem]) {
        if coeffs.len() <= LEAF {
            return shift_by_horner(ring, coeffs, &self.powers[0][0]);
        }
        let level = (coeffs.len() - 1).ilog2() as usize;
        let (low, high) = coeffs.split_at_mut(1 << level);
        self.apply(ring, low);
        self.apply(ring, high);
        // The product of `high` with the leading term Xʰ is in its place already.
        let product = raw::mul(ring, &self.powers[level], high);
        ring.bulk().add(&mut coeffs[..product.len()], &product);
    }
}
