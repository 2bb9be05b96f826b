//! Operations on many elements of R[t]/(h), by the base ring's operations on slices.

use super::{Extension, ExtensionElem};
use crate::{
    Ring, Simd,
    raw::{self, Bulk, Costs, View},
};

/// The number of elements from which an entrywise operation is done on [`Layers`].
const LAYERS_FROM: usize = 8;

/// The number of elements that an entrywise operation holds as [`Layers`] at once.
const LAYER_LEN: usize = 256;

/// The number of coefficients in the shorter factor from which Kronecker substitution pays.
const KRONECKER_FROM: usize = 2;

type Elem<R> = ExtensionElem<<R as Ring>::Elem>;

/// A vector of elements as a polynomial in t: layer i holds the coefficient of tⁱ in each. There
/// is at least one layer.
type Layers<R> = Vec<Vec<<R as Ring>::Elem>>;

pub(super) struct ExtensionBulk<'a, R: Ring>(pub(super) &'a Extension<R>);

/// The number of coefficients in the longest element, or one.
fn width<'a, E: 'a>(elements: impl IntoIterator<Item = &'a ExtensionElem<E>>) -> usize {
    elements.into_iter().map(|a| a.0.len()).fold(1, usize::max)
}

impl<R: Ring> ExtensionBulk<'_, R> {
    fn split<'a>(&self, elements: impl IntoIterator<Item = &'a Elem<R>> + Clone) -> Layers<R> {
        let zero = self.0.base().zero();
        let entry = |a: &Elem<R>, i: usize| a.0.get(i).unwrap_or(&zero).clone();
        let layer = |i| elements.clone().into_iter().map(|a| entry(a, i)).collect();
        (0..width(elements.clone())).map(layer).collect()
    }

    fn join(&self, layers: &Layers<R>, elements: &mut [Elem<R>]) {
        for (k, element) in elements.iter_mut().enumerate() {
            *element = self.0.collect(layers.iter().map(|layer| layer[k].clone()));
        }
    }

    fn reduce(&self, layers: &mut Layers<R>) {
        let (bulk, degree) = (self.0.base().bulk(), self.0.degree());
        let one = self.0.base().one();
        while let Some(shift) = layers.len().checked_sub(degree + 1) {
            let top = layers.swap_remove(shift + degree);
            for (i, c) in &self.0.shared.tail {
                match *c == one {
                    true => bulk.add(&mut layers[shift + i], &top),
                    false => bulk.add_scaled(&mut layers[shift + i], c, &top),
                }
            }
        }
    }

    /// The product modulo h, given the bilinear `product` of two layers.
    fn convolve(
        &self,
        a: &Layers<R>,
        b: &Layers<R>,
        product: impl Fn(&[R::Elem], &[R::Elem]) -> Vec<R::Elem>,
    ) -> Layers<R> {
        let mut sums: Layers<R> = Vec::with_capacity(a.len() + b.len());
        for (i, a) in a.iter().enumerate() {
            for (j, b) in b.iter().enumerate() {
                match sums.get_mut(i + j) {
                    Some(sum) => self.0.base().bulk().add(sum, &product(a, b)),
                    None => sums.push(product(a, b)),
                }
            }
        }
        self.reduce(&mut sums);
        sums
    }

    fn entrywise(&self, a: &Layers<R>, b: &Layers<R>) -> Layers<R> {
        self.convolve(a, b, |a, b| {
            let mut product = a.to_vec();
            self.0.base().bulk().mul(&mut product, b);
            product
        })
    }

    /// The coefficients of each element, `stride` apart.
    fn pack(&self, elements: &[Elem<R>], stride: usize) -> Vec<R::Elem> {
        let mut packed =
            vec![self.0.base().zero(); (elements.len() - 1) * stride + width(elements)];
        for (slots, element) in packed.chunks_mut(stride).zip(elements) {
            slots[..element.0.len()].clone_from_slice(&element.0);
        }
        packed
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
        let (base, degree) = (self.0.base().bulk().costs(), self.0.degree() as f64);
        let products = degree * (degree + self.0.shared.tail.len() as f64);
        let handling = 10.0 + base.scalar * degree;
        Costs {
            scalar: products * base.scalar + 2.0 * handling,
            entrywise: 1.5 * products * base.entrywise + 2.0 * handling,
            horner: 1.5 * products * base.entrywise,
            matmul: degree * degree * base.matmul,
            matmul_entry: degree * degree * base.matmul_entry + handling,
            product: 2.5 * degree * base.product + 0.4 * handling,
        }
    }

    fn mul(&self, a: &mut [Elem<R>], b: &[Elem<R>]) {
        for (a, b) in a.chunks_mut(LAYER_LEN).zip(b.chunks(LAYER_LEN)) {
            if a.len() < LAYERS_FROM {
                a.iter_mut().zip(b).for_each(|(a, b)| *a = self.0.mul(a, b));
            } else {
                self.join(&self.entrywise(&self.split(&*a), &self.split(b)), a);
            }
        }
    }

    fn horner(&self, coeffs: &[Elem<R>], points: &[Elem<R>], values: &mut [Elem<R>]) {
        let base = self.0.base();
        for (points, values) in points.chunks(LAYER_LEN).zip(values.chunks_mut(LAYER_LEN)) {
            if points.len() < LAYERS_FROM {
                raw::OneByOne(self.0).horner(coeffs, points, values);
                continue;
            }
            let (xs, mut constant) = (self.split(points), vec![base.zero(); points.len()]);
            let mut sums = vec![constant.clone(); width(coeffs)];
            for (step, c) in coeffs.iter().rev().enumerate() {
                if step > 0 {
                    sums = self.entrywise(&sums, &xs);
                }
                for (sum, c) in sums.iter_mut().zip(&c.0) {
                    constant.fill(c.clone());
                    base.bulk().add(sum, &constant);
                }
            }
            self.join(&sums, values);
        }
    }

    fn matmul(&self, a: View<Elem<R>>, b: View<Elem<R>>) -> Vec<Elem<R>> {
        let (rows, inner, cols) = (a.rows(), a.cols(), b.cols());
        let [a, b] = [a, b].map(|m| self.split((0..m.rows()).flat_map(move |i| m.row(i))));
        let layers = self.convolve(&a, &b, |a, b| {
            self.0.base().bulk().matmul(View::new(a, rows, inner), View::new(b, inner, cols))
        });
        let mut product = vec![self.0.zero(); rows * cols];
        self.join(&layers, &mut product);
        product
    }

    fn poly_mul(&self, a: &[Elem<R>], b: &[Elem<R>]) -> Vec<Elem<R>> {
        if a.len().min(b.len()) < KRONECKER_FROM {
            return raw::schoolbook(self.0, a, b);
        }
        let stride = width(a) + width(b) - 1;
        let packed = raw::mul(self.0.base(), &self.pack(a, stride), &self.pack(b, stride));
        let mut product = vec![self.0.zero(); a.len() + b.len() - 1];
        let pieces = packed.chunks(stride * LAYER_LEN);
        for (packed, product) in pieces.zip(product.chunks_mut(LAYER_LEN)) {
            let layer = |i: usize| packed[i..].iter().step_by(stride).cloned().collect();
            let mut layers = (0..stride).map(layer).collect();
            self.reduce(&mut layers);
            self.join(&layers, product);
        }
        product
    }
}
