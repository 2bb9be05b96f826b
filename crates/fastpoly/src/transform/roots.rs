//! The transform modulo a ring's own prime, from elements to elements.

use std::sync::Arc;

use fastpoly_simd::unstable::Buffer;

use crate::{Ring, bulk::Bulk, rns::Planes};

/// The roots of `X^len − 1` in a prime field, in the order of the transform.
#[derive(Clone, Debug)]
pub struct Roots<E> {
    planes: Arc<dyn Planes<E>>,
    len: usize,
}

impl<E> Roots<E> {
    /// The roots for a power of two `len`, from [`MIN_TRANSFORM`](super::MIN_TRANSFORM) on, if the
    /// ring has that transform.
    pub fn new<R: Ring<Elem = E>>(ring: &R, len: usize) -> Option<Self> {
        Some(Self { planes: ring.bulk().planes(len, 1).filter(|planes| planes.is_native())?, len })
    }

    /// The values of `width` polynomials of at most `len` coefficients. Both are matrices, stored by
    /// rows, with a column for each polynomial.
    pub fn evaluate(&self, coeffs: &[E], width: usize) -> Vec<E> {
        let (channel, count) = (&self.planes.channels()[0], self.len * width);
        let lines = count / channel.per_line();
        let (mut plane, mut values) = (Buffer::dirty(lines), Vec::new());
        self.planes.encode(coeffs, &mut plane, 0..lines);
        channel.forward(&mut plane, width, 0);
        self.planes.decode(&plane, 0..count, 1, &mut values);
        values
    }
}
