//! How to do an evaluation, as plain data. No element of a ring occurs in it.

use std::{fmt, sync::Arc, time::Duration};

use crate::{
    Algorithm, BigUint, KernelChoice, Options, Simd, Ties,
    algorithms::{
        grid::{extension, nodes::Places, schedule::Schedule, slant::Slanted},
        nz::{Layout, Shear},
        trees,
    },
    error::shape_text,
    terms::Local,
};

/// A route, with what it takes.
#[derive(Clone)]
pub(crate) struct Recipe {
    pub(crate) route: Route,
    /// In nanoseconds on one core.
    pub(crate) time: f64,
    /// At the peak, beside the arguments and an array for the values.
    pub(crate) bytes: f64,
}

/// One step, with the recipes of the smaller jobs that it leads to.
#[derive(Clone)]
pub(crate) enum Route {
    Horner,
    Direct(KernelChoice),
    /// Without places, the job has the axes of the grid for its points.
    Grid(Schedule, Option<Arc<Places>>),
    AffineGrid(Arc<Slanted>),
    GridExtension,
    /// `nz` if only this variable occurs.
    Trees(usize),
    Nz(Layout, Option<Local>),
    /// `nz` after a shear.
    Sheared(Shear),

    // Over Z/n.
    /// Modulo each of these coprime parts of n.
    Parts(Vec<(BigUint, Recipe)>),
    /// Modulo a power of a small prime: remainders of length `len` on the classes modulo `step`, most
    /// of which go by the recipe `each`.
    Classes {
        step: u64,
        len: usize,
        each: Box<Recipe>,
    },

    // Over Z, Q and their extensions.
    /// Modulo primes whose product has so many `bits`.
    Primes {
        bits: f64,
        count: usize,
        each: Box<Recipe>,
    },
    Halves,
    /// The ordinary points, whose values grow by fewer than so many `bits`, and then the others.
    Outliers {
        bits: f64,
        groups: Box<[(Vec<usize>, Recipe); 2]>,
    },

    // Over floats.
    Truncated,
    /// A series, from tables of its basis.
    Series,
    /// A series on a grid, with places as for [`Route::Grid`].
    SeriesOnGrid(Option<Arc<Places>>),
    Nufft,
}

impl Recipe {
    /// The name of its first step in an outline.
    pub(crate) fn name(&self) -> &'static str {
        match self.route {
            Route::Trees(_) => "trees",
            Route::Sheared(_) => "sheared",
            Route::Parts(_) => "parts",
            Route::Classes { .. } => "classes",
            Route::Primes { .. } => "primes",
            Route::Halves => "halves",
            Route::Outliers { .. } => "outliers",
            _ => self.algorithm().name(),
        }
    }

    /// The names of all its steps, as an [`Outline`](crate::terms::Outline) has them.
    fn outline(&self) -> String {
        let inner: Vec<_> = match &self.route {
            Route::Grid(schedule, _) => vec![schedule.along_the_axes()],
            Route::Nz(layout, _) => vec![layout.step.name().into()],
            _ => self.smaller().into_iter().map(Self::outline).collect(),
        };
        match inner.is_empty() {
            true => self.name().into(),
            false => format!("{}({})", self.name(), inner.join(", ")),
        }
    }

    /// The recipes of the jobs that it leads to.
    fn smaller(&self) -> Vec<&Self> {
        match &self.route {
            Route::Parts(parts) => parts.iter().map(|(_, part)| part).collect(),
            Route::Outliers { groups, .. } => groups.iter().map(|(_, group)| group).collect(),
            Route::Classes { each, .. } | Route::Primes { each, .. } => vec![each],
            _ => Vec::new(),
        }
    }

    /// The algorithm that does most of its work.
    pub(crate) fn algorithm(&self) -> Algorithm {
        match self.route {
            Route::Horner | Route::Halves => Algorithm::Horner,
            Route::Direct(_) | Route::Series => Algorithm::Direct,
            Route::Grid(..) | Route::SeriesOnGrid(_) => Algorithm::Grid,
            Route::AffineGrid(_) => Algorithm::AffineGrid,
            Route::GridExtension => Algorithm::GridExtension,
            Route::Trees(_) | Route::Nz(..) | Route::Sheared(_) => Algorithm::Nz,
            Route::Parts(_) => Algorithm::Split,
            Route::Truncated => Algorithm::Truncated,
            Route::Nufft => Algorithm::Nufft,
            Route::Classes { .. } | Route::Primes { .. } | Route::Outliers { .. } => {
                self.smaller()[0].algorithm()
            }
        }
    }

    /// The bytes that it holds itself, as far as they grow with the points.
    pub(crate) fn own_bytes(&self) -> f64 {
        match &self.route {
            Route::Grid(_, Some(places)) | Route::SeriesOnGrid(Some(places)) => places.bytes(),
            Route::AffineGrid(grid) => grid.places.bytes(),
            _ => self.smaller().into_iter().map(Self::own_bytes).sum(),
        }
    }
}

/// How an [`Evaluator`](crate::Evaluator) evaluates at a set of points.
///
/// It prints as lines `name: value`, of which the first two are `algorithm` and `simd`.
#[derive(Clone, Debug, PartialEq)]
pub struct Plan {
    algorithm: Algorithm,
    simd: Simd,
    shape: Vec<usize>,
    points: usize,
    block: Option<usize>,
    /// Further lines, as names and values.
    details: Vec<(&'static str, String)>,
    pub(crate) outline: String,
    time: f64,
    bytes: f64,
}

/// The sizes of a job.
pub(crate) struct Extent<'a> {
    pub(crate) shape: &'a [usize],
    pub(crate) points: usize,
    /// Of an array for the values.
    pub(crate) bytes: f64,
}

impl Plan {
    /// The plan of a job of this `extent` that follows `recipe`.
    pub(crate) fn new(recipe: &Recipe, extent: Extent, simd: Simd, options: &Options) -> Self {
        let named = Some(options.algorithm).filter(|&named| named != Algorithm::Auto);
        let mut plan = Self {
            algorithm: named.unwrap_or_else(|| recipe.algorithm()),
            simd,
            shape: extent.shape.to_vec(),
            points: extent.points,
            block: None,
            details: Vec::new(),
            outline: recipe.outline(),
            time: recipe.time,
            bytes: recipe.bytes + extent.bytes,
        };
        plan.describe(recipe, options);
        plan
    }

    fn describe(&mut self, recipe: &Recipe, options: &Options) {
        if let Route::Primes { each, .. } = &recipe.route {
            self.describe(each, options);
        } else if let Route::Outliers { groups, .. } = &recipe.route {
            self.describe(&groups[0].1, options);
        }
        let mut line = |name, value: String| self.details.push((name, value));
        let mut grid = |schedule: &Schedule| {
            line("grid", shape_text(&schedule.nodes));
            line("along the axes", schedule.along_the_axes());
        };
        match &recipe.route {
            Route::Horner | Route::Truncated => {}
            Route::Direct(kernel) => line("kernel", kernel.to_string()),
            Route::Grid(schedule, _) => grid(schedule),
            Route::AffineGrid(slanted) => grid(&slanted.schedule),
            Route::GridExtension => {
                line("points on one grid", extension::block(&self.shape).to_string());
            }
            Route::Trees(_) => self.block = Some(trees::block(&self.shape)),
            Route::Nz(layout, _) => {
                self.block = Some(layout.block);
                line("ties", Ties::Spread.to_string());
                line("interpolated in", format!("variable {}", layout.axis + 1));
                line("composition", layout.step.to_string());
            }
            Route::Sheared(shear) => {
                self.block = Some(shear.block);
                line("ties", shear.ties.to_string());
                line("theta", shear.theta.clone());
            }
            Route::Parts(parts) => {
                for (modulus, part) in parts {
                    line("part", format!("{modulus} by {}", part.algorithm()));
                }
            }
            Route::Classes { step, len, .. } => {
                line("remainders", format!("of length {len}, on the classes modulo {step}"));
            }
            Route::Primes { count, .. } => line("primes", count.to_string()),
            Route::Halves => line("steps", "by halves".into()),
            Route::Outliers { groups, .. } => {
                let (numbers, far) = &groups[1];
                line("far larger points", format!("{} by {}", numbers.len(), far.algorithm()));
            }
            Route::Series | Route::SeriesOnGrid(_) | Route::Nufft => {
                line("basis", options.basis.to_string());
            }
        }
    }

    /// One plan for so many `polys`, whose groups have these `plans` and go one after the other. The
    /// values of all take so many `bytes`.
    pub(crate) fn joined(plans: Vec<Self>, polys: usize, bytes: f64) -> Self {
        let (groups, time) = (plans.len(), plans.iter().map(|plan| plan.time).sum());
        let most = plans.iter().map(|plan| plan.bytes).fold(0.0, f64::max);
        let slowest = plans.into_iter().max_by(|a, b| a.time.total_cmp(&b.time));
        let mut plan = slowest.expect("a batch has a group");
        match (polys, groups) {
            (1, _) => {}
            (_, 1) => plan.details.push(("polynomials", polys.to_string())),
            _ => plan.details.push(("polynomials", format!("{polys}, in {groups} groups"))),
        }
        Self { time, bytes: if groups == 1 { most } else { most + bytes }, ..plan }
    }

    /// The algorithm; never [`Algorithm::Auto`].
    pub fn algorithm(&self) -> Algorithm {
        self.algorithm
    }

    /// The instruction set.
    pub fn simd(&self) -> Simd {
        self.simd
    }

    /// The most points in one block, if the algorithm is [`Algorithm::Nz`].
    pub fn block(&self) -> Option<usize> {
        self.block
    }

    /// The time on one core that the planner expects. It serves to compare plans: the costs behind
    /// it were measured on one processor.
    pub fn estimated_time(&self) -> Duration {
        Duration::from_nanos(self.time as u64)
    }

    /// The memory that the planner expects the evaluation to take at its peak, with the values but
    /// without the arguments. A job is refused if no plan fits in what is free.
    pub fn estimated_bytes(&self) -> usize {
        self.bytes as usize
    }
}

impl fmt::Display for Plan {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(f, "algorithm: {}\nsimd: {}", self.algorithm, self.simd)?;
        writeln!(f, "coefficients: {}\npoints: {}", shape_text(&self.shape), self.points)?;
        if let Some(block) = self.block {
            writeln!(f, "block: {block}")?;
        }
        for (name, value) in &self.details {
            writeln!(f, "{name}: {value}")?;
        }
        write!(f, "estimated time on one core: {:.2?}", self.estimated_time())
    }
}
