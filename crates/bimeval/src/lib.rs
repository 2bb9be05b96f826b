//! Evaluation of dense polynomials in one, two or three variables at very many points.

mod classes;
mod direct;
mod error;
mod evaluator;
mod grid;
mod horner;
mod nz;
mod options;
mod plan;
mod planner;
mod points;
pub mod shear;
pub mod text;
mod tiny_field;
mod trees;

pub use affine::{self, AffineMap};
pub use error::{Error, Result};
pub use evaluator::{Evaluator, evaluate};
pub use fastpoly::{
    self, BigInt, BigRational, BigUint, BigZn, Complex64, Complexes, Extension, Integers, MPoly,
    Poly, Rationals, Reals, Ring, Simd, Zn,
};
pub use grid::{
    evaluate_grid,
    interpolation::{interpolate, interpolate_grid},
};
pub use modcomp;
pub use options::{Algorithm, Options, Ties};
pub use plan::Plan;
pub use polymat::{self, KernelChoice};
