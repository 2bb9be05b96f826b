//! The coprime parts of a modulus, as far as they can be found in a given time.

use fastpoly_simd::unstable::is_prime;
use num_integer::Integer;

use crate::{BigUint, Ring, Zn, cost::WORD_PRODUCT};

/// The bound of trial division.
const TRIAL_DIVISORS: u32 = 1 << 16;

/// A part of a word is split further by Pollard's rho method once it has no factor below this.
const RHO_FROM: u32 = 64;

/// A factor of a modulus that is coprime to the rest.
#[derive(Clone, Debug, PartialEq)]
pub struct Part {
    /// The factor.
    pub modulus: BigUint,
    /// The prime that it is a power of, if that is known. If not, it has no small prime factor.
    pub prime: Option<u64>,
}

/// The parts of `n`, after a search of about `time` nanoseconds at most.
pub fn parts(n: &BigUint, time: f64) -> Vec<Part> {
    let (mut rest, mut parts) = (n.clone(), Vec::new());
    let mut take_out = |rest: &mut BigUint, prime: u64| {
        let mut modulus = BigUint::from(1u8);
        while (&*rest % prime).bits() == 0 {
            (*rest, modulus) = (&*rest / prime, modulus * prime);
        }
        parts.extend((modulus.bits() > 1).then_some(Part { modulus, prime: Some(prime) }));
    };
    // A trial division, or a step of the rho method, takes a few products for each word.
    let mut steps = (time / (4.0 * WORD_PRODUCT * n.bits().div_ceil(64) as f64)) as u64;
    for divisor in [2].into_iter().chain((3..TRIAL_DIVISORS).step_by(2)) {
        if divisor > RHO_FROM && (rest.bits() <= 64 || steps == 0) {
            break;
        }
        take_out(&mut rest, divisor.into());
        steps = steps.saturating_sub(1);
    }
    while let Ok(word @ 2..) = u64::try_from(&rest)
        && let Some(prime) = prime_factor(word, &mut steps)
    {
        take_out(&mut rest, prime);
    }
    parts.extend((rest.bits() > 1).then_some(Part { modulus: rest, prime: None }));
    parts
}

/// A prime factor of `n ≥ 2`, unless the `steps` run out.
fn prime_factor(mut n: u64, steps: &mut u64) -> Option<u64> {
    while !is_prime(n) {
        // The rho method is slow to split a square.
        let root = n.isqrt();
        n = if root * root == n { root } else { proper_factor(n, steps)? };
    }
    Some(n)
}

/// Pollard's rho method with Floyd's cycle search, and one gcd for each `RUN` differences.
fn proper_factor(n: u64, steps: &mut u64) -> Option<u64> {
    const RUN: u64 = 32;

    let ring = Zn::new(n).ok()?;
    for c in 1.. {
        let next = |x: u64| ring.add(&ring.mul(&x, &x), &c);
        let (mut slow, mut fast, mut product) = (2, 2, 1);
        while product.gcd(&n) == 1 {
            *steps = steps.checked_sub(RUN)?;
            for _ in 0..RUN {
                (slow, fast) = (next(slow), next(next(fast)));
                match ring.mul(&product, &ring.sub(&slow, &fast)) {
                    0 if product.gcd(&n) > 1 => break,
                    next => product = next,
                }
            }
        }
        if product != 0 {
            return Some(product.gcd(&n));
        }
    }
    None
}

#[cfg(test)]
mod tests {
    use super::*;

    fn factors(n: impl Into<BigUint>, time: f64) -> Vec<(BigUint, Option<u64>)> {
        let mut parts: Vec<_> =
            parts(&n.into(), time).into_iter().map(|part| (part.modulus, part.prime)).collect();
        parts.sort();
        parts
    }

    #[test]
    fn every_word_is_split_into_powers_of_primes() {
        let hard = [
            67 * 67 * 71,
            67u64.pow(9),
            2_097_143u64.pow(3),
            4_294_967_291u64.pow(2),
            4_294_967_291 * 4_294_967_279,
            u64::MAX,
        ];
        for n in (2..5000).chain(hard).chain(Zn::new(u64::MAX).unwrap().random_elements(50, 1)) {
            let parts = factors(n, 1e9);
            assert_eq!(parts.iter().map(|part| &part.0).product::<BigUint>(), n.into());
            for (modulus, prime) in parts {
                let (modulus, prime) = (u64::try_from(modulus).unwrap(), prime.unwrap());
                assert!(
                    is_prime(prime)
                        && prime.pow(modulus.ilog(prime)) == modulus
                        && n / modulus % prime != 0,
                    "{n}"
                );
            }
        }
    }

    #[test]
    fn what_takes_too_long_stays_whole() {
        let rough = 4_294_967_291 * 4_294_967_279u64;
        assert_eq!(
            factors(BigUint::from(rough) * 24u8, 1e3),
            [(3u8.into(), Some(3)), (8u8.into(), Some(2)), (rough.into(), None)]
        );
    }
}
