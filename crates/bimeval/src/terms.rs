//! What the planner must respect in one job: the caller's wishes, and what an earlier step has found.

use crate::{Algorithm, BigInt, Options, Ties};

/// The conditions of a job. A step that hands on a smaller job changes these, and never the options.
#[derive(Clone, Copy)]
pub(crate) struct Terms<'a> {
    /// The caller's, for the basis, the domain, the kernel and the seed.
    pub(crate) options: &'a Options,
    pub(crate) algorithm: Algorithm,
    pub(crate) ties: Ties,
    pub(crate) block: Option<usize>,
    pub(crate) outline: Outline<'a>,
    /// Present if `nz` may run though the ring is no field.
    pub(crate) local: Option<&'a Local>,
    /// Whether the points come from a shear, which has separated their `x`.
    pub(crate) is_sheared: bool,
    /// Whether the points are known to lie on no grid. Then the planner only counts them.
    pub(crate) is_scattered: bool,
    /// The most bytes that a recipe may take.
    pub(crate) room: f64,
}

impl<'a> Terms<'a> {
    pub(crate) fn of(options: &'a Options) -> Self {
        let &Options { algorithm, ties, block, outline, .. } = options;
        let (outline, room) = (Outline(outline), f64::INFINITY);
        let (local, is_sheared, is_scattered) = (None, false, false);
        Self { options, algorithm, ties, block, outline, local, is_sheared, is_scattered, room }
    }

    /// The terms of a job for which every route is open.
    pub(crate) fn afresh(self) -> Self {
        let (algorithm, ties, outline) = (Algorithm::Auto, Ties::Spread, Outline::ANY);
        Self { algorithm, ties, block: None, outline, ..Self::of(self.options) }
    }

    /// The terms of the jobs within the `step` of this name.
    pub(crate) fn within(self, step: &str) -> Self {
        Self { outline: self.outline.within(step), ..self }
    }

    /// The terms of `nz` on blocks of this size, once a shear has separated the `x`.
    pub(crate) fn after_shear(self, block: Option<usize>) -> Self {
        let (algorithm, ties) = (Algorithm::Nz, Ties::Spread);
        Self { algorithm, ties, block, is_sheared: true, ..self.within("sheared") }
    }

    /// What a `step` of this `time` and so many `bytes` counts for, when it is compared with others.
    pub(crate) fn rank(self, step: &str, time: f64, bytes: f64) -> f64 {
        if bytes > self.room { f64::INFINITY } else { self.outline.weigh(step, time) }
    }
}

/// Z/n, in which most differences are units.
#[derive(Clone, Debug)]
pub(crate) struct Local {
    /// Two values of `x` count as a tie if their products with this are equal. If n is a power of
    /// the prime p, it is n/p, and no other difference is a zero divisor.
    pub(crate) cofactor: BigInt,
    /// The number of such classes, or less.
    pub(crate) classes: usize,
}

/// A recipe without its sizes, such as `primes(nz(cauchy))`, or a list of them. The planner takes each
/// step that it names wherever that applies, whatever it costs.
#[derive(Clone, Copy)]
pub(crate) struct Outline<'a>(&'a str);

impl<'a> Outline<'a> {
    /// The outline that names nothing.
    pub(crate) const ANY: Self = Self("");

    /// The outermost steps, each with the outline in its brackets.
    pub(crate) fn steps(self) -> impl Iterator<Item = (&'a str, Self)> {
        let mut depth = 0;
        let ends_a_step = move |letter| {
            depth += i32::from(letter == '(') - i32::from(letter == ')');
            letter == ',' && depth == 0
        };
        self.0.split_terminator(ends_a_step).map(|step| {
            let (name, inner) = step.trim().split_once('(').unwrap_or((step.trim(), ""));
            (name, Self(inner.strip_suffix(')').unwrap_or(inner)))
        })
    }

    pub(crate) fn is_any(self) -> bool {
        self.0.is_empty()
    }

    pub(crate) fn names(self, step: &str) -> bool {
        !self.is_any() && self.steps().any(|(name, _)| name == step)
    }

    pub(crate) fn within(self, step: &str) -> Self {
        self.steps().find(|(name, _)| *name == step).map_or(Self::ANY, |(_, inner)| inner)
    }

    /// What the `time` of a `step` counts for: next to nothing, if it is named.
    pub(crate) fn weigh(self, step: &str, time: f64) -> f64 {
        if self.names(step) { time * f64::EPSILON } else { time }
    }
}
