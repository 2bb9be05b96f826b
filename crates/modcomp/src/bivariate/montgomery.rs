//! Arithmetic modulo f that never leaves the transform domain.
//!
//! A polynomial is held as its values at the 2H-th roots of unity: first at the roots of
//! `X^H − 1`, then at those of `X^H + 1`. Montgomery's reduction divides by `R = (X^H + 1) / 2`,
//! which is 1 on the first coset and 0 on the second. It takes four transforms of length H.

use std::sync::Arc;

use fastpoly::raw::{self, Buffer, Bulk, Field, Line, Planes};

use crate::{Modulus, Ring};

/// The transform of length 2H modulo the ring's own prime.
#[derive(Clone, Debug)]
pub(super) struct Transform<R: Ring> {
    ring: R,
    seam: Arc<dyn Planes<R::Elem>>,
    /// H.
    pub(super) half: usize,
}

impl<R: Ring> Transform<R> {
    /// The transform with `H = half`, if the ring has it.
    pub(super) fn new(ring: &R, half: usize) -> Option<Self> {
        let seam = ring.bulk().planes(2 * half, 1).filter(|seam| seam.is_native())?;
        Some(Self { ring: ring.clone(), seam, half })
    }

    pub(super) fn field(&self) -> &Field {
        &self.seam.fields()[0]
    }

    /// Room for the values on both cosets.
    pub(super) fn buffer(&self) -> Buffer {
        Buffer::dirty(2 * self.half / self.field().per_line())
    }

    /// The values of a polynomial with at most 2H coefficients.
    pub(super) fn forward(&self, coeffs: &[R::Elem]) -> Buffer {
        let mut values = self.buffer();
        let lines = 0..values.len();
        self.seam.encode(coeffs, &mut values, lines);
        self.field().forward(&mut values, 1, 0);
        values
    }

    /// Whether each point is a root of R, which no modulus may have.
    pub(super) fn roots_of_radix(&self, points: &[R::Elem]) -> Vec<bool> {
        let (mut powers, mut factors) = (points.to_vec(), points.to_vec());
        for _ in 0..self.half.ilog2() {
            self.ring.bulk().mul(&mut powers, &factors);
            factors.clone_from(&powers);
        }
        let minus_one = self.ring.int(-1);
        powers.iter().map(|power| *power == minus_one).collect()
    }

    /// The first `count` entries of `plane`, divided by `len`.
    fn decode(&self, plane: &[Line], count: usize, len: usize) -> Vec<R::Elem> {
        let mut elements = Vec::with_capacity(count);
        self.seam.decode(plane, 0..count, len, &mut elements);
        elements
    }
}

/// A modulus of degree at most H, prepared for Montgomery's reduction.
pub(super) struct Montgomery<'a, R: Ring> {
    transform: &'a Transform<R>,
    f: &'a Modulus<R>,
    /// `f` on the first coset, and `−1 / (H · f)` on the second.
    factors: Buffer,
}

impl<'a, R: Ring> Montgomery<'a, R> {
    /// Prepares `f`, unless it shares a root with R.
    pub(super) fn new(transform: &'a Transform<R>, f: &'a Modulus<R>) -> Option<Self> {
        let (field, half) = (transform.field(), transform.half);
        let mut factors = transform.forward(f.poly().coeffs());
        let (_, second) = cosets(&mut factors);
        let inverses = raw::invert_all(&transform.ring, &transform.decode(second, half, 1)).ok()?;
        transform.seam.encode(&inverses, second, 0..second.len());
        field.scale(second, field.p() - field.inverse_of_len(half));
        Some(Self { transform, f, factors })
    }

    /// The Montgomery form `a · R rem f`.
    pub(super) fn enter(&self, a: &[R::Elem]) -> Buffer {
        let Transform { ring, half, .. } = self.transform;
        let mut a = self.f.reduce(a.to_vec());
        ring.bulk().scale(&mut a, &ring.int(self.transform.field().inverse_of_len(2) as i64));
        let len = a.len();
        a.resize(*half, ring.zero());
        a.extend_from_within(..len);
        self.transform.forward(&self.f.reduce(a))
    }

    /// The remainder whose Montgomery form is `a`, of degree below H.
    pub(super) fn leave(&self, mut a: Buffer) -> Vec<R::Elem> {
        let (first, second) = cosets(&mut a);
        self.reduce_to_first(first, second);
        self.transform.field().inverse(first, 1, 0);
        self.transform.decode(first, self.f.degree(), self.transform.half)
    }

    /// `a · b / R` modulo f. Its degree is below that of f if those of `a` and `b` are.
    pub(super) fn mul(&self, a: &[Line], b: &[Line]) -> Buffer {
        let mut product = self.transform.buffer();
        self.transform.field().product(&mut product, a, b);
        self.reduce(&mut product);
        product
    }

    /// Divides `t`, of degree below 2H, by R modulo f. That leaves a degree below H.
    pub(super) fn reduce(&self, t: &mut [Line]) {
        let (field, (first, second)) = (self.transform.field(), cosets(t));
        self.reduce_to_first(first, second);
        field.scaled(second, field.inverse_of_len(self.transform.half), first);
        field.inverse(second, 1, 0);
        field.forward(second, 1, 1);
    }

    /// `(t + q·f) / R` on the first coset, where `q = −t/f rem R` is known on the second.
    fn reduce_to_first(&self, first: &mut [Line], second: &mut [Line]) {
        let (field, (f, minus_inverse)) =
            (self.transform.field(), self.factors.split_at(first.len()));
        field.mul(second, minus_inverse);
        field.inverse(second, 1, 1);
        field.forward(second, 1, 0);
        field.add_product(first, second, f);
    }
}

fn cosets(values: &mut [Line]) -> (&mut [Line], &mut [Line]) {
    values.split_at_mut(values.len() / 2)
}
