//! Evaluation modulo many word primes, by any recipe, and one Chinese remainder step for each value.
//!
//! A prime that divides a denominator is passed over. One that makes points collide does no harm,
//! since every algorithm takes repeated points.

use std::borrow::Cow;

use fastpoly::unstable::{
    memory,
    model::Numbers,
    raw::{self, Bulk, RawExtension},
    rns::{self, IntegerCrt},
    threads,
};

use super::{
    cost,
    fractions::{self, Fractions, Magnitudes},
};
use crate::{
    Algorithm, Error, Extension, Poly, Result, Ring, Ties, Zn,
    job::Job,
    kept::Shelf,
    planner,
    points::{self, Meter, Values},
    polys::Polys,
    recipe::{Recipe, Route},
    run,
    terms::Terms,
};

/// The primes lie below 2 to this power, so that they fit the vector lanes.
pub(super) const PRIME_BITS: u32 = 50;

/// Each is one more than a multiple of 2 to this power, so that it has its own transforms.
const TWO_ADICITY: u32 = 24;

/// So many primes may fail to carry an algorithm before the blame goes to the points.
const UNLUCKY_PRIMES: usize = 3;
/// The most bits in a value. The primes above 2⁴⁹ have more between them.
const MAX_BITS: f64 = (1u64 << 26) as f64;
/// The bytes for a fraction of the input: in its list, and in the images that are in use.
const LISTED: f64 = 64.0;

/// From the largest down.
fn primes() -> impl Iterator<Item = u64> {
    rns::primes(PRIME_BITS, TWO_ADICITY)
}

/// The recipe by primes, unless it cannot beat a `rival` of so many nanoseconds, or the algorithm applies
/// modulo none of the first few.
#[inline]
pub(super) fn plan(
    job: &Job<Numbers>,
    input: &Fractions,
    sizes: &Magnitudes,
    rival: f64,
) -> Option<Recipe> {
    // A bit for the sign, and one to round by.
    let bits = sizes.bits + 2.0;
    let count = (bits / f64::from(PRIME_BITS)).ceil();
    let results = job.polys.len() * job.count() * input.ring.degree();
    let overhead = cost::overhead(count, sizes.words, results);
    let bytes = count * (size_of::<u64>() * results) as f64 + LISTED * input.listed();
    let by_primes = |each| Route::Primes { bits, count: count as usize, each };
    if bits > MAX_BITS || overhead >= rival || bytes > job.terms.room {
        return None;
    } else if !memory::has_room(bytes) {
        // To list the fractions might fail already, so the planner hears of the memory without that.
        let each = Box::new(Recipe { route: Route::Horner, time: 0.0, bytes: 0.0 });
        return Some(Recipe { route: by_primes(each), time: overhead, bytes });
    }
    let mut choices = vec![terms_for_a_prime(job, false)];
    // The image of a number field is rarely a field, but nearly all of its elements are units.
    let patience = rival.min(sizes.horner) / 4.0;
    let is_field = |ring: &Extension<_>| ring.bulk().is_field_within(patience) == Some(true);
    if job.terms.algorithm == Algorithm::Auto && input.ring.extension.is_some_and(is_field) {
        choices.push(terms_for_a_prime(job, true));
    }
    let mut images =
        primes().filter_map(|prime| ModuloPrime::new(job, input, prime)).take(UNLUCKY_PRIMES);
    let each = images.find_map(|image| {
        let recipes = choices.iter().filter_map(|&terms| image.plan(terms).ok());
        recipes.min_by(|a, b| a.time.total_cmp(&b.time))
    })?;
    let (time, bytes) = (overhead + count * each.time, bytes + each.bytes);
    Some(Recipe { route: by_primes(each.into()), time, bytes })
}

/// The terms of `job` modulo a prime. If it `is_nz`, that runs though the image may be no field.
fn terms_for_a_prime<'a>(job: &Job<'a, Numbers>, is_nz: bool) -> Terms<'a> {
    let terms = job.terms.within("primes");
    match terms.ties {
        _ if is_nz => Terms { algorithm: Algorithm::Nz, ties: Ties::Spread, ..terms },
        Ties::ShearOrdered => Terms { ties: Ties::Spread, ..terms },
        _ => terms,
    }
}

/// The values of `job`, from primes whose product has so many `bits` and the recipe for `each` of them;
/// unless that fails for most primes. The `meter` counts bits.
#[inline]
pub(super) fn run(
    job: &Job<Numbers>,
    input: &Fractions,
    (bits, each): (f64, &Recipe),
    meter: &Meter,
) -> Result<Option<Values<Numbers>>> {
    let terms = terms_for_a_prime(job, matches!(each.route, Route::Nz(..)));
    // Points that form a grid modulo one prime need not do so modulo another, and a ring that is a field
    // modulo one need not be modulo another. Then each prime has its own recipe.
    let reads_points =
        matches!(each.route, Route::Grid(..) | Route::AffineGrid(_) | Route::Sheared(_));
    let shared = (!reads_points && input.ring.extension.is_none()).then_some(each);
    let modulo = |prime| {
        let numerators = ModuloPrime::new(job, input, prime)?.numerators(terms, shared);
        Some(numerators.inspect(|_| meter.advance(PRIME_BITS.into())))
    };
    Ok(residues(bits, each.time, &modulo)?.map(|(primes, residues)| lift(input, primes, residues)))
}

/// The residues of the numerators of all values modulo a prime, unless that divides a denominator.
type Modulo<'a> = &'a (dyn Fn(u64) -> Option<Result<Vec<u64>>> + Sync);
/// Some primes, and a list of residues for each.
type Remainders = (Vec<u64>, Vec<Vec<u64>>);

/// The residues modulo primes whose product has the `missing` bits, each of which takes `time`.
fn residues(mut missing: f64, time: f64, modulo: Modulo) -> Result<Option<Remainders>> {
    let (mut candidates, mut found, mut failures) = (primes(), Remainders::default(), 0);
    while missing > 0.0 {
        // Rounds keep the images in memory few, and notice early an algorithm that fails.
        let wanted = (missing / f64::from(PRIME_BITS)).ceil() as usize;
        let round = wanted.min(4 * threads::threads_for(time * wanted as f64));
        let round: Vec<_> = candidates.by_ref().take(round).collect();
        if round.is_empty() || failures > UNLUCKY_PRIMES + found.0.len() {
            return Ok(None);
        }
        for (&prime, numerators) in
            round.iter().zip(threads::map_range(round.len(), time, &|k| modulo(round[k])))
        {
            match numerators {
                Some(Ok(numerators)) => {
                    missing -= (prime as f64).log2();
                    found.extend([(prime, numerators)]);
                }
                Some(Err(error @ Error::OutOfMemory { .. })) => return Err(error),
                Some(Err(_)) => failures += 1,
                None => {}
            }
        }
    }
    Ok(Some(found))
}

/// The values whose numerators have these `residues` modulo the `primes`.
#[inline]
fn lift(input: &Fractions, primes: Vec<u64>, mut residues: Vec<Vec<u64>>) -> Values<Numbers> {
    let crt = IntegerCrt::new(primes);
    crt.prepare(&mut residues);

    let degree = input.ring.degree();
    let time = cost::remaindering(residues.len() as f64);
    let (share, count) = (threads::least_share(time), input.count());
    let total = input.common.len() * count;
    let reconstruct = |number: usize| -> Vec<_> {
        let mut ys = Vec::new();
        let value = |k: usize| {
            let numerators = (k * degree..(k + 1) * degree).map(|at| {
                ys.clear();
                ys.extend(residues.iter().map(|list| list[at]));
                crt.integer(&ys)
            });
            input.ring.element(numerators, &input.denominator(k / count, k % count))
        };
        (number * share..total.min((number + 1) * share)).map(value).collect()
    };
    let shares = threads::map_range(total.div_ceil(share), time * share as f64, &reconstruct);
    let mut values = shares.into_iter().flatten();
    input.common.iter().map(|_| values.by_ref().take(count).collect()).collect()
}

/// The polynomials and the points modulo a prime, with one residue for each fraction.
struct ModuloPrime<'a, 'n> {
    input: &'a Fractions<'n>,
    prime: Zn,
    /// The images of the [`Fractions::lists`].
    lists: Vec<Vec<u64>>,
    shelf: Shelf,
}

impl<'a, 'n> ModuloPrime<'a, 'n> {
    /// `None` if the prime divides a denominator.
    fn new(job: &Job<Numbers>, input: &'a Fractions<'n>, prime: u64) -> Option<Self> {
        let (shelf, prime) = (job.shelf.part(&prime), Zn::new(prime).ok()?);
        let lists = input.lists().iter().map(|list| fractions::residues(&prime, list));
        Some(Self { input, lists: lists.collect::<Option<_>>()?, prime, shelf })
    }

    #[inline]
    fn plan(&self, terms: Terms) -> Result<Recipe> {
        match self.extension()? {
            None => self.with_job(&self.prime, |a| a[0], terms, planner::choose),
            Some(ring) => {
                self.with_job(&ring, |a| ring.collect(a.iter().copied()), terms, planner::choose)
            }
        }
    }

    /// The residues of the values, each times its [`Fractions::denominator`]: those of integers.
    /// One polynomial follows the other.
    #[inline]
    fn numerators(&self, terms: Terms, recipe: Option<&Recipe>) -> Result<Vec<u64>> {
        let (mut values, bulk) = (self.values(terms, recipe)?, self.prime.bulk());
        let len = (self.input.count() * self.input.ring.degree()).max(1);
        for (values, common) in values.chunks_mut(len).zip(&self.input.common) {
            bulk.scale(values, &self.prime.big_int(common));
        }
        for (denominators, exponent) in self.input.powers() {
            let repeated = |d| std::iter::repeat_n(self.prime.big_int(d), self.input.ring.degree());
            let bases: Vec<_> = denominators.iter().flat_map(repeated).collect();
            let powers = raw::pow_each(&self.prime, &bases, exponent);
            values.chunks_mut(len).for_each(|values| bulk.mul(values, &powers));
        }
        Ok(values)
    }

    /// The residues of the values, by this `recipe` or else by one for this prime.
    #[inline]
    fn values(&self, terms: Terms, recipe: Option<&Recipe>) -> Result<Vec<u64>> {
        let Some(ring) = self.extension()? else {
            let values = |job: &Job<Zn>| match recipe {
                Some(recipe) => run::run(recipe, job, &|_| ()),
                None => run::solve(job, &|_| ()),
            };
            return Ok(self.with_job(&self.prime, |a| a[0], terms, values)?.concat());
        };
        let element = |a: &[u64]| ring.collect(a.iter().copied());
        let values = self.with_job(&ring, element, terms, |job| run::solve(job, &|_| ()))?.concat();
        let padded = |a| ring.coeffs(a).iter().copied().chain(std::iter::repeat(0));
        Ok(values.iter().flat_map(|a| padded(a).take(ring.degree())).collect())
    }

    #[inline]
    fn extension(&self) -> Result<Option<Extension<Zn>>> {
        let image =
            |h: Vec<_>| Poly::new(&self.prime, h.into_iter().map(|c| self.prime.big_int(c)));
        Ok(self.input.ring.modulus().map(|h| Extension::new(&image(h))).transpose()?)
    }

    fn with_job<R: Ring, T>(
        &self,
        ring: &R,
        element: impl Fn(&[u64]) -> R::Elem,
        terms: Terms,
        task: impl FnOnce(&Job<R>) -> T,
    ) -> T {
        let elements =
            |residues: &Vec<u64>| residues.chunks(self.input.ring.degree()).map(&element).collect();
        let mut tables: Vec<Cow<[_]>> = self.lists.iter().map(elements).collect();
        let points = tables.split_off(self.input.common.len());
        let (polys, points) =
            (Polys::new(ring, self.input.shape, tables), points::borrowed(&points));
        task(&Job { shelf: &self.shelf, ..Job::new(&polys, &points, terms) })
    }
}
