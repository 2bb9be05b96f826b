//! Question 2 (iii): the way back, from values or zeros to a polynomial.

pub(crate) mod grid;
mod relations;
pub(crate) mod scattered;
pub(crate) mod vanishing;

use self::{scattered::Samples, vanishing::Zeros};
use crate::{
    MPoly, Result, Ring,
    points::{self, Points, Progress},
};

/// The progress of a problem is reported in numbers that add up to this. One point may be all the work.
pub const WHOLE_PROBLEM: usize = 1 << 30;

/// A caller's samples, whose sizes fit, and what is asked about them.
pub(crate) struct Problem<'a, R: Ring> {
    pub(crate) ring: &'a R,
    pub(crate) points: &'a Points<'a, R>,
    pub(crate) values: &'a [R::Elem],
    pub(crate) question: Question<'a>,
}

/// Which polynomial is sought.
#[derive(Clone, Copy)]
pub(crate) enum Question<'a> {
    /// The one with the values on the grid that has the points for its axes.
    OnAxes,
    /// The one with the values at the points, which fill a grid.
    AtNodes,
    /// The one of this shape with the values at the points.
    OfShape(&'a [usize]),
    /// The least that vanishes at the points.
    Vanishing { multiplicities: &'a [usize], weights: [u32; 2] },
}

/// How one family of rings answers each question.
pub(crate) struct Solvers<R: Ring> {
    pub(crate) on_grid: grid::OnGrid<R, R::Elem>,
    pub(crate) of_shape: fn(&Samples<R>, Progress) -> Result<MPoly<R>>,
    pub(crate) vanishing: fn(&Zeros<R>, Progress) -> Result<MPoly<R>>,
}

impl<R: Ring> Solvers<R> {
    /// Those that compute in the ring itself.
    pub(crate) const IN_THE_RING: Self = Self {
        on_grid: grid::on_grid,
        of_shape: |samples, progress| samples.only(progress),
        vanishing: |zeros, progress| zeros.least(progress),
    };

    /// Those of a ring that rounds, which answer on a grid alone.
    pub(crate) const OVER_FLOATS: Self = Self {
        on_grid: grid::on_grid,
        of_shape: |_, _| Err(relations::over_floats()),
        vanishing: |_, _| Err(relations::over_floats()),
    };

    /// The answer to a `problem`, whose elements need not be in normal form.
    pub(crate) fn solve(&self, problem: &Problem<R>, progress: Progress) -> Result<MPoly<R>> {
        let ring = problem.ring;
        let given = [problem.points, &[problem.values]].concat();
        let normal = points::normalised(ring, &given);
        let columns = normal.as_deref().map_or(given, points::borrowed);
        let (&values, points) = columns.split_last().expect("the values came last");
        match problem.question {
            Question::OnAxes => (self.on_grid)(ring, points, values.to_vec()),
            Question::AtNodes => grid::at_points(ring, points, values, self.on_grid),
            Question::OfShape(shape) => {
                let samples = Samples { ring, points, values, shape };
                if ring.is_exact() {
                    samples.check_repeats()?;
                }
                (self.of_shape)(&samples, progress)
            }
            Question::Vanishing { multiplicities, weights } => {
                (self.vanishing)(&Zeros { ring, points, multiplicities, weights }, progress)
            }
        }
    }
}
