//! Operations on many elements at once, which is where a ring supplies its speed.

use std::sync::Arc;

use crate::{
    Complex64, Ring, Simd, Zn,
    cost::{Costs, UNKNOWN_PRODUCT},
    rns::{self, Planes},
    transform::{FieldNodes, NodeSupply},
    view::View,
};

/// The least dimension at which a matrix product repays the way to planes and back.
const MATMUL_ON_PLANES_FROM: usize = 3;

/// The nanoseconds that a ring may always spend, once, to learn whether it is a field.
pub(crate) const FREE_FIELD_TEST: f64 = 5e6;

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
        Costs::one_by_one(self.ring(), UNKNOWN_PRODUCT)
    }

    /// Planes with transforms of length `len`, for signed sums of up to `terms` products of two
    /// elements. A ring that has them gets fast transforms and matrix products.
    fn planes(&self, _len: usize, _terms: usize) -> Option<Arc<dyn Planes<R::Elem>>> {
        None
    }

    /// The planes for sums of products of three elements.
    fn planes_for_triples(&self, _len: usize, _terms: f64) -> Option<Arc<dyn Planes<R::Elem>>> {
        None
    }

    /// The sets of nodes that the ring can have, if it is a field.
    fn node_supply(&self) -> Option<NodeSupply> {
        None
    }

    /// Two sets of `half` nodes, if the supply has them and a search for them succeeds.
    fn nodes(&self, _half: usize) -> Option<FieldNodes<R::Elem>> {
        None
    }

    /// The ring as [`Zn`], if it is that very type.
    fn as_words(&self) -> Option<AsWords<'_, R::Elem>> {
        None
    }

    /// `a` as a complex number, if it is a float.
    fn as_complex(&self, _a: &R::Elem) -> Option<Complex64> {
        None
    }

    /// The bits that `a` adds to each number in a product with it: zero where elements do not grow.
    fn height(&self, _a: &R::Elem) -> f64 {
        0.0
    }

    /// The bytes that `a` holds on the heap.
    fn heap_bytes(&self, _a: &R::Elem) -> f64 {
        0.0
    }

    /// The most bytes in an element of this [`height`](Bulk::height), those on the heap included.
    fn most_bytes(&self, _height: f64) -> f64 {
        size_of::<R::Elem>() as f64
    }

    /// [`Ring::order`], or `usize::MAX` if that is less. It never forms a large number.
    fn small_order(&self) -> Option<usize> {
        self.ring().order().map(|order| order.try_into().unwrap_or(usize::MAX))
    }

    /// [`Ring::is_field`], unless finding out would take more than `time` nanoseconds, and more
    /// than a few milliseconds.
    fn is_field_within(&self, _time: f64) -> Option<bool> {
        Some(self.ring().is_field())
    }

    /// `a[k] += b[k]`.
    #[inline(never)]
    fn add(&self, a: &mut [R::Elem], b: &[R::Elem]) {
        zip_with(a, b, |a, b| self.ring().add(a, b));
    }

    /// `a[k] -= b[k]`.
    #[inline(never)]
    fn sub(&self, a: &mut [R::Elem], b: &[R::Elem]) {
        zip_with(a, b, |a, b| self.ring().sub(a, b));
    }

    /// `a[k] *= b[k]`.
    #[inline(never)]
    fn mul(&self, a: &mut [R::Elem], b: &[R::Elem]) {
        zip_with(a, b, |a, b| self.ring().mul(a, b));
    }

    /// `a[k] = a[k] · b[k] + c[k]`.
    #[inline(never)]
    fn mul_add(&self, a: &mut [R::Elem], b: &[R::Elem], c: &[R::Elem]) {
        self.mul(a, b);
        self.add(a, c);
    }

    /// `a[k] *= c`.
    #[inline(never)]
    fn scale(&self, a: &mut [R::Elem], c: &R::Elem) {
        a.iter_mut().for_each(|a| *a = self.ring().mul(a, c));
    }

    /// `a[k] += c · b[k]`.
    #[inline(never)]
    fn add_scaled(&self, a: &mut [R::Elem], c: &R::Elem, b: &[R::Elem]) {
        let ring = self.ring();
        zip_with(a, b, |a, b| ring.add(a, &ring.mul(c, b)));
    }

    /// `values[k] = Σ coeffs[i] · points[k]^i`, by Horner's rule at many points side by side.
    #[inline(never)]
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
    #[inline(never)]
    fn matmul(&self, a: View<R::Elem>, b: View<R::Elem>) -> Vec<R::Elem> {
        classical_matmul(self, a, b)
    }

    /// The product of two nonempty polynomials, where no transform on planes applies, if the ring has
    /// a better way than Cantor and Kaltofen's.
    fn poly_mul(&self, _a: &[R::Elem], _b: &[R::Elem]) -> Option<Vec<R::Elem>> {
        None
    }
}

impl Costs {
    /// The costs in `ring`.
    pub fn of<R: Ring>(ring: &R) -> Self {
        ring.bulk().costs()
    }
}

/// The default of [`Bulk::matmul`]: on planes where there are any, and else row by row.
pub(crate) fn classical_matmul<R: Ring>(
    bulk: &(impl Bulk<R> + ?Sized),
    a: View<R::Elem>,
    b: View<R::Elem>,
) -> Vec<R::Elem> {
    if a.rows().min(a.cols()).min(b.cols()) >= MATMUL_ON_PLANES_FROM
        && let Some(planes) = bulk.planes(1, a.cols())
    {
        return rns::matmul(&*planes, a, b);
    }
    let mut c = vec![bulk.ring().zero(); a.rows() * b.cols()];
    for (i, sum) in c.chunks_mut(b.cols().max(1)).enumerate() {
        for (j, factor) in a.row(i).iter().enumerate() {
            bulk.add_scaled(sum, factor, b.row(j));
        }
    }
    c
}

/// The identity between [`Zn`] and a ring that generic code knows under another name.
pub struct AsWords<'a, E> {
    /// The ring.
    pub ring: &'a Zn,
    /// The elements as words.
    pub words: fn(&[E]) -> &[u64],
    /// A word as an element.
    pub element: fn(&u64) -> &E,
}

/// Has the operations on slices compiled in this crate, for the generic built-in rings. The crates above
/// then call these copies, as none of the loops is inline. So the loops over single elements are optimised
/// as a whole, however those crates are cut into units.
macro_rules! compiled_here {
    ($($feature:literal: $name:ident, $ring:ty;)+) => {$(
        #[cfg(feature = $feature)]
        #[used]
        static $name: fn(&$ring, fn(&dyn Bulk<$ring>)) = |ring, task| task(&ring.bulk());
    )+};
}

compiled_here! {
    "big-zn": LIMBS, crate::BigZn;
    "extensions": EXTENSIONS, crate::Extension<Zn>;
    "floats": REALS, crate::Reals;
    "floats": COMPLEXES, crate::Complexes;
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
