//! Shapes: which polynomial meets which point, and where its value stands in the result.

use std::borrow::Cow;

use pyo3::{
    exceptions::{PyIndexError, PyValueError},
    intern,
    prelude::*,
    types::PyTuple,
};
use smallvec::SmallVec;

use crate::{argument::Argument, call::exception};

pub type Shape = SmallVec<[usize; 4]>;

/// The axes of a table of coefficients.
pub struct Table {
    /// Of one polynomial.
    pub shape: Shape,
    /// Of their list.
    pub many: Shape,
}

/// How flat coordinates make points.
#[derive(Clone, Copy, PartialEq)]
pub enum Pairing {
    /// Entry k of each is point k, for all polynomials.
    List,
    /// They are the axes of a grid, for all polynomials.
    Grid,
    /// There is one, with the points of one polynomial after those of the other.
    Own,
}

/// The points of a call. Its flat values are those of one polynomial after those of the other.
pub struct Layout<'a, 'py> {
    pub coordinates: Cow<'a, [Argument<'py>]>,
    pub pairing: Pairing,
    /// The points of each polynomial.
    pub points: usize,
    pub arrangement: Arrangement,
}

/// Where flat values stand in the user's array.
pub struct Arrangement {
    pub shape: Shape,
    /// Its axes from the slowest to the fastest in the flat values, unless that is their own order.
    order: Option<Vec<usize>>,
}

impl Table {
    /// That of `c`, whose first axes belong to the `variables`. Missing ones have length one.
    pub fn of(c: &Argument, variables: usize) -> PyResult<Self> {
        let (own, many) = c.shape().split_at(variables.min(c.shape().len()));
        if own.contains(&0) {
            return Err(PyIndexError::new_err("a polynomial needs at least one coefficient"));
        }
        let mut shape = Shape::from_slice(own);
        shape.resize(variables, 1);
        Ok(Self { shape, many: Shape::from_slice(many) })
    }

    /// The coefficients of one polynomial.
    pub fn size(&self) -> usize {
        self.shape.iter().product()
    }

    /// The number of polynomials.
    pub fn count(&self) -> usize {
        self.many.iter().product()
    }

    /// The axes of the results at one point, with one for the value and the derivatives if a `gradient`
    /// is wanted.
    pub fn results(&self, gradient: bool) -> Shape {
        self.many.iter().copied().chain(gradient.then_some(1 + self.shape.len())).collect()
    }
}

impl<'a, 'py> Layout<'a, 'py> {
    /// For `coordinates` of one shape. Each point has results of the shape `many`.
    pub fn list(coordinates: Cow<'a, [Argument<'py>]>, many: &[usize]) -> PyResult<Self> {
        let shape = many.iter().chain(common_shape(&coordinates)?).copied().collect();
        let (points, arrangement) = (coordinates[0].size(), Arrangement::plain(shape));
        Ok(Self { coordinates, pairing: Pairing::List, points, arrangement })
    }

    /// For each combination of one number from each of the `axes`.
    pub fn grid(axes: &'a [Argument<'py>], many: &[usize]) -> PyResult<Self> {
        let shape = many.iter().chain(axes.iter().flat_map(Argument::shape)).copied().collect();
        let arrangement = Arrangement::plain(shape);
        let points = entries(&arrangement.shape[many.len()..])?;
        Ok(Self { coordinates: axes.into(), pairing: Pairing::Grid, points, arrangement })
    }

    /// For `coordinates` that are broadcast. If no two vary along the same axis they are a grid, and are
    /// taken as one if that `suits_a_grid`.
    pub fn broadcast(
        coordinates: &'a [Argument<'py>],
        many: &[usize],
        suits_a_grid: impl FnOnce(&[Argument]) -> bool,
    ) -> PyResult<Self> {
        if coordinates.windows(2).all(|pair| pair[0].shape().iter().eq(pair[1].shape())) {
            return Self::list(coordinates.into(), many);
        }
        let whole = broadcast_shape(coordinates.iter().map(Argument::shape))?;
        let shape: Shape = many.iter().chain(&whole).copied().collect();
        let varying = coordinates.iter().flat_map(|x| varying_axes(x.shape(), shape.len()));
        let first: Vec<_> = (0..many.len()).chain(varying).collect();
        if (1..first.len()).any(|k| first[..k].contains(&first[k])) || !suits_a_grid(coordinates) {
            let views = coordinates.iter().map(|x| x.broadcast(&whole));
            return Self::list(views.collect::<PyResult<_>>()?, many);
        }
        let (points, arrangement) = (entries(&whole)?, Arrangement::beginning_with(first, shape));
        Ok(Self { coordinates: coordinates.into(), pairing: Pairing::Grid, points, arrangement })
    }

    /// For one coordinate `x`, which is broadcast against `many` polynomials.
    pub fn against(x: &Argument<'py>, many: &[usize]) -> PyResult<Self> {
        let shape = broadcast_shape([many, x.shape()].into_iter())?;
        let first: Vec<_> = varying_axes(many, shape.len()).collect();
        let is_shared = !varying_axes(x.shape(), shape.len()).any(|axis| first.contains(&axis));
        let points = entries(&shape)? / many.iter().product::<usize>().max(1);
        let arrangement = Arrangement::beginning_with(first, shape);
        let (x, pairing) = match (is_shared, &arrangement.order) {
            (true, _) => (x.clone(), Pairing::List),
            (false, None) => (x.broadcast(&arrangement.shape)?, Pairing::Own),
            (false, Some(order)) => {
                (x.broadcast(&arrangement.shape)?.transposed(order)?, Pairing::Own)
            }
        };
        Ok(Self { coordinates: vec![x].into(), pairing, points, arrangement })
    }
}

impl Arrangement {
    /// With the last axis of this `shape` contiguous.
    pub fn plain(shape: Shape) -> Self {
        Self { shape, order: None }
    }

    /// With the axes in `order` as the slowest, and then the others.
    fn beginning_with(mut order: Vec<usize>, shape: Shape) -> Self {
        let others: Vec<_> = (0..shape.len()).filter(|axis| !order.contains(axis)).collect();
        order.extend(others);
        Self { shape, order: (!order.is_sorted()).then_some(order) }
    }

    /// The contiguous array of these `flat` values.
    pub fn of<'py>(&self, flat: Bound<'py, PyAny>) -> PyResult<Bound<'py, PyAny>> {
        let py = flat.py();
        let reshaped = |array: Bound<'py, PyAny>, shape: &[usize]| match shape.len() {
            1 => Ok(array),
            _ => array.call_method1(intern!(py, "reshape"), (PyTuple::new(py, shape)?,)),
        };
        let Some(order) = &self.order else { return reshaped(flat, &self.shape) };
        let lens: Shape = order.iter().map(|&axis| self.shape[axis]).collect();
        let mut places: Vec<_> = (0..order.len()).collect();
        places.sort_by_key(|&place| order[place]);
        let turned = reshaped(flat, &lens)?.call_method1("transpose", (places,))?;
        reshaped(turned.call_method0("ravel")?, &self.shape)
    }
}

/// The shape that all `coordinates` have.
pub fn common_shape<'a>(coordinates: &'a [Argument]) -> PyResult<&'a [usize]> {
    let mut shapes = coordinates.iter().map(Argument::shape);
    let first = shapes
        .next()
        .ok_or_else(|| PyValueError::new_err("a point needs at least one coordinate"))?;
    match shapes.find(|other| !other.iter().eq(first)) {
        None => Ok(first),
        Some(other) => Err(PyValueError::new_err(format!(
            "the coordinates are incompatible: shapes {} and {}",
            shape_text(first),
            shape_text(other)
        ))),
    }
}

/// The shape to which all `shapes` are broadcast.
fn broadcast_shape<'a>(shapes: impl Iterator<Item = &'a [usize]> + Clone) -> PyResult<Shape> {
    let mut whole = Shape::from_elem(1, shapes.clone().map(<[_]>::len).max().unwrap_or(0));
    for shape in shapes.clone() {
        for (common, &len) in whole.iter_mut().rev().zip(shape.iter().rev()) {
            if *common == 1 {
                *common = len;
            } else if len != 1 && len != *common {
                let listed = shapes.map(shape_text).collect::<Vec<_>>().join(" and ");
                let reason = format!("the arguments cannot be broadcast: shapes {listed}");
                return Err(PyValueError::new_err(reason));
            }
        }
    }
    Ok(whole)
}

/// The axes along which an array of this `shape` varies, once it is broadcast to so many `axes`.
fn varying_axes(shape: &[usize], axes: usize) -> impl Iterator<Item = usize> {
    (axes - shape.len()..).zip(shape).filter(|(_, len)| **len != 1).map(|(axis, _)| axis)
}

/// The entries of an array of this `shape`, if they can be counted.
fn entries(shape: &[usize]) -> PyResult<usize> {
    let count = shape.iter().try_fold(1, |count: usize, &len| count.checked_mul(len));
    count.ok_or_else(|| exception(bimeval::fastpoly::Error::TooLarge))
}

/// As Python prints it.
pub fn shape_text(shape: &[usize]) -> String {
    let lens: Vec<_> = shape.iter().map(usize::to_string).collect();
    format!("({}{})", lens.join(", "), if shape.len() == 1 { "," } else { "" })
}
