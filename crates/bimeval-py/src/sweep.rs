//! Values at few points, read straight off the user's table.
//!
//! The library first copies each polynomial into a form of its own, which only many points repay. A sweep
//! instead substitutes one coordinate after the other in all that is left of the table, with the vector
//! lanes across its columns. So it serves a million small polynomials as well as a single large one.

use std::borrow::Cow;

use bimeval::{Basis, fastpoly::unstable::threads};

use smallvec::SmallVec;

use crate::{
    elements::{Crossing, check_room},
    layout::{Pairing, Table},
    settings::{Interval, Settings, element},
};

/// The columns that go through a rule together, and stay in the first-level cache.
const COLUMNS: usize = 512;

/// The coefficients that stay in the second-level cache while the points take turns.
const CACHED: usize = 1 << 15;

/// The fewest polynomials in a block, which fill a line of the cache.
const LEAST_BLOCK: usize = 8;

/// The rows between two checkpoints.
const ROWS: usize = 1 << 14;

/// Polynomials as the columns of a table, and their points.
pub struct Sweep<'a, R: Crossing> {
    pub ring: &'a R,
    pub coeffs: &'a [R::Elem],
    pub table: &'a Table,
    pub settings: &'a Settings,
    pub coordinates: &'a [&'a [R::Elem]],
    pub pairing: Pairing,
    /// The points of each polynomial.
    pub points: usize,
}

impl<R: Crossing> Sweep<'_, R> {
    /// An empty list that can take the values, if there is room for them and for the work.
    pub fn room(&self) -> bimeval::Result<Vec<R::Elem>> {
        let (table, block) = (self.table, block(self.table, self.points));
        let count = table.count().saturating_mul(self.points);
        // A block is a copy, unless it is the whole table. Then the first axis leaves the most.
        let rows = if block < table.count() { 1 } else { table.shape[0] };
        let is_one_pass = table.size() == rows && self.pairing != Pairing::Own;
        let scratch = if is_one_pass { 0 } else { 2 * block * (table.size() / rows) };
        check_room(self.ring, count.saturating_add(scratch))?;
        let mut values = Vec::with_capacity(count);
        #[cfg(target_os = "linux")]
        ask_for_huge_pages(values.spare_capacity_mut());
        Ok(values)
    }

    /// Appends the `values` of one polynomial after those of the other. No coordinate may be infinite, as
    /// the zeros at the end of an axis would then count.
    pub fn append_values(&self, values: &mut Vec<R::Elem>) {
        let &Self { ring, coeffs, table, points, .. } = self;
        let (count, block) = (table.count(), block(table, points));
        let (mut gathered, mut found) = (Vec::new(), Vec::new());
        for first in (0..count).step_by(block) {
            let width = block.min(count - first);
            if width < count {
                gathered.clear();
                coeffs
                    .chunks(count)
                    .for_each(|row| gathered.extend_from_slice(&row[first..][..width]));
            }
            let columns = if width < count { &gathered } else { coeffs };
            if points == 1 {
                self.append_at(columns, first, 0, values);
                continue;
            }
            values.resize((first + width) * points, ring.zero());
            for point in 0..points {
                self.append_at(columns, first, point, &mut found);
                let places = values[first * points + point..].iter_mut().step_by(points);
                places.zip(found.drain(..)).for_each(|(place, value)| *place = value);
            }
        }
    }

    /// Appends the `values` at one `point` of the polynomials in `columns`, whose numbers start at `first`.
    fn append_at(
        &self,
        columns: &[R::Elem],
        first: usize,
        point: usize,
        values: &mut Vec<R::Elem>,
    ) {
        let (shape, mut rest, mut stride) =
            (&self.table.shape, Cow::Borrowed(columns), self.points);
        for (k, (xs, &len)) in self.coordinates.iter().zip(shape).enumerate() {
            let (axis, mut next) = (Axis::new(self.ring, self.settings, k, len), Vec::new());
            let into = if k + 1 == shape.len() { &mut *values } else { &mut next };
            let node = match self.pairing {
                Pairing::List => point,
                Pairing::Grid => {
                    stride /= xs.len();
                    point / stride % xs.len()
                }
                Pairing::Own => {
                    let own = xs[first * self.points + point..].iter().step_by(self.points);
                    let places: Vec<_> =
                        own.take(rest.len() / len).map(|x| axis.place(x)).collect();
                    return axis.substitute(&rest, |column| &places[column], into);
                }
            };
            let place = axis.place(&xs[node]);
            axis.substitute(&rest, |_| &place, into);
            rest = next.into();
        }
    }
}

/// One variable, with its `len` coefficients.
struct Axis<'a, R> {
    ring: &'a R,
    len: usize,
    basis: Basis,
    /// There is none for monomials at the points as they stand.
    interval: Option<Interval>,
}

impl<'a, R: Crossing> Axis<'a, R> {
    fn new(ring: &'a R, settings: &Settings, number: usize, len: usize) -> Self {
        // Up to the first degree all bases are the same.
        let basis = if len > 2 { settings.basis } else { Basis::Monomial };
        let interval = match (&settings.domain, basis) {
            (Some(domain), _) => Some(domain[number]),
            (None, Basis::Monomial) => None,
            (None, _) => Interval::new(-1.0, 1.0),
        };
        Self { ring, len, basis, interval }
    }

    #[inline]
    fn place(&self, x: &R::Elem) -> Place<R::Elem> {
        let (side, offset) = match (&self.interval, self.basis) {
            (None, _) => (0.0, self.ring.canonical(x.clone())),
            (Some(interval), Basis::Monomial) => (0.0, interval.image(self.ring, x)),
            (Some(interval), _) => interval.parts(self.ring, x),
        };
        Place { side, offset }
    }

    /// Appends the `values` of the columns of a `table` that has a row for each term, each at its `place`.
    fn substitute<'p>(
        &self,
        table: &[R::Elem],
        place: impl Fn(usize) -> &'p Place<R::Elem>,
        values: &mut Vec<R::Elem>,
    ) where
        R::Elem: 'p,
    {
        let &Self { ring, len, basis, .. } = self;
        let (width, before, mut carries) =
            (table.len() / len, values.len(), SmallVec::<[_; 8]>::new());
        values.reserve(width);
        for start in (0..width).step_by(COLUMNS) {
            let row = |k: usize| &table[k * width..][start..width.min(start + COLUMNS)];
            let place = |column: usize| place(start + column);
            // The product with zero hands on a NaN, even if its variable does not occur.
            let leading = |(column, c)| horner_step(ring, &ring.zero(), place(column), c);
            let tops = row(len - 1).iter().enumerate().map(leading);
            if len == 2 {
                // Memory is all that this waits for, and two rows at once come faster.
                let steps = tops.zip(row(0)).enumerate();
                values
                    .extend(steps.map(|(column, (b, c))| horner_step(ring, &b, place(column), c)));
                continue;
            }
            values.extend(tops);
            let values = &mut values[before + start..];
            if basis != Basis::Monomial {
                carries.clear();
                carries
                    .extend(values.iter().enumerate().map(|(k, b)| first_carry(ring, b, place(k))));
            }
            for k in (0..len - 1).rev() {
                if k % ROWS == 0 {
                    threads::checkpoint();
                }
                let entries = values.iter_mut().zip(row(k)).enumerate();
                let beta = match basis {
                    Basis::Monomial => {
                        entries.for_each(|(column, (b, c))| {
                            *b = horner_step(ring, b, place(column), c)
                        });
                        continue;
                    }
                    Basis::Legendre => k as f64 / (k + 1) as f64,
                    _ => k.min(1) as f64,
                };
                for ((column, (b, c)), carry) in entries.zip(&mut carries[..]) {
                    clenshaw_step(ring, (b, carry), beta, place(column), c);
                }
            }
        }
    }
}

/// A point t = s + e. For a series, s is the nearest of −1, 0 and 1, and otherwise zero.
struct Place<E> {
    side: f64,
    offset: E,
}

#[inline]
fn horner_step<R: Crossing>(ring: &R, b: &R::Elem, t: &Place<R::Elem>, c: &R::Elem) -> R::Elem {
    ring.add(&ring.mul(b, &t.offset), &ring.canonical(c.clone()))
}

/// From bₖ₊₁ to bₖ = cₖ + (1 + βₖ)·t·bₖ₊₁ − βₖ₊₁·bₖ₊₂.
///
/// Near ±1 that difference cancels, and the error would grow with the square of the degree. So, as
/// Reinsch does, the `carry` is s·bₖ₊₁ − βₖ₊₁·bₖ₊₂, which has a recurrence without that cancellation.
#[inline]
fn clenshaw_step<R: Crossing>(
    ring: &R,
    (b, carry): (&mut R::Elem, &mut R::Elem),
    beta: f64,
    t: &Place<R::Elem>,
    c: &R::Elem,
) {
    let sum = ring.add(&ring.add(c, carry), &ring.mul(b, &times(ring, 1.0 + beta, &t.offset)));
    (*b, *carry) = match (beta == 0.0, t.side == 0.0) {
        (true, _) => (sum, ring.zero()),
        (_, true) => (sum, times(ring, -beta, b)),
        _ => (ring.add(&sum, &times(ring, t.side * beta, b)), times(ring, t.side, &sum)),
    };
}

/// What [`clenshaw_step`] carries on from the `leading` coefficient.
#[inline]
fn first_carry<R: Crossing>(ring: &R, leading: &R::Elem, t: &Place<R::Elem>) -> R::Elem {
    if t.side == 0.0 { ring.zero() } else { times(ring, t.side, leading) }
}

#[inline]
fn times<R: Crossing>(ring: &R, factor: f64, a: &R::Elem) -> R::Elem {
    ring.mul(&element(ring, factor.into()), a)
}

/// As numpy does for its arrays. The faults of small pages would take longer than a sweep.
#[cfg(target_os = "linux")]
#[allow(unsafe_code)]
fn ask_for_huge_pages<T>(memory: &mut [T]) {
    const HUGE_PAGE: usize = 2 << 20;
    let (start, bytes) = (memory.as_mut_ptr().cast::<u8>(), size_of_val(memory));
    if bytes >= 2 * HUGE_PAGE {
        let skipped = start.addr().next_multiple_of(HUGE_PAGE) - start.addr();
        let (first, len) = (start.wrapping_add(skipped), (bytes - skipped) / HUGE_PAGE * HUGE_PAGE);
        // SAFETY: these whole pages lie within `memory`, and this advice changes none of their contents.
        unsafe { libc::madvise(first.cast(), len, libc::MADV_HUGEPAGE) };
    }
}

/// The polynomials that are swept together. A single pass over the table gains nothing from the cache.
fn block(table: &Table, points: usize) -> usize {
    if points == 1 && table.shape.len() == 1 {
        return table.count().max(1);
    }
    (CACHED / table.size()).clamp(LEAST_BLOCK, COLUMNS).min(table.count()).max(1)
}

/// The estimates, in nanoseconds.
pub mod cost {
    use super::*;

    /// What a sweep pays for each row of a block, and for each axis.
    const ROW: f64 = 4.0;
    const AXIS: f64 = 40.0;

    /// What the library pays before its first value: for a call, a polynomial and a coefficient.
    const CALL: f64 = 1500.0;
    const POLYNOMIAL: f64 = 300.0;
    const COPY: f64 = 2.0;

    /// How many times as fast the library then is.
    const GAIN: f64 = 4.0;

    /// Whether a sweep beats the library at so many `points`, if one coefficient takes it a `step`.
    pub fn pays(table: &Table, points: usize, step: f64) -> bool {
        let blocks = table.count().div_ceil(block(table, points).min(COLUMNS)) as f64;
        let (count, size, points) = (table.count() as f64, table.size() as f64, points as f64);
        let axes: f64 = table.shape.iter().map(|&len| AXIS + ROW * len as f64).sum();
        let steps = points * count * size * step;
        steps + points * blocks * axes <= CALL + count * (POLYNOMIAL + size * COPY) + steps / GAIN
    }
}
