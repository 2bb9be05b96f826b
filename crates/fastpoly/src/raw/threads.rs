//! How much work is worth another thread.

/// The least time, in nanoseconds, that repays waking a thread.
const LEAST_TASK: f64 = 100_000.0;

/// How many threads of the current pool a job of `time` nanoseconds can use.
pub fn threads_for(time: f64) -> usize {
    match (time / LEAST_TASK) as usize {
        ..=1 => 1,
        tasks => tasks.min(rayon::current_num_threads()),
    }
}

/// The fewest items of `time` nanoseconds each that a thread should take.
pub fn least_share(time: f64) -> usize {
    (LEAST_TASK / time.max(1.0)) as usize + 1
}
