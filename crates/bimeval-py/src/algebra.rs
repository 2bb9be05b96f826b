//! The functions whose result is a polynomial, which they return as a table of its coefficients.

use std::sync::atomic::{AtomicUsize, Ordering};

use bimeval::{
    AffineMap, KernelChoice, MPoly, Poly,
    fastpoly::unstable::{memory, raw},
    text::Parser,
    unstable::{
        self,
        runtime::{Compiled, doubts, with_ring},
    },
};
use fastpoly_text::unstable::{looks_rounded, rounded_in};
use pyo3::{exceptions::PyValueError, prelude::*};

use crate::{
    argument::{Argument, Flat, natural, string},
    arithmetic::{Arithmetic, Scalars},
    call::{Advance, Call, Size, exception, warn},
    elements::{Crossing, check_room, map},
    layout::{Arrangement, Table, common_shape},
    ring::{Ring, unreadable},
};

type Object<'py> = Bound<'py, PyAny>;

const WAY_OUT: &str = "lower the degrees";

#[pyfunction]
pub fn interpolate<'py>(
    py: Python<'py>,
    samples: Vec<Object<'py>>,
    ring: Option<&Ring>,
    shape: Option<Vec<Object>>,
    call: Call,
) -> PyResult<Object<'py>> {
    let (arithmetic, samples) = Arithmetic::of(py, ring, samples, Scalars::Strong)?;
    let size = Size { points: common_shape(&samples)?.iter().product(), ..Size::UNKNOWN };
    let length = |len| natural(len, "a length", 1..=isize::MAX as usize);
    let shape = shape
        .as_ref()
        .map(|lens| lens.iter().map(length).collect::<PyResult<Vec<_>>>())
        .transpose()?;
    with_ring!(arithmetic.ring, |ring| {
        let (p, doubt) = ring.with_columns(py, &samples, |columns| {
            let (values, points) = columns.split_last().expect("there are samples");
            call.run(py, size, |advance| {
                let p = match &shape {
                    Some(shape) => unstable::interpolate_shape_with_progress(
                        ring,
                        points,
                        values,
                        shape,
                        &in_points(size.points, advance),
                    ),
                    None => bimeval::interpolate(ring, points, values)
                        .inspect(|_| advance(values.len())),
                }?;
                let doubt = doubts::of_interpolant(&p, points, values, "ring=\"Q\"")?;
                Ok((p, doubt))
            })
        })?;
        doubt.map_or(Ok(()), |doubt| warn(py, &doubt))?;
        table_of(py, arithmetic, p, shape.as_deref())
    })
}

#[pyfunction]
pub fn vanish<'py>(
    py: Python<'py>,
    points: [Object<'py>; 2],
    ring: Option<&Ring>,
    multiplicity: &Object<'py>,
    weights: [Object; 2],
    call: Call,
) -> PyResult<Object<'py>> {
    let (arithmetic, points) = Arithmetic::of(py, ring, points, Scalars::Strong)?;
    let each = Argument::of_objects(multiplicity)?.broadcast(common_shape(&points)?)?;
    let Flat::Objects(each) = each.flat(true)? else { unreachable!("they are objects") };
    let orders = map(py, each.as_slice()?, |s| {
        natural(s.bind(py), "a multiplicity", 0..=isize::MAX as usize)
    })?;
    let [of_x, of_y] = weights.map(|weight| natural(&weight, "a weight", 1..=u32::MAX as usize));
    let (weights, size) =
        ([of_x? as u32, of_y? as u32], Size { points: orders.len(), ..Size::UNKNOWN });
    with_ring!(arithmetic.ring, |ring| {
        let p = ring.with_columns(py, &points, |points| {
            call.run(py, size, |advance| {
                unstable::vanish_with_progress(
                    ring,
                    points,
                    &orders,
                    weights,
                    &in_points(size.points, advance),
                )
            })
        })?;
        table_of(py, arithmetic, p, None)
    })
}

#[pyfunction]
pub fn compose<'py>(
    py: Python<'py>,
    polys: [Object<'py>; 3],
    ring: Option<&Ring>,
    call: Call,
) -> PyResult<Object<'py>> {
    let (arithmetic, polys) = Arithmetic::of(py, ring, polys, Scalars::Strong)?;
    let [of_p, of_g, of_f] = [0, 1, 2].map(|k| polys[k].shape().len());
    if of_p > 2 || of_g > 1 || of_f > 1 {
        return Err(PyValueError::new_err("p has one or two axes, and g and f have one"));
    }
    let shape = Table::of(&polys[0], of_p.max(1))?.shape;
    with_ring!(arithmetic.ring, |ring| {
        let result = ring.with_columns(py, &polys, |columns| {
            call.run(py, Size::UNKNOWN, |_| {
                let p = MPoly::new(ring, &shape, copy_of(ring, columns[0])?)?;
                let (g, f) = (
                    Poly::new(ring, copy_of(ring, columns[1])?),
                    Poly::new(ring, copy_of(ring, columns[2])?),
                );
                unstable::check_room(
                    "the composition",
                    Compiled::compose_bytes(&p, &g, &f),
                    WAY_OUT,
                )?;
                Ok(Compiled::compose(p, &g, &f, KernelChoice::Auto)?.into())
            })
        })?;
        table_of(py, arithmetic, result, None)
    })
}

/// The `arguments` are the coefficients, the matrix, and maybe the offset.
#[pyfunction]
pub fn transform<'py>(
    py: Python<'py>,
    arguments: Vec<Object<'py>>,
    ring: Option<&Ring>,
    call: Call,
) -> PyResult<Object<'py>> {
    let (arithmetic, arguments) = Arithmetic::of(py, ring, arguments, Scalars::Strong)?;
    let (c, matrix) = (&arguments[0], arguments[1].shape());
    let side = matrix.first().copied().unwrap_or(0);
    let has_offsets = arguments.get(2).is_none_or(|offset| offset.shape() == [side]);
    if matrix != [side, side] || !has_offsets || side < c.shape().len().max(1) {
        let reason = "the matrix must be square, with a row and an offset for each variable";
        return Err(PyValueError::new_err(reason));
    }
    let shape = Table::of(c, side)?.shape;
    with_ring!(arithmetic.ring, |ring| {
        let result = ring.with_columns(py, &arguments, |columns| {
            call.run(py, Size::UNKNOWN, |_| {
                let p = MPoly::new(ring, &shape, copy_of(ring, columns[0])?)?;
                let offset = columns
                    .get(2)
                    .map_or_else(|| vec![bimeval::Ring::zero(ring); side], |b| b.to_vec());
                let map = AffineMap::new(ring, copy_of(ring, columns[1])?, offset)?;
                unstable::check_room(
                    "the change of variables",
                    Compiled::transform_bytes(&map, &p)?,
                    WAY_OUT,
                )?;
                Ok(Compiled::transform(&map, &p)?)
            })
        })?;
        table_of(py, arithmetic, result, None)
    })
}

/// The table of an expression, and what is doubtful about its text.
#[pyfunction]
pub fn parse<'py>(
    py: Python<'py>,
    text: &Object,
    ring: Option<&Ring>,
    variables: Option<Vec<Object>>,
) -> PyResult<(Object<'py>, Option<String>)> {
    let text = string(text, "the expression")?;
    let mut parser = Parser::new();
    if let Some(names) = &variables {
        parser = parser.variables(
            names.iter().map(|name| string(name, "a variable")).collect::<PyResult<Vec<_>>>()?,
        );
    }
    let (arithmetic, _) =
        Arithmetic::of(py, ring, [0u8.into_pyobject(py)?.into_any()], Scalars::Strong)?;
    with_ring!(arithmetic.ring, |ring| {
        let parsed =
            Call::default().run(py, Size::UNKNOWN, |_| Ok(Compiled::parse(ring, &parser, text)))?;
        let table = table_of(py, arithmetic, parsed.map_err(unreadable)?.0, None)?;
        let rounded = rounded_in(text).filter(|_| arithmetic.is_exact());
        Ok((table, rounded.map(|number| looks_rounded(&number, "ring=\"f64\""))))
    })
}

/// Takes the parts of a whole problem that are done, and reports that share of so many `points`.
fn in_points(points: usize, advance: Advance) -> impl Fn(usize) + Sync {
    let (done, share) = (AtomicUsize::new(0), points as f64 / unstable::WHOLE_PROBLEM as f64);
    move |parts| {
        let before = done.fetch_add(parts, Ordering::Relaxed);
        advance(((before + parts) as f64 * share) as usize - (before as f64 * share) as usize);
    }
}

/// A copy of the `elements`, if there is room for it and for a tighter one.
fn copy_of<R: Crossing>(ring: &R, elements: &[R::Elem]) -> bimeval::Result<Vec<R::Elem>> {
    unstable::check_room("a copy of an array", 2.0 * memory::bytes_of(ring, elements), WAY_OUT)?;
    Ok(elements.to_vec())
}

/// The user's array of the coefficients of `p`, filled up with zeros if a `shape` is wanted.
fn table_of<'py, R: Crossing>(
    py: Python<'py>,
    arithmetic: Arithmetic,
    p: MPoly<R>,
    shape: Option<&[usize]>,
) -> PyResult<Object<'py>> {
    let (ring, arrangement) =
        (p.ring().clone(), Arrangement::plain(shape.unwrap_or(p.shape()).into()));
    let coeffs = match shape.filter(|&shape| shape != p.shape()) {
        Some(shape) => {
            check_room(&ring, shape.iter().product()).map_err(exception)?;
            raw::reshape(&ring, p.coeffs(), p.shape(), shape)
        }
        None => p.into_coeffs(),
    };
    arithmetic.result(py, &ring, coeffs, &arrangement, None)
}
