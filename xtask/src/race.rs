//! Timing several contenders against each other.

use std::{
    hint::black_box,
    time::{Duration, Instant},
};

use rayon::{ThreadPool, ThreadPoolBuilder};

use crate::Settings;

/// Does its work once, and returns the seconds of the part that counts.
pub type Contender<'a> = &'a mut dyn FnMut() -> f64;

/// Rounds go on for this long, but there are at least `MIN_ROUNDS` unless each
/// contender takes `LONGEST`.
const BUDGET: Duration = Duration::from_millis(400);
const MIN_ROUNDS: usize = 3;
const LONGEST: Duration = Duration::from_secs(4);

/// In each round a contender repeats for this long, so that it also runs with warm caches.
const TURN: Duration = Duration::from_millis(10);

/// The seconds that `work` takes, which include dropping its result.
pub fn timed<T>(work: impl FnOnce() -> T) -> f64 {
    let start = Instant::now();
    drop(black_box(work()));
    start.elapsed().as_secs_f64()
}

/// The best time of each contender. They take turns, so that all meet the same disturbances.
pub fn race<const N: usize>(settings: &Settings, mut contenders: [Contender; N]) -> [f64; N] {
    let best = race_for(settings.pick(BUDGET, Duration::ZERO), &mut contenders);
    std::array::from_fn(|i| best[i])
}

/// [`race`], for any number of contenders and about this long.
pub fn race_for(budget: Duration, contenders: &mut [Contender]) -> Vec<f64> {
    let turn = TURN.min(budget / 20);
    let (start, mut best) = (Instant::now(), vec![f64::INFINITY; contenders.len()]);
    for round in 1.. {
        for (contender, best) in contenders.iter_mut().zip(&mut best) {
            let start = Instant::now();
            *best = best.min(contender());
            while start.elapsed() < turn {
                *best = best.min(contender());
            }
        }
        let is_enough = round >= MIN_ROUNDS || budget.is_zero();
        if start.elapsed() >= if is_enough { budget } else { LONGEST * contenders.len() as u32 } {
            break;
        }
    }
    best
}

/// A pool of so many `threads`.
pub fn pool(threads: usize) -> ThreadPool {
    ThreadPoolBuilder::new().num_threads(threads).build().expect("threads can be started")
}
