//! Dense polynomials in one variable.

use crate::{Error, Result, Ring, array, slices};

/// A dense polynomial in one variable, with its ring.
///
/// `+`, `-`, `*`, `/` and `%` take values or references. They panic if the operands belong to
/// different rings, and the last two if the divisor is zero or its leading coefficient no unit.
/// There [`checked_add`](Poly::checked_add), its like and [`div_rem`](Poly::div_rem) return an
/// error. In the costs, M(n) is that of a product of length n.
///
/// ```
/// use fastpoly::{Integers, Poly};
///
/// let (x, one) = (Poly::x(&Integers), Poly::one(&Integers));
/// let p = (&x - &one).pow(3)? + one;
/// assert_eq!(p.to_string(), "x^3 - 3*x^2 + 3*x");
/// assert_eq!(p.derivative(), Poly::from_ints(&Integers, [3, -6, 3]));
/// assert_eq!((&p / &x).to_string(), "x^2 - 3*x + 3");
/// assert_eq!((&p % (&x * &x)).to_string(), "3*x");
/// # Ok::<(), fastpoly::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct Poly<R: Ring> {
    ring: R,
    /// In normal form, the last not zero.
    coeffs: Vec<R::Elem>,
}

impl<R: Ring> Poly<R> {
    /// The polynomial with these coefficients, the constant term first.
    pub fn new(ring: &R, coeffs: impl IntoIterator<Item = R::Elem>) -> Self {
        let coeffs = coeffs.into_iter().map(|c| ring.canonical(c));
        Self::from_canonical(ring, coeffs.collect())
    }

    /// As [`Poly::new`], for coefficients that are in normal form already.
    pub(crate) fn from_canonical(ring: &R, mut coeffs: Vec<R::Elem>) -> Self {
        slices::trim(ring, &mut coeffs);
        let ring = ring.clone();
        Self { ring, coeffs }
    }

    /// The zero polynomial.
    pub fn zero(ring: &R) -> Self {
        Self::from_canonical(ring, Vec::new())
    }

    /// The constant polynomial one.
    pub fn one(ring: &R) -> Self {
        Self::constant(ring, ring.one())
    }

    /// The constant polynomial `c`.
    pub fn constant(ring: &R, c: R::Elem) -> Self {
        Self::new(ring, [c])
    }

    /// The variable.
    pub fn x(ring: &R) -> Self {
        Self::new(ring, [ring.zero(), ring.one()])
    }

    /// The polynomial `c · x^degree`.
    ///
    /// # Errors
    /// If there is no room for that many coefficients.
    pub fn monomial(ring: &R, c: R::Elem, degree: usize) -> Result<Self> {
        let mut coeffs = vec![ring.zero(); array::size_of_shape::<R>(&[degree.saturating_add(1)])?];
        coeffs[degree] = ring.canonical(c);
        Ok(Self::from_canonical(ring, coeffs))
    }

    /// A polynomial with `len` random coefficients; the same for the same `seed`.
    ///
    /// # Panics
    /// If there is no room for so many. [`MPoly::random`](crate::MPoly::random) returns an error.
    pub fn random(ring: &R, len: usize, seed: u64) -> Self {
        Self::from_canonical(ring, ring.random_elements(len, seed))
    }

    /// The ring of the coefficients.
    pub fn ring(&self) -> &R {
        &self.ring
    }

    /// The coefficients, from the constant term to the leading one; none for zero.
    pub fn coeffs(&self) -> &[R::Elem] {
        &self.coeffs
    }

    /// The vector of [`coeffs`](Poly::coeffs).
    pub fn into_coeffs(self) -> Vec<R::Elem> {
        self.coeffs
    }

    /// Exactly `len` coefficients: the [`coeffs`](Poly::coeffs), and then zeros.
    ///
    /// ```
    /// use fastpoly::{Poly, Zn};
    ///
    /// assert_eq!(Poly::new(&Zn::new(7)?, [1, 2, 0]).padded_coeffs(4)?, [1, 2, 0, 0]);
    /// # Ok::<(), fastpoly::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the degree is `len` or more, or there is no room for so many. To drop the higher terms,
    /// call [`truncated`](Poly::truncated) first.
    pub fn padded_coeffs(&self, len: usize) -> Result<Vec<R::Elem>> {
        if let Some(degree) = self.degree().filter(|&degree| degree >= len) {
            let reason =
                format!("a polynomial of degree {degree} has more than {len} coefficients");
            return Err(Error::InvalidArgument(reason));
        }
        array::size_of_shape::<R>(&[len])?;
        Ok(array::reshape(&self.ring, &self.coeffs, &[self.coeffs.len()], &[len]))
    }

    /// The terms of degree below `len`: the remainder by `x^len`. The truncated product is
    /// [`mul_low`](Poly::mul_low).
    ///
    /// ```
    /// use fastpoly::{Poly, Zn};
    ///
    /// assert_eq!(Poly::new(&Zn::new(7)?, [1, 2, 0, 4]).truncated(3).coeffs(), [1, 2]);
    /// # Ok::<(), fastpoly::Error>(())
    /// ```
    #[must_use]
    pub fn truncated(&self, len: usize) -> Self {
        self.with(self.coeffs[..len.min(self.coeffs.len())].to_vec())
    }

    /// The coefficient of `x^degree`: zero beyond the leading one.
    pub fn coeff(&self, degree: usize) -> R::Elem {
        self.coeffs.get(degree).cloned().unwrap_or_else(|| self.ring.zero())
    }

    /// The leading coefficient, or `None` for the zero polynomial.
    pub fn leading(&self) -> Option<&R::Elem> {
        self.coeffs.last()
    }

    /// The degree, or `None` for the zero polynomial.
    pub fn degree(&self) -> Option<usize> {
        self.coeffs.len().checked_sub(1)
    }

    /// Whether this is the zero polynomial.
    pub fn is_zero(&self) -> bool {
        self.coeffs.is_empty()
    }

    /// The value at `x`, by Horner's rule: one product and one sum a coefficient.
    pub fn evaluate(&self, x: &R::Elem) -> R::Elem {
        horner(&self.ring, self.coeffs.iter().cloned(), &self.ring.canonical(x.clone()))
    }
}

pub(crate) fn horner<R: Ring>(
    ring: &R,
    coeffs: impl DoubleEndedIterator<Item = R::Elem>,
    x: &R::Elem,
) -> R::Elem {
    let step = |value, c| ring.add(&ring.mul(&value, x), &c);
    coeffs.rev().reduce(step).unwrap_or_else(|| ring.zero())
}
