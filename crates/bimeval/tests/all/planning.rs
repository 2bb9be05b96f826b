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

#[test]
fn the_estimate_of_memory_counts_the_values_and_the_tables() {
    let ring = Zn::new(NTT_PRIME).unwrap();
    let (values, table) = (8 * 50_000, 4 * 600 * 600);
    let small = plan(&ring, &[8, 8], 50_000).estimated_bytes();
    assert!((values..values + 100_000).contains(&small), "{small}");
    // Each coefficient becomes its values at more than twice as many nodes.
    let large = plan(&ring, &[600, 600], 50_000).estimated_bytes();
    assert!((values + 2 * table..100 * table).contains(&large), "{large}");
}

/// The test runs itself again, in a process with less memory than the fastest plan takes.
#[cfg(all(target_os = "linux", target_arch = "x86_64"))]
#[test]
fn a_job_that_does_not_fit_takes_a_smaller_recipe() {
    const CAP: usize = 300 << 20;
    const IS_CAPPED: &str = "BIMEVAL_TEST_IS_CAPPED";

    let plan = plan(&Zn::new((1 << 60) - 93).unwrap(), &[2048, 2048], 1 << 20);
    if std::env::var_os(IS_CAPPED).is_some() {
        return assert!(plan.estimated_bytes() < CAP, "{plan}");
    }
    assert!(plan.estimated_bytes() > CAP, "{plan}");
    let script = format!("ulimit -v {} && exec \"$0\" a_job_that_does_not_fit", CAP >> 10);
    let output = std::process::Command::new("sh")
        .args(["-c", &script])
        .arg(std::env::current_exe().unwrap())
        .envs([(IS_CAPPED, "1"), ("MALLOC_ARENA_MAX", "1"), ("RAYON_NUM_THREADS", "1")])
        .output()
        .unwrap();
    assert!(String::from_utf8_lossy(&output.stdout).contains(" 1 passed"), "{output:?}");
}
