//! Arithmetic modulo any word, for the moduli that the vector lanes cannot take; and the factors of a modulus.

mod barrett;
mod divisor;
pub(crate) mod factor;

pub(crate) use fastpoly_simd::unstable::{Approximate, ByQuotients};

pub(crate) use self::{barrett::Barrett, divisor::Divisor};
