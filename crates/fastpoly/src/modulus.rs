//! Arithmetic modulo a fixed polynomial.

use crate::{
    Error, Poly, Result, Ring,
    bulk::Bulk,
    division, product,
    ring::{check_model, same_ring},
    slices,
    transform::{Domain, MIN_TRANSFORM, Spectrum},
};

/// A polynomial `f`, prepared for taking many remainders by it.
///
/// ```
/// use fastpoly::{Modulus, Poly, Zn};
///
/// let ring = Zn::new(998_244_353)?;
/// let f = Modulus::new(&Poly::new(&ring, [1, 0, 1]))?;
/// let x = Poly::new(&ring, [0, 1]);
/// assert_eq!(f.mul(&x, &x)?, Poly::new(&ring, [998_244_352]));
/// assert_eq!(f.mul_by(&x, &f.multiplier(&x)?)?, f.mul(&x, &x)?);
/// # Ok::<(), fastpoly::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Modulus<R: Ring> {
    f: Poly<R>,
    domain: Domain<R>,
    /// The length of a transform that holds a remainder, and of the longest quotient.
    len: usize,
    reciprocal: Vec<R::Elem>,
    /// At twice the length.
    transformed_reciprocal: Spectrum<R::Elem>,
    transformed: Spectrum<R::Elem>,
}

/// A polynomial `b`, prepared for many products by it modulo one [`Modulus`].
#[derive(Clone, Debug)]
pub struct Multiplier<R: Ring> {
    /// The modulus, as it was prepared.
    f: Poly<R>,
    b: Vec<R::Elem>,
    transformed: Spectrum<R::Elem>,
    /// Shoup's quotient of `b · X^(deg f)` by `f`, at twice the length.
    transformed_quotient: Spectrum<R::Elem>,
}

impl<R: Ring> Modulus<R> {
    /// Prepares `f`, in O(M(deg f)).
    ///
    /// # Errors
    /// If `f` is zero, or its leading coefficient is no unit.
    pub fn new(f: &Poly<R>) -> Result<Self> {
        check_model(f.ring())?;
        let (ring, degree) = (f.ring(), f.degree().ok_or(Error::DivisionByZero)?);
        let domain =
            Domain::new(ring, 2 * degree.max(MIN_TRANSFORM), 2 * degree.max(MIN_TRANSFORM));
        let len = domain.fit(degree);
        let reciprocal = division::reciprocal(ring, f.coeffs(), len)?;
        Ok(Self {
            transformed_reciprocal: domain.forward(&reciprocal, 2 * len),
            transformed: domain.forward(f.coeffs(), len),
            f: f.clone(),
            domain,
            len,
            reciprocal,
        })
    }

    /// The polynomial `f`.
    pub fn poly(&self) -> &Poly<R> {
        &self.f
    }

    /// The degree of `f`.
    pub fn degree(&self) -> usize {
        self.f.coeffs().len() - 1
    }

    /// `a rem f`, in O(M(deg f)) for each `deg f` coefficients of `a`.
    ///
    /// # Errors
    /// If the rings differ.
    pub fn rem(&self, a: &Poly<R>) -> Result<Poly<R>> {
        same_ring(self.ring(), a.ring())?;
        Ok(Poly::from_canonical(self.ring(), self.reduce(a.coeffs().to_vec())))
    }

    /// `a · b rem f`, in O(M(deg f)) if both are reduced.
    ///
    /// # Errors
    /// If the rings differ.
    pub fn mul(&self, a: &Poly<R>, b: &Poly<R>) -> Result<Poly<R>> {
        same_ring(self.ring(), a.ring())?;
        same_ring(self.ring(), b.ring())?;
        Ok(Poly::from_canonical(self.ring(), self.mul_coeffs(a.coeffs(), b.coeffs())))
    }

    /// Prepares `b` for [`mul_by`](Modulus::mul_by), for about the cost of one product.
    ///
    /// # Errors
    /// If the rings differ.
    pub fn multiplier(&self, b: &Poly<R>) -> Result<Multiplier<R>> {
        same_ring(self.ring(), b.ring())?;
        Ok(self.prepare(b.coeffs().to_vec()))
    }

    /// `a · b rem f`, in half the time of [`mul`](Modulus::mul).
    ///
    /// # Errors
    /// If the rings differ, or `b` was prepared for another modulus.
    pub fn mul_by(&self, a: &Poly<R>, b: &Multiplier<R>) -> Result<Poly<R>> {
        same_ring(self.ring(), a.ring())?;
        if b.f != self.f {
            let reason = "the multiplier was prepared for another modulus";
            return Err(Error::InvalidArgument(reason.into()));
        }
        let a = self.reduce(a.coeffs().to_vec());
        // Equal rings may compute on different back ends, whose transforms do not mix.
        let product = match b.f.ring().bulk().simd() == self.ring().bulk().simd() {
            true => self.mul_add(&a, b, &[]),
            false => self.mul_coeffs(&a, &b.b),
        };
        Ok(Poly::from_canonical(self.ring(), product))
    }

    fn ring(&self) -> &R {
        self.f.ring()
    }
}

/// A [`Modulus`] on bare coefficients. Remainders have at most `deg f` of them, and may end in zeros.
pub trait RawModulus<R: Ring> {
    /// The quotient of `high · X^(deg f)` by `f`, for at most `len` coefficients.
    fn quotient(&self, high: &[R::Elem]) -> Vec<R::Elem>;

    /// `a rem f`.
    fn reduce(&self, a: Vec<R::Elem>) -> Vec<R::Elem>;

    /// `a · b rem f`.
    fn mul_coeffs(&self, a: &[R::Elem], b: &[R::Elem]) -> Vec<R::Elem>;

    /// The multiplier `b`.
    fn prepare(&self, b: Vec<R::Elem>) -> Multiplier<R>;

    /// `(a · b + c) rem f`, for a reduced `a`, in six transforms of the length of `f`.
    fn mul_add(&self, a: &[R::Elem], b: &Multiplier<R>, c: &[R::Elem]) -> Vec<R::Elem>;
}

impl<R: Ring> RawModulus<R> for Modulus<R> {
    fn quotient(&self, high: &[R::Elem]) -> Vec<R::Elem> {
        if 4 * high.len() <= self.len {
            return division::quotient(self.ring(), high, &self.reciprocal);
        }
        let start = self.len - 1;
        self.domain.product(high, &self.transformed_reciprocal, start..start + high.len())
    }

    fn reduce(&self, mut a: Vec<R::Elem>) -> Vec<R::Elem> {
        let degree = self.degree();
        while a.len() > degree {
            let start = a.len().saturating_sub(degree + self.len);
            let quotient = self.quotient(&a[start + degree..]);
            // The difference has a degree below that of f, so wrapping its two terms does no harm.
            let mut rest = self.domain.wrap(&a[start..], self.len)[..degree].to_vec();
            self.ring()
                .bulk()
                .sub(&mut rest, &self.domain.product(&quotient, &self.transformed, 0..degree));
            a.truncate(start);
            a.extend(rest);
        }
        a
    }

    fn mul_coeffs(&self, a: &[R::Elem], b: &[R::Elem]) -> Vec<R::Elem> {
        self.reduce(product::mul(self.ring(), a, b))
    }

    fn prepare(&self, b: Vec<R::Elem>) -> Multiplier<R> {
        let b = self.reduce(b);
        Multiplier {
            f: self.f.clone(),
            transformed: self.domain.forward(&b, self.len),
            transformed_quotient: self.domain.forward(&self.quotient(&b), 2 * self.len),
            b,
        }
    }

    fn mul_add(&self, a: &[R::Elem], b: &Multiplier<R>, c: &[R::Elem]) -> Vec<R::Elem> {
        let (domain, degree) = (&self.domain, self.degree());
        if c.len() > degree + self.len {
            return self.mul_add(a, b, &self.reduce(c.to_vec()));
        }
        let mut long = domain.forward(a, 2 * self.len);
        let mut product = domain.shorten(&long);
        domain.mul(&mut product, &b.transformed);
        domain.mul(&mut long, &b.transformed_quotient);
        let mut quotient = domain.inverse(long, degree..2 * degree);
        if c.len() > degree {
            slices::add_poly(self.ring(), &mut quotient, &self.quotient(&c[degree..]));
        }
        let mut multiple = domain.forward(&quotient, self.len);
        domain.mul(&mut multiple, &self.transformed);
        domain.sub(&mut product, &multiple);
        let (mut rest, c) = (domain.inverse(product, 0..degree), domain.wrap(c, self.len));
        slices::add_poly(self.ring(), &mut rest, &c[..c.len().min(degree)]);
        rest
    }
}
