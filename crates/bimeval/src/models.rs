//! The code for each model, as a table of functions. It is compiled once, in this crate, so a program
//! compiles only the conversions to it.

use std::{any::Any, borrow::Cow};

use fastpoly::unstable::{
    model::Numbers,
    raw::{Bulk, may_round},
};

use crate::{
    Basis, BigZn, BinaryField, Complexes, Error, Extension, MPoly, Options, Plan, Reals, Result,
    Ring, Zn,
    algorithms::series::Floats,
    families::{
        self, composite, floats,
        numbers::{on_grid, solving},
    },
    inverse::{Problem, Solvers},
    job::{Family, Job},
    kept::{LastShelf, NO_SHELF, Prepared},
    planner,
    points::{self, Points, Progress, Values},
    polys::Polys,
    run,
    terms::Terms,
};

/// An argument that has been taken to the model, and is kept in that form.
pub(crate) type Held = dyn Any + Send + Sync;

/// All that a call of evaluation says, beside its polynomials and its points.
#[derive(Clone, Copy)]
pub(crate) struct Request<'a> {
    pub(crate) options: &'a Options,
    /// Whether the points are the axes of a grid, none of which is empty.
    pub(crate) is_grid: bool,
    pub(crate) wanted: Wanted<'a>,
    /// Present if the polynomials are kept.
    pub(crate) prepared: Option<&'a Prepared>,
    /// Present if the points are kept.
    pub(crate) shelf: Option<&'a LastShelf>,
}

#[derive(Clone, Copy)]
pub(crate) enum Wanted<'a> {
    Values(Progress<'a>),
    Plan,
    Both(Progress<'a>),
}

impl Wanted<'_> {
    /// The values, with no word on the progress.
    pub(crate) const QUIETLY: Self = Self::Values(&|_| ());
}

impl<'a> Request<'a> {
    /// That of a call at a list of points, of which nothing is kept.
    pub(crate) fn new(options: &'a Options, wanted: Wanted<'a>) -> Self {
        Self { options, is_grid: false, wanted, prepared: None, shelf: None }
    }
}

/// The values and the plan, as far as they were wanted.
pub(crate) type Outcome<R> = (Values<R>, Option<Plan>);

type Align<M> = for<'a> fn(&M, Vec<Cow<'a, MPoly<M>>>) -> Result<Polys<'a, M>>;
type Evaluate<M> = fn(Option<&Family<M>>, &Polys<M>, &Points<M>, Request) -> Result<Outcome<M>>;
type Gradient<M> = fn(&MPoly<M>, &Options) -> Result<Vec<MPoly<M>>>;
type Invert<M> = fn(&Solvers<M>, &Problem<M>, Progress) -> Result<MPoly<M>>;

/// The entries into the code for one model.
pub(crate) struct Code<M: Ring> {
    pub(crate) align: Align<M>,
    pub(crate) evaluate: Evaluate<M>,
    pub(crate) gradient: Gradient<M>,
    pub(crate) invert: Invert<M>,
    pub(crate) family: Option<Family<M>>,
    pub(crate) solvers: Solvers<M>,
}

impl<M: Ring> Code<M> {
    const fn new(family: Option<Family<M>>, solvers: Solvers<M>, gradient: Gradient<M>) -> Self {
        let align: Align<M> = |ring, polys| Polys::aligned(ring, polys);
        Self { align, evaluate, gradient, invert: Solvers::solve, family, solvers }
    }

    /// That of an exact ring, or of one that has declared no model.
    pub(crate) const fn exact(family: Option<Family<M>>) -> Self {
        Self::new(family, Solvers::IN_THE_RING, gradient)
    }
}

impl<M: Floats> Code<M> {
    const FLOATS: Self = Self::new(Some(floats::family()), Solvers::OVER_FLOATS, floats::gradient);
}

/// Gives each model a function that is not generic, and so is compiled here. Without its feature, the
/// function is inlined: then it is compiled only in a program that calls it.
macro_rules! models {
    ($($name:ident: $model:ty $(, if $feature:literal)? => $code:expr;)+) => {$(
        #[cfg_attr(all($(feature = $feature)?), inline(never))]
        #[cfg_attr(not(all($(feature = $feature)?)), inline)]
        pub(crate) fn $name() -> &'static Code<$model> {
            &const { $code }
        }
    )+};
}

models! {
    words: Zn => Code::exact(Some(composite::family()));
    limbs: BigZn, if "big-zn" => Code::exact(Some(composite::family()));
    word_extension: Extension<Zn>, if "extensions" => Code::exact(None);
    binary: BinaryField, if "binary-fields" => Code::exact(None);
    reals: Reals, if "floats" => Code::FLOATS;
    complexes: Complexes, if "floats" => Code::FLOATS;
    numbers: Numbers, if "numbers" => {
        let (of_shape, vanishing) = (solving::interpolate, solving::vanish);
        let solvers = Solvers { on_grid: on_grid::on_grid, of_shape, vanishing };
        Code::new(Some(families::numbers::family()), solvers, gradient)
    };
}

/// Plans an evaluation, and runs it if the values are wanted.
fn evaluate<M: Ring>(
    family: Option<&Family<M>>,
    polys: &Polys<M>,
    points: &Points<M>,
    Request { options, is_grid, wanted, prepared, shelf }: Request,
) -> Result<Outcome<M>> {
    let kept = shelf.map(|last| last.for_shape(&polys.shape));
    let (polys, shelf) = match &kept {
        Some((shape, shelf)) => (&polys.filled_up(shape)?, shelf),
        None => (polys, &NO_SHELF),
    };
    // Points that are kept are in normal form already.
    let normal = if kept.is_none() { points::normalised(&polys.ring, points) } else { None };
    let normal = normal.as_deref().map(points::borrowed);
    let points = normal.as_deref().unwrap_or(points);
    let job = &Job { polys, points, is_grid, terms: Terms::of(options), family, prepared, shelf };
    let recipe = planner::plan(job)?;
    let plan = || Some(Plan::new(&recipe, job.extent(), polys.ring.bulk().simd(), options));
    let (progress, plan): (Progress, _) = match wanted {
        Wanted::Plan => return Ok((Vec::new(), plan())),
        Wanted::Values(progress) => (progress, None),
        Wanted::Both(progress) => (progress, plan()),
    };
    let mut values = run::run(&recipe, job, progress)?;
    if const { may_round::<M>() } && !polys.ring.is_exact() {
        run::settle_non_finite(job, &mut values)?;
    }
    prepared.inspect(|prepared| prepared.count_call());
    Ok((values, plan))
}

fn gradient<M: Ring>(p: &MPoly<M>, options: &Options) -> Result<Vec<MPoly<M>>> {
    match options.basis {
        Basis::Monomial => Ok(p.gradient()),
        other => Err(Error::no_basis(other)),
    }
}
