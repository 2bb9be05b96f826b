//! The elements of [`BigZn`](super::BigZn).

use std::{borrow::Cow, fmt};

use num_bigint::BigUint;

use super::limbs::low_limbs;
use crate::rings::natural;

/// An element of [`BigZn`](super::BigZn): a natural number that stands for its residue, and takes
/// no allocation if it fits in `LIMBS` words. It converts from `u64`, and from and to [`BigUint`].
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Residue<const LIMBS: usize = 4>(pub(super) Digits<LIMBS>);

#[derive(PartialEq, Eq, Hash)]
pub(super) enum Digits<const L: usize> {
    Inline([u64; L]),
    /// Only for a number of more than `L` words.
    Heap(BigUint),
}

/// A derived `clone` would put an allocation into every loop that copies elements.
impl<const L: usize> Clone for Digits<L> {
    #[inline]
    fn clone(&self) -> Self {
        #[cold]
        #[inline(never)]
        fn on_the_heap(n: &BigUint) -> BigUint {
            n.clone()
        }
        match self {
            Self::Inline(limbs) => Self::Inline(*limbs),
            Self::Heap(n) => Self::Heap(on_the_heap(n)),
        }
    }
}

impl<const L: usize> Residue<L> {
    #[inline(always)]
    pub(crate) fn inline(limbs: [u64; L]) -> Self {
        Self(Digits::Inline(limbs))
    }

    /// The number with these words, the least significant first.
    #[cfg(any(feature = "ark-ff", feature = "ark-ff-06"))]
    #[inline]
    pub(crate) fn from_words(words: &[u64]) -> Self {
        match words.len() <= L {
            true => Self::inline(std::array::from_fn(|i| words.get(i).copied().unwrap_or(0))),
            false => natural(words.iter().copied()).into(),
        }
    }

    /// Calls `read` with the words of the number, the least significant first.
    #[inline(always)]
    pub(crate) fn with_words<T>(&self, read: impl FnOnce(&[u64]) -> T) -> T {
        match &self.0 {
            Digits::Inline(limbs) => read(limbs),
            Digits::Heap(value) => read(&value.to_u64_digits()),
        }
    }

    pub(super) fn value(&self) -> Cow<'_, BigUint> {
        match &self.0 {
            Digits::Inline(limbs) => Cow::Owned(natural(*limbs)),
            Digits::Heap(value) => Cow::Borrowed(value),
        }
    }
}

impl<const L: usize> From<BigUint> for Residue<L> {
    fn from(n: BigUint) -> Self {
        if n.bits() <= 64 * L as u64 { Self::inline(low_limbs(&n)) } else { Self(Digits::Heap(n)) }
    }
}

impl<const L: usize> From<u64> for Residue<L> {
    #[inline]
    fn from(n: u64) -> Self {
        const { assert!(L > 0, "a residue needs at least one limb") };
        Self::inline(std::array::from_fn(|i| if i == 0 { n } else { 0 }))
    }
}

impl<const L: usize> From<&Residue<L>> for BigUint {
    fn from(a: &Residue<L>) -> Self {
        a.value().into_owned()
    }
}

impl<const L: usize> From<Residue<L>> for BigUint {
    fn from(a: Residue<L>) -> Self {
        Self::from(&a)
    }
}

impl<const L: usize> fmt::Display for Residue<L> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.value().fmt(f)
    }
}

impl<const L: usize> fmt::Debug for Residue<L> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
