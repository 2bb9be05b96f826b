//! Algorithm 11 without transforms: every polynomial is held as its values at fixed nodes.
//!
//! Cut `p` into pieces of degree below d in X, so that it is a polynomial in X^d and Y with
//! coefficients `qᵢⱼ(X)`. On a block of B points, each baby step j is interpolated by a `gⱼ` of
//! degree below B. The rows `rᵢ = Σ qᵢⱼ · gⱼ` then have degree below K = B + d − 1, and are known by
//! their values at K nodes `tₖ`, at which the `qᵢⱼ` are evaluated once for all blocks.
//!
//! Both ways between the points and the nodes are Lagrange's barycentric formula, and so products
//! with the Cauchy matrix `1 / (tₖ − xₗ)`. All the work is in matrix products: about 6·(nm)^⅔
//! multiply-adds a point for n × m coefficients, in any finite field with enough elements.

use fastpoly::unstable::{
    memory,
    raw::{self, Bulk, View},
};

use crate::{
    Ring,
    algorithms::steps::Cut,
    classes::Classes,
    points::{self, Points, Values},
    polys::Polys,
};

/// The blocks that share the reading of the `qᵢⱼ`.
pub(super) const BATCH: usize = 32;

/// B and d, and the number of polynomials for which the steps are balanced.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct CauchySizes {
    pub(super) block: usize,
    pub(super) piece: usize,
    pub(super) polys: usize,
}

impl CauchySizes {
    /// K.
    pub(super) fn nodes(self) -> usize {
        self.block + self.piece - 1
    }

    /// The cut of `p`, which has this `shape`, as a polynomial in X^d and the other variables.
    pub(super) fn cut(self, shape: &[usize]) -> Cut {
        Cut::new(&[&[shape[0].div_ceil(self.piece)], &shape[1..]].concat(), self.polys)
    }
}

/// Polynomials of one shape, over a field with at least twice as many elements as there are nodes.
pub(super) struct Cauchy<R: Ring> {
    ring: R,
    polys: usize,
    piece: usize,
    cut: Cut,
    nodes: Vec<R::Elem>,
    /// For each node, the matrix with `qᵢⱼ(tₖ)` in row j and column i, times the node's weight. Those
    /// of all polynomials stand side by side.
    matrices: Vec<R::Elem>,
}

/// Some blocks, after steps 1 and 2.
pub(super) struct Interpolants<R: Ring> {
    blocks: Vec<CauchyBlock<R>>,
    /// For each block and node, the barycentric sum of each baby step.
    steps: Vec<R::Elem>,
    /// Each sum is to be divided by that for the first baby step, which is one.
    scales: Vec<R::Elem>,
}

impl<R: Ring> Interpolants<R> {
    /// The memory that it takes.
    pub(super) fn bytes(&self, ring: &R) -> f64 {
        let in_blocks = self
            .blocks
            .iter()
            .flat_map(|b| b.points.iter().chain([&b.xs, &b.giant, &b.matrix, &b.products]));
        in_blocks.chain([&self.steps, &self.scales]).map(|list| memory::bytes_of(ring, list)).sum()
    }
}

impl<R: Ring> Cauchy<R> {
    pub(super) fn new(polys: &Polys<R>, sizes: CauchySizes) -> Self {
        let (ring, whole, piece) = (&polys.ring, &polys.shape, sizes.piece);
        let (nodes, cut) = (distinct_elements(ring, sizes.nodes()), sizes.cut(whole));

        // Row e holds the coefficient of Xᵉ in each qᵢⱼ.
        let (slab, rows) = (whole[1..].iter().product(), polys.len() * cut.rows);
        let shape = [&[whole[0].div_ceil(piece)], &whole[1..]].concat();
        let mut coeffs = Vec::with_capacity(piece * rows * cut.cols);
        for e in 0..piece {
            let mut stacked = Vec::with_capacity(rows * cut.cols);
            for table in &polys.tables {
                let mut array = Vec::with_capacity(shape[0] * slab);
                let slabs = table.chunks(slab).skip(e).step_by(piece);
                slabs.for_each(|slab| array.extend_from_slice(slab));
                array.resize(shape[0] * slab, ring.zero());
                stacked.extend(cut.matrix(ring, &array, &shape));
            }
            coeffs.extend(raw::transpose(&stacked, rows, cut.cols));
        }
        let mut weights = inverses(ring, &differences_from_others(ring, &nodes));
        if nodes.len() % 2 == 0 {
            // The formula has the differences the other way round.
            ring.bulk().scale(&mut weights, &ring.int(-1));
        }
        let mut powers = Vec::with_capacity(nodes.len() * piece);
        for (k, (t, weight)) in nodes.iter().zip(&weights).enumerate() {
            powers.extend(raw::powers(ring, t, piece));
            ring.bulk().scale(&mut powers[k * piece..], weight);
        }
        let powers = View::new(&powers, nodes.len(), piece);
        let matrices = ring.bulk().matmul(powers, View::new(&coeffs, piece, rows * cut.cols));
        Self { ring: ring.clone(), polys: polys.len(), piece, cut, nodes, matrices }
    }

    /// Steps 1 and 2 on `blocks` whose points have pairwise different `x`: the gⱼ at the nodes.
    pub(super) fn interpolants(
        &self,
        points: &Points<R>,
        blocks: &[Vec<usize>],
    ) -> Interpolants<R> {
        let mut blocks: Vec<_> =
            blocks.iter().map(|block| CauchyBlock::new(self, points, block)).collect();
        let mut steps = Vec::with_capacity(blocks.len() * self.nodes.len() * self.cut.cols);
        blocks.iter_mut().for_each(|block| steps.extend(block.interpolate(self)));
        let ones: Vec<_> = steps.iter().step_by(self.cut.cols).cloned().collect();
        Interpolants { blocks, steps, scales: inverses(&self.ring, &ones) }
    }

    /// The values on each block.
    pub(super) fn evaluate(
        &self,
        Interpolants { blocks, steps, scales }: &Interpolants<R>,
    ) -> Vec<Values<R>> {
        let (ring, nodes, cols) = (&self.ring, self.nodes.len(), self.cut.cols);
        let rows = self.polys * self.cut.rows;

        // Step 3: the rᵢ at the nodes.
        let steps = View::new(steps, blocks.len(), nodes * cols);
        let mut sums = Vec::with_capacity(nodes * blocks.len() * rows);
        for (k, matrix) in self.matrices.chunks(rows * cols).enumerate() {
            let steps = steps.block(0..blocks.len(), k * cols..(k + 1) * cols);
            sums.extend(ring.bulk().matmul(steps, View::new(matrix, cols, rows)));
        }
        let mut sums = raw::transpose(&sums, nodes, blocks.len() * rows);

        // Step 4: the rᵢ at the points, and the giant steps.
        let parts = blocks.iter().zip(sums.chunks_mut(rows * nodes)).zip(scales.chunks(nodes));
        parts
            .map(|((block, sums), scales)| {
                sums.chunks_mut(nodes).for_each(|row| ring.bulk().mul(row, scales));
                block.evaluate(self, sums)
            })
            .collect()
    }
}

/// The points of one block, with their Cauchy matrix.
struct CauchyBlock<R: Ring> {
    xs: Vec<R::Elem>,
    /// The coordinates, with x^d in the place of x.
    points: Vec<Vec<R::Elem>>,
    giant: Vec<R::Elem>,
    /// `1 / (tₖ − xₗ)` in row k and column l; one where the two are equal.
    matrix: Vec<R::Elem>,
    /// The rows and columns of those places.
    coincidences: Vec<(usize, usize)>,
    /// For each point, the product of its differences from the nodes.
    products: Vec<R::Elem>,
}

impl<R: Ring> CauchyBlock<R> {
    fn new(p: &Cauchy<R>, points: &Points<R>, numbers: &[usize]) -> Self {
        let (ring, mut points, count) = (&p.ring, points::gather(points, numbers), numbers.len());
        let (bulk, xs) = (ring.bulk(), points[0].clone());
        points[0] = raw::pow_each(ring, &xs, p.piece as u64);

        let mut differences = Vec::with_capacity(p.nodes.len() * count);
        for (k, t) in p.nodes.iter().enumerate() {
            differences.resize((k + 1) * count, t.clone());
            bulk.sub(&mut differences[k * count..], &xs);
        }
        // Montgomery's trick down each column, which yields its product as well.
        let (mut matrix, mut coincidences) = (Vec::with_capacity(differences.len()), Vec::new());
        let (zero, mut products) = (ring.zero(), vec![ring.one(); count]);
        for (k, row) in differences.chunks_mut(count).enumerate() {
            if let Some(l) = row.iter().position(|difference| *difference == zero) {
                row[l] = ring.one();
                coincidences.push((k, l));
            }
            matrix.extend_from_slice(&products);
            bulk.mul(&mut products, row);
        }
        let mut running = inverses(ring, &products);
        for (prefixes, row) in matrix.chunks_mut(count).zip(differences.chunks(count)).rev() {
            bulk.mul(prefixes, &running);
            bulk.mul(&mut running, row);
        }
        Self { xs, points, giant: Vec::new(), matrix, coincidences, products }
    }

    /// For each node in turn, the barycentric sum of each baby step.
    fn interpolate(&mut self, p: &Cauchy<R>) -> Vec<R::Elem> {
        let (ring, count, cols) = (&p.ring, self.xs.len(), p.cut.cols);
        let [mut steps, giant] = p.cut.baby_steps(ring, &points::borrowed(&self.points));
        self.giant = giant;
        let weights = inverses(ring, &differences_from_others(ring, &self.xs));
        steps.chunks_mut(count).for_each(|step| ring.bulk().mul(step, &weights));

        let steps = raw::transpose(&steps, cols, count);
        let matrix = View::new(&self.matrix, p.nodes.len(), count);
        let mut sums = ring.bulk().matmul(matrix, View::new(&steps, count, cols));
        for &(k, l) in &self.coincidences {
            sums[k * cols..][..cols].clone_from_slice(&steps[l * cols..][..cols]);
        }
        sums
    }

    /// The values at the points, given for each row of each polynomial its weighted values at the nodes.
    fn evaluate(&self, p: &Cauchy<R>, rows: &[R::Elem]) -> Values<R> {
        let (ring, count, nodes) = (&p.ring, self.xs.len(), p.nodes.len());
        let matrix = View::new(&self.matrix, nodes, count);
        let mut sums = ring.bulk().matmul(View::new(rows, rows.len() / nodes, nodes), matrix);
        for &(k, l) in &self.coincidences {
            for (sums, row) in sums.chunks_mut(count).zip(rows.chunks(nodes)) {
                sums[l].clone_from(&row[k]);
            }
        }
        let points = points::borrowed(&self.points);
        let values = |sums: &mut [R::Elem]| {
            let mut values = self.products.clone();
            ring.bulk().mul(&mut values, p.cut.giant_steps(ring, sums, &points, &self.giant));
            values
        };
        sums.chunks_mut(p.cut.rows * count).map(values).collect()
    }
}

/// So many different elements; always the same ones.
fn distinct_elements<R: Ring>(ring: &R, count: usize) -> Vec<R::Elem> {
    let draw = |doublings| {
        let drawn = ring.random_elements(count << doublings, u64::MAX);
        let first = Classes::new(ring, &[&drawn]).first;
        Some(first.get(..count)?.iter().map(|&k| drawn[k].clone()).collect())
    };
    (0..).find_map(draw).expect("the field has enough elements")
}

/// For each of `xs`, the product of its differences from all others.
fn differences_from_others<R: Ring>(ring: &R, xs: &[R::Elem]) -> Vec<R::Elem> {
    let (bulk, twice) = (ring.bulk(), [xs, xs].concat());
    let (mut products, mut differences) = (vec![ring.one(); xs.len()], xs.to_vec());
    for others in twice.windows(xs.len()).take(xs.len()).skip(1) {
        differences.clone_from_slice(xs);
        bulk.sub(&mut differences, others);
        bulk.mul(&mut products, &differences);
    }
    products
}

fn inverses<R: Ring>(ring: &R, elements: &[R::Elem]) -> Vec<R::Elem> {
    raw::invert_all(ring, elements).expect("a product of nonzero elements of a field")
}
