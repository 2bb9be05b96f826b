//! What must hold for any text at all. The fuzzer runs this too.

use fastpoly::{Complexes, Rationals, Zn, unstable::raw::RawExtension};
use fastpoly_text::{self as text, Parser, TextRing};

/// Reads `text` in the way that `choice` selects, and returns whether it was a polynomial.
pub fn read_somehow(choice: u8, text: &str) -> bool {
    let parser = Parser::new().max_coefficients(500);
    let parser = if choice & 4 == 0 { parser } else { parser.variables(["x", "y", "e"]) };
    let zn = |n| Zn::new(n).unwrap();
    match choice & 3 {
        0 => read(&zn(60), &parser, text),
        1 => read(&Complexes::new(), &parser, text),
        2 => {
            let ring = text::parse_extension(&zn(7), "t^3 + t + 1").unwrap();
            read(&if choice & 8 == 0 { ring } else { ring.packed().unwrap() }, &parser, text)
        }
        // Numbers near the limit of bits are allowed, and take minutes to print.
        _ => !may_be_huge(text) && read(&Rationals, &parser, text),
    }
}

fn may_be_huge(text: &str) -> bool {
    let mut powers = text.split(['^', 'e', 'E']).skip(1).chain(text.split("**").skip(1));
    let is_small = |rest: &str| {
        let rest = rest.trim_start_matches('-').trim_start_matches(|c: char| c.is_ascii_digit());
        rest.starts_with(['+', '/', ')']) || rest.is_empty()
    };
    let has_long_number = text.split(|c: char| !c.is_numeric()).any(|run| run.len() > 2);
    powers.clone().count() > 2 || powers.any(|rest| has_long_number || !is_small(rest))
}

fn read<R: TextRing>(ring: &R, parser: &Parser, text: &str) -> bool {
    if let Ok(a) = text::parse_element(ring, text) {
        let mut written = String::new();
        text::write_element(ring, &a, &mut written);
        assert!(written.contains("NaN") || text::parse_element(ring, &written) == Ok(a));
    }
    match parser.parse(ring, text) {
        Ok((p, names)) => {
            let printed = p.to_string();
            let again = Parser::new().min_variables(names.len()).parse(ring, &printed);
            assert!(names.len() > 3 || again.expect(&printed).0 == p, "{text}");
            true
        }
        Err(error) => {
            assert!(error.line() + error.column() <= text.len() + 2, "{text}");
            false
        }
    }
}
