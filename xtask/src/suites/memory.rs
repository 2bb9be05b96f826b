//! The peak of resident memory, each in a process of its own.

use std::{env, fs, process::Command};

use anyhow::{Context, Result};
use xtask::{
    Settings,
    inputs::{Job, NTT_PRIME, zn},
    race::pool,
    report::{Cell::Number, Table, text},
};

pub fn measure(settings: &Settings) -> Result<Vec<Table>> {
    if !cfg!(target_os = "linux") {
        eprintln!("the peak of memory is read only on Linux");
        return Ok(Vec::new());
    }
    let mut table = Table::new(
        "Memory",
        "The peak of a process that evaluates n × n coefficients at n² random points modulo \
         998244353 on one thread. It includes the coefficients, the points and the values.",
        &["n", "MB"],
    );
    for n in settings.pick(vec![1024, 2048], vec![128]) {
        let child = Command::new(env::current_exe()?).args(["peak", &n.to_string()]).output()?;
        let bytes: f64 = str::from_utf8(&child.stdout)?.trim().parse()?;
        table.row([text(n), Number(bytes / 1e6)]);
    }
    Ok(vec![table])
}

pub fn print_peak(n: usize) -> Result<()> {
    let job = Job::random(&zn(NTT_PRIME), &[n, n], n * n);
    pool(1).install(|| bimeval::evaluate(&job.p, &job.coordinates()))?;
    let status = fs::read_to_string("/proc/self/status")?;
    let peak = status.lines().find_map(|line| line.strip_prefix("VmHWM:")).context("no VmHWM")?;
    println!("{}", 1024 * peak.trim_end_matches("kB").trim().parse::<u64>()?);
    Ok(())
}
