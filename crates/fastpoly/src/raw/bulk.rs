//! The seam at which a ring supplies fast operations on many elements at once.

use std::sync::Arc;

use super::{Planes, View, cantor_kaltofen, planes::matmul_on_planes};
use crate::{Ring, Simd};

/// The least dimension at which a matrix product repays the way to planes and back.
const MATMUL_ON_PLANES_FROM: usize = 3;

/// What an operation on whole polynomials costs however short they are, in nanoseconds.
pub const CALL: f64 = 200.0;

/// The entrywise work on one level of a tree, counted in levels of a transform.
const TREE_LEVEL_OVERHEAD: f64 = 10.0;

/// The entrywise work in a product, counted in levels of its transforms.
const PRODUCT_OVERHEAD: f64 = 2.0;

/// Starting the transforms of a product on all planes, in multiples of [`Costs::product`].
const START: f64 = 400.0;

/// Rough times in nanoseconds, on one core, from which algorithms are chosen.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Costs {
    /// One product and one sum, by [`Ring::mul`] and [`Ring::add`].
    pub scalar: f64,
    /// One entry of [`Bulk::mul`].
    pub entrywise: f64,
    /// One step at one point in [`Bulk::horner`].
    pub horner: f64,
    /// The points that it takes at a time: fewer cost as much.
    pub lanes: usize,
    /// One multiply-add in a large [`Bulk::matmul`].
    pub matmul: f64,
    /// What [`Bulk::matmul`] pays besides, for each entry of its operands and its result.
    pub matmul_entry: f64,
    /// A product of two polynomials of length n, divided by n (log₂ n + 2).
    pub product: f64,
}

impl Costs {
    /// The costs in a ring that has no fast paths, and takes `scalar` for a product and a sum.
    pub fn one_by_one(scalar: f64) -> Self {
        Self {
            scalar,
            entrywise: scalar,
            horner: scalar,
            lanes: 1,
            matmul: scalar,
            matmul_entry: 0.0,
            product: 12.0 * scalar,
        }
    }

    /// A product of two polynomials of length `len`.
    pub fn poly_mul(&self, len: usize) -> f64 {
        let len = len.max(2) as f64;
        let by_transforms = self.product * (len * (len.log2() + PRODUCT_OVERHEAD) + START);
        by_transforms.min(self.entrywise * len * len + START * self.entrywise) + CALL
    }

    /// One pass up or down a subproduct tree of `points` leaves.
    pub fn tree_pass(&self, points: usize) -> f64 {
        let leaves = points.next_power_of_two() as f64;
        let levels = leaves.log2() + 1.0;
        let level = leaves * (levels + TREE_LEVEL_OVERHEAD) / 6.0 + START / 3.0;
        levels * (CALL + self.product * level)
    }

    /// The values of a polynomial of length `len` at `points` points, by subproduct trees.
    pub fn multipoint(&self, len: usize, points: usize) -> f64 {
        let block = len.min(points).next_power_of_two();
        let products = 2.5 + 1.5 * (len.div_ceil(block).max(1) - 1) as f64;
        points.div_ceil(block) as f64
            * (2.0 * self.tree_pass(block) + products * self.poly_mul(block))
    }
}

/// Operations on slices of elements in normal form. Slices that go together have equal lengths.
///
/// Each has a default in terms of [`Ring`]; a fast ring overrides what it can do better.
pub trait Bulk<R: Ring> {
    /// The ring of the elements.
    fn ring(&self) -> &R;

    /// The instruction set that these operations use.
    fn simd(&self) -> Simd {
        Simd::Portable
    }

    /// What the operations cost.
    fn costs(&self) -> Costs {
        Costs::one_by_one(10.0)
    }

    /// Planes with transforms of length `len`, for signed sums of up to `terms` products of two
    /// elements. A ring that has them gets fast transforms and matrix products.
    fn planes(&self, _len: usize, _terms: usize) -> Option<Arc<dyn Planes<R::Elem>>> {
        None
    }

    /// `a[k] += b[k]`.
    fn add(&self, a: &mut [R::Elem], b: &[R::Elem]) {
        zip_with(a, b, |a, b| self.ring().add(a, b));
    }

    /// `a[k] -= b[k]`.
    fn sub(&self, a: &mut [R::Elem], b: &[R::Elem]) {
        zip_with(a, b, |a, b| self.ring().sub(a, b));
    }

    /// `a[k] *= b[k]`.
    fn mul(&self, a: &mut [R::Elem], b: &[R::Elem]) {
        zip_with(a, b, |a, b| self.ring().mul(a, b));
    }

    /// `a[k] = a[k] · b[k] + c[k]`.
    fn mul_add(&self, a: &mut [R::Elem], b: &[R::Elem], c: &[R::Elem]) {
        self.mul(a, b);
        self.add(a, c);
    }

    /// `a[k] *= c`.
    fn scale(&self, a: &mut [R::Elem], c: &R::Elem) {
        a.iter_mut().for_each(|a| *a = self.ring().mul(a, c));
    }

    /// `a[k] += c · b[k]`.
    fn add_scaled(&self, a: &mut [R::Elem], c: &R::Elem, b: &[R::Elem]) {
        let ring = self.ring();
        zip_with(a, b, |a, b| ring.add(a, &ring.mul(c, b)));
    }

    /// `values[k] = Σ coeffs[i] · points[k]^i`, by Horner's rule at many points side by side.
    fn horner(&self, coeffs: &[R::Elem], points: &[R::Elem], values: &mut [R::Elem]) {
        let ring = self.ring();
        let Some((leading, lower)) = coeffs.split_last() else {
            return values.fill(ring.zero());
        };
        values.fill(leading.clone());
        for c in lower.iter().rev() {
            zip_with(values, points, |value, x| ring.add(&ring.mul(value, x), c));
        }
    }

    /// The matrix product `a · b` by the classical rule, stored by rows.
    fn matmul(&self, a: View<R::Elem>, b: View<R::Elem>) -> Vec<R::Elem> {
        if a.rows().min(a.cols()).min(b.cols()) >= MATMUL_ON_PLANES_FROM
            && let Some(seam) = self.planes(1, a.cols())
        {
            return matmul_on_planes(&*seam, a, b);
        }
        let mut c = vec![self.ring().zero(); a.rows() * b.cols()];
        for (i, sum) in c.chunks_mut(b.cols().max(1)).enumerate() {
            for (j, factor) in a.row(i).iter().enumerate() {
                self.add_scaled(sum, factor, b.row(j));
            }
        }
        c
    }

    /// The product of two nonempty polynomials, where no transform on planes applies.
    fn poly_mul(&self, a: &[R::Elem], b: &[R::Elem]) -> Vec<R::Elem> {
        cantor_kaltofen(self.ring(), a, b)
    }
}

/// The defaults of [`Bulk`], for a ring without fast paths.
#[derive(Debug)]
pub struct OneByOne<'a, R>(pub &'a R);

impl<R: Ring> Bulk<R> for OneByOne<'_, R> {
    fn ring(&self) -> &R {
        self.0
    }
}

fn zip_with<E>(a: &mut [E], b: &[E], op: impl Fn(&E, &E) -> E) {
    assert_eq!(a.len(), b.len());
    a.iter_mut().zip(b).for_each(|(a, b)| *a = op(a, b));
}
