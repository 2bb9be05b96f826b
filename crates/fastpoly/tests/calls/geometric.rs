//! Geometric progressions, against Horner's rule.

use fastpoly::{BigZn, Error, Integers, Poly, Rationals, Reals, Ring, unstable::transform::Chirp};

use crate::*;

fn points<R: Ring>(ring: &R, first: &R::Elem, ratio: &R::Elem, count: usize) -> Vec<R::Elem> {
    std::iter::successors(Some(first.clone()), |x| Some(ring.mul(x, ratio))).take(count).collect()
}

fn horner<R: Ring>(p: &Poly<R>, points: &[R::Elem]) -> Vec<R::Elem> {
    points.iter().map(|x| p.evaluate(x)).collect()
}

fn check_values<R: Ring>(p: &Poly<R>, first: &R::Elem, ratio: &R::Elem, count: usize) {
    let (ring, len) = (p.ring(), p.coeffs().len());
    let mut expected = horner(p, &points(ring, first, ratio, count));
    assert_eq!(p.evaluate_geometric(first, ratio, count).unwrap(), expected);
    // At these sizes the estimates may prefer Horner's rule.
    if let Some(inverse) = ring.inv(ratio).filter(|_| len > 0 && count > 0) {
        let chirp = Chirp::new(ring, [first, ratio, &inverse], count, (len, 1));
        expected.reverse();
        assert_eq!(chirp.evaluate_backwards(p.coeffs().to_vec()), expected);
    }
}

/// Interpolation undoes evaluation exactly if all differences of the points are units.
fn check_interpolation<R: Ring>(ring: &R, first: &R::Elem, ratio: &R::Elem, count: usize) {
    let (p, x) = (Poly::random(ring, count, 2), points(ring, first, ratio, count));
    let is_unit = |a: R::Elem| ring.is_field() && !ring.is_zero(&a) || ring.inv(&a).is_some();
    let apart = (0..count).all(|j| (0..j).all(|i| is_unit(ring.sub(&x[j], &x[i]))));
    match Poly::interpolate_geometric(ring, first, ratio, &horner(&p, &x)) {
        Err(Error::NodesClash { .. }) => assert!(!apart, "{first:?}, {ratio:?}, {count}"),
        result => assert_eq!((result, apart), (Ok(p), true)),
    }
}

fn check<R: Ring>(ring: &R, long: usize) {
    for (first, ratio) in [(5, 7), (1, 2), (3, -1), (3, 1), (1, 0), (0, 7)] {
        let (first, ratio) = (ring.int(first), ring.int(ratio));
        for (len, count) in [(0, 3), (3, 0), (1, 1), (1, long), (long, 1), (long, long + 1)] {
            check_values(&Poly::random(ring, len, 1), &first, &ratio, count);
        }
        for count in [0, 1, 2, 3, 4, long] {
            check_interpolation(ring, &first, &ratio, count);
        }
    }
}

#[test]
fn over_words() {
    words().for_each(|ring| check(&ring, 33));
}

#[test]
fn over_other_rings() {
    check(&BigZn::bn254(), 33);
    check(&gaussian(1019), 33);
    check(&Integers, 9);
    check(&Rationals, 6);
}

#[test]
fn every_progression_in_small_rings() {
    for ring in [7, 8, 15, 25, 35].map(zn) {
        let n = ring.modulus();
        for (first, ratio, count) in (0..n * n * 8).map(|k| (k % n, k / n % n, k / n / n)) {
            check_interpolation(&ring, &first, &ratio, count as usize);
        }
    }
}

#[test]
fn long_progressions_and_ratios_of_small_order() {
    let ring = zn(NTT_PRIME);
    let of_order_119 = ring.pow(&3, 1 << 23);
    check_interpolation(&ring, &5, &of_order_119, 119);
    check_interpolation(&ring, &5, &of_order_119, 120);
    check_interpolation(&ring, &5, &3, 700);
    for ratio in [3, of_order_119, 0] {
        check_values(&Poly::random(&ring, 1500, 1), &5, &ratio, 1400);
    }
    check_values(&Poly::random(&zn(1 << 32), 1500, 1), &5, &6, 1400);
}

#[test]
fn floats_keep_their_range() {
    let (ring, ratio) = (Reals::new(), 0.5);
    let p = Poly::new(&ring, vec![1.0; 2000]);
    let values = p.evaluate_geometric(&0.5, &ratio, 2000).unwrap();
    assert_eq!((values[0], values[1999]), (2.0, 1.0));
    let line = Poly::interpolate_geometric(&ring, &4.0, &ratio, &[5.0, 3.0, 2.0]).unwrap();
    assert!((line.evaluate(&3.0) - 4.0).abs() < 1e-12);
}

#[test]
fn arguments_are_brought_to_normal_form() {
    let p = Poly::new(&zn(101), [1, 0, 1]);
    assert_eq!(p.evaluate_geometric(&102, &104, 3).unwrap(), [2, 10, 82]);
    assert_eq!(Poly::interpolate_geometric(p.ring(), &102, &104, &[103, 111, 183]), Ok(p));
}

#[test]
fn what_outgrows_the_memory_is_an_error() {
    assert_eq!(Poly::x(&zn(7)).evaluate_geometric(&1, &3, usize::MAX), Err(Error::TooLarge));
    let (one, huge) = (Integers.one(), Integers.one() << 100_000);
    assert_eq!(Poly::x(&Integers).evaluate_geometric(&one, &huge, 1 << 20), Err(Error::TooLarge));
    let clash = Poly::interpolate_geometric(&Integers, &one, &huge, &vec![one.clone(); 1 << 14]);
    assert!(matches!(clash, Err(Error::NodesClash { .. })));
}
