//! Products of matrices whose entries are planes: one matrix product at each point of a
//! transform, with neighbouring points side by side in the lanes.

use std::ops::Deref;

use bytemuck::{Zeroable, cast_slice};

use super::{
    has_many_registers, scratch,
    tile::{PerLane, times_strip},
    view,
};
use crate::{
    Buffer, Field, Line,
    entrywise::{vectors, vectors_mut},
    lanes::Lanes,
};

/// Entries that [`Field::pack`] reads side by side.
const PACKING_STREAMS: usize = 16;

/// The size of the part of a matrix that is packed for one use, for the second-level cache.
const PACKED_LINES: usize = 4096;

/// The fewest lines of each entry that are packed at a time, for the prefetcher.
const MIN_RUN: usize = 8;

/// The most columns in a tile.
const MAX_STRIP: usize = 4;

/// The entries of the right factor that are used together, if the left is in the cache.
const BAND_LINES: usize = 256;

/// A matrix of planes, rearranged so that the matrix at one vector of points is contiguous.
#[derive(Clone, Debug)]
pub struct Packed {
    rows: usize,
    cols: usize,
    lines: Buffer,
}

impl Field {
    /// Packs a nonempty matrix, given its entries by their positions, row after row.
    pub fn pack<P: Deref<Target = [Line]>>(
        &self,
        rows: usize,
        cols: usize,
        entry: impl Fn(usize) -> P,
    ) -> Packed {
        let (count, mut lines) = (rows * cols, Buffer::dirty(0));
        for first in (0..count).step_by(PACKING_STREAMS) {
            let planes: Vec<_> = (first..count.min(first + PACKING_STREAMS)).map(&entry).collect();
            if first == 0 {
                lines = Buffer::dirty(count * planes[0].len());
            }
            self.interleave(
                &mut lines,
                count,
                first,
                &planes.iter().map(P::deref).collect::<Vec<_>>(),
            );
        }
        Packed { rows, cols, lines }
    }

    /// Writes the entries from position `first` on, of a packed matrix with `count` entries.
    fn interleave(&self, packed: &mut [Line], count: usize, first: usize, planes: &[&[Line]]) {
        with_lanes!(self, |l| {
            for (point, matrix) in vectors_mut(l, packed).chunks_exact_mut(count).enumerate() {
                for (entry, plane) in matrix[first..].iter_mut().zip(planes) {
                    *entry = vectors(l, plane)[point];
                }
            }
        });
    }

    /// `c = a · b` at each point, where `a` has `inner` columns. The entries of `a` and `c` are
    /// given by rows, and those of `b` by columns.
    pub fn matmul_pointwise(
        &self,
        c: &mut [&mut [Line]],
        a: &[&[Line]],
        b: &[&[Line]],
        inner: usize,
    ) {
        let (size, cols) = (a[0].len(), b.len() / inner);
        let step = (PACKED_LINES / a.len()).max(MIN_RUN);
        let mut by_columns: Vec<_> = c.iter_mut().enumerate().collect();
        by_columns.sort_by_key(|(index, _)| index % cols);
        for start in (0..size).step_by(step) {
            let run = start..size.min(start + step);
            let a = self.pack(a.len() / inner, inner, |e| &a[e][run.clone()]);
            let b: Vec<_> = b.iter().map(|plane| &plane[run.clone()]).collect();
            let mut c: Vec<_> =
                by_columns.iter_mut().map(|(_, plane)| &mut plane[run.clone()]).collect();
            self.forms(&mut c, &[a], None, &b);
        }
    }

    /// At each point, the bilinear forms `u · a[k] · b` of all the matrices `a`, which have the
    /// same shape, for several pairs of vectors `u` and `b`. The lists `u`, `b` and `c` hold one
    /// vector after the other.
    pub fn bilinear_forms(
        &self,
        c: &mut [&mut [Line]],
        u: &[&[Line]],
        a: &[Packed],
        b: &[&[Line]],
    ) {
        self.forms(c, a, Some(u), b);
    }

    fn forms(&self, c: &mut [&mut [Line]], a: &[Packed], u: Option<&[&[Line]]>, b: &[&[Line]]) {
        let Packed { rows, cols: inner, .. } = a[0];
        let columns = b.len() / inner;
        let band = match u {
            Some(_) => columns,
            None => BAND_LINES.div_ceil(inner).next_multiple_of(MAX_STRIP),
        };
        let outputs = c.len() / columns;
        for (number, (c, b)) in c.chunks_mut(band * outputs).zip(b.chunks(band * inner)).enumerate()
        {
            let columns = b.len() / inner;
            let u = u.map(|u| &u[number * band * rows..][..columns * rows]);
            with_lanes!(self, |l| match (columns, has_many_registers(l)) {
                (1, _) => at_each_point::<_, 2, 1>(l, c, a, u, b),
                (2, _) | (_, false) => at_each_point::<_, 2, 2>(l, c, a, u, b),
                _ => at_each_point::<_, 2, MAX_STRIP>(l, c, a, u, b),
            });
        }
    }
}

/// Memory is far slower than the multiplier. So a matrix serves all columns at once, and
/// between the tiles the data of the next point is asked for, at an even pace.
#[inline(always)]
fn at_each_point<L: Lanes, const MR: usize, const NR: usize>(
    lanes: L,
    c: &mut [&mut [Line]],
    matrices: &[Packed],
    u: Option<&[&[Line]]>,
    b: &[&[Line]],
) {
    let Packed { rows, cols: inner, .. } = matrices[0];
    let (strips, outputs) = ((b.len() / inner).div_ceil(NR), c.len() / (b.len() / inner));
    let mut right = scratch::<[L::Operand; NR]>(strips * inner);
    let mut weights = scratch::<[L::Operand; NR]>(strips * rows);
    let mut products = scratch::<[L::V; NR]>(strips * rows);
    let (right, weights) = (view(&mut right, strips * inner), view(&mut weights, strips * rows));
    let products = view::<L::V, NR>(&mut products, strips * rows);

    let inputs: Vec<_> = b.iter().chain(u.unwrap_or_default()).map(|p| vectors(lanes, p)).collect();
    let tiles = rows.div_ceil(MR) * strips;
    let pace = ((rows * inner).div_ceil(tiles), inputs.len().div_ceil(tiles * matrices.len()));
    for point in 0..inputs[0].len() {
        gather(lanes, right, &inputs[..b.len()], inner, point);
        gather(lanes, weights, &inputs[b.len()..], rows, point);
        let mut coming = inputs.chunks(pace.1);
        for (k, matrix) in matrices.iter().enumerate() {
            let left: &[L::V] = &cast_slice(&matrix.lines)[point * rows * inner..];
            let mut ahead = rows * inner;
            for s in 0..strips {
                for top in (0..rows).step_by(MR) {
                    (ahead..ahead + pace.0).for_each(|entry| lanes.prefetch(left, entry));
                    ahead += pace.0;
                    for plane in coming.next().unwrap_or_default() {
                        lanes.prefetch(plane, point + 1);
                    }
                    let out = &mut products[s * rows..][top..rows.min(top + MR)];
                    let strip = &right[s * inner..][..inner];
                    times_strip::<L, PerLane, MR, NR>(
                        lanes,
                        &left[top * inner..],
                        inner,
                        strip,
                        out,
                    );
                }
            }
            for (s, c) in c.chunks_mut(NR * outputs).enumerate() {
                let (products, weights) = (&products[s * rows..][..rows], &weights[s * rows..]);
                match u {
                    Some(_) => {
                        scatter(lanes, c, outputs, k, point, &[dot(lanes, products, weights)])
                    }
                    None => scatter(lanes, c, outputs, 0, point, products),
                }
            }
        }
    }
}

/// Fills `strips` with what the planes hold at `point`. They are given by columns of `height`
/// entries; the rest of the last strip is zero.
#[inline(always)]
fn gather<L: Lanes, const NR: usize>(
    lanes: L,
    strips: &mut [[L::Operand; NR]],
    planes: &[&[L::V]],
    height: usize,
    point: usize,
) {
    for (strip, planes) in strips.chunks_mut(height).zip(planes.chunks(NR * height)) {
        let mut columns = planes.chunks_exact(height);
        for j in 0..NR {
            match columns.next() {
                Some(column) => {
                    for (row, plane) in strip.iter_mut().zip(column) {
                        row[j] = lanes.operand(plane[point]);
                    }
                }
                None => strip.iter_mut().for_each(|row| row[j] = Zeroable::zeroed()),
            }
        }
    }
}

/// Writes `rows`, from row `top` on, into a matrix of planes given by columns of `height` entries.
#[inline(always)]
fn scatter<L: Lanes, const NR: usize>(
    lanes: L,
    planes: &mut [&mut [Line]],
    height: usize,
    top: usize,
    point: usize,
    rows: &[[L::V; NR]],
) {
    for (j, column) in planes.chunks_exact_mut(height).enumerate() {
        for (plane, row) in column[top..].iter_mut().zip(rows) {
            vectors_mut(lanes, plane)[point] = row[j];
            lanes.prefetch(vectors(lanes, plane), point + 1);
        }
    }
}

/// The scalar product of each column of `a` with the same column of `b`.
#[inline(always)]
fn dot<L: Lanes, const NR: usize>(
    lanes: L,
    a: &[[L::V; NR]],
    b: &[[L::Operand; NR]],
) -> [L::V; NR] {
    let mut sums = [L::Sum::zeroed(); NR];
    let mut room = 2 * lanes.capacity();
    for (a, b) in a.iter().zip(b) {
        if room == 0 {
            for sum in &mut sums {
                *sum = lanes.fold(*sum);
            }
            room = lanes.capacity();
        }
        for j in 0..NR {
            sums[j] = lanes.mul_add(sums[j], lanes.operand(a[j]), b[j]);
        }
        room -= 1;
    }
    let mut dots = [L::V::zeroed(); NR];
    for j in 0..NR {
        dots[j] = lanes.finish(sums[j]);
    }
    dots
}
