//! Interpolation over Z and its extensions, by way of Q.
//!
//! The polynomial that vanishes on an axis is monic. So if any polynomial over Z takes the values,
//! its remainder does too, and that is the one of least degree over Q.

use std::collections::HashSet;

use fastpoly::unstable::{
    model::{Member, Number, Numbers},
    raw::{self, Bulk, RawExtension},
};

use crate::{Error, Extension, Integers, MPoly, Rationals, Result, Ring, inverse::grid, points};

/// As [`grid::on_grid`], but nodes over Z need only differ.
#[inline]
pub(crate) fn on_grid(
    ring: &Numbers,
    axes: &[&[Number]],
    values: Vec<Number>,
) -> Result<MPoly<Numbers>> {
    let Some(fractions) = OverQ::of(ring)? else { return guessing_first(ring, axes, values) };
    let axes: Vec<_> = axes.iter().map(|nodes| fractions.images(nodes)).collect();
    fractions.back(&guessing_first(
        &fractions.ring,
        &points::borrowed(&axes),
        fractions.images(&values),
    )?)
}

/// A ring that is built on Z, within the same `ring` with Q in its place.
pub(crate) struct OverQ<'a> {
    integers: &'a Numbers,
    pub(crate) ring: Numbers,
}

impl<'a> OverQ<'a> {
    /// Those of `integers`, if that is built on Z.
    #[inline]
    pub(crate) fn of(integers: &'a Numbers) -> Result<Option<Self>> {
        Ok(over_q(integers)?.map(|ring| Self { integers, ring }))
    }

    #[inline]
    pub(crate) fn images(&self, numbers: &[Number]) -> Vec<Number> {
        numbers.iter().map(|a| to_fraction(self.integers, &self.ring, a)).collect()
    }

    /// `p` over the integers, unless it has a denominator.
    #[inline]
    pub(crate) fn back(&self, p: &MPoly<Numbers>) -> Result<MPoly<Numbers>> {
        let integer = |c| {
            to_integer(&self.ring, self.integers, c)
                .ok_or_else(|| Error::NotIntegral { coefficient: self.ring.format(c) })
        };
        let coeffs = p.coeffs().iter().map(integer).collect::<Result<_>>()?;
        Ok(raw::mpoly(self.integers, p.shape(), coeffs))
    }
}

#[inline]
fn guessing_first(
    ring: &Numbers,
    axes: &[&[Number]],
    values: Vec<Number>,
) -> Result<MPoly<Numbers>> {
    let grows = ring.characteristic().is_some_and(|n| n.bits() == 0);
    let guess = grows.then(|| guess(ring, axes, &values)).flatten();
    guess.map_or_else(|| grid::on_grid(ring, axes, values), Ok)
}

/// The same ring with Q in the place of Z, if it is built on Z.
#[inline]
fn over_q(ring: &Numbers) -> Result<Option<Numbers>> {
    let Numbers::Extension(ring) = ring else {
        return Ok((*ring == Numbers::Integers).then_some(Numbers::Rationals));
    };
    let Some(base) = over_q(ring.base())? else { return Ok(None) };
    let h = ring.modulus().coeffs().iter().map(|c| to_fraction(ring.base(), &base, c));
    let extension = Extension::new(&raw::poly(&base, h.collect()))?;
    Ok(Some(Numbers::Extension(extension.with_name(ring.name()))))
}

#[inline]
fn to_fraction(from: &Numbers, to: &Numbers, a: &Number) -> Number {
    match (from, to, a) {
        (Numbers::Extension(from), Numbers::Extension(to), Number::Vector(a)) => {
            let coeffs = from.coeffs(a).iter().map(|c| to_fraction(from.base(), to.base(), c));
            Extension::wrap(to.collect(coeffs.collect::<Vec<_>>().into_iter()))
        }
        _ => Number::Fraction(Integers::peel(a).clone().into()),
    }
}

#[inline]
fn to_integer(from: &Numbers, to: &Numbers, a: &Number) -> Option<Number> {
    match (from, to, a) {
        (Numbers::Extension(from), Numbers::Extension(to), Number::Vector(a)) => {
            let coeffs = from.coeffs(a).iter().map(|c| to_integer(from.base(), to.base(), c));
            Some(Extension::wrap(to.collect(coeffs.collect::<Option<Vec<_>>>()?.into_iter())))
        }
        _ => {
            let a = Rationals::peel(a);
            a.is_integer().then(|| Number::Integer(a.numer().clone()))
        }
    }
}

/// The nodes of each axis that give a guess.
const FIRST_NODES: usize = 32;

/// The nodes on one axis from which a wrong guess costs next to nothing.
const WORTH_GUESSING: usize = 8 * FIRST_NODES;

/// The polynomial with these `values` on the grid, if the first nodes of each axis determine it. A tree
/// over all nodes takes memory quadratic in their number, however small the answer.
#[inline]
fn guess(ring: &Numbers, axes: &[&[Number]], values: &[Number]) -> Option<MPoly<Numbers>> {
    let shape = points::lengths(axes);
    let differ = |nodes: &&[Number]| {
        nodes.iter().map(|x| ring.hash(x)).collect::<HashSet<_>>().len() == nodes.len()
    };
    // Only then is no other answer possible.
    let is_unique = || ring.bulk().is_field_within(0.0) == Some(true) && axes.iter().all(differ);
    if values.is_empty() || shape.iter().all(|&len| len < WORTH_GUESSING) || !is_unique() {
        return None;
    }
    let first: Vec<_> = axes.iter().map(|nodes| &nodes[..nodes.len().min(FIRST_NODES)]).collect();
    let corner = raw::reshape(ring, values, &shape, &points::lengths(&first));
    let p = grid::on_grid(ring, &first, corner).ok()?;
    let is_hit = |(mut position, value): (usize, &Number)| {
        let mut point = Vec::new();
        for nodes in axes.iter().rev() {
            point.insert(0, nodes[position % nodes.len()].clone());
            position /= nodes.len();
        }
        p.evaluate(&point).as_ref() == Ok(value)
    };
    // The last sample is the likeliest to be missed.
    values.iter().enumerate().rev().all(is_hit).then_some(p)
}
