//! Arithmetic on bare slices and in the transform domain, for the crates of this workspace.
//!
//! This module is no part of the public interface, and changes without notice. Its functions
//! trust their callers: elements are in normal form, and sizes fit.

mod bulk;
mod cantor_kaltofen;
mod domain;
mod karatsuba;
mod names;
mod planes;
mod product;
mod series;
mod threads;
mod vector;
mod view;

pub use crate::mpoly::{reshape, size_of_shape};
pub use crate::multipoint::horner_each;
pub use bulk::{Bulk, CALL, Costs, OneByOne};
pub use cantor_kaltofen::cantor_kaltofen;
pub(crate) use domain::Nodes;
pub use domain::{Domain, Spectrum, add_poly};
pub use fastpoly_simd::{Buffer, Field, Line, MIN_TRANSFORM, Packed, is_prime, mul_mod, pow_mod};
pub use karatsuba::{karatsuba, schoolbook};
pub use names::by_name;
pub use planes::{Planes, crt_primes_for};
pub use product::{mul, mul_range};
pub use series::inverse_series;
pub use threads::{FRESH_ELEMENT, for_each_on_threads, least_share, map_on_threads, threads_for};
pub use vector::{canonical, derivative, invert_all, powers, same_ring, transpose, trim};
pub use view::View;
