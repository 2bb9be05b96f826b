//! Matrix products modulo p: the drivers, which pack the right factor into strips for the
//! micro-kernel.

mod pointwise;
mod tile;

use bytemuck::{Pod, cast_slice, cast_slice_mut};

pub use self::pointwise::Packed;
use self::tile::{Broadcast, times_strip};
use crate::{
    Buffer, Field, Line,
    entrywise::{vectors, vectors_mut},
    lanes::Lanes,
};

impl Field {
    /// `c = a · b`, for matrices of residues stored by rows. A row of `a` has `inner` residues
    /// and starts a line; a row of `b` or `c` is `width` lines.
    pub fn matmul(&self, c: &mut [Line], a: &[Line], b: &[Line], inner: usize, width: usize) {
        assert_eq!(b.len(), inner * width);
        assert_eq!(a.len(), c.len() / width * inner.div_ceil(self.per_line()));
        with_lanes!(self, |l| match has_many_registers(l) {
            true if width > 1 => product::<_, 4, 2>(l, c, a, b, inner),
            _ => product::<_, 4, 1>(l, c, a, b, inner),
        });
    }
}

#[inline(always)]
fn has_many_registers<L: Lanes>(_: L) -> bool {
    L::MANY_REGISTERS
}

/// Room for `count` values of type `T`.
fn scratch<T>(count: usize) -> Buffer {
    Buffer::dirty((count * size_of::<T>()).div_ceil(size_of::<Line>()))
}

/// The first `count` values in a buffer from [`scratch`].
#[inline(always)]
fn view<T: Pod, const N: usize>(buffer: &mut Buffer, count: usize) -> &mut [[T; N]] {
    &mut cast_slice_mut::<_, T>(buffer).as_chunks_mut().0[..count]
}

#[inline(always)]
fn product<L: Lanes, const MR: usize, const NR: usize>(
    lanes: L,
    c: &mut [Line],
    a: &[Line],
    b: &[Line],
    inner: usize,
) {
    let (a, b, c) = (cast_slice::<_, L::Word>(a), vectors(lanes, b), vectors_mut(lanes, c));
    let cols = b.len() / inner;
    let rows = c.len() / cols;
    let (mut strip, mut out) = (scratch::<[L::Operand; NR]>(inner), scratch::<[L::V; NR]>(rows));
    let (strip, out) =
        (view::<L::Operand, NR>(&mut strip, inner), view::<L::V, NR>(&mut out, rows));
    for col in (0..cols).step_by(NR) {
        // The last strip overlaps the one before, rather than being narrower.
        let col = col.min(cols - NR);
        for (packed, row) in strip.iter_mut().zip(b.chunks_exact(cols)) {
            for j in 0..NR {
                packed[j] = lanes.operand(row[col + j]);
            }
        }
        times_strip::<L, Broadcast, MR, NR>(lanes, a, a.len() / rows, strip, out);
        for (row, out) in c.chunks_exact_mut(cols).zip(&*out) {
            row[col..col + NR].copy_from_slice(out);
        }
    }
}
