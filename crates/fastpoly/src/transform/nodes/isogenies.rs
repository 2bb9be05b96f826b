//! A chain of 2-isogenies whose kernel lies in a prime field, as in the ECFFT of Ben-Sasson, Carmon,
//! Kopparty and Levit.
//!
//! The curve `y² = x(x² + (4r² − 2)x + 1)` has the isogeny `x → (x − 1)² / (4rx)`, to the curve whose r′
//! has `4r′² − 2 = r + 1/r`. In the coordinate `u = (x − 1)/(x + 1)` that is the map
//! `u → (u² − r(1 − u²)) / (u² + r(1 − u²))`.
//!
//! The chain grows backwards, from its last curve. Each step takes a square root for the curve before, and
//! one for a generator of the kernel so far. About every other step finds both, so many curves start side by side.

use fastpoly_simd::unstable::{Buffer, Channel};
use rustc_hash::FxHashMap;

use super::planes::pow;
use crate::{Ring, Zn, slices, threads::checkpoint};

/// The curves that start together.
const MOST_AT_ONCE: usize = 512;

/// The curves that are tried, for each node of one set.
const BUDGET: usize = 32;

/// `[A, B, C, D]`, for `u → (Au² + B) / (Cu² + D)`.
pub(super) type Map = [u64; 4];

/// The first curve of a chain.
#[derive(Clone, Copy)]
struct Curve {
    r: u64,
    /// A generator of the kernel, as the numerator and the denominator of its u.
    generator: [u64; 2],
    /// The number of the next curve among those of the step before.
    next: usize,
}

/// A chain of `depth` maps, unless none is found within the budget. It depends on the field alone.
pub(super) fn search(field: &Zn, roots: &SquareRoots, depth: usize) -> Option<Vec<Map>> {
    let at_once = MOST_AT_ONCE.min(1 << depth);
    let attempt = |seed: usize| {
        checkpoint();
        let last = field.random_elements(at_once, seed as u64).into_iter().filter(|&r| r != 0);
        let mut steps = vec![Vec::from_iter(last.map(|r| Curve { r, generator: [0, 1], next: 0 }))];
        while steps.len() < depth {
            let mut curves = curves_before(field, roots, &steps[steps.len() - 1]);
            curves.truncate(at_once);
            steps.push(Some(curves).filter(|curves| !curves.is_empty())?);
        }
        let mut number = 0;
        let map = |curves: &Vec<Curve>| {
            let Curve { r, next, .. } = curves[number];
            number = next;
            [field.add(&1, &r), field.neg(&r), field.sub(&1, &r), r]
        };
        Some(steps.iter().rev().map(map).collect())
    };
    (0..(BUDGET << depth) / at_once).find_map(attempt)
}

/// The curves with an isogeny to one of these, on which the kernel is still in the field.
fn curves_before(field: &Zn, roots: &SquareRoots, curves: &[Curve]) -> Vec<Curve> {
    let square = |a: u64| field.mul(&a, &a);
    let discriminants: Vec<_> =
        curves.iter().map(|curve| field.sub(&square(curve.r), &1)).collect();
    let (mut candidates, mut squares) = (Vec::new(), Vec::new());
    for (next, (curve, root)) in curves.iter().zip(roots.of(&discriminants)).enumerate() {
        let (Some(root), [a, b]) = (root, curve.generator) else { continue };
        for r in [field.add(&curve.r, &root), field.sub(&curve.r, &root)].map(square) {
            // The preimages of a/b have u² = r(b + a) / (b − a + r(b + a)).
            let numerator = field.mul(&r, &field.add(&b, &a));
            let denominator = field.add(&field.sub(&b, &a), &numerator);
            squares.push(field.mul(&numerator, &denominator));
            candidates.push(Curve { r, generator: [0, denominator], next });
        }
    }
    let lifted = |(curve, root): (Curve, Option<u64>)| {
        Some(Curve { generator: [root?, curve.generator[1]], ..curve })
    };
    candidates.into_iter().zip(roots.of(&squares)).filter_map(lifted).collect()
}

/// Square roots modulo a prime `p = 2ˢq + 1` with a small s, many at a time.
///
/// The square of `a^((q+1)/2)` is a times `a^q`, which is a root of unity of order 2ˢ.
pub(super) struct SquareRoots<'a> {
    field: &'a Zn,
    channel: &'a Channel,
    /// q.
    odd: u64,
    /// For each of those roots that is a square, the inverse of a square root.
    corrections: FxHashMap<u64, u64>,
}

impl<'a> SquareRoots<'a> {
    pub(super) fn new(field: &'a Zn, channel: &'a Channel) -> Self {
        let (p, order) = (channel.p(), channel.max_len());
        let generator =
            (2..p).find(|a| field.pow(a, p / 2) != 1).expect("half of all units are no squares");
        let roots = slices::powers(field, &field.pow(&generator, p / order), order as usize + 1);
        let pairs = roots.iter().step_by(2).zip(roots.iter().rev()).take(order as usize / 2);
        Self { field, channel, odd: p / order, corrections: pairs.map(|(a, b)| (*a, *b)).collect() }
    }

    /// A root of each of the `elements` that is a square, and not zero.
    pub(super) fn of(&self, elements: &[u64]) -> Vec<Option<u64>> {
        let (field, channel, mut powers) = (self.field, self.channel, vec![1; elements.len()]);
        if self.odd > 1 {
            let mut plane = Buffer::dirty(elements.len().div_ceil(channel.per_line()));
            channel.encode(elements, channel.p() - 1, &mut plane);
            channel.decode(&pow(channel, &plane, self.odd / 2), 0, 1, &mut powers);
        }
        let root = |(a, power): (&u64, u64)| {
            let guess = field.mul(a, &power);
            Some(field.mul(&guess, self.corrections.get(&field.mul(&guess, &power))?))
        };
        elements.iter().zip(powers).map(root).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Simd;

    fn chain(p: u64, depth: usize) -> Option<Vec<Map>> {
        let (field, channel) = (Zn::new(p).unwrap(), Channel::new(p, Simd::best()).unwrap());
        search(&field, &SquareRoots::new(&field, &channel), depth)
    }

    #[test]
    fn a_search_ends_where_no_curve_has_such_a_kernel() {
        // The orders of all curves modulo 1499 lie between 1423 and 1577.
        assert_eq!(chain(1499, 5).map(|maps| maps.len()), Some(5));
        assert_eq!(chain(1499, 10), None);
    }

    #[test]
    fn the_squares_and_no_other_elements_have_roots() {
        for p in [3, 5, 97, 257, 1031, 3329] {
            let (field, channel) = (Zn::new(p).unwrap(), Channel::new(p, Simd::best()).unwrap());
            let roots = SquareRoots::new(&field, &channel).of(&Vec::from_iter(0..p));
            assert_eq!(roots.iter().flatten().count() as u64, p / 2);
            assert!(
                (0..p).zip(roots).all(|(a, root)| root.is_none_or(|root| root * root % p == a))
            );
        }
    }
}
