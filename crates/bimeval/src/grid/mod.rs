//! Points on grids. On a Cartesian one the variables are substituted one after the other.

mod axis;
mod detect;
pub(crate) mod extension;
pub(crate) mod interpolation;
mod meter;
mod nodes;
mod sample;
pub(crate) mod sections;
mod slant;
mod sweep;

use fastpoly::raw;

use self::{axis::Route, meter::Meter, sweep::Lines};
pub(crate) use self::{
    detect::{OnGrid, most_nodes},
    slant::OnSlantedGrid,
};
use crate::{
    Error, MPoly, Result, Ring, horner,
    points::{self, Progress},
};

/// The values of `p` on the Cartesian grid that has one of `axes` for each variable.
///
/// The last axis is contiguous: in two variables, `p(xs[i], ys[j])` is at `i · ys.len() + j`. Nodes
/// may repeat. With n nodes and n coefficients on each of d axes this takes Õ(nᵈ) operations in
/// any exact ring, and less if an axis is a geometric progression or a coset of roots of unity, in
/// any order. Over floats it takes O(nᵈ⁺¹), and is as accurate as Horner's rule.
///
/// # Errors
/// Unless there is one axis for each variable, and the grid fits in memory.
///
/// ```
/// use bimeval::{MPoly, Zn, evaluate_grid};
///
/// let p = MPoly::new(&Zn::new(101)?, &[2, 2], [0, 1, 10, 0])?; // y + 10x
/// assert_eq!(evaluate_grid(&p, &[&[1, 2], &[3, 4, 5]])?, [13, 14, 15, 23, 24, 25]);
/// # Ok::<(), bimeval::Error>(())
/// ```
pub fn evaluate_grid<R: Ring>(p: &MPoly<R>, axes: &[&[R::Elem]]) -> Result<Vec<R::Elem>> {
    if axes.len() != p.variables() {
        return Err(Error::invalid(format!(
            "the polynomial has {} variables, but the grid has {} axes",
            p.variables(),
            axes.len()
        )));
    }
    if raw::size_of_shape::<R>(&lengths(axes))? == 0 {
        return Ok(Vec::new());
    }
    let axes = axes.iter().map(|nodes| raw::canonical(p.ring(), nodes)).collect();
    Grid::new(p.ring(), p.shape(), axes).evaluate(p, 0, &|_| ())
}

/// A Cartesian grid that is not empty, with the way to evaluate on it.
#[derive(Debug)]
struct Grid<R: Ring> {
    axes: Vec<Vec<R::Elem>>,
    /// The variables in the order of their substitution, each with its route and its nanoseconds.
    steps: Vec<(usize, Route<R>, f64)>,
}

impl<R: Ring> Grid<R> {
    /// The grid with these `axes`, for polynomials of this `shape`.
    fn new(ring: &R, shape: &[usize], axes: Vec<Vec<R::Elem>>) -> Self {
        let step = |(axis, lines): (usize, Lines)| {
            let (route, time) = Route::cheapest(ring, lines, &axes[axis]);
            (axis, route, time)
        };
        Self { steps: schedule(shape, &lengths(&axes)).map(step).collect(), axes }
    }

    /// The nanoseconds that [`Grid::evaluate`] takes.
    fn time(&self) -> f64 {
        self.steps.iter().map(|step| step.2).sum()
    }

    /// The values of `p` at all nodes. The work is reported as if it were so many `points`.
    fn evaluate(&self, p: &MPoly<R>, points: usize, progress: Progress) -> Result<Vec<R::Elem>> {
        let (ring, meter) = (p.ring(), Meter::new(progress, points, self.time()));
        let (mut values, mut shape) = (None, p.shape().to_vec());
        for (axis, route, time) in &self.steps {
            let (array, nodes) = (values.as_deref().unwrap_or(p.coeffs()), &self.axes[*axis]);
            let lines = Lines::along(&shape, *axis);
            values = Some(route.apply(ring, array, lines, nodes, (*time, &meter)));
            shape[*axis] = nodes.len();
        }
        let mut values = values.unwrap_or_default();
        if !ring.is_exact() {
            self.mend_overflows(p, &mut values)?;
        }
        meter.finish();
        Ok(values)
    }

    /// Horner's rule adds in another order, and may stay finite where these `values` did not.
    fn mend_overflows(&self, p: &MPoly<R>, values: &mut [R::Elem]) -> Result<()> {
        let lost: Vec<_> =
            (0..values.len()).filter(|&k| !is_finite(p.ring(), &values[k])).collect();
        let shape = lengths(&self.axes);
        let coordinates = |(axis, nodes): (usize, &Vec<R::Elem>)| -> Vec<_> {
            let stride = Lines::along(&shape, axis).stride;
            lost.iter().map(|k| nodes[k / stride % nodes.len()].clone()).collect()
        };
        let points: Vec<_> = self.axes.iter().enumerate().map(coordinates).collect();
        points::scatter(values, &lost, horner::evaluate(p, &points::borrowed(&points), &|_| ())?);
        Ok(())
    }
}

/// The variables in the order of their substitution, each with its lines in the array at that time.
///
/// Those that shrink the array most come first, so it is never larger than at one of the ends.
fn schedule(shape: &[usize], nodes: &[usize]) -> impl Iterator<Item = (usize, Lines)> {
    let growth = |axis: usize| nodes[axis] as f64 / shape[axis] as f64;
    let mut order: Vec<_> = (0..shape.len()).rev().collect();
    order.sort_by(|&a, &b| growth(a).total_cmp(&growth(b)));
    order.into_iter().scan(shape.to_vec(), |shape, axis| {
        let lines = Lines::along(shape, axis);
        shape[axis] = nodes[axis];
        Some((axis, lines))
    })
}

fn lengths<E>(axes: &[impl AsRef<[E]>]) -> Vec<usize> {
    axes.iter().map(|nodes| nodes.as_ref().len()).collect()
}

/// False for the infinities and NaNs of floats.
pub(crate) fn is_finite<R: Ring>(ring: &R, a: &R::Elem) -> bool {
    ring.is_zero(&ring.sub(a, a))
}
