//! Dense matrices over a ring.

use fastpoly::unstable::raw::{self, Bulk, View};

use crate::{Error, Kernel, KernelChoice, Result, Ring};

/// A dense matrix over a ring, stored by rows. Either dimension may be zero.
///
/// ```
/// use polymat::{Matrix, Zn};
///
/// let ring = Zn::new(101)?;
/// let fibonacci = Matrix::new(&ring, 2, 2, [1, 1, 1, 0])?;
/// assert_eq!(fibonacci.mul(&fibonacci)?.entries(), [2, 1, 1, 1]);
/// # Ok::<(), polymat::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct Matrix<R: Ring> {
    ring: R,
    rows: usize,
    cols: usize,
    entries: Vec<R::Elem>,
}

impl<R: Ring> Matrix<R> {
    /// The matrix with these entries, row after row.
    ///
    /// # Errors
    /// Unless there are `rows · cols` of them.
    pub fn new(
        ring: &R,
        rows: usize,
        cols: usize,
        entries: impl IntoIterator<Item = R::Elem>,
    ) -> Result<Self> {
        let entries: Vec<_> = entries.into_iter().map(|entry| ring.canonical(entry)).collect();
        check_count(rows, cols, entries.len())?;
        Ok(Self::from_canonical(ring, rows, cols, entries))
    }

    /// As [`Matrix::new`], for entries that are in normal form and fit the shape.
    pub(crate) fn from_canonical(
        ring: &R,
        rows: usize,
        cols: usize,
        entries: Vec<R::Elem>,
    ) -> Self {
        Self { ring: ring.clone(), rows, cols, entries }
    }

    /// The identity matrix with `n` rows and columns.
    ///
    /// ```
    /// use polymat::{Matrix, Zn};
    ///
    /// assert_eq!(Matrix::identity(&Zn::new(7)?, 2)?.entries(), [1, 0, 0, 1]);
    /// # Ok::<(), polymat::Error>(())
    /// ```
    ///
    /// # Errors
    /// If there is no room for it.
    pub fn identity(ring: &R, n: usize) -> Result<Self> {
        Ok(Self::from_canonical(ring, n, n, diagonal(n, ring.zero(), ring.one())?))
    }

    /// The ring of the entries.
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
    pub fn get(&self, i: usize, j: usize) -> Option<&R::Elem> {
        (i < self.rows && j < self.cols).then(|| &self.entries[i * self.cols + j])
    }

    /// The entries, row after row.
    pub fn entries(&self) -> &[R::Elem] {
        &self.entries
    }

    /// The vector of [`entries`](Matrix::entries).
    pub fn into_entries(self) -> Vec<R::Elem> {
        self.entries
    }

    /// The transpose.
    ///
    /// ```
    /// use polymat::{Matrix, Zn};
    ///
    /// let a = Matrix::new(&Zn::new(7)?, 2, 3, [1, 2, 3, 4, 5, 6])?.transpose();
    /// assert_eq!((a.rows(), a.entries()), (3, &[1, 4, 2, 5, 3, 6][..]));
    /// # Ok::<(), polymat::Error>(())
    /// ```
    #[must_use]
    pub fn transpose(&self) -> Self {
        let entries = raw::transpose(&self.entries, self.rows, self.cols);
        Self::from_canonical(&self.ring, self.cols, self.rows, entries)
    }

    /// The sum, in one operation an entry.
    ///
    /// ```
    /// use polymat::{Matrix, Zn};
    ///
    /// let a = Matrix::new(&Zn::new(7)?, 1, 2, [1, 5])?;
    /// assert_eq!(a.add(&a)?.entries(), [2, 3]);
    /// # Ok::<(), polymat::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the shapes or the rings differ.
    pub fn add(&self, other: &Self) -> Result<Self> {
        self.entrywise(other, |a, b| self.ring.bulk().add(a, b))
    }

    /// The difference `self − other`, in one operation an entry.
    ///
    /// ```
    /// use polymat::{Matrix, Zn};
    ///
    /// let a = Matrix::new(&Zn::new(7)?, 2, 2, [1, 2, 3, 4])?;
    /// assert_eq!(a.sub(&a.transpose())?.entries(), [0, 6, 1, 0]);
    /// # Ok::<(), polymat::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the shapes or the rings differ.
    pub fn sub(&self, other: &Self) -> Result<Self> {
        self.entrywise(other, |a, b| self.ring.bulk().sub(a, b))
    }

    /// The product `self · other` by [`KernelChoice::Auto`], in at most `rows · cols · other.cols`
    /// multiply-adds.
    ///
    /// # Errors
    /// If the shapes do not fit, the rings differ, or the result is too large to address.
    pub fn mul(&self, other: &Self) -> Result<Self> {
        self.mul_with(other, &KernelChoice::Auto)
    }

    /// The product `self · other` by `kernel`.
    ///
    /// # Errors
    /// As [`Matrix::mul`]; or if the kernel fails, or returns a matrix of the wrong shape or ring.
    pub fn mul_with(&self, other: &Self, kernel: &impl Kernel) -> Result<Self> {
        self.check_product(other)?;
        let product = kernel.mul(self, other)?;
        raw::same_ring(&self.ring, &product.ring)?;
        if (product.rows, product.cols) != (self.rows, other.cols) {
            return Err(Error::InvalidArgument(format!(
                "the kernel returned a {}×{} matrix for a product of shape {}×{}",
                product.rows, product.cols, self.rows, other.cols
            )));
        }
        Ok(product)
    }

    /// The product whose entries `multiply` computes, if there is such a product.
    pub(crate) fn product_by(
        &self,
        other: &Self,
        multiply: impl FnOnce(View<R::Elem>, View<R::Elem>) -> Vec<R::Elem>,
    ) -> Result<Self> {
        self.check_product(other)?;
        let entries = match self.entries.is_empty() || other.entries.is_empty() {
            true => vec![self.ring.zero(); self.rows * other.cols],
            false => multiply(self.view(), other.view()),
        };
        Ok(Self::from_canonical(&self.ring, self.rows, other.cols, entries))
    }

    fn entrywise(&self, other: &Self, op: impl Fn(&mut [R::Elem], &[R::Elem])) -> Result<Self> {
        raw::same_ring(&self.ring, &other.ring)?;
        check_same_shape((self.rows, self.cols), (other.rows, other.cols))?;
        let mut result = self.clone();
        op(&mut result.entries, &other.entries);
        Ok(result)
    }

    fn check_product(&self, other: &Self) -> Result<()> {
        raw::same_ring(&self.ring, &other.ring)?;
        check_shapes::<R>((self.rows, self.cols), (other.rows, other.cols))
    }

    fn view(&self) -> View<'_, R::Elem> {
        View::new(&self.entries, self.rows, self.cols)
    }
}

/// The entries of the n×n matrix with `one` on its diagonal and `zero` elsewhere.
pub(crate) fn diagonal<E: Clone>(n: usize, zero: E, one: E) -> Result<Vec<E>> {
    let count = n.checked_mul(n).ok_or(Error::TooLarge)?;
    raw::weigh(count as f64 * size_of::<E>() as f64)?;
    let mut entries = vec![zero; count];
    entries.iter_mut().step_by(n + 1).for_each(|entry| entry.clone_from(&one));
    Ok(entries)
}

/// An error unless matrices of these shapes have a sum.
pub(crate) fn check_same_shape(a: (usize, usize), b: (usize, usize)) -> Result<()> {
    if a == b {
        return Ok(());
    }
    let reason = format!("one matrix is {}×{} and the other {}×{}", a.0, a.1, b.0, b.1);
    Err(Error::InvalidArgument(reason))
}

/// An error unless `count` entries fill the shape.
pub(crate) fn check_count(rows: usize, cols: usize, count: usize) -> Result<()> {
    if rows.checked_mul(cols) == Some(count) {
        return Ok(());
    }
    Err(Error::InvalidArgument(format!("{count} entries do not fill a {rows}×{cols} matrix")))
}

/// An error unless matrices of these shapes have a product.
pub(crate) fn check_shapes<R: Ring>(a: (usize, usize), b: (usize, usize)) -> Result<()> {
    if a.1 != b.0 {
        let reason = format!("a {}×{} matrix cannot multiply a {}×{} one", a.0, a.1, b.0, b.1);
        return Err(Error::InvalidArgument(reason));
    }
    raw::size_of_shape::<R>(&[a.0, b.1]).map(drop)
}

/// As [`Matrix::new`], for `entries` that are in normal form and fill the shape.
pub fn matrix<R: Ring>(ring: &R, rows: usize, cols: usize, entries: Vec<R::Elem>) -> Matrix<R> {
    Matrix::from_canonical(ring, rows, cols, entries)
}
