//! One polynomial in two variables, for many arguments and moduli.

use fastpoly::unstable::raw;

use super::{Composer, Route, Substitution, check_variables};
use crate::{KernelChoice, MPoly, Modulus, Poly, Result, Ring, Size};

/// The compositions over which the preparation is expected to be repaid.
const USES: usize = 1 << 10;

/// A polynomial `p(X, Y)` whose coefficients are transformed once, for `p(X, g(X)) rem f` with many
/// `g` and `f`. For many `p` with one `g` and `f`, there is
/// [`compose_bivariate_each`](crate::compose_bivariate_each).
///
/// ```
/// use modcomp::{MPoly, Modulus, Poly, PreparedBivariate, Zn};
///
/// let ring = Zn::new(101)?;
/// let p = PreparedBivariate::new(MPoly::new(&ring, &[2, 3], [0, 0, 1, 1, 0, 0])?, 2)?; // y² + x
/// let f = Modulus::new(&Poly::new(&ring, [1, 0, 1]))?;
/// assert_eq!(p.compose(&Poly::new(&ring, [1, 1]), &f)?.coeffs(), [0, 3]);
/// assert_eq!(p.compose(&Poly::new(&ring, [5]), &f)?.coeffs(), [25, 1]);
/// # Ok::<(), modcomp::Error>(())
/// ```
#[derive(Debug)]
pub struct PreparedBivariate<R: Ring>(Composer<R>);

impl<R: Ring> PreparedBivariate<R> {
    /// Prepares `p` for moduli of about this `degree`. Any other works too, only more slowly.
    ///
    /// # Errors
    /// Unless `p` has two variables.
    pub fn new(p: MPoly<R>, degree: usize) -> Result<Self> {
        check_variables(&p, 2)?;
        // Longer transforms would save little, and take memory in proportion.
        let degree = degree.clamp(1, 32 * p.shape()[0].max(16));
        let route = Route::cheapest(p.ring(), p.shape(), degree, USES, KernelChoice::Auto);
        let shape = p.shape().to_vec();
        Ok(Self(Composer::new(vec![p], shape, route)))
    }

    /// The polynomial `p`.
    pub fn poly(&self) -> &MPoly<R> {
        &self.0.polys()[0]
    }

    /// `p(X, g(X)) rem f`, at the cost of [`compose_bivariate`](crate::compose_bivariate) or less.
    ///
    /// # Errors
    /// Unless the rings agree, and the steps fit in memory.
    pub fn compose(&self, g: &Poly<R>, f: &Modulus<R>) -> Result<Poly<R>> {
        let p = self.poly();
        raw::same_ring(p.ring(), g.ring())?;
        raw::same_ring(p.ring(), f.poly().ring())?;
        let size = Size { shape: p.shape(), coeffs: p.coeffs(), arguments: &[g], f: f.poly() };
        let smaller = match size.modulus()? {
            std::borrow::Cow::Owned(smaller) => Some(Modulus::new(&smaller)?),
            std::borrow::Cow::Borrowed(_) => None,
        };
        let f = smaller.as_ref().unwrap_or(f);
        let steps = self.0.powers(&Substitution { arguments: vec![g.clone()], f }, true);
        Ok(self.0.compose(&[(f, &steps)])?.concat().remove(0))
    }
}
