//! The carry-less product by PCLMULQDQ, on one lane or on two.

use std::arch::x86_64::*;

use bytemuck::cast;

use super::{Proof, read, write};
use crate::lanes::carryless::CarrylessLanes;

proof! {
    /// Proof of AVX2 and the carry-less product on 128 bits.
    Clmul128
}
proof! {
    /// Proof of AVX2 and the carry-less product on 256 bits.
    Clmul256
}

/// The proofs that this processor gives.
pub(crate) fn detect() -> (Option<Clmul128>, Option<Clmul256>) {
    (Clmul128::detect(), Clmul256::detect())
}

/// Implements the methods that are one call on two vectors, and those on words.
macro_rules! alike {
    ($($method:ident = $intrinsic:expr;)+) => {
        $(
            #[inline(always)]
            fn $method(self, a: Self::V, b: Self::V) -> Self::V {
                proven!(self, $intrinsic(a, b))
            }
        )+

        #[inline(always)]
        fn splat(self, a: u128) -> Self::V {
            cast([a; Self::N])
        }

        #[inline(always)]
        fn splat_word(self, word: u64) -> Self::V {
            cast([word; 2 * Self::N])
        }

        #[inline(always)]
        fn load(self, entries: &[u128]) -> Self::V {
            if entries.len() >= Self::N { read(entries) } else { self.splat(entries[0]) }
        }

        #[inline(always)]
        fn store(self, v: Self::V, entries: &mut [u128]) {
            if entries.len() >= Self::N {
                write(v, bytemuck::cast_slice_mut(entries));
            } else if let [only] = entries {
                *only = cast::<_, [u128; Self::N]>(v)[0];
            }
        }

        #[inline(always)]
        fn load_words(self, words: &[u64]) -> Self::V {
            read(words)
        }

        #[inline(always)]
        fn store_words(self, v: Self::V, words: &mut [u64]) {
            write(v, words);
        }
    };
}

impl CarrylessLanes for Clmul128 {
    type V = __m128i;

    const N: usize = 1;

    alike! {
        xor = _mm_xor_si128;
        and = _mm_and_si128;
        shl = _mm_sllv_epi64;
        shr = _mm_srlv_epi64;
        lows = _mm_unpacklo_epi64;
        highs = _mm_unpackhi_epi64;
        mul_lows = _mm_clmulepi64_si128::<0x00>;
        mul_highs = _mm_clmulepi64_si128::<0x11>;
        mul_high_low = _mm_clmulepi64_si128::<0x01>;
    }

    #[inline(always)]
    fn zip(self, a: __m128i, b: __m128i) -> [__m128i; 2] {
        [a, b]
    }
}

impl CarrylessLanes for Clmul256 {
    type V = __m256i;

    const N: usize = 2;

    alike! {
        xor = _mm256_xor_si256;
        and = _mm256_and_si256;
        shl = _mm256_sllv_epi64;
        shr = _mm256_srlv_epi64;
        lows = _mm256_unpacklo_epi64;
        highs = _mm256_unpackhi_epi64;
        mul_lows = _mm256_clmulepi64_epi128::<0x00>;
        mul_highs = _mm256_clmulepi64_epi128::<0x11>;
        mul_high_low = _mm256_clmulepi64_epi128::<0x01>;
    }

    #[inline(always)]
    fn zip(self, a: __m256i, b: __m256i) -> [__m256i; 2] {
        proven!(
            self,
            [_mm256_permute2x128_si256::<0x20>(a, b), _mm256_permute2x128_si256::<0x31>(a, b)]
        )
    }
}
