//! Elements of Z, Q and their extensions, seen alike: as a fraction for each power of t. From these
//! follows how large the values of an evaluation can be.

use std::{
    slice,
    sync::{LazyLock, OnceLock},
};

use fastpoly::unstable::{
    model::{Member, Number, Numbers},
    raw::{self, Bulk, RawExtension},
    threads,
};

use super::cost::{self, LEAF_BITS};
use crate::{BigInt, Extension, Integers, Rationals, Ring, Zn, points::Points, polys::Polys};

static ONE: LazyLock<BigInt> = LazyLock::new(|| 1.into());

/// A numerator and a positive denominator.
pub(super) type Fraction<'a> = [&'a BigInt; 2];

/// A ring with an image modulo almost every prime: Z, Q, or an extension of one by an h of integers.
#[derive(Clone, Copy, Debug)]
pub(super) struct NumberRing<'a> {
    pub(super) extension: Option<&'a Extension<Numbers>>,
    /// Whether it is built on Z.
    pub(super) is_integral: bool,
}

impl<'a> NumberRing<'a> {
    pub(super) fn of(ring: &'a Numbers) -> Option<Self> {
        let (base, extension) = match ring {
            Numbers::Extension(extension) => (extension.base(), Some(extension)),
            _ => (ring, None),
        };
        let ring = Self { extension, is_integral: *base == Numbers::Integers };
        let is_integer = |c| *fraction(c)[1] == *ONE;
        let has_integral_h =
            || extension.is_none_or(|ring| ring.modulus().coeffs().iter().all(is_integer));
        (ring.is_integral || *base == Numbers::Rationals && has_integral_h()).then_some(ring)
    }

    /// The number of fractions in an element.
    pub(super) fn degree(self) -> usize {
        self.extension.map_or(1, Extension::degree)
    }

    /// The coefficients of h, if there is one.
    pub(super) fn modulus(self) -> Option<Vec<&'a BigInt>> {
        Some(self.extension?.modulus().coeffs().iter().map(|c| fraction(c)[0]).collect())
    }

    /// The fractions of `a`, as far as it stores them.
    pub(super) fn parts(self, a: &'a Number) -> impl ExactSizeIterator<Item = Fraction<'a>> {
        let parts = self.extension.map(|ring| ring.coeffs(Extension::peel(a)));
        parts.unwrap_or(std::slice::from_ref(a)).iter().map(fraction)
    }

    /// The fractions of all `elements`: [`degree`](Self::degree) for each.
    pub(super) fn fractions(self, elements: &'a [Number]) -> Vec<Fraction<'a>> {
        let mut fractions = Vec::with_capacity(elements.len() * self.degree());
        for (k, a) in elements.iter().enumerate() {
            fractions.extend(self.parts(a));
            fractions.resize((k + 1) * self.degree(), [&BigInt::ZERO, &ONE]);
        }
        fractions
    }

    /// The least common denominator of `elements`.
    pub(super) fn denominator(self, elements: &'a [Number]) -> BigInt {
        raw::lcm(elements.iter().flat_map(|a| self.parts(a)).map(|[_, denominator]| denominator))
    }

    /// The element with these `numerators` over a `denominator` whose prime factors divide `support`.
    #[inline]
    pub(super) fn element(
        self,
        numerators: impl Iterator<Item = BigInt>,
        [denominator, support]: &[BigInt; 2],
    ) -> Number {
        let mut coeffs = numerators.map(|numerator| match self.is_integral {
            true => Number::Integer(numerator),
            false => {
                Number::Fraction(raw::reduced_fraction(numerator, denominator.clone(), support))
            }
        });
        match self.extension {
            Some(ring) => Extension::wrap(ring.collect(coeffs)),
            None => coeffs.next().expect("a number has a numerator"),
        }
    }
}

fn fraction(a: &Number) -> Fraction<'_> {
    match a {
        Number::Integer(n) => [n, &ONE],
        _ => [Rationals::peel(a).numer(), Rationals::peel(a).denom()],
    }
}

fn are_integers(fractions: &[Fraction]) -> bool {
    fractions.iter().all(|[_, denominator]| denominator.bits() == 1)
}

/// The images of `fractions`, unless the prime divides a denominator.
pub(super) fn residues(prime: &Zn, fractions: &[Fraction]) -> Option<Vec<u64>> {
    let part = |i: usize| fractions.iter().map(|f| prime.big_int(f[i])).collect::<Vec<_>>();
    threads::checkpoint();
    let mut residues = part(0);
    if !are_integers(fractions) {
        prime.bulk().mul(&mut residues, &raw::invert_all(prime, &part(1)).ok()?);
    }
    Some(residues)
}

/// The polynomials and the points, as fractions.
pub(super) struct Fractions<'a> {
    pub(super) ring: NumberRing<'a>,
    pub(super) shape: &'a [usize],
    polys: &'a Polys<'a, Numbers>,
    points: Vec<&'a [Number]>,
    /// See [`Fractions::lists`].
    lists: OnceLock<Vec<Vec<Fraction<'a>>>>,
    /// For each polynomial, the least common denominator of its coefficients.
    pub(super) common: Vec<BigInt>,
    /// For each variable, the denominator of each coordinate; none if all are one.
    pub(super) denominators: Vec<Vec<BigInt>>,
}

/// What the sizes of the numbers imply.
pub(super) struct Magnitudes {
    /// A bound on log₂ of the magnitudes of all values, each times its [`Fractions::denominator`].
    pub(super) bits: f64,
    /// The part of that bound which comes from the coefficients.
    pub(super) base: f64,
    /// The part which comes from each point. It does not depend on the coefficients.
    pub(super) growths: Vec<f64>,
    /// The words in all coefficients and coordinates.
    pub(super) words: f64,
    /// The nanoseconds that Horner's rule takes on the numbers themselves.
    pub(super) horner: f64,
    /// Those of Horner's rule by [halves](super::halves), if the values are long enough to gain by it.
    pub(super) halves: Option<f64>,
}

impl<'a> Fractions<'a> {
    /// `None` over any other ring.
    pub(super) fn new(polys: &'a Polys<'a, Numbers>, points: &Points<'a, Numbers>) -> Option<Self> {
        let ring = NumberRing::of(&polys.ring)?;
        let denominators = |xs: &&'a [Number]| {
            let is_integer = |x| ring.parts(x).all(|[_, denominator]| denominator.bits() == 1);
            match xs.iter().all(is_integer) {
                true => Vec::new(),
                false => xs.iter().map(|x| ring.denominator(slice::from_ref(x))).collect(),
            }
        };
        Some(Self {
            ring,
            shape: &polys.shape,
            polys,
            points: points.to_vec(),
            lists: OnceLock::new(),
            common: polys.tables.iter().map(|table| ring.denominator(table)).collect(),
            denominators: points.iter().map(denominators).collect(),
        })
    }

    /// The number of points.
    pub(super) fn count(&self) -> usize {
        self.points[0].len()
    }

    /// The number of coefficients of each polynomial.
    fn size(&self) -> usize {
        self.polys.size()
    }

    /// The coefficients of each polynomial, and then each coordinate.
    fn columns(&self) -> impl Iterator<Item = &'a [Number]> {
        self.polys.tables.iter().map(|table| &**table).chain(self.points.iter().copied())
    }

    /// The fractions of each polynomial, and then those of each coordinate. Over an extension they
    /// can be far more than the elements store, so they are listed only for the primes.
    pub(super) fn lists(&self) -> &[Vec<Fraction<'a>>] {
        self.lists
            .get_or_init(|| self.columns().map(|column| self.ring.fractions(column)).collect())
    }

    /// The number of fractions in the [`lists`](Fractions::lists).
    pub(super) fn listed(&self) -> f64 {
        self.columns().map(<[_]>::len).sum::<usize>() as f64 * self.ring.degree() as f64
    }

    /// The denominators of each variable that has any, with the degree in that variable.
    pub(super) fn powers(&self) -> impl Iterator<Item = (&[BigInt], u64)> {
        let powers = self.denominators.iter().zip(self.shape);
        powers.filter(|(d, _)| !d.is_empty()).map(|(d, &len)| (&d[..], len as u64 - 1))
    }

    /// A denominator of the value of polynomial `i` at point `k`, and a smaller number with all its
    /// prime factors.
    pub(super) fn denominator(&self, i: usize, k: usize) -> [BigInt; 2] {
        let start = [self.common[i].clone(), self.common[i].clone()];
        self.powers().fold(start, |[product, support], (d, degree)| {
            [Integers.mul(&product, &Integers.pow(&d[k], degree)), support * &d[k]]
        })
    }

    /// The bound rests on the norm `Σ |aᵢ| · ρⁱ` of `Σ aᵢ · tⁱ`. With `ρ` the greater of one and the
    /// sum of the magnitudes of the lower coefficients of h, reduction by h never increases it, so
    /// the norm of a product is at most the product of the norms.
    pub(super) fn sizes(&self) -> Magnitudes {
        let degree = self.ring.degree();
        let h = self.ring.modulus().unwrap_or_default();
        let rho =
            log2(&h.iter().take(degree).map(|c| c.magnitude()).sum::<crate::BigUint>().into());
        let log_norm = |element: &'a Number| {
            let term = |(i, [a, b]): (usize, Fraction)| log2(a) - log2(b) + i as f64 * rho;
            let parts = self.ring.parts(element);
            let count = parts.len().max(1) as f64;
            let terms = parts.enumerate().filter(|(_, [a, _])| a.bits() > 0).map(term);
            terms.fold(0.0, f64::max) + if count > 1.0 { count.log2() } else { 0.0 }
        };
        let width = |element: &'a Number| self.ring.parts(element).len().max(1);
        let cleared = |(p, common): (&'a [Number], _)| {
            log2(common) + p.iter().map(log_norm).fold(0.0, f64::max)
        };
        let base = self.columns().zip(&self.common).map(cleared).fold(0.0, f64::max)
            + (self.size() as f64).log2();
        let base_width =
            self.columns().take(self.polys.len()).flatten().map(width).fold(1, usize::max);

        let (mut bits, mut horner, mut widest) = (base, 0.0, 1);
        let (mut growths, mut heights) =
            (Vec::with_capacity(self.count()), vec![0.0; self.shape.len()]);
        for k in 0..self.count() {
            threads::checkpoint();
            // The bits that the value has gained so far, and the fractions in it.
            let (mut grown, mut parts) = (0.0, base_width);
            for (axis, &len) in self.shape.iter().enumerate().rev() {
                let coordinate = &self.points[axis][k];
                let x = log_norm(coordinate) + self.denominators[axis].get(k).map_or(0.0, log2);
                let growth = (len - 1) as f64 * x;
                parts = degree.min(parts + (len - 1) * (width(coordinate) - 1));
                let steps = self.shape[..=axis].iter().product::<usize>() as f64
                    * (parts * width(coordinate)) as f64;
                let products = (base + grown + growth / 2.0) / 64.0 * (1.0 + x / 64.0);
                horner += steps * cost::horner_step(self.ring.is_integral, products);
                grown += growth;
                heights[axis] += x / self.count() as f64;
            }
            (bits, widest) = (bits.max(base + grown), widest.max(parts));
            growths.push(grown);
        }
        let parts = self.columns().flatten().flat_map(|a| self.ring.parts(a)).flatten();
        let words = parts.map(|n| n.bits().div_ceil(64).max(1) - 1).sum::<u64>() as f64
            + 2.0 * self.listed();
        let polys = self.polys.len() as f64;
        let halves = (bits - base > 2.0 * LEAF_BITS)
            .then(|| polys * self.by_halves(base, &heights) * (widest * widest) as f64);
        // The last bit covers all roundings.
        Magnitudes { bits: bits + 1.0, base, growths, words, horner: polys * horner, halves }
    }

    /// The time for coefficients of `base` bits, and coordinates of these mean `heights`.
    fn by_halves(&self, base: f64, heights: &[f64]) -> f64 {
        let (mut reached, mut time) = (base, 0.0);
        for (axis, (&len, &height)) in self.shape.iter().zip(heights).enumerate().rev() {
            let rows = self.shape[..axis].iter().product();
            let products = if self.denominators[axis].is_empty() { 1.0 } else { 2.0 };
            time += products * cost::halves(self.ring.is_integral, [rows, len], reached, height);
            reached += (len - 1) as f64 * height;
        }
        time * self.count() as f64
    }
}

/// log₂ |n|, and zero for zero.
fn log2(n: &BigInt) -> f64 {
    if n.bits() <= 1 { 0.0 } else { Integers.bulk().height(n) }
}
