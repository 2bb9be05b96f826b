//! The arithmetic of a field on its planes, with one entry for each node of a set.
//!
//! An extension of degree d has 2d − 1 planes over its base, of which the leading d determine the others.
//! The nodes lie in the base, so only those are transformed.

use std::sync::Arc;

use fastpoly_simd::unstable::{Arithmetic, Buffer, Line};

use super::sets::NodeSets;
use crate::{
    Result,
    rns::Linear,
    transform::{montgomery::TwoSets, residues::Plane},
};

/// The planes of a field on its nodes: one, or those of an extension, on which reduction is `linear`.
#[derive(Clone)]
pub(super) struct NodePlanes {
    pub(super) sets: Arc<NodeSets>,
    pub(super) linear: Option<Linear>,
}

/// Replaces so many elements, which fill one line of each plane, by their inverses.
pub(super) type Invert<'a> = &'a dyn Fn(&mut [Line], usize) -> Result<()>;

impl NodePlanes {
    /// The kernels of each plane.
    pub(super) fn kernels(&self) -> Vec<Arc<dyn Arithmetic>> {
        vec![self.sets.kernels.clone(); self.count()]
    }

    /// The lines of H elements.
    pub(super) fn lines(&self) -> usize {
        self.count() * self.sets.roots.len()
    }

    pub(super) fn each(&self, out: &mut [Line], mut kernel: impl FnMut(&mut [Line], Plane)) {
        let planes = out.chunks_mut(self.sets.roots.len()).enumerate();
        planes.for_each(|(i, out)| kernel(out, Plane(i, self.count())));
    }

    /// The planes that determine the others.
    pub(super) fn leading<'a>(
        &self,
        planes: &'a mut [Line],
    ) -> impl Iterator<Item = &'a mut [Line]> + use<'a> {
        planes.chunks_mut(self.sets.roots.len()).take(self.count().div_ceil(2))
    }

    pub(super) fn project(&self, planes: &mut [Line]) {
        self.linear.iter().for_each(|linear| linear.project(planes));
    }

    pub(super) fn complete(&self, planes: &mut [Line]) {
        self.linear.iter().for_each(|linear| linear.complete(planes));
    }

    /// A `plane` of the field of the nodes, on all planes.
    pub(super) fn embed(&self, plane: &[Line]) -> Buffer {
        let mut planes = Buffer::dirty(self.lines());
        self.each(&mut planes, |out, _| out.copy_from_slice(plane));
        planes
    }

    /// Inverts the elements on some `planes` for which there are `ones`, and clears the others.
    pub(super) fn invert_some(
        &self,
        planes: &mut [Line],
        ones: &[Line],
        invert: Invert,
    ) -> Result<()> {
        let kernels = &*self.sets.kernels;
        self.each(planes, |out, plane| {
            kernels.mul(out, plane.of(ones));
            kernels.sub(out, plane.of(ones));
            kernels.add(out, &self.sets.ones);
        });
        self.invert(planes, invert)?;
        kernels.mul(planes, ones);
        Ok(())
    }

    /// `a *= b`, in the field.
    pub(super) fn mul(&self, a: &mut [Line], b: &[Line]) {
        self.sets.kernels.mul(a, b);
        self.settle(a, 1);
    }

    /// Inverts all elements on some `planes` by Montgomery's trick, down to one line of their products.
    pub(super) fn invert(&self, planes: &mut [Line], invert: Invert) -> Result<()> {
        if planes.len() == self.count() {
            return invert(planes, self.sets.half / self.sets.roots.len());
        }
        let (factors, mut products) = (Buffer::copy_of(planes), Buffer::dirty(planes.len() / 2));
        self.sets.kernels.multiply_siblings(&mut products, &factors);
        self.settle(&mut products, 1);
        self.invert(&mut products, invert)?;
        self.sets.kernels.spread_to_siblings(planes, &products, &factors);
        self.settle(planes, 1);
        Ok(())
    }
}

impl TwoSets for NodePlanes {
    fn count(&self) -> usize {
        self.linear.as_ref().map_or(1, Linear::planes)
    }

    fn arithmetic(&self, _: usize) -> &dyn Arithmetic {
        &*self.sets.kernels
    }

    fn settle(&self, planes: &mut [Line], _: usize) {
        self.project(planes);
        self.complete(planes);
    }

    fn over_radix(&self, first: &mut [Line]) {
        self.each(first, |out, _| self.sets.over_radix.apply(&*self.sets.kernels, out));
    }

    fn to_first(&self, planes: &mut [Line]) {
        self.project(planes);
        self.leading(planes).for_each(|plane| self.sets.to_first(plane));
        self.complete(planes);
    }

    fn extend(&self, first: &mut [Line], second: &mut [Line]) {
        self.project(first);
        for (known, other) in self.leading(first).zip(self.leading(second)) {
            other.copy_from_slice(known);
            self.sets.to_second(other);
        }
        self.complete(first);
        self.complete(second);
    }
}

/// Each entry of a plane to the power `exponent ≥ 1`.
pub(super) fn pow(kernels: &dyn Arithmetic, bases: &[Line], exponent: u64) -> Buffer {
    let (mut powers, mut squares) = (Buffer::copy_of(bases), Buffer::dirty(bases.len()));
    for bit in (0..exponent.ilog2()).rev() {
        kernels.product(&mut squares, &powers, &powers);
        match exponent >> bit & 1 {
            1 => kernels.product(&mut powers, &squares, bases),
            _ => std::mem::swap(&mut powers, &mut squares),
        }
    }
    powers
}
