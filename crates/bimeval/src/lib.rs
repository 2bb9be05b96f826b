//! Evaluation of dense polynomials in one, two or three variables at very many points.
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
//! | evaluate on a grid without listing its points | [`evaluate_grid`] |
//! | get a polynomial from its values on a grid | [`interpolate`], [`interpolate_grid`] |
//! | read a polynomial from text | [`text`] |
//!
//! Large jobs are shared among the threads of the caller's rayon pool. In the costs, Õ hides
//! logarithmic factors, and the numbers of theorems are those of M. Nüsken and M. Ziegler, *Fast
//! Multipoint Evaluation of Bivariate Polynomials* (2004).

mod classes;
mod direct;
mod error;
mod evaluator;
mod floats;
mod grid;
mod horner;
mod multimodular;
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

#[cfg(doctest)]
#[doc = include_str!("../README.md")]
struct Readme;
