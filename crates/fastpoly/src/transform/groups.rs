//! A subproduct tree of depth two, whose two levels are matrix products.
//!
//! The nodes fall into groups of b, and `M = ∏ (X − x)` over a group. Let `t₁ … t_b` be the
//! coefficients of `X⁻¹ … X⁻ᵇ` in the series of `p / M`, as in Bernstein's scaled remainder tree.
//!
//! 1. They are a middle product of `p` and `1 / M`. With `p` in chunks of b coefficients, all groups
//!    and all polynomials together are one matrix product at each of the 2b points of a transform.
//! 2. `p(x)` is the coefficient of `X⁻¹` in `(p / M) · (M / (X − x))`: a b × b matrix times the `t`.
//!
//! That is 2n/b + b multiply-adds a value, with no division, at the speed of the matrix kernel.

use std::sync::Arc;

use fastpoly_simd::unstable::{Buffer, Channel, Line};

use crate::{Ring, array, bulk::Bulk, rns::Planes, series};

/// The polynomials in a panel.
const WIDTH: usize = 32;

/// Nodes, prepared for *panels*: matrices, stored by rows, with a polynomial in each column.
pub struct Groups<E> {
    transforms: Transforms<E>,
    nodes: usize,
    /// At each point of the transform, the matrix with a row of the series `1 / M` for each group.
    series: Buffer,
    /// For each group, the matrix of the `M / (X − x)`.
    quotients: Vec<Buffer>,
}

impl<E: Clone> Groups<E> {
    /// The polynomials in a panel.
    pub const WIDTH: usize = WIDTH;

    /// Groups of `size` nodes, a power of two from 16 on, for polynomials of `len` coefficients; if
    /// the ring has planes.
    pub fn new<R: Ring<Elem = E>>(ring: &R, nodes: &[E], size: usize, len: usize) -> Option<Self> {
        let transforms = Transforms { planes: ring.bulk().planes(2 * size, len.max(size))?, size };
        let (chunks, groups) = (len.div_ceil(size), nodes.len().div_ceil(size));
        let per_line = transforms.channels()[0].per_line();
        let row = chunks.div_ceil(per_line);

        let mut series = transforms.matrices(groups, row);
        let mut quotients = Vec::new();
        for (j, group) in nodes.chunks(size).enumerate() {
            let (m, width) =
                (reversed_product(ring, group, size), row.next_power_of_two() * per_line);
            let windows = transforms.forward(&windows(ring, &m, chunks, width), width);
            set_rows(&mut series, j, groups, row, windows.chunks(width / per_line));
            quotients
                .push(transforms.encode(&self::quotients(ring, &m, group), group.len() * size));
        }
        Some(Self { transforms, nodes: nodes.len(), series, quotients })
    }

    /// The panel of the values of `panel`, with a row for each node.
    pub fn evaluate(&self, panel: &[E]) -> Vec<E> {
        let Self { transforms, series, quotients, .. } = self;
        let (planes, size) = (transforms.channels().len(), transforms.size);
        let mut values = Vec::with_capacity(self.nodes * WIDTH);
        for (matrix, terms) in
            quotients.iter().zip(transforms.leading_terms(series, panel, quotients.len()))
        {
            let product =
                transforms.products(matrix, &transforms.encode(&terms, terms.len()), planes, size);
            let count = (self.nodes * WIDTH - values.len()).min(size * WIDTH);
            transforms.planes.decode(&product, 0..count, 1, &mut values);
        }
        values
    }
}

/// The coefficients of M from the leading one down. A short `group` is filled up with zeros.
fn reversed_product<R: Ring>(ring: &R, group: &[R::Elem], size: usize) -> Vec<R::Elem> {
    let mut m = vec![ring.zero(); size + 1];
    m[0] = ring.one();
    for x in group {
        let shifted = m[..size].to_vec();
        ring.bulk().add_scaled(&mut m[1..], &ring.neg(x), &shifted);
    }
    m
}

/// A panel whose column `i` is the stretch of `1 / M` that chunk `i` meets, in rising powers of X.
fn windows<R: Ring>(ring: &R, m: &[R::Elem], chunks: usize, width: usize) -> Vec<R::Elem> {
    let size = m.len() - 1;
    let series = series::inverse_series(ring, m, chunks * size + 1).expect("M is monic");
    let mut panel = vec![ring.zero(); 2 * size * width];
    for (e, row) in panel.chunks_mut(width).enumerate() {
        for (i, entry) in row[..chunks].iter_mut().enumerate().skip(usize::from(e > size)) {
            entry.clone_from(&series[(i + 1) * size - e]);
        }
    }
    panel
}

/// For each node in turn, the coefficients of `M / (X − x)` from the leading one down.
fn quotients<R: Ring>(ring: &R, m: &[R::Elem], group: &[R::Elem]) -> Vec<R::Elem> {
    let (size, count) = (m.len() - 1, group.len());
    let mut by_degree = vec![ring.one(); count];
    for c in &m[1..size] {
        let last = by_degree.len() - count;
        let mut next = by_degree[last..].to_vec();
        ring.bulk().mul_add(&mut next, group, &vec![c.clone(); count]);
        by_degree.extend(next);
    }
    array::transpose(&by_degree, size, count)
}

/// Transforms of length 2b on panels, and matrices on the same planes.
struct Transforms<E> {
    planes: Arc<dyn Planes<E>>,
    size: usize,
}

impl<E> Transforms<E> {
    /// Step 1: for each of the `groups` a panel with `t_b … t₁` in each column.
    fn leading_terms(
        &self,
        series: &[Line],
        panel: &[E],
        groups: usize,
    ) -> impl Iterator<Item = Vec<E>> + use<'_, E> {
        let (size, row) = (self.size, WIDTH / self.channels()[0].per_line());
        let (points, chunks) =
            (self.channels().len() * 2 * size, panel.len().div_ceil(size * WIDTH));
        let mut spectra = self.matrices(chunks, row);
        for (i, chunk) in panel.chunks(size * WIDTH).enumerate() {
            set_rows(&mut spectra, i, chunks, row, self.forward(chunk, WIDTH).chunks(row));
        }
        let products = self.products(series, &spectra, points, chunks);
        (0..groups).map(move |j| {
            let mut planes = self.matrices(1, row);
            set_rows(&mut planes, 0, 1, row, products[j * row..].chunks(groups * row));
            for (channel, plane) in self.channels().iter().zip(planes.chunks_mut(2 * size * row)) {
                channel.inverse(plane, WIDTH, 0);
            }
            let mut terms = Vec::with_capacity(size * WIDTH);
            self.planes.decode(&planes, size * WIDTH..2 * size * WIDTH, 2 * size, &mut terms);
            terms
        })
    }

    fn channels(&self) -> &[Channel] {
        self.planes.channels()
    }

    /// Room for a matrix at each point of each plane, of so many `rows` of `row` lines.
    fn matrices(&self, rows: usize, row: usize) -> Buffer {
        Buffer::dirty(self.channels().len() * 2 * self.size * rows * row)
    }

    /// Planes of so many `residues`.
    fn encode(&self, elements: &[E], residues: usize) -> Buffer {
        let lines = residues / self.channels()[0].per_line();
        let mut planes = Buffer::dirty(self.channels().len() * lines);
        self.planes.encode(elements, &mut planes, 0..lines);
        planes
    }

    fn forward(&self, panel: &[E], width: usize) -> Buffer {
        let mut planes = self.encode(panel, 2 * self.size * width);
        let lines = planes.len() / self.channels().len();
        for (channel, plane) in self.channels().iter().zip(planes.chunks_mut(lines)) {
            channel.forward(plane, width, 0);
        }
        planes
    }

    /// The products of `count` matrices and as many panels of `inner` rows, plane after plane.
    fn products(&self, left: &[Line], right: &[Line], count: usize, inner: usize) -> Buffer {
        let (channels, per_line) = (self.channels(), self.channels()[0].per_line());
        let (rows, row) = (left.len() / count / inner.div_ceil(per_line), WIDTH / per_line);
        let mut products = Buffer::dirty(count * rows * row);
        let factors = left.chunks(left.len() / count).zip(right.chunks(inner * row));
        for (k, (product, (a, b))) in products.chunks_mut(rows * row).zip(factors).enumerate() {
            channels[k * channels.len() / count].matmul(product, a, b, inner, row);
        }
        products
    }
}

/// Sets row `i` in each of `matrices`, which have so many `rows` of `row` lines.
fn set_rows<'a>(
    matrices: &mut [Line],
    i: usize,
    rows: usize,
    row: usize,
    sources: impl Iterator<Item = &'a [Line]>,
) {
    for (matrix, source) in matrices.chunks_mut(rows * row).zip(sources) {
        matrix[i * row..][..row].copy_from_slice(&source[..row]);
    }
}
