//! A ring that is picked at run time: the layer beneath every front end.
//!
//! An [`AnyRing`] is one of the six types that every model is. A front end takes it apart by
//! [`with_ring!`], and compiles for each type only its own way of moving elements
//! in and out. All else is compiled once, in this crate: evaluation and interpolation behind their
//! public functions, and the rest behind [`Compiled`].

mod any_ring;
mod compiled;
pub mod doubts;

pub use self::{any_ring::AnyRing, compiled::Compiled};
#[doc(inline)]
pub use crate::with_ring;
