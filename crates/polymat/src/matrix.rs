//! Dense matrices over a ring.

use fastpoly::raw::{self, View};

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
    #[doc(hidden)]
    pub fn from_canonical(ring: &R, rows: usize, cols: usize, entries: Vec<R::Elem>) -> Self {
        Self { ring: ring.clone(), rows, cols, entries }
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

    fn check_product(&self, other: &Self) -> Result<()> {
        raw::same_ring(&self.ring, &other.ring)?;
        check_shapes::<R>((self.rows, self.cols), (other.rows, other.cols))
    }

    fn view(&self) -> View<'_, R::Elem> {
        View::new(&self.entries, self.rows, self.cols)
    }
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
