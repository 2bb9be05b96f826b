//! Binary fields, and the extensions of Z/2 that compute in them, against arithmetic bit by bit.

use fastpoly::{
    BigZn, BinaryField, Extension, ExtensionElem, Model, Poly, Ring, Simd, Zn, model,
    unstable::{
        model::{Maps, Visitor},
        raw::{self, Bulk, View},
    },
};

use crate::polynomials::convolution;

/// Both sides of each change in the number of slots, digits and words.
const DEGREES: [usize; 22] =
    [1, 2, 3, 5, 6, 8, 11, 12, 13, 16, 21, 22, 31, 32, 33, 63, 64, 65, 96, 97, 127, 128];

fn field(degree: usize) -> BinaryField {
    BinaryField::of_degree(degree).unwrap()
}

crate::every_test! {
    bit: field(1), 300;
    bytes: field(8), 300;
    words: field(64), 300;
    portable: field(65).with_simd(Simd::Portable), 100;
    two_words: field(128), 300;
    four_words: Extension::of_degree(&two(), 163).unwrap(), 30;
    reducible: Slow { degree: 70, low_bits: 1 }.extension(&two()), 40;
    over_limbs: Slow { degree: 9, low_bits: 3 }.extension(&BigZn::<4>::new(2u32.into()).unwrap()), 30;
    tower: Extension::of_degree(&field(8), 3).unwrap(), 40;
}

fn two() -> Zn {
    Zn::new(2).unwrap()
}

/// Arithmetic modulo t^degree + low_bits, by shifts.
#[derive(Clone, Copy, Debug)]
struct Slow {
    degree: usize,
    low_bits: u128,
}

impl Slow {
    fn of(field: &BinaryField) -> Self {
        Self { degree: field.degree(), low_bits: field.low_bits() }
    }

    fn ones(self) -> u128 {
        u128::MAX >> (128 - self.degree)
    }

    /// For a reduced `a`, and any `b`.
    fn mul(self, a: u128, b: u128) -> u128 {
        (0..128 - b.leading_zeros()).rev().fold(0, |sum: u128, i| {
            (sum << 1 & self.ones())
                ^ ((sum >> (self.degree - 1)) * self.low_bits)
                ^ ((b >> i & 1) * a)
        })
    }

    fn value(self, coeffs: &[u128], x: u128) -> u128 {
        coeffs.iter().rfold(0, |value, c| self.mul(value, x) ^ c)
    }

    fn extension<R: Ring>(self, base: &R) -> Extension<R> {
        let h = (0..self.degree).map(|i| (self.low_bits >> i & 1) as i64).chain([1]);
        Extension::new(&Poly::from_ints(base, h)).unwrap()
    }
}

/// The sparsest field of each of the [`DEGREES`] and a dense one, on each back end.
fn fields() -> impl Iterator<Item = BinaryField> {
    let both = DEGREES.into_iter().flat_map(|degree| {
        let mut drawn = field(degree).random_elements(2000, 1).into_iter();
        [field(degree), drawn.find_map(|bits| BinaryField::new(degree, bits).ok()).unwrap()]
    });
    both.flat_map(|field| Simd::available().map(move |simd| field.with_simd(simd)))
}

/// Random elements, or for the seed zero those with all bits set.
fn draw(field: &BinaryField, count: usize, seed: u64) -> Vec<u128> {
    if seed == 0 { vec![Slow::of(field).ones(); count] } else { field.random_elements(count, seed) }
}

#[test]
fn any_bits_stand_for_their_remainder() {
    for field in fields() {
        let (slow, mut inputs) = (Slow::of(&field), self::field(128).random_elements(3, 2));
        inputs.extend([0, 1, 2, slow.ones(), slow.ones().wrapping_add(1), u128::MAX]);
        for a in &inputs {
            let rest = slow.mul(1, *a);
            assert_eq!((field.canonical(*a), field.is_zero(a)), (rest, rest == 0), "{field:?}");
            assert_eq!(field.inv(a).map(|b| slow.mul(b, rest)), (rest != 0).then_some(1));
            assert_eq!(field.format(a), field.format(&rest));
            for b in &inputs {
                assert_eq!(field.mul(a, b), slow.mul(rest, *b), "{field:?}");
                assert_eq!(field.sub(a, b), rest ^ slow.mul(1, *b));
            }
        }
    }
}

#[test]
fn only_irreducible_polynomials_make_a_field() {
    let fields =
        |degree| (0..1u128 << degree).filter(move |&bits| BinaryField::new(degree, bits).is_ok());
    let counts: Vec<_> = (1..=12).map(|degree| fields(degree).count()).collect();
    assert_eq!(counts, [2, 1, 2, 3, 6, 9, 18, 30, 56, 99, 186, 335]);
    assert_eq!([8, 64, 128].map(|degree| field(degree).low_bits()), [0x1b, 0x1b, 0x87]);
    assert!((1..=128).all(|degree| field(degree).is_field()));

    let message = |degree, bits| BinaryField::new(degree, bits).unwrap_err().to_string();
    assert_eq!(message(128, 1), "t^128 + 1 is reducible over GF(2)");
    assert!(message(8, 0x11b).ends_with("not 0x11b: leave out the leading term"));
    for degree in [0, 129, 1 << 31, usize::MAX] {
        assert!(message(degree, 1).contains("from 1 to 128"));
        assert!(BinaryField::of_degree(degree).is_err());
    }
}

#[test]
fn matrix_products_agree_with_the_definition() {
    for field in fields() {
        for (rows, inner, cols, seed) in
            [(1, 1, 1, 1), (5, 7, 6, 2), (2, 131, 3, 3), (3, 129, 2, 0)]
        {
            let (slow, entries) = (Slow::of(&field), draw(&field, 140 * 140, seed));
            let matrix = View::new(&entries, 140, 140);
            let (a, b) = (matrix.block(1..rows + 1, 0..inner), matrix.block(0..inner, 2..cols + 2));
            let entry =
                |i, j| (0..inner).fold(0, |sum, k| sum ^ slow.mul(a.row(i)[k], b.row(k)[j]));
            let expected: Vec<_> = (0..rows * cols).map(|at| entry(at / cols, at % cols)).collect();
            assert_eq!(field.bulk().matmul(a, b), expected, "{field:?}");
        }
    }
}

#[test]
fn baby_steps_agree_with_horners_rule() {
    for field in fields() {
        for (len, count, seed) in [(63, 3, 1), (64, 131, 2), (65, 2, 0), (4100, 1, 3)] {
            let (coeffs, points) = (draw(&field, len, seed), draw(&field, count, 2 * seed));
            let mut values = points.clone();
            field.bulk().horner(&coeffs, &points, &mut values);
            let expected = points.iter().map(|&x| Slow::of(&field).value(&coeffs, x));
            assert!(values.into_iter().eq(expected), "{field:?} at length {len}");
        }
    }
}

#[test]
fn products_agree_with_the_definition() {
    for field in fields() {
        for (n, m, seed) in [(1, 9, 1), (2, 2, 2), (7, 30, 3), (33, 35, 0)] {
            let (a, b) = (draw(&field, n, seed), draw(&field, m, 5 * seed));
            let expected = convolution(&a, &b, 0, |a, b, sum| sum ^ Slow::of(&field).mul(*a, *b));
            assert!(raw::mul(&field, &a, &b) == expected, "{field:?} at {n} by {m}");
        }
    }
}

fn to_element<R: Ring>(ring: &Extension<R>, bits: u128) -> ExtensionElem<R::Elem> {
    ring.element((0..128).map(|i| ring.base().int((bits >> i & 1) as i64)))
}

#[test]
fn extensions_of_any_modulus_agree_with_shifts() {
    for (degree, simd) in DEGREES.into_iter().flat_map(|d| Simd::available().map(move |s| (d, s))) {
        let drawn = [draw(&field(degree), 2, 0), draw(&field(degree), 30, 1), vec![0, 1]].concat();
        for low_bits in [0, 1, drawn[0], drawn[2], field(degree).low_bits()] {
            let slow = Slow { degree, low_bits };
            let ring = slow.extension(&two().with_simd(simd));
            let lift =
                |bits: &[u128]| bits.iter().map(|&a| to_element(&ring, a)).collect::<Vec<_>>();
            let a = lift(&drawn);
            assert_eq!(ring.is_field(), BinaryField::new(degree, low_bits).is_ok());
            assert_eq!([ring.mul(&a[0], &a[2])][..], lift(&[slow.mul(drawn[0], drawn[2])]));
            let product = convolution(&drawn[..9], &drawn, 0, |a, b, sum| sum ^ slow.mul(*a, *b));
            assert!(raw::mul(&ring, &a[..9], &a) == lift(&product), "{slow:?}");
            for a in &a[..5] {
                let is_unit = Poly::new(&two(), ring.coeffs(a).to_vec())
                    .gcd(ring.modulus())
                    .unwrap()
                    .degree()
                    == Some(0);
                assert_eq!(ring.inv(a).map(|b| ring.mul(a, &b)), is_unit.then(|| ring.one()));
            }
        }
    }
}

#[test]
fn an_extension_takes_the_elements_of_other_rings() {
    let (ring, other) = (Slow::of(&field(128)).extension(&two()), Zn::new(101).unwrap());
    for len in [5, 128, 129, 300] {
        let a = Extension::new(&Poly::new(&other, vec![1; len + 1])).unwrap().random_elements(1, 1);
        let rest = ring.canonical(a[0].clone());
        assert_eq!(ring.mul(&a[0], &ring.one()), rest);
        assert_eq!(ring.inv(&a[0]), ring.inv(&rest));
    }
}

/// The text of `a` in the model of its ring, if that is a binary field.
fn text_in_bits<R: Ring>(ring: &R, a: &R::Elem) -> Option<String> {
    struct Text<'a, E>(&'a E);

    impl<R: Ring> Visitor<R> for Text<'_, R::Elem> {
        type Output = Option<String>;

        fn other(self) -> Self::Output {
            None
        }

        fn binary(self, maps: Maps<R, BinaryField>) -> Self::Output {
            assert_eq!(maps.preimage(maps.image(self.0)), *self.0);
            Some(maps.model().format(&maps.image(self.0)))
        }
    }

    ring.model().accept(ring, Text(a)).unwrap()
}

#[test]
fn extensions_of_two_elements_have_the_binary_model_up_to_degree_128() {
    for (n, degree, is_binary) in [(2, 1, true), (2, 128, true), (2, 129, false), (4, 8, false)] {
        let h = Poly::new(&Zn::new(n).unwrap(), vec![1; degree + 1]);
        let ring = Extension::new(&h).unwrap().with_variable('a');
        for a in [ring.random_elements(3, 1), vec![ring.zero(), ring.one()]].concat() {
            assert_eq!(text_in_bits(&ring, &a), is_binary.then(|| ring.format(&a)));
        }
    }
}

/// The field of AES on bytes, which declares a binary field or an extension of Z/2.
#[derive(Clone, Debug, PartialEq)]
struct Bytes<M>(M);

macro_rules! bytes {
    ($model:ty, |$m:ident| $there:expr, $back:expr) => {
        impl Ring for Bytes<$model> {
            type Elem = u8;

            fn zero(&self) -> u8 {
                0
            }

            fn one(&self) -> u8 {
                1
            }

            fn add(&self, a: &u8, b: &u8) -> u8 {
                a ^ b
            }

            fn sub(&self, a: &u8, b: &u8) -> u8 {
                a ^ b
            }

            fn mul(&self, a: &u8, b: &u8) -> u8 {
                Slow { degree: 8, low_bits: 0x1b }.mul((*a).into(), (*b).into()) as u8
            }

            fn model(&self) -> impl Model<Self> {
                let $m = || self.0.clone();
                model::declare(move || Ok($m()), $there, $back)
            }
        }
    };
}

bytes!(BinaryField, |model| |&a| u128::from(a), |&bits| bits as u8);
bytes!(
    Extension<Zn>,
    |model| {
        let model = model();
        move |&a: &u8| to_element(&model, a.into())
    },
    {
        let model = model();
        move |a: &_| model.coeffs(a).iter().rfold(0, |byte, &bit| byte << 1 | bit as u8)
    }
);

#[test]
fn a_ring_can_declare_a_binary_model() {
    let (direct, indirect) = (Bytes(field(8)), Bytes(Slow::of(&field(8)).extension(&two())));
    assert_eq!(text_in_bits(&direct, &0x83).unwrap(), "t^7 + t + 1");
    assert_eq!(text_in_bits(&indirect, &0x83).unwrap(), "t^7 + t + 1");
    assert_eq!((direct.inv(&0x53), indirect.inv(&0x53)), (Some(0xca), Some(0xca)));
    let a: Vec<_> = (0..=255).collect();
    assert_eq!(raw::mul(&direct, &a, &a), crate::polynomials::naive_product(&direct, &a, &a));
}

/// Over Z/4 nothing is packed, and its image modulo two is the same arithmetic.
#[test]
fn four_words_agree_with_a_coefficient_for_each_bit() {
    let four = Zn::new(4).unwrap();
    for (degree, simd) in
        [129, 192, 193, 256].into_iter().zip(Simd::available().collect::<Vec<_>>().repeat(4))
    {
        let h = [two().random_elements(degree, 1), vec![1]].concat();
        let [ring, slow] = [&two().with_simd(simd), &four]
            .map(|base| Extension::new(&Poly::new(base, h.clone())).unwrap());
        let (a, b) = (ring.random_elements(6, 2), ring.random_elements(15, 3));
        let halved =
            |elements: Vec<_>| Vec::from_iter(elements.into_iter().map(|a| ring.canonical(a)));
        let (left, right) = (View::new(&a, 2, 3), View::new(&b, 3, 5));
        assert!(ring.bulk().matmul(left, right) == halved(slow.bulk().matmul(left, right)));
        assert!(raw::mul(&ring, &a, &b) == halved(raw::mul(&slow, &a, &b)));
        for a in &b {
            assert!(
                ring.inv(a)
                    .is_none_or(|inverse| ring.canonical(slow.mul(a, &inverse)) == ring.one())
            );
        }
        // A long product goes by transforms. It is checked at one point.
        let [p, q] = [600, 700].map(|len| Poly::new(&ring, ring.random_elements(len, len as u64)));
        assert!((&p * &q).evaluate(&a[0]) == ring.mul(&p.evaluate(&a[0]), &q.evaluate(&a[0])));
    }
}

#[test]
fn the_long_fields_of_the_standards_are_recognised() {
    for (terms, is_field) in [
        (&[163, 7, 6, 3][..], true),
        (&[233, 74], true),
        (&[256, 10, 5, 2], true),
        (&[233, 73], false),
    ] {
        let h = (0..=terms[0]).map(|i| u64::from(i == 0 || terms.contains(&i)));
        let ring = Extension::new(&Poly::new(&two(), h)).unwrap();
        assert_eq!(ring.is_field(), is_field, "{terms:?}");
        let a = ring.random_elements(1, 1).remove(0);
        assert!(!is_field || ring.mul(&a, &ring.inv(&a).unwrap()) == ring.one());
    }
}
