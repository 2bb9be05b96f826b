//! Arithmetic in GF(2)\[t\], where bit i of a number is the coefficient of tⁱ.
//!
//! A sum is an exclusive or, and never grows. So any number of products of words add up in 128
//! bits, and are reduced once. [`Carryless`] forms such sums, and [`BinaryModulus`] reduces them.

#[macro_use]
pub(crate) mod engine;
#[macro_use]
mod lanes;
#[macro_use]
mod long;
#[macro_use]
mod channel;

mod additive;
mod convolution;
mod matmul;
mod modulus;
mod portable;
#[cfg(test)]
mod tests;

pub use self::{
    channel::BinaryChannel,
    engine::Carryless,
    long::{FourWords, LongModulus},
    modulus::BinaryModulus,
};
pub(crate) use self::{lanes::BinaryLanes, long::LongLanes};
