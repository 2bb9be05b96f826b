//! Transforms on all planes of a ring, with the reductions in the ring between them.

use fastpoly_simd::unstable::{Channel, Line};

use crate::rns::Linear;

/// [`Planes::reduce`](crate::rns::Planes::reduce).
pub(super) type Reduce<'a> = dyn Fn(&mut [Line], usize) + Send + Sync + 'a;

/// The planes of a ring, without the type of its elements.
#[derive(Clone, Copy)]
pub(super) struct Residues<'a> {
    pub(super) channels: &'a [Channel],
    pub(super) reduction: Reduction<'a>,
}

/// How a sum of products is reduced in the ring.
#[derive(Clone, Copy)]
pub(super) enum Reduction<'a> {
    /// At each point of a coset. On the ring's own plane there is nothing to do.
    Pointwise(&'a Linear),
    /// On the coefficients.
    Coefficients(&'a Reduce<'a>),
}

impl Residues<'_> {
    /// Calls `kernel` with each channel, its plane of `out`, and a way to take that plane from others.
    pub(super) fn each(self, out: &mut [Line], kernel: impl Fn(&Channel, &mut [Line], Plane)) {
        let count = self.channels.len();
        for (i, (channel, out)) in
            self.channels.iter().zip(out.chunks_mut(out.len() / count)).enumerate()
        {
            kernel(channel, out, Plane(i, count));
        }
    }

    /// From reduced coefficients to values on this coset.
    pub(super) fn forward(self, planes: &mut [Line], coset: usize) {
        match self.reduction {
            Reduction::Pointwise(linear) => {
                linear.leading(planes).for_each(|plane| linear.channel().forward(plane, 1, coset));
                linear.complete(planes);
            }
            Reduction::Coefficients(_) => {
                self.each(planes, |channel, plane, _| channel.forward(plane, 1, coset))
            }
        }
    }

    /// Reduces values on this coset, so that they can be a factor.
    pub(super) fn settle(self, planes: &mut [Line], coset: usize) {
        match self.reduction {
            Reduction::Pointwise(linear) => {
                linear.project(planes);
                linear.complete(planes);
            }
            Reduction::Coefficients(reduce) => {
                self.inverse(planes, coset, reduce);
                self.forward(planes, coset);
            }
        }
    }

    /// From values on the second coset to those of their reduced polynomial on the first. A pointwise
    /// reduction leaves them H times too large.
    pub(super) fn to_first(self, planes: &mut [Line]) {
        match self.reduction {
            Reduction::Pointwise(linear) => {
                linear.project(planes);
                for plane in linear.leading(planes) {
                    linear.channel().inverse(plane, 1, 1);
                    linear.channel().forward(plane, 1, 0);
                }
                linear.complete(planes);
            }
            Reduction::Coefficients(reduce) => {
                self.inverse(planes, 1, reduce);
                self.forward(planes, 0);
            }
        }
    }

    /// Reduces the values on the `first` coset, and writes those of their polynomial on the `second`.
    pub(super) fn extend(self, first: &mut [Line], second: &mut [Line], width: usize) {
        let len = first.len() / self.channels.len() * self.channels[0].per_line() / width;
        match self.reduction {
            Reduction::Pointwise(linear) => {
                let channel = linear.channel();
                linear.project(first);
                for (known, other) in linear.leading(first).zip(linear.leading(second)) {
                    channel.scaled(other, channel.inverse_of_len(len), known);
                    channel.inverse(other, width, 0);
                    channel.forward(other, width, 1);
                }
                linear.complete(first);
                linear.complete(second);
            }
            Reduction::Coefficients(reduce) => {
                self.each(first, |channel, plane, _| channel.inverse(plane, width, 0));
                reduce(first, len);
                second.copy_from_slice(first);
                self.each(first, |channel, plane, _| channel.forward(plane, width, 0));
                self.each(second, |channel, plane, _| channel.forward(plane, width, 1));
            }
        }
    }

    fn inverse(self, planes: &mut [Line], coset: usize, reduce: &Reduce) {
        self.each(planes, |channel, plane, _| channel.inverse(plane, 1, coset));
        reduce(planes, planes.len() / self.channels.len() * self.channels[0].per_line());
    }
}

/// The number of one plane, and of all.
#[derive(Clone, Copy)]
pub(super) struct Plane(pub(super) usize, pub(super) usize);

impl Plane {
    pub(super) fn of_both<'a>(self, a: &'a [Line], b: &'a [Line]) -> [&'a [Line]; 2] {
        [self.of(a), self.of(b)]
    }

    pub(super) fn of(self, planes: &[Line]) -> &[Line] {
        let size = planes.len() / self.1;
        &planes[self.0 * size..][..size]
    }
}
