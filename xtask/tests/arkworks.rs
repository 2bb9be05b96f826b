//! `ArkField` is tested here, where arkworks is built anyway.

use ark_ff::{Fp64, Fp384, MontBackend, MontConfig, PrimeField};
use bimeval::{Algorithm, ArkField, Evaluator, MPoly, Options, Ring};

#[derive(MontConfig)]
#[modulus = "18446744069414584321"]
#[generator = "7"]
struct Goldilocks;

#[derive(MontConfig)]
#[modulus = "4002409555221667393417789825735904156556882819939007885332058136124031650490837864442687629129015664037894272559787"]
#[generator = "2"]
struct BaseField;

/// Each general algorithm against Horner's rule in the arithmetic of arkworks.
fn check<F: PrimeField>([n, m]: [usize; 2], count: usize) {
    let ring = ArkField::<F>::new();
    let p = MPoly::random(&ring, &[n, m], 1).unwrap();
    let [xs, ys] = [2, 3].map(|seed| ring.random_elements(count, seed));
    let horner = |coeffs: &[F], x: F| coeffs.iter().rfold(F::ZERO, |sum, c| sum * x + c);
    let value =
        |(&x, &y)| horner(&Vec::from_iter(p.coeffs().chunks(m).map(|row| horner(row, y))), x);
    let expected = Vec::from_iter(xs.iter().zip(&ys).map(value));
    for algorithm in [
        Algorithm::Auto,
        Algorithm::Horner,
        Algorithm::Direct,
        Algorithm::GridExtension,
        Algorithm::Nz,
    ] {
        let evaluator =
            Evaluator::with_options(p.clone(), Options::new().algorithm(algorithm)).unwrap();
        assert_eq!(evaluator.evaluate(&[&xs, &ys]).unwrap(), expected, "{algorithm}");
    }
}

#[test]
fn fields_of_every_size() {
    check::<Fp64<MontBackend<Goldilocks, 1>>>([20, 17], 200);
    check::<ark_bls12_381::Fr>([20, 17], 200);
    check::<Fp384<MontBackend<BaseField, 6>>>([6, 5], 30);
}

mod version_06 {
    use ark_ff::{Fp128, MontBackend, MontConfig};
    use ark_ff_06 as ark_ff;
    use bimeval::{MPoly, Ring, evaluate};
    use fastpoly::ark06::ArkField;

    #[derive(MontConfig)]
    #[modulus = "170141183460469231731687303715884105727"]
    #[generator = "43"]
    struct Mersenne;

    #[test]
    fn its_fields_are_rings_too() {
        let ring = ArkField::<Fp128<MontBackend<Mersenne, 2>>>::new();
        let p = MPoly::random(&ring, &[20, 17], 1).unwrap();
        let [xs, ys] = [2, 3].map(|seed| ring.random_elements(200, seed));
        let alone = xs.iter().zip(&ys).map(|(&x, &y)| p.evaluate(&[x, y]).unwrap());
        assert_eq!(evaluate(&p, &[&xs, &ys]).unwrap(), Vec::from_iter(alone));
    }
}
