//! Points with repeated `x`, without a shear.
//!
//! Equal points are evaluated once. The points of a column, which share their `x`, are dealt over
//! different blocks. A column so crowded that this would leave the blocks half empty is evaluated
//! as the polynomial `p(x, Y)`.

use std::cmp::Reverse;

use fastpoly::raw::{self, Bulk};
use modcomp::Composer;

use super::{Layout, evaluate_blocks};
use crate::{
    Result, Ring,
    classes::Classes,
    evaluator,
    grid::sections,
    horner,
    points::{self, Points, Progress},
};

/// The most coefficients of sections `p(x, Y)` that are held at a time.
const MAX_SECTION_COEFFS: usize = 1 << 21;

/// The values of `p` at `points`.
pub(super) fn evaluate<R: Ring>(
    p: &Composer<R>,
    layout: Layout,
    points: &Points<R>,
    progress: Progress,
) -> Result<Vec<R::Elem>> {
    let ring = p.poly().ring();
    let equal = Classes::new(ring, points);
    let distinct = points::gather(points, &equal.first);
    let distinct = points::borrowed(&distinct);

    // Awkward roots slow down their blocks, so they get blocks of their own.
    let is_awkward = p.awkward_roots(distinct[0]);
    let columns = Classes::new(ring, &distinct[..1]).members();
    let (awkward, plain) = columns.into_iter().partition(|column| is_awkward[column[0]]);
    let (mut blocks, mut crowded) = deal(p, layout, plain);
    let (more_blocks, more_crowded) = deal(p, layout, awkward);
    blocks.extend(more_blocks);
    crowded.extend(more_crowded);

    let report = |found: &Vec<Vec<R::Elem>>| progress(found.iter().map(Vec::len).sum());
    let batch = layout.batch(blocks.len());
    let mut found =
        raw::map_on_threads(blocks.chunks(batch), batch as f64 * layout.each, |batch| {
            evaluate_blocks(p, &distinct, batch).inspect(report)
        });
    let section_len = p.poly().coeffs().len() / p.poly().shape()[0];
    for batch in crowded.chunks(MAX_SECTION_COEFFS.div_ceil(section_len.max(p.poly().shape()[0]))) {
        found.push(evaluate_columns(p, &distinct, batch).inspect(report));
    }

    let mut values = vec![ring.zero(); equal.first.len()];
    let found = found.into_iter().collect::<Result<Vec<_>>>()?;
    for (numbers, found) in blocks.iter().chain(&crowded).zip(found.into_iter().flatten()) {
        points::scatter(&mut values, numbers, found);
    }
    progress(equal.of.len() - equal.first.len());
    Ok(equal.expand(&values))
}

/// Blocks that hold the points of some `columns`, and the other columns, at the least cost.
fn deal<R: Ring>(
    p: &Composer<R>,
    layout: Layout,
    mut columns: Vec<Vec<usize>>,
) -> (Vec<Vec<usize>>, Vec<Vec<usize>>) {
    let (ring, shape) = (p.poly().ring(), p.poly().shape());
    let section = sections::cost(ring, shape, columns.len()) / columns.len().max(1) as f64;
    let point = ring.bulk().costs().horner * shape[1..].iter().product::<usize>() as f64;

    // Each choice takes the most crowded columns out, and needs as many blocks as the next has points.
    columns.sort_by_key(|column| Reverse(column.len()));
    let total: usize = columns.iter().map(Vec::len).sum();
    let choices = (0..=columns.len()).scan(0, |taken: &mut usize, crowded| {
        let next = columns.get(crowded).map_or(0, Vec::len);
        let blocks = next.max((total - *taken).div_ceil(layout.block));
        let time = blocks as f64 * layout.each + crowded as f64 * section + *taken as f64 * point;
        *taken += next;
        Some((time, crowded, blocks))
    });
    let (_, crowded, count) = choices.min_by(|a, b| a.0.total_cmp(&b.0)).unwrap_or_default();

    let mut blocks = vec![Vec::new(); count];
    for (turn, k) in columns.drain(crowded..).flatten().enumerate() {
        blocks[turn % count].push(k);
    }
    (blocks, columns)
}

/// The values in each of `columns`, from its section of `p`.
fn evaluate_columns<R: Ring>(
    p: &Composer<R>,
    points: &Points<R>,
    columns: &[Vec<usize>],
) -> Result<Vec<Vec<R::Elem>>> {
    let xs: Vec<_> = columns.iter().map(|column| points[0][column[0]].clone()).collect();
    let evaluate = |(section, column): (&_, &Vec<usize>)| {
        evaluator::evaluate_anyhow(
            section,
            &points::borrowed(&points::gather(&points[1..], column)),
        )
    };
    let sections = sections::sections(p.poly(), &xs);
    let time = horner::cost(p.poly().ring(), &p.poly().shape()[1..], columns[0].len());
    raw::map_on_threads(sections.iter().zip(columns), time, evaluate).into_iter().collect()
}
