//! Rings by name.

use bimeval::{
    BigUint, Ring as _, Simd,
    text::{ErrorKind, ParseError},
    unstable::runtime::{AnyRing, with_ring},
};
use pyo3::{
    exceptions::{PyMemoryError, PyValueError},
    prelude::*,
};

use crate::call::{Call, Size, exception};

/// A ring. The elements of an extension leave it packed into integers, and enter it so if it `is_packed`.
#[pyclass(frozen, module = "bimeval._core")]
pub struct Ring(pub AnyRing);

#[derive(FromPyObject)]
enum Base {
    Name(String),
    Modulus(BigUint),
}

#[pymethods]
impl Ring {
    #[new]
    #[pyo3(signature = (base, extension, is_packed = true))]
    fn new(py: Python, base: Base, extension: Option<&str>, is_packed: bool) -> PyResult<Self> {
        Call::default().run(py, Size::UNKNOWN, |_| Ok(Self::named(base, extension, is_packed)))?
    }

    /// `real`, `complex`, `words` if a word holds any element, and else `objects`.
    #[getter]
    fn kind(&self) -> &'static str {
        match &self.0 {
            AnyRing::Reals(_) => "real",
            AnyRing::Complexes(_) => "complex",
            _ if self.order().is_some_and(|order| order <= BigUint::from(1u128 << 64)) => "words",
            _ => "objects",
        }
    }

    #[getter]
    fn characteristic(&self) -> Option<BigUint> {
        with_ring!(&self.0, |ring| ring.characteristic())
    }

    #[getter]
    fn order(&self) -> Option<BigUint> {
        with_ring!(&self.0, |ring| ring.order())
    }

    fn __eq__(&self, other: &Self) -> bool {
        self.0 == other.0
    }
}

impl Ring {
    fn named(base: Base, extension: Option<&str>, is_packed: bool) -> PyResult<Self> {
        Simd::from_env()
            .map_err(|error| PyValueError::new_err(format!("FASTPOLY_SIMD: {error}")))?;
        let base = match base {
            Base::Name(name) => name.parse().map_err(PyValueError::new_err)?,
            Base::Modulus(n) => AnyRing::modulo(n).map_err(exception)?,
        };
        let Some(text) = extension else { return Ok(Self(base)) };
        let extended = base.extended(text).transpose().map_err(unreadable)?;
        extended
            .and_then(|(ring, _)| ring.packed().map(|packed| if is_packed { packed } else { ring }))
            .map(Self)
            .ok_or_else(|| PyValueError::new_err("an extension needs a modulus as its base"))
    }
}

pub fn unreadable(error: ParseError) -> PyErr {
    match error.kind() {
        ErrorKind::TooLarge | ErrorKind::TooManyCoefficients => {
            PyMemoryError::new_err(error.to_string())
        }
        _ => PyValueError::new_err(error.to_string()),
    }
}
