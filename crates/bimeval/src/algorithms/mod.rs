//! The algorithms. None of them chooses among the others, and each has its estimate apart, in a
//! module `cost`.

pub(crate) mod direct;
pub(crate) mod grid;
pub(crate) mod horner;
pub(crate) mod nz;
pub(crate) mod series;
pub(crate) mod steps;
pub(crate) mod trees;
