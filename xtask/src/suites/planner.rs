//! `auto` against the best algorithm by name.

use std::time::Duration;

use anyhow::Result;
use bimeval::{Algorithm, BigZn, BinaryField, Extension, Options, Poly, Reals, Ring, Zn, unstable};
use xtask::{
    Settings,
    inputs::{Job, MODULI, zn},
    race::{Contender, race_for},
    report::{Cell::*, Table, text},
};

const SHAPES: [&[usize]; 12] = [
    &[4, 4],
    &[16, 16],
    &[50, 45],
    &[100, 100],
    &[180, 200],
    &[300, 300],
    &[700, 600],
    &[3000, 7],
    &[20, 1500],
    &[5000],
    &[12, 10, 11],
    &[40, 40, 40],
];

const COUNTS: [usize; 7] = [1, 6, 40, 300, 2000, 12_000, 70_000];

/// Grids of this side are tried too, plain and slanted.
const GRIDS: [usize; 3] = [12, 60, 250];

/// `auto` should take at most so many times as long as the best.
const TOLERANCE: f64 = 1.2;

/// The time for each case.
const BUDGET: Duration = Duration::from_millis(20);

/// So short a race is easily disturbed. A miss is decided by a second, this many times as long.
const SECOND_RACE: u32 = 10;

/// A case is left out if the planner expects it to take longer than this, and an algorithm if it
/// expects `HOPELESS` times as long as for `auto`.
const LONGEST: Duration = Duration::from_millis(60);
const HOPELESS: u32 = 8;

pub fn measure(settings: &Settings) -> Result<Vec<Table>> {
    let mut tables = vec![
        Table::new(
            "The planner",
            "The time of `auto` over that of the fastest algorithm by name, for twelve shapes of one \
             to three variables at 1 to 70,000 random points, and for grids. Left out are cases \
             estimated above 60 ms, and algorithms estimated at eight times `auto`. A case that \
             misses in a race of 20 ms is decided by one of 200 ms.",
            &["Ring", "Cases", "Within 20%", "Median", "Worst"],
        ),
        Table::new(
            "The planner's misses",
            "The cases above that are not within 20%.",
            &["Ring", "Case", "Chosen", "Time", "Best", "Time", "Ratio"],
        ),
    ];
    for (name, modulus) in
        MODULI.into_iter().chain([("10^9 + 7", 1_000_000_007), ("2^40", 1 << 40)])
    {
        sweep(&mut tables, settings, name, &zn(modulus))?;
    }
    sweep(&mut tables, settings, "BLS12-381", &BigZn::bls12_381())?;
    sweep(&mut tables, settings, "GF(59^4)", &Extension::of_degree(&zn(59), 4)?)?;
    sweep(&mut tables, settings, "GF(2^64)", &BinaryField::of_degree(64)?)?;
    let complex = Extension::new(&Poly::from_ints(&Zn::mersenne31(), [1, 0, 1]))?;
    sweep(&mut tables, settings, "Mersenne-31[i]", &complex)?;
    sweep(&mut tables, settings, "f64", &Reals::new())?;
    Ok(tables)
}

fn sweep<R: Ring>(tables: &mut [Table], settings: &Settings, name: &str, ring: &R) -> Result<()> {
    let scattered = SHAPES[..settings.pick(SHAPES.len(), 2)]
        .iter()
        .flat_map(|shape| COUNTS.map(|count| (format!("{shape:?} at {count}"), shape, count)));
    let scattered = scattered.map(|(case, shape, count)| (case, Job::random(ring, shape, count)));
    let grids = GRIDS[..settings.pick(GRIDS.len(), 1)].iter().flat_map(|&n| {
        let grid = Job::grid(ring, n).shuffled();
        [
            (format!("slanted grid of side {n}"), grid.clone().slanted()),
            (format!("grid of side {n}"), grid),
        ]
    });
    let mut ratios = Vec::new();
    for (case, job) in scattered.chain(grids) {
        let Some(times) = times(settings, &job)? else { continue };
        let (auto, named) = (times[0], times[1..].iter());
        let best = named.fold(times[1], |a, &b| if b.1 < a.1 { b } else { a });
        let ratio = auto.1 / best.1;
        ratios.push(ratio);
        if ratio > TOLERANCE {
            let (case, chosen) = (text(case), text(auto.0));
            tables[1].row([
                text(name),
                case,
                chosen,
                Time(auto.1),
                text(best.0),
                Time(best.1),
                Number(ratio),
            ]);
        }
    }
    ratios.sort_by(f64::total_cmp);
    let (cases, good) = (ratios.len(), ratios.partition_point(|&ratio| ratio <= TOLERANCE));
    tables[0].row([
        text(name),
        text(cases),
        text(good),
        Number(ratios[cases / 2]),
        Number(ratios[cases - 1]),
    ]);
    Ok(())
}

/// The choice and the time of `auto`, and then the time of each algorithm that could beat it.
fn times<R: Ring>(settings: &Settings, job: &Job<R>) -> Result<Option<Vec<(Algorithm, f64)>>> {
    let expected = job.plan(&Options::new())?.estimated_time();
    if expected > settings.pick(LONGEST, LONGEST / 20) {
        return Ok(None);
    }
    let (mut chosen, mut runs) = (Vec::new(), Vec::new());
    for &algorithm in unstable::ALGORITHMS {
        let options = Options::new().algorithm(algorithm);
        // Over floats the others are not accurate, so they are no rivals.
        let is_safe =
            job.p.ring().is_exact() || !matches!(algorithm, Algorithm::Nz | Algorithm::AffineGrid);
        if let Ok(plan) = job.plan(&options)
            && is_safe
            && plan.estimated_time() <= HOPELESS * expected
            && job.values(&options).is_ok()
        {
            chosen.push(plan.algorithm());
            runs.push(move || job.time(&options));
        }
    }
    let mut contenders: Vec<Contender> = runs.iter_mut().map(|run| run as _).collect();
    let budget = settings.pick(BUDGET, Duration::ZERO);
    let mut times = race_for(budget, &mut contenders);
    if times.iter().any(|time| times[0] > TOLERANCE * time) {
        times = race_for(SECOND_RACE * budget, &mut contenders);
    }
    Ok(Some(chosen.into_iter().zip(times).collect()))
}
