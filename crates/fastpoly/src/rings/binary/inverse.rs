//! Inverses modulo h, and the test of h that rests on them.

use std::mem;

use fastpoly_simd::unstable::{BinaryModulus, is_prime};

/// `1 / a`, by Euclid's algorithm with one term of a quotient at a time.
pub(super) fn inverse(h: &BinaryModulus, a: u128) -> Option<u128> {
    if a <= 1 {
        return (a == 1).then_some(1);
    }
    // Each remainder is its cofactor times `a`, modulo h. The first step cancels the leading term of
    // h, for which there may be no bit.
    let shift = h.degree() - a.ilog2();
    let mut dividend = (h.tail() ^ ((a ^ 1 << a.ilog2()) << shift), 1 << shift);
    let mut divisor = (a, 1);
    while dividend.0 > 1 {
        if dividend.0 < divisor.0 {
            mem::swap(&mut dividend, &mut divisor);
        }
        let shift = divisor.0.leading_zeros() - dividend.0.leading_zeros();
        dividend = (dividend.0 ^ divisor.0 << shift, dividend.1 ^ divisor.1 << shift);
    }
    (dividend.0 == 1).then_some(dividend.1)
}

/// Rabin's test: h of degree d is irreducible if it divides t^(2ᵈ) − t, and is coprime to
/// t^(2^(d/p)) − t for each prime p that divides d.
pub(super) fn is_irreducible(h: &BinaryModulus) -> bool {
    let (degree, t) = (h.degree(), 0b10);
    if degree == 1 {
        return true;
    }
    let mut power = t;
    for i in 1..=degree {
        power = h.product(power, power);
        let is_tested = degree.is_multiple_of(i) && is_prime((degree / i).into());
        if is_tested && inverse(h, power ^ t).is_none() {
            return false;
        }
    }
    power == t
}
