//! Products and powers of polynomials as lists of terms.
//!
//! A monomial is its index in the array of the whole polynomial. By the bounds of the first pass,
//! multiplying monomials adds their indices, so this is arithmetic in one variable.

use std::{collections::hash_map::Entry, mem};

use fastpoly::{
    Ring,
    unstable::{
        raw::{self, Bulk},
        threads,
    },
};
use num_integer::Integer;
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use crate::{error::Result, ring::TextRing, scalars::Algebra};

/// The terms up to which a sum is short: its products go term by term.
const SHORT_UP_TO: usize = 12;

/// The exponent from which the recurrence beats repeated squaring.
const RECURRENCE_FROM: u64 = 8;

/// The exponent up to which, over floats, repeated multiplication by a short sum beats squaring.
const REPEAT_UP_TO: u64 = 1024;

/// The memory that a product by transforms takes at its peak, in sizes of its result.
const TRANSFORM_MEMORY: f64 = 12.0;

/// The memory that a product without transforms takes at its peak, in sizes of its result.
const PLAIN_MEMORY: f64 = 3.0;

/// Indices and coefficients, in any order.
pub(crate) type Terms<R> = SmallVec<[Term<R>; 1]>;

type Term<R> = (usize, <R as Ring>::Elem);

/// The polynomial with a single term.
#[inline]
pub(crate) fn one_term<E>(index: usize, c: E) -> SmallVec<[(usize, E); 1]> {
    SmallVec::from_buf([(index, c)])
}

/// The number of monomials of degree `n` in that many `variables`.
fn monomials(variables: usize, n: u64) -> f64 {
    (1..variables).map(|k| 1.0 + n as f64 / k as f64).product()
}

/// The indices `first + k · step` up to `last`, among which are all those of a polynomial. A sum
/// such as `(x + y)^n` is dense in these.
#[derive(Clone, Copy)]
struct Progression {
    first: usize,
    last: usize,
    step: usize,
}

impl Progression {
    fn of<E>(terms: &[(usize, E)]) -> Self {
        let any = terms[0].0;
        terms.iter().fold(Self { first: any, last: any, step: 0 }, |so_far, &(index, _)| Self {
            first: so_far.first.min(index),
            last: so_far.last.max(index),
            step: if so_far.step == 1 { 1 } else { so_far.step.gcd(&index.abs_diff(any)) },
        })
    }

    fn len(self) -> usize {
        self.position(self.last) + 1
    }

    fn position(self, index: usize) -> usize {
        (index - self.first) / self.step
    }
}

impl<R: TextRing> Algebra<'_, R> {
    /// Adds up like terms, in their order, and drops those that are zero.
    pub fn collect(self, terms: &mut Terms<R>) -> Result<()> {
        if !terms.is_sorted_by(|a, b| a.0 < b.0) && !terms.is_sorted_by(|a, b| a.0 > b.0) {
            let mut places = FxHashMap::<usize, usize>::default();
            for (index, c) in mem::take(terms) {
                match places.entry(index) {
                    Entry::Occupied(place) => {
                        let sum = &mut terms[*place.get()].1;
                        *sum = self.checked(self.ring.add(sum, &c))?;
                    }
                    Entry::Vacant(place) => {
                        place.insert(terms.len());
                        terms.push((index, c));
                    }
                }
            }
        }
        terms.retain(|(_, c)| !self.ring.is_zero(c));
        Ok(())
    }

    /// `sum += addend`. Like terms stay apart, but for powers and products, which can have many
    /// more terms than their text: those are collected whenever the list must grow.
    #[inline]
    pub fn add(self, sum: &mut Terms<R>, addend: Terms<R>) -> Result<()> {
        if addend.len() > SHORT_UP_TO && sum.len() + addend.len() > sum.capacity() {
            self.collect(sum)?;
            let len = sum.len() + addend.len();
            self.check_size(len as f64 * PLAIN_MEMORY, 0.0)?;
            sum.reserve_exact(len + addend.len());
        } else if sum.len() > SHORT_UP_TO && sum.len() + addend.len() > sum.capacity() {
            self.check_size(sum.len() as f64 * PLAIN_MEMORY, 0.0)?;
        }
        sum.extend(addend);
        Ok(())
    }

    /// `a *= b`, where neither has like terms.
    #[inline]
    pub fn multiply(self, a: &mut Terms<R>, b: &[Term<R>]) -> Result<()> {
        if let [(shift, factor)] = b {
            a.iter_mut().for_each(|(index, _)| *index += shift);
            if *factor == self.ring.one() {
                return Ok(());
            }
            if let [(_, c)] = &mut a[..] {
                return self.scalar_product(c, factor).map(|product| *c = product);
            }
            return self.product(a, &[(0, factor.clone())]).map(|product| *a = product);
        }
        self.product(a, b).map(|product| *a = product)
    }

    /// `base = base^n`, where it has no like terms.
    pub fn raise(self, base: &mut Terms<R>, n: u64) -> Result<()> {
        match &mut base[..] {
            _ if n == 0 => *base = one_term(0, self.ring.one()),
            [] => {}
            [(index, c)] => {
                *index *= n as usize;
                if *c != self.ring.one() {
                    *c = self.power(c, &n.into())?;
                }
            }
            sum => *base = self.power_of_sum(sum, n)?,
        }
        Ok(())
    }

    fn product(self, a: &[Term<R>], b: &[Term<R>]) -> Result<Terms<R>> {
        let (ring, mut terms) = (self.ring, Terms::<R>::new());
        let (short, long) = if a.len() <= b.len() { (a, b) } else { (b, a) };
        if short.is_empty() {
            return Ok(terms);
        }
        let (of_short, of_long) = (Progression::of(short), Progression::of(long));
        let step = of_short.step.gcd(&of_long.step).max(1);
        let (of_short, of_long) =
            (Progression { step, ..of_short }, Progression { step, ..of_long });
        let (len, pairs) = (of_short.len() + of_long.len() - 1, a.len().saturating_mul(b.len()));
        let bits = self.most_bits(a) + self.most_bits(b);

        if pairs <= len {
            self.check_size(pairs as f64 * PLAIN_MEMORY, bits)?;
            for (i, c) in short {
                threads::checkpoint_before(long.len());
                for (j, d) in long {
                    terms.push((i + j, self.checked(ring.mul(c, d))?));
                }
            }
            return self.collect(&mut terms).map(|()| terms);
        }
        // A transform over floats would ruin small coefficients beside large ones.
        let product = if short.len() <= SHORT_UP_TO || !ring.is_exact() {
            self.check_size(len as f64 * PLAIN_MEMORY, bits)?;
            let (mut sum, long) = (vec![ring.zero(); len], self.dense(long, of_long));
            for (index, c) in short {
                threads::checkpoint_before(long.len());
                ring.bulk().add_scaled(
                    &mut sum[of_short.position(*index)..][..long.len()],
                    c,
                    &long,
                );
            }
            sum
        } else {
            self.check_size(len as f64 * TRANSFORM_MEMORY, bits)?;
            raw::mul(ring, &self.dense(short, of_short), &self.dense(long, of_long))
        };
        self.sparse(product, of_short.first + of_long.first, step)
    }

    fn power_of_sum(self, base: &[Term<R>], n: u64) -> Result<Terms<R>> {
        let (ring, indices, is_short) =
            (self.ring, Progression::of(base), base.len() <= SHORT_UP_TO);
        if ring.is_exact() && ring.bulk().small_order().is_none() {
            // The sum of the sizes of the coefficients is at most that of the base, to the n.
            let bits = n as f64 * (self.most_bits(base) + (base.len() as f64).log2());
            let len = (indices.len() - 1) * n as usize + 1;
            self.check_size(monomials(base.len(), n).min(len as f64), bits)?;
            if is_short && n >= RECURRENCE_FROM {
                self.check_size(len as f64 * PLAIN_MEMORY, 0.0)?;
                if let Some(power) = self.recurrence(base, indices, n)? {
                    return self.sparse(power, indices.first * n as usize, indices.step);
                }
            }
        }
        let mut power = Terms::<R>::from_vec(base.to_vec());
        if !ring.is_exact() && is_short && n <= REPEAT_UP_TO {
            for _ in 1..n {
                power = self.product(&power, base)?;
            }
            return Ok(power);
        }
        for bit in (0..n.ilog2()).rev() {
            power = self.product(&power, &power)?;
            if n >> bit & 1 == 1 {
                power = self.product(&power, base)?;
            }
        }
        Ok(power)
    }

    /// J. C. P. Miller's recurrence for p = aⁿ: `k·a₀·pₖ = Σ (n·j − (k − j))·aⱼ·pₖ₋ⱼ`, from
    /// a·p′ = n·a′·p. `None` if the ring cannot divide.
    fn recurrence(
        self,
        a: &[Term<R>],
        indices: Progression,
        n: u64,
    ) -> Result<Option<Vec<R::Elem>>> {
        let ring = self.ring;
        let a: Vec<_> = a.iter().map(|(index, c)| (indices.position(*index), c)).collect();
        let Some(&(_, lowest)) = a.iter().find(|(j, _)| *j == 0) else { return Ok(None) };
        let mut p = vec![self.power(lowest, &n.into())?];
        for k in 1..=(indices.len() - 1) * n as usize {
            threads::checkpoint();
            let mut sum = ring.zero();
            for &(j, c) in a.iter().filter(|(j, _)| (1..=k).contains(j) && !ring.is_zero(&p[k - j]))
            {
                let weight = ring.int((n as i64 + 1) * j as i64 - k as i64);
                sum = ring.add(&sum, &ring.mul(&ring.mul(&weight, c), &p[k - j]));
            }
            if !ring.is_zero(&sum) {
                let divisor = ring.mul(&ring.int(k as i64), lowest);
                let Some(quotient) = ring.divide(&sum, &divisor) else { return Ok(None) };
                sum = quotient;
            }
            p.push(sum);
        }
        Ok(Some(p))
    }

    fn most_bits(self, terms: &[Term<R>]) -> f64 {
        terms.iter().map(|(_, c)| self.ring.bits(c)).fold(0.0, f64::max)
    }

    fn dense(self, terms: &[Term<R>], indices: Progression) -> Vec<R::Elem> {
        let mut coeffs = vec![self.ring.zero(); indices.len()];
        terms.iter().for_each(|(index, c)| coeffs[indices.position(*index)].clone_from(c));
        coeffs
    }

    fn sparse(self, coeffs: Vec<R::Elem>, first: usize, step: usize) -> Result<Terms<R>> {
        let mut terms = Vec::new();
        for (k, c) in coeffs.into_iter().enumerate().filter(|(_, c)| !self.ring.is_zero(c)) {
            terms.push((first + k * step, self.checked(c)?));
        }
        Ok(terms.into())
    }
}
