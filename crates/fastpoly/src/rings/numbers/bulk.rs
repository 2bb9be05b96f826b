//! Operations on many [`Numbers`]: the long ones go to the ring itself.

use std::{mem::take, sync::Arc};

use super::{Member, Number, Numbers};
use crate::{
    Integers, Ring, Simd,
    bulk::{Bulk, OneByOne},
    cost::Costs,
    model::{Kernels, Maps},
    rings::{binary::LongBinary, integers::times},
    rns::Planes,
    transform::{FieldNodes, NodeSupply},
    view::View,
    with_member,
};

pub(super) struct NumberBulk<'a>(pub(super) &'a Numbers);

impl NumberBulk<'_> {
    #[cfg_attr(not(feature = "numbers"), inline)]
    fn kernels(&self) -> Box<dyn Kernels<Numbers>> {
        with_member!(self.0, |ring: M| {
            Box::new(Maps::new(ring.to_owned(), |a| M::peel(a).to_owned(), M::wrap))
        })
    }

    /// `value = value · x + c`. An integer keeps its storage.
    #[cfg_attr(not(feature = "numbers"), inline)]
    fn step(&self, value: &mut Number, x: &Number, c: &Number) {
        match value {
            Number::Integer(n) => *n = times(take(n), Integers::peel(x)) + Integers::peel(c),
            _ => *value = self.0.add(&self.0.mul(value, x), c),
        }
    }
}

impl Bulk<Numbers> for NumberBulk<'_> {
    fn ring(&self) -> &Numbers {
        self.0
    }

    fn simd(&self) -> Simd {
        with_member!(self.0, |ring: M| ring.bulk().simd())
    }

    #[cfg_attr(not(feature = "numbers"), inline)]
    fn costs(&self) -> Costs {
        with_member!(self.0, |ring: M| Costs::of(ring))
    }

    #[cfg_attr(not(feature = "numbers"), inline)]
    fn planes(&self, len: usize, terms: usize) -> Option<Arc<dyn Planes<Number>>> {
        self.costs().moduli.and_then(|_| self.kernels().planes(len, terms))
    }

    #[cfg_attr(not(feature = "numbers"), inline)]
    fn height(&self, a: &Number) -> f64 {
        with_member!(self.0, |ring: M| ring.bulk().height(M::peel(a)))
    }

    #[cfg_attr(not(feature = "numbers"), inline)]
    fn heap_bytes(&self, a: &Number) -> f64 {
        let boxed = if let Number::Vector(a) = a { size_of_val(&**a) } else { 0 };
        boxed as f64 + with_member!(self.0, |ring: M| ring.bulk().heap_bytes(M::peel(a)))
    }

    fn most_bytes(&self, height: f64) -> f64 {
        let [least, own] = [0.0, height]
            .map(|height| with_member!(self.0, |ring: M| ring.bulk().most_bytes(height)));
        own + (size_of::<Number>() as f64 - least).max(0.0)
    }

    fn node_supply(&self) -> Option<NodeSupply> {
        if let Numbers::Binary(field) = self.0 { field.bulk().node_supply() } else { None }
    }

    #[cfg_attr(not(feature = "numbers"), inline)]
    fn nodes(&self, half: usize) -> Option<FieldNodes<Number>> {
        let Numbers::Binary(field) = self.0 else { return None };
        Some(field.bulk().nodes(half)?.wrapped(|a| *LongBinary::peel(a), LongBinary::wrap))
    }

    fn small_order(&self) -> Option<usize> {
        with_member!(self.0, |ring: M| ring.bulk().small_order())
    }

    #[cfg_attr(not(feature = "numbers"), inline)]
    fn is_field_within(&self, time: f64) -> Option<bool> {
        with_member!(self.0, |ring: M| ring.bulk().is_field_within(time))
    }

    #[cfg_attr(not(feature = "numbers"), inline)]
    fn add(&self, a: &mut [Number], b: &[Number]) {
        for (a, b) in a.iter_mut().zip(b) {
            match a {
                Number::Integer(a) => *a += Integers::peel(b),
                Number::Bits(a) => a.iter_mut().zip(LongBinary::peel(b)).for_each(|(a, b)| *a ^= b),
                _ => *a = self.0.add(a, b),
            }
        }
    }

    #[cfg_attr(not(feature = "numbers"), inline)]
    fn sub(&self, a: &mut [Number], b: &[Number]) {
        for (a, b) in a.iter_mut().zip(b) {
            match a {
                Number::Integer(a) => *a -= Integers::peel(b),
                _ => *a = self.0.sub(a, b),
            }
        }
    }

    #[cfg_attr(not(feature = "numbers"), inline)]
    fn mul(&self, a: &mut [Number], b: &[Number]) {
        let Numbers::Binary(field) = self.0 else { return OneByOne(self.0).mul(a, b) };
        let [mut products, factors] =
            [&*a, b].map(|list| Vec::from_iter(list.iter().map(LongBinary::peel).copied()));
        field.bulk().mul(&mut products, &factors);
        a.iter_mut().zip(products).for_each(|(a, product)| *a = LongBinary::wrap(product));
    }

    #[cfg_attr(not(feature = "numbers"), inline)]
    fn mul_add(&self, a: &mut [Number], b: &[Number], c: &[Number]) {
        if let Numbers::Binary(_) = self.0 {
            self.mul(a, b);
            return self.add(a, c);
        }
        a.iter_mut().zip(b).zip(c).for_each(|((a, b), c)| self.step(a, b, c));
    }

    #[cfg_attr(not(feature = "numbers"), inline)]
    fn horner(&self, coeffs: &[Number], points: &[Number], values: &mut [Number]) {
        for (value, x) in values.iter_mut().zip(points) {
            *value = coeffs.last().cloned().unwrap_or_else(|| self.0.zero());
            coeffs.iter().rev().skip(1).for_each(|c| self.step(value, x, c));
        }
    }

    #[cfg_attr(not(feature = "numbers"), inline)]
    fn matmul(&self, a: View<Number>, b: View<Number>) -> Vec<Number> {
        match self.costs().moduli.is_some() || matches!(self.0, Numbers::Binary(_)) {
            true => self.kernels().matmul(a, b),
            false => OneByOne(self.0).matmul(a, b),
        }
    }

    #[cfg_attr(not(feature = "numbers"), inline)]
    fn poly_mul(&self, a: &[Number], b: &[Number]) -> Option<Vec<Number>> {
        Some(self.kernels().poly_mul(a, b))
    }
}
