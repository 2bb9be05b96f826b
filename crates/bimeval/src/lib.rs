//! Evaluation of dense polynomials in any number of variables at very many points.
//!
//! Make a [`Ring`], make an [`MPoly`] over it, and call [`evaluate`]. A planner picks among
//! Horner's rule, a matrix product, the algorithms for grids and that of Nüsken and Ziegler; see
//! [`Algorithm`]. In an exact ring all give the same values.
//!
//! ```
//! use bimeval::{Zn, evaluate, text};
//!
//! let ring = Zn::new(998_244_353)?;
//! let p = text::parse(&ring, "x^2*y + 3*x*y^2 - 7")?;
//! let (xs, ys) = ([1, 4, 10], [2, 3, 7]);
//! assert_eq!(evaluate(&p, &[&xs, &ys])?, [7, 149, 2163]);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! | To | Use |
//! |---|---|
//! | evaluate one polynomial many times, choose the algorithm or follow the progress | [`Evaluator`] |
//! | evaluate several polynomials at the same points | [`evaluate_each`], [`BatchEvaluator`] |
//! | evaluate a Chebyshev or Legendre series | [`Basis`] |
//! | get the derivatives too | [`evaluate_with_gradient`] |
//! | evaluate one polynomial after another at the same points | [`PreparedPoints`] |
//! | evaluate on a grid without listing its points | [`evaluate_grid`] |
//! | get a polynomial from its values on a grid | [`interpolate`], [`interpolate_grid`] |
//! | get one from its values at any points | [`interpolate_shape`] |
//! | find the least curve through points | [`vanish`] |
//! | make a field of your own as fast as a built-in one | [`model`] |
//! | read a polynomial from text | [`text`] |
//!
//! Large jobs are shared among the threads of the caller's rayon pool. In the costs, Õ hides
//! logarithmic factors, and the numbers of theorems are those of M. Nüsken and M. Ziegler, *Fast
//! Multipoint Evaluation of Bivariate Polynomials* (2004).

mod algorithms;
mod api;
mod boundary;
mod check;
mod classes;
mod error;
mod families;
mod inverse;
mod job;
mod kept;
mod models;
mod options;
mod planner;
mod points;
mod polys;
mod recipe;
mod run;
pub mod shear;
mod terms;
pub mod text;
pub mod unstable;

pub use affine::{self, AffineMap};
pub use api::{
    batch::{BatchEvaluator, evaluate_each, evaluate_with_gradient},
    evaluator::{Evaluator, evaluate, evaluate_grid},
    interpolation::{interpolate, interpolate_grid, interpolate_shape, vanish},
    prepared_points::PreparedPoints,
};
pub use error::{Error, Result};
#[cfg(feature = "ark-ff")]
pub use fastpoly::ArkField;
#[cfg(feature = "ark-ff-06")]
pub use fastpoly::ark06;
pub use fastpoly::{
    self, BigInt, BigRational, BigUint, BigZn, BinaryField, Complex64, Complexes, Extension,
    Integers, MPoly, Model, Ntt, Poly, Rationals, Reals, Ring, Simd, Zn, model,
};
pub use modcomp;
pub use options::{Algorithm, Basis, Options, Ties};
pub use polymat::{self, KernelChoice};
pub use recipe::Plan;

#[cfg(doctest)]
#[doc = include_str!("../README.md")]
struct Readme;
