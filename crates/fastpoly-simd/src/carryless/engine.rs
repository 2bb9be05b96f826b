//! The choice of a carry-less multiplier.

use super::portable::Portable;
use crate::Simd;
#[cfg(all(target_arch = "aarch64", not(fastpoly_portable)))]
use crate::lanes::arm::carryless::{Pmull, detect};
#[cfg(all(target_arch = "x86_64", not(fastpoly_portable)))]
use crate::lanes::x86::carryless::{Clmul128, Clmul256, detect};

/// A way to multiply without carries, which this processor has.
#[derive(Clone, Copy, Debug)]
pub struct Carryless(pub(crate) Engine);

#[derive(Clone, Copy, Debug)]
pub(crate) enum Engine {
    Portable(Portable),
    #[cfg(all(target_arch = "x86_64", not(fastpoly_portable)))]
    Clmul128(Clmul128),
    #[cfg(all(target_arch = "x86_64", not(fastpoly_portable)))]
    Clmul256(Clmul256),
    #[cfg(all(target_arch = "aarch64", not(fastpoly_portable)))]
    Pmull(Pmull),
}

/// Evaluates `$body` with `$lanes` bound to the lanes of a [`Carryless`], and compiled for them.
macro_rules! with_carryless {
    ($multiplier:expr, |$lanes:ident| $body:expr) => {{
        use $crate::carryless::engine::Engine;
        match $multiplier.0 {
            Engine::Portable($lanes) => $lanes.enter(
                #[inline(always)]
                || $body,
            ),
            #[cfg(all(target_arch = "x86_64", not(fastpoly_portable)))]
            Engine::Clmul128($lanes) => $crate::enter!(
                Clmul128,
                $lanes,
                #[inline(always)]
                || $body
            ),
            #[cfg(all(target_arch = "x86_64", not(fastpoly_portable)))]
            Engine::Clmul256($lanes) => $crate::enter!(
                Clmul256,
                $lanes,
                #[inline(always)]
                || $body
            ),
            #[cfg(all(target_arch = "aarch64", not(fastpoly_portable)))]
            Engine::Pmull($lanes) => $crate::enter!(
                Pmull,
                $lanes,
                #[inline(always)]
                || $body
            ),
        }
    }};
}

impl Carryless {
    /// The fastest that `simd` allows.
    pub fn new(simd: Simd) -> Self {
        let fastest = Self::available().last().filter(|_| simd != Simd::Portable);
        fastest.unwrap_or(Self(Engine::Portable(Portable)))
    }

    /// All that this processor has, the slowest first.
    pub(crate) fn available() -> impl Iterator<Item = Self> {
        let engines = [
            Some(Engine::Portable(Portable)),
            #[cfg(all(target_arch = "x86_64", not(fastpoly_portable)))]
            detect().0.map(Engine::Clmul128),
            #[cfg(all(target_arch = "x86_64", not(fastpoly_portable)))]
            detect().1.map(Engine::Clmul256),
            #[cfg(all(target_arch = "aarch64", not(fastpoly_portable)))]
            detect().map(Engine::Pmull),
        ];
        engines.into_iter().flatten().map(Self)
    }

    /// The products of words that one instruction forms: none, if there is no such instruction.
    pub fn products_at_once(self) -> usize {
        match self.0 {
            Engine::Portable(_) => 0,
            #[cfg(all(target_arch = "x86_64", not(fastpoly_portable)))]
            Engine::Clmul128(_) => 1,
            #[cfg(all(target_arch = "x86_64", not(fastpoly_portable)))]
            Engine::Clmul256(_) => 2,
            #[cfg(all(target_arch = "aarch64", not(fastpoly_portable)))]
            Engine::Pmull(_) => 1,
        }
    }
}
