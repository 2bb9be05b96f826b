//! The map between a ring and the vector kernels.

use std::{
    fmt::Debug,
    ops::Range,
    sync::{Arc, PoisonError, RwLock},
};

use fastpoly_simd::unstable::{Buffer, Channel, Line};

use super::linear::Linear;
use crate::view::View;

/// The size to which one plane of a panel of the right factor is held, for the second-level cache.
const PANEL_LINES: usize = 4096;

/// The least and the greatest width of a panel, in lines.
const PANEL_WIDTHS: Range<usize> = 4..32;

/// The lines of each plane that are reduced at a time.
const REDUCED_LINES: usize = 64;

/// A map from the elements of a ring to residues modulo a few word-size moduli, and back.
///
/// The residues modulo one of them form a *plane*. The `planes` arguments hold one plane after the
/// other, all of the same size.
pub trait Planes<E>: Debug + Send + Sync {
    /// The moduli, all narrow or all wide.
    fn channels(&self) -> &[Channel];

    /// The reduction in the ring, if it is a linear map on the planes. Then sums of any number of
    /// products are valid, and not only of as many as were asked for.
    fn linear(&self) -> Option<&Linear> {
        None
    }

    /// Whether there is one plane, modulo the ring's own modulus.
    fn is_native(&self) -> bool {
        self.linear().is_some() && self.channels().len() == 1
    }

    /// Fills `lines` of each plane with the residues of `elements` and then zeros, as
    /// [`Channel::encode`] does.
    fn encode(&self, elements: &[E], planes: &mut [Line], lines: Range<usize>);

    /// Appends the elements at `positions` to `elements`. The planes hold them `len` times over and
    /// below 2p, as [`Channel::inverse`] leaves them.
    fn decode(&self, planes: &[Line], positions: Range<usize>, len: usize, elements: &mut Vec<E>);

    /// Replaces each entry of such `planes` by the residues of the element that it stands for, so that
    /// it can be a factor again.
    fn reduce(&self, planes: &mut [Line], len: usize) {
        let (size, per_line) =
            (planes.len() / self.channels().len(), self.channels()[0].per_line());
        let mut elements = Vec::new();
        for start in (0..size).step_by(REDUCED_LINES) {
            let lines = start..size.min(start + REDUCED_LINES);
            elements.clear();
            self.decode(planes, lines.start * per_line..lines.end * per_line, len, &mut elements);
            self.encode(&elements, planes, lines);
        }
    }
}

/// The planes that a ring has made so far, each under the `K` that tells it from the others.
#[derive(Debug)]
pub(crate) struct Known<K, E>(RwLock<Vec<Entry<K, E>>>);

type Entry<K, E> = (K, Arc<dyn Planes<E>>);

impl<K: PartialEq, E> Known<K, E> {
    pub(crate) fn new() -> Self {
        Self(RwLock::default())
    }

    pub(crate) fn get_or_make(
        &self,
        key: K,
        make: impl FnOnce() -> Arc<dyn Planes<E>>,
    ) -> Arc<dyn Planes<E>> {
        let known = self.0.read().unwrap_or_else(PoisonError::into_inner);
        if let Some((_, planes)) = known.iter().find(|(other, _)| *other == key) {
            return planes.clone();
        }
        drop(known);
        let planes = make();
        self.0.write().unwrap_or_else(PoisonError::into_inner).push((key, planes.clone()));
        planes
    }
}

/// The product `a · b` of nonempty matrices, given planes that hold `a.cols()` terms.
#[inline(never)]
pub(crate) fn matmul<E>(map: &dyn Planes<E>, a: View<E>, b: View<E>) -> Vec<E> {
    let channels = map.channels();
    let per_line = channels[0].per_line();
    let encode = |matrix: View<E>| {
        let width = matrix.cols().div_ceil(per_line);
        let mut planes = Buffer::dirty(channels.len() * matrix.rows() * width);
        for i in 0..matrix.rows() {
            map.encode(matrix.row(i), &mut planes, i * width..(i + 1) * width);
        }
        planes
    };
    let (rows, inner, cols) = (a.rows(), a.cols(), b.cols());
    let panel_width = (PANEL_LINES / inner.max(rows)).clamp(PANEL_WIDTHS.start, PANEL_WIDTHS.end);
    let panel_cols = per_line * (panel_width & !1);

    let left = encode(a);
    let mut panels = Vec::new();
    for start in (0..cols).step_by(panel_cols) {
        let panel = b.block(0..inner, start..cols.min(start + panel_cols));
        let (right, width) = (encode(panel), panel.cols().div_ceil(per_line));
        let mut product = Buffer::dirty(channels.len() * rows * width);
        let factors = left.chunks(left.len() / channels.len()).zip(right.chunks(inner * width));
        for ((channel, c), (a, b)) in
            channels.iter().zip(product.chunks_mut(rows * width)).zip(factors)
        {
            channel.matmul(c, a, b, inner, width);
        }
        panels.push((product, width * per_line, panel.cols()));
    }
    let mut product = Vec::with_capacity(rows * cols);
    for i in 0..rows {
        for (planes, stride, cols) in &panels {
            map.decode(planes, i * stride..i * stride + cols, 1, &mut product);
        }
    }
    product
}
