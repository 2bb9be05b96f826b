//! The rings GF(2)[t]/(h) of a degree from 129 to 256, on four words. They are the models of such
//! extensions of Z/2.
//!
//! A bilinear map is taken on nine sums of words, by two levels of Karatsuba's split, and reduced once.

use std::fmt;

use fastpoly_simd::unstable::{
    Arithmetic, BinaryChannel, Buffer, Carryless, FourWords, LongModulus,
};
use num_bigint::{BigInt, BigUint};

use super::{
    cost, format_sum,
    inverse::{self, four_words},
};
use crate::{
    Ring, Simd,
    bulk::Bulk,
    cost::Costs,
    rings::hash_words,
    transform::{FieldNodes, NodeSupply, on_subspace},
    view::View,
};

/// The length of the shorter factor from which a product goes by transforms.
const TRANSFORMS_FROM: usize = 512;

/// The parts of Karatsuba's split, as a mask for each half.
const HALVES: [[u64; 2]; 3] = [[!0, 0], [0, !0], [!0, !0]];

/// A product of two elements, before its reduction.
type Unreduced = [FourWords; 2];

/// GF(2)\[t\]/(h), for any h. Its elements are always in normal form.
#[derive(Clone)]
pub struct LongBinary {
    /// It is too large for a copy in each clone of the numbers.
    modulus: std::sync::Arc<LongModulus>,
    simd: Simd,
    is_field: bool,
    variable: char,
}

impl LongBinary {
    /// The greatest degree.
    pub(crate) const MAX_DEGREE: usize = 256;

    /// The ring with h = t^`degree` + `tail`.
    #[cfg_attr(not(feature = "binary-fields"), inline)]
    pub(crate) fn new(degree: usize, tail: FourWords, simd: Simd) -> Self {
        let modulus = LongModulus::new(degree as u32, tail, Carryless::new(simd));
        let square = |a: inverse::Long| modulus.product(&a.into(), &a.into()).into();
        let is_field = inverse::is_irreducible(modulus.degree(), tail.into(), square);
        Self { modulus: modulus.into(), simd, is_field, variable: 't' }
    }

    pub(crate) fn with_variable(&self, variable: char) -> Self {
        Self { variable, ..self.clone() }
    }

    fn degree(&self) -> usize {
        self.modulus.degree() as usize
    }

    /// The bits of an element.
    fn mask(&self) -> FourWords {
        std::array::from_fn(|i| {
            u64::MAX.unbounded_shr((64 * (i + 1)).saturating_sub(self.degree()) as u32)
        })
    }

    /// The values of a bilinear map, given its `sums` for each way to take a word from an element.
    #[cfg_attr(not(feature = "binary-fields"), inline)]
    fn by_parts(&self, sums: &dyn Fn(Part) -> Vec<u128>) -> Vec<FourWords> {
        // The low word, the high one and their sum, of the low limb, the high one and their sum. Without a
        // fourth word, one of these parts is zero and two come twice.
        let (words, mut known) = (self.mask(), Vec::<(FourWords, Vec<u128>)>::new());
        let places = HALVES.map(|limbs| {
            HALVES.map(|halves| {
                let masks = std::array::from_fn(|i| limbs[i / 2] & halves[i % 2] & words[i]);
                (masks != [0; 4]).then(|| {
                    known.iter().position(|(other, _)| *other == masks).unwrap_or_else(|| {
                        known.push((masks, sums(Part(masks))));
                        known.len() - 1
                    })
                })
            })
        });
        let zeros = vec![0; if words[3] == 0 { known[0].1.len() } else { 0 }];
        let parts = places.map(|places| places.map(|place| place.map_or(&zeros, |k| &known[k].1)));
        let join = |[low, high, both]: [&Vec<u128>; 3], k: usize| {
            let middle = both[k] ^ low[k] ^ high[k];
            [low[k] ^ middle << 64, high[k] ^ middle >> 64]
        };
        let whole = |k: usize| {
            let ([c0, c1], [c2, c3], [m0, m1]) =
                (join(parts[0], k), join(parts[1], k), join(parts[2], k));
            [four_words(c0, m0 ^ c0 ^ c1 ^ c2), four_words(m1 ^ c1 ^ c2 ^ c3, c3)]
        };
        self.modulus.reduce(&Vec::from_iter((0..known[0].1.len()).map(whole)))
    }

    /// A product of polynomials, by the transforms of their digits of 32 bits.
    #[cfg_attr(not(feature = "binary-fields"), inline)]
    fn by_transform(&self, a: &[FourWords], b: &[FourWords]) -> Vec<FourWords> {
        let [x, y] = [a, b].map(|coeffs| {
            let digit = |i: usize| {
                coeffs.iter().map(|c| u64::from((c[i / 2] >> (32 * (i % 2))) as u32)).collect()
            };
            (0..self.degree().div_ceil(32)).map(digit).collect()
        });
        let mut whole = vec![Unreduced::default(); a.len() + b.len() - 1];
        for (k, digit) in self.modulus.multiplier().convolve_digits(x, y).iter().enumerate() {
            for (whole, &word) in whole.iter_mut().zip(digit) {
                let (words, shift) = (whole.as_flattened_mut(), 32 * (k % 2) as u32);
                words[k / 2] ^= word << shift;
                words[k.div_ceil(2)] ^= word.unbounded_shr(64 - shift);
            }
        }
        self.modulus.reduce(&whole)
    }
}

/// A sum of some words of an element, as a mask for each.
#[derive(Clone, Copy)]
struct Part(FourWords);

impl Part {
    #[inline]
    fn of(self, a: &FourWords) -> u64 {
        a.iter().zip(self.0).fold(0, |sum, (word, mask)| sum ^ (word & mask))
    }
}

impl Ring for LongBinary {
    type Elem = FourWords;

    const TYPE_IS_EXACT: Option<bool> = Some(true);

    #[inline]
    fn zero(&self) -> FourWords {
        [0; 4]
    }

    #[inline]
    fn one(&self) -> FourWords {
        [1, 0, 0, 0]
    }

    #[inline]
    fn add(&self, a: &FourWords, b: &FourWords) -> FourWords {
        std::array::from_fn(|i| a[i] ^ b[i])
    }

    #[inline]
    fn sub(&self, a: &FourWords, b: &FourWords) -> FourWords {
        self.add(a, b)
    }

    #[inline]
    fn mul(&self, a: &FourWords, b: &FourWords) -> FourWords {
        self.modulus.product(a, b)
    }

    fn inv(&self, &a: &FourWords) -> Option<FourWords> {
        inverse::inverse::<inverse::Long>(
            self.modulus.degree(),
            self.modulus.tail().into(),
            a.into(),
        )
        .map(Into::into)
    }

    #[inline]
    fn int(&self, n: i64) -> FourWords {
        [(n & 1) as u64, 0, 0, 0]
    }

    fn big_int(&self, n: &BigInt) -> FourWords {
        self.int(n.magnitude().bit(0).into())
    }

    fn random(&self, words: &mut dyn FnMut() -> u64) -> FourWords {
        self.mask().map(|mask| mask & words())
    }

    #[inline]
    fn hash(&self, a: &FourWords) -> u64 {
        hash_words(*a)
    }

    fn format(&self, a: &FourWords) -> String {
        format_sum(
            self.variable,
            &mut (0..self.degree()).rev().filter(|i| a[i / 64] >> (i % 64) & 1 == 1),
        )
    }

    fn is_field(&self) -> bool {
        self.is_field
    }

    fn characteristic(&self) -> Option<BigUint> {
        Some(2u32.into())
    }

    fn order(&self) -> Option<BigUint> {
        Some(BigUint::from(1u32) << self.degree())
    }

    fn bulk(&self) -> impl Bulk<Self> {
        self
    }
}

impl Bulk<LongBinary> for &LongBinary {
    fn ring(&self) -> &LongBinary {
        self
    }

    fn simd(&self) -> Simd {
        self.simd
    }

    fn costs(&self) -> Costs {
        cost::of_long(Costs::one_by_one(*self, 0.0), &self.modulus)
    }

    #[cfg_attr(not(feature = "binary-fields"), inline)]
    fn mul(&self, a: &mut [FourWords], b: &[FourWords]) {
        let channel = BinaryChannel::Long(*self.modulus);
        let [mut product, factors] = [&*a, b].map(|elements| {
            let mut plane = Buffer::dirty(elements.len().div_ceil(channel.per_line()));
            channel.encode(elements, &mut plane);
            plane
        });
        channel.mul(&mut product, &factors);
        a.copy_from_slice(&channel.decode(&product, a.len()));
    }

    fn small_order(&self) -> Option<usize> {
        Some(usize::MAX)
    }

    fn node_supply(&self) -> Option<NodeSupply> {
        self.is_field.then(|| {
            NodeSupply::of_binary(LongBinary::MAX_DEGREE, cost::long_on_planes(&self.modulus))
        })
    }

    #[cfg_attr(not(feature = "binary-fields"), inline)]
    fn nodes(&self, half: usize) -> Option<FieldNodes<FourWords>> {
        self.node_supply().filter(|supply| supply.has(half))?;
        Some(on_subspace(
            *self,
            BinaryChannel::Long(*self.modulus),
            [[2, 0, 0, 0], self.mask()],
            half,
        ))
    }

    #[cfg_attr(not(feature = "binary-fields"), inline)]
    fn matmul(&self, a: View<FourWords>, b: View<FourWords>) -> Vec<FourWords> {
        if a.rows().min(a.cols()).min(b.cols()) == 0 {
            return vec![self.zero(); a.rows() * b.cols()];
        }
        let (inner, stride) =
            (a.cols().next_multiple_of(2), b.cols().next_multiple_of(Carryless::ROW_WORDS));
        self.by_parts(&|part| {
            let words = |matrix: View<FourWords>, rows: usize, width: usize| {
                let mut words = vec![0; rows * width];
                for (i, row) in words.chunks_mut(width).enumerate().take(matrix.rows()) {
                    row.iter_mut().zip(matrix.row(i)).for_each(|(word, a)| *word = part.of(a));
                }
                words
            };
            self.modulus.multiplier().matmul(
                &words(a, a.rows(), inner),
                &words(b, inner, stride),
                inner,
                b.cols(),
            )
        })
    }

    #[cfg_attr(not(feature = "binary-fields"), inline)]
    fn poly_mul(&self, a: &[FourWords], b: &[FourWords]) -> Option<Vec<FourWords>> {
        if a.len().min(b.len()) >= TRANSFORMS_FROM {
            return Some(self.by_transform(a, b));
        }
        Some(self.by_parts(&|part| {
            let [x, y] = [a, b].map(|coeffs| Vec::from_iter(coeffs.iter().map(|c| part.of(c))));
            self.modulus.multiplier().convolve(&x, &y)
        }))
    }
}

/// Rings with the same h are equal, whatever their back ends and letters.
impl PartialEq for LongBinary {
    fn eq(&self, other: &Self) -> bool {
        (self.degree(), self.modulus.tail()) == (other.degree(), other.modulus.tail())
    }
}

impl fmt::Debug for LongBinary {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (t, tail) = (self.variable, self.format(&self.modulus.tail()));
        write!(f, "LongBinary({t}^{} + {tail}, {})", self.degree(), self.simd)
    }
}
