//! Arithmetic modulo any word, for the moduli that the vector lanes cannot take.

mod barrett;
mod divisor;

pub(crate) use fastpoly_simd::unstable::{Approximate, ByQuotients};

pub(crate) use self::{barrett::Barrett, divisor::Divisor};
