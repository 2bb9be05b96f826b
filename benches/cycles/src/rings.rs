//! The loops of `fastpoly` on plain words and on floats.

use std::hint::black_box;

use fastpoly::{
    Complexes, Reals, Ring, Simd, Zn,
    unstable::raw::{Bulk, View},
};

use crate::trace;

/// A multiple of the points that Horner's rule takes at a time on each back end.
const POINTS: usize = 160;

/// The side of a product of real matrices.
const SIDE: usize = 32;

/// Horner's rule with so many `steps`.
fn horner<R: Ring>(name: &str, ring: &R, steps: usize) {
    let (coeffs, points) = (ring.random_elements(steps + 1, 1), ring.random_elements(POINTS, 2));
    let (bulk, mut values) = (ring.bulk(), points.clone());
    trace(&format!("Horner's rule, {name}"), bulk.simd(), steps * POINTS, &mut || {
        bulk.horner(&coeffs, &points, &mut values);
    });
}

pub fn words(simd: Simd) {
    horner("BabyBear", &Zn::baby_bear().with_simd(simd), 64);
    horner("an even word", &Zn::new(u64::MAX - 1).expect("a modulus").with_simd(simd), 16);
}

pub fn floats(simd: Simd) {
    let reals = Reals::new().with_simd(simd);
    horner("f64", &reals, 128);
    horner("complex", &Complexes::new().with_simd(simd), 64);
    let entries = reals.random_elements(SIDE * SIDE, 5);
    let matrix = View::new(&entries, SIDE, SIDE);
    trace("matrix product, f64", simd, SIDE.pow(3), &mut || {
        black_box(reals.bulk().matmul(matrix, matrix));
    });
}
