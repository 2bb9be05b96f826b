//! Composition modulo the product f of the `X − xₖ` of some points, with polynomials held as their
//! coefficients or as their values at nodes.

use fastpoly::{
    SubproductTree,
    unstable::{
        raw::RawTree,
        transform::{Correction, NodeTree, OnNodes, Values},
    },
};

use super::{
    Composer, Powers, Route, Substitution,
    forms::{InForms, Monomials},
};
use crate::{Poly, Result, Ring};

/// Polynomials `p(X, Y, …)`, prepared for `p(X, g(X), …) rem f`, with the operations that lead there from
/// points and back.
pub trait AtPoints<R: Ring> {
    /// The subproduct tree whose root is f.
    type Tree: Send + Sync + 'static;
    /// An argument g.
    type Argument;
    /// A composition.
    type Composition;
    /// The powers of the arguments.
    type Powers: Send + Sync + 'static;

    /// Whether each of `xs` must stay out of the trees, or would slow them down.
    fn excludes(&self, xs: &[R::Elem]) -> Vec<bool>;

    /// The tree of `xs`.
    ///
    /// # Errors
    /// If a difference of two is no unit. That may also show only in an interpolation.
    fn tree(&self, xs: &[R::Elem]) -> Result<Self::Tree>;

    /// The polynomial that takes the `values` at the points.
    ///
    /// # Errors
    /// As [`AtPoints::tree`].
    fn interpolate(&self, f: &Self::Tree, values: &[R::Elem]) -> Result<Self::Argument>;

    /// The powers of the `arguments`, which are worth threads if the tree `is_alone`.
    fn powers(
        &self,
        f: &Self::Tree,
        arguments: Vec<Self::Argument>,
        is_alone: bool,
    ) -> Self::Powers;

    /// For each tree with its powers, the composition of each polynomial.
    ///
    /// # Errors
    /// If the kernel fails.
    fn compose(&self, batch: &[(Self::Tree, Self::Powers)]) -> Result<Vec<Vec<Self::Composition>>>;

    /// The values of `p` at the points.
    fn evaluate(&self, f: &Self::Tree, p: &Self::Composition) -> Vec<R::Elem>;

    /// The memory that a tree takes with its powers.
    fn bytes(&self, block: &(Self::Tree, Self::Powers)) -> f64;
}

impl<R: Ring> AtPoints<R> for Composer<R> {
    type Tree = SubproductTree<R>;
    type Argument = Poly<R>;
    type Composition = Poly<R>;
    type Powers = Powers<R>;

    fn excludes(&self, xs: &[R::Elem]) -> Vec<bool> {
        self.excluded_roots(xs)
    }

    fn tree(&self, xs: &[R::Elem]) -> Result<Self::Tree> {
        Ok(SubproductTree::new(self.polys()[0].ring(), xs))
    }

    fn interpolate(&self, f: &Self::Tree, values: &[R::Elem]) -> Result<Poly<R>> {
        f.interpolate(values)
    }

    fn powers(&self, f: &Self::Tree, arguments: Vec<Poly<R>>, is_alone: bool) -> Powers<R> {
        self.powers(&Substitution { arguments, f: f.modulus() }, is_alone)
    }

    fn compose(&self, batch: &[(Self::Tree, Powers<R>)]) -> Result<Vec<Vec<Poly<R>>>> {
        self.compose(&Vec::from_iter(batch.iter().map(|(f, powers)| (f.modulus(), powers))))
    }

    fn evaluate(&self, f: &Self::Tree, p: &Poly<R>) -> Vec<R::Elem> {
        f.evaluate_coeffs(p.coeffs())
    }

    fn bytes(&self, (f, powers): &(Self::Tree, Powers<R>)) -> f64 {
        f.bytes() + powers.bytes(f.root().ring())
    }
}

/// Polynomials over a field, with their coefficients in X at its nodes.
#[derive(Debug)]
pub struct NodeComposer<R: Ring> {
    nodes: OnNodes<R>,
    polys: InForms,
}

impl<R: Ring> NodeComposer<R> {
    /// Prepares the polynomials with these `tables` of one `shape`, if the `route` is on nodes and the field has them. It
    /// serves blocks no larger than the degree that the route was chosen for.
    pub fn new(ring: &R, tables: &[&[R::Elem]], shape: &[usize], route: Route) -> Option<Self> {
        let sizes = route.nodes?;
        let nodes = OnNodes::new(ring, sizes.half, sizes.is_linear())?;
        let tables: Vec<_> = tables.iter().map(|&table| (table, shape)).collect();
        let polys = InForms::new(ring, &tables, shape, sizes, &|entries, shape| {
            nodes.forms(entries, shape)
        })?;
        Some(Self { nodes, polys })
    }
}

impl<R: Ring> AtPoints<R> for NodeComposer<R> {
    type Tree = NodeTree;
    /// With its values at the points.
    type Argument = (Values, Vec<R::Elem>);
    type Powers = (Monomials, Correction);
    type Composition = (Values, Correction);

    fn excludes(&self, xs: &[R::Elem]) -> Vec<bool> {
        xs.iter().map(|x| self.nodes.excludes(x)).collect()
    }

    fn tree(&self, xs: &[R::Elem]) -> Result<NodeTree> {
        self.nodes.tree(xs)
    }

    fn interpolate(&self, f: &NodeTree, values: &[R::Elem]) -> Result<Self::Argument> {
        Ok((self.nodes.interpolate(f, values), values.to_vec()))
    }

    /// One, in Montgomery's form, takes a pass over the tree. Where no y is zero, it is cheaper to leave it
    /// out of the steps, and to divide the values by a power of y.
    fn powers(&self, f: &NodeTree, arguments: Vec<Self::Argument>, _: bool) -> Self::Powers {
        let (Self { nodes, polys }, (g, ys)) = (self, &arguments[0]);
        if let Some(Ok(correction)) =
            polys.shift().map(|shift| nodes.correction(f, Some((ys, shift))))
        {
            return (polys.shifted_monomials(&nodes.montgomery(f), g.clone()), correction);
        }
        let steps =
            polys.monomials(&nodes.montgomery(f), nodes.one(f), &|v| arguments[v].0.clone());
        (steps, nodes.correction(f, None).expect("no point of a tree is a root of R"))
    }

    fn compose(&self, batch: &[(NodeTree, Self::Powers)]) -> Result<Vec<Vec<Self::Composition>>> {
        let moduli: Vec<_> =
            batch.iter().map(|(f, (steps, _))| (self.nodes.montgomery(f), steps)).collect();
        let corrected = |(sums, (_, (_, correction))): (Vec<_>, &(_, Self::Powers))| {
            sums.into_iter().map(|sum| (sum, correction.clone())).collect()
        };
        Ok(self.polys.compose(&moduli).into_iter().zip(batch).map(corrected).collect())
    }

    fn evaluate(&self, f: &NodeTree, (sum, correction): &Self::Composition) -> Vec<R::Elem> {
        self.nodes.evaluate(f, sum, correction)
    }

    fn bytes(&self, (f, (steps, _)): &(NodeTree, Self::Powers)) -> f64 {
        f.bytes() + steps.bytes()
    }
}
