//! Dense arrays, stored with the last axis contiguous.

use crate::{Error, Result, Ring, memory};

/// Rows and columns of the tiles in which [`transpose`] works.
const TILE: usize = 16;

/// The number of entries in an array of this `shape`.
///
/// # Errors
/// If `shape` is empty, or the array could not be allocated.
pub fn size_of_shape<R: Ring>(shape: &[usize]) -> Result<usize> {
    let size = entries(shape)?;
    let bytes = size as f64 * size_of::<R::Elem>() as f64;
    if memory::has_room(bytes) { Ok(size) } else { Err(Error::TooLarge) }
}

/// An error if there is no room for so many `bytes`.
pub fn weigh(bytes: f64) -> Result<()> {
    if memory::has_room(bytes) { Ok(()) } else { Err(Error::TooLarge) }
}

/// The number of entries in an array of this `shape` that need not be allocated.
pub(crate) fn entries(shape: &[usize]) -> Result<usize> {
    if shape.is_empty() {
        let reason = "a polynomial needs at least one variable";
        return Err(Error::InvalidArgument(reason.into()));
    }
    shape.iter().try_fold(1usize, |size, &n| size.checked_mul(n)).ok_or(Error::TooLarge)
}

/// The array `coeffs` of shape `from`, with each axis cut or padded with zeros to the shape `to`.
#[inline(never)]
pub fn reshape<R: Ring>(
    ring: &R,
    coeffs: &[R::Elem],
    from: &[usize],
    to: &[usize],
) -> Vec<R::Elem> {
    fn copy<E: Clone>(source: &[E], from: &[usize], target: &mut [E], to: &[usize]) {
        if let ([from], [to]) = (from, to) {
            let shared = *from.min(to);
            return target[..shared].clone_from_slice(&source[..shared]);
        }
        let targets = target.chunks_mut(target.len() / to[0]);
        for (source, target) in source.chunks(source.len() / from[0]).zip(targets) {
            copy(source, &from[1..], target, &to[1..]);
        }
    }
    let mut reshaped = vec![ring.zero(); to.iter().product()];
    if !coeffs.is_empty() && !reshaped.is_empty() {
        copy(coeffs, from, &mut reshaped, to);
    }
    reshaped
}

/// The matrix of this `width`, stored by rows, whose columns are all `factors`.
#[inline(never)]
pub fn for_rows<E: Clone>(factors: &[E], width: usize) -> Vec<E> {
    let mut repeated = Vec::with_capacity(factors.len() * width);
    factors.iter().for_each(|factor| repeated.resize(repeated.len() + width, factor.clone()));
    repeated
}

/// The positions of `keys`, from that of the least up. Equal keys keep their order.
///
/// Each closure that sorts is a long function, so the crates sort by this one.
pub fn ascending(keys: &mut dyn Iterator<Item = u64>) -> Vec<usize> {
    let mut keyed: Vec<_> = keys.zip(0..).collect();
    keyed.sort_unstable();
    keyed.into_iter().map(|(_, k)| k).collect()
}

/// The transpose of a `rows × cols` matrix; both are stored by rows.
#[inline(never)]
pub fn transpose<E: Clone>(entries: &[E], rows: usize, cols: usize) -> Vec<E> {
    assert_eq!(entries.len(), rows * cols);
    let mut transposed = entries.to_vec();
    if rows > 1 && cols > 1 {
        for top in (0..rows).step_by(TILE) {
            let bottom = rows.min(top + TILE);
            for (j, column) in transposed.chunks_mut(rows).enumerate() {
                for (entry, i) in column[top..bottom].iter_mut().zip(top..) {
                    entry.clone_from(&entries[i * cols + j]);
                }
            }
        }
    }
    transposed
}
