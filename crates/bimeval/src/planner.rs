//! The choice of an algorithm, by estimated cost.

use fastpoly::raw::Bulk;

use crate::{
    Algorithm, Error, MPoly, Options, Plan, Result, Ring, Ties, direct, floats,
    grid::{self, OnGrid, OnSlantedGrid},
    horner,
    nz::{self, Layout},
    points::{Points, Progress},
    shear::Shear,
    trees,
};

/// A job that is done in fewer nanoseconds is not worth sizing the soft-linear algorithms for.
const WORTH_PLANNING: f64 = 300_000.0;

/// An algorithm, with what the planner found out for it.
#[derive(Debug)]
pub(crate) enum Method<R: Ring> {
    Horner,
    Direct,
    Grid(OnGrid<R>),
    AffineGrid(OnSlantedGrid<R>),
    GridExtension,
    /// `nz` in one variable, which is this one.
    Trees(usize),
    Nz(Layout),
    /// `nz` after a shear.
    Sheared(Shear<R>),
}

/// A method, and its time in nanoseconds.
struct Candidate<R: Ring> {
    method: Method<R>,
    time: f64,
}

impl<R: Ring> Candidate<R> {
    fn on_grid(grid: OnGrid<R>) -> Self {
        Self { time: grid.time(), method: Method::Grid(grid) }
    }

    fn on_slanted_grid(grid: OnSlantedGrid<R>) -> Self {
        Self { time: grid.time(), method: Method::AffineGrid(grid) }
    }

    fn consider(&mut self, other: Option<Self>) {
        if let Some(other) = other.filter(|other| other.time < self.time) {
            *self = other;
        }
    }
}

/// One evaluation to be planned.
pub(crate) struct Planner<'a, R: Ring> {
    pub(crate) p: &'a MPoly<R>,
    pub(crate) points: &'a Points<'a, R>,
    pub(crate) options: &'a Options,
    pub(crate) prepared: &'a nz::Prepared<R>,
}

impl<R: Ring> Planner<'_, R> {
    /// Chooses a method, and evaluates by it in the ring of the polynomial itself.
    pub(crate) fn run(&self, progress: Progress) -> Result<(Vec<R::Elem>, Plan)> {
        let (&Self { p, points, options, prepared }, (method, plan)) = (self, self.choose()?);
        let values = match method {
            Method::Horner => horner::evaluate(p, points, progress),
            Method::Direct => {
                floats::guarded(p, points, &direct::degrees(p.shape()), progress, &|points| {
                    direct::evaluate(p, points, options.kernel, progress)
                })
            }
            Method::Grid(grid) => grid.evaluate(p, progress),
            Method::AffineGrid(grid) => grid.evaluate(p, progress),
            Method::GridExtension => grid::extension::evaluate(p, points, progress),
            Method::Trees(axis) => trees::evaluate(p, axis, points, progress),
            Method::Nz(layout) => prepared.evaluate(p, layout, points, progress),
            Method::Sheared(shear) => shear.evaluate(p, points, options, progress),
        };
        Ok((values?, plan))
    }

    /// The method that the options ask for, or else the fastest.
    pub(crate) fn choose(&self) -> Result<(Method<R>, Plan)> {
        let Candidate { method, time } = match self.options.algorithm {
            Algorithm::Auto => self.fastest(),
            Algorithm::Horner => self.horner(),
            Algorithm::Direct => self.direct(),
            Algorithm::Grid | Algorithm::AffineGrid if self.count() == 0 => self.horner(),
            Algorithm::Grid => self.grid()?,
            Algorithm::AffineGrid => self.affine_grid()?,
            Algorithm::GridExtension => self.grid_extension(),
            Algorithm::Nz => self.nz()?,
        };
        let plan = self.describe(&method, time);
        Ok((method, plan))
    }

    /// Each look at the points gets a share of the best time that is known before it.
    fn fastest(&self) -> Candidate<R> {
        let (&Self { p, points, options, .. }, ring) = (self, self.p.ring());
        let mut best = self.horner();
        best.consider(Some(self.direct()));
        best.consider(OnGrid::look(p, points, best.time, options.seed).map(Candidate::on_grid));
        // All that follows relies on cancellation, and loses all accuracy over floats.
        if !ring.is_exact() {
            return best;
        }
        if trees::only_axis(p.shape()).is_some() {
            best.consider(self.nz().ok());
        } else if best.time > WORTH_PLANNING {
            if self.count() >= grid::extension::LEAST_BLOCK {
                best.consider(Some(self.grid_extension()));
            }
            // Interpolation needs inverses.
            if ring.is_field() {
                best.consider(self.nz().ok());
            }
        }
        if !matches!(best.method, Method::Grid(_)) {
            let slanted = OnSlantedGrid::look(p, points, best.time, options.seed);
            best.consider(slanted.map(Candidate::on_slanted_grid));
        }
        best
    }

    fn horner(&self) -> Candidate<R> {
        let time = horner::cost(self.p.ring(), self.p.shape(), self.count());
        Candidate { method: Method::Horner, time }
    }

    fn direct(&self) -> Candidate<R> {
        let time = direct::cost(self.p.ring(), self.p.shape(), self.count());
        Candidate { method: Method::Direct, time }
    }

    fn grid(&self) -> Result<Candidate<R>> {
        let grid = OnGrid::find(self.p.ring(), self.p.shape(), self.points);
        grid.map(Candidate::on_grid).ok_or_else(|| self.no_grid("a Cartesian"))
    }

    fn affine_grid(&self) -> Result<Candidate<R>> {
        let grid = OnSlantedGrid::find(self.p, self.points, self.options.seed);
        grid.map(Candidate::on_slanted_grid).ok_or_else(|| self.no_grid("a rotated or sheared"))
    }

    fn no_grid(&self, kind: &str) -> Error {
        let (count, most) = (self.count(), grid::most_nodes(self.count()) as u64);
        let mut reason =
            format!("the {count} points are not on {kind} grid of at most {most} nodes");
        if !self.p.ring().is_exact() {
            reason += " (coordinates are compared exactly, so rounding can hide one)";
        }
        Error::not_applicable(self.options.algorithm, reason)
    }

    fn grid_extension(&self) -> Candidate<R> {
        let time = grid::extension::cost(self.p.ring(), self.p.shape(), self.count());
        Candidate { method: Method::GridExtension, time }
    }

    fn nz(&self) -> Result<Candidate<R>> {
        let (&Self { p, points, options, prepared }, count) = (self, self.count());
        let (method, time) = if let Some(axis) = trees::only_axis(p.shape()) {
            (Method::Trees(axis), trees::cost(p.ring(), p.shape(), count))
        } else if options.ties == Ties::Spread {
            let (layout, time) = prepared.cheapest(p, count, options);
            (Method::Nz(layout), time)
        } else {
            let (shear, time) = Shear::plan(p, points, options)?;
            (Method::Sheared(shear), time)
        };
        Ok(Candidate { method, time })
    }

    fn count(&self) -> usize {
        self.points[0].len()
    }

    fn describe(&self, method: &Method<R>, time: f64) -> Plan {
        let (&Self { p, options, .. }, mut block) = (self, None);
        let (algorithm, details) = match method {
            Method::Horner if options.algorithm != Algorithm::Auto => (options.algorithm, vec![]),
            Method::Horner => (Algorithm::Horner, vec![]),
            Method::Direct => (Algorithm::Direct, vec![("kernel", options.kernel.to_string())]),
            Method::Grid(grid) => (Algorithm::Grid, grid.details()),
            Method::AffineGrid(grid) => (Algorithm::AffineGrid, grid.details()),
            Method::GridExtension => {
                let points = grid::extension::block(p.shape()).to_string();
                (Algorithm::GridExtension, vec![("points on one grid", points)])
            }
            Method::Trees(_) => {
                block = Some(trees::block(p.shape()));
                (Algorithm::Nz, vec![])
            }
            Method::Nz(layout) => {
                block = Some(layout.block);
                let axis = ("interpolated in", format!("variable {}", layout.axis + 1));
                let composition = ("composition", layout.route.to_string());
                (Algorithm::Nz, vec![("ties", options.ties.to_string()), axis, composition])
            }
            Method::Sheared(shear) => {
                block = Some(shear.layout.block);
                let theta = ("theta", shear.theta(p.ring()));
                (Algorithm::Nz, vec![("ties", options.ties.to_string()), theta])
            }
        };
        let (simd, shape) = (p.ring().bulk().simd(), p.shape().to_vec());
        Plan { algorithm, simd, shape, points: self.count(), block, details, time }
    }
}
