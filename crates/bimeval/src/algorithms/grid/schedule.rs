//! Evaluation on a Cartesian grid: the variables are substituted one after the other.

use fastpoly::unstable::raw::may_round;

use super::{cost::Along, sweep::Fibres};
use crate::{
    Result, Ring,
    algorithms::horner,
    points::{self, Meter, Points, Progress},
    polys::Polys,
    terms::Outline,
};

/// The way to the values at all nodes of a grid that is not empty.
#[derive(Clone)]
pub(crate) struct Schedule {
    /// Of the polynomials.
    pub(crate) shape: Vec<usize>,
    /// The length of each axis.
    pub(crate) nodes: Vec<usize>,
    /// In the order of their turns.
    steps: Vec<AxisStep>,
}

/// The step that takes one variable from coefficients to values.
#[derive(Clone)]
struct AxisStep {
    axis: usize,
    fibres: Fibres,
    along: Along,
    time: f64,
}

impl Schedule {
    /// The fastest for polynomials of this `shape` on these `axes`.
    #[inline(never)]
    pub(crate) fn new<R: Ring>(
        ring: &R,
        shape: &[usize],
        axes: &Points<R>,
        outline: Outline,
    ) -> Self {
        let along = |axis: usize, fibres| Along::cheapest(ring, fibres, axes[axis], outline);
        Self::with_steps(shape, points::lengths(axes), &along)
    }

    /// The variables that shrink the array most come first, so it is never larger than at one of the ends.
    fn with_steps(
        shape: &[usize],
        nodes: Vec<usize>,
        along: &dyn Fn(usize, Fibres) -> (Along, f64),
    ) -> Self {
        let growth = |axis: usize| nodes[axis] as f64 / shape[axis] as f64;
        let (axes, mut array) = (Vec::from_iter((0..shape.len()).rev()), shape.to_vec());
        let order = points::sorted(&axes, |&axis| growth(axis).to_bits());
        let step = |axis: usize| {
            let fibres = Fibres::along(&array, axis);
            let (along, time) = along(axis, fibres);
            array[axis] = nodes[axis];
            AxisStep { axis, fibres, along, time }
        };
        Self { steps: order.into_iter().map(step).collect(), shape: shape.to_vec(), nodes }
    }

    /// The nanoseconds for one polynomial.
    pub(crate) fn time(&self) -> f64 {
        self.steps.iter().map(|step| step.time).sum()
    }

    /// The most entries in an array between two steps.
    pub(crate) fn largest_step(&self) -> f64 {
        let entries = |step: &AxisStep| step.fibres.count as f64 * step.fibres.len as f64;
        self.steps[1..].iter().map(entries).fold(0.0, f64::max)
    }

    /// The name of the method along each axis.
    pub(crate) fn along_the_axes(&self) -> String {
        let mut names = vec![""; self.steps.len()];
        self.steps.iter().for_each(|step| names[step.axis] = step.along.name());
        names.join(", ")
    }

    /// The values of one polynomial `p` at all nodes. The work is reported as so many `points`.
    #[inline(never)]
    pub(crate) fn evaluate<R: Ring>(
        &self,
        p: &Polys<R>,
        axes: &Points<R>,
        points: usize,
        progress: Progress,
    ) -> Result<Vec<R::Elem>> {
        let (meter, mut values) = (Meter::new(progress, points, self.time()), None);
        for AxisStep { axis, fibres, along, time } in &self.steps {
            let array = values.as_deref().unwrap_or(p.table(0));
            values = Some(along.apply(&p.ring, array, *fibres, axes[*axis], (*time, &meter)));
        }
        let mut values = values.unwrap_or_default();
        if const { may_round::<R>() } && !p.ring.is_exact() {
            self.mend_overflows(p, axes, &mut values)?;
        }
        meter.finish();
        Ok(values)
    }

    /// Horner's rule adds in another order, and may stay finite where these `values` did not.
    fn mend_overflows<R: Ring>(
        &self,
        p: &Polys<R>,
        axes: &Points<R>,
        values: &mut [R::Elem],
    ) -> Result<()> {
        points::for_lost(values, |_, value| !points::is_finite(&p.ring, value), &|lost| {
            let coordinates = |(axis, nodes): (usize, &&[R::Elem])| -> Vec<_> {
                let stride = Fibres::along(&self.nodes, axis).stride;
                lost.iter().map(|k| nodes[k / stride % nodes.len()].clone()).collect()
            };
            let points: Vec<_> = axes.iter().enumerate().map(coordinates).collect();
            Ok(horner::evaluate(p, &points::borrowed(&points), &|_| ())?.remove(0))
        })
    }
}
