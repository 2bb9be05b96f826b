//! Aligned, recycled room for planes.

use std::{
    cell::RefCell,
    collections::BTreeMap,
    fmt,
    ops::{Deref, DerefMut},
};

use bytemuck::{Pod, Zeroable};

use crate::storage::Storage;

/// The most that one thread keeps in spare buffers.
const SPARE_BYTES: usize = 64 << 20;

/// One cache line: sixteen narrow residues or eight wider ones.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Pod, Zeroable)]
#[repr(C, align(64))]
pub struct Line(pub [u64; 8]);

/// Lines on the heap.
///
/// A dropped buffer is kept for the next of its size on the same thread: zeroing fresh memory and
/// faulting it in would cost as much as a transform.
pub struct Buffer(Storage);

#[derive(Default)]
struct Spares {
    by_length: BTreeMap<usize, Vec<Storage>>,
    bytes: usize,
}

thread_local! {
    static SPARES: RefCell<Spares> = RefCell::default();
}

impl Buffer {
    /// `lines` lines with arbitrary content.
    pub fn dirty(lines: usize) -> Self {
        let spare = SPARES.try_with(|spares| {
            let mut spares = spares.borrow_mut();
            let spare = spares.by_length.get_mut(&lines)?.pop()?;
            spares.bytes -= size_of_val(&spare[..]);
            Some(spare)
        });
        Self(spare.ok().flatten().unwrap_or_else(|| Storage::new(lines)))
    }

    /// `lines` lines of zeros.
    pub fn zeroed(lines: usize) -> Self {
        let mut buffer = Self::dirty(lines);
        bytemuck::fill_zeroes(&mut buffer);
        buffer
    }

    /// A copy of `lines`.
    pub fn copy_of(lines: &[Line]) -> Self {
        let mut buffer = Self::dirty(lines.len());
        buffer.copy_from_slice(lines);
        buffer
    }
}

impl Drop for Buffer {
    fn drop(&mut self) {
        let bytes = size_of_val(&self.0[..]);
        if bytes == 0 || bytes > SPARE_BYTES / 2 {
            return;
        }
        // This fails only while the thread ends, when there is no one to keep the buffer for.
        let _ = SPARES.try_with(|spares| {
            let mut spares = spares.borrow_mut();
            if spares.bytes + bytes > SPARE_BYTES {
                *spares = Spares::default();
            }
            spares.bytes += bytes;
            spares.by_length.entry(self.0.len()).or_default().push(std::mem::take(&mut self.0));
        });
    }
}

impl Deref for Buffer {
    type Target = [Line];

    #[inline]
    fn deref(&self) -> &[Line] {
        &self.0
    }
}

impl DerefMut for Buffer {
    #[inline]
    fn deref_mut(&mut self) -> &mut [Line] {
        &mut self.0
    }
}

impl Clone for Buffer {
    fn clone(&self) -> Self {
        Self::copy_of(self)
    }
}

impl PartialEq for Buffer {
    fn eq(&self, other: &Self) -> bool {
        self[..] == other[..]
    }
}

impl fmt::Debug for Buffer {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Buffer({} lines)", self.len())
    }
}
