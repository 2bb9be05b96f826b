//! Several polynomials from files, in one list of variables.

use std::path::PathBuf;

use bimeval::{Basis, MPoly, fastpoly::unstable::raw};
use bimeval_cli::{
    CellRing, Error, Result,
    input::{AXES, display_name},
};

use crate::polynomial::{Expected, Named, default_variables};

/// Polynomials that have an axis for each of the variables.
pub struct System<R: CellRing> {
    pub polys: Vec<MPoly<R>>,
    pub variables: Vec<String>,
}

impl<R: CellRing> System<R> {
    /// The variables are those of all expressions, in the order that one expression would give them.
    /// The axes of a table are the first of them.
    pub fn read(ring: &R, paths: &[PathBuf], expected: &Expected, basis: Basis) -> Result<Self> {
        let read = paths.iter().map(|path| Named::read_any(ring, path, expected));
        let members = read.collect::<Result<Vec<_>>>()?;
        if basis != Basis::Monomial
            && let Some(k) = members.iter().position(|(_, is_table)| !is_table)
        {
            let cause = format!(
                "an expression is in powers: --basis {basis} takes a table or a list of terms"
            );
            return Err(Error::at(display_name(&paths[k]), cause));
        }
        let own = members.iter().map(|(p, is_table)| Own {
            variables: &p.variables,
            shape: p.poly.shape(),
            is_table: *is_table,
        });
        let own: Vec<_> = own.collect();
        let variables = shared_variables(&own, &|text, least| {
            let parser = expected.parser().min_variables(least);
            ring.parse(&parser, text).map(|(_, names)| names).map_err(|e| e.cause().to_owned())
        })?;
        let places: Vec<_> = own.iter().map(|own| own.places(&variables)).collect();
        let polys = members.into_iter().zip(places);
        let polys = polys.map(|((p, _), places)| moved(p.poly, &places, variables.len()));
        Ok(Self { polys: polys.collect(), variables })
    }
}

/// The variables that a polynomial has when it is read alone.
struct Own<'a> {
    variables: &'a [String],
    shape: &'a [usize],
    is_table: bool,
}

impl Own<'_> {
    /// The names that its text gives. An x that does not occur only holds a place.
    fn names(&self) -> impl Iterator<Item = &String> {
        let is_given = |(name, len): &(&String, &usize)| **len > 1 || !AXES.contains(&&name[..]);
        let axes = self.variables.iter().zip(self.shape).filter(is_given);
        axes.map(|(name, _)| name).filter(|_| !self.is_table)
    }

    /// For each axis on which it depends, the place among the `shared` variables.
    fn places(&self, shared: &[String]) -> Vec<Option<usize>> {
        let place = |axis: usize| match self.is_table {
            _ if self.shape[axis] == 1 => None,
            true => Some(axis),
            false => shared.iter().position(|name| *name == self.variables[axis]),
        };
        (0..self.shape.len()).map(place).collect()
    }
}

/// The variables of an expression, which has at least so many; or why it has none.
type VariablesOf<'a> = &'a dyn Fn(&str, usize) -> Result<Vec<String>, String>;

fn shared_variables(members: &[Own], variables_of: VariablesOf) -> Result<Vec<String>> {
    if members.iter().all(|own| own.variables == members[0].variables) {
        return Ok(members[0].variables.to_vec());
    }
    let least = members.iter().map(|own| own.variables.len()).max().unwrap_or(1);
    let mut factors: Vec<_> =
        members.iter().flat_map(Own::names).map(|name| format!("{name}^0")).collect();
    factors.sort();
    factors.dedup();
    if factors.is_empty() {
        return Ok(default_variables(least));
    }
    variables_of(&factors.join("*"), least).map_err(|cause| {
        Error::at("the variables of the polynomials", format!("{cause}; give --vars"))
    })
}

/// `p` in so many `variables`, with each axis at its place.
fn moved<R: CellRing>(p: MPoly<R>, places: &[Option<usize>], variables: usize) -> MPoly<R> {
    let (ring, from, mut shape) = (p.ring().clone(), p.shape().to_vec(), vec![1; variables]);
    let axes: Vec<_> =
        places.iter().zip(&from).filter_map(|(at, &len)| Some(((*at)?, len))).collect();
    axes.iter().for_each(|&(place, len)| shape[place] = len);
    let mut coeffs = p.into_coeffs();
    if !axes.is_sorted() {
        coeffs = sources(&axes).into_iter().map(|k| coeffs[k].clone()).collect();
    }
    raw::mpoly(&ring, &shape, coeffs)
}

/// Where each entry of an array comes from, if its `axes`, as places and lengths, are sorted.
fn sources(axes: &[(usize, usize)]) -> Vec<usize> {
    let stride = |axis: usize| axes[axis + 1..].iter().map(|(_, len)| len).product::<usize>();
    let mut order: Vec<_> = (0..axes.len()).collect();
    order.sort_by_key(|&axis| axes[axis]);
    order.into_iter().fold(vec![0], |starts, axis| {
        let (len, stride) = (axes[axis].1, stride(axis));
        starts.into_iter().flat_map(|start| (0..len).map(move |i| start + i * stride)).collect()
    })
}
