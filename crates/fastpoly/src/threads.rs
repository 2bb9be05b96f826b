//! The one way to the caller's rayon pool, and how much work is worth taking it.

use std::{
    cell::{Cell, OnceCell},
    num::NonZeroUsize,
    sync::{
        Arc, Mutex, MutexGuard, PoisonError,
        atomic::{AtomicBool, Ordering},
    },
};

use rayon::prelude::*;

use crate::cost::WAKE_THREAD;

/// The operations on words beside which a checkpoint costs nothing.
const WORTH_A_CHECKPOINT: usize = 256;

thread_local! {
    static IS_ALONE: Cell<bool> = const { Cell::new(false) };
    static STOP: OnceCell<Arc<AtomicBool>> = const { OnceCell::new() };
}

/// What a thread unwinds with when it has been told to stop.
#[derive(Debug)]
pub struct Stopped;

/// From now on this thread unwinds at the next [`checkpoint`] whenever `stop` is set. It is for a front
/// end that owns its threads, and catches that.
pub fn obey(stop: Arc<AtomicBool>) {
    STOP.with(|own| _ = own.set(stop));
}

/// A place between two short pieces of work.
#[inline(never)]
pub fn checkpoint() {
    let is_set = |own: &OnceCell<Arc<AtomicBool>>| {
        own.get().is_some_and(|stop| stop.load(Ordering::Relaxed))
    };
    if STOP.try_with(is_set) == Ok(true) {
        std::panic::resume_unwind(Box::new(Stopped));
    }
}

/// A [`checkpoint`] in a loop whose rounds take so many `operations`, if they are enough to hide it.
#[inline]
pub fn checkpoint_before(operations: usize) {
    if operations >= WORTH_A_CHECKPOINT {
        checkpoint();
    }
}

/// Does `work`, which must not unwind, without touching any pool. After a fork, a pool has no threads.
pub fn alone(work: &mut dyn FnMut()) {
    let before = IS_ALONE.replace(true);
    work();
    IS_ALONE.set(before);
}

/// The threads of a pool for which the user names no number, by rayon's rule.
pub fn by_default() -> usize {
    let named = std::env::var("RAYON_NUM_THREADS").ok().and_then(|count| count.parse().ok());
    named.or_else(|| std::thread::available_parallelism().ok()).map_or(1, NonZeroUsize::get)
}

/// How many threads of the current pool a job of `time` nanoseconds can use.
pub fn threads_for(time: f64) -> usize {
    match (time / WAKE_THREAD) as usize {
        ..=1 => 1,
        _ if IS_ALONE.get() => 1,
        tasks => tasks.min(rayon::current_num_threads()),
    }
}

/// The fewest items of `time` nanoseconds each that a thread should take.
pub fn least_share(time: f64) -> usize {
    (WAKE_THREAD / time.max(1.0)) as usize + 1
}

/// Runs `task` for each number below `count`: on threads if, at `time` nanoseconds each, that pays.
/// Tasks are dynamic so that rayon is compiled once, and not for each algorithm and ring.
pub fn for_each(count: usize, time: f64, task: &(dyn Fn(usize) + Sync)) {
    let task = |k| {
        checkpoint();
        task(k);
    };
    if count <= 1 || threads_for(time * count as f64) == 1 {
        return (0..count).for_each(task);
    }
    // Rayon's long runs of items would leave a thread idle at the end.
    let share = least_share(time);
    (0..count).into_par_iter().with_min_len(share).with_max_len(2 * share - 1).for_each(task);
}

/// The results of [`for_each`], in order.
#[inline(never)]
pub fn map_range<U: Send>(count: usize, time: f64, task: &(dyn Fn(usize) -> U + Sync)) -> Vec<U> {
    let (mut slots, mut results) = (Vec::new(), Vec::with_capacity(count));
    slots.resize_with(count, || Mutex::new(None));
    for_each(count, time, &|k| {
        let result = task(k);
        *lock(&slots[k]) = Some(result);
    });
    for slot in &slots {
        results.push(lock(slot).take().expect("each task has run"));
    }
    results
}

/// As [`map_range`], where each task also gets its own chunk of `size` entries.
#[inline(never)]
pub fn map_chunks<E: Send, U: Send>(
    entries: &mut [E],
    size: usize,
    time: f64,
    task: &(dyn Fn(usize, &mut [E]) -> U + Sync),
) -> Vec<U> {
    let chunks: Vec<_> = entries.chunks_mut(size).map(Mutex::new).collect();
    map_range(chunks.len(), time, &|k| task(k, &mut lock(&chunks[k])))
}

/// Only one task takes each lock, so none can find it poisoned.
fn lock<T>(slot: &Mutex<T>) -> MutexGuard<'_, T> {
    slot.lock().unwrap_or_else(PoisonError::into_inner)
}
