//! The built-in coefficient rings.

mod zn;

pub use zn::Zn;
