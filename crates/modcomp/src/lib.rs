//! Modular composition of polynomials.

mod bivariate;
mod steps;

#[doc(hidden)]
pub use bivariate::{Composer, Estimate, Route, Substitution};
pub use bivariate::{
    compose_bivariate, compose_bivariate_each, compose_bivariate_with, compose_trivariate,
};
pub use fastpoly::{self, Error, MPoly, Modulus, Poly, Result, Ring, Zn};
pub use polymat::{self, Kernel, KernelChoice};
