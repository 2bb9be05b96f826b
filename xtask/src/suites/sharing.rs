//! Work that several polynomials share.

use anyhow::{Result, ensure};
use bimeval::{
    Basis, Integers, MPoly, Options, PreparedPoints, Reals, Ring, evaluate, evaluate_each,
    evaluate_with_gradient,
};
use xtask::{
    Settings,
    inputs::{Job, NTT_PRIME, zn},
    race::{Contender, race, timed},
    report::{
        Cell::{self, *},
        Table, text,
    },
};

pub fn measure(settings: &Settings) -> Result<Vec<Table>> {
    let (ring, n, count) = (zn(NTT_PRIME), settings.pick(256, 32), settings.pick(1 << 17, 1 << 10));
    let mut table = Table::new(
        "Many polynomials",
        &format!("{n} × {n} coefficients at {count} random points, modulo 998244353."),
        &["Work", "Time", "Compared with", "Its time", "Times faster"],
    );
    let mut row = |work: &str, other: &str, contenders: [Contender; 2]| {
        let [ours, theirs] = race(settings, contenders);
        table.row([text(work), Time(ours), text(other), Time(theirs), Number(theirs / ours)]);
    };
    let job = Job::random(&ring, &[n, n], count);
    let (p, points) = (&job.p, &job.coordinates());

    let polys: Vec<_> =
        (10..26).map(|seed| MPoly::random(&ring, &[n, n], seed)).collect::<Result<_, _>>()?;
    let together = || evaluate_each(&polys, points);
    let one_by_one = || polys.iter().map(|p| evaluate(p, points)).collect::<Result<Vec<_>, _>>();
    ensure!(together()? == one_by_one()?, "a batch has other values than its members");
    row(
        "16 polynomials together",
        "one by one",
        [&mut || timed(together), &mut || timed(one_by_one)],
    );

    let mut alone = || timed(|| evaluate(p, points));
    let mut with_gradient = || timed(|| evaluate_with_gradient(p, points));
    row("a value with its gradient", "a value alone", [&mut with_gradient, &mut alone]);
    Ok(vec![table, prepared_points(settings)?])
}

fn prepared_points(settings: &Settings) -> Result<Table> {
    let mut table = Table::new(
        "Prepared points",
        "A second polynomial at prepared points, against the first there and against one at points \
         that are not prepared. The polynomials have n × n coefficients, and the points are random.",
        &["Ring", "n", "Points", "Kept", "Time", "Times faster than the first", "Than unprepared"],
    );
    let (n, monomials) = (settings.pick(256, 32), Options::new());
    let job = Job::random(&zn(NTT_PRIME), &[n, n], settings.pick(1 << 17, 1 << 10));
    table.row(second_polynomial(settings, "998244353", &job, &monomials)?);
    let job = Job::random(&zn(1_073_741_789 * 1_073_741_783), &[n, n], n * n);
    table.row(second_polynomial(settings, "two 30-bit primes", &job, &monomials)?);
    let mut job = Job::random(&Integers, &[n, n], settings.pick(1 << 12, 1 << 6));
    job.points.iter_mut().flatten().for_each(|x| *x %= 1 << 20);
    table.row(second_polynomial(settings, "Z, at coordinates of 20 bits", &job, &monomials)?);
    let job = Job::random(&Reals::new(), &[n / 2, n / 2], settings.pick(1 << 20, 1 << 10));
    let chebyshev = Options::new().basis(Basis::Chebyshev);
    table.row(second_polynomial(settings, "f64, Chebyshev", &job, &chebyshev)?);
    Ok(table)
}

fn second_polynomial<R: Ring>(
    settings: &Settings,
    name: &str,
    job: &Job<R>,
    options: &Options,
) -> Result<[Cell; 7]> {
    let (ring, points) = (job.p.ring(), &job.coordinates());
    let fresh = || {
        PreparedPoints::with_options(ring, points, options.clone()).expect("points of one length")
    };
    let (prepared, other) = (fresh(), MPoly::random(ring, job.p.shape(), 10)?);
    prepared.evaluate(&other)?;
    ensure!(prepared.evaluate(&job.p)? == job.values(options)?, "prepared points differ in {name}");
    let mut first = || {
        let fresh = fresh();
        timed(|| fresh.evaluate(&job.p))
    };
    let mut second = || timed(|| prepared.evaluate(&job.p));
    let [second, first, alone] =
        race(settings, [&mut second, &mut first, &mut || job.time(options)]);
    let (n, kept) = (job.p.shape()[0], format!("{} MB", prepared.kept_bytes() / 1_000_000));
    Ok([
        text(name),
        text(n),
        text(job.count()),
        text(kept),
        Time(second),
        Number(first / second),
        Number(alone / second),
    ])
}
