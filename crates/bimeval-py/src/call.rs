//! Running one call: without the GIL, on threads that stop at Ctrl-C, and with no panic getting out.

use std::{
    panic::{AssertUnwindSafe, catch_unwind},
    sync::{
        Arc, Mutex, PoisonError,
        atomic::{AtomicBool, AtomicUsize, Ordering},
        mpsc::{self, RecvTimeoutError},
    },
    time::Duration,
};

use bimeval::{
    Error,
    fastpoly::{self, unstable::threads},
};
use pyo3::{
    exceptions::{PyMemoryError, PyRuntimeError, PyValueError},
    prelude::*,
};
use rayon::{ThreadPool, ThreadPoolBuilder};

/// The time between two looks at the signals, and two reports of progress.
const TICK: Duration = Duration::from_millis(50);

/// Fewer operations on words take less time than waking a thread.
const SHORT: f64 = (1 << 16) as f64;

/// The most pools that wait for another call.
const MOST_IDLE: usize = 8;

/// Called with numbers of points that are done.
pub type Advance<'a> = &'a (dyn Fn(usize) + Sync);

/// How the user wants a call to be run: the threads, or zero for all cores; and who gets the progress.
#[derive(Default, FromPyObject)]
pub struct Call(usize, Option<Py<PyAny>>);

/// The size of a call.
#[derive(Clone, Copy)]
pub struct Size {
    /// The points that its progress counts.
    pub points: usize,
    /// A bound on its operations on words.
    pub work: f64,
}

/// Threads that serve one call at a time, so that stopping them stops no other.
struct Pool {
    threads: ThreadPool,
    stop: Arc<AtomicBool>,
    /// The process that has the threads, and the number that was asked for.
    key: (u32, usize),
}

/// It is locked only under the GIL, so a fork never finds it locked.
static IDLE: Mutex<Vec<Pool>> = Mutex::new(Vec::new());

impl Size {
    /// That of a call of which nothing is known.
    pub const UNKNOWN: Self = Self { points: 0, work: f64::INFINITY };
}

impl Call {
    /// The result of `work`.
    pub fn run<T: Send>(
        &self,
        py: Python,
        size: Size,
        work: impl FnOnce(Advance) -> bimeval::Result<T> + Send,
    ) -> PyResult<T> {
        let (mut work, mut result) = (Some(work), None);
        self.run_once(py, size, &mut |advance| result = work.take().map(|work| work(advance)))?;
        result.expect("the work has ended").map_err(exception)
    }

    fn run_once(
        &self,
        py: Python,
        size: Size,
        work: &mut (dyn FnMut(Advance) + Send),
    ) -> PyResult<()> {
        let (done, mut outcome) = (AtomicUsize::new(0), Ok(()));
        let advance = |points| _ = done.fetch_add(points, Ordering::Relaxed);
        let mut guarded = || outcome = catch_unwind(AssertUnwindSafe(|| work(&advance)));
        let report = |py: Python, done: usize| match &self.1 {
            Some(progress) => progress.call1(py, (done, size.points)).map(drop),
            None => Ok(()),
        };
        if size.work < SHORT {
            threads::alone(&mut guarded);
        } else {
            let pool = Pool::take(self.0)?;
            let tick = || {
                Python::attach(|py| {
                    py.check_signals().and_then(|()| report(py, done.load(Ordering::Relaxed)))
                })
            };
            let watched = py.detach(|| pool.watch(&mut guarded, &tick));
            pool.give_back();
            watched?;
        }
        outcome.map_err(|panic| {
            let text = panic
                .downcast_ref::<String>()
                .map(String::as_str)
                .or(panic.downcast_ref().copied());
            PyRuntimeError::new_err(format!("a fault in bimeval: {}", text.unwrap_or("a panic")))
        })?;
        report(py, done.into_inner())
    }
}

impl Pool {
    fn take(threads: usize) -> PyResult<Self> {
        let (key, mut idle) =
            ((std::process::id(), threads), IDLE.lock().unwrap_or_else(PoisonError::into_inner));
        // The pools of a parent process have no threads here, and their locks may be held.
        idle.extract_if(.., |pool| pool.key.0 != key.0).for_each(std::mem::forget);
        if let Some(at) = idle.iter().rposition(|pool| pool.key == key) {
            return Ok(idle.remove(at));
        }
        let stop = Arc::<AtomicBool>::default();
        let shared = stop.clone();
        let builder = ThreadPoolBuilder::new()
            .num_threads(threads)
            .start_handler(move |_| threads::obey(shared.clone()));
        let threads = builder.build().map_err(|error| {
            let wanted = match threads {
                0 => "a thread for each core".into(),
                1 => "a thread".into(),
                _ => format!("{threads} threads"),
            };
            PyValueError::new_err(format!("cannot start {wanted}: {error}; ask for fewer threads"))
        })?;
        Ok(Self { threads, stop, key })
    }

    fn give_back(self) {
        self.stop.store(false, Ordering::Relaxed);
        let mut idle = IDLE.lock().unwrap_or_else(PoisonError::into_inner);
        if idle.len() == MOST_IDLE {
            idle.remove(0);
        }
        idle.push(self);
    }

    /// Waits for `work` to end, and tells it to stop if a `tick` fails.
    fn watch(
        &self,
        work: &mut (dyn FnMut() + Send),
        tick: &dyn Fn() -> PyResult<()>,
    ) -> PyResult<()> {
        let (running, ended) = mpsc::channel::<()>();
        self.threads.in_place_scope(|scope| {
            scope.spawn(move |_| {
                work();
                drop(running);
            });
            while ended.recv_timeout(TICK) == Err(RecvTimeoutError::Timeout) {
                tick().inspect_err(|_| self.stop.store(true, Ordering::Relaxed))?;
            }
            Ok(())
        })
    }
}

/// `MemoryError` for an oversized job, and `ValueError` for all else.
pub fn exception(error: impl Into<Error>) -> PyErr {
    match error.into() {
        error @ (Error::OutOfMemory { .. } | Error::Arithmetic(fastpoly::Error::TooLarge)) => {
            PyMemoryError::new_err(error.to_string())
        }
        error => PyValueError::new_err(error.to_string()),
    }
}
