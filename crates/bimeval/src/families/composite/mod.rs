//! Z/n for a composite n, where not every difference is a unit.
//!
//! The modulus is split into coprime parts, and the values modulo these are put together by the
//! Chinese remainder theorem. A prime is a field. Modulo a power of a small prime the polynomial has
//! short [`remainders`]. Modulo any other part nearly all differences are units, so `nz` runs, and
//! leaves to a division-free algorithm the few points at which it cannot.

mod remainders;

use fastpoly::{
    Residue,
    unstable::{
        cost::{Costs, WORD_PRODUCT},
        factor::{self, Part},
        model::Maps,
        raw::Bulk,
    },
};

use crate::{
    Algorithm, BigInt, BigUint, BigZn, Result, Ring, Ties, Zn,
    job::{Family, Job},
    planner::{self, Estimates, WORTH_PLANNING},
    points::{self, Meter, Progress, Values},
    polys::Polys,
    recipe::{Recipe, Route},
    run,
    terms::{Local, Terms},
};

/// The share of the time of a classical algorithm that factoring may take.
const FACTORING_SHARE: f64 = 0.05;
/// Fewer points gain nothing by `nz`, which is all that a modulus without known factors offers.
const FEW_POINTS: usize = 16;

pub(crate) const fn family<R: Modular>() -> Family<R> {
    Family { plan: |job| planner::kept(job, plan), run }
}

fn plan<R: Modular>(job: &Job<R>) -> Result<Recipe> {
    let (ring, terms) = (job.ring(), job.terms);
    let is_named = terms.algorithm == Algorithm::Split;
    let Some(parts) = parts_worth_knowing(job) else { return planner::in_any_ring(job) };
    let mut best = modulo_a_part(job, parts.first().filter(|_| parts.len() == 1))?;
    let (polys, count) = (job.expected_polys(), job.count());
    let elements = polys * job.polys.size() + (job.points.len() + polys) * count;
    let least = parts.len() as f64 * conversion(&Costs::of(ring), elements);
    if parts.len() == 1 || !is_named && terms.outline.is_any() && best.time < 2.0 * least {
        return Ok(best);
    }
    let (mut recipes, mut time, mut bytes) = (Vec::new(), least, 0f64);
    for part in parts {
        // Modulo a large part few points meet, so they form no grid that they did not form before. Only
        // a shear would read them besides.
        let is_scattered = part.modulus > count.into()
            && terms.ties == Ties::Spread
            && !matches!(best.route, Route::Grid(..) | Route::AffineGrid(_));
        let job = &Job { terms: Terms { is_scattered, ..terms }, ..*job };
        let recipe = match ring.modulo(&part.modulus)? {
            PartRing::Words(maps) => with_image(job, &maps, &|job| modulo_a_part(job, Some(&part))),
            PartRing::Alike(maps) => with_image(job, &maps, &|job| modulo_a_part(job, Some(&part))),
        }?;
        (time, bytes) = (time + recipe.time, bytes.max(recipe.bytes));
        recipes.push((part.modulus, recipe));
    }
    bytes += elements as f64 * ring.bulk().most_bytes(0.0);
    let split = Recipe { route: Route::Parts(recipes), time, bytes };
    if is_named {
        return Ok(split);
    }
    planner::consider(&mut best, Some(split), terms);
    Ok(best)
}

/// The parts of the modulus, unless it is prime or the job is better off without them.
fn parts_worth_knowing<R: Modular>(job: &Job<R>) -> Option<Vec<Part>> {
    let (ring, terms) = (job.ring(), job.terms);
    let is_named = terms.algorithm == Algorithm::Split;
    let is_open = is_named || terms.algorithm == Algorithm::Auto;
    if !is_open || job.is_grid || job.count() == 0 || ring.is_known_field() {
        return None;
    }
    let (estimates, is_free) = (Estimates::of(job), !is_named && terms.outline.is_any());
    let is_slight = |time: f64| is_free && time < WORTH_PLANNING;
    if is_slight(estimates.horner().time) {
        return None;
    }
    let classical = estimates.classical().time;
    // A prime that is too dear to recognise is a part like any other.
    let is_prime = || ring.bulk().is_field_within(FACTORING_SHARE * classical) == Some(true);
    if is_slight(classical) || is_prime() {
        return None;
    }
    let patience = FACTORING_SHARE * classical + if is_named { 1e6 * WORD_PRODUCT } else { 0.0 };
    let parts = factor::parts(&ring.n(), patience);
    let may_be_prime = || parts.len() == 1 && ring.bulk().is_field_within(0.0).is_none();
    (!is_free || job.count() >= FEW_POINTS || !may_be_prime()).then_some(parts)
}

/// The nanoseconds to take a job of so many `elements` to one part, and its values back.
fn conversion(costs: &Costs, elements: usize) -> f64 {
    elements as f64 * 1.5 * costs.scalar + 2000.0 * WORD_PRODUCT
}

/// The fastest recipe for `job`, whose modulus is this `part` if it is known to be one.
#[inline(never)]
fn modulo_a_part<R: Ring>(job: &Job<R>, part: Option<&Part>) -> Result<Recipe> {
    let terms = Terms { algorithm: Algorithm::Auto, ..job.terms };
    let Some(part) = part.filter(|_| job.ring().bulk().is_field_within(0.0) != Some(true)) else {
        return planner::in_any_ring(&Job { terms, ..*job });
    };
    let local = Local {
        cofactor: part.prime.map_or(1u8.into(), |p| &part.modulus / p).into(),
        classes: part.prime.and_then(|p| p.try_into().ok()).unwrap_or(usize::MAX),
    };
    let job = &Job { terms: Terms { ties: Ties::Spread, local: Some(&local), ..terms }, ..*job };
    let mut best = planner::in_any_ring(job)?;
    planner::consider(&mut best, remainders::plan(&Estimates::of(job), part), terms);
    Ok(best)
}

fn run<R: Modular>(recipe: &Recipe, job: &Job<R>, progress: Progress) -> Result<Values<R>> {
    let (ring, n) = (job.ring(), job.ring().n());
    let parts = match &recipe.route {
        &Route::Classes { step, len, .. } => {
            return remainders::run((step, len), recipe.time, job, &n, progress);
        }
        Route::Parts(parts) => parts,
        _ => unreachable!("a route of another family"),
    };
    let meter = Meter::in_turns(progress, job.count(), parts.len());
    let mut values = points::zeros(job.polys, job.count());
    for (part, recipe) in parts {
        let (shelf, progress) = (&job.shelf.part(part), &|points| meter.advance(points as f64));
        let found = match ring.modulo(part)? {
            PartRing::Words(maps) => run_in_image(recipe, &Job { shelf, ..*job }, &maps, progress),
            PartRing::Alike(maps) => run_in_image(recipe, &Job { shelf, ..*job }, &maps, progress),
        }?;
        // This is one modulo the part, and zero modulo the others.
        let others = &n / part;
        let idempotent = BigInt::from(others.modinv(part).expect("the parts are coprime") * others);
        for (values, found) in values.iter_mut().zip(found) {
            ring.bulk().add_scaled(values, &ring.big_int(&idempotent), &found);
        }
    }
    meter.finish();
    Ok(values)
}

/// The values of `job` modulo a part, as elements of the whole ring.
#[inline(never)]
fn run_in_image<R: Ring, M: Modular>(
    recipe: &Recipe,
    job: &Job<R>,
    maps: &Maps<R, M>,
    progress: Progress,
) -> Result<Values<R>> {
    let values = with_image(job, maps, &|job| run::run(recipe, job, progress))?;
    Ok(values.into_iter().map(|values| maps.to_ring(values)).collect())
}

/// Does `task` for the image of `job` modulo a part.
#[inline(never)]
fn with_image<R: Ring, M: Modular, T>(
    job: &Job<R>,
    maps: &Maps<R, M>,
    task: &dyn Fn(&Job<M>) -> T,
) -> T {
    let tables = job.polys.tables.iter().map(|table| maps.to_model(table)).collect();
    let polys = Polys::new(maps.model(), job.shape(), tables).reduced();
    let image = |column: &&[R::Elem]| match job.terms.is_scattered {
        true => vec![maps.model().zero(); column.len()],
        false => maps.to_model(column).into_owned(),
    };
    let points: Vec<_> = job.points.iter().map(image).collect();
    let (points, family) = (points::borrowed(&points), Some(&family()));
    task(&Job { family, shelf: job.shelf, ..Job::new(&polys, &points, job.terms.within("parts")) })
}

/// Z/n.
pub(crate) trait Modular: Ring {
    fn n(&self) -> BigUint;

    /// Whether n is prime, if that costs nothing to tell.
    fn is_known_field(&self) -> bool;

    /// The ring modulo a `part` of n.
    fn modulo(&self, part: &BigUint) -> Result<PartRing<Self>>;
}

/// A part of Z/n in the fastest type of ring that holds it, with maps that reduce and lift.
pub(crate) enum PartRing<R: Ring> {
    Words(Maps<R, Zn>),
    Alike(Maps<R, R>),
}

impl Modular for Zn {
    fn n(&self) -> BigUint {
        self.modulus().into()
    }

    fn is_known_field(&self) -> bool {
        self.is_field()
    }

    fn modulo(&self, part: &BigUint) -> Result<PartRing<Self>> {
        let ring = Self::new(part.iter_u64_digits().sum())?.with_simd(self.simd());
        Ok(PartRing::Words(Maps::new(ring.clone(), move |&a| ring.canonical(a), |a| a)))
    }
}

impl Modular for BigZn {
    fn n(&self) -> BigUint {
        self.modulus().clone()
    }

    fn is_known_field(&self) -> bool {
        false
    }

    #[inline]
    fn modulo(&self, part: &BigUint) -> Result<PartRing<Self>> {
        if let Ok(q) = u64::try_from(part) {
            let reduce = move |a: &Residue| (BigUint::from(a) % q).iter_u64_digits().sum();
            let ring = Zn::new(q)?.with_simd(self.simd());
            return Ok(PartRing::Words(Maps::new(ring, reduce, Residue::from)));
        }
        let ring = Self::new(part.clone())?.with_simd(self.simd());
        Ok(PartRing::Alike(Maps::new(
            ring.clone(),
            move |a: &Residue| ring.canonical(a.clone()),
            |a| a,
        )))
    }
}
