//! How large a composition is: its degree, and the memory that it takes.

use std::borrow::Cow;

use fastpoly::unstable::{
    memory::{self, Footprint, WEIGHED_FROM},
    raw::{self, Bulk},
};

use crate::{Error, Options, Poly, Result, Ring};

/// The transforms, as long as the modulus, that it and a multiplier hold, and that a product makes.
const TRANSFORMS: f64 = 12.0;

/// The plain polynomials, as long as the modulus, that it and a multiplier hold, and a product makes.
const POLYS: f64 = 6.0;

/// A composition `p(X, g(X), …) rem f`, for `p` of this `shape`.
#[derive(Clone, Copy, Debug)]
pub struct Size<'a, R: Ring> {
    /// The lengths of `p` in X and in the variable of each argument.
    pub shape: &'a [usize],
    /// The coefficients of `p`.
    pub coeffs: &'a [R::Elem],
    /// What takes the place of each variable but X.
    pub arguments: &'a [&'a Poly<R>],
    /// The modulus.
    pub f: &'a Poly<R>,
}

impl<'a, R: Ring> Size<'a, R> {
    /// A modulus that leaves the same remainder: a power of X, if the composition is shorter than `f`.
    ///
    /// # Errors
    /// If the leading coefficient of `f` is no unit, or there is no room for the composition.
    pub(crate) fn modulus(&self) -> Result<Cow<'a, Poly<R>>> {
        let ring = self.f.ring();
        let leading = self.f.coeffs().last().ok_or(Error::DivisionByZero)?;
        ring.inv(leading).ok_or_else(|| raw::not_a_unit(ring, leading))?;
        if !memory::has_room(self.bytes()) {
            return Err(Error::TooLarge);
        }
        Ok(match self.unreduced_len() {
            len if len < self.degree() => Cow::Owned(Poly::monomial(ring, ring.one(), len)?),
            _ => Cow::Borrowed(self.f),
        })
    }

    /// The bytes at its peak, roughly, beside those of the operands.
    pub fn bytes(&self) -> f64 {
        let (footprint, degree) =
            (Footprint::of(self.f.ring()), self.degree().min(self.unreduced_len()));
        let (n, m) = (self.shape[0], self.shape[1..].iter().product::<usize>());
        let (baby, giant) = match n {
            1 => Options::new().uses(1).len(m).sizes(degree),
            _ => (m.isqrt(), m),
        };
        let giant = giant.min(m.div_ceil(baby));
        // A long product of matrices takes its factors apart first.
        let steps = (2 * baby + giant) as f64 * (degree + n) as f64;
        let (len, coeffs) = (degree.max(n).next_power_of_two(), self.coeffs.len() as f64);
        let transformed = TRANSFORMS * len as f64 + if n > 1 { 3.0 * coeffs } else { 0.0 };
        let mut fixed = footprint.elements(steps + POLYS * len as f64 + coeffs, 0.0)
            + transformed * footprint.transformed(2 * len);
        if n == 1
            && fixed > WEIGHED_FROM
            && (degree < self.degree() || power_of_x(self.f).is_some())
        {
            fixed = fixed.min(series_bytes(&footprint, degree));
        }
        match footprint.grows() {
            true => fixed + footprint.product(2 * degree, self.height()),
            false => fixed,
        }
    }

    fn degree(&self) -> usize {
        self.f.degree().unwrap_or(0)
    }

    /// A bound on the number of coefficients before the remainder is taken.
    fn unreduced_len(&self) -> usize {
        self.powers().fold(self.shape[0].max(1), |len, (g, exponent)| {
            len.saturating_add(exponent.saturating_mul(g.degree().unwrap_or(0)))
        })
    }

    /// Each argument, with its greatest exponent.
    fn powers(&self) -> impl Iterator<Item = (&Poly<R>, usize)> {
        self.arguments.iter().zip(&self.shape[1..]).map(|(g, len)| (*g, len.saturating_sub(1)))
    }

    /// The height of the result, roughly. Each degree that is reduced multiplies by a root of `f`.
    fn height(&self) -> f64 {
        let (ring, degree) = (self.f.ring(), self.degree());
        let bulk = ring.bulk();
        let most = |coeffs: &[R::Elem]| coeffs.iter().map(|c| bulk.height(c)).fold(0.0, f64::max);
        let growth = |(g, exponent): (&Poly<R>, usize)| {
            let terms = g.coeffs().iter().filter(|c| !ring.is_zero(c)).count().max(1);
            exponent as f64 * (most(g.coeffs()) + (terms as f64).log2() / 2.0)
        };
        let lower = self.f.coeffs()[..degree].iter().rev().zip(1usize..);
        let root = lower.map(|(c, gap)| bulk.height(c) / gap as f64).fold(0.0, f64::max);
        most(self.coeffs)
            + self.powers().map(growth).sum::<f64>()
            + root * self.unreduced_len().saturating_sub(degree) as f64
    }
}

/// The bytes for a composition of series. Each level of the way down keeps its transforms for the way
/// up.
pub(crate) fn series_bytes(footprint: &Footprint, precision: usize) -> f64 {
    let len = 2 * precision.next_power_of_two();
    2.0 * f64::from(len.ilog2() + 4) * len as f64 * footprint.transformed(len)
}

/// The n for which `f` is `xⁿ` times a unit.
pub(crate) fn power_of_x<R: Ring>(f: &Poly<R>) -> Option<usize> {
    let (leading, lower) = f.coeffs().split_last()?;
    let is_power = lower.iter().all(|c| f.ring().is_zero(c)) && f.ring().inv(leading).is_some();
    is_power.then_some(lower.len())
}
