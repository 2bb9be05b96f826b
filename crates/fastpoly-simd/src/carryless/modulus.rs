//! Products modulo any h of degree at most 128, by Barrett's reduction.
//!
//! For H = h · tˢ, the remainder of c · tˢ by H is that of c by h, times tˢ. So H may be taken to
//! fill one word or two: H = tʷ + T with w = 64 or 128. Without carries Barrett's quotient is exact:
//! for a word c, ⌊c · tʷ / H⌋ = ⌊c · ⌊tʷ⁺⁶⁴ / H⌋ / t⁶⁴⌋.

use super::engine::Carryless;
use crate::lanes::carryless::CarrylessLanes;

/// The degree up to which shifts and sums beat three emulated products of words.
const SHIFTS_UP_TO: u32 = 32;

/// A polynomial h over GF(2), prepared for remainders. *Elements* have a lower degree than h, and
/// slices that go together have equal lengths.
#[derive(Clone, Copy, Debug)]
pub struct BinaryModulus {
    multiplier: Carryless,
    degree: u32,
    /// s.
    shift: u64,
    /// T.
    tail: u128,
    /// ⌊tʷ⁺⁶⁴ / H⌋, without its leading term.
    reciprocal: u64,
    /// tʷ⁺⁶⁴ rem H.
    fold: u128,
}

/// Sets each entry of `$a`, from `$k` on and `$old` before, to `$new`.
macro_rules! update {
    ($modulus:ident, $a:ident, |$ring:ident, $lanes:ident, $k:pat_param, $old:ident| $new:expr) => {
        with_carryless!($modulus.multiplier, |$lanes| {
            let $ring = Reducer::new($lanes, $modulus);
            let (step, mut start) = ($ring.step(), 0);
            while start < $a.len() {
                let ($k, $old) = (start, $lanes.load(&$a[start..]));
                $lanes.store($new, &mut $a[start..]);
                start += step;
            }
        })
    };
}

impl BinaryModulus {
    /// h = t^`degree` + `tail`, for a `degree` from 1 to 128 and above that of `tail`.
    pub fn new(degree: u32, tail: u128, multiplier: Carryless) -> Self {
        assert!((1..=128).contains(&degree) && tail.unbounded_shr(degree) == 0);
        let width = degree.next_multiple_of(64);
        // Long division of t¹⁹², by H aligned to 128 bits.
        let aligned = tail << (128 - degree);
        let (mut reciprocal, mut rest) = (0, aligned);
        for _ in 0..64 {
            let top = rest >> 127;
            (reciprocal, rest) = (reciprocal << 1 | top as u64, (rest << 1) ^ (top * aligned));
        }
        let [tail, fold] = [aligned, rest].map(|a| a >> (128 - width));
        Self { multiplier, degree, shift: (width - degree).into(), tail, reciprocal, fold }
    }

    /// The degree of h.
    #[inline]
    pub fn degree(&self) -> u32 {
        self.degree
    }

    /// h without its leading term.
    #[inline]
    pub fn tail(&self) -> u128 {
        self.tail >> self.shift
    }

    /// The multiplier that it computes with.
    #[inline]
    pub fn multiplier(&self) -> Carryless {
        self.multiplier
    }

    /// The products of words that a product of two elements takes, or is worth.
    pub fn word_products(&self) -> f64 {
        match self.degree {
            ..=SHIFTS_UP_TO if self.multiplier.products_at_once() == 0 => {
                3.0 * f64::from(self.degree) / f64::from(SHIFTS_UP_TO)
            }
            ..=64 => 3.0,
            _ if self.tail >> 64 == 0 => 5.0,
            _ => 8.0,
        }
    }

    /// `a · b`.
    pub fn product(&self, a: u128, b: u128) -> u128 {
        // The words arrive in registers. Loading two of them as one vector would wait for both stores.
        let (a0, a1, b0, b1) = (a as u64, (a >> 64) as u64, b as u64, (b >> 64) as u64);
        with_carryless!(self.multiplier, |lanes| {
            let a = lanes.lows(lanes.splat_word(a0), lanes.splat_word(a1));
            let b = lanes.lows(lanes.splat_word(b0), lanes.splat_word(b1));
            let mut product = [0];
            lanes.store(Reducer::new(lanes, self).mul(a, b), &mut product);
            product[0]
        })
    }

    /// `a[k] *= b[k]`.
    pub fn mul(&self, a: &mut [u128], b: &[u128]) {
        assert_eq!(a.len(), b.len());
        update!(self, a, |ring, lanes, k, old| ring.mul(old, lanes.load(&b[k..])));
    }

    /// `a[k] = a[k] · b[k] + c[k]`.
    pub fn mul_add(&self, a: &mut [u128], b: &[u128], c: &[u128]) {
        assert!(a.len() == b.len() && a.len() == c.len());
        update!(self, a, |ring, lanes, k, old| {
            lanes.xor(ring.mul(old, lanes.load(&b[k..])), lanes.load(&c[k..]))
        });
    }

    /// `a[k] = a[k] · b[k] + c`.
    pub fn mul_add_constant(&self, a: &mut [u128], b: &[u128], c: u128) {
        assert_eq!(a.len(), b.len());
        update!(self, a, |ring, lanes, k, old| {
            lanes.xor(ring.mul(old, lanes.load(&b[k..])), lanes.splat(c))
        });
    }

    /// `a[k] *= c`.
    pub fn scale(&self, a: &mut [u128], c: u128) {
        update!(self, a, |ring, lanes, _, old| ring.mul(lanes.splat(c), old));
    }

    /// `a[k] += c · b[k]`.
    pub fn add_scaled(&self, a: &mut [u128], c: u128, b: &[u128]) {
        assert_eq!(a.len(), b.len());
        update!(self, a, |ring, lanes, k, old| {
            lanes.xor(old, ring.mul(lanes.splat(c), lanes.load(&b[k..])))
        });
    }

    /// Replaces `low[k]` by the remainder of `low[k] + high[k] · t¹²⁸`, a sum of products of two
    /// elements. Up to degree 64 that has no `high` part, which is then not read.
    pub fn reduce(&self, low: &mut [u128], high: &[u128]) {
        assert!(self.degree <= 64 || low.len() == high.len());
        update!(self, low, |ring, lanes, k, old| match ring.is_one_word {
            true => ring.rem_one_word(ring.shl(old)),
            false => ring.rem_unshifted(old, lanes.load(&high[k..])),
        });
    }

    /// `a · b` in one word, by Horner's rule on the bits of `b`.
    #[inline(never)]
    fn by_shifts(&self, a: u64, b: u64) -> u64 {
        let if_top = |word: u64, term: u64| (word as i64 >> 63) as u64 & term;
        let (a, mut b, mut sum) = (a << self.shift, b << self.shift, 0);
        for _ in 0..self.degree {
            (sum, b) = ((sum << 1) ^ if_top(sum, self.tail as u64) ^ if_top(b, a), b << 1);
        }
        sum >> self.shift
    }
}

/// The constants of a [`BinaryModulus`] in every lane.
#[derive(Clone, Copy)]
pub(super) struct Reducer<'a, L: CarrylessLanes> {
    lanes: L,
    modulus: &'a BinaryModulus,
    is_one_word: bool,
    /// Whether T is below t⁶⁴, as in the usual fields.
    is_tail_short: bool,
    shift: L::V,
    /// 64 − s.
    complement: L::V,
    tail: L::V,
    reciprocal: L::V,
    fold: L::V,
}

impl<'a, L: CarrylessLanes> Reducer<'a, L> {
    #[inline(always)]
    pub(super) fn new(lanes: L, modulus: &'a BinaryModulus) -> Self {
        Self {
            lanes,
            modulus,
            is_one_word: modulus.degree <= 64,
            is_tail_short: modulus.tail >> 64 == 0,
            shift: lanes.splat_word(modulus.shift),
            complement: lanes.splat_word(64 - modulus.shift),
            tail: lanes.splat(modulus.tail),
            reciprocal: lanes.splat_word(modulus.reciprocal),
            fold: lanes.splat(modulus.fold),
        }
    }

    /// The elements in a vector.
    #[inline(always)]
    fn step(&self) -> usize {
        L::N
    }

    #[inline(always)]
    fn mul(&self, a: L::V, b: L::V) -> L::V {
        let lanes = self.lanes;
        if L::IS_EMULATED && self.modulus.degree <= SHIFTS_UP_TO {
            let mut words = [0; 2];
            lanes.store_words(lanes.lows(a, b), &mut words);
            return lanes.splat(self.modulus.by_shifts(words[0], words[1]).into());
        }
        if self.is_one_word {
            return self.rem_one_word(lanes.mul_lows(self.shl_words(a), b));
        }
        let a = self.shl(a);
        let sums = lanes.xor(lanes.lows(a, b), lanes.highs(a, b));
        let sums = lanes.mul_high_low(sums, sums);
        let [low, high] = lanes.karatsuba([lanes.mul_lows(a, b), lanes.mul_highs(a, b), sums]);
        self.rem_two_words(low, high)
    }

    /// `(low + high · t¹²⁸) rem h`, for w = 128.
    #[inline(always)]
    pub(super) fn rem_unshifted(&self, low: L::V, high: L::V) -> L::V {
        let carried = self.lanes.down(self.lanes.shr(low, self.complement));
        self.rem_two_words(self.shl(low), self.lanes.xor(self.shl(high), carried))
    }

    /// Each word times tˢ, modulo t⁶⁴.
    #[inline(always)]
    pub(super) fn shl_words(&self, a: L::V) -> L::V {
        self.lanes.shl(a, self.shift)
    }

    /// `a · tˢ`, modulo t¹²⁸.
    #[inline(always)]
    pub(super) fn shl(&self, a: L::V) -> L::V {
        let lanes = self.lanes;
        lanes.xor(lanes.shl(a, self.shift), lanes.up(lanes.shr(a, self.complement)))
    }

    /// `(c rem H) / tˢ`, for w = 64.
    #[inline(always)]
    pub(super) fn rem_one_word(&self, c: L::V) -> L::V {
        let lanes = self.lanes;
        let quotient = lanes.xor(c, lanes.mul_highs(c, self.reciprocal));
        let rest = lanes.xor(c, lanes.mul_high_low(quotient, self.tail));
        lanes.shr(rest, lanes.lows(self.shift, lanes.splat_word(64)))
    }

    /// `((low + high · t¹²⁸) rem H) / tˢ`, for w = 128.
    #[inline(always)]
    pub(super) fn rem_two_words(&self, mut low: L::V, high: L::V) -> L::V {
        let lanes = self.lanes;
        // The fourth word is folded onto the other three, and the third then gives the quotient.
        let folded = lanes.mul_highs(high, self.fold);
        let third = lanes.xor(lanes.up(high), folded);
        let (mut quotient, mut middle) = (third, folded);
        // With a short tail, the reciprocal is t⁶⁴ and the fold T · t⁶⁴.
        if !self.is_tail_short {
            quotient = lanes.xor(third, lanes.mul_highs(third, self.reciprocal));
            middle = lanes.xor(middle, lanes.mul_highs(quotient, self.tail));
            low = lanes.xor(low, lanes.mul_high_low(high, self.fold));
        }
        let rest =
            lanes.xor(lanes.xor(low, lanes.up(middle)), lanes.mul_high_low(quotient, self.tail));
        lanes.xor(lanes.shr(rest, self.shift), lanes.down(lanes.shl(rest, self.complement)))
    }
}
