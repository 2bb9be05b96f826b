//! The public calls. Each checks its arguments, and hands them over the boundary to the ring's model.

pub(crate) mod batch;
pub(crate) mod evaluator;
mod groups;
pub(crate) mod interpolation;
pub(crate) mod prepared_points;
