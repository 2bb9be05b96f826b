//! Products of spectra so long that a second one would be most of the memory of a product.

use fastpoly_simd::unstable::{Arithmetic, Buffer, Channel};

use super::{Content, Domain, Spectrum};
use crate::Ring;

/// The coefficients that are encoded or copied at a time.
const PIECE: usize = 1 << 12;

impl<R: Ring> Domain<R> {
    /// `a *= b`, for the polynomial `b` with these `coeffs`, which is transformed on one coset at a
    /// time. There must be planes, and one polynomial in `a`.
    pub(crate) fn mul_by_cosets(&self, a: &mut Spectrum<R::Elem>, coeffs: &[R::Elem]) {
        let (Some(planes), Content::Planes(product)) = (&self.planes, &mut a.content) else {
            unreachable!("a spectrum without planes")
        };
        let (coeffs, half) = (self.wrap(coeffs, a.len), a.len / 2);
        let (low, high) = coeffs.split_at(half.min(coeffs.len()));
        let (mut factor, mut piece) = (self.buffer(half), self.buffer(PIECE.min(half)));
        let (size, piece_size) = (factor.len() / self.planes(), piece.len() / self.planes());
        // The remainders by X^half ∓ 1 are taken on the planes: in the ring they would stand for
        // different integers on the two cosets.
        for (coset, fold) in [Channel::add, Channel::sub].into_iter().enumerate() {
            planes.encode(low, &mut factor, 0..size);
            for (k, coeffs) in high.chunks(PIECE).enumerate() {
                planes.encode(coeffs, &mut piece, 0..piece_size);
                for ((channel, plane), piece) in
                    self.split_mut(&mut factor).zip(piece.chunks(piece_size))
                {
                    fold(channel, &mut plane[k * piece_size..][..piece_size], piece);
                }
            }
            for ((channel, plane), factor) in self.split_mut(product).zip(factor.chunks_mut(size)) {
                channel.forward(factor, 1, coset);
                channel.mul(&mut plane[coset * size..][..size], factor);
            }
        }
    }

    /// `a *= a`, without a copy of it. There must be planes.
    pub(crate) fn square(&self, a: &mut Spectrum<R::Elem>) {
        let Content::Planes(lines) = &mut a.content else {
            unreachable!("a spectrum without planes")
        };
        for (channel, plane) in self.split_mut(lines) {
            for piece in plane.chunks_mut(PIECE / channel.per_line()) {
                channel.mul(piece, &Buffer::copy_of(piece));
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{BigZn, Extension, Poly, Simd, Zn};

    fn check<R: Ring>(ring: &R, len: usize) {
        let (domain, a) = (Domain::new(ring, len, 2 * len), ring.random_elements(len - 3, 1));
        for other in [5, len / 2, len / 2 + 1, len - 1, len + 9] {
            let (b, mut product) = (ring.random_elements(other, 2), domain.forward(&a, len));
            let expected = domain.product(&b, &product, 0..len);
            domain.mul_by_cosets(&mut product, &b);
            assert!(domain.inverse(product, 0..len) == expected, "{ring:?} {len} {other}");
        }
    }

    #[test]
    fn one_coset_at_a_time_gives_the_same_product() {
        for simd in Simd::available() {
            for n in [998_244_353, 1_000_000_007, 0xffff_ffff_0000_0001, u64::MAX - 58] {
                for len in [64, 4 * PIECE] {
                    check(&Zn::new(n).unwrap().with_simd(simd), len);
                }
            }
        }
        check(&BigZn::bn254(), 4 * PIECE);
        check(&Extension::new(&Poly::new(&Zn::baby_bear(), [11, 0, 0, 1])).unwrap(), 4 * PIECE);
    }
}
