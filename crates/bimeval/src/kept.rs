//! What outlives a call: work on points on a [`Shelf`], and work on polynomials in [`Prepared`].
//!
//! Both hold values of any type, so one store serves a job in all the rings that it passes through.

use std::{
    any::{Any, TypeId},
    collections::BTreeMap,
    fmt::Debug,
    sync::{
        Arc, Mutex, MutexGuard, PoisonError,
        atomic::{AtomicUsize, Ordering},
    },
};

use crate::Result;

type Item = Arc<dyn Any + Send + Sync>;

/// A place for work on one list of points, for polynomials of one shape.
///
/// What is kept there must depend on nothing but those, and the labels that led to it. Then a value
/// that is found is always the one that would have been made.
#[derive(Clone)]
pub(crate) struct Shelf {
    store: Option<Arc<Mutex<Store>>>,
    labels: String,
}

/// The first items to arrive are kept. All are used equally often, so nothing is gained by replacing
/// one.
struct Store {
    items: BTreeMap<(String, TypeId), Item>,
    bytes: f64,
    budget: f64,
}

/// The shelf of points that are used once, which keeps nothing.
pub(crate) static NO_SHELF: Shelf = Shelf { store: None, labels: String::new() };

impl Shelf {
    fn new(budget: f64) -> Self {
        let store = Store { items: BTreeMap::new(), bytes: 0.0, budget };
        Self { store: Some(Arc::new(store.into())), labels: String::new() }
    }

    /// Whether later polynomials will meet the same points.
    pub(crate) fn is_kept(&self) -> bool {
        self.store.is_some()
    }

    /// The part of the shelf with this `label`. All parts share one budget.
    pub(crate) fn part(&self, label: &dyn Debug) -> Self {
        let labels = self.store.as_ref().map(|_| format!("{}/{label:?}", self.labels));
        Self { store: self.store.clone(), labels: labels.unwrap_or_default() }
    }

    /// The `T` on this shelf, or else what `make` gives. That is kept if its `bytes` fit the budget.
    pub(crate) fn keep<T: Any + Send + Sync>(
        &self,
        make: impl Fn() -> Result<T>,
        bytes: impl Fn(&T) -> f64,
    ) -> Result<Arc<T>> {
        let make = || {
            let made = make()?;
            Ok((if self.is_kept() { bytes(&made) } else { 0.0 }, Arc::new(made) as Item))
        };
        Ok(self.find_or_make(TypeId::of::<T>(), &make)?.downcast().expect("the key has the type"))
    }

    fn find_or_make(&self, kind: TypeId, make: &dyn Fn() -> Result<(f64, Item)>) -> Result<Item> {
        let Some(store) = &self.store else { return Ok(make()?.1) };
        let key = (self.labels.clone(), kind);
        if let Some(item) = lock(store).items.get(&key) {
            return Ok(item.clone());
        }
        let (bytes, item) = make()?;
        let store = &mut *lock(store);
        if store.bytes + bytes <= store.budget && store.items.insert(key, item.clone()).is_none() {
            store.bytes += bytes;
        }
        Ok(item)
    }
}

/// The shelf of prepared points, for the shape that they last met.
pub(crate) struct LastShelf {
    budget: f64,
    last: Mutex<Option<(Vec<usize>, Shelf)>>,
}

impl LastShelf {
    /// With a `budget` in bytes.
    pub(crate) fn new(budget: f64) -> Self {
        Self { budget, last: Mutex::new(None) }
    }

    /// The shelf for polynomials of this `shape`, and the shape that they must be filled up to. It is
    /// the last one unless more than half of that would be zeros.
    pub(crate) fn for_shape(&self, shape: &[usize]) -> (Vec<usize>, Shelf) {
        let size = |shape: &[usize]| shape.iter().product::<usize>();
        let mut last = lock(&self.last);
        last.take_if(|(kept, _)| {
            kept.iter().zip(shape).any(|(kept, len)| kept < len) || size(kept) > 2 * size(shape)
        });
        last.get_or_insert_with(|| (shape.to_vec(), Shelf::new(self.budget))).clone()
    }

    /// The bytes that count against the budget.
    pub(crate) fn bytes(&self) -> f64 {
        let store = lock(&self.last).as_ref().and_then(|(_, shelf)| shelf.store.clone());
        store.map_or(0.0, |store| lock(&store).bytes)
    }
}

/// The transformed coefficients of some polynomials. They are large, so only one form is kept.
#[derive(Default)]
pub(crate) struct Prepared {
    last: Mutex<Option<Item>>,
    calls: AtomicUsize,
}

impl Prepared {
    /// Counts an evaluation.
    pub(crate) fn count_call(&self) {
        self.calls.fetch_add(1, Ordering::Relaxed);
    }

    /// The evaluations that are expected to share a new form: one more than there have been.
    pub(crate) fn uses(&self) -> usize {
        self.calls.load(Ordering::Relaxed).saturating_add(1)
    }

    /// The form that is kept, if it is a `T`.
    pub(crate) fn last<T: Any + Send + Sync>(&self) -> Option<Arc<T>> {
        lock(&self.last).clone()?.downcast().ok()
    }

    /// Keeps what `make` gives. The last form is freed before that takes its memory.
    pub(crate) fn replace<T: Any + Send + Sync>(&self, make: impl FnOnce() -> T) -> Arc<T> {
        *lock(&self.last) = None;
        let made = Arc::new(make());
        *lock(&self.last) = Some(made.clone());
        made
    }
}

/// No work is done under these locks, so a panic leaves their content whole.
fn lock<T>(shared: &Mutex<T>) -> MutexGuard<'_, T> {
    shared.lock().unwrap_or_else(PoisonError::into_inner)
}
