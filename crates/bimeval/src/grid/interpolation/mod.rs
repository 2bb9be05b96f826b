//! Interpolation on a Cartesian grid: the case in which Question 2 (iii) has an answer.

mod newton;

use fastpoly::{
    SubproductTree,
    raw::{self, Bulk},
};

use super::{
    axis::by_matrix,
    lengths,
    meter::Meter,
    nodes::{Places, is_same},
    sweep::{Lines, Map, sweep},
};
use crate::{Error, MPoly, Result, Ring, points};

/// The lines in a panel.
const WIDTH: usize = 16;

/// The polynomial that takes `values[k]` at point `k`, where the points fill a Cartesian grid.
///
/// `coordinates` has one slice for each variable, as for [`evaluate`](crate::evaluate). The samples
/// may come in any order, and repeat. The result and the cost are those of [`interpolate_grid`].
///
/// # Errors
/// - [`Error::MissingNode`] if a combination of the coordinates that occur has no sample;
/// - [`Error::ConflictingValues`] if a point has two different values;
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
    if coordinates.is_empty() {
        return Err(Error::invalid("a sample needs at least one coordinate"));
    }
    let points = points::checked(ring, coordinates.len(), coordinates)?;
    let count = points[0].len();
    if values.len() != count {
        return Err(Error::invalid(format!("{} values for {count} points", values.len())));
    }
    let (axes, places) = Places::of(ring, &points::borrowed(&points), f64::INFINITY)
        .ok_or(fastpoly::Error::TooLarge)?;
    let node = |position: usize| {
        let (mut rest, mut coordinates) = (position, Vec::new());
        for nodes in axes.iter().rev() {
            coordinates.insert(0, ring.format(&nodes[rest % nodes.len()]));
            rest /= nodes.len();
        }
        format!("({})", coordinates.join(", "))
    };

    // If there are more nodes than samples, one of the first `count + 1` is missing.
    let size = places.shape.iter().fold(1, |size: usize, &len| size.saturating_mul(len));
    let mut samples = vec![None; size.min(count + 1)];
    let values = raw::canonical(ring, values);
    for (k, value) in values.iter().enumerate() {
        let Some(sample) = samples.get_mut(places.position(k)) else { continue };
        let earlier = *sample.get_or_insert(k);
        if !is_same(ring, &values[earlier], value) {
            return Err(Error::ConflictingValues {
                node: node(places.position(k)),
                first: ring.format(&values[earlier]),
                second: ring.format(value),
                samples: (earlier, k),
            });
        }
    }
    let value = |(position, sample): (usize, &Option<usize>)| match *sample {
        Some(k) => Ok(values[k].clone()),
        None => Err(Error::MissingNode { node: node(position) }),
    };
    let array = samples.iter().enumerate().map(value).collect::<Result<_>>()?;
    on_axes(ring, &axes, array)
}

/// The polynomial with these `values` on the Cartesian grid with these `axes`, whose degree in each
/// variable is below the length of its axis. This undoes [`evaluate_grid`](crate::evaluate_grid).
///
/// With n nodes on each of d axes it takes Õ(nᵈ) operations. Over floats it takes O(nᵈ⁺¹), by
/// Newton's divided differences; the problem itself is ill-conditioned beyond a few dozen real nodes.
///
/// # Errors
/// - [`NodesClash`](fastpoly::Error::NodesClash) if the difference of two nodes of an axis is no
///   unit, as when they are equal;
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
    let shape = lengths(axes);
    let size = shape.iter().try_fold(1, |size: usize, &len| size.checked_mul(len));
    if axes.is_empty() || size != Some(values.len()) {
        let count = values.len();
        return Err(Error::invalid(format!(
            "{count} values do not fill a grid of shape {shape:?}"
        )));
    }
    let axes: Vec<_> = axes.iter().map(|nodes| raw::canonical(ring, nodes)).collect();
    on_axes(ring, &axes, raw::canonical(ring, values))
}

/// Fact 1 (iii) on each line, along one axis after the other.
fn on_axes<R: Ring>(ring: &R, axes: &[Vec<R::Elem>], mut array: Vec<R::Elem>) -> Result<MPoly<R>> {
    if array.is_empty() {
        return Err(Error::invalid("there are no samples to interpolate"));
    }
    let shape = lengths(axes);
    for (axis, nodes) in axes.iter().enumerate() {
        let lines = Lines::along(&shape, axis);
        let time = lines.count as f64 * ring.bulk().costs().tree_pass(lines.len);
        let map = match ring.is_exact() {
            true => by_tree(ring, lines, nodes)?,
            false => newton::by_divided_differences(ring, lines, nodes)?,
        };
        array = sweep(ring, &array, lines, &map, (time, &Meter::silent()));
    }
    Ok(MPoly::from_canonical(ring, &shape, array))
}

/// One tree for all lines; or, if they are many and short, the matrix of Lagrange's polynomials.
fn by_tree<'a, R: Ring>(ring: &'a R, lines: Lines, nodes: &[R::Elem]) -> Result<Map<'a, R::Elem>> {
    let (tree, len) = (SubproductTree::new(ring, nodes), nodes.len());
    tree.interpolate(nodes)?;
    let on_panel = move |panel: Vec<R::Elem>| {
        let (width, mut polys) = (panel.len() / len, Vec::with_capacity(panel.len()));
        for values in raw::transpose(&panel, len, width).chunks(len) {
            let end = polys.len() + len;
            polys.extend(tree.interpolate(values).expect("it took the nodes").into_coeffs());
            polys.resize(end, ring.zero());
        }
        raw::transpose(&polys, width, len)
    };
    let costs = ring.bulk().costs();
    let product = len as f64 * (len as f64 * costs.matmul + 2.0 * costs.matmul_entry);
    if lines.count.saturating_sub(len) as f64 * costs.tree_pass(len) < lines.count as f64 * product
    {
        return Ok(Map::new(lines.even_width(WIDTH), len, on_panel));
    }
    let mut identity = vec![ring.zero(); len * len];
    identity.iter_mut().step_by(len + 1).for_each(|entry| *entry = ring.one());
    Ok(by_matrix(ring, lines, on_panel(identity)))
}
