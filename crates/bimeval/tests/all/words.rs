//! Word-size rings, and the plain `u128` Horner loop that every algorithm is held against.

use bimeval::{Evaluator, MPoly, Options, Plan, Ring, Simd, Zn, unstable::following};

pub const NTT_PRIME: u64 = 998_244_353;

pub const PRIMES: [u64; 9] = [
    NTT_PRIME,
    1_000_000_007,
    2_013_265_921,
    (1 << 31) - 1,
    (1 << 32) - 5,
    (1 << 50) - (1 << 14) + 1,
    (1 << 60) - 93,
    0xffff_ffff_0000_0001,
    u64::MAX - 58,
];

/// The recipes of `nz`.
pub const NZ: [&str; 4] = ["nz(chunks)", "nz(two-cosets)", "nz(nodes)", "nz(cauchy)"];

/// The options that ask for the recipe with this `outline`.
pub fn by_recipe(outline: &'static str) -> Options {
    following(Options::new(), outline)
}

/// The integers modulo `n` on each back end.
pub fn on_each_back_end(n: u64) -> impl Iterator<Item = Zn> {
    Simd::available().map(move |simd| Zn::new(n).unwrap().with_simd(simd))
}

/// One vector for each coordinate.
pub fn random_points<R: Ring>(ring: &R, variables: usize, count: usize) -> Vec<Vec<R::Elem>> {
    (0..variables).map(|axis| ring.random_elements(count, 100 + axis as u64)).collect()
}

pub fn slices<E>(points: &[Vec<E>]) -> Vec<&[E]> {
    points.iter().map(Vec::as_slice).collect()
}

fn horner(n: u128, coeffs: &[u64], shape: &[usize], point: &[u64]) -> u128 {
    let (x, slab) = (u128::from(point[0]) % n, coeffs.len() / shape[0]);
    let (mut value, mut end) = (0, coeffs.len());
    // These tests are not optimised, and an iterator would take most of their time.
    while end > 0 {
        let c = match slab {
            1 => coeffs[end - 1] as u128,
            _ => horner(n, &coeffs[end - slab..end], &shape[1..], &point[1..]),
        };
        (value, end) = ((value * x + c) % n, end - slab);
    }
    value
}

/// The value of the array `coeffs` at point number `k`.
pub fn plain_value(n: u64, coeffs: &[u64], shape: &[usize], points: &[Vec<u64>], k: usize) -> u64 {
    let point: Vec<_> = points.iter().map(|column| column[k]).collect();
    horner(n.into(), coeffs, shape, &point) as u64
}

/// Evaluates, and compares at all points, or at points spread over them if that would be slow.
#[track_caller]
pub fn check(p: &MPoly<Zn>, points: &[Vec<u64>], options: Options) -> Plan {
    const BUDGET: usize = 300_000;
    let (ring, count) = (p.ring(), points[0].len());
    let evaluator = Evaluator::with_options(p.clone(), options).unwrap();
    let (values, plan) = evaluator.evaluate_with_progress(&slices(points), |_| ()).unwrap();
    assert_eq!(values.len(), count);
    let stride = (count * p.coeffs().len() / BUDGET).min(count / 8) | 1;
    for k in (0..count).rev().step_by(stride) {
        let expected = plain_value(ring.modulus(), p.coeffs(), p.shape(), points, k);
        assert_eq!(values[k], expected, "point {k} in {ring:?} by\n{plan}");
    }
    plan
}
