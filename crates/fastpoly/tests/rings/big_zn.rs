//! Big moduli against num-bigint.

use fastpoly::{
    BigUint, BigZn, Poly, Residue, Ring, Simd,
    unstable::raw::{self, Bulk, View},
};
use num_integer::Integer;

use crate::polynomials::{convolution, naive_product};

fn power_of_two(exponent: u32) -> BigUint {
    BigUint::from(1u8) << exponent
}

fn modulo(n: BigUint) -> BigZn {
    BigZn::new(n).unwrap()
}

crate::every_test! {
    bls12_381: BigZn::bls12_381(), 200;
    even: modulo(power_of_two(130) * 3u8), 200;
    on_the_heap: modulo(power_of_two(521) - 1u8), 80;
}

/// Moduli at both sides of each boundary between words, and beyond the inline limbs.
fn edge_moduli() -> Vec<BigUint> {
    let around = |bits| [power_of_two(bits) - 1u8, power_of_two(bits), power_of_two(bits) + 1u8];
    [2, 63, 64, 128, 129, 192, 208, 255, 256, 700].into_iter().flat_map(around).collect()
}

fn agrees_with_num_bigint<const L: usize>(n: &BigUint) {
    let ring = BigZn::<L>::new(n.clone()).unwrap();
    let mut values: Vec<_> = ring.random_elements(12, 1).iter().map(BigUint::from).collect();
    values.extend([0u8.into(), 1u8.into(), n - 1u8, n - 2u8, n >> 1]);
    // As from a ring with a larger modulus.
    values.extend([n.clone(), n + 1u8, power_of_two(256) - 1u8, power_of_two(900) + 5u8]);
    for a in &values {
        let x = Residue::<L>::from(a.clone());
        assert_eq!(ring.canonical(x.clone()), (a % n).into());
        assert_eq!(ring.is_zero(&x), a.is_multiple_of(n));
        let unit = ring.inv(&x).map(|inverse| BigUint::from(inverse) * a % n);
        assert_eq!(unit, (a.gcd(n) == 1u8.into()).then(|| 1u8.into()));
        for b in &values {
            let y = b.clone().into();
            assert_eq!(ring.add(&x, &y), ((a + b) % n).into(), "{a} + {b} mod {n}");
            assert_eq!(ring.sub(&x, &y), ((a + b * (n - 1u8)) % n).into(), "{a} - {b} mod {n}");
            assert_eq!(ring.mul(&x, &y), (a * b % n).into(), "{a} * {b} mod {n}");
        }
    }
    // The same numbers, as coefficients and as points.
    let residues: Vec<_> = values.iter().map(|a| Residue::from(a % n)).collect();
    let mut found = residues.clone();
    ring.bulk().horner(&residues, &residues, &mut found);
    for (x, found) in values.iter().zip(found) {
        let expected = values.iter().rfold(BigUint::ZERO, |sum, c| (sum * x + c) % n);
        assert_eq!(found, expected.into(), "Horner's rule at {x} mod {n}");
    }
}

#[test]
fn elements_agree_with_num_bigint() {
    for n in edge_moduli() {
        agrees_with_num_bigint::<4>(&n);
        agrees_with_num_bigint::<1>(&n);
    }
}

#[test]
fn products_agree_with_num_bigint_on_every_back_end() {
    for n in edge_moduli() {
        let ring = modulo(n.clone());
        let random = [(131, 1), (70, 2)].map(|(len, seed)| ring.random_elements(len, seed));
        let largest = [vec![ring.int(-1); 128], vec![ring.int(-1); 129]];
        for [a, b] in [random, largest] {
            let [x, y] = [&a, &b].map(|p| p.iter().map(BigUint::from).collect::<Vec<_>>());
            let product = convolution(&x, &y, BigUint::ZERO, |x, y, sum| x * y + sum);
            let product: Vec<Residue> = product.iter().map(|c| (c % &n).into()).collect();
            for simd in Simd::available() {
                assert!(raw::mul(&ring.with_simd(simd), &a, &b) == product, "{n} on {simd}");
            }
        }
    }
}

#[test]
fn long_products_and_long_sums_reach_the_bound() {
    // Sums of 2¹⁰ products of 243 bits are the most that ten wide primes hold, and of 263 bits the most
    // that eighteen narrow ones do.
    let on_each =
        |bits| Simd::available().map(move |simd| modulo(power_of_two(bits) - 1u8).with_simd(simd));
    for ring in [243, 244, 255, 263, 264].into_iter().flat_map(on_each) {
        let largest = vec![ring.int(-1); 1023];
        let entries = vec![ring.int(-1); 3 * 1023];
        let (a, b) = (View::new(&entries, 3, 1023), View::new(&entries, 1023, 3));
        assert_eq!(ring.bulk().matmul(a, b), vec![ring.int(1023); 9]);
        let triangle = (1..2 * 1023).map(|k: i64| ring.int(k.min(2 * 1023 - k)));
        assert!(raw::mul(&ring, &largest, &largest).into_iter().eq(triangle));
    }
}

#[test]
fn moduli_on_both_sides_of_the_last_prime() {
    for exponent in [14_000, 14_200] {
        let ring = modulo(BigUint::from(3u8).pow(exponent));
        let (a, b) = (ring.random_elements(14, 1), ring.random_elements(15, 2));
        assert_eq!(ring.bulk().planes(32, 28).is_some(), exponent == 14_000);
        assert!(raw::mul(&ring, &a, &b) == naive_product(&ring, &a, &b));
    }
}

#[test]
fn named_fields_have_their_published_orders() {
    let bn254 = "21888242871839275222246405745257275088548364400416034343698204186575808495617";
    assert_eq!(BigZn::bn254().modulus().to_string(), bn254);
    // The curve's parameter is −z, and its group has order z⁴ − z² + 1.
    let z = BigUint::from(0xd201_0000_0001_0000u64);
    assert_eq!(*BigZn::bls12_381().modulus(), z.pow(4) - z.pow(2) + 1u8);
    for field in [BigZn::bn254(), BigZn::bls12_381()] {
        assert!(modulo(field.modulus().clone()).is_field());
    }
}

#[test]
fn pseudoprimes_are_no_fields() {
    let strong_to_twelve_bases = BigUint::from(399_165_290_221u64) * 798_330_580_441u64;
    for n in [strong_to_twelve_bases, power_of_two(128) + 1u8, power_of_two(100), 561u16.into()] {
        assert!(!modulo(n).is_field());
    }
    for n in [2u8.into(), power_of_two(127) - 1u8, power_of_two(521) - 1u8] {
        assert!(modulo(n).is_field());
    }
}

#[test]
fn a_modulus_below_two_is_refused() {
    assert!(BigZn::<4>::new(0u8.into()).is_err() && BigZn::<4>::new(1u8.into()).is_err());
}

#[test]
fn a_polynomial_reduces_the_elements_of_another_ring() {
    let (small, large) = (modulo(power_of_two(70)), BigZn::bn254());
    assert!(Poly::new(&small, [large.pow(&large.int(2), 200)]).is_zero());
}
