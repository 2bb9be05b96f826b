//! Products whose transforms are beyond the tables of roots.

use fastpoly::unstable::raw::mul;

use super::*;

#[test]
fn long_products_agree_with_their_values() {
    // On the ring's own plane, and around a transform modulo several primes.
    let own =
        Simd::available().map(|simd| (Zn::new(998_244_353).unwrap().with_simd(simd), 1_500_000));
    for (ring, len) in own.chain([(Zn::new(u64::MAX - 58).unwrap(), 2_200_000)]) {
        let (a, b) = (ring.random_elements(len, 1), ring.random_elements(len + 7, 2));
        let at = |coeffs: &[u64]| horner(&ring, coeffs, 0x1234_5678);
        assert_eq!(at(&mul(&ring, &a, &b)), mul_add(&ring, at(&a), at(&b), 0));
    }
}
