//! The kernels that the planes of a modulus and those of a binary field have in common.

use std::{fmt::Debug, panic::RefUnwindSafe};

use crate::{
    BinaryChannel, Channel, Line, NodeTable, Packed,
    entrywise::{self, each},
    lanes::Lanes,
    matmul::pointwise,
};

/// Arithmetic on planes, entry by entry. Planes that go together have equal lengths.
///
/// The kernels on *siblings* work on one level of a binary tree, in which entries `2t` and `2t + 1` are
/// the children of entry `t`.
pub trait Arithmetic: Debug + Send + Sync + RefUnwindSafe {
    /// `a += b`.
    fn add(&self, a: &mut [Line], b: &[Line]);
    /// `a -= b`.
    fn sub(&self, a: &mut [Line], b: &[Line]);
    /// `a *= b`.
    fn mul(&self, a: &mut [Line], b: &[Line]);
    /// `out = a · b`.
    fn product(&self, out: &mut [Line], a: &[Line], b: &[Line]);
    /// `out += a · b`.
    fn add_product(&self, out: &mut [Line], a: &[Line], b: &[Line]);
    /// `out = a · b + c · d`, given `[a, b]` and `[c, d]`.
    fn sum_of_products(&self, out: &mut [Line], first: [&[Line]; 2], second: [&[Line]; 2]);

    /// `parents[t] = nodes[2t] · nodes[2t + 1]`.
    fn multiply_siblings(&self, parents: &mut [Line], nodes: &[Line]);
    /// `parents[t] = children[2t] · nodes[2t + 1] + children[2t + 1] · nodes[2t]`.
    fn cross_siblings(&self, parents: &mut [Line], children: &[Line], nodes: &[Line]);
    /// `children[2t] = parents[t] · nodes[2t + 1]` and `children[2t + 1] = parents[t] · nodes[2t]`.
    fn spread_to_siblings(&self, children: &mut [Line], parents: &[Line], nodes: &[Line]);
    /// `left[t] = nodes[2t]` and `right[t] = nodes[2t + 1]`.
    fn split_siblings(&self, left: &mut [Line], right: &mut [Line], nodes: &[Line]);

    /// Writes the entries from position `first` on, of a [`Packed`] matrix with `count` entries.
    fn interleave(&self, packed: &mut [Line], count: usize, first: usize, planes: &[&[Line]]);
    /// At each point, for several vectors `b`: the bilinear forms `u · a[k] · b` of all the matrices `a`,
    /// which have one shape; or without vectors `u`, the product `a[0] · b`. The lists `u`, `b` and `c`
    /// hold one vector after the other.
    fn forms(&self, c: &mut [&mut [Line]], u: Option<&[&[Line]]>, a: &[Packed], b: &[&[Line]]);

    /// The inverse transform on the first of two `blocks` of the `table`, and then the forward transform on
    /// the second; or the transpose of that map. The plane holds `width` interleaved polynomials.
    fn extend(
        &self,
        table: &NodeTable,
        plane: &mut [Line],
        width: usize,
        blocks: [usize; 2],
        is_transposed: bool,
    );
}

/// Implements the trait for a type whose lanes the macro `$with` binds. Each method gets the `$attribute`.
macro_rules! arithmetic {
    ($type:ty, $with:ident, #[$attribute:meta]) => {
        impl Arithmetic for $type {
            #[$attribute]
            fn add(&self, a: &mut [Line], b: &[Line]) {
                $with!(self, |l| each!(l, a, b => l.add_mod(a, b)));
            }

            #[$attribute]
            fn sub(&self, a: &mut [Line], b: &[Line]) {
                $with!(self, |l| each!(l, a, b => l.sub_mod(a, b)));
            }

            #[$attribute]
            fn mul(&self, a: &mut [Line], b: &[Line]) {
                $with!(self, |l| each!(l, a, b => l.mul(a, b)));
            }

            #[$attribute]
            fn product(&self, out: &mut [Line], a: &[Line], b: &[Line]) {
                $with!(self, |l| each!(l, out, a, b => l.mul(a, b)));
            }

            #[$attribute]
            fn add_product(&self, out: &mut [Line], a: &[Line], b: &[Line]) {
                $with!(self, |l| each!(l, out, a, b => l.add_mod(out, l.mul(a, b))));
            }

            #[$attribute]
            fn sum_of_products(&self, out: &mut [Line], [a, b]: [&[Line]; 2], [c, d]: [&[Line]; 2]) {
                $with!(self, |l| each!(l, out, a, b, c, d => l.mul_sum(a, b, c, d)));
            }

            #[$attribute]
            fn multiply_siblings(&self, parents: &mut [Line], nodes: &[Line]) {
                $with!(self, |l| entrywise::multiply_siblings(l, parents, nodes));
            }

            #[$attribute]
            fn cross_siblings(&self, parents: &mut [Line], children: &[Line], nodes: &[Line]) {
                $with!(self, |l| entrywise::cross_siblings(l, parents, children, nodes));
            }

            #[$attribute]
            fn spread_to_siblings(&self, children: &mut [Line], parents: &[Line], nodes: &[Line]) {
                $with!(self, |l| entrywise::spread_to_siblings(l, children, parents, nodes));
            }

            #[$attribute]
            fn split_siblings(&self, left: &mut [Line], right: &mut [Line], nodes: &[Line]) {
                $with!(self, |l| entrywise::split_siblings(l, left, right, nodes));
            }

            #[$attribute]
            fn interleave(&self, packed: &mut [Line], count: usize, first: usize, planes: &[&[Line]]) {
                $with!(self, arrays, |l| pointwise::interleave(l, packed, count, first, planes));
            }

            #[$attribute]
            fn forms(&self, c: &mut [&mut [Line]], u: Option<&[&[Line]]>, a: &[Packed], b: &[&[Line]]) {
                $with!(self, arrays, |l| pointwise::by_tiles(l, c, a, u, b));
            }

            #[$attribute]
            fn extend(
                &self,
                table: &NodeTable,
                plane: &mut [Line],
                width: usize,
                blocks: [usize; 2],
                is_transposed: bool,
            ) {
                if plane.len() * self.per_line() > width {
                    self.there_and_back(table, plane, width, blocks, is_transposed);
                }
            }
        }
    };
}

arithmetic!(Channel, with_lanes, #[inline(never)]);
arithmetic!(BinaryChannel, with_binary_lanes, #[cfg_attr(not(feature = "binary-fields"), inline)]);
