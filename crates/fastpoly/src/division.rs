//! Division with remainder, and inverses of power series.

use crate::{
    Error, Poly, Result, Ring, array,
    bulk::Bulk,
    error::not_a_unit,
    product,
    ring::{check_model, same_ring},
    series,
};

/// The length of the quotient or the divisor up to which long division is the faster.
const LONG_DIVISION_UP_TO: usize = 24;

impl<R: Ring> Poly<R> {
    /// The quotient and the remainder by `divisor`, in O(M(n)). `/` and `%` give one of them, but
    /// panic for an error. To divide by the same polynomial many times, prepare a
    /// [`Modulus`](crate::Modulus).
    ///
    /// # Errors
    /// If the divisor is zero, its leading coefficient is no unit, or the rings differ.
    ///
    /// ```
    /// use fastpoly::{Poly, Zn};
    ///
    /// let ring = Zn::new(17)?;
    /// let (quotient, remainder) = Poly::new(&ring, [3, 0, 1]).div_rem(&Poly::new(&ring, [1, 1]))?;
    /// assert_eq!((quotient.coeffs(), remainder.coeffs()), (&[16, 1][..], &[4][..]));
    /// # Ok::<(), fastpoly::Error>(())
    /// ```
    pub fn div_rem(&self, divisor: &Self) -> Result<(Self, Self)> {
        same_ring(self.ring(), divisor.ring())?;
        let (ring, a, f) = (self.ring(), self.coeffs(), divisor.coeffs());
        let unit = inverse_of_leading(ring, f)?;
        let degree = f.len() - 1;
        let quotient_len = a.len().saturating_sub(degree);
        let (quotient, remainder) =
            if quotient_len.min(degree) <= LONG_DIVISION_UP_TO || !ring.is_exact() {
                long_division(ring, a, f, &unit)
            } else {
                let quotient = quotient(ring, &a[degree..], &reciprocal(ring, f, quotient_len)?);
                let mut remainder = a[..degree].to_vec();
                ring.bulk().sub(&mut remainder, &product::mul_range(ring, &quotient, f, 0..degree));
                (quotient, remainder)
            };
        Ok((Self::from_canonical(ring, quotient), Self::from_canonical(ring, remainder)))
    }

    /// The inverse as a power series, modulo `x^precision`, by Newton's iteration in
    /// O(M(precision)).
    ///
    /// # Errors
    /// If the constant term is no unit, or `precision` is too large to address.
    pub fn inverse_series(&self, precision: usize) -> Result<Self> {
        check_model(self.ring())?;
        array::size_of_shape::<R>(&[precision])?;
        let inverse = series::inverse_series(self.ring(), self.coeffs(), precision)?;
        Ok(Self::from_canonical(self.ring(), inverse))
    }
}

fn inverse_of_leading<R: Ring>(ring: &R, f: &[R::Elem]) -> Result<R::Elem> {
    let leading = f.last().ok_or(Error::DivisionByZero)?;
    ring.inv(leading).ok_or_else(|| not_a_unit(ring, leading))
}

/// The quotient of `X^(deg f + len − 1)` by `f`, which has `len` coefficients.
pub(crate) fn reciprocal<R: Ring>(ring: &R, f: &[R::Elem], len: usize) -> Result<Vec<R::Elem>> {
    if f.is_empty() {
        return Err(Error::DivisionByZero);
    }
    let reversed: Vec<_> = f.iter().rev().take(len).cloned().collect();
    let mut reciprocal = series::inverse_series(ring, &reversed, len)?;
    reciprocal.reverse();
    Ok(reciprocal)
}

/// The quotient of `high · X^(deg f)` by `f`, from a [`reciprocal`] of `f` at least as long.
pub(crate) fn quotient<R: Ring>(
    ring: &R,
    high: &[R::Elem],
    reciprocal: &[R::Elem],
) -> Vec<R::Elem> {
    let start = reciprocal.len() - 1;
    product::mul_range(ring, high, reciprocal, start..start + high.len())
}

fn long_division<R: Ring>(
    ring: &R,
    a: &[R::Elem],
    f: &[R::Elem],
    unit: &R::Elem,
) -> (Vec<R::Elem>, Vec<R::Elem>) {
    let (degree, bulk) = (f.len() - 1, ring.bulk());
    // The quotient takes the places of the coefficients that it has cancelled.
    let mut rest = a.to_vec();
    for top in (degree..a.len()).rev() {
        crate::threads::checkpoint_before(degree);
        rest[top] = ring.mul(&rest[top], unit);
        let minus = ring.neg(&rest[top]);
        bulk.add_scaled(&mut rest[top - degree..top], &minus, &f[..degree]);
    }
    (rest.split_off(degree.min(a.len())), rest)
}
