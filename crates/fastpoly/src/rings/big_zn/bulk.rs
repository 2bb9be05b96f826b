//! Operations on many residues at once.

use std::sync::Arc;

use num_bigint::BigInt;

use super::{
    BigZn, Residue, cost,
    limbs::{LimbModulus, low_pair},
    residue::Digits,
};
use crate::{
    Integers, Ring, Simd,
    bulk::Bulk,
    cost::Costs,
    product,
    rns::{LimbPlanes, Planes, System},
};

impl<const L: usize> BigZn<L> {
    fn planes_of(&self, system: System) -> Option<Arc<dyn Planes<Residue<L>>>> {
        let System::Primes(family, count) = system else { return None };
        Some(self.shared.planes.get_or_make(system, || {
            Arc::new(LimbPlanes::new(self.modulus(), family.channels(count, self.simd), self.simd))
        }))
    }

    /// Replaces each of `a` by an operation on it and its partner in `b`.
    #[inline(always)]
    fn update<'a>(
        &self,
        a: &mut [Residue<L>],
        b: impl IntoIterator<Item = &'a Residue<L>>,
        on_limbs: impl Fn(&LimbModulus<L>, &[u64; L], &[u64; L]) -> [u64; L],
        on_elements: impl Fn(&Self, &Residue<L>, &Residue<L>) -> Residue<L>,
    ) {
        for (a, b) in a.iter_mut().zip(b) {
            match (&self.shared.inline, &mut a.0, &b.0) {
                (Some(n), Digits::Inline(a), Digits::Inline(b)) => *a = on_limbs(n, a, b),
                _ => *a = on_elements(self, a, b),
            }
        }
    }
}

impl<const L: usize> Bulk<BigZn<L>> for &BigZn<L> {
    fn ring(&self) -> &BigZn<L> {
        self
    }

    fn simd(&self) -> Simd {
        self.simd
    }

    #[inline(never)]
    fn costs(&self) -> Costs {
        *self.shared.costs.get_or_init(|| {
            let base = Costs {
                moduli: Some(self.moduli()),
                has_half: self.modulus().bit(0),
                ..Costs::one_by_one(*self, 0.0)
            };
            cost::of(base, self.modulus(), self.shared.inline.as_ref().map(|_| L))
        })
    }

    fn heap_bytes(&self, a: &Residue<L>) -> f64 {
        match &a.0 {
            Digits::Inline(_) => 0.0,
            Digits::Heap(a) => a.bits() as f64 / 8.0,
        }
    }

    fn most_bytes(&self, _height: f64) -> f64 {
        let words = self.modulus().iter_u64_digits().len();
        (size_of::<Residue<L>>() + if words > L { 8 * words } else { 0 }) as f64
    }

    #[inline(never)]
    fn is_field_within(&self, time: f64) -> Option<bool> {
        super::primality::is_prime_within(self, time)
    }

    #[inline(never)]
    fn planes(&self, len: usize, terms: usize) -> Option<Arc<dyn Planes<Residue<L>>>> {
        self.planes_of(self.moduli().system(len, terms)?)
    }

    #[inline(never)]
    fn planes_for_triples(&self, len: usize, terms: f64) -> Option<Arc<dyn Planes<Residue<L>>>> {
        self.planes_of(self.moduli().for_triples(len, terms)?)
    }

    #[inline(never)]
    fn add(&self, a: &mut [Residue<L>], b: &[Residue<L>]) {
        self.update(a, b, LimbModulus::add, Ring::add);
    }

    #[inline(never)]
    fn sub(&self, a: &mut [Residue<L>], b: &[Residue<L>]) {
        self.update(a, b, LimbModulus::sub, Ring::sub);
    }

    #[inline(never)]
    fn mul(&self, a: &mut [Residue<L>], b: &[Residue<L>]) {
        self.update(a, b, LimbModulus::mul, Ring::mul);
    }

    #[inline(never)]
    fn scale(&self, a: &mut [Residue<L>], c: &Residue<L>) {
        self.update(a, std::iter::repeat(c), LimbModulus::mul, Ring::mul);
    }

    #[inline(never)]
    fn horner(&self, coeffs: &[Residue<L>], points: &[Residue<L>], values: &mut [Residue<L>]) {
        if let Some(mask) = self.shared.inline.as_ref().and_then(LimbModulus::short_mask) {
            return wrapping_horner(mask, coeffs, points, values);
        }
        values.fill(coeffs.last().cloned().unwrap_or_else(|| self.zero()));
        for c in coeffs.iter().rev().skip(1) {
            Bulk::mul(self, values, points);
            self.update(values, std::iter::repeat(c), LimbModulus::add, Ring::add);
        }
    }

    /// Only a modulus too large for planes comes here.
    #[inline(never)]
    fn poly_mul(&self, a: &[Residue<L>], b: &[Residue<L>]) -> Option<Vec<Residue<L>>> {
        let lift = |a: &Residue<L>| BigInt::from(a.value().into_owned());
        let [a, b] = [a, b].map(|factor| factor.iter().map(lift).collect::<Vec<_>>());
        Some(product::mul(&Integers, &a, &b).iter().map(|c| self.big_int(c)).collect())
    }
}

/// Horner's rule modulo `mask + 1`, which divides 2¹²⁸, so that only the last step is reduced.
fn wrapping_horner<const L: usize>(
    mask: u128,
    coeffs: &[Residue<L>],
    points: &[Residue<L>],
    values: &mut [Residue<L>],
) {
    /// The points that hide the latency of the multiplier.
    const ABREAST: usize = 2;

    let number = |a: &Residue<L>| a.with_words(low_pair);
    for (points, values) in points.chunks(ABREAST).zip(values.chunks_mut(ABREAST)) {
        let xs: [_; ABREAST] = std::array::from_fn(|k| points.get(k).map_or(0, number));
        let sums = coeffs.iter().rev().map(number).fold([0u128; ABREAST], |sums, c| {
            std::array::from_fn(|k| sums[k].wrapping_mul(xs[k]).wrapping_add(c))
        });
        for (value, sum) in values.iter_mut().zip(sums) {
            let limb = |i: usize| (sum & mask).unbounded_shr(64 * i as u32) as u64;
            *value = Residue::inline(std::array::from_fn(limb));
        }
    }
}
