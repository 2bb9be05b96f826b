//! The operations of a model, lent to the ring that it is the model of.
//!
//! Each converts its operands on entry, and so only those are lent that do much more work than
//! that. Sums and entrywise products stay in the ring.

use std::{ops::Range, sync::Arc};

use fastpoly_simd::unstable::{Channel, Line};

use super::maps::Maps;
use crate::{
    BigUint, Ring, Simd,
    bulk::{Bulk, OneByOne},
    cost::Costs,
    model::Model,
    product,
    rns::{Linear, Planes},
    view::View,
};

/// The methods of [`Ring`] and [`Bulk`] of the same names, whatever the type of the model.
#[allow(missing_docs)]
pub trait Kernels<R: Ring>: Send + Sync {
    fn inv(&self, a: &R::Elem) -> Option<R::Elem>;
    fn is_field(&self) -> bool;
    fn characteristic(&self) -> Option<BigUint>;
    fn order(&self) -> Option<BigUint>;
    fn simd(&self) -> Simd;
    fn costs(&self) -> Costs;
    fn planes(&self, len: usize, terms: usize) -> Option<Arc<dyn Planes<R::Elem>>>;
    fn horner(&self, coeffs: &[R::Elem], points: &[R::Elem], values: &mut [R::Elem]);
    fn matmul(&self, a: View<R::Elem>, b: View<R::Elem>) -> Vec<R::Elem>;
    fn poly_mul(&self, a: &[R::Elem], b: &[R::Elem]) -> Vec<R::Elem>;
}

impl<R: Ring, M: Ring> Kernels<R> for Maps<R, M> {
    fn inv(&self, a: &R::Elem) -> Option<R::Elem> {
        Some(self.preimage(self.model().inv(&self.image(a))?))
    }

    fn is_field(&self) -> bool {
        self.model().is_field()
    }

    fn characteristic(&self) -> Option<BigUint> {
        self.model().characteristic()
    }

    fn order(&self) -> Option<BigUint> {
        self.model().order()
    }

    fn simd(&self) -> Simd {
        self.model().bulk().simd()
    }

    fn costs(&self) -> Costs {
        let costs = Costs::of(self.model());
        Costs { entrywise: costs.entrywise.max(costs.scalar / 2.0), ..costs }
    }

    fn planes(&self, len: usize, terms: usize) -> Option<Arc<dyn Planes<R::Elem>>> {
        let planes = self.model().bulk().planes(len, terms)?;
        Some(Arc::new(ModelPlanes { maps: self.clone(), planes }))
    }

    fn horner(&self, coeffs: &[R::Elem], points: &[R::Elem], values: &mut [R::Elem]) {
        let mut images = vec![self.model().zero(); points.len()];
        self.model().bulk().horner(&self.to_model(coeffs), &self.to_model(points), &mut images);
        values.swap_with_slice(&mut self.to_ring(images));
    }

    fn matmul(&self, a: View<R::Elem>, b: View<R::Elem>) -> Vec<R::Elem> {
        let [left, right] = [a, b].map(|matrix| {
            let mut images = Vec::with_capacity(matrix.rows() * matrix.cols());
            (0..matrix.rows()).for_each(|i| images.append(self.to_model(matrix.row(i)).to_mut()));
            images
        });
        let (a, b) = (View::new(&left, a.rows(), a.cols()), View::new(&right, b.rows(), b.cols()));
        self.to_ring(self.model().bulk().matmul(a, b))
    }

    fn poly_mul(&self, a: &[R::Elem], b: &[R::Elem]) -> Vec<R::Elem> {
        self.to_ring(product::mul(self.model(), &self.to_model(a), &self.to_model(b)))
    }
}

/// The planes of a model.
#[derive(Debug)]
struct ModelPlanes<R: Ring, M: Ring> {
    maps: Maps<R, M>,
    planes: Arc<dyn Planes<M::Elem>>,
}

impl<R: Ring, M: Ring> Planes<R::Elem> for ModelPlanes<R, M> {
    fn channels(&self) -> &[Channel] {
        self.planes.channels()
    }

    fn linear(&self) -> Option<&Linear> {
        self.planes.linear()
    }

    fn reduce(&self, planes: &mut [Line], len: usize) {
        self.planes.reduce(planes, len);
    }

    fn encode(&self, elements: &[R::Elem], planes: &mut [Line], lines: Range<usize>) {
        self.planes.encode(&self.maps.to_model(elements), planes, lines);
    }

    fn decode(&self, planes: &[Line], positions: Range<usize>, len: usize, out: &mut Vec<R::Elem>) {
        let mut images = Vec::with_capacity(positions.len());
        self.planes.decode(planes, positions, len, &mut images);
        out.append(&mut self.maps.to_ring(images));
    }
}

/// The operations on slices of a ring that has none of its own: those of its model, if it has one.
pub(crate) struct ThroughModel<'a, R>(pub(crate) &'a R);

impl<R: Ring> ThroughModel<'_, R> {
    #[inline]
    pub(crate) fn kernels(&self) -> Option<Arc<dyn Kernels<R>>> {
        self.0.model().kernels(self.0)
    }
}

impl<R: Ring> Bulk<R> for ThroughModel<'_, R> {
    fn ring(&self) -> &R {
        self.0
    }

    fn simd(&self) -> Simd {
        self.kernels().map_or(Simd::Portable, |model| model.simd())
    }

    fn costs(&self) -> Costs {
        self.kernels().map_or_else(|| OneByOne(self.0).costs(), |model| model.costs())
    }

    fn planes(&self, len: usize, terms: usize) -> Option<Arc<dyn Planes<R::Elem>>> {
        self.kernels()?.planes(len, terms)
    }

    fn horner(&self, coeffs: &[R::Elem], points: &[R::Elem], values: &mut [R::Elem]) {
        match self.kernels() {
            Some(model) => model.horner(coeffs, points, values),
            None => OneByOne(self.0).horner(coeffs, points, values),
        }
    }

    fn matmul(&self, a: View<R::Elem>, b: View<R::Elem>) -> Vec<R::Elem> {
        self.kernels().map_or_else(|| OneByOne(self.0).matmul(a, b), |model| model.matmul(a, b))
    }

    fn poly_mul(&self, a: &[R::Elem], b: &[R::Elem]) -> Option<Vec<R::Elem>> {
        Some(self.kernels()?.poly_mul(a, b))
    }
}
