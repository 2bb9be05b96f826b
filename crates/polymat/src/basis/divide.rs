//! A basis by divide and conquer on the conditions.
//!
//! If P₁ is a basis for the first half of them, and P₂ one for the second half on the *residual* P₁·F,
//! with the degrees of P₁ as its shift, then P₂·P₁ is a basis for all. The residual is held as
//! polynomials modulo the product of the second half, so that it is a short matrix times a long vector
//! (Lemma 10 (ii)).

use fastpoly::unstable::memory::Footprint;

use super::{Flat, Grading, Site, iterative, product, site::Divisor};
use crate::{Result, Ring};

/// The conditions that go to the iterative method: as many as there are rows, and at least so many.
const LEAF: usize = 256;

/// The arrays with an element for each row and condition that are held at the peak, and the same for
/// transforms.
const COPIES: [f64; 2] = [4.0, 2.0];

/// The rows of a reduced basis that keep to the limit of a [`Grading`].
#[derive(Debug)]
pub struct Relations<R: Ring> {
    ring: R,
    /// The basis is their product, with the last on the left. For one row they are never multiplied.
    factors: Vec<Flat<R::Elem>>,
    rows: Vec<(usize, i64)>,
}

/// What stays the same throughout the recursion.
struct Solver<'a, R: Ring> {
    ring: &'a R,
    grading: Grading,
    progress: &'a dyn Fn(usize),
}

/// For each column of F, the coefficients of its entries.
type Columns<E> = Vec<Vec<Vec<E>>>;

impl<R: Ring> Relations<R> {
    /// The relations among the rows of F at the `sites`, over a field. `progress` is called with
    /// numbers of conditions that have been met.
    ///
    /// # Errors
    /// If the degrees grow so unevenly that a product does not fit in memory.
    pub fn new(
        ring: &R,
        columns: Columns<R::Elem>,
        sites: &[Site<R::Elem>],
        shift: &[i64],
        grading: Grading,
        progress: &dyn Fn(usize),
    ) -> Result<Self> {
        let (columns, mut rows) = (reduced(ring, columns, sites), numbered(shift));
        let factors = Solver { ring, grading, progress }.factors(columns, sites, &mut rows)?;
        Ok(Self { ring: ring.clone(), factors, rows })
    }

    pub(super) fn iteratively(
        ring: &R,
        columns: Columns<R::Elem>,
        sites: &[Site<R::Elem>],
        shift: &[i64],
        grading: Grading,
    ) -> Result<Self> {
        let (columns, mut rows) = (reduced(ring, columns, sites), numbered(shift));
        let factors =
            vec![Solver { ring, grading, progress: &|_| () }.leaf(&columns, sites, &mut rows)];
        Ok(Self { ring: ring.clone(), factors, rows })
    }

    /// The bytes at the peak for so many `rows` and `conditions`, if the degrees grow evenly.
    pub fn bytes(ring: &R, rows: f64, conditions: f64) -> f64 {
        let (footprint, size) = (Footprint::of(ring), rows.max(1.0) * (conditions + 2.0 * rows));
        footprint.elements(COPIES[0] * size, 0.0)
            + COPIES[1] * size * footprint.transformed(1 << 10)
    }

    /// The pivot and the degree of each row, in the order of the pivots.
    pub fn rows(&self) -> &[(usize, i64)] {
        &self.rows
    }

    /// The coefficients of the row with this `number` in [`rows`](Self::rows), for one entry after the
    /// other, and how many each has.
    ///
    /// # Errors
    /// As [`Relations::new`].
    pub fn row(mut self, number: usize) -> Result<(Vec<R::Elem>, usize)> {
        let last = self.factors.last_mut().expect("there is a leaf");
        let mut entries = (0..last.cols).map(|j| last.entry(number, j));
        *last = Flat::collect(&self.ring, (1, last.cols), last.len, &mut entries);
        self.multiplied_out().map(|row| (row.coeffs, row.len))
    }

    pub(super) fn multiplied_out(self) -> Result<Flat<R::Elem>> {
        multiplied_out(&self.ring, self.factors)
    }
}

impl<R: Ring> Solver<'_, R> {
    /// The factors of the basis, which updates the degrees of the `rows`.
    fn factors(
        &self,
        columns: Vec<Flat<R::Elem>>,
        sites: &[Site<R::Elem>],
        rows: &mut Vec<(usize, i64)>,
    ) -> Result<Vec<Flat<R::Elem>>> {
        let (ring, count) = (self.ring, sites.iter().map(Site::conditions).sum::<usize>());
        if count <= rows.len().max(LEAF)
            || rows.is_empty()
            || matches!(sites, [only] if only.highest() == 1)
        {
            return Ok(vec![self.leaf(&columns, sites, rows)]);
        }
        let orders;
        let (first, second) = match sites {
            [only] => {
                orders = only.split(only.highest().next_power_of_two() / 2);
                orders.split_at(1)
            }
            _ => sites.split_at(middle(sites, count)),
        };
        let divisors =
            |sites| (0..columns.len()).map(|j| Divisor::new(ring, sites, j)).collect::<Vec<_>>();
        let (low, high) = (divisors(first), divisors(second));
        let remainders = |divisors: &[Divisor<R>], columns: &[Flat<R::Elem>]| -> Vec<_> {
            divisors
                .iter()
                .zip(columns)
                .map(|(f, column)| f.remainders(ring, &column.list()))
                .collect()
        };

        // Halves at different points have coprime moduli, so the second needs only its remainders, and
        // the first is a unit to it. At one point the first must be divided out.
        let front = remainders(&low, &columns);
        let back = if sites.len() == 1 { columns } else { remainders(&high, &{ columns }) };
        let basis = multiplied_out(ring, self.factors(front, first, rows)?)?;
        let mut residual = product::times_columns(ring, &basis, back)?;
        if sites.len() == 1 {
            for (f, column) in low.iter().zip(&mut residual) {
                *column = f.quotients(ring, column)?;
            }
        }
        let residual = remainders(&high, &{ residual });
        drop((low, high));
        let mut factors = self.factors(residual, second, rows)?;
        factors.insert(0, basis);
        Ok(factors)
    }

    fn leaf(
        &self,
        columns: &[Flat<R::Elem>],
        sites: &[Site<R::Elem>],
        rows: &mut Vec<(usize, i64)>,
    ) -> Flat<R::Elem> {
        let basis = match rows.len() {
            0 => Flat { rows: 0, cols: 0, len: 1, coeffs: Vec::new() },
            _ => iterative::basis(self.ring, columns, sites, rows, self.grading),
        };
        (self.progress)(sites.iter().map(Site::conditions).sum());
        basis
    }
}

/// The number of `sites` in the first part, which has nearly a power of two of all `count` conditions.
fn middle<E: Clone>(sites: &[Site<E>], count: usize) -> usize {
    let mut left = count.next_power_of_two() / 2;
    let fits = |site: &&Site<E>| {
        left.checked_sub(site.conditions()).inspect(|&rest| left = rest).is_some()
    };
    sites.iter().take_while(fits).count().clamp(1, sites.len() - 1)
}

fn multiplied_out<R: Ring>(ring: &R, mut factors: Vec<Flat<R::Elem>>) -> Result<Flat<R::Elem>> {
    let mut basis = factors.pop().expect("there is a leaf");
    while let Some(earlier) = factors.pop() {
        basis = product::mul(ring, &basis, &earlier)?.trimmed(ring);
    }
    Ok(basis)
}

fn reduced<R: Ring>(
    ring: &R,
    columns: Columns<R::Elem>,
    sites: &[Site<R::Elem>],
) -> Vec<Flat<R::Elem>> {
    let reduce = |(j, column): (usize, Vec<Vec<R::Elem>>)| {
        let entries: Vec<_> = column.iter().map(Vec::as_slice).collect();
        Divisor::new(ring, sites, j).remainders(ring, &entries)
    };
    columns.into_iter().enumerate().map(reduce).collect()
}

fn numbered(shift: &[i64]) -> Vec<(usize, i64)> {
    shift.iter().copied().enumerate().collect()
}
