//! The kernels of `fastpoly-simd`.

use std::hint::black_box;

use fastpoly_simd::{
    Simd,
    unstable::{Arithmetic, BinaryModulus, Carryless, Channel, Line, Packed, Width},
};

use crate::trace;

const PRIMES: [(&str, u64); 4] = [
    ("BabyBear", 2_013_265_921),
    ("998244353", 998_244_353),
    ("50 bits", 1_125_899_906_826_241),
    ("Goldilocks", 0xffff_ffff_0000_0001),
];

/// The length of a transform, and of an entrywise product.
const LEN: usize = 1024;

/// The rows and the columns of a bilinear form.
const SIDE: usize = 16;

/// The pairs of vectors that share a bilinear form, and the forms that share a pair.
const PAIRS: usize = 4;
const FORMS: usize = 2;

/// The rows of a matrix product, the terms of each sum, and the lines in a row of the result.
const ROWS: usize = 16;
const INNER: usize = 64;
const WIDTH: usize = 2;

/// A plane of `len` residues.
fn plane(channel: &Channel, len: usize) -> Vec<Line> {
    let mut plane = vec![Line::default(); len / channel.per_line()];
    channel.encode(&Vec::from_iter(1..=len as u64), len as u64, &mut plane);
    plane
}

pub fn residues(simd: Simd) {
    for (prime, p) in PRIMES {
        let channel = Channel::new(p, simd).or_else(|| Channel::full_word(p, simd)).expect("odd");
        let trace = |kernel: &str, units, call: &mut dyn FnMut()| {
            trace(&format!("{kernel}, {prime}"), simd, units, call);
        };
        let (mut a, b) = (plane(&channel, LEN), plane(&channel, LEN));
        let levels = |width: usize| LEN * (LEN / width).ilog2() as usize;
        trace("forward transform", levels(1), &mut || channel.forward(&mut a, 1, 1));
        trace("entrywise product", LEN, &mut || channel.mul(&mut a, &b));
        matrix_product(prime, &channel, simd);
        if channel.width() != Width::Narrow {
            continue;
        }
        trace("inverse transform", levels(1), &mut || channel.inverse(&mut a, 1, 1));
        trace("16 interleaved transforms", levels(16), &mut || channel.forward(&mut a, 16, 1));

        let (points, entry) = (channel.per_line(), &b[..1]);
        let forms = vec![Packed::new(&channel, SIDE, SIDE, |_| entry); FORMS];
        let vectors = [entry; PAIRS * SIDE];
        let mut values: Vec<_> = a.chunks_mut(1).take(PAIRS * FORMS).collect();
        trace("bilinear forms", FORMS * PAIRS * SIDE * SIDE * points, &mut || {
            channel.forms(&mut values, Some(&vectors), &forms, &vectors);
        });
    }
    matrix_product("3329", &Channel::new(3329, simd).expect("odd"), simd);
}

fn matrix_product(prime: &str, channel: &Channel, simd: Simd) {
    let cols = channel.per_line() * WIDTH;
    let [left, right] = [ROWS, cols].map(|side| plane(channel, side * INNER));
    let mut product = plane(channel, ROWS * cols);
    trace(&format!("matrix product, {prime}"), simd, ROWS * INNER * cols, &mut || {
        channel.matmul(&mut product, &left, &right, INNER, WIDTH);
    });
}

pub fn carryless(simd: Simd) {
    let (multiplier, words) = (Carryless::new(simd), Vec::from_iter(1..=256));
    trace("carry-less matrix product", simd, 4 * 32 * 8, &mut || {
        black_box(multiplier.matmul(&words[..128], &words, 32, 8));
    });
    // Three transforms of 128 words, which have five levels.
    trace("additive transform", simd, 3 * 128 * 5, &mut || {
        let digits = || vec![words[..64].to_vec()];
        black_box(multiplier.convolve_digits(digits(), digits()));
    });
    let (field, mut a) = (BinaryModulus::new(128, 0x87, multiplier), [u128::MAX; 64]);
    trace("entrywise product, GF(2^128)", simd, a.len(), &mut || {
        field.mul(&mut a, &[u128::MAX; 64]);
    });
}
