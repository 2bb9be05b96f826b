//! Powers, the Frobenius map and power projection.

use modcomp::{Argument, BigUint, Options, Poly, Ring, Zn, frobenius, pow, power_projection};

use crate::*;

fn plain_powers(g: &Poly<Zn>, f: &Poly<Zn>, count: usize) -> Vec<Poly<Zn>> {
    let zero = Poly::zero(f.ring());
    let one = mul_add(&zero, &zero, &[1], f);
    std::iter::successors(Some(one), |power| Some(mul_add(power, g, &[], f))).take(count).collect()
}

#[test]
fn powers_and_their_projections() {
    for ring in rings() {
        for (g_len, degree) in [(2, 40), (70, 33), (5, 1), (5, 0), (0, 4)] {
            let (g, f) = (Poly::random(&ring, g_len, 1), monic(&ring, degree, 2));
            let powers = plain_powers(&g, &f, 90);
            for e in [0, 1, 2, 63, 64, 89] {
                assert_eq!(pow(&g, e, &f).unwrap(), powers[e]);
            }
            let form = ring.random_elements(degree - degree / 8, 3);
            let apply = |power: &Poly<Zn>| {
                let terms = power.coeffs().iter().zip(&form);
                terms.fold(0, |sum, (a, b)| ring.add(&sum, &ring.mul(a, b)))
            };
            let expected: Vec<_> = powers.iter().map(apply).collect();
            for count in [0, 1, 90] {
                assert_eq!(power_projection(&form, count, &g, &f).unwrap(), expected[..count]);
            }
            let capped = Argument::with_options(&g, &f, Options::new().max_coefficients(300));
            assert_eq!(capped.unwrap().power_projection(&form, 90).unwrap(), expected);
        }
    }
}

#[test]
fn frobenius_is_a_power() {
    for q in [2, 17, NTT_PRIME] {
        let ring = Zn::new(q).unwrap();
        for degree in [0, 1, 150] {
            let (x, f) = (power_of_x(&ring, 1), monic(&ring, degree, 1));
            for k in [0, 1, 2, 7, 12, 29] {
                let expected = pow(&x, BigUint::from(q).pow(k), &f).unwrap();
                assert_eq!(frobenius(k.into(), &f).unwrap(), expected);
            }
        }
    }
}

#[test]
fn bad_arguments_are_errors() {
    let f = monic(&Zn::new(15).unwrap(), 3, 1);
    assert!(frobenius(1, &f).unwrap_err().to_string().contains("finite field"));
    assert!(power_projection(&[1; 4], 2, &f, &f).is_err());
    assert!(power_projection(&[1; 3], usize::MAX, &f, &f).is_err());
}
