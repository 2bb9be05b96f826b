//! Composite moduli: their parts, the classes of points, and differences that are no units.

use bimeval::{
    Algorithm, BigUint, BigZn, Evaluator, MPoly, Options, Ring, Simd, Zn,
    unstable::{following, outline},
};

use crate::{
    rings::point,
    routes::on_hard_data,
    words::{by_recipe, check, on_each_back_end, random_points, slices},
};

const P: u64 = 1_073_741_789;

fn split() -> Options {
    Options::new().algorithm(Algorithm::Split)
}

#[test]
fn words_are_split_into_their_parts() {
    for n in [6, 1009 * 1013, P * 1_073_741_783, 6u64.pow(24), 8 * 257 * 257 * P, u64::MAX] {
        for ring in on_each_back_end(n) {
            for shape in [&[70, 45][..], &[300], &[7, 30, 5]] {
                for plan in on_hard_data(&ring, shape, 600, &split(), 20) {
                    assert!(plan.to_string().matches("part: ").count() > 1, "{plan}");
                }
            }
        }
    }
}

#[test]
fn powers_of_small_primes_on_classes_of_points() {
    let options = by_recipe("classes");
    for n in [4, 1 << 32, 1 << 63, 3u64.pow(40), 7u64.pow(5)] {
        for ring in on_each_back_end(n) {
            // Few points take one class, and many take several.
            for (shape, count) in [
                (&[90, 100][..], 1),
                (&[90, 100], 3000),
                (&[3, 120], 500),
                (&[200], 500),
                (&[70, 2, 70], 900),
            ] {
                for plan in on_hard_data(&ring, shape, count, &options, 10) {
                    assert!(outline(&plan).starts_with("classes("), "{plan}");
                }
            }
        }
    }
}

#[test]
fn big_moduli() {
    let power = |base: u64, exponent| BigUint::from(base).pow(exponent);
    for simd in Simd::available() {
        let modulo = |n| BigZn::<4>::new(n).unwrap().with_simd(simd);
        for n in [power(2, 64), power(2, 128), power(3, 50)] {
            for plan in on_hard_data(&modulo(n), &[140, 9], 400, &by_recipe("classes"), 4) {
                assert!(outline(&plan).starts_with("classes("), "{plan}");
            }
        }
        let mixed = modulo(power(2, 70) * power(3, 4) * P * (power(2, 127) - 1u8));
        assert!(
            on_hard_data(&mixed, &[30, 20], 100, &split(), 4)[0]
                .to_string()
                .matches("part: ")
                .count()
                > 2
        );
    }
}

/// Points that differ by multiples of p, in so many classes.
fn clashing<R: Ring>(ring: &R, p: u64, classes: usize, count: usize) -> Vec<Vec<R::Elem>> {
    let (mut points, p) = (random_points(ring, 2, count), ring.big_int(&p.into()));
    let xs = points[0].clone();
    for (k, x) in points[0].iter_mut().enumerate() {
        *x = ring.add(&xs[k % classes], &ring.mul(&p, x));
    }
    points
}

#[test]
fn modulo_a_power_of_a_large_prime_nz_keeps_clashing_points_apart() {
    for (p, exponent) in [(P, 2), (65_537, 3)] {
        for ring in on_each_back_end(p.pow(exponent)) {
            let poly = MPoly::random(&ring, &[400, 400], 1).unwrap();
            for classes in [1, 700, 3000] {
                let points = clashing(&ring, p, classes, 3000);
                assert_eq!(
                    outline(&check(&poly, &points, following(split(), "nz(chunks)"))),
                    "nz(chunks)"
                );
            }
        }
    }
}

/// Neither factor is found, so the clashes show only when a block is interpolated.
#[test]
fn clashes_modulo_an_unknown_factor_go_to_another_algorithm() {
    let p = (1u64 << 61) - 1;
    let ring = BigZn::<4>::new(BigUint::from(p) * (u64::MAX - 58)).unwrap();
    let poly = MPoly::random(&ring, &[100, 100], 1).unwrap();
    let evaluator =
        Evaluator::with_options(poly.clone(), by_recipe("nz(chunks)").block(100)).unwrap();
    for classes in [1, 399, 400] {
        let points = clashing(&ring, p, classes, 400);
        let (values, plan) = evaluator.evaluate_with_progress(&slices(&points), |_| ()).unwrap();
        assert_eq!(outline(&plan), "nz(chunks)");
        assert!(
            (0..400).step_by(57).all(|k| values[k] == poly.evaluate(&point(&points, k)).unwrap())
        );
    }
}

#[test]
fn a_prime_is_its_own_only_part() {
    let ring = Zn::new(P).unwrap();
    let plan =
        check(&MPoly::random(&ring, &[9, 9], 1).unwrap(), &random_points(&ring, 2, 9), split());
    assert_eq!(plan.algorithm(), Algorithm::Split);
}
