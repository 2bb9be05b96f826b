//! The carry-less product on one vector register, for each instruction set.

/// Vectors of 128-bit lanes, each a polynomial over GF(2) or a *low* and a *high* word. A value
/// proves that the processor has the instructions.
pub(crate) trait CarrylessLanes: Copy {
    /// `N` lanes.
    type V: bytemuck::Pod;

    /// The number of lanes: one or two.
    const N: usize;
    /// Whether a product of words is many instructions, and not one.
    const IS_EMULATED: bool = false;

    /// `a` in every lane.
    fn splat(self, a: u128) -> Self::V;
    /// `word` in both halves of every lane.
    fn splat_word(self, word: u64) -> Self::V;
    /// The first `N` of `entries`, or as many as there are: at least one.
    fn load(self, entries: &[u128]) -> Self::V;
    /// Writes the first `N` of `entries`, or as many as there are.
    fn store(self, v: Self::V, entries: &mut [u128]);
    /// The first `2N` of `words`.
    fn load_words(self, words: &[u64]) -> Self::V;
    /// Writes the first `2N` of `words`.
    fn store_words(self, v: Self::V, words: &mut [u64]);

    /// The sum.
    fn xor(self, a: Self::V, b: Self::V) -> Self::V;
    /// The bits that both have.
    fn and(self, a: Self::V, b: Self::V) -> Self::V;
    /// Each word of `a`, shifted left by that of `counts`: at most 64.
    fn shl(self, a: Self::V, counts: Self::V) -> Self::V;
    /// Each word of `a`, shifted right by that of `counts`: at most 64.
    fn shr(self, a: Self::V, counts: Self::V) -> Self::V;
    /// In each lane, the low word of `a` and then that of `b`.
    fn lows(self, a: Self::V, b: Self::V) -> Self::V;
    /// In each lane, the high word of `a` and then that of `b`.
    fn highs(self, a: Self::V, b: Self::V) -> Self::V;
    /// The lanes `a₀ b₀ a₁ b₁ …`, over two vectors.
    fn zip(self, a: Self::V, b: Self::V) -> [Self::V; 2];

    /// The products of the low words.
    fn mul_lows(self, a: Self::V, b: Self::V) -> Self::V;
    /// The products of the high words.
    fn mul_highs(self, a: Self::V, b: Self::V) -> Self::V;
    /// The products of the high words of `a` and the low words of `b`.
    fn mul_high_low(self, a: Self::V, b: Self::V) -> Self::V;

    /// Each lane times t⁶⁴, modulo t¹²⁸.
    #[inline(always)]
    fn up(self, a: Self::V) -> Self::V {
        self.lows(self.splat(0), a)
    }

    /// The quotient of each lane by t⁶⁴.
    #[inline(always)]
    fn down(self, a: Self::V) -> Self::V {
        self.highs(a, self.splat(0))
    }

    /// Adds the products of all words to `sums`, which are those of the low and of the high ones.
    #[inline(always)]
    fn mul_add(self, sums: [Self::V; 2], a: Self::V, b: Self::V) -> [Self::V; 2] {
        [self.xor(sums[0], self.mul_lows(a, b)), self.xor(sums[1], self.mul_highs(a, b))]
    }

    /// Adds Karatsuba's three products to `sums`: of the low words, of the high ones, and of the sums of
    /// both. Each factor comes with that sum in the low word of a second vector.
    #[inline(always)]
    fn add_parts(self, sums: [Self::V; 3], a: [Self::V; 2], b: [Self::V; 2]) -> [Self::V; 3] {
        let [low, high] = self.mul_add([sums[0], sums[1]], a[0], b[0]);
        [low, high, self.xor(sums[2], self.mul_lows(a[1], b[1]))]
    }

    /// The lower and the upper 128 bits of a product, from those three.
    #[inline(always)]
    fn karatsuba(self, [low, high, both]: [Self::V; 3]) -> [Self::V; 2] {
        let middle = self.xor(both, self.xor(low, high));
        [self.xor(low, self.up(middle)), self.xor(high, self.down(middle))]
    }

    /// Adds the `sums` of [`CarrylessLanes::mul_add`], in the order of the words, to the first `2N`
    /// of `entries`, or to as many as there are.
    #[inline(always)]
    fn add_to(self, entries: &mut [u128], sums: [Self::V; 2]) {
        let [first, second] = self.zip(sums[0], sums[1]);
        self.store(self.xor(self.load(entries), first), entries);
        if let Some(rest @ [_, ..]) = entries.get_mut(Self::N..) {
            self.store(self.xor(self.load(rest), second), rest);
        }
    }
}
