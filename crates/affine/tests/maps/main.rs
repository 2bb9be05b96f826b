//! Each substitution is held against evaluation, or against Horner's rule.

mod algebra;
mod rings;
mod taylor;
mod transform;

use affine::Zn;
use fastpoly::Simd;

/// Fields large and tiny, and rings with zero divisors, on each back end.
fn word_rings() -> impl Iterator<Item = Zn> {
    let moduli = [998244353, (1 << 60) - 93, u64::MAX - 58, 2, 37, 6, 1 << 32];
    Simd::available().flat_map(move |simd| moduli.map(|n| Zn::new(n).unwrap().with_simd(simd)))
}
