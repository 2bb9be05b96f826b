//! The generic functions of the layers below, compiled once for each type of ring.

use fastpoly::{
    Result,
    unstable::{model::Numbers, raw},
};

use crate::{
    AffineMap, BigZn, Complexes, Extension, KernelChoice, MPoly, Poly, Reals, Zn,
    text::{self, ParseError, Parser, TextRing},
};

/// A type of ring in an [`AnyRing`](super::AnyRing). Each method fails as the function that it calls.
pub trait Compiled: TextRing {
    /// [`Parser::parse`].
    fn parse(&self, parser: &Parser, text: &str) -> Result<(MPoly<Self>, Vec<String>), ParseError>;

    /// [`text::parse_element`].
    fn parse_element(&self, text: &str) -> Result<Self::Elem, ParseError>;

    /// `p(g) rem f` in one variable, and `p(X, g) rem f` in two.
    fn compose(
        p: MPoly<Self>,
        g: &Poly<Self>,
        f: &Poly<Self>,
        kernel: KernelChoice,
    ) -> Result<Poly<Self>>;

    /// The bytes that [`Compiled::compose`] takes at its peak, roughly.
    fn compose_bytes(p: &MPoly<Self>, g: &Poly<Self>, f: &Poly<Self>) -> f64;

    /// The bytes that [`Compiled::transform`] takes at its peak, roughly.
    fn transform_bytes(map: &AffineMap<Self>, p: &MPoly<Self>) -> Result<f64>;

    /// [`AffineMap::transformed_shape`].
    fn transformed_shape(map: &AffineMap<Self>, p: &MPoly<Self>) -> Result<Vec<usize>>;

    /// [`AffineMap::transform`].
    fn transform(map: &AffineMap<Self>, p: &MPoly<Self>) -> Result<MPoly<Self>>;
}

macro_rules! compiled {
    ($($ring:ty),+) => {$(
        impl Compiled for $ring {
            #[inline(never)]
            fn parse(
                &self,
                parser: &Parser,
                text: &str,
            ) -> Result<(MPoly<Self>, Vec<String>), ParseError> {
                parser.parse(self, text)
            }

            #[inline(never)]
            fn parse_element(&self, text: &str) -> Result<Self::Elem, ParseError> {
                text::parse_element(self, text)
            }

            #[inline(never)]
            fn compose(
                p: MPoly<Self>,
                g: &Poly<Self>,
                f: &Poly<Self>,
                kernel: KernelChoice,
            ) -> Result<Poly<Self>> {
                compose(p, g, f, kernel)
            }

            #[inline(never)]
            fn compose_bytes(p: &MPoly<Self>, g: &Poly<Self>, f: &Poly<Self>) -> f64 {
                let n = if p.variables() == 1 { 1 } else { p.shape()[0] };
                let (shape, coeffs) = (&[n, p.coeffs().len() / n], p.coeffs());
                modcomp::unstable::Size { shape, coeffs, arguments: &[g], f }.bytes()
            }

            #[inline(never)]
            fn transform_bytes(map: &AffineMap<Self>, p: &MPoly<Self>) -> Result<f64> {
                affine::unstable::peak_bytes(map, p)
            }

            #[inline(never)]
            fn transformed_shape(map: &AffineMap<Self>, p: &MPoly<Self>) -> Result<Vec<usize>> {
                map.transformed_shape(p)
            }

            #[inline(never)]
            fn transform(map: &AffineMap<Self>, p: &MPoly<Self>) -> Result<MPoly<Self>> {
                map.transform(p)
            }
        }
    )+};
}

compiled!(Zn, BigZn, Extension<Zn>, Reals, Complexes, Numbers);

fn compose<R: TextRing>(
    p: MPoly<R>,
    g: &Poly<R>,
    f: &Poly<R>,
    kernel: KernelChoice,
) -> Result<Poly<R>> {
    let (ring, len) = (f.ring(), p.shape()[0]);
    match (p.variables(), kernel) {
        (1, KernelChoice::Auto) => modcomp::compose(&raw::poly(ring, p.into_coeffs()), g, f),
        (1, _) => {
            let in_y = raw::mpoly(ring, &[1, len], p.into_coeffs());
            modcomp::compose_bivariate_with(&in_y, g, f, &kernel)
        }
        _ => modcomp::compose_bivariate_with(&p, g, f, &kernel),
    }
}
