use fastpoly::unstable::raw::{mul, mul_range};

use super::*;

#[test]
fn products_on_both_sides_of_each_switch() {
    let shapes =
        [(0, 5), (1, 1), (13, 40), (14, 14), (14, 19), (16, 17), (17, 17), (33, 33), (64, 65)];
    let longer =
        [(65, 65), (80, 81), (81, 81), (128, 129), (129, 129), (20, 140), (14, 225), (15, 3000)];
    for ring in rings() {
        for (m, n) in shapes.into_iter().chain(longer) {
            for (a, b) in data(&ring, m, 1).iter().zip(data(&ring, n, 2)) {
                assert_eq!(mul(&ring, a, &b), product(&ring, a, &b), "{ring:?} {m}×{n}");
                assert_eq!(mul(&ring, a, a), product(&ring, a, a), "{ring:?} {m}²");
            }
        }
    }
}

/// These pass the two-adicity of 12289 and of 2⁵⁰ − 2¹⁴ + 1, and the size of a leaf.
#[test]
fn long_products_in_sampled_coefficients() {
    for ring in rings() {
        for (m, n) in [(2048, 2049), (3000, 4000), (8192, 8193), (8193, 8193), (20_000, 30_000)] {
            for (a, b) in data(&ring, m, 3).iter().zip(data(&ring, n, 4)) {
                let fast = mul(&ring, a, &b);
                assert_eq!(fast.len(), m + n - 1);
                for k in (0..fast.len()).step_by(fast.len() / 7).chain([m - 1, fast.len() - 1]) {
                    assert_eq!(fast[k], product_coeff(&ring, a, &b, k), "{ring:?} {m}×{n} at {k}");
                }
            }
        }
    }
}

#[test]
fn partial_products() {
    for ring in rings() {
        for (m, n) in [(0, 3), (5, 9), (64, 127), (65, 128), (100, 100), (30, 600)] {
            let (a, b) = (ring.random_elements(m, 5), ring.random_elements(n, 6));
            let mut whole = product(&ring, &a, &b);
            whole.resize(m + n + 9, 0);
            for range in
                [0..0, 0..1, 0..n, m..n, m / 2..n + 1, n - 1..n, n..m + n, m + n..m + n + 9]
            {
                let part = mul_range(&ring, &a, &b, range.clone());
                assert_eq!(part, whole[range.clone()], "{ring:?} {m}×{n} {range:?}");
            }
        }
    }
}
