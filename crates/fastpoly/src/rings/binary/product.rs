//! Products of polynomials. They are formed in GF(2)[t][x], and each coefficient is reduced once.
//!
//! So no route depends on h. Where g elements share a word, x is the next slot within it, and the
//! words are the coefficients of a polynomial in x^g.

use fastpoly_simd::unstable::BinaryModulus;

use super::{
    cost,
    words::{Slots, by_parts},
};

/// A factor this many times longer than the other is cut into chunks.
const LOPSIDED: usize = 8;

/// So is one with which the product overshoots a power of two by at most this share.
const OVERSHOOT: usize = 8;

/// The product of two nonempty polynomials.
pub(super) fn mul(h: &BinaryModulus, a: &[u128], b: &[u128]) -> Vec<u128> {
    let (short, long) = if a.len() <= b.len() { (a, b) } else { (b, a) };
    let total = a.len() + b.len() - 1;
    if cost::is_tiny(h, short.len(), long.len()) {
        let mut product = vec![0; total];
        for (i, &c) in short.iter().enumerate() {
            h.add_scaled(&mut product[i..i + long.len()], c, long);
        }
        return product;
    }
    let len = match total.next_power_of_two() {
        _ if long.len() > LOPSIDED * short.len() => (4 * short.len()).next_power_of_two(),
        whole if total - whole / 2 <= whole / 2 / OVERSHOOT => whole / 2,
        whole => whole,
    };
    let chunk = long.len().min(len + 1 - short.len());
    if cost::karatsuba(h, short.len(), chunk) <= cost::transform(h, len) {
        return by_karatsuba(h, a, b);
    }
    if chunk == long.len() {
        return by_transform(h, a, b);
    }
    let mut product = vec![0; total];
    for (i, piece) in long.chunks(chunk).enumerate() {
        product[i * chunk..].iter_mut().zip(mul(h, short, piece)).for_each(|(sum, c)| *sum ^= c);
    }
    product
}

fn by_karatsuba(h: &BinaryModulus, a: &[u128], b: &[u128]) -> Vec<u128> {
    let slots = Slots::new(h, 64);
    by_parts(h, &|part| {
        let [x, y] = [a, b].map(|coeffs| pack(coeffs, slots, |c| part.of(c)));
        unpack(h.multiplier().convolve(&x, &y), slots, a.len() + b.len() - 1)
    })
}

fn by_transform(h: &BinaryModulus, a: &[u128], b: &[u128]) -> Vec<u128> {
    let (slots, total) = (Slots::in_digit(h), a.len() + b.len() - 1);
    let [x, y] = [a, b].map(|coeffs| {
        let digit = |i| pack(coeffs, slots, |c| u64::from((c >> (32 * i)) as u32));
        (0..h.degree().div_ceil(32)).map(digit).collect::<Vec<_>>()
    });
    let words = x[0].len() + y[0].len() - 1;
    let (mut low, mut high) = (vec![0; words], vec![0; if h.degree() > 64 { words } else { 0 }]);
    let add = |sums: &mut [u128], digit: &[u64], left: usize, right: usize| {
        sums.iter_mut()
            .zip(digit)
            .for_each(|(sum, &word)| *sum ^= u128::from(word >> right) << left);
    };
    for (k, digit) in h.multiplier().convolve_digits(x, y).iter().enumerate() {
        add(if k < 4 { &mut low } else { &mut high }, digit, 32 * (k % 4), 0);
        // This digit lies across the two halves.
        if k == 3 {
            add(&mut high, digit, 0, 32);
        }
    }
    let mut product = unpack(low, slots, total);
    h.reduce(&mut product, &high);
    product
}

/// The `word` of each coefficient, in its slot.
fn pack(coeffs: &[u128], slots: Slots, word: impl Fn(u128) -> u64) -> Vec<u64> {
    if slots.count == 1 {
        return coeffs.iter().map(|&c| word(c)).collect();
    }
    let join = |group: &[u128]| group.iter().rfold(0, |rest, &c| rest << slots.bits | c as u64);
    coeffs.chunks(slots.count).map(join).collect()
}

/// The first `len` coefficients in `sums` of products of words. The upper slots of each overlap the
/// lower ones of the next.
fn unpack(sums: Vec<u128>, slots: Slots, len: usize) -> Vec<u128> {
    if slots.count == 1 {
        return sums;
    }
    let (mut coeffs, mut rest) = (vec![0; len], 0);
    for (group, sum) in coeffs.chunks_mut(slots.count).zip(sums.into_iter().chain([0])) {
        rest ^= sum;
        for c in group {
            (*c, rest) = ((rest as u64 & slots.mask()).into(), rest >> (slots.bits % 64));
        }
    }
    coeffs
}

#[cfg(test)]
mod tests {
    use fastpoly_simd::unstable::Carryless;

    use super::*;
    use crate::{BinaryField, Ring, Simd, product::schoolbook};

    fn quotient(degree: usize, simd: Simd) -> BinaryField {
        BinaryField::quotient(
            degree,
            0x9e37_79b9_7f4a_7c15_f39c_c060_5ced_c834 >> (128 - degree),
            simd,
        )
    }

    #[test]
    fn both_routes_agree_with_the_schoolbook_rule_at_every_degree() {
        for (degree, simd) in (1..=128).flat_map(|d| Simd::available().map(move |simd| (d, simd))) {
            let ring = quotient(degree, simd);
            for (n, m) in [(1, 1), (2, 63), (32, 33), (33, 33), (70, 101)] {
                let random = [ring.random_elements(n, 1), ring.random_elements(m, 2)];
                for [a, b] in [random, [n, m].map(|len| vec![ring.mask(); len])] {
                    let expected = schoolbook(&ring, &a, &b);
                    assert!(
                        by_karatsuba(&ring.modulus, &a, &b) == expected,
                        "{ring:?}, {n} by {m}"
                    );
                    assert!(
                        by_transform(&ring.modulus, &a, &b) == expected,
                        "{ring:?}, {n} by {m}"
                    );
                }
            }
        }
    }

    #[test]
    fn chunks_add_up_to_the_product() {
        for degree in [8, 32, 64, 128] {
            let ring = quotient(degree, Simd::Portable);
            // The choice depends on the multiplier, and the portable one takes transforms earliest.
            let fast =
                BinaryModulus::new(degree as u32, ring.low_bits(), Carryless::new(Simd::best()));
            for (n, m) in [(2048, 2049), (2049, 2049), (2304, 2305), (2305, 2305), (1024, 8193)] {
                let (a, b) = (ring.random_elements(n, 1), ring.random_elements(m, 2));
                let expected = by_karatsuba(&fast, &a, &b);
                assert!(mul(&ring.modulus, &a, &b) == expected, "{ring:?}, {n} by {m}");
                assert!(mul(&fast, &a, &b) == expected, "{ring:?}, {n} by {m}");
            }
        }
    }
}
