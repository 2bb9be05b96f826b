//! Strassen's matrix product.

use std::borrow::Cow;

use fastpoly::unstable::{
    cost::Costs,
    raw::{Bulk, View},
};

use crate::{Kernel, Matrix, Result, Ring, naive::classical};

/// The cut-off of [`Strassen::new`].
const DEFAULT_CUTOFF: usize = 8;

/// Quarters of a matrix, numbered by rows, each with a sign.
type Terms = &'static [(char, usize)];

/// The seven products: the terms of the left factor, those of the right, and where the product goes.
/// Each sum, and each quarter of the result, begins with a plus.
#[rustfmt::skip]
const PRODUCTS: [[Terms; 3]; 7] = [
    [&[('+', 0), ('+', 3)], &[('+', 0), ('+', 3)], &[('+', 0), ('+', 3)]],
    [&[('+', 2), ('+', 3)], &[('+', 0)],           &[('+', 2), ('-', 3)]],
    [&[('+', 0)],           &[('+', 1), ('-', 3)], &[('+', 1), ('+', 3)]],
    [&[('+', 3)],           &[('+', 2), ('-', 0)], &[('+', 0), ('+', 2)]],
    [&[('+', 0), ('+', 1)], &[('+', 3)],           &[('-', 0), ('+', 1)]],
    [&[('+', 2), ('-', 0)], &[('+', 0), ('+', 1)], &[('+', 3)]],
    [&[('+', 1), ('-', 3)], &[('+', 2), ('+', 3)], &[('+', 0)]],
];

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
        let (left, right) = (quarters(ring, a, rows, inner), quarters(ring, b, inner, cols));
        let mut c = [const { Vec::new() }; 4];
        for [of_a, of_b, of_c] in PRODUCTS {
            let (a, b) = (signed_sum(ring, &left, of_a), signed_sum(ring, &right, of_b));
            let product =
                self.product(ring, View::new(&a, rows, inner), View::new(&b, inner, cols));
            for &(sign, k) in of_c {
                accumulate(ring, &mut c[k], sign, &product);
            }
        }

        let mut product = Vec::with_capacity(a.rows() * b.cols());
        for (left, right, height) in [(&c[0], &c[1], rows), (&c[2], &c[3], a.rows() - rows)] {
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

/// The sum of some of these `quarters`, each with its sign.
#[inline(never)]
fn signed_sum<'a, R: Ring>(
    ring: &R,
    quarters: &'a [Vec<R::Elem>],
    terms: Terms,
) -> Cow<'a, [R::Elem]> {
    let mut sum = Cow::from(&quarters[terms[0].1]);
    terms[1..].iter().for_each(|&(sign, k)| accumulate(ring, sum.to_mut(), sign, &quarters[k]));
    sum
}

/// `sum ± term`. An empty `sum` is zero, and takes only a plus.
#[inline(never)]
fn accumulate<R: Ring>(ring: &R, sum: &mut Vec<R::Elem>, sign: char, term: &[R::Elem]) {
    match sign {
        _ if sum.is_empty() => sum.extend_from_slice(term),
        '+' => ring.bulk().add(sum, term),
        _ => ring.bulk().sub(sum, term),
    }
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
