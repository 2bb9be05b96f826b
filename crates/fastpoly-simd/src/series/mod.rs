//! Kernels for series in orthogonal polynomials, over real and complex doubles.
//!
//! A slice holds `parts` doubles for each number: one if it is real, and two if it is complex.
//!
//! Without the feature `floats` they are inline, and so are compiled only in a program that calls them.

mod axis;
mod block;
mod interval;
mod sums;
mod window;

pub use self::{
    axis::Axis,
    interval::Interval,
    sums::{sums, table},
    window::{Spot, WINDOW, Window, locate},
};
pub use crate::lanes::doubles::PORTABLE_FUSES;
