//! Lanes on the NEON of 64-bit ARM.
//!
//! NEON has no product of 64-bit lanes, whereas the scalar unit gives both halves of one. So full
//! words stay on the scalar unit.

/// The lanes are cast to and from words in little-endian order.
macro_rules! has_feature {
    ($feature:tt) => {
        cfg!(target_endian = "little") && std::arch::is_aarch64_feature_detected!($feature)
    };
}

pub(crate) mod carryless;
mod centred;
mod fma;
mod narrow;
mod short;

use std::arch::asm;

pub(crate) use self::{fma::Fma, narrow::Narrow, short::Short};
use super::{
    Modulus, Width,
    intrinsics::{Proof, read, write},
};
use crate::Simd;

proof! {
    /// Proof of NEON.
    Neon
}

pub(crate) fn is_available(simd: Simd) -> bool {
    match simd {
        Simd::Portable => true,
        Simd::Neon => Neon::detect().is_some(),
        Simd::Avx2 | Simd::Avx512 => false,
    }
}

#[inline(always)]
pub(crate) fn prefetch(address: *const i8) {
    // SAFETY: every 64-bit ARM has the instruction, which reads nothing and faults at no address.
    unsafe {
        asm!("prfm pldl1keep, [{}]", in(reg) address.addr(), options(nomem, nostack, preserves_flags));
    }
}

/// Which lanes serve a modulus, with the proof that they need.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Engine {
    Narrow(Neon),
    Fma(Neon),
}

impl Engine {
    pub(crate) fn new(modulus: &Modulus, simd: Simd) -> Option<Self> {
        let cpu = Neon::detect().filter(|_| simd != Simd::Portable)?;
        match modulus.width {
            Width::Narrow => Some(Self::Narrow(cpu)),
            Width::Wide => Some(Self::Fma(cpu)),
            Width::Full => None,
        }
    }

    pub(crate) fn radix_bits(self) -> u64 {
        match self {
            Self::Narrow(_) => 32,
            Self::Fma(_) => 0,
        }
    }
}
