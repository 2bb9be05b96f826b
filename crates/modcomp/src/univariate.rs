//! The choice of an algorithm for `p(g) rem f`.

use std::{any::TypeId, borrow::Cow};

use fastpoly::{
    Model,
    unstable::{
        cost::Costs,
        memory::{self, Footprint},
        model::{Maps, Visitor},
        raw,
    },
};

use crate::{
    Argument, BinaryField, Modulus, Options, Poly, Result, Ring, Size, compose_series, cost,
    size::{power_of_x, series_bytes},
};

/// `p(g) rem f`, for any degrees.
///
/// With n = deg f and m coefficients in `p`, it takes O(√m) products modulo `f` and a matrix
/// product of O(m · n) operations. If `f` is a power of `x`, it takes O(M(n) log n + M(m)).
///
/// # Errors
/// If the rings differ, `f` is zero, its leading coefficient is no unit, or memory is short.
pub fn compose<R: Ring>(p: &Poly<R>, g: &Poly<R>, f: &Poly<R>) -> Result<Poly<R>> {
    compose_any([p, g, f], None)
}

/// [`compose`] with a prepared modulus. To use the same `g` again too, keep an [`Argument`].
///
/// A binary field of another type than [`BinaryField`] composes in that type, and there prepares `f`
/// anew.
///
/// # Errors
/// If the rings differ, or memory is short.
///
/// ```
/// use modcomp::{Modulus, Poly, Zn, compose_mod};
///
/// let ring = Zn::new(17)?;
/// let f = Modulus::new(&Poly::new(&ring, [15, 0, 0, 1]))?;
/// let (p, g) = (Poly::new(&ring, [1, 0, 1]), Poly::new(&ring, [3, 0, 1]));
/// assert_eq!(compose_mod(&p, &g, &f)?.coeffs(), [10, 2, 6]);
/// # Ok::<(), modcomp::Error>(())
/// ```
pub fn compose_mod<R: Ring>(p: &Poly<R>, g: &Poly<R>, f: &Modulus<R>) -> Result<Poly<R>> {
    compose_any([p, g, f.poly()], Some(f))
}

/// `p(g) rem f`, where the caller may have `prepared` `f`.
fn compose_any<R: Ring>(
    [p, g, f]: [&Poly<R>; 3],
    prepared: Option<&Modulus<R>>,
) -> Result<Poly<R>> {
    let ring = f.ring();
    raw::same_ring(ring, p.ring())?;
    raw::same_ring(ring, g.ring())?;
    let size = Size { shape: &[1, p.coeffs().len()], coeffs: p.coeffs(), arguments: &[g], f };
    let modulus = size.modulus()?;
    let prepared = prepared.filter(|_| matches!(modulus, Cow::Borrowed(_)));
    ring.model().accept(ring, Operands([p, g, &*modulus], prepared))?
}

/// `p`, `g` and `f`, and `f` as it was prepared.
struct Operands<'a, R: Ring>([&'a Poly<R>; 3], Option<&'a Modulus<R>>);

impl<R: Ring> Visitor<R> for Operands<'_, R> {
    type Output = Result<Poly<R>>;

    fn other(self) -> Self::Output {
        in_ring(self.0, self.1)
    }

    /// The way to bits and back can cost more than a product, so it is taken only once.
    fn binary(self, maps: Maps<R, BinaryField>) -> Self::Output {
        if TypeId::of::<R>() == TypeId::of::<BinaryField>() {
            return self.other();
        }
        let image = |a: &Poly<R>| raw::poly(maps.model(), maps.to_model(a.coeffs()).into_owned());
        let composition = in_ring(self.0.map(image).each_ref(), None)?;
        Ok(raw::poly(self.0[2].ring(), maps.to_ring(composition.into_coeffs())))
    }
}

fn in_ring<R: Ring>([p, g, f]: [&Poly<R>; 3], prepared: Option<&Modulus<R>>) -> Result<Poly<R>> {
    let (ring, len) = (f.ring(), p.coeffs().len());
    let options = Options::new().uses(1).len(len);
    let costs = Costs::of(ring);
    let is_faster =
        |n| cost::series(&costs, n) < cost::brent_kung(&costs, len, n, options.sizes(n).0);
    let fits = |n| memory::has_room(series_bytes(&Footprint::of(ring), n));
    match (power_of_x(f), prepared) {
        (Some(n), _) if ring.is_exact() && is_faster(n) && fits(n) => compose_series(p, g, n),
        (_, Some(f)) => Argument::with_modulus(g, f, options)?.compose(p),
        (_, None) => Argument::with_options(g, f, options)?.compose(p),
    }
}
