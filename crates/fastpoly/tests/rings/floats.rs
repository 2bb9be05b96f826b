//! Real and complex doubles, on small integers where nothing rounds and against exact fractions.

use fastpoly::{BigRational, Complex64, Complexes, Reals, Ring, Simd, unstable::raw};
use num_traits::Signed;

use crate::{
    laws,
    polynomials::{convolution, naive_product},
};

fn small_reals(count: usize, seed: u64) -> Vec<f64> {
    Reals::new().random_elements(count, seed).iter().map(|a| (8.0 * a).round()).collect()
}

fn small_complexes(count: usize, seed: u64) -> Vec<Complex64> {
    small_reals(2 * count, seed).chunks(2).map(|z| Complex64::new(z[0], z[1])).collect()
}

#[test]
fn laws_hold_where_nothing_rounds() {
    laws::check_on(&Reals::new(), &[0.0, 1.0, -1.0, 0.25, -8.0]);
    let parts = [(0.0, 0.0), (1.0, 0.0), (0.0, -2.0), (0.5, 0.0)];
    laws::check_on(&Complexes::new(), &parts.map(|(re, im)| Complex64::new(re, im)));
}

fn vectors_agree_with_single_elements<R: Ring>(ring: &R, small: fn(usize, u64) -> Vec<R::Elem>) {
    laws::check_slices(ring, &small);
    let (a, b) = (small(100, 1), small(70, 2));
    assert_eq!(raw::mul(ring, &a, &b), naive_product(ring, &a, &b));
}

#[test]
fn vectors_agree_with_single_elements_on_every_back_end() {
    for simd in Simd::available() {
        vectors_agree_with_single_elements(&Reals::new().with_simd(simd), small_reals);
        vectors_agree_with_single_elements(&Complexes::new().with_simd(simd), small_complexes);
    }
}

#[test]
fn the_default_product_keeps_small_coefficients_beside_large_ones() {
    let a: Vec<_> = (0..80).map(|i| 0.47f64.powi(i)).collect();
    let exact = |p: &[f64]| p.iter().flat_map(|&c| BigRational::from_float(c)).collect::<Vec<_>>();
    let zero = BigRational::default();
    let product = convolution(&exact(&a), &exact(&a), zero, |a, b, sum| a * b + sum);
    let tolerance = BigRational::from_float(80.0 * f64::EPSILON).unwrap();
    let is_accurate = |ring: Reals| {
        let computed = exact(&raw::mul(&ring, &a, &a));
        (0..product.len()).all(|k| (&computed[k] - &product[k]).abs() <= &tolerance * &product[k])
    };
    assert!(is_accurate(Reals::new()));
    assert!(!is_accurate(Reals::new().with_fft()));
}

#[test]
fn fourier_products_are_accurate_in_norm() {
    let (reals, complexes) = (Reals::new().with_fft(), Complexes::new().with_fft());
    for (n, m) in [(63, 64), (64, 65), (65, 65), (100, 1000)] {
        let (a, b) = (small_reals(n, 1), small_reals(m, 2));
        let (fast, exact) = (raw::mul(&reals, &a, &b), naive_product(&reals, &a, &b));
        assert!((0..exact.len()).all(|k| (fast[k] - exact[k]).abs() < 1e-10));
        let (a, b) = (small_complexes(n, 1), small_complexes(m, 2));
        let (fast, exact) = (raw::mul(&complexes, &a, &b), naive_product(&complexes, &a, &b));
        assert!((0..exact.len()).all(|k| (fast[k] - exact[k]).norm() < 1e-10));
    }
}

#[test]
fn text_is_short_and_reads_back() {
    let reals = Reals::new();
    for (a, text) in [(2.0, "2"), (-0.1, "-0.1"), (1e300, "1e300"), (5e-324, "5e-324")] {
        assert_eq!((reals.format(&a).as_str(), text.parse()), (text, Ok(a)));
    }
    assert_eq!(Complexes::new().format(&Complex64::new(0.0, 1e-9)), "0+1e-9j");
}

#[test]
fn both_zeros_hash_alike() {
    assert_eq!(Reals::new().hash(&0.0), Reals::new().hash(&-0.0));
}

#[test]
fn a_huge_complex_number_has_an_inverse() {
    let (ring, z) = (Complexes::new(), Complex64::new(3e200, 4e200));
    assert!((ring.inv(&z).unwrap() * z - 1.0).norm() < 1e-15);
}
