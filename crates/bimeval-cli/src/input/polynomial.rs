//! The formats of a polynomial, and which of them a file has.

use std::fmt;

use bimeval::{
    MPoly,
    text::{ParseError, Parser},
};

use super::{
    Cells, Source, Table,
    npy::Array,
    suspect::Suspicions,
    text::{Rows, Semblance, semblance},
};
use crate::{CellRing, Error, Result, unreadable};

/// How a polynomial is written in text.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Format {
    Expression,
    Table,
    /// A row for each term: the exponents, then the coefficient.
    Terms,
    /// A row for each term, where one in xⁱyʲ stands for the one in xʲyⁱ too.
    SymmetricTerms,
}

/// What is known of a polynomial's file before it is read.
pub struct Reading {
    /// The user's choice.
    pub format: Option<Format>,
    /// Whether the name of the file says that it has rows.
    pub is_named_table: bool,
    pub parser: Parser,
    pub max_coefficients: usize,
}

/// What a polynomial's file holds.
pub enum Content<R: CellRing> {
    /// An expression, with the names of its variables.
    Expression(MPoly<R>, Vec<String>),
    /// A table, or a list of terms that is laid out as one.
    Table(Table<R::Elem>),
}

impl Format {
    pub const ALL: &[Self] = &[Self::Expression, Self::Table, Self::Terms, Self::SymmetricTerms];
}

impl fmt::Display for Format {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Expression => "expression",
            Self::Table => "table",
            Self::Terms => "terms",
            Self::SymmetricTerms => "symmetric-terms",
        })
    }
}

impl Reading {
    /// The polynomial in `source`, and the other readings that its user may have meant.
    pub fn read<R: CellRing>(&self, ring: &R, source: Source) -> Result<(Content<R>, Vec<String>)> {
        let is_element = &|cell: &str| ring.parse_element(cell).is_ok();
        let cells = Cells { is_element, suspicions: Suspicions::of(ring) };
        if source.is_npy() {
            self.check_array(&source)?;
            let mut array = Array::open(source, cells.suspicions)?;
            let table = array.read_table(ring, self.max_coefficients)?;
            return Ok((Content::Table(table), array.take_warnings()));
        }
        let mut expression = None;
        let parse = &mut |text: &str| {
            ring.parse(&self.parser, text).map(|parsed| expression = Some(parsed))
        };
        Ok(match self.open_text(source, &cells, parse)? {
            Text::Expression { warnings } => {
                let (poly, variables) = expression.expect("it was parsed");
                (Content::Expression(poly, variables), warnings)
            }
            Text::Rows(mut rows) => {
                let table = rows.read_polynomial(ring, self.format, self.max_coefficients)?;
                (Content::Table(table), rows.take_warnings())
            }
        })
    }

    fn check_array(&self, source: &Source) -> Result<()> {
        match self.format {
            None | Some(Format::Table) => Ok(()),
            Some(format) => Err(Error::at(
                &source.name,
                format!("an .npy array is always a table: --format {format} takes text"),
            )),
        }
    }

    /// Hands the text to `parse` if it is an expression, and else opens its rows.
    fn open_text(
        &self,
        source: Source,
        cells: &Cells,
        parse: &mut dyn FnMut(&str) -> Result<(), ParseError>,
    ) -> Result<Text> {
        let rows =
            |source| Ok(Text::Rows(Box::new(Rows::of_polynomial(source, cells, self.format)?)));
        if self.format.map_or(self.is_named_table, |format| format != Format::Expression) {
            return rows(source);
        }
        let (name, text) = (source.name.clone(), source.read_to_string()?);
        let semblance = match self.format {
            None => semblance(&text, cells.is_element),
            Some(_) => Semblance::Expression,
        };
        match (semblance, (semblance != Semblance::Rows).then(|| parse(&text))) {
            (Semblance::Expression, Some(Err(error))) => Err(unreadable(&name, &error)),
            (_, None | Some(Err(_))) => rows(Source::from_bytes(&name, text)?),
            (_, Some(Ok(()))) => {
                let doubts = semblance.doubt().into_iter().chain(suspect_number(&text, cells));
                let describe = |(line, doubt)| format!("{name}, line {}: {doubt}", line + 1);
                Ok(Text::Expression { warnings: doubts.map(describe).collect() })
            }
        }
    }
}

enum Text {
    Expression { warnings: Vec<String> },
    Rows(Box<Rows>),
}

/// The line of the first suspect number in an `expression`, from 0, and what is suspect about it.
fn suspect_number(expression: &str, cells: &Cells) -> Option<(usize, String)> {
    let lines = expression.lines().flat_map(|line| line.split('\r'));
    let mut code = lines.map(|line| line.split('#').next().unwrap_or(line)).enumerate();
    code.find_map(|(line, code)| Some((line, cells.suspicions.in_text(code)?)))
}
