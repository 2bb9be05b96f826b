//! Matrix products modulo p: the drivers, which pack the right factor into strips for the
//! micro-kernel.

pub(crate) mod pointwise;
#[cfg(all(any(target_arch = "x86_64", target_arch = "aarch64"), not(fastpoly_portable)))]
mod short;
mod tile;

use bytemuck::{Pod, cast_slice, cast_slice_mut};

pub use self::pointwise::Packed;
use self::tile::{Broadcast, times_strip};
use crate::{
    Buffer, Channel, Line,
    entrywise::{vectors, vectors_mut},
    lanes::{Lanes, Products, Sums},
};

/// A prepared entry of the right factor.
type Right<L> = <<L as Lanes>::Products as Sums<L>>::Right;

/// The size of the part of the left factor that meets all strips, for the second-level cache.
const BLOCK_LINES: usize = 1024;

/// The fewest rows that repay packing the right factor again.
const MIN_BLOCK_ROWS: usize = 128;

impl Channel {
    /// `c = a · b`, for matrices of residues stored by rows. A row of `a` has `inner` residues
    /// and starts a line; a row of `b` or `c` is `width` lines.
    pub fn matmul(&self, c: &mut [Line], a: &[Line], b: &[Line], inner: usize, width: usize) {
        assert_eq!(b.len(), inner * width);
        let stride = inner.div_ceil(self.per_line());
        assert_eq!(a.len(), c.len() / width * stride);
        let block = BLOCK_LINES.div_ceil(stride).next_multiple_of(MIN_BLOCK_ROWS);
        for (c, a) in c.chunks_mut(block * width).zip(a.chunks(block * stride)) {
            #[cfg(all(
                any(target_arch = "x86_64", target_arch = "aarch64"),
                not(fastpoly_portable)
            ))]
            if let Some(cpu) = self.short_lanes() {
                self.short_matmul(cpu, c, a, b, inner);
                continue;
            }
            with_lanes!(self, arrays, |l| product(l, c, a, b, inner));
        }
    }
}

/// Room for `count` values of type `T`.
fn scratch<T>(count: usize) -> Buffer {
    Buffer::dirty((count * size_of::<T>()).div_ceil(size_of::<Line>()))
}

/// The first `count` values in a buffer from [`scratch`].
#[inline(always)]
fn view<T: Pod, const N: usize>(buffer: &mut Buffer, count: usize) -> &mut [[T; N]] {
    cast_slice_mut(&mut cast_slice_mut::<_, u8>(buffer)[..count * size_of::<[T; N]>()])
}

/// Picks the tile that fills the registers.
#[inline(always)]
fn product<L: Lanes>(lanes: L, c: &mut [Line], a: &[Line], b: &[Line], inner: usize) {
    if const { L::IS_FULL } {
        by_strips::<L, 2, 1>(lanes, c, a, b, inner);
    } else if const { L::MANY_REGISTERS } && b.len() > inner {
        by_strips::<L, 4, 2>(lanes, c, a, b, inner);
    } else {
        by_strips::<L, 4, 1>(lanes, c, a, b, inner);
    }
}

#[inline(always)]
fn by_strips<L: Lanes, const MR: usize, const NR: usize>(
    lanes: L,
    c: &mut [Line],
    a: &[Line],
    b: &[Line],
    inner: usize,
) {
    let products = L::Products::new(lanes, inner);
    let mut prepared;
    let a: &[L::Word] = if L::Products::PREPARES_LEFT {
        prepared = Buffer::dirty(a.len());
        for (out, entries) in vectors_mut(lanes, &mut prepared).iter_mut().zip(vectors(lanes, a)) {
            *out = products.left(*entries);
        }
        cast_slice(&prepared)
    } else {
        cast_slice(a)
    };
    let (b, c) = (vectors(lanes, b), vectors_mut(lanes, c));
    let cols = b.len() / inner;
    let rows = c.len() / cols;
    let mut strip = scratch::<[Right<L>; NR]>(inner);
    let strip = view::<Right<L>, NR>(&mut strip, inner);
    for col in (0..cols).step_by(NR) {
        // The last strip overlaps the one before, rather than being narrower.
        let col = col.min(cols - NR);
        for (packed, row) in strip.iter_mut().zip(b.chunks_exact(cols)) {
            for j in 0..NR {
                packed[j] = products.right(row[col + j]);
            }
        }
        times_strip::<L, _, Broadcast, MR, NR>(
            products,
            a,
            (rows, a.len() / rows),
            strip,
            #[inline(always)]
            |top, tile| {
                for (i, row) in tile.iter().enumerate() {
                    c[(top + i) * cols + col..][..NR].copy_from_slice(row);
                }
            },
        );
    }
}
