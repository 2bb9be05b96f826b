//! Matrices of polynomials on two cosets, applied to vectors at each point.

use fastpoly_simd::unstable::{Buffer, Channel, Line, Packed};

use super::{montgomery::Values, residues::Plane};
use crate::threads::map_range;

/// Matrices of polynomials, all of one shape.
#[derive(Clone, Debug)]
pub struct Forms {
    channels: Vec<Channel>,
    rows: usize,
    /// For each plane of each coset, all matrices.
    matrices: Vec<Vec<Packed>>,
}

impl Forms {
    /// So many matrices of this shape, given entry `e` of matrix `k` as `entry(k, e)`, row after
    /// row. An entry takes about `time` nanoseconds.
    pub(super) fn new(
        channels: &[Channel],
        [count, rows, cols]: [usize; 3],
        time: f64,
        entry: &(dyn Fn(usize, usize) -> Values + Sync),
    ) -> Self {
        let (parts, size) = (2 * channels.len(), rows * cols);
        let matrix = |k: usize| {
            let entries = map_range(size, time, &|e| entry(k, e));
            let pack = |i: usize| {
                channels[i % channels.len()].pack(rows, cols, |e| Plane(i, parts).of(&entries[e].0))
            };
            map_range(parts, time * (size / parts) as f64, &pack)
        };
        let mut matrices = vec![Vec::new(); parts];
        for packed in map_range(count, time * size as f64, &matrix) {
            matrices.iter_mut().zip(packed).for_each(|(part, packed)| part.push(packed));
        }
        Self { channels: channels.to_vec(), rows, matrices }
    }

    /// For each vector b, the entries of `A · b` for the only matrix A. They are not reduced.
    pub fn linear(&self, vectors: &[&[Values]]) -> Vec<Vec<Values>> {
        self.apply(vectors, self.rows, &|channel, matrices, plane, out| {
            channel.linear_forms(out, &matrices[0], &planes(vectors, plane));
        })
    }

    /// For each pair of vectors u and b, the `u · A · b` of all matrices A. They are not reduced.
    pub fn bilinear(&self, left: &[&[Values]], right: &[&[Values]]) -> Vec<Vec<Values>> {
        self.apply(right, self.matrices[0].len(), &|channel, matrices, plane, out| {
            channel.bilinear_forms(out, &planes(left, plane), matrices, &planes(right, plane));
        })
    }

    /// For each of the `vectors`, the `count` polynomials that `kernel` writes plane by plane.
    fn apply(&self, vectors: &[&[Values]], count: usize, kernel: Kernel) -> Vec<Vec<Values>> {
        let Some([Values(first), ..]) = vectors.first() else { return Vec::new() };
        let room = |_| (0..count).map(|_| Values(Buffer::dirty(first.len()))).collect();
        let (mut forms, parts): (Vec<Vec<_>>, _) =
            (vectors.iter().map(room).collect(), self.matrices.len());
        for (i, (matrices, channel)) in
            self.matrices.iter().zip(self.channels.iter().cycle()).enumerate()
        {
            let size = first.len() / parts;
            let mut out: Vec<_> =
                forms.iter_mut().flatten().map(|form| &mut form.0[i * size..][..size]).collect();
            kernel(channel, matrices, Plane(i, parts), &mut out);
        }
        forms
    }
}

type Kernel<'a> = &'a dyn Fn(&Channel, &[Packed], Plane, &mut [&mut [Line]]);

/// One plane of each entry of each vector.
fn planes<'a>(vectors: &[&'a [Values]], plane: Plane) -> Vec<&'a [Line]> {
    vectors.iter().flat_map(|vector| *vector).map(|entry| plane.of(&entry.0)).collect()
}
