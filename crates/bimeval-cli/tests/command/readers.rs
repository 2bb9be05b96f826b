//! Drives the readers with arbitrary bytes, for the property tests and the fuzzers.

use bimeval::{Reals, Zn};
use bimeval_cli::{
    CellRing,
    input::{Column, Points, Selection, Source, Table},
};

/// Reads `bytes` in the ring and the manner that the bits of `choice` select. Refusals are fine,
/// but what is read must have a consistent shape.
pub fn read_somehow(choice: u8, bytes: &[u8]) {
    let Ok(source) = Source::from_bytes("file", bytes) else { return };
    match choice & 1 {
        0 => read(&Zn::baby_bear(), choice >> 1, source),
        _ => read(&Reals::new(), choice >> 1, source),
    }
}

fn read<R: CellRing>(ring: &R, choice: u8, source: Source) {
    let (dimension, columns) = match choice % 8 {
        0 | 1 => {
            if let Ok(table) = Table::read(ring, source, 1 << 16) {
                assert_eq!(table.coeffs.len(), table.shape.iter().product());
            }
            return;
        }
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
        if batch.rows == 0 {
            break;
        }
    }
}
