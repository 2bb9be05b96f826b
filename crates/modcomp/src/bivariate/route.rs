//! The choice between the three routes, as plain data.

use std::fmt;

use fastpoly::unstable::{cost::Costs, transform::NodeSupply};

use super::{
    chunks::Rows,
    cost::{self, Effort},
    forms::{self, CosetSizes},
};
use crate::{KernelChoice, Ring};

/// How a [`Composer`](super::Composer) or a [`NodeComposer`](super::NodeComposer) works. A route serves moduli of any degree, best those it was chosen for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Route {
    pub(super) kernel: KernelChoice,
    pub(super) rows: Rows,
    /// The faster way, where it applies.
    pub(super) cosets: Option<CosetSizes>,
    /// The way of a [`NodeComposer`](super::NodeComposer).
    pub(super) nodes: Option<CosetSizes>,
}

impl Route {
    /// The number of substitutions that a composer should get at a time, so that they share the
    /// reading of the matrix.
    pub const BATCH: usize = 16;

    /// The fastest route for `count` moduli of this `degree` and a polynomial of this `shape`.
    pub fn cheapest<R: Ring>(
        ring: &R,
        shape: &[usize],
        degree: usize,
        count: usize,
        kernel: KernelChoice,
    ) -> Self {
        let routes = Routes::new(Costs::of(ring), None, shape, 1, kernel)
            .for_moduli(degree, count)
            .into_iter();
        let best = routes.min_by(|a, b| a.1.total(count).total_cmp(&b.1.total(count)));
        best.expect("chunks always apply").0
    }

    /// The route on two cosets with these `sizes`, which leaves to this one the moduli that it
    /// cannot serve.
    #[must_use]
    pub fn on_two_cosets(self, sizes: CosetSizes) -> Self {
        Self { cosets: Some(sizes), ..self }
    }

    /// Whether this is a route on the nodes of a field.
    pub fn is_on_nodes(&self) -> bool {
        self.nodes.is_some()
    }

    /// Its name in the outline of a recipe.
    pub fn name(&self) -> &'static str {
        match (self.nodes, self.cosets) {
            (Some(_), _) => "nodes",
            (_, Some(_)) => "two-cosets",
            _ => "chunks",
        }
    }

    /// The degrees at which a route just fills transforms of length `len`, for `deg_X p < n`.
    pub fn full_degrees(len: usize, n: usize) -> [usize; 2] {
        [forms::max_degree(len, n), len]
    }
}

/// The routes for some polynomials of one shape, at any size of the moduli.
#[derive(Debug)]
pub struct Routes<'a> {
    costs: Costs,
    supply: Option<NodeSupply>,
    shape: &'a [usize],
    polys: usize,
    kernel: KernelChoice,
    /// The baby, middle and giant steps that the forms may have.
    steps: Vec<[usize; 3]>,
}

impl<'a> Routes<'a> {
    /// For so many `polys` of this `shape`, in a ring with these `costs` and this `supply` of nodes.
    pub fn new(
        costs: Costs,
        supply: Option<NodeSupply>,
        shape: &'a [usize],
        polys: usize,
        kernel: KernelChoice,
    ) -> Self {
        // The forms are classical products.
        let steps = if kernel == KernelChoice::Strassen {
            Vec::new()
        } else {
            cost::steps(&shape[1..], polys)
        };
        Self { costs, supply, shape, polys, kernel, steps }
    }

    /// For `count` moduli of this `degree`: the best by chunks, and the best on two cosets if that applies.
    pub fn for_moduli(&self, degree: usize, count: usize) -> Vec<(Route, Effort)> {
        let &Self { ref costs, shape, polys, kernel, ref steps, .. } = self;
        let (rows, by_chunks) = cost::by_chunks(costs, shape, polys, degree, count);
        let route = Route { kernel, rows, cosets: None, nodes: None };
        let on_cosets =
            cost::on_two_cosets(costs, (shape, steps), polys, degree, count.min(Route::BATCH));
        let on_cosets = on_cosets.map(|(sizes, effort)| (route.on_two_cosets(sizes), effort));
        [(route, by_chunks)].into_iter().chain(on_cosets).collect()
    }

    /// For `count` blocks of so many `points`, with their trees: those for any moduli, and the best on nodes.
    /// If the field finds no nodes, that route goes by chunks.
    pub fn at_points(&self, points: usize, count: usize) -> Vec<(Route, Effort)> {
        let &Self { ref costs, supply, shape, polys, ref steps, .. } = self;
        let (mut routes, trees) =
            (self.for_moduli(points, count), cost::trees(costs, shape.len(), polys, points));
        routes.iter_mut().for_each(|(_, effort)| effort.each += trees);
        let batch = count.min(Route::BATCH);
        let on_nodes = supply.and_then(|supply| {
            cost::on_nodes(costs, &supply, (shape, steps), polys, points, batch)
        });
        routes.extend(
            on_nodes.map(|(sizes, effort)| (Route { nodes: Some(sizes), ..routes[0].0 }, effort)),
        );
        routes
    }
}

impl fmt::Display for Route {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(CosetSizes { half, baby, middle }) = self.nodes {
            return write!(f, "at {} nodes, {baby} baby and {middle} middle steps", 2 * half);
        }
        match self.cosets {
            Some(CosetSizes { baby, middle: 1, .. }) => {
                write!(f, "on two cosets, {baby} baby steps")
            }
            Some(CosetSizes { baby, middle, .. }) => {
                write!(f, "on two cosets, {baby} baby and {middle} middle steps")
            }
            None => write!(f, "by chunks, {} baby steps, kernel {}", self.rows.baby, self.kernel),
        }
    }
}
