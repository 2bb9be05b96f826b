//! Affine changes of variable in dense polynomials, over any commutative ring.
//!
//! [`taylor_shift`] turns `p(X)` into `p(X + a)`, and an [`AffineMap`] turns `p(v)` into
//! `p(Av + b)` in any number of variables. Both take time soft-linear in the number of
//! coefficients. Over floats they take a slower route that keeps every coefficient accurate.
//!
//! ```
//! use affine::{AffineMap, MPoly, Zn};
//!
//! let ring = Zn::new(998244353)?;
//! let p = MPoly::random(&ring, &[100, 100], 1)?;
//!
//! // (x, y) ↦ (x + 2y + 5, 3x + 4y + 6)
//! let map = AffineMap::new(&ring, [1, 2, 3, 4], [5, 6])?;
//! let q = map.transform(&p)?;
//!
//! assert_eq!(q.shape(), [199, 199]);
//! assert_eq!(q.evaluate(&[1, 1])?, p.evaluate(&[8, 13])?);
//! assert_eq!(map.inverse()?.transform(&q)?, p);
//! # Ok::<(), affine::Error>(())
//! ```
//!
//! An unrelated crate has the name `affine` on crates.io. Depend on this one by git or by path.

mod elementary;
mod expand;
mod factor;
mod inverse;
mod map;
mod size;
pub mod taylor;

pub use fastpoly::{
    self, BigInt, BigRational, BigUint, BigZn, BinaryField, Complex64, Complexes, Error, Extension,
    Integers, MPoly, Poly, Rationals, Reals, Result, Ring, Simd, Zn,
};
pub use map::AffineMap;
pub use taylor::taylor_shift;

/// **Unstable:** what the crates of this family share, as in [`fastpoly::unstable`].
pub mod unstable {
    pub use crate::map::peak_bytes;
}

#[cfg(doctest)]
#[doc = include_str!("../README.md")]
struct Readme;
