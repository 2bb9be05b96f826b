//! Modular bi-to-univariate composition: `p(X, g(X)) rem f` (Theorem 9), and its kin.

mod at_points;
mod chunks;
mod composer;
mod cosets;
mod cost;
mod forms;
mod prepared;
mod route;
mod split;

use fastpoly::unstable::{cost::Costs, raw};

use self::chunks::Chunks;
pub use self::{
    at_points::{AtPoints, NodeComposer},
    composer::{Composer, Powers},
    cost::Effort,
    forms::CosetSizes,
    prepared::PreparedBivariate,
    route::{Route, Routes},
};
use crate::{Error, Kernel, KernelChoice, MPoly, Modulus, Poly, Result, Ring, Size};

/// What to put in the place of each variable but the first, and the modulus.
#[derive(Clone, Debug)]
pub struct Substitution<'a, R: Ring> {
    /// A polynomial for each, of any degree.
    pub arguments: Vec<Poly<R>>,
    /// The modulus.
    pub f: &'a Modulus<R>,
}

/// `p(X, g(X)) rem f`, by baby and giant steps (Theorem 9).
///
/// With `deg_X p < n`, `deg_Y p < m` and `d = deg f ≥ n`, it takes O(√m) products modulo `f` and
/// one matrix product of O(d · m) operations, fewer with a fast kernel. Any degrees are allowed.
///
/// # Errors
/// Unless `p` has two variables, the rings agree, the leading coefficient of `f` is a unit, and the
/// steps fit in memory.
///
/// ```
/// use modcomp::{MPoly, Poly, Zn, compose_bivariate};
///
/// let ring = Zn::new(101)?;
/// let p = MPoly::new(&ring, &[2, 3], [0, 0, 1, 1, 0, 0])?; // y² + x
/// let (g, f) = (Poly::new(&ring, [1, 1]), Poly::new(&ring, [1, 0, 1]));
/// assert_eq!(compose_bivariate(&p, &g, &f)?.coeffs(), [0, 3]);
/// # Ok::<(), modcomp::Error>(())
/// ```
pub fn compose_bivariate<R: Ring>(p: &MPoly<R>, g: &Poly<R>, f: &Poly<R>) -> Result<Poly<R>> {
    compose_bivariate_with(p, g, f, &KernelChoice::Auto)
}

/// [`compose_bivariate`], with the matrix product by `kernel`.
///
/// # Errors
/// As [`compose_bivariate`], or if the kernel fails.
pub fn compose_bivariate_with<R: Ring>(
    p: &MPoly<R>,
    g: &Poly<R>,
    f: &Poly<R>,
    kernel: &impl Kernel,
) -> Result<Poly<R>> {
    Ok(compose_all(std::slice::from_ref(p), &[g], f, kernel)?.remove(0))
}

/// `pᵢ(X, g(X)) rem f` for each of `polys` (Lemma 10 (iii)). They share the powers of `g` and one
/// matrix product, so k of them take O(min(m, √(km)) + k) products modulo `f`.
///
/// # Errors
/// As [`compose_bivariate`].
pub fn compose_bivariate_each<R: Ring>(
    polys: &[MPoly<R>],
    g: &Poly<R>,
    f: &Poly<R>,
) -> Result<Vec<Poly<R>>> {
    compose_all(polys, &[g], f, &KernelChoice::Auto)
}

/// `p(X, g(X), h(X)) rem f`, at the cost of [`compose_bivariate`] with m the product of the
/// lengths of `p` in its last two variables.
///
/// # Errors
/// Unless `p` has three variables, the rings agree, and the leading coefficient of `f` is a unit.
pub fn compose_trivariate<R: Ring>(
    p: &MPoly<R>,
    g: &Poly<R>,
    h: &Poly<R>,
    f: &Poly<R>,
) -> Result<Poly<R>> {
    Ok(compose_all(std::slice::from_ref(p), &[g, h], f, &KernelChoice::Auto)?.remove(0))
}

fn compose_all<R: Ring>(
    polys: &[MPoly<R>],
    arguments: &[&Poly<R>],
    f: &Poly<R>,
    kernel: &impl Kernel,
) -> Result<Vec<Poly<R>>> {
    let (ring, variables) = (f.ring(), arguments.len() + 1);
    arguments.iter().try_for_each(|g| raw::same_ring(ring, g.ring()))?;
    let mut shape = vec![1; variables];
    for p in polys {
        raw::same_ring(ring, p.ring())?;
        check_variables(p, variables)?;
        shape.iter_mut().zip(p.shape()).for_each(|(most, &len)| *most = len.max(*most));
    }
    let coeffs = polys.first().map_or(&[][..], MPoly::coeffs);
    let f = Modulus::new(&*Size { shape: &shape, coeffs, arguments, f }.modulus()?)?;
    if polys.is_empty() {
        return Ok(Vec::new());
    }
    let rows = cost::by_chunks(&Costs::of(ring), &shape, polys.len(), f.degree(), 1).0;
    let arguments = arguments.iter().map(|&g| g.clone()).collect();
    let chunks = Chunks::new(ring, polys, &shape, rows);
    let steps = chunks.powers(&Substitution { arguments, f: &f }, true);
    Ok(chunks.compose(&[(&f, &steps)], kernel)?.remove(0))
}

fn check_variables<R: Ring>(p: &MPoly<R>, variables: usize) -> Result<()> {
    if p.variables() != variables {
        let reason = format!("this composition needs {variables} variables, not {}", p.variables());
        return Err(Error::InvalidArgument(reason));
    }
    Ok(())
}
