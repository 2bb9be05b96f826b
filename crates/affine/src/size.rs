//! The memory that a change of variables takes.

use fastpoly::{
    MPoly, Ring,
    unstable::{
        memory::{self, Footprint},
        raw::Bulk,
    },
};

use crate::elementary::exponents;

/// The arrays of a Taylor shift beside its product, each as long as a line.
const SHIFT_ARRAYS: f64 = 4.0;

/// The coefficients from which the route is worth asking for.
const LARGE: f64 = (1 << 14) as f64;

/// More coefficients than any memory holds, though their number can be counted with.
const BEYOND_MEMORY: f64 = (usize::MAX / 64) as f64;

/// What takes the place of one variable.
pub struct Form {
    /// The number of its terms.
    terms: usize,
    /// The height of the sum of their magnitudes.
    height: f64,
}

impl Form {
    /// The form with these `coeffs`, the constant among them.
    pub fn new<'a, R: Ring>(ring: &R, coeffs: impl Iterator<Item = &'a R::Elem>) -> Self {
        let heights = coeffs.filter(|c| !ring.is_zero(c)).map(|c| ring.bulk().height(c));
        let (terms, most) = heights.fold((0, 0.0), |(terms, most), h| (terms + 1, h.max(most)));
        Self { terms, height: most + (terms.max(1) as f64).log2() }
    }

    /// The number of terms in a power.
    fn terms_in_power(&self, exponent: usize) -> f64 {
        (1..self.terms).map(|k| 1.0 + exponent as f64 / k as f64).product()
    }
}

/// The bytes at the peak, roughly, when the `forms` go into `p` and the result has this `shape`.
/// If the map `is_expanded`, a product takes the whole array, and not one line of it.
pub fn peak_bytes<R: Ring>(
    p: &MPoly<R>,
    forms: &[Form],
    shape: &[usize],
    is_expanded: &dyn Fn() -> bool,
) -> f64 {
    let (ring, footprint) = (p.ring(), Footprint::of(p.ring()));
    let size = shape.iter().map(|&len| len as f64).product::<f64>().min(BEYOND_MEMORY);
    let (mut height, mut bits) = (0.0, 0.0);
    if footprint.grows() {
        for (index, c) in p.coeffs().iter().enumerate().filter(|(_, c)| !ring.is_zero(c)) {
            let (mut terms, mut reached) = (1.0, ring.bulk().height(c));
            for (axis, exponent) in exponents(index, p.shape()) {
                terms *= forms[axis].terms_in_power(exponent);
                reached += exponent as f64 * forms[axis].height;
            }
            (height, bits) = (reached.max(height), bits + terms * reached);
        }
    }
    // Only sums make products of polynomials, and these fill the zeros.
    let shifted = forms.iter().zip(p.shape()).filter(|(form, _)| form.terms > 1);
    let Some(line) = shifted.map(|(_, &len)| len).max().filter(|&len| len > 1) else {
        let numbers = footprint.elements(1.0, bits.min(size * height));
        return 2.0 * memory::bytes_of(ring, p.coeffs()) + numbers + footprint.product(1, height);
    };
    let shift = match (ring.is_exact(), footprint.grows()) {
        (false, _) => 0.0,
        (true, _) if size >= LARGE && is_expanded() => footprint.product(size as usize, height),
        (true, true) => footprint.product(line, height),
        (true, false) => footprint.product(2 * line, 0.0),
    };
    let arrays = footprint.elements(size, height.min(bits / size));
    2.0 * arrays + footprint.elements(SHIFT_ARRAYS * line as f64, 0.0) + shift
}
