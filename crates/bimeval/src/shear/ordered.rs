//! The deterministic θ of Lemma 13 (ii).

use std::{any::Any, cmp::Ordering};

use crate::{BigRational, Complex64, Complexes, Extension, Rationals, Reals, Ring};

/// The `xs` and the `ys` of some points.
type Columns<R> = Vec<Vec<<R as Ring>::Elem>>;

/// The θ for `points`, which are the [`Columns`] of `ring`, as an element of it; or why there is none.
pub(super) fn theta(ring: &dyn Any, points: &dyn Any) -> Result<Box<dyn Any>, &'static str> {
    if let Some((field, points)) = view::<Rationals>(ring, points) {
        Ok(Box::new(below_all_gaps(field, points, 1, |a, _| a.clone())?))
    } else if let Some((field, points)) = view::<Reals>(ring, points) {
        Ok(Box::new(below_all_gaps(field, points, 1, |a, _| *a)?))
    } else if let Some((_, points)) = view::<Complexes>(ring, points) {
        let theta = below_all_gaps(&Reals::new(), points, 2, |a, part| [a.re, a.im][part])?;
        Ok(Box::new(Complex64::from(theta)))
    } else if let Some((field, points)) = view::<Extension<Rationals>>(ring, points) {
        let part = |a: &_, k: usize| {
            field.coeffs(a).get(k).map_or(field.base().zero(), BigRational::clone)
        };
        Ok(Box::new(field.element([below_all_gaps(field.base(), points, field.degree(), part)?])))
    } else {
        Err(
            "the ring is not an ordered field, or built on one: use rational, real or complex numbers",
        )
    }
}

fn view<'a, R: Ring>(ring: &'a dyn Any, points: &'a dyn Any) -> Option<(&'a R, &'a Columns<R>)> {
    ring.downcast_ref().zip(points.downcast_ref())
}

/// A θ > 0 for which θ · (y_max − y_min) is half the least gap between two x, for numbers that have
/// so many `parts` in the ordered `field`. Then `x + θy` tells the x of each part, and so the y.
fn below_all_gaps<K: Ring<Elem: PartialOrd>, E>(
    field: &K,
    points: &[Vec<E>],
    parts: usize,
    part: impl Fn(&E, usize) -> K::Elem,
) -> Result<K::Elem, &'static str> {
    let order = |a: &K::Elem, b: &K::Elem| a.partial_cmp(b).unwrap_or(Ordering::Equal);
    let sorted = |column: &[E], k: usize| {
        let mut values: Vec<_> = column.iter().map(|a| part(a, k)).collect();
        if !values.iter().all(|a| crate::grid::is_finite(field, a)) {
            return Err("a coordinate is not finite");
        }
        values.sort_by(order);
        values.dedup();
        Ok(values)
    };
    let (mut gaps, mut spreads) = (Vec::new(), Vec::new());
    for k in 0..parts {
        gaps.extend(sorted(&points[0], k)?.windows(2).map(|pair| field.sub(&pair[1], &pair[0])));
        if let [least, .., greatest] = &sorted(&points[1], k)?[..] {
            spreads.push(field.sub(greatest, least));
        }
    }
    let spread = spreads.into_iter().max_by(order);
    Ok(match (gaps.into_iter().min_by(order), spread.and_then(|s| field.inv(&field.add(&s, &s)))) {
        (Some(gap), Some(inverse)) => field.mul(&gap, &inverse),
        // If all x or all y are equal, any θ > 0 will do.
        _ => field.one(),
    })
}
