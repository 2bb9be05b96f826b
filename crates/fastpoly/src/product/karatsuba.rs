//! Products of short polynomials over any ring.

use crate::{Ring, bulk::Bulk};

/// The length of the shorter factor from which Karatsuba's split pays.
const KARATSUBA_FROM: usize = 24;

/// The product of two nonempty polynomials, in `a.len() · b.len()` multiply-adds.
pub fn schoolbook<R: Ring>(ring: &R, a: &[R::Elem], b: &[R::Elem]) -> Vec<R::Elem> {
    let (short, long) = if a.len() <= b.len() { (a, b) } else { (b, a) };
    let (bulk, mut product) = (ring.bulk(), vec![ring.zero(); a.len() + b.len() - 1]);
    for (i, c) in short.iter().enumerate() {
        crate::threads::checkpoint_before(long.len());
        bulk.add_scaled(&mut product[i..i + long.len()], c, long);
    }
    product
}

/// The product of two nonempty polynomials, in O(n^1.585) operations.
pub fn karatsuba<R: Ring>(ring: &R, a: &[R::Elem], b: &[R::Elem]) -> Vec<R::Elem> {
    let (short, long) = if a.len() <= b.len() { (a, b) } else { (b, a) };
    if short.len() < KARATSUBA_FROM || !ring.is_exact() {
        return schoolbook(ring, short, long);
    }
    let bulk = ring.bulk();
    let mut product = vec![ring.zero(); a.len() + b.len() - 1];
    let mut add_at = |at: usize, part: &[R::Elem]| bulk.add(&mut product[at..][..part.len()], part);
    let half = long.len().div_ceil(2);
    let (long_low, long_high) = long.split_at(half);
    if short.len() <= half {
        add_at(0, &karatsuba(ring, short, long_low));
        add_at(half, &karatsuba(ring, short, long_high));
        return product;
    }
    let (short_low, short_high) = short.split_at(half);
    let sum = |low: &[R::Elem], high: &[R::Elem]| {
        let mut sum = low.to_vec();
        bulk.add(&mut sum[..high.len()], high);
        sum
    };
    let low = karatsuba(ring, short_low, long_low);
    let high = karatsuba(ring, short_high, long_high);
    let mut middle = karatsuba(ring, &sum(short_low, short_high), &sum(long_low, long_high));
    bulk.sub(&mut middle, &low);
    bulk.sub(&mut middle[..high.len()], &high);
    add_at(0, &low);
    add_at(half, &middle);
    add_at(2 * half, &high);
    product
}
