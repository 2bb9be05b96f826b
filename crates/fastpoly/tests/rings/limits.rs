//! Arguments that are out of the ordinary, and questions that could cost more than their job.

use fastpoly::{
    BigUint, BigZn, Error, Extension, Integers, MPoly, Poly, Rationals, Ring, Zn,
    unstable::raw::Bulk,
};

/// Z/7, whose operations accept nothing but normal forms.
#[derive(Clone, Debug, PartialEq)]
struct Strict;

impl Ring for Strict {
    type Elem = u8;

    fn zero(&self) -> u8 {
        0
    }

    fn one(&self) -> u8 {
        1
    }

    fn add(&self, a: &u8, b: &u8) -> u8 {
        assert!(*a < 7 && *b < 7);
        (a + b) % 7
    }

    fn sub(&self, a: &u8, b: &u8) -> u8 {
        self.add(a, &self.mul(&6, b))
    }

    fn mul(&self, a: &u8, b: &u8) -> u8 {
        assert!(*a < 7 && *b < 7);
        a * b % 7
    }

    fn canonical(&self, a: u8) -> u8 {
        a % 7
    }
}

#[test]
fn points_and_bases_are_brought_to_normal_form() {
    assert_eq!(Poly::new(&Strict, [1, 0, 1]).evaluate(&10), 3);
    assert_eq!(MPoly::new(&Strict, &[2, 2], [1, 0, 0, 1]).unwrap().evaluate(&[10, 11]), Ok(6));
    assert_eq!([1, 2].map(|exponent| Strict.pow(&10, exponent)), [3, 2]);
    let half = fastpoly::BigRational::new_raw(2.into(), 4.into());
    assert_eq!(Rationals.format(&Rationals.pow(&half, 2)), "1/4");
}

#[test]
#[should_panic = "too many random elements"]
fn a_random_polynomial_beyond_the_memory_panics() {
    Poly::random(&Zn::baby_bear(), usize::MAX, 0);
}

#[test]
fn a_power_whose_numbers_outgrow_the_memory_is_an_error() {
    assert_eq!(Poly::from_ints(&Integers, [3]).pow(u64::MAX), Err(Error::TooLarge));
    assert_eq!(Poly::from_ints(&Integers, [1, 1]).pow(1 << 24), Err(Error::TooLarge));
    let third = Poly::constant(&Rationals, Rationals.inv(&Rationals.int(3)).unwrap());
    assert_eq!(third.pow(1 << 60), Err(Error::TooLarge));
    let golden = Extension::new(&Poly::from_ints(&Integers, [-1, -1, 1])).unwrap();
    assert_eq!(Poly::constant(&golden, golden.generator()).pow(1 << 60), Err(Error::TooLarge));
}

#[test]
fn a_power_that_stays_small_is_computed() {
    let minus_one = Poly::from_ints(&Integers, [-1]);
    assert_eq!(minus_one.pow(u64::MAX), Ok(minus_one));
    let power = Poly::from_ints(&Integers, [3]).pow(10_000).unwrap();
    assert_eq!(power.coeffs(), [fastpoly::BigInt::from(3).pow(10_000)]);
    // Modulo t², the powers of 1 + ct are 1 + nct.
    let dual = Extension::new(&Poly::from_ints(&Integers, [0, 0, 1])).unwrap();
    let with =
        |shift: u32| Poly::constant(&dual, dual.element([1.into(), Integers.one() << shift]));
    assert_eq!(with(5000).pow(1 << 62), Ok(with(5062)));
}

#[test]
fn a_dear_test_for_a_field_waits_for_a_job_that_repays_it() {
    let mersenne = |bits: u32| BigZn::<4>::new((BigUint::from(1u8) << bits) - 1u8).unwrap();
    assert_eq!(mersenne(127).bulk().is_field_within(0.0), Some(true));
    assert_eq!(mersenne(9689).bulk().is_field_within(1e6), None);
    // One round exposes a composite, and an answer that is known is free.
    assert_eq!(mersenne(1277).bulk().is_field_within(1e7), Some(false));
    let prime = mersenne(1279);
    assert_eq!(prime.bulk().is_field_within(1e7), None);
    assert_eq!(prime.bulk().is_field_within(1e12), Some(true));
    assert_eq!(prime.bulk().is_field_within(0.0), Some(true));

    let binomial = |degree, c| {
        let h = Poly::monomial(&Rationals, Rationals.one(), degree).unwrap();
        Extension::new(&(h + Poly::from_ints(&Rationals, [c]))).unwrap()
    };
    assert_eq!(binomial(3, 2).bulk().is_field_within(0.0), Some(true));
    assert_eq!(binomial(1024, 1).bulk().is_field_within(1e9), None);
}

#[test]
fn the_order_of_an_extension_saturates() {
    let of_degree = |degree| {
        let ring = Zn::new(3).unwrap();
        Extension::new(&Poly::monomial(&ring, 1, degree).unwrap()).unwrap().bulk().small_order()
    };
    assert_eq!([of_degree(5), of_degree(100_000)], [Some(243), Some(usize::MAX)]);
    assert_eq!(Integers.bulk().small_order(), None);
}

#[test]
fn footprints_count_the_heap() {
    use fastpoly::unstable::memory::{Footprint, bytes_of};

    let numbers = vec![Integers.one() << 7999; 5000];
    assert_eq!(bytes_of(&Integers, &numbers), size_of_val(&numbers[..]) as f64 + 5e6);
    let footprint = Footprint::of(&Integers);
    assert_eq!(footprint.elements(5000.0, 8000.0), bytes_of(&Integers, &numbers));

    let ring = Extension::new(&Poly::monomial(&Zn::baby_bear(), 1, 100).unwrap()).unwrap();
    let (footprint, elements) = (Footprint::of(&ring), ring.random_elements(3, 1));
    assert_eq!(bytes_of(&ring, &elements), size_of_val(&elements[..]) as f64 + 2400.0);
    // A product keeps twice the room.
    assert_eq!(footprint.elements(3.0, 99.0), bytes_of(&ring, &elements) + 2400.0);
}
