//! Exact values over Z, Q and their extensions: evaluation modulo many word primes, by any
//! algorithm, and one Chinese remainder step for each value.
//!
//! A prime that divides a denominator is passed over. One that makes points collide does no harm,
//! since every algorithm takes repeated points.

mod crt;
mod image;
mod job;
mod numbers;
mod route;

use std::sync::atomic::{AtomicUsize, Ordering};

use fastpoly::raw::{self, is_prime};

pub(crate) use self::route::Route;
use self::{crt::Crt, image::Image, job::Job};
use crate::{Options, Ring, points::Progress};

/// The primes lie below 2 to this power, so that they fit the vector lanes.
const PRIME_BITS: u32 = 50;

/// Each is one more than a multiple of 2 to this power, so that it has its own transforms.
const TWO_ADICITY: u32 = 24;

/// So many primes may fail to carry an algorithm before the blame goes to the points.
const UNLUCKY_PRIMES: usize = 3;

/// An evaluation that is planned to go modulo primes.
struct Multimodular<'a> {
    job: Job<'a>,
    /// The product of the primes needs so many bits.
    bits: f64,
    /// The options and the nanoseconds for each prime.
    options: Options,
    each: f64,
}

/// From the largest down.
fn primes() -> impl Iterator<Item = u64> {
    let candidates = (1..1 << (PRIME_BITS - TWO_ADICITY)).rev().map(|k| k << TWO_ADICITY | 1);
    candidates.filter(|&candidate| is_prime(candidate))
}

impl Multimodular<'_> {
    /// The values in `ring`, for which this was planned, unless the algorithm fails for most primes.
    fn evaluate<R: Ring>(&self, ring: &R, progress: Progress) -> Option<Vec<R::Elem>> {
        let (primes, mut residues) = self.residues(progress)?;
        let crt = Crt::new(primes);
        crt.prepare(&mut residues);

        let (job, degree) = (&self.job, self.job.ring.degree());
        let mut values = vec![ring.zero(); job.count()];
        let time = route::remaindering(residues.len() as f64);
        let share = raw::least_share(time);
        let reconstruct = |(number, values): (usize, &mut [R::Elem])| {
            let mut ys = Vec::new();
            (number * share..).zip(values).try_for_each(|(k, value)| {
                let mut numerators = (k * degree..(k + 1) * degree).map(|at| {
                    ys.clear();
                    ys.extend(residues.iter().map(|list| list[at]));
                    crt.integer(&ys)
                });
                job.ring.assign(value, &mut numerators, &job.denominator(k))
            })
        };
        let shares = values.chunks_mut(share).enumerate();
        let done = raw::map_on_threads(shares, time * share as f64, reconstruct);
        done.into_iter().collect::<Option<()>>()?;
        Some(values)
    }

    /// Enough primes, and for each the residues of the numerators of all values.
    fn residues(&self, progress: Progress) -> Option<(Vec<u64>, Vec<Vec<u64>>)> {
        let (mut candidates, mut found) = (primes(), (Vec::new(), Vec::new()));
        let (mut missing, mut failures) = (self.bits, 0);
        let expected = (self.bits / f64::from(PRIME_BITS)).ceil() as usize;
        let share = |primes: usize| self.job.count() * primes.min(expected) / expected;
        let done = AtomicUsize::new(0);
        let modulo = |prime: u64| {
            let numerators = Image::new(&self.job, prime)?.numerators(&self.options);
            if numerators.is_ok() {
                let before = done.fetch_add(1, Ordering::Relaxed);
                progress(share(before + 1) - share(before));
            }
            Some((prime, numerators))
        };
        while missing > 0.0 {
            // Rounds keep the images in memory few, and notice early an algorithm that fails.
            let wanted = (missing / f64::from(PRIME_BITS)).ceil() as usize;
            let round = wanted.min(4 * raw::threads_for(self.each * wanted as f64));
            let round: Vec<_> = candidates.by_ref().take(round).collect();
            if round.is_empty() || failures > UNLUCKY_PRIMES + found.0.len() {
                return None;
            }
            for (prime, numerators) in
                raw::map_on_threads(round, self.each, modulo).into_iter().flatten()
            {
                match numerators {
                    Ok(numerators) => {
                        missing -= (prime as f64).log2();
                        found.extend([(prime, numerators)]);
                    }
                    Err(_) => failures += 1,
                }
            }
        }
        Some(found)
    }
}
