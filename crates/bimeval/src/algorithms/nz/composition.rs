//! Algorithm 11: the values at a block of points, by one modular composition.

use std::{borrow::Cow, sync::Arc};

use fastpoly::unstable::raw::{self, may_be_exact};
use modcomp::unstable::{AtPoints, Composer, NodeComposer};

use super::{Layout, cauchy::Cauchy, layout::Step3};
use crate::{
    Result, Ring,
    kept::{Prepared, Shelf},
    points::{self, Points, Values},
    polys::Polys,
};

/// Algorithm 11. The values of each polynomial of `p` on each of some `blocks` of the `points`, within
/// which the `x` are pairwise different.
///
/// The blocks go through step 3 together, so that they share the reading of the coefficients, and so do
/// the polynomials (Lemma 10 (iii)). All that comes before it depends on the points alone, and stays on
/// the `shelf`.
fn algorithm_11<R: Ring>(
    p: &impl AtPoints<R>,
    (points, blocks): (&Points<R>, &[Vec<usize>]),
    shelf: &Shelf,
) -> Result<Vec<Values<R>>> {
    let on_points = |block: &Vec<usize>| -> Result<_> {
        let block = points::gather(points, block);
        // Step 1: f = ∏ (X − xₖ), as the root of a tree that also serves steps 2 and 4.
        let tree = p.tree(&block[0])?;
        // Step 2: g with g(xₖ) = yₖ, and likewise for each further coordinate.
        let g = block[1..].iter().map(|ys| p.interpolate(&tree, ys)).collect::<Result<_, _>>()?;
        // Step 3 begins with the powers of g modulo f.
        let powers = p.powers(&tree, g, blocks.len() == 1);
        Ok((tree, powers))
    };
    let blocks = shelf.keep(
        || blocks.iter().map(on_points).collect::<Result<Vec<_>>>(),
        |blocks| blocks.iter().map(|block| p.bytes(block)).sum(),
    )?;

    // Step 3: p̃ = p(X, g(X)) rem f.
    let compositions = p.compose(&blocks)?;

    // Step 4: p̃(xₖ), which step 5 returns.
    let mut values = Vec::new();
    for ((tree, _), polys) in blocks.iter().zip(compositions) {
        values.push(polys.iter().map(|composition| p.evaluate(tree, composition)).collect());
    }
    Ok(values)
}

const FINITE: &str = "nodes and Cauchy matrices need a finite field";

/// Polynomials whose coefficients are prepared for step 3, with X as their first variable.
pub(crate) struct Transformed<R: Ring> {
    pub(crate) layout: Layout,
    pub(super) ring: R,
    pub(super) shape: Vec<usize>,
    pub(super) polys: usize,
    coeffs: ForStep3<R>,
}

enum ForStep3<R: Ring> {
    Composer(Box<Composer<R>>),
    Nodes(Box<NodeComposer<R>>),
    Cauchy(Box<Cauchy<R>>),
}

impl<R: Ring> Transformed<R> {
    /// `polys` for this `layout`: as they are `prepared` already, or else anew.
    #[inline(never)]
    pub(crate) fn kept(
        polys: &Polys<R>,
        layout: &Layout,
        prepared: Option<&Prepared>,
    ) -> Arc<Self> {
        let Some(prepared) = prepared else { return Self::new(polys, layout).into() };
        let key = |layout: &Layout| (layout.axis, layout.step);
        let last = prepared.last::<Self>().filter(|last| key(&last.layout) == key(layout));
        last.unwrap_or_else(|| prepared.replace(|| Self::new(polys, layout)))
    }

    #[inline(never)]
    fn new(polys: &Polys<R>, &layout: &Layout) -> Self {
        let rotated = polys.rotated(layout.axis);
        let (ring, shape) = (polys.ring.clone(), rotated.shape.clone());
        let coeffs = match layout.step {
            Step3::Composition(route)
                if const { may_be_exact::<R>() }
                    && let Some(p) = NodeComposer::new(
                        &ring,
                        &points::borrowed(&rotated.tables),
                        &shape,
                        route,
                    ) =>
            {
                ForStep3::Nodes(p.into())
            }
            Step3::Composition(route) => {
                let poly = |table: Cow<[_]>| raw::mpoly(&ring, &shape, table.into_owned());
                let polys = rotated.tables.into_iter().map(poly).collect();
                ForStep3::Composer(Composer::new(polys, shape.clone(), route).into())
            }
            _ if !const { may_be_exact::<R>() } => unreachable!("{FINITE}"),
            Step3::Cauchy(sizes) => ForStep3::Cauchy(Cauchy::new(&rotated, sizes).into()),
        };
        Self { layout, ring, shape, polys: polys.len(), coeffs }
    }

    /// Whether each of `xs` must stay out of the blocks.
    pub(super) fn excluded_roots(&self, xs: &[R::Elem]) -> Vec<bool> {
        match &self.coeffs {
            ForStep3::Composer(p) => p.excludes(xs),
            ForStep3::Nodes(p) => p.excludes(xs),
            ForStep3::Cauchy(_) => vec![false; xs.len()],
        }
    }

    /// The values on each of some `blocks` of the `points`, within which the `x` are pairwise different.
    ///
    /// # Errors
    /// If two `x` in a block have a difference that is no unit.
    #[inline(never)]
    pub(super) fn on_blocks(
        &self,
        points: &Points<R>,
        blocks: &[Vec<usize>],
        shelf: &Shelf,
    ) -> Result<Vec<Values<R>>> {
        match &self.coeffs {
            _ if blocks.is_empty() => Ok(Vec::new()),
            ForStep3::Composer(p) => algorithm_11(&**p, (points, blocks), shelf),
            _ if !const { may_be_exact::<R>() } => unreachable!("{FINITE}"),
            ForStep3::Nodes(p) => algorithm_11(&**p, (points, blocks), shelf),
            ForStep3::Cauchy(p) => {
                let on_points = || Ok(p.interpolants(points, blocks));
                Ok(p.evaluate(&*shelf.keep(on_points, |kept| kept.bytes(&self.ring))?))
            }
        }
    }
}
