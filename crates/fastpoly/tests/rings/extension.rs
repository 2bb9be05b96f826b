//! Quotients R[t]/(h).

use fastpoly::{
    BigInt, BigRational, BigUint, Extension, ExtensionElem, Integers, Poly, Rationals, Reals, Ring,
    Simd, Zn, unstable::raw,
};

use crate::polynomials::{convolution, naive_product};

fn quotient<R: Ring>(base: &R, h: &[i64]) -> Extension<R> {
    Extension::new(&Poly::new(base, h.iter().map(|&c| base.int(c)))).unwrap()
}

fn zn(n: u64) -> Zn {
    Zn::new(n).unwrap()
}

fn gf256() -> Extension<Zn> {
    quotient(&zn(2), &[1, 1, 0, 1, 1, 0, 0, 0, 1])
}

crate::every_test! {
    bytes: gf256(), 100;
    quartic: Extension::of_degree(&zn(59), 4).unwrap(), 100;
    linear: quotient(&zn(7), &[3, 1]), 60;
    long_elements: Extension::of_degree(&zn(998_244_353), 17).unwrap(), 30;
    few_nodes: Extension::of_degree(&zn(3), 9).unwrap(), 60;
    composite_lanes: quotient(&zn(1001), &[3, 1, 1]), 60;
    fullest_words: quotient(&Zn::mersenne31(), &[1, 1, 1, 1, 1]), 60;
    two_words: quotient(&Zn::goldilocks(), &[-7, 0, 1]), 400;
    without_planes: quotient(&zn(5), &[1; 35]), 20;
    galois_ring: quotient(&zn(1 << 20), &[1, 1, 0, 1]), 60;
    gaussian_rationals: quotient(&Rationals, &[1, 0, 1]), 12;
    tower: Extension::of_degree(&quotient(&zn(3), &[1, 0, 1]), 3).unwrap(), 40;
}

/// The polynomials of degree below `degree` modulo `n`.
fn all_coefficients(n: u64, degree: u32) -> impl Iterator<Item = Vec<u64>> {
    (0..n.pow(degree)).map(move |index| (0..degree).map(|i| index / n.pow(i) % n).collect())
}

#[test]
fn products_agree_with_long_division_in_num_bigint() {
    let (p, h) = (BigInt::from(59), [2, 40, 2, 0, 1]);
    let multiply_add = |a: &Vec<BigInt>, b: &Vec<BigInt>, sum: &Vec<BigInt>| {
        let mut c = convolution(a, b, BigInt::ZERO, |a, b, sum| a * b + sum);
        while c.len() > 4 {
            let (top, shift) = (c.pop().unwrap(), c.len() - 4);
            c[shift..].iter_mut().zip(h).for_each(|(c, h)| *c += &top * (&p - h));
        }
        c.iter().zip(sum).map(|(c, sum)| (c + sum) % &p).collect()
    };
    let ring = quotient(&zn(59), &h);
    let lift = |elements: &[ExtensionElem<u64>]| -> Vec<Vec<BigInt>> {
        let entry = |a, i| BigInt::from(*ring.coeffs(a).get(i).unwrap_or(&0));
        elements.iter().map(|a| (0..4).map(|i| entry(a, i)).collect()).collect()
    };
    let (a, b) = (ring.random_elements(40, 1), ring.random_elements(270, 2));
    let product = convolution(&lift(&a), &lift(&b), vec![BigInt::ZERO; 4], multiply_add);
    for simd in Simd::available() {
        assert!(lift(&raw::mul(&quotient(&zn(59).with_simd(simd), &h), &a, &b)) == product);
    }
}

#[test]
fn elements_multiply_as_polynomials_modulo_h() {
    let moduli = [2, 59, (1 << 29) + 11, (1 << 31) - 1, 1 << 31, (1 << 32) - 5];
    for (n, degree) in moduli.into_iter().flat_map(|n| [1, 2, 3, 4, 5, 9, 17, 33].map(|d| (n, d))) {
        let base = zn(n);
        let h = Poly::new(&base, vec![1; degree + 1]);
        let ring = Extension::new(&h).unwrap();
        for a in [base.random_elements(degree, 1), vec![n - 1; degree]] {
            let square = Poly::new(&base, naive_product(&base, &a, &a)).div_rem(&h).unwrap().1;
            let a = ring.element(a);
            assert_eq!(ring.coeffs(&ring.mul(&a, &a)), square.coeffs(), "{ring:?}");
        }
    }
}

#[test]
fn a_factor_may_lie_in_the_base_ring() {
    let ring = gf256();
    let general = ring.random_elements(50, 1);
    let constants: Vec<_> = (0..40).map(|k| ring.int(k * k / 3)).collect();
    for (a, b) in [(&general, &constants), (&constants, &constants)] {
        assert_eq!(raw::mul(&ring, a, b), naive_product(&ring, a, b));
    }
}

#[test]
fn exactly_the_units_have_inverses() {
    for (n, h) in [(6, &[1, 1, 0, 1][..]), (12, &[0, 5, 1]), (4, &[0, 0, 0, 1]), (5, &[4, 0, 1])] {
        let ring = quotient(&zn(n), h);
        let all: Vec<_> =
            all_coefficients(n, h.len() as u32 - 1).map(|c| ring.element(c)).collect();
        for a in &all {
            let inverse = all.iter().find(|b| ring.mul(a, b) == ring.one());
            assert_eq!(ring.inv(a).as_ref(), inverse, "{} in {ring:?}", ring.format(a));
        }
    }
}

#[test]
fn units_over_the_integers_have_inverses() {
    let ring = quotient(&Integers, &[-2, 0, 0, 1]);
    let unit = ring.pow(&ring.sub(&ring.generator(), &ring.one()), 20);
    assert_eq!(ring.mul(&ring.inv(&unit).unwrap(), &unit), ring.one());
    assert_eq!(ring.inv(&ring.generator()), None);
}

#[test]
fn fields_are_as_many_as_gauss_counts() {
    for (p, degree, irreducible) in [(2, 1, 2), (2, 6, 9), (2, 8, 30), (3, 4, 18), (4, 2, 0)] {
        let is_field = |mut h: Vec<u64>| {
            h.push(1);
            Extension::new(&Poly::new(&zn(p), h)).unwrap().is_field()
        };
        assert_eq!(
            all_coefficients(p, degree).filter(|h| is_field(h.clone())).count(),
            irreducible
        );
    }
}

#[test]
fn number_fields_are_recognised() {
    assert!(quotient(&Rationals, &[1, 0, 1]).is_field());
    assert!(quotient(&Rationals, &[-2, 0, 0, 1]).is_field());
    assert!(!quotient(&Rationals, &[2, 0, 3, 0, 1]).is_field());
    assert!(!quotient(&Integers, &[1, 0, 1]).is_field());
}

#[test]
fn a_field_of_each_degree_is_found() {
    for (p, degree) in [(2, 1), (2, 2), (2, 24), (3, 9), (998_244_353, 3)] {
        let field = Extension::of_degree(&zn(p), degree).unwrap();
        assert_eq!(field.order(), Some(BigUint::from(p).pow(degree as u32)));
        let a = &field.random_elements(1, 1)[0];
        assert_eq!((0..degree).fold(a.clone(), |a, _| field.pow(&a, p)), *a);
    }
    for (n, degree) in [(2, 0), (2, usize::MAX), (6, 2)] {
        assert!(Extension::of_degree(&zn(n), degree).is_err());
    }
    assert!(Extension::of_degree(&Rationals, 2).is_err());
}

#[test]
fn h_must_be_monic_over_an_exact_ring() {
    for h in [&[][..], &[1], &[1, 2]] {
        assert!(Extension::new(&Poly::new(&zn(7), h.to_vec())).is_err());
    }
    assert!(Extension::new(&Poly::new(&Reals::new(), [1.0, 0.0, 1.0])).is_err());
}

#[test]
fn an_element_of_another_extension_stands_for_its_remainder() {
    let (ring, coeffs) = (quotient(&zn(5), &[2, 0, 1]), [58, 7, 33, 12]);
    let foreign = quotient(&zn(59), &[2, 40, 2, 0, 1]).element(coeffs);
    let native = ring.element(coeffs);
    assert_eq!(ring.canonical(foreign.clone()), native);
    assert_eq!(ring.add(&foreign, &ring.zero()), native);
    assert_eq!(ring.mul(&foreign, &foreign), ring.mul(&native, &native));
    assert_eq!(ring.inv(&foreign), ring.inv(&native));
}

#[test]
fn elements_print_as_polynomials() {
    assert_eq!(gf256().format(&gf256().element([1, 1, 0, 0, 0, 0, 0, 1])), "t^7 + t + 1");
    assert_eq!(gf256().format(&gf256().zero()), "0");
    let cubic = quotient(&Rationals, &[-2, 0, 0, 1]);
    let coeffs = [(-1, 1), (3, 2), (-1, 1)].map(|(a, b)| BigRational::new(a.into(), b.into()));
    assert_eq!(cubic.format(&cubic.element(coeffs)), "-t^2 + 3/2*t - 1");
    let (base, tower) = (gf256(), quotient(&gf256(), &[1, 1, 1]).with_variable('u'));
    assert_eq!(tower.format(&tower.element([base.one(), base.element([1, 1])])), "(t + 1)*u + 1");
}
