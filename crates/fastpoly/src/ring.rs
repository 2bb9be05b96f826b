//! The ring trait.

use std::{fmt::Debug, hash::BuildHasher};

use num_bigint::{BigInt, BigUint, Sign};
use rand_chacha::{
    ChaCha8Rng,
    rand_core::{RngCore, SeedableRng},
};
use rustc_hash::FxBuildHasher;

use crate::{
    Error, Result,
    array::size_of_shape,
    bulk::Bulk,
    model::{Model, ThroughModel, Undeclared},
};

/// A commutative ring with one.
///
/// A ring is a value, apart from its elements: it carries the modulus, and should be cheap to
/// clone. The five required methods give every division-free algorithm in soft-linear time;
/// [`inv`](Ring::inv) adds division and interpolation. A ring that is a built-in one under another
/// name says so in [`model`](Ring::model), and is then as fast.
pub trait Ring: Clone + PartialEq + Debug + Send + Sync + 'static {
    /// An element. Results of the ring's methods that are the same element must compare equal.
    type Elem: Clone + PartialEq + Debug + Send + Sync + 'static;

    /// What [`is_exact`](Ring::is_exact) says of every ring of this type, if that is known. The
    /// algorithms for the other kind are then not compiled.
    #[doc(hidden)]
    const TYPE_IS_EXACT: Option<bool> = None;

    /// The neutral element of addition.
    fn zero(&self) -> Self::Elem;

    /// The neutral element of multiplication.
    fn one(&self) -> Self::Elem;

    /// `a + b`.
    fn add(&self, a: &Self::Elem, b: &Self::Elem) -> Self::Elem;

    /// `a − b`.
    fn sub(&self, a: &Self::Elem, b: &Self::Elem) -> Self::Elem;

    /// `a · b`.
    fn mul(&self, a: &Self::Elem, b: &Self::Elem) -> Self::Elem;

    /// `−a`.
    fn neg(&self, a: &Self::Elem) -> Self::Elem {
        self.sub(&self.zero(), a)
    }

    /// `1 / a`, if `a` is a unit. The default asks the [`model`](Ring::model), and without one knows
    /// only the units ±1.
    fn inv(&self, a: &Self::Elem) -> Option<Self::Elem> {
        if let Some(model) = ThroughModel(self).kernels() {
            return model.inv(a);
        }
        let one = self.one();
        (*a == one || *a == self.neg(&one)).then(|| a.clone())
    }

    /// Whether `a` is zero.
    fn is_zero(&self, a: &Self::Elem) -> bool {
        *a == self.zero()
    }

    /// `a` to the power `exponent`, in O(log exponent) products. `0⁰` is one.
    ///
    /// Over Z and Q the caller must see that the result fits in memory;
    /// [`Poly::pow`](crate::Poly::pow) checks that.
    fn pow(&self, a: &Self::Elem, exponent: u64) -> Self::Elem {
        let Some(top) = exponent.checked_ilog2() else {
            return self.one();
        };
        let a = self.canonical(a.clone());
        (0..top).rev().fold(a.clone(), |power, bit| {
            let square = self.mul(&power, &power);
            match exponent >> bit & 1 {
                1 => self.mul(&square, &a),
                _ => square,
            }
        })
    }

    /// The image of the integer `n` in this ring.
    fn int(&self, n: i64) -> Self::Elem {
        self.big_int(&n.into())
    }

    /// The image of the integer `n`, of any size, in this ring.
    fn big_int(&self, n: &BigInt) -> Self::Elem {
        let (one, digits) = (self.one(), n.magnitude());
        let magnitude = (0..digits.bits()).rev().fold(self.zero(), |sum, bit| {
            let twice = self.add(&sum, &sum);
            match digits.bit(bit) {
                true => self.add(&twice, &one),
                false => twice,
            }
        });
        match n.sign() {
            Sign::Minus => self.neg(&magnitude),
            _ => magnitude,
        }
    }

    /// The normal form of `a`, for a ring whose element type has several values for one element,
    /// as `u64` has modulo 7. Polynomials and algorithms pass what they are given through this.
    fn canonical(&self, a: Self::Elem) -> Self::Elem {
        a
    }

    /// An element drawn from a source of random words: uniform if the ring is finite. The default
    /// is the image of a random 64-bit integer.
    fn random(&self, words: &mut dyn FnMut() -> u64) -> Self::Elem {
        self.int(words() as i64)
    }

    /// `count` elements drawn by [`random`](Ring::random); the same for the same `seed`.
    ///
    /// # Panics
    /// If there is no room for so many.
    fn random_elements(&self, count: usize, seed: u64) -> Vec<Self::Elem> {
        assert!(size_of_shape::<Self>(&[count]).is_ok(), "too many random elements for the memory");
        let mut source = ChaCha8Rng::seed_from_u64(seed);
        let mut words = || source.next_u64();
        (0..count).map(|_| self.random(&mut words)).collect()
    }

    /// A hash of `a` that equal elements in normal form share. Only speed depends on it: it finds
    /// repeated coordinates and grids. The default hashes the `Debug` text.
    fn hash(&self, a: &Self::Elem) -> u64 {
        FxBuildHasher.hash_one(format!("{a:?}"))
    }

    /// `a` as text. The default is its `Debug` text.
    fn format(&self, a: &Self::Elem) -> String {
        format!("{a:?}")
    }

    /// `a` as a coefficient in a printed polynomial, which computer algebra systems must read.
    #[doc(hidden)]
    fn format_coefficient(&self, a: &Self::Elem) -> String {
        self.format(a)
    }

    /// Whether the operations are free of rounding. If not, the defaults avoid algorithms that
    /// rely on cancellation.
    fn is_exact(&self) -> bool {
        true
    }

    /// Whether the ring is known to be a field, with [`inv`](Ring::inv) inverting all but zero.
    fn is_field(&self) -> bool {
        ThroughModel(self).kernels().is_some_and(|model| model.is_field())
    }

    /// The characteristic, if it is known.
    fn characteristic(&self) -> Option<BigUint> {
        ThroughModel(self).kernels()?.characteristic()
    }

    /// The number of elements, if it is finite and known.
    fn order(&self) -> Option<BigUint> {
        ThroughModel(self).kernels()?.order()
    }

    /// The built-in ring that this one is, as [`model::declare`](crate::model::declare) states it.
    /// The default declares none.
    ///
    /// A model lends its vector kernels to every algorithm, and answers [`inv`](Ring::inv),
    /// [`is_field`](Ring::is_field), [`characteristic`](Ring::characteristic) and
    /// [`order`](Ring::order) unless the ring does.
    fn model(&self) -> impl Model<Self> {
        Undeclared
    }

    /// The operations on whole slices, which the built-in rings speed up.
    #[doc(hidden)]
    fn bulk(&self) -> impl Bulk<Self> {
        ThroughModel(self)
    }
}

/// False if every ring of this type rounds. It is for a `const` block.
pub const fn may_be_exact<R: Ring>() -> bool {
    !matches!(R::TYPE_IS_EXACT, Some(false))
}

/// False if every ring of this type is exact. It is for a `const` block.
pub const fn may_round<R: Ring>() -> bool {
    !matches!(R::TYPE_IS_EXACT, Some(true))
}

/// An error if `ring` has declared a wrong model.
pub(crate) fn check_model<R: Ring>(ring: &R) -> Result<()> {
    ring.model().check(ring)
}

/// An error unless `a` and `b` are the same ring, and it has declared no wrong model.
pub fn same_ring<R: Ring>(a: &R, b: &R) -> Result<()> {
    if a == b { check_model(a) } else { Err(Error::RingMismatch) }
}
