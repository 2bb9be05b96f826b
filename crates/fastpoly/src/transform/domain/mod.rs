//! Polynomials in the transform domain, over any ring.

mod frugal;
mod levels;

use std::{borrow::Cow, ops::Range, sync::Arc};

use fastpoly_simd::unstable::{Arithmetic, Buffer, Channel, Line, MIN_TRANSFORM};

use crate::{
    Ring, array::transpose, bulk::Bulk, product::mul, rns::Planes, slices::add_poly, view::View,
};

pub(crate) use self::levels::KeptLevel;

/// Cyclic transforms of power-of-two lengths.
///
/// Over a ring with [`Planes`], a spectrum of length `len` stands for a polynomial modulo
/// `X^len − 1`. Over any other ring it is simply the polynomial, and nothing wraps around. An
/// algorithm serves both if it reads only coefficients on which wrapping has no effect.
#[derive(Clone, Debug)]
pub struct Domain<R: Ring> {
    ring: R,
    planes: Option<Arc<dyn Planes<R::Elem>>>,
}

/// The transforms of `width` polynomials: one, except in the levels of a tree.
#[derive(Clone, Debug, PartialEq)]
pub struct Spectrum<E> {
    len: usize,
    width: usize,
    content: Content<E>,
}

#[derive(Clone, Debug, PartialEq)]
enum Content<E> {
    Planes(Buffer),
    Polys(Vec<Vec<E>>),
}

impl<E> Spectrum<E> {
    fn lines(&self) -> &[Line] {
        match &self.content {
            Content::Planes(lines) => lines,
            Content::Polys(_) => unreachable!("a spectrum of another domain"),
        }
    }

    fn polys(&self) -> &[Vec<E>] {
        match &self.content {
            Content::Polys(polys) => polys,
            Content::Planes(_) => unreachable!("a spectrum of another domain"),
        }
    }
}

impl<R: Ring> Domain<R> {
    /// Transforms of lengths up to `fit(max_len)`, for results whose coefficients are each a signed
    /// sum of at most `terms` products of two elements.
    #[inline(never)]
    pub fn new(ring: &R, max_len: usize, terms: usize) -> Self {
        let max_len = max_len.next_power_of_two().max(MIN_TRANSFORM);
        Self { ring: ring.clone(), planes: ring.bulk().planes(max_len, terms) }
    }

    /// The ring of the coefficients.
    pub fn ring(&self) -> &R {
        &self.ring
    }

    /// The number of planes: zero if spectra are plain polynomials.
    pub fn planes(&self) -> usize {
        self.channels().len()
    }

    /// The least length of a transform that is at least `len`.
    pub fn fit(&self, len: usize) -> usize {
        len.next_power_of_two().max(if self.planes.is_some() { MIN_TRANSFORM } else { 1 })
    }

    /// `coeffs` modulo `X^len − 1`, if spectra wrap around.
    pub fn wrap<'a>(&self, coeffs: &'a [R::Elem], len: usize) -> Cow<'a, [R::Elem]> {
        if self.planes.is_none() || coeffs.len() <= len {
            return coeffs.into();
        }
        let mut wrapped = coeffs[..len].to_vec();
        for chunk in coeffs[len..].chunks(len) {
            self.ring.bulk().add(&mut wrapped[..chunk.len()], chunk);
        }
        wrapped.into()
    }

    /// The transform of one polynomial.
    #[inline(never)]
    pub fn forward(&self, coeffs: &[R::Elem], len: usize) -> Spectrum<R::Elem> {
        self.forward_interleaved(&self.wrap(coeffs, len), len, 1)
    }

    /// The transforms of `width` polynomials, given coefficient `i` of the `k`-th at `i · width + k`.
    #[inline(never)]
    pub fn forward_interleaved(
        &self,
        coeffs: &[R::Elem],
        len: usize,
        width: usize,
    ) -> Spectrum<R::Elem> {
        crate::threads::checkpoint();
        let Some(planes) = &self.planes else {
            let poly = |k| coeffs.iter().skip(k).step_by(width).cloned().collect();
            return Spectrum {
                len,
                width,
                content: Content::Polys((0..width).map(poly).collect()),
            };
        };
        let mut lines = self.buffer(len * width);
        let size = lines.len() / self.planes();
        // Polynomials of half the length are their own remainders on both cosets.
        let is_short = len > 1 && len * width / 2 >= coeffs.len().max(MIN_TRANSFORM);
        planes.encode(coeffs, &mut lines, 0..if is_short { size / 2 } else { size });
        for (channel, plane) in self.split_mut(&mut lines) {
            if is_short {
                let (first, second) = plane.split_at_mut(size / 2);
                second.copy_from_slice(first);
                channel.forward(second, width, 1);
                channel.forward(first, width, 0);
            } else {
                channel.forward(plane, width, 0);
            }
        }
        Spectrum { len, width, content: Content::Planes(lines) }
    }

    /// The coefficients with degrees in `range`, interleaved if there are several polynomials.
    #[inline(never)]
    pub fn inverse(&self, spectrum: Spectrum<R::Elem>, range: Range<usize>) -> Vec<R::Elem> {
        let Spectrum { len, width, content } = spectrum;
        let mut coeffs = Vec::with_capacity(range.len() * width);
        match (content, &self.planes) {
            (Content::Planes(mut lines), Some(planes)) => {
                assert!(range.end <= len);
                self.split_mut(&mut lines)
                    .for_each(|(channel, plane)| channel.inverse(plane, width, 0));
                planes.decode(&lines, range.start * width..range.end * width, len, &mut coeffs);
                coeffs
            }
            (Content::Polys(polys), None) => {
                for mut poly in polys {
                    poly.resize(range.end, self.ring.zero());
                    coeffs.extend(poly.drain(range.start..));
                }
                if width == 1 { coeffs } else { transpose(&coeffs, width, range.len()) }
            }
            _ => unreachable!("a spectrum of another domain"),
        }
    }

    /// The transform of half the length, of polynomials that fit it.
    pub fn shorten(&self, spectrum: &Spectrum<R::Elem>) -> Spectrum<R::Elem> {
        let (len, width) = (spectrum.len / 2, spectrum.width);
        if self.planes.is_none() {
            return Spectrum { len, ..spectrum.clone() };
        }
        self.build(len, width, |i, _, plane| {
            plane.copy_from_slice(&self.plane(spectrum, i)[..plane.len()]);
        })
    }

    /// `a += b`.
    #[inline(never)]
    pub fn add(&self, a: &mut Spectrum<R::Elem>, b: &Spectrum<R::Elem>) {
        self.update(a, b, Channel::add, |a, b| add_poly(&self.ring, a, b));
    }

    /// `a -= b`.
    #[inline(never)]
    pub fn sub(&self, a: &mut Spectrum<R::Elem>, b: &Spectrum<R::Elem>) {
        self.update(a, b, Channel::sub, |a, b| {
            a.resize(a.len().max(b.len()), self.ring.zero());
            self.ring.bulk().sub(&mut a[..b.len()], b);
        });
    }

    /// `a *= b`.
    #[inline(never)]
    pub fn mul(&self, a: &mut Spectrum<R::Elem>, b: &Spectrum<R::Elem>) {
        self.update(a, b, Channel::mul, |a, b| *a = mul(&self.ring, a, b));
    }

    /// The coefficients in `range` of the product of `coeffs` and a polynomial in this domain.
    pub fn product(
        &self,
        coeffs: &[R::Elem],
        factor: &Spectrum<R::Elem>,
        range: Range<usize>,
    ) -> Vec<R::Elem> {
        let mut product = self.forward(coeffs, factor.len);
        self.mul(&mut product, factor);
        self.inverse(product, range)
    }

    /// The product of two nonempty matrices of spectra, stored by rows, if there are planes.
    pub fn matmul(
        &self,
        a: View<Spectrum<R::Elem>>,
        b: View<Spectrum<R::Elem>>,
    ) -> Option<Vec<Spectrum<R::Elem>>> {
        self.planes.as_ref()?;
        let (rows, inner, cols) = (a.rows(), a.cols(), b.cols());
        let Spectrum { len, width, .. } = a.row(0)[0];
        let mut product: Vec<_> = (0..rows * cols).map(|_| self.buffer(len * width)).collect();
        for (f, channel) in self.channels().iter().enumerate() {
            let left: Vec<_> = (0..rows).flat_map(|i| a.row(i)).map(|s| self.plane(s, f)).collect();
            let columns = (0..cols).flat_map(|j| (0..inner).map(move |k| &b.row(k)[j]));
            let right: Vec<_> = columns.map(|s| self.plane(s, f)).collect();
            let size = left[0].len();
            let mut out: Vec<_> = product.iter_mut().map(|c| &mut c[f * size..][..size]).collect();
            channel.matmul_pointwise(&mut out, &left, &right, inner);
        }
        let spectrum = |lines| Spectrum { len, width, content: Content::Planes(lines) };
        Some(product.into_iter().map(spectrum).collect())
    }

    fn update(
        &self,
        a: &mut Spectrum<R::Elem>,
        b: &Spectrum<R::Elem>,
        on_planes: fn(&Channel, &mut [Line], &[Line]),
        on_polys: impl Fn(&mut Vec<R::Elem>, &[R::Elem]),
    ) {
        assert_eq!((a.len, a.width), (b.len, b.width));
        match &mut a.content {
            Content::Planes(lines) => {
                for (i, (channel, plane)) in self.split_mut(lines).enumerate() {
                    on_planes(channel, plane, self.plane(b, i));
                }
            }
            Content::Polys(polys) => {
                polys.iter_mut().zip(b.polys()).for_each(|(a, b)| on_polys(a, b))
            }
        }
    }

    fn channels(&self) -> &[Channel] {
        self.planes.as_ref().map_or(&[], |planes| planes.channels())
    }

    /// Room for planes of `residues` each.
    fn buffer(&self, residues: usize) -> Buffer {
        Buffer::dirty(self.planes() * residues / self.channels()[0].per_line())
    }

    /// A spectrum whose planes are written by `fill`, which is given their numbers.
    fn build(
        &self,
        len: usize,
        width: usize,
        fill: impl Fn(usize, &Channel, &mut [Line]),
    ) -> Spectrum<R::Elem> {
        let mut lines = self.buffer(len * width);
        for (i, (channel, plane)) in self.split_mut(&mut lines).enumerate() {
            fill(i, channel, plane);
        }
        Spectrum { len, width, content: Content::Planes(lines) }
    }

    fn plane<'a>(&self, spectrum: &'a Spectrum<R::Elem>, i: usize) -> &'a [Line] {
        let size = spectrum.lines().len() / self.planes();
        &spectrum.lines()[i * size..][..size]
    }

    fn split_mut<'a>(
        &self,
        lines: &'a mut [Line],
    ) -> impl Iterator<Item = (&Channel, &'a mut [Line])> {
        let size = lines.len() / self.planes();
        self.channels().iter().zip(lines.chunks_mut(size))
    }
}
