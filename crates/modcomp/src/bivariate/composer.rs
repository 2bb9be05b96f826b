//! One polynomial, prepared for many compositions: the step that multipoint evaluation repeats.

use std::{fmt, sync::OnceLock};

use super::{
    Substitution,
    chunks::{Chunks, Rows},
    cosets::{self, Cosets, Sizes},
};
use crate::{KernelChoice, MPoly, Poly, Result, Ring};

/// How a [`Composer`] works. A route serves moduli of any degree, best those it was chosen for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Route {
    kernel: KernelChoice,
    rows: Rows,
    /// The faster way, where it applies.
    cosets: Option<Sizes>,
}

/// A route with its estimated times, in nanoseconds.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Estimate {
    /// The route.
    pub route: Route,
    /// The time of [`Composer::new`].
    pub prepare: f64,
    /// The time of one composition.
    pub each: f64,
}

impl Route {
    /// The number of substitutions that [`Composer::compose`] should get at a time, so that they
    /// share the reading of the matrix.
    pub const BATCH: usize = 16;

    /// The fastest route for `count` moduli of this `degree` and a polynomial of this `shape`.
    pub fn cheapest<R: Ring>(
        ring: &R,
        shape: &[usize],
        degree: usize,
        count: usize,
        kernel: KernelChoice,
    ) -> Estimate {
        let (rows, prepare, each) = Rows::cheapest(ring, shape, 1, degree, count);
        let by_chunks = Estimate { route: Self { kernel, rows, cosets: None }, prepare, each };
        let total = |estimate: &Estimate| estimate.prepare + estimate.each * count as f64;
        // The bilinear forms are classical products.
        Sizes::cheapest(ring, shape, degree, count.min(Self::BATCH))
            .filter(|_| kernel != KernelChoice::Strassen)
            .map(|(sizes, prepare, each)| Estimate {
                route: Self { kernel, rows, cosets: Some(sizes) },
                prepare,
                each,
            })
            .filter(|by_cosets| total(by_cosets) < total(&by_chunks))
            .unwrap_or(by_chunks)
    }

    /// The degrees at which a route just fills transforms of length `len`, for `deg_X p < n`.
    pub fn full_degrees(len: usize, n: usize) -> [usize; 2] {
        [cosets::max_degree(len, n), len]
    }
}

impl fmt::Display for Route {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.cosets {
            Some(Sizes { baby, middle, .. }) => {
                write!(f, "on two cosets, {baby} baby and {middle} middle steps")
            }
            None => write!(f, "by chunks, {} baby steps, kernel {}", self.rows.baby, self.kernel),
        }
    }
}

/// A polynomial in two or three variables, prepared for `p(X, g(X), …) rem f` with many `g` and `f`.
#[derive(Debug)]
pub struct Composer<R: Ring> {
    p: MPoly<R>,
    route: Route,
    cosets: Option<Cosets<R>>,
    chunks: OnceLock<Chunks<R>>,
}

impl<R: Ring> Composer<R> {
    /// Prepares `p`, for a route that was chosen for its ring and shape.
    pub fn new(p: MPoly<R>, route: Route) -> Self {
        let cosets = route.cosets.and_then(|sizes| Cosets::new(&p, sizes));
        let composer = Self { p, route, cosets, chunks: OnceLock::new() };
        if composer.cosets.is_none() {
            composer.chunks();
        }
        composer
    }

    /// The polynomial.
    pub fn poly(&self) -> &MPoly<R> {
        &self.p
    }

    /// The route.
    pub fn route(&self) -> Route {
        self.route
    }

    /// Whether each point, as a root of a modulus, would force a slower route.
    pub fn awkward_roots(&self, points: &[R::Elem]) -> Vec<bool> {
        match &self.cosets {
            Some(cosets) => cosets.transform.roots_of_radix(points),
            None => vec![false; points.len()],
        }
    }

    /// The composition for each of a nonempty `batch` of substitutions.
    ///
    /// # Errors
    /// If the kernel fails.
    pub fn compose(&self, batch: &[Substitution<R>]) -> Result<Vec<Poly<R>>> {
        let by_chunks = |batch| self.chunks().compose(batch, &self.route.kernel);
        let Some(cosets) = &self.cosets else {
            return by_chunks(batch);
        };
        let served = cosets.compose(batch).into_iter().zip(batch.chunks(1));
        served.map(|(done, one)| done.map_or_else(|| Ok(by_chunks(one)?.remove(0)), Ok)).collect()
    }

    fn chunks(&self) -> &Chunks<R> {
        // Not within `get_or_init`: a thread that waits for rayon's tasks may come here again.
        if let Some(chunks) = self.chunks.get() {
            return chunks;
        }
        let chunks = Chunks::new(
            self.p.ring(),
            std::slice::from_ref(&self.p),
            self.p.shape(),
            self.route.rows,
        );
        self.chunks.get_or_init(|| chunks)
    }
}
