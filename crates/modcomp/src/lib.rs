//! Modular composition of polynomials, over any commutative ring.
//!
//! | To get | Call | By |
//! |---|---|---|
//! | `p(g) rem f` | [`compose`] | the faster of the next two |
//! | the same for many `p`, or in bounded memory | [`Argument`] | Brent and Kung |
//! | `p(g) mod xⁿ` | [`compose_series`] | Kinoshita and Li |
//! | `p(X, g(X)) rem f` | [`compose_bivariate`] | Nüsken and Ziegler |
//! | the same for many `g` and `f` | [`PreparedBivariate`] | the same |
//! | `gᵉ rem f`, and `X^(qᵏ) rem f` | [`pow`], [`frobenius`] | squaring, composing |
//! | a linear form at `1, g, g², …` | [`power_projection`] | Shoup |
//!
//! [`compose_mod`], [`pow_mod`] and [`Argument::with_modulus`] take `f` as a prepared [`Modulus`].
//!
//! Large jobs are shared among the threads of the caller's rayon pool. Rings and polynomials are
//! those of [`fastpoly`], and are re-exported here.
//!
//! ```
//! use modcomp::{Poly, Zn, compose};
//!
//! let ring = Zn::new(17)?;
//! let p = Poly::new(&ring, [1, 0, 1]); // x² + 1
//! let g = Poly::new(&ring, [3, 0, 1]); // x² + 3
//! let f = Poly::new(&ring, [15, 0, 0, 1]); // x³ − 2
//! assert_eq!(compose(&p, &g, &f)?.coeffs(), [10, 2, 6]);
//! # Ok::<(), modcomp::Error>(())
//! ```

mod argument;
mod bivariate;
mod cost;
mod options;
mod power;
mod projection;
mod series;
mod size;
mod steps;
mod univariate;

pub use argument::Argument;
pub use bivariate::{
    PreparedBivariate, compose_bivariate, compose_bivariate_each, compose_bivariate_with,
    compose_trivariate,
};
pub use fastpoly::{
    self, BigInt, BigRational, BigUint, BigZn, BinaryField, Complex64, Complexes, Error, Extension,
    Integers, MPoly, Modulus, Poly, Rationals, Reals, Result, Ring, Simd, Zn,
};
pub use options::Options;
pub use polymat::{self, Kernel, KernelChoice};
pub use power::{frobenius, pow, pow_mod};
pub use projection::power_projection;
pub use series::compose_series;
use size::Size;
pub use univariate::{compose, compose_mod};

/// **Unstable:** what the crates of this family share, as in [`fastpoly::unstable`].
pub mod unstable {
    pub use crate::{
        bivariate::{
            AtPoints, Composer, CosetSizes, Effort, NodeComposer, Powers, Route, Routes,
            Substitution,
        },
        size::Size,
    };
}

#[cfg(doctest)]
#[doc = include_str!("../README.md")]
struct Readme;
