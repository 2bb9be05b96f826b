//! The calls that evaluate one polynomial.

use super::batch;
use crate::{
    BatchEvaluator, MPoly, Options, Plan, Result, Ring,
    boundary::{self, Argument},
    check,
    models::{Request, Wanted},
    points::{Points, lengths},
};

/// The values of `p` at many points, by the algorithm that is expected to be fastest.
///
/// `coordinates` has one slice for each variable, so point `k` is `(xs[k], ys[k])`. Points may
/// repeat. The work is shared among the threads of the caller's rayon pool. Over a field, n²
/// points and n × n coefficients take about n^2.5 steps at the sizes that fit a computer, and n² on
/// a grid; [`Algorithm`](crate::Algorithm) has the details.
///
/// Over floats, a coordinate that is NaN makes the value NaN, even if its variable does not occur.
///
/// # Errors
/// If `p` has more than 64 variables, or there is not one slice for each, or their lengths
/// differ; if the values do not fit in memory; or if the ring has declared a wrong
/// [model](crate::model).
///
/// ```
/// use bimeval::{MPoly, Zn, evaluate};
///
/// let ring = Zn::new(998_244_353)?;
/// let p = MPoly::new(&ring, &[2, 2], [1, 2, 3, 4])?; // 1 + 2y + 3x + 4xy
/// let (xs, ys) = ([0, 1, 10], [0, 1, 100]);
/// assert_eq!(evaluate(&p, &[&xs, &ys])?, [1, 10, 4231]);
/// # Ok::<(), bimeval::Error>(())
/// ```
pub fn evaluate<R: Ring>(p: &MPoly<R>, coordinates: &[&[R::Elem]]) -> Result<Vec<R::Elem>> {
    check::variables(p.variables())?;
    check::points(p.variables(), &lengths(coordinates))?;
    once(p, coordinates, false)
}

/// The values of `p` on the Cartesian grid that has one of `axes` for each variable.
///
/// The last axis is contiguous: in two variables, `p(xs[i], ys[j])` is at `i · ys.len() + j`. Nodes
/// may repeat. With n nodes and n coefficients on each of d axes this takes Õ(nᵈ) operations in
/// any exact ring, and less if an axis is a geometric progression or a coset of roots of unity, in
/// any order. Over floats it takes O(nᵈ⁺¹), and is as accurate as Horner's rule.
///
/// # Errors
/// Unless there is one axis for each variable, and the grid fits in memory.
///
/// ```
/// use bimeval::{MPoly, Zn, evaluate_grid};
///
/// let p = MPoly::new(&Zn::new(101)?, &[2, 2], [0, 1, 10, 0])?; // y + 10x
/// assert_eq!(evaluate_grid(&p, &[&[1, 2], &[3, 4, 5]])?, [13, 14, 15, 23, 24, 25]);
/// # Ok::<(), bimeval::Error>(())
/// ```
pub fn evaluate_grid<R: Ring>(p: &MPoly<R>, axes: &[&[R::Elem]]) -> Result<Vec<R::Elem>> {
    if check::grid(p.variables(), &lengths(axes))? == 0 {
        return Ok(Vec::new());
    }
    once(p, axes, true)
}

fn once<R: Ring>(p: &MPoly<R>, points: &Points<R>, is_grid: bool) -> Result<Vec<R::Elem>> {
    let options = Options::new();
    let request = Request { is_grid, ..Request::new(&options, Wanted::QUIETLY) };
    let (polys, points) = (Argument::Given(&[p][..]), Argument::Given(points));
    Ok(boundary::of(p.ring())?.evaluate(polys, points, request)?.0.remove(0))
}

/// A polynomial with its [`Options`], to be evaluated any number of times.
///
/// It keeps what it has prepared from one call to the next, and can be shared among threads.
///
/// ```
/// use bimeval::{Algorithm, Evaluator, MPoly, Options, Ring, Zn};
///
/// let ring = Zn::new(998_244_353)?;
/// let p = MPoly::random(&ring, &[50, 50], 1)?;
/// let evaluator = Evaluator::with_options(p.clone(), Options::new().algorithm(Algorithm::Nz))?;
/// for seed in [10, 20] {
///     let (xs, ys) = (ring.random_elements(1000, seed), ring.random_elements(1000, seed + 1));
///     let values = evaluator.evaluate(&[&xs, &ys])?;
///     assert_eq!(values[7], p.evaluate(&[xs[7], ys[7]])?);
/// }
/// # Ok::<(), bimeval::Error>(())
/// ```
#[derive(Debug)]
pub struct Evaluator<R: Ring> {
    batch: BatchEvaluator<R>,
}

impl<R: Ring> Evaluator<R> {
    /// An evaluator of `p` with the default options. The first call that needs `p` transformed
    /// transforms it.
    ///
    /// # Errors
    /// If `p` has more than 64 variables.
    pub fn new(p: MPoly<R>) -> Result<Self> {
        Self::with_options(p, Options::new())
    }

    /// An evaluator of `p` with these `options`.
    ///
    /// # Errors
    /// If `p` has more than 64 variables, the block size is zero, or the basis, the
    /// domain or the algorithm does not suit the others or the ring.
    pub fn with_options(p: MPoly<R>, options: Options) -> Result<Self> {
        Ok(Self { batch: batch::owning(vec![p], options)? })
    }

    /// The values at the points, which are given as for [`evaluate`].
    ///
    /// # Errors
    /// As [`evaluate`]. An algorithm that was asked for by name also fails if it does not apply, or
    /// needs an inverse that the ring lacks.
    pub fn evaluate(&self, coordinates: &[&[R::Elem]]) -> Result<Vec<R::Elem>> {
        Ok(self.batch.evaluate(coordinates)?.remove(0))
    }

    /// As [`Evaluator::evaluate`], and returns the plan that it followed.
    ///
    /// `progress` is called, from any thread, with the number of points that have just got their
    /// values. These numbers add up to the number of points.
    ///
    /// # Errors
    /// As [`Evaluator::evaluate`].
    pub fn evaluate_with_progress(
        &self,
        coordinates: &[&[R::Elem]],
        progress: impl Fn(usize) + Sync,
    ) -> Result<(Vec<R::Elem>, Plan)> {
        let (mut values, plan) = self.batch.evaluate_with_progress(coordinates, progress)?;
        Ok((values.remove(0), plan))
    }

    /// The values on a Cartesian grid, as [`evaluate_grid`] gives them. Of the
    /// options, only the basis and the domain count.
    ///
    /// # Errors
    /// As that function.
    pub fn evaluate_grid(&self, axes: &[&[R::Elem]]) -> Result<Vec<R::Elem>> {
        Ok(self.batch.evaluate_grid(axes)?.remove(0))
    }

    /// The plan that the next evaluation at these points would follow. It takes time at most
    /// soft-linear in their number.
    ///
    /// # Errors
    /// As [`Evaluator::evaluate`], but a missing inverse shows only in the evaluation.
    pub fn plan(&self, coordinates: &[&[R::Elem]]) -> Result<Plan> {
        self.batch.plan(coordinates)
    }
}
