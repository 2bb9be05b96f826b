//! The chirp transform: values at a geometric progression `a · rⁱ`, by one middle product.
//!
//! With `T(k) = r^(k(k−1)/2)`, one has `r^(ij) = T(i + j) / (T(i) · T(j))`. So
//! `T(i) · p(a rⁱ) = Σⱼ (pⱼ aʲ / T(j)) · T(i + j)`.

use fastpoly::raw::{self, Bulk, Domain};

use super::{progression::Progression, transform_width};
use crate::{
    Ring,
    grid::sweep::{self, Lines, Map},
};

/// Recognising a progression and making its tables, in scalar operations for each term.
const TABLES: f64 = 10.0;

/// The nanoseconds for `count` nodes, in a finite ring. In another the `T(k)` would grow too large.
pub(super) fn cost<R: Ring>(ring: &R, lines: Lines, count: usize) -> Option<f64> {
    let (costs, terms) = (ring.bulk().costs(), count + lines.len - 1);
    let transform = costs.poly_mul(terms.next_power_of_two() / 2) / 3.0;
    let line = 2.0 * transform + terms as f64 * 2.0 * costs.entrywise;
    let tables = TABLES * terms as f64 * costs.scalar + transform_width(lines) as f64 * transform;
    ring.order().map(|_| lines.count as f64 * line + tables)
}

pub(super) fn by_chirp<'a, R: Ring>(
    ring: &'a R,
    lines: Lines,
    Progression { first, ratio, inverse_ratio, exponents }: &Progression<R>,
) -> Map<'a, R::Elem> {
    let (n, count, width) = (lines.len, exponents.len(), transform_width(lines));
    let terms = n + count - 1;
    let inverses = triangular_powers(ring, inverse_ratio, n.max(count));
    let mut before = raw::powers(ring, first, n);
    ring.bulk().mul(&mut before, &inverses[..n]);
    let before = sweep::for_rows(&before, width);
    let after = sweep::for_rows(&sweep::rows(&inverses, 1, exponents), width);

    // Against the reversed T, the sum for i is coefficient `terms − 1 − i` of the product.
    let mut kernel = triangular_powers(ring, ratio, terms);
    kernel.reverse();
    let domain = Domain::new(ring, terms, n);
    let len = domain.fit(terms);
    let kernel = domain.forward_interleaved(&sweep::for_rows(&kernel, width), len, width);
    let places: Vec<_> = exponents.iter().map(|i| count - 1 - i).collect();

    Map::new(width, count, move |mut panel| {
        ring.bulk().mul(&mut panel, &before);
        let mut product = domain.forward_interleaved(&panel, len, width);
        domain.mul(&mut product, &kernel);
        let mut values = sweep::rows(&domain.inverse(product, n - 1..terms), width, &places);
        ring.bulk().mul(&mut values, &after);
        values
    })
}

/// `T(k)` for `k < count`.
fn triangular_powers<R: Ring>(ring: &R, r: &R::Elem, count: usize) -> Vec<R::Elem> {
    let mut product = ring.one();
    let next = |power: &R::Elem| {
        let next = ring.mul(&product, power);
        std::mem::replace(&mut product, next)
    };
    raw::powers(ring, r, count).iter().map(next).collect()
}
