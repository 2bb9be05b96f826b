//! Matrices of polynomials.

use fastpoly::unstable::raw;

use crate::{
    Kernel, KernelChoice, Poly, PreparedMatrix, Result, Ring,
    matrix::{check_count, check_same_shape, diagonal},
};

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

    /// The identity matrix with `n` rows and columns.
    ///
    /// ```
    /// use polymat::{Poly, PolyMatrix, Zn};
    ///
    /// let ring = Zn::new(7)?;
    /// assert_eq!(PolyMatrix::identity(&ring, 3)?.get(2, 2), Some(&Poly::one(&ring)));
    /// # Ok::<(), polymat::Error>(())
    /// ```
    ///
    /// # Errors
    /// If there is no room for it.
    pub fn identity(ring: &R, n: usize) -> Result<Self> {
        let entries = diagonal(n, Poly::zero(ring), Poly::one(ring))?;
        Ok(Self { ring: ring.clone(), rows: n, cols: n, entries })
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

    /// The transpose.
    ///
    /// ```
    /// use polymat::{Poly, PolyMatrix, Zn};
    ///
    /// let ring = Zn::new(7)?;
    /// let row = PolyMatrix::new(&ring, 1, 2, [Poly::one(&ring), Poly::x(&ring)])?;
    /// assert_eq!(row.transpose().get(1, 0), Some(&Poly::x(&ring)));
    /// # Ok::<(), polymat::Error>(())
    /// ```
    #[must_use]
    pub fn transpose(&self) -> Self {
        let entries = raw::transpose(&self.entries, self.rows, self.cols);
        Self { ring: self.ring.clone(), rows: self.cols, cols: self.rows, entries }
    }

    /// The sum, in one operation a coefficient.
    ///
    /// ```
    /// use polymat::{Poly, PolyMatrix, Zn};
    ///
    /// let ring = Zn::new(7)?;
    /// let a = PolyMatrix::new(&ring, 1, 1, [Poly::x(&ring)])?;
    /// assert_eq!(a.add(&PolyMatrix::identity(&ring, 1)?)?.entries()[0].coeffs(), [1, 1]);
    /// # Ok::<(), polymat::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the shapes or the rings differ.
    pub fn add(&self, other: &Self) -> Result<Self> {
        self.entrywise(other, Poly::checked_add)
    }

    /// The difference `self − other`, in one operation a coefficient.
    ///
    /// ```
    /// use polymat::{Poly, PolyMatrix, Zn};
    ///
    /// let ring = Zn::new(7)?;
    /// let a = PolyMatrix::new(&ring, 1, 1, [Poly::x(&ring)])?;
    /// assert_eq!(a.sub(&PolyMatrix::identity(&ring, 1)?)?.entries()[0].coeffs(), [6, 1]);
    /// # Ok::<(), polymat::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the shapes or the rings differ.
    pub fn sub(&self, other: &Self) -> Result<Self> {
        self.entrywise(other, Poly::checked_sub)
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

    fn entrywise(
        &self,
        other: &Self,
        op: fn(&Poly<R>, &Poly<R>) -> Result<Poly<R>>,
    ) -> Result<Self> {
        raw::same_ring(&self.ring, &other.ring)?;
        check_same_shape((self.rows, self.cols), (other.rows, other.cols))?;
        let entries = self.entries.iter().zip(&other.entries).map(|(a, b)| op(a, b));
        Ok(Self { ring: self.ring.clone(), entries: entries.collect::<Result<_>>()?, ..*self })
    }
}

/// The greatest number of coefficients.
pub(crate) fn longest<R: Ring>(polys: &[Poly<R>]) -> usize {
    polys.iter().map(|p| p.coeffs().len()).max().unwrap_or(0)
}
