//! The error type.

use fastpoly::unstable::memory;

use crate::{Algorithm, Basis, Ties};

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
    /// A shear does not apply to this ring or these points.
    #[error("`{ties}` does not apply: {reason}")]
    #[non_exhaustive]
    NoShear {
        /// That shear.
        ties: Ties,
        /// Why not.
        reason: String,
    },
    /// The samples of an interpolation do not fill a Cartesian grid.
    #[error("the samples do not fill a grid: the node {node} is missing")]
    #[non_exhaustive]
    MissingNode {
        /// The coordinates of a node that has no sample, in brackets.
        node: String,
    },
    /// Two samples of an interpolation give one point different values.
    #[error("the node {node} has the conflicting values {first} and {second}")]
    #[non_exhaustive]
    ConflictingValues {
        /// The coordinates of that point, in brackets.
        node: String,
        /// The earlier value.
        first: String,
        /// The later value.
        second: String,
        /// The positions of the two samples, from 0.
        samples: (usize, usize),
    },
    /// No polynomial of a shape takes the samples of an interpolation.
    #[error("no polynomial with {} coefficients takes these values", shape_text(shape))]
    #[non_exhaustive]
    NoSolution {
        /// That shape.
        shape: Vec<usize>,
    },
    /// More than one polynomial of a shape takes the samples of an interpolation.
    #[error(
        "many polynomials with {} coefficients take these values: the solutions have dimension \
         {dimension}. Take a smaller shape, or see with `vanish` which curve the points lie on",
        shape_text(shape)
    )]
    #[non_exhaustive]
    ManySolutions {
        /// That shape.
        shape: Vec<usize>,
        /// The dimension of the affine space of the solutions; over Z, of those over Q.
        dimension: usize,
    },
    /// One of several polynomials does not go with the first, or with the points.
    #[error("polynomial {number} (counted from 0) {reason}")]
    #[non_exhaustive]
    Mismatch {
        /// Its position in the list.
        number: usize,
        /// What it has, and what it should have.
        reason: String,
    },
    /// The job would take more memory than is free.
    #[error("{reason}")]
    #[non_exhaustive]
    OutOfMemory {
        /// What needs how much, and the way out.
        reason: String,
    },
    /// The samples of an interpolation over Z, or an extension of it, have an answer only over Q.
    #[error("no polynomial over Z takes these values: it would need the coefficient {coefficient}")]
    #[non_exhaustive]
    NotIntegral {
        /// A coefficient of the answer over Q that has a denominator.
        coefficient: String,
    },
}

/// As in `3 x 4`.
pub(crate) fn shape_text(shape: &[usize]) -> String {
    shape.iter().map(usize::to_string).collect::<Vec<_>>().join(" x ")
}

impl Error {
    pub(crate) fn invalid(reason: impl Into<String>) -> Self {
        fastpoly::Error::InvalidArgument(reason.into()).into()
    }

    /// The error for the `bytes` that `what` needs, and for which there is no room.
    pub(crate) fn no_room(what: &str, bytes: f64, way_out: &str) -> Self {
        let shortage = memory::shortage_text(bytes, memory::free());
        Self::OutOfMemory { reason: format!("{what} {shortage}: {way_out}") }
    }

    pub(crate) fn no_basis(basis: Basis) -> Self {
        Self::invalid(format!(
            "the basis {basis} needs real or complex floats; an exact ring has only monomials"
        ))
    }

    pub(crate) fn no_shear(ties: Ties, reason: impl Into<String>) -> Self {
        Self::NoShear { ties, reason: reason.into() }
    }

    pub(crate) fn not_applicable(algorithm: Algorithm, reason: impl Into<String>) -> Self {
        Self::NotApplicable { algorithm, reason: reason.into() }
    }
}

/// An error if there is no room for the `bytes` that `what` needs.
///
/// # Errors
/// [`Error::OutOfMemory`], which ends with the `way_out`.
pub fn check_room(what: &str, bytes: f64, way_out: &str) -> Result<()> {
    if memory::has_room(bytes) { Ok(()) } else { Err(Error::no_room(what, bytes, way_out)) }
}
