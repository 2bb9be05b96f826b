//! Arithmetic modulo f on two cosets.
//!
//! A polynomial is held as its values at the 2H-th roots of unity: first at the roots of
//! `X^H − 1`, then at those of `X^H + 1`. Montgomery's reduction divides by `R = (X^H + 1) / 2`,
//! which is 1 on the first coset and 0 on the second.
//!
//! Modulo the ring's own prime, or that of its base ring, a product takes four transforms of length H. Modulo other primes the
//! coefficients must be reduced in the ring before they are multiplied again, and it takes five.

use fastpoly_simd::unstable::{Buffer, Line};

use super::residues::Residues;

/// A polynomial of degree below 2H: all planes on the first coset, and then all on the second.
#[derive(Clone, Debug)]
pub struct Values(pub(super) Buffer);

/// A factor b, prepared for one [`Montgomery`] modulus: b on the first coset, and `−b/f` on the second.
#[derive(Debug)]
pub struct PreparedFactor(Buffer);

/// A modulus f of degree at most H: f on the first coset, and `−1/f` on the second; with a pointwise
/// reduction, `−1 / (H · f)`.
#[derive(Debug)]
pub struct PreparedModulus(pub(super) Buffer);

/// Montgomery's arithmetic modulo one [`PreparedModulus`].
pub struct Montgomery<'a> {
    pub(super) residues: Residues<'a>,
    pub(super) factors: &'a [Line],
}

impl Values {
    /// The memory that they take.
    pub fn bytes(&self) -> usize {
        size_of_val(&self.0[..])
    }
}

impl Montgomery<'_> {
    /// Prepares `b` as a factor.
    pub fn prepare(&self, b: &Values) -> PreparedFactor {
        let (mut b, minus_inverse) = (b.0.clone(), cosets(self.factors).1);
        let second = cosets_mut(&mut b).1;
        self.residues.each(second, |channel, out, plane| channel.mul(out, plane.of(minus_inverse)));
        self.residues.settle(second, 1);
        PreparedFactor(b)
    }

    /// `a · b / R` modulo f. Its degree is below that of f if those of `a` and `b` are.
    pub fn mul(&self, a: &Values, b: &PreparedFactor) -> Values {
        let mut t = Buffer::dirty(a.0.len());
        let ((first, second), (a, b)) = (cosets_mut(&mut t), (cosets(&a.0), cosets(&b.0)));
        self.residues
            .each(second, |channel, out, plane| channel.product(out, plane.of(a.1), plane.of(b.1)));
        self.residues.to_first(second);
        let f = cosets(self.factors).0;
        self.residues.each(first, |channel, out, plane| {
            channel.sum_of_products(
                out,
                [plane.of(a.0), plane.of(b.0)],
                [plane.of(second), plane.of(f)],
            );
        });
        self.extend(t)
    }

    /// `(a · b + c) / R` modulo f.
    pub fn mul_add(&self, a: &Values, b: &PreparedFactor, Values(mut t): Values) -> Values {
        let ((first, second), (a, b)) = (cosets_mut(&mut t), (cosets(&a.0), cosets(&b.0)));
        self.quotient(second);
        self.residues.each(second, |channel, out, plane| {
            channel.add_product(out, plane.of(a.1), plane.of(b.1))
        });
        self.residues.each(first, |channel, out, plane| {
            channel.add_product(out, plane.of(a.0), plane.of(b.0))
        });
        self.divide(first, second);
        self.extend(t)
    }

    /// `t / R` modulo f, of degree below H.
    pub fn reduce(&self, Values(mut t): Values) -> Values {
        self.reduce_to_first(&mut t);
        self.extend(t)
    }

    /// [`Montgomery::reduce`], on the first coset only.
    pub(super) fn reduce_to_first(&self, t: &mut [Line]) {
        let (first, second) = cosets_mut(t);
        self.quotient(second);
        self.divide(first, second);
    }

    /// From `t` on the second coset to `q = −t/f rem R`.
    fn quotient(&self, second: &mut [Line]) {
        self.residues.settle(second, 1);
        self.residues
            .each(second, |channel, out, plane| channel.mul(out, plane.of(cosets(self.factors).1)));
    }

    /// From `t` on the first coset and `q` on the second, to `(t + q·f) / R` on the first.
    fn divide(&self, first: &mut [Line], second: &mut [Line]) {
        self.residues.to_first(second);
        let f = cosets(self.factors).0;
        self.residues.each(first, |channel, out, plane| {
            channel.add_product(out, plane.of(second), plane.of(f))
        });
    }

    /// The polynomial of degree below H that has the values on the first coset of `t`.
    fn extend(&self, mut t: Buffer) -> Values {
        let (first, second) = cosets_mut(&mut t);
        self.residues.extend(first, second, 1);
        Values(t)
    }
}

pub(super) fn cosets(values: &[Line]) -> (&[Line], &[Line]) {
    values.split_at(values.len() / 2)
}

pub(super) fn cosets_mut(values: &mut [Line]) -> (&mut [Line], &mut [Line]) {
    values.split_at_mut(values.len() / 2)
}
