//! Printing and then parsing is the identity, for elements and polynomials.

use fastpoly::{
    BigUint, BigZn, BinaryField, Complex64, Complexes, Integers, MPoly, Rationals, Reals, Ring,
};
use fastpoly_text::{self as text, ErrorKind, Parser, TextRing, parse_element};

use super::{gf343, zn};

fn written<R: TextRing>(ring: &R, a: &R::Elem) -> String {
    let mut out = String::new();
    text::write_element(ring, a, &mut out);
    out
}

fn round_trip<R: TextRing>(ring: &R, mut elements: Vec<R::Elem>) {
    elements.extend([0, 1, -1, 0, 10, i64::MIN].map(|n| ring.int(n)));
    elements.extend(ring.random_elements(200, 1));
    for a in &elements {
        let text = written(ring, a);
        assert_eq!(parse_element(ring, &text).as_ref(), Ok(a));
        // The grammar must agree with the short cut.
        assert_eq!(parse_element(ring, &format!(" 1*({text})")).as_ref(), Ok(a));
    }
    let shapes: [&[usize]; 6] = [&[1], &[9], &[1, 4], &[7, 5], &[3, 2, 4], &[60, 50]];
    for (skip, shape) in shapes.into_iter().enumerate() {
        let coeffs = elements.iter().cycle().skip(skip).take(shape.iter().product());
        let p = MPoly::new(ring, shape, coeffs.cloned()).unwrap();
        let parser = Parser::new().min_variables(shape.len());
        assert_eq!(parser.parse(ring, &p.to_string()).unwrap().0, p);
    }
}

/// Finite doubles of every size.
fn doubles(seed: u64) -> Vec<f64> {
    let random = zn(u64::MAX).random_elements(300, seed).into_iter().map(f64::from_bits);
    [f64::MAX, 5e-324, 1e16, 1e-5, -1e21]
        .into_iter()
        .chain(random)
        .filter(|a| a.is_finite())
        .collect()
}

#[test]
fn printing_then_parsing_is_the_identity() {
    [2, 10, 998_244_353, u64::MAX].into_iter().for_each(|n| round_trip(&zn(n), vec![]));
    round_trip(&BigZn::bls12_381(), vec![]);
    round_trip(&BigZn::<4>::new(BigUint::from(3u8).pow(400)).unwrap(), vec![]);
    round_trip(&Integers, vec![Integers.pow(&(-7).into(), 3001)]);
    round_trip(&Rationals, vec![]);
    round_trip(&Reals::new(), doubles(1));
    let pairs = doubles(2).into_iter().zip(doubles(3)).map(|(re, im)| Complex64::new(re, im));
    round_trip(&Complexes::new(), pairs.chain([Complex64::I, -Complex64::I]).collect());
    round_trip(&gf343(), vec![]);
    [1, 9]
        .into_iter()
        .for_each(|degree| round_trip(&BinaryField::of_degree(degree).unwrap(), vec![]));
    assert_eq!(parse_element(&BinaryField::of_degree(128).unwrap(), "t^128 + 3"), Ok(0x86));
    let gaussian = text::parse_extension(&Rationals, "t^2 + 1").unwrap();
    round_trip(&gaussian, vec![gaussian.generator(), gaussian.neg(&gaussian.generator())]);
}

#[test]
fn words_of_every_length_are_read() {
    let (n, digits) = (u64::MAX - 58, "18446744073709551616987654");
    for len in 1..=digits.len() {
        let value = digits[..len].parse::<u128>().unwrap();
        assert_eq!(parse_element(&zn(n), &digits[..len]), Ok((value % u128::from(n)) as u64));
        // The neighbours of the digits in ASCII, and a byte with its top bit set.
        for (at, bad) in (0..len).flat_map(|at| [(at, ":"), (at, "/?"), (at, "¹?")]) {
            let text = [&digits[..at], bad, &digits[at + 1..len]].concat();
            assert!(parse_element(&zn(n), &text).is_err(), "{text}");
        }
    }
}

#[test]
fn floats_print_in_their_shortest_form() {
    let (reals, complexes) = (Reals::new(), Complexes::new());
    for text in ["3", "-0", "0.1", "1e16", "1.5e-7", "inf", "-inf", "NaN"] {
        assert_eq!(written(&reals, &parse_element(&reals, text).unwrap()), text);
    }
    for text in ["1.5-2j", "0+1j", "1e-7-1e-7j", "inf-infj", "NaN+NaNj"] {
        assert_eq!(written(&complexes, &parse_element(&complexes, text).unwrap()), text);
    }
    for text in ["(1.5e+00-2.0e+00j)", "1.5-2i", " 3/2 − 2*I "] {
        assert_eq!(parse_element(&complexes, text), Ok(Complex64::new(1.5, -2.0)));
    }
    assert_eq!(parse_element(&reals, "1e999").unwrap_err().kind(), ErrorKind::NotInRing);
}

#[test]
fn a_cell_is_one_number() {
    for text in ["−3", "+98", "-6/2", "6/-2", " 0x62 ", "-0.3e1", "10^2-2"] {
        assert_eq!(parse_element(&zn(101), text), Ok(98), "{text}");
    }
    for text in ["", "-", "x", "1,5", "1 2", "1 -2", "2024-05-01", "1/5/2024", "3;", "3#4", "nan"] {
        assert!(parse_element(&zn(101), text).is_err(), "{text}");
    }
}

#[test]
fn a_cell_may_have_fortrans_exponent() {
    for text in ["0.25D+01", " 25.d-1 ", "+.25D1", "2.5d0", "250.0D−02"] {
        assert_eq!(parse_element(&Reals::new(), text), Ok(2.5), "{text}");
        assert_eq!(parse_element(&Complexes::new(), text), Ok(2.5.into()), "{text}");
        assert_eq!(parse_element(&Rationals, text), parse_element(&Rationals, "5/2"), "{text}");
    }
    for text in ["2d+1", "2.5D", "2.5D+", ".D1", "1.0D999"] {
        assert!(parse_element(&Reals::new(), text).is_err(), "{text}");
    }
    let ring = text::parse_extension(&zn(7), "d^2 + 1").unwrap();
    for (text, value) in [("2.0d+1", "2*d + 1"), ("2.0d+1-3", "2*d + 5"), ("2.0D+1", "6")] {
        assert_eq!(written(&ring, &parse_element(&ring, text).unwrap()), value);
    }
}

#[test]
fn fields_that_touch_are_no_difference() {
    for text in
        ["0.2E+01-0.5E+00", "-.2D+01-.5D+00-.1D+01", "3-0.5e0", "1.5E0+2.25", "1.0E0 -2.0E0"]
    {
        let errors = [
            parse_element(&Rationals, text).unwrap_err(),
            parse_element(&Reals::new(), text).unwrap_err(),
            parse_element(&Complexes::new(), text).unwrap_err(),
        ];
        for error in errors {
            assert_eq!(error.kind(), ErrorKind::Ambiguous);
            assert!(error.cause().contains("numbers whose fixed widths touch"), "{error}");
        }
    }
    for (text, value) in [("1e9+7", 1e9 + 7.0), ("1-5e-1", 0.5), ("0.2E+01 - 0.5E+00", 1.5)] {
        assert_eq!(parse_element(&Reals::new(), text), Ok(value));
    }
}
