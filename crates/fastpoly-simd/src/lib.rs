//! The vector kernels beneath `fastpoly`.

mod backend;
mod scalar;

pub use backend::{Simd, UnknownSimd};
pub use scalar::{is_prime, mul_mod, pow_mod};
