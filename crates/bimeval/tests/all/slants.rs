//! Rotated and sheared grids, and the agreement of all algorithms on points with a structure.

use std::sync::atomic::{AtomicUsize, Ordering};

use bimeval::{AffineMap, Algorithm, Evaluator, MPoly, Options, Reals, Ring, Ties, Zn};

use crate::{patterns::*, words::*};

/// The images under `map` of all nodes of a grid, in a random order.
fn slanted<R: Ring>(map: &AffineMap<R>, axes: &[Vec<R::Elem>]) -> Vec<Vec<R::Elem>> {
    let (nodes, mut points) = (listed(axes), vec![Vec::new(); axes.len()]);
    for k in shuffled(nodes[0].len(), 1) {
        let image = map.apply(&pick(&nodes, &[k]).concat()).unwrap();
        points.iter_mut().zip(image).for_each(|(column, x)| column.push(x));
    }
    points
}

fn random_map(ring: &Zn, d: usize) -> AffineMap<Zn> {
    AffineMap::new(ring, ring.random_elements(d * d, 1), ring.random_elements(d, 2)).unwrap()
}

fn lattice(shape: &[usize]) -> Vec<Vec<u64>> {
    shape.iter().map(|&len| (0..len as u64).collect()).collect()
}

#[test]
fn slanted_grids_of_any_proportions_are_found() {
    let ring = Zn::new(NTT_PRIME).unwrap();
    let shapes: [&[usize]; 10] = [
        &[9],
        &[1, 1],
        &[2, 2],
        &[1, 50],
        &[2, 300],
        &[40, 40],
        &[700, 20],
        &[2, 2, 2],
        &[9, 10, 11],
        &[6, 12, 8],
    ];
    for shape in shapes {
        let p = MPoly::random(&ring, &[6, 7, 5][..shape.len()], 1).unwrap();
        for axes in [random_axes(&ring, shape), lattice(shape)] {
            let points = slanted(&random_map(&ring, shape.len()), &axes);
            for seed in 0..4 {
                let plan =
                    check(&p, &points, Options::new().algorithm(Algorithm::AffineGrid).seed(seed));
                let text = plan.to_string();
                let nodes = text.lines().find_map(|line| line.strip_prefix("grid: ")).unwrap();
                let nodes: usize =
                    nodes.split(" x ").map(|n| n.parse::<usize>().unwrap()).product();
                assert!(nodes <= 2 * points[0].len(), "{shape:?}: {plan}");
            }
        }
    }
}

#[test]
fn the_planner_finds_slanted_grids_even_with_gaps() {
    for ring in [NTT_PRIME, (1 << 60) - 93].into_iter().flat_map(on_each_back_end) {
        let p = MPoly::random(&ring, &[64, 60], 1).unwrap();
        let shear = AffineMap::shear(&ring, 12345);
        for (map, axes) in
            [(random_map(&ring, 2), lattice(&[200, 220])), (shear, random_axes(&ring, &[400, 110]))]
        {
            let points = pick(&slanted(&map, &axes), &(0..40_000).collect::<Vec<_>>());
            assert_eq!(check(&p, &points, Options::new()).algorithm(), Algorithm::AffineGrid);
        }
    }
}

#[test]
fn a_slanted_grid_needs_no_field() {
    let ring = Zn::new(1 << 40).unwrap();
    let map = AffineMap::new(&ring, [3, 4, 6, 7], [1, 2]).unwrap();
    let p = MPoly::random(&ring, &[40, 35], 1).unwrap();
    check(&p, &slanted(&map, &lattice(&[30, 30])), Options::new().algorithm(Algorithm::AffineGrid));
}

#[test]
fn over_floats_a_polynomial_is_transformed_only_on_request() {
    let ring = Reals::new();
    let map = AffineMap::new(&ring, [0.375, -0.5, 0.5, 0.375], [0.25, 0.0]).unwrap();
    let nodes: Vec<_> = (0..100).map(|k| f64::from(k * k) / 8192.0).collect();
    let points = slanted(&map, &[nodes.clone(), nodes]);
    let large = Evaluator::new(MPoly::random(&ring, &[100, 100], 1).unwrap()).unwrap();
    assert_ne!(large.plan(&slices(&points)).unwrap().algorithm(), Algorithm::AffineGrid);

    let p = MPoly::random(&ring, &[4, 4], 1).unwrap();
    let named = Evaluator::with_options(p.clone(), Options::new().algorithm(Algorithm::AffineGrid));
    for (k, value) in named.unwrap().evaluate(&slices(&points)).unwrap().into_iter().enumerate() {
        assert!((value - p.evaluate(&[points[0][k], points[1][k]]).unwrap()).abs() < 1e-12);
    }
}

#[test]
fn all_algorithms_agree_and_report_their_progress() {
    for ring in on_each_back_end(NTT_PRIME) {
        let p = MPoly::random(&ring, &[19, 14], 1).unwrap();
        let roots: Vec<_> = (0..32).map(|k| ring.pow(&3, (NTT_PRIME - 1) / 32 * k)).collect();
        let grid = |shape: &[usize]| listed(&random_axes(&ring, shape));
        let cartesian = [
            vec![vec![], vec![]],
            grid(&[1, 300]),
            grid(&[300, 1]),
            pick(&grid(&[1, 1]), &[0; 300]),
            pick(&grid(&[20, 25]), &shuffled(500, 1)),
            listed(&[roots.clone(), roots]),
        ];
        let slanted = slanted(&random_map(&ring, 2), &random_axes(&ring, &[20, 25]));
        for points in cartesian.iter().chain([&slanted]) {
            let count = points[0].len();
            let plain = |k| plain_value(NTT_PRIME, p.coeffs(), p.shape(), points, k);
            let expected: Vec<_> = (0..count).map(plain).collect();
            let named =
                Algorithm::ALL.iter().filter(|&&a| a != Algorithm::Grid || *points != slanted);
            let sheared =
                [Ties::ShearRandom, Ties::ShearExtension].map(|ties| (Algorithm::Nz, ties));
            for (algorithm, ties) in
                named.map(|&algorithm| (algorithm, Ties::Spread)).chain(sheared)
            {
                let options = Options::new().algorithm(algorithm).ties(ties);
                let (evaluator, done) =
                    (Evaluator::with_options(p.clone(), options), AtomicUsize::new(0));
                let progress = |count| _ = done.fetch_add(count, Ordering::Relaxed);
                let (values, plan) =
                    evaluator.unwrap().evaluate_with_progress(&slices(points), progress).unwrap();
                assert!(values == expected, "{plan}");
                assert!(algorithm == Algorithm::Auto || plan.algorithm() == algorithm);
                assert_eq!(done.into_inner(), count, "{plan}");
            }
        }
    }
}
