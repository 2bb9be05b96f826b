//! The classical matrix product.

use fastpoly::unstable::{
    cost::{Costs, FRESH},
    raw::{Bulk, View},
    threads,
};

use crate::{Kernel, Matrix, Result, Ring};

/// The classical product, with one multiply-add for each triple of indices.
///
/// Over the built-in rings it runs on a packed vector micro-kernel. A large product is shared
/// among the threads of the caller's rayon pool.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Naive;

impl Kernel for Naive {
    fn mul<R: Ring>(&self, a: &Matrix<R>, b: &Matrix<R>) -> Result<Matrix<R>> {
        a.product_by(b, |left, right| classical(a.ring(), left, right))
    }
}

/// The product of nonempty matrices. Each thread takes a band across the longer side.
pub(crate) fn classical<R: Ring>(ring: &R, a: View<R::Elem>, b: View<R::Elem>) -> Vec<R::Elem> {
    let (rows, inner, cols) = (a.rows(), a.cols(), b.cols());
    let time = Costs::of(ring).matmul * rows as f64 * inner as f64 * cols as f64;
    let side = rows.max(cols);
    let band = side.div_ceil(threads::threads_for(time));
    if band == side {
        return ring.bulk().matmul(a, b);
    }
    let multiply = |k: usize| {
        let range = k * band..side.min((k + 1) * band);
        match rows >= cols {
            true => ring.bulk().matmul(a.block(range, 0..inner), b),
            false => ring.bulk().matmul(a, b.block(0..inner, range)),
        }
    };
    let bands = threads::map_range(side.div_ceil(band), time, &multiply);

    // Bands of rows follow each other; bands of columns take turns, once for each row.
    let size = if rows >= cols { band * cols } else { cols };
    let mut product = vec![ring.zero(); rows * cols];
    threads::map_chunks(&mut product, size, FRESH * size as f64, &|k, target| {
        if rows >= cols {
            return target.clone_from_slice(&bands[k]);
        }
        for (piece, source) in target.chunks_mut(band).zip(&bands) {
            piece.clone_from_slice(&source[k * piece.len()..][..piece.len()]);
        }
    });
    product
}
