//! Integers from their residues modulo many word primes.

use fastpoly::raw::{mul_mod, pow_mod};

use crate::{BigInt, BigUint, Integers, Ring};

/// The most primes whose cofactors are tabulated word by word.
const LEAF_PRIMES: usize = 64;

/// Distinct primes with product M, for integers of magnitude below M/4.
///
/// With `yᵢ = x · (M/pᵢ)⁻¹ mod pᵢ`, such an integer is `x = Σ yᵢ · M/pᵢ − k · M`, where `k` is the
/// integer nearest to `Σ yᵢ/pᵢ`. The first sum is taken up a tree, in soft-linear time.
pub(super) struct Crt {
    primes: Vec<u64>,
    root: Node,
}

struct Node {
    count: usize,
    product: BigInt,
    below: Below,
}

enum Below {
    /// For each word, that word of the product over each prime.
    Cofactors(Vec<u64>),
    Halves(Box<[Node; 2]>),
}

impl Crt {
    pub(super) fn new(primes: Vec<u64>) -> Self {
        Self { root: Node::new(&primes), primes }
    }

    /// Turns the list of residues for each prime into its `yᵢ`.
    pub(super) fn prepare(&self, residues: &mut [Vec<u64>]) {
        let mut cofactors = Vec::new();
        self.root.cofactors(&self.primes, &1.into(), &mut cofactors);
        for ((list, &p), cofactor) in residues.iter_mut().zip(&self.primes).zip(cofactors) {
            let inverse = pow_mod(cofactor, p - 2, p);
            list.iter_mut().for_each(|residue| *residue = mul_mod(*residue, inverse, p));
        }
    }

    /// The integer with these `yᵢ`.
    pub(super) fn integer(&self, ys: &[u64]) -> BigInt {
        let shares = ys.iter().zip(&self.primes).map(|(&y, &p)| y as f64 / p as f64);
        self.root.sum(ys) - &self.root.product * shares.sum::<f64>().round() as u64
    }
}

impl Node {
    fn new(primes: &[u64]) -> Self {
        let count = primes.len();
        if count > LEAF_PRIMES {
            let halves = <[_; 2]>::from(primes.split_at(count / 2)).map(Self::new);
            let product = Integers.mul(&halves[0].product, &halves[1].product);
            return Self { count, product, below: Below::Halves(halves.into()) };
        }
        let product: BigInt = primes.iter().product();
        // One more word takes the last carry.
        let mut table = vec![0; count * (product.iter_u64_digits().len() + 1)];
        for (i, p) in primes.iter().enumerate() {
            for (j, word) in (&product / p).iter_u64_digits().enumerate() {
                table[j * count + i] = word;
            }
        }
        Self { count, product, below: Below::Cofactors(table) }
    }

    /// Appends `M/pᵢ mod pᵢ` for this node's `primes`, given the product of all `others`.
    fn cofactors(&self, primes: &[u64], others: &BigInt, out: &mut Vec<u64>) {
        let others = others % &self.product;
        match &self.below {
            Below::Cofactors(_) => out.extend(primes.iter().map(|p| {
                (&others % p * (&self.product / p % p) % p).iter_u64_digits().sum::<u64>()
            })),
            Below::Halves(halves) => {
                let [low, high] = &**halves;
                low.cofactors(&primes[..low.count], &Integers.mul(&others, &high.product), out);
                high.cofactors(&primes[low.count..], &Integers.mul(&others, &low.product), out);
            }
        }
    }

    /// `Σ yᵢ · product/pᵢ`.
    fn sum(&self, ys: &[u64]) -> BigInt {
        match &self.below {
            Below::Cofactors(table) => {
                let (mut halves, mut carry) = (Vec::with_capacity(2 * self.count + 2), 0);
                for words in table.chunks(self.count) {
                    let terms = ys.iter().zip(words).map(|(&y, &c)| u128::from(y) * u128::from(c));
                    let sum = carry + terms.sum::<u128>();
                    halves.extend([sum as u32, (sum >> 32) as u32]);
                    carry = sum >> 64;
                }
                BigUint::new(halves).into()
            }
            Below::Halves(halves) => {
                let [low, high] = &**halves;
                Integers.mul(&low.sum(&ys[..low.count]), &high.product)
                    + Integers.mul(&high.sum(&ys[low.count..]), &low.product)
            }
        }
    }
}
