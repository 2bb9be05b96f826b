//! One evaluation: by a sweep if the points are few, and else by the library.

use std::{
    any::Any,
    sync::{Arc, Mutex, PoisonError},
};

use bimeval::{
    Algorithm, Basis, BatchEvaluator, MPoly, PreparedPoints,
    fastpoly::unstable::{
        memory::{self, Footprint},
        raw::Bulk,
        threads,
    },
    unstable::{
        self,
        runtime::{AnyRing, with_ring},
    },
};
use pyo3::prelude::*;

use crate::{
    argument::Argument,
    arithmetic::Arithmetic,
    call::{Advance, Call, Size, exception},
    elements::{Crossing, check_room},
    layout::{Layout, Pairing, Table},
    settings::Settings,
    sweep::{self, Sweep},
};

/// What the library takes for each polynomial beside its coefficients: in bytes, and in operations.
const BYTES_OF_A_POLYNOMIAL: f64 = 320.0;
const WORK_OF_A_POLYNOMIAL: f64 = 256.0;

/// Polynomials and points that fit each other.
pub struct Evaluation<'a, 'py> {
    pub py: Python<'py>,
    pub arithmetic: Arithmetic<'a>,
    pub settings: &'a Settings,
    pub call: &'a Call,
    pub c: &'a Argument<'py>,
    pub table: &'a Table,
    pub layout: &'a Layout<'a, 'py>,
    pub kept: Kept<'a>,
}

/// What serves more than one call.
#[derive(Clone, Copy)]
pub enum Kept<'a> {
    Nothing,
    Polys(&'a Store),
    /// With their budget.
    Points(&'a Store, Option<usize>),
}

/// The library's form of an argument, in each ring that has needed one. It is locked only under the GIL.
#[derive(Default)]
pub struct Store(Mutex<Vec<(AnyRing, Arc<dyn Any + Send + Sync>)>>);

impl<'py> Evaluation<'_, 'py> {
    /// The user's array of the values, which is `out` if there is one.
    pub fn result(&self, out: Option<&Bound<'py, PyAny>>) -> PyResult<Bound<'py, PyAny>> {
        let (arithmetic, arrangement) = (self.arithmetic, &self.layout.arrangement);
        self.settings.check(arithmetic)?;
        out.map_or(Ok(()), |out| arithmetic.check_out(out, &arrangement.shape))?;
        with_ring!(arithmetic.ring, |ring| {
            arithmetic.result(self.py, ring, self.values(ring)?, arrangement, out)
        })
    }

    /// Finds the faults of what is kept, and makes the library's form of it if every call will need that.
    pub fn prepare(&self) -> PyResult<()> {
        self.settings.check(self.arithmetic)?;
        self.settings.warn(self.py, self.arithmetic)?;
        with_ring!(self.arithmetic.ring, |ring| match self.kept {
            Kept::Points(store, budget) => self.prepared_points(ring, store, budget).map(drop),
            _ if self.table.count() == 0 || self.suits_a_sweep(ring) =>
                self.with_coeffs(ring, |_| Ok(())),
            _ => self.evaluator(ring).map(drop),
        })
    }

    /// The values of one polynomial after those of the other, each followed by its derivatives.
    fn values<R: Crossing>(&self, ring: &R) -> PyResult<Vec<R::Elem>> {
        if self.table.count() == 0 {
            return Ok(Vec::new());
        } else if self.suits_a_sweep(ring)
            && let Some(values) = self.by_sweep(ring)?
        {
            return Ok(values);
        }
        match self.kept {
            Kept::Points(store, budget) => {
                self.at_kept_points(ring, &*self.prepared_points(ring, store, budget)?)
            }
            _ if self.layout.pairing == Pairing::Own => self.at_own_points(ring),
            _ => self.at_shared_points(ring, &*self.evaluator(ring)?),
        }
    }

    fn suits_a_sweep<R: Crossing>(&self, ring: &R) -> bool {
        let &Settings { basis, algorithm, gradient, .. } = self.settings;
        (algorithm, gradient) == (Algorithm::Auto, false)
            && (basis == Basis::Monomial || !ring.is_exact())
            && R::STEP.is_some_and(|step| sweep::cost::pays(self.table, self.layout.points, step))
    }

    /// The values, unless a coordinate is infinite.
    fn by_sweep<R: Crossing>(&self, ring: &R) -> PyResult<Option<Vec<R::Elem>>> {
        let (&Self { table, settings, .. }, &Layout { pairing, points, .. }) = (self, self.layout);
        let is_infinite = |x: &R::Elem| {
            ring.bulk().as_complex(x).is_some_and(|z| z.re.is_infinite() | z.im.is_infinite())
        };
        let size = Size { points, work: self.c.size() as f64 * points as f64, is_serial: true };
        self.with_coordinates(ring, |coordinates| {
            if coordinates.iter().any(|xs| xs.iter().any(is_infinite)) {
                return Ok(None);
            }
            self.with_coeffs(ring, |coeffs| {
                let sweep = Sweep { ring, coeffs, table, settings, coordinates, pairing, points };
                // This thread's allocator has memory at hand, where that of another would take fresh pages.
                let mut values = sweep.room().map_err(exception)?;
                self.call.run(self.py, size, |advance| {
                    sweep.append_values(&mut values);
                    advance(points);
                    Ok(())
                })?;
                Ok(Some(values))
            })
        })
    }

    fn at_shared_points<R: Crossing>(
        &self,
        ring: &R,
        evaluator: &BatchEvaluator<R>,
    ) -> PyResult<Vec<R::Elem>> {
        let (settings, &Layout { pairing, points, .. }) = (self.settings, self.layout);
        self.with_coordinates(ring, |coordinates| {
            self.call.run(self.py, self.size(ring, points), |advance| {
                let mapped = settings.mapped(ring, coordinates)?;
                let mapped: Vec<_> = mapped.iter().map(AsRef::as_ref).collect();
                let values = match pairing {
                    Pairing::Grid => evaluator.evaluate_grid(&mapped).inspect(|_| advance(points)),
                    _ => unstable::values_of_batch(evaluator, &mapped, advance),
                };
                joined(ring, settings, values?)
            })
        })
    }

    fn at_own_points<R: Crossing>(&self, ring: &R) -> PyResult<Vec<R::Elem>> {
        let (&Self { table, settings, .. }, each) = (self, self.layout.points);
        let size = Size { points: table.count() * each, ..self.size(ring, each) };
        let values = |coeffs: &[R::Elem], xs: &[R::Elem], advance: Advance| {
            let (xs, mut values) = (settings.mapped(ring, &[xs])?.remove(0), Vec::new());
            for (k, p) in polys(ring, coeffs, table, settings)?.into_iter().enumerate() {
                let evaluator = unstable::owning(vec![p], settings.options())?;
                values.extend(unstable::values_of_batch(
                    &evaluator,
                    &[&xs[k * each..][..each]],
                    advance,
                )?);
                if k == 0 {
                    let bytes = table.count() as f64 * memory::bytes_of(ring, &values[0]);
                    unstable::check_room(
                        "the list of values",
                        bytes,
                        "take fewer points at a time",
                    )?;
                }
            }
            joined(ring, settings, values)
        };
        self.with_coordinates(ring, |xs| {
            self.with_coeffs(ring, |coeffs| {
                self.call.run(self.py, size, |advance| values(coeffs, xs[0], advance))
            })
        })
    }

    fn at_kept_points<R: Crossing>(
        &self,
        ring: &R,
        points: &PreparedPoints<R>,
    ) -> PyResult<Vec<R::Elem>> {
        let &Self { table, settings, .. } = self;
        self.with_coeffs(ring, |coeffs| {
            self.call.run(self.py, self.size(ring, self.layout.points), |advance| {
                let polys = polys(ring, coeffs, table, settings)?;
                joined(ring, settings, unstable::values_at_prepared(points, &polys, advance)?)
            })
        })
    }

    /// The library's form of the polynomials.
    fn evaluator<R: Crossing>(&self, ring: &R) -> PyResult<Arc<BatchEvaluator<R>>> {
        let &Self { table, settings, .. } = self;
        let make = || {
            self.with_coeffs(ring, |coeffs| {
                self.call.silent().run(self.py, self.size(ring, 1), |_| {
                    unstable::owning(polys(ring, coeffs, table, settings)?, settings.options())
                })
            })
        };
        match self.kept {
            Kept::Polys(store) => store.get_or_make(self.arithmetic.ring, make),
            _ => make().map(Arc::new),
        }
    }

    /// The library's form of the points.
    fn prepared_points<R: Crossing>(
        &self,
        ring: &R,
        store: &Store,
        budget: Option<usize>,
    ) -> PyResult<Arc<PreparedPoints<R>>> {
        let settings = self.settings;
        let make = |coordinates: &[&[R::Elem]]| {
            let mapped = settings.mapped(ring, coordinates)?;
            let mapped: Vec<_> = mapped.iter().map(AsRef::as_ref).collect();
            let points = PreparedPoints::with_options(ring, &mapped, settings.options())?;
            Ok(budget.into_iter().fold(points, PreparedPoints::with_budget))
        };
        store.get_or_make(self.arithmetic.ring, || {
            let size = self.size(ring, self.layout.points);
            self.with_coordinates(ring, |xs| self.call.silent().run(self.py, size, |_| make(xs)))
        })
    }

    /// That of a call of the library at so many `points`.
    fn size<R: Crossing>(&self, ring: &R, points: usize) -> Size {
        let words = Footprint::of(ring).elements(1.0, f64::MAX) / 8.0;
        let results: usize = self.table.results(self.settings.gradient).iter().product();
        let each = self.table.size() as f64 * words * words * points.max(1) as f64;
        Size { points, work: results as f64 * (each + WORK_OF_A_POLYNOMIAL), is_serial: false }
    }

    fn with_coeffs<R: Crossing, T>(
        &self,
        ring: &R,
        task: impl FnOnce(&[R::Elem]) -> PyResult<T>,
    ) -> PyResult<T> {
        task(&ring.elements(self.py, &self.c.flat(ring.is_exact())?)?)
    }

    fn with_coordinates<R: Crossing, T>(
        &self,
        ring: &R,
        task: impl FnOnce(&[&[R::Elem]]) -> PyResult<T>,
    ) -> PyResult<T> {
        ring.with_columns(self.py, &self.layout.coordinates, task)
    }
}

impl Store {
    fn get_or_make<T: Send + Sync + 'static>(
        &self,
        ring: &AnyRing,
        make: impl FnOnce() -> PyResult<T>,
    ) -> PyResult<Arc<T>> {
        let find = || {
            let forms = self.0.lock().unwrap_or_else(PoisonError::into_inner);
            forms
                .iter()
                .find(|(own, _)| own == ring)
                .and_then(|(_, form)| form.clone().downcast().ok())
        };
        if let Some(form) = find() {
            return Ok(form);
        }
        let form = Arc::new(make()?);
        // Another thread may have made one meanwhile.
        Ok(find().unwrap_or_else(|| {
            self.0
                .lock()
                .unwrap_or_else(PoisonError::into_inner)
                .push((ring.clone(), form.clone()));
            form
        }))
    }

    /// The bytes that count against the budgets of the points in it.
    pub fn kept_bytes(&self) -> usize {
        fn of<R: Crossing>(_: &R, form: &dyn Any) -> usize {
            form.downcast_ref().map_or(0, PreparedPoints::<R>::kept_bytes)
        }
        let forms = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        forms.iter().map(|(ring, form)| with_ring!(ring, |ring| of(ring, &**form))).sum()
    }
}

/// The polynomials that are the columns of a `table` with these `coeffs`, each followed by its derivatives
/// if the `settings` ask for them.
fn polys<R: Crossing>(
    ring: &R,
    coeffs: &[R::Elem],
    table: &Table,
    settings: &Settings,
) -> bimeval::Result<Vec<MPoly<R>>> {
    let count = table.count();
    // A polynomial that ends in zeros is copied once more, to a tighter shape.
    let copies = (count + 1) as f64 / count as f64;
    let all: usize = table.results(settings.gradient).iter().product();
    let bytes = copies * memory::bytes_of(ring, coeffs) + all as f64 * BYTES_OF_A_POLYNOMIAL;
    unstable::check_room("a copy of the polynomials", bytes, "take a part at a time")?;
    let column = |k: usize| {
        threads::checkpoint();
        Ok(match count {
            1 => MPoly::new(ring, &table.shape, coeffs.iter().cloned()),
            _ => MPoly::new(ring, &table.shape, coeffs[k..].iter().step_by(count).cloned()),
        }?)
    };
    let polys = (0..count).map(column).collect::<bimeval::Result<Vec<_>>>()?;
    if settings.gradient {
        unstable::with_gradients(&polys, &settings.options())
    } else {
        Ok(polys)
    }
}

/// One list of all the library's `values`. Those of a lone polynomial are not copied.
fn joined<R: Crossing>(
    ring: &R,
    settings: &Settings,
    mut values: Vec<Vec<R::Elem>>,
) -> bimeval::Result<Vec<R::Elem>> {
    settings.apply_chain_rule(ring, &mut values);
    if values.len() == 1 {
        return Ok(values.remove(0));
    }
    let count = values.iter().map(Vec::len).sum();
    check_room(ring, count)?;
    let mut all = Vec::with_capacity(count);
    for values in values {
        threads::checkpoint();
        all.extend(values);
    }
    Ok(all)
}
