//! Arithmetic on bare slices and in the transform domain, for the crates of this workspace.
//!
//! This module is no part of the public interface, and changes without notice. Its functions
//! trust their callers: elements are in normal form, and sizes fit.

mod bulk;
mod karatsuba;
mod product;
mod vector;
mod view;

pub use crate::mpoly::{reshape, size_of_shape};
pub use bulk::{Bulk, Costs, OneByOne};
pub use karatsuba::{karatsuba, schoolbook};
pub use product::{mul, mul_range};
pub use vector::{canonical, invert_all, powers, same_ring, transpose, trim};
pub use view::View;
