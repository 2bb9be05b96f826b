use affine::{
    AffineMap, BigRational, Complex64, Complexes, Extension, Integers, MPoly, Poly, Rationals,
    Reals, Ring, Zn, taylor, taylor_shift,
};

use crate::transform::check;

fn shifts_and_transforms<R: Ring>(ring: &R, shape: [usize; 2]) {
    let (p, a) = (Poly::random(ring, 70, 1), ring.random_elements(1, 2).remove(0));
    assert_eq!(taylor_shift(&p, &a), taylor::horner(&p, &a));
    let p = MPoly::random(ring, &shape, 3).unwrap();
    let integers = [[2, 3, 3, 5], [2, 4, 3, 6], [2, -3, 0, 5], [1, 2, 3, 4]];
    let matrices = integers.map(|matrix| matrix.map(|k| ring.int(k)).to_vec());
    for matrix in matrices.into_iter().chain([ring.random_elements(4, 4)]) {
        check(&AffineMap::new(ring, matrix, [ring.int(-2), a.clone()]).unwrap(), &p);
    }
}

#[test]
fn exact_rings_of_every_kind() {
    shifts_and_transforms(&Integers, [12, 9]);
    shifts_and_transforms(&Rationals, [5, 6]);
    shifts_and_transforms(&Extension::of_degree(&Zn::new(2).unwrap(), 8).unwrap(), [20, 18]);
}

#[test]
fn floats_keep_small_coefficients_beside_large_ones() {
    let (ring, shape) = (Reals::new(), [7, 6]);
    let spread = |(c, k): (f64, i32)| c * 10f64.powi(k * 7 % 25 - 12);
    let coeffs: Vec<_> = ring.random_elements(42, 1).into_iter().zip(0..).map(spread).collect();
    for matrix in [[1e-9, 1.0, 1.0, -0.7], [0.6, -0.8, 0.8, 0.6], [0.0, 3.3, -0.1, 0.0]] {
        let offset = [0.3, -1.1];
        let exactly = |sign: fn(f64) -> f64| {
            let exact = |&a: &f64| BigRational::from_float(sign(a)).unwrap();
            let map =
                AffineMap::new(&Rationals, matrix.iter().map(exact), offset.iter().map(exact));
            let p = MPoly::new(&Rationals, &shape, coeffs.iter().map(exact));
            map.unwrap().transform(&p.unwrap()).unwrap()
        };
        let (truth, magnitudes) = (exactly(|a| a), exactly(f64::abs));
        let p = MPoly::new(&ring, &shape, coeffs.clone()).unwrap();
        let q = AffineMap::new(&ring, matrix, offset).unwrap().transform(&p).unwrap();
        assert_eq!(q.shape(), truth.shape());
        let tolerance = BigRational::from_float(4.0 * 13.0 * f64::EPSILON).unwrap();
        for ((&c, truth), magnitude) in
            q.coeffs().iter().zip(truth.coeffs()).zip(magnitudes.coeffs())
        {
            let error = BigRational::from_float(c).unwrap() - truth;
            assert!(error.clone().max(-error) <= &tolerance * magnitude);
        }
    }
}

#[test]
fn a_power_that_overflows_does_not_spoil_a_finite_result() {
    let (ring, big) = (Reals::new(), 2f64.powi(600));
    let p = MPoly::new(&ring, &[3, 1], [1.0, 0.0, 1.0 / big]).unwrap();
    let by = |matrix| AffineMap::new(&ring, matrix, [0.0; 2]).unwrap().transform(&p).unwrap();
    assert_eq!(by([big, 0.0, 0.0, 1.0]).coeffs(), [1.0, 0.0, big]);
    assert_eq!(by([big, big, 0.0, 1.0]).coeffs(), [1., 0., big, 0., 2. * big, 0., big, 0., 0.]);
}

#[test]
fn floats_invert_a_badly_scaled_map_or_refuse() {
    let (ring, big) = (Reals::new(), 2f64.powi(70));
    let inverse = |factors: &[f64]| AffineMap::scaling(&ring, factors.to_vec()).unwrap().inverse();
    assert_eq!(inverse(&[big, 1.0, 0.5]), AffineMap::scaling(&ring, [1.0 / big, 1.0, 2.0]));
    assert!(inverse(&[1e200, 1e200]).is_err() && inverse(&[2.0; 9]).is_err());
    let map = AffineMap::new(&ring, [1., 2., 3., 0., 1., 4., 5., 6., 0.], [1., 2., 3.]).unwrap();
    assert_eq!(map.compose(&map.inverse().unwrap()), AffineMap::identity(&ring, 3));
}

#[test]
fn complex_convolution_works_until_factorials_overflow() {
    let (ring, a) = (Complexes::new(), Complex64::new(0.01, -0.02));
    let p = Poly::random(&ring, 100, 1);
    let (fast, slow) = (taylor::convolution(&p, &a).unwrap(), taylor::horner(&p, &a));
    assert_eq!(fast.degree(), slow.degree());
    assert!(fast.coeffs().iter().zip(slow.coeffs()).all(|(a, b)| (a - b).norm() < 1e-12));
    assert!(taylor::convolution(&Poly::random(&ring, 172, 1), &a).is_err());
}
