//! Products modulo any h of a degree d from 129 to 256, on four words.
//!
//! Barrett's quotient of a product c is exact: with `⌊t²ᵈ / h⌋ = tᵈ + μ` and `u = ⌊c / tᵈ⌋`, it is
//! `u + ⌊u·μ / tᵈ⌋`. In the usual fields the tail of h fills less than a word, and μ is that tail.

use bytemuck::Zeroable;

use super::engine::Carryless;
use crate::lanes::{Lanes, Plain, carryless::CarrylessLanes};

/// A polynomial of degree below 256, from its lowest word up.
pub type FourWords = [u64; 4];

/// A polynomial h over GF(2), prepared for remainders.
#[derive(Clone, Copy, Debug)]
pub struct LongModulus {
    pub(crate) multiplier: Carryless,
    degree: u32,
    tail: FourWords,
    /// μ.
    reciprocal: FourWords,
}

/// Evaluates `$body` with `$lanes` bound to the [`LongLanes`] of a modulus, and compiled for them.
macro_rules! with_long_lanes {
    ($modulus:expr, |$lanes:ident| $body:expr) => {
        with_carryless!($modulus.multiplier, |multiplier| {
            let $lanes = $crate::carryless::LongLanes::new(multiplier, $modulus);
            $body
        })
    };
}

impl LongModulus {
    /// h = t^`degree` + `tail`, for a `tail` of a lower degree.
    pub fn new(degree: u32, tail: FourWords, multiplier: Carryless) -> Self {
        assert!((129..=256).contains(&degree));
        let bit = |a: &FourWords, i: u32| a[i as usize / 64] >> (i % 64) & 1;
        // Coefficient i of μ cancels that of t^(d + i) in (tᵈ + μ)·h.
        let mut reciprocal = [0; 4];
        for i in (0..degree).rev() {
            let crossed = (i + 1..degree).map(|j| bit(&reciprocal, j) & bit(&tail, degree + i - j));
            reciprocal[i as usize / 64] |=
                crossed.fold(bit(&tail, i), |sum, term| sum ^ term) << (i % 64);
        }
        Self { multiplier, degree, tail, reciprocal }
    }

    /// The degree of h.
    pub fn degree(&self) -> u32 {
        self.degree
    }

    /// h without its leading term.
    pub fn tail(&self) -> FourWords {
        self.tail
    }

    /// The multiplier that it computes with.
    pub fn multiplier(&self) -> Carryless {
        self.multiplier
    }

    /// The products of words that a product of two elements takes.
    pub fn word_products(&self) -> f64 {
        if self.is_tail_short() { 17.0 } else { 27.0 }
    }

    fn is_tail_short(&self) -> bool {
        self.tail[1..] == [0; 3]
    }

    /// `a · b`.
    #[cfg_attr(not(feature = "binary-fields"), inline)]
    pub fn product(&self, a: &FourWords, b: &FourWords) -> FourWords {
        with_long_lanes!(self, |l| l.first(l.times(l.limbs(a), l.limbs(b))))
    }

    /// The remainder of each of the `sums` of products, which have eight words.
    #[cfg_attr(not(feature = "binary-fields"), inline)]
    pub fn reduce(&self, sums: &[[FourWords; 2]]) -> Vec<FourWords> {
        let mut remainders = vec![[0; 4]; sums.len()];
        with_long_lanes!(self, |l| {
            for (out, [low, high]) in remainders.iter_mut().zip(sums) {
                let ([c0, c1], [c2, c3]) = (l.limbs(low), l.limbs(high));
                *out = l.first(l.remainder([c0, c1, c2, c3]));
            }
        });
        remainders
    }
}

/// The elements modulo a [`LongModulus`], as lanes. They compute on *limbs*: one vector with the lower 128
/// bits of each element, and one with the upper.
#[derive(Clone, Copy)]
pub(crate) struct LongLanes<C: CarrylessLanes> {
    lanes: C,
    is_tail_short: bool,
    /// Whether d is 193 or more.
    has_fourth_word: bool,
    /// The bits of the last word of an element, and the rest of 64.
    shifts: [C::V; 2],
    /// The bits of an element in its upper limb.
    mask: C::V,
    tail: [C::V; 2],
    reciprocal: [C::V; 2],
}

impl<C: CarrylessLanes> LongLanes<C> {
    #[inline(always)]
    pub(crate) fn new(lanes: C, modulus: &LongModulus) -> Self {
        let (bits, zeros) = (u64::from(modulus.degree - 1) % 64 + 1, [C::V::zeroed(); 2]);
        let mut this = Self {
            lanes,
            is_tail_short: modulus.is_tail_short(),
            has_fourth_word: modulus.degree > 192,
            shifts: [lanes.splat_word(bits), lanes.splat_word(64 - bits)],
            mask: lanes.splat(u128::MAX >> (256 - modulus.degree)),
            tail: zeros,
            reciprocal: zeros,
        };
        (this.tail, this.reciprocal) = (this.limbs(&modulus.tail), this.limbs(&modulus.reciprocal));
        this
    }

    /// `a` in every lane.
    #[inline(always)]
    fn limbs(self, &[a0, a1, a2, a3]: &FourWords) -> [C::V; 2] {
        let l = self.lanes;
        [l.lows(l.splat_word(a0), l.splat_word(a1)), l.lows(l.splat_word(a2), l.splat_word(a3))]
    }

    /// The element in the first lane.
    #[inline(always)]
    fn first(self, [low, high]: [C::V; 2]) -> FourWords {
        let mut words = [[0; 4]; 2];
        self.lanes.store_words(low, &mut words[0]);
        self.lanes.store_words(high, &mut words[1]);
        [words[0][0], words[0][1], words[1][0], words[1][1]]
    }

    /// The two limbs and their sum, each with the sum of its words.
    #[inline(always)]
    fn parts(self, [low, high]: [C::V; 2]) -> [[C::V; 2]; 3] {
        let (l, both) = (self.lanes, self.lanes.xor(low, high));
        [
            [low, l.xor(low, l.down(low))],
            [high, l.xor(high, l.down(high))],
            [both, l.xor(both, l.down(both))],
        ]
    }

    /// The four limbs of a product, from Karatsuba's nine products of words.
    #[inline(always)]
    fn join(self, [low, high, both]: [[C::V; 3]; 3]) -> [C::V; 4] {
        let l = self.lanes;
        let ([c0, c1], [c2, c3], [m0, m1]) =
            (l.karatsuba(low), l.karatsuba(high), l.karatsuba(both));
        let shared = l.xor(c1, c2);
        [c0, l.xor(l.xor(m0, c0), shared), l.xor(l.xor(m1, c3), shared), c3]
    }

    #[inline(always)]
    fn whole_product(self, a: [C::V; 2], b: [C::V; 2]) -> [C::V; 4] {
        self.join(self.mul_add(Zeroable::zeroed(), self.parts(a), self.parts(b)))
    }

    #[inline(always)]
    fn times(self, a: [C::V; 2], b: [C::V; 2]) -> [C::V; 2] {
        self.remainder(self.whole_product(a, b))
    }

    /// The product with the tail of h, or with μ.
    #[inline(always)]
    fn times_constant(self, a: [C::V; 2], constant: [C::V; 2]) -> [C::V; 4] {
        if !self.is_tail_short {
            return self.whole_product(a, constant);
        }
        let (l, word) = (self.lanes, constant[0]);
        let (odd0, odd1) = (l.mul_high_low(a[0], word), l.mul_high_low(a[1], word));
        let middle = l.xor(l.mul_lows(a[1], word), l.xor(l.down(odd0), l.up(odd1)));
        [l.xor(l.mul_lows(a[0], word), l.up(odd0)), middle, l.down(odd1), Zeroable::zeroed()]
    }

    /// `⌊c / tᵈ⌋`, for a degree below 2d.
    #[inline(always)]
    fn upper(self, [_, c1, c2, c3]: [C::V; 4]) -> [C::V; 2] {
        let (l, [right, left]) = (self.lanes, self.shifts);
        // The words 3 and 4, and the words 5 and 6.
        let across = [l.xor(l.down(c1), l.up(c2)), l.xor(l.down(c2), l.up(c3))];
        let (lower, higher) =
            if self.has_fourth_word { (across, [c2, c3]) } else { ([c1, c2], across) };
        [
            l.xor(l.shr(lower[0], right), l.shl(higher[0], left)),
            l.xor(l.shr(lower[1], right), l.shl(higher[1], left)),
        ]
    }

    #[inline(always)]
    fn remainder(self, c: [C::V; 4]) -> [C::V; 2] {
        let (l, u) = (self.lanes, self.upper(c));
        let quotient = self.add(u, self.upper(self.times_constant(u, self.reciprocal)));
        let [low, high, ..] = self.times_constant(quotient, self.tail);
        [l.xor(c[0], low), l.and(l.xor(c[1], high), self.mask)]
    }

    /// From one element after the other to limbs, or back.
    #[inline(always)]
    fn turn(self, [a, b]: [C::V; 2]) -> [C::V; 2] {
        self.lanes.zip(a, b)
    }
}

impl<C: CarrylessLanes> Lanes for LongLanes<C> {
    type Word = FourWords;
    type V = [C::V; 2];
    type Operand = [[C::V; 2]; 3];
    type Sum = [[C::V; 3]; 3];

    in_characteristic_two!();

    #[inline(always)]
    fn splat(self, word: u64) -> Self::V {
        self.repeat::<1>(&[[word, 0, 0, 0]])
    }

    #[inline(always)]
    fn zip(self, a: Self::V, b: Self::V) -> (Self::V, Self::V) {
        if C::N == 1 { (a, b) } else { ([a[0], b[0]], [a[1], b[1]]) }
    }

    #[inline(always)]
    fn unzip(self, a: Self::V, b: Self::V) -> (Self::V, Self::V) {
        self.zip(a, b)
    }

    #[inline(always)]
    fn add(self, a: Self::V, b: Self::V) -> Self::V {
        [self.lanes.xor(a[0], b[0]), self.lanes.xor(a[1], b[1])]
    }

    #[inline(always)]
    fn mul(self, a: Self::V, b: Self::V) -> Self::V {
        self.turn(self.times(self.turn(a), self.turn(b)))
    }

    #[inline(always)]
    fn operand(self, a: Self::V) -> Self::Operand {
        self.parts(self.turn(a))
    }

    #[inline(always)]
    fn mul_add(self, sum: Self::Sum, a: Self::Operand, b: Self::Operand) -> Self::Sum {
        let l = self.lanes;
        [
            l.add_parts(sum[0], a[0], b[0]),
            l.add_parts(sum[1], a[1], b[1]),
            l.add_parts(sum[2], a[2], b[2]),
        ]
    }

    #[inline(always)]
    fn finish(self, sum: Self::Sum) -> Self::V {
        self.turn(self.remainder(self.join(sum)))
    }
}
