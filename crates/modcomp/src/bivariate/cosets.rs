//! The [`forms`](super::forms) on two cosets of roots of unity, for any modulus and arguments that are given
//! by their coefficients. It serves a ring with planes in which two is a unit.

use fastpoly::unstable::{
    raw,
    transform::{PreparedModulus, TwoCosets},
};

use super::{
    Substitution,
    forms::{CosetSizes, InForms, Monomials, max_degree},
};
use crate::{MPoly, Modulus, Poly, Ring};

impl CosetSizes {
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

/// Polynomials, with their coefficients on the cosets.
#[derive(Debug)]
pub(super) struct Cosets<R: Ring> {
    pub(super) cosets: TwoCosets<R>,
    sizes: CosetSizes,
    max_degree: usize,
    polys: InForms,
}

/// One modulus, and the powers of the arguments modulo it.
#[derive(Debug)]
pub(super) struct CosetPowers {
    f: PreparedModulus,
    steps: Monomials,
}

impl<R: Ring> Cosets<R> {
    /// For `polys` that fit in this `shape`, unless the ring has no such cosets, or the sizes do not suit.
    pub(super) fn new(polys: &[MPoly<R>], shape: &[usize], sizes: CosetSizes) -> Option<Self> {
        let (ring, n, is_linear) = (polys[0].ring(), shape[0], sizes.is_linear());
        let cosets = TwoCosets::new(ring, sizes.half, sizes.terms(n), !is_linear)?;
        let tables: Vec<_> = polys.iter().map(|p| (p.coeffs(), p.shape())).collect();
        let polys = InForms::new(ring, &tables, shape, sizes, &|entries, shape| {
            cosets.forms(entries, shape)
        })?;
        Some(Self { cosets, sizes, max_degree: sizes.max_degree(n), polys })
    }

    /// The steps of a substitution whose modulus this route serves.
    pub(super) fn powers(
        &self,
        Substitution { arguments, f }: &Substitution<R>,
    ) -> Option<CosetPowers> {
        if !(1..=self.max_degree).contains(&f.degree()) {
            return None;
        }
        let (prepared, one) =
            (self.cosets.divisor(f)?, self.cosets.enter(f, &[f.poly().ring().one()]));
        let argument = |v: usize| self.cosets.enter(f, arguments[v].coeffs());
        let steps = self.polys.monomials(&self.cosets.montgomery(&prepared), one, &argument);
        Some(CosetPowers { f: prepared, steps })
    }

    /// For each modulus with its steps, the composition of each polynomial.
    pub(super) fn compose(&self, batch: &[(&Modulus<R>, &CosetPowers)]) -> Vec<Vec<Poly<R>>> {
        let moduli: Vec<_> = batch
            .iter()
            .map(|(_, powers)| (self.cosets.montgomery(&powers.f), &powers.steps))
            .collect();
        let mut compositions = Vec::new();
        for (((f, _), (montgomery, _)), sums) in
            batch.iter().zip(&moduli).zip(self.polys.compose(&moduli))
        {
            let leave = |sum| match self.sizes.is_linear() {
                true => self.cosets.coefficients(sum, f.degree()),
                false => self.cosets.leave(montgomery, sum, f.degree()),
            };
            compositions
                .push(sums.into_iter().map(|sum| raw::poly(f.poly().ring(), leave(sum))).collect());
        }
        compositions
    }
}

impl CosetPowers {
    pub(super) fn bytes(&self) -> f64 {
        self.steps.bytes() + self.f.bytes() as f64
    }
}
