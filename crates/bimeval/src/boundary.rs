//! The boundary between a caller's ring and its model. Arguments are converted on the way in, and
//! results on the way out.

use std::borrow::Cow;

use fastpoly::unstable::{
    memory::WEIGHED_FROM,
    model::{Maps, Numbers, Visitor},
};

use crate::{
    BigZn, BinaryField, Complexes, Extension, MPoly, Model, Options, Reals, Result, Ring, Zn,
    error::check_room,
    inverse::Problem,
    models::{self, Code, Held, Outcome, Request},
    points::{self, Points, Progress, Values},
    polys::Polys,
};

/// The calls of the library in the ring `R`, whatever the type of its model.
pub(crate) trait Boundary<R: Ring>: Send + Sync {
    /// One or more `polys` in the same variables, for many calls.
    fn hold_polys(&self, polys: Vec<MPoly<R>>) -> Result<Box<Held>>;

    /// The `points`, for many calls.
    fn hold_points(&self, points: &Points<R>) -> Result<Box<Held>>;

    fn evaluate(
        &self,
        polys: Argument<[&MPoly<R>]>,
        points: Argument<Points<R>>,
        request: Request,
    ) -> Result<Outcome<R>>;

    /// The derivatives of `p`, in the basis of the `options`.
    fn gradient(&self, p: &MPoly<R>, options: &Options) -> Result<Vec<MPoly<R>>>;

    fn invert(&self, problem: &Problem<R>, progress: Progress) -> Result<MPoly<R>>;
}

/// An argument whose sizes have been checked.
pub(crate) enum Argument<'a, T: ?Sized> {
    /// As the caller has it.
    Given(&'a T),
    /// As the same boundary holds it.
    Held(&'a Held),
}

/// The boundary of `ring`: to its model, or to itself if it declares none.
///
/// # Errors
/// If it declares a wrong one.
pub(crate) fn of<R: Ring>(ring: &R) -> Result<Box<dyn Boundary<R>>> {
    Ok(ring.model().accept(ring, ToModel(ring))?)
}

struct ToModel<'a, R>(&'a R);

macro_rules! to_each_model {
    ($($name:ident: $model:ty),+) => {$(
        fn $name(self, maps: Maps<R, $model>) -> Self::Output {
            Box::new(InModel { maps, code: models::$name() })
        }
    )+};
}

impl<R: Ring> Visitor<R> for ToModel<'_, R> {
    type Output = Box<dyn Boundary<R>>;

    fn other(self) -> Self::Output {
        Box::new(InModel { maps: Maps::identity(self.0), code: &const { Code::exact(None) } })
    }

    to_each_model! {
        words: Zn, limbs: BigZn, word_extension: Extension<Zn>, binary: BinaryField,
        reals: Reals, complexes: Complexes, numbers: Numbers
    }
}

struct InModel<R: Ring, M: Ring> {
    maps: Maps<R, M>,
    code: &'static Code<M>,
}

impl<R: Ring, M: Ring> InModel<R, M> {
    /// The images of `polys`, if there is room for them. An equal ring may compute on another back end,
    /// which could not read what is kept, so they get the ring of this boundary.
    fn polys<'a>(&self, polys: impl Iterator<Item = Cow<'a, MPoly<R>>>) -> Result<Polys<'a, M>> {
        let image = |p: Cow<'a, MPoly<R>>| {
            self.check_room("a copy of the polynomial", p.coeffs().len(), size_of::<M::Elem>())?;
            Ok(self.maps.poly_to_model(p))
        };
        (self.code.align)(self.maps.model(), polys.map(image).collect::<Result<_>>()?)
    }

    fn columns<'a>(&self, columns: &Points<'a, R>) -> Result<Vec<Cow<'a, [M::Elem]>>> {
        let count = columns.iter().map(|column| column.len()).sum();
        self.check_room("a copy of the points", count, size_of::<M::Elem>())?;
        Ok(columns.iter().map(|column| self.maps.to_model(column)).collect())
    }

    /// An error if the boundary must copy `count` elements of so many `bytes`, and has no room for that.
    fn check_room(&self, what: &str, count: usize, bytes: usize) -> Result<()> {
        let bytes = count as f64 * bytes as f64;
        let is_copied = bytes >= WEIGHED_FROM && matches!(self.maps.to_model(&[]), Cow::Owned(_));
        if is_copied { check_room(what, bytes, "take a part at a time") } else { Ok(()) }
    }
}

impl<R: Ring, M: Ring> Boundary<R> for InModel<R, M> {
    fn hold_polys(&self, polys: Vec<MPoly<R>>) -> Result<Box<Held>> {
        Ok(Box::new(self.polys(polys.into_iter().map(Cow::Owned))?))
    }

    fn hold_points(&self, points: &Points<R>) -> Result<Box<Held>> {
        let own = |column: Cow<[_]>| {
            Vec::from_iter(column.into_owned().into_iter().map(|x| self.maps.model().canonical(x)))
        };
        Ok(Box::new(self.columns(points)?.into_iter().map(own).collect::<Vec<_>>()))
    }

    fn evaluate(
        &self,
        polys: Argument<[&MPoly<R>]>,
        points: Argument<Points<R>>,
        request: Request,
    ) -> Result<Outcome<R>> {
        const OURS: &str = "this boundary has made it";
        let polys = match polys {
            Argument::Given(polys) => &self.polys(polys.iter().map(|&p| Cow::Borrowed(p)))?,
            Argument::Held(held) => held.downcast_ref::<Polys<'static, M>>().expect(OURS),
        };
        let images;
        let points = match points {
            Argument::Given(points) => {
                images = self.columns(points)?;
                points::borrowed(&images)
            }
            Argument::Held(held) => points::borrowed(held.downcast_ref::<Values<M>>().expect(OURS)),
        };
        let (values, plan) =
            (self.code.evaluate)(self.code.family.as_ref(), polys, &points, request)?;
        let count = values.iter().map(Vec::len).sum();
        self.check_room("the list of values", count, size_of::<R::Elem>())?;
        Ok((values.into_iter().map(|values| self.maps.to_ring(values)).collect(), plan))
    }

    fn gradient(&self, p: &MPoly<R>, options: &Options) -> Result<Vec<MPoly<R>>> {
        let gradient = (self.code.gradient)(&self.maps.poly_to_model(Cow::Borrowed(p)), options)?;
        Ok(gradient.into_iter().map(|image| self.maps.poly_to_ring(p.ring(), image)).collect())
    }

    fn invert(&self, problem: &Problem<R>, progress: Progress) -> Result<MPoly<R>> {
        let &Problem { ring, points, values, question } = problem;
        let (points, values) = (self.columns(points)?, &self.maps.to_model(values));
        let image = Problem {
            ring: self.maps.model(),
            points: &points::borrowed(&points),
            values,
            question,
        };
        Ok(self.maps.poly_to_ring(ring, (self.code.invert)(&self.code.solvers, &image, progress)?))
    }
}
