//! Flat arrays of numpy, as elements of a ring and back.

use std::borrow::Cow;

use bimeval::{
    BigInt, BigUint, BigZn, Complex64, Complexes, Extension, MPoly, Reals, Ring, Zn,
    fastpoly::unstable::{
        memory::Footprint,
        model::{Member, Number, Numbers},
        raw::RawExtension,
    },
    unstable::{
        self,
        runtime::{Elements, Flaw},
    },
};
use numpy::{Element, PyArray1, PyReadonlyArray1};
use pyo3::{
    IntoPyObjectExt,
    exceptions::{PyTypeError, PyValueError},
    prelude::*,
    types::{PyFloat, PyInt},
};

use crate::call::exception;

/// The objects that are converted between two looks at the signals.
const BETWEEN_SIGNALS: usize = 1 << 12;

/// A contiguous array of one of the types that the Python side hands over.
pub enum Array<'py> {
    Reals(PyReadonlyArray1<'py, f64>),
    Words(PyReadonlyArray1<'py, u64>),
    Integers(PyReadonlyArray1<'py, i64>),
    Complexes(PyReadonlyArray1<'py, Complex64>),
    Objects(PyReadonlyArray1<'py, Py<PyAny>>),
}

impl<'py> FromPyObject<'_, 'py> for Array<'py> {
    type Error = PyErr;

    fn extract(array: Borrowed<'_, 'py, PyAny>) -> PyResult<Self> {
        fn of<'py, T: Element>(array: &Bound<'py, PyAny>) -> Option<PyReadonlyArray1<'py, T>> {
            use numpy::PyArrayMethods;
            array.cast::<PyArray1<T>>().ok()?.try_readonly().ok()
        }
        let found = of(&array).map(Self::Reals).or_else(|| of(&array).map(Self::Words));
        let found = found
            .or_else(|| of(&array).map(Self::Integers))
            .or_else(|| of(&array).map(Self::Complexes));
        found
            .or_else(|| of(&array).map(Self::Objects))
            .ok_or_else(|| PyTypeError::new_err("not a flat array"))
    }
}

/// A ring whose elements cross to Python.
pub trait Crossing: Elements {
    /// The entries of `array`, if they are elements as they stand.
    fn borrow<'a>(_array: &'a Array) -> Option<&'a [Self::Elem]> {
        None
    }

    /// An array that owns the `elements`.
    fn array<'py>(&self, py: Python<'py>, elements: Vec<Self::Elem>)
    -> PyResult<Bound<'py, PyAny>>;

    /// The elements that the entries of `array` stand for, though maybe not in normal form.
    fn elements<'a>(&self, py: Python, array: &'a Array) -> PyResult<Cow<'a, [Self::Elem]>> {
        if let Some(elements) = Self::borrow(array) {
            return Ok(elements.into());
        }
        let packed =
            |element: Option<_>| element.ok_or_else(|| PyValueError::new_err(Self::NOT_PACKED));
        let elements = match array {
            Array::Words(words) => each(self, py, words, &|&n| packed(self.natural(n))),
            Array::Integers(integers) => each(self, py, integers, &|&n| packed(self.integer(n))),
            Array::Reals(reals) => each(self, py, reals, &|&x| float(self, x.into(), 8)),
            Array::Complexes(numbers) => each(self, py, numbers, &|&z| float(self, z, 8)),
            Array::Objects(objects) => {
                each(self, py, objects, &|object| number(self, object.bind(py)))
            }
        };
        elements.map(Cow::Owned)
    }

    /// The polynomials of one `shape` whose coefficients follow each other in `array`.
    fn polys(&self, py: Python, array: &Array, shape: &[usize]) -> PyResult<Vec<MPoly<Self>>> {
        let coeffs = self.elements(py, array)?;
        check_room(self, coeffs.len())?;
        let polys = coeffs.chunks(shape.iter().product::<usize>().max(1));
        polys
            .map(|coeffs| MPoly::new(self, shape, coeffs.iter().cloned()).map_err(exception))
            .collect()
    }

    /// The [`elements`](Crossing::elements) of each of the `arrays`.
    fn columns<'a>(&self, py: Python, arrays: &'a [Array]) -> PyResult<Vec<Cow<'a, [Self::Elem]>>> {
        arrays.iter().map(|array| self.elements(py, array)).collect()
    }
}

/// Owned or borrowed `columns`, as the library takes them.
pub fn slices<'a, E: Clone>(columns: &'a [Cow<[E]>]) -> Vec<&'a [E]> {
    columns.iter().map(AsRef::as_ref).collect()
}

/// An error if there is no room for a copy of so many elements.
pub fn check_room<R: Ring>(ring: &R, count: usize) -> PyResult<()> {
    let bytes = Footprint::of(ring).elements(count as f64, 0.0);
    unstable::check_room("a copy of an array", bytes, "take a part at a time").map_err(exception)
}

fn each<R: Ring, T: Element>(
    ring: &R,
    py: Python,
    array: &PyReadonlyArray1<T>,
    convert: &dyn Fn(&T) -> PyResult<R::Elem>,
) -> PyResult<Vec<R::Elem>> {
    let entries = array.as_slice()?;
    check_room(ring, entries.len())?;
    map(py, entries, convert)
}

fn map<T, U>(py: Python, entries: &[T], convert: &dyn Fn(&T) -> PyResult<U>) -> PyResult<Vec<U>> {
    let mut converted = Vec::with_capacity(entries.len());
    for entries in entries.chunks(BETWEEN_SIGNALS) {
        py.check_signals()?;
        for entry in entries {
            converted.push(convert(entry)?);
        }
    }
    Ok(converted)
}

fn float<R: Elements>(ring: &R, z: Complex64, bytes: usize) -> PyResult<R::Elem> {
    ring.any_float(z, bytes).map_err(|flaw| {
        PyValueError::new_err(match flaw {
            Flaw::Complex => format!("{z} is not real"),
            Flaw::NotFinite => format!("{} is no element of an exact ring", z.re),
            Flaw::Large(bits) => format!(
                "the float {:e} is not below 2^{bits}, so it may be rounded: pass an int",
                z.re
            ),
            Flaw::Rounded(text) => {
                format!("the float {text} is rounded, so it has two readings: pass a Fraction")
            }
            Flaw::Foreign(cause) => cause,
        })
    })
}

/// An entry of an array of objects, sorted by its type.
enum Scalar {
    /// With the bytes of a part.
    Float(Complex64, usize),
    Fraction(BigInt, BigInt),
}

fn scalar(object: &Bound<PyAny>) -> PyResult<Scalar> {
    let py = object.py();
    if object.is_instance_of::<PyInt>()
        || object.hasattr("__index__")? && !object.hasattr("__len__")?
    {
        return Ok(Scalar::Fraction(object.extract()?, 1.into()));
    } else if object.is_instance_of::<PyFloat>() {
        return Ok(Scalar::Float(object.extract::<f64>()?.into(), 8));
    } else if object.hasattr("numerator")?
        || object.is_instance(&py.import("decimal")?.getattr("Decimal")?)?
    {
        let fraction = py.import("fractions")?.call_method1("Fraction", (object,))?;
        return Ok(Scalar::Fraction(
            fraction.getattr("numerator")?.extract()?,
            fraction.getattr("denominator")?.extract()?,
        ));
    }
    // The rest is for numpy to name: its own scalars, and Python's complex numbers.
    let array = py.import("numpy")?.call_method1("asarray", (object,))?;
    let (dtype, part) = (array.getattr("dtype")?, |name| array.getattr(name)?.extract::<f64>());
    match (
        dtype.getattr("kind")?.extract::<char>()?,
        dtype.getattr("itemsize")?.extract::<usize>()?,
    ) {
        _ if array.getattr("ndim")?.is_truthy()? => {
            Err(PyValueError::new_err("the rows of an array differ in length"))
        }
        ('b' | 'i' | 'u', _) => scalar(&array.call_method0("item")?),
        ('f', bytes @ ..=8) => Ok(Scalar::Float(part("real")?.into(), bytes)),
        ('c', bytes @ ..=16) => {
            Ok(Scalar::Float(Complex64::new(part("real")?, part("imag")?), bytes / 2))
        }
        _ => Err(PyTypeError::new_err(format!(
            "a {} is no element of an exact ring",
            object.get_type().name()?
        ))),
    }
}

fn number<R: Elements>(ring: &R, object: &Bound<PyAny>) -> PyResult<R::Elem> {
    let integer = |n: &BigInt| match i64::try_from(n) {
        Ok(n) => ring.integer(n),
        Err(_) if !ring.is_packed() => Some(ring.big_int(n)),
        Err(_) => {
            ring.unpack(n.magnitude()).map(|a| if *n < BigInt::ZERO { ring.neg(&a) } else { a })
        }
    };
    let integer = |n| integer(n).ok_or_else(|| PyValueError::new_err(R::NOT_PACKED));
    match &scalar(object)? {
        &Scalar::Float(z, bytes) => float(ring, z, bytes),
        Scalar::Fraction(numerator, denominator) if denominator.bits() == 1 => integer(numerator),
        Scalar::Fraction(numerator, denominator) => {
            ring.divide(&integer(numerator)?, &integer(denominator)?).ok_or_else(|| {
                PyValueError::new_err(format!("{numerator}/{denominator} is not in this ring"))
            })
        }
    }
}

fn owned<T: Element>(py: Python<'_>, entries: Vec<T>) -> PyResult<Bound<'_, PyAny>> {
    Ok(PyArray1::from_vec(py, entries).into_any())
}

/// The array of the `natural` numbers that stand for the `elements` of a finite ring.
fn naturals<'py, R: Ring>(
    ring: &R,
    py: Python<'py>,
    elements: &[R::Elem],
    natural: &dyn Fn(&R::Elem) -> BigUint,
) -> PyResult<Bound<'py, PyAny>> {
    match ring.order().is_some_and(|order| order <= BigUint::from(1u128 << 64)) {
        true => {
            owned(py, map(py, elements, &|a| Ok(natural(a).iter_u64_digits().next().unwrap_or(0)))?)
        }
        false => owned(py, map(py, elements, &|a| natural(a).into_py_any(py))?),
    }
}

/// Implements [`Crossing`] for a ring whose elements numpy has.
macro_rules! native {
    ($ring:ty, $($variant:pat => $elements:expr),+) => {
        impl Crossing for $ring {
            fn borrow<'a>(array: &'a Array) -> Option<&'a [Self::Elem]> {
                match array {
                    $($variant => $elements,)+
                    _ => None,
                }
            }

            fn array<'py>(&self, py: Python<'py>, elements: Vec<Self::Elem>) -> PyResult<Bound<'py, PyAny>> {
                owned(py, elements)
            }
        }
    };
}

native!(Reals, Array::Reals(reals) => reals.as_slice().ok());
native!(Complexes, Array::Complexes(numbers) => numbers.as_slice().ok());
native!(Zn, Array::Words(words) => words.as_slice().ok(), Array::Integers(integers) => unsigned(integers));

/// The `integers` as words, if none is negative.
fn unsigned<'a>(integers: &'a PyReadonlyArray1<i64>) -> Option<&'a [u64]> {
    let integers = integers.as_slice().ok()?;
    (integers.iter().fold(0, |signs, n| signs | n) >= 0).then(|| bytemuck::cast_slice(integers))
}

impl Crossing for BigZn {
    fn array<'py>(
        &self,
        py: Python<'py>,
        elements: Vec<Self::Elem>,
    ) -> PyResult<Bound<'py, PyAny>> {
        naturals(self, py, &elements, &|a| a.into())
    }
}

impl Crossing for Extension<Zn> {
    fn array<'py>(
        &self,
        py: Python<'py>,
        elements: Vec<Self::Elem>,
    ) -> PyResult<Bound<'py, PyAny>> {
        match self.as_word(&self.zero()) {
            Some(_) => owned(py, elements.iter().flat_map(|a| self.as_word(a)).collect()),
            None => naturals(self, py, &elements, &|a| self.pack(a)),
        }
    }
}

impl Crossing for Numbers {
    fn array<'py>(&self, py: Python<'py>, elements: Vec<Number>) -> PyResult<Bound<'py, PyAny>> {
        if let Self::Extension(ring) = self {
            return naturals(self, py, &elements, &|a| ring.pack(Extension::peel(a)));
        }
        let fraction = py.import("fractions")?.getattr("Fraction")?;
        let object = |a: &Number| match a {
            Number::Fraction(a) => Ok(fraction.call1((a.numer(), a.denom()))?.unbind()),
            _ => bimeval::Integers::peel(a).into_py_any(py),
        };
        owned(py, map(py, &elements, &object)?)
    }
}
