//! Evaluation at many points and interpolation, for one use.

use crate::{Poly, Result, Ring, SubproductTree, bulk::Bulk, slices, tree::RawTree};

impl<R: Ring> Poly<R> {
    /// The values at all `points`, by Horner's rule across vector lanes or by subproduct trees,
    /// whichever is faster: O(log² n) operations a point for n coefficients and at least as many
    /// points. Over floats it is always Horner's rule.
    ///
    /// ```
    /// use fastpoly::{Poly, Zn};
    ///
    /// let p = Poly::new(&Zn::new(101)?, [1, 0, 1]);
    /// assert_eq!(p.evaluate_many(&[0, 3, 10]), [1, 10, 0]);
    /// # Ok::<(), fastpoly::Error>(())
    /// ```
    pub fn evaluate_many(&self, points: &[R::Elem]) -> Vec<R::Elem> {
        let (ring, p) = (self.ring(), self.coeffs());
        let costs = ring.bulk().costs();
        let by_horner = costs.horner * p.len() as f64 * points.len() as f64;
        if !ring.is_exact() || by_horner <= costs.multipoint(p.len(), points.len()) {
            return slices::horner_each(ring, p, &slices::canonical(ring, points));
        }
        let blocks = points.chunks(p.len().next_power_of_two());
        blocks.flat_map(|block| SubproductTree::new(ring, block).evaluate_coeffs(p)).collect()
    }

    /// The polynomial of degree below the number of `points` that takes these `values` at them, in
    /// O(M(n) log n). To use the same points again, keep a [`SubproductTree`].
    ///
    /// # Errors
    /// As [`SubproductTree::interpolate`].
    pub fn interpolate(ring: &R, points: &[R::Elem], values: &[R::Elem]) -> Result<Self> {
        SubproductTree::new(ring, points).interpolate(values)
    }
}
