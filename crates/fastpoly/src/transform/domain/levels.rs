//! The steps between two levels of a subproduct tree.
//!
//! A level is one spectrum, in which polynomials `2t` and `2t + 1` are the children of polynomial
//! `t` of the level above. So even the smallest nodes fill the vector lanes. Where reduction is
//! linear on the planes, a change of length keeps the half of the transform that both lengths share.

use std::borrow::Cow;

use fastpoly_simd::unstable::{Arithmetic, Buffer, Line};

use super::{Content, Domain, Spectrum};
use crate::{
    Ring,
    bulk::Bulk,
    product::mul,
    rns::Linear,
    slices::add_poly,
    transform::residues::{Plane, Reduction, Residues},
};

type Level<R> = Spectrum<<R as Ring>::Elem>;

/// The most memory in which a tree keeps transforms modulo foreign primes. They take many times the
/// room of the coefficients, and beyond the caches it is faster to transform again.
const MAX_TRANSFORMED_BYTES: usize = 16 << 20;

/// One level of nodes, as a tree keeps it.
#[derive(Clone, Debug)]
pub(crate) enum KeptLevel<E> {
    /// At the length of twice their degree.
    Transformed(Spectrum<E>),
    /// The interleaved coefficients of so many nodes, with the leading ones wrapped around.
    Plain(Vec<E>, usize),
}

impl<E> KeptLevel<E> {
    /// The bytes of the level, if it is held on planes.
    pub(crate) fn on_planes(&self) -> Option<usize> {
        match self {
            Self::Transformed(Spectrum { content: Content::Planes(lines), .. }) => {
                Some(size_of_val(&lines[..]))
            }
            _ => None,
        }
    }
}

impl<R: Ring> Domain<R> {
    /// The level whose nodes are the monic `products`, which have their length as their degree.
    pub(crate) fn keep(&self, products: Level<R>) -> KeptLevel<R::Elem> {
        let (len, width) = (products.len, products.width);
        let levels = (len * width).ilog2() as usize;
        let is_foreign = self.planes.is_some() && self.linear().is_none();
        if is_foreign
            && 2 * levels * products.lines().len() > MAX_TRANSFORMED_BYTES / size_of::<Line>()
        {
            return KeptLevel::Plain(self.inverse(products, 0..len), width);
        }
        KeptLevel::Transformed(self.unwrap_leading(self.double(products)))
    }

    /// The transform of `nodes`.
    pub(crate) fn recall<'a>(&self, nodes: &'a KeptLevel<R::Elem>) -> Cow<'a, Level<R>> {
        match nodes {
            KeptLevel::Transformed(level) => Cow::Borrowed(level),
            KeptLevel::Plain(coeffs, width) => {
                let level = self.forward_interleaved(coeffs, 2 * coeffs.len() / width, *width);
                Cow::Owned(self.unwrap_leading(level))
            }
        }
    }

    /// Corrects monic polynomials whose leading terms have been taken as 1: on the second coset
    /// they are −1.
    fn unwrap_leading(&self, mut level: Level<R>) -> Level<R> {
        if let Content::Planes(lines) = &mut level.content {
            for (channel, plane) in self.split_mut(lines) {
                channel.add_constant(plane.split_at_mut(plane.len() / 2).1, channel.p() - 2);
            }
        }
        level
    }

    /// The products of siblings.
    pub(crate) fn multiply_siblings(&self, nodes: &Level<R>) -> Level<R> {
        let (len, width) = (nodes.len, nodes.width / 2);
        if self.planes.is_none() {
            let pairs = nodes.polys().chunks(2);
            return polys(len, pairs.map(|pair| mul(&self.ring, &pair[0], &pair[1])));
        }
        self.build(len, width, |i, channel, out| {
            channel.multiply_siblings(out, self.plane(nodes, i))
        })
    }

    /// For each pair, the sum of each child times the node of its sibling.
    pub(crate) fn cross_siblings(&self, children: &Level<R>, nodes: &Level<R>) -> Level<R> {
        let (len, width) = (nodes.len, nodes.width / 2);
        if self.planes.is_none() {
            let cross = |(children, nodes): (&[Vec<_>], &[Vec<_>])| {
                let mut sum = mul(&self.ring, &children[0], &nodes[1]);
                add_poly(&self.ring, &mut sum, &mul(&self.ring, &children[1], &nodes[0]));
                sum
            };
            return polys(len, children.polys().chunks(2).zip(nodes.polys().chunks(2)).map(cross));
        }
        self.build(len, width, |i, channel, out| {
            channel.cross_siblings(out, self.plane(children, i), self.plane(nodes, i));
        })
    }

    /// For each child, its parent times the node of its sibling.
    pub(crate) fn spread_to_siblings(&self, parents: &Level<R>, nodes: &Level<R>) -> Level<R> {
        if self.planes.is_none() {
            let child = |k: usize| mul(&self.ring, &parents.polys()[k / 2], &nodes.polys()[k ^ 1]);
            return polys(nodes.len, (0..nodes.width).map(child));
        }
        self.build(nodes.len, nodes.width, |i, channel, out| {
            channel.spread_to_siblings(out, self.plane(parents, i), self.plane(nodes, i));
        })
    }

    /// The interleaved coefficients of monic polynomials whose degree is the length of `level`.
    pub(crate) fn inverse_monic(&self, level: Level<R>) -> Vec<R::Elem> {
        let (len, width) = (level.len, level.width);
        let (mut coeffs, ones) = (self.inverse(level, 0..len), vec![self.ring.one(); width]);
        if self.planes.is_some() {
            // The leading terms have wrapped onto the constant ones.
            self.ring.bulk().sub(&mut coeffs[..width], &ones);
        }
        coeffs.extend(ones);
        coeffs
    }

    /// The transform of twice the length.
    pub(crate) fn double(&self, mut level: Level<R>) -> Level<R> {
        let (len, width) = (level.len, level.width);
        if self.planes.is_none() {
            return Spectrum { len: 2 * len, ..level };
        }
        if let (Some(planes), Content::Planes(first)) = (&self.planes, &mut level.content)
            && !planes.is_native()
        {
            let (reduce, mut second) =
                (|lines: &mut [Line], len| planes.reduce(lines, len), Buffer::dirty(first.len()));
            let reduction =
                planes.linear().map_or(Reduction::Coefficients(&reduce), Reduction::Pointwise);
            Residues { channels: planes.channels(), reduction }.extend(first, &mut second, width);
            return self.build(2 * len, width, |i, _, out| {
                for (half, coset) in out.chunks_mut(out.len() / 2).zip([&first[..], &second[..]]) {
                    half.copy_from_slice(Plane(i, self.planes()).of(coset));
                }
            });
        }
        self.build(2 * len, width, |_, channel, out| {
            let (known, other) = out.split_at_mut(out.len() / 2);
            known.copy_from_slice(level.lines());
            channel.scaled(other, channel.inverse_of_len(len), known);
            channel.inverse(other, width, 0);
            channel.forward(other, width, 1);
        })
    }

    /// The transform of half the length, of the upper halves of the polynomials.
    pub(crate) fn upper_half(&self, mut level: Level<R>) -> Level<R> {
        let (len, width) = (level.len / 2, level.width);
        let (Some(linear), Content::Planes(lines)) = (self.linear(), &mut level.content) else {
            return self.forward_interleaved(&self.inverse(level, len..2 * len), len, width);
        };
        // Modulo X^len − 1 and X^len + 1 stand the sum and the difference of the two halves.
        let (channel, mut upper) = (linear.channel(), Buffer::dirty(lines.len() / 2));
        linear.project(lines);
        for (plane, upper) in linear.leading(lines).zip(linear.leading(&mut upper)) {
            let (sum, difference) = plane.split_at_mut(upper.len());
            channel.inverse(difference, width, 1);
            channel.forward(difference, width, 0);
            let minus = channel.p() - channel.inverse_of_len(2 * len);
            channel.combine(upper, channel.inverse_of_len(2), sum, minus, difference);
        }
        linear.complete(&mut upper);
        Spectrum { len, width, content: Content::Planes(upper) }
    }

    /// The reduction in the ring, if it is linear on the planes.
    pub(crate) fn linear(&self) -> Option<&Linear> {
        self.planes.as_ref()?.linear()
    }
}

fn polys<E>(len: usize, polys: impl Iterator<Item = Vec<E>>) -> Spectrum<E> {
    let polys: Vec<_> = polys.collect();
    Spectrum { len, width: polys.len(), content: Content::Polys(polys) }
}
