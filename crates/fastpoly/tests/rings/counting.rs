//! Operation counts, which grow as the paper says.

use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use fastpoly::{Poly, Ring, SubproductTree, Zn, unstable::raw};

/// A prime field without fast paths, which counts its sums and products.
#[derive(Clone, Debug)]
struct Counting {
    field: Zn,
    operations: &'static AtomicU64,
}

impl Counting {
    fn count(&self, result: u64) -> u64 {
        self.operations.fetch_add(1, Relaxed);
        result
    }
}

impl PartialEq for Counting {
    fn eq(&self, other: &Self) -> bool {
        self.field == other.field
    }
}

impl Ring for Counting {
    type Elem = u64;

    fn zero(&self) -> u64 {
        0
    }

    fn one(&self) -> u64 {
        1
    }

    fn add(&self, a: &u64, b: &u64) -> u64 {
        self.count(self.field.add(a, b))
    }

    fn sub(&self, a: &u64, b: &u64) -> u64 {
        self.count(self.field.sub(a, b))
    }

    fn mul(&self, a: &u64, b: &u64) -> u64 {
        self.count(self.field.mul(a, b))
    }

    fn inv(&self, a: &u64) -> Option<u64> {
        self.field.inv(a)
    }

    fn int(&self, n: i64) -> u64 {
        self.field.int(n)
    }
}

/// The exponent e for which the operations of `work` grow as nᵉ between two `sizes`. It is 2 for
/// the classical algorithms, and above 1.58 for those built on Karatsuba's product.
fn exponent(sizes: [usize; 2], work: fn(&Counting, &[u64], &[u64])) -> f64 {
    let [small, large] = sizes.map(|n| {
        let ring = Counting { field: Zn::mersenne31(), operations: Box::leak(Box::default()) };
        work(&ring, &Vec::from_iter(0..n as u64), &ring.field.random_elements(n, 1));
        ring.operations.load(Relaxed) as f64
    });
    (large / small).log(sizes[1] as f64 / sizes[0] as f64)
}

#[test]
fn products_are_soft_linear() {
    let exponent = exponent([1 << 10, 1 << 14], |ring, a, b| drop(raw::mul(ring, a, b)));
    assert!((1.0..1.25).contains(&exponent), "{exponent}");
}

#[test]
fn evaluation_is_soft_linear() {
    let exponent = exponent([1 << 11, 1 << 13], |ring, points, coeffs| {
        SubproductTree::new(ring, points).evaluate(&Poly::new(ring, coeffs.to_vec())).unwrap();
    });
    assert!((1.0..1.45).contains(&exponent), "{exponent}");
}

#[test]
fn interpolation_is_soft_linear() {
    let exponent = exponent([1 << 11, 1 << 13], |ring, points, values| {
        Poly::interpolate(ring, points, values).unwrap();
    });
    assert!((1.0..1.45).contains(&exponent), "{exponent}");
}
