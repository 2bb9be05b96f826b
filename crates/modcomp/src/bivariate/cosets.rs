//! The composition in three kinds of step, for a ring with planes and a modulus of a degree not far
//! above `deg_X p`.
//!
//! With `p = Σ qᵢⱼₖ(X) · Y^(i + S·j + S·T·k)`, the sum over `i` and `j` has a degree below
//! `2 deg f + n`. A transform that long holds it whole, so it is a bilinear form in the baby steps
//! `gⁱ` and the middle steps `g^(S·j)` at each point of the transform, with no chunks. That leaves
//! about 3 ∛m products modulo f in place of 2 √m, each by [`Montgomery`]'s method.
//!
//! Modulo other primes than the ring's own, the products of three factors need half as many planes
//! again. Where that does not pay there are no middle steps, and the forms are linear.
//!
//! In more variables the baby and middle steps are monomials in all arguments, and the giant step is
//! a power of one.

use fastpoly::unstable::{
    raw,
    transform::{Forms, Montgomery, PreparedFactor, PreparedModulus, TwoCosets, Values},
};

use super::{
    Substitution,
    split::{self, Digits},
};
use crate::{MPoly, Modulus, Poly, Ring};

/// The sizes of the route on two cosets.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct CosetSizes {
    /// H, the points in one coset.
    pub half: usize,
    /// S.
    pub baby: usize,
    /// T, or one for linear forms.
    pub middle: usize,
}

impl CosetSizes {
    pub(super) fn is_linear(self) -> bool {
        self.middle == 1
    }

    /// The greatest degree of a modulus that they serve, for `deg_X p < n`.
    pub(super) fn max_degree(self, n: usize) -> usize {
        match self.is_linear() {
            true if n <= self.half + 1 => self.half,
            true => 0,
            false => max_degree(self.half, n),
        }
    }

    /// The most products of coefficients in one coefficient of a form.
    pub(super) fn terms(self, n: usize) -> f64 {
        let middle = if self.is_linear() { 1 } else { self.middle * self.max_degree(n) };
        (self.baby * n) as f64 * middle as f64
    }
}

/// The greatest degree of a modulus that bilinear forms on cosets of `half` points serve.
pub(super) fn max_degree(half: usize, n: usize) -> usize {
    half.saturating_sub((n - 1) / 2)
}

/// Polynomials, with their coefficients `qᵢⱼₖ` transformed.
#[derive(Debug)]
pub(super) struct Cosets<R: Ring> {
    pub(super) cosets: TwoCosets<R>,
    sizes: CosetSizes,
    max_degree: usize,
    digits: Vec<Digits>,
    /// The number of giant steps.
    giant: usize,
    /// For each polynomial and `k`, the matrix with row `j` and column `i`; or one with all as rows.
    forms: Forms,
}

/// The powers of the arguments modulo one `f`, in Montgomery form.
#[derive(Debug)]
pub(super) struct CosetPowers {
    f: PreparedModulus,
    baby: Vec<Values>,
    middle: Vec<Values>,
    /// Unless there is only one form.
    giant: Option<PreparedFactor>,
}

impl<R: Ring> Cosets<R> {
    /// For `polys` that fit in this `shape`, unless the ring has no such cosets, or giant steps are left in more
    /// than the outer variable.
    pub(super) fn new(polys: &[MPoly<R>], shape: &[usize], sizes: CosetSizes) -> Option<Self> {
        let (ring, (&n, lens)) = (polys[0].ring(), shape.split_first()?);
        let digits: Vec<_> = split::digits(lens, [sizes.baby, sizes.middle]).collect();
        let [baby, middle, giant] = split::totals(digits.iter().copied());
        digits.last().filter(|(_, outer)| outer[2] == giant)?;
        let cosets = TwoCosets::new(ring, sizes.half, sizes.terms(n), !sizes.is_linear())?;
        let coeffs: Vec<_> = polys.iter().map(|p| split::arrange(p, n, &digits)).collect();
        let entries: Vec<_> = coeffs.iter().flat_map(|q| q.chunks(n)).collect();
        let rows = if sizes.is_linear() { polys.len() * giant } else { middle };
        let forms = cosets.forms(&entries, (rows, baby));
        Some(Self { cosets, sizes, max_degree: sizes.max_degree(n), digits, giant, forms })
    }

    /// The steps of a substitution whose modulus this route serves.
    pub(super) fn powers(
        &self,
        Substitution { arguments, f }: &Substitution<R>,
    ) -> Option<CosetPowers> {
        if !(1..=self.max_degree).contains(&f.degree()) {
            return None;
        }
        let divisor = self.cosets.divisor(f)?;
        let one = self.cosets.enter(f, &[f.poly().ring().one()]);
        let enter = |&(v, _): &Digits| self.cosets.enter(f, arguments[v].coeffs());
        let arguments = self.digits.iter().map(enter).collect();
        let (baby, middle, giant) =
            monomials(&self.cosets.montgomery(&divisor), &self.digits, one, arguments);
        Some(CosetPowers { f: divisor, baby, middle, giant })
    }

    /// For each modulus with its steps, the composition of each polynomial.
    ///
    /// A bilinear form carries R², as the product of two Montgomery forms does, so the sum is in
    /// Montgomery form. A linear one carries R, and leaves the sum plain.
    pub(super) fn compose(&self, batch: &[(&Modulus<R>, &CosetPowers)]) -> Vec<Vec<Poly<R>>> {
        let (middle, baby): (Vec<_>, Vec<_>) =
            batch.iter().map(|(_, steps)| (&steps.middle[..], &steps.baby[..])).unzip();
        let forms = match self.sizes.is_linear() {
            true => self.forms.linear(&baby),
            false => self.forms.bilinear(&middle, &baby),
        };
        let each = |(&(f, steps), forms): (&(&Modulus<R>, &CosetPowers), Vec<Values>)| {
            let montgomery = self.cosets.montgomery(&steps.f);
            let leave = |sum| match self.sizes.is_linear() {
                true => self.cosets.coefficients(sum, f.degree()),
                false => self.cosets.leave(&montgomery, sum, f.degree()),
            };
            let sums = horner(&montgomery, forms, self.giant, steps.giant.as_ref());
            sums.into_iter().map(|sum| raw::poly(f.poly().ring(), leave(sum))).collect()
        };
        batch.iter().zip(forms).map(each).collect()
    }
}

impl CosetPowers {
    pub(super) fn bytes(&self) -> f64 {
        ((self.baby.len() + self.middle.len() + 2) * self.baby[0].bytes()) as f64
    }
}

/// The baby and the middle steps and the giant step, given an argument for each of the `digits`.
fn monomials(
    f: &Montgomery,
    digits: &[Digits],
    one: Values,
    arguments: Vec<Values>,
) -> (Vec<Values>, Vec<Values>, Option<PreparedFactor>) {
    let (mut steps, mut giant) = ([vec![one.clone()], vec![one]], None);
    for ((_, counts), argument) in digits.iter().zip(arguments) {
        // The power of this argument by which the next kind of step advances.
        let mut base = Some(argument);
        for (kind, steps) in steps.iter_mut().enumerate().filter(|(kind, _)| counts[*kind] > 1) {
            let (known, has_next) =
                (steps.len(), counts[kind + 1..].iter().any(|&count| count > 1));
            steps.extend(base.take());
            let g = f.prepare(&steps[known]);
            for e in known + 1..known * counts[kind] + usize::from(has_next) {
                steps.push(f.mul(&steps[e - known], &g));
            }
            base = steps.drain(known * counts[kind]..).next();
        }
        giant = base.filter(|_| counts[2] > 1).map(|base| f.prepare(&base));
    }
    let [baby, middle] = steps;
    (baby, middle, giant)
}

/// Horner's rule in the `giant` step, on each run of `len` of the `forms`.
fn horner(
    f: &Montgomery,
    mut forms: Vec<Values>,
    len: usize,
    giant: Option<&PreparedFactor>,
) -> Vec<Values> {
    let mut sums = Vec::new();
    while let Some(leading) = forms.pop() {
        let lower = forms.drain(forms.len() + 1 - len..).rev().zip(giant.into_iter().cycle());
        sums.push(lower.fold(f.reduce(leading), |sum, (form, giant)| f.mul_add(&sum, giant, form)));
    }
    sums.reverse();
    sums
}
