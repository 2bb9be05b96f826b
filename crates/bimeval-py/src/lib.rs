//! The compiled part of the Python package. It takes plain numbers, in lists and arrays of any shape
//! and dtype. What the objects of other libraries mean is left to the Python around it.

mod algebra;
mod argument;
mod arithmetic;
mod call;
mod elements;
mod evaluation;
mod function;
mod layout;
mod prepared;
mod ring;
mod settings;
mod sweep;

/// The module `bimeval._core`. It needs the GIL, which keeps a fork from finding its idle pools locked.
#[pyo3::pymodule(gil_used = true)]
mod _core {
    #[pymodule_export]
    use crate::{
        algebra::{compose, interpolate, parse, transform, vanish},
        argument::are_plain,
        function::{Function, evaluate},
        prepared::{Evaluator, Points},
        ring::Ring,
        settings::intervals,
    };

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");
}
