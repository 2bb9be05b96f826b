//! The top of a coefficient table.
//!
//! A cell's place is its meaning, so a header is only skipped if it plainly agrees with that.

use super::{
    cells::filled,
    layout::{Layout, is_spaced},
    preview::{Preview, Row, counts_up},
    terms::may_be_terms,
};
use crate::error::{Fault, quoted};

/// The length from which a row or column 0, 1, 2, … is more likely an index than chance.
const SUSPECT_INDEX_FROM: usize = 3;

const PANDAS_HINT: &str = "save a pandas frame with `header=False, index=False`, and in R with \
    `row.names=FALSE, col.names=FALSE`";

const TRIANGLE_HINT: &str = "a table is a rectangle, so fill a triangular one with zeros, or list \
    the terms and give --format terms";

const TERMS_DOUBT: &str = "the rows are read as a table, with the coefficient of x^i y^j in row \
    i, column j; if each is the exponents and the coefficient of a term, give --format terms, and \
    else --format table";

const AXES_DOUBT: &str = "the rows of this array of three axes are read as one table in x and y; \
    for a polynomial in three variables, save it as .npy";

const VECTOR_DOUBT: &str = "this list is read as one row, of the powers of y; if it is a column, \
    of the powers of x, write one number a line";

/// The layout of a table. Unless the user has `chosen` that format, the file may have another.
pub fn layout(preview: &Preview, chosen: bool) -> Result<Layout, Fault> {
    let rows = &preview.rows[..];
    let starts_with_number = |row: &&Row| preview.is_number(row.cells[0]);
    let width = rows.iter().find(starts_with_number).or(rows.last()).map_or(0, Row::width);
    let titles = rows.iter().take_while(|row| preview.is_title(row, width)).count();
    let has_header =
        rows.get(titles).is_some_and(|row| names_powers(row, width) && !starts_with_number(&row));
    let data = &rows[titles + usize::from(has_header)..];
    let Some(first) = data.first() else {
        return Err(Fault::new(
            0,
            0,
            "the table has no coefficients; the zero polynomial is `0`, and an expression needs \
             --format expression",
        ));
    };
    if first.cells[0].is_empty() && first.width() > 1 {
        let cause = "the cell is missing, as in a table with a header and an index column";
        return Err(first.fault(0, format!("{cause}: {PANDAS_HINT}")));
    }
    if first.width() > 1 && !first.cells.iter().any(|cell| preview.is_number(cell)) {
        return Err(first.fault(0, format!(
            "{} looks like a header, but a table has none: row i, column j holds the coefficient \
             of x^i y^j. If it is laid out so, start this line with `#`; if not, --format terms \
             reads rows of exponents and a coefficient, and --format expression a formula",
            quoted(first.line.text.trim())
        )));
    }
    let mut layout = Layout::new(preview, first, data, vec![Some(0); first.width()]);
    layout.start = (first.line.number, first.line.offset);
    layout.blank_is_gap = !is_spaced(data);
    layout.effect_of_gap =
        "the rows below it get lower powers of x: write zeros if that is not meant";
    layout.short_hint = TRIANGLE_HINT;
    if data.is_sorted_by(|row, next| row.width() < next.width()) {
        layout.long_hint = TRIANGLE_HINT;
    }
    if !chosen && may_be_terms(preview, data) {
        layout.warnings.push(first.fault(0, TERMS_DOUBT));
    }
    layout.warnings.extend(doubt(preview, data).or_else(|| layout.empty_last_column(data)));
    Ok(layout)
}

/// Another reading of the rows `data` as a table.
fn doubt(preview: &Preview, data: &[Row]) -> Option<Fault> {
    let first = &data[0];
    let doubt = match suspect_index(data) {
        _ if first.line.text.trim().starts_with("[[[") => AXES_DOUBT.into(),
        Some(part) => {
            let reading = format!("the first {part} counts 0, 1, 2, … and is read as coefficients");
            format!("{reading}; if it holds labels, {PANDAS_HINT}")
        }
        None if first.is_flat_list() && preview.rows.len() == 1 => VECTOR_DOUBT.into(),
        None => return None,
    };
    Some(first.fault(0, doubt))
}

/// Whether `row` is `c0, c1, …` or `y^0, y^1, …`. The powers of x would mean a transposed table.
fn names_powers(row: &Row, width: usize) -> bool {
    let stem = row.cells[0].strip_suffix('0').unwrap_or_default();
    let is_name = stem.starts_with(|c: char| c.is_alphabetic() && !"xXoOlI".contains(c));
    let powers = filled(&row.cells).iter().map(|cell| cell.strip_prefix(stem).unwrap_or_default());
    is_name && width > 1 && row.width() == width && counts_up(powers)
}

fn suspect_index(data: &[Row]) -> Option<&'static str> {
    let width = data[0].width();
    if width >= SUSPECT_INDEX_FROM && data.len() > 1 && data[0].counts_up_from(0) {
        return Some("row");
    }
    let is_long = data.len() >= SUSPECT_INDEX_FROM && width > 1;
    (is_long && counts_up(data.iter().map(|row| row.cells[0]))).then_some("column")
}
