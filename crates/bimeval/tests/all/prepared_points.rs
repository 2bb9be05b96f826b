//! Points that keep their work for later polynomials.

use bimeval::{Algorithm, Error, Integers, MPoly, Options, PreparedPoints, Ring, Simd, Zn};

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

#[test]
fn rings_that_are_lowered_still_get_their_values() {
    let (defaults, shapes): (_, [&[usize]; 2]) = ((Options::new(), usize::MAX), [&[9, 8], &[8, 8]]);
    in_turn(&Integers, &with_ties(&Integers, 2, 50), defaults.clone(), &shapes);
    for ring in [5, 1 << 32, 1009 * 1013].map(|n| Zn::new(n).unwrap()) {
        in_turn(&ring, &with_ties(&ring, 2, 300), defaults.clone(), &shapes);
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
