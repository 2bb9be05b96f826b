//! Matrix products, as products of matrices of words.
//!
//! Where g elements share a word, the left factor has them in rising order and the right one in
//! falling order. The middle slot of (Σ aᵢXⁱ)(Σ bᵢX^(g−1−i)) is then Σ aᵢbᵢ: g terms in one product.

use fastpoly_simd::unstable::{BinaryModulus, Carryless};

use super::words::{Part, Slots, by_parts};
use crate::view::View;

/// `a · b`, for nonempty matrices.
pub(super) fn mul(h: &BinaryModulus, a: View<u128>, b: View<u128>) -> Vec<u128> {
    let slots = Slots::new(h, 64);
    // Term k goes to word k mod `inner`, so that each slot takes a run of neighbours.
    let inner = a.cols().div_ceil(slots.count).next_multiple_of(2);
    let stride = b.cols().next_multiple_of(Carryless::ROW_WORDS);
    let middle = (slots.count - 1) * slots.bits;
    by_parts(h, &|part| {
        let (mut left, mut right) = (vec![0; a.rows() * inner], vec![0; inner * stride]);
        for (slot, start) in (0..a.cols()).step_by(inner).enumerate() {
            for (i, words) in left.chunks_exact_mut(inner).enumerate() {
                insert(words, &a.row(i)[start..], part, slot * slots.bits);
            }
            for (words, k) in right.chunks_exact_mut(stride).zip(start..b.rows()) {
                insert(words, b.row(k), part, middle - slot * slots.bits);
            }
        }
        let mut sums = h.multiplier().matmul(&left, &right, inner, b.cols());
        if slots.count > 1 {
            sums.iter_mut()
                .for_each(|sum| *sum = ((*sum >> (middle % 64)) as u64 & slots.mask()).into());
        }
        sums
    })
}

/// Adds a `part` of each of the first `elements` to the `words`, from the bit `shift` on.
#[inline]
fn insert(words: &mut [u64], elements: &[u128], part: Part, shift: usize) {
    words.iter_mut().zip(elements).for_each(|(word, &a)| *word ^= part.of(a) << shift);
}
