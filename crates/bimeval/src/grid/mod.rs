//! Points on grids.

pub(crate) mod sections;
