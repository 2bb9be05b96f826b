//! The Taylor shift by one convolution: if `p(X + a) = Σ qₖ Xᵏ`, then
//! `k! qₖ = Σᵢ i! pᵢ · aⁱ⁻ᵏ / (i − k)!`.

use fastpoly::{
    Result, Ring,
    unstable::raw::{self, Bulk},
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
        let factorials = running_products(ring, ring.one(), (1, 1), degree + 1);
        let Some(inverse) = crate::inverse::of_element(ring, &factorials[degree]) else {
            let culprit = (1..=degree as i64).map(|k| ring.int(k)).find(|k| ring.inv(k).is_none());
            return Err(raw::not_a_unit(ring, culprit.as_ref().unwrap_or(&factorials[degree])));
        };
        let mut inverse_factorials =
            running_products(ring, inverse, (degree as i64, -1), degree + 1);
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

/// `first`, and its products with ever more of the integers `start`, `start + step`, …: `len` in all.
///
/// One chain of products would wait on each in turn. So the integers are cut into runs, the runs
/// advance together as the columns of a matrix, and each is then scaled by all that precede it.
fn running_products<R: Ring>(
    ring: &R,
    first: R::Elem,
    (start, step): (i64, i64),
    len: usize,
) -> Vec<R::Elem> {
    // An odd stride spreads the transposition over the sets of the cache.
    let (bulk, run) = (ring.bulk(), len.div_ceil(LANES) | 1);
    let start_of = |lane: usize| ring.int(start + step * (lane * run) as i64);
    let (mut factors, steps): (Vec<_>, _) =
        ((0..LANES).map(start_of).collect(), vec![ring.int(step); LANES]);
    let (mut matrix, mut products) = (Vec::with_capacity(run * LANES), vec![ring.one(); LANES]);
    for _ in 0..run {
        matrix.extend_from_slice(&products);
        bulk.mul(&mut products, &factors);
        bulk.add(&mut factors, &steps);
    }
    let mut preceding = vec![first];
    for (lane, product) in products[..LANES - 1].iter().enumerate() {
        preceding.push(ring.mul(&preceding[lane], product));
    }
    matrix.chunks_mut(LANES).for_each(|row| bulk.mul(row, &preceding));
    let mut products = raw::transpose(&matrix, run, LANES);
    products.truncate(len);
    products
}
