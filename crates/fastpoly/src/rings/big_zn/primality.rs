//! A probable-prime test.

use num_bigint::BigUint;
use num_traits::One;

use super::BigZn;
use crate::{Ring, bulk::FREE_FIELD_TEST, cost::Costs, rings::hash_words, threads};

/// A composite number passes a round for at most a quarter of all bases.
const ROUNDS: usize = 32;

/// The bits of a modulus up to which a whole power is a short piece of work.
const SHORT_POWER_UP_TO: u64 = 4096;

/// The Miller–Rabin test of the modulus, to pseudorandom bases that depend on it.
pub(super) fn is_probable_prime<const L: usize>(ring: &BigZn<L>) -> bool {
    passes_rounds(ring, ROUNDS)
}

/// Whether the modulus is prime, if that is known or takes at most `time` nanoseconds. One round nearly always exposes a
/// composite number, so that is tried if there is time for a few.
pub(super) fn is_prime_within<const L: usize>(ring: &BigZn<L>, time: f64) -> Option<bool> {
    let (known, n) = (&ring.shared.is_prime, ring.modulus());
    let rounds = time.max(FREE_FIELD_TEST) / (n.bits() as f64 * Costs::of(ring).scalar);
    if known.get().is_some() || !n.bit(0) || rounds >= ROUNDS as f64 {
        return Some(ring.is_field());
    }
    (rounds >= 2.0 && !passes_rounds(ring, 1)).then(|| *known.get_or_init(|| false))
}

fn passes_rounds<const L: usize>(ring: &BigZn<L>, rounds: usize) -> bool {
    let n = ring.modulus();
    if let Ok(word) = u64::try_from(n) {
        return fastpoly_simd::unstable::is_prime(word);
    }
    let minus_one = n - 1u8;
    let twos = minus_one.trailing_zeros().unwrap_or(0);
    let passes = |base: BigUint| {
        let odd_power = power(&base, &(&minus_one >> twos), n);
        let trivial = odd_power.is_one();
        let squares = std::iter::successors(Some(odd_power), |x| Some(product(x, x, n)));
        trivial || squares.take(twos as usize).any(|x| x == minus_one)
    };
    let bases = ring.random_elements(rounds, hash_words(n.iter_u64_digits()));
    n.bit(0) && bases.iter().filter(|base| !ring.is_zero(base)).map(BigUint::from).all(passes)
}

fn power(base: &BigUint, exponent: &BigUint, n: &BigUint) -> BigUint {
    threads::checkpoint();
    if n.bits() <= SHORT_POWER_UP_TO {
        return base.modpow(exponent, n);
    }
    // Four bits at a time, as num-bigint does it, but with checkpoints.
    let first = std::iter::successors(Some(BigUint::one()), |x| Some(product(x, base, n)));
    let first: Vec<_> = first.take(16).collect();
    exponent.to_radix_be(16).into_iter().fold(BigUint::one(), |power, digit| {
        let power = (0..4).fold(power, |x, _| product(&x, &x, n));
        product(&power, &first[usize::from(digit)], n)
    })
}

fn product(a: &BigUint, b: &BigUint, n: &BigUint) -> BigUint {
    threads::checkpoint();
    a * b % n
}
