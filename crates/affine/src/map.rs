//! Affine maps, and their action on points and on polynomials.

use std::borrow::Cow;

use fastpoly::{
    Error, MPoly, Result, Ring,
    unstable::{
        memory,
        raw::{self, Bulk, View},
    },
};

use crate::{
    elementary,
    expand::expand,
    factor::{self, Step},
    inverse::{self, dot},
    size::{self, Form},
};

/// The map `v ↦ Av + b` on d coordinates, for any square matrix `A`.
#[derive(Clone, Debug, PartialEq)]
pub struct AffineMap<R: Ring> {
    ring: R,
    matrix: Vec<R::Elem>,
    offset: Vec<R::Elem>,
}

impl<R: Ring> AffineMap<R> {
    /// The map with the `matrix` A, given row after row, and the `offset` b.
    ///
    /// # Errors
    /// Unless `offset` has d ≥ 1 entries and `matrix` has d².
    pub fn new(
        ring: &R,
        matrix: impl IntoIterator<Item = R::Elem>,
        offset: impl IntoIterator<Item = R::Elem>,
    ) -> Result<Self> {
        let matrix: Vec<_> = matrix.into_iter().map(|a| ring.canonical(a)).collect();
        let offset: Vec<_> = offset.into_iter().map(|b| ring.canonical(b)).collect();
        if offset.is_empty() || offset.len().checked_pow(2) != Some(matrix.len()) {
            return Err(Error::InvalidArgument(format!(
                "an affine map needs an offset of d ≥ 1 entries and a matrix of d², not {} and {}",
                offset.len(),
                matrix.len()
            )));
        }
        Ok(Self { ring: ring.clone(), matrix, offset })
    }

    /// The map that leaves each of its `variables` as it is.
    ///
    /// # Errors
    /// If there are no variables, or too many for memory.
    pub fn identity(ring: &R, variables: usize) -> Result<Self> {
        let entries = 0..raw::size_of_shape::<R>(&[variables; 2])?;
        let matrix = entries.map(|k| ring.int((k % (variables + 1) == 0).into()));
        Self::new(ring, matrix, vec![ring.zero(); variables])
    }

    /// The map `v ↦ v + offset`.
    ///
    /// # Errors
    /// If `offset` is empty.
    pub fn translation(ring: &R, offset: impl IntoIterator<Item = R::Elem>) -> Result<Self> {
        let offset: Vec<_> = offset.into_iter().collect();
        Self::new(ring, Self::identity(ring, offset.len())?.matrix, offset)
    }

    /// The map that multiplies each coordinate by its own factor.
    ///
    /// # Errors
    /// If there are no `factors`.
    pub fn scaling(ring: &R, factors: impl IntoIterator<Item = R::Elem>) -> Result<Self> {
        let factors: Vec<_> = factors.into_iter().map(|a| ring.canonical(a)).collect();
        let mut map = Self::identity(ring, factors.len())?;
        let diagonal = map.matrix.iter_mut().step_by(factors.len() + 1);
        diagonal.zip(factors).for_each(|(entry, factor)| *entry = factor);
        Ok(map)
    }

    /// The shear `(x, y) ↦ (x + θy, y)` of the plane.
    pub fn shear(ring: &R, theta: R::Elem) -> Self {
        let matrix = vec![ring.one(), ring.canonical(theta), ring.zero(), ring.one()];
        Self { ring: ring.clone(), matrix, offset: vec![ring.zero(); 2] }
    }

    /// The ring of the entries.
    pub fn ring(&self) -> &R {
        &self.ring
    }

    /// The number d of coordinates.
    pub fn variables(&self) -> usize {
        self.offset.len()
    }

    /// The entries of A, row after row.
    pub fn matrix(&self) -> &[R::Elem] {
        &self.matrix
    }

    /// The entries of b.
    pub fn offset(&self) -> &[R::Elem] {
        &self.offset
    }

    /// The image `Av + b` of the `point` v, in d² multiply-adds.
    ///
    /// # Errors
    /// Unless `point` has d coordinates.
    pub fn apply(&self, point: &[R::Elem]) -> Result<Vec<R::Elem>> {
        self.accept("a point", &self.ring, point.len())?;
        let (ring, point) = (&self.ring, raw::canonical(&self.ring, point));
        let rows = self.rows().zip(&self.offset);
        Ok(rows.map(|(row, b)| ring.add(&dot(ring, row, &point), b)).collect())
    }

    /// The map `v ↦ self(inner(v))`, in O(d³) operations. Transforming a polynomial by it is
    /// transforming by `self`, and the result by `inner`.
    ///
    /// # Errors
    /// If the rings or the numbers of variables differ.
    pub fn compose(&self, inner: &Self) -> Result<Self> {
        self.accept("a map", &inner.ring, inner.variables())?;
        let d = self.variables();
        let [a, b] = [self, inner].map(|map| View::new(&map.matrix, d, d));
        Self::new(&self.ring, self.ring.bulk().matmul(a, b), self.apply(&inner.offset)?)
    }

    /// The map that undoes this one, in O(d⁴) operations and one inversion.
    ///
    /// # Errors
    /// If the determinant of A is no unit; the error names it. Over floats, where accuracy takes
    /// an expansion by minors, also if d exceeds 8.
    pub fn inverse(&self) -> Result<Self> {
        let (ring, d) = (&self.ring, self.variables());
        let matrix = inverse::of_matrix(ring, &self.matrix, d)?;
        let offset = matrix.chunks(d).map(|row| ring.neg(&dot(ring, row, &self.offset))).collect();
        Ok(Self { ring: ring.clone(), matrix, offset })
    }

    /// The polynomial `p(Av + b)`.
    ///
    /// For fixed d and degrees below n this takes Õ(nᵈ) operations, in any exact ring and for any
    /// matrix. The result has degree up to d(n − 1) in each variable. Work is shared among the
    /// threads of the current rayon pool.
    ///
    /// Over floats it takes O(nᵈ⁺¹) operations, and each coefficient is off by at most O(dn·ε)
    /// times what it would be with all signs positive.
    ///
    /// ```
    /// use affine::{AffineMap, MPoly, Zn};
    ///
    /// let ring = Zn::new(17)?;
    /// let xy = MPoly::new(&ring, &[2, 2], [0, 0, 0, 1])?;
    /// let sheared = AffineMap::shear(&ring, 3).transform(&xy)?;
    /// assert_eq!(sheared, MPoly::new(&ring, &[2, 3], [0, 0, 3, 0, 1, 0])?); // 3y² + xy
    /// # Ok::<(), affine::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the rings or the numbers of variables differ, or the result is too large for memory.
    pub fn transform(&self, p: &MPoly<R>) -> Result<MPoly<R>> {
        if !memory::has_room(peak_bytes(self, p)?) {
            return Err(Error::TooLarge);
        }
        // A shift by a constant form would be far larger than its value. Powers of floats may overflow.
        let (ring, mut p) = (&self.ring, Cow::Borrowed(p));
        for (axis, (row, b)) in self.rows().zip(&self.offset).enumerate() {
            if ring.is_exact() && p.shape()[axis] > 1 && row.iter().all(|a| ring.is_zero(a)) {
                p = Cow::Owned(elementary::substitute(&p, axis, b));
            }
        }
        let p = elementary::translate(&p, &self.offset);
        let forms = self.linear_forms(p.shape());
        // Shears from an elimination cancel each other in part, which floats do not survive.
        let is_accurate = |step: &Step<_>| ring.is_exact() || !matches!(step, Step::Shear { .. });
        match factor::into_steps(ring, forms.clone(), p.shape()) {
            Some(steps) if steps.iter().all(is_accurate) => {
                steps.iter().try_fold(p, |p, step| step.apply(p))
            }
            _ => expand(&p, &forms),
        }
    }

    /// The shape of [`transform(p)`](AffineMap::transform) if no leading terms cancel, and
    /// otherwise a bound on it. This only reads `p`, at most d times.
    ///
    /// # Errors
    /// If the rings or the numbers of variables differ.
    pub fn transformed_shape(&self, p: &MPoly<R>) -> Result<Vec<usize>> {
        self.accept("a polynomial", p.ring(), p.variables())?;
        let d = self.variables();
        let brings_in = |i: usize, j: usize| !self.ring.is_zero(&self.matrix[i * d + j]);
        Ok((0..d).map(|j| elementary::joint_degree(p, &|i| brings_in(i, j)) + 1).collect())
    }

    /// The rows of A, with zeros for the variables that do not occur in a polynomial of this `shape`.
    fn linear_forms(&self, shape: &[usize]) -> Vec<Vec<R::Elem>> {
        let form = |(row, &len): (&[R::Elem], &usize)| match len {
            1 => vec![self.ring.zero(); row.len()],
            _ => row.to_vec(),
        };
        self.rows().zip(shape).map(form).collect()
    }

    fn rows(&self) -> impl Iterator<Item = &[R::Elem]> {
        self.matrix.chunks(self.variables())
    }

    fn accept(&self, operand: &str, ring: &R, variables: usize) -> Result<()> {
        raw::same_ring(&self.ring, ring)?;
        if variables != self.variables() {
            return Err(Error::InvalidArgument(format!(
                "{operand} in {variables} variables, for a map in {}",
                self.variables()
            )));
        }
        Ok(())
    }
}

/// The bytes that [`map.transform(p)`](AffineMap::transform) takes at its peak, roughly.
///
/// # Errors
/// If the rings or the numbers of variables differ.
pub fn peak_bytes<R: Ring>(map: &AffineMap<R>, p: &MPoly<R>) -> Result<f64> {
    let form = |(row, b): (&[R::Elem], _)| Form::new(&map.ring, row.iter().chain([b]));
    let forms: Vec<_> = map.rows().zip(&map.offset).map(form).collect();
    let is_expanded =
        || factor::into_steps(&map.ring, map.linear_forms(p.shape()), p.shape()).is_none();
    Ok(size::peak_bytes(p, &forms, &map.transformed_shape(p)?, &is_expanded))
}
