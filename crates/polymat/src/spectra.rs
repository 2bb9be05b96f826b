//! Transforms of polynomials as a ring, over which a kernel multiplies polynomial matrices.

use fastpoly::unstable::{
    cost::Costs,
    raw::{Bulk, OneByOne, View},
    transform::{Domain, Spectrum},
};

use crate::Ring;

/// The transforms of one length, with their entrywise sum and product.
#[derive(Clone, Debug)]
pub(crate) struct Spectra<R: Ring> {
    pub(crate) domain: Domain<R>,
    pub(crate) len: usize,
    /// The most products of coefficients in a sum.
    terms: usize,
}

impl<R: Ring> Spectra<R> {
    pub(crate) fn new(ring: &R, len: usize, terms: usize) -> Self {
        Self { domain: Domain::new(ring, len, terms), len, terms }
    }

    pub(crate) fn transform_cost(&self) -> f64 {
        Costs::of(self.domain.ring()).transform(self.len)
    }

    pub(crate) fn forward(&self, coeffs: &[R::Elem]) -> Spectrum<R::Elem> {
        self.domain.forward(coeffs, self.len)
    }
}

impl<R: Ring> PartialEq for Spectra<R> {
    fn eq(&self, other: &Self) -> bool {
        let key = |s: &Self| (s.len, s.domain.planes(), s.domain.ring().bulk().simd());
        self.domain.ring() == other.domain.ring() && key(self) == key(other)
    }
}

impl<R: Ring> Ring for Spectra<R> {
    type Elem = Spectrum<R::Elem>;

    fn zero(&self) -> Self::Elem {
        self.forward(&[])
    }

    fn one(&self) -> Self::Elem {
        self.forward(&[self.domain.ring().one()])
    }

    fn add(&self, a: &Self::Elem, b: &Self::Elem) -> Self::Elem {
        let mut sum = a.clone();
        self.domain.add(&mut sum, b);
        sum
    }

    fn sub(&self, a: &Self::Elem, b: &Self::Elem) -> Self::Elem {
        let mut difference = a.clone();
        self.domain.sub(&mut difference, b);
        difference
    }

    fn mul(&self, a: &Self::Elem, b: &Self::Elem) -> Self::Elem {
        let mut product = a.clone();
        self.domain.mul(&mut product, b);
        product
    }

    fn is_exact(&self) -> bool {
        self.domain.ring().is_exact()
    }

    fn bulk(&self) -> impl Bulk<Self> {
        self
    }
}

impl<R: Ring> Bulk<Spectra<R>> for &Spectra<R> {
    fn ring(&self) -> &Spectra<R> {
        self
    }

    fn costs(&self) -> Costs {
        let base = Costs::of(self.domain.ring());
        let multiply_add = base.pointwise(self.len, self.terms);
        Costs {
            entrywise: base.entrywise * self.len as f64,
            ..Costs::one_by_one(*self, multiply_add)
        }
    }

    fn add(&self, a: &mut [Spectrum<R::Elem>], b: &[Spectrum<R::Elem>]) {
        a.iter_mut().zip(b).for_each(|(a, b)| self.domain.add(a, b));
    }

    fn sub(&self, a: &mut [Spectrum<R::Elem>], b: &[Spectrum<R::Elem>]) {
        a.iter_mut().zip(b).for_each(|(a, b)| self.domain.sub(a, b));
    }

    fn matmul(
        &self,
        a: View<Spectrum<R::Elem>>,
        b: View<Spectrum<R::Elem>>,
    ) -> Vec<Spectrum<R::Elem>> {
        self.domain.matmul(a, b).unwrap_or_else(|| OneByOne(*self).matmul(a, b))
    }
}
