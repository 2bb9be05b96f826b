//! Fast polynomial arithmetic over any commutative ring.

mod arithmetic;
mod convert;
mod display;
mod division;
mod error;
mod gcd;
mod modulus;
mod mpoly;
mod multipoint;
mod operators;
mod poly;
#[doc(hidden)]
pub mod raw;
mod ring;
mod rings;
mod tree;

pub use error::{Error, Result};
pub use fastpoly_simd::{Simd, UnknownSimd};
pub use modulus::{Modulus, Multiplier};
pub use mpoly::MPoly;
pub use num_bigint::{BigInt, BigUint};
pub use poly::Poly;
pub use ring::Ring;
pub use rings::*;
pub use tree::SubproductTree;
