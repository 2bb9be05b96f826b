//! Residue number systems: the way from a ring to the vector kernels, and back.
//!
//! The residues of many elements modulo one word-size modulus form a *plane*. A ring with
//! [`Planes`] gets the vector transforms and matrix products. Its [`Moduli`] say which moduli serve
//! a job: its own, or some from `primes`.
//!
//! The Chinese remainder theorem brings results back, in one of four forms:
//!
//! | Module | Result | Primes |
//! |---|---|---|
//! | `words` | a residue modulo a word | a few |
//! | `limbs` | a residue modulo a larger number | up to hundreds |
//! | `integers` | an integer | any number |
//! | `mixed_radix` | digits, which add up to integers of many words | up to four |
//!
//! The first three use the same formula, whose constants are in `basis`.

mod basis;
mod integers;
mod limbs;
mod linear;
mod mixed_radix;
mod moduli;
mod own;
mod planes;
mod primes;
mod words;

pub use fastpoly_simd::unstable::Line;

pub use self::{
    integers::IntegerCrt,
    linear::Linear,
    moduli::Moduli,
    own::{Lanewise, OnOwnPlane},
    planes::Planes,
    primes::primes,
};
pub(crate) use self::{
    limbs::LimbPlanes,
    mixed_radix::mixed_radix,
    moduli::System,
    planes::{Known, matmul},
    primes::WIDE,
    words::{OwnPlane, word_planes},
};
