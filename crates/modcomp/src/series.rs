//! Kinoshita and Li's composition of power series.
//!
//! `p(g) = Σ pₜ · [yᵗ] 1/Q` for `Q = 1 − y·g(x)`. Graeffe's step `V(x², y) = Q(x, y) · Q(−x, y)`
//! halves the precision in `x` and doubles the degree in `y`, so all levels have the same size. For
//! a `Q` of degree k, the *window* is the k sums `Σ pₜ₊ⱼ · [yᵗ] 1/Q`, from `j = k − 1` down to 0.
//! As `1/Q = Q(−x, y) / V`, it is a middle product of the window of `V`.
//!
//! A bivariate polynomial is a list of rows, one for each power of `y`. `Q` is held as `1 + y·T`.

use fastpoly::unstable::{
    raw::{self, Bulk},
    transform::{Domain, Spectrum},
};

use crate::{Poly, Result, Ring, steps::Coeffs};

/// `p(g) mod x^precision`, in O(M(n) log n + M(deg p)) for n = `precision`. The constant term of
/// `g` may be anything, as `p` is a polynomial.
///
/// Over floats the algorithm is not accurate; [`compose`](crate::compose) does not choose it there.
///
/// # Errors
/// If the rings differ, or `precision` is too large for memory.
///
/// ```
/// use modcomp::{Poly, Zn, compose_series};
///
/// // 1 / (1 − x − x²) counts with Fibonacci numbers.
/// let ring = Zn::new(101)?;
/// let (geometric, g) = (Poly::new(&ring, [1; 7]), Poly::new(&ring, [0, 1, 1]));
/// assert_eq!(compose_series(&geometric, &g, 7)?.coeffs(), [1, 1, 2, 3, 5, 8, 13]);
/// # Ok::<(), modcomp::Error>(())
/// ```
pub fn compose_series<R: Ring>(p: &Poly<R>, g: &Poly<R>, precision: usize) -> Result<Poly<R>> {
    let ring = p.ring();
    raw::same_ring(ring, g.ring())?;
    let greatest_degree = p.degree().unwrap_or(0).saturating_mul(g.degree().unwrap_or(0));
    let n = precision.min(greatest_degree.saturating_add(1));
    if n == 0 {
        return Ok(Poly::zero(ring));
    }
    raw::size_of_shape::<R>(&[n, 8 * (n.ilog2() as usize + 1)])?;
    let domain = Domain::new(ring, 2 * n, 4 * n);
    let len = domain.fit(2 * n);
    let graeffe = Graeffe { x: domain.forward(&[ring.zero(), ring.one()], len), domain, len, p };

    let (mut t, g) = (vec![ring.zero(); n], &g.coeffs()[..g.coeffs().len().min(n)]);
    ring.bulk().sub(&mut t[..g.len()], g);
    Ok(raw::poly(ring, graeffe.window(t, n)?))
}

/// What all levels share. Their products are by Kronecker substitution, in transforms of one length.
struct Graeffe<'a, R: Ring> {
    p: &'a Poly<R>,
    domain: Domain<R>,
    len: usize,
    x: Spectrum<R::Elem>,
}

impl<R: Ring> Graeffe<'_, R> {
    /// The window of `1 + y·t` modulo `xⁿ`. Both have rows of length n.
    fn window(&self, t: Coeffs<R>, n: usize) -> Result<Coeffs<R>> {
        if n == 1 {
            return self.constant_window(t);
        }
        let (domain, ring) = (&self.domain, self.domain.ring());
        let (k, half) = (t.len() / n, n.div_ceil(2));
        let stride = 2 * half;
        let forward = |rows: &[R::Elem]| {
            let count = rows.len() / half;
            domain.forward(&raw::reshape(ring, rows, &[count, half], &[count, stride]), self.len)
        };
        let inverse = |product, first: usize, count: usize| {
            let rows = domain.inverse(product, first * stride..(first + count) * stride);
            raw::reshape(ring, &rows, &[count, stride], &[count, half])
        };

        // With T = E(x²) + x·O(x²), V = 1 + y · (2E + y · (E² − x·O²)).
        let parts = raw::transpose(&raw::reshape(ring, &t, &[k, n], &[k, stride]), k * half, 2);
        let (e, o) = parts.split_at(k * half);
        let (mut even, mut odd) = (forward(e), forward(o));
        let mut v = vec![ring.zero(); half];
        v.extend(inverse(self.norm(&even, &odd), 0, 2 * k - 1));
        ring.bulk().add(&mut v[..e.len()], e);
        ring.bulk().add(&mut v[..e.len()], e);
        drop((t, parts));

        // The last k rows of W(x²) · (1 + y·E(x²) − x·y·O(x²)).
        let mut w = self.window(v, half)?;
        let transformed = forward(&w);
        domain.mul(&mut even, &transformed);
        domain.mul(&mut odd, &transformed);
        let mut parts = w.split_off(k * half);
        ring.bulk().add(&mut parts, &inverse(even, k - 1, k));
        parts.resize(k * stride, ring.zero());
        ring.bulk().sub(&mut parts[k * half..], &inverse(odd, k - 1, k));
        Ok(raw::reshape(ring, &raw::transpose(&parts, 2, k * half), &[k, stride], &[k, n]))
    }

    /// `even² − x · odd²`.
    fn norm(&self, even: &Spectrum<R::Elem>, odd: &Spectrum<R::Elem>) -> Spectrum<R::Elem> {
        let (mut norm, mut other) = (even.clone(), odd.clone());
        self.domain.mul(&mut norm, even);
        self.domain.mul(&mut other, odd);
        self.domain.mul(&mut other, &self.x);
        self.domain.sub(&mut norm, &other);
        norm
    }

    /// The window modulo `x`, where `Q` is a polynomial in `y` alone.
    fn constant_window(&self, t: Coeffs<R>) -> Result<Coeffs<R>> {
        let (ring, p, k) = (self.domain.ring(), self.p.coeffs(), t.len());
        let q = raw::poly(ring, [vec![ring.one()], t].concat());
        let len = p.len().max(k);
        let mut reversed = vec![ring.zero(); len - p.len()];
        reversed.extend(p.iter().rev().cloned());
        Ok(raw::mul_range(ring, &reversed, q.inverse_series(p.len())?.coeffs(), len - k..len))
    }
}
