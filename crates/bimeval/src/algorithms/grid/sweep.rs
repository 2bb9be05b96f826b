//! One linear map, applied to every *fibre* of an array: each run of entries along one axis.
//!
//! The map gets a *panel*: a matrix, stored by rows, whose columns are a few of the fibres. So the
//! vector lanes run across fibres, and the work on a panel stays in the cache.

use std::{
    ops::Range,
    sync::{Mutex, PoisonError},
};

use fastpoly::unstable::threads;

use crate::{Ring, points::Meter};

/// The entries of one fibre that are copied before the next fibre has its turn.
const TILE: usize = 8;

/// The fibres along one axis of an array.
#[derive(Clone, Copy)]
pub(crate) struct Fibres {
    pub(crate) count: usize,
    /// The entries of each.
    pub(crate) len: usize,
    /// The distance between two of them.
    pub(crate) stride: usize,
}

impl Fibres {
    pub(crate) fn along(shape: &[usize], axis: usize) -> Self {
        let stride = shape[axis + 1..].iter().product();
        Self { count: shape[..axis].iter().product::<usize>() * stride, len: shape[axis], stride }
    }

    /// The width, at most `limit`, of equal panels that hold all fibres.
    pub(crate) fn even_width(self, limit: usize) -> usize {
        self.count.div_ceil(self.count.div_ceil(limit))
    }

    /// The width of the panels that go through transforms: a power of two.
    pub(crate) fn transform_width(self) -> usize {
        const WIDTH: usize = 16;
        1 << self.count.min(WIDTH).ilog2()
    }

    /// Calls `copy` with the place in the array, the place in the panel and the length of each run
    /// of entries that is contiguous in both, for a panel of this `width` that holds these `fibres`.
    fn runs(self, fibres: Range<usize>, width: usize, mut copy: impl FnMut(usize, usize, usize)) {
        let Self { len, stride, .. } = self;
        let slabs = fibres.start / stride..fibres.end.div_ceil(stride);
        for top in (0..len).step_by(TILE) {
            for slab in slabs.clone() {
                let (first, end) = (fibres.start.max(slab * stride), (slab + 1) * stride);
                let start = first + slab * stride * (len - 1);
                for i in top..len.min(top + TILE) {
                    let column = first - fibres.start;
                    copy(start + i * stride, i * width + column, end.min(fibres.end) - first);
                }
            }
        }
    }
}

/// A linear map on fibres.
pub(crate) struct Map<'a, E> {
    /// The columns of a panel. The last panel is filled up with zeros.
    pub(crate) width: usize,
    /// The length of the image of a fibre.
    pub(crate) len: usize,
    pub(crate) on_panel: Box<dyn Fn(Vec<E>) -> Vec<E> + Sync + 'a>,
}

impl<'a, E> Map<'a, E> {
    pub(crate) fn new(
        width: usize,
        len: usize,
        on_panel: impl Fn(Vec<E>) -> Vec<E> + Sync + 'a,
    ) -> Self {
        Self { width, len, on_panel: Box::new(on_panel) }
    }
}

/// The `array` with each of its `fibres` replaced by its image, in about `time` nanoseconds.
#[inline(never)]
pub(crate) fn sweep<R: Ring>(
    ring: &R,
    array: &[R::Elem],
    fibres: Fibres,
    map: &Map<R::Elem>,
    (time, meter): (f64, &Meter),
) -> Vec<R::Elem> {
    let (width, images) = (map.width, Fibres { len: map.len, ..fibres });
    if (fibres.count, fibres.stride) == (width, width) {
        let image = (map.on_panel)(array.to_vec());
        meter.advance(time);
        return image;
    }
    let panels = fibres.count.div_ceil(width);
    let result = Mutex::new(vec![ring.zero(); fibres.count * map.len]);
    let run = |number: usize| {
        let these = number * width..fibres.count.min((number + 1) * width);
        let mut panel = vec![ring.zero(); fibres.len * width];
        fibres
            .runs(these.clone(), width, |at, to, n| copy(&mut panel[to..][..n], &array[at..][..n]));
        let panel = (map.on_panel)(panel);
        let mut guard = result.lock().unwrap_or_else(PoisonError::into_inner);
        let result = &mut guard[..];
        images.runs(these, width, |to, at, n| copy(&mut result[to..][..n], &panel[at..][..n]));
        drop(guard);
        meter.advance(time / panels as f64);
    };
    threads::for_each(panels, time / panels as f64, &run);
    result.into_inner().unwrap_or_else(PoisonError::into_inner)
}

/// Spares a single entry the call of `memcpy`.
#[inline(always)]
fn copy<E: Clone>(target: &mut [E], source: &[E]) {
    match (target, source) {
        ([target], [source]) => target.clone_from(source),
        (target, _) => target.clone_from_slice(source),
    }
}

/// The rows with these `numbers` of a `panel` of this `width`.
pub(crate) fn rows<E: Clone>(panel: &[E], width: usize, numbers: &[usize]) -> Vec<E> {
    let mut rows = Vec::with_capacity(numbers.len() * width);
    numbers.iter().for_each(|number| rows.extend_from_slice(&panel[number * width..][..width]));
    rows
}
