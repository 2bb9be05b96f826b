//! Operations on many elements of R[t]/(h).

use std::sync::{Arc, PoisonError};

use super::{Extension, ExtensionElem, planes::Values};
use crate::{
    Ring, Simd,
    raw::{self, Bulk, Costs, Planes},
};

/// The greatest degree of h with planes: the way there costs its square for each element.
const PLANES_UP_TO: usize = 32;

/// The number of coefficients in the shorter factor from which Kronecker substitution pays.
const KRONECKER_FROM: usize = 2;

/// Making an element, and then each of its coefficients, in nanoseconds.
const HANDLING: [f64; 2] = [10.0, 2.5];

/// One of the d² terms in a product of [small words](super::words), in nanoseconds.
const SMALL_TERM: f64 = 0.7;

type Elem<R> = ExtensionElem<<R as Ring>::Elem>;

pub(super) struct ExtensionBulk<'a, R: Ring>(pub(super) &'a Extension<R>);

/// The number of coefficients in the longest element, or one.
fn width<E>(elements: &[ExtensionElem<E>]) -> usize {
    elements.iter().map(|a| a.0.len()).fold(1, usize::max)
}

impl<R: Ring> ExtensionBulk<'_, R> {
    /// The coefficients of each element, `stride` apart.
    fn pack(&self, elements: &[Elem<R>], stride: usize) -> Vec<R::Elem> {
        let mut packed =
            vec![self.0.base().zero(); (elements.len() - 1) * stride + width(elements)];
        for (slots, element) in packed.chunks_mut(stride).zip(elements) {
            slots[..element.0.len()].clone_from_slice(&element.0);
        }
        packed
    }

    #[inline]
    fn times_plus(&self, a: &Elem<R>, b: &Elem<R>, c: &Elem<R>) -> Elem<R> {
        self.0.fused([a, b, c]).unwrap_or_else(|| self.0.add(&self.0.mul(a, b), c))
    }
}

impl<R: Ring> Bulk<Extension<R>> for ExtensionBulk<'_, R> {
    fn ring(&self) -> &Extension<R> {
        self.0
    }

    fn simd(&self) -> Simd {
        self.0.base().bulk().simd()
    }

    fn costs(&self) -> Costs {
        let (base, shared) = (self.0.base().bulk().costs(), &self.0.shared);
        let (degree, nodes) = (self.0.degree() as f64, self.0.product_len() as f64);
        let handling = HANDLING[0] + HANDLING[1] * degree;
        let reduction = (degree - 1.0) * shared.tail.len() as f64;
        let scalar = match shared.words {
            Some(_) => handling + SMALL_TERM * degree * degree,
            None => 2.0 * handling + (degree * degree + reduction) * base.scalar / 2.0,
        };
        if self.planes(1, 1).is_none() {
            let product = nodes * base.product + (handling + reduction * base.scalar) / 5.0;
            return Costs { product, ..Costs::one_by_one(scalar) };
        }
        let matmul_entry = handling + nodes * (base.matmul_entry + nodes * base.matmul);
        Costs {
            matmul: nodes * base.matmul,
            matmul_entry,
            product: nodes * base.product + matmul_entry / 4.0,
            ..Costs::one_by_one(scalar)
        }
    }

    fn planes(&self, len: usize, terms: usize) -> Option<Arc<dyn Planes<Elem<R>>>> {
        let ring = Some(self.0).filter(|ring| ring.degree() <= PLANES_UP_TO)?;
        let terms = terms.checked_mul(ring.degree())?;
        // Only a prime has transforms at all, and only one above their length.
        let has_nodes = |seam: &Arc<dyn Planes<R::Elem>>| {
            seam.fields()[0].max_len() > 1 && seam.fields()[0].p() >= ring.product_len() as u64
        };
        let base = ring.base().bulk();
        let roomy = || base.planes(len.max(2 * PLANES_UP_TO), terms);
        let base = base.planes(len, terms).filter(has_nodes).or_else(roomy)?;

        let mut known = ring.planes.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(values) = known.iter().find(|values| Arc::ptr_eq(&values.base, &base)) {
            return Some(values.clone());
        }
        // A ring that shared this list would never be freed.
        let values =
            Arc::new(Values::new(Extension { planes: Arc::default(), ..ring.clone() }, base));
        known.push(values.clone());
        Some(values)
    }

    fn mul_add(&self, a: &mut [Elem<R>], b: &[Elem<R>], c: &[Elem<R>]) {
        a.iter_mut().zip(b).zip(c).for_each(|((a, b), c)| *a = self.times_plus(a, b, c));
    }

    fn add_scaled(&self, a: &mut [Elem<R>], c: &Elem<R>, b: &[Elem<R>]) {
        a.iter_mut().zip(b).for_each(|(a, b)| *a = self.times_plus(c, b, a));
    }

    fn horner(&self, coeffs: &[Elem<R>], points: &[Elem<R>], values: &mut [Elem<R>]) {
        values.fill(coeffs.last().cloned().unwrap_or_else(|| self.0.zero()));
        for c in coeffs.iter().rev().skip(1) {
            values
                .iter_mut()
                .zip(points)
                .for_each(|(value, x)| *value = self.times_plus(value, x, c));
        }
    }

    fn poly_mul(&self, a: &[Elem<R>], b: &[Elem<R>]) -> Vec<Elem<R>> {
        if a.len().min(b.len()) < KRONECKER_FROM {
            return raw::schoolbook(self.0, a, b);
        }
        let stride = width(a) + width(b) - 1;
        let packed = raw::mul(self.0.base(), &self.pack(a, stride), &self.pack(b, stride));
        packed.chunks(stride).map(|coeffs| self.0.collect(coeffs.iter().cloned())).collect()
    }
}
