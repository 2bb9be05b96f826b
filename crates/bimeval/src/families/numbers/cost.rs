//! The estimates for and against the primes, in nanoseconds.

use fastpoly::unstable::cost::{ALLOCATION, LIMB_PRODUCT, WORD_PRODUCT};

/// Finding a prime, and making its field.
const PRIME: f64 = 15_000.0 * WORD_PRODUCT;

/// Reducing one word of a number modulo a prime.
const REDUCTION: f64 = 1.7 * WORD_PRODUCT;

/// A step of Horner's rule that takes so many `products` of words, on integers or on fractions. The
/// latter take greatest common divisors.
pub(super) fn horner_step(is_integral: bool, products: f64) -> f64 {
    let [allocations, passes] = if is_integral { [1.0, 1.6] } else { [27.0, 22.0] };
    allocations * ALLOCATION + passes * products * LIMB_PRODUCT
}

/// All but the evaluations, for so many `primes`, `words` in the input and integers in the `results`.
pub(super) fn overhead(primes: f64, words: f64, results: usize) -> f64 {
    primes * (PRIME + REDUCTION * words) + results as f64 * remaindering(primes)
}

/// One integer from its residues modulo so many `primes`.
pub(super) fn remaindering(primes: f64) -> f64 {
    5.0 * ALLOCATION + primes * (REDUCTION + primes * LIMB_PRODUCT)
}

/// Horner's rule by halves on so many `rows` of `len` integers, which have `start` bits, at a
/// coordinate of `height` bits.
pub(super) fn halves(is_integral: bool, [rows, len]: [usize; 2], start: f64, height: f64) -> f64 {
    let merge = horner_step(is_integral, 0.0) + 4.0 * ALLOCATION;
    let levels = (0..len.next_power_of_two().ilog2()).map(|level| f64::from(level).exp2());
    let level = |half: f64| {
        let power = 1.0 + half * height / 64.0;
        len as f64 / (2.0 * half) * (merge + product(start / 64.0 + power, power))
    };
    rows as f64 * levels.map(level).sum::<f64>()
}

/// A product of integers of so many words: by the schoolbook rule, Karatsuba's, or transforms.
fn product(long: f64, short: f64) -> f64 {
    long * short.min(4.0 * short.powf(0.585)).min(240.0) * 1.6 * LIMB_PRODUCT
}

/// Where `halves` stops halving: the bits by which a number may grow under plain Horner's rule.
pub(super) const LEAF_BITS: f64 = 2048.0;
