//! Interpolation over floats, by Björck and Pereyra's algorithm.

use std::any::Any;

use fastpoly::raw::Bulk;

use crate::{
    Complex64, Error, Result, Ring,
    grid::{
        is_finite,
        sweep::{self, Lines, Map},
    },
};

/// The lines in a panel.
const WIDTH: usize = 128;

/// From values at `nodes` to Newton's form, and from there to the coefficients.
pub(super) fn by_divided_differences<'a, R: Ring>(
    ring: &'a R,
    lines: Lines,
    nodes: &[R::Elem],
) -> Result<Map<'a, R::Elem>> {
    for (k, x) in nodes.iter().enumerate() {
        if !is_finite(ring, x) {
            return Err(Error::invalid(format!("the node {} is not finite", ring.format(x))));
        }
        if let Some(other) = nodes[..k].iter().find(|y| ring.inv(&ring.sub(x, y)).is_none()) {
            return Err(fastpoly::Error::nodes_clash(ring, other, x).into());
        }
    }
    let (order, width) = (leja_order(ring, nodes), lines.even_width(WIDTH));
    let xs = sweep::rows(nodes, 1, &order);
    Ok(Map::new(width, xs.len(), move |panel| {
        let (bulk, mut panel) = (ring.bulk(), sweep::rows(&panel, width, &order));
        for gap in 1..xs.len() {
            for i in (gap..xs.len()).rev() {
                let (lower, upper) = panel[(i - 1) * width..][..2 * width].split_at_mut(width);
                bulk.sub(upper, lower);
                let inverse = ring.inv(&ring.sub(&xs[i], &xs[i - gap]));
                bulk.scale(upper, &inverse.expect("each difference was tried"));
            }
        }
        for (k, x) in xs.iter().enumerate().rev() {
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
    let mut left: Vec<_> = nodes.iter().map(|x| log_magnitude(x)).enumerate().collect();
    let mut order = Vec::new();
    while let Some(best) = (0..left.len()).max_by(|&a, &b| left[a].1.total_cmp(&left[b].1)) {
        let (chosen, _) = left.swap_remove(best);
        for (k, score) in &mut left {
            let so_far = if order.is_empty() { 0.0 } else { *score };
            *score = so_far + log_magnitude(&ring.sub(&nodes[*k], &nodes[chosen]));
        }
        order.push(chosen);
    }
    order
}

/// Zero for the elements of a user's ring, whose sizes are unknown.
fn log_magnitude(a: &dyn Any) -> f64 {
    let real = a.downcast_ref::<f64>().map(|a| a.abs());
    real.or_else(|| a.downcast_ref::<Complex64>().map(|a| a.norm())).map_or(0.0, f64::ln)
}
