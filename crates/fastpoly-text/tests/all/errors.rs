//! Each fault is an error with its place and cause.

use fastpoly::{Complexes, Integers, Rationals, Reals};
use fastpoly_text::{
    self as text,
    ErrorKind::{self, *},
    ParseError, Parser,
};

use super::{error, gf343, over, zn};

#[track_caller]
fn check(error: ParseError, kind: ErrorKind, column: usize, cause: &str) {
    assert_eq!((error.kind(), error.column()), (kind, column), "{error}");
    assert!(error.cause().contains(cause), "{error}");
}

#[test]
fn both_readings_are_named() {
    let cases = [
        ("1+x2y", Variables, 3, "x^2*y in Singular's short form, or a variable named x2y"),
        ("x3+x2", Variables, 1, "x^3 in"),
        ("(y+1)*x3+x2", Variables, 7, "x^3 in"),
        ("x^2 + y2", Variables, 7, "y^2 in"),
        ("2xy", Variables, 2, "x*y, or a variable"),
        ("uvw", Variables, 1, "u*v*w"),
        ("x + X", Variables, 5, "one variable, or two"),
        ("p(y, x) = x", Variables, 3, "y, x as here, or x, y"),
        ("sqrt(2)*x", Variables, 1, "a function"),
        ("sin x", Variables, 1, "a function"),
        ("x + Pi", Variables, 5, "a constant"),
        ("x + 2j", Variables, 6, "imaginary unit"),
        ("1.5D-3*x", Variables, 4, "Fortran"),
        ("1.5b0*x", Variables, 4, "Maxima or Julia, to be written with e, or a variable named b0"),
        ("x + 1.0f-5", Variables, 8, "exponent of a float"),
        ("2d0*x", Variables, 2, "exponent of a float"),
        ("1/2x", Ambiguous, 4, "/2*x, or /(2*x)"),
        ("1//2x", Ambiguous, 5, "//2*x, or /(2*x)"),
        ("x/-2^2//3", Ambiguous, 7, "(a/b)/c, or a/(b/c)"),
        ("x + 1 //2", Ambiguous, 7, "or a comment"),
        ("x + 1// 2", Ambiguous, 6, "or a comment"),
        ("6/2(x+1)", Ambiguous, 4, "/2*(…), or /(2*(…))"),
        ("2^3x", Ambiguous, 4, "2^3*x, or x as part of the exponent"),
        ("2e+3 + e", Ambiguous, 1, "one number, or 2*e+3"),
        ("0x1 + x0", Ambiguous, 1, "one number, or 0*x1"),
        ("1,5*x", Ambiguous, 2, "1.5 or 1500"),
        ("1 000", Ambiguous, 3, "more digits"),
        ("x 2", Ambiguous, 3, "exponent"),
        ("x(1)", Ambiguous, 1, "x*1, or a variable with an index"),
        ("x^2\ny^2", Ambiguous, 1, "another polynomial"),
        ("y = x*y", Ambiguous, 7, "equation"),
    ];
    for (text, kind, column, cause) in cases {
        check(error(&Rationals, text), kind, column, cause);
    }
    check(error(&Complexes::new(), "2j^2"), Ambiguous, 2, "(2j)^2, or 2*j^2");
    check(error(&Complexes::new(), "I*j"), Variables, 3, "imaginary unit, or a variable");
    check(error(&gf343(), "tx"), Variables, 1, "t*x");
}

#[test]
fn a_drawing_on_several_lines_is_refused() {
    let cases = [
        ("   2\n- x  + y", 4, "exponents"),
        (" 2          2    \nx ⋅y + 3⋅x⋅y  - 7", 2, "exponents"),
        ("      12\r\n-1 + x\r\n", 7, "exponents"),
        ("        2\r-(x + y) ", 9, "exponents"),
        ("x*y\n---\n 2 ", 2, "denominators"),
        ("x    \n─ + y\n2    ", 1, "denominators"),
    ];
    for (text, column, role) in cases {
        let error = error(&Rationals, text);
        assert!(error.cause().contains("two-dimensional printing"), "{error}");
        check(error, Ambiguous, column, role);
    }
    for text in ["2\n- x  + y", "y - x +\n   2", "y\n- x +\n2", "-x + y + 5 -\n           3"] {
        assert_eq!(over(&Rationals, text), "-x + y + 2", "{text}");
    }
}

#[test]
fn bad_syntax_is_located() {
    let cases = [
        ("", 1, "the text ends"),
        ("x +  ", 4, "the text ends"),
        ("x * * y", 5, "not `*`"),
        ("1///2", 4, "not `/`"),
        ("2*(x + 1", 3, "never closed"),
        ("x)", 2, "closes nothing"),
        ("(x]", 3, "expected `)`"),
        ("x; y", 4, "nothing more"),
        ("x^2 = y", 5, "equation"),
        ("x² + 5!", 7, "character `!`"),
        ("1/x", 2, "divisor must be a constant"),
        ("x^-1", 2, "negative powers"),
        ("x^(1/2)", 2, "must be an integer"),
        ("2^x", 3, "exponent cannot hold `x`"),
        ("x²^3", 3, "brackets"),
        ("Mod(3)", 6, "Mod(a, m)"),
        ("Poly(x, x) + 1", 12, "nothing more"),
    ];
    for (text, column, cause) in cases {
        check(error(&Rationals, text), Syntax, column, cause);
    }
    for ending in ["\n", "\r\n", "\r"] {
        let error = error(&Rationals, &["# é", "x +", "α + ?"].join(ending));
        assert_eq!(error.to_string(), "line 3, column 5: unexpected character `?`");
    }
    let joined = error(&Rationals, "1\\\n2\\\n3 ?");
    assert_eq!((joined.line(), joined.column()), (3, 3));
    let indented = error(&Rationals, "1\\\n  2\\\n    3 ?");
    assert_eq!((indented.line(), indented.column()), (3, 7));
}

#[test]
fn variables_must_be_among_those_given() {
    let with =
        |names: &[&str], text| Parser::new().variables(names).parse(&gf343(), text).unwrap_err();
    check(with(&["u", "v"], "u + w"), Variables, 5, "`w` is not among the variables u, v");
    check(with(&["x", "y"], "x2y"), Variables, 1, "x^2*y");
    check(with(&["u", "u"], "u"), Variables, 1, "twice");
    check(with(&["t"], "t"), Variables, 1, "generator");
    check(with(&["u+v"], "u"), Variables, 1, "cannot be the name");
}

#[test]
fn what_the_ring_lacks_is_named() {
    check(error(&zn(10), "x + x/4"), NotInRing, 6, "4 has no inverse");
    check(error(&zn(10), "x + 0.5"), NotInRing, 5, "denominator of 0.5");
    check(error(&Integers, "2^-1"), NotInRing, 2, "2 has no inverse");
    check(error(&zn(7), "Mod(1, 11)"), NotInRing, 4, "modulus");
    check(error(&zn(7), "Poly(x, x, modulus=11)"), NotInRing, 20, "modulus");
    check(error(&Reals::new(), "x/0"), NotInRing, 2, "division by zero");
    for text in ["1e999", "1e308 + 1e308", "(1e200 x)^2", "(1 + x)^2000", "1/1e-320"] {
        assert!(error(&Reals::new(), text).cause().contains("range of a double"), "{text}");
    }
    check(text::parse_integer("7/2").unwrap_err(), NotInRing, 1, "integer");
    check(text::parse_extension(&zn(7), "2t^2 + 1").unwrap_err(), NotInRing, 1, "monic");
    check(text::parse_extension(&zn(7), "x^2 + 1").unwrap_err(), Syntax, 1, "in t");
}

#[test]
fn a_generator_has_one_name_with_no_other_meaning() {
    let refusal = |text| text::parse_extension(&zn(7), text).unwrap_err();
    for text in ["z3^2 + z2", "t2 + t + 1", "z^2 + 1", "xy^2 + 1", "x1^2 + 1", "pi^2 + 1"] {
        check(refusal(text), Syntax, 1, "in t alone");
    }
    check(refusal("a2 + 1"), Ambiguous, 1, "a^2 in Singular's short form");
    check(refusal("z3^2 + * 1"), Syntax, 8, "not `*`");
}

#[test]
fn limits_are_named() {
    check(error(&zn(7), "1 + (x + y)^16384"), TooManyCoefficients, 12, "2^28");
    check(error(&zn(7), "x^99999999999999999999999"), TooManyCoefficients, 2, "2^28");
    let limited = Parser::new().max_coefficients(12);
    assert_eq!(limited.parse(&zn(7), "x^2 + y^3").unwrap().0.shape(), [3, 4]);
    check(limited.parse(&zn(7), "x^3 + y^3").unwrap_err(), TooManyCoefficients, 5, "limit of 12");

    let nested = |depth| format!("{}x{}", "(".repeat(depth), ")".repeat(depth));
    assert_eq!(over(&zn(7), &nested(100_000)), "x");
    check(error(&zn(7), &nested(100_001)), TooLarge, 100_001, "100,000");

    for text in ["9^9^9^9", "2^2^26", "1e99999999", "1e-99999999", "(1/3)^1e8", "(x + 9^999)^99999"]
    {
        assert!(error(&Rationals, text).cause().contains("2^26 bits"), "{text}");
    }
    let unlimited = Parser::new().max_coefficients(usize::MAX);
    check(unlimited.parse(&zn(7), "x^(2^62)").unwrap_err(), TooLarge, 1, "memory");
}
