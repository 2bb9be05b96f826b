//! A ring's own plane as a ring, for work that need not leave it.

use std::sync::Arc;

use fastpoly_simd::unstable::{Arithmetic, Buffer, Channel, Line};

use super::planes::Planes;
use crate::{Ring, bulk::Bulk, view::View};

/// Z/n, as many times side by side as a cache line has residues. They are in Montgomery form.
#[derive(Clone, Debug)]
pub struct Lanewise {
    channel: Channel,
    one: Line,
}

/// The way from a ring to [`Lanewise`] and back.
#[derive(Debug)]
pub struct OnOwnPlane<E> {
    /// The plane.
    pub ring: Lanewise,
    planes: Arc<dyn Planes<E>>,
}

impl<E> OnOwnPlane<E> {
    /// `None` unless `ring` multiplies matrices with so many `terms` in a sum on its own plane.
    pub fn new<R: Ring<Elem = E>>(ring: &R, terms: usize) -> Option<Self> {
        ring.bulk().costs().own_plane?;
        let planes = ring.bulk().planes(1, terms).filter(|planes| planes.is_native())?;
        let (channel, mut one) = (planes.channels()[0].clone(), [Line::default()]);
        channel.add_constant(&mut one, 1);
        Some(Self { ring: Lanewise { channel, one: one[0] }, planes })
    }

    /// The rows of `matrix`, each filled up with zeros to whole lines.
    pub fn encode(&self, matrix: View<E>) -> Vec<Line> {
        let width = matrix.cols().div_ceil(self.ring.channel.per_line());
        let mut lines = vec![Line::default(); matrix.rows() * width];
        for i in 0..matrix.rows() {
            self.planes.encode(matrix.row(i), &mut lines, i * width..(i + 1) * width);
        }
        lines
    }

    /// The first `count` elements in `lines`.
    pub fn decode(&self, lines: &[Line], count: usize) -> Vec<E> {
        let mut elements = Vec::with_capacity(count);
        self.planes.decode(lines, 0..count, 1, &mut elements);
        elements
    }
}

impl Lanewise {
    /// The product of an [encoded](OnOwnPlane::encode) matrix of this shape and one over this ring.
    pub fn matmul(&self, left: &[Line], (rows, inner): (usize, usize), right: &[Line]) -> Buffer {
        let width = right.len() / inner;
        let mut product = Buffer::dirty(rows * width);
        self.channel.matmul(&mut product, left, right, inner, width);
        product
    }

    fn apply(&self, kernel: fn(&Channel, &mut [Line], &[Line]), a: &Line, b: &Line) -> Line {
        let mut out = [*a];
        kernel(&self.channel, &mut out, &[*b]);
        out[0]
    }
}

impl PartialEq for Lanewise {
    fn eq(&self, other: &Self) -> bool {
        (self.channel.p(), self.one) == (other.channel.p(), other.one)
    }
}

impl Ring for Lanewise {
    type Elem = Line;

    fn zero(&self) -> Line {
        Line::default()
    }

    fn one(&self) -> Line {
        self.one
    }

    fn add(&self, a: &Line, b: &Line) -> Line {
        self.apply(Channel::add, a, b)
    }

    fn sub(&self, a: &Line, b: &Line) -> Line {
        self.apply(Channel::sub, a, b)
    }

    fn mul(&self, a: &Line, b: &Line) -> Line {
        self.apply(Channel::mul, a, b)
    }

    fn bulk(&self) -> impl Bulk<Self> {
        self
    }
}

impl Bulk<Lanewise> for &Lanewise {
    fn ring(&self) -> &Lanewise {
        self
    }

    fn add(&self, a: &mut [Line], b: &[Line]) {
        self.channel.add(a, b);
    }

    fn mul(&self, a: &mut [Line], b: &[Line]) {
        self.channel.mul(a, b);
    }
}
