//! The laws of a commutative ring, and the promises of the provided methods.

use fastpoly::{
    BigInt, Ring,
    unstable::raw::{Bulk, OneByOne, View},
};

pub fn check<R: Ring>(ring: &R) {
    let mut elements = ring.random_elements(5, 1);
    elements.extend([0, 1, -1, 2].map(|n| ring.int(n)));
    check_on(ring, &elements);
    integers_map_homomorphically(ring);
    check_slices(ring, &|count, seed| ring.random_elements(count, seed));
}

/// The laws on all triples of `elements`, whose sums and products must not round.
pub fn check_on<R: Ring>(ring: &R, elements: &[R::Elem]) {
    for a in elements {
        single(ring, a);
        for b in elements {
            assert_eq!(ring.add(a, b), ring.add(b, a));
            assert_eq!(ring.mul(a, b), ring.mul(b, a));
            let round_trip = ring.add(&ring.sub(a, b), b);
            assert_eq!((&round_trip, ring.hash(&round_trip)), (a, ring.hash(a)));
            assert_eq!(a == b, ring.format(a) == ring.format(b));
            assert_eq!(a == b, ring.hash(a) == ring.hash(b));
            for c in elements {
                assert_eq!(ring.add(&ring.add(a, b), c), ring.add(a, &ring.add(b, c)));
                assert_eq!(ring.mul(&ring.mul(a, b), c), ring.mul(a, &ring.mul(b, c)));
                let expanded = ring.add(&ring.mul(a, c), &ring.mul(b, c));
                assert_eq!(ring.mul(&ring.add(a, b), c), expanded);
            }
        }
    }
}

fn single<R: Ring>(ring: &R, a: &R::Elem) {
    let (zero, one) = (ring.zero(), ring.one());
    assert_eq!(ring.add(a, &zero), *a);
    assert_eq!(ring.mul(a, &one), *a);
    assert_eq!(ring.add(a, &ring.neg(a)), zero);
    assert_eq!(ring.canonical(a.clone()), *a);
    assert_eq!(ring.is_zero(a), *a == zero);
    assert_eq!(ring.pow(a, 0), one);
    assert_eq!(ring.pow(a, 5), (0..5).fold(one.clone(), |power, _| ring.mul(&power, a)));
    match ring.inv(a) {
        Some(inverse) => assert_eq!(ring.mul(a, &inverse), one),
        None => assert!(*a == zero || !ring.is_field()),
    }
}

fn integers_map_homomorphically<R: Ring>(ring: &R) {
    let (a, b) = (BigInt::from(-3).pow(101), BigInt::from(7).pow(150));
    assert_eq!(ring.big_int(&(&a * &b)), ring.mul(&ring.big_int(&a), &ring.big_int(&b)));
    assert_eq!(ring.int(i64::MIN), ring.neg(&ring.pow(&ring.add(&ring.one(), &ring.one()), 63)));
    if let Some(characteristic) = ring.characteristic() {
        assert_eq!(ring.big_int(&characteristic.into()), ring.zero());
    }
}

/// A source of elements, by their number and a seed.
type Draw<'a, R> = &'a dyn Fn(usize, u64) -> Vec<<R as Ring>::Elem>;

/// Operations on slices against the same on single elements.
pub fn check_slices<R: Ring>(ring: &R, draw: Draw<R>) {
    fn results<R: Ring>(bulk: &impl Bulk<R>, draw: Draw<R>, len: usize) -> Vec<Vec<R::Elem>> {
        let [a, b] = [2, 3].map(|seed| draw(len, seed));
        let c = draw(4, 4);
        let mut results = vec![a; 9];
        bulk.add(&mut results[0], &b);
        bulk.sub(&mut results[1], &b);
        bulk.mul(&mut results[2], &b);
        bulk.scale(&mut results[3], &c[0]);
        bulk.add_scaled(&mut results[4], &c[0], &b);
        bulk.mul_add(&mut results[5], &b, &draw(len, 5));
        for (terms, values) in [0, 1, 4].into_iter().zip(&mut results[6..]) {
            bulk.horner(&c[..terms], &b, values);
        }
        results
    }
    for len in [0, 1, 7, 8, 67, 259] {
        assert_eq!(
            results(&ring.bulk(), draw, len),
            results(&OneByOne(ring), draw, len),
            "length {len}"
        );
    }
    for entries in [draw(400, 5), vec![ring.int(-1); 400]] {
        let matrix = View::new(&entries, 20, 20);
        for (rows, inner, cols) in [(0, 2, 3), (2, 0, 3), (2, 3, 0), (1, 5, 1), (17, 18, 19)] {
            let (a, b) = (matrix.block(1..rows + 1, 0..inner), matrix.block(0..inner, 1..cols + 1));
            assert_eq!(ring.bulk().matmul(a, b), OneByOne(ring).matmul(a, b));
        }
    }
}
