//! A caller's polynomials, in groups that are evaluated together.

use crate::{
    Error, MPoly, Plan, Result, Ring, check,
    error::check_room,
    models::{Outcome, Wanted},
    points::{self, Meter, Progress},
};

/// A group may always have so many polynomials: a value and its gradient.
const LEAST_MEMBERS: usize = 4;

/// Beyond so many polynomials or coefficients a group takes more memory, and saves no time.
const MOST_MEMBERS: usize = 256;
const MOST_COEFFS: usize = 1 << 22;

/// So many coefficients cost less than a call of their own.
const SMALL: f64 = 64.0;

/// Polynomials that are filled up with zeros to one shape.
pub(super) struct Group {
    pub(super) members: Vec<usize>,
    shape: Vec<usize>,
    /// The coefficients of the members as they are, each counted as at least [`SMALL`].
    coeffs: f64,
}

impl Group {
    /// The groups of `polys`, which must lie over `ring` and have so many `variables`.
    pub(super) fn of<R: Ring>(polys: &[MPoly<R>], ring: &R, variables: usize) -> Result<Vec<Self>> {
        check::variables(variables)?;
        let mut groups: Vec<Self> = Vec::new();
        for (k, p) in polys.iter().enumerate() {
            check::member(k, p, ring, variables)?;
            let coeffs = SMALL.max(p.coeffs().len() as f64);
            // A few tries suffice for polynomials of a few sizes, and keep the time linear.
            let mut tries = groups.iter_mut().rev().take(8);
            match tries.find_map(|group| Some((group.shape_with(p.shape(), coeffs)?, group))) {
                Some((shape, group)) => {
                    group.members.push(k);
                    (group.shape, group.coeffs) = (shape, group.coeffs + coeffs);
                }
                None => groups.push(Self { members: vec![k], shape: p.shape().to_vec(), coeffs }),
            }
        }
        Ok(groups)
    }

    /// The shape with one more member, unless the group is full or would be half zeros.
    fn shape_with(&self, other: &[usize], coeffs: f64) -> Option<Vec<usize>> {
        let shape: Vec<_> = self.shape.iter().zip(other).map(|(a, b)| *a.max(b)).collect();
        let members = self.members.len() + 1;
        let filled = shape.iter().fold(members as f64, |size, &len| size * len as f64);
        let has_room =
            members <= LEAST_MEMBERS || members <= MOST_MEMBERS && filled <= MOST_COEFFS as f64;
        (has_room && filled <= 2.0 * (self.coeffs + coeffs)).then_some(shape)
    }

    /// Its members among `polys`.
    pub(super) fn pick<'a, R: Ring>(&self, polys: &'a [MPoly<R>]) -> Vec<&'a MPoly<R>> {
        self.members.iter().map(|&k| &polys[k]).collect()
    }
}

/// What is `wanted` at `count` points, in the caller's order, given that of each of the `groups` by its
/// number.
pub(super) fn in_order<R: Ring>(
    groups: &[Group],
    count: usize,
    wanted: Wanted,
    evaluate: &dyn Fn(usize, Wanted) -> Result<Outcome<R>>,
) -> Result<Outcome<R>> {
    let polys = groups.iter().map(|group| group.members.len()).sum();
    let bytes = polys as f64 * count as f64 * size_of::<R::Elem>() as f64;
    if groups.len() > 1 {
        check_room("the list of values", bytes, "take fewer points or polynomials at a time")?;
    }
    let progress: Progress = match wanted {
        Wanted::Values(progress) | Wanted::Both(progress) => progress,
        Wanted::Plan => &|_| (),
    };
    let meter = Meter::in_turns(progress, count, groups.len());
    let advance = |points| meter.advance(points as f64);
    let wanted = match wanted {
        Wanted::Values(_) => Wanted::Values(&advance),
        Wanted::Both(_) => Wanted::Both(&advance),
        Wanted::Plan => Wanted::Plan,
    };
    let (mut values, mut plans) = (vec![Vec::new(); polys], Vec::new());
    for (number, group) in groups.iter().enumerate() {
        let (found, plan) = evaluate(number, wanted)?;
        points::scatter(&mut values, &group.members, found);
        plans.extend(plan);
    }
    meter.finish();
    Ok((values, (!plans.is_empty()).then(|| Plan::joined(plans, polys, bytes))))
}

/// The values and the plan of an `outcome` for which a plan was wanted.
pub(super) fn with_plan<V>((values, plan): (V, Option<Plan>)) -> Result<(V, Plan)> {
    Ok((values, plan.ok_or_else(no_polynomials)?))
}

pub(super) fn no_polynomials() -> Error {
    Error::invalid("a batch needs at least one polynomial")
}
