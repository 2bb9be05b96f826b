//! Polynomials that are kept for many points, and points that are kept for many polynomials.

use bimeval::{
    BatchEvaluator, MPoly, Options, PreparedPoints,
    fastpoly::unstable::memory::Footprint,
    unstable::{self, runtime::with_ring},
};
use pyo3::prelude::*;

use crate::{
    arrays::{Array, Crossing, check_room, slices},
    call::{Call, Size, exception},
    ring::Ring,
};

/// The basis, the domain and the algorithm.
#[derive(FromPyObject)]
pub struct Settings(String, Option<Vec<(f64, f64)>>, String);

impl Settings {
    fn options(self) -> PyResult<Options> {
        let options = Options::new().basis(self.0.parse::<bimeval::Basis>().map_err(exception)?);
        let options = options.algorithm(self.2.parse::<bimeval::Algorithm>().map_err(exception)?);
        Ok(self.1.into_iter().fold(options, Options::domain))
    }
}

/// Polynomials of one shape. Each call returns the values of one after those of the other.
#[pyclass(frozen, module = "bimeval._core")]
pub struct Evaluator(Box<dyn AtAnyPoints>);

/// Points, for any polynomials.
#[pyclass(frozen, module = "bimeval._core")]
pub struct Points(Box<dyn OfAnyPolys>);

#[pymethods]
impl Evaluator {
    #[new]
    fn new(
        py: Python,
        ring: &Ring,
        coeffs: Array,
        shape: Vec<usize>,
        gradient: bool,
        settings: Settings,
    ) -> PyResult<Self> {
        let options = settings.options()?;
        with_ring!(&ring.0, |ring| {
            let polys = ring.polys(py, &coeffs, &shape)?;
            let batch = Batch::of(ring, &polys, gradient);
            let size = Size { points: 0, work: batch.work };
            let evaluator = Call::default().run(py, size, |_| {
                unstable::owning(with_gradients(polys, gradient, &options)?, options)
            })?;
            Ok(Self(Box::new((batch, evaluator))))
        })
    }

    /// The values at the points with these `coordinates`, or on the grid that has them as its axes.
    fn evaluate<'py>(
        &self,
        py: Python<'py>,
        coordinates: Vec<Array>,
        is_grid: bool,
        call: Call,
    ) -> PyResult<Bound<'py, PyAny>> {
        self.0.evaluate(py, &coordinates, is_grid, &call)
    }
}

#[pymethods]
impl Points {
    #[new]
    fn new(
        py: Python,
        ring: &Ring,
        coordinates: Vec<Array>,
        budget: Option<usize>,
        gradient: bool,
        settings: Settings,
    ) -> PyResult<Self> {
        let options = settings.options()?;
        with_ring!(&ring.0, |ring| {
            let columns = ring.columns(py, &coordinates)?;
            check_room(ring, columns.iter().map(|column| column.len()).sum())?;
            let points = Call::default().run(py, Size::UNKNOWN, |_| {
                PreparedPoints::with_options(ring, &slices(&columns), options.clone())
            })?;
            let points = budget.into_iter().fold(points, PreparedPoints::with_budget);
            let count = columns.first().map_or(0, |column| column.len());
            Ok(Self(Box::new(KeptPoints { ring: ring.clone(), points, count, gradient, options })))
        })
    }

    fn evaluate<'py>(
        &self,
        py: Python<'py>,
        coeffs: Array,
        shape: Vec<usize>,
        call: Call,
    ) -> PyResult<Bound<'py, PyAny>> {
        self.0.evaluate(py, &coeffs, &shape, &call)
    }

    #[getter]
    fn kept_bytes(&self) -> usize {
        self.0.kept_bytes()
    }
}

trait AtAnyPoints: Send + Sync {
    fn evaluate<'py>(
        &self,
        py: Python<'py>,
        coordinates: &[Array],
        is_grid: bool,
        call: &Call,
    ) -> PyResult<Bound<'py, PyAny>>;
}

trait OfAnyPolys: Send + Sync {
    fn evaluate<'py>(
        &self,
        py: Python<'py>,
        coeffs: &Array,
        shape: &[usize],
        call: &Call,
    ) -> PyResult<Bound<'py, PyAny>>;

    fn kept_bytes(&self) -> usize;
}

/// What is known of some polynomials.
struct Batch<R> {
    ring: R,
    /// The operations on words for one point, at most.
    work: f64,
}

impl<R: Crossing> Batch<R> {
    fn of(ring: &R, polys: &[MPoly<R>], gradient: bool) -> Self {
        let coeffs: usize = polys
            .iter()
            .map(|p| p.coeffs().len() * if gradient { 1 + p.variables() } else { 1 })
            .sum();
        let words = Footprint::of(ring).elements(1.0, f64::MAX) / 8.0;
        Self { ring: ring.clone(), work: coeffs as f64 * words * words }
    }
}

impl<R: Crossing> AtAnyPoints for (Batch<R>, BatchEvaluator<R>) {
    fn evaluate<'py>(
        &self,
        py: Python<'py>,
        coordinates: &[Array],
        is_grid: bool,
        call: &Call,
    ) -> PyResult<Bound<'py, PyAny>> {
        let (Batch { ring, work }, evaluator) = self;
        let columns = ring.columns(py, coordinates)?;
        let (columns, lens) = (slices(&columns), columns.iter().map(|column| column.len()));
        let points =
            if is_grid { lens.fold(1, usize::saturating_mul) } else { lens.max().unwrap_or(0) };
        let values =
            call.run(py, Size { points, work: work * points as f64 }, |advance| match is_grid {
                true => evaluator.evaluate_grid(&columns).inspect(|_| advance(points)),
                false => Ok(evaluator.evaluate_with_progress(&columns, advance)?.0),
            })?;
        joined(ring, py, values)
    }
}

/// Prepared points, and what each call asks of them.
struct KeptPoints<R: Crossing> {
    ring: R,
    points: PreparedPoints<R>,
    count: usize,
    gradient: bool,
    options: Options,
}

impl<R: Crossing> OfAnyPolys for KeptPoints<R> {
    fn evaluate<'py>(
        &self,
        py: Python<'py>,
        coeffs: &Array,
        shape: &[usize],
        call: &Call,
    ) -> PyResult<Bound<'py, PyAny>> {
        let polys = self.ring.polys(py, coeffs, shape)?;
        if polys.is_empty() {
            return self.ring.array(py, Vec::new());
        }
        let values = call.run(py, Size { points: self.count, ..Size::UNKNOWN }, |advance| {
            let polys = with_gradients(polys, self.gradient, &self.options)?;
            Ok(self.points.evaluate_each_with_progress(&polys, advance)?.0)
        })?;
        joined(&self.ring, py, values)
    }

    fn kept_bytes(&self) -> usize {
        self.points.kept_bytes()
    }
}

/// `polys`, each followed by its derivatives if they are `wanted`.
fn with_gradients<R: Crossing>(
    polys: Vec<MPoly<R>>,
    wanted: bool,
    options: &Options,
) -> bimeval::Result<Vec<MPoly<R>>> {
    if wanted { unstable::with_gradients(&polys, options) } else { Ok(polys) }
}

/// One array of all `values`. Those of a lone polynomial are not copied.
fn joined<'py, R: Crossing>(
    ring: &R,
    py: Python<'py>,
    mut values: Vec<Vec<R::Elem>>,
) -> PyResult<Bound<'py, PyAny>> {
    if values.len() == 1 {
        return ring.array(py, values.remove(0));
    }
    let count = values.iter().map(Vec::len).sum();
    check_room(ring, count)?;
    let mut all = Vec::with_capacity(count);
    values.into_iter().for_each(|values| all.extend(values));
    ring.array(py, all)
}
