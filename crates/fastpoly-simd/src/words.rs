//! Arithmetic on slices of plain residues, one to a `u64`.

use crate::{
    Field,
    convert::{lanes_of, load_padded, store_clipped},
    lanes::{Constant, Lanes},
};

/// Vectors of points that go through Horner's rule together, to hide the latency of a product.
const CHAINS: usize = 8;

/// Residues go in and come out below p.
impl Field {
    /// `a[k] *= b[k]`.
    pub fn mul_words(&self, a: &mut [u64], b: &[u64]) {
        assert_eq!(a.len(), b.len());
        with_lanes!(self, |l| {
            let radix = l.splat_factor(self.radix);
            for (a, b) in a.chunks_mut(lanes_of(l)).zip(b.chunks(lanes_of(l))) {
                store_clipped(l, l.scale(l.mul(load_padded(l, a), load_padded(l, b)), radix), a);
            }
        });
    }

    /// `a[k] *= c`.
    pub fn scale_words(&self, a: &mut [u64], c: u64) {
        let c = self.modulus.constant(c);
        with_lanes!(self, |l| {
            for a in a.chunks_mut(lanes_of(l)) {
                store_clipped(l, l.scale(load_padded(l, a), l.splat_factor(c)), a);
            }
        });
    }

    /// `a[k] += c · b[k]`.
    pub fn add_scaled_words(&self, a: &mut [u64], c: u64, b: &[u64]) {
        assert_eq!(a.len(), b.len());
        let c = self.modulus.constant(c);
        with_lanes!(self, |l| {
            for (a, b) in a.chunks_mut(lanes_of(l)).zip(b.chunks(lanes_of(l))) {
                let product = l.scale(load_padded(l, b), l.splat_factor(c));
                store_clipped(l, l.add_mod(load_padded(l, a), product), a);
            }
        });
    }

    /// `values[k] = Σ coeffs[i] · points[k]^i`.
    pub fn horner_words(&self, coeffs: &[u64], points: &[u64], values: &mut [u64]) {
        assert_eq!(points.len(), values.len());
        with_lanes!(self, |l| {
            let group = CHAINS * lanes_of(l);
            for (points, values) in points.chunks(group).zip(values.chunks_mut(group)) {
                match points.len().div_ceil(lanes_of(l)) {
                    ..=2 => horner::<_, 2>(l, self.radix, coeffs, points, values),
                    _ => horner::<_, CHAINS>(l, self.radix, coeffs, points, values),
                }
            }
        });
    }
}

/// Horner's rule on up to `G` vectors of points.
#[inline(always)]
fn horner<L: Lanes, const G: usize>(
    l: L,
    radix: Constant,
    coeffs: &[u64],
    points: &[u64],
    values: &mut [u64],
) {
    let (leading, lower) = coeffs.split_last().unwrap_or((&0, &[]));
    let (mut xs, mut sums) = ([l.splat(0); G], [l.splat(*leading); G]);
    for (x, points) in xs.iter_mut().zip(points.chunks(L::N)) {
        *x = l.scale(load_padded(l, points), l.splat_factor(radix));
    }
    for &c in lower.iter().rev() {
        for g in 0..G {
            sums[g] = l.add_mod(l.mul(sums[g], xs[g]), l.splat(c));
        }
    }
    for (values, sum) in values.chunks_mut(L::N).zip(sums) {
        store_clipped(l, sum, values);
    }
}
