//! `nz` after one of the shears of Lemma 13.

use fastpoly::unstable::{
    cost::Costs,
    model::{Maps, Member, Numbers, Visitor},
    raw::{self, Bulk},
};

use super::Search;
use crate::{
    BigInt, BigUint, BigZn, Error, Extension, MPoly, Model, Options, Result, Ring, Ties, Zn,
    job::Job,
    points::{self, Points, Progress},
    polys::Polys,
    run, shear,
    terms::Terms,
};

/// A random θ is checked on a block, and on at least this many points. Lemma 13 asks no more, as
/// only the points of one block need different x; a million points would need 10¹² elements. The
/// rare ties that are left in later blocks are spread.
const CHECKED: usize = 4096;
/// The most variables that are sheared.
const MAX_VARIABLES: usize = 3;

/// A shear, and the size of the blocks after it.
#[derive(Clone, Debug)]
pub(crate) struct Shear {
    pub(crate) ties: Ties,
    pub(crate) block: usize,
    /// The θ of the second coordinate, as text.
    pub(crate) theta: String,
}

impl Shear {
    /// The shear that the `terms` name, with the nanoseconds and the bytes of `nz` on one of `polys`.
    #[inline(never)]
    pub(crate) fn plan<R: Ring>(
        polys: &Polys<R>,
        points: &Points<R>,
        terms: Terms,
    ) -> Result<(Self, f64, f64)> {
        let (ring, ties, count, d) = (&polys.ring, terms.ties, points[0].len(), points.len());
        if d > MAX_VARIABLES {
            let reason =
                format!("it would lengthen each of the {d} variables: `{}` does not", Ties::Spread);
            return Err(Error::no_shear(ties, reason));
        }
        let (costs, mut shape) = (Costs::of(ring), polys.shape.clone());
        (1..d).for_each(|axis| shape[axis] += shape[0] - 1);
        let search = Search::new(ring, &shape, count, terms.after_shear(terms.block));
        let (layout, time) = search.cheapest(ring, 1);
        let time =
            time + shear::cost(&costs, &polys.shape, &shape, d - 1) + count as f64 * costs.scalar;
        let bytes = layout.effort.table_bytes + layout.batch_bytes(count);
        let shear =
            Self { ties, block: layout.block, theta: "the generator of an extension".into() };
        Ok(match shear.form(ring, points, terms.options.seed)? {
            Some(form) => (Self { theta: ring.format(&form[1]), ..shear }, time, bytes),
            None => (shear, time * (d * d) as f64, bytes * (2 * d - 1) as f64),
        })
    }

    /// The new x as the linear form `x + θ(y + θ′z)`, unless that has its coefficients in an extension.
    #[inline(never)]
    pub(crate) fn form<R: Ring>(
        &self,
        ring: &R,
        points: &Points<R>,
        seed: u64,
    ) -> Result<Option<Vec<R::Elem>>> {
        let checked = match self.ties {
            Ties::ShearExtension => {
                let is_prime = ring.order().is_some_and(|q| Some(q) == ring.characteristic());
                let reason = "no extension is known, as the ring is not a finite prime field";
                return if is_prime && ring.is_field() { Ok(None) } else { Err(refuse(reason)) };
            }
            Ties::ShearOrdered => points[0].len(),
            _ => points[0].len().min(self.block.max(CHECKED)),
        };
        let (points, mut form) = (points::slice(points, 0..checked), vec![ring.one()]);
        for axis in (1..points.len()).rev() {
            let (xs, ys) = (points[axis - 1], &shear::combine(ring, &form, &points[axis..]));
            let theta = match self.ties {
                Ties::ShearOrdered => shear::ordered(ring, xs, ys)?,
                _ => shear::random(ring, xs, ys, seed)?,
            };
            ring.bulk().scale(&mut form, &theta);
            form.insert(0, ring.one());
        }
        Ok(Some(form))
    }
}

fn refuse(reason: &str) -> Error {
    Error::no_shear(Ties::ShearExtension, reason)
}

/// The values of `p` at `points`, by `nz` in an extension of its prime field (Lemma 13 (iii)).
///
/// Every prime field is taken to [`Zn`] or [`BigZn`]. So the algorithm runs in rings for which it is
/// compiled anyway, and not in one more above each ring that a program uses.
pub(crate) fn in_extension<R: Ring>(
    p: &MPoly<R>,
    points: &Points<R>,
    terms: Terms,
    progress: Progress,
) -> Result<Vec<R::Elem>> {
    p.ring().model().accept(p.ring(), PrimeFieldJob { p, points, terms, progress })?
}

struct PrimeFieldJob<'a, R: Ring> {
    p: &'a MPoly<R>,
    points: &'a Points<'a, R>,
    terms: Terms<'a>,
    progress: Progress<'a>,
}

impl<R: Ring> PrimeFieldJob<'_, R> {
    /// The coefficients, and then each coordinate.
    fn columns(&self) -> impl Iterator<Item = &[R::Elem]> {
        [self.p.coeffs()].into_iter().chain(self.points.iter().copied())
    }
}

impl<R: Ring> Visitor<R> for PrimeFieldJob<'_, R> {
    type Output = Result<Vec<R::Elem>>;

    fn words(self, maps: Maps<R, Zn>) -> Self::Output {
        let columns: Vec<_> = self.columns().map(|column| maps.to_model(column)).collect();
        let (shape, columns) = (self.p.shape(), points::borrowed(&columns));
        let Terms { options, block, .. } = self.terms;
        let (over_words, block) =
            options.in_extension.0.zip(block).expect("the shear has been planned");
        Ok(maps.to_ring(over_words(
            maps.model(),
            shape,
            &columns,
            (options, block),
            self.progress,
        )?))
    }

    /// The text of an element is the only way to its number that all other prime fields share.
    fn other(self) -> Self::Output {
        let ring = self.p.ring();
        let number = |a: &R::Elem| ring.format(a).parse().ok().filter(|n| ring.big_int(n) == *a);
        let columns: Option<Vec<_>> =
            self.columns().map(|column| column.iter().map(number).collect()).collect();
        let columns = columns.ok_or_else(|| refuse("the elements do not print as integers"))?;
        let order = ring.order().unwrap_or_default();
        let values = over_limbs(order, self.p.shape(), &columns, self.terms, self.progress)?;
        Ok(values.iter().map(|value| ring.big_int(value)).collect())
    }
}

/// [`over`] a word prime.
#[cfg_attr(not(feature = "extensions"), inline)]
pub(crate) fn over_words(
    base: &Zn,
    shape: &[usize],
    columns: &[&[u64]],
    (options, block): (&Options, usize),
    progress: Progress,
) -> Result<Vec<u64>> {
    let terms = Terms::of(options).after_shear(Some(block));
    let field = Extension::of_degree(base, shape.len())?;
    let lift = |column: &&[u64]| column.iter().map(|&a| field.element([a])).collect();
    let values = over(
        &field,
        &field.generator(),
        shape,
        columns.iter().map(lift).collect(),
        terms,
        progress,
    )?;
    Ok(values.iter().map(|value| field.coeffs(value).first().copied().unwrap_or(0)).collect())
}

/// [`over`] any prime `q`, on integers that stand for their residues.
#[cfg_attr(not(feature = "numbers"), inline)]
fn over_limbs(
    q: BigUint,
    shape: &[usize],
    columns: &[Vec<BigInt>],
    terms: Terms,
    progress: Progress,
) -> Result<Vec<BigInt>> {
    let extension = Extension::of_degree(&Numbers::Residues(BigZn::new(q)?), shape.len())?;
    let (field, theta) = (extension.numbers(), Extension::wrap(extension.generator()));
    let lift = |column: &Vec<BigInt>| column.iter().map(|a| field.big_int(a)).collect();
    let values = over(&field, &theta, shape, columns.iter().map(lift).collect(), terms, progress)?;
    let lower = |value| {
        let constant = extension.coeffs(Extension::peel(value)).first();
        constant.map_or(BigInt::ZERO, |c| BigUint::from(BigZn::peel(c)).into())
    };
    Ok(values.iter().map(lower).collect())
}

/// The values of the polynomial whose coefficients are the first of `columns` at the points in the
/// others. All lie in the prime field, over which `theta` generates `field`. The new x is
/// `x + θy + θ²z`.
fn over<K: Ring>(
    field: &K,
    theta: &K::Elem,
    shape: &[usize],
    mut columns: Vec<Vec<K::Elem>>,
    terms: Terms,
    progress: Progress,
) -> Result<Vec<K::Elem>> {
    let p = raw::mpoly(field, shape, columns.remove(0));
    let (form, points) = (raw::powers(field, theta, shape.len()), points::borrowed(&columns));
    let (p, xs) = shear::by_form(&p, &points, &form)?;
    let (polys, points) = (&Polys::of(&p), &[&[&xs[..]], &points[1..]].concat());
    Ok(run::solve(&Job::new(polys, points, terms), progress)?.remove(0))
}
