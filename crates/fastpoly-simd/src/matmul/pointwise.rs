//! Products of matrices whose entries are planes: one matrix product at each point of a
//! transform, with neighbouring points side by side in the lanes.

use std::ops::Deref;

use bytemuck::Zeroable;

use super::{
    Right, scratch,
    tile::{PerLane, times_strip},
    view,
};
use crate::{
    Arithmetic, Buffer, Channel, Line,
    entrywise::{vectors, vectors_mut},
    lanes::{Lanes, Products},
};

/// Entries that [`Packed::new`] reads side by side.
const PACKING_STREAMS: usize = 16;

/// The size of the part of a matrix that is packed for one use, for the second-level cache.
const PACKED_LINES: usize = 4096;

/// The fewest lines of each entry that are packed at a time, for the prefetcher.
const MIN_RUN: usize = 8;

/// The most columns in a tile.
const MAX_STRIP: usize = 4;

/// The entries of the right factor that are used together, if the left is in the cache.
const BAND_LINES: usize = 256;

/// A matrix of planes, prepared as a left factor, and rearranged so that the matrix at one vector
/// of points is contiguous.
#[derive(Clone, Debug)]
pub struct Packed {
    rows: usize,
    cols: usize,
    lines: Buffer,
}

impl Packed {
    /// Packs a nonempty matrix, given its entries by their positions, row after row.
    pub fn new<P: Deref<Target = [Line]>>(
        arithmetic: &dyn Arithmetic,
        rows: usize,
        cols: usize,
        entry: impl Fn(usize) -> P,
    ) -> Self {
        let (count, mut lines) = (rows * cols, Buffer::dirty(0));
        for first in (0..count).step_by(PACKING_STREAMS) {
            let planes: Vec<_> = (first..count.min(first + PACKING_STREAMS)).map(&entry).collect();
            if first == 0 {
                lines = Buffer::dirty(count * planes[0].len());
            }
            arithmetic.interleave(
                &mut lines,
                count,
                first,
                &planes.iter().map(P::deref).collect::<Vec<_>>(),
            );
        }
        Self { rows, cols, lines }
    }

    /// At each point, the products of this matrix and several vectors `b`. The lists `b` and `c` hold one
    /// vector after the other.
    pub fn apply(&self, arithmetic: &dyn Arithmetic, c: &mut [&mut [Line]], b: &[&[Line]]) {
        let band = BAND_LINES.div_ceil(self.cols).next_multiple_of(MAX_STRIP);
        for (c, b) in c.chunks_mut(band * self.rows).zip(b.chunks(band * self.cols)) {
            arithmetic.forms(c, None, std::slice::from_ref(self), b);
        }
    }
}

#[inline(always)]
pub(crate) fn interleave<L: Lanes>(
    lanes: L,
    packed: &mut [Line],
    count: usize,
    first: usize,
    planes: &[&[Line]],
) {
    let products = products_of(lanes, 1);
    for (point, matrix) in vectors_mut(lanes, packed).chunks_exact_mut(count).enumerate() {
        for (entry, plane) in matrix[first..].iter_mut().zip(planes) {
            *entry = products.left(vectors(lanes, plane)[point]);
        }
    }
}

impl Channel {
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
        let mut by_rows: Vec<_> = c.chunks_mut(cols).map(<[_]>::iter_mut).collect();
        let mut by_columns = Vec::with_capacity(by_rows.len() * cols);
        for _ in 0..cols {
            by_columns.extend(by_rows.iter_mut().filter_map(Iterator::next));
        }
        for start in (0..size).step_by(step) {
            let run = start..size.min(start + step);
            let a = Packed::new(self, a.len() / inner, inner, |e| &a[e][run.clone()]);
            let b: Vec<_> = b.iter().map(|plane| &plane[run.clone()]).collect();
            let mut c: Vec<_> =
                by_columns.iter_mut().map(|plane| &mut plane[run.clone()]).collect();
            a.apply(self, &mut c, &b);
        }
    }
}

#[inline(always)]
fn products_of<L: Lanes>(lanes: L, terms: usize) -> L::Products {
    L::Products::new(lanes, terms)
}

/// Picks the tile that fills the registers.
#[inline(always)]
pub(crate) fn by_tiles<L: Lanes>(
    lanes: L,
    c: &mut [&mut [Line]],
    a: &[Packed],
    u: Option<&[&[Line]]>,
    b: &[&[Line]],
) {
    let columns = b.len() / a[0].cols;
    if const { L::IS_FULL } || columns == 1 {
        at_each_point::<L, 2, 1>(lanes, c, a, u, b);
    } else if const { L::MANY_REGISTERS } && columns > 2 {
        at_each_point::<L, 2, MAX_STRIP>(lanes, c, a, u, b);
    } else {
        at_each_point::<L, 2, 2>(lanes, c, a, u, b);
    }
}

/// Memory is far slower than the multiplier. So a matrix serves all columns at once, and
/// between the tiles the data of the next points is asked for, at an even pace.
#[inline(always)]
fn at_each_point<L: Lanes, const MR: usize, const NR: usize>(
    lanes: L,
    c: &mut [&mut [Line]],
    matrices: &[Packed],
    u: Option<&[&[Line]]>,
    b: &[&[Line]],
) {
    let Packed { rows, cols: inner, .. } = matrices[0];
    let products = products_of(lanes, inner);
    let (strips, outputs) = ((b.len() / inner).div_ceil(NR), c.len() / (b.len() / inner));
    let weighted = if u.is_some() { strips * rows } else { 0 };
    let mut right = scratch::<[Right<L>; NR]>(strips * inner);
    let mut weights = scratch::<[L::Operand; NR]>(weighted);
    let mut sums = scratch::<[L::V; NR]>(rows);
    let (right, weights) = (view(&mut right, strips * inner), view(&mut weights, weighted));
    let sums = view::<L::V, NR>(&mut sums, rows);
    // The last strip may have columns to spare.
    bytemuck::fill_zeroes(right);
    bytemuck::fill_zeroes(weights);

    let inputs: Vec<_> = b.iter().chain(u.unwrap_or_default()).map(|p| vectors(lanes, p)).collect();
    let per_line = size_of::<Line>() / size_of::<L::V>();
    let lines_a_tile = (rows * inner).div_ceil(per_line * strips * rows.div_ceil(MR));
    let planes_a_strip = inputs.len().div_ceil(per_line * strips * matrices.len());
    let mut coming = inputs.chunks(planes_a_strip);
    for point in 0..inputs[0].len() {
        gather(
            right,
            &inputs[..b.len()],
            inner,
            point,
            #[inline(always)]
            |b| products.right(b),
        );
        gather(
            weights,
            &inputs[b.len()..],
            rows,
            point,
            #[inline(always)]
            |u| lanes.operand(u),
        );
        if point % per_line == 0 {
            coming = inputs.chunks(planes_a_strip);
        }
        for (k, matrix) in matrices.iter().enumerate() {
            let left = &vectors(lanes, &matrix.lines)[point * rows * inner..];
            let mut ahead = rows * inner;
            for s in 0..strips {
                for plane in coming.next().unwrap_or_default() {
                    lanes.prefetch(plane, point + per_line);
                }
                let strip = &right[s * inner..][..inner];
                times_strip::<L, _, PerLane, MR, NR>(
                    products,
                    left,
                    (rows, inner),
                    strip,
                    #[inline(always)]
                    |top, tile| {
                        sums[top..][..tile.len()].copy_from_slice(tile);
                        let end = ahead + lines_a_tile * per_line;
                        while ahead < end {
                            lanes.prefetch(left, ahead);
                            ahead += per_line;
                        }
                    },
                );
                let c = &mut c[s * NR * outputs..];
                let (top, results) = match u {
                    Some(_) => {
                        sums[0] = dot(lanes, sums, &weights[s * rows..]);
                        (k, &sums[..1])
                    }
                    None => (0, &sums[..]),
                };
                scatter(lanes, c, outputs, top, point, results);
            }
        }
    }
}

/// Fills `strips` with what the planes hold at `point`. They are given by columns of `height`
/// entries.
#[inline(always)]
fn gather<V: Copy, T, const NR: usize>(
    strips: &mut [[T; NR]],
    mut planes: &[&[V]],
    height: usize,
    point: usize,
    prepare: impl Fn(V) -> T,
) {
    let mut j = 0;
    while let Some(column) = planes.split_off(..height) {
        for (row, plane) in strips[j / NR * height..][..height].iter_mut().zip(column) {
            row[j % NR] = prepare(plane[point]);
        }
        j += 1;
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
    for (i, row) in rows.iter().enumerate() {
        for (j, value) in row.iter().enumerate() {
            if let Some(plane) = planes.get_mut(j * height + top + i) {
                vectors_mut(lanes, plane)[point] = *value;
                lanes
                    .prefetch(vectors(lanes, plane), point + size_of::<Line>() / size_of::<L::V>());
            }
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
