//! [`ArkField`] for version 0.6 of arkworks, whose traits are other ones than those of 0.5.

#[allow(clippy::duplicate_mod)]
#[path = "arkworks.rs"]
mod arkworks;

use ark_ff_06::PrimeField;

pub use self::arkworks::ArkField;
