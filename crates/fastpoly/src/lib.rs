//! Fast polynomial arithmetic over any commutative ring.

mod error;
mod mpoly;
mod poly;
#[doc(hidden)]
pub mod raw;
mod ring;
mod rings;

pub use error::{Error, Result};
pub use fastpoly_simd::{Simd, UnknownSimd};
pub use mpoly::MPoly;
pub use num_bigint::{BigInt, BigUint};
pub use poly::Poly;
pub use ring::Ring;
pub use rings::*;
