//! Points that keep their work for later polynomials.

use std::sync::atomic::{AtomicUsize, Ordering};

use bimeval::{
    Algorithm, Basis, Error, Evaluator, Integers, MPoly, Options, PreparedPoints, Rationals, Reals,
    Ring, Simd, Zn,
};

use crate::{
    batches::{compare, random_polys, with_ties},
    patterns::{listed, pick, random_axes, shuffled},
    words::{NTT_PRIME, NZ, by_recipe, on_each_back_end, slices},
};

/// Evaluates polynomials of these `shapes` in turn, and returns the bytes that are kept after each.
#[track_caller]
fn in_turn<R: Ring>(
    ring: &R,
    points: &[Vec<R::Elem>],
    (options, budget): (Options, usize),
    shapes: &[&[usize]],
) -> Vec<usize> {
    let prepared = PreparedPoints::with_options(ring, &slices(points), options).unwrap();
    let prepared = prepared.with_budget(budget);
    let evaluate = |p: MPoly<R>| {
        let values = prepared.evaluate(&p).unwrap();
        compare(&[p], points, &[values]);
        prepared.kept_bytes()
    };
    random_polys(ring, shapes).into_iter().map(evaluate).collect()
}

#[test]
fn each_route_keeps_what_the_budget_allows() {
    let shapes: [&[usize]; 3] = [&[30, 40], &[30, 40], &[25, 33]];
    for ring in on_each_back_end(NTT_PRIME) {
        let points = with_ties(&ring, 2, 2500);
        for recipe in NZ {
            let kept =
                |budget| in_turn(&ring, &points, (by_recipe(recipe).block(32), budget), &shapes);
            let all = kept(usize::MAX);
            assert!(all[0] > 0 && all == [all[0]; 3], "{recipe}: {all:?}");
            assert!(kept(all[0] * 2 / 3).iter().all(|&bytes| bytes <= all[0] * 2 / 3));
            assert_eq!(kept(0), [0; 3]);
        }
    }
}

#[test]
fn another_shape_takes_the_place_of_the_first() {
    let ring = Zn::goldilocks();
    let options = (Options::new().algorithm(Algorithm::Nz), usize::MAX);
    let shapes: [&[usize]; 6] = [&[20, 20], &[50, 8], &[1, 70], &[1, 69], &[1, 1], &[20, 20]];
    let kept = in_turn(&ring, &with_ties(&ring, 2, 500), options, &shapes);
    assert_eq!(kept[0], kept[5]);
}

#[test]
fn a_grid_is_recognised_once() {
    let ring = Zn::new(NTT_PRIME).unwrap();
    let points = pick(&listed(&random_axes(&ring, &[40, 30])), &shuffled(1200, 1));
    let kept = |budget| {
        let options = Options::new().algorithm(Algorithm::Grid);
        in_turn(&ring, &points, (options, budget), &[&[30, 30], &[30, 25]])
    };
    assert!(kept(usize::MAX).iter().all(|&bytes| bytes > 0));
    assert_eq!(kept(100), [0, 0]);
}

/// The work for the first polynomial is kept, serves the second, and can be done without.
#[track_caller]
fn keeps_its_work<R: Ring>(ring: &R, count: usize, options: Options) {
    let (points, shapes) = (with_ties(ring, 2, count), [&[9, 8][..]; 2]);
    let kept = |budget| in_turn(ring, &points, (options.clone(), budget), &shapes);
    let all = kept(usize::MAX);
    assert!(all[0] > 0 && all[1] < 2 * all[0], "{ring:?}: {all:?}");
    assert_eq!(kept(0), [0, 0]);
}

#[test]
fn the_work_modulo_each_prime_is_kept() {
    keeps_its_work(&Integers, 50, by_recipe("primes(nz)"));
    keeps_its_work(&Rationals, 50, by_recipe("primes(nz)"));
    // So small a job is not worth factoring the modulus, unless that is asked for.
    let split = by_recipe("parts(nz)").algorithm(Algorithm::Split);
    keeps_its_work(&Zn::new(1_000_003 * 1_000_033).unwrap(), 300, split);
}

#[test]
fn tiny_fields_and_powers_of_two_get_their_values() {
    for ring in [5, 1 << 32].map(|n| Zn::new(n).unwrap()) {
        let options = (Options::new(), usize::MAX);
        in_turn(&ring, &with_ties(&ring, 2, 300), options, &[&[9, 8], &[8, 8]]);
    }
}

#[test]
fn a_series_keeps_its_cells() {
    let ring = Reals::new();
    let points = [1, 2].map(|seed| ring.random_elements(3000, seed));
    let by = |algorithm| Options::new().basis(Basis::Chebyshev).algorithm(algorithm);
    let prepared =
        PreparedPoints::with_options(&ring, &slices(&points), by(Algorithm::Nufft)).unwrap();
    let kept = [3, 4].map(|seed| {
        let p = MPoly::random(&ring, &[30, 20], seed).unwrap();
        let direct = Evaluator::with_options(p.clone(), by(Algorithm::Direct)).unwrap();
        let expected = direct.evaluate(&slices(&points)).unwrap();
        let values = prepared.evaluate(&p).unwrap();
        assert!(values.iter().zip(expected).all(|(a, b)| (a - b).abs() < 1e-10));
        prepared.kept_bytes()
    });
    assert!(kept[0] > 0 && kept[0] == kept[1], "{kept:?}");
}

#[test]
fn they_have_a_plan_progress_and_gradients() {
    let ring = Zn::new(1_000_003 * 1_000_033).unwrap();
    let (points, p) = (with_ties(&ring, 2, 700), MPoly::random(&ring, &[20, 30], 1).unwrap());
    let prepared = PreparedPoints::new(&ring, &slices(&points)).unwrap();
    let (planned, reported) = (prepared.plan(&p).unwrap(), AtomicUsize::new(0));
    let progress = |done| _ = reported.fetch_add(done, Ordering::Relaxed);
    let (values, followed) = prepared.evaluate_with_progress(&p, progress).unwrap();
    assert_eq!((followed, reported.into_inner()), (planned, 700));

    let gradient = prepared.evaluate_with_gradient(&p).unwrap();
    assert_eq!(gradient[0], values);
    let [by_x, by_y] = [0, 1].map(|variable| p.derivative(variable).unwrap());
    compare(&[p, by_x, by_y], &points, &gradient);
}

#[test]
fn a_nan_coordinate_spoils_only_its_own_value() {
    let (ring, nan) = (Reals::new(), f64::NAN);
    let (xs, ys) = ([nan, 0.5, 0.5], [0.0, nan, 0.25]);
    let constant = MPoly::new(&ring, &[1, 1], [7.0]).unwrap();
    for basis in [Basis::Monomial, Basis::Chebyshev, Basis::Legendre] {
        let options = Options::new().basis(basis);
        let points = PreparedPoints::with_options(&ring, &[&xs, &ys], options.clone()).unwrap();
        let evaluator = Evaluator::with_options(constant.clone(), options).unwrap();
        for values in [points.evaluate(&constant), evaluator.evaluate(&[&xs, &ys])] {
            let values = values.unwrap();
            assert!(values[0].is_nan() && values[1].is_nan() && values[2] == 7.0, "{values:?}");
        }
    }
}

#[test]
fn threads_and_back_ends_share_them() {
    let ring = Zn::new(NTT_PRIME).unwrap();
    let points = with_ties(&ring, 2, 1500);
    let prepared =
        PreparedPoints::with_options(&ring, &slices(&points), by_recipe("nz(two-cosets)"));
    let (prepared, points) = (&prepared.unwrap(), &points);
    std::thread::scope(|scope| {
        for (simd, side) in Simd::available().flat_map(|simd| [(simd, 30), (simd, 60)]) {
            let polys = random_polys(&ring.clone().with_simd(simd), &[&[side, 30][..]; 3]);
            scope.spawn(move || compare(&polys, points, &prepared.evaluate_each(&polys).unwrap()));
        }
    });
}

#[test]
fn what_does_not_fit_the_points_is_refused() {
    let ring = Zn::new(101).unwrap();
    assert!(PreparedPoints::new(&ring, &[]).is_err());
    assert!(PreparedPoints::new(&ring, &[&[1], &[2, 3]]).is_err());
    let points = PreparedPoints::new(&ring, &[&[102], &[2]]).unwrap();
    let p = MPoly::new(&ring, &[2, 2], [0, 0, 0, 1]).unwrap();
    for odd in [MPoly::random(&Zn::new(103).unwrap(), &[2, 2], 1), MPoly::random(&ring, &[2], 1)] {
        let odd = odd.unwrap();
        assert!(points.evaluate(&odd).is_err());
        let error = points.evaluate_each(&[p.clone(), odd]).unwrap_err();
        assert!(matches!(error, Error::Mismatch { number: 1, .. }));
    }
    assert_eq!(points.evaluate(&p).unwrap(), [2]);
}
