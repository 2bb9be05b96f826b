//! Dense polynomials in several variables.

mod arithmetic;
mod derivative;
mod partial;
mod terms;

use crate::{
    Error, Poly, Result, Ring,
    array::{entries, reshape, size_of_shape},
    poly::horner,
    slices,
};

/// A dense polynomial in one or more variables, with its ring.
///
/// The coefficients form an array with one axis for each variable, the last axis contiguous: in
/// two variables, row `i` and column `j` hold the coefficient of `xⁱ yʲ`. Each axis is cut to the
/// degree in its variable plus one, and to one for the zero polynomial.
#[derive(Clone, Debug, PartialEq)]
pub struct MPoly<R: Ring> {
    ring: R,
    shape: Vec<usize>,
    coeffs: Vec<R::Elem>,
}

impl<R: Ring> MPoly<R> {
    /// The polynomial whose coefficients form an array of this `shape`.
    ///
    /// # Errors
    /// If `shape` is empty, or its product is not the number of coefficients.
    pub fn new(
        ring: &R,
        shape: &[usize],
        coeffs: impl IntoIterator<Item = R::Elem>,
    ) -> Result<Self> {
        let coeffs: Vec<_> = coeffs.into_iter().map(|c| ring.canonical(c)).collect();
        if entries(shape)? != coeffs.len() {
            return Err(Error::InvalidArgument(format!(
                "{} coefficients do not fill an array of shape {shape:?}",
                coeffs.len()
            )));
        }
        Ok(Self::from_canonical(ring, shape, coeffs))
    }

    /// As [`MPoly::new`], for coefficients that are in normal form and fit the shape.
    #[inline(never)]
    pub(crate) fn from_canonical(ring: &R, shape: &[usize], mut coeffs: Vec<R::Elem>) -> Self {
        let tight = tight_shape(ring, shape, &coeffs);
        if tight != shape {
            coeffs = reshape(ring, &coeffs, shape, &tight);
        }
        Self { ring: ring.clone(), shape: tight, coeffs }
    }

    /// A polynomial with random coefficients; the same for the same `seed`.
    ///
    /// # Errors
    /// If `shape` is empty, or too large for memory.
    pub fn random(ring: &R, shape: &[usize], seed: u64) -> Result<Self> {
        let coeffs = ring.random_elements(size_of_shape::<R>(shape)?, seed);
        Ok(Self::from_canonical(ring, shape, coeffs))
    }

    /// The ring of the coefficients.
    pub fn ring(&self) -> &R {
        &self.ring
    }

    /// The number of variables.
    pub fn variables(&self) -> usize {
        self.shape.len()
    }

    /// The length of each axis: the degree in that variable plus one.
    pub fn shape(&self) -> &[usize] {
        &self.shape
    }

    /// The coefficients, the last axis contiguous.
    pub fn coeffs(&self) -> &[R::Elem] {
        &self.coeffs
    }

    /// The vector of [`coeffs`](MPoly::coeffs).
    pub fn into_coeffs(self) -> Vec<R::Elem> {
        self.coeffs
    }

    /// Whether this is the zero polynomial.
    pub fn is_zero(&self) -> bool {
        matches!(&self.coeffs[..], [only] if self.ring.is_zero(only))
    }

    /// The value at one point, by Horner's rule: one product and one sum a coefficient.
    ///
    /// # Errors
    /// Unless `point` has one coordinate for each variable.
    pub fn evaluate(&self, point: &[R::Elem]) -> Result<R::Elem> {
        self.check_one_each("a point", point.len(), "coordinates")?;
        Ok(nested_horner(
            &self.ring,
            &self.coeffs,
            &self.shape,
            &slices::canonical(&self.ring, point),
        ))
    }

    /// An error unless the `count` of the `parts` of a `whole` is the number of variables.
    fn check_one_each(&self, whole: &str, count: usize, parts: &str) -> Result<()> {
        if count == self.variables() {
            return Ok(());
        }
        Err(Error::InvalidArgument(format!(
            "{whole} with {count} {parts}, for a polynomial in {} variables",
            self.variables()
        )))
    }
}

impl<R: Ring> From<Poly<R>> for MPoly<R> {
    fn from(p: Poly<R>) -> Self {
        let ring = p.ring().clone();
        Self::from_canonical(&ring, &[p.coeffs().len()], p.into_coeffs())
    }
}

fn nested_horner<R: Ring>(
    ring: &R,
    coeffs: &[R::Elem],
    shape: &[usize],
    point: &[R::Elem],
) -> R::Elem {
    if let [x] = point {
        return horner(ring, coeffs.iter().cloned(), x);
    }
    let slabs = coeffs.chunks(coeffs.len() / shape[0]);
    let values = slabs.map(|slab| nested_horner(ring, slab, &shape[1..], &point[1..]));
    horner(ring, values, &point[0])
}

/// The least shape, with no empty axis, that holds every nonzero coefficient.
fn tight_shape<R: Ring>(ring: &R, shape: &[usize], coeffs: &[R::Elem]) -> Vec<usize> {
    let mut tight = vec![1; shape.len()];
    let last = shape.len() - 1;
    for (mut index, row) in coeffs.chunks(shape[last].max(1)).enumerate() {
        if let Some(degree) = row.iter().rposition(|c| !ring.is_zero(c)) {
            tight[last] = tight[last].max(degree + 1);
            for axis in (0..last).rev() {
                tight[axis] = tight[axis].max(index % shape[axis] + 1);
                index /= shape[axis];
            }
        }
    }
    tight
}
