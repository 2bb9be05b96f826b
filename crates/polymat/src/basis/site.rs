//! The conditions on a row p, as plain data, and the moduli that they make.

use fastpoly::{
    Modulus, SubproductTree,
    unstable::{
        cost::Costs,
        raw::{self, RawModulus},
        threads,
    },
};

use super::Flat;
use crate::{Poly, Result, Ring};

/// The conditions at one point: column j of p·F vanishes there to order `orders[j]`.
#[derive(Clone, Debug)]
pub struct Site<E> {
    /// The point, in normal form. No two sites share one.
    pub x: E,
    /// Those that are missing at the end are zero.
    pub orders: Vec<usize>,
}

/// How the degrees of rows are counted.
#[derive(Clone, Copy, Debug)]
pub struct Grading {
    /// The weight of X.
    pub step: i64,
    /// A row of a higher degree is dropped. It could only be added to others of a higher degree.
    pub limit: i64,
}

impl<E: Clone> Site<E> {
    pub(super) fn order(&self, column: usize) -> usize {
        self.orders.get(column).copied().unwrap_or(0)
    }

    pub(super) fn conditions(&self) -> usize {
        self.orders.iter().sum()
    }

    pub(super) fn highest(&self) -> usize {
        self.orders.iter().copied().max().unwrap_or(0)
    }

    /// The conditions on the first `order` coefficients, and those that remain once these are
    /// divided out.
    pub(super) fn split(&self, order: usize) -> [Self; 2] {
        let low = self.orders.iter().map(|&all| all.min(order)).collect();
        let high = self.orders.iter().map(|&all| all.saturating_sub(order)).collect();
        [low, high].map(|orders| Self { x: self.x.clone(), orders })
    }
}

/// The product of the (X − x)^order of one column.
pub(super) enum Divisor<R: Ring> {
    PowerOfX(usize),
    General(Box<Modulus<R>>),
}

impl<R: Ring> Divisor<R> {
    pub(super) fn new(ring: &R, sites: &[Site<R::Elem>], column: usize) -> Self {
        if sites.iter().all(|site| site.order(column) == 0 || ring.is_zero(&site.x)) {
            return Self::PowerOfX(sites.iter().map(|site| site.order(column)).sum());
        }
        let roots =
            sites.iter().flat_map(|site| std::iter::repeat_n(site.x.clone(), site.order(column)));
        Self::General(
            SubproductTree::new(ring, &roots.collect::<Vec<_>>()).modulus().clone().into(),
        )
    }

    pub(super) fn degree(&self) -> usize {
        match self {
            Self::PowerOfX(degree) => *degree,
            Self::General(modulus) => modulus.degree(),
        }
    }

    /// The remainders of the `entries` of a column.
    pub(super) fn remainders(&self, ring: &R, entries: &[&[R::Elem]]) -> Flat<R::Elem> {
        let (shape, degree) = ((entries.len(), 1), self.degree());
        let Self::General(modulus) = self else {
            return Flat::collect(ring, shape, degree, &mut entries.iter().copied());
        };
        let time = 2.0 * Costs::of(ring).poly_mul(degree);
        let mut rests = Flat::collect(ring, shape, degree, &mut std::iter::empty());
        threads::map_chunks(&mut rests.coeffs, degree, time, &|i, rest| {
            let mut found = modulus.reduce(entries[i].to_vec());
            rest[..found.len()].swap_with_slice(&mut found);
        });
        rests
    }

    /// The quotients of the entries of a `column`.
    pub(super) fn quotients(&self, ring: &R, column: &Flat<R::Elem>) -> Result<Flat<R::Elem>> {
        let (shape, len) = ((column.rows, 1), column.len.saturating_sub(self.degree()));
        let Self::General(modulus) = self else {
            let mut high = column.entries().map(|entry| &entry[column.len - len..]);
            return Ok(Flat::collect(ring, shape, len, &mut high));
        };
        let mut quotients = Vec::with_capacity(column.rows);
        for entry in column.entries() {
            quotients.push(raw::poly(ring, entry.to_vec()).div_rem(modulus.poly())?.0);
        }
        Ok(Flat::collect(ring, shape, len, &mut quotients.iter().map(Poly::coeffs)))
    }
}
