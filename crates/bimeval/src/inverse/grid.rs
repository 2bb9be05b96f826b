//! Interpolation on a Cartesian grid: by trees in an exact ring, and over floats by Björck and
//! Pereyra's divided differences.

use fastpoly::{
    SubproductTree,
    unstable::{
        cost::Costs,
        memory::{self, Footprint},
        raw::{self, Bulk, may_be_exact, may_round},
        threads,
    },
};

use crate::{
    Error, MPoly, Result, Ring,
    algorithms::grid::{
        axis::by_matrix,
        nodes::{Places, is_same},
        sweep::{self, Fibres, Map, sweep},
    },
    error::check_room,
    points::{self, Meter, Points},
};

/// The fibres in a panel.
const WIDTH: usize = 16;
/// The copies of the array that a sweep holds.
const COPIES: f64 = 2.0;
/// The height of the fractions on the way, over that of the product of all nodes.
const GROWTH: f64 = 4.0;
/// The fibres in a panel of divided differences.
const NEWTON_WIDTH: usize = 128;

/// [`on_grid`], or what stands in for it over some ring.
pub(crate) type OnGrid<R, E> = fn(&R, &[&[E]], Vec<E>) -> Result<MPoly<R>>;

/// The polynomial with these `values` at `points`, which fill a grid in any order.
#[inline(never)]
pub(crate) fn at_points<R: Ring>(
    ring: &R,
    points: &Points<R>,
    values: &[R::Elem],
    on_grid: OnGrid<R, R::Elem>,
) -> Result<MPoly<R>> {
    let count = values.len();
    let places = Places::of(ring, points, f64::INFINITY).ok_or(fastpoly::Error::TooLarge)?;
    let axes = places.axes(points);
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
    let bytes = (count * size_of::<Option<usize>>()) as f64 + memory::bytes_of(ring, values);
    check_room("the interpolation", bytes, "use fewer nodes")?;
    let mut samples = vec![None; size.min(count + 1)];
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
    if let Some(position) = samples.iter().position(Option::is_none) {
        return Err(Error::MissingNode { node: node(position) });
    }
    let array = samples.iter().map(|k| values[k.expect("none is missing")].clone()).collect();
    drop((samples, places));
    on_grid(ring, &points::borrowed(&axes), array)
}

/// Fact 1 (iii) on each fibre, along one axis after the other.
#[inline(never)]
pub(crate) fn on_grid<R: Ring>(
    ring: &R,
    axes: &[&[R::Elem]],
    mut array: Vec<R::Elem>,
) -> Result<MPoly<R>> {
    if array.is_empty() {
        return Err(Error::invalid("there are no samples to interpolate"));
    }
    check_memory(ring, axes, &array)?;
    let shape = points::lengths(axes);
    for (axis, nodes) in axes.iter().enumerate() {
        let fibres = Fibres::along(&shape, axis);
        let time = fibres.count as f64 * Costs::of(ring).tree_pass(fibres.len);
        let map = if const { may_be_exact::<R>() } && ring.is_exact() {
            by_tree(ring, fibres, nodes)?
        } else {
            assert!(const { may_round::<R>() });
            by_divided_differences(ring, fibres, nodes)?
        };
        array = sweep(ring, &array, fibres, &map, (time, &Meter::silent()));
    }
    Ok(raw::mpoly(ring, &shape, array))
}

/// One tree for all fibres; or, if they are many and short, the matrix of Lagrange's polynomials.
fn by_tree<'a, R: Ring>(
    ring: &'a R,
    fibres: Fibres,
    nodes: &[R::Elem],
) -> Result<Map<'a, R::Elem>> {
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
    if !cost::matrix_pays(&Costs::of(ring), fibres) {
        return Ok(Map::new(fibres.even_width(WIDTH), len, on_panel));
    }
    let mut identity = vec![ring.zero(); len * len];
    identity.iter_mut().step_by(len + 1).for_each(|entry| *entry = ring.one());
    Ok(by_matrix(ring, fibres, on_panel(identity)))
}

/// An error if there is no room to interpolate `values` on a grid with these `axes`.
fn check_memory<R: Ring>(ring: &R, axes: &[&[R::Elem]], values: &[R::Elem]) -> Result<()> {
    let (footprint, bulk) = (Footprint::of(ring), ring.bulk());
    let tree = |nodes: &&[R::Elem]| {
        let len = nodes.len().next_power_of_two();
        let levels = f64::from(len.ilog2() + 1) * len as f64;
        let height = GROWTH * nodes.iter().map(|x| bulk.height(x)).sum::<f64>();
        2.0 * levels * footprint.transformed(len) + footprint.product(2 * nodes.len(), height)
    };
    let trees = if ring.is_exact() { axes.iter().map(tree).fold(0.0, f64::max) } else { 0.0 };
    let bytes = trees + COPIES * memory::bytes_of(ring, values);
    let way_out = match footprint.grows() {
        true => "use fewer nodes, or work modulo a prime",
        false => "use fewer nodes",
    };
    check_room("the interpolation", bytes, way_out)
}

/// From values at `nodes` to Newton's form, and from there to the coefficients.
fn by_divided_differences<'a, R: Ring>(
    ring: &'a R,
    fibres: Fibres,
    nodes: &[R::Elem],
) -> Result<Map<'a, R::Elem>> {
    for (k, x) in nodes.iter().enumerate() {
        threads::checkpoint();
        if !points::is_finite(ring, x) {
            return Err(Error::invalid(format!("the node {} is not finite", ring.format(x))));
        }
        if let Some(other) = nodes[..k].iter().find(|y| ring.inv(&ring.sub(x, y)).is_none()) {
            return Err(raw::nodes_clash(ring, other, x).into());
        }
    }
    let (order, width) = (leja_order(ring, nodes), fibres.even_width(NEWTON_WIDTH));
    let xs = sweep::rows(nodes, 1, &order);
    Ok(Map::new(width, xs.len(), move |panel| {
        let (bulk, mut panel) = (ring.bulk(), sweep::rows(&panel, width, &order));
        for gap in 1..xs.len() {
            threads::checkpoint();
            for i in (gap..xs.len()).rev() {
                let (lower, upper) = panel[(i - 1) * width..][..2 * width].split_at_mut(width);
                bulk.sub(upper, lower);
                let inverse = ring.inv(&ring.sub(&xs[i], &xs[i - gap]));
                bulk.scale(upper, &inverse.expect("each difference was tried"));
            }
        }
        for (k, x) in xs.iter().enumerate().rev() {
            threads::checkpoint();
            for i in k + 1..xs.len() {
                let (lower, upper) = panel[(i - 1) * width..][..2 * width].split_at_mut(width);
                bulk.add_scaled(lower, &ring.neg(x), upper);
            }
        }
        panel
    }))
}

/// The largest node first, and then always the one with the greatest product of distances from those
/// before it. That is partial pivoting, and keeps the differences from growing.
fn leja_order<R: Ring>(ring: &R, nodes: &[R::Elem]) -> Vec<usize> {
    let mut left: Vec<_> = nodes.iter().map(|x| log_magnitude(ring, x)).enumerate().collect();
    let mut order = Vec::new();
    while let Some(best) = (0..left.len()).max_by(|&a, &b| left[a].1.total_cmp(&left[b].1)) {
        threads::checkpoint();
        let (chosen, _) = left.swap_remove(best);
        for (k, score) in &mut left {
            let so_far = if order.is_empty() { 0.0 } else { *score };
            *score = so_far + log_magnitude(ring, &ring.sub(&nodes[*k], &nodes[chosen]));
        }
        order.push(chosen);
    }
    order
}

/// Zero for the elements of a user's ring, whose sizes are unknown.
fn log_magnitude<R: Ring>(ring: &R, a: &R::Elem) -> f64 {
    ring.bulk().as_complex(a).map_or(0.0, |z| z.norm().ln())
}

/// The estimates.
mod cost {
    use super::*;

    /// Whether the `fibres` repay a matrix that takes one pass over the tree for each node.
    pub(super) fn matrix_pays(costs: &Costs, fibres: Fibres) -> bool {
        let len = fibres.len as f64;
        let product = len * (len * costs.matmul + 2.0 * costs.matmul_entry);
        fibres.count.saturating_sub(fibres.len) as f64 * costs.tree_pass(fibres.len)
            >= fibres.count as f64 * product
    }
}
