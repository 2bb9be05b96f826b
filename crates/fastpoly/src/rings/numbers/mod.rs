//! The rings whose elements are long, as one type.
//!
//! Their arithmetic is slow beside a branch, so they share one compiled copy of each algorithm.
//! Without the feature `numbers` the long methods are inline, so only a program that calls them compiles
//! them.

mod bulk;

use fastpoly_simd::unstable::FourWords;

use self::bulk::NumberBulk;
use crate::{
    BigInt, BigRational, BigUint, BigZn, Extension, ExtensionElem, Integers, Rationals, Residue,
    Ring,
    bulk::Bulk,
    model::{Itself, Maps, Model},
    rings::binary::LongBinary,
};

/// Z, Q, Z/n for a big n, a long binary field, or an extension of one of these.
#[derive(Clone, Debug, PartialEq)]
#[allow(missing_docs)]
pub enum Numbers {
    Integers,
    Rationals,
    Residues(BigZn),
    Binary(LongBinary),
    Extension(Extension<Numbers>),
}

/// An element of the [`Numbers`] in the same place of their list. Any other is a panic.
#[derive(Debug, PartialEq)]
#[allow(missing_docs)]
pub enum Number {
    Integer(BigInt),
    Fraction(BigRational),
    Residue(Residue),
    Bits(FourWords),
    Vector(Box<ExtensionElem<Number>>),
}

/// A derived `clone` would be inlined into every algorithm.
impl Clone for Number {
    #[inline(never)]
    fn clone(&self) -> Self {
        match self {
            Self::Integer(a) => Self::Integer(a.clone()),
            Self::Fraction(a) => Self::Fraction(a.clone()),
            Self::Residue(a) => Self::Residue(a.clone()),
            Self::Bits(a) => Self::Bits(*a),
            Self::Vector(a) => Self::Vector(a.clone()),
        }
    }
}

/// A ring that is one of the [`Numbers`].
pub trait Member: Ring {
    /// The ring as such.
    fn numbers(&self) -> Numbers;

    /// An element as a number.
    fn wrap(a: Self::Elem) -> Number;

    /// The element that is this number.
    fn peel(a: &Number) -> &Self::Elem;

    /// The element that is this number, by value.
    fn unwrap(a: Number) -> Self::Elem;

    /// The maps from the ring to the same ring as [`Numbers`].
    fn inclusion(&self) -> Maps<Self, Numbers> {
        Maps::new(self.numbers(), |a: &Self::Elem| Self::wrap(a.clone()), Self::unwrap)
    }
}

macro_rules! member {
    ($type:ty, $variant:ident, |$ring:pat_param| $numbers:expr $(, $unbox:tt)?) => {
        impl Member for $type {
            fn numbers(&self) -> Numbers {
                let $ring = self;
                $numbers
            }

            #[inline]
            fn wrap(a: Self::Elem) -> Number {
                Number::$variant(a.into())
            }

            #[inline]
            fn peel(a: &Number) -> &Self::Elem {
                if let Number::$variant(a) = a { a } else { foreign() }
            }

            #[inline]
            fn unwrap(a: Number) -> Self::Elem {
                if let Number::$variant(a) = a { $($unbox)? a } else { foreign() }
            }
        }
    };
}

member!(Integers, Integer, |_| Numbers::Integers);
member!(Rationals, Fraction, |_| Numbers::Rationals);
member!(BigZn, Residue, |ring| Numbers::Residues(ring.clone()));
member!(LongBinary, Bits, |ring| Numbers::Binary(ring.clone()));
member!(Extension<Numbers>, Vector, |ring| Numbers::Extension(ring.clone()), *);

#[cold]
fn foreign() -> ! {
    unreachable!("a number of another ring")
}

/// Evaluates `$body` with `$ring` bound to the [`Member`] that `$numbers` is, and `$type` to its
/// type.
#[macro_export]
#[doc(hidden)]
macro_rules! with_member {
    ($numbers:expr, |$ring:ident: $type:ident| $body:expr) => {
        match $numbers {
            $crate::unstable::model::Numbers::Integers => {
                $crate::with_member!(@ $ring = &$crate::Integers, $type = $crate::Integers, $body)
            }
            $crate::unstable::model::Numbers::Rationals => {
                $crate::with_member!(@ $ring = &$crate::Rationals, $type = $crate::Rationals, $body)
            }
            $crate::unstable::model::Numbers::Residues(ring) => {
                $crate::with_member!(@ $ring = ring, $type = $crate::BigZn, $body)
            }
            $crate::unstable::model::Numbers::Binary(ring) => {
                $crate::with_member!(@ $ring = ring, $type = $crate::unstable::model::LongBinary, $body)
            }
            $crate::unstable::model::Numbers::Extension(ring) => {
                $crate::with_member!(@ $ring = ring, $type = $crate::Extension<$crate::unstable::model::Numbers>, $body)
            }
        }
    };
    (@ $ring:ident = $value:expr, $name:ident = $type:ty, $body:expr) => {{
        type $name = $type;
        let $ring: &$name = $value;
        $body
    }};
}

impl Ring for Numbers {
    type Elem = Number;

    const TYPE_IS_EXACT: Option<bool> = Some(true);

    #[cfg_attr(not(feature = "numbers"), inline)]
    fn zero(&self) -> Number {
        with_member!(self, |ring: M| M::wrap(ring.zero()))
    }

    #[cfg_attr(not(feature = "numbers"), inline)]
    fn one(&self) -> Number {
        with_member!(self, |ring: M| M::wrap(ring.one()))
    }

    #[cfg_attr(not(feature = "numbers"), inline)]
    fn add(&self, a: &Number, b: &Number) -> Number {
        with_member!(self, |ring: M| M::wrap(ring.add(M::peel(a), M::peel(b))))
    }

    #[cfg_attr(not(feature = "numbers"), inline)]
    fn sub(&self, a: &Number, b: &Number) -> Number {
        with_member!(self, |ring: M| M::wrap(ring.sub(M::peel(a), M::peel(b))))
    }

    #[cfg_attr(not(feature = "numbers"), inline)]
    fn mul(&self, a: &Number, b: &Number) -> Number {
        with_member!(self, |ring: M| M::wrap(ring.mul(M::peel(a), M::peel(b))))
    }

    #[cfg_attr(not(feature = "numbers"), inline)]
    fn neg(&self, a: &Number) -> Number {
        with_member!(self, |ring: M| M::wrap(ring.neg(M::peel(a))))
    }

    #[cfg_attr(not(feature = "numbers"), inline)]
    fn inv(&self, a: &Number) -> Option<Number> {
        with_member!(self, |ring: M| ring.inv(M::peel(a)).map(M::wrap))
    }

    #[cfg_attr(not(feature = "numbers"), inline)]
    fn is_zero(&self, a: &Number) -> bool {
        with_member!(self, |ring: M| ring.is_zero(M::peel(a)))
    }

    #[cfg_attr(not(feature = "numbers"), inline)]
    fn pow(&self, a: &Number, exponent: u64) -> Number {
        with_member!(self, |ring: M| M::wrap(ring.pow(M::peel(a), exponent)))
    }

    #[cfg_attr(not(feature = "numbers"), inline)]
    fn int(&self, n: i64) -> Number {
        with_member!(self, |ring: M| M::wrap(ring.int(n)))
    }

    #[cfg_attr(not(feature = "numbers"), inline)]
    fn big_int(&self, n: &BigInt) -> Number {
        with_member!(self, |ring: M| M::wrap(ring.big_int(n)))
    }

    #[cfg_attr(not(feature = "numbers"), inline)]
    fn canonical(&self, a: Number) -> Number {
        with_member!(self, |ring: M| M::wrap(ring.canonical(M::unwrap(a))))
    }

    #[cfg_attr(not(feature = "numbers"), inline)]
    fn random(&self, words: &mut dyn FnMut() -> u64) -> Number {
        with_member!(self, |ring: M| M::wrap(ring.random(words)))
    }

    #[cfg_attr(not(feature = "numbers"), inline)]
    fn hash(&self, a: &Number) -> u64 {
        with_member!(self, |ring: M| ring.hash(M::peel(a)))
    }

    #[cfg_attr(not(feature = "numbers"), inline)]
    fn format(&self, a: &Number) -> String {
        with_member!(self, |ring: M| ring.format(M::peel(a)))
    }

    #[cfg_attr(not(feature = "numbers"), inline)]
    fn is_field(&self) -> bool {
        with_member!(self, |ring: M| ring.is_field())
    }

    #[cfg_attr(not(feature = "numbers"), inline)]
    fn characteristic(&self) -> Option<BigUint> {
        with_member!(self, |ring: M| ring.characteristic())
    }

    #[cfg_attr(not(feature = "numbers"), inline)]
    fn order(&self) -> Option<BigUint> {
        with_member!(self, |ring: M| ring.order())
    }

    fn model(&self) -> impl Model<Self> {
        Itself
    }

    fn bulk(&self) -> impl Bulk<Self> {
        NumberBulk(self)
    }
}
