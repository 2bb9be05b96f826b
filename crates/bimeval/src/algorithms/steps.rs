//! Baby steps and giant steps at single points.
//!
//! The coefficients are read as a matrix. The *baby steps* are the monomials that its columns stand
//! for, and the *giant steps* are Horner's rule over its rows.

use fastpoly::unstable::raw::{self, Bulk};

use crate::{Ring, points::Points};

/// Where an array of coefficients is cut into rows and columns.
///
/// A column stands for a monomial in the variables after `axis`, times a power below `low` of that
/// variable. A row stands for a monomial in those before it, times a power of its `low`-th power.
#[derive(Clone, Debug)]
pub(crate) struct Cut {
    axis: usize,
    low: usize,
    /// The shape, with `axis` made a multiple of `low`.
    pub(crate) padded: Vec<usize>,
    pub(crate) rows: usize,
    pub(crate) cols: usize,
}

impl Cut {
    /// The cut that makes the stacked matrices of so many `polys` about square, so that their product
    /// outweighs the steps.
    pub(crate) fn new(shape: &[usize], polys: usize) -> Self {
        let side = shape.iter().product::<usize>().saturating_mul(polys).isqrt();
        let after = |axis: usize| shape[axis + 1..].iter().product::<usize>();
        let axis = (0..shape.len()).find(|&axis| after(axis) <= side).unwrap_or(0);
        let high = shape[axis].div_ceil((side / after(axis)).clamp(1, shape[axis]));
        let (low, mut padded) = (shape[axis].div_ceil(high), shape.to_vec());
        padded[axis] = high * low;
        let rows = shape[..axis].iter().product::<usize>() * high;
        Self { axis, low, padded, rows, cols: low * after(axis) }
    }

    /// The greatest degree in each variable of the monomials that are formed as products.
    pub(crate) fn degrees(&self) -> Vec<usize> {
        let after = self.padded[self.axis + 1..].iter().map(|len| len - 1);
        let cut = if self.low > 1 { self.low } else { 0 };
        std::iter::repeat_n(0, self.axis).chain([cut]).chain(after).collect()
    }

    /// The matrix of the coefficients of an array of this `shape`.
    pub(crate) fn matrix<R: Ring>(
        &self,
        ring: &R,
        coeffs: &[R::Elem],
        shape: &[usize],
    ) -> Vec<R::Elem> {
        raw::reshape(ring, coeffs, shape, &self.padded)
    }

    /// For each column in turn, its monomial at all `points`; and the giant step at each point.
    #[inline(never)]
    pub(crate) fn baby_steps<R: Ring>(&self, ring: &R, points: &Points<R>) -> [Vec<R::Elem>; 2] {
        let (count, shape) =
            (points[0].len(), [&[self.low], &self.padded[self.axis + 1..]].concat());
        let mut monomials = Vec::with_capacity(self.cols * count);
        monomials.resize(count, ring.one());
        for (&len, xs) in shape.iter().zip(&points[self.axis..]).rev() {
            let slab = monomials.len();
            for start in (0..(len - 1) * slab).step_by(count) {
                monomials.extend_from_within(start..start + count);
                ring.bulk().mul(&mut monomials[start + slab..], xs);
            }
        }
        // The last power of the variable that is cut is the monomial with no other variable.
        let mut giant = points[self.axis].to_vec();
        ring.bulk()
            .mul(&mut giant, &monomials[(self.cols - self.cols / self.low) * count..][..count]);
        [monomials, giant]
    }

    /// The values at `points`, given for each row in turn its `sums` at all of them.
    #[inline(never)]
    pub(crate) fn giant_steps<'a, R: Ring>(
        &self,
        ring: &R,
        sums: &'a mut [R::Elem],
        points: &Points<R>,
        giant: &[R::Elem],
    ) -> &'a mut [R::Elem] {
        let shape = [&self.padded[..self.axis], &[self.padded[self.axis] / self.low]].concat();
        horner(ring, sums, &shape, &[&points[..self.axis], &[giant]].concat());
        &mut sums[(self.rows - 1) * giant.len()..]
    }
}

/// Horner's rule in place, where `terms` has for each monomial of an array of this `shape` one
/// coefficient for each of the `points`. The values replace the coefficients of the last monomial.
pub(crate) fn horner<R: Ring>(
    ring: &R,
    terms: &mut [R::Elem],
    shape: &[usize],
    points: &Points<R>,
) {
    let Some((xs, others)) = points.split_first() else { return };
    let mut slabs = terms.chunks_mut(terms.len() / shape[0]).rev().map(|slab| {
        horner(ring, slab, &shape[1..], others);
        let last = slab.len() - xs.len();
        &mut slab[last..]
    });
    let values = slabs.next().unwrap_or_default();
    slabs.for_each(|lower| ring.bulk().mul_add(values, xs, lower));
}
