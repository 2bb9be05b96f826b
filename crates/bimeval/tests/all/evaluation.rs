//! Horner's rule, the direct product and `nz` at scattered points, over words.

use bimeval::{
    Algorithm, Evaluator, KernelChoice, MPoly, Options, Ring, Zn, evaluate, unstable::outline,
};

use crate::words::*;

const ALGORITHMS: [Algorithm; 4] =
    [Algorithm::Auto, Algorithm::Horner, Algorithm::Direct, Algorithm::Nz];

fn by(algorithm: Algorithm) -> Options {
    Options::new().algorithm(algorithm)
}

fn all_rings() -> impl Iterator<Item = Zn> {
    PRIMES.into_iter().flat_map(on_each_back_end)
}

#[test]
fn random_data_of_many_shapes() {
    let shapes: [&[usize]; 9] = [
        &[33, 31],
        &[200, 3],
        &[2, 170],
        &[1, 90],
        &[90, 1],
        &[301],
        &[7, 6, 9],
        &[3, 20, 1],
        &[1, 5, 6],
    ];
    for ring in all_rings() {
        for (seed, shape) in shapes.into_iter().enumerate() {
            let p = MPoly::random(&ring, shape, seed as u64).unwrap();
            let points = random_points(&ring, shape.len(), 600);
            for algorithm in ALGORITHMS {
                check(&p, &points, by(algorithm));
            }
        }
    }
}

#[test]
fn the_greatest_residue_throughout() {
    for ring in all_rings() {
        let top = ring.modulus() - 1;
        let p = MPoly::new(&ring, &[70, 130], vec![top; 70 * 130]).unwrap();
        let descending: Vec<_> = (0..700).map(|k| top - k).collect();
        for xs in [descending, vec![top; 700]] {
            for algorithm in ALGORITHMS {
                check(&p, &[xs.clone(), vec![top; 700]], by(algorithm));
            }
        }
    }
}

#[test]
fn degenerate_sizes() {
    for ring in all_rings() {
        let zero = MPoly::new(&ring, &[3, 2], [0; 6]).unwrap();
        let others = [[1, 1], [1, 2], [2, 1], [2, 2], [17, 16]];
        let others = others.map(|shape| MPoly::random(&ring, &shape, 1).unwrap());
        for p in others.iter().chain([&zero]) {
            for count in [0, 1, 2, 15, 33] {
                for algorithm in ALGORITHMS {
                    check(p, &random_points(&ring, 2, count), by(algorithm));
                }
            }
        }
    }
}

#[test]
fn every_block_size_and_kernel() {
    for ring in [NTT_PRIME, (1 << 60) - 93].into_iter().flat_map(on_each_back_end) {
        for shape in [&[24, 400][..], &[10, 12, 11]] {
            let p = MPoly::random(&ring, shape, 2).unwrap();
            for block in [1, 2, 23, 24, 53, 54, 64, 65, 500, usize::MAX] {
                let points = random_points(&ring, shape.len(), 900.min(block.saturating_mul(20)));
                let plan = check(&p, &points, by(Algorithm::Nz).block(block));
                assert_eq!(plan.block(), Some(block.min(900)));
            }
        }
        let p = MPoly::random(&ring, &[130, 129], 3).unwrap();
        for &kernel in KernelChoice::ALL {
            for algorithm in [Algorithm::Direct, Algorithm::Nz] {
                check(&p, &random_points(&ring, 2, 3000), by(algorithm).kernel(kernel).block(3000));
            }
        }
    }
}

/// Every value is compared, with those of the direct product, which is held against the plain loop.
#[test]
fn sizes_at_which_the_planner_picks_nz() {
    for ring in all_rings() {
        let p = MPoly::random(&ring, &[300, 290], 4).unwrap();
        let points = random_points(&ring, 2, 5000);
        check(&p, &points, by(Algorithm::Nz));
        let values = |ring: &Zn, algorithm| {
            let p = MPoly::new(ring, p.shape(), p.coeffs().to_vec()).unwrap();
            Evaluator::with_options(p, by(algorithm)).unwrap().evaluate(&slices(&points)).unwrap()
        };
        assert!(
            values(&ring, Algorithm::Nz)
                == values(&Zn::new(ring.modulus()).unwrap(), Algorithm::Direct)
        );
    }
}

#[test]
fn repeated_x_and_equal_points() {
    for ring in [NTT_PRIME, u64::MAX - 58].into_iter().flat_map(on_each_back_end) {
        let count = 2000;
        let [xs, ys, zs] = &random_points(&ring, 3, count)[..] else { unreachable!() };
        let pick = |from: &[u64], at: fn(usize) -> usize| (0..count).map(|k| from[at(k)]).collect();
        type Pattern = fn(usize) -> usize;
        let patterns: [(Pattern, Pattern); 7] = [
            (|_| 0, |k| k),
            (|k| k, |_| 0),
            (|_| 0, |_| 0),
            (|k| k / 3, |k| k),
            (|k| k / 2, |k| k / 2),
            (|k| k % 37, |k| k),
            (|k| if k % 2 == 0 { k % 10 } else { k / 4 }, |k| k % 1500),
        ];
        for (x_at, y_at) in patterns {
            let points = [pick(xs, x_at), pick(ys, y_at), pick(zs, y_at)];
            for shape in [&[12, 11][..], &[5, 20], &[5, 4, 5]] {
                let p = MPoly::random(&ring, shape, 5).unwrap();
                check(&p, &points[..shape.len()], by(Algorithm::Nz));
            }
        }
    }
}

#[test]
fn zero_and_the_roots_of_unity_of_the_transform() {
    for ring in on_each_back_end(NTT_PRIME) {
        let root = ring.pow(&3, (NTT_PRIME - 1) >> 11);
        let mut xs: Vec<_> = (0..1 << 11).map(|k| ring.pow(&root, k)).collect();
        xs.push(0);
        let p = MPoly::random(&ring, &[100, 100], 6).unwrap();
        let direct = Evaluator::with_options(p.clone(), by(Algorithm::Direct)).unwrap();
        for block in [70, 200, 400, 900] {
            let points = [xs.repeat(3), ring.random_elements(3 * xs.len(), 7)];
            let nz = Evaluator::with_options(p.clone(), by_recipe("nz(two-cosets)").block(block))
                .unwrap();
            let (values, plan) = nz.evaluate_with_progress(&slices(&points), |_| ()).unwrap();
            assert_eq!(outline(&plan), "nz(two-cosets)");
            assert!(values == direct.evaluate(&slices(&points)).unwrap());
        }
    }
}

#[test]
fn tiny_fields_at_high_degree() {
    for q in [2, 3, 17, 257] {
        let ring = Zn::new(q).unwrap();
        for shape in [&[40, 41][..], &[300, 2], &[600], &[5, 19, 4]] {
            let coeffs = ring.random_elements(shape.iter().product(), q);
            let p = MPoly::new(&ring, shape, coeffs).unwrap();
            for algorithm in ALGORITHMS {
                check(&p, &random_points(&ring, shape.len(), 500), by(algorithm));
            }
        }
    }
}

#[test]
fn coordinates_need_not_be_reduced() {
    let ring = Zn::new(NTT_PRIME).unwrap();
    let p = MPoly::random(&ring, &[20, 20], 8).unwrap();
    let xs: Vec<_> = (0..200).map(|k| u64::MAX - k % 100 - k / 100 * NTT_PRIME).collect();
    let points = [xs, (0..200).map(|k| (1 << 63) + k).collect()];
    for algorithm in ALGORITHMS {
        check(&p, &points, by(algorithm));
    }
    assert_eq!(
        evaluate(&p, &slices(&points)).unwrap()[9],
        plain_value(NTT_PRIME, p.coeffs(), &[20, 20], &points, 9)
    );
}
