//! The Taylor shift by one convolution: if `p(X + a) = Σ qₖ Xᵏ`, then
//! `k! qₖ = Σᵢ i! pᵢ · aⁱ⁻ᵏ / (i − k)!`.

use fastpoly::{
    Error, Result, Ring,
    raw::{self, Bulk},
};

/// The chains of products that [`running_products`] advances side by side.
const LANES: usize = 64;

pub struct Convolution<R: Ring> {
    factorials: Vec<R::Elem>,
    inverse_factorials: Vec<R::Elem>,
    /// The series of `exp(aX)`.
    exponential: Vec<R::Elem>,
}

impl<R: Ring> Convolution<R> {
    /// The shift by `a` of polynomials with at most `len` coefficients.
    pub fn new(ring: &R, a: &R::Elem, len: usize) -> Result<Self> {
        let degree = len.saturating_sub(1);
        let integers = || (1..degree as i64 + 1).map(|k| ring.int(k));
        let factorials = running_products(ring, ring.one(), integers());
        let Some(inverse) = crate::inverse::of_element(ring, &factorials[degree]) else {
            let culprit = integers().find(|k| ring.inv(k).is_none());
            return Err(Error::not_a_unit(ring, culprit.as_ref().unwrap_or(&factorials[degree])));
        };
        let mut inverse_factorials = running_products(ring, inverse, integers().rev());
        inverse_factorials.reverse();
        let mut exponential = raw::powers(ring, a, degree + 1);
        ring.bulk().mul(&mut exponential, &inverse_factorials);
        Ok(Self { factorials, inverse_factorials, exponential })
    }

    pub fn apply(&self, ring: &R, coeffs: &mut [R::Elem]) {
        let (bulk, len) = (ring.bulk(), coeffs.len());
        bulk.mul(coeffs, &self.factorials[..len]);
        coeffs.reverse();
        let sums = raw::mul_range(ring, coeffs, &self.exponential[..len], 0..len);
        coeffs.iter_mut().rev().zip(sums).for_each(|(c, sum)| *c = sum);
        bulk.mul(coeffs, &self.inverse_factorials[..len]);
    }
}

/// `first`, and its products with ever more of the `factors`.
///
/// One chain of products would wait on each in turn. So the factors are cut into runs, the runs
/// advance together as the columns of a matrix, and each is then scaled by all that precede it.
fn running_products<R: Ring>(
    ring: &R,
    first: R::Elem,
    factors: impl Iterator<Item = R::Elem>,
) -> Vec<R::Elem> {
    let mut products: Vec<_> = [first].into_iter().chain(factors).collect();
    let (bulk, len) = (ring.bulk(), products.len());
    // An odd stride spreads the transposition over the sets of the cache.
    let run = len.div_ceil(LANES) | 1;
    products.resize(LANES * run, ring.one());
    let mut matrix = raw::transpose(&products, LANES, run);
    for row in 1..run {
        let (above, below) = matrix.split_at_mut(row * LANES);
        bulk.mul(&mut below[..LANES], &above[(row - 1) * LANES..]);
    }
    products = raw::transpose(&matrix, run, LANES);
    products.truncate(len);
    for start in (run..len).step_by(run) {
        let (before, after) = products.split_at_mut(start);
        bulk.scale(&mut after[..run.min(len - start)], &before[start - 1]);
    }
    products
}
