//! The vector kernels beneath `fastpoly`: transforms, entrywise
//! arithmetic and matrix products on word-size residues.
//!
//! This crate is a part of `fastpoly`. Only [`Simd`] and [`UnknownSimd`], which that crate
//! re-exports, are public interface; the rest is [`unstable`].
//!
//! A *plane* is an array of residues modulo the modulus of one `Channel`, in Montgomery form and
//! fully reduced unless a kernel says otherwise. Each kernel is written once, over the trait in
//! `lanes`, and picks its instruction set once a call.

#[macro_use]
mod lanes;

#[macro_use]
mod carryless;

mod approximate;
mod arithmetic;
mod backend;
mod buffer;
mod channel;
mod convert;
mod entrywise;
mod matmul;
mod ntt;
mod roots;
mod rows;
mod scalar;
mod series;
mod storage;
#[cfg(test)]
mod tests;
mod twist;
mod words;

pub use backend::{Simd, UnknownSimd};
pub use roots::MAX_TABLE;
use unstable::*;

/// **Unstable:** the kernels, for the crates of this family. They change in any release.
pub mod unstable {
    #[doc(inline)]
    pub use crate::vectorize;
    pub use crate::{
        approximate::{Approximate, ByQuotients},
        arithmetic::Arithmetic,
        backend::Dispatch,
        buffer::{Buffer, Line},
        carryless::{BinaryChannel, BinaryModulus, Carryless, FourWords, LongModulus},
        channel::Channel,
        lanes::Width,
        lanes::proofs,
        matmul::Packed,
        ntt::MIN_TRANSFORM,
        roots::NodeTable,
        scalar::{is_prime, mul_mod, pow_mod},
    };

    /// Kernels for series in orthogonal polynomials, over real and complex doubles. A slice holds
    /// `parts` doubles for each number: one if it is real, and two if it is complex.
    pub mod series {
        pub use crate::series::*;
    }
}
