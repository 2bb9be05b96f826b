//! The estimate for Cauchy matrices, in nanoseconds. Those of the compositions are in `modcomp`.

use fastpoly::unstable::cost::{CALL, COPY, Costs, FRESH, PASS};
use modcomp::unstable::Effort;

use super::cauchy::{BATCH, CauchySizes};
use crate::algorithms::steps::Cut;

/// The effort by Cauchy matrices, for polynomials of this `shape` and so many `blocks`.
pub(super) fn cauchy(costs: &Costs, shape: &[usize], sizes: CauchySizes, blocks: usize) -> Effort {
    let Cut { rows, cols, .. } = sizes.cut(shape);
    let rows = sizes.polys * rows;
    let (b, d, k, batch) = (sizes.block, sizes.piece, sizes.nodes(), blocks.min(BATCH));
    let (sides, entries) = ((rows + cols) as f64, (rows * cols) as f64);
    let products = costs.matrix_product(k, b, cols)
        + costs.matrix_product(rows, k, b)
        + k as f64 * costs.matrix_product(batch, cols, rows) / batch as f64;
    let prepare = costs.matrix_product(k, d, rows * cols);

    let (b, d, k) = (b as f64, d as f64, k as f64);
    // A difference counts as a third of a product.
    let entrywise = b * (3.3 * k + 1.3 * b + 1.5 * sides + 20.0) + k * sides / 2.0;
    let passes = 5.0 * k + 3.0 * b + 2.5 * sides;
    let copies = costs.words * (k * b + (k + b) * sides) * COPY / 2.0;
    // Each of the two inversions of a block takes about a hundred scalar products.
    let each = products
        + entrywise * costs.entrywise
        + passes * PASS
        + copies
        + 200.0 * costs.scalar
        + 10.0 * CALL;
    let prepare = prepare
        + (3.0 * d + k) * entries * costs.words * FRESH / 2.0
        + k * (k + 2.0 * d) * costs.entrywise
        + k * 3.0 * CALL;
    let element = costs.words * size_of::<u64>() as f64;
    let (table_bytes, modulus_bytes) =
        ((k + d) * entries * element, k * (b + 2.0 * sides) * element);
    Effort { prepare, each, table_bytes, modulus_bytes }
}
