//! Operations on many residues at once.

use super::BigZn;
use crate::{
    Simd,
    raw::{Bulk, Costs},
};

pub(super) struct BigBulk<'a, const L: usize>(pub(super) &'a BigZn<L>);

impl<const L: usize> Bulk<BigZn<L>> for BigBulk<'_, L> {
    fn ring(&self) -> &BigZn<L> {
        self.0
    }

    fn simd(&self) -> Simd {
        self.0.simd
    }

    fn costs(&self) -> Costs {
        let limbs = self.0.modulus().bits().div_ceil(64) as f64;
        Costs::one_by_one(match self.0.shared.inline {
            Some(_) => 8.0 + 2.0 * (L * L) as f64,
            None => 200.0 + 2.5 * limbs * limbs,
        })
    }
}
