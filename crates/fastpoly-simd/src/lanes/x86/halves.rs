//! Full-word lanes on AVX2, with R = 2⁶⁴. Products are put together from 32-bit halves.
//!
//! Two kinds of modulus repay that. For `p = k · 2³² + 1`, such as Goldilocks, `1 / 2³² ≡ −k`, so each half
//! of Montgomery's reduction takes one product of halves, and not three. For p < 2⁶², the sign of a
//! difference compares two residues, and there is room for a rough quotient in Shoup's product.

use std::arch::x86_64::*;

use bytemuck::cast;

use super::{Avx2, read, registers::Registers, write};
use crate::{
    lanes::{Lanes, Modulus, Products, Sums},
    mul_mod,
};

#[derive(Clone, Copy)]
pub(crate) struct Halves<const IS_PROTH: bool> {
    cpu: Avx2,
    p: u64,
    /// 1/p modulo 2⁶⁴.
    inverse: u64,
}

/// For `p = k · 2³² + 1`.
pub(crate) type Proth = Halves<true>;
/// For p < 2⁶².
pub(crate) type Roomy = Halves<false>;

impl<const IS_PROTH: bool> Halves<IS_PROTH> {
    pub(super) fn serves(modulus: &Modulus) -> bool {
        if IS_PROTH { modulus.p as u32 == 1 } else { modulus.p >> 62 == 0 }
    }

    #[inline(always)]
    pub(crate) fn new(cpu: Avx2, modulus: &Modulus) -> Self {
        Self { cpu, p: modulus.p, inverse: modulus.inverse }
    }

    #[inline(always)]
    fn down<const BITS: i32>(self, a: __m256i) -> __m256i {
        proven!(self.cpu, _mm256_srli_epi64::<BITS>(a))
    }

    #[inline(always)]
    fn up<const BITS: i32>(self, a: __m256i) -> __m256i {
        proven!(self.cpu, _mm256_slli_epi64::<BITS>(a))
    }

    #[inline(always)]
    fn keep(self, a: __m256i, mask: u64) -> __m256i {
        proven!(self.cpu, _mm256_and_si256(a, self.splat(mask)))
    }

    #[inline(always)]
    fn flip(self, a: __m256i, mask: u64) -> __m256i {
        proven!(self.cpu, _mm256_xor_si256(a, self.splat(mask)))
    }

    /// `a + 2⁶³`, as the processor compares only signed words.
    #[inline(always)]
    fn shifted(self, a: __m256i) -> __m256i {
        self.flip(a, 1 << 63)
    }

    /// `a − b`, plus `modulus` if that is negative, given both [`Halves::shifted`].
    #[inline(always)]
    fn difference(self, a: __m256i, b: __m256i, modulus: __m256i) -> __m256i {
        let borrow = proven!(self.cpu, _mm256_and_si256(_mm256_cmpgt_epi64(b, a), modulus));
        self.add(self.sub(a, b), borrow)
    }

    /// `a`, or `otherwise` where that is negative.
    #[inline(always)]
    fn unless_negative(self, a: __m256i, otherwise: __m256i) -> __m256i {
        cast(proven!(self.cpu, _mm256_blendv_pd(cast(a), cast(otherwise), cast(a))))
    }

    /// `⌊m · p / 2³²⌋`, for the m < 2³² that makes the low half of that product the low half of `d`.
    #[inline(always)]
    fn multiple(self, d: __m256i) -> __m256i {
        let (cpu, k) = (self.cpu, self.splat(self.p >> 32));
        if IS_PROTH {
            return cpu.mul_even(d, k);
        }
        let m = cpu.mul_even(d, self.splat(self.inverse));
        self.add(cpu.mul_even(m, k), self.down::<32>(cpu.mul_even(m, self.p())))
    }

    /// `(d₀ + d₁ · 2³² + high · R) / R`, for `high < p` and the low halves of `d₀` and `d₁`.
    #[inline(always)]
    fn montgomery(self, [d0, d1]: [__m256i; 2], high: __m256i) -> __m256i {
        // Half way the lower part is d₁ less the multiple for d₀, which is 2³² − 1 − v.
        let complement = proven!(self.cpu, _mm256_andnot_si256(d1, self.splat(u32::MAX.into())));
        let v = self.add(self.multiple(d0), complement);
        // The high word of a multiple of p by one word, which is below p.
        let excess = self.add(self.down::<32>(v), self.multiple(self.flip(v, u32::MAX.into())));
        self.sub_mod(high, excess)
    }

    /// Shoup's `a · w`, below 4p: his quotient is short by at most one, and the carries that are left out
    /// make two more.
    #[inline(always)]
    fn shoup(self, a: __m256i, [w, quotient]: [__m256i; 2]) -> __m256i {
        let (cpu, p) = (self.cpu, self.p());
        let (a1, quotient1) = (cpu.odd(a), cpu.odd(quotient));
        let crossed = [cpu.mul_even(a1, quotient), cpu.mul_even(a, quotient1)];
        let carried = self.add(self.down::<32>(crossed[0]), self.down::<32>(crossed[1]));
        let q = self.add(cpu.mul_even(a1, quotient1), carried);
        let own = self.add(cpu.mul_even(a1, w), cpu.mul_even(a, cpu.odd(w)));
        let excess =
            self.add(cpu.mul_even(cpu.odd(q), p), cpu.mul_even(q, self.splat(self.p >> 32)));
        let low = self.sub(cpu.mul_even(a, w), cpu.mul_even(q, p));
        self.add(low, self.up::<32>(self.sub(own, excess)))
    }
}

impl<const IS_PROTH: bool> Lanes for Halves<IS_PROTH> {
    /// The Montgomery form twice, or else the factor and its quotient.
    type Factor = [__m256i; 2];
    type Operand = __m256i;
    /// Already reduced, and divided by R.
    type Sum = __m256i;
    type Products = Limbs<IS_PROTH>;

    const IS_FULL: bool = true;

    four_words!();

    #[inline(always)]
    fn reduce(self, a: __m256i, bound: __m256i) -> __m256i {
        match IS_PROTH {
            true => self.difference(self.shifted(a), self.shifted(bound), bound),
            false => self.unless_negative(self.sub(a, bound), a),
        }
    }

    #[inline(always)]
    fn add_mod(self, a: __m256i, b: __m256i) -> __m256i {
        match IS_PROTH {
            true => self.difference(self.shifted(a), self.sub(self.shifted(self.p()), b), self.p()),
            false => self.reduce(self.add(a, b), self.p()),
        }
    }

    #[inline(always)]
    fn sub_mod(self, a: __m256i, b: __m256i) -> __m256i {
        match IS_PROTH {
            true => self.difference(self.shifted(a), self.shifted(b), self.p()),
            false => self.unless_negative(self.sub(a, b), self.add(self.sub(a, b), self.p())),
        }
    }

    #[inline(always)]
    fn factor(self, w: __m256i, quotient: __m256i) -> [__m256i; 2] {
        if !IS_PROTH {
            return [w, quotient];
        }
        // `w · R = quotient · p + (w · R mod p)`, and the left side vanishes in a word.
        let upper = self.up::<32>(self.cpu.mul_even(quotient, self.splat(self.p >> 32)));
        [self.sub(self.sub(self.splat(0), quotient), upper); 2]
    }

    #[inline(always)]
    fn mul_factor(self, a: __m256i, w: [__m256i; 2]) -> __m256i {
        match IS_PROTH {
            true => self.mul(a, w[0]),
            false => self.reduce(self.reduce(self.shoup(a, w), self.splat(2 * self.p)), self.p()),
        }
    }

    #[inline(always)]
    fn scale(self, a: __m256i, w: [__m256i; 2]) -> __m256i {
        self.mul_factor(a, w)
    }

    #[inline(always)]
    fn mul(self, a: __m256i, b: __m256i) -> __m256i {
        // A product of two halves has room for two more halves.
        let cpu = self.cpu;
        let (a1, b1) = (cpu.odd(a), cpu.odd(b));
        let d0 = cpu.mul_even(a, b);
        let cross = self.add(cpu.mul_even(a, b1), self.down::<32>(d0));
        let d1 = self.add(cpu.mul_even(a1, b), self.keep(cross, u32::MAX.into()));
        let high = self.add(cpu.mul_even(a1, b1), self.down::<32>(cross));
        self.montgomery([d0, d1], self.add(high, self.down::<32>(d1)))
    }

    #[inline(always)]
    fn mul_sum(self, a: __m256i, b: __m256i, c: __m256i, d: __m256i) -> __m256i {
        self.mul_add(self.mul(a, b), c, d)
    }

    #[inline(always)]
    fn operand(self, a: __m256i) -> __m256i {
        a
    }

    #[inline(always)]
    fn mul_add(self, sum: __m256i, a: __m256i, b: __m256i) -> __m256i {
        self.add_mod(sum, self.mul(a, b))
    }

    #[inline(always)]
    fn capacity(self) -> usize {
        1 << 30
    }

    #[inline(always)]
    fn fold(self, sum: __m256i) -> __m256i {
        sum
    }

    #[inline(always)]
    fn finish(self, sum: __m256i) -> __m256i {
        sum
    }
}

/// Sums without carries. The halves of a left factor multiply `b` and `b · 2³² mod p`, which are
/// each cut into three limbs of 22 bits. So a term adds less than 2⁵⁵ to each limb of a sum.
#[derive(Clone, Copy)]
pub(crate) struct Limbs<const IS_PROTH: bool> {
    lanes: Halves<IS_PROTH>,
    /// The Montgomery forms of 2³² and of R.
    shifts: [u64; 2],
}

impl<const IS_PROTH: bool> Limbs<IS_PROTH> {
    #[inline(always)]
    fn cut(self, b: __m256i) -> [__m256i; 3] {
        let (l, mask) = (self.lanes, (1 << 22) - 1);
        [l.keep(b, mask), l.keep(l.down::<22>(b), mask), l.down::<44>(b)]
    }
}

impl<const IS_PROTH: bool> Products<Halves<IS_PROTH>> for Limbs<IS_PROTH> {
    const PREPARES_LEFT: bool = false;

    #[inline(always)]
    fn new(lanes: Halves<IS_PROTH>, _: usize) -> Self {
        let half = mul_mod(1 << 48, 1 << 48, lanes.p);
        Self { lanes, shifts: [half, mul_mod(half, 1 << 32, lanes.p)] }
    }

    #[inline(always)]
    fn left(self, a: __m256i) -> __m256i {
        a
    }

    #[inline(always)]
    fn right(self, b: __m256i) -> Self::Right {
        let l = self.lanes;
        [self.cut(b), self.cut(l.mul(b, l.splat(self.shifts[0])))]
    }
}

impl<const IS_PROTH: bool> Sums<Halves<IS_PROTH>> for Limbs<IS_PROTH> {
    type Right = [[__m256i; 3]; 2];
    type Sum = [__m256i; 3];

    #[inline(always)]
    fn mul_add(self, mut sum: Self::Sum, a: __m256i, [low, high]: Self::Right) -> Self::Sum {
        let (l, cpu) = (self.lanes, self.lanes.cpu);
        for i in 0..3 {
            sum[i] =
                l.add(sum[i], l.add(cpu.mul_even(a, low[i]), cpu.mul_even(cpu.odd(a), high[i])));
        }
        sum
    }

    #[inline(always)]
    fn mul_add_word(self, sum: Self::Sum, a: u64, b: Self::Right) -> Self::Sum {
        self.mul_add(sum, self.lanes.splat(a), b)
    }

    /// Twice as many terms leave each limb below 2⁶³, with room for the carries.
    #[inline(always)]
    fn capacity(self) -> usize {
        128
    }

    #[inline(always)]
    fn fold(self, sum: Self::Sum) -> Self::Sum {
        let l = self.lanes;
        self.cut(l.mul(self.finish(sum), l.splat(self.shifts[1])))
    }

    #[inline(always)]
    fn finish(self, [s0, s1, s2]: Self::Sum) -> __m256i {
        let l = self.lanes;
        let low = l.add(l.add(s0, l.up::<22>(s1)), l.up::<44>(s2));
        // Below 2⁴⁴, and so below p.
        let high = l.down::<20>(l.add(l.down::<22>(l.add(l.down::<22>(s0), s1)), s2));
        l.montgomery([low, l.cpu.odd(low)], high)
    }
}
