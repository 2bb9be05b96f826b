//! The carry-less product by PMULL, on one lane.

use std::arch::aarch64::*;

use bytemuck::{cast, cast_slice_mut};

use super::{Proof, read, write};
use crate::lanes::carryless::CarrylessLanes;

proof! {
    /// Proof of NEON and the carry-less product of words, which comes with the AES instructions.
    Pmull
}

/// The proof, if this processor gives it.
pub(crate) fn detect() -> Option<Pmull> {
    Pmull::detect()
}

/// The product of word `A` of `a` and word `B` of `b`. The intrinsic is inlined only into a function
/// that names its features.
#[inline]
#[target_feature(enable = "neon,aes")]
fn pmull<const A: i32, const B: i32>(a: uint64x2_t, b: uint64x2_t) -> uint64x2_t {
    cast(vmull_p64(vgetq_lane_u64::<A>(a), vgetq_lane_u64::<B>(b)))
}

impl CarrylessLanes for Pmull {
    type V = uint64x2_t;

    const N: usize = 1;

    #[inline(always)]
    fn splat(self, a: u128) -> uint64x2_t {
        cast(a)
    }

    #[inline(always)]
    fn splat_word(self, word: u64) -> uint64x2_t {
        proven!(self, vdupq_n_u64(word))
    }

    #[inline(always)]
    fn load(self, entries: &[u128]) -> uint64x2_t {
        read(entries)
    }

    #[inline(always)]
    fn store(self, v: uint64x2_t, entries: &mut [u128]) {
        if !entries.is_empty() {
            write(v, cast_slice_mut(entries));
        }
    }

    #[inline(always)]
    fn load_words(self, words: &[u64]) -> uint64x2_t {
        read(words)
    }

    #[inline(always)]
    fn store_words(self, v: uint64x2_t, words: &mut [u64]) {
        write(v, words);
    }

    #[inline(always)]
    fn xor(self, a: uint64x2_t, b: uint64x2_t) -> uint64x2_t {
        proven!(self, veorq_u64(a, b))
    }

    #[inline(always)]
    fn and(self, a: uint64x2_t, b: uint64x2_t) -> uint64x2_t {
        proven!(self, vandq_u64(a, b))
    }

    #[inline(always)]
    fn shl(self, a: uint64x2_t, counts: uint64x2_t) -> uint64x2_t {
        proven!(self, vshlq_u64(a, cast(counts)))
    }

    #[inline(always)]
    fn shr(self, a: uint64x2_t, counts: uint64x2_t) -> uint64x2_t {
        proven!(self, vshlq_u64(a, vnegq_s64(cast(counts))))
    }

    #[inline(always)]
    fn lows(self, a: uint64x2_t, b: uint64x2_t) -> uint64x2_t {
        proven!(self, vzip1q_u64(a, b))
    }

    #[inline(always)]
    fn highs(self, a: uint64x2_t, b: uint64x2_t) -> uint64x2_t {
        proven!(self, vzip2q_u64(a, b))
    }

    #[inline(always)]
    fn zip(self, a: uint64x2_t, b: uint64x2_t) -> [uint64x2_t; 2] {
        [a, b]
    }

    #[inline(always)]
    fn mul_lows(self, a: uint64x2_t, b: uint64x2_t) -> uint64x2_t {
        proven!(self, pmull::<0, 0>(a, b))
    }

    #[inline(always)]
    fn mul_highs(self, a: uint64x2_t, b: uint64x2_t) -> uint64x2_t {
        proven!(self, pmull::<1, 1>(a, b))
    }

    #[inline(always)]
    fn mul_high_low(self, a: uint64x2_t, b: uint64x2_t) -> uint64x2_t {
        proven!(self, pmull::<1, 0>(a, b))
    }
}
