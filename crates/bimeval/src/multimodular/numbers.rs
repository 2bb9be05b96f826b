//! Elements of Z, Q and their extensions, seen alike: as a fraction for each power of t.

use std::{any::Any, sync::LazyLock};

use fastpoly::{
    ExtensionElem,
    raw::{self, Bulk},
};

use crate::{BigInt, BigRational, Extension, Integers, Rationals, Ring, Zn};

static ONE: LazyLock<BigInt> = LazyLock::new(|| 1.into());

/// A numerator and a positive denominator.
pub(super) type Fraction<'a> = [&'a BigInt; 2];

/// A ring with an image modulo almost every prime.
#[derive(Clone, Copy, Debug)]
pub(super) enum NumberRing<'a> {
    Z,
    Q,
    OverZ(&'a Extension<Integers>),
    /// With an h of integers.
    OverQ(&'a Extension<Rationals>),
}

impl<'a> NumberRing<'a> {
    pub(super) fn of(ring: &'a dyn Any) -> Option<Self> {
        let is_integral = |ring: &&Extension<Rationals>| {
            ring.modulus().coeffs().iter().all(BigRational::is_integer)
        };
        (ring.is::<Integers>().then_some(Self::Z))
            .or(ring.is::<Rationals>().then_some(Self::Q))
            .or(ring.downcast_ref().map(Self::OverZ))
            .or(ring.downcast_ref().filter(is_integral).map(Self::OverQ))
    }

    /// The number of fractions in an element.
    pub(super) fn degree(self) -> usize {
        match self {
            Self::Z | Self::Q => 1,
            Self::OverZ(ring) => ring.degree(),
            Self::OverQ(ring) => ring.degree(),
        }
    }

    /// The coefficients of h, if there is one.
    pub(super) fn modulus(self) -> Option<Vec<&'a BigInt>> {
        match self {
            Self::Z | Self::Q => None,
            Self::OverZ(ring) => Some(ring.modulus().coeffs().iter().collect()),
            Self::OverQ(ring) => Some(ring.modulus().coeffs().iter().map(|c| c.numer()).collect()),
        }
    }

    /// The fractions of all `elements`, if they are this ring's.
    pub(super) fn fractions<E: Any>(self, elements: &'a [E]) -> Option<Vec<Fraction<'a>>> {
        let integer = |n: &'a BigInt| [n, &*ONE];
        let rational = |q: &'a BigRational| [q.numer(), q.denom()];
        let mut fractions = Vec::with_capacity(elements.len() * self.degree());
        for (k, a) in elements.iter().map(|a| a as &dyn Any).enumerate() {
            match self {
                Self::Z => fractions.push(integer(a.downcast_ref()?)),
                Self::Q => fractions.push(rational(a.downcast_ref()?)),
                Self::OverZ(r) => fractions.extend(r.coeffs(a.downcast_ref()?).iter().map(integer)),
                Self::OverQ(r) => {
                    fractions.extend(r.coeffs(a.downcast_ref()?).iter().map(rational))
                }
            }
            fractions.resize((k + 1) * self.degree(), integer(&BigInt::ZERO));
        }
        Some(fractions)
    }

    /// Sets `element`, if it is this ring's, to these `numerators` over a `denominator` whose prime
    /// factors divide `support`.
    pub(super) fn assign(
        self,
        element: &mut dyn Any,
        numerators: &mut dyn Iterator<Item = BigInt>,
        [denominator, support]: &[BigInt; 2],
    ) -> Option<()> {
        let fraction = |numerator| Rationals::reduce(numerator, denominator.clone(), support);
        match self {
            Self::Z => *element.downcast_mut()? = numerators.next()?,
            Self::Q => *element.downcast_mut()? = fraction(numerators.next()?),
            Self::OverZ(ring) => *element.downcast_mut()? = ring.element(numerators),
            Self::OverQ(ring) => {
                let element: &mut ExtensionElem<_> = element.downcast_mut()?;
                *element = ring.collect(numerators.map(fraction));
            }
        }
        Some(())
    }
}

pub(super) fn are_integers(fractions: &[Fraction]) -> bool {
    fractions.iter().all(|[_, denominator]| denominator.bits() == 1)
}

/// The least common denominator.
pub(super) fn denominator(fractions: &[Fraction]) -> BigInt {
    Rationals::lcm(fractions.iter().map(|[_, denominator]| *denominator))
}

/// The images of `fractions`, unless the prime divides a denominator.
pub(super) fn residues(prime: &Zn, fractions: &[Fraction]) -> Option<Vec<u64>> {
    let part = |i: usize| fractions.iter().map(|f| prime.big_int(f[i])).collect::<Vec<_>>();
    let mut residues = part(0);
    if !are_integers(fractions) {
        prime.bulk().mul(&mut residues, &raw::invert_all(prime, &part(1)).ok()?);
    }
    Some(residues)
}
