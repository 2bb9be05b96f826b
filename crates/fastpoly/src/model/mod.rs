//! How a ring says what it is.
//!
//! A ring of your own is often a built-in one under another name: a field of Plonky3 is a
//! [`Zn`](crate::Zn), and one of arkworks a [`BigZn`](crate::BigZn). That built-in ring is its
//! *model*. A ring that [`declare`]s it, with maps there and back, gets the model's transforms and
//! matrix kernels in every crate of this family.
//!
//! ```
//! use fastpoly::{Model, Poly, Ring, Zn, model};
//!
//! #[derive(Clone, Debug, PartialEq)]
//! struct Bytes;
//!
//! impl Ring for Bytes {
//!     type Elem = u8;
//!     fn zero(&self) -> u8 { 0 }
//!     fn one(&self) -> u8 { 1 }
//!     fn add(&self, a: &u8, b: &u8) -> u8 { a.wrapping_add(*b) }
//!     fn sub(&self, a: &u8, b: &u8) -> u8 { a.wrapping_sub(*b) }
//!     fn mul(&self, a: &u8, b: &u8) -> u8 { a.wrapping_mul(*b) }
//!
//!     fn model(&self) -> impl Model<Self> {
//!         model::declare(|| Zn::new(256), |&a| u64::from(a), |&word| word as u8)
//!     }
//! }
//!
//! assert_eq!(Poly::new(&Bytes, [1, 16]).pow(2)?.coeffs(), [1, 32]);
//! assert_eq!(Bytes.inv(&3), Some(171));
//! # Ok::<(), fastpoly::Error>(())
//! ```

pub(crate) mod builtin;
mod declared;
pub(crate) mod fractions;
mod kernels;
pub(crate) mod maps;
pub(crate) mod visitor;

pub(crate) use self::maps::Maps;
#[cfg(any(feature = "ark-ff", feature = "ark-ff-06"))]
pub(crate) use self::visitor::Sealed;
pub use self::{builtin::Builtin, declared::declare, visitor::Model};
pub(crate) use self::{
    builtin::{Itself, OverBase},
    kernels::{Kernels, ThroughModel},
    visitor::Undeclared,
};
