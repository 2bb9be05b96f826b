//! More than three variables.

use bimeval::{
    Algorithm, BigZn, BinaryField, Integers, MPoly, Options, Ring, Zn, evaluate, evaluate_grid,
    interpolate_grid, unstable::outline,
};

use crate::{
    batches::{check, compare, random_polys, with_ties},
    patterns::{listed, pick, random_axes, shuffled},
    words::{self, NTT_PRIME, NZ, by_recipe, on_each_back_end, random_points, slices},
};

#[test]
fn each_route_of_nz_on_each_back_end() {
    let shapes: [&[usize]; 5] =
        [&[9, 5, 6, 7], &[3, 20, 2, 11], &[6, 1, 3, 1, 50], &[1, 4, 4, 4, 4], &[2; 11]];
    for n in [NTT_PRIME, (1 << 60) - 93] {
        for ring in on_each_back_end(n) {
            for (shape, recipe) in shapes.iter().flat_map(|s| NZ.map(|recipe| (s, recipe))) {
                let p = MPoly::random(&ring, shape, 1).unwrap();
                let plan = words::check(&p, &with_ties(&ring, shape.len(), 300), by_recipe(recipe));
                assert!(n != NTT_PRIME || outline(&plan) == recipe, "{plan}");
            }
        }
    }
}

#[test]
fn each_algorithm_in_each_kind_of_ring() {
    fn over<R: Ring>(ring: &R) {
        let polys = random_polys(ring, &[&[4, 3, 2, 5, 3], &[4, 3, 2, 4, 3]]);
        let named =
            [Algorithm::Auto, Algorithm::Horner, Algorithm::Direct, Algorithm::GridExtension];
        for algorithm in named.into_iter().chain(ring.is_field().then_some(Algorithm::Nz)) {
            check(&polys, &with_ties(ring, 5, 100), Options::new().algorithm(algorithm));
        }
    }
    [2, NTT_PRIME, 1 << 32].iter().for_each(|&n| over(&Zn::new(n).unwrap()));
    over(&BigZn::bn254());
    over(&BinaryField::of_degree(16).unwrap());
    over(&Integers);
}

#[test]
fn twenty_variables_of_degree_one() {
    let ring = Zn::new(NTT_PRIME).unwrap();
    let (p, points) = (MPoly::random(&ring, &[2; 20], 1).unwrap(), random_points(&ring, 20, 100));
    let values = evaluate(&p, &slices(&points)).unwrap();
    for k in [0, 99] {
        assert_eq!(values[k], words::plain_value(NTT_PRIME, p.coeffs(), p.shape(), &points, k));
    }
}

#[test]
fn grids_and_their_inverse() {
    let ring = Zn::new(NTT_PRIME).unwrap();
    for shape in [&[5, 4, 6, 3][..], &[2; 10]] {
        let (polys, axes) = (random_polys(&ring, &[shape]), random_axes(&ring, shape));
        let values = evaluate_grid(&polys[0], &slices(&axes)).unwrap();
        assert_eq!(interpolate_grid(&ring, &slices(&axes), &values).unwrap(), polys[0]);
        let points = pick(&listed(&axes), &shuffled(values.len(), 1));
        compare(&polys, &listed(&axes), &[values]);
        check(&polys, &points, Options::new().algorithm(Algorithm::Grid));
    }
}
