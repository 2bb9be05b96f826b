//! How much more memory the process can take, and how much a job will. An allocation that fails
//! aborts the process, so large ones are weighed first.
//!
//! The allocator knows of caps on the address space, such as `ulimit -v`, and of Windows' limit on
//! committed memory. Linux grants more than it has, and ends a process that goes on to use it. So
//! there the free memory and the caps of the control groups count too.

mod footprint;
mod linux;

use std::{hint::black_box, path::Path};

pub use self::footprint::{Footprint, bytes_of};

/// The bytes from which a job is weighed. Asking the system takes as long as clearing a megabyte.
pub const WEIGHED_FROM: f64 = (1 << 26) as f64;

/// More than any machine has.
const PLENTY: f64 = (1u64 << 46) as f64;

/// The address space of a thread: its stack, and the arena that glibc reserves for its allocations.
const STACK: f64 = (2 << 20) as f64;
const ARENA: f64 = (64 << 20) as f64;

/// The share of a capped address space that threads may take.
const SHARE_OF_THREADS: f64 = 0.25;

/// The bytes that the system says are left to the process. Only Linux is asked.
pub fn free() -> f64 {
    linux::free(&read)
}

/// How many of the `wanted` threads to start, so that they leave most of a capped address space to their
/// job; or `None` if not even their stacks would fit.
pub fn threads_that_fit(wanted: usize) -> Option<usize> {
    let left = linux::address_space(&read);
    let fitting = (SHARE_OF_THREADS * left / (STACK + ARENA)) as usize;
    (wanted as f64 * STACK <= left).then_some(wanted.min(fitting).max(1))
}

fn read(path: &Path) -> Option<String> {
    cfg!(target_os = "linux").then(|| std::fs::read_to_string(path).ok()).flatten()
}

/// Whether so many `bytes` can be allocated and used.
pub fn has_room(bytes: f64) -> bool {
    let is_granted = || black_box(&mut Vec::<u8>::new()).try_reserve_exact(bytes as usize).is_ok();
    bytes < WEIGHED_FROM || bytes <= free() && is_granted()
}

/// If there is no room for so many `bytes`, the rest of a sentence that says so.
pub fn shortage(bytes: f64) -> Option<String> {
    (!has_room(bytes)).then(|| shortage_text(bytes, free()))
}

/// The rest of a sentence that says that `bytes` are needed, and only so many are `free`.
pub fn shortage_text(bytes: f64, free: f64) -> String {
    let (needed, left) = (size_text(bytes), size_text(free));
    match free < bytes.min(PLENTY) {
        true if needed == left => {
            format!("needs about {needed} of memory, and a little less is free")
        }
        true => format!("needs about {needed} of memory, and {left} is free"),
        false => format!("needs about {needed} of memory, which the system refuses"),
    }
}

/// A size such as `840 MB` or `2.1 GB`.
fn size_text(bytes: f64) -> String {
    if bytes >= 1e16 {
        return format!("{bytes:.0e} bytes");
    }
    let units = [(1e12, "TB"), (1e9, "GB"), (1e6, "MB")];
    let (unit, name) = units.into_iter().find(|(unit, _)| bytes >= *unit).unwrap_or((1e3, "kB"));
    format!("{:.*} {name}", usize::from(bytes < 10.0 * unit), bytes / unit)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_narrow_shortage_does_not_name_one_size_twice() {
        assert!(
            shortage_text(1.32e9, 1.28e9).ends_with("1.3 GB of memory, and a little less is free")
        );
        assert!(shortage_text(1.32e9, 1.2e9).ends_with("1.3 GB of memory, and 1.2 GB is free"));
    }

    #[test]
    fn sizes_print_in_their_unit() {
        assert_eq!(
            [12e3, 840.4e6, 2.14e9, 3e15, 3.7e19].map(size_text),
            ["12 kB", "840 MB", "2.1 GB", "3000 TB", "4e19 bytes"]
        );
    }
}
