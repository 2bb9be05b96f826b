//! What each piece of the language means.

use fastpoly::{Complexes, Integers, Rationals, Reals, unstable::raw::RawExtension};
use fastpoly_text::{self as text, Parser};

use super::{gf343, over, read, zn};

#[track_caller]
fn all_read_as(expected: &str, texts: &[&str]) {
    texts.iter().for_each(|text| assert_eq!(read(text), expected, "{text}"));
}

#[test]
fn products_and_powers_are_spelled_in_many_ways() {
    let typed = ["3x^2y", "3 x**2 y", "3·x²×y", "y*3*x*x", "3x^{2}y", "3(x)[x]y", "6 x^(4/2) y/2"];
    all_read_as("3*x^2*y", &typed);
    all_read_as("x^2 - 1", &["(x+1)(x-1)", "x(x) − 1", "x¹⁰*0 + x² – 1", "(x + 1\n)\n*(x - 1)"]);
    all_read_as("1/2*x", &["x/2", "1/2 x", "1/2*x", ".5x", "5e-1x", "2^-1*x", "2⁻¹x", "x^1/2"]);
}

#[test]
fn precedence_is_that_of_mathematics() {
    all_read_as("-x^2", &["-x^2", "-x²", "0-x**2", "x*-x", "- - -x^2", "-(-x)^2", "+-x^+2"]);
    all_read_as("x^8", &["x^2^3", "x^2³", "(x^2)^4", "x^2*x^6"]);
    all_read_as("-4", &["-2^2", "1-2-3", "-16/2/2", "-16/8*2", "-2^-1*8", "-2048*2^-3^2"]);
    all_read_as("1", &["0^0", "(x+y)^0", "(-1)^(10^30)", "0^(10^30) + 1"]);
    all_read_as("2*x", &["x + x", "x + y + x - y", "3x - x"]);
}

#[test]
fn what_surrounds_the_expression_is_skipped() {
    let heads =
        ["p =", "p(x,y) :=", "f[x_, y_] :=", "%12 =", "Out[3]=", "poly p =", "_[1]=", "z ="];
    heads.iter().for_each(|head| assert_eq!(read(&format!("{head} x - y;")), "x - y"));
    all_read_as("x - y", &["\u{feff}# a, b = c \\\r\nx # x\r- y:\n# end", "x\u{a0}\\\n - y"]);
    assert_eq!(read("123\\\r\n456*x"), "123456*x");
    assert_eq!(read("x^1\\\n    2 + 1"), "x^12 + 1");
    assert_eq!(read("1\\\n\t.5e-\\\n  1 x\\\n  y"), "3/20*x*y");
}

#[test]
fn numbers_are_exact_in_exact_rings() {
    all_read_as("1/4", &["0.25", "2.5e-1", "25E−2", "2.5 E-1", "2.5*^-1", "0.25`20.", "0.2500"]);
    all_read_as("255", &["0xff", "0XFF", "255.", "0.255e+3", "00255", "2550e-1"]);
    assert_eq!(read("0.E-38 + 0e999999999999 + 0x^2"), "0");
    assert_eq!(over(&zn(101), "0.25 x + 1/4"), "76*x + 76");
    assert_eq!(over(&zn(5), "0.50"), "3");
    assert_eq!(over(&zn(10), "0.5e1 + 2.0"), "7");
    assert_eq!(over(&Integers, "1.5e3 x / -1"), "-1500*x");
    // By Fermat's little theorem: exponents are integers, not residues.
    assert_eq!(over(&zn(101), "3^(100^50 + 1) + x^101 + 1e1000000000000"), "x^101 + 4");

    let digits = "1234567890".repeat(1001);
    assert_eq!(over(&Integers, &format!("x + {digits}")), format!("x + {digits}"));
    assert_eq!(text::parse_integer("2^127-1").unwrap(), i128::MAX.into());
    assert_eq!(text::parse_integer("0xffffffff00000001").unwrap(), 0xffff_ffff_0000_0001u64.into());
}

#[test]
fn a_double_slash_makes_a_fraction() {
    assert_eq!(read("3//4*x + 1//2"), "3/4*x + 1/2");
    assert_eq!(read("-1//3*x^2//2 + (y + 1)//2/3 + 1/(2//3)"), "-1/6*x^2 + 1/6*y + 5/3");
    assert_eq!(text::parse_element(&zn(7), "-3//4"), Ok(1));
    assert!(text::parse_element(&zn(7), "1//5//2024").is_err());
    assert!(text::parse(&Integers, "7//2").is_err());
}

#[test]
fn floats_round_once() {
    assert_eq!(over(&Reals::new(), "3x/10 + 1e-320 y + 10^-5"), "0.3*x + 1e-320*y + 1e-5");
    assert_eq!(over(&Reals::new(), "2^-1074 + 100000000000000000000000 x"), "1e23*x + 5e-324");
    assert_eq!(over(&Complexes::new(), "(1.5-2j) x + j^2"), "(1.5-2*I)*x - 1");
    assert_eq!(over(&Complexes::new(), "x/(2 I)"), "(0-0.5*I)*x");
}

#[test]
fn an_extension_has_its_generator() {
    assert_eq!(over(&gf343(), "t^3 x + 2t(y + 1)"), "(6*t + 6)*x + 2*t*y + 2*t");
    assert_eq!(over(&gf343(), "x/t"), "(6*t^2 + 6)*x");
    let named = text::parse_extension(&zn(2), "a^2 + a + 1").unwrap();
    assert_eq!(over(&named, "a^2 x"), "(a + 1)*x");
}

#[test]
fn a_generator_may_have_a_long_name() {
    for name in ["z3", "z12", "z_3", "alpha", "theta", "zeta5", "α1", "$.1"] {
        let ring = text::parse_extension(&zn(3), &"t^3 + 2*t + 1".replace('t', name)).unwrap();
        assert_eq!(ring.name(), name);
        let expected = "(t + 2)*x*z + 2*t*y".replace('t', name);
        for text in ["t^3*x*z + 2t(y)", "p(x, y, z) = t^3 x z - t*y"] {
            assert_eq!(over(&ring, &text.replace('t', name)), expected);
        }
        assert_eq!(text::parse_element(&ring, name), Ok(ring.generator()));
        assert!(text::parse_element(&ring, "t").is_err());
    }
    let base = text::parse_extension(&zn(2), "Mod(1, 2)*z2^2 + z2 + 1").unwrap();
    let tower = text::parse_extension(&base, "z2 + z4 + z4^2").unwrap();
    assert_eq!(over(&tower, "z4^2 + z4"), "z2");
    assert_eq!(text::parse_extension(&zn(2), "aa + a + 1").unwrap().name(), "a");
}

#[test]
fn packed_integers_have_the_coefficients_as_digits() {
    let packed = gf343().packed().unwrap();
    assert_eq!(over(&packed, "0x3a x^7 + 7*7 y + 1e2 + 8.0 - 1"), "58*x^7 + 49*y + 107");
    assert_eq!(text::parse_element(&packed, "342"), text::parse_element(&gf343(), "-1 - t - t^2"));
    for text in ["343", "0x157", "0.5", "1e30", "1e99999999"] {
        assert!(text::parse_element(&packed, text).unwrap_err().cause().contains("packed"));
    }
    assert!(text::parse_extension(&Integers, "t^2 + 1").unwrap().packed().is_none());
}

#[test]
fn variables_are_put_in_order() {
    let cases = [
        ("7", "x"),
        ("y", "x y"),
        ("Z + X", "X y Z"),
        ("v + u", "u v"),
        ("w + x", "x w"),
        ("x10 + x2 + x1", "x1 x2 x10"),
        ("x10 + 2*x2", "x2 x10"),
        ("x[10] + x[9]", "x[9] x[10]"),
        ("$.2 + $.1", "$.1 $.2"),
        ("theta + phi + mu", "mu phi theta"),
        ("β + α", "α β"),
        ("j + i", "i j"),
        ("2b0 + 3b1", "b0 b1"),
        ("2d+1", "d"),
        ("p(u, v) = v", "u v"),
    ];
    for (text, expected) in cases {
        assert_eq!(Parser::new().parse(&Rationals, text).expect(text).1.join(" "), expected);
    }
    let (p, names) = Parser::new().min_variables(2).parse(&Rationals, "u^2").unwrap();
    assert_eq!((p.shape(), names.join(" ")), (&[3, 1][..], "u y".into()));
}

#[test]
fn declared_variables_settle_doubts() {
    let with = |names: [&str; 2], text| {
        Parser::new().variables(names).parse(&Rationals, text).expect(text).0.to_string()
    };
    assert_eq!(with(["y", "x"], "p(x, y) = 2xy^2 + X"), "2*x^2*y + y");
    assert_eq!(with(["x2", "xy"], "x2 + 2xy"), "x + 2*y");
    assert_eq!(with(["I", "u"], "u(I + 1)"), "x*y + y");
    assert_eq!(read("p(x, y) := 2xy"), "2*x*y");
}
