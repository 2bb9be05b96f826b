//! Matrix products over any commutative ring, and over its polynomials.
//!
//! A [`PolyMatrix`] is multiplied in the transform domain, where it is one matrix of numbers for
//! each point of the transform. A [`PreparedMatrix`] keeps its transforms for many products. The
//! [`Kernel`] that multiplies is [`Naive`], [`Strassen`], or your own. Large products are shared
//! among the threads of the caller's rayon pool. On these products rests a [`ReducedBasis`] of approximants
//! or interpolants.
//!
//! ```
//! use polymat::{Poly, PolyMatrix, Strassen, Zn};
//!
//! let ring = Zn::new(998_244_353)?;
//! let random = |seed| Poly::random(&ring, 100, seed);
//! let a = PolyMatrix::new(&ring, 10, 20, (0..200).map(random))?;
//! let b = PolyMatrix::new(&ring, 20, 15, (200..500).map(random))?;
//!
//! let c = a.mul(&b)?;
//! assert_eq!(c.get(9, 14).and_then(Poly::degree), Some(198));
//! assert_eq!(a.mul_with(&b, &Strassen::new())?, c);
//! # Ok::<(), polymat::Error>(())
//! ```

mod basis;
mod chunking;
mod kernel;
mod matrix;
mod naive;
mod poly_matrix;
mod prepared;
mod spectra;
mod strassen;

pub use basis::ReducedBasis;
pub use fastpoly::{
    self, BigInt, BigRational, BigUint, BigZn, BinaryField, Complex64, Complexes, Error, Extension,
    Integers, Poly, Rationals, Reals, Result, Ring, Simd, Zn,
};
pub use kernel::{Kernel, KernelChoice};
pub use matrix::Matrix;
pub use naive::Naive;
pub use poly_matrix::PolyMatrix;
pub use prepared::PreparedMatrix;
pub use strassen::Strassen;

/// **Unstable:** what the crates of this family share, as in [`fastpoly::unstable`].
pub mod unstable {
    pub use crate::{
        basis::{Grading, Relations, Site},
        chunking::Chunking,
        matrix::matrix,
        prepared::RawPreparedMatrix,
    };
}

#[cfg(doctest)]
#[doc = include_str!("../README.md")]
struct Readme;
