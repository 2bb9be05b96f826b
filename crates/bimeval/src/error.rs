//! The error type.

use crate::Algorithm;

/// A result whose error is [`Error`].
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// Why an evaluation or an interpolation has no result.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// An argument is invalid, or the arithmetic cannot go on, as when an inverse is missing.
    #[error(transparent)]
    Arithmetic(#[from] fastpoly::Error),
    /// An algorithm that was asked for by name does not apply to this ring or these points.
    #[error("the algorithm `{algorithm}` does not apply: {reason}")]
    #[non_exhaustive]
    NotApplicable {
        /// That algorithm.
        algorithm: Algorithm,
        /// Why not.
        reason: String,
    },
}

impl Error {
    pub(crate) fn invalid(reason: impl Into<String>) -> Self {
        fastpoly::Error::InvalidArgument(reason.into()).into()
    }

    pub(crate) fn not_applicable(algorithm: Algorithm, reason: impl Into<String>) -> Self {
        Self::NotApplicable { algorithm, reason: reason.into() }
    }
}
