//! A basis by one elimination for each condition.
//!
//! A condition asks that one Taylor coefficient of one column of p·F be zero. Among the rows that miss
//! it, the one of least degree cancels the others, and is then multiplied by X − x, which meets it.
//! Each row carries these coefficients along, as its *residual*.

use fastpoly::unstable::raw::{self, Bulk, View};

use super::{Flat, Grading, Site};
use crate::Ring;

/// The powers of X whose Taylor coefficients are tabulated at a time.
const POWERS_AT_A_TIME: usize = 256;

/// The conditions, in the order in which they are met.
struct Conditions<E> {
    xs: Vec<E>,
    /// The conditions of each column.
    of_column: Vec<Vec<usize>>,
    /// Each condition of a positive order, with the one of the order before.
    links: Vec<(usize, usize)>,
}

/// A row of the basis.
struct Row<E> {
    /// The residual, then the coefficients of X⁰ in all entries, then those of X¹, and so on.
    cells: Vec<E>,
    pivot: usize,
    degree: i64,
}

/// The basis for the conditions of `sites` on these `columns`. The `degrees` of the rows come in as the
/// shift, each with its pivot in the whole problem, and leave as those of the basis.
pub(super) fn basis<R: Ring>(
    ring: &R,
    columns: &[Flat<R::Elem>],
    sites: &[Site<R::Elem>],
    degrees: &mut Vec<(usize, i64)>,
    grading: Grading,
) -> Flat<R::Elem> {
    let (conditions, bulk, m) = (Conditions::new(sites, columns.len()), ring.bulk(), degrees.len());
    let count = conditions.xs.len();
    let start = |(i, &(pivot, degree))| {
        let mut cells = vec![ring.zero(); count + i];
        cells.push(ring.one());
        Row { cells, pivot, degree }
    };
    let mut rows: Vec<_> = degrees.iter().enumerate().map(start).collect();
    conditions.write_residuals(ring, columns, &mut rows);

    for k in 0..count {
        fastpoly::unstable::threads::checkpoint();
        let missing = (0..rows.len()).filter(|&i| !ring.is_zero(&rows[i].cells[k]));
        let Some(least) = missing.min_by_key(|&i| rows[i].degree) else { continue };
        let old = rows[least].cells.split_off(k);
        let scale = ring.neg(&ring.inv(&old[0]).expect("the ring is a field"));
        for row in &mut rows {
            if row.cells.get(k).is_some_and(|miss| !ring.is_zero(miss)) {
                let factor = ring.mul(&row.cells[k], &scale);
                row.cells.resize(row.cells.len().max(k + old.len()), ring.zero());
                bulk.add_scaled(&mut row.cells[k..k + old.len()], &factor, &old);
            }
        }

        let Row { cells, degree, .. } = &mut rows[least];
        *degree += grading.step;
        if *degree > grading.limit {
            rows.remove(least);
            continue;
        }
        let (residual, coeffs) = old.split_at(count - k);
        cells.extend(conditions.times_x(ring, k, residual));
        cells.resize(count + m, ring.zero());
        cells.extend_from_slice(coeffs);
        if !ring.is_zero(&conditions.xs[k]) {
            bulk.add_scaled(&mut cells[k..k + old.len()], &ring.neg(&conditions.xs[k]), &old);
        }
    }

    *degrees = rows.iter().map(|row| (row.pivot, row.degree)).collect();
    let len = rows.iter().map(|row| (row.cells.len() - count).div_ceil(m)).fold(1, usize::max);
    let mut coeffs = Vec::with_capacity(rows.len() * m * len);
    for row in &mut rows {
        row.cells.resize(count + m * len, ring.zero());
        coeffs.extend(raw::transpose(&row.cells[count..], len, m));
    }
    Flat { rows: rows.len(), cols: m, len, coeffs }
}

impl<E: Clone> Conditions<E> {
    fn new(sites: &[Site<E>], columns: usize) -> Self {
        let mut all =
            Self { xs: Vec::new(), of_column: vec![Vec::new(); columns], links: Vec::new() };
        for site in sites {
            for order in 0..site.highest() {
                for (_, earlier) in
                    site.orders.iter().zip(&mut all.of_column).filter(|(all, _)| order < **all)
                {
                    all.links
                        .extend(earlier.last().filter(|_| order > 0).map(|&k| (all.xs.len(), k)));
                    earlier.push(all.xs.len());
                    all.xs.push(site.x.clone());
                }
            }
        }
        all
    }

    /// The residual of X·p, given that of p. Both are zero before condition `first`, and start there.
    fn times_x<R: Ring<Elem = E>>(&self, ring: &R, first: usize, residual: &[E]) -> Vec<E> {
        let mut product = residual.to_vec();
        ring.bulk().mul(&mut product, &self.xs[first..]);
        for &(k, before) in self.links.iter().filter(|&&(_, before)| before >= first) {
            product[k - first] = ring.add(&product[k - first], &residual[before - first]);
        }
        product
    }

    /// Adds the residuals of the rows of the identity, as products with the residuals of the powers of X.
    fn write_residuals<R: Ring<Elem = E>>(
        &self,
        ring: &R,
        columns: &[Flat<E>],
        rows: &mut [Row<E>],
    ) {
        let mut power = vec![ring.one(); self.xs.len()];
        self.links.iter().for_each(|&(k, _)| power[k] = ring.zero());
        let longest = columns.iter().map(|column| column.len).max().unwrap_or(0);
        for start in (0..longest).step_by(POWERS_AT_A_TIME) {
            let mut powers = Vec::new();
            for _ in start..longest.min(start + POWERS_AT_A_TIME) {
                let next = self.times_x(ring, 0, &power);
                powers.push(std::mem::replace(&mut power, next));
            }
            for (column, own) in
                columns.iter().zip(&self.of_column).filter(|(column, _)| column.len > start)
            {
                let (end, mut table) = (column.len.min(start + POWERS_AT_A_TIME), Vec::new());
                powers[..end - start]
                    .iter()
                    .for_each(|power| table.extend(own.iter().map(|&k| power[k].clone())));
                let coeffs = View::new(&column.coeffs, rows.len(), column.len)
                    .block(0..rows.len(), start..end);
                let sums = ring.bulk().matmul(coeffs, View::new(&table, end - start, own.len()));
                for (row, sums) in rows.iter_mut().zip(sums.chunks(own.len())) {
                    own.iter()
                        .zip(sums)
                        .for_each(|(&k, sum)| row.cells[k] = ring.add(&row.cells[k], sum));
                }
            }
        }
    }
}
