//! Interpolation at any points and vanishing polynomials over Z and Q: modulo primes, until the answer
//! can be lifted and passes a check over Q.
//!
//! Modulo a prime a rank can only fall. So a unique solution, the lack of one at full rank, and a least
//! polynomial are proved. That the rank is not full is taken from a few random primes, each of which errs
//! only if it divides all minors of that size.

use std::hash::{BuildHasher, RandomState};

use fastpoly::unstable::{
    model::{Member, Number, Numbers},
    raw::{self, Bulk},
    rns::IntegerCrt,
};
use num_integer::Integer;

use super::{
    fractions::{self, NumberRing},
    on_grid::OverQ,
    primes::PRIME_BITS,
};
use crate::{
    BigInt, BigRational, Integers, MPoly, Options, Rationals, Result, Ring, Zn,
    error::check_room,
    inverse::{
        WHOLE_PROBLEM,
        scattered::{Samples, Solutions},
        vanishing::{Zeros, leading},
    },
    job::Job,
    points::{self, Meter, Points, Progress},
    polys::Polys,
    run,
    terms::Terms,
};

/// The primes that must agree on a rank that is not full.
const WITNESSES: usize = 4;

/// Millions of primes have transforms of this length.
const TWO_ADICITY: u32 = 20;

/// The only polynomial that takes the `samples`.
#[inline]
pub(crate) fn interpolate(
    samples: &Samples<Numbers>,
    progress: Progress,
) -> Result<MPoly<Numbers>> {
    let &Samples { ring, points, values, shape } = samples;
    if let Some(fractions) = OverQ::of(ring)? {
        let points: Vec<_> = points.iter().map(|column| fractions.images(column)).collect();
        let (points, values) = (&points::borrowed(&points), &fractions.images(values));
        return fractions.back(&interpolate(
            &Samples { ring: &fractions.ring, points, values, shape },
            progress,
        )?);
    } else if *ring != Numbers::Rationals {
        return samples.only(progress);
    }
    let (mut lifting, mut deficient) = (Lifting::default(), Vec::new());
    let meter = Meter::new(progress, WHOLE_PROBLEM, 1.0);
    for (prime, lists) in images(&[points, &[values]].concat()) {
        let (values, points) = lists.split_last().expect("the values came last");
        let solutions = Samples { ring: &prime, points: &points::borrowed(points), values, shape }
            .solve(&|_| ())?;
        match &solutions {
            Solutions { some: Some(p), dimension: 0 } => {
                meter.advance(1.0 / most_primes(p, samples.points, samples.values));
                let residues = raw::reshape(&prime, p.coeffs(), p.shape(), shape);
                if let Some(p) =
                    lifting.add(prime.modulus(), residues)?.map(|coeffs| over_q(shape, coeffs))
                    && values_of(&p, samples.points)? == samples.values
                {
                    meter.finish();
                    return Ok(p);
                }
            }
            Solutions { some: None, dimension: 0 } => {
                return Solutions { some: None, dimension: 0 }.only(shape);
            }
            _ => deficient.push(solutions),
        }
        if deficient.len() >= WITNESSES + lifting.primes() {
            let best =
                deficient.into_iter().min_by_key(|found| (found.dimension, found.some.is_some()));
            return Err(best.and_then(|found| found.only(shape).err()).expect("none is unique"));
        }
    }
    unreachable!("there are more primes than fit in memory")
}

/// The least polynomial with these `zeros`. Over Z it is the least multiple without denominators.
#[inline]
pub(crate) fn vanish(zeros: &Zeros<Numbers>, progress: Progress) -> Result<MPoly<Numbers>> {
    let &Zeros { ring, points, multiplicities, weights } = zeros;
    if let Some(fractions) = OverQ::of(ring)? {
        let (ring, points) =
            (&fractions.ring, points.iter().map(|column| fractions.images(column)));
        let p = vanish(
            &Zeros { ring, points: &points::borrowed(&points.collect::<Vec<_>>()), ..*zeros },
            progress,
        )?;
        let common =
            NumberRing::of(ring).map_or(1.into(), |numbers| numbers.denominator(p.coeffs()));
        let coeffs = p.coeffs().iter().map(|c| ring.mul(c, &ring.big_int(&common)));
        return fractions.back(&raw::mpoly(ring, p.shape(), coeffs.collect()));
    } else if *ring != Numbers::Rationals {
        return zeros.least(progress);
    }
    let (mut lifting, mut best) = (Lifting::default(), None);
    let meter = Meter::new(progress, WHOLE_PROBLEM, 1.0);
    for (prime, lists) in images(points) {
        let p = Zeros { ring: &prime, points: &points::borrowed(&lists), multiplicities, weights }
            .solve(&|_| ())?;
        meter.advance(1.0 / most_primes(&p, points, &[]));
        // An unlucky prime has a lesser leading term, or has lost a row or a column of coefficients.
        let top =
            p.terms().map(|(exponents, _)| leading(weights, [exponents[0], exponents[1]])).max();
        let found = Some((top, p.shape().to_vec()));
        if found < best {
            continue;
        } else if found > best {
            (lifting, best) = (Lifting::default(), found);
        }
        if let Some(p) = lifting
            .add(prime.modulus(), p.coeffs().to_vec())?
            .map(|coeffs| over_q(p.shape(), coeffs))
            && zeros.holds(&p, &values_of)?
        {
            meter.finish();
            return Ok(p);
        }
    }
    unreachable!("there are more primes than fit in memory")
}

/// About the most primes for an answer with the terms of this `image`. By Cramer's rule its coefficients are
/// quotients of minors, which have a column for each term; and at general points little cancels.
#[inline]
fn most_primes(image: &MPoly<Zn>, points: &Points<Numbers>, values: &[Number]) -> f64 {
    let height = |xs: &[Number]| {
        xs.iter().map(|x| Numbers::Rationals.bulk().height(x)).sum::<f64>() / xs.len().max(1) as f64
    };
    let heights: Vec<_> = points.iter().map(|xs| height(xs)).collect();
    let column = |exponents: Vec<usize>| -> f64 {
        exponents.iter().zip(&heights).map(|(&e, h)| e as f64 * h).sum()
    };
    let bits = height(values) + image.terms().map(|(exponents, _)| column(exponents)).sum::<f64>();
    ((2.0 * bits / f64::from(PRIME_BITS)) as u64 + 2).next_power_of_two() as f64
}

#[inline]
fn values_of(p: &MPoly<Numbers>, points: &Points<Numbers>) -> Result<Vec<Number>> {
    let (polys, options, family) = (Polys::of(p), Options::new(), Some(&super::family()));
    Ok(run::solve(&Job { family, ..Job::new(&polys, points, Terms::of(&options)) }, &|_| ())?
        .remove(0))
}

/// The `lists` of fractions modulo one prime after the other, from a random start.
fn images<'a>(lists: &[&'a [Number]]) -> impl Iterator<Item = (Zn, Vec<Vec<u64>>)> + use<'a> {
    let rationals = NumberRing { extension: None, is_integral: false };
    let lists: Vec<_> = lists.iter().map(|list| rationals.fractions(list)).collect();
    let half = 1 << (PRIME_BITS - TWO_ADICITY - 1);
    let candidates =
        (1..half + RandomState::new().hash_one(()) % half).rev().map(|k| k << TWO_ADICITY | 1);
    candidates.filter(|&candidate| raw::is_prime(candidate)).filter_map(move |prime| {
        let prime = Zn::new(prime).ok()?;
        let images =
            lists.iter().map(|list| fractions::residues(&prime, list)).collect::<Option<_>>()?;
        Some((prime, images))
    })
}

#[inline]
fn over_q(shape: &[usize], coeffs: Vec<BigRational>) -> MPoly<Numbers> {
    raw::mpoly(&Numbers::Rationals, shape, coeffs.into_iter().map(Rationals::wrap).collect())
}

/// A fraction is believed if it is shorter by so many bits than its residue.
const SPARE_BITS: u64 = 40;

/// The residues of one list of fractions.
#[derive(Default)]
struct Lifting {
    primes: Vec<u64>,
    residues: Vec<Vec<u64>>,
}

impl Lifting {
    fn primes(&self) -> usize {
        self.primes.len()
    }

    /// Takes the `residues` modulo one more `prime`. Each time that the primes have doubled, it returns
    /// the short fractions that have all residues so far, if there are such.
    fn add(&mut self, prime: u64, residues: Vec<u64>) -> Result<Option<Vec<BigRational>>> {
        self.primes.push(prime);
        self.residues.push(residues);
        if !self.primes.len().is_power_of_two() {
            return Ok(None);
        }
        let bytes = (self.primes.len() * size_of_val(&self.residues[0][..])) as f64;
        check_room("the answer", 4.0 * bytes, "work modulo a prime")?;
        Ok(self.fractions())
    }

    /// The solution of a linear system has few denominators. So each number is first multiplied by
    /// those before it, after which it is mostly an integer.
    fn fractions(&self) -> Option<Vec<BigRational>> {
        let (crt, mut residues) = (IntegerCrt::new(self.primes.clone()), self.residues.clone());
        crt.prepare(&mut residues);
        let modulus: BigInt = self.primes.iter().product();
        let bits = modulus.bits().saturating_sub(SPARE_BITS) / 2;
        let (mut common, mut pairs) = (BigInt::from(1), Vec::new());
        for k in 0..residues[0].len() {
            let ys: Vec<_> = residues.iter().map(|list| list[k]).collect();
            let residue = Integers.mul(&crt.integer(&ys), &common).mod_floor(&modulus);
            let (numerator, denominator) = short_fraction(residue, &modulus, bits);
            common *= denominator;
            if common.bits() > bits {
                return None;
            }
            pairs.push((numerator, common.clone()));
        }
        let reduced = |(numerator, denominator): (_, BigInt)| {
            raw::reduced_fraction(numerator, denominator.clone(), &denominator)
        };
        Some(pairs.into_iter().map(reduced).collect())
    }
}

/// The fraction with this `residue` that has the least positive denominator among those with a numerator
/// of at most so many `bits`, by Euclid's algorithm.
fn short_fraction(residue: BigInt, modulus: &BigInt, bits: u64) -> (BigInt, BigInt) {
    let (mut before, mut now) = ((modulus.clone(), BigInt::ZERO), (residue, BigInt::from(1)));
    while now.0.bits() > bits {
        fastpoly::unstable::threads::checkpoint();
        let (quotient, remainder) = before.0.div_rem(&now.0);
        let next = (remainder, before.1 - quotient * &now.1);
        before = std::mem::replace(&mut now, next);
    }
    if now.1 < BigInt::ZERO { (-now.0, -now.1) } else { now }
}
