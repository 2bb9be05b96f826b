//! The basis, the domain and the algorithm of an evaluation.
//!
//! The library takes only rising intervals, and only for a Chebyshev or Legendre series. The points of
//! the other domains are mapped here.

use std::borrow::Cow;

use bimeval::{
    Algorithm, Basis, Complex64, Options, Reals,
    fastpoly::unstable::raw::{Bulk, series},
    unstable::runtime::doubts,
};
use pyo3::{
    exceptions::{PyTypeError, PyValueError},
    prelude::*,
};

use crate::{
    argument::{Argument, Flat, string},
    arithmetic::Arithmetic,
    call::{exception, warn},
    elements::{Crossing, check_room},
};

/// How coefficients are read, and what is computed from them.
pub struct Settings {
    pub basis: Basis,
    pub algorithm: Algorithm,
    pub gradient: bool,
    pub domain: Option<Vec<Interval>>,
}

/// The numbers that are mapped to −1 and to 1.
#[derive(Clone, Copy)]
pub struct Interval {
    pub ends: (f64, f64),
    /// The factor of the points and of the ends that makes the interval rise.
    sign: f64,
    rising: series::Interval,
}

impl Settings {
    /// The defaults for a `basis`.
    pub fn of(basis: Basis) -> Self {
        Self { basis, algorithm: Algorithm::Auto, gradient: false, domain: None }
    }

    /// From the user's keywords, for so many `variables`.
    pub fn new(
        basis: &Bound<PyAny>,
        domain: Option<&Bound<PyAny>>,
        algorithm: Option<&Bound<PyAny>>,
        gradient: bool,
        variables: usize,
    ) -> PyResult<Self> {
        let domain = domain.map(read_domain).transpose()?;
        if let Some(len) = domain.as_ref().map(Vec::len).filter(|&len| len != variables) {
            let reason = format!("the domain has {len} intervals for {variables} variables");
            return Err(PyValueError::new_err(reason));
        }
        let algorithm = match algorithm {
            Some(name) => string(name, "algorithm")?.parse().map_err(exception)?,
            None => Algorithm::Auto,
        };
        let basis = string(basis, "basis")?.parse().map_err(exception)?;
        Ok(Self { basis, algorithm, gradient, domain })
    }

    /// An error if they do not suit this `arithmetic`.
    pub fn check(&self, arithmetic: Arithmetic) -> PyResult<()> {
        match self.domain.is_some() && arithmetic.is_exact() {
            true => Err(PyValueError::new_err("a domain needs floats, but the ring is exact")),
            false => Ok(()),
        }
    }

    /// Warns if the values cannot be trusted in this `arithmetic`.
    pub fn warn(&self, py: Python, arithmetic: Arithmetic) -> PyResult<()> {
        doubts::of_algorithm(self.algorithm, arithmetic.is_exact())
            .map_or(Ok(()), |doubt| warn(py, doubt))
    }

    /// Those of the library, which go with [`Settings::mapped`] points.
    pub fn options(&self) -> Options {
        let options = Options::new().basis(self.basis).algorithm(self.algorithm);
        match &self.domain {
            Some(domain) if self.basis != Basis::Monomial => options
                .domain(domain.iter().map(|own| (own.sign * own.ends.0, own.sign * own.ends.1))),
            _ => options,
        }
    }

    /// The points that the library takes in place of the user's `columns`.
    pub fn mapped<'a, R: Crossing>(
        &self,
        ring: &R,
        columns: &[&'a [R::Elem]],
    ) -> bimeval::Result<Vec<Cow<'a, [R::Elem]>>> {
        let mapped = |(axis, &xs): (usize, &&'a [R::Elem])| {
            let Some(interval) = self.mapping(axis) else { return Ok(xs.into()) };
            check_room(ring, xs.len())?;
            let image = |x| match self.basis {
                Basis::Monomial => interval.image(ring, x),
                _ => ring.neg(x),
            };
            Ok(xs.iter().map(image).collect())
        };
        columns.iter().enumerate().map(mapped).collect()
    }

    /// Turns the `values` of the derivatives by the mapped points into those by the user's.
    pub fn apply_chain_rule<R: Crossing>(&self, ring: &R, values: &mut [Vec<R::Elem>]) {
        let Some(domain) = self.domain.as_ref().filter(|_| self.gradient) else { return };
        for (k, values) in values.iter_mut().enumerate() {
            let axis = (k % (1 + domain.len())).checked_sub(1);
            match axis.and_then(|axis| self.mapping(axis)) {
                Some(interval) if self.basis == Basis::Monomial => {
                    let radius = interval.sign * interval.rising.radius();
                    values.iter_mut().for_each(|a| *a = element(ring, number(ring, a) / radius));
                }
                Some(_) => values.iter_mut().for_each(|a| *a = ring.neg(a)),
                None => {}
            }
        }
    }

    /// The interval of an `axis` whose points the library cannot take as they are.
    fn mapping(&self, axis: usize) -> Option<&Interval> {
        let interval = &self.domain.as_ref()?[axis];
        (self.basis == Basis::Monomial || interval.sign < 0.0).then_some(interval)
    }
}

impl Interval {
    /// That from `start` to `end`, if there is room between them.
    pub fn new(start: f64, end: f64) -> Option<Self> {
        let sign = if start > end { -1.0 } else { 1.0 };
        Some(Self {
            ends: (start, end),
            sign,
            rising: series::Interval::new(sign * start, sign * end)?,
        })
    }

    /// The image of `x` as s + e, where s is the nearest of −1, 0 and 1.
    pub fn parts<R: Crossing>(&self, ring: &R, x: &R::Elem) -> (f64, R::Elem) {
        let z = self.sign * number(ring, x);
        let (side, offset) = self.rising.parts(z.re);
        (side, element(ring, Complex64::new(offset, z.im / self.rising.radius())))
    }

    /// The image of `x`, rounded.
    pub fn image<R: Crossing>(&self, ring: &R, x: &R::Elem) -> R::Elem {
        let (side, offset) = self.parts(ring, x);
        ring.add(&element(ring, side.into()), &offset)
    }
}

/// An element of a ring of floats as a number.
pub fn number<R: Crossing>(ring: &R, a: &R::Elem) -> Complex64 {
    ring.bulk().as_complex(a).expect("a domain or a basis comes with floats")
}

/// The way back.
pub fn element<R: Crossing>(ring: &R, z: Complex64) -> R::Elem {
    ring.float(z).expect("a domain or a basis comes with floats")
}

/// The ends of the interval of each variable.
#[pyfunction]
pub fn intervals(domain: &Bound<PyAny>) -> PyResult<Vec<(f64, f64)>> {
    Ok(read_domain(domain)?.iter().map(|interval| interval.ends).collect())
}

/// The intervals whose ends are given in pairs, or in a row.
fn read_domain(domain: &Bound<PyAny>) -> PyResult<Vec<Interval>> {
    let py = domain.py();
    let not_real = || PyTypeError::new_err(format!("the ends of a domain are real, not {domain}"));
    let no_pairs =
        || PyValueError::new_err("a domain has two floats as the ends for each variable");
    let ends = Argument::inexact(domain).map_err(|error| match error {
        _ if error.is_instance_of::<PyTypeError>(py) => not_real(),
        _ if error.is_instance_of::<PyValueError>(py) => no_pairs(),
        _ => error,
    })?;
    if !matches!(ends.shape(), [_] | [_, 2]) || ends.size() % 2 == 1 {
        return Err(no_pairs());
    }
    let flat = ends.flat(false)?;
    if let Flat::Complexes(_) = flat {
        return Err(not_real());
    }
    let interval = |&[start, end]: &[f64; 2]| {
        let reason = || format!("the domain from {start:?} to {end:?} is empty or not finite");
        Interval::new(start, end).ok_or_else(|| PyValueError::new_err(reason()))
    };
    Reals::new().elements(py, &flat)?.as_chunks().0.iter().map(interval).collect()
}
