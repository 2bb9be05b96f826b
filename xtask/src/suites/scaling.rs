//! How the time of each algorithm grows with n.

use anyhow::Result;
use bimeval::{Algorithm, KernelChoice, Options, Zn, unstable};
use xtask::{
    Settings,
    inputs::{Job, NTT_PRIME, zn},
    race::race,
    report::{Cell::*, Table, text},
};

use crate::plot::{self, Curve};

/// The exponents are fitted to so many of the largest sizes.
const FITTED: usize = 4;

/// An algorithm that would take longer than this many seconds gets only some of the points.
const LONGEST_RUN: f64 = 0.5;

const ALGORITHMS: [(&str, Algorithm, KernelChoice); 8] = [
    ("horner", Algorithm::Horner, KernelChoice::Auto),
    ("direct", Algorithm::Direct, KernelChoice::Naive),
    ("grid-extension", Algorithm::GridExtension, KernelChoice::Auto),
    ("chunks, Strassen", Algorithm::Nz, KernelChoice::Strassen),
    ("chunks, naive", Algorithm::Nz, KernelChoice::Naive),
    ("auto", Algorithm::Auto, KernelChoice::Auto),
    ("affine-grid", Algorithm::AffineGrid, KernelChoice::Auto),
    ("grid", Algorithm::Grid, KernelChoice::Auto),
];

pub fn measure(settings: &Settings) -> Result<Vec<Table>> {
    let mut table = Table::new(
        "Scaling",
        "n × n coefficients at n² points modulo 998244353, one thread. The points are random, but \
         `grid` gets a grid and `affine-grid` a slanted one. A time with * is that of fewer points, \
         scaled up. `chunks` is `nz` by that route. The exponent is fitted to the four largest sizes.",
        &[&["n"], &ALGORITHMS.map(|a| a.0)[..]].concat(),
    );
    let ring = zn(NTT_PRIME);
    let mut curves = ALGORITHMS.map(|(name, ..)| Curve { name, times: Vec::new() });
    for n in (3..=settings.pick(11, 6)).map(|log| 1 << log) {
        let mut cells = vec![text(n)];
        for (curve, (_, algorithm, kernel)) in curves.iter_mut().zip(ALGORITHMS) {
            let options = Options::new().algorithm(algorithm).kernel(kernel);
            // Strassen's kernel cannot run on two cosets, so the naive one is held to chunks too.
            let options = if algorithm == Algorithm::Nz {
                unstable::following(options, "nz(chunks)")
            } else {
                options
            };
            let job = job(&ring, n, algorithm, &options)?;
            let [time] = race(settings, [&mut || job.time(&options)]);
            let time = time * (n * n / job.count()) as f64;
            curve.times.push((n, time));
            cells.push(if job.count() < n * n {
                text(format!("{}*", Time(time)))
            } else {
                Time(time)
            });
        }
        table.row(cells);
    }
    table.row(
        [text("exponent")].into_iter().chain(curves.iter().map(|c| Number(c.exponent(FITTED)))),
    );
    table.row(
        [text("last doubling")].into_iter().chain(curves.iter().map(|c| Number(c.exponent(2)))),
    );
    plot::scaling(&settings.out.join("scaling.svg"), &curves, FITTED)?;
    Ok(vec![table])
}

fn job(ring: &Zn, n: usize, algorithm: Algorithm, options: &Options) -> Result<Job<Zn>> {
    let mut job = match algorithm {
        Algorithm::Grid => return Ok(Job::grid(ring, n)),
        Algorithm::AffineGrid => return Ok(Job::grid(ring, n).slanted()),
        _ => Job::random(ring, &[n, n], n * n),
    };
    // The fewest points that fill the batches of an algorithm, whose time is linear from there on.
    let least = match algorithm {
        Algorithm::Horner | Algorithm::Direct => 1024,
        Algorithm::GridExtension => 4 * n,
        _ => n * n,
    };
    while job.count() > least && job.plan(options)?.estimated_time().as_secs_f64() > LONGEST_RUN {
        job.points.iter_mut().for_each(|column| column.truncate(column.len() / 2));
    }
    Ok(job)
}
