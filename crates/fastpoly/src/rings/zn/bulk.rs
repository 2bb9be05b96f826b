//! The fast paths of the word-size rings.

use std::sync::{Arc, OnceLock};

use fastpoly_simd::Field;

use self::Products::{Estimates, Lanes, Scalar};
use super::{
    Zn, add_mod,
    divisor::Divisor,
    estimate::Estimator,
    planes::{Crt, MAX_PRIMES, Native},
    sub_mod,
};
use crate::{
    Simd,
    raw::{Bulk, Costs, Planes, crt_primes_for},
};

/// The length of a slice from which a vector kernel is worth calling.
const VECTOR_FROM: usize = 8;

/// What the clones of a ring share.
#[derive(Debug)]
pub(super) struct Shared {
    /// The modulus itself, if the lanes can work modulo it.
    own: Option<Arc<Native>>,
    estimator: Option<Estimator>,
    /// By the number of primes, less one.
    crt: [OnceLock<Arc<dyn Planes<u64>>>; MAX_PRIMES],
}

impl Shared {
    pub(super) fn new(n: u64, simd: Simd) -> Self {
        Self {
            own: Field::new(n, simd).map(|field| Arc::new(Native(field))),
            estimator: Estimator::new(n, simd),
            crt: Default::default(),
        }
    }
}

/// How the products of a slice are taken.
pub(super) enum Products<'a> {
    Lanes(&'a Field),
    Estimates(Estimator),
    Scalar(Divisor),
}

impl Zn {
    /// The fastest way for a slice of length `len`.
    pub(super) fn products(&self, len: usize) -> Products<'_> {
        match (&self.shared.own, self.shared.estimator) {
            (Some(own), _) if len >= VECTOR_FROM => Lanes(&own.0),
            (_, Some(estimator)) if len >= VECTOR_FROM => Estimates(estimator),
            _ => Scalar(self.divisor),
        }
    }

    #[inline(always)]
    fn zip_vectorized(&self, a: &mut [u64], b: &[u64], op: impl Fn(u64, u64, u64) -> u64) {
        assert_eq!(a.len(), b.len());
        let n = self.n;
        self.simd.vectorize(
            #[inline(always)]
            || {
                for (a, &b) in a.iter_mut().zip(b) {
                    *a = op(*a, b, n);
                }
            },
        );
    }
}

impl Bulk<Zn> for &Zn {
    fn ring(&self) -> &Zn {
        self
    }

    fn simd(&self) -> Simd {
        self.simd
    }

    fn costs(&self) -> Costs {
        super::costs::of(self)
    }

    fn planes(&self, len: usize, terms: usize) -> Option<Arc<dyn Planes<u64>>> {
        if let Some(own) = self.shared.own.as_ref().filter(|own| own.0.max_len() >= len as u64) {
            return Some(own.clone());
        }
        let primes =
            crt_primes_for(u64::from(u64::BITS - (self.n - 1).leading_zeros()), len, terms)?;
        let build = || -> Arc<dyn Planes<u64>> {
            match primes {
                1 => Arc::new(Crt::<1>::new(self.n, self.simd)),
                2 => Arc::new(Crt::<2>::new(self.n, self.simd)),
                3 => Arc::new(Crt::<3>::new(self.n, self.simd)),
                _ => Arc::new(Crt::<MAX_PRIMES>::new(self.n, self.simd)),
            }
        };
        Some(self.shared.crt[primes - 1].get_or_init(build).clone())
    }

    fn add(&self, a: &mut [u64], b: &[u64]) {
        self.zip_vectorized(a, b, add_mod);
    }

    fn sub(&self, a: &mut [u64], b: &[u64]) {
        self.zip_vectorized(a, b, sub_mod);
    }

    fn mul(&self, a: &mut [u64], b: &[u64]) {
        assert_eq!(a.len(), b.len());
        match self.products(a.len()) {
            Lanes(field) => field.mul_words(a, b),
            Estimates(estimator) => estimator.mul(a, b),
            Scalar(divisor) => a.iter_mut().zip(b).for_each(|(a, &b)| *a = divisor.mul(*a, b)),
        }
    }

    fn mul_add(&self, a: &mut [u64], b: &[u64], c: &[u64]) {
        assert!(a.len() == b.len() && a.len() == c.len());
        match self.products(a.len()) {
            Lanes(field) => field.mul_add_words(a, b, c),
            Estimates(estimator) => estimator.mul_add_each(a, b, c),
            Scalar(divisor) => (0..a.len()).for_each(|k| a[k] = divisor.mul_add(a[k], b[k], c[k])),
        }
    }

    fn scale(&self, a: &mut [u64], &c: &u64) {
        match self.products(a.len()) {
            Lanes(field) => field.scale_words(a, c),
            Estimates(estimator) => estimator.scale(a, c),
            Scalar(divisor) => a.iter_mut().for_each(|a| *a = divisor.mul(c, *a)),
        }
    }

    fn add_scaled(&self, a: &mut [u64], &c: &u64, b: &[u64]) {
        assert_eq!(a.len(), b.len());
        match self.products(a.len()) {
            Lanes(field) => field.add_scaled_words(a, c, b),
            Estimates(estimator) => estimator.add_scaled(a, c, b),
            Scalar(divisor) => (0..a.len()).for_each(|k| a[k] = divisor.mul_add(c, b[k], a[k])),
        }
    }

    fn horner(&self, coeffs: &[u64], points: &[u64], values: &mut [u64]) {
        let (&leading, lower) = coeffs.split_last().unwrap_or((&0, &[]));
        values.fill(leading);
        // The lanes are called once for all steps, so even a few points repay that.
        match self.products(points.len() * coeffs.len().min(VECTOR_FROM / 2)) {
            Lanes(field) => field.horner_words(coeffs, points, values),
            Estimates(estimator) if points.len() >= VECTOR_FROM => {
                estimator.horner(lower, points, values);
            }
            _ => lower.iter().rev().for_each(|&c| {
                let divisor = self.divisor;
                values.iter_mut().zip(points).for_each(|(v, &x)| *v = divisor.mul_add(x, *v, c));
            }),
        }
    }
}
