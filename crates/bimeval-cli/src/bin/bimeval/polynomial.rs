//! Polynomials in files: expressions, coefficient tables and lists of terms.

use std::path::Path;

use bimeval::{MPoly, fastpoly::unstable::memory::Footprint, text::Parser, unstable};
use bimeval_cli::{
    CellRing, Error, Result, counted,
    input::{AXES, Content, Format, Reading, Source, display_name},
    limit_text,
    output::{Output, has_ending, separator},
    shape_text,
};

use crate::{
    args::{Common, PolynomialResult},
    report::warn,
};

const OVERFLOW: &str = "a coefficient of the result is not finite: it overflows the range of a \
    double, or the input has inf or nan. An exact ring such as --ring Q has no such limit";

/// A polynomial, with a name for each of its variables.
pub struct Named<R: CellRing> {
    pub poly: MPoly<R>,
    pub variables: Vec<String>,
}

/// What is known of a polynomial before it is read.
pub struct Expected<'a> {
    /// Its variables, unless this is empty.
    pub variables: &'a [String],
    pub min_variables: usize,
    pub max_coefficients: usize,
    pub format: Option<Format>,
}

impl<'a> Expected<'a> {
    pub fn by(common: &'a Common) -> Self {
        Self {
            variables: &common.vars,
            min_variables: 1,
            max_coefficients: common.max_coefficients,
            format: common.format,
        }
    }

    pub fn parser(&self) -> Parser {
        let parser = Parser::new().max_coefficients(self.max_coefficients);
        match self.variables {
            [] => parser.min_variables(self.min_variables),
            names => parser.variables(names),
        }
    }

    fn reading(&self, path: &Path) -> Reading {
        let Self { format, max_coefficients, .. } = *self;
        Reading { format, is_named_table: is_table(path), parser: self.parser(), max_coefficients }
    }

    /// The variables of the table at `path`. Its `shape` gets an axis for each.
    fn accept_table(&self, path: &Path, shape: &mut Vec<usize>) -> Result<Vec<String>> {
        let axes = shape.iter().rposition(|&len| len > 1).map_or(1, |last| last + 1);
        let names = match self.variables {
            [] => default_variables(axes.max(self.min_variables)),
            names if names.len() >= axes => names.to_vec(),
            names => {
                let [found, named] = [axes, names.len()].map(|count| counted(count, "variable"));
                let cause = format!("the table is in {found}, but --vars names {named}");
                return Err(Error::at(display_name(path), cause));
            }
        };
        shape.resize(names.len(), 1);
        Ok(names)
    }
}

/// Whether the name of a file says that it is a coefficient table.
fn is_table(path: &Path) -> bool {
    ["csv", "tsv", "npy"].iter().any(|ending| has_ending(path, ending))
}

/// x, y and z; or if there are more, x1, x2 and so on.
pub fn default_variables(count: usize) -> Vec<String> {
    match AXES.get(..count) {
        Some(names) => names.iter().map(|&name| name.into()).collect(),
        None => (1..=count).map(|number| format!("x{number}")).collect(),
    }
}

/// Refuses a result of this `shape` if it has more than `limit` coefficients.
pub fn check_result_size(shape: &[usize], limit: usize) -> Result<()> {
    if shape
        .iter()
        .try_fold(1, |size: usize, &len| size.checked_mul(len))
        .is_some_and(|size| size <= limit)
    {
        return Ok(());
    }
    Err(Error::Failed(format!(
        "the result takes {} coefficients, more than the limit of {} (--max-coefficients raises \
         it)",
        shape_text(shape),
        limit_text(limit)
    )))
}

/// Refuses `what` if there is no room for its `bytes`.
pub fn check_room<R: CellRing>(ring: &R, what: &str, bytes: f64) -> Result<()> {
    let way_out = match Footprint::of(ring).grows() {
        true => "lower the degrees, or work modulo a prime",
        false => "lower the degrees, or allow more memory",
    };
    Ok(unstable::check_room(what, bytes, way_out)?)
}

impl<R: CellRing> Named<R> {
    pub fn read(ring: &R, path: &Path, expected: &Expected) -> Result<Self> {
        Ok(Self::read_any(ring, path, expected)?.0)
    }

    /// The polynomial, and whether the file has rows, which name no variables.
    pub fn read_any(ring: &R, path: &Path, expected: &Expected) -> Result<(Self, bool)> {
        bimeval_cli::progress::reading(path);
        let (content, warnings) = expected.reading(path).read(ring, Source::open(path)?)?;
        warnings.iter().for_each(warn);
        match content {
            Content::Expression(poly, variables) => Ok((Self { poly, variables }, false)),
            Content::Table(mut table) => {
                let variables = expected.accept_table(path, &mut table.shape)?;
                Ok((Self { poly: MPoly::new(ring, &table.shape, table.coeffs)?, variables }, true))
            }
        }
    }

    /// Writes a table if `--table` or the name of the file asks for one, and else an expression.
    pub fn write(&self, args: &PolynomialResult, mut output: Output) -> Result<()> {
        bimeval_cli::progress::doing("writing");
        let (ring, shape) = (self.poly.ring(), self.poly.shape());
        if !ring.is_exact() && self.poly.coeffs().iter().any(|c| ring.bits(c).is_infinite()) {
            return Err(Error::Failed(OVERFLOW.into()));
        }
        match table_separator(args, shape)? {
            Some(separator) => {
                let width = shape[1..].iter().product();
                output.write_rows(ring, self.poly.coeffs(), width, separator)?;
            }
            None => output.write_line(&self.poly.display(&self.variables))?,
        }
        output.finish(shape)
    }
}

fn table_separator(args: &PolynomialResult, shape: &[usize]) -> Result<Option<char>> {
    let ends_in = |ending| args.common.output.as_ref().is_some_and(|path| has_ending(path, ending));
    let is_table = args.table || args.common.output.as_deref().is_some_and(is_table);
    if is_table && !ends_in("npy") && shape.iter().skip(2).any(|&len| len > 1) {
        let cause = "a table in text has two variables at most: write an expression or .npy";
        return Err(Error::Failed(cause.into()));
    }
    Ok(is_table.then_some(separator(args.common.output.as_deref())))
}
