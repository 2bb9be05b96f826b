//! The trait of matrix multiplication algorithms.

use std::{fmt, str::FromStr};

use fastpoly::unstable::cost::Costs;

use crate::{Error, Matrix, Naive, Result, Ring, Strassen};

/// An algorithm that multiplies matrices over any commutative ring.
///
/// For polynomial matrices it is run once, over a ring whose elements are whole transforms: the
/// paper's *scalar extension* (Lemma 10 (i)). So a kernel that saves products saves them there too.
pub trait Kernel: Sync {
    /// The product `a · b`.
    ///
    /// # Errors
    /// If the shapes do not fit or the rings differ. [`Matrix::mul_with`] and the other functions
    /// that take a kernel check both before they call it.
    fn mul<R: Ring>(&self, a: &Matrix<R>, b: &Matrix<R>) -> Result<Matrix<R>>;
}

/// One of the built-in kernels, chosen at run time.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum KernelChoice {
    /// Strassen's splitting as long as it pays in the ring at hand, and never over floats.
    #[default]
    Auto,
    /// [`Naive`].
    Naive,
    /// [`Strassen::new`].
    Strassen,
}

impl KernelChoice {
    /// Every choice.
    pub const ALL: &[Self] = &[Self::Auto, Self::Naive, Self::Strassen];
}

impl Kernel for KernelChoice {
    fn mul<R: Ring>(&self, a: &Matrix<R>, b: &Matrix<R>) -> Result<Matrix<R>> {
        match self {
            Self::Auto => Strassen::where_it_pays(&Costs::of(a.ring())).mul(a, b),
            Self::Naive => Naive.mul(a, b),
            Self::Strassen => Strassen::new().mul(a, b),
        }
    }
}

impl fmt::Display for KernelChoice {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Auto => "auto",
            Self::Naive => "naive",
            Self::Strassen => "strassen",
        })
    }
}

impl FromStr for KernelChoice {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self> {
        fastpoly::unstable::raw::by_name(Self::ALL, name, "kernel")
    }
}
