//! Evaluation against the direct limit, on each back end and on two threads.

use anyhow::{Result, ensure};
use bimeval::{Options, Reals, Ring, Simd};
use xtask::{
    Settings,
    inputs::{Job, MODULI, NTT_PRIME, zn},
    race::{race, with_threads},
    report::{Cell::*, Table, text},
};

use crate::limit;

pub fn measure(settings: &Settings) -> Result<Vec<Table>> {
    let mut table = Table::new(
        "Against the direct limit",
        "Random points, one thread unless stated, planning and preparation included. The direct \
         limit is one multiply-add for each coefficient, at the rate of a 1024 × 1024 product of \
         f64 matrices by matrixmultiply, timed in turns with each row.",
        &["Ring", "Coefficients", "Points", "Run", "Time a point", "Direct limit", "Times faster"],
    );
    let n = settings.pick(1024, 256);
    let back_ends: Vec<_> = Simd::available().collect();
    for (name, modulus) in MODULI {
        for &simd in back_ends.iter().rev().skip_while(|&&simd| simd != Simd::best()) {
            let job = Job::random(&zn(modulus).with_simd(simd), &[n, n], n * n);
            row(&mut table, settings, (name, &simd.to_string()), &job, 1)?;
        }
    }
    let (ring, name, best) = (zn(NTT_PRIME), MODULI[0].0, Simd::best().to_string());
    row(&mut table, settings, (name, "two threads"), &Job::random(&ring, &[n, n], n * n), 2)?;
    let side = settings.pick(64, 16);
    row(&mut table, settings, (name, &best), &Job::random(&ring, &[side; 3], side.pow(3)), 1)?;
    let floats = Job::random(&Reals::new(), &[256, 256], settings.pick(1 << 16, 1 << 10));
    row(&mut table, settings, ("f64", &best), &floats, 1)?;
    Ok(vec![table])
}

fn row<R: Ring>(
    table: &mut Table,
    settings: &Settings,
    (ring, run): (&str, &str),
    job: &Job<R>,
    threads: usize,
) -> Result<()> {
    let options = Options::new();
    if job.p.ring().is_exact() {
        let (values, k) = (job.values(&options)?, job.count() / 3);
        let point: Vec<_> = job.points.iter().map(|column| column[k].clone()).collect();
        ensure!(values[k] == job.p.evaluate(&point)?, "a wrong value in {ring}");
    }
    let [total, multiply_add] = with_threads(threads, || {
        race(settings, [&mut || job.time(&options), &mut limit::multiply_add()])
    });
    let (ours, limit) = (total / job.count() as f64, multiply_add * job.p.coeffs().len() as f64);
    let shape: Vec<_> = job.p.shape().iter().map(usize::to_string).collect();
    let labels = [text(ring), text(shape.join(" × ")), text(job.count()), text(run)];
    table.row(labels.into_iter().chain([Time(ours), Time(limit), Number(limit / ours)]));
    Ok(())
}
