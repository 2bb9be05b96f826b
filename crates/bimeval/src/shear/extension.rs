//! `nz` in an extension of a prime field (Lemma 13 (iii)).
//!
//! Every prime field is taken to [`Zn`] or [`BigZn`]. So the algorithm is compiled for two
//! extensions, and not for one more above each ring that a program uses.

use std::any::Any;

use fastpoly::raw;
use modcomp::Composer;

use super::sheared;
use crate::{
    BigUint, BigZn, Error, Extension, MPoly, Options, Result, Ring, Ties, Zn,
    classes::Classes,
    nz::{self, Layout},
    points::{self, Points, Progress},
};

/// An error unless `ring` is a finite prime field.
pub(super) fn check<R: Ring>(ring: &R) -> Result<()> {
    match ring.is_field() && ring.order().is_some() && ring.order() == ring.characteristic() {
        true => Ok(()),
        false => Err(refuse("no extension is known, as the ring is not a finite prime field")),
    }
}

/// The values of `p`, whose ring passes [`check`], at `points`.
pub(super) fn evaluate<R: Ring>(
    p: &MPoly<R>,
    points: &Points<R>,
    options: &Options,
    progress: Progress,
) -> Result<Vec<R::Elem>> {
    let columns = [p.coeffs()].into_iter().chain(points.iter().copied());
    let (ring, columns): (_, Vec<Vec<_>>) = (p.ring(), columns.map(<[_]>::to_vec).collect());
    if let Some((field, columns)) =
        (ring as &dyn Any).downcast_ref().zip((&columns as &dyn Any).downcast_ref::<Vec<_>>())
    {
        let values: Box<dyn Any> =
            Box::new(over_words(field, p.shape(), columns, options, progress)?);
        return Ok(*values.downcast().expect("the ring is `Zn`"));
    }

    // The text of an element is the only way to its number that all prime fields share.
    let field = BigZn::new(ring.order().unwrap_or_default())?;
    let residue = |a: &R::Elem| {
        let number = ring.format(a).parse().ok().filter(|number| ring.big_int(number) == *a);
        Some(field.big_int(&number?))
    };
    let columns = columns.iter().map(|column| column.iter().map(residue).collect());
    let columns: Option<Vec<_>> = columns.collect();
    let columns = columns.ok_or_else(|| refuse("the elements do not print as integers"))?;
    let values = over_limbs(&field, p.shape(), &columns, options, progress)?;
    Ok(values.into_iter().map(|value| ring.big_int(&BigUint::from(value).into())).collect())
}

fn refuse(reason: &str) -> Error {
    Error::no_shear(Ties::ShearExtension, reason)
}

/// [`in_extension`], compiled once, in this crate.
fn over_words(
    field: &Zn,
    shape: &[usize],
    columns: &[Vec<u64>],
    options: &Options,
    progress: Progress,
) -> Result<Vec<u64>> {
    in_extension(field, shape, columns, options, progress)
}

/// Likewise.
fn over_limbs(
    field: &BigZn,
    shape: &[usize],
    columns: &[Vec<<BigZn as Ring>::Elem>],
    options: &Options,
    progress: Progress,
) -> Result<Vec<<BigZn as Ring>::Elem>> {
    in_extension(field, shape, columns, options, progress)
}

/// The values of the polynomial whose coefficients are the first of `columns` at the points in the
/// others. In an extension of degree d, the new x is `x + θy + θ²z`.
fn in_extension<K: Ring>(
    base: &K,
    shape: &[usize],
    columns: &[Vec<K::Elem>],
    options: &Options,
    progress: Progress,
) -> Result<Vec<K::Elem>> {
    let field = Extension::of_degree(base, shape.len())?;
    let lift = |column: &Vec<K::Elem>| -> Vec<_> {
        column.iter().map(|a| field.element([a.clone()])).collect()
    };
    let points = points::borrowed(&columns[1..]);
    let equal = Classes::new(base, &points);
    let mut points: Vec<_> = points::gather(&points, &equal.first).iter().map(lift).collect();

    let form = raw::powers(&field, &field.generator(), shape.len());
    let p = MPoly::from_canonical(&field, shape, lift(&columns[0]));
    let (p, xs) = sheared(&p, &points::borrowed(&points), &form)?;
    points[0] = xs;

    let (layout, time) = Layout::cheapest(&field, p.shape(), equal.first.len(), options, 1);
    let (p, pace) = (Composer::new(p, layout.route), (layout.block, time / points[0].len() as f64));
    let values = points::in_batches(
        &field,
        &points::borrowed(&points),
        pace,
        progress,
        |points, values| {
            let block = (0..values.len()).collect();
            values.clone_from_slice(&nz::evaluate_blocks(&p, points, &[block])?[0]);
            Ok(())
        },
    )?;
    progress(equal.of.len() - equal.first.len());
    let lower = |value| field.coeffs(value).first().map_or(base.zero(), K::Elem::clone);
    Ok(equal.expand(&values.iter().map(lower).collect::<Vec<_>>()))
}
