//! Strassen's matrix product.

use fastpoly::unstable::{
    cost::Costs,
    raw::{Bulk, View},
};

use crate::{Kernel, Matrix, Result, Ring, naive::classical};

/// The cut-off of [`Strassen::new`].
const DEFAULT_CUTOFF: usize = 8;

/// Strassen's product: seven products of half the size in place of eight, so O(n^2.81)
/// operations. It takes any shape, and leaves the smallest blocks to [`Naive`](crate::Naive).
///
/// Over floats its error is small only against the largest entries of the matrices.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Strassen {
    cutoff: usize,
}

impl Strassen {
    /// Splits while every dimension exceeds 8. That saves the most products worth saving, but not
    /// the most time where sums are nearly as dear: see [`KernelChoice::Auto`](crate::KernelChoice).
    pub fn new() -> Self {
        Self::with_cutoff(DEFAULT_CUTOFF)
    }

    /// Splits while every dimension exceeds `cutoff`, and one.
    pub fn with_cutoff(cutoff: usize) -> Self {
        Self { cutoff: cutoff.max(1) }
    }

    /// Splits while the product that is saved costs more than the sums and copies that are added.
    pub(crate) fn where_it_pays(costs: &Costs) -> Self {
        /// Those sums and copies, counted in entrywise operations on a quarter of the matrix.
        const PASSES: f64 = 80.0;

        let size = (2.0 * PASSES * costs.entrywise + 18.0 * costs.matmul_entry) / costs.matmul;
        Self::with_cutoff(if costs.is_exact { size as usize } else { usize::MAX })
    }

    fn product<R: Ring>(&self, ring: &R, a: View<R::Elem>, b: View<R::Elem>) -> Vec<R::Elem> {
        if a.rows().min(a.cols()).min(b.cols()) <= self.cutoff {
            return classical(ring, a, b);
        }
        let (rows, inner, cols) =
            (a.rows().div_ceil(2), a.cols().div_ceil(2), b.cols().div_ceil(2));
        let [a11, a12, a21, a22] = quarters(ring, a, rows, inner);
        let [b11, b12, b21, b22] = quarters(ring, b, inner, cols);
        let mul = |a: &[_], b: &[_]| {
            self.product(ring, View::new(a, rows, inner), View::new(b, inner, cols))
        };
        let add = |a, b: &[_]| sum(ring, a, b, false);
        let sub = |a, b: &[_]| sum(ring, a, b, true);

        let m1 = mul(&add(a11.clone(), &a22), &add(b11.clone(), &b22));
        let m2 = mul(&add(a21.clone(), &a22), &b11);
        let m3 = mul(&a11, &sub(b12.clone(), &b22));
        let m4 = mul(&a22, &sub(b21.clone(), &b11));
        let m5 = mul(&add(a11.clone(), &a12), &b22);
        let m6 = mul(&sub(a21, &a11), &add(b11, &b12));
        let m7 = mul(&sub(a12, &a22), &add(b21, &b22));

        let c11 = sub(add(add(m7, &m1), &m4), &m5);
        let c22 = add(sub(add(m6, &m1), &m2), &m3);
        let (c12, c21) = (add(m3, &m5), add(m2, &m4));
        let mut product = Vec::with_capacity(a.rows() * b.cols());
        for (left, right, height) in [(c11, c12, rows), (c21, c22, a.rows() - rows)] {
            for (left, right) in left.chunks(cols).zip(right.chunks(cols)).take(height) {
                product.extend_from_slice(left);
                product.extend_from_slice(&right[..b.cols() - cols]);
            }
        }
        product
    }
}

impl Default for Strassen {
    fn default() -> Self {
        Self::new()
    }
}

impl Kernel for Strassen {
    fn mul<R: Ring>(&self, a: &Matrix<R>, b: &Matrix<R>) -> Result<Matrix<R>> {
        a.product_by(b, |left, right| self.product(a.ring(), left, right))
    }
}

/// `a + b`, or `a − b` if `is_difference`.
#[inline(never)]
fn sum<R: Ring>(ring: &R, mut a: Vec<R::Elem>, b: &[R::Elem], is_difference: bool) -> Vec<R::Elem> {
    if is_difference {
        ring.bulk().sub(&mut a, b)
    } else {
        ring.bulk().add(&mut a, b)
    }
    a
}

/// The four `rows × cols` blocks of `matrix`, padded with zeros where a dimension is odd.
#[inline(never)]
fn quarters<R: Ring>(
    ring: &R,
    matrix: View<R::Elem>,
    rows: usize,
    cols: usize,
) -> [Vec<R::Elem>; 4] {
    let mut quarters = [const { Vec::new() }; 4];
    for (k, quarter) in quarters.iter_mut().enumerate() {
        let (top, left) = (k / 2 * rows, k % 2 * cols);
        let block =
            matrix.block(top..matrix.rows().min(top + rows), left..matrix.cols().min(left + cols));
        quarter.reserve_exact(rows * cols);
        for i in 0..rows {
            if i < block.rows() {
                quarter.extend_from_slice(block.row(i));
            }
            quarter.resize((i + 1) * cols, ring.zero());
        }
    }
    quarters
}
