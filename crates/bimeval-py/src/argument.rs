//! One argument of a call: a number, nested lists or an array, as a shape and flat entries.

use std::ops::RangeInclusive;

use bimeval::{BigInt, Complex64};
use numpy::{
    Element, PyArray1, PyArrayDescr, PyArrayDescrMethods, PyArrayDyn, PyArrayMethods,
    PyReadonlyArrayDyn, PyUntypedArray, PyUntypedArrayMethods,
};
use pyo3::{
    call::PyCallArgs,
    exceptions::{PyOverflowError, PyTypeError, PyValueError},
    prelude::*,
    sync::PyOnceLock,
    types::{
        PyBool, PyBytes, PyComplex, PyDict, PyFloat, PyInt, PyList, PyRange, PyString, PyTuple,
        PyType,
    },
};

use crate::elements::map;

/// The most axes that an array of numpy has.
pub const MOST_AXES: usize = 64;

/// Numbers in a shape.
#[derive(Clone)]
pub enum Argument<'py> {
    /// A number of a common type as the user gave it, its value, and the bytes of that type.
    Real(Bound<'py, PyAny>, f64, usize),
    Complex(Bound<'py, PyAny>, Complex64),
    Array(Bound<'py, PyUntypedArray>),
}

/// The entries of an [`Argument`] in a row, in one of a few types.
pub enum Flat<'py> {
    Real(f64),
    Complex(Complex64),
    Singles(PyReadonlyArrayDyn<'py, f32>),
    Reals(PyReadonlyArrayDyn<'py, f64>),
    Words(PyReadonlyArrayDyn<'py, u64>),
    Integers(PyReadonlyArrayDyn<'py, i64>),
    Complexes(PyReadonlyArrayDyn<'py, Complex64>),
    Objects(PyReadonlyArrayDyn<'py, Py<PyAny>>),
}

/// Whether the `objects`, and all inside them, are of the types of Python and numpy that mean no more than
/// their values.
#[pyfunction]
#[pyo3(signature = (*objects))]
pub fn are_plain(objects: &Bound<PyTuple>) -> bool {
    objects.iter_borrowed().all(|object| is_plain(&object, MOST_AXES))
}

fn is_plain(object: &Bound<PyAny>, depth: usize) -> bool {
    static NDARRAY: PyOnceLock<Py<PyType>> = PyOnceLock::new();
    static GENERIC: PyOnceLock<Py<PyType>> = PyOnceLock::new();
    let (py, within) =
        (object.py(), |entry: Bound<PyAny>| depth > 0 && is_plain(&entry, depth - 1));
    if object.is_exact_instance_of::<PyFloat>() || object.is_exact_instance_of::<PyInt>() {
        true
    } else if let Ok(tuple) = object.cast_exact::<PyTuple>() {
        tuple.iter().all(within)
    } else if let Ok(list) = object.cast_exact::<PyList>() {
        list.iter().all(within)
    } else if let Ok(keywords) = object.cast_exact::<PyDict>() {
        keywords.is_empty() || keywords.iter().all(|(_, value)| within(value))
    } else if let Ok(array) = object.cast::<PyUntypedArray>() {
        NDARRAY.import(py, "numpy", "ndarray").is_ok_and(|kind| object.is_exact_instance(kind))
            && array.dtype().kind() != b'O'
    } else {
        object.is_none()
            || object.is_instance_of::<PyBool>()
            || object.is_exact_instance_of::<PyString>()
            || object.is_exact_instance_of::<PyComplex>()
            || GENERIC
                .import(py, "numpy", "generic")
                .and_then(|kind| object.is_instance(kind))
                .is_ok_and(|is| is)
    }
}

impl<'py> Argument<'py> {
    /// For a ring that does not round.
    pub fn exact(object: &Bound<'py, PyAny>) -> PyResult<Self> {
        // numpy would make floats of the list [2**63, -1].
        let is_list = object.is_instance_of::<PyList>()
            || object.is_instance_of::<PyTuple>()
            || object.is_instance_of::<PyRange>();
        if is_list { Self::of_objects(object) } else { Ok(Self::Array(numbers(object)?.0)) }
    }

    /// With each number as the object that the user gave.
    pub fn of_objects(object: &Bound<'py, PyAny>) -> PyResult<Self> {
        let py = object.py();
        Ok(Self::Array(call_numpy(py, "asarray", (object, PyArrayDescr::object(py)))?.cast_into()?))
    }

    /// For floats. Objects become doubles, which are complex only if one of them is.
    pub fn inexact(object: &Bound<'py, PyAny>) -> PyResult<Self> {
        static SINGLE: PyOnceLock<Py<PyType>> = PyOnceLock::new();
        if (object.is_instance_of::<PyFloat>() || object.is_exact_instance_of::<PyInt>())
            && let Ok(value) = object.extract()
        {
            return Ok(Self::Real(object.clone(), value, 8));
        } else if !object.is_instance_of::<PyUntypedArray>() {
            if let Ok(z) = object.cast::<PyComplex>() {
                return Ok(Self::Complex(object.clone(), Complex64::new(z.real(), z.imag())));
            } else if object.is_exact_instance(SINGLE.import(object.py(), "numpy", "float32")?) {
                return Ok(Self::Real(object.clone(), object.extract()?, 4));
            }
        }
        let (py, (array, kind)) = (object.py(), numbers(object)?);
        if kind != b'O' {
            return Ok(Self::Array(array));
        }
        let objects = contiguous::<Py<PyAny>>(&array)?;
        let entries = map(py, objects.as_slice()?, |entry| complex(entry.bind(py)))?;
        let is_real = entries.iter().all(|z| z.im == 0.0);
        let array = PyArray1::from_vec(py, entries).call_method1("reshape", (array.shape(),))?;
        Ok(Self::Array(if is_real { array.getattr("real")? } else { array }.cast_into()?))
    }

    pub fn shape(&self) -> &[usize] {
        match self {
            Self::Real(..) | Self::Complex(..) => &[],
            Self::Array(array) => array.shape(),
        }
    }

    /// The `kind` and the `itemsize` of its dtype.
    pub fn kind_and_bytes(&self) -> (u8, usize) {
        match self {
            &Self::Real(.., bytes) => (b'f', bytes),
            Self::Complex(..) => (b'c', size_of::<Complex64>()),
            Self::Array(array) => {
                let dtype = array.dtype();
                (dtype.kind(), dtype.itemsize())
            }
        }
    }

    /// The number of entries.
    pub fn size(&self) -> usize {
        self.shape().iter().product()
    }

    pub fn object(&self) -> &Bound<'py, PyAny> {
        match self {
            Self::Real(object, ..) | Self::Complex(object, _) => object,
            Self::Array(array) => array,
        }
    }

    /// An array of its own, which the user cannot change.
    pub fn copied(&self) -> PyResult<Bound<'py, PyUntypedArray>> {
        Ok(numbers(self.object())?.0.call_method0("copy")?.cast_into()?)
    }

    /// A view with this `shape`.
    pub fn broadcast(&self, shape: &[usize]) -> PyResult<Self> {
        if self.shape() == shape {
            return Ok(self.clone());
        }
        let object = self.object();
        Ok(Self::Array(call_numpy(object.py(), "broadcast_to", (object, shape))?.cast_into()?))
    }

    /// A view with the axes in this `order`.
    pub fn transposed(&self, order: &[usize]) -> PyResult<Self> {
        Ok(Self::Array(numbers(self.object())?.0.call_method1("transpose", (order,))?.cast_into()?))
    }

    /// The entries, for a ring that `is_exact` or for floats. They are copied only if their type or
    /// their layout demands it.
    pub fn flat(&self, is_exact: bool) -> PyResult<Flat<'py>> {
        let array = match self {
            &Self::Real(_, x, _) => return Ok(Flat::Real(x)),
            &Self::Complex(_, z) => return Ok(Flat::Complex(z)),
            Self::Array(array) => array,
        };
        Ok(match self.kind_and_bytes() {
            (b'O', _) => Flat::Objects(contiguous(array)?),
            kind @ (b'f' | b'c', _) if is_exact && !matches!(kind, (b'f', 8) | (b'c', 16)) => {
                // Whether a float shows rounding depends on its precision, which its scalars keep.
                let arguments =
                    (array.getattr("flat")?, PyArrayDescr::object(array.py()), array.len());
                Flat::Objects(contiguous(
                    &call_numpy(array.py(), "fromiter", arguments)?.cast_into()?,
                )?)
            }
            (b'f', 4) => Flat::Singles(contiguous(array)?),
            (b'c', _) => Flat::Complexes(contiguous(array)?),
            (b'i', bytes) if is_exact || bytes == 8 => Flat::Integers(contiguous(array)?),
            (b'b' | b'u', _) if is_exact => Flat::Words(contiguous(array)?),
            _ => Flat::Reals(contiguous(array)?),
        })
    }
}

/// The result of a function of numpy.
pub fn call_numpy<'py>(
    py: Python<'py>,
    name: &str,
    arguments: impl PyCallArgs<'py>,
) -> PyResult<Bound<'py, PyAny>> {
    py.import("numpy")?.call_method1(name, arguments)
}

/// `object` as an array, if that holds numbers or objects, and the kind of its dtype.
fn numbers<'py>(object: &Bound<'py, PyAny>) -> PyResult<(Bound<'py, PyUntypedArray>, u8)> {
    static ASARRAY: PyOnceLock<Py<PyAny>> = PyOnceLock::new();
    let array = match object.cast::<PyUntypedArray>() {
        Ok(array) => array.clone(),
        Err(_) => ASARRAY.import(object.py(), "numpy", "asarray")?.call1((object,))?.cast_into()?,
    };
    match array.dtype().kind() {
        kind @ (b'b' | b'u' | b'i' | b'f' | b'c' | b'O') => Ok((array, kind)),
        _ => Err(PyTypeError::new_err(format!("an array of {} holds no numbers", array.dtype()))),
    }
}

/// `array` itself if it has entries of the type `T` in a row, and else such a copy.
fn contiguous<'py, T: Element>(
    array: &Bound<'py, PyUntypedArray>,
) -> PyResult<PyReadonlyArrayDyn<'py, T>> {
    let py = array.py();
    let fitting = match array.cast::<PyArrayDyn<T>>() {
        Ok(array) if array.is_c_contiguous() && array.is_aligned() => array.clone(),
        _ => {
            let arguments = (T::get_dtype(py), pyo3::intern!(py, "C"));
            array.call_method1(pyo3::intern!(py, "astype"), arguments)?.cast_into()?
        }
    };
    Ok(fitting.try_into_readonly()?)
}

fn complex(entry: &Bound<PyAny>) -> PyResult<Complex64> {
    static DURATION: PyOnceLock<Py<PyType>> = PyOnceLock::new();
    static DATE: PyOnceLock<Py<PyType>> = PyOnceLock::new();
    let py = entry.py();
    if entry.is_instance_of::<PyString>() || entry.is_instance_of::<PyBytes>() {
        return Err(PyTypeError::new_err("a text is no number"));
    } else if entry.is_instance(DURATION.import(py, "numpy", "timedelta64")?)?
        || entry.is_instance(DATE.import(py, "numpy", "datetime64")?)?
    {
        return Err(PyTypeError::new_err("a time would lose its unit: pass plain numbers"));
    }
    match py.get_type::<PyComplex>().call1((entry,)) {
        Ok(z) => Ok(z.cast::<PyComplex>().map(|z| Complex64::new(z.real(), z.imag()))?),
        Err(error) if error.is_instance_of::<PyOverflowError>(py) => {
            Err(PyValueError::new_err("a number is too large for a float: name an exact ring"))
        }
        Err(error) if error.is_instance_of::<PyTypeError>(py) => Err(PyTypeError::new_err(
            format!("a {} is no real or complex number", type_name(entry)),
        )),
        Err(error) => Err(error),
    }
}

/// An integer argument, which must lie in a `range`.
pub fn natural(number: &Bound<PyAny>, what: &str, range: RangeInclusive<usize>) -> PyResult<usize> {
    let value: BigInt = number.extract().map_err(|_| {
        PyTypeError::new_err(format!("{what} must be an integer, not a {}", type_name(number)))
    })?;
    usize::try_from(&value).ok().filter(|value| range.contains(value)).ok_or_else(|| {
        PyValueError::new_err(match value < BigInt::from(*range.start()) {
            true => format!("{what} must be at least {}", range.start()),
            false => format!("{what} must be at most {}", range.end()),
        })
    })
}

/// An argument that is one text.
pub fn string<'a>(value: &'a Bound<PyAny>, what: &str) -> PyResult<&'a str> {
    let text = value.cast::<PyString>().map_err(|_| {
        PyTypeError::new_err(format!("{what} must be one string, not a {}", type_name(value)))
    })?;
    text.to_str()
}

/// The name of the type of an `object`.
pub fn type_name(object: &Bound<PyAny>) -> String {
    object.get_type().name().map_or_else(|_| "value".into(), |name| name.to_string())
}
