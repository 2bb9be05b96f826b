//! A polynomial matrix in the transform domain, and its product with longer polynomials by chunks.

use fastpoly::unstable::{
    cost::Costs,
    raw::{self, Bulk},
    threads,
};

use crate::{
    Kernel, KernelChoice, Matrix, Poly, PolyMatrix, Result, Ring,
    chunking::{CHUNKS_AT_A_TIME, CHUNKS_FOR_ONE_USE, Chunking},
    matrix::check_shapes,
    poly_matrix::longest,
    spectra::Spectra,
};

/// The number of columns that [`PreparedMatrix::new`] expects to be repaid over.
const MANY_COLUMNS: usize = 1 << 10;

/// A [`PolyMatrix`] whose entries are transformed once, to be the left factor of many products.
///
/// ```
/// use polymat::{Poly, PolyMatrix, PreparedMatrix, Zn};
///
/// let ring = Zn::new(998_244_353)?;
/// let matrix = PolyMatrix::new(&ring, 2, 2, (0..4).map(|seed| Poly::random(&ring, 50, seed)))?;
/// let prepared = PreparedMatrix::new(&matrix, 4000);
/// let vector = [Poly::random(&ring, 4000, 8), Poly::random(&ring, 4000, 9)];
/// assert_eq!(prepared.mul_vector(&vector)?[0].degree(), Some(49 + 3999));
/// # Ok::<(), polymat::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct PreparedMatrix<R: Ring> {
    ring: R,
    shape: (usize, usize),
    entries: Entries<R>,
    chunks_at_a_time: usize,
}

#[derive(Clone, Debug)]
enum Entries<R: Ring> {
    /// Constants need no transform, and take chunks of one coefficient.
    Constants(Matrix<R>),
    /// With the greatest degree of an entry.
    Transforms(Matrix<Spectra<R>>, usize),
}

impl<R: Ring> PreparedMatrix<R> {
    /// Transforms `matrix`, for right factors with about `len` coefficients in each entry. Any
    /// other length works too, only more slowly.
    pub fn new(matrix: &PolyMatrix<R>, len: usize) -> Self {
        Self::for_columns(matrix, len.min(u32::MAX as usize >> 10), MANY_COLUMNS)
    }

    pub(crate) fn for_columns(matrix: &PolyMatrix<R>, long: usize, columns: usize) -> Self {
        let (ring, shape) = (matrix.ring(), (matrix.rows(), matrix.cols()));
        let chunking =
            Chunking::new(&Costs::of(ring), shape, longest(matrix.entries()), long, columns);
        let chunks_at_a_time =
            if columns <= CHUNKS_AT_A_TIME { CHUNKS_FOR_ONE_USE } else { CHUNKS_AT_A_TIME };
        let entries = coeffs_of(matrix.entries());
        Self { chunks_at_a_time, ..Self::from_coeffs(ring, shape, &entries, chunking.len) }
    }

    /// The product `self · other`, by [`KernelChoice::Auto`].
    ///
    /// # Errors
    /// If the shapes do not fit, the rings differ, or the result is too large to address.
    pub fn mul(&self, other: &PolyMatrix<R>) -> Result<PolyMatrix<R>> {
        self.mul_with(other, &KernelChoice::Auto)
    }

    /// The product `self · other`, by `kernel`.
    ///
    /// # Errors
    /// As [`PreparedMatrix::mul`], or if the kernel fails.
    pub fn mul_with(&self, other: &PolyMatrix<R>, kernel: &impl Kernel) -> Result<PolyMatrix<R>> {
        raw::same_ring(&self.ring, other.ring())?;
        let product = self.mul_polys(other.entries(), (other.rows(), other.cols()), kernel)?;
        PolyMatrix::new(&self.ring, self.shape.0, other.cols(), product)
    }

    /// The product with a column `vector`, as [`PolyMatrix::mul_vector`].
    ///
    /// # Errors
    /// Unless there is one polynomial over the same ring for each column.
    pub fn mul_vector(&self, vector: &[Poly<R>]) -> Result<Vec<Poly<R>>> {
        vector.iter().try_for_each(|entry| raw::same_ring(&self.ring, entry.ring()))?;
        self.mul_polys(vector, (vector.len(), 1), &KernelChoice::Auto)
    }

    fn mul_polys(
        &self,
        right: &[Poly<R>],
        shape: (usize, usize),
        kernel: &impl Kernel,
    ) -> Result<Vec<Poly<R>>> {
        check_shapes::<R>(self.shape, shape)?;
        let product = self.mul_coeffs(&coeffs_of(right), shape.1, kernel)?;
        Ok(product.into_iter().map(|coeffs| raw::poly(&self.ring, coeffs)).collect())
    }
}

/// A [`PreparedMatrix`] on bare coefficients.
pub trait RawPreparedMatrix<R: Ring> {
    /// The matrix with these `entries`, by rows, transformed at the length of a `Chunking`.
    fn from_coeffs(ring: &R, shape: (usize, usize), entries: &[&[R::Elem]], len: usize) -> Self;

    /// The product with a matrix of `cols` columns. Both are bare coefficients, stored by rows.
    fn mul_coeffs(
        &self,
        right: &[&[R::Elem]],
        cols: usize,
        kernel: &impl Kernel,
    ) -> Result<Vec<Vec<R::Elem>>>;
}

impl<R: Ring> RawPreparedMatrix<R> for PreparedMatrix<R> {
    fn from_coeffs(ring: &R, shape: (usize, usize), entries: &[&[R::Elem]], len: usize) -> Self {
        let short = entries.iter().map(|entry| entry.len()).max().unwrap_or(0);
        let entries = if short <= 1 {
            let constants =
                entries.iter().map(|entry| entry.first().cloned().unwrap_or_else(|| ring.zero()));
            Entries::Constants(Matrix::from_canonical(ring, shape.0, shape.1, constants.collect()))
        } else {
            let spectra = Spectra::new(ring, len, short * shape.1);
            Entries::Transforms(transform(&spectra, shape, entries), short - 1)
        };
        Self { ring: ring.clone(), shape, entries, chunks_at_a_time: CHUNKS_AT_A_TIME }
    }

    fn mul_coeffs(
        &self,
        right: &[&[R::Elem]],
        cols: usize,
        kernel: &impl Kernel,
    ) -> Result<Vec<Vec<R::Elem>>> {
        let long = right.iter().map(|entry| entry.len()).max().unwrap_or(0);
        if long == 0 {
            return Ok(vec![Vec::new(); self.shape.0 * cols]);
        }
        match &self.entries {
            Entries::Constants(matrix) => {
                let mut coeffs = Vec::with_capacity(right.len() * long);
                for (k, entry) in right.iter().enumerate() {
                    coeffs.extend_from_slice(entry);
                    coeffs.resize((k + 1) * long, self.ring.zero());
                }
                let right = Matrix::from_canonical(&self.ring, self.shape.1, cols * long, coeffs);
                Ok(matrix
                    .mul_with(&right, kernel)?
                    .entries()
                    .chunks(long)
                    .map(<[_]>::to_vec)
                    .collect())
            }
            Entries::Transforms(matrix, degree) => {
                by_chunks((matrix, *degree), (right, long), self.chunks_at_a_time, kernel)
            }
        }
    }
}

/// Lemma 10 (ii): each column of `right` is cut into columns of chunks, and the products with
/// those are added where they overlap.
fn by_chunks<R: Ring>(
    (matrix, degree): (&Matrix<Spectra<R>>, usize),
    (right, long): (&[&[R::Elem]], usize),
    at_a_time: usize,
    kernel: &impl Kernel,
) -> Result<Vec<Vec<R::Elem>>> {
    let (spectra, inner) = (matrix.ring(), matrix.cols());
    let (domain, cols, step) = (&spectra.domain, right.len() / inner, spectra.len - degree);
    let mut product = vec![Vec::new(); matrix.rows() * cols];
    // A chunk is a column of `right`, and the degree at which it starts.
    let chunks: Vec<_> =
        (0..cols).flat_map(|col| (0..long).step_by(step).map(move |at| (col, at))).collect();
    let groups = chunks.len().div_ceil(at_a_time.max(inner / 2));
    for chunks in chunks.chunks(chunks.len().div_ceil(groups)) {
        let piece = |k: usize, &(col, at): &(usize, usize)| {
            let rest = right[k * cols + col].get(at..).unwrap_or_default();
            &rest[..rest.len().min(step)]
        };
        let pieces: Vec<_> =
            (0..inner).flat_map(|k| chunks.iter().map(move |chunk| piece(k, chunk))).collect();
        let parts = matrix.mul_with(&transform(spectra, (inner, chunks.len()), &pieces), kernel)?;

        let mut parts = parts.into_entries().into_iter();
        let mut rows: Vec<(_, Vec<_>)> = Vec::new();
        for sums in product.chunks_mut(cols) {
            rows.push((sums, parts.by_ref().take(chunks.len()).collect()));
        }
        let time = spectra.transform_cost() * chunks.len() as f64;
        threads::map_chunks(&mut rows, 1, time, &|_, row| {
            let (sums, parts) = &mut row[0];
            for (&(col, at), part) in chunks.iter().zip(std::mem::take(parts)) {
                let (sum, part) =
                    (&mut sums[col], domain.inverse(part, 0..step.min(long - at) + degree));
                if at == 0 {
                    *sum = part;
                    sum.reserve_exact(long + degree - sum.len());
                } else {
                    domain.ring().bulk().add(&mut sum[at..], &part[..degree]);
                    sum.extend_from_slice(&part[degree..]);
                }
            }
        });
    }
    Ok(product)
}

fn transform<R: Ring>(
    spectra: &Spectra<R>,
    shape: (usize, usize),
    entries: &[&[R::Elem]],
) -> Matrix<Spectra<R>> {
    let time = spectra.transform_cost();
    let transforms = threads::map_range(entries.len(), time, &|k| spectra.forward(entries[k]));
    Matrix::from_canonical(spectra, shape.0, shape.1, transforms)
}

fn coeffs_of<R: Ring>(polys: &[Poly<R>]) -> Vec<&[R::Elem]> {
    polys.iter().map(Poly::coeffs).collect()
}
