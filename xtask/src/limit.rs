//! The direct limit: what a perfect classical kernel would reach if reduction modulo p were free.

use bimeval::{Reals, Ring};
use xtask::race::timed;

/// The side of the matrices, at which the rate has levelled off.
const SIDE: usize = 1024;

/// A contender that returns the seconds for one multiply-add in a large product of `f64` matrices.
pub fn multiply_add() -> impl FnMut() -> f64 {
    let [a, b, mut c] = [1, 2, 3].map(|seed| Reals::new().random_elements(SIDE * SIDE, seed));
    move || timed(|| product(&a, &b, &mut c)) / (SIDE as f64).powi(3)
}

#[allow(unsafe_code)]
fn product(a: &[f64], b: &[f64], c: &mut [f64]) {
    assert!([a.len(), b.len(), c.len()] == [SIDE * SIDE; 3]);
    let (n, row) = (SIDE, SIDE as isize);
    let (a, b, c) = (a.as_ptr(), b.as_ptr(), c.as_mut_ptr());
    // SAFETY: each slice holds a square matrix of this side by rows, and `c` is borrowed uniquely.
    unsafe { matrixmultiply::dgemm(n, n, n, 1.0, a, row, 1, b, row, 1, 0.0, c, row, 1) }
}
