//! The entries of arrays, as elements of a ring and back.

use std::borrow::Cow;

use bimeval::{
    BigInt, BigRational, BigUint, BigZn, Complex64, Complexes, Extension, Reals, Ring, Zn,
    fastpoly::unstable::{
        memory::{self, Footprint},
        model::{Member, Number, Numbers},
        raw::{Bulk, RawExtension},
    },
    unstable::{self, runtime::Compiled},
};
use fastpoly_text::unstable::{Elements, Flaw};
use numpy::{Element, PyArray1, PyReadonlyArrayDyn};
use pyo3::{
    IntoPyObjectExt,
    exceptions::{PyTypeError, PyValueError},
    intern,
    prelude::*,
    types::{PyFloat, PyInt},
};
use smallvec::SmallVec;

use crate::{
    argument::{Argument, Flat},
    call::exception,
    ring::has_words,
};

/// The numbers that are converted between two looks at the signals. An object may be long, and gets its own.
const BETWEEN_SIGNALS: usize = 1 << 12;

/// The bits up to which Python may seek a common divisor again. It takes quadratic time, and heeds no signal.
const SHORT_GCD: u64 = 1 << 10;

/// The bytes of an `int` beside its digits, and of a `Fraction` beside those of its numerator.
const INT_BYTES: f64 = 48.0;
const FRACTION_BYTES: f64 = 144.0;

/// The bytes of Python's digits, which have 30 bits in 32, for each of ours.
const DIGIT_BYTES: f64 = 32.0 / 30.0;

/// A ring whose elements cross to Python.
pub trait Crossing: Compiled + Elements {
    /// The nanoseconds that a [sweep](crate::sweep) takes for one coefficient, if numpy has the elements.
    const STEP: Option<f64> = None;

    /// The `entries`, if they are elements as they stand.
    fn borrow<'a>(_entries: &'a Flat) -> Option<&'a [Self::Elem]> {
        None
    }

    /// The element for a fraction in lowest terms, if that takes no division.
    fn fraction(&self, _numerator: &BigInt, _denominator: &BigInt) -> Option<Self::Elem> {
        None
    }

    /// An array that owns the `elements`.
    fn array<'py>(&self, py: Python<'py>, elements: Vec<Self::Elem>)
    -> PyResult<Bound<'py, PyAny>>;

    /// The elements that the `entries` stand for, though maybe not in normal form.
    fn elements<'a>(&self, py: Python, entries: &'a Flat) -> PyResult<Cow<'a, [Self::Elem]>> {
        if let Some(elements) = Self::borrow(entries) {
            return Ok(elements.into());
        }
        let packed =
            |element: Option<_>| element.ok_or_else(|| PyValueError::new_err(Self::NOT_PACKED));
        let elements = match entries {
            &Flat::Real(x) => Ok(vec![float(self, x.into(), 8)?]),
            &Flat::Complex(z) => Ok(vec![float(self, z, 8)?]),
            Flat::Singles(reals) => each(self, py, reals, |&x| float(self, f64::from(x).into(), 4)),
            Flat::Words(words) => each(self, py, words, |&n| packed(self.natural(n))),
            Flat::Integers(integers) => each(self, py, integers, |&n| packed(self.integer(n))),
            Flat::Reals(reals) => each(self, py, reals, |&x| float(self, x.into(), 8)),
            Flat::Complexes(numbers) => each(self, py, numbers, |&z| float(self, z, 8)),
            Flat::Objects(objects) => {
                check_digits(self, py, objects.as_slice()?)?;
                each(self, py, objects, |object| {
                    py.check_signals().and_then(|()| number(self, object.bind(py)))
                })
            }
        };
        elements.map(Cow::Owned)
    }

    /// Does a `task` with the [`elements`](Crossing::elements) of each of the `arguments`.
    fn with_columns<T>(
        &self,
        py: Python,
        arguments: &[Argument],
        task: impl FnOnce(&[&[Self::Elem]]) -> PyResult<T>,
    ) -> PyResult<T> {
        let mut flat = SmallVec::<[_; 3]>::new();
        for argument in arguments {
            flat.push(argument.flat(self.is_exact())?);
        }
        let mut columns = SmallVec::<[_; 3]>::new();
        for entries in &flat {
            columns.push(self.elements(py, entries)?);
        }
        task(&columns.iter().map(AsRef::as_ref).collect::<SmallVec<[_; 3]>>())
    }
}

/// An error if there is no room for so many elements, beside their digits.
pub fn check_room<R: Ring>(ring: &R, count: usize) -> bimeval::Result<()> {
    check_bytes(count as f64 * ring.bulk().most_bytes(0.0))
}

fn check_bytes(bytes: f64) -> bimeval::Result<()> {
    unstable::check_room("an array", bytes, "take a part at a time")
}

/// An error if there is no room for the digits of the `objects`, in a ring that keeps them all. A list
/// may name one long integer a million times, and each gets a copy.
fn check_digits<R: Ring>(ring: &R, py: Python, objects: &[Py<PyAny>]) -> PyResult<()> {
    let footprint = Footprint::of(ring);
    if !footprint.grows() {
        return Ok(());
    }
    let bits_of = |n: &Bound<PyAny>| n.call_method0(intern!(py, "bit_length"))?.extract::<f64>();
    let mut bits = 0.0;
    for object in objects.iter().map(|object| object.bind(py)) {
        py.check_signals()?;
        let part = |name| object.getattr(name).and_then(|part| bits_of(&part)).unwrap_or(0.0);
        bits += match object.is_instance_of::<PyInt>() {
            true => bits_of(object)?,
            false => part(intern!(py, "numerator")) + part(intern!(py, "denominator")),
        };
    }
    let bytes = footprint.elements(objects.len() as f64, 0.0) + bits / 8.0;
    check_bytes(bytes).map_err(exception)
}

fn each<R: Ring, T: Element>(
    ring: &R,
    py: Python,
    array: &PyReadonlyArrayDyn<T>,
    convert: impl Fn(&T) -> PyResult<R::Elem>,
) -> PyResult<Vec<R::Elem>> {
    let entries = array.as_slice()?;
    check_room(ring, entries.len()).map_err(exception)?;
    map(py, entries, convert)
}

/// The converted `entries`, if there is room for them and no signal comes.
pub fn map<T, U>(
    py: Python,
    entries: &[T],
    convert: impl Fn(&T) -> PyResult<U>,
) -> PyResult<Vec<U>> {
    check_bytes(entries.len() as f64 * size_of::<U>() as f64).map_err(exception)?;
    let mut converted = Vec::with_capacity(entries.len());
    for entries in entries.chunks(BETWEEN_SIGNALS) {
        py.check_signals()?;
        for entry in entries {
            converted.push(convert(entry)?);
        }
    }
    Ok(converted)
}

fn float<R: Crossing>(ring: &R, z: Complex64, bytes: usize) -> PyResult<R::Elem> {
    ring.any_float(z, bytes, R::parse_element).map_err(|flaw| {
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

fn number<R: Crossing>(ring: &R, object: &Bound<PyAny>) -> PyResult<R::Elem> {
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
            if let Some(element) = ring.fraction(numerator, denominator) {
                return Ok(element);
            }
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
    match has_words(ring) {
        true => {
            owned(py, map(py, elements, |a| Ok(natural(a).iter_u64_digits().next().unwrap_or(0)))?)
        }
        false => objects(ring, py, elements, INT_BYTES, &|a| natural(a).into_py_any(py)),
    }
}

/// The array of an `object` for each of the `elements`, which takes so many `bytes` beside its digits.
fn objects<'py, R: Ring>(
    ring: &R,
    py: Python<'py>,
    elements: &[R::Elem],
    bytes: f64,
    object: &dyn Fn(&R::Elem) -> PyResult<Py<PyAny>>,
) -> PyResult<Bound<'py, PyAny>> {
    let inline = if Footprint::of(ring).grows() { size_of_val(elements) } else { 0 };
    let digits = DIGIT_BYTES * (memory::bytes_of(ring, elements) - inline as f64);
    let all = digits + bytes * elements.len() as f64;
    unstable::check_room("the array of results", all, "take a part at a time")
        .map_err(exception)?;
    owned(py, map(py, elements, |a| py.check_signals().and_then(|()| object(a)))?)
}

/// Implements [`Crossing`] for a ring whose elements numpy has.
macro_rules! native {
    ($ring:ty, $step:literal, $($variant:pat => $elements:expr),+) => {
        impl Crossing for $ring {
            const STEP: Option<f64> = Some($step);

            fn borrow<'a>(entries: &'a Flat) -> Option<&'a [Self::Elem]> {
                match entries {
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

native!(Reals, 0.5, Flat::Reals(reals) => reals.as_slice().ok(), Flat::Real(x) => Some(std::slice::from_ref(x)));
native!(Complexes, 1.5, Flat::Complexes(numbers) => numbers.as_slice().ok(), Flat::Complex(z) => Some(std::slice::from_ref(z)));
native!(Zn, 4.0, Flat::Words(words) => words.as_slice().ok(), Flat::Integers(integers) => unsigned(integers));

/// The `integers` as words, if none is negative.
fn unsigned<'a>(integers: &'a PyReadonlyArrayDyn<i64>) -> Option<&'a [u64]> {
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
            Some(_) => owned(py, map(py, &elements, |a| Ok(self.as_word(a).unwrap_or(0)))?),
            None => naturals(self, py, &elements, &|a| self.pack(a)),
        }
    }
}

impl Crossing for Numbers {
    fn fraction(&self, numerator: &BigInt, denominator: &BigInt) -> Option<Number> {
        (*self == Self::Rationals)
            .then(|| Number::Fraction(BigRational::new_raw(numerator.clone(), denominator.clone())))
    }

    fn array<'py>(&self, py: Python<'py>, elements: Vec<Number>) -> PyResult<Bound<'py, PyAny>> {
        if let Self::Extension(ring) = self {
            return naturals(self, py, &elements, &|a| ring.pack(Extension::peel(a)));
        }
        let fraction = py.import("fractions")?.getattr("Fraction")?;
        let object = |a: &Number| match a {
            Number::Fraction(a) if a.denom().bits() > SHORT_GCD => {
                let reduced = py
                    .import("bimeval._foreign")?
                    .call_method1("Reduced", (a.numer(), a.denom()))?;
                Ok(fraction.call1((reduced,))?.unbind())
            }
            Number::Fraction(a) => Ok(fraction.call1((a.numer(), a.denom()))?.unbind()),
            _ => bimeval::Integers::peel(a).into_py_any(py),
        };
        let bytes = if *self == Self::Rationals { FRACTION_BYTES } else { INT_BYTES };
        objects(self, py, &elements, bytes, &object)
    }
}
