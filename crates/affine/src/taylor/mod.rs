//! The Taylor shift `p(X) ↦ p(X + a)`, and its algorithms by name.

mod convolution;
mod halving;

use fastpoly::{
    Poly, Result, Ring,
    unstable::{
        raw::{self, Bulk},
        threads,
    },
};

use self::{convolution::Convolution, halving::Halving};

/// The length from which a product of polynomials beats Horner's rule.
const PRODUCTS_FROM: usize = 32;

/// `p(X + a)`, by the best algorithm for the ring: [`horner`] for floats and for short `p`,
/// [`convolution()`] in a finite ring that allows it, and otherwise [`divide_and_conquer`].
///
/// ```
/// use affine::{Poly, Zn, taylor_shift};
///
/// let ring = Zn::new(17)?;
/// let cube = Poly::new(&ring, [0, 0, 0, 1]);
/// assert_eq!(taylor_shift(&cube, &2).coeffs(), [8, 12, 6, 1]);
/// # Ok::<(), affine::Error>(())
/// ```
pub fn taylor_shift<R: Ring>(p: &Poly<R>, a: &R::Elem) -> Poly<R> {
    let shift = Shift::new(p.ring(), a, p.coeffs().len());
    rewritten(p, |coeffs| shift.apply(coeffs))
}

/// `p(X + a)` by Horner's rule, in n²/2 multiply-adds for n coefficients.
///
/// Over floats, each coefficient is off by at most about 2n·ε times what it would be with all
/// signs positive.
pub fn horner<R: Ring>(p: &Poly<R>, a: &R::Elem) -> Poly<R> {
    let a = p.ring().canonical(a.clone());
    rewritten(p, |coeffs| shift_by_horner(p.ring(), coeffs, &a))
}

/// `p(X + a)` as `p₀(X + a) + (X + a)ʰ · p₁(X + a)`, where `p = p₀ + Xʰ p₁`: O(M(n) log n)
/// operations in any ring, where M(n) is the cost of a product.
pub fn divide_and_conquer<R: Ring>(p: &Poly<R>, a: &R::Elem) -> Poly<R> {
    let halving = Halving::new(p.ring(), p.ring().canonical(a.clone()), p.coeffs().len());
    rewritten(p, |coeffs| halving.apply(p.ring(), coeffs))
}

/// `p(X + a)` by one product of polynomials and O(n) further operations.
///
/// Over [`Complexes::with_fft`](crate::Complexes::with_fft) that is O(n log n), but the factorials
/// spread the coefficients so widely that a Fourier product loses nearly all of them.
///
/// # Errors
/// If the factorial of the degree is no unit, as when the degree reaches the characteristic, or
/// exceeds 170 over floats.
pub fn convolution<R: Ring>(p: &Poly<R>, a: &R::Elem) -> Result<Poly<R>> {
    let convolution = Convolution::new(p.ring(), &p.ring().canonical(a.clone()), p.coeffs().len())?;
    Ok(rewritten(p, |coeffs| convolution.apply(p.ring(), coeffs)))
}

/// A Taylor shift, prepared for many polynomials.
pub(crate) struct Shift<'a, R: Ring> {
    ring: &'a R,
    a: R::Elem,
    method: Method<R>,
}

enum Method<R: Ring> {
    Horner,
    Convolution(Convolution<R>),
    Halving(Halving<R>),
}

impl<'a, R: Ring> Shift<'a, R> {
    /// The shift by `a` of polynomials with at most `len` coefficients.
    pub fn new(ring: &'a R, a: &R::Elem, len: usize) -> Self {
        let a = ring.canonical(a.clone());
        let method = if len < PRODUCTS_FROM || !ring.is_exact() {
            Method::Horner
        } else if ring.bulk().small_order().is_some()
            && let Ok(convolution) = Convolution::new(ring, &a, len)
        {
            // In an infinite ring the factorials would outgrow the coefficients.
            Method::Convolution(convolution)
        } else {
            Method::Halving(Halving::new(ring, a.clone(), len))
        };
        Self { ring, a, method }
    }

    /// Shifts in place.
    pub fn apply(&self, coeffs: &mut [R::Elem]) {
        let len = coeffs.iter().rposition(|c| !self.ring.is_zero(c)).map_or(0, |top| top + 1);
        let (ring, coeffs) = (self.ring, &mut coeffs[..len]);
        match &self.method {
            Method::Convolution(method) if len >= PRODUCTS_FROM => method.apply(ring, coeffs),
            Method::Halving(method) => method.apply(ring, coeffs),
            _ => shift_by_horner(ring, coeffs, &self.a),
        }
    }
}

fn shift_by_horner<R: Ring>(ring: &R, coeffs: &mut [R::Elem], a: &R::Elem) {
    for start in (1..coeffs.len()).rev() {
        threads::checkpoint_before(coeffs.len() - start);
        for k in start..coeffs.len() {
            coeffs[k - 1] = ring.add(&coeffs[k - 1], &ring.mul(a, &coeffs[k]));
        }
    }
}

fn rewritten<R: Ring>(p: &Poly<R>, rewrite: impl FnOnce(&mut [R::Elem])) -> Poly<R> {
    let mut coeffs = p.coeffs().to_vec();
    rewrite(&mut coeffs);
    raw::poly(p.ring(), coeffs)
}
