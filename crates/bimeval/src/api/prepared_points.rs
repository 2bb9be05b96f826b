//! One list of points, for polynomials that come one after the other.

use std::{fmt, panic::AssertUnwindSafe, slice::from_ref};

use fastpoly::unstable::{memory, raw};

use super::{
    batch,
    groups::{self, Group},
};
use crate::{
    MPoly, Options, Plan, Result, Ring,
    boundary::{self, Argument, Boundary},
    check,
    error::check_room,
    kept::LastShelf,
    models::{Held, Outcome, Request, Wanted},
    points::lengths,
};

/// The budget if the caller sets none, and the machine has twice as much free.
const DEFAULT_BUDGET: usize = 1 << 30;

/// Points at which many polynomials are evaluated, such as those of a code.
///
/// The first evaluation chooses a plan, and keeps it with all its work on the points: the places in a
/// grid, the trees and the baby steps of each block, or the cells of `nufft`. Over Z and Q and modulo a
/// composite that is the work modulo each prime. Later evaluations reuse it, if their polynomials have
/// the same shape or one at least half as large; any other shape takes its place. What does not fit the
/// [budget](PreparedPoints::with_budget) is computed again each time.
///
/// It can be shared among threads.
///
/// ```
/// use bimeval::{MPoly, PreparedPoints, Ring, Zn};
///
/// let ring = Zn::new(998_244_353)?;
/// let (xs, ys) = (ring.random_elements(5000, 1), ring.random_elements(5000, 2));
/// let points = PreparedPoints::new(&ring, &[&xs, &ys])?.with_budget(50 << 20);
/// for seed in [10, 20] {
///     let p = MPoly::random(&ring, &[100, 100], seed)?;
///     assert_eq!(points.evaluate(&p)?[7], p.evaluate(&[xs[7], ys[7]])?);
/// }
/// assert!(points.kept_bytes() <= 50 << 20);
/// # Ok::<(), bimeval::Error>(())
/// ```
pub struct PreparedPoints<R: Ring> {
    ring: R,
    variables: usize,
    count: usize,
    options: Options,
    /// A panic leaves these whole, as all that changes in them is a cache behind a lock.
    boundary: AssertUnwindSafe<Box<dyn Boundary<R>>>,
    held: AssertUnwindSafe<(Box<Held>, LastShelf)>,
}

impl<R: Ring> PreparedPoints<R> {
    /// A copy of the points, which are given as for [`evaluate`](crate::evaluate).
    ///
    /// # Errors
    /// If there is no coordinate or more than 64, or their lengths differ; if there is no room; or if the ring
    /// has declared a wrong [model](crate::model).
    pub fn new(ring: &R, coordinates: &[&[R::Elem]]) -> Result<Self> {
        Self::with_options(ring, coordinates, Options::new())
    }

    /// A copy of the points, with these `options` for all evaluations.
    ///
    /// # Errors
    /// As [`PreparedPoints::new`], or if the block size is zero.
    pub fn with_options(ring: &R, coordinates: &[&[R::Elem]], options: Options) -> Result<Self> {
        let (count, variables) = (check::coordinates(&lengths(coordinates))?, coordinates.len());
        check::variables(variables)?;
        check::options(&options)?;
        let bytes = coordinates.iter().map(|column| memory::bytes_of(ring, column)).sum();
        check_room("a copy of the points", bytes, "take fewer at a time")?;
        let boundary = AssertUnwindSafe(boundary::of(ring)?);
        let points = boundary.hold_points(coordinates)?;
        let shelf = LastShelf::new((memory::free() / 2.0).min(DEFAULT_BUDGET as f64));
        let held = AssertUnwindSafe((points, shelf));
        Ok(Self { ring: ring.clone(), variables, count, options, boundary, held })
    }

    /// Keeps at most about so many `bytes` beside the points, and starts anew. The default is 1 GiB, or
    /// half of the free memory if that is less.
    #[must_use]
    pub fn with_budget(mut self, bytes: usize) -> Self {
        self.held.0.1 = LastShelf::new(bytes as f64);
        self
    }

    /// The bytes that count against the budget now.
    pub fn kept_bytes(&self) -> usize {
        self.held.0.1.bytes() as usize
    }

    /// The values of `p` at the points.
    ///
    /// # Errors
    /// If `p` has another ring, and otherwise as [`Evaluator::evaluate`](crate::Evaluator::evaluate).
    pub fn evaluate(&self, p: &MPoly<R>) -> Result<Vec<R::Elem>> {
        Ok(self.alone(p, Wanted::QUIETLY)?.0.remove(0))
    }

    /// As [`PreparedPoints::evaluate`], and returns the plan that it followed.
    ///
    /// `progress` is called, from any thread, with numbers that add up to the number of points.
    ///
    /// # Errors
    /// As [`PreparedPoints::evaluate`].
    pub fn evaluate_with_progress(
        &self,
        p: &MPoly<R>,
        progress: impl Fn(usize) + Sync,
    ) -> Result<(Vec<R::Elem>, Plan)> {
        let (mut values, plan) = groups::with_plan(self.alone(p, Wanted::Both(&progress))?)?;
        Ok((values.remove(0), plan))
    }

    /// The values of `p` at the points, and then those of its derivative by each variable, in the basis
    /// and on the domain of the options.
    ///
    /// # Errors
    /// As [`PreparedPoints::evaluate`].
    ///
    /// ```
    /// use bimeval::{PreparedPoints, Zn, text};
    ///
    /// let ring = Zn::new(101)?;
    /// let points = PreparedPoints::new(&ring, &[&[3], &[5]])?;
    /// assert_eq!(points.evaluate_with_gradient(&text::parse(&ring, "x^2*y")?)?, [[45], [30], [9]]);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn evaluate_with_gradient(&self, p: &MPoly<R>) -> Result<Vec<Vec<R::Elem>>> {
        self.check(p)?;
        self.evaluate_each(&batch::with_gradients(from_ref(p), &self.options)?)
    }

    /// For each of `polys`, its values at the points.
    ///
    /// # Errors
    /// As [`evaluate_each`](crate::evaluate_each).
    pub fn evaluate_each(&self, polys: &[MPoly<R>]) -> Result<Vec<Vec<R::Elem>>> {
        Ok(self.call(polys, Wanted::QUIETLY)?.0)
    }

    /// As [`PreparedPoints::evaluate_each`], with `progress` and a plan as from
    /// [`BatchEvaluator::evaluate_with_progress`](crate::BatchEvaluator::evaluate_with_progress).
    ///
    /// # Errors
    /// As [`PreparedPoints::evaluate_each`], or if there is no polynomial.
    pub fn evaluate_each_with_progress(
        &self,
        polys: &[MPoly<R>],
        progress: impl Fn(usize) + Sync,
    ) -> Result<(Vec<Vec<R::Elem>>, Plan)> {
        groups::with_plan(self.call(polys, Wanted::Both(&progress))?)
    }

    /// The plan that an evaluation of `p` would follow, which is kept for it. Its estimates include a
    /// share of the work on the points, whether that has been done or not.
    ///
    /// # Errors
    /// As [`PreparedPoints::evaluate`], but a missing inverse shows only in the evaluation.
    pub fn plan(&self, p: &MPoly<R>) -> Result<Plan> {
        Ok(groups::with_plan(self.alone(p, Wanted::Plan)?)?.1)
    }

    fn check(&self, p: &MPoly<R>) -> Result<()> {
        raw::same_ring(&self.ring, p.ring())?;
        check::points(p.variables(), &vec![self.count; self.variables])
    }

    fn alone(&self, p: &MPoly<R>, wanted: Wanted) -> Result<Outcome<R>> {
        self.check(p)?;
        self.call(from_ref(p), wanted)
    }

    fn call(&self, polys: &[MPoly<R>], wanted: Wanted) -> Result<Outcome<R>> {
        let (groups, (points, shelf)) =
            (Group::of(polys, &self.ring, self.variables)?, &*self.held);
        groups::in_order::<R>(&groups, self.count, wanted, &|k, wanted| {
            let request = Request { shelf: Some(shelf), ..Request::new(&self.options, wanted) };
            self.boundary.evaluate(
                Argument::Given(&groups[k].pick(polys)),
                Argument::Held(&**points),
                request,
            )
        })
    }
}

/// As [`PreparedPoints::evaluate_each_with_progress`], and fails as that, but makes no plan.
pub fn values_at_prepared<R: Ring>(
    points: &PreparedPoints<R>,
    polys: &[MPoly<R>],
    progress: &(dyn Fn(usize) + Sync),
) -> Result<Vec<Vec<R::Elem>>> {
    Ok(points.call(polys, Wanted::Values(progress))?.0)
}

impl<R: Ring> fmt::Debug for PreparedPoints<R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut fields = f.debug_struct("PreparedPoints");
        fields.field("ring", &self.ring).field("count", &self.count).finish_non_exhaustive()
    }
}
