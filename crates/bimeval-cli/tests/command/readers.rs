//! Drives the readers with arbitrary bytes, for the property tests and the fuzzers.

use bimeval::{Reals, Zn, fastpoly::unstable::raw::RawExtension, text};
use bimeval_cli::{
    CellRing,
    input::{Column, Content, Format, Points, Reading, Selection, Source},
};

/// The bit of a choice that selects points, not a polynomial.
pub const POINTS: u8 = 4;

/// Reads `bytes` in the ring and the manner that the bits of `choice` select. Refusals are fine,
/// but what is read must have a consistent shape.
pub fn read_somehow(choice: u8, bytes: &[u8]) {
    let Ok(source) = Source::from_bytes("file", bytes) else { return };
    let gf9 = || text::parse_extension(&Zn::new(3).unwrap(), "t^2 + 1").unwrap();
    match choice & 3 {
        0 => read(&Zn::baby_bear(), choice, source),
        1 => read(&Reals::new(), choice, source),
        2 => read(&gf9(), choice, source),
        _ => read(&gf9().packed().unwrap(), choice, source),
    }
}

/// A reading in this `format`, or in the one that the text shows.
pub fn reading(format: Option<Format>, is_named_table: bool, limit: usize) -> Reading {
    let parser = text::Parser::new().max_coefficients(limit);
    Reading { format, is_named_table, parser, max_coefficients: limit }
}

fn read<R: CellRing>(ring: &R, choice: u8, source: Source) {
    match choice & POINTS {
        0 => read_polynomial(ring, choice >> 3, source),
        _ => read_points(ring, choice >> 3, source),
    }
}

fn read_polynomial<R: CellRing>(ring: &R, choice: u8, source: Source) {
    let format = Format::ALL.get(usize::from(choice % 8)).copied();
    let outcome = reading(format, choice & 8 != 0, 1 << 10).read(ring, source);
    if let Ok((Content::Table(table), _)) = outcome {
        assert_eq!(table.coeffs.len(), table.shape.iter().product());
        assert!(table.coeffs.len() <= 1 << 10);
    }
}

fn read_points<R: CellRing>(ring: &R, choice: u8, source: Source) {
    let (dimension, columns) = match choice % 8 {
        2 => (2, vec![Column::Index(2), Column::Index(1)]),
        3 => (2, vec![Column::Name("a".into()), Column::Index(0)]),
        other => (usize::from(other % 3) + 1, vec![]),
    };
    let selection = Selection {
        variables: ["x", "y", "z"].into_iter().take(dimension).map(String::from).collect(),
        needed: vec![choice & 8 == 0; dimension],
        with_value: choice & 16 != 0,
        columns,
    };
    let Ok(mut points) = Points::open(ring, source, &selection) else { return };
    while let Ok(batch) = points.read(ring, 3) {
        assert!(batch.coordinates.iter().all(|cells| [0, batch.rows].contains(&cells.len())));
        assert!(points.take_warnings().iter().all(|warning| warning.starts_with("file")));
        if batch.rows == 0 {
            break;
        }
    }
}
