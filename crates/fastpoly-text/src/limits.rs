//! What is refused as too large.

use fastpoly::unstable::memory;

use crate::error::{ErrorKind::TooLarge, OffsetError, Result};

/// The default of [`Parser::max_coefficients`](crate::Parser::max_coefficients).
pub const DEFAULT_MAX_COEFFICIENTS: usize = 1 << 28;

/// The depth of brackets.
pub(crate) const MAX_DEPTH: usize = 100_000;

/// The bits of a number.
pub(crate) const MAX_BITS: f64 = (1 << 26) as f64;

/// The bits of an exponent. Each costs a squaring, even where the power stays small.
pub(crate) const MAX_EXPONENT_BITS: u64 = 1 << 16;

/// Each variable that occurs doubles the number of coefficients, so more cannot be addressed.
pub(crate) const MAX_VARIABLES: usize = 64;

pub(crate) fn too_many_bits(at: usize) -> Box<OffsetError> {
    TooLarge.at(at, "this needs a number beyond the limit of 2^26 bits")
}

/// Fails if `bytes` cannot be allocated. Running out of memory later would abort the process.
pub(crate) fn check_room(bytes: f64, at: usize) -> Result<()> {
    let Some(shortage) = memory::shortage(bytes) else { return Ok(()) };
    let cause = format!("with every coefficient stored, this {shortage}: lower the degree");
    Err(TooLarge.at(at, cause))
}
