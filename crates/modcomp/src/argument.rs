//! Brent and Kung's composition.

use fastpoly::unstable::{cost::FRESH, raw, threads};
use polymat::Matrix;

use crate::{
    Kernel, KernelChoice, Modulus, Options, Poly, Result, Ring,
    steps::{self, Coeffs},
};

/// A polynomial `g` with its first powers modulo `f`, prepared for `p(g) rem f` with many `p`.
///
/// ```
/// use modcomp::{Argument, Options, Poly, Zn, compose};
///
/// let ring = Zn::new(998_244_353)?;
/// let (g, f) = (Poly::random(&ring, 300, 1), Poly::random(&ring, 301, 2));
/// let argument = Argument::with_options(&g, &f, Options::new().uses(10))?;
/// for seed in 0..10 {
///     let p = Poly::random(&ring, 300, seed);
///     assert_eq!(argument.compose(&p)?, compose(&p, &g, &f)?);
/// }
/// # Ok::<(), modcomp::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Argument<R: Ring> {
    pub(crate) f: Modulus<R>,
    /// Row `j` is `gʲ rem f`, for `j < S`.
    pub(crate) baby_steps: Matrix<R>,
    /// `g^S rem f`.
    pub(crate) giant_step: Coeffs<R>,
    /// How many rows as long as `f` may be held beside the baby steps.
    pub(crate) rows: usize,
}

impl<R: Ring> Argument<R> {
    /// Prepares `g`, of any degree, with the default [`Options`]: O(√(deg f)) products modulo `f`.
    ///
    /// # Errors
    /// If the rings differ, `f` is zero, or its leading coefficient is no unit.
    pub fn new(g: &Poly<R>, f: &Poly<R>) -> Result<Self> {
        Self::with_options(g, f, Options::new())
    }

    /// Prepares `g`, in one product modulo `f` for each baby step.
    ///
    /// # Errors
    /// As [`Argument::new`], or if the options allow a table that does not fit in memory.
    pub fn with_options(g: &Poly<R>, f: &Poly<R>, options: Options) -> Result<Self> {
        raw::same_ring(f.ring(), g.ring())?;
        Self::prepare(g, Modulus::new(f)?, options)
    }

    /// [`Argument::with_options`] with a prepared modulus, of which it keeps a copy.
    ///
    /// ```
    /// use modcomp::{Argument, Modulus, Options, Poly, Zn};
    ///
    /// let ring = Zn::new(17)?;
    /// let f = Modulus::new(&Poly::new(&ring, [15, 0, 0, 1]))?;
    /// let argument = Argument::with_modulus(&Poly::new(&ring, [3, 0, 1]), &f, Options::new())?;
    /// assert_eq!(argument.compose(&Poly::new(&ring, [1, 0, 1]))?.coeffs(), [10, 2, 6]);
    /// # Ok::<(), modcomp::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the rings differ, or the options allow a table that does not fit in memory.
    pub fn with_modulus(g: &Poly<R>, f: &Modulus<R>, options: Options) -> Result<Self> {
        raw::same_ring(f.poly().ring(), g.ring())?;
        Self::prepare(g, f.clone(), options)
    }

    fn prepare(g: &Poly<R>, f: Modulus<R>, options: Options) -> Result<Self> {
        let ring = &f.poly().ring().clone();
        let (degree, (baby, rows)) = (f.degree(), options.sizes(f.degree()));
        let baby = if degree == 0 { 1 } else { baby };
        let mut table = vec![ring.zero(); raw::size_of_shape::<R>(&[baby, degree])?];
        let mut powers = steps::powers(&f, g.coeffs(), baby + 1, steps::threads(&f, baby));
        let giant_step = powers.swap_remove(baby);
        threads::map_chunks(&mut table, degree.max(1), FRESH * degree as f64, &|j, row| {
            row[..powers[j].len()].clone_from_slice(&powers[j]);
        });
        Ok(Self {
            f,
            baby_steps: polymat::unstable::matrix(ring, baby, degree, table),
            giant_step,
            rows,
        })
    }

    /// The number S of powers of `g` that are kept.
    pub fn baby_steps(&self) -> usize {
        self.baby_steps.rows()
    }

    /// `p(g) rem f`. For m coefficients it takes m/S products modulo `f`, and a matrix product of
    /// O(m · deg f) operations.
    ///
    /// # Errors
    /// If the rings differ.
    pub fn compose(&self, p: &Poly<R>) -> Result<Poly<R>> {
        self.compose_with(p, &KernelChoice::Auto)
    }

    /// [`Argument::compose`], with the matrix product by `kernel`.
    ///
    /// # Errors
    /// If the rings differ, or the kernel fails.
    pub fn compose_with(&self, p: &Poly<R>, kernel: &impl Kernel) -> Result<Poly<R>> {
        let (f, ring, baby) = (&self.f, self.f.poly().ring(), self.baby_steps());
        raw::same_ring(ring, p.ring())?;
        let mut sum = Vec::new();
        for coeffs in p.coeffs().chunks(self.rows.saturating_mul(baby)).rev() {
            // With p = Σ pᵢ · Y^(i·S), row i of the product is pᵢ(g) rem f.
            let giant = coeffs.len().div_ceil(baby);
            let coeffs = raw::reshape(ring, coeffs, &[coeffs.len()], &[giant * baby]);
            let product = polymat::unstable::matrix(ring, giant, baby, coeffs)
                .mul_with(&self.baby_steps, kernel)?;

            // Horner's rule in g^S goes on from the sum of the higher rows.
            let mut terms: Vec<_> = product.entries().chunks(f.degree().max(1)).collect();
            terms.extend((!sum.is_empty()).then_some(&sum[..]));
            sum = steps::horner(f, &terms, &self.giant_step, steps::threads(f, giant));
        }
        Ok(raw::poly(ring, sum))
    }
}
