//! From polynomials to their [`Values`] on two cosets, and back.
//!
//! The first coset holds the roots of `X^H − 1`, and the second those of `X^H + 1`. So `R = (X^H + 1) / 2` is
//! one on the first.

use std::{fmt, sync::Arc};

use fastpoly_simd::unstable::{Arithmetic, Buffer, Line, MIN_TRANSFORM};

use super::{
    forms::Forms,
    montgomery::{Montgomery, PreparedModulus, TwoSets, Values, cosets_mut},
    residues::{Reduce, Reduction, Residues},
};
use crate::{
    Modulus, Ring, bulk::Bulk, cost::Costs, modulus::RawModulus, product, rns::Planes, slices,
};

/// The roots of `X^H − 1` and of `X^H + 1`, on the planes of a ring in which two is a unit.
pub struct TwoCosets<R: Ring> {
    ring: R,
    planes: Arc<dyn Planes<R::Elem>>,
    reduce: Box<Reduce<'static>>,
    /// H.
    half: usize,
    one_half: R::Elem,
}

impl<R: Ring> TwoCosets<R> {
    /// The cosets with `H = half`, if the ring has them. They hold sums of so many `terms`, each a
    /// product of two elements, or of three if they are `triples`, beside those of the reduction.
    pub fn new(ring: &R, half: usize, terms: f64, triples: bool) -> Option<Self> {
        let (bulk, terms) = (ring.bulk(), all_terms(half, terms));
        let planes = match triples {
            true => bulk.planes_for_triples(2 * half, terms)?,
            false => bulk.planes(2 * half, terms as usize)?,
        };
        let same = planes.clone();
        let reduce: Box<Reduce<'static>> = Box::new(move |lines, len| same.reduce(lines, len));
        let one_half = ring.inv(&ring.int(2))?;
        Some(Self { ring: ring.clone(), planes, reduce, half, one_half })
    }

    /// Whether each point is a root of R, which no modulus may have.
    pub fn roots_of_radix(&self, points: &[R::Elem]) -> Vec<bool> {
        let powers = match self.planes.channels() {
            [channel] if self.planes.is_native() => {
                let lines = points.len().div_ceil(channel.per_line());
                let (mut powers, mut squares) = (Buffer::dirty(lines), Buffer::dirty(lines));
                self.planes.encode(points, &mut powers, 0..lines);
                for _ in 0..self.half.ilog2() {
                    channel.product(&mut squares, &powers, &powers);
                    std::mem::swap(&mut powers, &mut squares);
                }
                self.decode(&powers, points.len(), 1)
            }
            _ => slices::pow_each(&self.ring, points, self.half as u64),
        };
        let minus_one = self.ring.int(-1);
        powers.iter().map(|power| *power == minus_one).collect()
    }

    /// Matrices of this shape, whose `entries` follow each other, row after row.
    pub fn forms(&self, entries: &[&[R::Elem]], (rows, cols): (usize, usize)) -> Forms {
        let entry = |k: usize, e: usize| vec![self.forward(entries[k * rows * cols + e])];
        let (count, time) =
            (entries.len() / (rows * cols), Costs::of(&self.ring).transform(2 * self.half));
        let kernels = self.planes.channels().iter().map(|channel| Arc::new(channel.clone()) as _);
        Forms::new(kernels.collect(), [count, rows, cols], (1, time), &entry)
    }

    /// Prepares `f`, of degree at most H, unless it has no inverse modulo R.
    pub fn divisor(&self, f: &Modulus<R>) -> Option<PreparedModulus> {
        let (residues, half) = (self.residues(), self.half);
        let Values(mut factors) = self.forward(f.poly().coeffs());
        let second = cosets_mut(&mut factors).1;
        if self.planes.is_native() {
            let inverses = slices::invert_all(&self.ring, &self.decode(second, half, 1)).ok()?;
            self.planes.encode(&inverses, second, 0..second.len());
        } else {
            self.invert_by_norms(second)?;
        }
        let len = if self.planes.linear().is_some() { half } else { 1 };
        residues.each(second, |channel, plane, _| {
            channel.scale(plane, channel.p() - channel.inverse_of_len(len))
        });
        Some(PreparedModulus(factors))
    }

    /// The arithmetic modulo `f`.
    pub fn montgomery<'a>(&'a self, f: &'a PreparedModulus) -> Montgomery<'a> {
        Montgomery { sets: self, factors: &f.0 }
    }

    /// The Montgomery form `a · R rem f`.
    pub fn enter(&self, f: &Modulus<R>, a: &[R::Elem]) -> Values {
        let (ring, mut a) = (&self.ring, f.reduce(a.to_vec()));
        ring.bulk().scale(&mut a, &self.one_half);
        let len = a.len();
        a.resize(self.half, ring.zero());
        a.extend_from_within(..len);
        self.forward(&f.reduce(a))
    }

    /// The first `len` coefficients of `t / R` modulo f, of degree below H.
    pub fn leave(&self, f: &Montgomery, Values(mut t): Values, len: usize) -> Vec<R::Elem> {
        f.reduce_to_first(&mut t);
        self.coefficients(Values(t), len)
    }

    /// The first `len` coefficients of `a`, whose degree is below H.
    pub fn coefficients(&self, Values(mut a): Values, len: usize) -> Vec<R::Elem> {
        let first = cosets_mut(&mut a).0;
        self.residues().each(first, |channel, plane, _| channel.inverse(plane, 1, 0));
        self.decode(first, len, self.half)
    }

    /// Inverts a polynomial modulo `Xʰ + 1`, given by its values at the roots of that.
    ///
    /// `1 / f(X) = f(−X) / N(X²)` for the norm `N(X²) = f(X) · f(−X)`, which is inverted modulo
    /// `X^(h/2) + 1`. The values at X and at −X are neighbours.
    fn invert_by_norms(&self, values: &mut [Line]) -> Option<()> {
        let (residues, size) = (self.residues(), values.len() / self.planes.channels().len());
        let len = size * residues.channels[0].per_line();
        if len == MIN_TRANSFORM {
            residues.each(values, |channel, plane, _| channel.inverse(plane, 1, 1));
            let inverse = short_inverse(&self.ring, &self.decode(values, len, len))?;
            self.planes.encode(&inverse, values, 0..size);
            residues.forward(values, 1);
            return Some(());
        }
        let (mut norm, f) = (Buffer::dirty(values.len() / 2), Buffer::copy_of(values));
        residues
            .each(&mut norm, |channel, out, plane| channel.multiply_siblings(out, plane.of(&f)));
        residues.settle(&mut norm, 1);
        self.invert_by_norms(&mut norm)?;
        residues.each(values, |channel, out, plane| {
            channel.spread_to_siblings(out, plane.of(&norm), plane.of(&f))
        });
        residues.settle(values, 1);
        Some(())
    }

    /// The values of a polynomial with at most 2H coefficients.
    fn forward(&self, coeffs: &[R::Elem]) -> Values {
        let (residues, (low, high)) =
            (self.residues(), coeffs.split_at(coeffs.len().min(self.half)));
        let size = self.half / residues.channels[0].per_line();
        let mut values = Buffer::dirty(2 * residues.channels.len() * size);
        let (first, second) = cosets_mut(&mut values);
        self.planes.encode(low, first, 0..size);
        second.copy_from_slice(first);
        if !high.is_empty() {
            let mut wrapped = Buffer::dirty(first.len());
            self.planes.encode(high, &mut wrapped, 0..size);
            residues.each(first, |channel, out, plane| channel.add(out, plane.of(&wrapped)));
            residues.each(second, |channel, out, plane| channel.sub(out, plane.of(&wrapped)));
        }
        residues.forward(first, 0);
        residues.forward(second, 1);
        Values(values)
    }

    /// The first `count` entries of `planes`, divided by `len`.
    fn decode(&self, planes: &[Line], count: usize, len: usize) -> Vec<R::Elem> {
        let mut elements = Vec::with_capacity(count);
        self.planes.decode(planes, 0..count, len, &mut elements);
        elements
    }

    fn residues(&self) -> Residues<'_> {
        let reduction = self
            .planes
            .linear()
            .map_or(Reduction::Coefficients(&*self.reduce), Reduction::Pointwise);
        Residues { channels: self.planes.channels(), reduction }
    }
}

impl<R: Ring> TwoSets for TwoCosets<R> {
    fn count(&self) -> usize {
        self.planes.channels().len()
    }

    fn arithmetic(&self, plane: usize) -> &dyn Arithmetic {
        &self.planes.channels()[plane]
    }

    fn settle(&self, planes: &mut [Line], set: usize) {
        self.residues().settle(planes, set);
    }

    fn over_radix(&self, _: &mut [Line]) {}

    fn to_first(&self, planes: &mut [Line]) {
        self.residues().to_first(planes);
    }

    fn extend(&self, first: &mut [Line], second: &mut [Line]) {
        self.residues().extend(first, second, 1);
    }
}

/// So many `terms`, and those of `a · b + q · f` modulo `X^half ± 1`, where the leading one of f may
/// wrap around.
pub fn all_terms(half: usize, terms: f64) -> f64 {
    terms + 2.0 * half as f64 + 1.0
}

impl<R: Ring> fmt::Debug for TwoCosets<R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "TwoCosets({:?}, {})", self.ring, self.half)
    }
}

/// The inverse modulo `Xʰ + 1` of the h coefficients `f`, by the same norms.
fn short_inverse<R: Ring>(ring: &R, f: &[R::Elem]) -> Option<Vec<R::Elem>> {
    if let [constant] = f {
        return Some(vec![ring.inv(constant)?]);
    }
    let mut conjugate = f.to_vec();
    conjugate.iter_mut().skip(1).step_by(2).for_each(|c| *c = ring.neg(c));
    let times_conjugate = |a: &[R::Elem]| {
        let mut product = product::mul(ring, a, &conjugate);
        let high = product.split_off(f.len());
        ring.bulk().sub(&mut product[..high.len()], &high);
        product
    };
    let norm: Vec<_> = times_conjugate(f).into_iter().step_by(2).collect();
    let mut spread = Vec::with_capacity(f.len());
    short_inverse(ring, &norm)?.into_iter().for_each(|c| spread.extend([c, ring.zero()]));
    Some(times_conjugate(&spread))
}
