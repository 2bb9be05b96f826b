//! The functions whose result is a polynomial, which they return as its coefficients and its shape.

use bimeval::{
    AffineMap, KernelChoice, MPoly, Poly,
    text::Parser,
    unstable::{
        self,
        runtime::{Compiled, with_ring},
    },
};
use pyo3::prelude::*;

use crate::{
    arrays::{Array, Crossing, slices},
    call::{Call, Size, exception},
    ring::{Ring, unreadable},
};

type Coefficients<'py> = (Bound<'py, PyAny>, Vec<usize>);

const WAY_OUT: &str = "lower the degrees";

fn polynomial<R: Crossing>(
    ring: &R,
    py: Python,
    (coeffs, shape): &(Array, Vec<usize>),
) -> PyResult<MPoly<R>> {
    MPoly::new(ring, shape, ring.elements(py, coeffs)?.into_owned()).map_err(exception)
}

fn returned<'py, R: Crossing>(py: Python<'py>, p: MPoly<R>) -> PyResult<Coefficients<'py>> {
    let (ring, shape) = (p.ring().clone(), p.shape().to_vec());
    Ok((ring.array(py, p.into_coeffs())?, shape))
}

#[pyfunction]
pub fn interpolate<'py>(
    py: Python<'py>,
    ring: &Ring,
    coordinates: Vec<Array>,
    values: Array,
    shape: Option<Vec<usize>>,
    call: Call,
) -> PyResult<Coefficients<'py>> {
    with_ring!(&ring.0, |ring| {
        let (points, values) = (ring.columns(py, &coordinates)?, ring.elements(py, &values)?);
        let (points, size) = (slices(&points), Size { points: values.len(), ..Size::UNKNOWN });
        returned(
            py,
            call.run(py, size, |advance| match &shape {
                Some(shape) => unstable::interpolate_shape_with_progress(
                    ring, &points, &values, shape, advance,
                ),
                None => {
                    bimeval::interpolate(ring, &points, &values).inspect(|_| advance(values.len()))
                }
            })?,
        )
    })
}

#[pyfunction]
pub fn vanish<'py>(
    py: Python<'py>,
    ring: &Ring,
    coordinates: Vec<Array>,
    multiplicities: Vec<usize>,
    weights: [u32; 2],
    call: Call,
) -> PyResult<Coefficients<'py>> {
    with_ring!(&ring.0, |ring| {
        let (points, size) = (
            ring.columns(py, &coordinates)?,
            Size { points: multiplicities.len(), ..Size::UNKNOWN },
        );
        returned(
            py,
            call.run(py, size, |advance| {
                unstable::vanish_with_progress(
                    ring,
                    &slices(&points),
                    &multiplicities,
                    weights,
                    advance,
                )
            })?,
        )
    })
}

#[pyfunction]
pub fn compose<'py>(
    py: Python<'py>,
    ring: &Ring,
    p: (Array, Vec<usize>),
    g: Array,
    f: Array,
    call: Call,
) -> PyResult<Coefficients<'py>> {
    with_ring!(&ring.0, |ring| {
        let p = polynomial(ring, py, &p)?;
        let (g, f) = (
            Poly::new(ring, ring.elements(py, &g)?.into_owned()),
            Poly::new(ring, ring.elements(py, &f)?.into_owned()),
        );
        returned(
            py,
            call.run(py, Size::UNKNOWN, |_| {
                unstable::check_room(
                    "the composition",
                    Compiled::compose_bytes(&p, &g, &f),
                    WAY_OUT,
                )?;
                Ok(Compiled::compose(p, &g, &f, KernelChoice::Auto)?.into())
            })?,
        )
    })
}

#[pyfunction]
pub fn transform<'py>(
    py: Python<'py>,
    ring: &Ring,
    p: (Array, Vec<usize>),
    matrix: Array,
    offset: Array,
    call: Call,
) -> PyResult<Coefficients<'py>> {
    with_ring!(&ring.0, |ring| {
        let p = polynomial(ring, py, &p)?;
        let (matrix, offset) =
            (ring.elements(py, &matrix)?.into_owned(), ring.elements(py, &offset)?.into_owned());
        returned(
            py,
            call.run(py, Size::UNKNOWN, |_| {
                let map = AffineMap::new(ring, matrix, offset)?;
                unstable::check_room(
                    "the change of variables",
                    Compiled::transform_bytes(&map, &p)?,
                    WAY_OUT,
                )?;
                Ok(Compiled::transform(&map, &p)?)
            })?,
        )
    })
}

#[pyfunction]
pub fn parse<'py>(
    py: Python<'py>,
    ring: &Ring,
    text: &str,
    variables: Option<Vec<String>>,
) -> PyResult<Coefficients<'py>> {
    let parser = variables.into_iter().fold(Parser::new(), Parser::variables);
    with_ring!(&ring.0, |ring| {
        let parsed =
            Call::default().run(py, Size::UNKNOWN, |_| Ok(Compiled::parse(ring, &parser, text)))?;
        returned(py, parsed.map_err(unreadable)?.0)
    })
}
