//! The calls that find a polynomial from samples or from its zeros.

use crate::{
    Error, MPoly, Result, Ring, boundary, check,
    inverse::{Problem, Question},
    points::{Progress, lengths},
};

/// The polynomial that takes `values[k]` at point `k`, where the points fill a Cartesian grid.
///
/// `coordinates` has one slice for each variable, as for [`evaluate`](crate::evaluate). The samples
/// may come in any order, and repeat. The result and the cost are those of [`interpolate_grid`].
///
/// # Errors
/// - [`MissingNode`](Error::MissingNode) if a combination of the coordinates that occur has no sample;
/// - [`ConflictingValues`](Error::ConflictingValues) if a point has two different values;
/// - as [`interpolate_grid`], or if the slices differ in length or are empty.
///
/// ```
/// use bimeval::{MPoly, Zn, interpolate};
///
/// let ring = Zn::new(101)?;
/// let (xs, ys) = ([2, 1, 1, 2], [4, 3, 4, 3]);
/// let p = interpolate(&ring, &[&xs, &ys], &[8, 3, 4, 6])?;
/// assert_eq!(p, MPoly::new(&ring, &[2, 2], [0, 0, 0, 1])?); // xy
/// # Ok::<(), bimeval::Error>(())
/// ```
pub fn interpolate<R: Ring>(
    ring: &R,
    coordinates: &[&[R::Elem]],
    values: &[R::Elem],
) -> Result<MPoly<R>> {
    check::samples(&lengths(coordinates), values.len())?;
    invert(Problem { ring, points: coordinates, values, question: Question::AtNodes }, &|_| ())
}

/// The polynomial with these `values` on the Cartesian grid with these `axes`, whose degree in each
/// variable is below the length of its axis. This undoes [`evaluate_grid`](crate::evaluate_grid).
///
/// With n nodes on each of d axes it takes Õ(nᵈ) operations. Over floats it takes O(nᵈ⁺¹), by
/// Newton's divided differences; the problem itself is ill-conditioned beyond a few dozen real nodes.
///
/// # Errors
/// - [`NodesClash`](fastpoly::Error::NodesClash) if the difference of two nodes of an axis is no
///   unit, as when they are equal. Over Z the nodes need only differ;
/// - [`NotIntegral`](Error::NotIntegral) over Z, if the answer has fractions;
/// - if an axis is empty, a node is not finite, or there is not one value for each node of the grid.
///
/// ```
/// use bimeval::{MPoly, Zn, interpolate_grid};
///
/// let ring = Zn::new(101)?;
/// let p = interpolate_grid(&ring, &[&[1, 2], &[3, 4, 5]], &[13, 14, 15, 23, 24, 25])?;
/// assert_eq!(p, MPoly::new(&ring, &[2, 2], [0, 1, 10, 0])?); // y + 10x
/// # Ok::<(), bimeval::Error>(())
/// ```
pub fn interpolate_grid<R: Ring>(
    ring: &R,
    axes: &[&[R::Elem]],
    values: &[R::Elem],
) -> Result<MPoly<R>> {
    check::grid_values(&lengths(axes), values.len())?;
    invert(Problem { ring, points: axes, values, question: Question::OnAxes }, &|_| ())
}

/// The one polynomial with at most `shape` coefficients that takes `values[k]` at point `k`, over a
/// field or Z.
///
/// The points are given as for [`evaluate`](crate::evaluate). In two variables they may lie anywhere,
/// share coordinates, repeat, and outnumber the coefficients. With n × m coefficients, m ≤ n, that takes
/// Õ(m³n) operations and O(m²n) memory, where elimination takes (mn)³. Samples that fill a grid, in any
/// number of variables, take soft-linear time.
///
/// Over Z and Q it works modulo as many primes as the answer needs, and checks the answer exactly. Only
/// an error at points that do not determine the polynomial rests on four random primes of 50 bits.
///
/// # Errors
/// - [`NoSolution`](Error::NoSolution) or [`ManySolutions`](Error::ManySolutions);
/// - [`ConflictingValues`](Error::ConflictingValues) if a point has two different values;
/// - [`NotIntegral`](Error::NotIntegral) over Z, if the answer has fractions;
/// - [`OutOfMemory`](Error::OutOfMemory);
/// - over floats and in other rings that are no field; off a grid in more than two variables; and if
///   there are no samples, or the lengths disagree.
///
/// ```
/// use bimeval::{Error, MPoly, Zn, interpolate_shape};
///
/// let ring = Zn::new(101)?;
/// let (xs, ys, values) = ([0, 1, 2, 5, 5], [1, 0, 3, 2, 7], [1, 1, 7, 11, 36]);
/// let p = interpolate_shape(&ring, &[&xs, &ys], &values, &[2, 2])?;
/// assert_eq!(p, MPoly::new(&ring, &[2, 2], [1, 0, 0, 1])?); // 1 + xy
///
/// let many = interpolate_shape(&ring, &[&xs, &ys], &values, &[3, 3]);
/// assert!(matches!(many, Err(Error::ManySolutions { dimension: 4, .. })));
/// # Ok::<(), bimeval::Error>(())
/// ```
pub fn interpolate_shape<R: Ring>(
    ring: &R,
    coordinates: &[&[R::Elem]],
    values: &[R::Elem],
    shape: &[usize],
) -> Result<MPoly<R>> {
    interpolate_shape_with_progress(ring, coordinates, values, shape, &|_| ())
}

/// As [`interpolate_shape`]. `progress` is called with numbers that add up to
/// [`WHOLE_PROBLEM`](crate::unstable::WHOLE_PROBLEM).
pub fn interpolate_shape_with_progress<R: Ring>(
    ring: &R,
    coordinates: &[&[R::Elem]],
    values: &[R::Elem],
    shape: &[usize],
    progress: &(dyn Fn(usize) + Sync),
) -> Result<MPoly<R>> {
    check::samples(&lengths(coordinates), values.len())?;
    check::shape(shape, coordinates.len())?;
    if values.is_empty() {
        return Err(Error::invalid("there are no samples to interpolate"));
    }
    invert(
        Problem { ring, points: coordinates, values, question: Question::OfShape(shape) },
        progress,
    )
}

/// The nonzero polynomial in x and y of least weighted degree that vanishes to order `multiplicities[k]`
/// at point `k`, over a field or Z. This is the slow step of Guruswami and Sudan's list decoding.
///
/// The term xⁱyʲ has the degree `weights[0] · i + weights[1] · j`. Among terms of one degree the lesser
/// has less of the heavier variable, or of y if they weigh the same. The answer has the least leading term,
/// with the coefficient one; over Z it is the least positive multiple of that without denominators.
///
/// To vanish to order s is to have no term of total degree below s about the point, which is right in
/// any characteristic. A repeated point has the highest of its multiplicities. With σ = Σ s(s + 1)/2
/// conditions and m powers of the heavier variable, it takes Õ(m²σ) operations and O(mσ) memory.
///
/// # Errors
/// Over floats and in other rings that are no field; unless there are two coordinates, a multiplicity
/// for each point and positive weights; or [`OutOfMemory`](Error::OutOfMemory).
///
/// ```
/// use bimeval::{Integers, Ring, vanish};
///
/// let [xs, ys] = [[5, 3, 0, -4, -3], [0, 4, -5, 3, -4]].map(|c| c.map(|n| Integers.int(n)));
/// let circle = vanish(&Integers, &[&xs, &ys], &[1; 5], [1, 1])?;
/// assert_eq!(circle.to_string(), "x^2 + y^2 - 25");
/// # Ok::<(), bimeval::Error>(())
/// ```
pub fn vanish<R: Ring>(
    ring: &R,
    coordinates: &[&[R::Elem]],
    multiplicities: &[usize],
    weights: [u32; 2],
) -> Result<MPoly<R>> {
    vanish_with_progress(ring, coordinates, multiplicities, weights, &|_| ())
}

/// As [`vanish`]. `progress` is as for [`interpolate_shape_with_progress`].
pub fn vanish_with_progress<R: Ring>(
    ring: &R,
    coordinates: &[&[R::Elem]],
    multiplicities: &[usize],
    weights: [u32; 2],
    progress: &(dyn Fn(usize) + Sync),
) -> Result<MPoly<R>> {
    check::zeros(&lengths(coordinates), multiplicities.len(), weights)?;
    let question = Question::Vanishing { multiplicities, weights };
    invert(Problem { ring, points: coordinates, values: &[], question }, progress)
}

fn invert<R: Ring>(problem: Problem<R>, progress: Progress) -> Result<MPoly<R>> {
    boundary::of(problem.ring)?.invert(&problem, progress)
}
