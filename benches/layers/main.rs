//! One group of benchmarks for each crate, on one thread, for judging a change against a saved
//! baseline. The figures of the manual come from `cargo xtask bench`.

mod affine;
mod evaluation;
mod fastpoly;
mod modcomp;
mod polymat;

use bimeval::Zn;
use criterion::Criterion;

/// A prime with transforms of its own, and one that goes through three others.
const MODULI: [(&str, u64); 2] = [("ntt-prime", 998_244_353), ("60-bit", (1 << 60) - 93)];

fn main() -> bimeval::Result<()> {
    let pool = rayon::ThreadPoolBuilder::new().num_threads(1).use_current_thread();
    pool.build_global().expect("no pool has been started");
    let mut criterion = Criterion::default().sample_size(20).configure_from_args();
    for (name, modulus) in MODULI {
        let ring = Zn::new(modulus)?;
        fastpoly::measure(&mut criterion.benchmark_group(format!("fastpoly/{name}")), &ring)?;
        polymat::measure(&mut criterion.benchmark_group(format!("polymat/{name}")), &ring)?;
        modcomp::measure(&mut criterion.benchmark_group(format!("modcomp/{name}")), &ring)?;
        affine::measure(&mut criterion.benchmark_group(format!("affine/{name}")), &ring)?;
        evaluation::measure(&mut criterion.benchmark_group(format!("bimeval/{name}")), &ring)?;
    }
    criterion.final_summary();
    Ok(())
}

type Group<'a> = criterion::BenchmarkGroup<'a, criterion::measurement::WallTime>;
