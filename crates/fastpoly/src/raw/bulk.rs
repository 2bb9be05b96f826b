//! The seam at which a ring supplies fast operations on many elements at once.

use super::{View, karatsuba};
use crate::{Ring, Simd};

/// Rough times in nanoseconds, on one core, from which algorithms are chosen.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Costs {
    /// One product and one sum, by [`Ring::mul`] and [`Ring::add`].
    pub scalar: f64,
    /// One entry of [`Bulk::mul`].
    pub entrywise: f64,
    /// One step at one point in [`Bulk::horner`].
    pub horner: f64,
    /// One multiply-add in a large [`Bulk::matmul`].
    pub matmul: f64,
    /// What [`Bulk::matmul`] pays besides, for each entry of its operands and its result.
    pub matmul_entry: f64,
    /// A product of two polynomials of length n, divided by n log₂ n.
    pub product: f64,
}

impl Costs {
    /// The costs in a ring that has no fast paths, and takes `scalar` for a product and a sum.
    pub fn one_by_one(scalar: f64) -> Self {
        Self {
            scalar,
            entrywise: scalar,
            horner: scalar,
            matmul: scalar,
            matmul_entry: 0.0,
            product: 12.0 * scalar,
        }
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
        karatsuba(self.ring(), a, b)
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
