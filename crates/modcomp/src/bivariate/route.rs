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
        let routes = Self::all(&Costs::of(ring), shape, 1, degree, count, kernel);
        let best = routes.min_by(|a, b| a.1.total(count).total_cmp(&b.1.total(count)));
        best.expect("chunks always apply").0
    }

    /// The best by chunks, and the best on two cosets if that route applies, for so many `polys`.
    pub fn all(
        costs: &Costs,
        shape: &[usize],
        polys: usize,
        degree: usize,
        count: usize,
        kernel: KernelChoice,
    ) -> impl Iterator<Item = (Self, Effort)> + use<> {
        let (rows, by_chunks) = cost::by_chunks(costs, shape, polys, degree, count);
        let route = Self { kernel, rows, cosets: None, nodes: None };
        // The bilinear forms are classical products.
        let on_cosets = cost::on_two_cosets(costs, shape, polys, degree, count.min(Self::BATCH))
            .filter(|_| kernel != KernelChoice::Strassen)
            .map(|(sizes, effort)| (route.on_two_cosets(sizes), effort));
        [(route, by_chunks)].into_iter().chain(on_cosets)
    }

    /// The route on two cosets with these `sizes`, which leaves to this one the moduli that it
    /// cannot serve.
    #[must_use]
    pub fn on_two_cosets(self, sizes: CosetSizes) -> Self {
        Self { cosets: Some(sizes), ..self }
    }

    /// The routes for `count` blocks of so many `points`, whose efforts include their trees. They are those
    /// of [`Route::all`], and the best on the nodes of a field with this `supply`. If it finds no nodes,
    /// that route goes by chunks.
    pub fn at_points(
        (costs, supply): (&Costs, Option<NodeSupply>),
        (shape, polys): (&[usize], usize),
        (points, count): (usize, usize),
        kernel: KernelChoice,
    ) -> Vec<(Self, Effort)> {
        let trees = cost::trees(costs, shape.len(), polys, points);
        let with_trees =
            |(route, effort): (_, Effort)| (route, Effort { each: effort.each + trees, ..effort });
        let mut routes: Vec<_> =
            Self::all(costs, shape, polys, points, count, kernel).map(with_trees).collect();
        if let Some(supply) = supply.filter(|_| kernel != KernelChoice::Strassen)
            && let Some((sizes, effort)) =
                cost::on_nodes(costs, &supply, shape, polys, points, count.min(Self::BATCH))
        {
            routes.push((Self { nodes: Some(sizes), ..routes[0].0 }, effort));
        }
        routes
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
