//! Sums and products of polynomials in several variables.

use super::MPoly;
use crate::{
    Error, Result, Ring,
    array::{reshape, size_of_shape},
    bulk::Bulk,
    product,
    ring::same_ring,
};

/// The number of terms in a factor from which Kronecker substitution pays.
const KRONECKER_FROM_TERMS: usize = 12;

impl<R: Ring> MPoly<R> {
    /// The sum, in one operation a coefficient.
    ///
    /// # Errors
    /// As [`checked_mul`](MPoly::checked_mul).
    pub fn checked_add(&self, other: &Self) -> Result<Self> {
        self.entrywise(other, |a, b| self.ring.bulk().add(a, b))
    }

    /// The difference, in one operation a coefficient.
    ///
    /// # Errors
    /// As [`checked_mul`](MPoly::checked_mul).
    pub fn checked_sub(&self, other: &Self) -> Result<Self> {
        self.entrywise(other, |a, b| self.ring.bulk().sub(a, b))
    }

    /// The product, by Kronecker substitution: soft-linear in the size of the result. Over
    /// floats it goes term by term, which keeps small coefficients accurate.
    ///
    /// ```
    /// use fastpoly::{MPoly, Zn};
    ///
    /// let ring = Zn::new(17)?;
    /// let x_plus_y = MPoly::new(&ring, &[2, 2], [0, 1, 1, 0])?;
    /// let square = x_plus_y.checked_mul(&x_plus_y)?;
    /// assert_eq!(square.coeffs(), [0, 0, 1, 0, 2, 0, 1, 0, 0]);
    /// # Ok::<(), fastpoly::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the rings or the numbers of variables differ, or the result is too large for memory.
    pub fn checked_mul(&self, other: &Self) -> Result<Self> {
        let shape = self.joint_shape(other, |a, b| a + b - 1)?;
        let sparse_first = [(self, other), (other, self)];
        let coeffs = match sparse_first.iter().find(|(a, _)| a.has_few_terms()) {
            Some((a, b)) => a.mul_by_terms(b, &shape),
            None if !self.ring.is_exact() => self.mul_by_terms(other, &shape),
            None => {
                let (a, b) = (self.kronecker(&shape), other.kronecker(&shape));
                product::check_room(&self.ring, a.len(), b.len())?;
                product::mul(&self.ring, &a, &b)
            }
        };
        Ok(Self::from_canonical(&self.ring, &shape, coeffs))
    }

    /// The shape of a result whose axes are the `length` of those of the operands.
    fn joint_shape(&self, other: &Self, length: fn(usize, usize) -> usize) -> Result<Vec<usize>> {
        same_ring(&self.ring, &other.ring)?;
        if self.variables() != other.variables() {
            return Err(Error::InvalidArgument(format!(
                "one polynomial has {} variables and the other {}",
                self.variables(),
                other.variables()
            )));
        }
        let shape: Vec<_> =
            self.shape.iter().zip(&other.shape).map(|(&a, &b)| length(a, b)).collect();
        size_of_shape::<R>(&shape)?;
        Ok(shape)
    }

    fn entrywise(&self, other: &Self, op: impl Fn(&mut [R::Elem], &[R::Elem])) -> Result<Self> {
        let shape = self.joint_shape(other, usize::max)?;
        let mut coeffs = reshape(&self.ring, &self.coeffs, &self.shape, &shape);
        for (at, row) in other.rows_within(&shape) {
            op(&mut coeffs[at..][..row.len()], row);
        }
        Ok(Self::from_canonical(&self.ring, &shape, coeffs))
    }

    /// The univariate polynomial got by replacing each variable with `X` to the power of its
    /// stride in an array of this `shape`.
    fn kronecker(&self, shape: &[usize]) -> Vec<R::Elem> {
        let mut packed = Vec::new();
        for (at, row) in self.rows_within(shape) {
            packed.resize(at, self.ring.zero());
            packed.extend_from_slice(row);
        }
        packed
    }

    fn has_few_terms(&self) -> bool {
        let mut terms = self.coeffs.iter().filter(|c| !self.ring.is_zero(c));
        terms.nth(KRONECKER_FROM_TERMS - 1).is_none()
    }

    fn mul_by_terms(&self, other: &Self, shape: &[usize]) -> Vec<R::Elem> {
        let (ring, bulk) = (&self.ring, self.ring.bulk());
        let mut product = vec![ring.zero(); shape.iter().product()];
        let rows: Vec<_> = other.rows_within(shape).collect();
        for (start, terms) in self.rows_within(shape) {
            for (shift, c) in (start..).zip(terms).filter(|(_, c)| !ring.is_zero(c)) {
                crate::threads::checkpoint_before(other.coeffs.len());
                for (at, row) in &rows {
                    bulk.add_scaled(&mut product[shift + at..][..row.len()], c, row);
                }
            }
        }
        product
    }

    /// Each run of coefficients along the last axis, and where it starts in a larger array.
    fn rows_within<'a>(
        &'a self,
        shape: &'a [usize],
    ) -> impl Iterator<Item = (usize, &'a [R::Elem])> {
        let last = self.variables() - 1;
        self.coeffs.chunks(self.shape[last]).enumerate().map(move |(mut index, row)| {
            let (mut at, mut stride) = (0, shape[last]);
            for axis in (0..last).rev() {
                at += index % self.shape[axis] * stride;
                index /= self.shape[axis];
                stride *= shape[axis];
            }
            (at, row)
        })
    }
}

#[cfg(test)]
mod tests {
    use crate::{Error, MPoly, Ring, Simd, Zn};

    const SHAPES: [[&[usize]; 2]; 8] = [
        [&[70], &[90]],
        [&[1, 1], &[4, 5]],
        [&[11, 1], &[1, 40]],
        [&[12, 1], &[1, 40]],
        [&[30, 17], &[9, 41]],
        [&[9, 8], &[2, 3]],
        [&[5, 6, 7], &[7, 1, 4]],
        [&[2, 3, 2, 3], &[3, 2, 2, 4]],
    ];

    #[test]
    fn arithmetic_commutes_with_evaluation() {
        for (simd, n) in Simd::available().flat_map(|s| [998244353, 4, u64::MAX].map(|n| (s, n))) {
            let ring = Zn::new(n).unwrap().with_simd(simd);
            for [a, b] in SHAPES {
                let (a, b) = (MPoly::random(&ring, a, 1), MPoly::random(&ring, b, 2));
                let (a, b) = (a.unwrap(), b.unwrap());
                let point = ring.random_elements(a.variables(), 3);
                let at = |p: &MPoly<Zn>| p.evaluate(&point).unwrap();
                assert_eq!(at(&a.checked_add(&b).unwrap()), ring.add(&at(&a), &at(&b)));
                assert_eq!(at(&a.checked_sub(&b).unwrap()), ring.sub(&at(&a), &at(&b)));
                assert_eq!(at(&a.checked_mul(&b).unwrap()), ring.mul(&at(&a), &at(&b)));
            }
        }
    }

    #[test]
    fn cancelled_terms_leave_the_shape() {
        let ring = Zn::new(4).unwrap();
        let p = MPoly::new(&ring, &[2, 2], [1, 0, 0, 2]).unwrap();
        assert_eq!(p.checked_mul(&p), MPoly::new(&ring, &[1, 1], [1]));
        assert!(p.checked_sub(&p).unwrap().is_zero());
    }

    #[test]
    fn operands_that_do_not_fit_are_errors() {
        let ring = Zn::new(998244353).unwrap();
        let random = |shape: &[usize]| MPoly::random(&ring, shape, 0).unwrap();
        let foreign = MPoly::random(&Zn::new(7).unwrap(), &[2], 0).unwrap();
        assert_eq!(random(&[2]).checked_add(&foreign), Err(Error::RingMismatch));
        let fewer = random(&[2, 2]).checked_mul(&random(&[2]));
        assert!(matches!(fewer, Err(Error::InvalidArgument(_))));
        assert_eq!(MPoly::random(&ring, &[1 << 30, 1 << 30], 0), Err(Error::TooLarge));
    }
}
