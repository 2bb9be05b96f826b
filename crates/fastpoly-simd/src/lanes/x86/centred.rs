//! Matrix products of narrow residues on AVX2, with signed factors.
//!
//! Factors are centred, to magnitudes below p/2, so a product is below p²/4. Sums stay within twice
//! a *step*, which is a multiple of p, and a fold moves them one step towards zero. Montgomery's
//! reduction takes ±p · 2³², so the step is p · 2³¹. Long sums modulo p < 2³⁰ have room for twice
//! that, at the price of one more fold at the end.

use std::arch::{asm, x86_64::*};

use bytemuck::{Zeroable, cast};

use super::{Avx2, Narrow, narrow::NarrowCpu, registers::Registers};
use crate::lanes::{Lanes, Products, Sums};

#[derive(Clone, Copy)]
pub(crate) struct Centred {
    lanes: Narrow<Avx2>,
    /// ⌊p / 2⌋.
    half: __m256i,
    /// The step and its negative, in 64-bit lanes.
    steps: [__m256d; 2],
    is_long: bool,
    capacity: usize,
}

impl NarrowCpu for Avx2 {
    type Products = Centred;
}

/// The signed products of the even lanes. It is assembly for the reason of [`Registers::mul_even`].
#[inline]
#[target_feature(enable = "avx2")]
fn vpmuldq(a: __m256i, b: __m256i) -> __m256i {
    let product;
    // SAFETY: the instruction belongs to the enabled feature, and touches only its operands.
    unsafe {
        asm!("vpmuldq {}, {}, {}", lateout(ymm_reg) product, in(ymm_reg) a, in(ymm_reg) b,
            options(pure, nomem, nostack, preserves_flags));
    }
    product
}

impl Centred {
    /// `sum + a · b`, given the even lanes of each and the odd ones.
    #[inline(always)]
    fn add_product(self, sum: [__m256i; 2], a: [__m256i; 2], b: [__m256i; 2]) -> [__m256i; 2] {
        let cpu = self.lanes.cpu;
        let (even, odd) = proven!(cpu, (vpmuldq(a[0], b[0]), vpmuldq(a[1], b[1])));
        [cpu.add_pairs(sum[0], even), cpu.add_pairs(sum[1], odd)]
    }

    /// Moves each 64-bit lane one step towards zero.
    #[inline(always)]
    fn fold_pairs(self, sum: __m256i) -> __m256i {
        let (cpu, [up, down]) = (self.lanes.cpu, self.steps);
        cpu.add_pairs(sum, cast(proven!(cpu, _mm256_blendv_pd(down, up, cast(sum)))))
    }
}

impl Products<Narrow<Avx2>> for Centred {
    const PREPARES_LEFT: bool = true;

    #[inline(always)]
    fn new(lanes: Narrow<Avx2>, terms: usize) -> Self {
        let p = u64::from(cast::<_, [u32; 8]>(lanes.p())[0]);
        let is_long = p >> 30 == 0 && terms as u64 > (1 << 34) / p;
        let step = p << if is_long { 32 } else { 31 };
        let steps = [lanes.cpu.splat_pairs(step), lanes.cpu.splat_pairs(step.wrapping_neg())];
        let capacity = (step / p * 4 / p) as usize;
        Self { lanes, half: lanes.splat(p / 2), steps: cast(steps), is_long, capacity }
    }

    #[inline(always)]
    fn left(self, a: __m256i) -> __m256i {
        let l = self.lanes;
        l.sub(a, proven!(l.cpu, _mm256_and_si256(_mm256_cmpgt_epi32(a, self.half), l.p())))
    }

    #[inline(always)]
    fn right(self, b: __m256i) -> [__m256i; 2] {
        self.lanes.operand(self.left(b))
    }
}

impl Sums<Narrow<Avx2>> for Centred {
    type Right = [__m256i; 2];
    /// For the even lanes and the odd ones.
    type Sum = [__m256i; 2];

    const IN_PAIRS: bool = true;

    #[inline(always)]
    fn mul_add(self, sum: Self::Sum, a: __m256i, b: Self::Right) -> Self::Sum {
        self.add_product(sum, self.lanes.operand(a), b)
    }

    #[inline(always)]
    fn mul_add_word(self, sum: Self::Sum, a: u32, b: Self::Right) -> Self::Sum {
        self.add_product(sum, [self.lanes.cpu.splat(a); 2], b)
    }

    #[inline(always)]
    fn capacity(self) -> usize {
        self.capacity
    }

    #[inline(always)]
    fn ends_with_fold(self) -> bool {
        self.is_long
    }

    #[inline(always)]
    fn fold(self, [even, odd]: Self::Sum) -> Self::Sum {
        [self.fold_pairs(even), self.fold_pairs(odd)]
    }

    #[inline(always)]
    fn finish(self, sum: Self::Sum) -> __m256i {
        // The high words are in [−p, p), as a difference of residues is.
        let l = self.lanes;
        l.montgomery(sum, l.sub_mod(l.cpu.high(sum[0], sum[1]), Zeroable::zeroed()))
    }
}
