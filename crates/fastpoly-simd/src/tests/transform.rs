use super::{Case, GOLDILOCKS, for_each_case};
use crate::{MIN_TRANSFORM, Width, is_prime, pow_mod};

/// Small primes, some in common use, and the nearest to each limit of the lanes that have
/// transforms of length 2¹⁶.
fn primes() -> impl Iterator<Item = u64> {
    let nearest = |start: u128, step: i128| {
        let candidates = (1..).map(move |k| start.wrapping_add_signed(k * step) as u64);
        candidates.into_iter().find(|&p| is_prime(p)).unwrap()
    };
    let below = [29, 30, 31, 50, 62, 63, 64].map(|bits| nearest((1 << bits) + 1, -(1 << 16)));
    let above = [30, 31, 50].map(|bits| nearest((1 << bits) + 1, 1 << 16));
    let proth = [nearest((1 << 50) + 1, 1 << 32), nearest((1 << 63) + 1, -(1 << 32))];
    let common = [5, 97, 3329, 998_244_353, 2_130_706_433, GOLDILOCKS];
    common.into_iter().chain(below).chain(above).chain(proth)
}

/// Each length and width that the channel has transforms for, on both cosets.
fn shapes(t: &Case) -> Vec<(usize, usize)> {
    let widths = |total: usize| (0..=total.ilog2()).map(move |log| (total >> log, 1 << log));
    let small = (0..6).flat_map(|log| widths(MIN_TRANSFORM << log));
    let large = [(2048, 1), (4096, 1), (8192, 1), (1 << 15, 1), (4096, 4), (512, 32), (8, 2048)];
    small.chain(large).filter(|&(len, _)| 2 * len as u64 <= t.channel.max_len()).collect()
}

/// The point whose value is number `index` on a coset of `len` points.
fn point(t: &Case, len: usize, coset: usize, index: usize) -> u64 {
    let p = t.channel.p();
    let generator = (2..).find(|&a| pow_mod(a, p / 2, p) != 1).unwrap();
    let exponent = (coset * len + index).reverse_bits() >> (usize::BITS - 1 - len.ilog2());
    pow_mod(generator, (p - 1) / (2 * len as u64) * exponent as u64, p)
}

/// Asserts that `values` are those of the interleaved polynomials `coeffs`, at a few positions.
fn assert_values(t: &mut Case, values: &[u64], coeffs: &[u64], width: usize, coset: usize) {
    let total = values.len();
    for k in [0, total - 1, t.word() as usize % total, t.word() as usize % total] {
        let x = point(t, total / width, coset, k / width);
        let expected = t.horner(coeffs[k % width..].iter().step_by(width).copied(), x);
        assert_eq!(values[k], expected, "at {k} of {total}, width {width}, coset {coset}, {t:?}");
    }
}

/// The bound on unreduced coefficients.
fn lazy_bound(t: &Case) -> u64 {
    if t.channel.width() == Width::Full { t.channel.p() } else { 2 * t.channel.p() }
}

#[test]
fn forward_evaluates_and_inverse_undoes_it() {
    for_each_case(primes(), |t| {
        for (len, width) in shapes(t) {
            let (p, coset) = (t.channel.p(), t.word() as usize % 2);
            let coeffs = t.residues(len * width);
            let unreduced: Vec<_> = coeffs.iter().map(|c| c + (lazy_bound(t) - p)).collect();
            let mut plane = t.plane(&unreduced);
            t.channel.forward(&mut plane, width, coset);
            let values = t.words(&plane);
            assert!(values.iter().all(|&value| value < p));
            assert_values(t, &values, &coeffs, width, coset);

            t.channel.inverse(&mut plane, width, coset);
            let words = t.words(&plane);
            assert!(words.iter().all(|&word| word < lazy_bound(t)));
            let reduced: Vec<_> = words.iter().map(|word| word % p).collect();
            t.assert_words(&reduced, |k| t.mul(coeffs[k], len as u64));
        }
    });
}

#[test]
fn inverse_interpolates_extreme_values() {
    for_each_case(primes(), |t| {
        for (len, width) in shapes(t) {
            let (values, coset) = (t.residues(len * width), t.word() as usize % 2);
            let mut plane = t.plane(&values);
            t.channel.inverse(&mut plane, width, coset);
            t.channel.forward(&mut plane, width, coset);
            t.assert_holds(&plane, |k| t.mul(values[k], len as u64));
        }
    });
}
