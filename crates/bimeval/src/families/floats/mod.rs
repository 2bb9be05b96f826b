//! Real and complex doubles, which have routes of their own: [`truncated`] for monomials, and those of
//! series in the other bases.

mod truncated;

use fastpoly::unstable::{cost::Costs, threads};

use crate::{
    Algorithm, Basis, Error, MPoly, Options, Result,
    algorithms::{
        grid::{detect, nodes::Places},
        series::{
            Floats, Series, cost,
            nufft::{self, LEAST_SIDES, Oversampled},
        },
    },
    job::{Family, Job},
    kept::NO_SHELF,
    planner::{self, WORTH_PLANNING},
    points::{self, Progress, Values},
    polys::Polys,
    recipe::{Recipe, Route},
    run,
};

/// The points from which the share of those outside the box is judged.
const SAMPLE: usize = 64;

pub(crate) const fn family<R: Floats>() -> Family<R> {
    Family { plan: |job| planner::kept(job, plan), run }
}

fn plan<R: Floats>(job: &Job<R>) -> Result<Recipe> {
    let terms = job.terms;
    if terms.options.basis != Basis::Monomial {
        return plan_series(job);
    } else if terms.algorithm == Algorithm::Truncated && !job.is_grid {
        return Ok(truncated::plan(job));
    }
    let mut best = planner::in_any_ring(job)?;
    if terms.algorithm == Algorithm::Auto && !job.is_grid && best.time > WORTH_PLANNING {
        planner::consider(&mut best, Some(truncated::plan(job)), terms);
    }
    Ok(best)
}

fn plan_series<R: Floats>(job: &Job<R>) -> Result<Recipe> {
    let (&Job { points, terms, .. }, ring, shape) = (job, job.ring(), job.shape());
    let (domain, costs) = (terms.options.intervals(shape.len())?, Costs::of(ring));
    let (polys, count, named) = (job.expected_polys(), job.count(), terms.algorithm);
    let on_grid = |nodes: &[usize], places: Option<Places>| Recipe {
        time: polys as f64 * cost::grid(&costs, shape, nodes, count),
        bytes: cost::grid_entries(shape, nodes, places.is_some()) * size_of::<R::Elem>() as f64
            + places.as_ref().map_or(0.0, Places::bytes),
        route: Route::SeriesOnGrid(places.map(Into::into)),
    };
    if job.is_grid {
        return Ok(on_grid(&points::lengths(points), None));
    }
    let each = cost::direct(&costs, shape, polys);
    let by_nufft = || {
        let sample = points::sample(count, SAMPLE, terms.options.seed);
        let outside = sample.filter(|&k| !nufft::is_inside::<R>(&domain, points, k)).count();
        let (grids, share) = (polys * R::PARTS, outside as f64 / count.clamp(1, SAMPLE) as f64);
        let time = count as f64 * (cost::window(grids) + share * each);
        match oversampled(job) {
            Some(_) => Recipe { route: Route::Nufft, time, bytes: 0.0 },
            None => Recipe {
                route: Route::Nufft,
                time: time + cost::oversampling(&costs, shape, terms.options.basis, grids),
                bytes: (grids + 1) as f64 * cost::nodes(shape) * size_of::<f64>() as f64,
            },
        }
    };
    let grid = || {
        let places = detect::find(ring, points, None, terms.options.seed)?;
        let recipe = on_grid(&places.shape.clone(), Some(places));
        Some(Recipe { time: recipe.time + cost::detection(shape.len(), count), ..recipe })
    };
    let time = count as f64 * each;
    let tables = threads::threads_for(time) as f64 * cost::direct_entries(shape);
    let mut best =
        Recipe { route: Route::Series, time, bytes: tables * size_of::<R::Elem>() as f64 };
    let refuse = |reason| Error::not_applicable(named, reason);
    match named {
        Algorithm::Auto => {}
        Algorithm::Direct => return Ok(best),
        Algorithm::Grid if count == 0 => return Ok(best),
        Algorithm::Grid => {
            return grid()
                .ok_or_else(|| refuse(format!("the {count} points are not on a Cartesian grid")));
        }
        Algorithm::Nufft => {
            return obstacle_to_nufft(job).map_or_else(|| Ok(by_nufft()), |why| Err(refuse(why)));
        }
        _ => {
            return Err(refuse(format!(
                "the basis {} takes direct, grid or nufft",
                terms.options.basis
            )));
        }
    }
    let rival = matches!(shape, [n, m] if n + m >= LEAST_SIDES)
        .then(by_nufft)
        .filter(|nufft| nufft.time < best.time);
    planner::consider(&mut best, rival.filter(|_| obstacle_to_nufft(job).is_none()), terms);
    if shape.len() > 1 && 2.0 * cost::detection(shape.len(), count) < best.time {
        planner::consider(&mut best, grid(), terms);
    }
    Ok(best)
}

/// The grids of `nufft`, if an earlier call has made them.
fn oversampled<R: Floats>(job: &Job<R>) -> Option<std::sync::Arc<Oversampled>> {
    job.prepared?.last()
}

/// Why `nufft` cannot evaluate the series of `job`.
fn obstacle_to_nufft<R: Floats>(job: &Job<R>) -> Option<String> {
    let &[n, m] = job.shape() else { return Some("it takes two variables".into()) };
    let mut coeffs =
        job.polys.tables.iter().flat_map(|table| bytemuck::cast_slice::<_, f64>(table));
    if n + m < LEAST_SIDES {
        Some(format!(
            "below {LEAST_SIDES} coefficients on both axes together it would miss the bound on the error"
        ))
    } else if oversampled(job).is_none() && !coeffs.all(|c| c.abs() < 1e290) {
        Some("a coefficient is not finite, or so large that the transform might overflow".into())
    } else {
        None
    }
}

fn run<R: Floats>(recipe: &Recipe, job: &Job<R>, progress: Progress) -> Result<Values<R>> {
    let &Job { polys, points, terms, prepared, shelf, .. } = job;
    let series = || Series::new(polys, terms.options);
    match &recipe.route {
        Route::Truncated => truncated::run(recipe.time, job, progress),
        Route::Series => series()?.direct(points, progress),
        Route::SeriesOnGrid(places) => {
            let series = series()?;
            run::on_grid(places.as_deref(), job, progress, &|k, axes, _| {
                series.on_grid(polys.table(k), axes)
            })
        }
        // A recipe that prepared points have kept was chosen for other coefficients.
        Route::Nufft if shelf.is_kept() && obstacle_to_nufft(job).is_some() => {
            run::solve(&Job { shelf: &NO_SHELF, ..*job }, progress)
        }
        Route::Nufft => {
            let series = series()?;
            let grids = oversampled(job).unwrap_or_else(|| match prepared {
                Some(prepared) => prepared.replace(|| series.oversample()),
                None => series.oversample().into(),
            });
            series.by_window(&grids, points, shelf, progress)
        }
        _ => unreachable!("a route of another family"),
    }
}

/// The derivatives of `p`, in the basis and on the domain of the `options`.
pub(crate) fn gradient<R: Floats>(p: &MPoly<R>, options: &Options) -> Result<Vec<MPoly<R>>> {
    if options.basis == Basis::Monomial {
        return Ok(p.gradient());
    }
    let polys = Polys::of(p);
    let series = Series::new(&polys, options)?;
    Ok((0..p.variables()).map(|axis| series.derivative(axis)).collect())
}
