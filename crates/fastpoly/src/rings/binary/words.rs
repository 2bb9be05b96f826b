//! From elements to the words that the multiplier takes, and back.
//!
//! Short elements share a word, each in a *slot* of 2d − 1 bits, which holds any sum of their
//! products. Elements above degree 64 take Karatsuba's three words: with X = t⁶⁴,
//!
//! (a₀ + a₁X)(b₀ + b₁X) = a₀b₀ (1 + X) + (a₀ + a₁)(b₀ + b₁) X + a₁b₁ (X + X²).

use fastpoly_simd::unstable::BinaryModulus;

/// How elements of one degree share a word.
#[derive(Clone, Copy)]
pub(super) struct Slots {
    /// The elements in a word.
    pub(super) count: usize,
    /// The distance between them.
    pub(super) bits: usize,
}

impl Slots {
    /// As many as fit into `word_bits`, and at least one.
    pub(super) fn new(h: &BinaryModulus, word_bits: usize) -> Self {
        let (degree, bits) = (h.degree() as usize, 2 * h.degree() as usize - 1);
        Self { count: 1 + word_bits.saturating_sub(degree) / bits, bits }
    }

    /// Those in a digit of 32 bits. A power of two keeps the length of a transform one.
    pub(super) fn in_digit(h: &BinaryModulus) -> Self {
        let most = Self::new(h, 32);
        Self { count: 1 << most.count.ilog2(), ..most }
    }

    /// The bits of the lowest slot, where a word has several.
    pub(super) fn mask(self) -> u64 {
        (1 << self.bits) - 1
    }
}

/// One of a₀, a₁ and a₀ + a₁, as a mask for each half.
#[derive(Clone, Copy)]
pub(super) struct Part([u64; 2]);

impl Part {
    const LOW: Self = Self([!0, 0]);
    const HIGH: Self = Self([0, !0]);
    const SUM: Self = Self([!0, !0]);

    /// The parts that an element has.
    pub(super) fn count(h: &BinaryModulus) -> usize {
        if h.degree() <= 64 { 1 } else { 3 }
    }

    #[inline(always)]
    pub(super) fn of(self, a: u128) -> u64 {
        (a as u64 & self.0[0]) ^ ((a >> 64) as u64 & self.0[1])
    }
}

/// The values of a bilinear map on elements, given its unreduced `sums` on each of their parts.
pub(super) fn by_parts(h: &BinaryModulus, sums: &dyn Fn(Part) -> Vec<u128>) -> Vec<u128> {
    let (mut low, mut high) = (sums(Part::LOW), Vec::new());
    if Part::count(h) > 1 {
        high = sums(Part::HIGH);
        for ((low, high), both) in low.iter_mut().zip(&mut high).zip(sums(Part::SUM)) {
            let middle = both ^ *low ^ *high;
            (*low, *high) = (*low ^ middle << 64, *high ^ middle >> 64);
        }
    }
    h.reduce(&mut low, &high);
    low
}
