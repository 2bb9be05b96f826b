//! The three shears of Lemma 13, which give distinct points distinct first coordinates.
//!
//! Each finds a θ for which the `x + θy` differ. The value of `p` at `(x, y)` is then that of
//! `p(X − θY, Y)` at `(x + θy, y)`, and [`apply`] makes both. No shear separates equal points, so
//! they count as one. An [`Evaluator`](crate::Evaluator) does all this under
//! [`Options::ties`](crate::Options::ties).
//!
//! ```
//! use bimeval::{MPoly, Zn, evaluate, shear};
//!
//! let ring = Zn::new(998_244_353)?;
//! let p = MPoly::random(&ring, &[4, 4], 1)?;
//! let (xs, ys) = ([7, 7, 7], [1, 2, 3]);
//!
//! let theta = shear::random(&ring, &xs, &ys, 0)?;
//! let (sheared, new_xs) = shear::apply(&p, &xs, &ys, &theta)?;
//! assert!(new_xs[0] != new_xs[1]);
//! assert_eq!(evaluate(&sheared, &[&new_xs, &ys])?, evaluate(&p, &[&xs, &ys])?);
//! # Ok::<(), bimeval::Error>(())
//! ```

use std::{borrow::Cow, cmp::Ordering};

use fastpoly::unstable::{
    cost::{COPY, Costs},
    model::{Maps, Member, Number, Numbers, Visitor, rationals},
    raw::{self, Bulk},
};

use crate::{
    AffineMap, BigRational, Complexes, Error, Extension, MPoly, Model, Poly, Rationals, Reals,
    Result, Ring, Ties, check,
    classes::Classes,
    points::{self, Points},
};

/// The guesses of a random θ. With N² elements or more, all fail with a probability below 2⁻⁶⁴.
const GUESSES: usize = 64;

/// A random θ that separates the N points `(xs[k], ys[k])`, as in Lemma 13 (i); the same for the
/// same `seed`. Each guess is checked, in expected time O(N). In a field of N² elements or more,
/// at least every other guess is good.
///
/// # Errors
/// [`Error::NoShear`] if 64 guesses fail, because the field is too small; or if the slices differ
/// in length.
pub fn random<R: Ring>(ring: &R, xs: &[R::Elem], ys: &[R::Elem], seed: u64) -> Result<R::Elem> {
    let points = distinct(ring, xs, ys)?;
    let count = points[0].len();
    let has_room = ring.order().is_none_or(|order| order >= count.into());
    let mut guesses = ring.random_elements(if has_room { GUESSES } else { 0 }, seed).into_iter();
    guesses.find(|theta| separates(ring, theta, &points::borrowed(&points))).ok_or_else(|| {
        let reason = match ring.order() {
            Some(order) => format!(
                "the field is too small: no θ was found among its {order} elements that separates \
                 {count} points, which takes about {}",
                (count as u128).pow(2)
            ),
            None => format!("no θ was found that separates {count} points"),
        };
        Error::no_shear(Ties::ShearRandom, reason)
    })
}

/// A θ so small that no `x + θy` reaches the next, as in Lemma 13 (ii), in O(N log N) comparisons
/// for the N points `(xs[k], ys[k])`.
///
/// The ring must be [`Rationals`], an [`Extension`] of them such as the Gaussian rationals,
/// [`Reals`] or [`Complexes`]. θ is rational or real, and is taken
/// from the gaps in every part of the numbers, real and imaginary alike.
///
/// # Errors
/// [`Error::NoShear`] for any other ring, and over floats if a coordinate is not finite or rounding
/// makes two of the `x + θy` equal; or if the slices differ in length.
///
/// ```
/// use bimeval::{Reals, shear};
///
/// assert_eq!(shear::ordered(&Reals::new(), &[0.0, 0.0, 1.0], &[0.0, 4.0, 0.0])?, 0.125);
/// # Ok::<(), bimeval::Error>(())
/// ```
pub fn ordered<R: Ring>(ring: &R, xs: &[R::Elem], ys: &[R::Elem]) -> Result<R::Elem> {
    let refuse = |reason| Error::no_shear(Ties::ShearOrdered, reason);
    let points = distinct(ring, xs, ys)?;
    let theta = ring.model().accept(ring, OrderedTheta(&points))?.map_err(refuse)?;
    match separates(ring, &theta, &points::borrowed(&points)) {
        true => Ok(theta),
        false => Err(refuse("rounding leaves two points with the same x")),
    }
}

/// A field of degree 2 over `ring`. Its [`generator`](Extension::generator) is a θ that separates
/// all points over `ring`, as in Lemma 13 (iii). It takes a few tests of irreducibility.
///
/// # Errors
/// [`Error::NoShear`] unless the ring is a finite field or [`Rationals`].
///
/// ```
/// use bimeval::{MPoly, Zn, shear};
///
/// let field = shear::extension(&Zn::new(2)?)?;
/// let lift = |bits: [u64; 4]| bits.map(|bit| field.element([bit]));
/// let p = MPoly::new(&field, &[2, 2], lift([1, 0, 1, 1]))?;
/// let (_, xs) = shear::apply(&p, &lift([0, 0, 1, 1]), &lift([0, 1, 0, 1]), &field.generator())?;
/// assert!((1..4).all(|k| !xs[..k].contains(&xs[k])));
/// # Ok::<(), bimeval::Error>(())
/// ```
pub fn extension<R: Ring>(ring: &R) -> Result<Extension<R>> {
    if rationals(ring, &[]).is_some() {
        return Ok(Extension::new(&Poly::new(ring, [ring.one(), ring.zero(), ring.one()]))?);
    }
    let reason = "an extension is known only of a finite field and of the rationals";
    Extension::of_degree(ring, 2).map_err(|_| Error::no_shear(Ties::ShearExtension, reason))
}

/// The polynomial `p(X − θY, Y)`, and the `x + θy` of all points. For n × m coefficients that takes
/// Õ(n · (n + m)) operations, and the result has n × (n + m − 1).
///
/// # Errors
/// Unless `p` has two variables and the slices have the same length.
pub fn apply<R: Ring>(
    p: &MPoly<R>,
    xs: &[R::Elem],
    ys: &[R::Elem],
    theta: &R::Elem,
) -> Result<(MPoly<R>, Vec<R::Elem>)> {
    check::points(p.variables(), &[xs.len(), ys.len()])?;
    let (ring, points) = (p.ring(), [xs, ys].map(|column| raw::canonical(p.ring(), column)));
    by_form(p, &points::borrowed(&points), &[ring.one(), ring.canonical(theta.clone())])
}

/// A sheared polynomial, and the new x of each point.
pub(crate) type Sheared<R> = (MPoly<R>, Vec<<R as Ring>::Elem>);

/// [`apply`] in any number of variables: the new x is the linear `form`, which begins with one.
#[inline(never)]
pub(crate) fn by_form<R: Ring>(
    p: &MPoly<R>,
    points: &Points<R>,
    form: &[R::Elem],
) -> Result<Sheared<R>> {
    let (ring, d) = (p.ring(), form.len());
    let mut matrix = AffineMap::identity(ring, d)?.matrix().to_vec();
    (1..d).for_each(|j| matrix[j] = ring.neg(&form[j]));
    let back = AffineMap::new(ring, matrix, vec![ring.zero(); d])?;
    Ok((back.transform(p)?, combine(ring, form, points)))
}

/// The values of a linear `form` at all `points`.
#[inline(never)]
pub(crate) fn combine<R: Ring>(ring: &R, form: &[R::Elem], points: &Points<R>) -> Vec<R::Elem> {
    let mut values = points[0].to_vec();
    ring.bulk().scale(&mut values, &form[0]);
    for (c, column) in form.iter().zip(points).skip(1) {
        ring.bulk().add_scaled(&mut values, c, column);
    }
    values
}

/// The nanoseconds for so many `shears`, which spread a polynomial from one shape to another.
pub(crate) fn cost(costs: &Costs, from: &[usize], to: &[usize], shears: usize) -> f64 {
    let size = |shape: &[usize]| shape.iter().map(|&len| len as f64).product::<f64>();
    let growth = (size(to) / size(from)).powf(1.0 / shears as f64);
    let len = from.iter().max().map_or(1, |len| len.next_power_of_two());
    // Each coefficient is moved several times. About half of each array lies beyond the total
    // degree, and is not shifted.
    let each = 8.5 * COPY + 0.6 * costs.poly_mul(len) / len as f64;
    (1..=shears as i32).map(|k| size(from) * growth.powi(k) * each).sum()
}

/// The points, in normal form and without repetitions.
#[inline(never)]
fn distinct<R: Ring>(ring: &R, xs: &[R::Elem], ys: &[R::Elem]) -> Result<Vec<Vec<R::Elem>>> {
    check::points(2, &[xs.len(), ys.len()])?;
    let points = [xs, ys].map(|column| raw::canonical(ring, column));
    let points = points::borrowed(&points);
    Ok(points::gather(&points, &Classes::new(ring, &points).first))
}

/// Whether `x + θy` differs at all of these distinct `points`.
fn separates<R: Ring>(ring: &R, theta: &R::Elem, points: &Points<R>) -> bool {
    let xs = combine(ring, &[ring.one(), theta.clone()], points);
    Classes::new(ring, &[&xs]).first.len() == xs.len()
}

/// A θ, or why there is none.
type Theta<E> = Result<E, &'static str>;

const UNORDERED: &str =
    "the ring is not an ordered field, or built on one: use rational, real or complex numbers";

/// Takes the points to the model of their ring, and θ back.
struct OrderedTheta<'a, E>(&'a [Vec<E>]);

impl<'a, E> OrderedTheta<'a, E> {
    fn images<R: Ring<Elem = E>, M: Ring>(&self, maps: &Maps<R, M>) -> [Cow<'a, [M::Elem]>; 2] {
        [maps.to_model(&self.0[0]), maps.to_model(&self.0[1])]
    }
}

impl<R: Ring> Visitor<R> for OrderedTheta<'_, R::Elem> {
    type Output = Theta<R::Elem>;

    fn other(self) -> Self::Output {
        Err(UNORDERED)
    }

    fn reals(self, maps: Maps<R, Reals>) -> Self::Output {
        Ok(maps.preimage(below_all_gaps(maps.model(), &self.images(&maps), 1, &|a, _| *a)?))
    }

    fn complexes(self, maps: Maps<R, Complexes>) -> Self::Output {
        let theta = below_all_gaps(&Reals::new(), &self.images(&maps), 2, &|a, k| [a.re, a.im][k])?;
        Ok(maps.preimage(theta.into()))
    }

    fn numbers(self, maps: Maps<R, Numbers>) -> Self::Output {
        Ok(maps.preimage(over_q(maps.model(), &self.images(&maps))?))
    }
}

/// The θ over Q, or over an extension of it.
#[inline]
fn over_q(ring: &Numbers, points: &[Cow<[Number]>; 2]) -> Theta<Number> {
    let fraction = |a: &Number| Rationals::peel(a).clone();
    match ring {
        Numbers::Rationals => {
            Ok(Rationals::wrap(below_all_gaps(&Rationals, points, 1, &|a, _| fraction(a))?))
        }
        Numbers::Extension(field) if *field.base() == Numbers::Rationals => {
            let part = |a: &Number, k: usize| {
                field.coeffs(Extension::peel(a)).get(k).map_or(BigRational::default(), fraction)
            };
            let theta = below_all_gaps(&Rationals, points, field.degree(), &part)?;
            Ok(Extension::wrap(field.element([Rationals::wrap(theta)])))
        }
        _ => Err(UNORDERED),
    }
}

/// A θ > 0 for which θ · (y_max − y_min) is half the least gap between two x, for numbers that have
/// so many `parts` in the ordered `field`. Then `x + θy` tells the x of each part, and so the y.
fn below_all_gaps<K: Ring<Elem: PartialOrd>, E: Clone>(
    field: &K,
    points: &[Cow<[E]>; 2],
    parts: usize,
    part: &dyn Fn(&E, usize) -> K::Elem,
) -> Theta<K::Elem> {
    let order = |a: &K::Elem, b: &K::Elem| a.partial_cmp(b).unwrap_or(Ordering::Equal);
    let sorted = |column: &[E], k: usize| {
        let mut values: Vec<_> = column.iter().map(|a| part(a, k)).collect();
        if !values.iter().all(|a| points::is_finite(field, a)) {
            return Err("a coordinate is not finite");
        }
        values.sort_unstable_by(order);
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
