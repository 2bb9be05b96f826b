//! Arithmetic modulo f, on two sets of H nodes.
//!
//! A polynomial is held as its values on the first set, and then on the second. Montgomery's reduction
//! divides by a polynomial R that vanishes on the second set: `q = −t/f` is found there, extended to the
//! first, and `(t + q·f) / R` is extended back.
//!
//! An extension is two transforms, so on a ring's own plane a product takes four. Modulo other primes the
//! coefficients must be reduced in the ring before they are multiplied again, and it takes five.

use fastpoly_simd::unstable::{Arithmetic, Buffer, Line};

use super::residues::Plane;

/// The planes of a ring on two sets of nodes.
pub(super) trait TwoSets {
    /// The number of planes.
    fn count(&self) -> usize;

    /// The kernels of one plane.
    fn arithmetic(&self, plane: usize) -> &dyn Arithmetic;

    /// Reduces values on the set with this number in the ring, so that they can be a factor.
    fn settle(&self, planes: &mut [Line], set: usize);

    /// Divides values on the first set by R.
    fn over_radix(&self, first: &mut [Line]);

    /// From values on the second set to those of their reduced polynomial on the first, up to factors at
    /// the nodes that a [`PreparedModulus`] makes up for.
    fn to_first(&self, planes: &mut [Line]);

    /// Reduces the values on the `first` set, and writes those of their polynomial on the `second`.
    fn extend(&self, first: &mut [Line], second: &mut [Line]);
}

/// A polynomial of degree below 2H: all planes on the first set, and then all on the second.
#[derive(Clone, Debug)]
pub struct Values(pub(super) Buffer);

/// A factor b, prepared for one [`Montgomery`] modulus: `b/R` on the first set, and `−b/f` on the second.
#[derive(Debug)]
pub struct PreparedFactor(Buffer);

/// A modulus f of degree at most H: `f/R` on the first set and `−1/f` on the second, up to those factors.
#[derive(Debug)]
pub struct PreparedModulus(pub(super) Buffer);

/// Montgomery's arithmetic modulo one [`PreparedModulus`].
pub struct Montgomery<'a> {
    pub(super) sets: &'a dyn TwoSets,
    pub(super) factors: &'a [Line],
}

impl Values {
    /// The memory that they take.
    pub fn bytes(&self) -> usize {
        size_of_val(&self.0[..])
    }
}

impl PreparedModulus {
    /// The memory that it takes.
    pub fn bytes(&self) -> usize {
        size_of_val(&self.0[..])
    }
}

impl Montgomery<'_> {
    /// Prepares `b` as a factor.
    pub fn prepare(&self, b: &Values) -> PreparedFactor {
        let (mut b, minus_inverse) = (b.0.clone(), cosets(self.factors).1);
        let (first, second) = cosets_mut(&mut b);
        self.sets.over_radix(first);
        self.each(second, |kernels, out, plane| kernels.mul(out, plane.of(minus_inverse)));
        self.sets.settle(second, 1);
        PreparedFactor(b)
    }

    /// `a · b / R` modulo f. Its degree is below that of f if those of `a` and `b` are.
    pub fn mul(&self, a: &Values, b: &PreparedFactor) -> Values {
        self.product(a, b, None)
    }

    /// `(a · b + c) / R` modulo f, for a form c. Forms have the factor 1/R on the first set already.
    pub fn mul_add(&self, a: &Values, b: &PreparedFactor, Values(mut c): Values) -> Values {
        self.sets.settle(cosets_mut(&mut c).1, 1);
        self.product(a, b, Some(cosets(&c)))
    }

    fn product(&self, a: &Values, b: &PreparedFactor, c: Option<(&[Line], &[Line])>) -> Values {
        let (mut t, f) = (Buffer::dirty(a.0.len()), cosets(self.factors));
        let ((first, second), a, b) = (cosets_mut(&mut t), cosets(&a.0), cosets(&b.0));
        self.each(second, |kernels, out, plane| match c {
            Some(c) => {
                kernels.sum_of_products(out, plane.of_both(a.1, b.1), plane.of_both(c.1, f.1))
            }
            None => kernels.product(out, plane.of(a.1), plane.of(b.1)),
        });
        self.sets.to_first(second);
        self.each(first, |kernels, out, plane| {
            kernels.sum_of_products(out, plane.of_both(a.0, b.0), plane.of_both(second, f.0));
            c.inspect(|c| kernels.add(out, plane.of(c.0)));
        });
        self.extend(t)
    }

    /// `t / R` modulo f for a form t, of degree below H.
    pub fn reduce(&self, Values(mut t): Values) -> Values {
        self.reduce_to_first(&mut t);
        self.extend(t)
    }

    /// [`Montgomery::reduce`], on the first set only.
    pub(super) fn reduce_to_first(&self, t: &mut [Line]) {
        let (first, second) = cosets_mut(t);
        let f = cosets(self.factors);
        self.sets.settle(second, 1);
        self.each(second, |kernels, out, plane| kernels.mul(out, plane.of(f.1)));
        self.sets.to_first(second);
        self.each(first, |kernels, out, plane| {
            kernels.add_product(out, plane.of(second), plane.of(f.0))
        });
    }

    /// Calls `kernel` with the kernels of each plane, its part of `out`, and a way to take it from others.
    fn each(&self, out: &mut [Line], kernel: impl Fn(&dyn Arithmetic, &mut [Line], Plane)) {
        let count = self.sets.count();
        for (i, out) in out.chunks_mut(out.len() / count).enumerate() {
            kernel(self.sets.arithmetic(i), out, Plane(i, count));
        }
    }

    /// The polynomial of degree below H that has the values on the first set of `t`.
    fn extend(&self, mut t: Buffer) -> Values {
        let (first, second) = cosets_mut(&mut t);
        self.sets.extend(first, second);
        Values(t)
    }
}

pub(super) fn cosets(values: &[Line]) -> (&[Line], &[Line]) {
    values.split_at(values.len() / 2)
}

pub(super) fn cosets_mut(values: &mut [Line]) -> (&mut [Line], &mut [Line]) {
    values.split_at_mut(values.len() / 2)
}
