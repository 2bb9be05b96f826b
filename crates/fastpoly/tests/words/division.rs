use fastpoly::{Error, Modulus, Poly};

use super::*;

/// A polynomial of this degree whose leading coefficient is the unit −1.
fn divisor(ring: &Zn, degree: usize) -> Poly<Zn> {
    Poly::new(ring, ring.random_elements(degree, 9).into_iter().chain([ring.modulus() - 1]))
}

/// Long division by a polynomial from [`divisor`].
fn long_division(ring: &Zn, a: &[u64], f: &Poly<Zn>) -> (Poly<Zn>, Poly<Zn>) {
    let (mut rest, f) = (a.to_vec(), f.coeffs());
    let mut quotient = vec![0; (a.len() + 1).saturating_sub(f.len())];
    for k in (0..quotient.len()).rev() {
        let top = rest[k + f.len() - 1];
        quotient[k] = mul_add(ring, top, ring.modulus() - 1, 0);
        rest[k..].iter_mut().zip(f).for_each(|(r, &f)| *r = mul_add(ring, top, f, *r));
    }
    (Poly::new(ring, quotient), Poly::new(ring, rest))
}

#[test]
fn quotients_and_remainders() {
    for ring in rings() {
        for (len, degree) in [
            (0, 3),
            (5, 0),
            (9, 1),
            (30, 40),
            (49, 25),
            (50, 25),
            (140, 128),
            (500, 64),
            (300, 129),
        ] {
            let f = divisor(&ring, degree);
            let modulus = Modulus::new(&f).unwrap();
            for a in data(&ring, len, 1) {
                let (expected, a) = (long_division(&ring, &a, &f), Poly::new(&ring, a));
                assert_eq!(a.div_rem(&f).unwrap(), expected, "{ring:?} {len}/{degree}");
                assert_eq!(modulus.rem(&a).unwrap(), expected.1, "{ring:?} {len}/{degree}");
            }
        }
    }
}

#[test]
fn modular_products() {
    for ring in rings() {
        for (len, degree) in [(3, 0), (1, 1), (0, 5), (32, 32), (33, 33), (5, 100), (150, 64)] {
            let f = divisor(&ring, degree);
            let modulus = Modulus::new(&f).unwrap();
            for (a, b) in data(&ring, len, 2).into_iter().zip(data(&ring, len + 1, 3)) {
                let expected = long_division(&ring, &product(&ring, &a, &b), &f).1;
                let (a, b) = (Poly::new(&ring, a), Poly::new(&ring, b));
                assert_eq!(modulus.mul(&a, &b).unwrap(), expected, "{ring:?} {len}/{degree}");
                let prepared = modulus.mul_by(&a, &modulus.multiplier(&b).unwrap());
                assert_eq!(prepared.unwrap(), expected, "{ring:?} {len}/{degree}");
            }
        }
    }
}

#[test]
fn series_inverses() {
    for ring in rings() {
        for (len, precision) in
            [(4, 0), (1, 5), (2, 40), (3, 40), (16, 16), (17, 17), (300, 129), (90, 256)]
        {
            let f = Poly::new(&ring, divisor(&ring, len - 1).into_coeffs().into_iter().rev());
            let inverse = f.inverse_series(precision).unwrap();
            assert!(inverse.coeffs().len() <= precision);
            for k in 0..precision {
                let coeff = product_coeff(&ring, f.coeffs(), inverse.coeffs(), k);
                assert_eq!(coeff, u64::from(k == 0), "{ring:?} {len} to {precision}");
            }
        }
    }
}

#[test]
fn impossible_divisions_are_errors() {
    let ring = Zn::new(15).unwrap();
    let (a, bad) = (Poly::random(&ring, 9, 1), Poly::new(&ring, [5, 1, 6]));
    assert_eq!(a.div_rem(&Poly::zero(&ring)), Err(Error::DivisionByZero));
    assert_eq!(Modulus::new(&Poly::zero(&ring)).unwrap_err(), Error::DivisionByZero);
    assert_eq!(a.div_rem(&bad).unwrap_err().to_string(), "6 has no inverse in this ring");
    assert_eq!(Modulus::new(&bad).unwrap_err().to_string(), "6 has no inverse in this ring");
    assert_eq!(bad.inverse_series(3).unwrap_err().to_string(), "5 has no inverse in this ring");
    assert_eq!(divisor(&ring, 0).inverse_series(usize::MAX), Err(Error::TooLarge));
    assert_eq!(a.div_rem(&divisor(&Zn::new(7).unwrap(), 2)), Err(Error::RingMismatch));
}

#[test]
fn a_multiplier_serves_only_its_modulus_but_on_any_back_end() {
    let ring = Zn::new((1 << 60) - 93).unwrap();
    let (a, f) = (Poly::random(&ring, 40, 1), Modulus::new(&divisor(&ring, 40)).unwrap());
    let other = Modulus::new(&divisor(&ring, 41)).unwrap();
    assert!(matches!(f.mul_by(&a, &other.multiplier(&a).unwrap()), Err(Error::InvalidArgument(_))));
    let portable = Modulus::new(&divisor(&ring.with_simd(Simd::Portable), 40)).unwrap();
    assert_eq!(f.mul_by(&a, &portable.multiplier(&a).unwrap()), f.mul(&a, &a));
}
