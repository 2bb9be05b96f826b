//! Matrix products over rings and polynomial rings.

mod kernel;
mod matrix;
mod naive;
mod poly_matrix;
mod prepared;
mod spectra;
mod strassen;

pub use fastpoly::{self, Error, Poly, Result, Ring, Zn};
pub use kernel::{Kernel, KernelChoice};
pub use matrix::Matrix;
pub use naive::Naive;
pub use poly_matrix::PolyMatrix;
#[doc(hidden)]
pub use prepared::Chunking;
pub use prepared::PreparedMatrix;
pub use strassen::Strassen;
