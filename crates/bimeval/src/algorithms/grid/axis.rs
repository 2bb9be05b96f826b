//! The step along one axis of a grid: many univariate polynomials at the same nodes.

use fastpoly::{
    SubproductTree,
    unstable::{
        cost::Costs,
        raw::{self, Bulk, RawTree, View, may_be_exact, may_round},
        threads,
        transform::Groups,
    },
};

use super::{
    cost::{self, Along, LANES, MATRIX_WIDTH, TREE_WIDTH},
    progression,
    sweep::{Fibres, Map, sweep},
};
use crate::{
    Ring,
    algorithms::trees,
    points::{self, Meter},
    terms::Outline,
};

impl Along {
    /// The fastest method for these `fibres` and `nodes`, with its time in nanoseconds.
    #[inline(never)]
    pub(super) fn cheapest<R: Ring>(
        ring: &R,
        fibres: Fibres,
        nodes: &[R::Elem],
        outline: Outline,
    ) -> (Self, f64) {
        let (costs, count) = (&Costs::of(ring), nodes.len());
        let (general, time) = cost::for_any_nodes(costs, fibres, count, outline);
        let copies = cost::copies(costs, fibres, count);
        let needs_powers = !ring.is_exact() && matches!(general, Self::Matrix);
        if const { may_round::<R>() } && needs_powers && !has_tame_powers(ring, nodes, fibres.len) {
            return (Self::Horner, cost::horner(costs, fibres, count) + copies);
        }
        let pays = |name: &str, own: f64| {
            outline.weigh(name, own + copies) < outline.weigh(general.name(), time)
        };
        // In an infinite ring the powers of a ratio would grow too large.
        if !const { may_be_exact::<R>() } || !ring.is_exact() || ring.bulk().small_order().is_none()
        {
            return (general, time);
        }
        if let Some(own) = cost::coset(costs, fibres, count)
            && pays("ntt", own)
            && !outline.names("chirp")
            && let Some(places) = progression::places_in_coset(ring, nodes)
        {
            return (Self::Ntt(places), own + copies);
        }
        let own = cost::chirp(costs, fibres, count);
        if pays("chirp", own)
            && let Some(exponents) = progression::exponents(ring, nodes)
        {
            return (Self::Chirp(exponents), own + copies);
        }
        (general, time)
    }

    /// The `array` with the coefficients on each of its `fibres` replaced by the values at `nodes`.
    #[inline(never)]
    pub(super) fn apply<R: Ring>(
        &self,
        ring: &R,
        array: &[R::Elem],
        fibres: Fibres,
        nodes: &[R::Elem],
        pace: (f64, &Meter),
    ) -> Vec<R::Elem> {
        let map = match self {
            Self::Horner => by_horner(ring, fibres, nodes),
            Self::Matrix => by_matrix(ring, fibres, powers(ring, nodes, fibres.len)),
            _ if !const { may_be_exact::<R>() } => {
                unreachable!("the other methods rely on cancellation")
            }
            Self::Groups(size) => {
                let groups =
                    Groups::new(ring, nodes, *size, fibres.len).expect("the ring has planes");
                Map::new(cost::GROUP_WIDTH, nodes.len(), move |panel| groups.evaluate(&panel))
            }
            Self::Trees => by_trees(ring, fibres, nodes),
            Self::Chirp(exponents) => progression::by_chirp(ring, fibres, nodes, exponents),
            Self::Ntt(places) => progression::by_transform(ring, fibres, &nodes[0], places),
        };
        sweep(ring, array, fibres, &map, pace)
    }
}

/// The fibres, and the nodes, that go through Horner's rule together.
const HORNER_BLOCK: (usize, usize) = (16, 1024);

fn by_horner<'a, R: Ring>(ring: &'a R, fibres: Fibres, nodes: &'a [R::Elem]) -> Map<'a, R::Elem> {
    let (width, block) = (fibres.even_width(HORNER_BLOCK.0), HORNER_BLOCK.1);
    let time = Costs::of(ring).horner * (width * block) as f64 * fibres.len as f64;
    by_blocks(width, nodes, (block, time), move |polys, nodes| {
        let mut values = vec![ring.zero(); width * nodes.len()];
        for (poly, values) in polys.chunks(fibres.len).zip(values.chunks_mut(nodes.len())) {
            ring.bulk().horner(poly, nodes, values);
        }
        values
    })
}

fn by_trees<'a, R: Ring>(ring: &'a R, fibres: Fibres, nodes: &'a [R::Elem]) -> Map<'a, R::Elem> {
    let (width, block) = (fibres.even_width(TREE_WIDTH), trees::block(&[fibres.len]));
    let time = cost::trees(&Costs::of(ring), Fibres { count: width, ..fibres }, block);
    by_blocks(width, nodes, (block, time), move |polys, nodes| {
        let (tree, mut values) = (SubproductTree::new(ring, nodes), Vec::new());
        polys.chunks(fibres.len).for_each(|poly| values.extend(tree.evaluate_coeffs(poly)));
        values
    })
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
        let at_block = |k: usize| at_block(&nodes[k * block..nodes.len().min((k + 1) * block)]);
        threads::map_range(nodes.len().div_ceil(block), time, &at_block).concat()
    })
}

/// The product with `matrix`, whose rows are as long as the `fibres`.
#[inline(never)]
pub(crate) fn by_matrix<R: Ring>(
    ring: &R,
    fibres: Fibres,
    matrix: Vec<R::Elem>,
) -> Map<'_, R::Elem> {
    let (width, rows) = (fibres.even_width(MATRIX_WIDTH), matrix.len() / fibres.len);
    Map::new(width, rows, move |panel| {
        ring.bulk()
            .matmul(View::new(&matrix, rows, fibres.len), View::new(&panel, fibres.len, width))
    })
}

/// For each node in turn, its first `len` powers.
fn powers<R: Ring>(ring: &R, nodes: &[R::Elem], len: usize) -> Vec<R::Elem> {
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
fn has_tame_powers<R: Ring>(ring: &R, nodes: &[R::Elem], len: usize) -> bool {
    nodes.iter().filter(|x| !ring.is_zero(x)).all(|x| {
        let top = ring.pow(x, len as u64 - 1);
        points::is_finite(ring, &top)
            && ring.inv(&top).is_some_and(|inverse| points::is_finite(ring, &inverse))
    })
}
