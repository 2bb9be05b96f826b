//! Tables of roots of unity.

use std::{
    fmt,
    sync::{
        OnceLock,
        atomic::{AtomicU32, Ordering},
    },
};

use bytemuck::{cast_slice, cast_slice_mut};

use crate::{
    Channel, Line, is_prime,
    lanes::{Lanes, Modulus},
    mul_mod, pow_mod,
};

/// log₂ of the fewest roots that a table holds, if the field has as many.
const MIN_TABLE_LOG: u32 = 9;

/// The most roots that a table holds. Tables are kept as long as their prime, which for those of
/// the residue systems is for good; with these it takes 32 MB, and all shorter ones as much again.
pub const MAX_TABLE: usize = 1 << 20;

/// The roots of unity of one prime, tabulated when first needed.
///
/// Root `k` splits *block* `k`, the residues modulo `X²ʰ − w[k]²`, into block `2k`, modulo
/// `Xʰ − w[k]`, and block `2k + 1`, modulo `Xʰ + w[k]`. The same table serves every length.
pub(crate) struct Roots {
    pub(crate) modulus: Modulus,
    pub(crate) two_adicity: u32,
    /// By log₂ of the number of roots: the roots, and their inverses.
    tables: [OnceLock<[Table; 2]>; Modulus::WIDE_BITS as usize],
    /// The number of the largest table so far.
    largest: AtomicU32,
}

/// Residues, not in Montgomery form, with their quotients.
#[derive(Clone, Debug)]
pub(crate) struct Table {
    pub(crate) values: Vec<Line>,
    pub(crate) quotients: Vec<Line>,
}

/// The twiddles of any tree of blocks, in which block `k` splits into blocks `2k` and `2k + 1`; and those
/// of the way back.
#[derive(Debug)]
pub struct NodeTable(pub(crate) [Table; 2]);

impl Channel {
    /// The table of the first `count` roots of unity.
    pub fn table_of_roots(&self, count: usize) -> NodeTable {
        let lines = count.div_ceil(self.per_line());
        NodeTable(self.roots.tables(count).each_ref().map(|Table { values, quotients }| Table {
            values: values[..lines].to_vec(),
            quotients: quotients[..lines].to_vec(),
        }))
    }

    /// The table in which block `k ≥ 1` is split by `(x + wy, x − wy)`, for `w = twiddles[k]`.
    pub fn node_table(&self, twiddles: &[u64], inverses: &[u64]) -> NodeTable {
        NodeTable([twiddles, inverses].map(|words| self.roots.tabulate(words)))
    }
}

/// A [`Table`], as seen by one kind of lanes.
#[derive(Clone, Copy)]
pub(crate) struct Twiddles<'a, L: Lanes> {
    lanes: L,
    values: &'a [L::Word],
    quotients: &'a [L::Word],
}

impl Roots {
    pub(crate) fn new(modulus: Modulus) -> Self {
        let two_adicity = if is_prime(modulus.p) { (modulus.p - 1).trailing_zeros() } else { 0 };
        Self {
            modulus,
            two_adicity,
            tables: [const { OnceLock::new() }; _],
            largest: AtomicU32::new(0),
        }
    }

    /// At least the first `count` roots, and their inverses.
    pub(crate) fn tables(&self, count: usize) -> &[Table; 2] {
        let needed = count.next_power_of_two().ilog2();
        assert!(needed < self.two_adicity, "the modulus has too few roots of unity");
        let log = needed.max(MIN_TABLE_LOG).min(self.two_adicity - 1);
        // Transforms of all lengths share the largest table, and so the cache.
        let log = log.max(self.largest.load(Ordering::Relaxed));
        self.tables[log as usize].get_or_init(|| {
            let p = self.modulus.p;
            let root = self.of_order(log + 1);
            let tables = [root, pow_mod(root, p - 2, p)].map(|root| self.table(root, log));
            self.largest.fetch_max(log, Ordering::Relaxed);
            tables
        })
    }

    /// The root of order 2^`log`. Each is the square of the next.
    pub(crate) fn of_order(&self, log: u32) -> u64 {
        assert!(log <= self.two_adicity, "the modulus has too few roots of unity");
        let p = self.modulus.p;
        let is_square = |a: &u64| pow_mod(*a, (p - 1) / 2, p) == 1;
        let generator = (2..p).find(|a| !is_square(a)).expect("half of all units are");
        pow_mod(generator, (p - 1) >> log, p)
    }

    /// The first 2^`log` powers of `root`, in bit-reversed order.
    fn table(&self, root: u64, log: u32) -> Table {
        let p = self.modulus.p;
        let mut powers = vec![1];
        for level in (0..log).rev() {
            let step = pow_mod(root, 1 << level, p);
            for k in 0..powers.len() {
                powers.push(mul_mod(powers[k], step, p));
            }
        }
        self.tabulate(&powers)
    }

    fn tabulate(&self, words: &[u64]) -> Table {
        let quotients = words.iter().map(|&w| self.modulus.constant(w).quotient);
        Table { values: self.lines(words.iter().copied()), quotients: self.lines(quotients) }
    }

    fn lines(&self, words: impl ExactSizeIterator<Item = u64>) -> Vec<Line> {
        let narrow = self.modulus.is_narrow();
        let mut lines = vec![Line::default(); words.len().div_ceil(if narrow { 16 } else { 8 })];
        for (k, word) in words.enumerate() {
            match narrow {
                true => cast_slice_mut(&mut lines)[k] = word as u32,
                false => cast_slice_mut(&mut lines)[k] = word,
            }
        }
        lines
    }
}

impl fmt::Debug for Roots {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Roots(2^{})", self.two_adicity)
    }
}

impl<'a, L: Lanes> Twiddles<'a, L> {
    #[inline(always)]
    pub(crate) fn new(lanes: L, table: &'a Table) -> Self {
        let values = cast_slice(&table.values);
        Self { lanes, values, quotients: &cast_slice(&table.quotients)[..values.len()] }
    }

    /// The `count` roots from number `first` on, so that one check of bounds serves them all.
    #[inline(always)]
    pub(crate) fn range(&self, first: usize, count: usize) -> Self {
        let (values, quotients) =
            (&self.values[first..][..count], &self.quotients[first..][..count]);
        Self { lanes: self.lanes, values, quotients }
    }

    /// Root `first + i % K` in lane `i`.
    #[inline(always)]
    pub(crate) fn get<const K: usize>(&self, first: usize) -> L::Factor {
        let (lanes, range) = (self.lanes, first..first + K);
        let values = lanes.repeat::<K>(&self.values[range.clone()]);
        lanes.factor(values, lanes.repeat::<K>(&self.quotients[range]))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{Buffer, Channel, Simd};

    #[test]
    fn a_long_transform_leaves_no_long_table() {
        let channel = Channel::new(998_244_353, Simd::best()).unwrap();
        let mut plane = Buffer::zeroed(4 * MAX_TABLE / channel.per_line());
        channel.forward(&mut plane, 1, 0);
        assert_eq!(1 << channel.roots.largest.load(Ordering::Relaxed), crate::twist::BLOCK_LEN / 2);
    }
}
