//! Evaluation over `f64` against numpy, which polyval.py runs in a process of its own.

use std::{
    io::{Read, Write},
    process::{Child, Command, Stdio},
};

use anyhow::{Context, Result, ensure};
use bimeval::{Options, Reals};
use xtask::{Settings, inputs::Job, race::race, report::Table};

/// The names of the routes, in the order in which the script numbers them.
const ROUTES: [&str; 2] = ["numpy, polyval2d", "numpy, Vandermonde"];

pub fn measure(settings: &Settings) -> Result<Vec<Table>> {
    let probe = Command::new("python3").args(["-c", "import numpy"]).output();
    if !probe.is_ok_and(|probe| probe.status.success()) {
        eprintln!("numpy is left out. To install it: python3 -m pip install numpy");
        return Ok(Vec::new());
    }
    let mut table = crate::table(
        "Evaluation against numpy",
        "Time a point for n × n coefficients at random points, with numpy's BLAS on one thread. The \
         Vandermonde route is `((polyvander(x) @ c) * polyvander(y)).sum(axis=1)`. The values agree \
         within the bound on the rounding error.",
    );
    for (n, count) in settings.pick(vec![(11, 1_000_000), (256, 1 << 13)], vec![(11, 1000)]) {
        let job = Job::random(&Reals::new(), &[n, n], count);
        let (mut numpy, ours) = (Numpy::start(&job)?, job.values(&Options::new())?);
        // No monomial exceeds 1 in magnitude.
        ensure!(job.points.iter().flatten().all(|x| x.abs() <= 1.0));
        let bound =
            16.0 * n as f64 * f64::EPSILON * job.p.coeffs().iter().map(|c| c.abs()).sum::<f64>();
        for (route, peer) in (0..).zip(ROUTES) {
            let values = numpy.run(route, count)?.1;
            ensure!(values.iter().zip(&ours).all(|(a, b)| (a - b).abs() <= bound), "numpy differs");
            let mut theirs = || numpy.run(route, count).expect("it ran before").0;
            let times = race(settings, [&mut theirs, &mut || job.time(&Options::new())]);
            let [theirs, ours] = times.map(|time| time / count as f64);
            table.row(crate::row([&format!("n = {n}, {count} points"), "f64", peer], theirs, ours));
        }
        numpy.0.wait()?;
    }
    Ok(vec![table])
}

struct Numpy(Child);

impl Numpy {
    fn start(job: &Job<Reals>) -> Result<Self> {
        let mut python = Command::new("python3");
        python.args(["-c", include_str!("polyval.py")]);
        python.args([job.p.shape()[0], job.count()].map(|size| size.to_string()));
        python
            .envs(["OPENBLAS_NUM_THREADS", "OMP_NUM_THREADS", "MKL_NUM_THREADS"].map(|v| (v, "1")));
        let mut numpy = Self(python.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn()?);
        let numbers = job.p.coeffs().iter().chain(job.points.iter().flatten());
        numpy.send(&numbers.flat_map(|x| x.to_ne_bytes()).collect::<Vec<_>>())?;
        Ok(numpy)
    }

    fn send(&mut self, bytes: &[u8]) -> Result<()> {
        Ok(self.0.stdin.as_mut().context("no pipe")?.write_all(bytes)?)
    }

    /// The seconds of a route, and its `count` values.
    fn run(&mut self, route: u8, count: usize) -> Result<(f64, Vec<f64>)> {
        self.send(&[route])?;
        let mut bytes = vec![0; 8 * (1 + count)];
        self.0.stdout.as_mut().context("no pipe")?.read_exact(&mut bytes)?;
        let mut numbers = bytes.as_chunks().0.iter().map(|&word| f64::from_ne_bytes(word));
        Ok((numbers.next().context("no time")?, numbers.collect()))
    }
}
