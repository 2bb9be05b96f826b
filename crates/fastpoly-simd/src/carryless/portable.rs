//! The carry-less product by integer products.
//!
//! Keep every fourth bit of each factor. In their integer product a sum of at most 15 bits stays
//! within its own four places, and the lowest of these is the sum modulo 2.

use crate::lanes::carryless::CarrylessLanes;

const EVERY_FOURTH: u64 = u64::MAX / 15;

/// `a · b` in GF(2)\[t\].
#[inline(never)]
fn mul(a: u64, b: u64) -> u128 {
    let class = |word: u64, i: usize| u128::from(word & EVERY_FOURTH << (i % 4));
    // Without its lowest four bits, `a` has 15 in each class. Those four have one place each in a
    // product by a class of `b`, so nothing carries there.
    let (lowest, rest) = (u128::from(a & 15), a & !15);
    let mut product = 0;
    for k in 0..4 {
        let mut sum = 0;
        for i in 0..4 {
            sum ^= class(rest, i) * class(b, 4 + k - i);
        }
        product ^= (sum & (u128::MAX / 15) << k) ^ (lowest * class(b, k));
    }
    product
}

/// One lane, as its low and its high word.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Portable;

impl Portable {
    /// Runs `work` in a function of its own, whose frame the other back ends then do not pay for.
    #[inline(never)]
    pub(crate) fn enter<T>(self, work: impl FnOnce() -> T) -> T {
        work()
    }
}

impl CarrylessLanes for Portable {
    type V = [u64; 2];

    const N: usize = 1;
    const IS_EMULATED: bool = true;

    #[inline(always)]
    fn splat(self, a: u128) -> [u64; 2] {
        [a as u64, (a >> 64) as u64]
    }

    #[inline(always)]
    fn splat_word(self, word: u64) -> [u64; 2] {
        [word; 2]
    }

    #[inline(always)]
    fn load(self, entries: &[u128]) -> [u64; 2] {
        self.splat(entries[0])
    }

    #[inline(always)]
    fn store(self, v: [u64; 2], entries: &mut [u128]) {
        if let Some(first) = entries.first_mut() {
            *first = u128::from(v[1]) << 64 | u128::from(v[0]);
        }
    }

    #[inline(always)]
    fn load_words(self, words: &[u64]) -> [u64; 2] {
        [words[0], words[1]]
    }

    #[inline(always)]
    fn store_words(self, v: [u64; 2], words: &mut [u64]) {
        words[..2].copy_from_slice(&v);
    }

    #[inline(always)]
    fn xor(self, a: [u64; 2], b: [u64; 2]) -> [u64; 2] {
        [a[0] ^ b[0], a[1] ^ b[1]]
    }

    #[inline(always)]
    fn and(self, a: [u64; 2], b: [u64; 2]) -> [u64; 2] {
        [a[0] & b[0], a[1] & b[1]]
    }

    #[inline(always)]
    fn shl(self, a: [u64; 2], counts: [u64; 2]) -> [u64; 2] {
        [a[0].unbounded_shl(counts[0] as u32), a[1].unbounded_shl(counts[1] as u32)]
    }

    #[inline(always)]
    fn shr(self, a: [u64; 2], counts: [u64; 2]) -> [u64; 2] {
        [a[0].unbounded_shr(counts[0] as u32), a[1].unbounded_shr(counts[1] as u32)]
    }

    #[inline(always)]
    fn lows(self, a: [u64; 2], b: [u64; 2]) -> [u64; 2] {
        [a[0], b[0]]
    }

    #[inline(always)]
    fn highs(self, a: [u64; 2], b: [u64; 2]) -> [u64; 2] {
        [a[1], b[1]]
    }

    #[inline(always)]
    fn zip(self, a: [u64; 2], b: [u64; 2]) -> [[u64; 2]; 2] {
        [a, b]
    }

    #[inline(always)]
    fn mul_lows(self, a: [u64; 2], b: [u64; 2]) -> [u64; 2] {
        self.splat(mul(a[0], b[0]))
    }

    #[inline(always)]
    fn mul_highs(self, a: [u64; 2], b: [u64; 2]) -> [u64; 2] {
        self.splat(mul(a[1], b[1]))
    }

    #[inline(always)]
    fn mul_high_low(self, a: [u64; 2], b: [u64; 2]) -> [u64; 2] {
        self.splat(mul(a[1], b[0]))
    }
}
