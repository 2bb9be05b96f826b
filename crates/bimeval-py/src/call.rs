//! Running one call: without the GIL, on threads that stop at Ctrl-C, and with no panic getting out.

use std::{
    fmt::Display,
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
    fastpoly::{
        self,
        unstable::{memory, threads},
    },
};
use pyo3::{
    exceptions::{PyMemoryError, PyRuntimeError, PyTypeError, PyValueError},
    prelude::*,
};
use rayon::{ThreadPool, ThreadPoolBuilder};

use crate::argument::natural;

/// The time between two looks at the signals, and two reports of progress.
const TICK: Duration = Duration::from_millis(50);

/// Fewer operations on words take less time than waking a thread.
const SHORT: f64 = (1 << 16) as f64;

/// Fewer end before a signal would be looked at.
const BRIEF: f64 = (1 << 24) as f64;

/// The most threads that a user may ask for.
const MOST_THREADS: usize = 4096;

/// The most pools that wait for another call.
const MOST_IDLE: usize = 8;

/// Called with numbers of points that are done.
pub type Advance<'a> = &'a (dyn Fn(usize) + Sync);

/// How the user wants a call to be run.
#[derive(Default)]
pub struct Call {
    /// Zero for all cores.
    threads: usize,
    progress: Option<Py<PyAny>>,
}

/// The size of a call.
#[derive(Clone, Copy)]
pub struct Size {
    /// The points that its progress counts.
    pub points: usize,
    /// A bound on its operations on words.
    pub work: f64,
    /// Whether it has no use for more than one thread.
    pub is_serial: bool,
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
    pub const UNKNOWN: Self = Self { points: 0, work: f64::INFINITY, is_serial: false };
}

impl<'py> FromPyObject<'_, 'py> for Call {
    type Error = PyErr;

    /// From the pair of the keywords `threads` and `progress`.
    fn extract(pair: Borrowed<'_, 'py, PyAny>) -> PyResult<Self> {
        let (threads, progress): (Option<Bound<PyAny>>, Option<Bound<PyAny>>) = pair.extract()?;
        Self::new(threads.as_ref(), progress.as_ref())
    }
}

impl Call {
    /// From the user's keywords.
    pub fn new(threads: Option<&Bound<PyAny>>, progress: Option<&Bound<PyAny>>) -> PyResult<Self> {
        let threads = threads.map_or(Ok(0), |count| natural(count, "threads", 1..=MOST_THREADS))?;
        Self { threads, progress: None }.reporting_to(progress)
    }

    /// One on the same threads, with another function for its `progress`.
    pub fn reporting_to(&self, progress: Option<&Bound<PyAny>>) -> PyResult<Self> {
        if progress.is_some_and(|progress| !progress.is_callable()) {
            let reason = "progress must be a function of the points that are done, and of all";
            return Err(PyTypeError::new_err(reason));
        }
        Ok(Self { progress: progress.map(|progress| progress.clone().unbind()), ..self.silent() })
    }

    /// One on the same threads that reports to nobody.
    pub fn silent(&self) -> Self {
        Self { threads: self.threads, progress: None }
    }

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
        let report = |py: Python, done: usize| match &self.progress {
            Some(progress) => progress.call1(py, (done, size.points)).map(drop),
            None => Ok(()),
        };
        if size.work < SHORT {
            threads::alone(&mut guarded);
        } else if size.is_serial && size.work < BRIEF {
            py.detach(|| threads::alone(&mut guarded));
        } else {
            let pool = Pool::take(self.threads)?;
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
        let wanted = if threads == 0 { threads::by_default() } else { threads };
        let refuse = |cause: &dyn Display| {
            let named = if wanted == 1 { "a thread".into() } else { format!("{wanted} threads") };
            PyValueError::new_err(format!("cannot start {named}: {cause}; ask for fewer threads"))
        };
        let count = memory::threads_that_fit(wanted).ok_or_else(|| refuse(&"there is no room"))?;
        let builder = ThreadPoolBuilder::new().num_threads(count);
        let builder = builder.start_handler(move |_| threads::obey(shared.clone()));
        let threads = builder.build().map_err(|error| refuse(&error))?;
        // The threads have taken their memory once they have run, and a job is then weighed rightly.
        threads.broadcast(|_| ());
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

/// Gives a `UserWarning` at the line that called the package.
pub fn warn(py: Python, message: &str) -> PyResult<()> {
    py.import("bimeval._checks")?.call_method1("warn", (message,)).map(drop)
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
