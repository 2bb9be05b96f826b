//! The line on a terminal that shows what a long run is doing.
//!
//! A thread of its own draws it, so it moves during a single long step too. Whatever else writes to
//! the terminal takes it away first, and it comes back after a silence.

use std::{
    io::{self, IsTerminal},
    sync::{
        Mutex, MutexGuard, PoisonError,
        atomic::{AtomicU64, Ordering},
    },
    thread,
    time::{Duration, Instant},
};

use indicatif::{HumanDuration, ProgressBar, ProgressStyle};

/// A shorter silence shows no progress.
const SILENCE: Duration = Duration::from_millis(500);

/// The time between two drawings.
const TICK: Duration = Duration::from_millis(100);

const SPINNER: &str = "{spinner} {prefix}, {elapsed}";
const BAR: &str = "{spinner} {prefix} {wide_bar} {human_pos}/{human_len} points, {msg} left";
const SHARE: &str = "{spinner} {prefix} {wide_bar} {percent}%, {msg} left";

/// `None` unless progress is wanted.
static LINE: Mutex<Option<Line>> = Mutex::new(None);

/// The points that have their values.
static DONE: AtomicU64 = AtomicU64::new(0);

struct Line {
    start: Instant,
    /// What the run is doing, if that is to be shown.
    activity: Option<&'static str>,
    /// The number of all points, as far as it is known, and when the first was begun.
    points: Option<(u64, Instant)>,
    /// The bar: [`BAR`] if those are points, and [`SHARE`] if they are only parts of the work.
    template: &'static str,
    /// The last time that anything else was written; `None` while that has left a line unfinished.
    silent_since: Option<Instant>,
    /// Whether the output may reach the terminal.
    shares_output: bool,
    bar: Option<ProgressBar>,
}

/// Shows progress until it is dropped.
pub struct Progress(());

impl Progress {
    /// Nothing is shown if the run is `quiet`, or standard error is no terminal.
    pub fn start(quiet: bool) -> Self {
        if !quiet && io::stderr().is_terminal() {
            let start = Instant::now();
            *line() = Some(Line {
                start,
                activity: None,
                points: None,
                template: BAR,
                silent_since: Some(start),
                // The reader of a pipe may print what it gets.
                shares_output: !std::fs::metadata("/dev/stdout").is_ok_and(|entry| entry.is_file()),
                bar: None,
            });
            // Without the thread, the run goes on unseen.
            _ = thread::Builder::new().spawn(|| {
                while line().as_mut().map(Line::draw).is_some() {
                    thread::sleep(TICK);
                }
            });
        }
        Self(())
    }
}

impl Drop for Progress {
    fn drop(&mut self) {
        if let Some(mut line) = line().take() {
            line.clear();
        }
    }
}

/// Names what the run does from now on.
pub fn doing(activity: &'static str) {
    update(|line| line.activity = Some(activity));
}

/// Says that the run now reads the file at `path`, unless the user is typing it.
pub fn reading(path: &std::path::Path) {
    update(|line| {
        line.activity = Some("reading").filter(|_| path != "-" || !io::stdin().is_terminal());
        if line.activity.is_none() {
            line.clear();
        }
    });
}

/// Sets the number of all points.
pub fn expect(points: u64) {
    update(|line| line.points = Some((points, line.points.map_or_else(Instant::now, |old| old.1))));
}

/// Sets the number of all `parts` of some work that is not done point by point.
pub fn expect_parts(parts: usize) {
    expect(parts as u64);
    update(|line| line.template = SHARE);
}

/// Counts `points` that have got their values, or parts of the work.
pub fn advance(points: usize) {
    DONE.fetch_add(points as u64, Ordering::Relaxed);
}

/// Runs `print`, which writes whole lines to standard error, with the progress out of its way.
pub fn around_message<T>(print: impl FnOnce() -> T) -> T {
    around(|_| true, true, print)
}

/// Runs `print`, which writes `bytes` to standard output, a device or a pipe, with the progress out of
/// its way.
pub(crate) fn around_output<T>(bytes: &[u8], print: impl FnOnce() -> T) -> T {
    around(|line| line.shares_output, bytes.ends_with(b"\n"), print)
}

fn around<T>(is_in_the_way: fn(&Line) -> bool, ends_line: bool, print: impl FnOnce() -> T) -> T {
    let set = |silent_since| {
        update(|line| {
            if is_in_the_way(line) {
                line.clear();
                line.silent_since = silent_since;
            }
        });
    };
    set(None);
    let outcome = print();
    set(ends_line.then(Instant::now));
    outcome
}

fn line() -> MutexGuard<'static, Option<Line>> {
    LINE.lock().unwrap_or_else(PoisonError::into_inner)
}

fn update(change: impl FnOnce(&mut Line)) {
    line().as_mut().map(change);
}

impl Line {
    fn draw(&mut self) {
        let is_due = self.silent_since.is_some_and(|since| since.elapsed() > SILENCE);
        let Some(activity) = self.activity.filter(|_| is_due) else { return };
        let done = DONE.load(Ordering::Relaxed);
        let points = self.points.filter(|&(all, _)| 0 < done && done < all);
        let style =
            ProgressStyle::with_template(if points.is_some() { self.template } else { SPINNER });
        let style = style.unwrap_or_else(|_| ProgressStyle::default_spinner());
        let new = || ProgressBar::new_spinner().with_elapsed(self.start.elapsed());
        let mut bar = self.bar.take().unwrap_or_else(new).with_style(style).with_prefix(activity);
        if let Some((all, begun)) = points {
            let left = begun.elapsed().mul_f64(((all - done) as f64 / done as f64).min(1e9));
            bar = bar.with_position(done).with_message(format!("{:#}", HumanDuration(left)));
            bar.set_length(all);
        }
        bar.tick();
        self.bar = Some(bar);
    }

    fn clear(&mut self) {
        if let Some(bar) = self.bar.take() {
            bar.finish_and_clear();
        }
    }
}
