//! From a recipe to the values. Nothing is decided here: work that the planner could not foresee, such
//! as a crowded column of points, becomes a smaller job and goes back to [`solve`].

use fastpoly::unstable::{cost::Costs, raw::may_be_exact, threads};

use crate::{
    MPoly, Options, Result, Ring,
    algorithms::{
        direct,
        grid::{extension, nodes::Places, schedule::Schedule, slant::Slanted},
        horner,
        nz::{self, Blocks, Layout, Shear},
        trees,
    },
    job::Job,
    planner,
    points::{self, Meter, Points, Progress, Values},
    polys::Polys,
    recipe::{Recipe, Route},
    shear,
    terms::{Local, Outline, Terms},
};

/// The most coefficients of sections `p(x, Y)` that are held at a time.
const MAX_SECTION_COEFFS: usize = 1 << 21;

/// Plans `job`, and runs it.
#[inline(never)]
pub(crate) fn solve<R: Ring>(job: &Job<R>, progress: Progress) -> Result<Values<R>> {
    run(&planner::plan(job)?, job, progress)
}

/// The values of one polynomial `p` that is not evaluated again.
#[inline(never)]
pub(crate) fn values_of<R: Ring>(
    p: &MPoly<R>,
    points: &Points<R>,
    progress: Progress,
) -> Result<Vec<R::Elem>> {
    Ok(solve(&Job::new(&Polys::of(p), points, Terms::of(&Options::new())), progress)?.remove(0))
}

/// The values of `job`, by a `recipe` that was planned for its shape and its points.
#[inline(never)]
pub(crate) fn run<R: Ring>(recipe: &Recipe, job: &Job<R>, progress: Progress) -> Result<Values<R>> {
    let &Job { polys, points, shelf, .. } = job;
    match &recipe.route {
        Route::Horner => horner::evaluate(polys, points, progress),
        Route::Direct(kernel) => direct::evaluate(polys, points, *kernel, progress),
        Route::Grid(schedule, places) => {
            on_grid(places.as_deref(), job, progress, &|k, axes, progress| {
                schedule.evaluate(&polys.only(k), axes, job.count(), progress)
            })
        }
        Route::AffineGrid(grid) => on_slanted_grid(grid, job, progress),
        Route::GridExtension => extension::evaluate(polys, points, progress),
        Route::Trees(axis) => trees::evaluate(polys, *axis, points, shelf, progress),
        Route::Nz(layout, local) => by_nz(layout, local.as_ref(), job, progress),
        Route::Sheared(shear) => after_shear(shear, job, progress),
        _ => (job.family.expect("a family has planned it").run)(recipe, job, progress),
    }
}

/// Gives the values of the polynomial with this number.
type OfOne<'a, R> = &'a dyn Fn(usize, Progress) -> Result<Vec<<R as Ring>::Elem>>;

/// The values of `job`, one polynomial after the other.
#[inline(never)]
pub(crate) fn one_by_one<R: Ring>(
    job: &Job<R>,
    progress: Progress,
    evaluate: OfOne<R>,
) -> Result<Values<R>> {
    let (meter, mut values) = (Meter::in_turns(progress, job.count(), job.polys.len()), Vec::new());
    for k in 0..job.polys.len() {
        values.push(evaluate(k, &|points| meter.advance(points as f64))?);
    }
    meter.finish();
    Ok(values)
}

/// The values of the polynomial with a number, on the grid with some axes.
type OnAxes<'a, E> = &'a dyn Fn(usize, &[&[E]], Progress) -> Result<Vec<E>>;

/// The values of `job`, whose points have these `places` in a grid or else are its axes.
#[inline(never)]
pub(crate) fn on_grid<R: Ring>(
    places: Option<&Places>,
    job: &Job<R>,
    progress: Progress,
    evaluate: OnAxes<R::Elem>,
) -> Result<Values<R>> {
    let Some(places) = places else {
        return one_by_one(job, progress, &|k, progress| evaluate(k, job.points, progress));
    };
    let axes = places.axes(job.points);
    one_by_one(job, progress, &|k, progress| {
        Ok(places.fetch(evaluate(k, &points::borrowed(&axes), progress)?))
    })
}

/// Lemma 14: in coordinates along its axes, the grid is Cartesian.
fn on_slanted_grid<R: Ring>(grid: &Slanted, job: &Job<R>, progress: Progress) -> Result<Values<R>> {
    let (map, axes) = grid.straightened(job.ring(), job.points);
    let axes = points::borrowed(&axes);
    one_by_one(job, progress, &|k, progress| {
        let p = map.transform(&job.polys.poly(k))?;
        let p = Polys::of(&p);
        // The degrees after the change of variables depend on the coefficients.
        let other = || Schedule::new(job.ring(), &p.shape, &axes, Outline::ANY);
        let schedule = if p.shape == grid.schedule.shape { &grid.schedule } else { &other() };
        Ok(grid.places.fetch(schedule.evaluate(&p, &axes, job.count(), progress)?))
    })
}

fn by_nz<R: Ring>(
    layout: &Layout,
    local: Option<&Local>,
    job: &Job<R>,
    progress: Progress,
) -> Result<Values<R>> {
    if job.count() == 0 {
        return Ok(points::zeros(job.polys, 0));
    }
    let mut points = job.points.to_vec();
    points.rotate_left(layout.axis);
    let p = nz::Transformed::kept(job.polys, layout, job.prepared);
    let blocks = Blocks { p: &p, layout, local };
    let (mut values, left_over) = blocks.evaluate(&points, &job.shelf.part(layout), progress)?;
    if left_over.is_empty() {
        return Ok(values);
    }
    let (polys, numbers) = (job.polys.rotated(layout.axis), left_over.concat());
    let others = points::gather(&points, &numbers);
    let others = points::borrowed(&others);
    let rest = Job::new(&polys, &others, job.terms.afresh());
    let found = match local {
        Some(_) => solve(&rest, progress)?,
        None => one_by_one(&rest, progress, &|k, progress| {
            by_sections(&polys.only(k), &points, &left_over, progress)
        })?,
    };
    points::scatter_each(&mut values, &numbers, found);
    Ok(values)
}

/// The values of `p` in some `columns` of the `points`, one column after the other. The points of a
/// column share their `x`, so each is a job for the section `p(x, Y)` in one variable less.
fn by_sections<R: Ring>(
    p: &Polys<R>,
    points: &Points<R>,
    columns: &[Vec<usize>],
    progress: Progress,
) -> Result<Vec<R::Elem>> {
    let (longest, mut values) = (p.shape[0].max(p.size() / p.shape[0]), Vec::new());
    for batch in columns.chunks(MAX_SECTION_COEFFS.div_ceil(longest)) {
        let xs: Vec<_> = batch.iter().map(|column| points[0][column[0]].clone()).collect();
        let sections = extension::sections(p, &xs);
        let evaluate = |k: usize| {
            let points = points::gather(&points[1..], &batch[k]);
            values_of(&sections[k], &points::borrowed(&points), progress)
        };
        let time = horner::cost::time(&Costs::of(&p.ring), &p.shape[1..], batch[0].len());
        for found in threads::map_range(batch.len(), time, &evaluate) {
            values.extend(found?);
        }
    }
    Ok(values)
}

/// Lemma 13: `p(X − θY, Y)` at the points `(x + θy, y)`.
fn after_shear<R: Ring>(shear: &Shear, job: &Job<R>, progress: Progress) -> Result<Values<R>> {
    let (terms, shelf) = (job.terms.after_shear(Some(shear.block)), job.shelf.part(shear));
    let Some(form) = shear.form(job.ring(), job.points, terms.options.seed)? else {
        assert!(const { may_be_exact::<R>() }, "only a finite field has such an extension");
        return one_by_one(job, progress, &|k, progress| {
            nz::in_extension(&job.polys.poly(k), job.points, terms, progress)
        });
    };
    one_by_one(job, progress, &|k, progress| {
        let (p, xs) = shear::by_form(&job.polys.poly(k), job.points, &form)?;
        let (polys, points) = (&Polys::of(&p), &[&[&xs[..]], &job.points[1..]].concat());
        let shelf = &shelf.part(&polys.shape);
        Ok(solve(&Job { polys, points, terms, prepared: None, shelf, ..*job }, progress)?.remove(0))
    })
}

/// Settles the `values` of `job` at points that are not finite, whichever route has found them.
///
/// A coordinate that is NaN makes the value NaN, even if its variable does not occur. At an infinite one
/// the value is that of the polynomial alone: the zeros that fill up its table would make it NaN.
#[inline(never)]
pub(crate) fn settle_non_finite<R: Ring>(job: &Job<R>, values: &mut Values<R>) -> Result<()> {
    let (ring, polys) = (job.ring(), job.polys);
    let is_finite =
        |xs: &&[R::Elem]| xs.iter().fold(true, |all, x| all & points::is_finite(ring, x));
    if !polys.is_filled_up && !polys.shape.contains(&1) || job.points.iter().all(is_finite) {
        return Ok(());
    }
    let lens = points::lengths(job.points);
    let stride = |axis: usize| if job.is_grid { lens[axis + 1..].iter().product() } else { 1 };
    let at = |axis: usize, k: usize| &job.points[axis][k / stride(axis) % lens[axis]];
    let point = |k: usize| (0..lens.len()).map(move |axis| at(axis, k));
    for k in 0..job.count() {
        if let Some(nan) = point(k).find(points::is_nan) {
            values.iter_mut().for_each(|values| values[k] = ring.mul(&values[k], nan));
        }
    }
    let is_infinite =
        |k, _: &_| !point(k).all(|x| points::is_finite(ring, x)) && !point(k).any(points::is_nan);
    for (k, values) in values.iter_mut().enumerate().filter(|_| polys.is_filled_up) {
        points::for_lost(values, is_infinite, &|numbers| {
            let column = |axis| numbers.iter().map(|&k| at(axis, k).clone()).collect::<Vec<_>>();
            let (p, points) = (polys.poly(k), (0..lens.len()).map(column).collect::<Vec<_>>());
            let (p, points) = (Polys::of(&p), points::borrowed(&points));
            let alone = Job { family: job.family, ..Job::new(&p, &points, job.terms.afresh()) };
            Ok(solve(&alone, &|_| ())?.remove(0))
        })?;
    }
    Ok(())
}
