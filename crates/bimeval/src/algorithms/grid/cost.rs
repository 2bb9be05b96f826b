//! The methods along one axis, and their estimates in nanoseconds for so many `fibres` at `count` nodes.

use fastpoly::unstable::{
    cost::{CALL, COPY, Costs, FRESH, INSERT, PASS},
    transform::{Groups, MIN_TRANSFORM},
};

use super::sweep::Fibres;
use crate::terms::Outline;

/// The fibres in one matrix product: enough to repay packing the matrix.
pub(super) const MATRIX_WIDTH: usize = 256;

/// The fibres that go down a tree once it is built.
pub(super) const TREE_WIDTH: usize = 128;

/// The fibres that go through groups together.
pub(super) const GROUP_WIDTH: usize = Groups::<()>::WIDTH;

/// Fewer nodes or fibres than this cost as much in the vector lanes as this many.
pub(super) const LANES: usize = 32;

/// The most entries in a table that is larger than the result.
const MAX_TABLE: usize = 1 << 22;

/// The least number of nodes in a group, which fills a cache line of narrow residues, and the
/// greatest that is tried.
const GROUP_SIZES: [usize; 2] = [16, 512];

/// A method along one axis. The costs are for one polynomial of length n at n nodes.
#[derive(Clone)]
pub(super) enum Along {
    /// Horner's rule: n².
    Horner,
    /// A product with the matrix of the powers of the nodes: n².
    Matrix,
    /// A subproduct tree of depth two, with this many nodes in a group: n^1.5.
    Groups(usize),
    /// Subproduct trees: M(n) log n.
    Trees,
    /// The chirp transform, given the place of each node in their geometric progression: M(n).
    Chirp(Vec<usize>),
    /// One number-theoretic transform, given where it has the value at each node: n log n.
    Ntt(Vec<usize>),
}

impl Along {
    pub(super) fn name(&self) -> &'static str {
        match self {
            Self::Horner => "horner",
            Self::Matrix => "matrix",
            Self::Groups(_) => "groups",
            Self::Trees => "trees",
            Self::Chirp(_) => "chirp",
            Self::Ntt(_) => "ntt",
        }
    }
}

/// The fastest of the methods that ask nothing of the nodes, with its time.
pub(super) fn for_any_nodes(
    costs: &Costs,
    fibres: Fibres,
    count: usize,
    outline: Outline,
) -> (Along, f64) {
    let room = MAX_TABLE.max(fibres.count.saturating_mul(count));
    let mut best = (Along::Horner, horner(costs, fibres, count));
    let mut consider = |method: Along, time| {
        if outline.weigh(method.name(), time) < outline.weigh(best.0.name(), best.1) {
            best = (method, time);
        }
    };
    if count.saturating_mul(fibres.len) <= room {
        consider(Along::Matrix, matrix(costs, fibres, count));
    }
    let [least, greatest] = GROUP_SIZES;
    if costs.is_exact && count.min(fibres.len) > least {
        consider(Along::Trees, trees(costs, fibres, count));
        for size in (least.ilog2()..=greatest.min(fibres.len).ilog2()).map(|log| 1 << log) {
            if let Some(time) = groups(costs, fibres, count, size, room) {
                consider(Along::Groups(size), time);
            }
        }
    }
    (best.0, best.1 + copies(costs, fibres, count))
}

/// Moving the fibres into panels, and their images to fresh memory.
pub(crate) fn copies(costs: &Costs, fibres: Fibres, count: usize) -> f64 {
    fibres.count as f64 * costs.words * (fibres.len as f64 * 0.8 * COPY + count as f64 * FRESH)
}

pub(super) fn horner(costs: &Costs, fibres: Fibres, count: usize) -> f64 {
    let len = fibres.len as f64;
    let step = (count.max(LANES) as f64 * costs.horner).min(count as f64 * costs.scalar);
    fibres.count as f64 * (len * step + COPY * (len + count as f64) + 2.0 * PASS)
}

fn matrix(costs: &Costs, fibres: Fibres, count: usize) -> f64 {
    /// Packing or unpacking one row of a matrix, beside its entries.
    const ROW: f64 = 2.5 * PASS;

    let (width, panels) = (fibres.count as f64, fibres.count.div_ceil(MATRIX_WIDTH) as f64);
    let (size, sides) = (count as f64 * fibres.len as f64, (count + fibres.len) as f64);
    let product = (width.max(costs.matmul_width as f64) * costs.matmul).min(width * costs.scalar);
    size * (costs.entrywise + COPY + product + panels * (costs.matmul_entry + costs.left_entry))
        + sides * (width * costs.matmul_entry + 1.5 * panels * ROW)
        + fibres.len as f64 * PASS
}

pub(super) fn trees(costs: &Costs, fibres: Fibres, count: usize) -> f64 {
    // Building a tree takes as long as going down it.
    let passes = (fibres.count + fibres.count.div_ceil(TREE_WIDTH)) as f64;
    passes * costs.multipoint(fibres.len, count) / 2.0
        + fibres.count as f64 * COPY * (fibres.len + count) as f64
}

/// `None` if the ring has no planes, or the tables would take more than `room` entries.
fn groups(costs: &Costs, fibres: Fibres, count: usize, size: usize, room: usize) -> Option<f64> {
    /// Finishing a sum of products and moving it, in multiply-adds.
    const SUM_OVERHEAD: f64 = 8.0;

    let planes = costs.planes(2 * size, fibres.len.max(size))?;
    let (b, chunks) = (size as f64, fibres.len.div_ceil(size) as f64);
    let groups = count.div_ceil(size) as f64;
    let transform = planes.count * 2.0 * b * (2.0 * b).log2() * planes.lanes.level;
    let terms = groups * b * (2.0 * chunks + b + 3.0 * SUM_OVERHEAD);
    let fibre = (chunks + groups) * transform
        + (chunks + 3.0 * groups) * b * costs.plane_entry
        + planes.count * terms * planes.lanes.multiply_add;
    let group = 2.0 * costs.poly_mul(fibres.len)
        + chunks * (transform + 4.0 * b * COPY)
        + b * (8.0 * PASS + b * (2.0 * costs.entrywise + costs.plane_entry + COPY));
    let time = fibres.count.next_multiple_of(GROUP_WIDTH) as f64 * fibre + groups * group;
    (terms <= room as f64).then_some(time)
}

pub(super) fn chirp(costs: &Costs, fibres: Fibres, count: usize) -> f64 {
    /// Recognising a progression and making its tables, in scalar operations for each term.
    const TABLES: f64 = 10.0;

    let terms = count + fibres.len - 1;
    let transform = costs.poly_mul(terms.next_power_of_two() / 2) / 3.0;
    let fibre = 2.0 * transform + terms as f64 * 2.0 * costs.entrywise;
    let tables = TABLES * terms as f64 * costs.scalar + fibres.transform_width() as f64 * transform;
    fibres.count as f64 * fibre + tables
}

/// `None` unless the ring has a transform of its own.
pub(super) fn coset(costs: &Costs, fibres: Fibres, count: usize) -> Option<f64> {
    let len = count.next_power_of_two().max(MIN_TRANSFORM);
    let (lanes, len) =
        (costs.planes(len, 1).filter(|planes| planes.own.is_some())?.lanes, len as f64);
    let fibre = len * len.log2() * lanes.level + (fibres.len as f64 + len) * 3.0 * lanes.entrywise;
    Some(fibres.count as f64 * fibre + len * INSERT + 5.0 * CALL)
}
