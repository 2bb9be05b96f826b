//! Nüsken and Ziegler's algorithm (Theorem 8), on blocks of points.

mod layout;
mod spread;

use std::sync::{
    Arc, Mutex, PoisonError,
    atomic::{AtomicUsize, Ordering},
};

use fastpoly::{SubproductTree, raw};
use modcomp::{Composer, Substitution};

pub(crate) use self::layout::Layout;
use crate::{
    MPoly, Options, Result, Ring,
    classes::Classes,
    points::{self, Points, Progress},
};

/// Algorithm 11, for a nonempty batch of blocks. In each the points have pairwise different `x`.
pub(crate) fn evaluate_blocks<R: Ring>(
    p: &Composer<R>,
    points: &Points<R>,
    blocks: &[Vec<usize>],
) -> Result<Vec<Vec<R::Elem>>> {
    let blocks: Vec<_> = blocks.iter().map(|block| points::gather(points, block)).collect();

    // Step 1: f = ∏ (X − xₖ), as the root of a tree that also serves steps 2 and 4.
    let ring = p.poly().ring();
    let trees: Vec<_> = blocks.iter().map(|block| SubproductTree::new(ring, &block[0])).collect();

    // Step 2: g with g(xₖ) = yₖ, and likewise h for a third coordinate.
    let mut substitutions = Vec::new();
    for (tree, block) in trees.iter().zip(&blocks) {
        let arguments = block[1..].iter().map(|ys| tree.interpolate(ys));
        let arguments = arguments.collect::<Result<_, _>>()?;
        substitutions.push(Substitution { arguments, f: tree.modulus() });
    }

    // Step 3: p̃ = p(X, g(X)) rem f.
    let compositions = p.compose(&substitutions)?;

    // Step 4: p̃(xₖ).
    trees.iter().zip(&compositions).map(|(tree, p)| Ok(tree.evaluate(p)?)).collect()
}

/// The prepared form of a polynomial, kept from one evaluation to the next.
#[derive(Debug)]
pub(crate) struct Prepared<R: Ring> {
    last: Mutex<Option<(Layout, Arc<Composer<R>>)>>,
    /// The evaluations so far, by any algorithm.
    calls: AtomicUsize,
}

impl<R: Ring> Prepared<R> {
    pub(crate) fn new() -> Self {
        Self { last: Mutex::new(None), calls: AtomicUsize::new(0) }
    }

    /// Counts an evaluation. The more there have been, the more are expected to share a preparation.
    pub(crate) fn count_call(&self) {
        self.calls.fetch_add(1, Ordering::Relaxed);
    }

    /// The best layout for `count` points, and its time in nanoseconds.
    pub(crate) fn cheapest(&self, p: &MPoly<R>, count: usize, options: &Options) -> (Layout, f64) {
        let uses = self.calls.load(Ordering::Relaxed).saturating_add(1);
        let fresh = Layout::cheapest(p.ring(), p.shape(), count, options, uses);
        let kept = self.last().map(|(layout, _)| (layout, layout.time(count)));
        kept.filter(|kept| kept.1 <= fresh.1).unwrap_or(fresh)
    }

    fn last(&self) -> Option<(Layout, Arc<Composer<R>>)> {
        self.last.lock().unwrap_or_else(PoisonError::into_inner).clone()
    }

    fn composer(&self, p: &MPoly<R>, layout: Layout) -> Arc<Composer<R>> {
        match self.last() {
            Some((last, composer)) if (last.axis, last.route) == (layout.axis, layout.route) => {
                return composer;
            }
            // The old one is freed before the new one takes its memory.
            _ => *self.last.lock().unwrap_or_else(PoisonError::into_inner) = None,
        }
        let composer = Arc::new(Composer::new(rotated(p, layout.axis), layout.route));
        *self.last.lock().unwrap_or_else(PoisonError::into_inner) =
            Some((layout, composer.clone()));
        composer
    }

    /// The values of `p`, which has two or three variables, at `points`, whose `x` may repeat.
    ///
    /// # Errors
    /// If two different `x` in a block have a difference that is no unit.
    pub(crate) fn evaluate(
        &self,
        p: &MPoly<R>,
        layout: Layout,
        points: &Points<R>,
        progress: Progress,
    ) -> Result<Vec<R::Elem>> {
        let count = points[0].len();
        let mut values = vec![p.ring().zero(); count];
        if count == 0 {
            return Ok(values);
        }
        let composer = self.composer(p, layout);
        let mut points = points.to_vec();
        points.rotate_left(layout.axis);

        // Most points can stay in the block that their position gives them.
        let size = count.div_ceil(count.div_ceil(layout.block));
        let batch = size * layout.batch(count.div_ceil(size));
        let in_place = |(number, values): (usize, &mut [R::Elem])| {
            let start = number * batch;
            let points = points::slice(&points, start..start + values.len());
            let (blocks, left_over) = sift(&composer, points[0], size);
            if !blocks.is_empty() {
                for (block, found) in
                    blocks.iter().zip(evaluate_blocks(&composer, &points, &blocks)?)
                {
                    points::scatter(values, block, found);
                }
            }
            progress(values.len() - left_over.len());
            Ok(left_over.into_iter().map(|k| start + k).collect())
        };
        let (batches, time) = (values.chunks_mut(batch).enumerate(), layout.time(batch));
        // Of several errors the first is reported, whatever the threads do.
        let left_over: Vec<Result<Vec<_>>> = raw::map_on_threads(batches, time, in_place);
        let left_over = left_over.into_iter().collect::<Result<Vec<_>>>()?.concat();

        let others = points::gather(&points, &left_over);
        let found = spread::evaluate(&composer, layout, &points::borrowed(&others), progress)?;
        points::scatter(&mut values, &left_over, found);
        Ok(values)
    }
}

/// Cuts the numbers of `xs` into blocks of `size`, and takes out those that repeat an `x` of their
/// block or would slow it down. A block that loses more than half is taken out whole.
fn sift<R: Ring>(p: &Composer<R>, xs: &[R::Elem], size: usize) -> (Vec<Vec<usize>>, Vec<usize>) {
    let (mut blocks, mut left_over) = (Vec::new(), Vec::new());
    for (number, xs) in xs.chunks(size).enumerate() {
        let (classes, is_awkward) = (Classes::new(p.poly().ring(), &[xs]), p.awkward_roots(xs));
        let start = number * size;
        let stays = |&k: &usize| {
            classes.first[classes.of[k - start]] == k - start && !is_awkward[k - start]
        };
        let (block, others): (Vec<_>, Vec<_>) = (start..start + xs.len()).partition(stays);
        match block.len() >= others.len() {
            true => blocks.push(block),
            false => left_over.extend(block),
        }
        left_over.extend(others);
    }
    (blocks, left_over)
}

/// `p` with its variables in a cycle that starts at `axis`.
fn rotated<R: Ring>(p: &MPoly<R>, axis: usize) -> MPoly<R> {
    let mut shape = p.shape().to_vec();
    let before: usize = shape[..axis].iter().product();
    shape.rotate_left(axis);
    MPoly::from_canonical(
        p.ring(),
        &shape,
        raw::transpose(p.coeffs(), before, p.coeffs().len() / before),
    )
}
