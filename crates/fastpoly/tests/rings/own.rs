//! Rings as a user writes them.

use fastpoly::{Ring, Zn, unstable::raw};

use crate::polynomials::naive_product;

/// The integers modulo a word, with only the required methods.
#[derive(Clone, Debug, PartialEq)]
pub struct Minimal(Zn);

pub fn minimal(n: u64) -> Minimal {
    Minimal(Zn::new(n).unwrap())
}

impl Ring for Minimal {
    type Elem = u64;

    fn zero(&self) -> u64 {
        0
    }

    fn one(&self) -> u64 {
        1
    }

    fn add(&self, a: &u64, b: &u64) -> u64 {
        self.0.add(a, b)
    }

    fn sub(&self, a: &u64, b: &u64) -> u64 {
        self.0.sub(a, b)
    }

    fn mul(&self, a: &u64, b: &u64) -> u64 {
        self.0.mul(a, b)
    }
}

crate::every_test! {
    without_small_units: minimal(6u64.pow(24)), 100;
}

/// The default `inv` knows only ±1: that covers 2 modulo 3, 3 modulo 4, and neither modulo 6²⁴.
#[test]
fn each_radix_gives_the_product_on_both_sides_of_its_cut_off() {
    for (n, from) in [(3, 512), (4, 1024), (6u64.pow(24), 2048)] {
        let ring = minimal(n);
        for (short, long) in [(from - 1, from), (from, from + 1), (from, from + 2)] {
            let (a, b) = (ring.random_elements(short, 1), ring.random_elements(long, 2));
            assert!(raw::mul(&ring, &a, &b) == naive_product(&ring, &a, &b), "{n}, {short}");
        }
    }
}

#[test]
fn nested_transforms_agree_with_the_built_in_ring() {
    let ring = minimal(6u64.pow(24));
    let (a, b) = (ring.random_elements(5000, 1), ring.random_elements(14_000, 2));
    assert!(raw::mul(&ring, &a, &b) == raw::mul(&ring.0, &a, &b));
}
