//! How long the chunks of a long right factor should be.

use fastpoly::unstable::cost::{COPY, Costs};

/// Chunks are multiplied this many at a time, or half as many as the matrix has columns: enough to
/// repay reading it, and few enough to stay in the cache.
pub(crate) const CHUNKS_AT_A_TIME: usize = 32;

/// The chunks at a time in a single product, which would not repay more fresh memory.
pub(crate) const CHUNKS_FOR_ONE_USE: usize = 16;

/// Reading an entry of the matrix costs as much as this many multiply-adds with it.
const READING: f64 = 6.0;

/// How much longer a transform takes if it is kept.
const FRESH_MEMORY: f64 = 1.5;

/// The length of the transforms for a product by chunks, with its estimated times in nanoseconds.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Chunking {
    /// The length; one for a matrix of constants.
    pub len: usize,
    /// The time to transform the matrix.
    pub prepare: f64,
    /// The time for each column of the right factor.
    pub column: f64,
}

impl Chunking {
    /// The best for a matrix of this `shape` with entries of length `short`, times `columns`
    /// columns with entries of length `long`.
    pub fn new(
        costs: &Costs,
        shape: (usize, usize),
        short: usize,
        long: usize,
        columns: usize,
    ) -> Self {
        let (entries, sides) = (shape.0 as f64 * shape.1 as f64, shape.0 as f64 + shape.1 as f64);
        let long = long.max(1);
        if short <= 1 {
            let column =
                long as f64 * (entries * costs.matmul + sides * (costs.matmul_entry + COPY / 2.0));
            return Self { len: 1, prepare: entries * costs.matmul_entry, column };
        }

        let with_len = |len: usize| {
            let (chunks, transform) = (long.div_ceil(len - short + 1), costs.transform(len));
            let together = (chunks * columns).clamp(1, CHUNKS_AT_A_TIME) as f64;
            let products =
                entries * costs.pointwise(len, 2 * short * shape.1) * (1.0 + READING / together);
            Self {
                len,
                prepare: entries * transform * FRESH_MEMORY,
                column: chunks as f64 * (sides * transform + products),
            }
        };
        let whole = costs.fit(short + long.min(8 * short) - 1);
        let lens = std::iter::successors(Some(whole), |len| Some(len / 2));
        let total = |c: &Self| c.prepare + c.column * columns as f64;
        let candidates = lens.take_while(|&len| len >= costs.fit(short)).map(with_len);
        candidates.min_by(|a, b| total(a).total_cmp(&total(b))).expect("the whole product fits")
    }
}
