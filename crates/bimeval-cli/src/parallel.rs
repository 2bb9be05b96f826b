//! The thread pool, behind a dynamic call so that rayon is not compiled again for each ring.

use std::sync::OnceLock;

use rayon::prelude::*;

/// `task(0)`, …, `task(count − 1)`, computed on the pool.
pub fn map<T: Send + Sync>(count: usize, task: impl Fn(usize) -> T + Sync) -> Vec<T> {
    let results: Vec<_> = (0..count).map(|_| OnceLock::new()).collect();
    for_each(count, &|index| _ = results[index].set(task(index)));
    results.into_iter().filter_map(OnceLock::into_inner).collect()
}

fn for_each(count: usize, task: &(dyn Fn(usize) + Sync)) {
    (0..count).into_par_iter().for_each(task);
}
