//! Horner's rule by halves, in time soft-linear in the size of a value over Z or Q.
//!
//! At `x = a/b`, the n coefficients of `p = p₀ + Xʰ p₁` give the integer
//! `bⁿ⁻¹ p(x) = bⁿ⁻ʰ · (bʰ⁻¹ p₀(x)) + aʰ · (bⁿ⁻ʰ⁻¹ p₁(x))`. So all products have factors of like
//! size, a half that is zero costs nothing, and only the last fraction is brought to lowest terms.

use std::{borrow::Cow, collections::BTreeMap};

use fastpoly::unstable::{
    model::{Number, Numbers},
    raw::Bulk,
    threads,
};

use super::{cost::LEAF_BITS, fractions::Fractions};
use crate::{Ring, job::Job, points::Progress};

/// The values of polynomial `i` of `job`, whose fractions are the `input`, in about `time` nanoseconds.
#[inline]
pub(super) fn evaluate(
    job: &Job<Numbers>,
    i: usize,
    input: &Fractions,
    time: f64,
    progress: Progress,
) -> Vec<Number> {
    let (ring, mut coeffs) = (job.ring(), Cow::Borrowed(job.polys.table(i)));
    if input.common[i].bits() > 1 {
        ring.bulk().scale(coeffs.to_mut(), &ring.big_int(&input.common[i]));
    }
    let value = |k: usize| {
        let axis = |((xs, denominators), &len): ((&&[Number], &Vec<_>), _)| {
            let b = denominators.get(k).filter(|b: &&crate::BigInt| b.bits() > 1);
            Coordinate::new(ring, &xs[k], b.map(|b| ring.big_int(b)), len)
        };
        let mut axes: Vec<_> =
            job.points.iter().zip(&input.denominators).zip(input.shape).map(axis).collect();
        let cleared = [whole(ring, &coeffs, &mut axes)];
        let numerators = input.ring.fractions(&cleared).into_iter().map(|[n, _]| n.clone());
        let value = input.ring.element(numerators, &input.denominator(i, k));
        progress(1);
        value
    };
    threads::map_range(job.count(), time / job.count() as f64, &value)
}

/// One coordinate `a/b`, and the length of the polynomial in its variable.
struct Coordinate {
    a: KnownPowers,
    b: Option<KnownPowers>,
    len: usize,
    /// The most coefficients for plain Horner's rule.
    leaf: usize,
}

impl Coordinate {
    #[inline]
    fn new(ring: &Numbers, x: &Number, b: Option<Number>, len: usize) -> Self {
        let (a, leaf) = match &b {
            Some(b) => (ring.mul(x, b), 1),
            None => (x.clone(), (LEAF_BITS / ring.bulk().height(x).max(1.0)) as usize),
        };
        Self { a: KnownPowers::new(a), b: b.map(KnownPowers::new), len, leaf }
    }
}

/// The powers of a number that have been needed so far: at most two for each level of halving.
struct KnownPowers(BTreeMap<usize, Number>);

impl KnownPowers {
    fn new(base: Number) -> Self {
        Self([(1, base)].into())
    }

    /// For an `exponent` from one on.
    #[inline]
    fn get(&mut self, ring: &Numbers, exponent: usize) -> &Number {
        if !self.0.contains_key(&exponent) {
            let halves = [exponent / 2, exponent.div_ceil(2)];
            halves.into_iter().for_each(|half| _ = self.get(ring, half));
            self.0.insert(exponent, ring.mul(&self.0[&halves[0]], &self.0[&halves[1]]));
        }
        &self.0[&exponent]
    }

    #[inline]
    fn times(&mut self, ring: &Numbers, exponent: usize, c: Number) -> Number {
        if ring.is_zero(&c) { c } else { ring.mul(&c, self.get(ring, exponent)) }
    }
}

/// The value of an array with these `axes`, times each denominator to the degree of its axis.
#[inline]
fn whole(ring: &Numbers, coeffs: &[Number], axes: &mut [Coordinate]) -> Number {
    match axes {
        [] => coeffs[0].clone(),
        [first, others @ ..] => part(ring, coeffs, first.len, first, others),
    }
}

/// The value of the polynomial in `len` neighbouring slabs along `axis`.
#[inline]
fn part(
    ring: &Numbers,
    coeffs: &[Number],
    len: usize,
    axis: &mut Coordinate,
    others: &mut [Coordinate],
) -> Number {
    if len == 1 {
        return whole(ring, coeffs, others);
    } else if len <= axis.leaf && coeffs.len() == len {
        let (x, mut value) = (std::slice::from_ref(axis.a.get(ring, 1)), [ring.zero()]);
        ring.bulk().horner(coeffs, x, &mut value);
        let [value] = value;
        return value;
    }
    let half = len / 2;
    let (low, high) = coeffs.split_at(coeffs.len() / len * half);
    let mut sum = part(ring, low, half, axis, others);
    if let Some(b) = &mut axis.b {
        sum = b.times(ring, len - half, sum);
    }
    let high = part(ring, high, len - half, axis, others);
    ring.add(&sum, &axis.a.times(ring, half, high))
}
