//! The half-gcd against Euclid's plain algorithm.

use fastpoly::{Error, Poly, Ring, Simd, Zn};

use crate::{mul_add, product};

fn fields() -> impl Iterator<Item = Zn> {
    let on_each = |p| Simd::available().map(move |simd| Zn::new(p).unwrap().with_simd(simd));
    [2, 3, 998_244_353, u64::MAX - 58].into_iter().flat_map(on_each)
}

/// The monic gcd, by cancelling one leading term after the other.
fn euclid(ring: &Zn, mut a: Vec<u64>, mut b: Vec<u64>) -> Vec<u64> {
    while let Some(leading) = b.last() {
        let minus_inverse = ring.modulus() - ring.inv(leading).unwrap();
        while let Some(shift) = a.len().checked_sub(b.len()) {
            let factor = mul_add(ring, a[a.len() - 1], minus_inverse, 0);
            a[shift..].iter_mut().zip(&b).for_each(|(a, &b)| *a = mul_add(ring, factor, b, *a));
            while a.pop_if(|c| *c == 0).is_some() {}
        }
        (a, b) = (b, a);
    }
    let inverse = a.last().map_or(1, |leading| ring.inv(leading).unwrap());
    a.iter().map(|&c| mul_add(ring, c, inverse, 0)).collect()
}

fn check(a: &Poly<Zn>, b: &Poly<Zn>) {
    let (ring, (g, s, t)) = (a.ring(), a.extended_gcd(b).unwrap());
    assert_eq!(g.coeffs(), euclid(ring, a.coeffs().to_vec(), b.coeffs().to_vec()));
    assert_eq!(a.gcd(b).unwrap(), g);
    let times = |p: &Poly<Zn>, q: &Poly<Zn>| Poly::new(ring, product(ring, p.coeffs(), q.coeffs()));
    assert_eq!(times(&s, a) + times(&t, b), g);
    let room = |p: &Poly<Zn>| p.coeffs().len().saturating_sub(g.coeffs().len()).max(1);
    assert!(s.coeffs().len() <= room(b) && t.coeffs().len() <= room(a));
}

#[test]
fn gcds_agree_with_euclid() {
    let lengths =
        [(0, 0), (0, 5), (5, 0), (1, 9), (64, 63), (66, 66), (67, 66), (30, 300), (290, 281)];
    for ring in fields() {
        for ((a, b), common) in lengths.into_iter().flat_map(|pair| [(pair, 1), (pair, 70)]) {
            let common =
                Poly::random(&ring, common, 3) + Poly::x(&ring).pow(common as u64 - 1).unwrap();
            check(&(Poly::random(&ring, a, 1) * &common), &(Poly::random(&ring, b, 2) * &common));
        }
    }
}

#[test]
fn quotients_of_any_degree_are_found() {
    for (seed, ring) in (0..).zip(fields()) {
        let (mut a, mut b) = (Poly::one(&ring), Poly::zero(&ring));
        for (k, word) in (0..).zip(Zn::goldilocks().random_elements(30, seed)) {
            let degree = [1, 1, 1, 2, 3, 17, 33, 70][word as usize % 8];
            let quotient =
                Poly::monomial(&ring, 1, degree).unwrap() + Poly::random(&ring, degree, k);
            (a, b) = (quotient * &a + b, a);
        }
        check(&a, &b);
    }
}

#[test]
fn inverses_exist_or_are_named() {
    let ring = Zn::new(998_244_353).unwrap();
    let (a, f) = (Poly::random(&ring, 900, 1), Poly::random(&ring, 400, 2));
    let inverse = a.inverse_mod(&f).unwrap();
    assert!(inverse.degree() < f.degree());
    assert_eq!((&a * inverse).div_rem(&f).unwrap().1, Poly::one(&ring));

    let (x, zero) = (Poly::x(&ring), Poly::zero(&ring));
    let cause = |a: &Poly<Zn>| a.inverse_mod(&(&f * &x)).unwrap_err().to_string();
    assert_eq!(cause(&x.scale(&3)), "3*x has no inverse in this ring");
    assert_eq!(cause(&zero), "0 has no inverse in this ring");
    assert_eq!(cause(&f), "the polynomial of degree 399 has no inverse in this ring");
    assert_eq!(x.inverse_mod(&zero), Err(Error::DivisionByZero));
    assert_eq!(x.inverse_mod(&Poly::one(&ring)), Ok(zero));
}

#[test]
fn a_composite_modulus_gives_a_true_gcd_or_a_zero_divisor() {
    let ring = Zn::new(101 * 103).unwrap();
    let mut failures = 0;
    for seed in 0..40 {
        let (a, b) = (Poly::random(&ring, 80, seed), Poly::random(&ring, 75, seed + 100));
        match a.extended_gcd(&b) {
            Ok(_) => check(&a, &b),
            Err(Error::NotAUnit { element, .. }) => {
                assert_eq!(ring.inv(&element.parse().unwrap()), None);
                failures += 1;
            }
            Err(other) => panic!("{other}"),
        }
    }
    assert!((1..40).contains(&failures));
}
