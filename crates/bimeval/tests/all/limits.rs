//! Jobs whose decisions, or whose largest numbers, could cost far more than the rest.

use bimeval::{
    Algorithm, BigInt, BigRational, BigUint, BigZn, Error, Evaluator, Extension, Integers, MPoly,
    Plan, Poly, Rationals, Ring, fastpoly::unstable::raw::Bulk, text::parse, unstable::outline,
};

use crate::{
    rings::{MultiplyAdd, agree, by_name, point, value},
    words::{by_recipe, random_points, slices},
};

/// The planner's choice, checked against Horner's rule in the ring.
#[track_caller]
fn auto<R: Ring>(p: &MPoly<R>, points: &[Vec<R::Elem>]) -> Plan {
    agree(p, points, &[Algorithm::Auto], &|sum, x, c| p.ring().add(&p.ring().mul(&sum, x), &c))
}

#[test]
fn a_small_job_does_not_ask_whether_the_ring_is_a_field() {
    let ring = BigZn::<4>::new((BigUint::from(1u8) << 9689) - 1u8).unwrap();
    for text in ["x^2*y + 3*x*y^2 - 7", "x^60*y + 3*x*y^60 - 7"] {
        let plan = auto(&parse(&ring, text).unwrap(), &random_points(&ring, 2, 1));
        assert_ne!(plan.algorithm(), Algorithm::Nz);
    }
    assert_eq!(ring.bulk().is_field_within(0.0), None);

    // Such a ring is evaluated in an image of itself, where the answer would be kept.
    let base = bimeval::fastpoly::unstable::model::Numbers::Rationals;
    let h = Poly::monomial(&base, base.one(), 1024).unwrap() + Poly::one(&base);
    let ring = bimeval::fastpoly::unstable::model::Numbers::Extension(Extension::new(&h).unwrap());
    let points = ["t + 1", "t^700"].map(|x| vec![bimeval::text::parse_element(&ring, x).unwrap()]);
    auto(&parse(&ring, "x^2*y + 3*x*y^2 - 7").unwrap(), &points);
    assert_eq!(ring.bulk().is_field_within(0.0), None);
}

#[test]
fn a_far_larger_point_is_a_job_of_its_own() {
    let p = MPoly::random(&Rationals, &[8, 8], 1).unwrap();
    let mut points = random_points(&Rationals, 2, 300);
    let alone = auto(&p, &points);
    assert!(!outline(&alone).starts_with("outliers"));
    // These are among those that are checked.
    points[0][51] = BigInt::from(10).pow(1000).into();
    points[1][102] = BigRational::new(1.into(), BigInt::from(7).pow(900));
    let plan = auto(&p, &points);
    assert!(outline(&plan).starts_with(&format!("outliers({}, ", outline(&alone))), "{plan}");
    assert_eq!(by_name(&p, Algorithm::Auto).plan(&slices(&points)).unwrap(), plan);
}

#[test]
fn a_grid_of_integers_has_no_outliers() {
    let p = MPoly::random(&Integers, &[100, 100], 1).unwrap();
    let points: [Vec<_>; 2] =
        [1, 64].map(|step| (0..4096).map(|k| (k / step % 64).into()).collect());
    let plan = by_name(&p, Algorithm::Auto).plan(&slices(&points)).unwrap();
    assert!(!outline(&plan).starts_with("outliers"));
}

#[track_caller]
fn by_halves<R: Ring>(ring: &R, multiply_add: MultiplyAdd<R::Elem>) {
    for shape in [&[1, 1][..], &[2], &[75], &[1, 9], &[13, 1], &[7, 6], &[3, 4, 5]] {
        let mut coeffs = ring.random_elements(shape.iter().product(), 1);
        let len = coeffs.len();
        coeffs[len / 4..len - 1].iter_mut().skip(len / 3).for_each(|c| *c = ring.zero());
        let (p, mut points) =
            (MPoly::new(ring, shape, coeffs).unwrap(), random_points(ring, shape.len(), 4));
        (points[0][1], points[shape.len() - 1][2]) = (ring.zero(), ring.int(-3));
        let evaluator = Evaluator::with_options(p.clone(), by_recipe("halves")).unwrap();
        let (values, plan) = evaluator.evaluate_with_progress(&slices(&points), |_| ()).unwrap();
        let expected = |k| value(p.coeffs(), p.shape(), &point(&points, k), multiply_add);
        assert_eq!(outline(&plan), "halves");
        assert_eq!(values, (0..4).map(expected).collect::<Vec<_>>());
    }
}

#[test]
fn halves_give_the_values_of_horner() {
    by_halves(&Integers, &|sum, x, c| sum * x + c);
    by_halves(&Rationals, &|sum, x, c| sum * x + c);
    let ring = Extension::new(&Poly::from_ints(&Rationals, [7, -2, 0, 1])).unwrap();
    by_halves(&ring, &|sum, x, c| ring.add(&ring.mul(&sum, x), &c));
}

#[test]
fn a_long_value_goes_by_halves() {
    let p = parse(&Rationals, "x^100000 + y").unwrap();
    let xs = [BigRational::from(BigInt::from(2)), BigRational::new((-2).into(), 3.into())];
    for x in xs {
        let (values, plan) = by_name(&p, Algorithm::Auto)
            .evaluate_with_progress(&[std::slice::from_ref(&x), &[Rationals.int(3)]], |_| ())
            .unwrap();
        let (a, b) = (x.numer().pow(100_000), x.denom().pow(100_000));
        assert_eq!(outline(&plan), "halves");
        assert!(*values[0].numer() == a + 3 * &b && *values[0].denom() == b);
    }
}

#[test]
fn a_value_beyond_any_memory_is_an_error() {
    let (p, x) = (parse(&Integers, "x^1000000").unwrap(), BigInt::from(1) << (1 << 28));
    assert!(matches!(bimeval::evaluate(&p, &[&[x]]), Err(Error::OutOfMemory { .. })));
}

#[test]
fn many_samples_of_a_short_polynomial_are_interpolated() {
    let p = parse(&Integers, "x^3*y - 5*x + y^2").unwrap();
    let mut axes: [Vec<BigInt>; 2] =
        [3000, 3].map(|len| (0..len).map(|k| BigInt::from(k) * 1000).collect());
    let value = |k: usize| p.evaluate(&[axes[0][k / 3].clone(), axes[1][k % 3].clone()]).unwrap();
    let mut values: Vec<_> = (0..9000).map(value).collect();
    assert!(bimeval::interpolate_grid(&Integers, &slices(&axes), &values).as_ref() == Ok(&p));

    // One sample off the polynomial, or a node twice, is not overlooked.
    axes = [(0..256).map(BigInt::from).collect(), vec![0.into()]];
    values = vec![7.into(); 256];
    values[100] += 1;
    let outcome = bimeval::interpolate_grid(&Integers, &slices(&axes), &values);
    assert!(matches!(outcome, Err(Error::NotIntegral { .. })));
    (axes[0][200], values[100]) = (100.into(), 7.into());
    let outcome = bimeval::interpolate_grid(&Integers, &slices(&axes), &values);
    assert!(matches!(outcome, Err(Error::Arithmetic(bimeval::fastpoly::Error::NodesClash { .. }))));
}
