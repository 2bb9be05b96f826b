//! Evaluation over BLS12-381 against Horner's rule on arkworks' field.

use anyhow::{Result, ensure};
use ark_bls12_381::Fr;
use bimeval::{BigZn, Options, Ring};
use xtask::{
    Settings,
    inputs::Job,
    race::{race, timed},
    report::Table,
};

/// The points on which Horner's rule is timed.
const SUBSET: usize = 64;

pub fn measure(settings: &Settings) -> Result<Vec<Table>> {
    let mut table = crate::table(
        "Evaluation against arkworks",
        "Time a point for n × n coefficients at n² random points. Horner's rule on `ark_bls12_381::Fr` \
         costs the same at every point, and is timed on the first 64.",
    );
    let (ring, n) = (BigZn::bls12_381(), settings.pick(256, 32));
    let job = Job::random(&ring, &[n, n], n * n);
    let convert = |elements: &[_]| -> Vec<Fr> {
        elements.iter().map(|a| ring.format(a).parse().expect("a residue")).collect()
    };
    let (coeffs, [xs, ys]) =
        (convert(job.p.coeffs()), [0, 1].map(|c| convert(&job.points[c][..SUBSET])));
    let horner = |(x, y): (&Fr, &Fr)| {
        let in_y = |row: &[Fr]| row.iter().rev().fold(Fr::from(0), |sum, c| sum * y + c);
        coeffs.chunks(n).rev().fold(Fr::from(0), |sum, row| sum * x + in_y(row))
    };
    let values = || xs.iter().zip(&ys).map(horner).collect::<Vec<_>>();
    let [theirs, ours] = race(settings, [&mut || timed(values), &mut || job.time(&Options::new())]);
    ensure!(values() == convert(&job.values(&Options::new())?[..SUBSET]), "arkworks differs");
    let labels = [&format!("n = {n}"), "BLS12-381", "arkworks, Horner"];
    table.row(crate::row(labels, theirs / SUBSET as f64, ours / job.count() as f64));
    Ok(vec![table])
}
