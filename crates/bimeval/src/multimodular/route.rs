//! The choice between the ring itself and the primes.

use std::sync::atomic::{AtomicUsize, Ordering};

use super::{
    Multimodular, PRIME_BITS, UNLUCKY_PRIMES, image::Image, job::Job, numbers::NumberRing, primes,
};
use crate::{Algorithm, Options, Plan, Result, Ring, Ties, planner::Planner, points::Progress};

/// The most bits in a value. The primes above 2⁴⁹ have more between them.
const MAX_BITS: f64 = (1u64 << 26) as f64;

/// Finding a prime and making its field, in nanoseconds.
const PRIME: f64 = 35_000.0;

/// Reducing one word of a number modulo a prime, in nanoseconds.
const REDUCTION: f64 = 4.0;

/// The Chinese remainder step, in nanoseconds: for each value, prime, and pair of primes.
const REMAINDERING: [f64; 3] = [80.0, 4.0, 0.5];

/// Where an evaluation takes place. Over Z, Q and their extensions the only rival of the primes is
/// Horner's rule: in the other algorithms the numbers grow far beyond the values.
pub(crate) struct Route<'a, R: Ring> {
    planner: &'a Planner<'a, R>,
    /// The options in the ring itself, where an algorithm that fails names the true culprit.
    in_ring: Options,
    /// The time there, if the sizes of the numbers tell it better than the planner can.
    time: Option<f64>,
    modular: Option<(Multimodular<'a>, Plan)>,
}

impl<'a, R: Ring> Route<'a, R> {
    pub(crate) fn choose(planner: &'a Planner<'a, R>) -> Self {
        let mut options = planner.options.clone();
        let mut route = Self { planner, in_ring: options.clone(), time: None, modular: None };
        // The gaps between points have no meaning modulo a prime.
        match (options.ties, options.algorithm) {
            (Ties::ShearOrdered, Algorithm::Nz) => return route,
            (Ties::ShearOrdered, _) => options.ties = Ties::Spread,
            _ => (),
        }
        let Some(job) = Job::new(planner.p, planner.points) else { return route };
        let sizes = job.sizes();
        if matches!(options.algorithm, Algorithm::Auto | Algorithm::Horner) {
            (route.in_ring.algorithm, route.time) = (Algorithm::Horner, Some(sizes.horner));
        }
        let rival = route.time.unwrap_or(f64::INFINITY);

        // A bit for the sign, and one to round by.
        let bits = sizes.bits + 2.0;
        let primes = (bits / f64::from(PRIME_BITS)).ceil();
        let overhead = primes * (PRIME + REDUCTION * sizes.words)
            + job.coordinates[0].len() as f64 * remaindering(primes);
        if bits <= MAX_BITS
            && overhead < rival
            && let Some((options, mut plan)) = plan_for_one_prime(&job, &options)
        {
            (plan.time, plan.shape) = (overhead + primes * plan.time, job.shape.to_vec());
            plan.details.push(("primes", primes.to_string()));
            let modular = Multimodular { job, bits, options, each: plan.time / primes };
            route.modular = (plan.time < rival).then_some((modular, plan));
        }
        route
    }

    pub(crate) fn plan(&self) -> Result<Plan> {
        match &self.modular {
            Some((_, plan)) => Ok(plan.clone()),
            None => Ok(self.timed(self.planner_in_ring().choose()?.1)),
        }
    }

    pub(crate) fn evaluate(&self, progress: Progress) -> Result<(Vec<R::Elem>, Plan)> {
        let Some((modular, plan)) = &self.modular else {
            return self.evaluate_in_ring(progress);
        };
        let reported = AtomicUsize::new(0);
        let counted = |points: usize| {
            reported.fetch_add(points, Ordering::Relaxed);
            progress(points);
        };
        let outcome = match modular.evaluate(self.planner.p.ring(), &counted) {
            Some(values) => (values, plan.clone()),
            None => self.evaluate_in_ring(&|_| ())?,
        };
        progress(outcome.0.len() - reported.into_inner());
        Ok(outcome)
    }

    fn evaluate_in_ring(&self, progress: Progress) -> Result<(Vec<R::Elem>, Plan)> {
        let (values, plan) = self.planner_in_ring().run(progress)?;
        Ok((values, self.timed(plan)))
    }

    fn planner_in_ring(&self) -> Planner<'_, R> {
        Planner { options: &self.in_ring, ..*self.planner }
    }

    fn timed(&self, plan: Plan) -> Plan {
        Plan { time: self.time.unwrap_or(plan.time), ..plan }
    }
}

/// The nanoseconds for one integer from its residues modulo so many `primes`.
pub(super) fn remaindering(primes: f64) -> f64 {
    let [value, prime, pair] = REMAINDERING;
    value + primes * (prime + primes * pair)
}

/// The options and the plan for each prime, unless the algorithm applies to none of the first few.
fn plan_for_one_prime(job: &Job, options: &Options) -> Option<(Options, Plan)> {
    let mut choices = vec![options.clone()];
    // The image of a number field is rarely a field, but nearly all of its elements are units.
    if options.algorithm == Algorithm::Auto
        && matches!(job.ring, NumberRing::OverQ(ring) if ring.is_field())
    {
        choices.push(options.clone().algorithm(Algorithm::Nz).ties(Ties::Spread));
    }
    primes().filter_map(|prime| Image::new(job, prime)).take(UNLUCKY_PRIMES).find_map(|image| {
        let planned = |choice: &Options| Some((choice.clone(), image.plan(choice).ok()?));
        choices.iter().filter_map(planned).min_by(|a, b| a.1.time.total_cmp(&b.1.time))
    })
}
