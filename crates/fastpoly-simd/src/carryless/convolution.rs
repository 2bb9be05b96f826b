//! Short products in GF(2)\[t\]\[x\], whose coefficients are words. Karatsuba's split,
//!
//! (a₀ + a₁X)(b₀ + b₁X) = a₀b₀ (1 + X) + (a₀ + a₁)(b₀ + b₁) X + a₁b₁ (X + X²),
//!
//! leads down to the schoolbook rule, and nothing is reduced on the way.

use super::engine::Carryless;
use crate::lanes::carryless::CarrylessLanes;

/// The length of the shorter factor up to which the schoolbook rule is faster.
pub(super) const SCHOOLBOOK_UP_TO: usize = 48;

/// The length up to which the schoolbook rule is faster without an instruction for the product.
pub(super) const PORTABLE_SCHOOLBOOK_UP_TO: usize = 8;

/// The zeros on each side of a factor: all but one word of the longest vector.
const MARGIN: usize = 3;

impl Carryless {
    /// The product of two nonempty polynomials, in O(n^1.585) operations.
    pub fn convolve(self, a: &[u64], b: &[u64]) -> Vec<u128> {
        let mut c = vec![0; a.len() + b.len() - 1];
        self.add_convolution(&mut c, a, b);
        c
    }

    /// The length of the shorter factor up to which [`Carryless::convolve`] does not split.
    pub fn schoolbook_up_to(self) -> usize {
        if self.products_at_once() == 0 { PORTABLE_SCHOOLBOOK_UP_TO } else { SCHOOLBOOK_UP_TO }
    }

    /// `a[k] += b[k]`, on slices of equal lengths.
    pub fn add(self, a: &mut [u128], b: &[u128]) {
        assert_eq!(a.len(), b.len());
        let (a, b) = (bytemuck::cast_slice_mut::<_, u64>(a), bytemuck::cast_slice(b));
        with_carryless!(self, |_lanes| add_words(a, b));
    }

    fn add_convolution(self, c: &mut [u128], a: &[u64], b: &[u64]) {
        let (short, long) = if a.len() <= b.len() { (a, b) } else { (b, a) };
        if short.len() <= self.schoolbook_up_to() {
            return with_carryless!(self, |lanes| schoolbook(lanes, c, short, long));
        }
        let half = long.len().div_ceil(2);
        let (a0, a1) = long.split_at(half);
        if short.len() <= half {
            self.add_convolution(c, short, a0);
            return self.add_convolution(&mut c[half..], short, a1);
        }
        let (b0, b1) = short.split_at(half);
        let mut sums = [a0, b0].concat();
        let (a_sum, b_sum) = sums.split_at_mut(half);
        add_words(a_sum, a1);
        add_words(b_sum, b1);
        self.add_convolution(&mut c[half..], a_sum, b_sum);

        let mut outer = vec![0; (half + a1.len() + b1.len()).max(2 * half) - 1];
        self.add_convolution(&mut outer, a0, b0);
        self.add_convolution(&mut outer[half..], a1, b1);
        self.add(&mut c[..outer.len()], &outer);
        self.add(&mut c[half..][..outer.len()], &outer);
    }
}

#[inline(always)]
fn add_words(a: &mut [u64], b: &[u64]) {
    a.iter_mut().zip(b).for_each(|(a, &b)| *a ^= b);
}

/// `c += short · long`, a vector of coefficients at a time.
#[inline(always)]
fn schoolbook<L: CarrylessLanes>(lanes: L, c: &mut [u128], short: &[u64], long: &[u64]) {
    let (width, len) = (2 * L::N, short.len() + long.len() - 1);
    let mut padded = [0; SCHOOLBOOK_UP_TO + 2 * MARGIN];
    padded[MARGIN..][..short.len()].copy_from_slice(short);
    for k in (0..len).step_by(width) {
        // These terms of `long` reach the degrees from k on. Term i meets `short` from k − i on.
        let (first, end) = ((k + 1).saturating_sub(short.len()), long.len().min(k + width));
        let windows = padded[MARGIN + k + 1 - end..].windows(width);
        let mut sums = [lanes.splat(0); 2];
        for (&term, window) in long[first..end].iter().rev().zip(windows) {
            sums = lanes.mul_add(sums, lanes.splat_word(term), lanes.load_words(window));
        }
        lanes.add_to(&mut c[k..len], sums);
    }
}
