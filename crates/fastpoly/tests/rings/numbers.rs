//! Z and Q against num-bigint and num-rational.

use fastpoly::{BigInt, BigRational, BigUint, BigZn, Integers, Rationals, Ring, unstable::raw};

use crate::polynomials::convolution;

crate::every_test! {
    integers: Integers, 100;
    rationals: Rationals, 40;
}

/// Random integers of both signs and at most `bits` bits.
fn signed(count: usize, bits: u32, seed: u64) -> Vec<BigInt> {
    let range = BigZn::<4>::new(BigUint::from(2u8) << bits).unwrap();
    let centred = |a| BigInt::from(BigUint::from(a)) - (BigInt::from(1) << bits);
    range.random_elements(count, seed).into_iter().map(centred).collect()
}

fn assert_product(a: &[BigInt], b: &[BigInt]) {
    let product = convolution(a, b, BigInt::ZERO, |a, b, sum| a * b + sum);
    assert!(raw::mul(&Integers, a, b) == product, "{} and {} bits", a[0].bits(), b[0].bits());
}

#[test]
fn integer_products_keep_their_signs_at_every_size() {
    for (a_bits, b_bits) in [(1, 1), (30, 20), (63, 64), (65, 3), (200, 1000), (5000, 5000)] {
        assert_product(&signed(70, a_bits, 1), &signed(45, b_bits, 2));
    }
    let mut uneven = signed(100, 5, 3);
    uneven[50] = BigInt::from(-3).pow(999);
    assert_product(&uneven, &signed(100, 100, 4));
    assert_product(&vec![BigInt::ZERO; 100], &uneven);
}

#[test]
fn integer_products_reach_the_bound_for_each_number_of_primes() {
    for bits in (19..24).chain(44..48).chain([64, 128]) {
        let largest = vec![(BigInt::from(1) << bits) - 1; 64];
        assert_product(&largest, &largest);
        assert_product(&largest, &vec![-&largest[0]; 64]);
    }
}

#[test]
fn huge_integers_multiply_by_transforms() {
    let (a, b) = (BigInt::from(-3).pow(150_001), BigInt::from(7).pow(90_000));
    assert!(Integers.mul(&a, &b) == &a * &b);
}

fn fractions(count: usize, bits: u32, seed: u64) -> Vec<BigRational> {
    let denominators = signed(count, bits, seed + 100).into_iter().map(|d| 6 * (2 * d + 1));
    signed(count, 80, seed).into_iter().zip(denominators).map(BigRational::from).collect()
}

#[test]
fn fractions_agree_with_num_rational_in_lowest_terms() {
    let values =
        [fractions(8, 2, 1), fractions(8, 90, 2), fractions(3, 900, 3), vec![Rationals.zero()]]
            .concat();
    for a in &values {
        for b in &values {
            assert_eq!(Rationals.add(a, b).into_raw(), (a + b).into_raw());
            assert_eq!(Rationals.sub(a, b).into_raw(), (a - b).into_raw());
            assert_eq!(Rationals.mul(a, b).into_raw(), (a * b).into_raw());
        }
    }
    let unreduced = BigRational::new_raw(6.into(), (-8).into());
    assert_eq!(Rationals.format(&Rationals.canonical(unreduced)), "-3/4");
}

#[test]
fn large_common_factors_cancel() {
    let step = |(a, b): (BigInt, BigInt), _| (b.clone(), a + b);
    let fibonacci = (0..3000).fold((1.into(), 1.into()), step);
    let mut pairs = vec![fibonacci, ((BigInt::from(1) << 640) - 1, (BigInt::from(1) << 512) - 1)];
    for (a_bits, b_bits) in [(1, 1), (64, 65), (66, 2000), (700, 730), (2000, 2000)] {
        pairs.extend(signed(5, a_bits, 1).into_iter().zip(signed(5, b_bits, 2)));
    }
    for (a, b) in pairs.iter().filter(|(_, b)| b.bits() > 0) {
        for common in [1, 60, 64, 500].map(|bits| 2 * &signed(1, bits, 3)[0] + 1) {
            let (a, b): (BigInt, BigInt) = (a * &common, b * &common);
            let reduced = Rationals.canonical(BigRational::new_raw(a.clone(), b.clone()));
            assert_eq!(reduced.into_raw(), BigRational::new(a, b).into_raw());
        }
    }
}

#[test]
fn rational_products_agree_with_num_rational() {
    let (a, b) = (fractions(40, 4, 1), fractions(50, 4, 2));
    let product = convolution(&a, &b, Rationals.zero(), |a, b, sum| a * b + sum);
    let raw_parts = |p: Vec<BigRational>| p.into_iter().map(BigRational::into_raw);
    assert!(raw_parts(raw::mul(&Rationals, &a, &b)).eq(raw_parts(product)));
}
