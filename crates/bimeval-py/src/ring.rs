//! Rings by name.

use bimeval::{
    BigUint, Complexes, Reals, Ring as _, Simd,
    text::{ErrorKind, ParseError},
    unstable::runtime::{AnyRing, with_ring},
};
use pyo3::{
    exceptions::{PyMemoryError, PyValueError},
    prelude::*,
    sync::PyOnceLock,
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
        check_environment()?;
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

/// The complex doubles, or the real ones.
pub fn floats(py: Python, is_complex: bool) -> PyResult<&'static AnyRing> {
    static FLOATS: PyOnceLock<[AnyRing; 2]> = PyOnceLock::new();
    let both = || [AnyRing::Reals(Reals::new()), AnyRing::Complexes(Complexes::new())];
    Ok(&FLOATS.get_or_try_init(py, || check_environment().map(|()| both()))?
        [usize::from(is_complex)])
}

pub fn is_exact(ring: &AnyRing) -> bool {
    !matches!(ring, AnyRing::Reals(_) | AnyRing::Complexes(_))
}

/// Whether a word holds any element.
pub fn has_words(ring: &impl bimeval::Ring) -> bool {
    ring.order().is_some_and(|order| order <= BigUint::from(1u128 << 64))
}

fn check_environment() -> PyResult<()> {
    Simd::from_env()
        .map(drop)
        .map_err(|error| PyValueError::new_err(format!("FASTPOLY_SIMD: {error}")))
}

pub fn unreadable(error: ParseError) -> PyErr {
    match error.kind() {
        ErrorKind::TooLarge | ErrorKind::TooManyCoefficients => {
            PyMemoryError::new_err(error.to_string())
        }
        _ => PyValueError::new_err(error.to_string()),
    }
}
