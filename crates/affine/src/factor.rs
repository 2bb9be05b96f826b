//! A linear substitution as a sequence of elementary ones, by Gaussian elimination.

use fastpoly::{
    MPoly, Result, Ring,
    unstable::raw::{self, Bulk},
};

use crate::elementary;

/// An elementary substitution.
pub enum Step<E> {
    /// `X + θY` in place of `X`.
    Shear { x: usize, y: usize, theta: E },
    /// A multiple of a variable in its place.
    Scale { axis: usize, factor: E },
    /// The variable `names[i]` in place of the variable `i`.
    Rename { names: Vec<usize> },
}

impl<E> Step<E> {
    pub fn apply<R: Ring<Elem = E>>(&self, p: MPoly<R>) -> Result<MPoly<R>> {
        Ok(match self {
            Self::Shear { x, y, theta } => elementary::shear(&p, *x, *y, theta)?,
            Self::Scale { axis, factor } => elementary::scale(p, *axis, factor),
            Self::Rename { names } => elementary::rename(&p, names),
        })
    }
}

/// Steps that put the linear form `forms[i]` in place of each variable `i` of a polynomial of this
/// `shape`. Over a field they exist for every matrix; over another ring a pivot may be missing.
///
/// The variables of highest degree are the first pivots. A shear then never spreads a high degree
/// to a variable that has a low one in the result, so no array on the way is much larger than it.
pub fn into_steps<R: Ring>(
    ring: &R,
    mut forms: Vec<Vec<R::Elem>>,
    shape: &[usize],
) -> Option<Vec<Step<R::Elem>>> {
    let d = forms.len();
    let mut order = longest_first(shape);
    let mut steps = Vec::new();

    // Shears make the forms triangular: none has the pivot variable of an earlier one.
    let mut pivots = vec![None; d];
    for (done, &row) in order.iter().enumerate() {
        let (form, later) = (forms[row].clone(), &order[done + 1..]);
        if form.iter().all(|a| ring.is_zero(a)) {
            continue;
        }
        let (column, inverse) = (row..d).chain(0..row).find_map(|column| {
            let is_alone = later.iter().all(|&other| ring.is_zero(&forms[other][column]));
            let inverse = if is_alone { Some(ring.zero()) } else { ring.inv(&form[column]) };
            Some((column, inverse.filter(|_| !ring.is_zero(&form[column]))?))
        })?;
        pivots[row] = Some(column);
        for &other in later {
            if !ring.is_zero(&forms[other][column]) {
                let theta = ring.mul(&forms[other][column], &inverse);
                ring.bulk().add_scaled(&mut forms[other], &ring.neg(&theta), &form);
                steps.push(Step::Shear { x: other, y: row, theta });
            }
        }
    }

    let names = new_names(&pivots)?;
    if !names.is_sorted() {
        steps.push(Step::Rename { names: names.clone() });
    }

    // Back to front, a form brings in only variables that have been substituted already.
    put_pivots_first(&mut order, &pivots);
    for &row in order.iter().rev() {
        let (x, form) = (names[row], &forms[row]);
        let others = (0..d).filter(|&y| y != x && !ring.is_zero(&form[y]));
        steps.extend(others.map(|y| Step::Shear { x, y, theta: form[y].clone() }));
        if form[x] != ring.one() {
            steps.push(Step::Scale { axis: x, factor: form[x].clone() });
        }
    }
    Some(steps)
}

fn longest_first(shape: &[usize]) -> Vec<usize> {
    raw::ascending(&mut shape.iter().map(|&len| !len as u64))
}

/// Each variable takes the name of its pivot; one whose form vanished takes a name left over.
fn new_names(pivots: &[Option<usize>]) -> Option<Vec<usize>> {
    let mut spare = (0..pivots.len()).filter(|column| !pivots.contains(&Some(*column)));
    pivots.iter().map(|pivot| pivot.or_else(|| spare.next())).collect()
}

fn put_pivots_first(order: &mut Vec<usize>, pivots: &[Option<usize>]) {
    let without: Vec<_> = order.extract_if(.., |row| pivots[*row].is_none()).collect();
    order.extend(without);
}
