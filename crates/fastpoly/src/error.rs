//! The error type of `fastpoly` and of the arithmetic crates built on it.

use crate::Ring;

/// A result whose error is [`Error`].
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// Why an operation has no result. Ring elements are named as the ring prints them.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The operation must divide by an element that has no inverse.
    #[error("{element} has no inverse in this ring")]
    #[non_exhaustive]
    NotAUnit {
        /// That element.
        element: String,
    },
    /// Two nodes of an interpolation are equal, or their difference has no inverse.
    #[error("the difference {difference} of the nodes {first} and {second} has no inverse")]
    #[non_exhaustive]
    NodesClash {
        /// The earlier node.
        first: String,
        /// The later node.
        second: String,
        /// The later minus the earlier.
        difference: String,
    },
    /// The divisor or modulus is the zero polynomial.
    #[error("division by the zero polynomial")]
    DivisionByZero,
    /// The operands belong to different rings.
    #[error("the operands belong to different rings")]
    RingMismatch,
    /// An argument is out of range, or the sizes of the arguments do not fit together.
    #[error("{0}")]
    InvalidArgument(String),
    /// The result would have more coefficients than can be addressed.
    #[error("the result is too large to hold in memory")]
    TooLarge,
    /// The ring has [declared](crate::model::declare) a model that disagrees with its arithmetic.
    #[error("the ring's model is wrong: {reason}")]
    #[non_exhaustive]
    WrongModel {
        /// The disagreement.
        reason: String,
    },
}

/// The error for a division by `element`.
pub fn not_a_unit<R: Ring>(ring: &R, element: &R::Elem) -> Error {
    let element = ring.format(element);
    Error::NotAUnit { element }
}

/// The error for two nodes whose difference is no unit.
pub fn nodes_clash<R: Ring>(ring: &R, first: &R::Elem, second: &R::Elem) -> Error {
    Error::NodesClash {
        first: ring.format(first),
        second: ring.format(second),
        difference: ring.format(&ring.sub(second, first)),
    }
}
