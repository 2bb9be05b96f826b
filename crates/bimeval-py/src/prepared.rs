//! Polynomials that are kept for many points, and points that are kept for many polynomials.

use bimeval::Algorithm;
use numpy::{PyArrayDescr, PyUntypedArray};
use pyo3::{exceptions::PyValueError, prelude::*, types::PyTuple};

use crate::{
    argument::{Argument, MOST_AXES, natural},
    arithmetic::{Arithmetic, Scalars},
    call::Call,
    evaluation::{Evaluation, Kept, Store},
    layout::{Layout, Table},
    ring::Ring,
    settings::Settings,
};

/// A table with so many entries is too small to matter.
const SMALL_TABLE: usize = 1 << 22;

/// The user's basis, domain, algorithm and threads, and whether the gradient is wanted.
#[derive(FromPyObject)]
pub struct Keywords<'py>(
    Bound<'py, PyAny>,
    Option<Bound<'py, PyAny>>,
    Bound<'py, PyAny>,
    Option<Bound<'py, PyAny>>,
    bool,
);

impl Keywords<'_> {
    fn read(&self, variables: usize) -> PyResult<(Settings, Call)> {
        let Self(basis, domain, algorithm, threads, gradient) = self;
        let settings =
            Settings::new(basis, domain.as_ref(), Some(algorithm), *gradient, variables)?;
        Ok((settings, Call::new(threads.as_ref(), None)?))
    }
}

/// Polynomials of one shape, for any points. Each call names its ring, as the points may bring one.
#[pyclass(frozen, module = "bimeval._core")]
pub struct Evaluator {
    #[pyo3(get)]
    c: Py<PyUntypedArray>,
    #[pyo3(get)]
    dtype: Py<PyArrayDescr>,
    table: Table,
    settings: Settings,
    call: Call,
    store: Store,
}

#[pymethods]
impl Evaluator {
    #[new]
    fn new(
        c: &Bound<PyAny>,
        ring: Option<&Ring>,
        variables: Option<&Bound<PyAny>>,
        keywords: Keywords,
    ) -> PyResult<Self> {
        let py = c.py();
        let (arithmetic, arguments) = Arithmetic::of(py, ring, [c.clone()], Scalars::Strong)?;
        let variables = match variables {
            Some(count) => natural(count, "variables", 1..=MOST_AXES)?,
            None => arguments[0].shape().len().max(1),
        };
        let (table, (settings, call)) =
            (Table::of(&arguments[0], variables)?, keywords.read(variables)?);
        let (c, dtype) = (arguments[0].copied()?.unbind(), arithmetic.dtype(py)?.unbind());
        let own = Self { c, dtype, table, settings, call, store: Store::default() };
        let one_point = Layout::grid(&[], &[])?;
        own.evaluation(py, arithmetic, &arguments[0], &one_point, &own.call).prepare()?;
        Ok(own)
    }

    #[getter]
    fn variables(&self) -> usize {
        self.table.shape.len()
    }

    /// The values at the points with these `coordinates`, or on the grid that has them as its axes.
    fn evaluate<'py>(
        &self,
        coordinates: &Bound<'py, PyTuple>,
        is_grid: bool,
        ring: Option<&Ring>,
        out: Option<&Bound<'py, PyAny>>,
        progress: Option<&Bound<'py, PyAny>>,
    ) -> PyResult<Bound<'py, PyAny>> {
        let (py, call) = (coordinates.py(), self.call.reporting_to(progress)?);
        let (given, variables) = (coordinates.len(), self.table.shape.len());
        if given != variables {
            return Err(PyValueError::new_err(format!(
                "{given} coordinates for {variables} variables"
            )));
        }
        let c = self.c.bind(py).clone().into_any();
        let objects = std::iter::once(c).chain(coordinates);
        let (arithmetic, arguments) = Arithmetic::of(py, ring, objects, Scalars::Strong)?;
        let (coordinates, many) = (&arguments[1..], self.table.results(self.settings.gradient));
        let layout = match is_grid {
            true => Layout::grid(coordinates, &many),
            false => Layout::broadcast(coordinates, &many, |axes| self.suits_a_grid(axes)),
        }?;
        self.evaluation(py, arithmetic, &arguments[0], &layout, &call).result(out)
    }
}

impl Evaluator {
    fn evaluation<'a, 'py>(
        &'a self,
        py: Python<'py>,
        arithmetic: Arithmetic<'a>,
        c: &'a Argument<'py>,
        layout: &'a Layout<'a, 'py>,
        call: &'a Call,
    ) -> Evaluation<'a, 'py> {
        let (Self { table, settings, .. }, kept) = (self, Kept::Polys(&self.store));
        Evaluation { py, arithmetic, settings, call, c, table, layout, kept }
    }

    /// Whether a grid with these `axes` is better evaluated as such than as single points.
    ///
    /// A grid heeds no algorithm that the user names. It may also take a table with a row of terms for
    /// each number of an axis, which in a thin grid is far larger than the values.
    fn suits_a_grid(&self, axes: &[Argument]) -> bool {
        let sizes = axes.iter().map(Argument::size);
        let terms = self.table.shape.iter().copied().fold(1, usize::max);
        let table = terms.saturating_mul(sizes.clone().fold(0, usize::max));
        self.settings.algorithm == Algorithm::Auto
            && table <= sizes.fold(1, usize::saturating_mul).max(SMALL_TABLE)
    }
}

/// Points, for any polynomials. Each call names its ring, as the polynomials may bring one.
#[pyclass(frozen, module = "bimeval._core")]
pub struct Points {
    coordinates: Vec<Py<PyUntypedArray>>,
    budget: Option<usize>,
    settings: Settings,
    call: Call,
    store: Store,
}

#[pymethods]
impl Points {
    #[new]
    fn new(
        coordinates: &Bound<PyTuple>,
        ring: Option<&Ring>,
        budget: Option<usize>,
        keywords: Keywords,
    ) -> PyResult<Self> {
        let (py, (settings, call)) = (coordinates.py(), keywords.read(coordinates.len())?);
        let zero = 0u8.into_pyobject(py)?.into_any();
        let objects = std::iter::once(zero.clone()).chain(coordinates);
        let (_, arguments) = Arithmetic::of(py, ring, objects, Scalars::Strong)?;
        let coordinates =
            arguments[1..].iter().map(|x| Ok(x.copied()?.unbind())).collect::<PyResult<_>>()?;
        let own = Self { coordinates, budget, settings, call, store: Store::default() };
        own.with_evaluation(&zero, ring, &own.call, |evaluation| evaluation.prepare())?;
        Ok(own)
    }

    /// The values of the polynomials in `c`.
    fn evaluate<'py>(
        &self,
        c: &Bound<'py, PyAny>,
        ring: Option<&Ring>,
        out: Option<&Bound<'py, PyAny>>,
        progress: Option<&Bound<'py, PyAny>>,
    ) -> PyResult<Bound<'py, PyAny>> {
        self.with_evaluation(c, ring, &self.call.reporting_to(progress)?, |evaluation| {
            evaluation.result(out)
        })
    }

    #[getter]
    fn coordinates(&self) -> &[Py<PyUntypedArray>] {
        &self.coordinates
    }

    #[getter]
    fn kept_bytes(&self) -> usize {
        self.store.kept_bytes()
    }
}

impl Points {
    fn with_evaluation<'py, T>(
        &self,
        c: &Bound<'py, PyAny>,
        ring: Option<&Ring>,
        call: &Call,
        task: impl FnOnce(Evaluation<'_, 'py>) -> PyResult<T>,
    ) -> PyResult<T> {
        let (py, settings) = (c.py(), &self.settings);
        let objects =
            std::iter::once(c).chain(self.coordinates.iter().map(|x| x.bind(py).as_any()));
        let (arithmetic, arguments) = Arithmetic::of(py, ring, objects.cloned(), Scalars::Strong)?;
        let (c, coordinates) = (&arguments[0], &arguments[1..]);
        let table = &Table::of(c, coordinates.len())?;
        let layout = &Layout::broadcast(coordinates, &table.results(settings.gradient), |_| false)?;
        let kept = Kept::Points(&self.store, self.budget);
        task(Evaluation { py, arithmetic, settings, call, c, table, layout, kept })
    }
}
