//! Power projection: the transpose of composition.

use fastpoly::unstable::raw::{self, RawModulus};

use crate::{Argument, Error, Options, Poly, Result, Ring, steps};

/// The values of a linear form at `gⁱ rem f`, for `i < count`, at the cost of one composition.
///
/// The `form` is given by its values at `1, x, x², …` below the degree of `f`; those that are left
/// out are zero. The sequence has the minimal polynomial of `g`, or a factor, as its own.
///
/// # Errors
/// If the rings differ, `f` is zero or its leading coefficient no unit, the form is longer than
/// the degree of `f`, or `count` values do not fit in memory.
///
/// ```
/// use modcomp::{Poly, Zn, power_projection};
///
/// // The coefficient of x in xⁱ rem x² − x − 1 is a Fibonacci number.
/// let ring = Zn::new(101)?;
/// let (x, f) = (Poly::new(&ring, [0, 1]), Poly::new(&ring, [100, 100, 1]));
/// assert_eq!(power_projection(&[0, 1], 8, &x, &f)?, [0, 1, 1, 2, 3, 5, 8, 13]);
/// # Ok::<(), modcomp::Error>(())
/// ```
pub fn power_projection<R: Ring>(
    form: &[R::Elem],
    count: usize,
    g: &Poly<R>,
    f: &Poly<R>,
) -> Result<Vec<R::Elem>> {
    raw::size_of_shape::<R>(&[count])?;
    Argument::with_options(g, f, Options::new().uses(1).len(count))?.power_projection(form, count)
}

impl<R: Ring> Argument<R> {
    /// [`power_projection`], with the powers of this argument.
    ///
    /// # Errors
    /// If the form is longer than the degree of `f`, or `count` values do not fit in memory.
    pub fn power_projection(&self, form: &[R::Elem], count: usize) -> Result<Vec<R::Elem>> {
        let (f, ring, degree) = (&self.f, self.f.poly().ring(), self.f.degree());
        if form.len() > degree {
            let reason = format!("a form with {} values, modulo a degree of {degree}", form.len());
            return Err(Error::InvalidArgument(reason));
        }
        let mut values = Vec::with_capacity(raw::size_of_shape::<R>(&[count])?);

        // A form ℓ is held as the numerator of Σ ℓ(xⁱ) / xⁱ⁺¹ = N / f. Then a ↦ ℓ(h · a) has the
        // numerator h · N rem f, so the transposed giant step is an ordinary one.
        let mut reversed = vec![ring.zero(); degree - form.len()];
        reversed.extend(raw::canonical(ring, form).into_iter().rev());
        let mut numerator = raw::mul_range(ring, &reversed, f.poly().coeffs(), degree..2 * degree);
        let giant_step = f.prepare(self.giant_step.clone());
        while values.len() < count {
            let giant = (count - values.len()).div_ceil(self.baby_steps()).min(self.rows);
            let mut numerators = steps::progression(f, numerator, &giant_step, giant + 1);
            numerator = numerators.swap_remove(giant);
            let forms = numerators.into_iter().flat_map(|n| f.quotient(&n).into_iter().rev());
            let columns = raw::transpose(&forms.collect::<Vec<_>>(), giant, degree);
            let product =
                self.baby_steps.mul(&polymat::unstable::matrix(ring, degree, giant, columns))?;
            values.extend(raw::transpose(product.entries(), self.baby_steps(), giant));
        }
        values.truncate(count);
        Ok(values)
    }
}
