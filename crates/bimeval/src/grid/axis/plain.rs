//! The routes that serve every ring: Horner's rule, a matrix product and subproduct trees.

use fastpoly::{
    SubproductTree,
    raw::{self, Bulk, View},
};

use crate::{
    Ring,
    grid::{
        is_finite,
        sweep::{Lines, Map},
    },
    horner::PASS,
    trees,
};

/// The lines in one matrix product: enough to repay packing the matrix.
const MATRIX_WIDTH: usize = 256;

/// The lines that go down a tree once it is built.
const TREE_WIDTH: usize = 128;

/// The lines, and the nodes, that go through Horner's rule together.
const HORNER_BLOCK: (usize, usize) = (16, 1024);

/// Fewer nodes or lines than this cost as much in the vector lanes as this many.
const LANES: usize = 32;

/// The nanoseconds to transpose one entry within the cache.
const TRANSPOSE: f64 = 1.0;

/// The nanoseconds to pack or unpack one row of a matrix, beside its entries.
const MATRIX_ROW: f64 = 30.0;

pub(super) fn by_horner<'a, R: Ring>(
    ring: &'a R,
    lines: Lines,
    nodes: &'a [R::Elem],
) -> Map<'a, R::Elem> {
    let (width, block) = (lines.even_width(HORNER_BLOCK.0), HORNER_BLOCK.1);
    let time = ring.bulk().costs().horner * (width * block) as f64 * lines.len as f64;
    by_blocks(width, nodes, (block, time), move |polys, nodes| {
        let mut values = vec![ring.zero(); width * nodes.len()];
        for (poly, values) in polys.chunks(lines.len).zip(values.chunks_mut(nodes.len())) {
            ring.bulk().horner(poly, nodes, values);
        }
        values
    })
}

pub(super) fn horner_cost<R: Ring>(ring: &R, lines: Lines, count: usize) -> f64 {
    let (costs, len) = (ring.bulk().costs(), lines.len as f64);
    let step = (count.max(LANES) as f64 * costs.horner).min(count as f64 * costs.scalar);
    lines.count as f64 * (len * step + TRANSPOSE * (len + count as f64) + 2.0 * PASS)
}

pub(super) fn by_trees<'a, R: Ring>(
    ring: &'a R,
    lines: Lines,
    nodes: &'a [R::Elem],
) -> Map<'a, R::Elem> {
    let (width, block) = (lines.even_width(TREE_WIDTH), trees::block(&[lines.len]));
    let time = trees_cost(ring, Lines { count: width, ..lines }, block);
    by_blocks(width, nodes, (block, time), move |polys, nodes| {
        let (tree, mut values) = (SubproductTree::new(ring, nodes), Vec::new());
        polys.chunks(lines.len).for_each(|poly| values.extend(tree.evaluate_coeffs(poly)));
        values
    })
}

pub(super) fn trees_cost<R: Ring>(ring: &R, lines: Lines, count: usize) -> f64 {
    // Building a tree takes as long as going down it.
    let passes = (lines.count + lines.count.div_ceil(TREE_WIDTH)) as f64;
    passes * ring.bulk().costs().multipoint(lines.len, count) / 2.0
        + lines.count as f64 * TRANSPOSE * (lines.len + count) as f64
}

/// The map on panels that cuts `nodes` into blocks, of `time` nanoseconds each. `evaluate` takes the
/// polynomials, and gives their values at a block, one polynomial after the other.
fn by_blocks<'a, E: Clone + Send + Sync>(
    width: usize,
    nodes: &'a [E],
    (block, time): (usize, f64),
    evaluate: impl Fn(&[E], &[E]) -> Vec<E> + Sync + 'a,
) -> Map<'a, E> {
    Map::new(width, nodes.len(), move |panel| {
        let polys = raw::transpose(&panel, panel.len() / width, width);
        let at_block = |nodes: &[E]| raw::transpose(&evaluate(&polys, nodes), width, nodes.len());
        if nodes.len() <= block {
            return at_block(nodes);
        }
        raw::map_on_threads(nodes.chunks(block), time, at_block).concat()
    })
}

/// The product with `matrix`, whose rows are as long as the `lines`.
pub(in crate::grid) fn by_matrix<R: Ring>(
    ring: &R,
    lines: Lines,
    matrix: Vec<R::Elem>,
) -> Map<'_, R::Elem> {
    let (width, rows) = (lines.even_width(MATRIX_WIDTH), matrix.len() / lines.len);
    Map::new(width, rows, move |panel| {
        ring.bulk().matmul(View::new(&matrix, rows, lines.len), View::new(&panel, lines.len, width))
    })
}

pub(super) fn matrix_cost<R: Ring>(ring: &R, lines: Lines, count: usize) -> f64 {
    let (costs, panels) = (ring.bulk().costs(), lines.count.div_ceil(MATRIX_WIDTH) as f64);
    let (size, sides) = (count as f64 * lines.len as f64, (count + lines.len) as f64);
    let product =
        (lines.count.max(LANES / 2) as f64 * costs.matmul).min(lines.count as f64 * costs.scalar);
    size * (costs.entrywise + TRANSPOSE + product + panels * costs.matmul_entry)
        + sides * (lines.count as f64 * costs.matmul_entry + 1.5 * panels * MATRIX_ROW)
        + lines.len as f64 * PASS
}

/// For each node in turn, its first `len` powers.
pub(super) fn powers<R: Ring>(ring: &R, nodes: &[R::Elem], len: usize) -> Vec<R::Elem> {
    let (count, mut powers) = (nodes.len(), Vec::with_capacity(nodes.len() * len));
    if count < LANES.min(len / LANES) {
        nodes.iter().for_each(|x| powers.extend(raw::powers(ring, x, len)));
        return powers;
    }
    powers.resize(count, ring.one());
    for start in (0..(len - 1) * count).step_by(count) {
        powers.extend_from_within(start..);
        ring.bulk().mul(&mut powers[start + count..], nodes);
    }
    raw::transpose(&powers, len, count)
}

/// Whether none of the first `len` powers of any node overflows or underflows.
pub(super) fn has_tame_powers<R: Ring>(ring: &R, nodes: &[R::Elem], len: usize) -> bool {
    nodes.iter().filter(|x| !ring.is_zero(x)).all(|x| {
        let top = ring.pow(x, len as u64 - 1);
        is_finite(ring, &top) && ring.inv(&top).is_some_and(|inverse| is_finite(ring, &inverse))
    })
}
