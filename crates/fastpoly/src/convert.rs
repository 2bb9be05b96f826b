//! Polynomials from and to plain integers.

use num_bigint::{BigInt, BigUint};

use crate::{BigZn, Integers, MPoly, Poly, Result, Ring, Zn};

impl<R: Ring> Poly<R> {
    /// The polynomial whose coefficients are the images of these integers, the constant term
    /// first. They may be of any primitive type, `BigInt` or `BigUint`.
    ///
    /// ```
    /// use fastpoly::{Poly, Zn};
    ///
    /// let p = Poly::from_ints(&Zn::new(7)?, [-1, 0, 10]);
    /// assert_eq!(p.coeffs(), [6, 0, 3]);
    /// assert_eq!(p.lift_centered().to_string(), "3*x^2 - 1");
    /// # Ok::<(), fastpoly::Error>(())
    /// ```
    pub fn from_ints(ring: &R, coeffs: impl IntoIterator<Item = impl Into<BigInt>>) -> Self {
        Self::new(ring, coeffs.into_iter().map(|c| ring.big_int(&c.into())))
    }

    /// The polynomial over `ring` whose coefficients are the images of these under `f`.
    pub fn map<S: Ring>(&self, ring: &S, f: impl FnMut(&R::Elem) -> S::Elem) -> Poly<S> {
        Poly::new(ring, self.coeffs().iter().map(f))
    }
}

impl<R: Ring> MPoly<R> {
    /// As [`MPoly::new`], from integers of any primitive type, `BigInt` or `BigUint`.
    ///
    /// # Errors
    /// If `shape` is empty, or its product is not the number of coefficients.
    pub fn from_ints(
        ring: &R,
        shape: &[usize],
        coeffs: impl IntoIterator<Item = impl Into<BigInt>>,
    ) -> Result<Self> {
        Self::new(ring, shape, coeffs.into_iter().map(|c| ring.big_int(&c.into())))
    }
}

macro_rules! lifts {
    () => {
        /// The polynomial over Z with the least coefficients that are not negative.
        pub fn lift(&self) -> Poly<Integers> {
            self.map(&Integers, |c| BigUint::from(c.to_owned()).into())
        }

        /// The polynomial over Z with coefficients in (−n/2, n/2], for the modulus n.
        pub fn lift_centered(&self) -> Poly<Integers> {
            centered(&self.lift(), &self.ring().modulus().to_owned().into())
        }
    };
}

impl Poly<Zn> {
    lifts!();
}

impl<const LIMBS: usize> Poly<BigZn<LIMBS>> {
    lifts!();
}

fn centered(p: &Poly<Integers>, n: &BigInt) -> Poly<Integers> {
    let half = n / 2;
    p.map(&Integers, |c| if *c > half { c - n } else { c.clone() })
}
