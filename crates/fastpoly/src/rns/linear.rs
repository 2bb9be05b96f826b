//! The planes of an extension of a prime field, on which reduction is a linear map.
//!
//! They hold the values at 2d − 1 nodes of polynomials in t. The remainder by h has degree below d,
//! so its first d planes determine the others. And as the map is the same at each position, it
//! commutes with transforms.

use fastpoly_simd::unstable::{Buffer, Channel, Line};

/// Lines that are combined at a time.
const CHUNK_LINES: usize = 22;

/// The matrices of that map, in Montgomery form.
#[derive(Clone, Debug)]
pub struct Linear {
    channel: Channel,
    /// d, and the number of planes.
    rank: usize,
    planes: usize,
    /// From all planes of a product to the first d of its remainder.
    projection: Vec<u64>,
    /// From those to the others.
    completion: Vec<u64>,
}

impl Linear {
    /// The `completion` has `planes − rank` rows of `rank` entries, and the `projection` has `rank`
    /// rows of `planes`.
    pub(crate) fn new(
        channel: Channel,
        rank: usize,
        projection: &[u64],
        completion: &[u64],
    ) -> Self {
        let planes = projection.len() / rank;
        let [projection, completion] = [projection, completion]
            .map(|matrix| matrix.iter().map(|&entry| channel.to_montgomery(entry)).collect());
        Self { channel, rank, planes, projection, completion }
    }

    /// The identity, on the ring's own plane.
    pub(crate) fn identity(channel: Channel) -> Self {
        Self::new(channel, 1, &[1], &[])
    }

    /// The number of planes.
    pub(crate) fn planes(&self) -> usize {
        self.planes
    }

    /// The modulus of all planes.
    pub(crate) fn channel(&self) -> &Channel {
        &self.channel
    }

    /// The first d of `planes`.
    pub(crate) fn leading<'a>(
        &self,
        planes: &'a mut [Line],
    ) -> impl Iterator<Item = &'a mut [Line]> + use<'a> {
        planes.chunks_mut(planes.len() / self.planes).take(self.rank)
    }

    /// Leaves the remainder in the first d of `planes`, whose entries are below p.
    pub(crate) fn project(&self, planes: &mut [Line]) {
        self.combine(planes, &self.projection, self.planes, 0);
    }

    /// Fills in the others from the first d of `planes`, whose entries are below p.
    pub(crate) fn complete(&self, planes: &mut [Line]) {
        self.combine(planes, &self.completion, self.rank, self.rank);
    }

    /// Writes the product of `matrix` and the first `cols` planes to those from number `first` on.
    fn combine(&self, planes: &mut [Line], matrix: &[u64], cols: usize, first: usize) {
        if self.planes == 1 {
            return;
        }
        let (size, mut rows) = (planes.len() / self.planes, Buffer::dirty(cols * CHUNK_LINES));
        for start in (0..size).step_by(CHUNK_LINES) {
            let width = CHUNK_LINES.min(size - start);
            let rows = &mut rows[..cols * width];
            for (row, plane) in rows.chunks_mut(width).zip(planes.chunks(size)) {
                row.copy_from_slice(&plane[start..start + width]);
            }
            for (plane, weights) in planes.chunks_mut(size).skip(first).zip(matrix.chunks(cols)) {
                self.channel.combine_rows(&mut plane[start..start + width], weights, rows);
            }
        }
    }
}
