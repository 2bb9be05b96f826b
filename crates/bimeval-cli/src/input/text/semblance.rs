//! Whether a text with no telling name is an expression, or rows of numbers.

use fastpoly_text::unstable::touching_fields;

use super::{
    cells::{Separator, filled},
    lists,
    preview::{self, FEWEST_ROWS, IsElement, Line},
};

/// The bytes that are looked at, beyond the first few lines.
const TRIAL_BYTES: usize = 1 << 16;

/// What a text looks like.
#[derive(Clone, Copy, PartialEq)]
pub enum Semblance {
    Expression,
    /// Several numbers in rows, and nothing else.
    Rows,
    /// Mostly such rows. The first exception is on this line.
    MostlyRows(usize),
    /// A sum of numbers on this line alone, or a row whose fields all touch.
    SumOrRow(usize),
}

impl Semblance {
    /// The line and the warning, if a text of this kind is read as an expression.
    pub fn doubt(self) -> Option<(usize, String)> {
        let (line, doubt) = match self {
            Self::Expression | Self::Rows => return None,
            Self::MostlyRows(line) => (
                line,
                "this line is no row of numbers, so the text is read as one expression, not as a \
                 table: --format expression or --format table chooses",
            ),
            Self::SumOrRow(line) => (
                line,
                "these numbers are added up: give --format expression if that is meant, or part \
                 them if they are a row whose fixed widths touch",
            ),
        };
        Some((line, doubt.into()))
    }
}

pub fn semblance(text: &str, is_element: IsElement) -> Semblance {
    if lists::is_call(text.as_bytes()) {
        return Semblance::Rows;
    }
    let lines = preview::lines(text.as_bytes());
    let lines = lines.iter().filter(|line| !line.is_comment()).enumerate();
    let lines = lines.take_while(|(k, line)| *k < FEWEST_ROWS || line.offset < TRIAL_BYTES);
    let lines = lines.map(|(_, line)| line).filter(|line| words(code(line)).next().is_some());
    let (rows, others): (Vec<_>, Vec<_>) = lines.partition(|line| is_row(code(line), is_element));
    match (&rows[..], others.first()) {
        ([only], None) if has_cells(only) => Semblance::Rows,
        ([only], None) if touching_fields(code(only)).is_some() => Semblance::SumOrRow(only.number),
        ([_, _, ..], None) => Semblance::Rows,
        (_, Some(other)) if rows.len() > others.len() => Semblance::MostlyRows(other.number),
        _ => Semblance::Expression,
    }
}

fn code<'a>(line: &'a Line) -> &'a str {
    line.text.split('#').next().unwrap_or_default().trim()
}

fn words(line: &str) -> impl Iterator<Item = &str> {
    line.split(|c: char| c.is_whitespace() || ",;()[]{}\"".contains(c))
        .filter(|word| !word.is_empty())
}

/// Whether `line` has no variable, and no operator that joins it to another line.
fn is_row(line: &str, is_element: IsElement) -> bool {
    let is_operator = |c: char| "+-−*/^\\×·".contains(c);
    let is_number = |word: &str| {
        word.chars().all(|c| c.is_ascii_digit() || is_operator(c) || ".:>'’–".contains(c))
            || word == "Mod"
            || word.parse::<f64>().is_ok()
            || is_element(word)
            || touching_fields(word).is_some()
    };
    // This spares a long expression every pass over its line.
    let has_coordinate = line.find(char::is_alphabetic).is_some_and(|at| {
        let name = line[at..].split(|c: char| !c.is_alphanumeric() && c != '_').next();
        let is_generator = name.is_some_and(is_element);
        line[at..].starts_with(['x', 'y', 'z']) && !line[..at].ends_with('0') && !is_generator
    });
    let goes_on = line
        .strip_prefix(is_operator)
        .is_some_and(|rest| rest.starts_with(' ') || !line.starts_with(['+', '-', '−']));
    !has_coordinate && !goes_on && !line.ends_with(is_operator) && words(line).all(is_number)
}

/// Whether one `line` has several cells. Spaces also part the factors of a constant such as `2 t`.
fn has_cells(line: &Line) -> bool {
    let is_numeral = |cell: &&str| {
        let unsigned = cell.trim_start_matches(['(', '[', '+', '-', '−', '.']);
        unsigned.starts_with(|c: char| c.is_ascii_digit())
    };
    let is_cut_by = |separator: Separator| match separator.split(&line.text, 0) {
        Ok(cells) if separator == Separator::Space && !filled(&cells).iter().all(is_numeral) => {
            false
        }
        Ok(cells) => filled(&cells).len() > 1,
        Err(_) => true,
    };
    Separator::ALL.into_iter().chain([Separator::Exponents]).any(is_cut_by)
}
