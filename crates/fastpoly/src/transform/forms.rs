//! Matrices of polynomials on two sets of nodes, applied to vectors at each point.

use std::sync::Arc;

use fastpoly_simd::unstable::{Arithmetic, Buffer, Line, Packed};

use super::{montgomery::Values, residues::Plane};
use crate::threads::map_range;

/// Matrices of polynomials, all of one shape.
#[derive(Clone, Debug)]
pub struct Forms {
    /// Those of each plane.
    kernels: Vec<Arc<dyn Arithmetic>>,
    rows: usize,
    /// For each plane of each set, all matrices.
    matrices: Vec<Vec<Packed>>,
}

impl Forms {
    /// So many matrices of this shape, whose entries are numbered row after row. `entries(k, e)` gives
    /// those of matrix `k` from number `e` on, so many `together`. Each takes about `time` nanoseconds.
    pub(super) fn new(
        kernels: Vec<Arc<dyn Arithmetic>>,
        [count, rows, cols]: [usize; 3],
        (together, time): (usize, f64),
        entries: &(dyn Fn(usize, usize) -> Vec<Values> + Sync),
    ) -> Self {
        let (parts, size) = (2 * kernels.len(), rows * cols);
        let matrix = |k: usize| {
            let group = |number: usize| entries(k, number * together);
            let groups = map_range(size.div_ceil(together), time * together as f64, &group);
            let pack = |i: usize| {
                let entry = |e: usize| Plane(i, parts).of(&groups[e / together][e % together].0);
                Packed::new(&*kernels[i % kernels.len()], rows, cols, entry)
            };
            map_range(parts, time * (size / parts) as f64, &pack)
        };
        let mut matrices = vec![Vec::new(); parts];
        for packed in map_range(count, time * size as f64, &matrix) {
            matrices.iter_mut().zip(packed).for_each(|(part, packed)| part.push(packed));
        }
        Self { kernels, rows, matrices }
    }

    /// For each vector b, the entries of `A · b` for the only matrix A. They are not reduced.
    pub fn linear(&self, vectors: &[&[Values]]) -> Vec<Vec<Values>> {
        self.apply(vectors, self.rows, &|kernels, matrices, plane, out| {
            matrices[0].apply(kernels, out, &planes(vectors, plane));
        })
    }

    /// For each pair of vectors u and b, the `u · A · b` of all matrices A. They are not reduced.
    pub fn bilinear(&self, left: &[&[Values]], right: &[&[Values]]) -> Vec<Vec<Values>> {
        self.apply(right, self.matrices[0].len(), &|kernels, matrices, plane, out| {
            kernels.forms(out, Some(&planes(left, plane)), matrices, &planes(right, plane));
        })
    }

    /// For each of the `vectors`, the `count` polynomials that `kernel` writes plane by plane.
    fn apply(&self, vectors: &[&[Values]], count: usize, kernel: Kernel) -> Vec<Vec<Values>> {
        let Some([Values(first), ..]) = vectors.first() else { return Vec::new() };
        let room = |_| (0..count).map(|_| Values(Buffer::dirty(first.len()))).collect();
        let (mut forms, parts): (Vec<Vec<_>>, _) =
            (vectors.iter().map(room).collect(), self.matrices.len());
        for (i, (matrices, kernels)) in
            self.matrices.iter().zip(self.kernels.iter().cycle()).enumerate()
        {
            let size = first.len() / parts;
            let mut out: Vec<_> =
                forms.iter_mut().flatten().map(|form| &mut form.0[i * size..][..size]).collect();
            kernel(&**kernels, matrices, Plane(i, parts), &mut out);
        }
        forms
    }
}

type Kernel<'a> = &'a dyn Fn(&dyn Arithmetic, &[Packed], Plane, &mut [&mut [Line]]);

/// One plane of each entry of each vector.
fn planes<'a>(vectors: &[&'a [Values]], plane: Plane) -> Vec<&'a [Line]> {
    vectors.iter().flat_map(|vector| *vector).map(|entry| plane.of(&entry.0)).collect()
}
