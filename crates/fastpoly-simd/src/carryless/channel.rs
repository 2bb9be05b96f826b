//! A binary field on planes. An element takes one word up to degree 64, two up to 128, and else four.

use bytemuck::{Pod, cast_slice, cast_slice_mut};

use super::{BinaryModulus, LongModulus};
use crate::{Line, NodeTable, ntt, roots::Table};

/// The arithmetic of GF(2)\[t\]/(h) on planes.
#[derive(Clone, Copy, Debug)]
pub enum BinaryChannel {
    /// Its elements are `u128`.
    Short(BinaryModulus),
    /// Its elements are [`FourWords`](crate::FourWords).
    Long(LongModulus),
}

/// As `with_lanes!`, for a [`BinaryChannel`].
macro_rules! with_binary_lanes {
    ($channel:expr, $(arrays,)? |$lanes:ident| $body:expr) => {
        match $channel {
            BinaryChannel::Short(h) if h.degree() <= 64 => with_binary_lanes!(@in u64, h, $lanes, $body),
            BinaryChannel::Short(h) => with_binary_lanes!(@in u128, h, $lanes, $body),
            BinaryChannel::Long(h) => with_long_lanes!(h, |$lanes| $body),
        }
    };
    (@in $word:ty, $modulus:ident, $lanes:ident, $body:expr) => {
        with_carryless!($modulus.multiplier(), |multiplier| {
            let $lanes = $crate::carryless::BinaryLanes::<_, $word>::new(multiplier, $modulus);
            $body
        })
    };
}

impl BinaryChannel {
    /// The number of elements in a line.
    #[inline]
    pub fn per_line(&self) -> usize {
        match self {
            Self::Short(h) if h.degree() <= 64 => 8,
            Self::Short(_) => 4,
            Self::Long(_) => 2,
        }
    }

    /// Fills `plane` with the `elements`, and zeros after them.
    pub fn encode<E: Pod>(&self, elements: &[E], plane: &mut [Line]) {
        bytemuck::fill_zeroes(plane);
        if self.per_line() < 8 {
            return cast_slice_mut(plane)[..elements.len()].copy_from_slice(elements);
        }
        let words: &mut [u64] = &mut cast_slice_mut(plane)[..elements.len()];
        words
            .iter_mut()
            .zip(cast_slice::<_, u128>(elements))
            .for_each(|(word, &a)| *word = a as u64);
    }

    /// The first `count` elements of `plane`.
    pub fn decode<E: Pod>(&self, plane: &[Line], count: usize) -> Vec<E> {
        if self.per_line() < 8 {
            return cast_slice(plane)[..count].to_vec();
        }
        cast_slice::<_, u64>(plane)[..count]
            .iter()
            .map(|&word| bytemuck::cast(u128::from(word)))
            .collect()
    }

    /// The table in which block `k` is split by `(x + wy, x + wy + y)`, for `w = twiddles[k]`.
    pub fn node_table<E: Pod>(&self, twiddles: &[E]) -> NodeTable {
        let mut lines = vec![Line::default(); twiddles.len().div_ceil(self.per_line())];
        self.encode(twiddles, &mut lines);
        let table = Table { values: lines.clone(), quotients: lines };
        NodeTable([table.clone(), table])
    }

    /// [`Arithmetic::extend`](crate::Arithmetic::extend). Between two cosets of a subspace its matrix is a
    /// multiple of that of the `1 / (s + t)`, so its transpose is the way back.
    #[cfg_attr(not(feature = "binary-fields"), inline)]
    pub(crate) fn there_and_back(
        &self,
        NodeTable([table, _]): &NodeTable,
        plane: &mut [Line],
        width: usize,
        [from, to]: [usize; 2],
        is_transposed: bool,
    ) {
        let (from, to) = if is_transposed { (to, from) } else { (from, to) };
        with_binary_lanes!(self, |l| {
            ntt::transform::<_, false>(l, table, false, plane, width, from);
            ntt::transform::<_, true>(l, table, false, plane, width, to);
        });
    }
}
