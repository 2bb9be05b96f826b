//! The planner's choices, which are read without running them.

use bimeval::{Algorithm, Evaluator, MPoly, Plan, Zn};

use crate::words::*;

fn plan(ring: &Zn, shape: &[usize], count: usize) -> Plan {
    let evaluator = Evaluator::new(MPoly::random(ring, shape, 1).unwrap()).unwrap();
    evaluator.plan(&slices(&random_points(ring, shape.len(), count))).unwrap()
}

fn is_classical(plan: &Plan) -> bool {
    matches!(plan.algorithm(), Algorithm::Horner | Algorithm::Direct)
}

#[test]
fn large_jobs_take_nz_and_small_ones_do_not() {
    for ring in [NTT_PRIME, (1 << 60) - 93].into_iter().flat_map(on_each_back_end) {
        let large = plan(&ring, &[600, 600], 50_000);
        assert_eq!((large.algorithm(), large.simd()), (Algorithm::Nz, ring.simd()));
        assert!((600..=20_000).contains(&large.block().unwrap()));
        assert!(is_classical(&plan(&ring, &[600, 600], 3)));
        assert!(is_classical(&plan(&ring, &[8, 8], 50_000)));
        assert_eq!(plan(&ring, &[50_000], 50_000).algorithm(), Algorithm::Nz);
    }
}

#[test]
fn a_composite_modulus_gets_an_algorithm_without_division() {
    let ring = Zn::new(1 << 40).unwrap();
    assert_ne!(plan(&ring, &[600, 600], 50_000).algorithm(), Algorithm::Nz);
    let p = MPoly::random(&ring, &[90, 90], 2).unwrap();
    check(&p, &random_points(&ring, 2, 3000), Default::default());
}

#[test]
fn a_plan_prints_the_algorithm_and_the_back_end_first() {
    let ring = Zn::new(NTT_PRIME).unwrap();
    let text = plan(&ring, &[600, 600], 50_000).to_string();
    assert!(text.starts_with(&format!("algorithm: nz\nsimd: {}\n", ring.simd())), "{text}");
}

#[test]
fn an_evaluator_that_is_reused_comes_to_prepare_the_polynomial() {
    let ring = Zn::new(NTT_PRIME).unwrap();
    let evaluator = Evaluator::new(MPoly::random(&ring, &[600, 600], 1).unwrap()).unwrap();
    let points = random_points(&ring, 2, 30);
    let run = |_| evaluator.evaluate_with_progress(&slices(&points), |_| ()).unwrap().1;
    let plans: Vec<_> = (0..100).map(run).collect();
    assert!(is_classical(&plans[0]));
    assert_eq!(plans[99].algorithm(), Algorithm::Nz);
}
