//! Lists of terms: a row for each, with the exponents and then the coefficient.

use std::collections::HashSet;

use super::{
    cells::{Separator, filled},
    layout::Layout,
    preview::{Preview, Row},
};
use crate::{
    counted,
    error::{Fault, quoted},
    input::{AXES, Format, MAX_VARIABLES},
};

/// The rows from which a table that has the pattern of terms hardly has it by chance.
const PATTERN_FROM: usize = 4;

/// The coefficient is coordinate 0, and the exponents follow.
pub fn layout(preview: &Preview) -> Result<Layout, Fault> {
    let rows = &preview.rows[..];
    let is_numeral =
        |cell: &&str| cell.starts_with(|c: char| c.is_ascii_digit() || "+-.".contains(c));
    let width = rows.iter().find(|row| is_numeral(&row.cells[0])).map_or(0, Row::width);
    let is_header = |row: &Row| row.width() == width && !row.cells.iter().any(is_numeral);
    let top = rows.iter().take_while(|row| is_header(row) || preview.is_title(row, width)).count();
    let (above, data) = rows.split_at(top);
    let Some(first) = data.first() else {
        return Err(Fault::new(0, 0, "the list has no terms; the zero polynomial is `0,0`"));
    };
    let names_columns =
        |row: &&Row| row.width() > 1 && names_coefficient(row.cells[row.width() - 1]);
    let model = above
        .last()
        .filter(names_columns)
        .filter(|row| names_exponent(row.cells[0]))
        .unwrap_or(first);
    let width = model.width();
    if !(2..=MAX_VARIABLES + 1).contains(&width) {
        let found = counted(width, "cell");
        let cause = format!("a term is 1 to 64 exponents and a coefficient, not {found}");
        return Err(first.fault(0, cause));
    }
    let headers = above.iter().map(|row| (row.line.number, row.cells.clone()));
    let comments = preview.comments.iter().map(|line| (line.number, line.words()));
    let is_name = |word: &&str| axis(word).is_some() || names_coefficient(word);
    for (line, names) in headers.chain(comments.filter(|(_, words)| words.iter().all(is_name))) {
        if filled(&names).len() == width && !is_in_order(filled(&names)) {
            let cause = "is not the layout of a term: the exponents of x, y and z, then \
                the coefficient, and no index. Mend the columns, or remove this line";
            return Err(Fault::new(line, 0, format!("{} {cause}", quoted(&names.join(",")))));
        }
    }
    let slots = (1..width).chain([0]).map(Some).collect();
    let mut layout = Layout::new(preview, model, data, slots);
    (layout.lists_terms, layout.effect_of_gap) = (true, "a term may be missing");
    if top == 0 && width > 2 && first.counts_up_from(0) && preview.separator != Separator::Exponents
    {
        let doubt = "the first row counts 0, 1, 2 and is read as a term; if it is pandas' header, \
            save with `header=False`";
        layout.warnings.push(first.fault(0, doubt));
    }
    layout.warnings.extend(layout.empty_last_column(data));
    Ok(layout)
}

/// Whether nothing in the `names` of the columns speaks against the order of a term.
fn is_in_order(names: &[&str]) -> bool {
    let exponents = &names[..names.len() - 1];
    let is_other = |name: &&str| name.is_empty() || names_coefficient(name);
    !exponents.iter().any(is_other)
        && axis(names[names.len() - 1]).is_none()
        && exponents.iter().filter_map(|name| axis(name)).is_sorted()
}

/// The variable whose exponent goes by this `name`.
fn axis(name: &str) -> Option<usize> {
    [["i", "j", "k"], AXES].iter().find_map(|axes| axes.iter().position(|axis| *axis == name))
}

fn names_coefficient(name: &str) -> bool {
    let name = name.to_lowercase().replace(['_', '(', ')', '[', ']', '{', '}'], "");
    name.starts_with("coef") || ["c", "cij", "aij", "value"].contains(&&name[..])
}

fn names_exponent(name: &str) -> bool {
    axis(name).is_some()
        || ["m", "n"].contains(&name)
        || ["deg", "exp", "pow"].iter().any(|word| name.contains(word))
}

/// Whether the rows `data` of a table may be terms: they have exponents in the right places, and a
/// comment names the coefficient or they have the pattern of terms, in whatever order. In that
/// pattern no monomial repeats, though a power of x does or some coefficient could be no exponent.
pub fn may_be_terms(preview: &Preview, data: &[Row]) -> bool {
    let width = data[0].width();
    let exponents = |row: &Row| -> Option<Vec<_>> {
        row.cells.get(..width - 1)?.iter().map(|cell| exponent(cell).ok()).collect()
    };
    let is_narrow = (2..=AXES.len() + 1).contains(&width);
    let Some(terms) =
        data.iter().map(|row| exponents(row).filter(|_| is_narrow)).collect::<Option<Vec<_>>>()
    else {
        return false;
    };
    let is_named = preview.comments.iter().map(|line| line.words()).any(|names| {
        names.len() == width && names_coefficient(names[width - 1]) && names_exponent(names[0])
    });
    let are_distinct = terms.iter().collect::<HashSet<_>>().len() == terms.len();
    let shares_power = terms.iter().map(|term| term[0]).collect::<HashSet<_>>().len() < terms.len();
    let last_differs =
        data.iter().flat_map(|row| row.cells.get(width - 1)).any(|cell| exponent(cell).is_err());
    is_named || terms.len() >= PATTERN_FROM && are_distinct && (shares_power || last_differs)
}

/// The exponent in `cell`, which numpy or Fortran may have written as a float.
pub fn exponent(cell: &str) -> Result<usize, String> {
    let float = || cell.parse().ok().or_else(|| cell.replace(['d', 'D'], "e").parse().ok());
    let whole = || float().filter(|x: &f64| *x >= 0.0 && x.fract() == 0.0);
    let exponent = cell.parse().ok().or_else(|| whole().map(|x| x as usize));
    exponent.ok_or_else(|| "an exponent is an integer from 0 up".into())
}

/// Where the terms of a list go in a table.
pub struct Placement<'a> {
    pub shape: Vec<usize>,
    exponents: &'a [usize],
    is_mirrored: bool,
}

impl<'a> Placement<'a> {
    /// For terms with these `exponents`, of which each has one for each of its `variables`.
    pub fn new(
        exponents: &'a [usize],
        variables: usize,
        format: Option<Format>,
    ) -> Result<Self, &'static str> {
        let terms = || exponents.chunks(variables);
        let len = |axis: usize| terms().map(|term| term[axis].saturating_add(1)).max().unwrap_or(1);
        let mut shape: Vec<_> = (0..variables).map(len).collect();
        let has = |is_such: fn(&[usize]) -> bool| variables == 2 && terms().any(is_such);
        let (has_lower, has_upper) = (has(|term| term[0] > term[1]), has(|term| term[0] < term[1]));
        let is_mirrored = format == Some(Format::SymmetricTerms);
        if format.is_none() && has_lower && !has_upper {
            return Err(
                "all terms [i,j] have i ≥ j, which has two readings: the whole polynomial \
                (--format terms), or half of a symmetric one (--format symmetric-terms)",
            );
        } else if is_mirrored && variables != 2 {
            return Err("a symmetric list has two exponents in each term");
        } else if is_mirrored && has_lower && has_upper {
            return Err("a symmetric list has only i ≥ j, but this has both i > j and i < j: \
                --format terms reads it as it stands");
        } else if is_mirrored {
            shape = vec![shape[0].max(shape[1]); 2];
        }
        Ok(Self { shape, exponents, is_mirrored })
    }

    /// The place of term `k` in the table, and that of its mirror image if it has one.
    pub fn places(&self, k: usize) -> [Option<usize>; 2] {
        let term = &self.exponents[k * self.shape.len()..][..self.shape.len()];
        let place = term.iter().zip(&self.shape).fold(0, |place, (i, len)| place * len + i);
        let has_image = self.is_mirrored && term[0] != term[1];
        [Some(place), has_image.then(|| term[1] * self.shape[1] + term[0])]
    }
}
