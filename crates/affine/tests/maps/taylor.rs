use affine::{Error, Poly, Ring, Zn, taylor, taylor_shift};

use crate::word_rings;

#[test]
fn all_algorithms_agree_with_evaluation() {
    for ring in word_rings() {
        for len in [0, 1, 2, 16, 17, 31, 32, 33, 37, 38, 64, 65, 129, 700] {
            let full = Poly::new(&ring, vec![ring.int(-1); len]);
            for (p, a) in [(Poly::random(&ring, len, 1), u64::MAX - 4), (full, ring.int(-1))] {
                let shifted = taylor::horner(&p, &a);
                assert_eq!(shifted.evaluate(&5), p.evaluate(&ring.add(&5, &a)));
                assert_eq!(taylor_shift(&p, &a), shifted);
                assert_eq!(taylor::divide_and_conquer(&p, &a), shifted);
                let has_factorials = (1..p.coeffs().len() as u64).all(|k| ring.inv(&k).is_some());
                assert_eq!(taylor::convolution(&p, &a).ok(), has_factorials.then_some(shifted));
            }
        }
    }
}

#[test]
fn a_long_shift_is_undone_by_the_opposite_one() {
    let ring = Zn::new(998244353).unwrap();
    let p = Poly::random(&ring, (1 << 14) + 3, 2);
    let shifted = taylor::convolution(&p, &77).unwrap();
    assert_eq!(shifted.evaluate(&3), p.evaluate(&80));
    assert_eq!(taylor::divide_and_conquer(&shifted, &ring.int(-77)), p);
}

#[test]
fn convolution_names_the_factor_that_is_no_unit() {
    let p = Poly::new(&Zn::new(35).unwrap(), [1; 9]);
    let refusal = taylor::convolution(&p, &1);
    assert!(matches!(refusal, Err(Error::NotAUnit { element, .. }) if element == "5"));
}
