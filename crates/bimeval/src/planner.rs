//! From a job to its recipe, by estimated time and within the memory that is free.

use fastpoly::unstable::{
    cost::{CALL, Costs, WAKE_THREAD},
    memory::{self, Footprint, WEIGHED_FROM},
    raw::Bulk,
};

use crate::{
    Algorithm, Basis, Error, Result, Ring, Ties,
    algorithms::{
        direct,
        grid::{detect, extension, nodes::Places, schedule::Schedule, slant::Slanted},
        horner,
        nz::{self, Layout, Search, Shear},
        trees,
    },
    job::Job,
    kept::{NO_SHELF, Prepared, Shelf},
    points,
    recipe::{Recipe, Route},
    terms::{Outline, Terms},
};

/// A job that is done in fewer nanoseconds is not worth sizing the soft-linear algorithms for.
pub(crate) const WORTH_PLANNING: f64 = 3.0 * WAKE_THREAD;
/// Nor is one below this worth the estimate of grid extension, which takes no search.
const WORTH_ESTIMATING: f64 = 50.0 * CALL;
/// No algorithm but Horner's gets started in fewer nanoseconds.
const WORTH_COMPARING: f64 = 8.0 * CALL;

/// The recipe that the terms of `job` ask for, or else the fastest that fits in memory.
///
/// # Errors
/// If what they ask for does not apply, or no recipe fits.
#[inline(never)]
pub(crate) fn plan<R: Ring>(job: &Job<R>) -> Result<Recipe> {
    let within = |algorithm, room| {
        let shelf = if room == f64::INFINITY { job.shelf } else { &NO_SHELF };
        choose(&Job { terms: Terms { algorithm, room, ..job.terms }, shelf, ..*job })
    };
    let grows = || Footprint::of(job.ring()).grows();
    fitting(job.terms.algorithm, job.extent().bytes, &within, &grows)
}

/// The recipe of `algorithm` if it fits beside so many bytes of `values`, and else its best `within`
/// the room that there is. Every lack of memory for an evaluation is found here.
fn fitting(
    algorithm: Algorithm,
    values: f64,
    within: &dyn Fn(Algorithm, f64) -> Result<Recipe>,
    elements_grow: &dyn Fn() -> bool,
) -> Result<Recipe> {
    let fits = |recipe: &Recipe| memory::has_room(values + recipe.bytes);
    let fastest = within(algorithm, f64::INFINITY)?;
    if fits(&fastest) {
        return Ok(fastest);
    }
    // The allocator may refuse what the system calls free, and planning itself takes some.
    let room = 0.9 * (memory::free().max(WEIGHED_FROM) - values).min(fastest.bytes);
    let frugal = within(algorithm, room)?;
    if fits(&frugal) {
        return Ok(frugal);
    }
    let needed = values + frugal.bytes.min(fastest.bytes);
    Err(match within(Algorithm::Auto, room).ok().filter(fits) {
        Some(other) => {
            let way_out = format!("`{}` needs less", other.algorithm());
            Error::no_room(&format!("the algorithm `{algorithm}`"), needed, &way_out)
        }
        None if elements_grow() => {
            let way_out = "take fewer points at a time, or work modulo a prime";
            Error::no_room("the evaluation", needed, way_out)
        }
        None => Error::no_room("the list of values", needed, "take fewer points at a time"),
    })
}

/// The best recipe among those of the family of `job`, within the room of its terms if there is one.
pub(crate) fn choose<R: Ring>(job: &Job<R>) -> Result<Recipe> {
    match job.family {
        Some(family) => (family.plan)(job),
        None => kept(job, in_any_ring),
    }
}

/// The recipe on the shelf of `job`, or else that of `plan`, which must serve any coefficients.
#[inline(never)]
pub(crate) fn kept<R: Ring>(job: &Job<R>, plan: fn(&Job<R>) -> Result<Recipe>) -> Result<Recipe> {
    match job.shelf.is_kept() {
        true => {
            let shelf = job.shelf.part(&(job.terms.algorithm, job.terms.ties, job.terms.block));
            scaled(&shelf, &|| Ok((plan(job)?, job.expected_polys())), job.polys.len())
        }
        false => plan(job),
    }
}

/// The recipe on `shelf`, with the estimates for so many `polys` and not for those it was planned for.
fn scaled(
    shelf: &Shelf,
    plan: &dyn Fn() -> Result<(Recipe, usize)>,
    polys: usize,
) -> Result<Recipe> {
    let (recipe, expected) = &*shelf.keep(plan, |(recipe, _)| recipe.own_bytes())?;
    let share = polys as f64 / *expected as f64;
    Ok(Recipe {
        route: recipe.route.clone(),
        time: share * recipe.time,
        bytes: share * recipe.bytes,
    })
}

/// The best recipe among those that serve every ring.
#[inline(never)]
pub(crate) fn in_any_ring<R: Ring>(job: &Job<R>) -> Result<Recipe> {
    let (estimates, terms) = (Estimates::of(job), job.terms);
    let planner = Planner { job, estimates: &estimates };
    if terms.options.basis != Basis::Monomial {
        return Err(Error::no_basis(terms.options.basis));
    } else if job.is_grid {
        let schedule = Schedule::new(job.ring(), job.shape(), job.points, Outline::ANY);
        return Ok(estimates.on_grid(schedule, None));
    }
    let refuse = |reason| Err(Error::not_applicable(terms.algorithm, reason));
    match named(terms) {
        Algorithm::Auto | Algorithm::Split => Ok(planner.fastest()),
        Algorithm::Horner => Ok(estimates.horner()),
        Algorithm::Direct => Ok(estimates.direct()),
        Algorithm::Grid | Algorithm::AffineGrid if job.count() == 0 => Ok(estimates.horner()),
        Algorithm::Grid => planner.grid(None).ok_or_else(|| estimates.no_grid("a Cartesian")),
        Algorithm::AffineGrid if job.points.len() > Slanted::MAX_VARIABLES => {
            refuse("such grids are found in at most three variables")
        }
        Algorithm::AffineGrid => {
            planner.affine_grid(None).ok_or_else(|| estimates.no_grid("a rotated or sheared"))
        }
        Algorithm::GridExtension => Ok(estimates.grid_extension()),
        Algorithm::Nz => planner.nz(),
        Algorithm::Truncated => refuse("it needs real or complex floats"),
        Algorithm::Nufft => refuse("it needs the basis chebyshev or legendre, over floats"),
    }
}

/// The algorithm that the outline of the `terms` begins with, or else their own.
fn named(terms: Terms) -> Algorithm {
    let named = |(step, _)| Algorithm::NAMED.iter().copied().find(|other| other.name() == step);
    terms.outline.steps().find_map(named).unwrap_or(terms.algorithm)
}

/// The searches that look at the points, or ask the ring.
struct Planner<'a, R: Ring> {
    job: &'a Job<'a, R>,
    estimates: &'a Estimates<'a>,
}

impl<R: Ring> Planner<'_, R> {
    /// Each search for a grid may spend a small share of the best estimate so far.
    fn fastest(&self) -> Recipe {
        let (estimates, terms) = (self.estimates, self.job.terms);
        let mut best = estimates.horner();
        if best.time < WORTH_COMPARING {
            return best;
        }
        consider(&mut best, Some(estimates.direct()), terms);
        let share = if terms.is_scattered { 0.0 } else { 1.0 / estimates.polys as f64 };
        let rival = |best: &Recipe| Some(share * best.time);
        let grid = self.grid(rival(&best));
        consider(&mut best, grid, terms);
        // All that follows relies on cancellation, and loses all accuracy over floats.
        if !self.job.ring().is_exact() {
            return best;
        }
        if trees::only_axis(estimates.shape).is_some() {
            consider(&mut best, self.nz().ok(), terms);
        } else if best.time > WORTH_ESTIMATING {
            consider(&mut best, Some(estimates.grid_extension()), terms);
            if best.time > WORTH_PLANNING {
                let nz = self.nz_in_a_field(best.time);
                consider(&mut best, nz, terms);
            }
        }
        if !matches!(best.route, Route::Grid(..)) {
            let slanted = self.affine_grid(rival(&best));
            consider(&mut best, slanted, terms);
        }
        best
    }

    /// The grid of the points. With a `rival`, it is sought only if it could beat so many nanoseconds.
    #[inline(never)]
    fn grid(&self, rival: Option<f64>) -> Option<Recipe> {
        let (&Job { points, terms, .. }, ring) = (self.job, self.job.ring());
        let places = detect::find(ring, points, rival, terms.options.seed)?;
        let (axes, outline) = (places.axes(points), terms.outline.within("grid"));
        let schedule = Schedule::new(ring, self.job.shape(), &points::borrowed(&axes), outline);
        Some(self.estimates.on_grid(schedule, Some(places)))
    }

    /// As [`Planner::grid`], for one that is rotated or sheared.
    #[inline(never)]
    fn affine_grid(&self, rival: Option<f64>) -> Option<Recipe> {
        let &Job { polys, points, terms, .. } = self.job;
        let grid = Slanted::find(polys, points, rival, terms.options.seed)?;
        Some(self.estimates.on_slanted_grid(grid))
    }

    /// `nz`, whose interpolation needs inverses. Whether the ring has them is asked only if that takes
    /// less than `nz` would gain on its `rival`.
    fn nz_in_a_field(&self, rival: f64) -> Option<Recipe> {
        let is_field_within = |time| match self.job.terms.local {
            Some(_) => Some(true),
            None => self.job.ring().bulk().is_field_within(time),
        };
        if is_field_within(0.0) == Some(false) {
            return None;
        }
        self.nz().ok().filter(|nz| is_field_within(rival - nz.time) == Some(true))
    }

    #[inline(never)]
    fn nz(&self) -> Result<Recipe> {
        let (&Job { polys, points, terms, prepared, .. }, estimates) = (self.job, self.estimates);
        if let Some(axis) = trees::only_axis(&polys.shape) {
            return Ok(estimates.trees(axis));
        } else if terms.ties != Ties::Spread {
            return Ok(estimates.sheared(Shear::plan(polys, points, terms)?));
        }
        let search = Search {
            polys: estimates.polys,
            ..Search::new(&polys.ring, &polys.shape, estimates.count, terms)
        };
        let (fresh, time) = search.cheapest(&polys.ring, prepared.map_or(1, Prepared::uses));
        let kept = prepared.and_then(Prepared::last::<nz::Transformed<R>>).map(|last| last.layout);
        Ok(match kept.filter(|kept| kept.time(estimates.count) <= time) {
            Some(kept) => estimates.nz(kept, kept.time(estimates.count), true),
            None => estimates.nz(fresh, time, false),
        })
    }
}

/// Makes `other` the `best` recipe, if it ranks better under these `terms`.
pub(crate) fn consider(best: &mut Recipe, other: Option<Recipe>, terms: Terms) {
    let rank = |recipe: &Recipe| terms.rank(recipe.name(), recipe.time, recipe.bytes);
    if let Some(other) = other.filter(|other| rank(other) < rank(best)) {
        *best = other;
    }
}

/// The time and the memory of each route. They need only sizes, and so are compiled once.
#[derive(Clone, Copy)]
pub(crate) struct Estimates<'a> {
    pub(crate) costs: Costs,
    pub(crate) shape: &'a [usize],
    pub(crate) polys: usize,
    pub(crate) count: usize,
    terms: Terms<'a>,
    /// The bytes of one coefficient.
    element: f64,
}

impl<'a> Estimates<'a> {
    pub(crate) fn of<R: Ring>(job: &Job<'a, R>) -> Self {
        let (ring, table) = (job.ring(), job.polys.table(0));
        let element = match std::mem::needs_drop::<R::Elem>() {
            true => memory::bytes_of(ring, table) / table.len() as f64,
            false => size_of::<R::Elem>() as f64,
        };
        let (costs, polys) = (Costs::of(ring), job.expected_polys());
        Self { costs, shape: job.shape(), polys, count: job.count(), terms: job.terms, element }
    }

    /// The bytes of one copy of a polynomial.
    pub(crate) fn copy(&self) -> f64 {
        self.shape.iter().product::<usize>() as f64 * self.element
    }

    /// The bytes of a polynomial on planes.
    fn transformed(&self) -> f64 {
        let size = self.shape.iter().product::<usize>();
        let planes = self.costs.planes(size.isqrt(), size.isqrt());
        size as f64 * planes.map_or(self.element, |planes| planes.count * planes.bytes)
    }

    /// A `route` that takes so much `time` and so many `bytes` for each polynomial.
    fn for_each(&self, route: Route, time: f64, bytes: f64) -> Recipe {
        Recipe { route, time: self.polys as f64 * time, bytes: self.polys as f64 * bytes }
    }

    pub(crate) fn horner(&self) -> Recipe {
        self.for_each(Route::Horner, horner::cost::time(&self.costs, self.shape, self.count), 0.0)
    }

    pub(crate) fn direct(&self) -> Recipe {
        let time = direct::cost::time(&self.costs, self.shape, self.polys, self.count);
        let bytes = self.polys as f64 * (self.copy() + self.transformed());
        Recipe { route: Route::Direct(self.terms.options.kernel), time, bytes }
    }

    /// The faster of Horner's rule and the direct product.
    pub(crate) fn classical(&self) -> Recipe {
        let mut best = self.horner();
        consider(&mut best, Some(self.direct()), self.terms);
        best
    }

    /// The estimates for `count` points and one polynomial of another `shape`.
    pub(crate) fn resized<'b>(&'b self, shape: &'b [usize], count: usize) -> Estimates<'b> {
        Estimates { shape, polys: 1, count, terms: self.terms.afresh(), ..*self }
    }

    fn on_grid(&self, schedule: Schedule, places: Option<Places>) -> Recipe {
        let fetching = places.as_ref().map_or(0.0, |_| self.count as f64 * detect::FETCH);
        let time = self.polys as f64 * (schedule.time() + fetching);
        let bytes = self.bytes_on_grid(&schedule, places.as_ref());
        Recipe { route: Route::Grid(schedule, places.map(Into::into)), time, bytes }
    }

    fn on_slanted_grid(&self, grid: Slanted) -> Recipe {
        /// The copies of a polynomial that a change of variables holds.
        const COPIES: f64 = 8.0;

        let time = self.polys as f64 * (grid.time + self.count as f64 * detect::FETCH);
        let bytes = COPIES * self.copy() + self.bytes_on_grid(&grid.schedule, Some(&grid.places));
        Recipe { route: Route::AffineGrid(grid.into()), time, bytes }
    }

    /// Polynomials take turns on a grid. Without `places`, the array of all nodes is the result.
    fn bytes_on_grid(&self, schedule: &Schedule, places: Option<&Places>) -> f64 {
        let nodes: f64 = schedule.nodes.iter().map(|&len| len as f64).product();
        let listed = places.map_or(0.0, |places| places.bytes() + nodes * self.element);
        listed + schedule.largest_step() * self.element + self.copy() + self.transformed()
    }

    fn no_grid(&self, kind: &str) -> Error {
        let (count, most) = (self.count, detect::most_nodes(self.count) as u64);
        let mut reason =
            format!("the {count} points are not on {kind} grid of at most {most} nodes");
        if !self.costs.is_exact {
            reason += " (coordinates are compared exactly, so rounding can hide one)";
        }
        Error::not_applicable(self.terms.algorithm, reason)
    }

    fn grid_extension(&self) -> Recipe {
        let time = extension::cost::time(&self.costs, self.shape, self.count);
        self.for_each(Route::GridExtension, time, 2.0 * self.copy() + self.transformed())
    }

    fn trees(&self, axis: usize) -> Recipe {
        let time = trees::cost::time(&self.costs, self.shape, self.polys, self.count);
        // A level of a tree has transforms twice as long as it has leaves.
        let leaves = trees::block(self.shape).min(self.count.next_power_of_two());
        let share = leaves as f64 / self.shape[axis] as f64 * f64::from(2 * leaves.ilog2());
        let bytes = 2.0 * self.copy() + (4.0 + share) * self.transformed();
        Recipe { route: Route::Trees(axis), time, bytes }
    }

    /// `nz` in this `time`. If the polynomials are transformed already, that takes no more memory.
    fn nz(&self, layout: Layout, time: f64, is_transformed: bool) -> Recipe {
        let tables = layout.effort.table_bytes + 3.0 * self.polys as f64 * self.copy();
        let bytes = layout.batch_bytes(self.count) + if is_transformed { 0.0 } else { tables };
        Recipe { route: Route::Nz(layout, self.terms.local.cloned()), time, bytes }
    }

    fn sheared(&self, (shear, time, bytes): (Shear, f64, f64)) -> Recipe {
        let (time, bytes) = (self.polys as f64 * time, bytes + 8.0 * self.copy());
        Recipe { route: Route::Sheared(shear), time, bytes }
    }
}
