//! A linear substitution by divide and conquer, with no division.
//!
//! Splitting `p = p₀ + Xʰ p₁` along its longest axis gives `p(L) = p₀(L) + L_Xʰ · p₁(L)`. The
//! pieces stay near cubes, and the image of a cube of side s lies in one of side ds. So each of
//! the d log n levels multiplies polynomials of total size (dn)ᵈ.

use fastpoly::{
    MPoly, Result, Ring,
    unstable::{cost::CALL, raw, threads},
};

use crate::elementary::strides;

/// `p` with the linear form `forms[i]` in place of each variable `i`.
pub fn expand<R: Ring>(p: &MPoly<R>, forms: &[Vec<R::Elem>]) -> Result<MPoly<R>> {
    let mut powers = Vec::new();
    for (form, &len) in forms.iter().zip(p.shape()) {
        let mut squares = vec![linear_form(p.ring(), form)?];
        while p.ring().is_exact() && 1 << squares.len() < len {
            let last = &squares[squares.len() - 1];
            squares.push(last.checked_mul(last)?);
        }
        powers.push(squares);
    }
    Expansion { p, strides: strides(p.shape()), powers }.piece(0, p.shape())
}

struct Expansion<'a, R: Ring> {
    p: &'a MPoly<R>,
    strides: Vec<usize>,
    /// Each form to the powers 1, 2, 4, …
    powers: Vec<Vec<MPoly<R>>>,
}

impl<R: Ring> Expansion<'_, R> {
    /// The image of the block of coefficients that has this `shape` and begins at `start`.
    fn piece(&self, start: usize, shape: &[usize]) -> Result<MPoly<R>> {
        let Some(axis) = (0..shape.len()).filter(|&a| shape[a] > 1).max_by_key(|&a| shape[a])
        else {
            let constant = vec![self.p.coeffs()[start].clone()];
            return Ok(raw::mpoly(self.p.ring(), shape, constant));
        };
        let level = (shape[axis] - 1).ilog2() as usize;
        let part = |from: usize, to: usize| {
            let mut shape = shape.to_vec();
            shape[axis] = to - from;
            self.piece(start + from * self.strides[axis], &shape)
        };
        let half = |k: usize| match k {
            0 => part(0, 1 << level),
            _ => self.times_power(part(1 << level, shape[axis])?, axis, level),
        };
        // Each coefficient of a piece becomes a polynomial of its own.
        let time = CALL * shape.iter().product::<usize>() as f64 / 2.0;
        let mut halves = threads::map_range(2, time, &half);
        halves.swap_remove(0)?.checked_add(&halves.swap_remove(0)?)
    }

    /// `q` times the form of the variable `axis` to the power `2^level`.
    fn times_power(&self, q: MPoly<R>, axis: usize, level: usize) -> Result<MPoly<R>> {
        let powers = &self.powers[axis];
        if q.is_zero() {
            Ok(q)
        } else if q.ring().is_exact() {
            powers[level].checked_mul(&q)
        } else {
            // The power alone might overflow or underflow.
            (0..1usize << level).try_fold(q, |q, _| powers[0].checked_mul(&q))
        }
    }
}

fn linear_form<R: Ring>(ring: &R, form: &[R::Elem]) -> Result<MPoly<R>> {
    let term = |axis: usize| {
        let mut shape = vec![1; form.len()];
        shape[axis] = 2;
        raw::mpoly(ring, &shape, vec![ring.zero(), form[axis].clone()])
    };
    (1..form.len()).try_fold(term(0), |sum, axis| sum.checked_add(&term(axis)))
}
