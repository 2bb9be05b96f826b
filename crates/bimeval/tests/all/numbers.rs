//! Evaluation over Z, Q and their extensions, against num-bigint and num-rational.

use std::sync::atomic::{AtomicUsize, Ordering};

use bimeval::{
    Algorithm, BigInt, BigRational, Evaluator, Extension, Integers, MPoly, Plan, Poly, Rationals,
    Ring, fastpoly::unstable::rns::primes, unstable::outline,
};

use crate::{
    rings::{GENERAL, agree, by_name},
    words::{by_recipe, random_points, slices},
};

fn is_modular(plan: &Plan) -> bool {
    outline(plan).contains("primes")
}

/// The product of the first primes that an evaluation tries.
fn first_primes(count: usize) -> BigInt {
    primes(50, 24).take(count).product()
}

/// The route by primes gives the values of the planner's choice.
#[track_caller]
fn same_by_primes<R: Ring>(p: &MPoly<R>, points: &[Vec<R::Elem>]) {
    let evaluator = Evaluator::with_options(p.clone(), by_recipe("primes")).unwrap();
    let (values, plan) = evaluator.evaluate_with_progress(&slices(points), |_| ()).unwrap();
    assert!(is_modular(&plan) && values == bimeval::evaluate(p, &slices(points)).unwrap());
}

#[track_caller]
fn over_z(p: &MPoly<Integers>, points: &[Vec<BigInt>]) -> Plan {
    same_by_primes(p, points);
    agree(p, points, &GENERAL, &|sum, x, c| sum * x + c)
}

#[track_caller]
fn over_q(p: &MPoly<Rationals>, points: &[Vec<BigRational>]) -> Plan {
    let values = by_name(p, Algorithm::Direct).evaluate(&slices(points)).unwrap();
    assert!(values.iter().all(|value| value.reduced().denom() == value.denom()));
    same_by_primes(p, points);
    agree(p, points, &GENERAL, &|sum, x, c| sum * x + c)
}

#[test]
fn integers_of_every_shape() {
    for (shape, count) in
        [(&[1, 1][..], 3), (&[5, 4], 0), (&[3, 9], 1), (&[70], 20), (&[4, 3, 5], 30), (&[9, 60], 9)]
    {
        let p = MPoly::random(&Integers, shape, 1).unwrap();
        over_z(&p, &random_points(&Integers, shape.len(), count));
    }
    let zero = MPoly::new(&Integers, &[1, 1], [BigInt::ZERO]).unwrap();
    over_z(&zero, &random_points(&Integers, 2, 5));
}

#[test]
fn values_at_the_bound_keep_their_signs() {
    // Here the value is the bound itself, and it passes the products of two and three primes.
    for (bits, sign) in (88..102).chain(138..152).zip([1, -1].into_iter().cycle()) {
        let p = MPoly::new(&Integers, &[2, 2], vec![(BigInt::from(sign) << bits) - sign; 4]);
        over_z(&p.unwrap(), &vec![[1, -1, 0].map(BigInt::from).to_vec(); 2]);
    }
    let p = MPoly::new(&Integers, &[1, 3], [0, 0, -1].map(BigInt::from)).unwrap();
    for bits in 45..52 {
        over_z(&p, &vec![vec![(BigInt::from(1) << bits) - 1, 3.into()]; 2]);
    }
}

#[test]
fn points_and_coefficients_that_vanish_modulo_the_primes() {
    let product = first_primes(5);
    let multiples =
        |seed| Integers.random_elements(12, seed).iter().map(|k| k * &product).collect();
    let points: [Vec<_>; 2] = [multiples(1), multiples(2)];
    over_z(&MPoly::random(&Integers, &[4, 3], 1).unwrap(), &points);
    over_z(&MPoly::new(&Integers, &[4, 3], multiples(3)).unwrap(), &points);
}

#[test]
fn the_planner_weighs_the_primes_against_horner() {
    let p = MPoly::random(&Integers, &[32, 32], 1).unwrap();
    let mut points = random_points(&Integers, 2, 300);
    // Small coordinates need so few primes that these win on every back end.
    points.iter_mut().flatten().for_each(|x| *x %= 4);
    let (auto, reported) = (by_name(&p, Algorithm::Auto), AtomicUsize::new(0));
    let count = |points| _ = reported.fetch_add(points, Ordering::Relaxed);
    assert!(is_modular(&auto.evaluate_with_progress(&slices(&points), count).unwrap().1));
    assert_eq!(reported.into_inner(), 300);
    assert!(is_modular(&over_z(&p, &points)));
    assert!(!is_modular(&auto.plan(&[&points[0][..1], &points[1][..1]]).unwrap()));
    // The others do not pay for the primes that one point needs.
    points[0][7] = BigInt::from(3).pow(20_000);
    assert!(outline(&auto.plan(&slices(&points)).unwrap()).starts_with("outliers(primes("));
}

#[test]
fn fractions_come_out_in_lowest_terms() {
    for (shape, count) in [(&[1, 1][..], 3), (&[30], 20), (&[3, 4, 2], 10), (&[12, 10], 60)] {
        let p = MPoly::random(&Rationals, shape, 1).unwrap();
        over_q(&p, &random_points(&Rationals, shape.len(), count));
    }
    // x²⁰ − y²⁰ cancels wholly on the diagonal, and 6²⁰ · xy²⁰ in part.
    let mut coeffs = vec![Rationals.zero(); 21 * 21];
    (coeffs[20], coeffs[20 * 21]) = (Rationals.int(-1), Rationals.one());
    let fraction = |(a, b): (i32, i32)| BigRational::new(a.into(), b.into());
    let xs = [(1, 6), (0, 1), (-5, 4), (7, 1), (2, 9)].map(fraction).to_vec();
    over_q(&MPoly::new(&Rationals, &[21, 21], coeffs.clone()).unwrap(), &[xs.clone(), xs.clone()]);
    coeffs[41] = Rationals.int(6i64.pow(20));
    over_q(&MPoly::new(&Rationals, &[21, 21], coeffs).unwrap(), &[xs.clone(), xs]);
}

#[test]
fn primes_that_divide_a_denominator_are_passed_over() {
    let (mut coeffs, mut points) =
        (Rationals.random_elements(12, 1), random_points(&Rationals, 2, 8));
    coeffs[5] /= first_primes(4);
    points[1][0] /= first_primes(12) / first_primes(5);
    let p = MPoly::new(&Rationals, &[4, 3], coeffs).unwrap();
    over_q(&p, &points);
    assert!(is_modular(&by_name(&p, Algorithm::Nz).plan(&slices(&points)).unwrap()));
}

#[test]
fn number_fields() {
    let half = BigRational::new(1.into(), 2.into());
    let integers = |h: &[i64]| h.iter().map(|&c| Rationals.int(c)).collect::<Vec<_>>();
    let fractional = vec![half, Rationals.zero(), Rationals.one()];
    for (h, count) in
        [(integers(&[1, 0, 1]), 30), (integers(&[7, -1 << 40, 0, 1]), 8), (fractional, 3)]
    {
        let ring = Extension::new(&Poly::new(&Rationals, h)).unwrap();
        let mut points = random_points(&ring, 2, count);
        points[0][0] = ring.generator();
        let p = MPoly::random(&ring, &[6, 5], 1).unwrap();
        agree(&p, &points, &GENERAL, &|sum, x, c| ring.add(&ring.mul(&sum, x), &c));
    }
}

#[test]
fn a_zero_divisor_is_named_as_it_is_in_the_ring() {
    let dual = Extension::new(&Poly::new(&Integers, [0, 0, 1].map(BigInt::from))).unwrap();
    let p = MPoly::random(&dual, &[4, 4], 1).unwrap();
    agree(&p, &random_points(&dual, 2, 9), &GENERAL, &|sum, x, c| dual.add(&dual.mul(&sum, x), &c));
    let xs = [dual.zero(), dual.neg(&dual.generator())];
    let message = by_name(&p, Algorithm::Nz).evaluate(&[&xs, &xs]).unwrap_err().to_string();
    assert_eq!(message, "the difference -t of the nodes 0 and -t has no inverse");
}
