//! The three shears.

use bimeval::{
    Algorithm, BigZn, Complex64, Complexes, Error, Evaluator, Extension, Integers, MPoly, Options,
    Poly, Rationals, Reals, Ring, Ties, Zn, shear,
};

use crate::{patterns::*, words::*};

fn nz(ties: Ties) -> Options {
    Options::new().algorithm(Algorithm::Nz).ties(ties)
}

/// A grid of small integers, with its first point twice more.
fn integer_grid<R: Ring>(ring: &R, shape: &[i64]) -> Vec<Vec<R::Elem>> {
    let axis = |&len: &i64| (0..len).map(|k| ring.int(k * k - 3)).collect();
    let points = listed(&shape.iter().map(axis).collect::<Vec<_>>());
    pick(&points, &(0..points[0].len()).chain([0, 0]).collect::<Vec<_>>())
}

/// Asserts that `x + θy` is equal only at equal points.
#[track_caller]
fn assert_separates<R: Ring>(ring: &R, theta: &R::Elem, xs: &[R::Elem], ys: &[R::Elem]) {
    let sheared = |k: usize| ring.add(&xs[k], &ring.mul(theta, &ys[k]));
    for (j, k) in (0..xs.len()).flat_map(|k| (0..k).map(move |j| (j, k))) {
        assert_eq!(sheared(j) == sheared(k), xs[j] == xs[k] && ys[j] == ys[k]);
    }
}

#[track_caller]
fn assert_exact<R: Ring>(ring: &R, shape: &[usize], nodes: &[i64], ties: Ties) {
    let (p, points) = (MPoly::random(ring, shape, 1).unwrap(), integer_grid(ring, nodes));
    let values = Evaluator::with_options(p.clone(), nz(ties)).unwrap().evaluate(&slices(&points));
    let plain = |k| p.evaluate(&pick(&points, &[k]).concat()).unwrap();
    assert!(values.unwrap() == (0..points[0].len()).map(plain).collect::<Vec<_>>());
}

#[test]
fn a_random_theta_is_checked_and_retried() {
    // 60 points in a field of 1009: most guesses fail.
    let ring = Zn::new(1009).unwrap();
    let points = integer_grid(&ring, &[6, 10]);
    for seed in 0..20 {
        let theta = shear::random(&ring, &points[0], &points[1], seed).unwrap();
        assert_separates(&ring, &theta, &points[0], &points[1]);
    }
}

#[test]
fn the_ordered_theta_minds_real_and_imaginary_parts() {
    let parts = |k: usize, scale: f64| Complex64::new((k % 3) as f64, (k / 3) as f64 * scale);
    let (xs, ys) =
        ((0..9).map(|k| parts(k, 0.01)).collect(), (0..9).map(|k| parts(k, 50.0)).collect());
    let (ring, points) = (Complexes::new(), listed(&[xs, ys]));
    let theta = shear::ordered(&ring, &points[0], &points[1]).unwrap();
    assert!(theta.im == 0.0 && theta.re > 0.0 && theta.re * 100.0 < 0.01);

    let ring = Extension::new(&Poly::new(&Rationals, [1, 0, 1].map(|c| Rationals.int(c)))).unwrap();
    let axis: Vec<_> =
        (0..9).map(|k| ring.element([k % 2, k / 2].map(|c| Rationals.int(c)))).collect();
    for axes in [[&axis[..], &axis], [&axis[..1], &axis], [&axis, &axis[..1]], [&[], &[]]] {
        let points = listed(&axes.map(<[_]>::to_vec));
        let theta = shear::ordered(&ring, &points[0], &points[1]).unwrap();
        assert_separates(&ring, &theta, &points[0], &points[1]);
    }
}

#[test]
fn nz_after_each_shear() {
    for ring in [NTT_PRIME, u64::MAX - 58].into_iter().flat_map(on_each_back_end) {
        for ties in [Ties::ShearRandom, Ties::ShearExtension] {
            assert_exact(&ring, &[35, 9], &[12, 25], ties);
            assert_exact(&ring, &[4, 5, 3], &[5, 4, 6], ties);
        }
    }
    for q in [2, 3, 17] {
        assert_exact(&Zn::new(q).unwrap(), &[20, 20], &[17, 17], Ties::ShearExtension);
        assert_exact(&Zn::new(q).unwrap(), &[3, 3, 3], &[5, 5, 5], Ties::ShearExtension);
    }
    assert_exact(&BigZn::bn254(), &[5, 6], &[6, 7], Ties::ShearExtension);
    assert_exact(&Rationals, &[4, 3], &[4, 5], Ties::ShearOrdered);
    assert_exact(&Rationals, &[2, 3, 2], &[2, 3, 2], Ties::ShearOrdered);
}

#[test]
fn a_random_shear_serves_more_points_than_the_field_can_separate() {
    let ring = Zn::new(50_000_017).unwrap();
    let p = MPoly::random(&ring, &[40, 40], 1).unwrap();
    let points = listed(&random_axes(&ring, &[250, 250]));
    assert!(shear::random(&ring, &points[0], &points[1], 0).is_err());
    check(&p, &points, nz(Ties::ShearRandom));
}

#[test]
fn a_shear_that_cannot_apply_says_why() {
    let message = |modulus: u64, ties: Ties| {
        let ring = Zn::new(modulus).unwrap();
        let evaluator =
            Evaluator::with_options(MPoly::random(&ring, &[5, 5], 1).unwrap(), nz(ties));
        let error =
            evaluator.unwrap().evaluate(&slices(&integer_grid(&ring, &[8, 8]))).unwrap_err();
        assert!(matches!(error, Error::NoShear { ties: named, .. } if named == ties));
        error.to_string()
    };
    assert!(message(17, Ties::ShearRandom).contains("too small"));
    assert!(message(101, Ties::ShearOrdered).contains("not an ordered field"));
    assert!(message(100, Ties::ShearExtension).contains("no extension is known"));
    assert!(shear::extension(&Integers).is_err());
    assert!(shear::extension(&Rationals).unwrap().is_field());

    let over_reals = |xs: &[f64], ys: &[f64]| shear::ordered(&Reals::new(), xs, ys).unwrap_err();
    assert!(over_reals(&[0.0, f64::NAN], &[0.0, 1.0]).to_string().contains("not finite"));
    assert!(over_reals(&[1e20; 2], &[0.0, 1.0]).to_string().contains("rounding"));
    assert!(over_reals(&[0.0], &[]).to_string().contains("another for 0"));
}
