//! The products of a basis. Most have entries far shorter than a transform, and go by evaluation and
//! interpolation at a few nodes, which are matrix products too.

use fastpoly::unstable::{
    cost::Costs,
    memory::Footprint,
    raw::{self, Bulk, View},
    threads,
};

use self::cost::Route;
use super::Flat;
use crate::{
    KernelChoice, PreparedMatrix, Result, Ring, naive::classical, prepared::RawPreparedMatrix,
};

/// The elements that are tried as the ratio of the nodes. A fifth or more of a field generate it.
const TRIES: u64 = 32;

/// The values in a band of entries.
const BAND: usize = 1 << 13;

/// `a · b`, for factors with at least one coefficient in each entry.
pub(super) fn mul<R: Ring>(
    ring: &R,
    a: &Flat<R::Elem>,
    b: &Flat<R::Elem>,
) -> Result<Flat<R::Elem>> {
    let (shape, len) = ((a.rows, b.cols), a.len + b.len - 1);
    if a.coeffs.is_empty() || b.coeffs.is_empty() {
        return Ok(Flat::collect(ring, shape, len, &mut std::iter::empty()));
    }
    let entries = (a.rows.max(a.cols) * a.cols.max(b.cols)) as f64;
    raw::weigh(Footprint::of(ring).elements(3.0 * entries * len as f64, 0.0))?;
    let (route, _) = cost::Size::of(ring, a).cheapest(b.cols, b.len);
    if route == Route::Nodes
        && let Some(nodes) = Nodes::new(ring, len)
    {
        return Ok(nodes.mul(ring, a, b));
    }
    let peeled = usize::from(a.len == 1 || route == Route::Transforms { peeled: true });
    let high = if peeled < a.len { by_transforms(ring, a, peeled, b)? } else { Vec::new() };
    if peeled == 0 {
        return Ok(Flat::collect(ring, shape, len, &mut high.iter().map(Vec::as_slice)));
    }
    let constants: Vec<_> = a.coeffs.iter().step_by(a.len).cloned().collect();
    let low = classical(
        ring,
        View::new(&constants, a.rows, a.cols),
        View::new(&b.coeffs, b.rows, b.cols * b.len),
    );
    let mut product = Flat::collect(ring, shape, len, &mut low.chunks(b.len));
    for (sum, high) in product.coeffs.chunks_mut(len).zip(high) {
        ring.bulk().add(&mut sum[1..], &high);
    }
    Ok(product)
}

/// The product of `a` with each of the `columns`. They are cut into chunks, which become the columns of
/// one matrix.
pub(super) fn times_columns<R: Ring>(
    ring: &R,
    a: &Flat<R::Elem>,
    columns: Vec<Flat<R::Elem>>,
) -> Result<Vec<Flat<R::Elem>>> {
    let lens: Vec<_> = columns.iter().map(|column| column.len).collect();
    let step = cost::Size::of(ring, a).chunk(&lens);
    let count = lens.iter().map(|len| len.div_ceil(step)).sum();
    let row = |i| columns.iter().flat_map(move |column| column.entry(i, 0).chunks(step));
    let chunks = Flat::collect(ring, (a.cols, count), step, &mut (0..a.cols).flat_map(row));
    drop(columns);
    let (parts, mut next) = (mul(ring, a, &{ chunks })?, 0);

    let assemble = |long: usize| {
        let len = if long == 0 { 0 } else { long + a.len - 1 };
        let mut column = Flat::collect(ring, (a.rows, 1), len, &mut std::iter::empty());
        for (i, sum) in column.coeffs.chunks_mut(len.max(1)).enumerate() {
            for (j, at) in (next..).zip((0..long).step_by(step)) {
                let overlap = parts.len.min(len - at);
                ring.bulk().add(&mut sum[at..at + overlap], &parts.entry(i, j)[..overlap]);
            }
        }
        next += long.div_ceil(step);
        column
    };
    Ok(lens.into_iter().map(assemble).collect())
}

/// The entries of the product of `b` and the quotient of `a` by X^`first`.
fn by_transforms<R: Ring>(
    ring: &R,
    a: &Flat<R::Elem>,
    first: usize,
    b: &Flat<R::Elem>,
) -> Result<Vec<Vec<R::Elem>>> {
    let entries: Vec<_> = a.entries().map(|entry| &entry[first..]).collect();
    let len = cost::Size::of(ring, a).chunking(a.len - first, b.cols, b.len).len;
    PreparedMatrix::from_coeffs(ring, (a.rows, a.cols), &entries, len).mul_coeffs(
        &b.list(),
        b.cols,
        &KernelChoice::Auto,
    )
}

/// Distinct elements of a field, as their Vandermonde matrix and its inverse.
struct Nodes<E> {
    count: usize,
    /// A row for each node.
    powers: Vec<E>,
    /// A row for each degree, and a column for each of Lagrange's polynomials.
    inverse: Vec<E>,
}

impl<E: Clone + Send + Sync> Nodes<E> {
    /// So many powers of some element, unless none that is tried has so high an order.
    fn new<R: Ring<Elem = E>>(ring: &R, count: usize) -> Option<Self> {
        (0..TRIES).find_map(|seed| {
            Self::at(ring, &raw::powers(ring, &ring.random_elements(1, seed)[0], count))
        })
    }

    fn at<R: Ring<Elem = E>>(ring: &R, xs: &[E]) -> Option<Self> {
        let (bulk, count) = (ring.bulk(), xs.len());
        // The coefficients of f = ∏ (X − x), from the highest down.
        let mut f = vec![ring.one()];
        for x in xs {
            let before = f.clone();
            f.push(ring.zero());
            bulk.add_scaled(&mut f[1..], &ring.neg(x), &before);
        }
        // Horner's rule gives the coefficients of each f / (X − x), and once more its value at x.
        let (mut quotients, mut slopes) = (vec![vec![ring.one(); count]], vec![ring.one(); count]);
        for c in &f[1..count] {
            let mut next = quotients[quotients.len() - 1].clone();
            bulk.mul_add(&mut next, xs, &vec![c.clone(); count]);
            bulk.mul_add(&mut slopes, xs, &next);
            quotients.push(next);
        }
        let weights = raw::invert_all(ring, &slopes).ok()?;
        quotients.iter_mut().for_each(|row| bulk.mul(row, &weights));
        quotients.reverse();
        let powers = xs.iter().flat_map(|x| raw::powers(ring, x, count)).collect();
        Some(Self { count, powers, inverse: quotients.concat() })
    }

    fn mul<R: Ring<Elem = E>>(&self, ring: &R, a: &Flat<E>, b: &Flat<E>) -> Flat<E> {
        let (count, rows, inner, cols) = (self.count, a.rows, a.cols, b.cols);
        let (left, right) = (self.values(ring, a), self.values(ring, b));
        let at_node = |k: usize| {
            ring.bulk().matmul(View::new(&left[k], rows, inner), View::new(&right[k], inner, cols))
        };
        let products =
            threads::map_range(count, Costs::of(ring).matrix_product(rows, inner, cols), &at_node);
        drop((left, right));

        let (mut product, band) =
            (Flat::collect(ring, (rows, cols), count, &mut std::iter::empty()), self.band());
        let time = Costs::of(ring).matrix_product(count, count, band);
        threads::map_chunks(&mut product.coeffs, band * count, time, &|k, coeffs| {
            let (entries, mut values) = (coeffs.len() / count, Vec::with_capacity(coeffs.len()));
            products
                .iter()
                .for_each(|at_node| values.extend_from_slice(&at_node[k * band..][..entries]));
            let by_degree = ring
                .bulk()
                .matmul(View::new(&self.inverse, count, count), View::new(&values, count, entries));
            for (entry, coeffs) in coeffs.chunks_mut(count).enumerate() {
                coeffs
                    .iter_mut()
                    .zip(by_degree[entry..].iter().step_by(entries))
                    .for_each(|(c, found)| c.clone_from(found));
            }
        });
        product
    }

    /// For each node, the matrix of the values of `factor`.
    fn values<R: Ring<Elem = E>>(&self, ring: &R, factor: &Flat<E>) -> Vec<Vec<E>> {
        let (count, len) = (self.count, factor.len);
        let mut values: Vec<_> =
            (0..count).map(|_| Vec::with_capacity(factor.rows * factor.cols)).collect();
        for band in factor.coeffs.chunks(self.band() * len) {
            let (entries, powers) =
                (band.len() / len, View::new(&self.powers, count, count).block(0..count, 0..len));
            let found = classical(
                ring,
                powers,
                View::new(&raw::transpose(band, entries, len), len, entries),
            );
            values
                .iter_mut()
                .zip(found.chunks(entries))
                .for_each(|(all, found)| all.extend_from_slice(found));
        }
        values
    }

    /// The entries that change between coefficients and values together, and stay in the cache.
    fn band(&self) -> usize {
        (BAND / self.count).next_multiple_of(48).max(240)
    }
}

/// The estimates.
mod cost {
    use fastpoly::unstable::cost::{ALLOCATION, CALL, COPY};

    use super::*;
    use crate::chunking::Chunking;

    /// The most nodes, whose two matrices are built anew for each product.
    const MAX_NODES: usize = 1 << 10;

    #[derive(Clone, Copy, PartialEq)]
    pub(super) enum Route {
        Nodes,
        /// Degrees tend to be powers of two, whose product just overflows a transform. It fits if the
        /// constant term of the left factor is *peeled* off.
        Transforms {
            peeled: bool,
        },
    }

    /// All that counts of a left factor and its field.
    pub(super) struct Size {
        costs: Costs,
        shape: (usize, usize),
        len: usize,
        nodes: usize,
    }

    impl Size {
        pub(super) fn of<R: Ring>(ring: &R, a: &Flat<R::Elem>) -> Self {
            let nodes = ring.bulk().small_order().map_or(0, |order| MAX_NODES.min(order - 1));
            Self { costs: Costs::of(ring), shape: (a.rows, a.cols), len: a.len, nodes }
        }

        /// The route for a right factor with so many `cols` of length `long`, and its time.
        pub(super) fn cheapest(&self, cols: usize, long: usize) -> (Route, f64) {
            let transforms = |short: usize| {
                let (chunking, entries) = (self.chunking(short, cols, long), self.shape.0 * cols);
                let collecting = entries as f64 * (4.0 * ALLOCATION + (short + long) as f64 * COPY);
                chunking.prepare + cols as f64 * chunking.column + collecting
            };
            let mut routes = vec![(Route::Transforms { peeled: false }, transforms(self.len))];
            if self.len > 1 {
                routes.push((
                    Route::Transforms { peeled: true },
                    transforms(1) + transforms(self.len - 1),
                ));
            }
            if self.len + long - 1 <= self.nodes {
                routes.push((Route::Nodes, self.at_nodes(cols, long)));
            }
            routes.into_iter().min_by(|a, b| a.1.total_cmp(&b.1)).expect("there is a route")
        }

        pub(super) fn chunking(&self, short: usize, cols: usize, long: usize) -> Chunking {
            Chunking::new(&self.costs, self.shape, short, long, cols)
        }

        /// The length of the chunks for columns of these `lens`.
        pub(super) fn chunk(&self, lens: &[usize]) -> usize {
            let longest = lens.iter().copied().fold(1, usize::max);
            let steps =
                (0..6).map(|k| longest.min((self.len.next_power_of_two() << k) - self.len + 1));
            let time = |step: usize| {
                self.cheapest(lens.iter().map(|len| len.div_ceil(step)).sum(), step).1
            };
            steps
                .map(|step| (step, time(step)))
                .min_by(|a, b| a.1.total_cmp(&b.1))
                .expect("six lengths")
                .0
        }

        fn at_nodes(&self, cols: usize, long: usize) -> f64 {
            let (costs, (rows, inner), count) = (&self.costs, self.shape, self.len + long - 1);
            let change = |len: usize, entries: usize| {
                costs.matrix_product(count, len, entries)
                    + 2.0 * COPY * costs.words * (len * entries) as f64
            };
            let setting_up = count as f64 * (5.0 * count as f64 * costs.entrywise + 2.0 * CALL);
            let changes = change(self.len, rows * inner)
                + change(long, inner * cols)
                + change(count, rows * cols);
            setting_up + changes + count as f64 * costs.matrix_product(rows, inner, cols)
        }
    }
}
