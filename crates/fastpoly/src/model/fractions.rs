//! The elements of any ring that is Q under another name.

use super::{
    maps::Maps,
    visitor::{Model, Visitor},
};
use crate::{BigRational, Member, Number, Numbers, Rationals, Ring};

/// The `elements` as fractions, if the model of their `ring` is Q.
pub fn rationals<R: Ring>(ring: &R, elements: &[R::Elem]) -> Option<Vec<BigRational>> {
    struct Fractions<'a, E>(&'a [E]);

    impl<R: Ring> Visitor<R> for Fractions<'_, R::Elem> {
        type Output = Option<Vec<BigRational>>;

        fn other(self) -> Self::Output {
            None
        }

        fn numbers(self, maps: Maps<R, Numbers>) -> Self::Output {
            let fraction = |a: &Number| Rationals::peel(a).clone();
            let is_q = *maps.model() == Numbers::Rationals;
            is_q.then(|| maps.to_model(self.0).iter().map(fraction).collect())
        }
    }

    ring.model().accept(ring, Fractions(elements)).ok()?
}
