//! Two sets of H nodes in a field, and the extension of values from one run of nodes to the next.
//!
//! On a run of L nodes, the values of a polynomial of degree below L are `s · T(c)`, for a transform T, a
//! diagonal s of *scales*, and coordinates c that are the same on every run. So they extend by s⁻¹, an
//! inverse transform, a forward transform and s. The two transforms alone are the *bare* extension.

use std::{panic::RefUnwindSafe, sync::Arc};

use fastpoly_simd::unstable::{Arithmetic, Buffer, Line, NodeTable};

use super::Coding;
use crate::{Ring, bulk::Bulk, slices};

/// What a source of nodes tells of them.
pub(super) struct Source<E> {
    /// The first set, and then the second.
    pub(super) nodes: Vec<E>,
    pub(super) table: NodeTable,
    /// The number of the second set as a block of the table. The first is its sibling.
    pub(super) second: usize,
    /// For each j up to log₂ H, the scale of each node in a run of 2ʲ; or none, if all are one.
    pub(super) scales: Vec<Vec<E>>,
    /// The factor by which an inverse and a forward transform grow their input, for each level.
    pub(super) growth: E,
    pub(super) differentiate: Option<Differentiate>,
}

/// Takes the values of a polynomial p of degree below H on the second set to those of `X · p′`. A source has
/// this if it is faster than a pass over a tree.
pub(super) type Differentiate = Box<dyn Fn(&mut [Line]) + Send + Sync + RefUnwindSafe>;

/// A factor for each entry of a plane. It is absent if all are one.
pub(super) struct Diagonal(Option<Buffer>);

impl Diagonal {
    /// `a *= self`.
    pub(super) fn apply(&self, kernels: &dyn Arithmetic, a: &mut [Line]) {
        if let Some(factors) = &self.0 {
            kernels.mul(a, factors);
        }
    }

    /// `out = self · a`.
    fn write(&self, kernels: &dyn Arithmetic, out: &mut [Line], a: &[Line]) {
        match &self.0 {
            Some(factors) => kernels.product(out, a, factors),
            None => out.copy_from_slice(a),
        }
    }

    /// `out += self · a`.
    fn add_to(&self, kernels: &dyn Arithmetic, out: &mut [Line], a: &[Line]) {
        match &self.0 {
            Some(factors) => kernels.add_product(out, a, factors),
            None => kernels.add(out, a),
        }
    }
}

/// The extension from the first L nodes of the second set to the next L. Each plane has H entries: those
/// of H/L interleaved polynomials.
pub(super) struct Level {
    width: usize,
    blocks: [usize; 2],
    before: Diagonal,
    after: Diagonal,
    /// On the next L nodes, the monic polynomial that vanishes on the first L.
    pub(super) vanishing: Buffer,
    /// X^L on all 2L nodes, for half as many polynomials.
    pub(super) power: Buffer,
}

/// The nodes, with all that depends on them alone. R is the monic polynomial that vanishes on the second set.
///
/// A polynomial on both sets is held without its scales: divided by τ on the first set, and by σ on the
/// second. These are chosen so that the bare extension leads from the first to the second, and so a product
/// modulo f meets no diagonal. The way back needs a constant κ.
pub(crate) struct NodeSets {
    pub(super) kernels: Arc<dyn Arithmetic>,
    table: NodeTable,
    second: usize,
    pub(super) differentiate: Option<Differentiate>,
    /// H.
    pub(super) half: usize,
    /// For L = 1, 2, …, H/2.
    pub(super) levels: Vec<Level>,
    /// The first node of the second set in every entry.
    pub(super) origin: Buffer,
    /// One in every entry.
    pub(super) ones: Buffer,
    /// The nodes t of the second set, and their inverses.
    pub(super) roots: Buffer,
    pub(super) inverses: Buffer,
    /// τ and σ.
    pub(super) scales: [Diagonal; 2],
    /// 1/σ, which is the polynomial 1 on the second set.
    pub(super) unscale: Buffer,
    /// κ.
    pub(super) entering_first: Diagonal,
    /// τ/R on the first set.
    pub(super) over_radix: Diagonal,
    /// From the bare extension of f to the factor that takes the bare one of t/f to its share of `(t + qf)/R`.
    pub(super) for_modulus: Buffer,
    /// What a monic f of degree H adds to that factor.
    pub(super) for_leading: Buffer,
    /// The weights `−σ/R′` of the barycentric formula on the second set.
    pub(super) weights: Buffer,
}

impl NodeSets {
    /// The sets of a `source` in this `field`, whose elements take one plane with these `kernels`.
    pub(super) fn new<F: Ring>(
        field: &F,
        (kernels, per_line): (Arc<dyn Arithmetic>, usize),
        coding: &dyn Coding<F::Elem>,
        Source { nodes, table, second, scales, growth, differentiate }: Source<F::Elem>,
    ) -> Self {
        let (half, bulk) = (nodes.len() / 2, field.bulk());
        // A row for each of the `values`, with as many columns as fill a plane.
        let plane = |values: &[F::Elem]| {
            let (mut rows, mut plane) = (Vec::with_capacity(half), Buffer::dirty(half / per_line));
            values.iter().for_each(|a| rows.resize(rows.len() + half / values.len(), a.clone()));
            coding.encode(&rows, &mut plane);
            plane
        };
        let diagonal = |values: &[F::Elem]| {
            Diagonal(values.iter().any(|a| *a != field.one()).then(|| plane(values)))
        };
        let inverses =
            |values: &[F::Elem]| slices::invert_all(field, values).expect("no factor is zero");
        let times = |a: &[F::Elem], b: &[F::Elem]| {
            let mut product = a.to_vec();
            bulk.mul(&mut product, b);
            product
        };
        let scaled = |a: &[F::Elem], c: &F::Elem| times(a, &vec![c.clone(); a.len()]);
        let ones = vec![field.one(); 2 * half];
        let (shrink, mut factor) = (inverses(&[growth]).remove(0), field.one());

        let (mut levels, mut powers) = (Vec::new(), nodes.clone());
        for j in 0..half.ilog2() as usize {
            let (len, scales) = (1 << j, &scales.get(j).unwrap_or(&ones)[half..]);
            let (width, power) = (half / len, &powers[half..][..2 * len]);
            let mut level = Level {
                width,
                blocks: [second * width, second * width + 1],
                before: diagonal(&scaled(&inverses(&scales[..len]), &factor)),
                after: diagonal(&scales[len..2 * len]),
                vanishing: plane(&power[len..]),
                power: plane(power),
            };
            // X^L less its remainder.
            let mut remainder = Buffer::dirty(half / per_line);
            level.extend(&*kernels, &table, &plane(&power[..len]), &mut remainder);
            kernels.sub(&mut level.vanishing, &remainder);
            levels.push(level);
            (powers, factor) = (times(&powers, &powers), field.mul(&factor, &shrink));
        }

        let bare = |values: &[F::Elem], is_transposed| {
            let mut plane = plane(values);
            kernels.extend(&table, &mut plane, 1, [second, second ^ 1], is_transposed);
            coding.decode(&plane, half)
        };
        let (tau, sigma) = scales.last().unwrap_or(&ones).split_at(half);
        let (sigma, kappa) = (scaled(sigma, &factor), field.mul(&factor, &factor));
        let (one, minus_kappa) = (inverses(&sigma), field.neg(&kappa));
        // R/τ, where R is X^H less its remainder.
        let mut radix = times(&powers[..half], &inverses(tau));
        bulk.add_scaled(&mut radix, &minus_kappa, &bare(&times(&powers[half..], &one), false));
        let over_radix = inverses(&radix);
        // The row of the extension for a node s of the first set has the entries R(s) / (R′(t)·(s − t)).
        let (mut row, mut differences) = (vec![field.zero(); half], vec![nodes[0].clone(); half]);
        row[0] = field.mul(&minus_kappa, &over_radix[0]);
        bulk.sub(&mut differences, &nodes[half..]);
        Self {
            origin: plane(&nodes[half..=half]),
            ones: plane(&ones[..1]),
            roots: plane(&nodes[half..]),
            inverses: plane(&inverses(&nodes[half..])),
            scales: [diagonal(tau), diagonal(&sigma)],
            unscale: plane(&one),
            entering_first: diagonal(std::slice::from_ref(&kappa)),
            over_radix: diagonal(&over_radix),
            for_modulus: plane(&scaled(&over_radix, &field.mul(&kappa, &minus_kappa))),
            for_leading: plane(&[minus_kappa]),
            weights: plane(&times(&bare(&row, true), &differences)),
            differentiate,
            kernels,
            table,
            second,
            half,
            levels,
        }
    }

    /// Writes the extension of the `known` values by one `level`.
    pub(super) fn extend(&self, level: &Level, known: &[Line], other: &mut [Line]) {
        level.extend(&*self.kernels, &self.table, known, other);
    }

    /// Adds the transpose of that map, applied to the `other` values, to the `known` ones.
    pub(super) fn add_transposed(&self, level: &Level, known: &mut [Line], other: &mut [Line]) {
        level.after.apply(&*self.kernels, other);
        self.kernels.extend(&self.table, other, level.width, level.blocks, true);
        level.before.add_to(&*self.kernels, known, other);
    }

    /// The bare extension from the second set to the first.
    pub(super) fn to_first(&self, plane: &mut [Line]) {
        self.kernels.extend(&self.table, plane, 1, [self.second, self.second ^ 1], false);
    }

    /// The bare extension from the first set to the second.
    pub(super) fn to_second(&self, plane: &mut [Line]) {
        self.kernels.extend(&self.table, plane, 1, [self.second ^ 1, self.second], false);
    }
}

impl Level {
    fn extend(
        &self,
        kernels: &dyn Arithmetic,
        table: &NodeTable,
        known: &[Line],
        other: &mut [Line],
    ) {
        self.before.write(kernels, other, known);
        kernels.extend(table, other, self.width, self.blocks, false);
        self.after.apply(kernels, other);
    }
}
