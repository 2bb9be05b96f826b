//! The nodes of each kind of field.
//!
//! Modulo a prime they are a whole fibre of a chain of maps `u → (Au² + B) / (Cu² + D)`, so at each level
//! they come in pairs ±u, and the butterfly is that of the number-theoretic transform. In a binary field
//! they are a coset of a subspace, and the maps are `u → u² + u`, up to a factor.

use std::{
    collections::BTreeMap,
    fmt,
    sync::{Arc, Mutex, PoisonError},
};

use fastpoly_simd::unstable::{Arithmetic, BinaryChannel, Buffer, Channel, Line};

use super::{
    FieldNodes,
    isogenies::{self, Map, SquareRoots},
    sets::{NodeSets, Source},
};
use crate::{Ring, Zn, bulk::Bulk, rns::Planes, slices};

/// The points from which a fibre is tried. For about every other one it lies in the field.
const FIBRES: u64 = 40;

/// The most nodes in a set. The diagonals of all levels then take up to 32 MB.
pub(super) const MAX_HALF: usize = 1 << 16;

/// The chain of maps that a prime field has for some number of nodes.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Chain {
    /// `u → u²`, on roots of unity.
    Squares,
    /// `u → 2u² − 1`, on the circle.
    Circle,
    Isogenies,
}

impl Chain {
    /// That of the prime `p`, for two sets of `half` nodes.
    pub(super) fn of(p: u64, half: usize) -> Option<Self> {
        let half = half as u64;
        if (p - 1).is_multiple_of(2 * half) {
            Some(Self::Squares)
        } else if p % (8 * half) == 8 * half - 1 {
            Some(Self::Circle)
        } else {
            // Hasse's interval then holds two multiples of the number of nodes.
            (half * half <= p).then_some(Self::Isogenies)
        }
    }
}

/// The sets that a prime field has found so far, and the searches that have failed, by H.
#[derive(Default)]
pub(crate) struct KnownSets(Mutex<BTreeMap<usize, Option<Arc<NodeSets>>>>);

impl KnownSets {
    /// The nodes of the prime `field`, which has this `plane` of its own.
    pub(crate) fn nodes(
        &self,
        field: &Zn,
        plane: Arc<dyn Planes<u64>>,
        half: usize,
    ) -> Option<FieldNodes<u64>> {
        let known = || self.0.lock().unwrap_or_else(PoisonError::into_inner);
        let found = known().get(&half).cloned();
        let sets = found.unwrap_or_else(|| {
            let channel = &plane.channels()[0];
            let kernels = (Arc::new(channel.clone()) as _, channel.per_line());
            let source = modulo_a_prime(field, channel, half);
            let sets = source.map(|source| Arc::new(NodeSets::new(field, kernels, &plane, source)));
            known().insert(half, sets.clone());
            sets
        });
        Some(FieldNodes::new(sets?, plane))
    }
}

impl fmt::Debug for KnownSets {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("KnownSets")
    }
}

fn modulo_a_prime(field: &Zn, channel: &Channel, half: usize) -> Option<Source<u64>> {
    let (chain, depth) = (Chain::of(channel.p(), half)?, half.ilog2() as usize);
    if chain == Chain::Squares {
        return Some(roots_of_unity(channel, half));
    }
    let roots = SquareRoots::new(field, channel);
    let maps = match chain {
        Chain::Circle => vec![[2, field.int(-1), 0, 1]; depth],
        _ => isogenies::search(field, &roots, depth)?,
    };
    let starts = field.random_elements(FIBRES as usize, FIBRES);
    let rows = starts.into_iter().find_map(|start| fibre(field, &roots, &maps, start))?;
    // Block zero is not in the tree.
    let pairs = rows.iter().rev().flat_map(|row| row.iter().step_by(2));
    let twiddles: Vec<_> = [&1].into_iter().chain(pairs).copied().collect();
    let table = channel.node_table(&twiddles, &slices::invert_all(field, &twiddles).ok()?);
    let scales = if chain == Chain::Circle { Vec::new() } else { scales(field, &maps, &rows) };
    Some(Source {
        nodes: rows.into_iter().next()?,
        table,
        second: 3,
        scales,
        growth: 2,
        differentiate: None,
    })
}

/// On roots of unity the coordinates of a polynomial are its coefficients.
fn roots_of_unity(channel: &Channel, half: usize) -> Source<u64> {
    let (lines, mut nodes) = (half / channel.per_line(), vec![0; 2 * half]);
    let (mut plane, mut degrees) = (Buffer::dirty(2 * lines), Buffer::dirty(lines));
    channel.encode(&[0, 1], 1, &mut plane);
    channel.forward(&mut plane, 1, 0);
    channel.decode(&plane, 0, 1, &mut nodes);
    channel.encode(&Vec::from_iter(0..half as u64), half as u64, &mut degrees);
    let (table, channel) = (channel.table_of_roots(half), channel.clone());
    let differentiate = Box::new(move |plane: &mut [Line]| {
        channel.inverse(plane, 1, 1);
        channel.scale(plane, channel.inverse_of_len(half));
        channel.mul(plane, &degrees);
        channel.forward(plane, 1, 1);
    });
    Source {
        nodes,
        table,
        second: 1,
        scales: Vec::new(),
        growth: 2,
        differentiate: Some(differentiate),
    }
}

/// For each level, the coordinates of all points whose last one is, up to its sign, that of `start`; if
/// they lie in the field and are all different.
fn fibre(field: &Zn, roots: &SquareRoots, maps: &[Map], start: u64) -> Option<Vec<Vec<u64>>> {
    let affine = |a: u64, u: u64, b: u64| field.add(&field.mul(&a, &u), &b);
    let image = |u: u64, &[a, b, c, d]: &Map| {
        let square = field.mul(&u, &u);
        Some(field.mul(&affine(a, square, b), &field.inv(&affine(c, square, d))?))
    };
    let top = maps.iter().try_fold(start, image).filter(|&top| top != 0)?;
    let mut rows = vec![vec![top, field.neg(&top)]];
    for &[a, b, c, d] in maps.iter().rev() {
        // u² = (Dt − B) / (A − Ct).
        let line =
            |slope, offset| rows[0].iter().map(|&t| affine(slope, t, offset)).collect::<Vec<_>>();
        let mut squares = slices::invert_all(field, &line(field.neg(&c), a)).ok()?;
        field.bulk().mul(&mut squares, &line(d, field.neg(&b)));
        let roots: Vec<_> = roots.of(&squares).into_iter().collect::<Option<_>>()?;
        rows.insert(0, roots.iter().flat_map(|u| [*u, field.neg(u)]).collect());
    }
    Some(rows)
}

/// The scales of a fibre with these `rows`. A polynomial of degree below 2ʲ, over the product of the
/// denominators `Cu² + D` of the levels l, each to the power 2^(j − 1 − l) − 1, is linear in each u.
fn scales(field: &Zn, maps: &[Map], rows: &[Vec<u64>]) -> Vec<Vec<u64>> {
    let (bulk, mut denominators) = (field.bulk(), vec![1; rows[0].len()]);
    let mut scales = vec![denominators.clone(); 2];
    for (level, (&[.., c, d], row)) in maps[..maps.len() - 1].iter().zip(rows).enumerate() {
        for (nodes, u) in denominators.chunks_mut(2 << level).zip(row.iter().step_by(2)) {
            bulk.scale(nodes, &field.add(&field.mul(&c, &field.mul(u, u)), &d));
        }
        let mut next = slices::pow_each(field, &scales[level + 1], 2);
        bulk.mul(&mut next, &denominators);
        scales.push(next);
    }
    scales
}

/// The nodes of a binary `field` of more than `4 · half` elements, which has this `channel`.
///
/// They are the sums of the low powers of `t` and of one dense `offset`, so no small number is among them.
pub(crate) fn on_subspace<F: Ring<Elem: bytemuck::Pod>>(
    field: &F,
    channel: BinaryChannel,
    [t, offset]: [F::Elem; 2],
    half: usize,
) -> FieldNodes<F::Elem> {
    let span = |basis: &[F::Elem], offset| {
        let mut sums = vec![offset];
        basis
            .iter()
            .for_each(|beta| (0..sums.len()).for_each(|k| sums.push(field.add(&sums[k], beta))));
        sums
    };
    // The images of the basis at each level, the offset last. The first is always one.
    let mut images = slices::powers(field, &t, half.ilog2() as usize + 1);
    let (nodes, mut twiddles) = (span(&images, offset), Vec::new());
    images.push(offset);
    while let [_, basis @ .., offset] = &images[..] {
        twiddles.splice(..0, span(basis, *offset));
        images = images[1..].iter().map(|u| field.add(&field.mul(u, u), u)).collect();
        let normal = field.inv(&images[0]).expect("the basis is independent");
        field.bulk().scale(&mut images, &normal);
    }
    // Block zero is not in the tree.
    twiddles.insert(0, field.zero());
    let table = channel.node_table(&twiddles);
    let source = Source {
        nodes,
        table,
        second: 3,
        scales: Vec::new(),
        growth: field.one(),
        differentiate: None,
    };
    let sets = NodeSets::new(field, (Arc::new(channel), channel.per_line()), &channel, source);
    FieldNodes::new(Arc::new(sets), channel)
}
