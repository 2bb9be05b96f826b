//! Arithmetic modulo p on one vector register, for each instruction set.
//!
//! Residues come in three [`Width`]s. All of the crate's `unsafe` is in here.

#![allow(unsafe_code)]

#[cfg(all(any(target_arch = "x86_64", target_arch = "aarch64"), not(fastpoly_portable)))]
#[macro_use]
mod intrinsics;

#[cfg(all(target_arch = "aarch64", not(fastpoly_portable)))]
pub(crate) mod arm;
pub(crate) mod carryless;
#[macro_use]
pub(crate) mod doubles;
pub(crate) mod full;
pub(crate) mod portable;
mod products;
#[cfg(all(target_arch = "x86_64", not(fastpoly_portable)))]
pub(crate) mod x86;

#[cfg(all(target_arch = "aarch64", not(fastpoly_portable)))]
pub(crate) use arm::{is_available, prefetch};
use bytemuck::Pod;
#[cfg(not(all(target_arch = "x86_64", not(fastpoly_portable))))]
pub(crate) use portable::has_ifma;
#[cfg(any(not(any(target_arch = "x86_64", target_arch = "aarch64")), fastpoly_portable))]
pub(crate) use portable::{is_available, prefetch};
#[cfg(all(target_arch = "x86_64", not(fastpoly_portable)))]
pub(crate) use x86::{has_ifma, is_available, prefetch};

pub(crate) use self::products::{Plain, Products, Sums};
use crate::Simd;

/// The kind of lanes that hold the residues of a modulus.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Width {
    /// 32-bit lanes, for p < 2³¹.
    Narrow,
    /// 64-bit lanes of which 52 bits are used, for p < 2⁵⁰.
    Wide,
    /// 64-bit lanes that are used whole, for any larger p. Whatever is below 2p in the other
    /// lanes is below p in these.
    Full,
}

impl Width {
    fn of(p: u64) -> Self {
        match p.ilog2() {
            ..Modulus::NARROW_BITS => Self::Narrow,
            Modulus::NARROW_BITS..Modulus::WIDE_BITS => Self::Wide,
            _ => Self::Full,
        }
    }

    /// The bits of a lane that a product reads.
    pub(crate) const fn bits(self) -> u32 {
        match self {
            Self::Narrow => 32,
            Self::Wide => 52,
            Self::Full => 64,
        }
    }
}

/// Vector arithmetic modulo one odd p. A value proves that the processor has the instructions.
///
/// Products carry a factor 1/R, where the radix R is [`Engine::radix_bits`] powers of two.
pub(crate) trait Lanes: Copy {
    /// The content of one lane.
    type Word: Pod;
    /// `N` words.
    type V: Pod;
    /// A factor prepared for [`Lanes::mul_factor`].
    type Factor: Copy;
    /// A vector prepared for [`Lanes::mul_add`].
    type Operand: Pod;
    /// An unreduced sum of products.
    type Sum: Pod;
    /// The sums of a matrix product.
    type Products: Products<Self>;

    /// The number of lanes.
    const N: usize = size_of::<Self::V>() / size_of::<Self::Word>();
    /// Whether the lanes are [`Width::Full`].
    const IS_FULL: bool = false;
    /// Whether the lanes hold elements of a binary field.
    const IS_BINARY: bool = false;
    /// Whether there are 32 vector registers, rather than 16.
    const MANY_REGISTERS: bool = size_of::<Self::V>() == 64;

    /// p in every lane.
    fn p(self) -> Self::V;
    /// `word` in every lane.
    fn splat(self, word: u64) -> Self::V;
    /// `words[i % K]` in lane `i`, for `K ≤ N` a power of two.
    fn repeat<const K: usize>(self, words: &[Self::Word]) -> Self::V;
    /// The first `N` of `words`, which must each fit a lane.
    fn load(self, words: &[u64]) -> Self::V;
    /// Writes the first `N` of `words`.
    fn store(self, v: Self::V, words: &mut [u64]);
    /// The low 32 bits of each lane, and the rest.
    fn halves(self, v: Self::V) -> (Self::V, Self::V);
    /// `a₀ b₀ a₁ b₁ …`, over two vectors.
    fn zip(self, a: Self::V, b: Self::V) -> (Self::V, Self::V);
    /// The inverse of [`Lanes::zip`]: the even entries and the odd ones.
    fn unzip(self, a: Self::V, b: Self::V) -> (Self::V, Self::V);

    /// The wrapping sum.
    fn add(self, a: Self::V, b: Self::V) -> Self::V;
    /// The wrapping difference.
    fn sub(self, a: Self::V, b: Self::V) -> Self::V;
    /// From `[0, 2·bound)` to `[0, bound)`.
    fn reduce(self, a: Self::V, bound: Self::V) -> Self::V;

    /// Prepares `w < p`, given Shoup's quotient ⌊w · 2ᵇ / p⌋ for b = [`Width::bits`].
    fn factor(self, w: Self::V, quotient: Self::V) -> Self::Factor;
    /// `a · w`, without 1/R: from any [`Width::bits`] bits to `[0, 2p)`.
    fn mul_factor(self, a: Self::V, w: Self::Factor) -> Self::V;
    /// `a · b / R`, from `[0, p)` to `[0, p)`.
    fn mul(self, a: Self::V, b: Self::V) -> Self::V;

    /// Prepares a vector in `[0, p)`.
    fn operand(self, a: Self::V) -> Self::Operand;
    /// `sum + a · b`.
    fn mul_add(self, sum: Self::Sum, a: Self::Operand, b: Self::Operand) -> Self::Sum;
    /// How many products a sum takes after each [`Lanes::fold`]: at least two. From zero it takes
    /// twice as many.
    fn capacity(self) -> usize;
    /// The same sum modulo p, with room for more products.
    fn fold(self, sum: Self::Sum) -> Self::Sum;
    /// `sum / R`, in `[0, p)`.
    fn finish(self, sum: Self::Sum) -> Self::V;

    /// Asks for `items[index]` to be brought near, if it exists. Only speed depends on it.
    #[inline(always)]
    fn prefetch<T>(self, items: &[T], index: usize) {
        prefetch(items.as_ptr().wrapping_add(index).cast());
    }

    /// [`Lanes::load`], into any order of the lanes that is faster.
    #[inline(always)]
    fn load_mixed(self, words: &[u64]) -> Self::V {
        self.load(words)
    }

    /// The inverse of [`Lanes::load_mixed`].
    #[inline(always)]
    fn store_mixed(self, v: Self::V, words: &mut [u64]) {
        self.store(v, words);
    }

    /// `a + b`, from `[0, p)` to `[0, p)`.
    #[inline(always)]
    fn add_mod(self, a: Self::V, b: Self::V) -> Self::V {
        self.reduce(self.add(a, b), self.p())
    }

    /// `a − b`, from `[0, p)` to `[0, p)`.
    #[inline(always)]
    fn sub_mod(self, a: Self::V, b: Self::V) -> Self::V {
        self.reduce(self.add(self.sub(a, b), self.p()), self.p())
    }

    /// [`Lanes::mul_factor`], reduced to `[0, p)`.
    #[inline(always)]
    fn scale(self, a: Self::V, w: Self::Factor) -> Self::V {
        self.reduce(self.mul_factor(a, w), self.p())
    }

    /// [`Lanes::mul_factor`] for `a < 2 · bound`, where `bound` is that of the [`Modulus`].
    #[inline(always)]
    fn mul_bounded(self, a: Self::V, _bound: Self::V, w: Self::Factor) -> Self::V {
        self.mul_factor(a, w)
    }

    /// [`Lanes::scale`] for `a < 2p`.
    #[inline(always)]
    fn scale_bounded(self, a: Self::V, w: Self::Factor) -> Self::V {
        self.scale(a, w)
    }

    /// The same factor in every lane.
    #[inline(always)]
    fn splat_factor(self, w: Constant) -> Self::Factor {
        self.factor(self.splat(w.value), self.splat(w.quotient))
    }

    /// `(a · b + c · d) / R`, from `[0, p)` to `[0, p)`.
    #[inline(always)]
    fn mul_sum(self, a: Self::V, b: Self::V, c: Self::V, d: Self::V) -> Self::V {
        let sum = self.mul_add(bytemuck::Zeroable::zeroed(), self.operand(a), self.operand(b));
        self.finish(self.mul_add(sum, self.operand(c), self.operand(d)))
    }
}

/// A residue with its quotient for [`Lanes::factor`].
#[derive(Clone, Copy, Debug)]
pub(crate) struct Constant {
    pub(crate) value: u64,
    pub(crate) quotient: u64,
}

/// An odd modulus, with what the lanes need to know of it.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Modulus {
    pub(crate) p: u64,
    pub(crate) width: Width,
    /// 1/p modulo 2⁶⁴.
    inverse: u64,
    /// What lazy arithmetic reduces by: 2p, or p where 4p would overflow a lane.
    pub(crate) bound: u64,
    /// [`Lanes::capacity`] of narrow lanes, whose sums stay below 2 · bound · 2³².
    narrow_capacity: usize,
    /// ⌊2⁶⁴ / p⌋, or ⌊2⁹⁶ / p⌋ for full words.
    reciprocal: u64,
}

impl Modulus {
    pub(crate) const NARROW_BITS: u32 = 31;
    pub(crate) const WIDE_BITS: u32 = 50;

    pub(crate) fn new(p: u64) -> Self {
        // Each of Newton's steps doubles the correct bits, and p is its own inverse modulo 8.
        let newton = |x: u64, _| x.wrapping_mul(2u64.wrapping_sub(p.wrapping_mul(x)));
        let width = Width::of(p);
        let bound = if p >> (width.bits() - 2) == 0 && width != Width::Full { 2 * p } else { p };
        let narrow_capacity = (((bound / p) << 32) / p).min(1 << 20) as usize;
        Self {
            p,
            width,
            inverse: (0..5).fold(p, newton),
            bound,
            narrow_capacity,
            reciprocal: match width {
                Width::Full => ((1 << 96) / u128::from(p)) as u64,
                _ => u64::MAX / p,
            },
        }
    }

    pub(crate) fn is_narrow(&self) -> bool {
        self.width == Width::Narrow
    }

    /// `value < p` with its quotient.
    pub(crate) fn constant(&self, value: u64) -> Constant {
        let quotient = match self.width {
            Width::Narrow => (value << 32) / self.p,
            width => ((u128::from(value) << width.bits()) / u128::from(self.p)) as u64,
        };
        Constant { value, quotient }
    }
}

/// Which implementation of [`Lanes`] serves a modulus.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Engine {
    Narrow,
    Wide,
    Full,
    /// Arrays as long as the registers of AVX-512, so that any processor can test its tilings.
    #[cfg(test)]
    LongNarrow,
    #[cfg(test)]
    LongWide,
    #[cfg(all(target_arch = "x86_64", not(fastpoly_portable)))]
    X86(x86::Engine),
    #[cfg(all(target_arch = "aarch64", not(fastpoly_portable)))]
    Arm(arm::Engine),
}

impl Engine {
    #[allow(unused_variables, reason = "an architecture may have portable code alone")]
    pub(crate) fn new(modulus: &Modulus, simd: Simd) -> Self {
        #[cfg(all(target_arch = "x86_64", not(fastpoly_portable)))]
        if let Some(engine) = x86::Engine::new(modulus, simd) {
            return Self::X86(engine);
        }
        #[cfg(all(target_arch = "aarch64", not(fastpoly_portable)))]
        if let Some(engine) = arm::Engine::new(modulus, simd) {
            return Self::Arm(engine);
        }
        match modulus.width {
            Width::Narrow => Self::Narrow,
            Width::Wide => Self::Wide,
            Width::Full => Self::Full,
        }
    }

    /// log₂ of the radix R.
    pub(crate) fn radix_bits(self) -> u64 {
        match self {
            Self::Narrow => 32,
            Self::Wide | Self::Full => 64,
            #[cfg(test)]
            Self::LongNarrow => 32,
            #[cfg(test)]
            Self::LongWide => 64,
            #[cfg(all(target_arch = "x86_64", not(fastpoly_portable)))]
            Self::X86(engine) => engine.radix_bits(),
            #[cfg(all(target_arch = "aarch64", not(fastpoly_portable)))]
            Self::Arm(engine) => engine.radix_bits(),
        }
    }
}

/// The proofs that the processor has a set of features, for the macros that enter them.
pub mod proofs {
    #[cfg(all(target_arch = "aarch64", not(fastpoly_portable)))]
    pub use super::arm::{Neon, carryless::Pmull};
    #[cfg(all(target_arch = "x86_64", not(fastpoly_portable)))]
    pub use super::x86::{
        Avx2, Avx512, Avx512Ifma,
        carryless::{Clmul128, Clmul256},
    };

    /// `work`, as a closure that is called once. One of another kind would be called through a shim, which
    /// is not inlined, and so would lose the features.
    #[inline(always)]
    pub fn once<T, F: FnOnce() -> T>(work: F) -> F {
        work
    }

    /// Runs `work` with no further features.
    #[inline(always)]
    pub fn plainly<T>(work: impl FnOnce() -> T) -> T {
        work()
    }
}

/// Evaluates `$body` with `$lanes` bound to the [`Lanes`] of a field, compiled for its instruction
/// set. Whatever the body calls on vectors must be `#[inline(always)]`.
///
/// The portable code gets single words, as the compiler vectorises most loops best by itself. With
/// `arrays` it gets short arrays, which suit tiles in registers and lone products by a constant.
macro_rules! with_lanes {
    ($field:expr, |$lanes:ident| $body:expr) => {
        with_lanes!(@portable apart, 1, 1, $field, $lanes, $body)
    };
    ($field:expr, arrays, |$lanes:ident| $body:expr) => {
        with_lanes!(@portable inline, 4, 2, $field, $lanes, $body)
    };
    (@portable $place:ident, $narrow:literal, $wide:literal, $field:expr, $lanes:ident, $body:expr) => {{
        use $crate::lanes::{Engine, full::Full, portable::{Narrow, Wide}};
        let modulus = &$field.modulus;
        match $field.engine {
            Engine::Narrow => with_lanes!(@$place Narrow<$narrow>, modulus, $lanes, $body),
            Engine::Wide => with_lanes!(@$place Wide<$wide>, modulus, $lanes, $body),
            Engine::Full => with_lanes!(@$place Full, modulus, $lanes, $body),
            #[cfg(test)]
            Engine::LongNarrow => with_lanes!(@$place Narrow<16>, modulus, $lanes, $body),
            #[cfg(test)]
            Engine::LongWide => with_lanes!(@$place Wide<8>, modulus, $lanes, $body),
            #[cfg(all(target_arch = "x86_64", not(fastpoly_portable)))]
            Engine::X86(engine) => {
                use $crate::lanes::x86::{Engine, Fma, Ifma, Narrow, Proth, Roomy};
                match engine {
                    Engine::Narrow256(cpu) => with_lanes!(@on Avx2 cpu, Narrow, modulus, $lanes, $body),
                    Engine::Narrow512(cpu) => with_lanes!(@on Avx512 cpu, Narrow, modulus, $lanes, $body),
                    Engine::Fma(cpu) => with_lanes!(@on Avx2 cpu, Fma, modulus, $lanes, $body),
                    Engine::Ifma(cpu) => with_lanes!(@on Avx512Ifma cpu, Ifma, modulus, $lanes, $body),
                    Engine::Proth(cpu) => with_lanes!(@on Avx2 cpu, Proth, modulus, $lanes, $body),
                    Engine::Roomy(cpu) => with_lanes!(@on Avx2 cpu, Roomy, modulus, $lanes, $body),
                }
            }
            #[cfg(all(target_arch = "aarch64", not(fastpoly_portable)))]
            Engine::Arm(engine) => {
                use $crate::lanes::arm::{Engine, Fma, Narrow};
                match engine {
                    Engine::Narrow(cpu) => with_lanes!(@on Neon cpu, Narrow, modulus, $lanes, $body),
                    Engine::Fma(cpu) => with_lanes!(@on Neon cpu, Fma, modulus, $lanes, $body),
                }
            }
        }
    }};
    (@apart $type:ty, $modulus:ident, $lanes:ident, $body:expr) => {{
        // A loop is vectorised better for being alone in its function.
        #[inline(never)]
        fn portable<T>(work: impl FnOnce() -> T) -> T {
            work()
        }
        portable(
            #[inline(always)]
            move || {
                let $lanes = <$type>::new($modulus);
                $body
            },
        )
    }};
    (@inline $type:ty, $modulus:ident, $lanes:ident, $body:expr) => {{
        let $lanes = <$type>::new($modulus);
        $body
    }};
    (@on $proof:ident $cpu:ident, $type:ident, $modulus:ident, $lanes:ident, $body:expr) => {
        $crate::enter!(
            $proof,
            $cpu,
            #[inline(always)]
            move || {
                let $lanes = $type::new($cpu, $modulus);
                $body
            },
        )
    };
}
