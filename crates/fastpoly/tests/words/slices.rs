use fastpoly::unstable::raw::{Bulk, View, invert_all};

use super::*;

#[test]
fn any_word_stands_for_its_residue() {
    for ring in rings() {
        let n = ring.modulus();
        let words = [0, 1, n / 2, n - 1, n, n.saturating_add(1), u64::MAX];
        for (a, b) in words.iter().flat_map(|&a| words.map(|b| (a, b))) {
            assert_eq!(ring.mul(&a, &b), mul_add(&ring, a, b, 0));
            assert_eq!(ring.add(&a, &b), mul_add(&ring, a, 1, b));
            assert_eq!(ring.sub(&a, &b), mul_add(&ring, b, n - 1, a));
        }
    }
}

/// Where an estimated quotient leaves the sign of the remainder in doubt.
#[test]
fn products_that_land_near_zero_a_quarter_or_a_half_of_the_modulus() {
    for ring in rings() {
        let n = ring.modulus();
        let near = [0, n / 4, n / 2, n - n / 4].map(|r| (0..9).map(move |k| (r, k)));
        for (r, k) in near.into_iter().flatten() {
            let target = mul_add(&ring, 4, n - 1, mul_add(&ring, r, 1, k));
            let (mut a, b) = (ring.random_elements(40, k), ring.random_elements(40, r));
            let rest = |(&a, &b)| mul_add(&ring, mul_add(&ring, a, b, 0), n - 1, target);
            let c: Vec<_> = a.iter().zip(&b).map(rest).collect();
            ring.bulk().mul_add(&mut a, &b, &c);
            assert_eq!(a, [target; 40], "{ring:?}");
        }
    }
}

#[test]
fn entrywise_operations() {
    for (ring, len) in rings().flat_map(|ring| [1, 7, 8, 33, 200].map(|len| (ring.clone(), len))) {
        for (a, b) in data(&ring, len, 1).into_iter().zip(data(&ring, len, 2)) {
            let (bulk, c, minus) = (ring.bulk(), b[0], ring.modulus() - 1);
            let check = |fast: &dyn Fn(&mut [u64]), slow: &dyn Fn(u64, u64) -> u64| {
                let mut result = a.clone();
                fast(&mut result);
                let expected: Vec<_> = a.iter().zip(&b).map(|(&a, &b)| slow(a, b)).collect();
                assert_eq!(result, expected, "{ring:?} {len}");
            };
            check(&|a| bulk.add(a, &b), &|a, b| mul_add(&ring, b, 1, a));
            check(&|a| bulk.sub(a, &b), &|a, b| mul_add(&ring, b, minus, a));
            check(&|a| bulk.mul(a, &b), &|a, b| mul_add(&ring, a, b, 0));
            check(&|c| bulk.mul_add(c, &b, &a), &|a, b| mul_add(&ring, a, b, a));
            check(&|a| bulk.scale(a, &c), &|a, _| mul_add(&ring, a, c, 0));
            check(&|a| bulk.add_scaled(a, &c, &b), &|a, b| mul_add(&ring, b, c, a));
            check(&|values| bulk.horner(&a, &b, values), &|_, x| horner(&ring, &a, x));
            check(&|values| bulk.horner(&[], &b, values), &|_, _| 0);
        }
    }
}

/// The inner dimensions pass the capacity of every lazy sum but that of the portable wide lanes,
/// which the next test does.
#[test]
fn matrix_products() {
    let shapes = [
        (1, 1, 1),
        (2, 9, 40),
        (3, 3, 3),
        (4, 16, 16),
        (5, 17, 33),
        (9, 40, 600),
        (67, 130, 9),
        (3, 4100, 3),
    ];
    for ring in rings() {
        shapes.into_iter().for_each(|shape| check_matmul(&ring, shape));
    }
}

#[test]
fn matrix_products_with_very_long_sums() {
    for ring in rings().filter(|ring| ring.modulus() == (1 << 50) - 27) {
        check_matmul(&ring, (3, 70_000, 3));
    }
}

fn check_matmul(ring: &Zn, (rows, inner, cols): (usize, usize, usize)) {
    // On narrow and on wide lanes, the last data are p − 1 in Montgomery form.
    let worst = [32, 52, 64].map(|bits| ring.neg(&ring.inv(&ring.pow(&2, bits)).unwrap_or(1)));
    let filled = worst.map(|c| (vec![c; rows * inner], vec![c; inner * cols]));
    for (a, b) in
        data(ring, rows * inner, 3).into_iter().zip(data(ring, inner * cols, 4)).chain(filled)
    {
        let entry = |i, j| {
            (0..inner).fold(0, |sum, k| mul_add(ring, a[i * inner + k], b[k * cols + j], sum))
        };
        let expected: Vec<_> = (0..rows * cols).map(|e| entry(e / cols, e % cols)).collect();
        let fast = ring.bulk().matmul(View::new(&a, rows, inner), View::new(&b, inner, cols));
        assert_eq!(fast, expected, "{ring:?} {rows}×{inner}×{cols}");
    }
}

#[test]
fn many_inverses_or_the_culprit() {
    let ring = Zn::new(1009 * 1013).unwrap();
    let mut elements: Vec<u64> = (1..1000).collect();
    let inverses = invert_all(&ring, &elements).unwrap();
    assert!(elements.iter().zip(inverses).all(|(&a, b)| mul_add(&ring, a, b, 0) == 1));
    elements[700] = 2026;
    assert_eq!(invert_all(&ring, &elements), Err(700));
}
