//! Operations on many elements of R[t]/(h).

use std::sync::Arc;

use super::{
    Extension, ExtensionElem, INLINE_DEGREE,
    binary::{self, return_in_bits},
    cost, irreducible,
    planes::ExtensionPlanes,
};
use crate::{
    Ring, Simd,
    bulk::{Bulk, classical_matmul},
    cost::Costs,
    product,
    rings::extension::RawExtension,
    rns::{Known, Planes},
    transform::{FieldNodes, NodeSupply},
    view::View,
};

/// The number of coefficients in the shorter factor from which Kronecker substitution pays.
const KRONECKER_FROM: usize = 2;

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

    #[inline(never)]
    fn costs(&self) -> Costs {
        let (ring, shared) = (self.0, &self.0.shared);
        *shared.costs.get_or_init(|| {
            return_in_bits!(ring, |bits| bits.costs());
            let shape = (ring.degree(), shared.tail.len(), shared.words.is_some());
            cost::of(Costs::one_by_one(ring, 0.0), &Costs::of(ring.base()), shape)
        })
    }

    #[inline(never)]
    fn planes(&self, len: usize, terms: usize) -> Option<Arc<dyn Planes<Elem<R>>>> {
        let (ring, len) = (self.0, self.costs().moduli?.len_for(len));
        let base = ring.base().bulk().planes(len, terms.checked_mul(ring.degree())?)?;
        let key = (base.channels()[0].p(), base.channels().len());
        // A ring that shared this list would never be freed.
        let apart = || Extension { planes: Arc::new(Known::new()), ..ring.clone() };
        Some(ring.planes.get_or_make(key, || Arc::new(ExtensionPlanes::new(apart(), base))))
    }

    fn node_supply(&self) -> Option<NodeSupply> {
        self.costs().moduli?;
        self.0.base().bulk().node_supply()?.extended(self.0.degree())
    }

    fn nodes(&self, half: usize) -> Option<FieldNodes<Elem<R>>> {
        self.node_supply()?;
        self.0.base().bulk().nodes(half)?.in_extension(self.planes(1, 1)?)
    }

    /// That of the sum of the magnitudes of its terms, with the largest root of h for t.
    fn height(&self, a: &Elem<R>) -> f64 {
        let Some(root) = self.0.shared.root_height else { return 0.0 };
        let base = self.0.base();
        let terms = a.0.iter().enumerate().filter(|(_, c)| !base.is_zero(c));
        let (count, most) = terms.fold((0.0, 0.0), |(count, most): (f64, f64), (i, c)| {
            (count + 1.0, most.max(base.bulk().height(c) + i as f64 * root))
        });
        most + count.max(1.0).log2()
    }

    fn heap_bytes(&self, a: &Elem<R>) -> f64 {
        let spilled = if a.0.spilled() { size_of_val(&a.0[..]) } else { 0 };
        spilled as f64 + a.0.iter().map(|c| self.0.base().bulk().heap_bytes(c)).sum::<f64>()
    }

    fn most_bytes(&self, height: f64) -> f64 {
        let degree = self.0.degree();
        // On the heap, an element may keep the room of the product that it came from.
        let spare = if degree > INLINE_DEGREE { 1.0 } else { -1.0 };
        size_of::<Elem<R>>() as f64
            + spare * (degree * size_of::<R::Elem>()) as f64
            + degree as f64 * self.0.base().bulk().most_bytes(height)
    }

    fn small_order(&self) -> Option<usize> {
        let degree = self.0.degree().try_into().unwrap_or(u32::MAX);
        Some(self.0.base().bulk().small_order()?.saturating_pow(degree))
    }

    #[inline(never)]
    fn is_field_within(&self, time: f64) -> Option<bool> {
        irreducible::is_field_within(self.0, time)
    }

    #[inline(never)]
    fn mul_add(&self, a: &mut [Elem<R>], b: &[Elem<R>], c: &[Elem<R>]) {
        a.iter_mut().zip(b).zip(c).for_each(|((a, b), c)| *a = self.times_plus(a, b, c));
    }

    #[inline(never)]
    fn add_scaled(&self, a: &mut [Elem<R>], c: &Elem<R>, b: &[Elem<R>]) {
        a.iter_mut().zip(b).for_each(|(a, b)| *a = self.times_plus(c, b, a));
    }

    #[inline(never)]
    fn horner(&self, coeffs: &[Elem<R>], points: &[Elem<R>], values: &mut [Elem<R>]) {
        return_in_bits!(self.0, |bits| bits.horner(coeffs, points, values));
        values.fill(coeffs.last().cloned().unwrap_or_else(|| self.0.zero()));
        for c in coeffs.iter().rev().skip(1) {
            values
                .iter_mut()
                .zip(points)
                .for_each(|(value, x)| *value = self.times_plus(value, x, c));
        }
    }

    #[inline(never)]
    fn matmul(&self, a: View<Elem<R>>, b: View<Elem<R>>) -> Vec<Elem<R>> {
        return_in_bits!(self.0, |bits| bits.matmul(a, b));
        classical_matmul(self, a, b)
    }

    #[inline(never)]
    fn poly_mul(&self, a: &[Elem<R>], b: &[Elem<R>]) -> Option<Vec<Elem<R>>> {
        return_in_bits!(self.0, |bits| Some(bits.poly_mul(a, b)));
        if a.len().min(b.len()) < KRONECKER_FROM {
            return Some(product::schoolbook(self.0, a, b));
        }
        let stride = width(a) + width(b) - 1;
        let packed = product::mul(self.0.base(), &self.pack(a, stride), &self.pack(b, stride));
        Some(packed.chunks(stride).map(|coeffs| self.0.collect(coeffs.iter().cloned())).collect())
    }
}
