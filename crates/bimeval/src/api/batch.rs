//! The calls that evaluate several polynomials at the same points.

use std::{fmt, panic::AssertUnwindSafe};

use fastpoly::unstable::{memory, threads};

use super::groups::{self, Group};
use crate::{
    Basis, MPoly, Options, Plan, Result, Ring,
    boundary::{self, Argument, Boundary},
    check,
    error::check_room,
    kept::Prepared,
    models::{Held, Outcome, Request, Wanted},
    points::{Points, lengths},
};

/// For each of `polys`, its values at the points, which are given as for [`evaluate`](crate::evaluate).
///
/// All work that depends on the points alone is done once (Lemma 10 (iii)). The degrees may differ.
///
/// # Errors
/// [`Error::Mismatch`](crate::Error::Mismatch) if a polynomial has another ring than the first, or not one variable for each
/// coordinate; and otherwise as [`evaluate`](crate::evaluate).
///
/// ```
/// use bimeval::{Zn, evaluate_each, text};
///
/// let ring = Zn::new(998_244_353)?;
/// let map = [text::parse(&ring, "x^2 + y")?, text::parse(&ring, "x*y")?];
/// assert_eq!(evaluate_each(&map, &[&[1, 4], &[2, 3]])?, [[3, 19], [2, 12]]);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn evaluate_each<R: Ring>(
    polys: &[MPoly<R>],
    coordinates: &[&[R::Elem]],
) -> Result<Vec<Vec<R::Elem>>> {
    let count = check::coordinates(&lengths(coordinates))?;
    let Some(ring) = polys.first().map(MPoly::ring) else { return Ok(Vec::new()) };
    let (groups, boundary) = (Group::of(polys, ring, coordinates.len())?, boundary::of(ring)?);
    let evaluate = |k: usize, wanted: Wanted| {
        let (polys, points) = (groups[k].pick(polys), Argument::Given(coordinates));
        boundary.evaluate(Argument::Given(&polys), points, Request::new(&Options::new(), wanted))
    };
    Ok(groups::in_order::<R>(&groups, count, Wanted::QUIETLY, &evaluate)?.0)
}

/// The values of `p` at the points, and then those of its derivative by each variable in turn.
///
/// # Errors
/// As [`evaluate`](crate::evaluate).
///
/// ```
/// use bimeval::{Zn, evaluate_with_gradient, text};
///
/// let ring = Zn::new(998_244_353)?;
/// let p = text::parse(&ring, "x^2*y")?;
/// assert_eq!(evaluate_with_gradient(&p, &[&[3], &[5]])?, [[45], [30], [9]]);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn evaluate_with_gradient<R: Ring>(
    p: &MPoly<R>,
    coordinates: &[&[R::Elem]],
) -> Result<Vec<Vec<R::Elem>>> {
    check::variables(p.variables())?;
    check::points(p.variables(), &lengths(coordinates))?;
    evaluate_each(&with_gradients(std::slice::from_ref(p), &Options::new())?, coordinates)
}

/// Each of `polys`, followed by its derivatives in the basis and on the domain of the `options`.
///
/// # Errors
/// If they do not go together, or there is no room.
pub fn with_gradients<R: Ring>(polys: &[MPoly<R>], options: &Options) -> Result<Vec<MPoly<R>>> {
    // A derivative is copied once more, to its own shape.
    let bytes = |p: &MPoly<R>| (p.variables() + 2) as f64 * memory::bytes_of(p.ring(), p.coeffs());
    check_room("the gradient", polys.iter().map(bytes).sum(), "lower the degrees")?;
    let mut all = Vec::new();
    for (number, p) in polys.iter().enumerate() {
        threads::checkpoint();
        check::member(number, p, polys[0].ring(), polys[0].variables())?;
        all.push(p.clone());
        all.extend(boundary::of(p.ring())?.gradient(p, options)?);
    }
    Ok(all)
}

/// An [`Evaluator`](crate::Evaluator) of several polynomials, which share the work on the points.
///
/// ```
/// use bimeval::{BatchEvaluator, MPoly, Ring, Zn};
///
/// let ring = Zn::new(998_244_353)?;
/// let polys = [MPoly::random(&ring, &[50, 50], 1)?, MPoly::random(&ring, &[40, 50], 2)?];
/// let evaluator = BatchEvaluator::new(&polys)?;
/// for seed in [10, 20] {
///     let (xs, ys) = (ring.random_elements(1000, seed), ring.random_elements(1000, seed + 1));
///     let values = evaluator.evaluate(&[&xs, &ys])?;
///     assert_eq!(values[1][7], polys[1].evaluate(&[xs[7], ys[7]])?);
/// }
/// # Ok::<(), bimeval::Error>(())
/// ```
pub struct BatchEvaluator<R: Ring> {
    variables: usize,
    options: Options,
    groups: Vec<Group>,
    /// A panic leaves these whole, as all that changes in them is a cache behind a lock.
    boundary: AssertUnwindSafe<Box<dyn Boundary<R>>>,
    /// The polynomials of each group, and what has been prepared for them.
    held: AssertUnwindSafe<Vec<(Box<Held>, Prepared)>>,
}

/// As [`BatchEvaluator::with_options`], but `polys`, which may fill the memory, are not copied.
///
/// # Errors
/// As that function.
pub fn owning<R: Ring>(polys: Vec<MPoly<R>>, options: Options) -> Result<BatchEvaluator<R>> {
    let first = polys.first().ok_or_else(groups::no_polynomials)?;
    let (variables, groups) =
        (first.variables(), Group::of(&polys, first.ring(), first.variables())?);
    check::options(&options)?;
    let boundary = AssertUnwindSafe(boundary::of(first.ring())?);
    let mut polys: Vec<_> = polys.into_iter().map(Some).collect();
    let hold = |group: &Group| {
        let members = group.members.iter().filter_map(|&k| polys[k].take()).collect();
        Ok((boundary.hold_polys(members)?, Prepared::default()))
    };
    let held = AssertUnwindSafe(groups.iter().map(hold).collect::<Result<_>>()?);
    let evaluator = BatchEvaluator { variables, options, groups, boundary, held };
    // A basis that does not suit the ring, the domain or the algorithm shows without any points.
    if evaluator.options.basis != Basis::Monomial {
        evaluator.plan(&vec![&[][..]; variables])?;
    }
    Ok(evaluator)
}

/// As [`BatchEvaluator::evaluate_with_progress`], and fails as that, but makes no plan.
pub fn values_of_batch<R: Ring>(
    evaluator: &BatchEvaluator<R>,
    coordinates: &[&[R::Elem]],
    progress: &(dyn Fn(usize) + Sync),
) -> Result<Vec<Vec<R::Elem>>> {
    Ok(evaluator.at_points(coordinates, Wanted::Values(progress))?.0)
}

impl<R: Ring> BatchEvaluator<R> {
    /// An evaluator of `polys` with the default options.
    ///
    /// # Errors
    /// If there are none; or [`Error::Mismatch`](crate::Error::Mismatch) if one has another ring or number of variables than
    /// the first.
    pub fn new(polys: &[MPoly<R>]) -> Result<Self> {
        Self::with_options(polys, Options::new())
    }

    /// An evaluator of `polys` with these `options`.
    ///
    /// # Errors
    /// As [`BatchEvaluator::new`], or if the block size is zero.
    pub fn with_options(polys: &[MPoly<R>], options: Options) -> Result<Self> {
        let bytes = polys.iter().map(|p| memory::bytes_of(p.ring(), p.coeffs())).sum();
        check_room("a copy of the polynomials", bytes, "take one at a time")?;
        owning(polys.to_vec(), options)
    }

    /// An evaluator of each of `polys` and then of its derivative by each variable, in the basis and on
    /// the domain of the `options`.
    ///
    /// # Errors
    /// As [`BatchEvaluator::with_options`].
    pub fn with_gradients(polys: &[MPoly<R>], options: Options) -> Result<Self> {
        owning(with_gradients(polys, &options)?, options)
    }

    /// For each polynomial, its values on a Cartesian grid.
    ///
    /// # Errors
    /// As [`Evaluator::evaluate_grid`](crate::Evaluator::evaluate_grid).
    pub fn evaluate_grid(&self, axes: &[&[R::Elem]]) -> Result<Vec<Vec<R::Elem>>> {
        match check::grid(self.variables, &lengths(axes))? {
            0 => Ok(vec![Vec::new(); self.groups.iter().map(|group| group.members.len()).sum()]),
            count => Ok(self.call(axes, count, true, Wanted::QUIETLY)?.0),
        }
    }

    /// For each polynomial, its values at the points.
    ///
    /// # Errors
    /// As [`Evaluator::evaluate`](crate::Evaluator::evaluate).
    pub fn evaluate(&self, coordinates: &[&[R::Elem]]) -> Result<Vec<Vec<R::Elem>>> {
        Ok(self.at_points(coordinates, Wanted::QUIETLY)?.0)
    }

    /// As [`BatchEvaluator::evaluate`], and returns the [plan](BatchEvaluator::plan) that it followed.
    ///
    /// `progress` is called, from any thread, with numbers that add up to the number of points.
    ///
    /// # Errors
    /// As [`BatchEvaluator::evaluate`].
    pub fn evaluate_with_progress(
        &self,
        coordinates: &[&[R::Elem]],
        progress: impl Fn(usize) + Sync,
    ) -> Result<(Vec<Vec<R::Elem>>, Plan)> {
        groups::with_plan(self.at_points(coordinates, Wanted::Both(&progress))?)
    }

    /// The plan that the next evaluation at these points would follow. Polynomials of very different
    /// sizes are evaluated apart: then it is that of the slowest group, with the time of all.
    ///
    /// # Errors
    /// As [`Evaluator::plan`](crate::Evaluator::plan).
    pub fn plan(&self, coordinates: &[&[R::Elem]]) -> Result<Plan> {
        Ok(groups::with_plan(self.at_points(coordinates, Wanted::Plan)?)?.1)
    }

    fn at_points(&self, points: &Points<R>, wanted: Wanted) -> Result<Outcome<R>> {
        check::points(self.variables, &lengths(points))?;
        self.call(points, points[0].len(), false, wanted)
    }

    fn call(
        &self,
        points: &Points<R>,
        count: usize,
        is_grid: bool,
        wanted: Wanted,
    ) -> Result<Outcome<R>> {
        groups::in_order::<R>(&self.groups, count, wanted, &|k, wanted| {
            let (polys, prepared) = &self.held[k];
            let request = Request {
                is_grid,
                prepared: Some(prepared),
                ..Request::new(&self.options, wanted)
            };
            self.boundary.evaluate(Argument::Held(&**polys), Argument::Given(points), request)
        })
    }
}

impl<R: Ring> fmt::Debug for BatchEvaluator<R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut fields = f.debug_struct("BatchEvaluator");
        fields
            .field("variables", &self.variables)
            .field("options", &self.options)
            .finish_non_exhaustive()
    }
}
