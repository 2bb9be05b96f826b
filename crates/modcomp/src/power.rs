//! Powers modulo f.

use fastpoly::unstable::raw::{self, RawModulus};

use crate::{BigUint, Error, Modulus, Poly, Result, Ring, compose};

/// A base with at most this many coefficients is not worth preparing.
const SHORT_BASE: usize = 8;

/// `g^exponent rem f`, in O(log exponent) products modulo `f`.
///
/// # Errors
/// If the rings differ, `f` is zero, or its leading coefficient is no unit.
///
/// ```
/// use modcomp::{Poly, Zn, pow};
///
/// let ring = Zn::new(7)?;
/// let (x, f) = (Poly::new(&ring, [0, 1]), Poly::new(&ring, [1, 0, 1]));
/// assert_eq!(pow(&x, 49u64, &f)?, x);
/// # Ok::<(), modcomp::Error>(())
/// ```
pub fn pow<R: Ring>(g: &Poly<R>, exponent: impl Into<BigUint>, f: &Poly<R>) -> Result<Poly<R>> {
    raw::same_ring(f.ring(), g.ring())?;
    pow_mod(g, exponent, &Modulus::new(f)?)
}

/// [`pow`] with a prepared modulus.
///
/// # Errors
/// If the rings differ.
///
/// ```
/// use modcomp::{Modulus, Poly, Zn, pow_mod};
///
/// let ring = Zn::new(7)?;
/// let f = Modulus::new(&Poly::new(&ring, [1, 0, 1]))?;
/// assert_eq!(pow_mod(&Poly::x(&ring), 7u64, &f)?.coeffs(), [0, 6]);
/// # Ok::<(), modcomp::Error>(())
/// ```
pub fn pow_mod<R: Ring>(
    g: &Poly<R>,
    exponent: impl Into<BigUint>,
    f: &Modulus<R>,
) -> Result<Poly<R>> {
    let (ring, exponent) = (f.poly().ring(), exponent.into());
    raw::same_ring(ring, g.ring())?;
    let g = f.reduce(g.coeffs().to_vec());
    let prepared = (g.len() > SHORT_BASE).then(|| f.prepare(g.clone()));
    let power = (0..exponent.bits()).rev().fold(f.reduce(vec![ring.one()]), |power, bit| {
        let square = f.mul_coeffs(&power, &power);
        match (exponent.bit(bit), &prepared) {
            (false, _) => square,
            (true, Some(g)) => f.mul_add(&square, g, &[]),
            (true, None) => f.mul_coeffs(&square, &g),
        }
    });
    Ok(raw::poly(ring, power))
}

/// `X^(qᵏ) rem f` over the field of q elements: the `k`-th iterate of the Frobenius map, in one
/// power and O(log k) compositions.
///
/// # Errors
/// Unless the ring is a finite field and `f` is not zero.
///
/// ```
/// use modcomp::{Poly, Zn, frobenius};
///
/// // Modulo an irreducible polynomial the map has the degree as its order.
/// let ring = Zn::new(2)?;
/// let f = Poly::new(&ring, [1, 1, 0, 1, 1, 0, 0, 0, 1]);
/// assert_eq!(frobenius(8, &f)?.coeffs(), [0, 1]);
/// # Ok::<(), modcomp::Error>(())
/// ```
pub fn frobenius<R: Ring>(k: u64, f: &Poly<R>) -> Result<Poly<R>> {
    let ring = f.ring();
    let no_field = || Error::InvalidArgument("the Frobenius map needs a finite field".into());
    let q = ring.order().filter(|_| ring.is_field()).ok_or_else(no_field)?;
    let x = Poly::new(ring, [ring.zero(), ring.one()]);
    let Some(top) = k.checked_ilog2() else {
        return pow(&x, 1u8, f);
    };
    // a^(qʲ) is a composed with the j-th iterate, but a few squarings are cheaper still.
    let few = f.coeffs().len().isqrt() as u64;
    let advance = |a: &Poly<R>, j: u64, iterate: &Poly<R>| match j.saturating_mul(q.bits()) < few {
        true => pow(a, q.pow(j as u32), f),
        false => compose(a, iterate, f),
    };
    let first = pow(&x, q.clone(), f)?;
    (0..top).rev().try_fold(first.clone(), |half, bit| {
        let even = advance(&half, k >> (bit + 1), &half)?;
        if k >> bit & 1 == 1 { advance(&even, 1, &first) } else { Ok(even) }
    })
}
