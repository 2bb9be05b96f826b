//! Polynomials that vanish at points, as relations among the powers of an interpolant.
//!
//! Let g(xₖ) = yₖ at points with distinct x. Then p = Σ pⱼ(X)·Yʲ vanishes to order s at (xₖ, yₖ) if and
//! only if (X − xₖ)^(s − b) divides Σ pⱼ · C(j, b) · g^(j − b) for each b < s. That sum is the Hasse
//! derivative of order b by Y, so this holds in any characteristic. Each b is a column of F. Points that
//! share an x go to different *layers*, each with its own g and its own columns.

use fastpoly::{
    SubproductTree,
    unstable::raw::{self, Bulk, RawModulus},
};
use polymat::unstable::{Grading, Relations, Site};

use crate::{
    Error, MPoly, Poly, Result, Ring,
    classes::Classes,
    error::check_room,
    points::{self, Points},
};

/// Distinct points in the plane, over a field.
pub(super) struct Conditions<'a, R: Ring> {
    pub(super) ring: &'a R,
    pub(super) points: &'a Points<'a, R>,
    /// The order of vanishing at each, at least one.
    pub(super) multiplicities: &'a [usize],
    /// If there are values z, the last row of F is minus their interpolant. Then a relation that ends in
    /// one takes these values.
    pub(super) values: Option<&'a [R::Elem]>,
}

impl<R: Ring> Conditions<'_, R> {
    /// The relations among `powers` of Y, and the values. `progress` is called with shares of the work.
    pub(super) fn relations(
        &self,
        powers: usize,
        shift: &[i64],
        grading: Grading,
        progress: &dyn Fn(f64),
    ) -> Result<Relations<R>> {
        let (ring, mut layers) = (self.ring, Vec::<Vec<usize>>::new());
        let mut classes = Classes::new(ring, &self.points[..1]).members();
        for members in &mut classes {
            // A polynomial in Y that has as many roots as coefficients is zero. Of further values, the
            // caller must check that they agree.
            if members.len() > 1 {
                *members = points::sorted(members, |&k| !self.multiplicities[k] as u64);
            }
            members.truncate(powers);
            layers.resize(layers.len().max(members.len()), Vec::new());
            layers.iter_mut().zip(&*members).for_each(|(layer, &k)| layer.push(k));
        }
        let highest =
            |layer: &Vec<usize>| layer.iter().map(|&k| self.multiplicities[k]).fold(0, usize::max);
        let widths: Vec<_> = layers.iter().map(|layer| highest(layer).min(powers)).collect();
        let site = |members: &Vec<usize>| {
            let orders = |(&k, &width): (&usize, &usize)| {
                (0..width).map(move |b| self.multiplicities[k].saturating_sub(b))
            };
            Site {
                x: self.points[0][members[0]].clone(),
                orders: members.iter().zip(&widths).flat_map(orders).collect(),
            }
        };
        let sites: Vec<_> = classes.iter().map(site).collect();
        let mut columns = Vec::new();
        for (layer, &width) in layers.iter().zip(&widths) {
            columns.extend(self.columns(layer, powers, width)?);
        }
        let count = sites.iter().flat_map(|site| &site.orders).sum::<usize>() as f64;
        Ok(Relations::new(ring, columns, &sites, shift, grading, &|met| {
            progress(met as f64 / count)
        })?)
    }

    /// The `width` columns of F for one `layer`.
    fn columns(
        &self,
        layer: &[usize],
        powers: usize,
        width: usize,
    ) -> Result<Vec<Vec<Vec<R::Elem>>>> {
        let ring = self.ring;
        let at_layer =
            |all: &[R::Elem]| -> Vec<_> { layer.iter().map(|&k| all[k].clone()).collect() };
        let tree = SubproductTree::new(ring, &at_layer(self.points[0]));
        let g = tree.interpolate(&at_layer(self.points[1]))?;
        let repeated = layer
            .iter()
            .flat_map(|&k| std::iter::repeat_n(self.points[0][k].clone(), self.multiplicities[k]));
        let roots: Vec<_> = repeated.collect();
        let multiple = (roots.len() > layer.len()).then(|| SubproductTree::new(ring, &roots));
        let f = multiple.as_ref().unwrap_or(&tree).modulus();

        let (g, mut first) = (f.prepare(g.into_coeffs()), vec![vec![ring.one()]]);
        for j in 1..powers {
            first.push(f.mul_add(&first[j - 1], &g, &[]));
        }
        let mut columns = Vec::new();
        for (b, binomials) in binomials(ring, powers).enumerate().take(width).skip(1) {
            let mut column = vec![Vec::new(); b];
            column.extend_from_slice(&first[..powers - b]);
            column.iter_mut().zip(&binomials).for_each(|(entry, c)| ring.bulk().scale(entry, c));
            columns.push(column);
        }
        if let Some(values) = self.values {
            first.push(Poly::into_coeffs(-&tree.interpolate(&at_layer(values))?));
        }
        columns.insert(0, first);
        Ok(columns)
    }
}

/// For b = 0, 1, …, the C(j, b) with j below `count`.
pub(super) fn binomials<R: Ring>(ring: &R, count: usize) -> impl Iterator<Item = Vec<R::Elem>> {
    std::iter::successors(Some(vec![ring.one(); count]), move |before| {
        let mut sums = vec![ring.zero()];
        (1..count).for_each(|j| sums.push(ring.add(&sums[j - 1], &before[j - 1])));
        Some(sums)
    })
}

/// The polynomial whose coefficients of the `powers` of Y are the first entries of a row of `relations`.
/// If `is_swapped`, Y is its first variable.
pub(super) fn polynomial<R: Ring>(
    ring: &R,
    (relations, row): (Relations<R>, usize),
    powers: usize,
    is_swapped: bool,
) -> Result<MPoly<R>> {
    let (mut coeffs, len) = relations.row(row)?;
    coeffs.truncate(powers * len);
    Ok(match is_swapped {
        true => raw::mpoly(ring, &[powers, len], coeffs),
        false => raw::mpoly(ring, &[len, powers], raw::transpose(&coeffs, powers, len)),
    })
}

/// An error unless `ring` is a field without rounding.
pub(super) fn check_field<R: Ring>(ring: &R) -> Result<()> {
    match (ring.is_exact(), ring.is_field()) {
        (true, true) => Ok(()),
        (true, false) => {
            Err(Error::invalid("this needs a field or Z, and the ring is not known to be either"))
        }
        (false, _) => Err(over_floats()),
    }
}

/// The refusal of a ring that rounds.
pub(super) fn over_floats() -> Error {
    Error::invalid(
        "over floats, rounding decides whether there is such a polynomial: fit one by least \
             squares, as with numpy's polyvander2d and lstsq, or compute in Q",
    )
}

/// An error if there is no room for relations among so many `rows` under a `count` of conditions.
pub(super) fn check_memory<R: Ring>(ring: &R, rows: f64, count: f64, way_out: &str) -> Result<()> {
    check_room("the basis of relations", Relations::bytes(ring, rows, count), way_out)
}

/// The `numbers` of some points in an order that owes nothing to that of their list. Points that come
/// curve by curve would make the degrees grow unevenly, and a first few of them would tell little.
pub(super) fn shuffled(numbers: Vec<usize>) -> Vec<usize> {
    const GOLDEN: u64 = 0x9e37_79b9_7f4a_7c15;
    let mixed = |k: u64| (k ^ k >> 29).wrapping_mul(GOLDEN);
    points::sorted(&numbers, |&k| mixed(mixed(k as u64 + 1)))
}
