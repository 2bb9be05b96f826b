//! The one source of primes.

use std::sync::{Mutex, PoisonError};

use fastpoly_simd::{
    Simd,
    unstable::{Channel, Width, is_prime},
};

/// The primes below 2^`bits` that have transforms of length 2^`two_adicity`, from the largest down.
pub fn primes(bits: u32, two_adicity: u32) -> impl Iterator<Item = u64> {
    let candidates = (1..1 << (bits - two_adicity)).rev().map(move |k| k << two_adicity | 1);
    candidates.filter(|&candidate| is_prime(candidate))
}

/// The first few [`primes`] of one size and two-adicity. Their tables of roots are shared by the
/// whole process.
#[derive(Debug)]
pub(crate) struct Family {
    pub(super) width: Width,
    bits: u32,
    two_adicity: u32,
    /// How many are used at most.
    count: usize,
    /// A lower bound on the mean of log₂ p over the first k, for every k up to `count`.
    mean_bits: f64,
    known: Mutex<Vec<Channel>>,
}

/// Primes so close to 2⁵⁰ that it serves as an estimate of each, with transforms of any length that
/// fits in memory.
pub(crate) static WIDE: Family = Family::new(Width::Wide, (50, 32), 900, 49.9);

/// Primes below 2³⁰, from the longest transforms to the most numerous.
pub(super) static NARROW: [Family; 3] = [
    Family::new(Width::Narrow, (30, 23), 6, 29.54),
    Family::new(Width::Narrow, (30, 20), 20, 29.86),
    Family::new(Width::Narrow, (30, 16), 96, 29.94),
];

impl Family {
    const fn new(width: Width, (bits, two_adicity): (u32, u32), count: usize, mean: f64) -> Self {
        Self { width, bits, two_adicity, count, mean_bits: mean, known: Mutex::new(Vec::new()) }
    }

    /// How many determine the integers of magnitude up to 2^`bits`, if there are so many and they have
    /// transforms of length `len`.
    pub(crate) fn count_for(&self, bits: f64, len: usize) -> Option<usize> {
        let count = ((bits + self.margin()) / self.mean_bits).ceil() as usize;
        (count <= self.count && len as u64 <= 1 << self.two_adicity).then_some(count)
    }

    /// The bits by which the product of the primes exceeds the integers that they determine. The
    /// sign takes one. The rest keeps `Σ yᵢ/pᵢ` clear of a half, which for wide primes is summed roughly.
    pub(super) fn margin(&self) -> f64 {
        if self.width == Width::Narrow { 1.1 } else { 2.0 }
    }

    /// The channels of the first `count`.
    pub(crate) fn channels(&self, count: usize, simd: Simd) -> Vec<Channel> {
        let mut known = self.known.lock().unwrap_or_else(PoisonError::into_inner);
        if known.len() < count {
            let missing = primes(self.bits, self.two_adicity).take(count).skip(known.len());
            known.extend(missing.filter_map(|p| Channel::new(p, simd)));
        }
        known[..count].iter().map(|channel| channel.with_simd(simd)).collect()
    }
}

impl PartialEq for Family {
    fn eq(&self, other: &Self) -> bool {
        std::ptr::eq(self, other)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_families_are_as_large_as_they_claim() {
        for family in NARROW.iter().chain([&WIDE]) {
            let mut bits = 0.0;
            for (k, channel) in (1..).zip(family.channels(family.count, Simd::Portable)) {
                bits += (channel.p() as f64).log2();
                assert!(bits > f64::from(k) * family.mean_bits, "prime {k} of {}", family.bits);
                assert!(channel.max_len() >= 1 << family.two_adicity);
                assert_eq!(channel.width(), family.width);
            }
        }
    }
}
