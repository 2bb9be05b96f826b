//! Extensions of Z/2, which compute with a bit for each coefficient: in a [`BinaryField`] up to degree 128,
//! and on four words up to degree 256.

use fastpoly_simd::unstable::FourWords;
use num_bigint::BigUint;
use smallvec::SmallVec;

use super::{Extension, ExtensionElem, INLINE_DEGREE};
use crate::{
    BinaryField, Poly, Ring,
    bulk::Bulk,
    cost::{ALLOCATION, COPY, Costs},
    rings::binary::LongBinary,
    view::View,
};

/// The degree from which one product repays the way to bits and back.
pub(super) const SINGLE_PRODUCTS_FROM: usize = 5;

type Elem<R> = ExtensionElem<<R as Ring>::Elem>;

/// R\[t\]/(h) in bits.
pub(crate) enum Image {
    Short(BinaryField),
    Long(LongBinary),
}

impl Image {
    /// That for `h`, if its ring has two elements and its degree is low enough.
    pub(super) fn of<R: Ring>(h: &Poly<R>) -> Option<Self> {
        let (base, degree) = (h.ring(), h.degree().filter(|&d| d <= LongBinary::MAX_DEGREE)?);
        let (tail, simd) = (&h.coeffs()[..degree], base.bulk().simd());
        (base.order()? == BigUint::from(2u32)).then(|| match degree <= BinaryField::MAX_DEGREE {
            true => Self::Short(BinaryField::quotient(degree, Packed::of(base, tail), simd)),
            false => Self::Long(LongBinary::new(degree, Packed::of(base, tail), simd)),
        })
    }
}

/// If the extension `$ring` has an [`Image`], returns `$body` with `$bits` bound to its [`InBits`].
macro_rules! return_in_bits {
    ($ring:expr, |$bits:ident| $body:expr) => {
        match &$ring.shared.binary {
            Some(binary::Image::Short(field)) => {
                let $bits = binary::InBits { ring: $ring, field };
                return $body;
            }
            Some(binary::Image::Long(field)) => {
                let $bits = binary::InBits { ring: $ring, field };
                return $body;
            }
            None => {}
        }
    };
}
pub(super) use return_in_bits;

/// An element of an [`Image`].
pub(crate) trait Packed: Copy {
    /// The element with these `coeffs`, which fit.
    fn of<R: Ring>(base: &R, coeffs: &[R::Elem]) -> Self;

    /// Its bits.
    fn words(self) -> FourWords;
}

impl Packed for u128 {
    #[inline]
    fn of<R: Ring>(base: &R, coeffs: &[R::Elem]) -> u128 {
        match base.bulk().as_words() {
            Some(base) => parities((base.words)(coeffs)),
            None => coeffs.iter().rfold(0, |bits, c| bits << 1 | u128::from(!base.is_zero(c))),
        }
    }

    #[inline]
    fn words(self) -> FourWords {
        [self as u64, (self >> 64) as u64, 0, 0]
    }
}

impl Packed for FourWords {
    fn of<R: Ring>(base: &R, coeffs: &[R::Elem]) -> Self {
        let mut words = [0; 4];
        words
            .iter_mut()
            .zip(coeffs.chunks(64))
            .for_each(|(word, coeffs)| *word = u128::of(base, coeffs) as u64);
        words
    }

    #[inline]
    fn words(self) -> FourWords {
        self
    }
}

/// The lowest bit of each of at most 128 `words`.
fn parities(words: &[u64]) -> u128 {
    let byte = |words: &[u64]| words.iter().rfold(0, |byte, word| 2 * byte + (word & 1));
    let (bytes, top) = words.as_chunks::<8>();
    bytes.iter().rfold(byte(top).into(), |bits, words| bits << 8 | u128::from(byte(words)))
}

impl<R: Ring> Extension<R> {
    pub(crate) fn image(&self) -> Option<&Image> {
        self.shared.binary.as_ref()
    }

    /// The element of the image for `a`, which need not be in normal form.
    pub(crate) fn to_bits<P: Packed>(&self, a: &Elem<R>) -> P {
        match a.0.len() <= self.degree() {
            true => P::of(self.base(), &a.0),
            false => P::of(self.base(), &self.canonical(a.clone()).0),
        }
    }

    /// The element with these `bits` in the image.
    pub(crate) fn with_bits(&self, bits: impl Packed) -> Elem<R> {
        let (digits, words) = ([self.base().zero(), self.base().one()], bits.words());
        let len = words
            .iter()
            .rposition(|&word| word != 0)
            .map_or(0, |i| 64 * i + words[i].ilog2() as usize + 1);
        let byte = |k: usize| {
            let byte = words[k / 8] >> (8 * (k % 8));
            std::array::from_fn(|i| digits[(byte >> i & 1) as usize].clone())
        };
        if len <= INLINE_DEGREE && !std::mem::needs_drop::<R::Elem>() {
            return ExtensionElem(SmallVec::from_buf_and_len(byte(0), len));
        }
        let mut coeffs = Vec::from_iter((0..len.div_ceil(8)).map(byte)).into_flattened();
        coeffs.truncate(len);
        ExtensionElem(SmallVec::from_vec(coeffs))
    }
}

/// An extension, with its image in bits.
pub(super) struct InBits<'a, R: Ring, F> {
    pub(super) ring: &'a Extension<R>,
    pub(super) field: &'a F,
}

impl<R: Ring, F: Ring<Elem: Packed>> InBits<'_, R, F> {
    fn pack_all(&self, elements: &[Elem<R>]) -> Vec<F::Elem> {
        elements.iter().map(|a| self.ring.to_bits(a)).collect()
    }

    fn unpack_all(&self, images: Vec<F::Elem>) -> Vec<Elem<R>> {
        images.into_iter().map(|bits| self.ring.with_bits(bits)).collect()
    }

    /// `a · b + c`.
    pub(super) fn mul_add(&self, terms: [&Elem<R>; 3]) -> Elem<R> {
        let [a, b, c] = terms.map(|a| self.ring.to_bits(a));
        self.ring.with_bits(self.field.add(&self.field.mul(&a, &b), &c))
    }

    pub(super) fn inv(&self, a: &Elem<R>) -> Option<Elem<R>> {
        Some(self.ring.with_bits(self.field.inv(&self.ring.to_bits(a))?))
    }

    pub(super) fn horner(&self, coeffs: &[Elem<R>], points: &[Elem<R>], values: &mut [Elem<R>]) {
        let mut images = vec![self.field.zero(); points.len()];
        self.field.bulk().horner(&self.pack_all(coeffs), &self.pack_all(points), &mut images);
        values.swap_with_slice(&mut self.unpack_all(images));
    }

    pub(super) fn matmul(&self, a: View<Elem<R>>, b: View<Elem<R>>) -> Vec<Elem<R>> {
        let [left, right] = [a, b].map(|matrix| {
            let mut images = Vec::with_capacity(matrix.rows() * matrix.cols());
            (0..matrix.rows()).for_each(|i| images.append(&mut self.pack_all(matrix.row(i))));
            images
        });
        let (a, b) = (View::new(&left, a.rows(), a.cols()), View::new(&right, b.rows(), b.cols()));
        self.unpack_all(self.field.bulk().matmul(a, b))
    }

    pub(super) fn poly_mul(&self, a: &[Elem<R>], b: &[Elem<R>]) -> Vec<Elem<R>> {
        let (a, b) = (self.pack_all(a), self.pack_all(b));
        self.unpack_all(
            self.field.bulk().poly_mul(&a, &b).expect("an image has a product of its own"),
        )
    }

    /// The times in the image, and those of the way there and back.
    pub(super) fn costs(&self) -> Costs {
        let (inner, degree) = (Costs::of(self.field), self.ring.degree());
        let heap = if degree > INLINE_DEGREE { ALLOCATION / 2.0 } else { 0.0 };
        let conversion = (10.0 + degree as f64 / 4.0) * COPY + heap;
        let scalar = inner.scalar + 4.0 * conversion;
        Costs {
            horner: inner.horner + conversion / 16.0,
            matmul: inner.matmul,
            matmul_entry: inner.matmul_entry + conversion,
            product: inner.product + conversion / 3.0,
            ..Costs::one_by_one(self.ring, scalar)
        }
    }
}
