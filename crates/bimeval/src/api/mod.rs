//! The public calls. Each checks its arguments, and hands them over the boundary to the ring's model.

pub(crate) mod batch;
pub(crate) mod evaluator;
mod groups;
pub(crate) mod interpolation;
pub(crate) mod prepared_points;

use crate::{Options, Ties, algorithms::nz, options::InExtension};

impl Options {
    /// Sets how [`Algorithm::Nz`](crate::Algorithm::Nz) treats points with the same `x`.
    #[inline]
    pub fn ties(self, ties: Ties) -> Self {
        Self { ties, in_extension: InExtension(Some(nz::over_words)), ..self }
    }
}
