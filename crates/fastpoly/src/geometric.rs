//! Evaluation and interpolation at a geometric progression `xᵢ = a · rⁱ`.
//!
//! Evaluation is the chirp transform. Interpolation goes through the Newton basis
//! `Nₖ = (X − 1)(X − r)⋯(X − rᵏ⁻¹)`, as Bostan and Schost's does. Take a = 1, and let
//! `T(k) = r^(k(k−1)/2)`, `uₖ = (r − 1)(r² − 1)⋯(rᵏ − 1)` and `Fₖ = (−1)ᵏ T(k) / uₖ`. If
//! `p = Σ cₖ Nₖ` has the values `vᵢ`, then by the q-binomial theorem
//!
//! ```text
//! T(k) · cₖ = Σᵢ (vᵢ / uᵢ) · Fₖ₋ᵢ        uⱼ · pⱼ = Σₖ (uₖ · cₖ) · Fₖ₋ⱼ
//! ```
//!
//! Nothing is divided by `rⁿ − 1`, so the n points may be a whole coset of roots of unity.

use crate::{
    Poly, Result, Ring,
    array::weigh,
    bulk::Bulk,
    error::nodes_clash,
    memory::Footprint,
    product::mul_range,
    ring::check_model,
    slices::{self, powers, prefix_products, triangular_powers},
    transform::Chirp,
};

/// The chirp transform, in products of polynomials half as long as its kernel.
const CHIRP_PRODUCTS: f64 = 2.0;

/// What is held beside a product, in vectors of its length.
const VECTORS: f64 = 3.0;

impl<R: Ring> Poly<R> {
    /// The values at the `count` points `first · ratioⁱ`, in O(M(n + count)) for n coefficients.
    ///
    /// If the ratio is no unit, or over Z, Q and floats, whose powers grow, the cost is that of
    /// [`evaluate_many`](Poly::evaluate_many). At all the n-th roots of unity an
    /// [`Ntt`](crate::Ntt) is faster.
    ///
    /// ```
    /// use fastpoly::{Poly, Zn};
    ///
    /// // x² + 1 at 1, 3, 9 and 27.
    /// let p = Poly::new(&Zn::new(1009)?, [1, 0, 1]);
    /// assert_eq!(p.evaluate_geometric(&1, &3, 4)?, [2, 10, 82, 730]);
    /// # Ok::<(), fastpoly::Error>(())
    /// ```
    ///
    /// # Errors
    /// If there is no room for the values and their transforms.
    #[doc(alias = "chirp", alias = "bluestein")]
    pub fn evaluate_geometric(
        &self,
        first: &R::Elem,
        ratio: &R::Elem,
        count: usize,
    ) -> Result<Vec<R::Elem>> {
        let (ring, len) = (self.ring(), self.coeffs().len());
        check_model(ring)?;
        let [first, ratio] = [first, ratio].map(|a| ring.canonical(a.clone()));
        let (footprint, costs) = (Footprint::of(ring), ring.bulk().costs());
        let height = len.saturating_sub(1).max(1) as f64 * mean_height(ring, &first, &ratio, count);
        weigh(footprint.elements(2.0 * count as f64, height))?;

        let by_horner = costs.horner * len as f64 * count as f64;
        let pays = by_horner > CHIRP_PRODUCTS * costs.poly_mul((len + count) / 2);
        let takes_chirp = pays && ring.is_exact() && !footprint.grows();
        let Some(inverse_ratio) = takes_chirp.then(|| ring.inv(&ratio)).flatten() else {
            return Ok(self.evaluate_many(&progression(ring, &first, &ratio, count)));
        };
        check_room(ring, len + count, 0.0)?;
        let chirp = Chirp::new(ring, [&first, &ratio, &inverse_ratio], count, (len, 1));
        let mut values = chirp.evaluate_backwards(self.coeffs().to_vec());
        values.reverse();
        Ok(values)
    }

    /// The polynomial of degree below n that takes the n `values` at the points `first · ratioⁱ`,
    /// in O(M(n)). Over floats it is [`interpolate`](Poly::interpolate) at those points.
    ///
    /// ```
    /// use fastpoly::{Poly, Zn};
    ///
    /// let ring = Zn::new(1009)?;
    /// let p = Poly::interpolate_geometric(&ring, &1, &3, &[2, 10, 82, 730])?;
    /// assert_eq!(p.coeffs(), [1, 0, 1]);
    /// # Ok::<(), fastpoly::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::NodesClash`](crate::Error::NodesClash) if the difference of two points is no unit, as when the order of the
    /// ratio is below n; or if there is no room for the products.
    pub fn interpolate_geometric(
        ring: &R,
        first: &R::Elem,
        ratio: &R::Elem,
        values: &[R::Elem],
    ) -> Result<Self> {
        check_model(ring)?;
        let [first, ratio] = [first, ratio].map(|a| ring.canonical(a.clone()));
        let count = values.len();
        // Two points can be apart though the ratio is no unit.
        if count <= 2 || !ring.is_exact() {
            return Self::interpolate(ring, &progression(ring, &first, &ratio, count), values);
        }
        // Over Z three points always clash, which is best learnt before the powers grow.
        let inverse_ratio = inverse_ratio(ring, &progression(ring, &first, &ratio, 3))?;
        check_room(ring, 2 * count, count as f64 * mean_height(ring, &first, &ratio, count))?;

        // The products of the gaps xₖ − x₀ are aᵏ uₖ. In the place of uₖ they account for a.
        let (bulk, points) = (ring.bulk(), progression(ring, &first, &ratio, count));
        let gaps: Vec<_> = points[1..].iter().map(|x| ring.sub(x, &first)).collect();
        let inverse_gaps = slices::invert_all(ring, &gaps)
            .map_err(|k| nodes_clash(ring, &first, &points[k + 1]))?;
        let [u, inverse_u] = [gaps, inverse_gaps].map(|factors| prefix_products(ring, &factors));
        let mut f = triangular_powers(ring, &ratio, count);
        bulk.mul(&mut f, &inverse_u);
        f.iter_mut().skip(1).step_by(2).for_each(|c| *c = ring.neg(c));

        let mut values = slices::canonical(ring, values);
        bulk.mul(&mut values, &inverse_u);
        let mut newton = mul_range(ring, &values, &f, 0..count);
        bulk.mul(&mut newton, &triangular_powers(ring, &inverse_ratio, count));

        bulk.mul(&mut newton, &u);
        newton.reverse();
        bulk.mul(&mut f, &powers(ring, &first, count));
        let mut coeffs = mul_range(ring, &newton, &f, 0..count);
        coeffs.reverse();
        bulk.mul(&mut coeffs, &inverse_u);
        Ok(Self::from_canonical(ring, coeffs))
    }
}

fn progression<R: Ring>(ring: &R, first: &R::Elem, ratio: &R::Elem, count: usize) -> Vec<R::Elem> {
    let mut points = powers(ring, ratio, count);
    ring.bulk().scale(&mut points, first);
    points
}

/// `1 / r`, from the three points `x` that begin a progression, unless two of them clash.
fn inverse_ratio<R: Ring>(ring: &R, x: &[R::Elem]) -> Result<R::Elem> {
    let inverse_gap = |i: usize, j: usize| {
        ring.inv(&ring.sub(&x[j], &x[i])).ok_or_else(|| nodes_clash(ring, &x[i], &x[j]))
    };
    inverse_gap(0, 1)?;
    inverse_gap(0, 2)?;
    Ok(ring.mul(&ring.sub(&x[1], &x[0]), &inverse_gap(1, 2)?))
}

/// The mean height of `count` points of a progression.
fn mean_height<R: Ring>(ring: &R, first: &R::Elem, ratio: &R::Elem, count: usize) -> f64 {
    ring.bulk().height(first) + ring.bulk().height(ratio) * count as f64 / 2.0
}

/// An error if there is no room for a product of length `len` and this `height`, and the vectors
/// around it.
fn check_room<R: Ring>(ring: &R, len: usize, height: f64) -> Result<()> {
    let footprint = Footprint::of(ring);
    weigh(footprint.elements(VECTORS * len as f64, height) + footprint.product(len, height))
}
