//! The peak of resident memory, each in a process of its own.

use std::{env, fs, process::Command};

use anyhow::{Context, Result};
use bimeval::Options;
use xtask::{
    Settings,
    inputs::{Job, MODULI, zn},
    race::pool,
    report::{Cell::Number, Table, text},
};

#[derive(Clone, Copy, Debug, clap::ValueEnum)]
pub enum Work {
    Evaluation,
    Interpolation,
}

pub fn measure(settings: &Settings) -> Result<Vec<Table>> {
    if !cfg!(target_os = "linux") {
        eprintln!("the peak of memory is read only on Linux");
        return Ok(Vec::new());
    }
    let mut table = Table::new(
        "Memory",
        "The peak of a process that evaluates or interpolates n × n coefficients at n² random points on one \
         thread. It includes the coefficients, the points and the values. The estimate adds the \
         bytes of the arguments to those of the plan.",
        &["Work", "Modulus", "n", "MB", "Estimate"],
    );
    let [narrow, wide] = MODULI;
    let (evaluation, interpolation) = ("evaluation", "interpolation");
    let cases = settings.pick(
        vec![
            (evaluation, narrow, 1024),
            (evaluation, narrow, 2048),
            (evaluation, wide, 2048),
            (interpolation, narrow, 256),
        ],
        vec![(evaluation, narrow, 128), (interpolation, narrow, 16)],
    );
    for (work, (name, modulus), n) in cases {
        let arguments = ["peak".into(), work.into(), modulus.to_string(), n.to_string()];
        let child = Command::new(env::current_exe()?).args(arguments).output()?;
        let bytes: f64 = str::from_utf8(&child.stdout)?.trim().parse()?;
        let job = Job::random(&zn(modulus), &[n, n], n * n);
        let estimate =
            job.plan(&Options::new())?.estimated_bytes() + 3 * size_of_val(job.p.coeffs());
        let estimate = if work == evaluation { Number(estimate as f64 / 1e6) } else { text("") };
        table.row([text(work), text(name), text(n), Number(bytes / 1e6), estimate]);
    }
    Ok(vec![table])
}

pub fn print_peak(work: Work, modulus: u64, n: usize) -> Result<()> {
    let job = Job::random(&zn(modulus), &[n, n], n * n);
    pool(1).install(|| {
        let (p, points) = (&job.p, &job.coordinates());
        let values = bimeval::evaluate(p, points)?;
        match work {
            Work::Evaluation => Ok(()),
            Work::Interpolation => {
                bimeval::interpolate_shape(p.ring(), points, &values, p.shape()).map(drop)
            }
        }
    })?;
    let status = fs::read_to_string("/proc/self/status")?;
    let peak = status.lines().find_map(|line| line.strip_prefix("VmHWM:")).context("no VmHWM")?;
    println!("{}", 1024 * peak.trim_end_matches("kB").trim().parse::<u64>()?);
    Ok(())
}
