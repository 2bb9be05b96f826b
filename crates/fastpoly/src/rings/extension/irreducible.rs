//! Whether R[t]/(h) is a field, and the search for an h that makes it one.

use fastpoly_simd::unstable::is_prime;
use num_bigint::BigUint;

use super::Extension;
use crate::{
    BigRational, Error, Poly, Result, Ring, Zn,
    bulk::{Bulk, FREE_FIELD_TEST},
    cost::{Costs, WORD_PRODUCT},
    model,
};

/// A polynomial over Q is tested modulo the primes below this.
const WITNESS_PRIMES_BELOW: u64 = 400;

impl<R: Ring> Extension<R> {
    /// A field of this `degree` over the finite field `base`; always the same one. It tests about
    /// `degree` polynomials for irreducibility, the sparse ones first.
    ///
    /// # Errors
    /// If `degree` is zero or too large to hold, or `base` is not known to be a finite field.
    ///
    /// ```
    /// use fastpoly::{Extension, Ring, Zn};
    ///
    /// let field = Extension::of_degree(&Zn::new(59)?, 4)?;
    /// assert_eq!(field.order(), Some(59u32.pow(4).into()));
    /// # Ok::<(), fastpoly::Error>(())
    /// ```
    pub fn of_degree(base: &R, degree: usize) -> Result<Self> {
        if !base.is_field() || base.order().is_none() {
            let reason = "an irreducible polynomial can be found only over a finite field";
            return Err(Error::InvalidArgument(reason.into()));
        }
        let mut h = Vec::new();
        h.try_reserve(degree.saturating_add(1)).map_err(|_| Error::TooLarge)?;
        let mut attempt = 0;
        loop {
            // Few low terms make reduction cheap; more are let in until one is sure to be found.
            h.clear();
            h.extend(base.random_elements(degree.min(2 + attempt / (degree + 1)), attempt as u64));
            h.resize(degree, base.zero());
            h.push(base.one());
            let ring = Self::new(&Poly::new(base, h.iter().cloned()))?;
            if ring.is_field() {
                return Ok(ring);
            }
            attempt += 1;
        }
    }
}

pub(super) fn is_field<R: Ring>(ring: &Extension<R>) -> bool {
    let over_q = || model::fractions::rationals(ring.base(), ring.modulus().coeffs());
    ring.base().is_field()
        && match ring.base().order() {
            Some(order) => has_no_small_factor(ring, &order),
            None => over_q().map_or(ring.degree() == 1, |h| is_irreducible_modulo_a_prime(&h)),
        }
}

/// [`Bulk::is_field_within`], by the time of a test that runs to its end.
pub(super) fn is_field_within<R: Ring>(ring: &Extension<R>, time: f64) -> Option<bool> {
    if ring.shared.binary.is_none() && ring.shared.is_field.get().is_none() {
        if !ring.base().bulk().is_field_within(time)? {
            return Some(false);
        }
        let degree = ring.degree() as f64;
        let inversion = |scalar: f64| 2.0 * degree * degree * scalar;
        let step = match ring.base().order() {
            Some(q) => {
                let (base, own) = (Costs::of(ring.base()), Costs::of(ring));
                1.5 * q.bits() as f64 * own.scalar + inversion(base.scalar)
            }
            // An inversion and a few products for each prime: fewer than one for each number.
            None => WITNESS_PRIMES_BELOW as f64 * inversion(WORD_PRODUCT),
        };
        if degree / 2.0 * step > time.max(FREE_FIELD_TEST) {
            return None;
        }
    }
    Some(ring.is_field())
}

/// Ben-Or's test over a field of `q` elements: t^(qⁱ) − t is the product of the irreducible
/// polynomials whose degree divides i.
fn has_no_small_factor<R: Ring>(ring: &Extension<R>, q: &BigUint) -> bool {
    let t = ring.generator();
    let mut power = t.clone();
    (0..ring.degree() / 2).all(|_| {
        power = (0..q.bits() - 1).rev().fold(power.clone(), |partial, bit| {
            let square = ring.mul(&partial, &partial);
            if q.bit(bit) { ring.mul(&square, &power) } else { square }
        });
        ring.inv(&ring.sub(&power, &t)).is_some()
    })
}

#[cfg_attr(not(feature = "numbers"), inline)]
fn is_irreducible_modulo_a_prime(h: &[BigRational]) -> bool {
    let (common, numerators) = crate::rings::rationals::clear_denominators(h);
    let image = |p: u64| {
        let field = Zn::new(p).ok()?;
        let scale = field.inv(&field.big_int(&common))?;
        let coeffs = numerators.iter().map(|c| field.mul(&field.big_int(c), &scale));
        Extension::new(&Poly::new(&field, coeffs)).ok()
    };
    (2..WITNESS_PRIMES_BELOW).filter(|&p| is_prime(p)).filter_map(image).any(|ring| ring.is_field())
}
