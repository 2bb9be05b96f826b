//! The first rows of a file, and the dialect that they show.

use std::borrow::Cow;

use fastpoly_text::unstable::touching_fields;

use super::{
    cells::{Separator, filled},
    chunks::{after_blank, first_row, is_comment, lines_in},
    spelling::{self, Convention, Mark},
};
use crate::{
    error::Fault,
    input::{Cells, source::decode_line, suspect::Suspicions},
};

/// The most rows in which a header and the decimal mark are looked for.
const PREVIEW_ROWS: usize = 1000;

/// The most rows, and bytes after the first few rows, on which each separator is tried.
const TRIAL_ROWS: usize = 100;
const TRIAL_BYTES: usize = 1 << 15;
pub const FEWEST_ROWS: usize = 3;

/// Words that stand where a number should, and so name no column.
const NON_NAMES: [&str; 17] = [
    "na", "n/a", "#n/a", "<na>", "nan", "-nan", "null", "none", "nil", "missing", "inf", "-inf",
    "+inf", "infinity", "pi", "-", "?",
];

/// Whether a cell, in standard spelling, is an element of the ring.
pub type IsElement<'a> = &'a dyn Fn(&str) -> bool;

/// A row or a comment, with its place in the file.
pub struct Line<'a> {
    pub number: usize,
    pub offset: usize,
    pub text: Cow<'a, str>,
    /// The number and the offset of the next line.
    pub end: (usize, usize),
    pub is_above_blank: bool,
}

/// A row that is not blank.
pub struct Row<'a> {
    pub line: &'a Line<'a>,
    pub cells: Vec<&'a str>,
}

/// The start of a file.
pub struct Preview<'a> {
    pub separator: Separator,
    pub rows: Vec<Row<'a>>,
    /// The comments above the first row.
    pub comments: Vec<&'a Line<'a>>,
    /// The number and the offset of the first line, apart from Excel's `sep=;`.
    pub top: (usize, usize),
    pub suspicions: &'a Suspicions,
    is_element: IsElement<'a>,
}

/// The lines of `text`, up to those of a full preview.
pub fn lines(text: &[u8]) -> Vec<Line<'_>> {
    let (mut lines, mut rest, mut number, mut rows) = (Vec::new(), text, 0, 0);
    while !rest.is_empty() && rows < PREVIEW_ROWS {
        let (row, next) = first_row(rest);
        let end = (number + lines_in(row), text.len() - next.len());
        if !row.iter().all(|byte| b" \t,;".contains(byte)) {
            let (offset, is_above_blank) = (text.len() - rest.len(), after_blank(next).is_some());
            lines.push(Line { number, offset, text: decode_line(row), end, is_above_blank });
            rows += usize::from(!is_comment(row));
        }
        (rest, number) = (next, end.0);
    }
    lines
}

impl Line<'_> {
    pub fn is_comment(&self) -> bool {
        is_comment(self.text.as_bytes())
    }

    /// The words of a comment.
    pub fn words(&self) -> Vec<&str> {
        let words = self.text.split(|c: char| c.is_whitespace() || "#,;".contains(c));
        words.filter(|word| !word.is_empty()).collect()
    }

    /// The separator that Excel's first line `sep=;` declares.
    fn declared_separator(&self) -> Option<Separator> {
        let sign = self.text.trim_matches('"').strip_prefix("sep=")?.bytes().next()?;
        Separator::ALL.into_iter().find(|&separator| separator as u8 == sign)
    }
}

impl Row<'_> {
    /// The number of cells, up to the last that is not empty.
    pub fn width(&self) -> usize {
        filled(&self.cells).len().max(1)
    }

    pub fn fault(&self, column: usize, cause: impl Into<String>) -> Fault {
        Fault::new(self.line.number, column, cause)
    }

    /// Whether the cells from `column` on are 0, 1, 2, …, as pandas names columns by default.
    pub fn counts_up_from(&self, column: usize) -> bool {
        column < self.width() && counts_up(filled(&self.cells)[column..].iter().copied())
    }

    /// Whether this starts a list of numbers, not one of rows.
    pub fn is_flat_list(&self) -> bool {
        let inside = self.line.text.trim().strip_prefix(['[', '{']);
        self.width() > 1 && inside.is_some_and(|rest| !rest.trim().starts_with(['[', '{', '(']))
    }

    /// Whether this is the header `,0,1` of a pandas frame with its index.
    pub fn is_pandas_corner(&self) -> bool {
        self.cells[0].is_empty() && self.counts_up_from(1)
    }
}

pub fn counts_up<'a>(cells: impl Iterator<Item = &'a str>) -> bool {
    cells.enumerate().all(|(index, cell)| cell.parse() == Ok(index))
}

impl<'a> Preview<'a> {
    /// Rows such as `[2,1] 5` are terms if they have at least `exponents` numbers in brackets.
    pub(in crate::input) fn new(
        lines: &'a [Line<'a>],
        cells: &'a Cells,
        exponents: Option<usize>,
    ) -> Result<Self, Fault> {
        let declared = lines.first().and_then(Line::declared_separator);
        let top = declared.map_or((0, 0), |_| lines[0].end);
        let lines = &lines[usize::from(declared.is_some())..];
        let comments = lines.iter().take_while(|line| line.is_comment()).collect();
        let lines: Vec<_> = lines.iter().filter(|line| !line.is_comment()).collect();
        let (is_element, suspicions) = (cells.is_element, &cells.suspicions);
        let mut preview = Self {
            separator: Separator::Comma,
            rows: vec![],
            comments,
            top,
            suspicions,
            is_element,
        };
        let is_term = |line: &&Line| {
            let cells = || Separator::Exponents.split(&line.text, 0).unwrap_or_default();
            exponents.is_some_and(|count| cells().len() > count)
        };
        preview.separator = match lines.iter().take(FEWEST_ROWS).any(is_term) {
            true => Separator::Exponents,
            false => declared.unwrap_or_else(|| preview.likeliest_separator(&lines)),
        };
        for line in lines {
            match preview.separator.split(&line.text, 0) {
                Ok(cells) if cells.is_empty() => {}
                Ok(cells) => preview.rows.push(Row { line, cells }),
                Err((column, cause)) => return Err(Fault::new(line.number, column, cause)),
            }
        }
        preview.rows.iter().find_map(|row| preview.joined_cells(row)).map_or(Ok(preview), Err)
    }

    /// The fault of a `row` of numbers whose fields touch. That shifts its columns, so it is told
    /// before they are counted or chosen.
    fn joined_cells(&self, row: &Row) -> Option<Fault> {
        if self.separator != Separator::Space && row.width() > 1 {
            return None;
        }
        let (column, cause) = row.cells.iter().enumerate().find_map(|(column, cell)| {
            Some((column, touching_fields(cell).filter(|_| !(self.is_element)(cell))?))
        })?;
        filled(&row.cells).iter().all(|cell| self.is_number(cell)).then(|| row.fault(column, cause))
    }

    /// The separator that leaves two numbers in the most rows; failing that one number, and
    /// failing that two cells.
    fn likeliest_separator(&self, lines: &[&Line]) -> Separator {
        let start = lines.first().map_or(0, |line| line.offset);
        let near = lines.iter().take_while(|line| line.offset < start + TRIAL_BYTES).count();
        let score = |separator: &Separator| {
            let (mut pairs, mut singles, mut splits) = (0, 0, 0);
            for line in lines.iter().take(near.clamp(FEWEST_ROWS, TRIAL_ROWS)) {
                let cells = separator.split(&line.text, 0).unwrap_or_default();
                let numbers = cells.iter().filter(|cell| self.is_number(cell)).take(2).count();
                pairs += usize::from(numbers == 2);
                singles += usize::from(numbers == 1);
                splits += usize::from(cells.len() > 1);
            }
            if pairs > 0 { (pairs, 0, 0) } else { (0, singles, splits) }
        };
        Separator::ALL.into_iter().rev().max_by_key(score).unwrap_or(Separator::Comma)
    }

    /// That of the `cells` that hold numbers. Semicolons speak for decimal commas, unless some cell
    /// has a point.
    pub fn convention<'b>(&self, cells: impl Iterator<Item = &'b str> + Clone) -> Convention {
        let points_group = cells.clone().any(spelling::groups_by_points);
        let marks: Vec<_> = cells.map(spelling::mark).filter(|mark| *mark != Mark::None).collect();
        let has_semicolons = self.separator == Separator::Semicolon
            && self.rows.iter().any(|row| row.cells.len() > 1);
        let only_commas = marks.iter().all(|mark| *mark == Mark::CommaOrThousands);
        let decimal_comma = self.separator != Separator::Space
            && (marks.contains(&Mark::Comma) || has_semicolons && only_commas && !marks.is_empty());
        Convention { decimal_comma, points_group }
    }

    /// Whether `cell` is a number in some spelling, though perhaps not one of the ring.
    pub fn is_number(&self, cell: &str) -> bool {
        let is_arithmetic = |text: &str| {
            text.starts_with(|c: char| c.is_ascii_digit())
                && text.bytes().all(|byte| byte.is_ascii_digit() || b"./^".contains(&byte))
        };
        let standard = spelling::standard(cell, Convention::default()).or_else(|_| {
            let points_group = spelling::groups_by_points(cell);
            spelling::standard(cell, Convention { decimal_comma: true, points_group })
        });
        !cell.is_empty()
            && standard.is_ok_and(|text| {
                is_arithmetic(&text) || (self.is_element)(&text) || touching_fields(&text).is_some()
            })
    }

    /// Whether `cell` is a number, or could be one that is mistyped or missing.
    pub fn may_be_data(&self, cell: &str) -> bool {
        let is_digit = |c: char| c.is_ascii_digit() || ('０'..='９').contains(&c);
        let starts_as_name = cell.starts_with(|c: char| c.is_alphabetic() || c == '_');
        let is_formula = !cell.contains(' ') && cell.contains(['+', '*', '^']);
        let has_lookalikes_only = cell.chars().all(|c| is_digit(c) || "OolI.".contains(c));
        let has_digit = cell.contains(is_digit);
        has_digit && (!starts_as_name || is_formula || has_lookalikes_only)
            || NON_NAMES.iter().any(|word| word.eq_ignore_ascii_case(cell))
            || cell.starts_with('#') && cell.len() > 1
            || self.is_number(cell)
    }

    /// Whether `row` is a line of prose above rows of `width` cells, and none of them gone wrong.
    pub fn is_title(&self, row: &Row, width: usize) -> bool {
        let first = row.cells[0];
        let starts_with_word = first.chars().take_while(|c| c.is_alphabetic()).count() >= 3;
        let has_digit = row.line.text.contains(|c: char| c.is_ascii_digit());
        match row.width() == width {
            true => width == 1 && !has_digit && !first.is_empty() && !self.may_be_data(first),
            false if has_digit => {
                let is_prose = row.width() == 1 || self.separator == Separator::Space;
                is_prose && starts_with_word && !self.may_be_data(first) && width > 1
            }
            false => !row.cells.iter().any(|cell| self.may_be_data(cell)),
        }
    }
}
