//! The constants of the explicit Chinese remainder theorem.
//!
//! For primes pᵢ with product M, let `yᵢ = x · (M/pᵢ)⁻¹ mod pᵢ`. An integer of magnitude below M/2
//! is then `x = Σ yᵢ · M/pᵢ − k · M`, where `k` is the integer nearest to `Σ yᵢ/pᵢ`. So x modulo
//! any n follows from the constants modulo n, without forming x.

use fastpoly_simd::unstable::pow_mod;
use num_bigint::{BigInt, BigUint};

/// Distinct primes, with their product M.
#[derive(Debug)]
pub(super) struct Basis {
    pub(super) primes: Vec<u64>,
    pub(super) product: BigUint,
}

impl Basis {
    pub(super) fn new(primes: Vec<u64>) -> Self {
        Self { product: primes.iter().product(), primes }
    }

    /// The `M/pᵢ`.
    pub(super) fn cofactors(&self) -> impl Iterator<Item = BigUint> {
        self.primes.iter().map(|p| &self.product / p)
    }

    /// The `M/pᵢ mod n`, and then `−M mod n`: what the `yᵢ` and `k` are multiplied by.
    pub(super) fn constants(&self, n: &BigUint) -> impl Iterator<Item = BigUint> {
        self.cofactors().chain([n - &self.product % n]).map(move |constant| constant % n)
    }

    /// The [constants](Self::constants) modulo a word.
    pub(super) fn word_constants(&self, n: u64) -> (Vec<u64>, u64) {
        let mut words: Vec<u64> =
            self.constants(&n.into()).map(|c| c.iter_u64_digits().sum()).collect();
        let minus_product = words.remove(self.primes.len());
        (words, minus_product)
    }

    /// The `(M/pᵢ)⁻¹ mod pᵢ`.
    pub(super) fn inverses(&self) -> Vec<u64> {
        self.inverses_beside(&1.into())
    }

    /// The [inverses](Self::inverses), if these primes are part of a larger basis whose `others` have this product.
    pub(super) fn inverses_beside(&self, others: &BigInt) -> Vec<u64> {
        let inverse = |(cofactor, &p): (BigUint, &u64)| {
            let residue = cofactor % p * (others.magnitude() % p) % p;
            pow_mod(residue.iter_u64_digits().sum(), p - 2, p)
        };
        self.cofactors().zip(&self.primes).map(inverse).collect()
    }
}
