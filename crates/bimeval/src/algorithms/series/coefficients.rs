//! Linear maps on the coefficients of a series.

use fastpoly::unstable::{
    raw::{self, Bulk, View},
    threads,
};

use super::{Floats, Series};
use crate::{Basis, MPoly, Reals, Ring};

/// The rows of the matrix from Legendre to Chebyshev that are held at a time.
const ROWS: usize = 64;

impl<R: Floats> Series<'_, R> {
    /// The derivative of the first series along an `axis`.
    ///
    /// Tₖ′ = 2k·(Tₖ₋₁ + Tₖ₋₃ + …), where T₀ counts half, and Pₖ′ = (2k − 1)·Pₖ₋₁ + (2k − 5)·Pₖ₋₃ + ….
    pub(crate) fn derivative(&self, axis: usize) -> MPoly<R> {
        let (ring, len) = (self.ring(), self.shape()[axis]);
        let (stride, mut coeffs) = (
            self.shape()[axis + 1..].iter().product(),
            vec![ring.zero(); self.polys.table(0).len()],
        );
        for (slab, derivative) in
            self.polys.table(0).chunks(len * stride).zip(coeffs.chunks_mut(len * stride))
        {
            let mut sums = [(); 2].map(|()| vec![ring.zero(); stride]);
            for k in (1..len).rev() {
                threads::checkpoint();
                let (before, after) = match self.basis {
                    Basis::Legendre => (1.0, (2 * k - 1) as f64),
                    _ => (2.0 * k as f64, if k == 1 { 0.5 } else { 1.0 }),
                };
                ring.bulk().add_scaled(
                    &mut sums[k % 2],
                    &R::real(before),
                    &slab[k * stride..][..stride],
                );
                let factor = R::real(after / self.axes[axis].interval.radius());
                ring.bulk().add_scaled(
                    &mut derivative[(k - 1) * stride..][..stride],
                    &factor,
                    &sums[k % 2],
                );
            }
        }
        raw::mpoly(ring, self.shape(), coeffs)
    }
}

/// Turns each column of a matrix with `len` rows from a Legendre series into a Chebyshev series.
///
/// Pₙ = Σ λₖ·λₙ₋ₖ·T_|n − 2k| with λₖ = C(2k, k) / 4ᵏ. These factors are positive and add up to one, so
/// nothing is magnified.
pub(super) fn legendre_to_chebyshev(coeffs: &[f64], len: usize) -> Vec<f64> {
    let (ring, width, mut lambdas) = (Reals::new(), coeffs.len() / len, vec![1.0]);
    (1..len).for_each(|k| lambdas.push(lambdas[k - 1] - lambdas[k - 1] / (2 * k) as f64));
    let entry = |j: usize, n: usize| match n >= j && (n - j).is_multiple_of(2) {
        true => lambdas[(n - j) / 2] * lambdas[(n + j) / 2] * if j == 0 { 1.0 } else { 2.0 },
        false => 0.0,
    };
    let mut converted = Vec::with_capacity(coeffs.len());
    for top in (0..len).step_by(ROWS) {
        threads::checkpoint();
        let rows = top..len.min(top + ROWS);
        let band: Vec<_> =
            rows.clone().flat_map(|j| (top..len).map(move |n| entry(j, n))).collect();
        let later = View::new(&coeffs[top * width..], len - top, width);
        converted.extend(ring.bulk().matmul(View::new(&band, rows.len(), len - top), later));
    }
    converted
}
