//! What the numbers of one call are: the ring in which it computes, and the dtype of its results.

use bimeval::{
    BigUint, Ring as _,
    unstable::runtime::{AnyRing, with_ring},
};
use numpy::{
    Element, PY_ARRAY_API, PyArrayDescr, PyArrayDescrMethods, PyUntypedArray, PyUntypedArrayMethods,
};
use pyo3::{
    exceptions::{PyTypeError, PyValueError},
    intern,
    prelude::*,
    types::{PyComplex, PyFloat, PyInt},
};
use smallvec::SmallVec;

use crate::{
    argument::{Argument, call_numpy, type_name},
    elements::Crossing,
    layout::{Arrangement, shape_text},
    ring::{self, Ring},
    settings::number,
};

/// The arguments of a call that hold numbers. The first is a table of coefficients.
pub type Arguments<'py> = SmallVec<[Argument<'py>; 4]>;

/// The ring of a call, and over floats the precision of its results.
#[derive(Clone, Copy)]
pub struct Arithmetic<'a> {
    pub ring: &'a AnyRing,
    precision: Option<Precision>,
}

/// A dtype of floats.
#[derive(Clone, Copy, Default)]
struct Precision {
    /// Those of the real part.
    bytes: usize,
    is_complex: bool,
}

/// Whether a plain Python number raises the precision of the results, as an array of doubles does.
#[derive(Clone, Copy, PartialEq)]
pub enum Scalars {
    Strong,
    Weak,
}

impl<'a> Arithmetic<'a> {
    /// That of a call with these `objects`, which it converts. Without a `ring` it follows numpy's rules.
    pub fn of<'py>(
        py: Python<'py>,
        ring: Option<&'a Ring>,
        objects: impl IntoIterator<Item = Bound<'py, PyAny>>,
        scalars: Scalars,
    ) -> PyResult<(Self, Arguments<'py>)> {
        let mut arguments = Arguments::new();
        if let Some(ring) = ring.filter(|ring| ring::is_exact(&ring.0)) {
            for object in objects {
                arguments.push(Argument::exact(&object)?);
            }
            return Ok((Self { ring: &ring.0, precision: None }, arguments));
        }
        let mut precision = Precision::default();
        for object in objects {
            let is_weak =
                scalars == Scalars::Weak && !arguments.is_empty() && is_python_number(&object);
            let argument = Argument::inexact(&object)?;
            let own = Precision::of(&argument, arguments.is_empty());
            let own = if is_weak { Precision { bytes: 0, ..own } } else { own };
            precision = precision.with(own);
            arguments.push(argument);
        }
        if precision.bytes > Precision::DOUBLE.bytes {
            return Err(PyTypeError::new_err(
                "bimeval computes in doubles: convert long doubles first",
            ));
        }
        let precision = match ring.map(|ring| &ring.0) {
            None => precision,
            Some(AnyRing::Complexes(_)) => Precision { is_complex: true, ..Precision::DOUBLE },
            Some(_) if !precision.is_complex => Precision::DOUBLE,
            Some(_) => {
                return Err(PyValueError::new_err("the ring is real, but a number is complex"));
            }
        };
        let ring = ring::floats(py, precision.is_complex)?;
        Ok((Self { ring, precision: Some(precision) }, arguments))
    }

    pub fn is_exact(&self) -> bool {
        self.precision.is_none()
    }

    /// That of the results.
    pub fn dtype<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyArrayDescr>> {
        match self.precision {
            Some(precision) => PyArrayDescr::new(py, precision.code()),
            None if with_ring!(self.ring, |ring| ring::has_words(ring)) => {
                Ok(numpy::dtype::<u64>(py))
            }
            None => Ok(PyArrayDescr::object(py)),
        }
    }

    /// An error unless `out` can hold results of this `shape`.
    pub fn check_out(&self, out: &Bound<PyAny>, shape: &[usize]) -> PyResult<()> {
        let out = out.cast::<PyUntypedArray>().map_err(|_| {
            PyTypeError::new_err(format!("out must be an array of numpy, not a {}", type_name(out)))
        })?;
        if out.shape() != shape {
            let (own, needed) = (shape_text(out.shape()), shape_text(shape));
            let reason = format!("out has the shape {own}, but the values have {needed}");
            return Err(PyValueError::new_err(reason));
        } else if !out.getattr("flags")?.getattr("writeable")?.is_truthy()? {
            return Err(PyValueError::new_err("out is read-only"));
        }
        let dtype = out.dtype();
        let fits = match (dtype.kind(), self.precision) {
            (b'O', _) | (b'c', Some(_)) => true,
            (b'f', Some(precision)) => !precision.is_complex,
            (kind @ (b'i' | b'u'), None) => {
                let room = BigUint::from(1u8) << (8 * dtype.itemsize() - usize::from(kind == b'i'));
                with_ring!(self.ring, |ring| ring.order()).is_some_and(|order| order <= room)
            }
            _ => false,
        };
        let reason =
            || format!("out has the dtype {dtype}, which cannot hold all values of the ring");
        if fits { Ok(()) } else { Err(PyTypeError::new_err(reason())) }
    }

    /// The user's array of the `results`, or a scalar if it has no axes; or else a checked `out`.
    pub fn result<'py, R: Crossing>(
        &self,
        py: Python<'py>,
        ring: &R,
        results: Vec<R::Elem>,
        arrangement: &Arrangement,
        out: Option<&Bound<'py, PyAny>>,
    ) -> PyResult<Bound<'py, PyAny>> {
        if let Some(out) = out {
            call_numpy(py, "copyto", (out, arrangement.of(ring.array(py, results)?)?, "unsafe"))?;
            return Ok(out.clone());
        }
        let is_scalar = arrangement.shape.is_empty();
        let flat = match self.precision.map(Precision::code) {
            Some('d') if is_scalar => return scalar(py, number(ring, &results[0]).re),
            Some('f') if is_scalar => return scalar(py, number(ring, &results[0]).re as f32),
            Some('D') if is_scalar => return scalar(py, number(ring, &results[0])),
            Some('d' | 'D') | None => ring.array(py, results)?,
            Some(code) => ring.array(py, results)?.call_method1(intern!(py, "astype"), (code,))?,
        };
        if is_scalar { flat.get_item(0) } else { arrangement.of(flat) }
    }
}

/// numpy's scalar with this `value`. Through an array it would take as long as a small evaluation.
#[allow(unsafe_code)]
fn scalar<T: Element + Copy>(py: Python<'_>, mut value: T) -> PyResult<Bound<'_, PyAny>> {
    let (data, dtype) = ((&raw mut value).cast(), T::get_dtype(py));
    // SAFETY: `data` points to one number of this `dtype`, which is copied. Such a number needs no array
    // as its base, the dtype is only borrowed, and the result is a new reference or null.
    unsafe {
        let scalar =
            PY_ARRAY_API.PyArray_Scalar(py, data, dtype.as_dtype_ptr(), std::ptr::null_mut());
        Bound::from_owned_ptr_or_err(py, scalar)
    }
}

impl Precision {
    const DOUBLE: Self = Self { bytes: 8, is_complex: false };

    /// The least that holds the numbers of an `argument`. The integers of a table count as doubles.
    fn of(argument: &Argument, is_table: bool) -> Self {
        match argument.kind_and_bytes() {
            (b'c', bytes) => Self { bytes: bytes / 2, is_complex: true },
            (b'f', bytes) => Self { bytes, is_complex: false },
            (_, bytes @ ..=2) if !is_table => Self { bytes: 2 * bytes, is_complex: false },
            _ => Self::DOUBLE,
        }
    }

    /// The least that holds both.
    fn with(self, other: Self) -> Self {
        Self { bytes: self.bytes.max(other.bytes), is_complex: self.is_complex || other.is_complex }
    }

    /// numpy's letter for it.
    fn code(self) -> char {
        match (self.is_complex, self.bytes) {
            (false, 2) => 'e',
            (false, 4) => 'f',
            (false, _) => 'd',
            (true, ..=4) => 'F',
            (true, _) => 'D',
        }
    }
}

fn is_python_number(object: &Bound<PyAny>) -> bool {
    object.is_exact_instance_of::<PyFloat>()
        || object.is_exact_instance_of::<PyInt>()
        || object.is_exact_instance_of::<PyComplex>()
}
