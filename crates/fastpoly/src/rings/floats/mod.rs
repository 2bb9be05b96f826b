//! Real and complex numbers in double precision.

mod bulk;
mod fft;
mod float;

use fastpoly_simd::unstable::Dispatch;

use num_bigint::{BigInt, BigUint};
use num_complex::Complex64;
use num_traits::{ToPrimitive, Zero};

pub use self::fft::CosineTransform;
use self::{bulk::FloatBulk, fft::Fft, float::Float};
use crate::{
    Ring, Simd,
    bulk::Bulk,
    model::{Itself, Model},
};

macro_rules! float_ring {
    ($(#[$docs:meta])* $name:ident, $elem:ty) => {
        $(#[$docs])*
        #[derive(Clone, Debug)]
        pub struct $name {
            simd: Simd,
            fft: Option<Fft>,
        }

        impl $name {
            /// The ring with accurate products of polynomials: each coefficient is a plain sum of
            /// products, so two factors of length n cost n² multiply-adds.
            pub fn new() -> Self {
                Self { simd: Simd::best(), fft: None }
            }

            /// The same ring, with long products by the fast Fourier transform, in O(n log n).
            /// The error of *every* coefficient is then about ε times the product of the factors'
            /// Euclidean norms, which ruins small coefficients beside large ones.
            #[must_use]
            #[inline]
            pub fn with_fft(&self) -> Self {
                Self { simd: self.simd, fft: Some(Fft::new()) }
            }

            /// The same ring, computing with `simd`, or with the best back end below it that the
            /// processor has. Back ends may round differently. Matrix products and Fourier
            /// transforms choose their own instructions.
            #[must_use]
            pub fn with_simd(&self, simd: Simd) -> Self {
                Self { simd: simd.or_lower(), fft: self.fft.clone() }
            }

            /// The back end that this ring computes with.
            pub fn simd(&self) -> Simd {
                self.simd
            }
        }

        impl Default for $name {
            fn default() -> Self {
                Self::new()
            }
        }

        /// All are equal, whatever their back ends and products.
        impl PartialEq for $name {
            fn eq(&self, _: &Self) -> bool {
                true
            }
        }

        impl Eq for $name {}

        impl Ring for $name {
            type Elem = $elem;

            const TYPE_IS_EXACT: Option<bool> = Some(false);

            #[inline]
            fn zero(&self) -> $elem {
                0.0.into()
            }

            #[inline]
            fn one(&self) -> $elem {
                1.0.into()
            }

            #[inline]
            fn add(&self, a: &$elem, b: &$elem) -> $elem {
                a + b
            }

            #[inline]
            fn sub(&self, a: &$elem, b: &$elem) -> $elem {
                a - b
            }

            #[inline]
            fn mul(&self, a: &$elem, b: &$elem) -> $elem {
                a * b
            }

            fn inv(&self, a: &$elem) -> Option<$elem> {
                (!a.is_zero()).then(|| a.reciprocal())
            }

            #[inline]
            fn int(&self, n: i64) -> $elem {
                (n as f64).into()
            }

            fn big_int(&self, n: &BigInt) -> $elem {
                n.to_f64().unwrap_or(f64::NAN).into()
            }

            /// Each real part is uniform in [−1, 1).
            fn random(&self, words: &mut dyn FnMut() -> u64) -> $elem {
                Float::from_parts(|| (words() as i64 >> 11) as f64 * f64::EPSILON)
            }

            #[inline]
            fn hash(&self, a: &$elem) -> u64 {
                // Adding zero turns −0 into +0, which it equals.
                super::hash_words(a.parts().map(|part| (part + 0.0).to_bits()))
            }

            fn format(&self, a: &$elem) -> String {
                a.text()
            }

            fn format_coefficient(&self, a: &$elem) -> String {
                if a.parts()[1] == 0.0 { a.parts()[0].text() } else { a.text().replace('j', "*I") }
            }

            fn is_exact(&self) -> bool {
                false
            }

            fn is_field(&self) -> bool {
                true
            }

            fn characteristic(&self) -> Option<BigUint> {
                Some(BigUint::ZERO)
            }

            fn model(&self) -> impl Model<Self> {
                Itself
            }

            fn bulk(&self) -> impl Bulk<Self> {
                FloatBulk { ring: self, simd: self.simd, fft: self.fft.as_ref() }
            }
        }
    };
}

float_ring! {
    /// The real numbers, as `f64`. Every operation rounds.
    ///
    /// ```
    /// use fastpoly::{Poly, Reals};
    ///
    /// let p = Poly::new(&Reals::new(), [1.0, -2.0, 0.5]);
    /// assert_eq!(p.evaluate(&3.0), -0.5);
    /// ```
    Reals, f64
}

float_ring! {
    /// The complex numbers, as [`Complex64`]. Every operation rounds.
    ///
    /// ```
    /// use fastpoly::{Complex64, Complexes, Ring};
    ///
    /// let (ring, z) = (Complexes::new(), Complex64::new(2.0, 1.5));
    /// assert_eq!(ring.format(&ring.mul(&z, &-Complex64::I)), "1.5-2j");
    /// ```
    Complexes, Complex64
}
