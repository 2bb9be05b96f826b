//! The prime fields of arkworks. This file is compiled once for each version, which its parent picks.

use std::{fmt, hash::BuildHasher, marker::PhantomData, sync::Arc};

use rustc_hash::FxBuildHasher;

use super::PrimeField;
use crate::{
    BigInt, BigUint, BigZn, Residue, Result, Ring, Zn,
    model::{Kernels, Model, Sealed, declare, visitor::Visitor},
    rings::natural,
};

/// The prime field `F` of arkworks, as a ring whose elements are plain values of `F`.
///
/// `ArkField`, of the feature `ark-ff`, takes the fields of ark-ff 0.5. `ark06::ArkField`, of the feature
/// `ark-ff-06`, takes those of ark-ff 0.6 in the same way.
///
/// Its [model](crate::model) is [`Zn`] up to 64 bits, and [`BigZn`] beyond. Above 256 bits the
/// model's elements are on the heap, which slows the algorithms that take no transform.
///
/// ```
/// use ark_ff::{Fp64, MontBackend, MontConfig};
/// use fastpoly::{ArkField, Poly};
///
/// #[derive(MontConfig)]
/// #[modulus = "101"]
/// #[generator = "2"]
/// struct Config;
///
/// // Or a ready-made field, such as `ark_bls12_381::Fr`.
/// type Fr = Fp64<MontBackend<Config, 1>>;
///
/// let ring = ArkField::<Fr>::new();
/// let p = Poly::new(&ring, [Fr::from(1), Fr::from(2)]);
/// assert_eq!(p.pow(2)?.evaluate(&Fr::from(3)), Fr::from(49));
/// # Ok::<(), fastpoly::Error>(())
/// ```
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub struct ArkField<F>(PhantomData<F>);

impl<F: PrimeField> ArkField<F> {
    /// The field.
    pub const fn new() -> Self {
        Self(PhantomData)
    }

    const IS_WORD: bool = F::MODULUS_BIT_SIZE <= u64::BITS;

    fn as_words() -> impl Model<Self> {
        let there = |a: &F| a.into_bigint().as_ref()[0];
        declare(|| Zn::new(F::characteristic()[0]), there, |&word| F::from(word))
    }

    fn as_limbs() -> impl Model<Self> {
        let there = |a: &F| Residue::from_words(a.into_bigint().as_ref());
        let back = |residue: &Residue| {
            let mut number = F::BigInt::default();
            let limbs = number.as_mut().iter_mut();
            residue.with_words(|words| limbs.zip(words).for_each(|(limb, word)| *limb = *word));
            F::from_bigint(number).expect("a residue is below the modulus")
        };
        declare(|| Ok(BigZn::prime(F::characteristic())), there, back)
    }
}

impl<F: PrimeField> Ring for ArkField<F> {
    type Elem = F;

    fn zero(&self) -> F {
        F::ZERO
    }

    fn one(&self) -> F {
        F::ONE
    }

    #[inline]
    fn add(&self, a: &F, b: &F) -> F {
        *a + b
    }

    #[inline]
    fn sub(&self, a: &F, b: &F) -> F {
        *a - b
    }

    #[inline]
    fn mul(&self, a: &F, b: &F) -> F {
        *a * b
    }

    fn inv(&self, a: &F) -> Option<F> {
        a.inverse()
    }

    fn int(&self, n: i64) -> F {
        F::from(n)
    }

    fn big_int(&self, n: &BigInt) -> F {
        let magnitude = F::from(n.magnitude().clone());
        if *n < BigInt::ZERO { -magnitude } else { magnitude }
    }

    fn random(&self, words: &mut dyn FnMut() -> u64) -> F {
        // A spare word leaves a bias below 2⁻⁶⁴.
        F::from(natural((0..=F::MODULUS_BIT_SIZE.div_ceil(u64::BITS)).map(|_| words())))
    }

    fn hash(&self, a: &F) -> u64 {
        FxBuildHasher.hash_one(a)
    }

    fn format(&self, a: &F) -> String {
        Into::<BigUint>::into(*a).to_string()
    }

    fn model(&self) -> impl Model<Self> {
        BySize
    }
}

/// One of the two declarations, by the size of the modulus.
struct BySize;

impl Sealed for BySize {}

macro_rules! by_size {
    ($method:ident($($argument:expr),+)) => {
        if ArkField::<F>::IS_WORD {
            ArkField::as_words().$method($($argument),+)
        } else {
            ArkField::as_limbs().$method($($argument),+)
        }
    };
}

impl<F: PrimeField> Model<ArkField<F>> for BySize {
    fn accept<V: Visitor<ArkField<F>>>(self, ring: &ArkField<F>, visitor: V) -> Result<V::Output> {
        by_size!(accept(ring, visitor))
    }

    fn check(self, ring: &ArkField<F>) -> Result<()> {
        by_size!(check(ring))
    }

    fn kernels(self, ring: &ArkField<F>) -> Option<Arc<dyn Kernels<ArkField<F>>>> {
        by_size!(kernels(ring))
    }
}

impl<F: PrimeField> fmt::Debug for ArkField<F> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "ArkField({})", F::MODULUS)
    }
}
