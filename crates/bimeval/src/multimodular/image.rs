//! An evaluation modulo one prime.

use fastpoly::raw::Bulk;

use super::{job::Job, numbers};
use crate::{
    Extension, MPoly, Options, Plan, Poly, Result, Ring, Zn, nz, planner::Planner, points,
};

/// The polynomial and the points modulo a prime, with one residue for each fraction.
pub(super) struct Image<'a> {
    job: &'a Job<'a>,
    prime: Zn,
    coeffs: Vec<u64>,
    coordinates: Vec<Vec<u64>>,
}

impl<'a> Image<'a> {
    /// `None` if the prime divides a denominator.
    pub(super) fn new(job: &'a Job, prime: u64) -> Option<Self> {
        let prime = Zn::new(prime).ok()?;
        let coeffs = numbers::residues(&prime, &job.coeffs)?;
        let coordinates = job.coordinates.iter().map(|xs| numbers::residues(&prime, xs));
        Some(Self { coordinates: coordinates.collect::<Option<_>>()?, job, prime, coeffs })
    }

    /// The plan for this prime.
    pub(super) fn plan(&self, options: &Options) -> Result<Plan> {
        let Some(ring) = self.extension()? else {
            return self.with_planner(&self.prime, |a| a[0], options, |task| Ok(task.choose()?.1));
        };
        let element = |a: &[u64]| ring.collect(a.iter().copied());
        self.with_planner(&ring, element, options, |task| Ok(task.choose()?.1))
    }

    /// The residues of the values, each times its [`Job::denominator`]: those of integers.
    pub(super) fn numerators(&self, options: &Options) -> Result<Vec<u64>> {
        let (mut values, bulk) = (self.values(options)?, self.prime.bulk());
        bulk.scale(&mut values, &self.prime.big_int(&self.job.common));
        for (denominators, exponent) in self.job.powers() {
            let repeated = |d| std::iter::repeat_n(self.prime.big_int(d), self.job.ring.degree());
            let mut squares: Vec<_> = denominators.iter().flat_map(repeated).collect();
            for bit in 0..u64::BITS - exponent.leading_zeros() {
                if exponent >> bit & 1 == 1 {
                    bulk.mul(&mut values, &squares);
                }
                let factors = squares.clone();
                bulk.mul(&mut squares, &factors);
            }
        }
        Ok(values)
    }

    fn values(&self, options: &Options) -> Result<Vec<u64>> {
        let Some(ring) = self.extension()? else {
            return self.with_planner(&self.prime, |a| a[0], options, run);
        };
        let values = self.with_planner(&ring, |a| ring.collect(a.iter().copied()), options, run)?;
        let padded = |a| ring.coeffs(a).iter().copied().chain(std::iter::repeat(0));
        Ok(values.iter().flat_map(|a| padded(a).take(ring.degree())).collect())
    }

    fn extension(&self) -> Result<Option<Extension<Zn>>> {
        let image =
            |h: Vec<_>| Poly::new(&self.prime, h.into_iter().map(|c| self.prime.big_int(c)));
        Ok(self.job.ring.modulus().map(|h| Extension::new(&image(h))).transpose()?)
    }

    fn with_planner<R: Ring, T>(
        &self,
        ring: &R,
        element: impl Fn(&[u64]) -> R::Elem,
        options: &Options,
        task: fn(&Planner<R>) -> Result<T>,
    ) -> Result<T> {
        let elements = |residues: &Vec<u64>| -> Vec<_> {
            residues.chunks(self.job.ring.degree()).map(&element).collect()
        };
        let p = &MPoly::from_canonical(ring, self.job.shape, elements(&self.coeffs));
        let points: Vec<_> = self.coordinates.iter().map(elements).collect();
        let prepared = &nz::Prepared::new();
        task(&Planner { p, points: &points::borrowed(&points), options, prepared })
    }
}

fn run<R: Ring>(planner: &Planner<R>) -> Result<Vec<R::Elem>> {
    Ok(planner.run(&|_| ())?.0)
}
