//! From R[t]/(h) to planes: those of R, at as many values of t as determine a product.

use std::{ops::Range, sync::Arc};

use fastpoly_simd::unstable::{Buffer, Channel, Line};

use super::{Extension, ExtensionElem};
use crate::{
    Poly, Ring, SubproductTree, Zn, array,
    bulk::Bulk,
    rns::{Linear, Planes},
    slices,
};

/// Lines that are converted at a time.
const CHUNK_LINES: usize = 22;

/// For each plane of the base ring, one for each of t = 0, 1, …, 2 deg h − 2.
///
/// Between elements and planes stand *layers*: layer i holds the coefficient of tⁱ in each element.
#[derive(Debug)]
pub(super) struct ExtensionPlanes<R: Ring> {
    ring: Extension<R>,
    base: Arc<dyn Planes<R::Elem>>,
    channels: Vec<Channel>,
    /// For each plane of the base ring, the matrix from layers to values, in Montgomery form.
    evaluation: Vec<Vec<u64>>,
    /// For each plane of the base ring, the matrix from values to the layers of a product.
    interpolation: Vec<Vec<u64>>,
    /// Present if the base ring has its own plane.
    linear: Option<Linear>,
}

impl<R: Ring> ExtensionPlanes<R> {
    /// The moduli of `base` must be primes above [`Extension::product_len`].
    pub(super) fn new(ring: Extension<R>, base: Arc<dyn Planes<R::Elem>>) -> Self {
        let (evaluation, interpolation) =
            base.channels().iter().map(|channel| matrices(channel, ring.degree())).unzip();
        let channels =
            base.channels().iter().flat_map(|channel| vec![channel.clone(); ring.product_len()]);
        let mut values = Self {
            channels: channels.collect(),
            ring,
            base,
            evaluation,
            interpolation,
            linear: None,
        };
        values.linear = values.base.is_native().then(|| values.as_linear_map());
        values
    }

    /// The images of the unit vectors, found by way of the elements.
    fn as_linear_map(&self) -> Linear {
        let (channel, nodes, degree) = (&self.channels[0], self.channels.len(), self.ring.degree());
        let size = nodes.div_ceil(channel.per_line());
        let mut planes = Buffer::dirty(nodes * size);
        for (i, plane) in planes.chunks_mut(size).enumerate() {
            channel.encode(&unit_vector(i, nodes), 1, plane);
        }
        self.reduce(&mut planes, 1);
        let mut projection = vec![0; degree * nodes];
        for (row, plane) in projection.chunks_mut(nodes).zip(planes.chunks(size)) {
            channel.decode(plane, 0, 1, row);
        }
        Linear::new(channel.clone(), degree, &projection, &extrapolation(channel.p(), degree))
    }

    /// The element whose coefficients are `stride` apart in `column`.
    #[inline(always)]
    fn element(&self, column: &[R::Elem], stride: usize) -> ExtensionElem<R::Elem> {
        let (base, degree) = (self.ring.base(), self.ring.degree());
        let zero = base.zero();
        let last = (0..degree).rfind(|i| column[i * stride] != zero);
        ExtensionElem::from_fn(last.map_or(0, |last| last + 1), &zero, |i| &column[i * stride])
    }

    /// Leaves the remainders by h in the first layers, each of `count` entries.
    fn reduce_layers(&self, layers: &mut [R::Elem], count: usize) {
        let (base, degree) = (self.ring.base(), self.ring.degree());
        for shift in (0..degree - 1).rev() {
            let (lower, top) = layers[shift * count..].split_at_mut(degree * count);
            for (i, c) in &self.ring.shared.tail {
                let (layer, top) = (&mut lower[i * count..][..count], &top[..count]);
                match *c == base.one() {
                    true => base.bulk().add(layer, top),
                    false => base.bulk().add_scaled(layer, c, top),
                }
            }
        }
    }
}

impl<R: Ring> Planes<ExtensionElem<R::Elem>> for ExtensionPlanes<R> {
    fn channels(&self) -> &[Channel] {
        &self.channels
    }

    fn linear(&self) -> Option<&Linear> {
        self.linear.as_ref()
    }

    fn encode(&self, elements: &[ExtensionElem<R::Elem>], out: &mut [Line], lines: Range<usize>) {
        let (degree, nodes) = (self.ring.degree(), self.ring.product_len());
        let (primes, per_line) = (self.base.channels(), self.channels[0].per_line());
        let (size, mut at) = (out.len() / self.channels.len(), lines.start);
        for chunk in elements.chunks(CHUNK_LINES * per_line) {
            let width = chunk.len().div_ceil(per_line);
            let mut layers = vec![self.ring.base().zero(); degree * width * per_line];
            for (k, a) in chunk.iter().enumerate() {
                for (i, c) in a.0.iter().enumerate() {
                    layers[i * width * per_line + k].clone_from(c);
                }
            }
            let mut encoded = Buffer::dirty(primes.len() * degree * width);
            self.base.encode(&layers, &mut encoded, 0..degree * width);
            for (f, layers) in encoded.chunks(degree * width).enumerate() {
                let planes = out.chunks_mut(size).skip(f * nodes);
                for (plane, powers) in planes.zip(self.evaluation[f].chunks(degree)) {
                    primes[f].combine_rows(&mut plane[at..at + width], powers, layers);
                }
            }
            at += width;
        }
        out.chunks_mut(size).for_each(|plane| plane[at..lines.end].fill(Line::default()));
    }

    fn decode(
        &self,
        planes: &[Line],
        positions: Range<usize>,
        len: usize,
        elements: &mut Vec<ExtensionElem<R::Elem>>,
    ) {
        let (primes, nodes) = (self.base.channels(), self.ring.product_len());
        let per_line = primes[0].per_line();
        let (size, end) = (planes.len() / self.channels.len(), positions.end.div_ceil(per_line));
        let mut layers = Vec::new();
        for start in (positions.start / per_line..end).step_by(CHUNK_LINES) {
            let width = CHUNK_LINES.min(end - start);
            let mut values = Buffer::dirty(nodes * width);
            let mut encoded = Buffer::dirty(primes.len() * nodes * width);
            for (f, layers) in encoded.chunks_mut(nodes * width).enumerate() {
                let planes = planes.chunks(size).skip(f * nodes);
                for (reduced, plane) in values.chunks_mut(width).zip(planes) {
                    primes[f].scaled(reduced, 1, &plane[start..start + width]);
                }
                for (layer, row) in
                    layers.chunks_mut(width).zip(self.interpolation[f].chunks(nodes))
                {
                    primes[f].combine_rows(layer, row, &values);
                }
            }
            let (first, count) = (start * per_line, width * per_line);
            layers.clear();
            self.base.decode(&encoded, 0..nodes * count, len, &mut layers);
            self.reduce_layers(&mut layers, count);
            let wanted = positions.start.saturating_sub(first)..count.min(positions.end - first);
            elements.extend(wanted.map(|k| self.element(&layers[k..], count)));
        }
    }
}

/// From coefficients to the values at the 2d − 1 nodes, and back for a product; in Montgomery form.
fn matrices(channel: &Channel, degree: usize) -> (Vec<u64>, Vec<u64>) {
    let (prime, nodes) = (Zn::new(channel.p()).expect("a prime is a modulus"), 2 * degree - 1);
    let powers = (0..nodes as u64).flat_map(|t| slices::powers(&prime, &t, degree));
    let lagrange: Vec<_> = lagrange(&prime, nodes).flat_map(Poly::into_coeffs).collect();
    let montgomery = |entry| channel.to_montgomery(entry);
    (
        powers.map(montgomery).collect(),
        array::transpose(&lagrange, nodes, nodes).into_iter().map(montgomery).collect(),
    )
}

/// From the values at the first d nodes to those at the others.
fn extrapolation(p: u64, degree: usize) -> Vec<u64> {
    let basis: Vec<_> = lagrange(&Zn::new(p).expect("a prime is a modulus"), degree).collect();
    (degree as u64..2 * degree as u64 - 1)
        .flat_map(|t| basis.iter().map(move |l| l.evaluate(&t)))
        .collect()
}

/// Lagrange's polynomials for the nodes below `count`.
fn lagrange(prime: &Zn, count: usize) -> impl Iterator<Item = Poly<Zn>> + use<> {
    let tree = SubproductTree::new(prime, &(0..count as u64).collect::<Vec<_>>());
    (0..count)
        .map(move |i| tree.interpolate(&unit_vector(i, count)).expect("the nodes are distinct"))
}

fn unit_vector(i: usize, len: usize) -> Vec<u64> {
    (0..len).map(|j| u64::from(i == j)).collect()
}
