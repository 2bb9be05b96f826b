//! Several polynomials at the same points, against Horner's rule on each.

use std::sync::atomic::{AtomicUsize, Ordering};

use bimeval::{
    Algorithm, BatchEvaluator, BigZn, BinaryField, Error, Extension, Integers, MPoly, Options,
    Plan, Rationals, Reals, Ring, Ties, Zn, evaluate_each, evaluate_with_gradient,
    unstable::outline,
};

use crate::{
    patterns::{listed, random_axes},
    rings::{point, value},
    words::{NTT_PRIME, NZ, by_recipe, on_each_back_end, random_points, slices},
};

pub fn random_polys<R: Ring>(ring: &R, shapes: &[&[usize]]) -> Vec<MPoly<R>> {
    (1..).zip(shapes).map(|(seed, shape)| MPoly::random(ring, shape, seed).unwrap()).collect()
}

/// Random points of which a third lie in three columns, and some repeat.
pub fn with_ties<R: Ring>(ring: &R, variables: usize, count: usize) -> Vec<Vec<R::Elem>> {
    let mut points = random_points(ring, variables, count);
    for k in (3..count).step_by(3) {
        points[0][k] = points[0][k % 9 / 3].clone();
    }
    points.iter_mut().for_each(|column| column[count - 1] = column[1].clone());
    points
}

/// Compares the `values` of each polynomial at points spread over all, and at the last.
#[track_caller]
pub fn compare<R: Ring>(polys: &[MPoly<R>], points: &[Vec<R::Elem>], values: &[Vec<R::Elem>]) {
    let count = points[0].len();
    assert_eq!(values.len(), polys.len());
    for (number, (p, values)) in polys.iter().zip(values).enumerate() {
        let ring = p.ring();
        assert_eq!(values.len(), count);
        for k in (0..count).rev().step_by(count / 7 + 1).chain([0, 3]) {
            let expected = value(p.coeffs(), p.shape(), &point(points, k), &|sum, x, c| {
                ring.add(&ring.mul(&sum, x), &c)
            });
            assert!(values[k] == expected, "polynomial {number} at point {k} in {ring:?}");
        }
    }
}

#[track_caller]
pub fn check<R: Ring>(polys: &[MPoly<R>], points: &[Vec<R::Elem>], options: Options) -> Plan {
    let (evaluator, reported) =
        (BatchEvaluator::with_options(polys, options).unwrap(), AtomicUsize::new(0));
    let progress = |done| _ = reported.fetch_add(done, Ordering::Relaxed);
    let (values, plan) = evaluator.evaluate_with_progress(&slices(points), progress).unwrap();
    assert_eq!(reported.into_inner(), points[0].len());
    compare(polys, points, &values);
    plan
}

#[test]
fn each_route_of_nz_on_each_back_end() {
    for n in [NTT_PRIME, (1 << 60) - 93] {
        for ring in on_each_back_end(n) {
            let polys =
                random_polys(&ring, &[&[40, 50], &[39, 50], &[40, 31], &[33, 49], &[40, 50]]);
            for recipe in NZ {
                let plan = check(&polys, &with_ties(&ring, 2, 900), by_recipe(recipe));
                assert!(n != NTT_PRIME || outline(&plan) == recipe, "{plan}");
            }
        }
    }
}

#[test]
fn each_algorithm_and_each_shear() {
    let ring = Zn::new(NTT_PRIME).unwrap();
    let polys = random_polys(&ring, &[&[20, 24], &[19, 24], &[20, 23]]);
    let (scattered, grid) = (with_ties(&ring, 2, 700), listed(&random_axes(&ring, &[30, 20])));
    for &algorithm in Algorithm::ALL {
        let needs_grid = matches!(algorithm, Algorithm::Grid | Algorithm::AffineGrid);
        check(
            &polys,
            if needs_grid { &grid } else { &scattered },
            Options::new().algorithm(algorithm),
        );
    }
    for ties in [Ties::ShearRandom, Ties::ShearExtension] {
        check(&polys, &scattered, Options::new().algorithm(Algorithm::Nz).ties(ties));
    }
    let univariate = random_polys(&ring, &[&[300], &[200], &[299]]);
    check(&univariate, &with_ties(&ring, 1, 1000), Options::new().algorithm(Algorithm::Nz));
}

#[test]
fn each_kind_of_ring() {
    fn over<R: Ring>(ring: &R, algorithms: &[Algorithm]) {
        let polys = random_polys(ring, &[&[12, 14], &[11, 14], &[12, 9]]);
        for &algorithm in algorithms {
            check(&polys, &with_ties(ring, 2, 200), Options::new().algorithm(algorithm));
        }
    }
    let all = [Algorithm::Auto, Algorithm::Direct, Algorithm::Nz];
    over(&BigZn::bls12_381(), &all);
    over(&BinaryField::of_degree(64).unwrap(), &all);
    over(&Extension::of_degree(&Zn::baby_bear(), 4).unwrap(), &all);
    over(&Zn::new(3).unwrap(), &all);
    over(&Zn::new(1_000_003 * 1_000_033 * 64).unwrap(), &[Algorithm::Auto, Algorithm::Split]);
    over(&Integers, &all[..2]);
    over(&Rationals, &all[..1]);

    let polys = random_polys(&Integers, &[&[9, 9], &[8, 9]]);
    for recipe in ["primes", "halves"] {
        check(&polys, &with_ties(&Integers, 2, 60), by_recipe(recipe));
    }
    let ring = Zn::new(1 << 40).unwrap();
    let polys = random_polys(&ring, &[&[60, 60], &[59, 60]]);
    check(&polys, &with_ties(&ring, 2, 600), by_recipe("classes"));
}

#[test]
fn floats_that_are_small_integers_are_exact() {
    let ring = Reals::new();
    let small = |len: usize, step: usize| (0..len).map(move |k| (k * step % 5) as f64 - 2.0);
    let polys = [1, 2, 3].map(|step| MPoly::new(&ring, &[12, 12], small(144, step)).unwrap());
    let points = [small(500, 1).collect(), small(500, 3).collect()];
    for algorithm in [Algorithm::Auto, Algorithm::Horner, Algorithm::Direct] {
        check(&polys, &points, Options::new().algorithm(algorithm));
    }
}

#[test]
fn very_different_sizes_keep_their_order() {
    let ring = Zn::new(NTT_PRIME).unwrap();
    let shapes: Vec<&[usize]> = vec![&[1, 1], &[300, 2], &[2, 300], &[1, 1], &[40, 40], &[299, 2]];
    let mut polys = random_polys(&ring, &shapes.repeat(3));
    polys.push(MPoly::new(&ring, &[1, 1], [0]).unwrap());
    let points = random_points(&ring, 2, 300);
    assert!(check(&polys, &points, Options::new()).to_string().contains("groups"));
    compare(&polys, &points, &evaluate_each(&polys, &slices(&points)).unwrap());

    let many = random_polys(&ring, &[&[3, 2][..]; 600]);
    compare(&many, &points, &evaluate_each(&many, &slices(&points)).unwrap());
}

#[test]
fn a_gradient_is_the_term_in_epsilon() {
    let ring = Zn::new(NTT_PRIME).unwrap();
    let dual = Extension::new(&bimeval::Poly::new(&ring, [0, 0, 1])).unwrap();
    for shape in [&[50][..], &[30, 40], &[4, 1, 5, 6]] {
        let (p, points) =
            (MPoly::random(&ring, shape, 1).unwrap(), random_points(&ring, shape.len(), 400));
        let values = evaluate_with_gradient(&p, &slices(&points)).unwrap();
        let lift = |a: &u64| dual.int(*a as i64);
        let coeffs: Vec<_> = p.coeffs().iter().map(lift).collect();
        for (axis, k) in (0..shape.len()).zip([0, 399, 17, 200]) {
            let mut at: Vec<_> = point(&points, k).iter().map(lift).collect();
            at[axis] = dual.add(&at[axis], &dual.generator());
            let expected =
                value(&coeffs, shape, &at, &|sum, x, c| dual.add(&dual.mul(&sum, x), &c));
            let slope = dual.mul(&lift(&values[1 + axis][k]), &dual.generator());
            assert_eq!(dual.add(&lift(&values[0][k]), &slope), expected);
        }
    }
}

#[test]
fn a_polynomial_that_does_not_fit_is_named() {
    let (ring, other) = (Zn::new(101).unwrap(), Zn::new(103).unwrap());
    let p = MPoly::random(&ring, &[2, 2], 1).unwrap();
    for odd in [MPoly::random(&other, &[2, 2], 1), MPoly::random(&ring, &[2, 2, 2], 1)] {
        let polys = [p.clone(), p.clone(), odd.unwrap()];
        let errors =
            [evaluate_each(&polys, &[&[1], &[2]]).err(), BatchEvaluator::new(&polys).err()];
        assert!(
            errors.iter().all(|error| matches!(error, Some(Error::Mismatch { number: 2, .. })))
        );
    }
    assert!(evaluate_each(std::slice::from_ref(&p), &[&[1], &[2, 3]]).is_err());
    assert!(BatchEvaluator::<Zn>::new(&[]).is_err());
    assert!(evaluate_each::<Zn>(&[], &[&[1]]).unwrap().is_empty());
    assert_eq!(evaluate_each(&[p.clone(), p], &[&[], &[]]).unwrap(), [[]; 2]);
}
