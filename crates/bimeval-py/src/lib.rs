//! The compiled part of the Python package. It takes flat arrays: shapes, dtypes and broadcasting are left
//! to the Python around it.

mod algebra;
mod arrays;
mod call;
mod evaluation;
mod ring;

/// The module `bimeval._core`. It needs the GIL, which keeps a fork from finding its idle pools locked.
#[pyo3::pymodule(gil_used = true)]
mod _core {
    #[pymodule_export]
    use crate::{
        algebra::{compose, interpolate, parse, transform, vanish},
        evaluation::{Evaluator, Points},
        ring::Ring,
    };

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");
}
