//! The number-theoretic transform, in natural order.

mod radix_two;
mod root;

use self::radix_two::{OnKernels, stockham};
use crate::{
    Error, Result, Ring, array::weigh, bulk::Bulk, error::not_a_unit, memory::Footprint,
    ring::check_model, slices, transform::Chirp,
};

/// The vectors of its length that a transform keeps or makes, beside those of a product.
const VECTORS: f64 = 5.0;

/// The number-theoretic transform of one length n: from the coefficients of a polynomial to its
/// values at `1, ω, ω², …, ωⁿ⁻¹`, in that order, and back. The [`root`](Ntt::root) ω has order n.
///
/// A power of two takes O(n log n) operations, on the vector kernels modulo a word-size prime that
/// has them. Any other length takes O(M(n)).
///
/// ```
/// use fastpoly::{Ntt, Zn};
///
/// let ntt = Ntt::new(&Zn::new(17)?, 4)?;
/// assert_eq!(*ntt.root(), 13);
/// // 1 + 2x at 1, 13, 16 and 4.
/// let values = ntt.forward(&[1, 2])?;
/// assert_eq!(values, [3, 10, 16, 9]);
/// assert_eq!(ntt.inverse(&values)?, [1, 2, 0, 0]);
/// # Ok::<(), fastpoly::Error>(())
/// ```
#[doc(alias = "fft", alias = "dft")]
#[derive(Clone, Debug)]
pub struct Ntt<R: Ring> {
    ring: R,
    len: usize,
    inverse_len: R::Elem,
    root: R::Elem,
    method: Method<R>,
}

#[derive(Clone, Debug)]
enum Method<R: Ring> {
    Kernels(OnKernels<R::Elem>),
    /// With the first n/2 powers of the root.
    Stockham(Vec<R::Elem>),
    Chirp(Chirp<R>),
}

impl<R: Ring> Ntt<R> {
    /// The transform of length `len` over a finite field of characteristic p.
    ///
    /// If `len` divides p − 1, the root is `g^((p − 1)/len)` for the least integer g ≥ 1 that gives
    /// it the order `len`. For a power of two from 2 on, that is the least g that is no square
    /// modulo p: 3 modulo 998244353. Otherwise the root is one that a fixed search finds. To match
    /// another library, use [`with_root`](Ntt::with_root).
    ///
    /// # Errors
    /// Unless the ring is a finite field whose order less one is a multiple of `len`, and there is
    /// room for the transform.
    pub fn new(ring: &R, len: usize) -> Result<Self> {
        check_length(ring, len)?;
        Self::with_root(ring, len, &root::find(ring, len)?)
    }

    /// The transform of length `len` with this `root`, over any exact ring.
    ///
    /// ```
    /// use fastpoly::{Ntt, Zn};
    ///
    /// // 2 has order 4 modulo 5, and 5 modulo 13. So 57, which is both, serves modulo 65.
    /// let ring = Zn::new(65)?;
    /// assert_eq!(Ntt::with_root(&ring, 4, &57)?.forward(&[0, 1])?, [1, 57, 64, 8]);
    /// assert!(Ntt::with_root(&ring, 4, &64).is_err());
    /// # Ok::<(), fastpoly::Error>(())
    /// ```
    ///
    /// # Errors
    /// Unless `root^len` is one, and `rootᵏ − 1` a unit for 0 < k < `len`. In a field this says that
    /// the root has order `len`. Also over floats, for a length of zero, or if there is no room.
    pub fn with_root(ring: &R, len: usize, root: &R::Elem) -> Result<Self> {
        check_length(ring, len)?;
        let root = ring.canonical(root.clone());
        root::check(ring, len, &root)?;
        let n = ring.big_int(&len.into());
        let inverse_len = ring.inv(&n).ok_or_else(|| not_a_unit(ring, &n))?;
        let method = if !len.is_power_of_two() {
            weigh(Footprint::of(ring).product(2 * len, 0.0) + bytes(ring, len))?;
            let inverse_root = ring.pow(&root, len as u64 - 1);
            Method::Chirp(Chirp::new(ring, [&ring.one(), &root, &inverse_root], len, (len, 1)))
        } else if let Some(kernels) = OnKernels::new(ring, len, &root) {
            Method::Kernels(kernels)
        } else {
            Method::Stockham(slices::powers(ring, &root, len / 2))
        };
        Ok(Self { ring: ring.clone(), len, inverse_len, root, method })
    }

    /// The ring of the coefficients and the values.
    pub fn ring(&self) -> &R {
        &self.ring
    }

    /// The length n of the transform.
    pub fn size(&self) -> usize {
        self.len
    }

    /// The root of unity ω.
    pub fn root(&self) -> &R::Elem {
        &self.root
    }

    /// The n values `Σⱼ coeffs[j] · ωⁱʲ`. Coefficients that are left out are zero.
    ///
    /// # Errors
    /// If there are more than n coefficients.
    pub fn forward(&self, coeffs: &[R::Elem]) -> Result<Vec<R::Elem>> {
        if coeffs.len() > self.len {
            return Err(self.wrong_count(coeffs.len(), "coefficients"));
        }
        let mut coeffs = slices::canonical(&self.ring, coeffs);
        coeffs.resize(self.len, self.ring.zero());
        Ok(match &self.method {
            Method::Kernels(kernels) => kernels.evaluate(&coeffs),
            Method::Stockham(powers) => stockham(&self.ring, coeffs, powers),
            Method::Chirp(chirp) => chirp.evaluate_backwards(coeffs).into_iter().rev().collect(),
        })
    }

    /// The n coefficients `Σᵢ values[i] · ω⁻ⁱʲ / n`, whose [`forward`](Ntt::forward) transform is
    /// `values`. [`Poly::new`](crate::Poly::new) makes a polynomial of them.
    ///
    /// # Errors
    /// Unless there are n values.
    pub fn inverse(&self, values: &[R::Elem]) -> Result<Vec<R::Elem>> {
        if values.len() != self.len {
            return Err(self.wrong_count(values.len(), "values"));
        }
        let mut coeffs = self.forward(values)?;
        coeffs[1..].reverse();
        self.ring.bulk().scale(&mut coeffs, &self.inverse_len);
        Ok(coeffs)
    }

    fn wrong_count(&self, count: usize, what: &str) -> Error {
        Error::InvalidArgument(format!("{count} {what} for a transform of length {}", self.len))
    }
}

/// An error for what rules out a transform of length `len`, whatever the root.
fn check_length<R: Ring>(ring: &R, len: usize) -> Result<()> {
    check_model(ring)?;
    let reason = match len {
        0 => "a transform needs a length of at least one",
        _ if !ring.is_exact() => "a number-theoretic transform needs an exact ring",
        _ => return weigh(bytes(ring, len)),
    };
    Err(Error::InvalidArgument(reason.into()))
}

fn bytes<R: Ring>(ring: &R, len: usize) -> f64 {
    Footprint::of(ring).elements(VECTORS * len as f64, 0.0)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{Simd, Zn};

    #[test]
    fn a_transform_prime_takes_the_kernels() {
        for simd in Simd::available() {
            let ntt = Ntt::new(&Zn::baby_bear().with_simd(simd), 64).unwrap();
            assert!(matches!(ntt.method, Method::Kernels(_)));
        }
    }
}
