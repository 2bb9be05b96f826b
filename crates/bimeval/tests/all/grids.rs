//! Cartesian grids, given by their axes or as lists of points, and grid extension.

use bimeval::{
    Algorithm, BigZn, Error, Evaluator, MPoly, Options, Reals, Ring, Zn, evaluate_grid,
    unstable::outline,
};

use crate::{patterns::*, words::*};

fn by(algorithm: Algorithm) -> Options {
    Options::new().algorithm(algorithm)
}

fn rings() -> impl Iterator<Item = Zn> {
    [NTT_PRIME, (1 << 60) - 93].into_iter().flat_map(on_each_back_end)
}

/// Compares the values on the grid with those of the direct product: by the planner's routes, and by
/// the `named` recipe. Returns the recipe of the second run.
#[track_caller]
fn check_grid(p: &MPoly<Zn>, axes: &[Vec<u64>], named: &'static str) -> String {
    let (points, fastest) = (listed(axes), Zn::new(p.ring().modulus()).unwrap());
    let same = MPoly::new(&fastest, p.shape(), p.coeffs().to_vec()).unwrap();
    let direct = Evaluator::with_options(same, by(Algorithm::Direct)).unwrap();
    let some = pick(&points, &(0..points[0].len()).step_by(stride(p, &points)).collect::<Vec<_>>());
    let values = evaluate_grid(p, &slices(axes)).unwrap();
    let expected = direct.evaluate(&slices(&some)).unwrap();
    assert!(values.iter().step_by(stride(p, &points)).eq(&expected), "{:?}", p.shape());

    let grid = Evaluator::with_options(p.clone(), by_recipe(named)).unwrap();
    let (again, plan) = grid.evaluate_with_progress(&slices(&points), |_| ()).unwrap();
    assert!(again == values, "{plan}");
    outline(&plan).into()
}

const FOR_ANY_NODES: [&str; 4] =
    ["grid(horner, horner)", "grid(matrix, matrix)", "grid(groups, groups)", "grid(trees, trees)"];

/// A prime step between the points that are compared, or one if all are affordable.
fn stride(p: &MPoly<Zn>, points: &[Vec<u64>]) -> usize {
    let least = points[0].len() * p.coeffs().len() / 30_000_000;
    [1, 7, 61, 509, 4093].into_iter().find(|&stride| stride >= least).unwrap()
}

#[test]
fn grids_of_many_shapes() {
    let cases: [(&[usize], &[usize]); 11] = [
        (&[1], &[1]),
        (&[3000], &[2500]),
        (&[1, 1], &[3, 2]),
        (&[20, 30], &[1, 1]),
        (&[20, 30], &[1, 1500]),
        (&[20, 30], &[300, 2]),
        (&[2, 3], &[70, 300]),
        (&[300, 33], &[290, 35]),
        (&[64, 2100], &[40, 330]),
        (&[9, 10, 11], &[12, 3, 7]),
        (&[5, 400, 7], &[9, 300, 6]),
    ];

    for ring in rings().chain([Zn::new(1 << 40).unwrap(), Zn::new(1_000_000_007).unwrap()]) {
        for (seed, (shape, nodes)) in (0..).zip(cases) {
            let p = MPoly::random(&ring, shape, seed).unwrap();
            check_grid(&p, &random_axes(&ring, nodes), FOR_ANY_NODES[seed as usize % 4]);
        }
        let p = MPoly::random(&ring, &[70, 45], 1).unwrap();
        for recipe in FOR_ANY_NODES {
            assert_eq!(check_grid(&p, &random_axes(&ring, &[50, 130]), recipe), recipe);
        }
    }
}

#[test]
fn grids_over_a_ring_of_many_planes() {
    let ring = BigZn::bn254();
    let p = MPoly::random(&ring, &[250, 60], 1).unwrap();
    let geometric = (0..60).map(|i| ring.pow(&ring.int(7), i)).collect();
    let points = listed(&[ring.random_elements(270, 2), geometric]);
    let grid = Evaluator::with_options(p.clone(), by_recipe("grid(groups)")).unwrap();
    let (values, plan) = grid.evaluate_with_progress(&slices(&points), |_| ()).unwrap();
    assert_eq!(outline(&plan), "grid(groups, groups)");
    for k in (0..values.len()).step_by(397) {
        assert_eq!(values[k], p.evaluate(&pick(&points, &[k]).concat()).unwrap());
    }
}

#[test]
fn the_greatest_residue_throughout() {
    for ring in PRIMES.into_iter().flat_map(on_each_back_end) {
        let top = ring.modulus() - 1;
        let p = MPoly::new(&ring, &[500, 32], vec![top; 500 * 32]).unwrap();
        let axes = [(0..400).map(|k| top - k * k).collect(), [top, 0, 1].repeat(11)];
        assert!(check_grid(&p, &axes, "grid(groups)").starts_with("grid(groups,"));
    }
}

#[test]
fn progressions_and_cosets_in_any_order() {
    let progression = |ring: &Zn, ratio: u64, count: usize| -> Vec<_> {
        shuffled(count, 1).iter().map(|&i| ring.mul(&5, &ring.pow(&ratio, i as u64))).collect()
    };
    let root = |ring: &Zn, order: u64| ring.pow(&3, (NTT_PRIME - 1) / order);
    for ring in rings() {
        for shape in [[900, 21], [2500, 40]] {
            let p = MPoly::random(&ring, &shape, 1).unwrap();
            let takes = |recipe: &'static str, xs| {
                let found = check_grid(&p, &[xs, ring.random_elements(25, 2)], recipe);
                found.starts_with(recipe.trim_end_matches(')'))
            };
            assert!(takes("grid(chirp)", progression(&ring, 7, 1000)));
            assert!(!takes("grid(chirp)", [progression(&ring, 7, 1000), vec![11]].concat()));
            if ring.modulus() == NTT_PRIME {
                assert!(takes("grid(ntt)", progression(&ring, root(&ring, 1024), 1024)));
                assert!(takes("grid(ntt)", progression(&ring, root(&ring, 1024), 777)));
                assert!(takes("grid(chirp)", progression(&ring, root(&ring, 952), 952)));
            }
        }
    }
    let ring = Zn::new(NTT_PRIME).unwrap();
    let p = MPoly::random(&ring, &[3000], 1).unwrap();
    let plan = check(&p, &[progression(&ring, root(&ring, 4096), 4096)], Options::new());
    assert_eq!(outline(&plan), "grid(ntt)");
}

#[test]
fn lists_with_gaps_and_repetitions_are_recognised() {
    for ring in rings() {
        for (shape, nodes) in [(&[70, 60][..], &[50, 300][..]), (&[20, 21, 22], &[20, 30, 10])] {
            let p = MPoly::random(&ring, shape, 1).unwrap();
            let points = listed(&random_axes(&ring, nodes));
            let (count, order) = (points[0].len(), shuffled(points[0].len(), 2));
            let in_rows: Vec<_> = (0..count).collect();
            let gaps: Vec<_> = (0..count).filter(|&k| order[k] % 3 > 0).collect();
            for order in [&in_rows, &order, &gaps, &order[..count / 2].repeat(3)] {
                let plan = check(&p, &pick(&points, order), Options::new());
                assert_eq!(plan.algorithm(), Algorithm::Grid);
            }
        }
    }
}

#[test]
fn random_points_are_never_a_grid() {
    let ring = Zn::new(NTT_PRIME).unwrap();
    for shape in [&[2000][..], &[16, 16], &[200, 200], &[20, 20, 20]] {
        let p = MPoly::random(&ring, shape, 1).unwrap();
        for count in [2, 3, 4, 5, 9, 16, 100, 256, 5000, 70_000] {
            let points = random_points(&ring, shape.len(), count);
            let plan =
                |options| Evaluator::with_options(p.clone(), options)?.plan(&slices(&points));
            for seed in 0..5 {
                let algorithm = plan(Options::new().seed(seed)).unwrap().algorithm();
                assert!(!matches!(algorithm, Algorithm::Grid | Algorithm::AffineGrid));
            }
            // An affine map takes any d + 1 points to corners of a cube.
            let named = [(Algorithm::Grid, 1), (Algorithm::AffineGrid, shape.len() + 1)];
            for (algorithm, _) in
                named.into_iter().filter(|&(_, few)| count > few && shape.len() > 1)
            {
                let error = plan(by(algorithm)).unwrap_err();
                assert!(matches!(error, Error::NotApplicable { .. }), "{error}");
                assert!(error.to_string().contains("points are not on a"), "{error}");
            }
        }
    }
}

#[test]
fn grid_extension_at_scattered_points() {
    let shapes: [&[usize]; 7] =
        [&[1, 1], &[400], &[300, 70], &[3, 200], &[9, 150, 4], &[5, 4, 3], &[90, 1]];
    for ring in rings().chain([Zn::new(1 << 40).unwrap(), Zn::new(6).unwrap()]) {
        for shape in shapes {
            let p = MPoly::random(&ring, shape, 1).unwrap();
            for count in [0, 1, 700] {
                check(&p, &random_points(&ring, shape.len(), count), by(Algorithm::GridExtension));
            }
        }
    }
}

#[test]
fn axes_may_be_empty_unreduced_or_too_long() {
    let p = MPoly::random(&Zn::new(101).unwrap(), &[3, 3], 1).unwrap();
    assert_eq!(evaluate_grid(&p, &[&[1, 2], &[]]), Ok(vec![]));
    assert_eq!(
        evaluate_grid(&p, &[&[102], &[u64::MAX]]).unwrap(),
        [p.evaluate(&[1, u64::MAX % 101]).unwrap()]
    );
    assert!(evaluate_grid(&p, &[&[1, 2]]).is_err());
    let p = MPoly::random(p.ring(), &[2; 4], 1).unwrap();
    assert!(evaluate_grid(&p, &[&vec![0; 1 << 16][..]; 4]).is_err());
}

#[test]
fn over_floats_a_grid_is_as_good_as_horners_rule() {
    let (ring, n) = (Reals::new(), 60);
    let scaled =
        (0..).zip(ring.random_elements(n * n, 1)).map(|(k, c)| c * 10f64.powi(k % 25 - 12));
    let spread = MPoly::new(&ring, &[n, n], scaled).unwrap();
    // The powers of 10⁸ overflow and those of 10⁻⁸ vanish, though these terms do neither.
    let corner =
        |c: f64| MPoly::new(&ring, &[n, 2], (1..=2 * n).map(|k| if k == 2 * n { c } else { 0.0 }));
    let (tiny, huge) = (corner(1e-300).unwrap(), corner(1e300).unwrap());
    let random = |count, seed| ring.random_elements(count, seed).iter().map(|x| 2.0 * x).collect();
    let extreme = [random(40, 2), vec![1e8, 1e-8, 0.0, 3.0]].concat();
    let cases: [(_, [Vec<f64>; 2]); 4] = [
        (&spread, [random(50, 3), random(70, 4)]),
        (&tiny, [extreme.clone(), random(40, 5)]),
        (&huge, [extreme, random(40, 5)]),
        (&huge, [vec![3.0], vec![1e-100; 40]]),
    ];
    for (p, axes) in cases {
        let absolute = MPoly::new(&ring, p.shape(), p.coeffs().iter().map(|c| c.abs())).unwrap();
        let (points, values) = (listed(&axes), evaluate_grid(p, &slices(&axes)).unwrap());
        for ((&x, &y), value) in points[0].iter().zip(&points[1]).zip(values) {
            let (expected, size) = (p.evaluate(&[x, y]), absolute.evaluate(&[x.abs(), y.abs()]));
            let (expected, bound) =
                (expected.unwrap(), 8.0 * n as f64 * f64::EPSILON * size.unwrap());
            assert!(
                !expected.is_finite() || (value - expected).abs() <= bound + f64::MIN_POSITIVE,
                "at {x}, {y}"
            );
        }
    }
}
