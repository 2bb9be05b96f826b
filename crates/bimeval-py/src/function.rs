//! The functions that are named as numpy's.

use bimeval::Basis;
use pyo3::{
    prelude::*,
    types::{PyDict, PyString, PyTuple},
};

use crate::{
    argument::{are_plain, string},
    arithmetic::{Arithmetic, Scalars},
    call::{Call, exception},
    evaluation::{Evaluation, Kept},
    layout::{Layout, Table, common_shape},
    ring::Ring,
    settings::Settings,
};

/// How a function pairs its points with its polynomials.
#[derive(Clone, Copy, PartialEq)]
pub enum Form {
    /// Coordinates of one shape, as in `polyval2d`.
    List,
    /// The axes of a grid, as in `polygrid2d`.
    Grid,
    /// One coordinate for all polynomials, as in `polyval`.
    Tensor,
    /// One coordinate that is broadcast against them, as in `polyval` with `tensor=False`.
    Columns,
}

/// The face of such a function. It evaluates plain numbers that come by position itself, as the frames of
/// Python would take longer than a small evaluation, and hands any other call to the `general` function.
#[pyclass(frozen, dict, weakref, module = "bimeval._core")]
pub struct Function {
    basis: Basis,
    form: Form,
    variables: usize,
    general: Py<PyAny>,
}

#[pymethods]
impl Function {
    #[new]
    fn new(basis: &str, form: Form, variables: usize, general: Py<PyAny>) -> PyResult<Self> {
        Ok(Self { basis: basis.parse().map_err(exception)?, form, variables, general })
    }

    #[pyo3(signature = (*args, **kwargs))]
    fn __call__<'py>(
        &self,
        args: &Bound<'py, PyTuple>,
        kwargs: Option<&Bound<'py, PyDict>>,
    ) -> PyResult<Bound<'py, PyAny>> {
        let has_keywords = kwargs.is_some_and(|keywords| !keywords.is_empty());
        if has_keywords || args.len() != self.variables + 1 || !are_plain(args) {
            return self.general.bind(args.py()).call(args, kwargs);
        }
        let (c, coordinates) = (args.get_item(self.variables)?, args.iter().take(self.variables));
        values(self.form, coordinates, c, None, &Settings::of(self.basis), &Call::default(), None)
    }

    /// As a function of Python does, it binds to an instance of a class that holds it.
    fn __get__<'py>(
        own: Bound<'py, Self>,
        instance: &Bound<'py, PyAny>,
        _owner: Option<&Bound<PyAny>>,
    ) -> PyResult<Bound<'py, PyAny>> {
        match instance.is_none() {
            true => Ok(own.into_any()),
            false => own.py().import("types")?.call_method1("MethodType", (own, instance)),
        }
    }

    /// A pickle holds only its name.
    fn __reduce__<'py>(own: &Bound<'py, Self>) -> PyResult<Bound<'py, PyString>> {
        Ok(own.getattr("__name__")?.cast_into()?)
    }

    fn __repr__(own: &Bound<Self>) -> PyResult<String> {
        Ok(format!("<function bimeval.{}>", own.getattr("__name__")?))
    }
}

/// The values of the polynomials in `c`, with all keywords of the package.
#[pyfunction]
#[pyo3(signature = (
    basis, form, coordinates, c, /, *,
    out = None, ring = None, domain = None, algorithm = None, threads = None, progress = None
))]
#[allow(clippy::too_many_arguments)]
pub fn evaluate<'py>(
    basis: &Bound<'py, PyAny>,
    form: Form,
    coordinates: &Bound<'py, PyTuple>,
    c: Bound<'py, PyAny>,
    out: Option<&Bound<'py, PyAny>>,
    ring: Option<&Ring>,
    domain: Option<&Bound<'py, PyAny>>,
    algorithm: Option<&Bound<'py, PyAny>>,
    threads: Option<&Bound<'py, PyAny>>,
    progress: Option<&Bound<'py, PyAny>>,
) -> PyResult<Bound<'py, PyAny>> {
    let call = Call::new(threads, progress)?;
    let settings = Settings::new(basis, domain, algorithm, false, coordinates.len())?;
    values(form, coordinates.iter(), c, ring, &settings, &call, out)
}

fn values<'py>(
    form: Form,
    coordinates: impl Iterator<Item = Bound<'py, PyAny>>,
    c: Bound<'py, PyAny>,
    ring: Option<&Ring>,
    settings: &Settings,
    call: &Call,
    out: Option<&Bound<'py, PyAny>>,
) -> PyResult<Bound<'py, PyAny>> {
    let (py, scalars) = (c.py(), if form == Form::List { Scalars::Strong } else { Scalars::Weak });
    let (arithmetic, arguments) =
        Arithmetic::of(py, ring, std::iter::once(c).chain(coordinates), scalars)?;
    let (c, coordinates) = (&arguments[0], &arguments[1..]);
    if form == Form::List {
        // numpy finds a fault of the points before one of the table.
        common_shape(coordinates)?;
    }
    let table = &Table::of(c, coordinates.len())?;
    let layout = &match form {
        Form::List | Form::Tensor => Layout::list(coordinates.into(), &table.many),
        Form::Grid => Layout::grid(coordinates, &table.many),
        Form::Columns => Layout::against(&coordinates[0], &table.many),
    }?;
    settings.warn(py, arithmetic)?;
    Evaluation { py, arithmetic, settings, call, c, table, layout, kept: Kept::Nothing }.result(out)
}

impl<'py> FromPyObject<'_, 'py> for Form {
    type Error = PyErr;

    fn extract(name: Borrowed<'_, 'py, PyAny>) -> PyResult<Self> {
        Ok(match string(&name, "a form")? {
            "list" => Self::List,
            "grid" => Self::Grid,
            "tensor" => Self::Tensor,
            _ => Self::Columns,
        })
    }
}
