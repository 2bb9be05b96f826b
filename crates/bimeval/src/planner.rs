//! The choice of an algorithm, by estimated cost.

use fastpoly::raw::Bulk;

use crate::{
    Algorithm, Error, MPoly, Options, Plan, Result, Ring, direct, horner,
    nz::{self, Layout},
    points::Points,
    trees,
};

/// A job that the classical algorithms do in fewer nanoseconds is not worth sizing `nz` for.
const WORTH_PLANNING: f64 = 300_000.0;

/// An algorithm, with what the planner found out for it.
#[derive(Debug)]
pub(crate) enum Method {
    Horner,
    Direct,
    /// `nz` in one variable, which is this one.
    Trees(usize),
    Nz(Layout),
}

/// A method, and its time in nanoseconds.
type Candidate = (Method, f64);

/// One evaluation to be planned.
pub(crate) struct Planner<'a, R: Ring> {
    pub(crate) p: &'a MPoly<R>,
    pub(crate) points: &'a Points<'a, R>,
    pub(crate) options: &'a Options,
    pub(crate) prepared: &'a nz::Prepared<R>,
}

impl<R: Ring> Planner<'_, R> {
    /// The method that the options ask for, or else the fastest.
    pub(crate) fn choose(&self) -> Result<(Method, Plan)> {
        let (method, time) = match self.options.algorithm {
            Algorithm::Auto => self.fastest(),
            Algorithm::Horner => self.horner(),
            Algorithm::Direct => self.direct(),
            Algorithm::Nz => self.nz(),
            other => return Err(Error::not_applicable(other, "it is not written yet")),
        };
        let plan = self.describe(&method, time);
        Ok((method, plan))
    }

    fn fastest(&self) -> Candidate {
        let faster = |a: Candidate, b: Candidate| if b.1 < a.1 { b } else { a };
        let ring = self.p.ring();
        let mut best = faster(self.horner(), self.direct());
        // Interpolation needs inverses, and loses all accuracy over floats. Trees need no inverse.
        let nz_is_safe = ring.is_field() || trees::only_axis(self.p.shape()).is_some();
        if best.1 > WORTH_PLANNING && ring.is_exact() && nz_is_safe {
            best = faster(best, self.nz());
        }
        best
    }

    fn horner(&self) -> Candidate {
        (Method::Horner, horner::cost(self.p.ring(), self.p.shape(), self.count()))
    }

    fn direct(&self) -> Candidate {
        (Method::Direct, direct::cost(self.p.ring(), self.p.shape(), self.count()))
    }

    fn nz(&self) -> Candidate {
        if let Some(axis) = trees::only_axis(self.p.shape()) {
            return (Method::Trees(axis), trees::cost(self.p.ring(), self.p.shape(), self.count()));
        }
        let (layout, time) = self.prepared.cheapest(self.p, self.count(), self.options);
        (Method::Nz(layout), time)
    }

    fn count(&self) -> usize {
        self.points[0].len()
    }

    fn describe(&self, method: &Method, time: f64) -> Plan {
        let mut details = Vec::new();
        let (algorithm, block) = match method {
            Method::Horner => (Algorithm::Horner, None),
            Method::Direct => {
                details.push(("kernel", self.options.kernel.to_string()));
                (Algorithm::Direct, None)
            }
            Method::Trees(_) => (Algorithm::Nz, Some(trees::block(self.p.shape()))),
            Method::Nz(layout) => {
                details.push(("ties", self.options.ties.to_string()));
                details.push(("interpolated in", format!("variable {}", layout.axis + 1)));
                details.push(("composition", layout.route.to_string()));
                (Algorithm::Nz, Some(layout.block))
            }
        };
        let (simd, shape) = (self.p.ring().bulk().simd(), self.p.shape().to_vec());
        Plan { algorithm, simd, shape, points: self.count(), block, details, time }
    }
}
