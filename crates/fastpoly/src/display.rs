//! Polynomials as text.

use std::fmt::{self, Display, Formatter};

use crate::{MPoly, Poly, Ring};

/// The number of terms up to which a sum is printed without brackets. The parsers of Python and
/// PARI/GP recurse once a term, and give up on a sum a few times as long.
const FLAT_SUM_UP_TO: usize = 2048;

/// The number of summands in each bracket of a longer sum.
const GROUP: usize = 256;

impl<R: Ring> Poly<R> {
    /// The polynomial as text in the variable `name`, where plain `Display` uses x. See
    /// [`MPoly::display`].
    pub fn display(&self, name: &str) -> impl Display {
        fmt::from_fn(move |f| {
            write_sum(f, self.ring(), self.coeffs(), &[self.coeffs().len()], &[name])
        })
    }
}

impl<R: Ring> MPoly<R> {
    /// The polynomial as text that Sage, SymPy and PARI/GP read, highest term first. A sum of more
    /// than 2048 terms is grouped by brackets, since their parsers refuse long flat sums.
    ///
    /// Variables beyond `names` are called as by plain `Display`: x, y and z, or x1, x2, … if
    /// there are more than three.
    ///
    /// ```
    /// use fastpoly::{Integers, MPoly};
    ///
    /// let p = MPoly::from_ints(&Integers, &[2, 3], [5, 0, -1, 0, 3, 0])?;
    /// assert_eq!(p.to_string(), "3*x*y - y^2 + 5");
    /// assert_eq!(p.display(&["u", "v"]).to_string(), "3*u*v - v^2 + 5");
    /// # Ok::<(), fastpoly::Error>(())
    /// ```
    pub fn display(&self, names: &[impl AsRef<str>]) -> impl Display {
        let name = |axis: usize| match names.get(axis) {
            Some(name) => name.as_ref().to_owned(),
            None if self.variables() <= 3 => ["x", "y", "z"][axis].to_owned(),
            None => format!("x{}", axis + 1),
        };
        let names: Vec<_> = (0..self.variables()).map(name).collect();
        fmt::from_fn(move |f| {
            let names: Vec<_> = names.iter().map(String::as_str).collect();
            write_sum(f, self.ring(), self.coeffs(), self.shape(), &names)
        })
    }
}

impl<R: Ring> Display for Poly<R> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        self.display("x").fmt(f)
    }
}

impl<R: Ring> Display for MPoly<R> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        self.display(&[""; 0]).fmt(f)
    }
}

/// Writes the polynomial whose coefficients form an array of this `shape`.
pub(crate) fn write_sum<R: Ring>(
    f: &mut Formatter<'_>,
    ring: &R,
    coeffs: &[R::Elem],
    shape: &[usize],
    names: &[&str],
) -> fmt::Result {
    let terms = || coeffs.iter().enumerate().rev().filter(|(_, c)| !ring.is_zero(c));
    let mut texts = terms().map(|(index, c)| (index, ring.format_coefficient(c)));
    write_terms(f, terms().count(), &mut texts, shape, names)
}

fn write_terms(
    f: &mut Formatter<'_>,
    count: usize,
    terms: &mut dyn Iterator<Item = (usize, String)>,
    shape: &[usize],
    names: &[&str],
) -> fmt::Result {
    if count == 0 {
        return f.write_str("0");
    }
    let levels = if count <= FLAT_SUM_UP_TO { 0 } else { (count - 1).ilog(GROUP) };
    let brackets_at = |k: usize| (1..=levels).filter(move |&l| k.is_multiple_of(GROUP.pow(l)));
    for (k, (index, c)) in terms.enumerate() {
        let c = if is_sum(&c) { format!("({c})") } else { c };
        let magnitude = c.strip_prefix('-');
        if k == 0 || brackets_at(k).next().is_some() {
            f.write_str(if k == 0 { "" } else { " + " })?;
            brackets_at(k).try_for_each(|_| f.write_str("("))?;
            f.write_str(magnitude.map_or("", |_| "-"))?;
        } else {
            f.write_str(magnitude.map_or(" + ", |_| " - "))?;
        }
        write_term(f, magnitude.unwrap_or(&c), index, shape, names)?;
        brackets_at(if k + 1 == count { 0 } else { k + 1 }).try_for_each(|_| f.write_str(")"))?;
    }
    Ok(())
}

/// Whether there is a sign after the start, other than in the exponent of a float.
fn is_sum(text: &str) -> bool {
    let is_exponent = |before: &str| {
        before.strip_suffix('e').is_some_and(|rest| rest.ends_with(|c: char| c.is_ascii_digit()))
    };
    text.match_indices(['+', '-']).any(|(at, _)| at > 0 && !is_exponent(&text[..at]))
}

fn write_term(
    f: &mut Formatter<'_>,
    c: &str,
    index: usize,
    shape: &[usize],
    names: &[&str],
) -> fmt::Result {
    let mut times = "";
    if c != "1" || index == 0 {
        f.write_str(c)?;
        times = "*";
    }
    let mut stride: usize = shape.iter().product();
    for (len, name) in shape.iter().zip(names) {
        stride /= len;
        match index / stride % len {
            0 => continue,
            1 => write!(f, "{times}{name}")?,
            exponent => write!(f, "{times}{name}^{exponent}")?,
        }
        times = "*";
    }
    Ok(())
}
