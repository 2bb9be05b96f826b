//! The values of series at points: tables of the basis, then a bilinear form in them.

use super::{
    Axis,
    block::{self, Block, POINTS},
};
use crate::{Simd, lanes::doubles::Doubles};

/// Writes the `values` of series at `points`, given their arrays of `coeffs`. The first `split` of the
/// `axes` make the rows of an array.
#[cfg_attr(not(feature = "floats"), inline)]
pub fn sums(
    (simd, parts): (Simd, usize),
    (axes, split): (&[Axis], usize),
    coeffs: &[&[f64]],
    points: &[&[f64]],
    values: &mut [&mut [f64]],
) {
    match parts {
        1 => with_doubles!(simd, |d| sums_in::<_, 1>(d, (axes, split), coeffs, points, values)),
        _ => with_doubles!(simd, |d| sums_in::<_, 2>(d, (axes, split), coeffs, points, values)),
    }
}

/// For each of the `nodes`, the values of all polynomials of the `axis`.
#[cfg_attr(not(feature = "floats"), inline)]
pub fn table((simd, parts): (Simd, usize), axis: &Axis, nodes: &[f64]) -> Vec<f64> {
    match parts {
        1 => with_doubles!(simd, |d| table_in::<_, 1>(d, axis, nodes)),
        _ => with_doubles!(simd, |d| table_in::<_, 2>(d, axis, nodes)),
    }
}

#[inline(always)]
fn table_in<D: Doubles, const P: usize>(d: D, axis: &Axis, nodes: &[f64]) -> Vec<f64> {
    let mut table = vec![0.0; nodes.len() * axis.len()];
    let mut blocks = vec![block::splat::<D, P>(d, &[]); axis.len()];
    for (nodes, rows) in nodes.chunks(POINTS * P).zip(table.chunks_mut(POINTS * P * axis.len())) {
        axis.tabulate(d, block::load::<D, P>(nodes), &mut blocks);
        let columns: &[[f64; POINTS]] = bytemuck::cast_slice(&blocks);
        for (point, row) in rows.chunks_mut(P * axis.len()).enumerate() {
            row.iter_mut().zip(columns).for_each(|(entry, column)| *entry = column[point]);
        }
    }
    table
}

#[inline(always)]
fn sums_in<D: Doubles, const P: usize>(
    d: D,
    (axes, split): (&[Axis], usize),
    coeffs: &[&[f64]],
    points: &[&[f64]],
    values: &mut [&mut [f64]],
) {
    let room = |len: usize| vec![block::splat::<D, P>(d, &[1.0]); len];
    let sides = [0..split, split..axes.len()];
    let mut products = sides.clone().map(|side| room(axes[side].iter().map(Axis::len).product()));
    let mut spare = room(axes.iter().map(Axis::len).max().unwrap_or(0));
    for start in (0..points[0].len()).step_by(POINTS * P) {
        for (products, side) in products.iter_mut().zip(&sides) {
            let mut known = 0;
            for at in side.clone().rev() {
                let own = if known == 0 { &mut *products } else { &mut spare };
                axes[at].tabulate(d, block::load::<D, P>(&points[at][start..]), own);
                for i in (0..if known == 0 { 0 } else { axes[at].len() }).rev() {
                    for j in 0..known {
                        products[i * known + j] = block::mul(d, &spare[i], &products[j]);
                    }
                }
                known = known.max(1) * axes[at].len();
            }
        }
        for (coeffs, values) in coeffs.iter().zip(values.iter_mut()) {
            let sum = form(d, coeffs.as_chunks().0, &products[0], &products[1]);
            block::store::<D, P>(sum, &mut values[start..]);
        }
    }
}

/// Σ `rows[i]` · cᵢⱼ · `cols[j]`. Four real rows at a time, or one complex, fill the registers.
#[inline(always)]
fn form<D: Doubles, const P: usize>(
    d: D,
    coeffs: &[[f64; P]],
    rows: &[Block<D, P>],
    cols: &[Block<D, P>],
) -> Block<D, P> {
    let (mut sum, mut done) = (block::splat(d, &[]), 0);
    while done < rows.len() {
        let (coeffs, rows) = (&coeffs[done * cols.len()..], &rows[done..]);
        done += match if P == 1 { rows.len() } else { 1 } {
            1 => add_rows::<D, P, 1>(d, &mut sum, coeffs, rows, cols),
            2 => add_rows::<D, P, 2>(d, &mut sum, coeffs, rows, cols),
            3 | 5 | 6 => add_rows::<D, P, 3>(d, &mut sum, coeffs, rows, cols),
            _ => add_rows::<D, P, 4>(d, &mut sum, coeffs, rows, cols),
        };
    }
    sum
}

#[inline(always)]
fn add_rows<D: Doubles, const P: usize, const R: usize>(
    d: D,
    sum: &mut Block<D, P>,
    coeffs: &[[f64; P]],
    rows: &[Block<D, P>],
    cols: &[Block<D, P>],
) -> usize {
    let (mut sums, mut own) = ([block::splat::<D, P>(d, &[]); R], [&coeffs[..cols.len()]; R]);
    for r in 0..R {
        own[r] = &coeffs[r * cols.len()..][..cols.len()];
    }
    for (j, col) in cols.iter().enumerate() {
        for r in 0..R {
            block::add_product(d, &mut sums[r], &block::splat(d, &own[r][j]), col);
        }
    }
    for r in 0..R {
        block::add_product(d, sum, &sums[r], &rows[r]);
    }
    R
}
