//! The trait of declarations, and the way from one to the code for its model.

use std::sync::Arc;

use super::{kernels::Kernels, maps::Maps};
use crate::{BigZn, BinaryField, Complexes, Extension, Numbers, Reals, Result, Ring, Zn};

/// What the ring `R` is, as [`Ring::model`] returns it. [`declare`](super::declare) makes one.
pub trait Model<R: Ring>: Sealed + Sized {
    /// Calls the method of `visitor` for this model.
    #[doc(hidden)]
    fn accept<V: Visitor<R>>(self, ring: &R, visitor: V) -> Result<V::Output>;

    /// An error if the declaration is wrong.
    #[doc(hidden)]
    fn check(self, _ring: &R) -> Result<()> {
        Ok(())
    }

    /// The operations of the model, for a ring that has declared it rightly and has no fast ones of
    /// its own.
    #[doc(hidden)]
    fn kernels(self, _ring: &R) -> Option<Arc<dyn Kernels<R>>> {
        None
    }
}

/// Keeps [`Model`] to this crate.
pub trait Sealed {}

/// Work that depends on the model of a ring. Every model is one of seven types, so code for them can
/// be compiled once. The types choose the method, and the others are not even instantiated.
#[allow(missing_docs, reason = "each method is named after its model")]
pub trait Visitor<R: Ring>: Sized {
    type Output;

    /// For a ring that declares nothing, and for each model without a method of its own.
    fn other(self) -> Self::Output;

    fn words(self, _: Maps<R, Zn>) -> Self::Output {
        self.other()
    }

    fn limbs(self, _: Maps<R, BigZn>) -> Self::Output {
        self.other()
    }

    fn word_extension(self, _: Maps<R, Extension<Zn>>) -> Self::Output {
        self.other()
    }

    fn binary(self, _: Maps<R, BinaryField>) -> Self::Output {
        self.other()
    }

    fn reals(self, _: Maps<R, Reals>) -> Self::Output {
        self.other()
    }

    fn complexes(self, _: Maps<R, Complexes>) -> Self::Output {
        self.other()
    }

    fn numbers(self, _: Maps<R, Numbers>) -> Self::Output {
        self.other()
    }
}

/// The model of a ring that declares none.
pub(crate) struct Undeclared;

impl Sealed for Undeclared {}

impl<R: Ring> Model<R> for Undeclared {
    fn accept<V: Visitor<R>>(self, _: &R, visitor: V) -> Result<V::Output> {
        Ok(visitor.other())
    }
}
