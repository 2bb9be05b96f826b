//! Polynomials that are prepared for many compositions: the step that multipoint evaluation repeats.

use std::sync::OnceLock;

use fastpoly::unstable::raw::may_be_exact;

use super::{
    Substitution,
    chunks::{self, Chunks},
    cosets::{self, Cosets},
    route::Route,
};
use crate::{MPoly, Modulus, Poly, Result, Ring};

/// Polynomials in several variables, prepared for `p(X, g(X), …) rem f` with many `g` and `f`.
#[derive(Debug)]
pub struct Composer<R: Ring> {
    polys: Vec<MPoly<R>>,
    /// A shape that holds all of them.
    shape: Vec<usize>,
    route: Route,
    cosets: Option<Cosets<R>>,
    chunks: OnceLock<Chunks<R>>,
}

/// The powers of the arguments of one substitution. They serve every composer with the same ring,
/// back end, shape and route.
#[derive(Debug)]
pub struct Powers<R: Ring>(ByRoute<R>);

#[derive(Debug)]
enum ByRoute<R: Ring> {
    Cosets(cosets::CosetPowers),
    Chunks(chunks::ChunkPowers<R>),
}

impl<R: Ring> Powers<R> {
    /// The memory that they take.
    pub fn bytes(&self, ring: &R) -> f64 {
        match &self.0 {
            ByRoute::Cosets(steps) => steps.bytes(),
            ByRoute::Chunks(steps) => steps.bytes(ring),
        }
    }
}

impl<R: Ring> Composer<R> {
    /// Prepares one or more `polys` that fit in this `shape`, for a route that was chosen for it.
    pub fn new(polys: Vec<MPoly<R>>, shape: Vec<usize>, route: Route) -> Self {
        let cosets = if const { may_be_exact::<R>() } {
            route.cosets.and_then(|sizes| Cosets::new(&polys, &shape, sizes))
        } else {
            None
        };
        let composer = Self { polys, shape, route, cosets, chunks: OnceLock::new() };
        if composer.cosets.is_none() {
            composer.chunks();
        }
        composer
    }

    /// The polynomials.
    pub fn polys(&self) -> &[MPoly<R>] {
        &self.polys
    }

    /// Whether any modulus has gone by chunks, or all will.
    pub fn has_used_chunks(&self) -> bool {
        self.chunks.get().is_some()
    }

    /// Whether each point, as a root of a modulus, would force a slower route. Where elements are
    /// larger than a word, none is said to: to ask would cost more than those routes.
    pub(super) fn excluded_roots(&self, points: &[R::Elem]) -> Vec<bool> {
        match &self.cosets {
            Some(cosets) if size_of::<R::Elem>() <= size_of::<u64>() => {
                cosets.cosets.roots_of_radix(points)
            }
            _ => vec![false; points.len()],
        }
    }

    /// The powers for one substitution, which is worth threads if it `is_alone`.
    pub fn powers(&self, substitution: &Substitution<R>, is_alone: bool) -> Powers<R> {
        if const { may_be_exact::<R>() }
            && let Some(powers) =
                self.cosets.as_ref().and_then(|cosets| cosets.powers(substitution))
        {
            return Powers(ByRoute::Cosets(powers));
        }
        Powers(ByRoute::Chunks(self.chunks().powers(substitution, is_alone)))
    }

    /// For each modulus with its steps, the composition of each polynomial.
    ///
    /// # Errors
    /// If the kernel fails.
    pub fn compose(&self, batch: &[(&Modulus<R>, &Powers<R>)]) -> Result<Vec<Vec<Poly<R>>>> {
        let (mut on_cosets, mut by_chunks) = (Vec::new(), Vec::new());
        for &(f, Powers(steps)) in batch {
            match steps {
                ByRoute::Cosets(steps) => on_cosets.push((f, steps)),
                ByRoute::Chunks(steps) => by_chunks.push((f, steps)),
            }
        }
        let on_cosets = self.cosets.as_ref().map(|cosets| cosets.compose(&on_cosets));
        let by_chunks = match by_chunks.is_empty() {
            true => Vec::new(),
            false => self.chunks().compose(&by_chunks, &self.route.kernel)?,
        };
        let mut found = [on_cosets.unwrap_or_default().into_iter(), by_chunks.into_iter()];
        let next = |(_, steps): &(_, &Powers<R>)| {
            found[usize::from(matches!(steps.0, ByRoute::Chunks(_)))].next()
        };
        Ok(batch.iter().filter_map(next).collect())
    }

    fn chunks(&self) -> &Chunks<R> {
        // Not within `get_or_init`: a thread that waits for rayon's tasks may come here again.
        if let Some(chunks) = self.chunks.get() {
            return chunks;
        }
        let chunks = Chunks::new(self.polys[0].ring(), &self.polys, &self.shape, self.route.rows);
        self.chunks.get_or_init(|| chunks)
    }
}
