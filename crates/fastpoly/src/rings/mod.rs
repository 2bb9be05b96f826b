//! The built-in coefficient rings.

#[cfg(feature = "ark-ff-06")]
pub mod ark06;
#[cfg(feature = "ark-ff")]
mod arkworks;
mod big_zn;
pub(crate) mod binary;
mod decimal;
pub(crate) mod extension;
pub(crate) mod floats;
mod integer_product;
mod integers;
pub(crate) mod numbers;
pub(crate) mod rationals;
mod zn;

#[cfg(feature = "ark-ff")]
use ark_ff::PrimeField;
#[cfg(feature = "ark-ff")]
pub use arkworks::ArkField;
pub use big_zn::{BigZn, Residue};
pub use binary::BinaryField;
pub use extension::{Extension, ExtensionElem};
pub use floats::{Complexes, Reals};
pub use integers::Integers;
pub use num_complex::Complex64;
pub use num_rational::BigRational;

pub use rationals::Rationals;
pub use zn::Zn;

/// A hash of `words` in which every bit depends on all of them.
fn hash_words(words: impl IntoIterator<Item = u64>) -> u64 {
    words.into_iter().fold(0x243f_6a88_85a3_08d3, |hash, word| {
        let product = u128::from(hash ^ word) * 0x9e37_79b9_7f4a_7c15;
        product as u64 ^ (product >> 64) as u64
    })
}

/// The number with these 64-bit digits, the least significant first.
pub(crate) fn natural(digits: impl IntoIterator<Item = u64>) -> num_bigint::BigUint {
    let halves = digits.into_iter().flat_map(|digit| [digit as u32, (digit >> 32) as u32]);
    num_bigint::BigUint::new(halves.collect())
}
