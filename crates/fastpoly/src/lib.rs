//! Fast polynomial arithmetic over any commutative ring.
//!
//! Make a [`Ring`], such as the integers modulo a word ([`Zn`]), and then a [`Poly`] over it, or
//! an [`MPoly`] in several variables. Products, division, gcds, multipoint evaluation and
//! interpolation take soft-linear time. In the costs, M(n) is that of a product of length n.
//!
//! ```
//! use fastpoly::{Poly, Zn};
//!
//! let ring = Zn::new(998244353)?;
//! let p = Poly::from_ints(&ring, [-1, 1]).pow(2)? * Poly::from_ints(&ring, [2, 1]);
//! assert_eq!(p.lift_centered().to_string(), "x^3 - 3*x + 2");
//! assert_eq!(p.evaluate_many(&[0, 1, 2]), [2, 0, 4]);
//!
//! // The double root.
//! assert_eq!(p.gcd(&p.derivative())?, Poly::from_ints(&ring, [-1, 1]));
//! # Ok::<(), fastpoly::Error>(())
//! ```
//!
//! Work that is repeated can be prepared once: a [`Modulus`] for remainders, a [`Multiplier`] for
//! products by one factor, a [`SubproductTree`] for one set of points, and an [`Ntt`] for the roots
//! of unity.
//!
//! A ring of your own gets the vector kernels by declaring its [`model`].

mod arithmetic;
mod array;
mod berkowitz;
mod bulk;
mod convert;
mod cost;
mod display;
mod division;
mod error;
mod gcd;
mod geometric;
mod memory;
pub mod model;
mod modulus;
mod mpoly;
mod multipoint;
mod names;
mod ntt;
mod operators;
mod poly;
mod product;
mod ring;
mod rings;
mod rns;
mod series;
mod slices;
mod threads;
mod transform;
mod tree;
pub mod unstable;
mod view;
mod word;

pub use error::{Error, Result};
pub use fastpoly_simd::{Simd, UnknownSimd};
pub use model::Model;
pub use modulus::{Modulus, Multiplier};
pub use mpoly::MPoly;
pub use ntt::Ntt;
pub use num_bigint::{BigInt, BigUint};
pub use poly::Poly;
pub use ring::Ring;
pub(crate) use rings::numbers::{Member, Number, Numbers};
pub use rings::*;
pub use tree::SubproductTree;

#[cfg(doctest)]
#[doc = include_str!("../README.md")]
struct Readme;
