//! Sums, products, powers and derivatives of polynomials in one variable.

use std::ops::Range;

use crate::{
    Error, Poly, Result, Ring, array,
    bulk::Bulk,
    error::not_a_unit,
    memory, product,
    ring::{check_model, same_ring},
    slices,
};

/// The bits in the coefficients of a power from which their growth is extrapolated.
const GROWTH_SHOWS_FROM: f64 = 256.0;

impl<R: Ring> Poly<R> {
    /// The sum, in one operation a coefficient. `+` is the same, but panics for an error.
    ///
    /// # Errors
    /// If the rings differ.
    pub fn checked_add(&self, other: &Self) -> Result<Self> {
        self.entrywise(other, |a, b| self.ring().bulk().add(a, b))
    }

    /// The difference, in one operation a coefficient. `-` is the same, but panics for an error.
    ///
    /// # Errors
    /// If the rings differ.
    pub fn checked_sub(&self, other: &Self) -> Result<Self> {
        self.entrywise(other, |a, b| self.ring().bulk().sub(a, b))
    }

    /// The product, in M(n) operations. `*` is the same, but panics for an error.
    ///
    /// # Errors
    /// If the rings differ, or there is no room for the product and its transforms.
    pub fn checked_mul(&self, other: &Self) -> Result<Self> {
        same_ring(self.ring(), other.ring())?;
        product::check_room(self.ring(), self.coeffs().len(), other.coeffs().len())?;
        Ok(self.with(product::mul(self.ring(), self.coeffs(), other.coeffs())))
    }

    /// The truncated product: that modulo `x^len`, in at most M(len) operations.
    ///
    /// ```
    /// use fastpoly::{Integers, Poly};
    ///
    /// let p = Poly::from_ints(&Integers, [1, 2, 1]);
    /// assert_eq!(p.mul_low(&p, 3)?, Poly::from_ints(&Integers, [1, 4, 6]));
    /// # Ok::<(), fastpoly::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the rings differ.
    #[doc(alias = "mul_truncated", alias = "mullow")]
    pub fn mul_low(&self, other: &Self, len: usize) -> Result<Self> {
        self.mul_middle(other, 0..len)
    }

    /// The terms of the product with these `degrees`, divided by `x^degrees.start`. The middle n
    /// terms of a product of lengths 2n and n cost only M(n).
    ///
    /// ```
    /// use fastpoly::{Integers, Poly};
    ///
    /// let p = Poly::from_ints(&Integers, [1, 2, 1]);
    /// assert_eq!(p.mul_middle(&p, 1..3)?, Poly::from_ints(&Integers, [4, 6]));
    /// # Ok::<(), fastpoly::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the rings differ.
    pub fn mul_middle(&self, other: &Self, degrees: Range<usize>) -> Result<Self> {
        same_ring(self.ring(), other.ring())?;
        let (a, b) = (self.coeffs(), other.coeffs());
        let end = degrees.end.min(a.len() + b.len());
        Ok(self.with(product::mul_range(self.ring(), a, b, degrees.start.min(end)..end)))
    }

    /// The product with the constant `c`, in one operation a coefficient.
    #[must_use]
    pub fn scale(&self, c: &R::Elem) -> Self {
        let mut coeffs = self.coeffs().to_vec();
        self.ring().bulk().scale(&mut coeffs, &self.ring().canonical(c.clone()));
        self.with(coeffs)
    }

    /// The multiple whose leading coefficient is one, or zero for zero.
    ///
    /// # Errors
    /// If the leading coefficient is no unit.
    pub fn monic(&self) -> Result<Self> {
        let mut monic = self.scale(&self.inverse_of_leading()?).into_coeffs();
        // Over floats the product may miss one by a rounding error.
        monic.iter_mut().rev().take(1).for_each(|leading| *leading = self.ring().one());
        Ok(self.with(monic))
    }

    /// The power, by repeated squaring: O(M(n)) for a result of length n. `0⁰` is one.
    ///
    /// # Errors
    /// If there is no room for `exponent · degree` coefficients, or for the size that they reach
    /// over Z, Q and their extensions.
    pub fn pow(&self, exponent: u64) -> Result<Self> {
        check_model(self.ring())?;
        let degree = usize::try_from(exponent.saturating_mul(self.degree().unwrap_or(0) as u64));
        let len = degree.map_err(|_| Error::TooLarge)?.saturating_add(1);
        array::size_of_shape::<R>(&[len])?;
        let (bulk, mut power, mut height) = (self.ring().bulk(), Self::one(self.ring()), 0.0);
        for bit in (0..u64::BITS - exponent.leading_zeros()).rev() {
            power = power.checked_mul(&power)?;
            if exponent >> bit & 1 == 1 {
                power = power.checked_mul(self)?;
            }
            // Numbers that have begun to double with each squaring go on so. No bound from the base
            // alone could tell them from the powers of a root of unity.
            let heights = || power.coeffs().iter().map(|c| bulk.height(c));
            let before = std::mem::replace(&mut height, heights().fold(0.0, f64::max));
            if bit > 0 && before > GROWTH_SHOWS_FROM && height > 1.5 * before {
                let squarings = if len > 1 { 2 * bit } else { bit };
                if !memory::has_room(heights().sum::<f64>() / 8.0 * f64::from(squarings).exp2()) {
                    return Err(Error::TooLarge);
                }
            }
        }
        Ok(power)
    }

    /// The derivative, in one product a coefficient.
    #[must_use]
    pub fn derivative(&self) -> Self {
        self.with(slices::derivative(self.ring(), self.coeffs()))
    }

    /// The inverse of the leading coefficient, or one for zero.
    pub(crate) fn inverse_of_leading(&self) -> Result<R::Elem> {
        let ring = self.ring();
        let inverse = |c| ring.inv(c).ok_or_else(|| not_a_unit(ring, c));
        self.leading().map_or_else(|| Ok(ring.one()), inverse)
    }

    /// The polynomial over the same ring with these coefficients in normal form.
    pub(crate) fn with(&self, coeffs: Vec<R::Elem>) -> Self {
        Self::from_canonical(self.ring(), coeffs)
    }

    fn entrywise(&self, other: &Self, op: impl Fn(&mut [R::Elem], &[R::Elem])) -> Result<Self> {
        same_ring(self.ring(), other.ring())?;
        let (mut a, b) = (self.coeffs().to_vec(), other.coeffs());
        a.resize(a.len().max(b.len()), self.ring().zero());
        op(&mut a[..b.len()], b);
        Ok(self.with(a))
    }
}
