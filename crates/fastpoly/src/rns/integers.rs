//! Integers from their residues modulo many word primes.

use fastpoly_simd::unstable::mul_mod;

use super::basis::Basis;
use crate::{BigInt, BigUint, Integers, Ring};

/// The most primes whose cofactors are tabulated word by word.
const LEAF_PRIMES: usize = 64;

/// Distinct primes with product M, for integers of magnitude below M/4. The sum `Σ yᵢ · M/pᵢ` is
/// taken up a tree, in soft-linear time.
pub struct IntegerCrt {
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
    Cofactors(Basis, Vec<u64>),
    Halves(Box<[Node; 2]>),
}

impl IntegerCrt {
    /// The tree of these `primes`.
    pub fn new(primes: Vec<u64>) -> Self {
        Self { root: Node::new(&primes), primes }
    }

    /// Turns the list of residues for each prime into its `yᵢ`.
    pub fn prepare(&self, residues: &mut [Vec<u64>]) {
        let mut inverses = Vec::new();
        self.root.inverses(&1.into(), &mut inverses);
        for ((list, &p), inverse) in residues.iter_mut().zip(&self.primes).zip(inverses) {
            list.iter_mut().for_each(|residue| *residue = mul_mod(*residue, inverse, p));
        }
    }

    /// The integer with these `yᵢ`.
    pub fn integer(&self, ys: &[u64]) -> BigInt {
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
        let basis = Basis::new(primes.to_vec());
        let product = BigInt::from(basis.product.clone());
        // One more word takes the last carry.
        let mut table = vec![0; count * (product.iter_u64_digits().len() + 1)];
        for (i, cofactor) in basis.cofactors().enumerate() {
            for (j, word) in cofactor.iter_u64_digits().enumerate() {
                table[j * count + i] = word;
            }
        }
        Self { count, product, below: Below::Cofactors(basis, table) }
    }

    /// Appends `(M/pᵢ)⁻¹ mod pᵢ` for this node's primes, given the product of all `others`.
    fn inverses(&self, others: &BigInt, out: &mut Vec<u64>) {
        let others = others % &self.product;
        match &self.below {
            Below::Cofactors(basis, _) => out.extend(basis.inverses_beside(&others)),
            Below::Halves(halves) => {
                let [low, high] = &**halves;
                low.inverses(&Integers.mul(&others, &high.product), out);
                high.inverses(&Integers.mul(&others, &low.product), out);
            }
        }
    }

    /// `Σ yᵢ · product/pᵢ`.
    fn sum(&self, ys: &[u64]) -> BigInt {
        match &self.below {
            Below::Cofactors(_, table) => {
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
