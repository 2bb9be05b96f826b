//! Each route of `nz` by its name, against Horner's rule.

use std::sync::atomic::{AtomicUsize, Ordering};

use bimeval::{
    BigZn, Evaluator, Extension, MPoly, Options, Plan, Poly, Ring, Simd, Zn, unstable::outline,
};

use crate::{
    rings::point,
    words::{NZ, PRIMES, by_recipe, on_each_back_end, random_points, slices},
};

/// Random data, and −1 throughout the polynomial and y; each with x that are random, repeat, are
/// small, and are all equal. Compares `samples` values of each, and returns the plans.
#[track_caller]
pub fn on_hard_data<R: Ring>(
    ring: &R,
    shape: &[usize],
    count: usize,
    options: &Options,
    samples: usize,
) -> Vec<Plan> {
    let (random, size) = (random_points(ring, shape.len(), count), shape.iter().product());
    let with_x = |points: &[Vec<R::Elem>], x: &dyn Fn(usize) -> R::Elem| {
        [&[(0..count).map(x).collect()], &points[1..]].concat()
    };
    let greatest = vec![vec![ring.int(-1); count]; shape.len()];
    let polys = [MPoly::random(ring, shape, 1), MPoly::new(ring, shape, vec![ring.int(-1); size])];
    let [p, minus_ones] = polys.map(Result::unwrap);
    let cases = [
        (&p, random.clone()),
        (&p, with_x(&random, &|k| random[0][if k % 2 == 0 { k % 6 } else { k / 3 }].clone())),
        (&minus_ones, with_x(&greatest, &|k| ring.int(-1 - k as i64))),
        (&minus_ones, greatest),
    ];
    let check = |(p, points): (&MPoly<R>, Vec<Vec<R::Elem>>)| {
        let (evaluator, reported) =
            (Evaluator::with_options(p.clone(), options.clone()).unwrap(), AtomicUsize::new(0));
        let progress = |done| _ = reported.fetch_add(done, Ordering::Relaxed);
        let (values, plan) = evaluator.evaluate_with_progress(&slices(&points), progress).unwrap();
        assert_eq!((values.len(), reported.into_inner()), (count, count));
        for k in (0..count).rev().step_by((count / samples) | 1) {
            assert!(
                values[k] == p.evaluate(&point(&points, k)).unwrap(),
                "point {k} in {ring:?} by\n{plan}"
            );
        }
        plan
    };
    cases.into_iter().map(check).collect()
}

#[track_caller]
fn by<R: Ring>(recipe: &'static str, ring: &R, shape: &[usize], count: usize, samples: usize) {
    let options = by_recipe(recipe);
    for plan in on_hard_data(ring, shape, count, &options, samples) {
        assert_eq!(outline(&plan), recipe, "in {ring:?}");
    }
}

#[test]
fn word_primes_on_each_route() {
    for n in PRIMES.into_iter().chain([3329, 4_179_340_454_199_820_289]) {
        for ring in on_each_back_end(n) {
            for shape in [&[40, 70][..], &[9, 6, 11]] {
                by("nz(chunks)", &ring, shape, 700, 25);
                by("nz(cauchy)", &ring, shape, 700, 25);
                by("nz(two-cosets)", &ring, shape, 700, 25);
            }
        }
    }
}

#[test]
fn big_primes_and_extensions_on_each_route() {
    for simd in Simd::available() {
        let extension = |p: u64, h: &[i64]| {
            Extension::new(&Poly::from_ints(&Zn::new(p).unwrap().with_simd(simd), h.to_vec()))
                .unwrap()
        };
        for recipe in NZ {
            by(recipe, &BigZn::bls12_381().with_simd(simd), &[20, 30], 200, 5);
            by(recipe, &extension(2_013_265_921, &[-11, 0, 0, 0, 1]), &[20, 30], 200, 5);
            by(recipe, &extension(0xffff_ffff_0000_0001, &[-7, 0, 1]), &[20, 30], 200, 5);
            by(recipe, &extension((1 << 31) - 1, &[1, 0, 1]), &[20, 30], 200, 5);
        }
    }
}

/// In so small a field a quarter of the points are nodes of the Cauchy matrix.
#[test]
fn points_that_are_nodes() {
    for ring in on_each_back_end(131) {
        for shape in [&[17, 20][..], &[33, 2], &[2, 2], &[3, 2, 4]] {
            by("nz(cauchy)", &ring, shape, 131, 131);
        }
    }
}

#[test]
fn binary_fields_by_cauchy_matrices() {
    for ring in on_each_back_end(2) {
        for degree in [8, 16, 64, 128] {
            by("nz(cauchy)", &Extension::of_degree(&ring, degree).unwrap(), &[20, 12], 150, 3);
        }
    }
}

/// Modulo BLS12-381 nobody asks beforehand whether a point is a root of X^H + 1.
#[test]
fn roots_of_unity_of_a_big_prime() {
    let ring = BigZn::bls12_381();
    let exponent = (ring.modulus() - 1u8) >> 9u8;
    let root = bimeval::BigUint::from(7u8).modpow(&exponent, ring.modulus()).into();
    let points = [(0..512).map(|k| ring.pow(&root, k)).collect(), ring.random_elements(512, 1)];
    let p = MPoly::random(&ring, &[10, 12], 2).unwrap();
    let options = by_recipe("nz(two-cosets)").block(50);
    let values =
        Evaluator::with_options(p.clone(), options).unwrap().evaluate(&slices(&points)).unwrap();
    assert!((0..512).all(|k| values[k] == p.evaluate(&point(&points, k)).unwrap()));
}
