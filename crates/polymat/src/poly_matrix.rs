//! Matrices of polynomials.

use fastpoly::raw;

use crate::{Kernel, KernelChoice, Poly, PreparedMatrix, Result, Ring, matrix::check_count};

/// A dense matrix of polynomials in one variable, stored by rows. Either dimension may be zero.
///
/// Products transform each entry once and multiply in the transform domain. For m×m matrices of
/// length n that takes O(m² M(n) + mʷ n) operations, where w is the exponent of the kernel.
#[derive(Clone, Debug, PartialEq)]
pub struct PolyMatrix<R: Ring> {
    ring: R,
    rows: usize,
    cols: usize,
    entries: Vec<Poly<R>>,
}

impl<R: Ring> PolyMatrix<R> {
    /// The matrix with these entries, row after row.
    ///
    /// # Errors
    /// Unless there are `rows · cols` of them, all over `ring`.
    pub fn new(
        ring: &R,
        rows: usize,
        cols: usize,
        entries: impl IntoIterator<Item = Poly<R>>,
    ) -> Result<Self> {
        let entries: Vec<_> = entries.into_iter().collect();
        check_count(rows, cols, entries.len())?;
        entries.iter().try_for_each(|entry| raw::same_ring(ring, entry.ring()))?;
        Ok(Self { ring: ring.clone(), rows, cols, entries })
    }

    /// The ring of the coefficients.
    pub fn ring(&self) -> &R {
        &self.ring
    }

    /// The number of rows.
    pub fn rows(&self) -> usize {
        self.rows
    }

    /// The number of columns.
    pub fn cols(&self) -> usize {
        self.cols
    }

    /// The entry in row `i` and column `j`, if there is one.
    pub fn get(&self, i: usize, j: usize) -> Option<&Poly<R>> {
        (i < self.rows && j < self.cols).then(|| &self.entries[i * self.cols + j])
    }

    /// The entries, row after row.
    pub fn entries(&self) -> &[Poly<R>] {
        &self.entries
    }

    /// The vector of [`entries`](PolyMatrix::entries).
    pub fn into_entries(self) -> Vec<Poly<R>> {
        self.entries
    }

    /// The product `self · other`, by [`KernelChoice::Auto`].
    ///
    /// # Errors
    /// If the shapes do not fit, the rings differ, or the result is too large to address.
    pub fn mul(&self, other: &Self) -> Result<Self> {
        self.mul_with(other, &KernelChoice::Auto)
    }

    /// The product `self · other`, by `kernel`.
    ///
    /// # Errors
    /// As [`PolyMatrix::mul`], or if the kernel fails.
    pub fn mul_with(&self, other: &Self, kernel: &impl Kernel) -> Result<Self> {
        PreparedMatrix::for_columns(self, longest(&other.entries), other.cols)
            .mul_with(other, kernel)
    }

    /// The product with a column `vector`, whose polynomials may be far longer than the matrix's.
    /// They are cut into chunks, which become the columns of a matrix (Lemma 10 (ii)).
    ///
    /// # Errors
    /// Unless there is one polynomial over the same ring for each column.
    pub fn mul_vector(&self, vector: &[Poly<R>]) -> Result<Vec<Poly<R>>> {
        PreparedMatrix::for_columns(self, longest(vector), 1).mul_vector(vector)
    }
}

/// The greatest number of coefficients.
pub(crate) fn longest<R: Ring>(polys: &[Poly<R>]) -> usize {
    polys.iter().map(|p| p.coeffs().len()).max().unwrap_or(0)
}
