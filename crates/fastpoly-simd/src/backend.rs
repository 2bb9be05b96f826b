//! The choice of instruction set.

use std::{fmt, str::FromStr, sync::OnceLock};

/// A family of vector instructions. Every one gives the same exact results.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Simd {
    /// Plain Rust, shaped for the compiler's vectoriser.
    Portable,
    /// AVX2 with FMA.
    Avx2,
    /// AVX-512, with IFMA where the processor has it.
    Avx512,
    /// The NEON of 64-bit ARM, with PMULL where the processor has it.
    Neon,
}

/// By the length of their vectors. Of those that one processor has, the later is the faster.
const ALL: [Simd; 4] = [Simd::Portable, Simd::Neon, Simd::Avx2, Simd::Avx512];

const CAP_VARIABLE: &str = "FASTPOLY_SIMD";

impl Simd {
    /// The back end that new rings use: the best this processor has, capped by the environment
    /// variable `FASTPOLY_SIMD` as it stood at the first call. A value that names no back end
    /// caps nothing; [`Simd::from_env`] reports it.
    pub fn best() -> Self {
        static BEST: OnceLock<Simd> = OnceLock::new();
        *BEST.get_or_init(|| Self::from_env().unwrap_or_else(|_| Self::Avx512.or_lower()))
    }

    /// The best back end that this processor has and `FASTPOLY_SIMD` allows.
    ///
    /// # Errors
    /// If the variable is set to anything but `portable`, `neon`, `avx2`, `avx512` or nothing.
    pub fn from_env() -> Result<Self, UnknownSimd> {
        let cap = match std::env::var_os(CAP_VARIABLE) {
            Some(name) if !name.is_empty() => name.to_string_lossy().parse()?,
            _ => Self::Avx512,
        };
        Ok(cap.or_lower())
    }

    /// Every back end that this processor has, the slowest first.
    pub fn available() -> impl Iterator<Item = Self> {
        ALL.into_iter().filter(|simd| simd.is_available())
    }

    fn is_available(self) -> bool {
        crate::lanes::is_available(self)
    }

    fn name(self) -> &'static str {
        match self {
            Self::Portable => "portable",
            Self::Neon => "neon",
            Self::Avx2 => "avx2",
            Self::Avx512 => "avx512",
        }
    }
}

/// What a [`Simd`] back end can do on this processor.
pub trait Dispatch: Copy {
    /// This back end if the processor has it, or else the best one below it.
    fn or_lower(self) -> Self;

    /// Whether this back end multiplies wide residues as integers, by IFMA.
    fn has_wide_multiplier(self) -> bool;

    /// Whether the compiler vectorises the low halves of 64-bit products with any gain.
    fn multiplies_words(self) -> bool;
}

impl Dispatch for Simd {
    fn or_lower(self) -> Self {
        let at_most_self = ALL.into_iter().rev().skip_while(|&simd| simd != self);
        let mut available = at_most_self.filter(|simd| simd.is_available());
        available.next().unwrap_or(Self::Portable)
    }

    fn has_wide_multiplier(self) -> bool {
        self == Self::Avx512 && crate::lanes::has_ifma()
    }

    fn multiplies_words(self) -> bool {
        matches!(self, Self::Avx2 | Self::Avx512)
    }
}

impl fmt::Display for Simd {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

impl FromStr for Simd {
    type Err = UnknownSimd;

    fn from_str(name: &str) -> Result<Self, UnknownSimd> {
        let named = |simd: &Simd| simd.name().eq_ignore_ascii_case(name.trim());
        let unknown = || UnknownSimd(name.to_owned());
        ALL.into_iter().find(named).ok_or_else(unknown)
    }
}

/// A name that is not that of a [`Simd`] back end.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct UnknownSimd(String);

impl fmt::Display for UnknownSimd {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let name = &self.0;
        write!(f, "`{name}` is no SIMD back end: use portable, neon, avx2 or avx512")
    }
}

impl std::error::Error for UnknownSimd {}
