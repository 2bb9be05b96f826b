//! The elements of a binary ring as [`Lanes`], so that the kernels of the planes serve it too. Its p is
//! zero, no result is ever lazy, and the radix is one.

use std::marker::PhantomData;

use bytemuck::{Pod, Zeroable};

use super::{BinaryModulus, modulus::Reducer};
use crate::lanes::{Lanes, Plain, carryless::CarrylessLanes};

/// The items of [`Lanes`] that follow from `add` and `mul` in such a ring.
macro_rules! in_characteristic_two {
    () => {
        type Factor = Self::V;
        type Products = Plain<Self>;

        const IS_FULL: bool = true;
        const IS_BINARY: bool = true;

        #[inline(always)]
        fn p(self) -> Self::V {
            Zeroable::zeroed()
        }

        #[inline(always)]
        fn repeat<const K: usize>(self, words: &[Self::Word]) -> Self::V {
            let lanes = [words[0], words[1 % K], words[2 % K], words[3 % K]];
            bytemuck::pod_read_unaligned(&bytemuck::bytes_of(&lanes)[..size_of::<Self::V>()])
        }

        #[inline(always)]
        fn sub(self, a: Self::V, b: Self::V) -> Self::V {
            self.add(a, b)
        }

        #[inline(always)]
        fn reduce(self, a: Self::V, _: Self::V) -> Self::V {
            a
        }

        #[inline(always)]
        fn factor(self, w: Self::V, _: Self::V) -> Self::V {
            w
        }

        #[inline(always)]
        fn mul_factor(self, a: Self::V, w: Self::V) -> Self::V {
            self.mul(a, w)
        }

        #[inline(always)]
        fn capacity(self) -> usize {
            1 << 30
        }

        #[inline(always)]
        fn fold(self, sum: Self::Sum) -> Self::Sum {
            sum
        }

        fn load(self, _: &[u64]) -> Self::V {
            unreachable!("only residues are converted in the lanes")
        }

        fn store(self, _: Self::V, _: &mut [u64]) {
            unreachable!("only residues are converted in the lanes")
        }

        fn halves(self, _: Self::V) -> (Self::V, Self::V) {
            unreachable!("only residues are converted in the lanes")
        }
    };
}

/// The elements modulo a [`BinaryModulus`], each in a word of the type `W`.
#[derive(Clone, Copy)]
pub(crate) struct BinaryLanes<'a, C: CarrylessLanes, W> {
    lanes: C,
    ring: Reducer<'a, C>,
    word: PhantomData<W>,
}

impl<'a, C: CarrylessLanes, W> BinaryLanes<'a, C, W> {
    const IS_ONE_WORD: bool = size_of::<W>() == 8;

    #[inline(always)]
    pub(crate) fn new(lanes: C, modulus: &'a BinaryModulus) -> Self {
        Self { lanes, ring: Reducer::new(lanes, modulus), word: PhantomData }
    }
}

impl<C: CarrylessLanes, W: Pod + From<u64>> Lanes for BinaryLanes<'_, C, W> {
    type Word = W;
    type V = C::V;
    /// The vector, and the sums of the two words of each element.
    type Operand = [C::V; 2];
    /// The products of the low words, of the high words, and of the sums of both.
    type Sum = [C::V; 3];

    in_characteristic_two!();

    #[inline(always)]
    fn splat(self, word: u64) -> C::V {
        self.repeat::<1>(&[word.into()])
    }

    #[inline(always)]
    fn zip(self, a: C::V, b: C::V) -> (C::V, C::V) {
        let l = self.lanes;
        if Self::IS_ONE_WORD { l.zip(l.lows(a, b), l.highs(a, b)) } else { l.zip(a, b) }.into()
    }

    /// On at most two lanes, `zip` is its own inverse.
    #[inline(always)]
    fn unzip(self, a: C::V, b: C::V) -> (C::V, C::V) {
        let (l, [a, b]) = (self.lanes, self.lanes.zip(a, b));
        if Self::IS_ONE_WORD { (l.lows(a, b), l.highs(a, b)) } else { (a, b) }
    }

    #[inline(always)]
    fn add(self, a: C::V, b: C::V) -> C::V {
        self.lanes.xor(a, b)
    }

    #[inline(always)]
    fn mul(self, a: C::V, b: C::V) -> C::V {
        let b = if Self::IS_ONE_WORD { self.ring.shl_words(b) } else { self.ring.shl(b) };
        let sum = self.mul_add(Zeroable::zeroed(), self.operand(a), self.operand(b));
        if Self::IS_ONE_WORD {
            return self.lanes.lows(self.ring.rem_one_word(sum[0]), self.ring.rem_one_word(sum[1]));
        }
        let [low, high] = self.lanes.karatsuba(sum);
        self.ring.rem_two_words(low, high)
    }

    #[inline(always)]
    fn operand(self, a: C::V) -> [C::V; 2] {
        [a, if Self::IS_ONE_WORD { a } else { self.lanes.xor(a, self.lanes.down(a)) }]
    }

    #[inline(always)]
    fn mul_add(self, sum: Self::Sum, a: [C::V; 2], b: [C::V; 2]) -> Self::Sum {
        if !Self::IS_ONE_WORD {
            return self.lanes.add_parts(sum, a, b);
        }
        let [low, high] = self.lanes.mul_add([sum[0], sum[1]], a[0], b[0]);
        [low, high, sum[2]]
    }

    #[inline(always)]
    fn finish(self, sum: Self::Sum) -> C::V {
        let (l, ring) = (self.lanes, self.ring);
        if Self::IS_ONE_WORD {
            return l
                .lows(ring.rem_one_word(ring.shl(sum[0])), ring.rem_one_word(ring.shl(sum[1])));
        }
        let [low, high] = l.karatsuba(sum);
        ring.rem_unshifted(low, high)
    }
}
