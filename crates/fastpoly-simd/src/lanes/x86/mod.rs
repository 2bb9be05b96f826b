//! Lanes on AVX2 and AVX-512.

macro_rules! has_feature {
    ($feature:tt) => {
        is_x86_feature_detected!($feature)
    };
}

#[macro_use]
mod four_words;

mod centred;
pub(crate) mod digits;
mod doubles;
mod fma;
mod halves;
mod ifma;
mod narrow;
mod registers;
mod short;

pub(crate) use self::{
    fma::Fma,
    halves::{Proth, Roomy},
    ifma::Ifma,
    narrow::Narrow,
    short::Short,
};
use super::{
    Modulus, Width,
    intrinsics::{Proof, read, write},
};
use crate::Simd;

pub(crate) mod carryless;

proof! {
    /// Proof of AVX2 and FMA.
    Avx2
}
proof! {
    /// Proof of the AVX-512 of every server since Skylake.
    Avx512
}
proof! {
    /// Proof of AVX-512 with the 52-bit multiplier.
    Avx512Ifma
}

pub(crate) fn is_available(simd: Simd) -> bool {
    match simd {
        Simd::Portable => true,
        Simd::Neon => false,
        Simd::Avx2 => Avx2::detect().is_some(),
        Simd::Avx512 => Avx512::detect().is_some(),
    }
}

pub(crate) fn has_ifma() -> bool {
    Avx512Ifma::detect().is_some()
}

/// Runs the closure `$work` compiled for the instruction set of `$simd`, so that its loops are vectorised
/// with it. The closure, and whatever it calls, must be `#[inline(always)]`.
#[macro_export]
#[doc(hidden)]
macro_rules! vectorize {
    ($simd:expr, $work:expr $(,)?) => {{
        use $crate::{Simd, unstable::proofs};
        let work = proofs::once($work);
        match ($simd, proofs::Avx512::detect(), proofs::Avx2::detect()) {
            (Simd::Avx512, Some(cpu), _) => $crate::enter!(Avx512, cpu, work),
            (Simd::Avx512 | Simd::Avx2, _, Some(cpu)) => $crate::enter!(Avx2, cpu, work),
            _ => $crate::unstable::proofs::plainly(work),
        }
    }};
}

#[inline(always)]
pub(crate) fn prefetch(address: *const i8) {
    use std::arch::x86_64::{_MM_HINT_T0, _mm_prefetch};
    // SAFETY: every x86-64 has the instruction, which reads nothing and faults at no address.
    unsafe { _mm_prefetch::<_MM_HINT_T0>(address) }
}

/// Which lanes serve a modulus, with the proof that they need.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Engine {
    Narrow256(Avx2),
    Narrow512(Avx512),
    Fma(Avx2),
    Ifma(Avx512Ifma),
    Proth(Avx2),
    Roomy(Avx2),
}

impl Engine {
    pub(crate) fn new(modulus: &Modulus, simd: Simd) -> Option<Self> {
        let avx2 = Avx2::detect().filter(|_| matches!(simd, Simd::Avx2 | Simd::Avx512))?;
        let full_width = simd == Simd::Avx512;
        let (avx512, ifma) = (Avx512::detect(), Avx512Ifma::detect());
        Some(match modulus.width {
            Width::Narrow => {
                avx512.filter(|_| full_width).map_or(Self::Narrow256(avx2), Self::Narrow512)
            }
            Width::Wide => ifma.filter(|_| full_width).map_or(Self::Fma(avx2), Self::Ifma),
            Width::Full if Proth::serves(modulus) => Self::Proth(avx2),
            Width::Full if Roomy::serves(modulus) => Self::Roomy(avx2),
            Width::Full => return None,
        })
    }

    pub(crate) fn radix_bits(self) -> u64 {
        match self {
            Self::Narrow256(_) | Self::Narrow512(_) => 32,
            Self::Fma(_) => 0,
            Self::Ifma(_) => 52,
            Self::Proth(_) | Self::Roomy(_) => 64,
        }
    }
}
