//! The micro-kernel: a tile of a matrix product, summed in registers.

use bytemuck::Zeroable;

use crate::lanes::Lanes;

/// How an entry of the left factor fills the lanes.
pub(super) trait Left<L: Lanes> {
    type Entry: Copy;

    fn operand(lanes: L, entry: &Self::Entry) -> L::Operand;
}

/// One residue, the same in every lane.
pub(super) struct Broadcast;

/// A residue of its own in each lane.
pub(super) struct PerLane;

impl<L: Lanes> Left<L> for Broadcast {
    type Entry = L::Word;

    #[inline(always)]
    fn operand(lanes: L, entry: &L::Word) -> L::Operand {
        lanes.operand(lanes.repeat::<1>(std::slice::from_ref(entry)))
    }
}

impl<L: Lanes> Left<L> for PerLane {
    type Entry = L::V;

    #[inline(always)]
    fn operand(lanes: L, entry: &L::V) -> L::Operand {
        lanes.operand(*entry)
    }
}

/// The product of a matrix with `out.len()` rows, `stride` entries apart in `left`, and a `strip`
/// of `NR` columns. It is made `MR` rows at a time.
#[inline(always)]
pub(super) fn times_strip<L: Lanes, A: Left<L>, const MR: usize, const NR: usize>(
    lanes: L,
    left: &[A::Entry],
    stride: usize,
    strip: &[[L::Operand; NR]],
    out: &mut [[L::V; NR]],
) {
    let (tiles, rest) = out.as_chunks_mut::<MR>();
    let tiled = tiles.len() * MR;
    for (t, out) in tiles.iter_mut().enumerate() {
        tile::<L, A, MR, NR>(lanes, &left[t * MR * stride..], stride, strip, out);
    }
    for (i, out) in rest.as_chunks_mut().0.iter_mut().enumerate() {
        tile::<L, A, 1, NR>(lanes, &left[(tiled + i) * stride..], stride, strip, out);
    }
}

#[inline(always)]
fn tile<L: Lanes, A: Left<L>, const MR: usize, const NR: usize>(
    lanes: L,
    left: &[A::Entry],
    stride: usize,
    strip: &[[L::Operand; NR]],
    out: &mut [[L::V; NR]; MR],
) {
    let inner = strip.len();
    let mut rows = [left; MR];
    for (i, row) in rows.iter_mut().enumerate() {
        *row = &left[i * stride..][..inner];
    }
    let mut sums = [[L::Sum::zeroed(); NR]; MR];
    let (mut start, mut room) = (0, 2 * lanes.capacity());
    loop {
        let end = inner.min(start + room);
        for k in start..end {
            for i in 0..MR {
                let a = A::operand(lanes, &rows[i][k]);
                for j in 0..NR {
                    sums[i][j] = lanes.mul_add(sums[i][j], a, strip[k][j]);
                }
            }
        }
        if end == inner {
            break;
        }
        for sum in sums.as_flattened_mut() {
            *sum = lanes.fold(*sum);
        }
        (start, room) = (end, lanes.capacity());
    }
    for (out, sum) in out.as_flattened_mut().iter_mut().zip(sums.as_flattened()) {
        *out = lanes.finish(*sum);
    }
}
