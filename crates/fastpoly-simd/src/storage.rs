//! Memory for lines, on huge pages where there is much of it.

use std::ops::{Deref, DerefMut};

use crate::Line;

/// Zeroed lines. Linux hands out a huge page several times faster than as many small ones, and the
/// kernels, which stride over many planes at once, then rarely miss the address cache.
pub(crate) enum Storage {
    Heap(Vec<Line>),
    /// With the number of lines.
    #[cfg(target_os = "linux")]
    Mapped(memmap2::MmapMut, usize),
}

impl Storage {
    pub(crate) fn new(lines: usize) -> Self {
        #[cfg(target_os = "linux")]
        if let Some(pages) = huge_pages(lines) {
            return Self::Mapped(pages, lines);
        }
        Self::Heap(vec![Line::default(); lines])
    }
}

#[cfg(target_os = "linux")]
fn huge_pages(lines: usize) -> Option<memmap2::MmapMut> {
    const HUGE_PAGE: usize = 2 << 20;
    let bytes = lines.checked_mul(size_of::<Line>()).filter(|&bytes| bytes >= HUGE_PAGE)?;
    let pages = memmap2::MmapMut::map_anon(bytes.checked_next_multiple_of(HUGE_PAGE)?).ok()?;
    // Small pages serve too.
    _ = pages.advise(memmap2::Advice::HugePage);
    Some(pages)
}

impl Default for Storage {
    fn default() -> Self {
        Self::Heap(Vec::new())
    }
}

impl Deref for Storage {
    type Target = [Line];

    #[inline]
    fn deref(&self) -> &[Line] {
        match self {
            Self::Heap(lines) => lines,
            #[cfg(target_os = "linux")]
            Self::Mapped(pages, lines) => &bytemuck::cast_slice(pages)[..*lines],
        }
    }
}

impl DerefMut for Storage {
    #[inline]
    fn deref_mut(&mut self) -> &mut [Line] {
        match self {
            Self::Heap(lines) => lines,
            #[cfg(target_os = "linux")]
            Self::Mapped(pages, lines) => &mut bytemuck::cast_slice_mut(pages)[..*lines],
        }
    }
}
