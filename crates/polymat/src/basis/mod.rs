//! Reduced bases of the rows p with p·F ≡ 0 modulo a polynomial that splits.

mod divide;
mod flat;
mod iterative;
mod product;
mod site;

use fastpoly::unstable::raw;

use self::flat::Flat;
pub use self::{
    divide::Relations,
    site::{Grading, Site},
};
use crate::{Error, PolyMatrix, Result, Ring};

/// No degree overflows from a shift of at most this magnitude.
const MAX_SHIFT: u64 = 1 << 62;

/// A basis of all rows of polynomials p with p·F ≡ 0, modulo a power of X or a product of linear
/// factors. F is an m × c matrix over a field.
///
/// For a *shift* s, the degree of a row p is the greatest deg pⱼ + sⱼ, and its *pivot* is the last j that
/// attains it. The basis is in *ordered weak Popov form*: row i has its pivot in column i, and that
/// entry is monic. So it is reduced: no basis has smaller degrees, and the rows of degree at most d are
/// exactly the sums Σ qᵢ · rowᵢ with deg qᵢ ≤ d − [`degrees`](ReducedBasis::degrees)\[i\].
///
/// ```
/// use polymat::{ReducedBasis, Poly, PolyMatrix, Zn};
///
/// // A Padé approximant: q·f − r ≡ 0 for the series f of the Fibonacci numbers.
/// let ring = Zn::new(101)?;
/// let f = Poly::new(&ring, [1, 1, 2, 3, 5, 8, 13, 21]);
/// let column = PolyMatrix::new(&ring, 2, 1, [f, Poly::new(&ring, [100])])?;
/// let basis = ReducedBasis::of_approximants(&column, 8, &[0, 0])?;
/// assert_eq!(basis.degrees(), [2, 6]);
/// assert_eq!(basis.matrix().entries()[0].coeffs(), [100, 1, 1]); // q = X² + X − 1
/// # Ok::<(), polymat::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct ReducedBasis<R: Ring> {
    matrix: PolyMatrix<R>,
    degrees: Vec<i64>,
}

/// How a basis is computed.
#[derive(Clone, Copy)]
enum Method {
    DivideAndConquer,
    Iterative,
}

impl<R: Ring> ReducedBasis<R> {
    /// The basis of the *approximants* p·`f` ≡ 0 mod X^`order`, by divide and conquer (Giorgi,
    /// Jeannerod and Villard). For c ≤ m it takes O(log order) products of m × m matrices of a length
    /// that is at most `order`, and c·order/m for most `f` and a uniform shift.
    ///
    /// # Errors
    /// If the ring is no exact field, `shift` has not one entry for each row or one beyond ±2⁶², or the
    /// work does not fit in memory.
    pub fn of_approximants(f: &PolyMatrix<R>, order: usize, shift: &[i64]) -> Result<Self> {
        Self::new(f, vec![(f.ring().zero(), order)], shift, Method::DivideAndConquer)
    }

    /// The same basis, by one elimination for each of the σ = c·order conditions (Beckermann and
    /// Labahn), in O(mσ²) operations for most `f`.
    ///
    /// # Errors
    /// As [`ReducedBasis::of_approximants`].
    pub fn of_approximants_iteratively(
        f: &PolyMatrix<R>,
        order: usize,
        shift: &[i64],
    ) -> Result<Self> {
        Self::new(f, vec![(f.ring().zero(), order)], shift, Method::Iterative)
    }

    /// The basis of the *interpolants* p·`f` ≡ 0 mod ∏ (X − xₖ) over the `points`, by divide and
    /// conquer. A point that is listed s times has multiplicity s. The cost is that of approximants
    /// whose order is the number of points, and O(mc) remainders at each node of the points' tree.
    ///
    /// ```
    /// use polymat::{ReducedBasis, Poly, PolyMatrix, Zn, fastpoly::SubproductTree};
    ///
    /// // The fraction r/q with the values of 1/(X + 1): q·g − r ≡ 0 for their interpolant g.
    /// let (ring, points) = (Zn::new(7)?, [0, 1, 2, 3]);
    /// let g = SubproductTree::new(&ring, &points).interpolate(&[1, 4, 5, 2])?;
    /// let column = PolyMatrix::new(&ring, 2, 1, [g, Poly::new(&ring, [6])])?;
    /// let basis = ReducedBasis::of_interpolants(&column, &points, &[0, 0])?;
    /// assert_eq!(basis.matrix().entries()[..2], [Poly::new(&ring, [1, 1]), Poly::one(&ring)]);
    /// # Ok::<(), polymat::Error>(())
    /// ```
    ///
    /// # Errors
    /// As [`ReducedBasis::of_approximants`].
    pub fn of_interpolants(f: &PolyMatrix<R>, points: &[R::Elem], shift: &[i64]) -> Result<Self> {
        Self::new(f, multiplicities(f.ring(), points), shift, Method::DivideAndConquer)
    }

    /// The same basis, by one elimination for each point and column.
    ///
    /// # Errors
    /// As [`ReducedBasis::of_approximants`].
    pub fn of_interpolants_iteratively(
        f: &PolyMatrix<R>,
        points: &[R::Elem],
        shift: &[i64],
    ) -> Result<Self> {
        Self::new(f, multiplicities(f.ring(), points), shift, Method::Iterative)
    }

    /// The m × m matrix whose rows are the basis.
    pub fn matrix(&self) -> &PolyMatrix<R> {
        &self.matrix
    }

    /// The [`matrix`](ReducedBasis::matrix), by value.
    pub fn into_matrix(self) -> PolyMatrix<R> {
        self.matrix
    }

    /// The shifted degree of each row. They exceed the shift by the degree of the determinant in all.
    pub fn degrees(&self) -> &[i64] {
        &self.degrees
    }

    fn new(
        f: &PolyMatrix<R>,
        roots: Vec<(R::Elem, usize)>,
        shift: &[i64],
        method: Method,
    ) -> Result<Self> {
        let (ring, m, c) = (f.ring(), f.rows(), f.cols());
        check(ring, m, shift)?;
        let conditions = c as f64 * roots.iter().map(|&(_, order)| order as f64).sum::<f64>();
        raw::weigh(Relations::bytes(ring, m as f64, conditions))?;
        let sites: Vec<_> =
            roots.into_iter().map(|(x, order)| Site { x, orders: vec![order; c] }).collect();
        let column = |j: usize| (0..m).map(|i| f.entries()[i * c + j].coeffs().to_vec()).collect();
        let (columns, grading) =
            ((0..c).map(column).collect(), Grading { step: 1, limit: i64::MAX });
        let relations = match method {
            Method::DivideAndConquer => {
                Relations::new(ring, columns, &sites, shift, grading, &|_| ())?
            }
            Method::Iterative => Relations::iteratively(ring, columns, &sites, shift, grading)?,
        };
        let degrees = relations.rows().iter().map(|&(_, degree)| degree).collect();
        let flat: Flat<_> = relations.multiplied_out()?;
        let entries = flat.entries().map(|entry| raw::poly(ring, entry.to_vec()));
        Ok(Self { matrix: PolyMatrix::new(ring, m, m, entries)?, degrees })
    }
}

fn check<R: Ring>(ring: &R, rows: usize, shift: &[i64]) -> Result<()> {
    raw::same_ring(ring, ring)?;
    let reason = if !(ring.is_exact() && ring.is_field()) {
        "a reduced basis needs a field without rounding".into()
    } else if shift.len() != rows {
        format!("the shift has {} entries for {rows} rows", shift.len())
    } else if shift.iter().any(|s| s.unsigned_abs() > MAX_SHIFT) {
        "a shift must be within ±2^62".into()
    } else {
        return Ok(());
    };
    Err(Error::InvalidArgument(reason))
}

/// The distinct `points` in the order of their arrival, and how often each occurs.
fn multiplicities<R: Ring>(ring: &R, points: &[R::Elem]) -> Vec<(R::Elem, usize)> {
    let (mut roots, mut by_hash) = (Vec::new(), std::collections::HashMap::<_, Vec<usize>>::new());
    for x in raw::canonical(ring, points) {
        let alike = by_hash.entry(ring.hash(&x)).or_default();
        let known = alike.iter().copied().find(|&k| matches!(&roots[k], (root, _) if *root == x));
        let k = known.unwrap_or_else(|| {
            alike.push(roots.len());
            roots.push((x, 0));
            roots.len() - 1
        });
        roots[k].1 += 1;
    }
    roots
}
