//! Points on grids. [`schedule`] evaluates on a Cartesian one, and the rest finds one or leads to one.

pub(crate) mod axis;
mod cost;
pub(crate) mod detect;
pub(crate) mod extension;
pub(crate) mod nodes;
mod progression;
pub(crate) mod schedule;
pub(crate) mod slant;
pub(crate) mod sweep;
