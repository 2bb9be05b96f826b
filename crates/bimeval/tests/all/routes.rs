//! Each route of `nz` by its name, against Horner's rule.

use std::sync::atomic::{AtomicUsize, Ordering};

use bimeval::{
    BigZn, BinaryField, Evaluator, Extension, MPoly, Options, Plan, Poly, Ring, Simd, Zn,
    unstable::outline,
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
        for recipe in NZ.into_iter().filter(|&recipe| recipe != "nz(nodes)") {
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

/// Roots of unity, the circle and isogenies, in each width of lanes, and with square roots of each kind.
const FIELDS_WITH_NODES: [u64; 11] = [
    998_244_353,
    0xffff_ffff_0000_0001,
    (1 << 31) - 1,
    (1 << 61) - 1,
    65_521,
    1_000_000_007,
    1_000_000_009,
    2_147_483_629,
    (1 << 50) - 27,
    (1 << 60) - 93,
    u64::MAX - 58,
];

#[test]
fn prime_fields_on_their_nodes() {
    for ring in FIELDS_WITH_NODES.into_iter().flat_map(on_each_back_end) {
        for shape in [&[40, 70][..], &[9, 6, 11], &[2, 2], &[64, 3]] {
            by("nz(nodes)", &ring, shape, 700, 25);
        }
    }
}

#[test]
fn extensions_and_binary_fields_on_their_nodes() {
    for simd in Simd::available() {
        for (p, degree) in
            [((1 << 31) - 1, 2), (1_000_000_007, 3), (2_013_265_921, 4), ((1 << 60) - 93, 2)]
        {
            let field = Extension::of_degree(&Zn::new(p).unwrap().with_simd(simd), degree).unwrap();
            by("nz(nodes)", &field, &[20, 30], 200, 5);
        }
        for degree in [129, 200] {
            let field = Extension::of_degree(&Zn::new(2).unwrap().with_simd(simd), degree).unwrap();
            by("nz(nodes)", &field, &[10, 12], 60, 3);
        }
        for degree in [11, 16, 17, 32, 63, 64, 65, 128] {
            by(
                "nz(nodes)",
                &BinaryField::of_degree(degree).unwrap().with_simd(simd),
                &[20, 30],
                300,
                9,
            );
        }
    }
}

/// Every element of a field is the x of a point, and so is every node.
#[track_caller]
fn at_all_elements<R: Ring>(ring: &R, xs: Vec<R::Elem>) {
    let (p, options) =
        (MPoly::random(ring, &[9, 12], 1).unwrap(), by_recipe("nz(nodes)").block(28));
    // A block in which some y is zero has other steps.
    let mut ys = ring.random_elements(xs.len(), 2);
    ys.iter_mut().step_by(100).for_each(|y| *y = ring.zero());
    let evaluator = Evaluator::with_options(p.clone(), options).unwrap();
    let p_at = |k: usize| p.evaluate(&[xs[k].clone(), ys[k].clone()]).unwrap();
    let (values, plan) = evaluator.evaluate_with_progress(&[&xs, &ys], |_| ()).unwrap();
    assert_eq!(outline(&plan), "nz(nodes)");
    assert!(values == (0..xs.len()).map(p_at).collect::<Vec<_>>(), "in {ring:?}");
}

#[test]
fn points_among_the_nodes_of_each_source() {
    // Roots of unity, the circle, and isogenies.
    for ring in [769, 1279, 1031].into_iter().flat_map(on_each_back_end) {
        at_all_elements(&ring, (0..ring.modulus()).collect());
        let field = Extension::of_degree(&ring, 2).unwrap();
        at_all_elements(&field, (0..ring.modulus()).map(|a| field.element([a])).collect());
    }
    for simd in Simd::available() {
        at_all_elements(&BinaryField::of_degree(10).unwrap().with_simd(simd), (0..1024).collect());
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
