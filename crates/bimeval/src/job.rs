//! One evaluation, as the planner and the runner see it.

use fastpoly::unstable::raw::Bulk;

use crate::{
    Result, Ring,
    kept::{NO_SHELF, Prepared, Shelf},
    points::{Points, Progress, Values},
    polys::Polys,
    recipe::{Extent, Recipe},
    terms::Terms,
};

/// The fewest polynomials that are expected to share the work on prepared points.
const EXPECTED_POLYS: usize = 4;

/// Polynomials and points in normal form, whose sizes fit.
pub(crate) struct Job<'a, R: Ring> {
    pub(crate) polys: &'a Polys<'a, R>,
    pub(crate) points: &'a Points<'a, R>,
    /// Whether the `points` are the axes of a grid, none of which is empty.
    pub(crate) is_grid: bool,
    pub(crate) terms: Terms<'a>,
    /// Without one, only the routes that serve every ring are open.
    pub(crate) family: Option<&'a Family<R>>,
    /// What earlier calls have done with these polynomials, if they are kept.
    pub(crate) prepared: Option<&'a Prepared>,
    /// What earlier calls have done with these points.
    pub(crate) shelf: &'a Shelf,
}

/// The routes that only one family of rings has: how they are planned, and how they are run.
pub(crate) struct Family<R: Ring> {
    pub(crate) plan: fn(&Job<R>) -> Result<Recipe>,
    pub(crate) run: fn(&Recipe, &Job<R>, Progress) -> Result<Values<R>>,
}

impl<'a, R: Ring> Job<'a, R> {
    /// A job of which nothing is kept, in the ring itself.
    pub(crate) fn new(polys: &'a Polys<R>, points: &'a Points<R>, terms: Terms<'a>) -> Self {
        let (family, prepared) = (None, None);
        Self { polys, points, is_grid: false, terms, family, prepared, shelf: &NO_SHELF }
    }

    pub(crate) fn ring(&self) -> &'a R {
        &self.polys.ring
    }

    pub(crate) fn shape(&self) -> &'a [usize] {
        &self.polys.shape
    }

    /// The number of points.
    pub(crate) fn count(&self) -> usize {
        match self.is_grid {
            true => self.points.iter().map(|nodes| nodes.len()).product(),
            false => self.points[0].len(),
        }
    }

    /// The number of polynomials that a recipe is chosen for.
    pub(crate) fn expected_polys(&self) -> usize {
        self.polys.len().max(if self.shelf.is_kept() { EXPECTED_POLYS } else { 1 })
    }

    pub(crate) fn extent(&self) -> Extent<'a> {
        let (points, element) = (self.count(), self.ring().bulk().most_bytes(0.0));
        let bytes = self.polys.len() as f64 * points as f64 * element;
        Extent { shape: self.shape(), points, bytes }
    }
}
