//! The harness that the benchmarks here and those in `benches/peers` share.

pub mod inputs;
pub mod race;
pub mod report;

use std::path::PathBuf;

use anyhow::{Result, bail};
use bimeval::Simd;

use crate::report::{Report, Table};

/// What to measure, and where to write it.
#[derive(Clone, Debug, clap::Args)]
pub struct Settings {
    /// The suites to run [default: all]
    pub suites: Vec<String>,
    /// Small sizes and short runs, to see that everything works
    #[arg(long)]
    pub quick: bool,
    /// The folder for the tables, the JSON and the plot
    #[arg(long, default_value = "target/bench")]
    pub out: PathBuf,
}

impl Settings {
    /// `full`, or in a quick run `quick`.
    pub fn pick<T>(&self, full: T, quick: T) -> T {
        if self.quick { quick } else { full }
    }
}

/// A name, and the measurements that it stands for.
pub type Suite = (&'static str, fn(&Settings) -> Result<Vec<Table>>);

/// Runs the chosen `suites` on one thread, prints their tables, and stores them as `name`.md and
/// `name`.json.
pub fn run(name: &str, suites: &[Suite], settings: &Settings) -> Result<()> {
    Simd::from_env()?;
    let names: Vec<_> = suites.iter().map(|suite| suite.0).collect();
    if let Some(unknown) = settings.suites.iter().find(|name| !names.contains(&name.as_str())) {
        bail!("`{unknown}` is no suite: use {}", names.join(", "));
    }
    std::fs::create_dir_all(&settings.out)?;
    let is_chosen =
        |suite: &&Suite| settings.suites.is_empty() || settings.suites.iter().any(|s| s == suite.0);
    let chosen: Vec<_> = suites.iter().filter(is_chosen).collect();
    let mut report = Report::new();
    println!("{}\n", report.machine());
    for (number, (suite, measure)) in chosen.iter().enumerate() {
        eprintln!("[{}/{}] {suite}", number + 1, chosen.len());
        for table in race::pool(1).install(|| measure(settings))? {
            println!("{table}");
            report.add(table);
        }
        report.write(&settings.out.join(name))?;
    }
    eprintln!("written to {}", settings.out.display());
    Ok(())
}

/// The examples in the manual, which `cargo test -p xtask --doc` runs.
#[cfg(doctest)]
#[doc = include_str!("../../README.md")]
#[doc = include_str!("../../docs/expressions.md")]
#[doc = include_str!("../../docs/rings.md")]
struct Manual;
