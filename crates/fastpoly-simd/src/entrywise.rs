//! Arithmetic on planes, entry by entry.

use bytemuck::{cast_slice, cast_slice_mut};

use crate::{Channel, Line, lanes::Lanes};

/// Sets each vector of the plane `$out` to `$value`, in which `$out` is its old content and each
/// `$input` the matching vector of that plane.
macro_rules! each {
    ($lanes:ident, $out:ident $(, $input:ident)* => $value:expr) => {{
        let out = $crate::entrywise::vectors_mut($lanes, $out);
        $(
            let $input = $crate::entrywise::vectors($lanes, $input);
            assert_eq!($input.len(), out.len());
        )*
        for i in 0..out.len() {
            #[allow(unused_variables)]
            let ($out, $($input),*) = (out[i], $($input[i]),*);
            out[i] = $value;
        }
    }};
}
pub(crate) use each;

/// How far ahead a pass over a tree asks for the nodes, which have long left the cache.
const AHEAD_BYTES: usize = 2048;

/// The processor's own prefetcher starts anew on each page. Only AVX2 is known to gain.
#[inline(always)]
fn read_ahead<L: Lanes>(lanes: L, rest: &[L::V]) {
    if const { size_of::<L::V>() == 32 } {
        lanes.prefetch(rest, AHEAD_BYTES / size_of::<L::V>());
    }
}

#[inline(always)]
pub(crate) fn vectors<L: Lanes>(_: L, plane: &[Line]) -> &[L::V] {
    cast_slice(plane)
}

#[inline(always)]
pub(crate) fn vectors_mut<L: Lanes>(_: L, plane: &mut [Line]) -> &mut [L::V] {
    cast_slice_mut(plane)
}

/// Constants are plain residues, not in Montgomery form. Planes that are only multiplied by a
/// constant need not be reduced, and if narrow may hold any 32 bits.
impl Channel {
    /// `a += c`.
    pub fn add_constant(&self, a: &mut [Line], c: u64) {
        let c = self.to_montgomery(c);
        with_lanes!(self, |l| each!(l, a => l.add_mod(a, l.splat(c))));
    }

    /// `a *= c`.
    pub fn scale(&self, a: &mut [Line], c: u64) {
        let c = self.modulus.constant(c);
        with_lanes!(self, arrays, |l| each!(l, a => l.scale(a, l.splat_factor(c))));
    }

    /// `out = c · a`.
    pub fn scaled(&self, out: &mut [Line], c: u64, a: &[Line]) {
        let c = self.modulus.constant(c);
        with_lanes!(self, arrays, |l| each!(l, out, a => l.scale(a, l.splat_factor(c))));
    }

    /// `out = c · a + d · b`.
    pub fn combine(&self, out: &mut [Line], c: u64, a: &[Line], d: u64, b: &[Line]) {
        let (c, d) = (self.modulus.constant(c), self.modulus.constant(d));
        with_lanes!(
            self,
            |l| each!(l, out, a, b => l.add_mod(l.scale(a, l.splat_factor(c)), l.scale(b, l.splat_factor(d))))
        );
    }

    /// From `[0, 2p)` to `[0, p)`.
    pub(crate) fn normalize(&self, a: &mut [Line]) {
        with_lanes!(self, |l| each!(l, a => l.reduce(a, l.p())));
    }
}

#[inline(always)]
pub(crate) fn multiply_siblings<L: Lanes>(l: L, parents: &mut [Line], nodes: &[Line]) {
    assert_eq!(nodes.len(), 2 * parents.len());
    for (parent, &[a, b]) in vectors_mut(l, parents).iter_mut().zip(vectors(l, nodes).as_chunks().0)
    {
        let (left, right) = l.unzip(a, b);
        *parent = l.mul(left, right);
    }
}

#[inline(always)]
pub(crate) fn cross_siblings<L: Lanes>(
    l: L,
    parents: &mut [Line],
    children: &[Line],
    nodes: &[Line],
) {
    assert!(nodes.len() == 2 * parents.len() && nodes.len() == children.len());
    let pairs = vectors(l, children).as_chunks().0.iter().zip(vectors(l, nodes).as_chunks().0);
    for (parent, (&[a, b], nodes @ &[c, d])) in vectors_mut(l, parents).iter_mut().zip(pairs) {
        read_ahead(l, nodes);
        let ((left, right), (left_node, right_node)) = (l.unzip(a, b), l.unzip(c, d));
        *parent = l.mul_sum(left, right_node, right, left_node);
    }
}

#[inline(always)]
pub(crate) fn spread_to_siblings<L: Lanes>(
    l: L,
    children: &mut [Line],
    parents: &[Line],
    nodes: &[Line],
) {
    assert!(nodes.len() == 2 * parents.len() && nodes.len() == children.len());
    let inputs = vectors(l, parents).iter().zip(vectors(l, nodes).as_chunks().0);
    let pairs = vectors_mut(l, children).as_chunks_mut::<2>().0;
    for (pair, (&parent, nodes @ &[a, b])) in pairs.iter_mut().zip(inputs) {
        read_ahead(l, nodes);
        let (left, right) = l.unzip(a, b);
        *pair = l.zip(l.mul(parent, right), l.mul(parent, left)).into();
    }
}

#[inline(always)]
pub(crate) fn split_siblings<L: Lanes>(
    l: L,
    left: &mut [Line],
    right: &mut [Line],
    nodes: &[Line],
) {
    assert!(nodes.len() == 2 * left.len() && left.len() == right.len());
    let halves = vectors_mut(l, left).iter_mut().zip(vectors_mut(l, right));
    for ((left, right), &[a, b]) in halves.zip(vectors(l, nodes).as_chunks().0) {
        (*left, *right) = l.unzip(a, b);
    }
}
