//! The composition in three kinds of step, on polynomials that are held as their values on two sets of
//! nodes. It serves a modulus of a degree not far above `deg_X p`.
//!
//! With `p = Σ qᵢⱼₖ(X) · Y^(i + S·j + S·T·k)`, the sum over `i` and `j` has a degree below
//! `2 deg f + n`. The nodes hold it whole, so it is a bilinear form in the baby steps `gⁱ` and the middle
//! steps `g^(S·j)` at each node, with no chunks. That leaves about 3 ∛m products modulo f in place of
//! 2 √m, each by [`Montgomery`]'s method.
//!
//! Modulo other primes than the ring's own, the products of three factors need half as many planes
//! again. Where that does not pay, and in extensions, there are no middle steps, and the forms are linear.
//!
//! In more variables the baby and middle steps are monomials in all arguments, and the giant step is
//! a power of one.

use fastpoly::unstable::transform::{Forms, Montgomery, PreparedFactor, Values};

use super::split::{self, Digits, Table};
use crate::Ring;

/// The sizes of a route on two sets of nodes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct CosetSizes {
    /// H, the nodes in one set.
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
}

/// The greatest degree of a modulus that bilinear forms on sets of `half` nodes serve, for `deg_X p < n`.
pub(super) fn max_degree(half: usize, n: usize) -> usize {
    half.saturating_sub((n - 1) / 2)
}

/// Polynomials, with their coefficients `qᵢⱼₖ` at the nodes.
#[derive(Debug)]
pub(super) struct InForms {
    digits: Vec<Digits>,
    /// The number of giant steps.
    giant: usize,
    is_linear: bool,
    /// For each polynomial and `k`, the matrix with row `j` and column `i`; or one with all as rows.
    forms: Forms,
}

/// The powers of the arguments modulo one `f`, in Montgomery form.
#[derive(Debug)]
pub struct Monomials {
    baby: Vec<Values>,
    middle: Vec<Values>,
    /// Unless there is only one form.
    giant: Option<PreparedFactor>,
}

impl Monomials {
    pub(super) fn bytes(&self) -> f64 {
        ((self.baby.len() + self.middle.len() + 2) * self.baby[0].bytes()) as f64
    }
}

/// Takes the entries of matrices of one shape to the nodes.
type ToNodes<'a, E> = &'a dyn Fn(&[&[E]], (usize, usize)) -> Forms;

impl InForms {
    /// For `polys` that fit in this `shape`, unless giant steps are left in more than the outer variable.
    pub(super) fn new<R: Ring>(
        ring: &R,
        polys: &[Table<R::Elem>],
        shape: &[usize],
        sizes: CosetSizes,
        to_nodes: ToNodes<R::Elem>,
    ) -> Option<Self> {
        let ((&n, lens), is_linear) = (shape.split_first()?, sizes.is_linear());
        let digits: Vec<_> = split::digits(lens, [sizes.baby, sizes.middle]).collect();
        let [baby, middle, giant] = split::totals(digits.iter().copied());
        digits.last().filter(|(_, outer)| outer[2] == giant)?;
        let coeffs: Vec<_> = polys.iter().map(|&p| split::arrange(ring, p, n, &digits)).collect();
        let entries: Vec<_> = coeffs.iter().flat_map(|q| q.chunks(n)).collect();
        let rows = if is_linear { polys.len() * giant } else { middle };
        Some(Self { digits, giant, is_linear, forms: to_nodes(&entries, (rows, baby)) })
    }

    /// The baby and the middle steps and the giant step, given `one` and the `argument` with each number.
    pub(super) fn monomials(
        &self,
        f: &Montgomery,
        one: Values,
        argument: &dyn Fn(usize) -> Values,
    ) -> Monomials {
        let (mut steps, mut giant) = ([vec![one.clone()], vec![one]], None);
        for &(variable, counts) in &self.digits {
            // The power of this argument by which the next kind of step advances.
            let mut base = Some(argument(variable));
            for (kind, steps) in steps.iter_mut().enumerate().filter(|(kind, _)| counts[*kind] > 1)
            {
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
        Monomials { baby, middle, giant }
    }

    /// If there is one argument g, and a giant step: the power of g that every term has too many
    /// with the [`InForms::shifted_monomials`].
    pub(super) fn shift(&self) -> Option<usize> {
        let [(_, [baby, _, (2..)])] = self.digits[..] else { return None };
        Some(if self.is_linear { 1 } else { 1 + baby })
    }

    /// Steps that begin with `g` and with its power S, and not with one. They take the same products.
    pub(super) fn shifted_monomials(&self, f: &Montgomery, g: Values) -> Monomials {
        let powers = |base: Values, count: usize| {
            let (factor, mut powers) = (f.prepare(&base), vec![base]);
            (1..count).for_each(|e| powers.push(f.mul(&powers[e - 1], &factor)));
            powers
        };
        let [baby, middle, _] = self.digits[0].1;
        let baby = powers(g, baby);
        let middle = powers(baby[baby.len() - 1].clone(), middle);
        Monomials { giant: Some(f.prepare(&middle[middle.len() - 1])), baby, middle }
    }

    /// For each modulus with its steps, the composition of each polynomial.
    ///
    /// A bilinear form carries R², as the product of two Montgomery forms does, so the sum is in
    /// Montgomery form. A linear one carries R, and leaves the sum plain.
    pub(super) fn compose(&self, batch: &[(Montgomery, &Monomials)]) -> Vec<Vec<Values>> {
        let (middle, baby): (Vec<_>, Vec<_>) =
            batch.iter().map(|(_, steps)| (&steps.middle[..], &steps.baby[..])).unzip();
        let forms = match self.is_linear {
            true => self.forms.linear(&baby),
            false => self.forms.bilinear(&middle, &baby),
        };
        let sums = batch.iter().zip(forms);
        sums.map(|((f, steps), forms)| horner(f, forms, self.giant, steps.giant.as_ref())).collect()
    }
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
