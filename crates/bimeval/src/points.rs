//! Points, held as one slice for each coordinate; their batches, and the progress through them.

use std::{
    ops::Range,
    sync::atomic::{AtomicUsize, Ordering},
};

use fastpoly::unstable::{raw, threads};

use crate::{Result, Ring, polys::Polys};

/// One slice of elements in normal form for each variable. There is at least one, and all have the
/// same length.
pub(crate) type Points<'a, R> = [&'a [<R as Ring>::Elem]];

/// For each polynomial, its value at each point.
pub(crate) type Values<R> = Vec<Vec<<R as Ring>::Elem>>;

/// Called, from any thread, with the number of points just finished.
pub(crate) type Progress<'a> = &'a (dyn Fn(usize) + Sync);

/// The normal form of a caller's `columns`, unless they are in it.
#[inline(never)]
pub(crate) fn normalised<R: Ring>(ring: &R, columns: &Points<R>) -> Option<Values<R>> {
    let is_normal = |column: &&[R::Elem]| column.iter().all(|a| ring.canonical(a.clone()) == *a);
    // A NaN is never equal to itself, but floats have only one form anyway.
    let differ = ring.is_exact() && !columns.iter().all(is_normal);
    differ.then(|| columns.iter().map(|column| raw::canonical(ring, column)).collect())
}

/// Whether `a` is a float with a part that is NaN.
#[allow(clippy::eq_op)]
pub(crate) fn is_nan<E: PartialEq>(a: &E) -> bool {
    a != a
}

/// False for the infinities and NaNs of floats.
#[inline]
pub(crate) fn is_finite<R: Ring>(ring: &R, a: &R::Elem) -> bool {
    ring.is_zero(&ring.sub(a, a))
}

/// The length of each of the `columns`.
pub(crate) fn lengths<E>(columns: &[impl AsRef<[E]>]) -> Vec<usize> {
    columns.iter().map(|column| column.as_ref().len()).collect()
}

/// Owned coordinates as [`Points`].
pub(crate) fn borrowed<E>(coordinates: &[impl AsRef<[E]>]) -> Vec<&[E]> {
    coordinates.iter().map(AsRef::as_ref).collect()
}

/// The points with numbers in `range`.
pub(crate) fn slice<'a, E>(points: &[&'a [E]], range: Range<usize>) -> Vec<&'a [E]> {
    points.iter().map(|column| &column[range.clone()]).collect()
}

/// The points with these `numbers`.
#[inline(never)]
pub(crate) fn gather<E: Clone>(points: &[&[E]], numbers: &[usize]) -> Vec<Vec<E>> {
    points.iter().map(|column| numbers.iter().map(|&k| column[k].clone()).collect()).collect()
}

/// The `items`, from that with the least `key` up. Those with equal keys keep their order.
pub(crate) fn sorted<T: Clone>(items: &[T], key: impl FnMut(&T) -> u64) -> Vec<T> {
    gather(&[items], &raw::ascending(&mut items.iter().map(key))).remove(0)
}

/// Stores the `found` values of the points with these `numbers`.
#[inline(never)]
pub(crate) fn scatter<E>(values: &mut [E], numbers: &[usize], found: Vec<E>) {
    numbers.iter().zip(found).for_each(|(&k, value)| values[k] = value);
}

/// Stores those of each polynomial.
pub(crate) fn scatter_each<E>(
    values: &mut [impl AsMut<[E]>],
    numbers: &[usize],
    found: Vec<Vec<E>>,
) {
    values
        .iter_mut()
        .zip(found)
        .for_each(|(values, found)| scatter(values.as_mut(), numbers, found));
}

/// Zeros for each of `polys` at `count` points.
#[inline(never)]
pub(crate) fn zeros<R: Ring>(polys: &Polys<R>, count: usize) -> Values<R> {
    (0..polys.len()).map(|_| vec![polys.ring.zero(); count]).collect()
}

/// Given the numbers of some points and these points, writes the values of each polynomial at them.
type OnBatch<'a, E> = &'a (dyn Fn(Range<usize>, &[&[E]], &mut [&mut [E]]) -> Result<()> + Sync);

/// Has `evaluate` write the `values` of each `batch` of points. Batches go to threads if, at `time`
/// nanoseconds a point, that pays. Of several errors the first is reported, whatever the threads do.
#[inline(never)]
pub(crate) fn for_batches<E: Send + Sync>(
    points: &[&[E]],
    values: &mut [Vec<E>],
    (batch, time): (usize, f64),
    evaluate: OnBatch<E>,
) -> Result<()> {
    let (polys, count) = (values.len(), points[0].len());
    if (1..=batch).contains(&count) {
        threads::checkpoint();
        return evaluate(
            0..count,
            points,
            &mut Vec::from_iter(values.iter_mut().map(Vec::as_mut_slice)),
        );
    }
    let mut columns: Vec<_> = values.iter_mut().map(|column| column.chunks_mut(batch)).collect();
    let mut parts = Vec::with_capacity(count.div_ceil(batch) * polys);
    for _ in 0..count.div_ceil(batch) {
        parts.extend(columns.iter_mut().filter_map(Iterator::next));
    }
    let run = |number: usize, values: &mut [&mut [E]]| {
        let numbers = number * batch..number * batch + values[0].len();
        evaluate(numbers.clone(), &slice(points, numbers), values)
    };
    threads::map_chunks(&mut parts, polys, time * batch as f64, &run).into_iter().collect()
}

/// At `most` so many points, but few enough for a short piece of work if each takes `time` nanoseconds.
/// They fill the `lanes`, though.
pub(crate) fn short_batch(most: usize, lanes: usize, time: f64) -> usize {
    const SHORT: f64 = 5e7;
    ((SHORT / time) as usize).clamp(1, most).next_multiple_of(lanes).min(most)
}

/// Replaces the `values` that are `lost` by those that `mend` finds for their numbers, some at a time.
pub(crate) fn for_lost<E>(
    values: &mut [E],
    lost: impl Fn(usize, &E) -> bool,
    mend: &dyn Fn(&[usize]) -> Result<Vec<E>>,
) -> Result<()> {
    const STRETCH: usize = 1 << 16;
    for start in (0..values.len()).step_by(STRETCH) {
        threads::checkpoint();
        let stretch = start..values.len().min(start + STRETCH);
        let numbers: Vec<_> = stretch.filter(|&k| lost(k, &values[k])).collect();
        if !numbers.is_empty() {
            scatter(values, &numbers, mend(&numbers)?);
        }
    }
    Ok(())
}

/// The values of `polys` that `evaluate` writes, in batches of at most `batch` points.
#[inline(never)]
pub(crate) fn in_batches<R: Ring>(
    polys: &Polys<R>,
    points: &Points<R>,
    (batch, time): (usize, f64),
    progress: Progress,
    evaluate: OnBatch<R::Elem>,
) -> Result<Values<R>> {
    let count = points[0].len();
    let batch = batch.min(count.div_ceil(threads::threads_for(time * count as f64))).max(1);
    let mut values = zeros(polys, count);
    for_batches(points, &mut values, (batch, time), &|numbers, points, values| {
        evaluate(numbers, points, values).map(|()| progress(points[0].len()))
    })?;
    Ok(values)
}

/// So many different numbers below `count`, in rising order: one at random from each of `size`
/// equal stretches. It is cheap enough to draw before the smallest evaluation.
pub(crate) fn sample(count: usize, size: usize, seed: u64) -> impl Iterator<Item = usize> {
    let size = size.min(count);
    let (len, longer) = (count / size.max(1), count % size.max(1));
    (0..size).map(move |k| {
        let (start, len) = (k * len + k.min(longer), len + usize::from(k < longer));
        start + ((u128::from(random_word(seed, k)) * len as u128) >> u64::BITS) as usize
    })
}

/// Word `k` of the generator SplitMix64, which needs no time to start.
#[inline]
fn random_word(seed: u64, k: usize) -> u64 {
    let z = seed.wrapping_add((k as u64 + 1).wrapping_mul(0x9e37_79b9_7f4a_7c15));
    let z = (z ^ z >> 30).wrapping_mul(0xbf58_476d_1ce4_e5b9);
    let z = (z ^ z >> 27).wrapping_mul(0x94d0_49bb_1331_11eb);
    z ^ z >> 31
}

/// The progress of an algorithm whose points all get their values at the very end. It reports a share of
/// the estimated time as the same share of the points.
pub(crate) struct Meter<'a> {
    progress: Progress<'a>,
    points_in_a_nanosecond: f64,
    left: AtomicUsize,
}

impl<'a> Meter<'a> {
    /// For so many `points` in `time` nanoseconds.
    pub(crate) fn new(progress: Progress<'a>, points: usize, time: f64) -> Self {
        Self { progress, points_in_a_nanosecond: points as f64 / time, left: points.into() }
    }

    /// For so many `points`, each of which is reported in each of so many `turns` as a nanosecond.
    pub(crate) fn in_turns(progress: Progress<'a>, points: usize, turns: usize) -> Self {
        Self::new(progress, points, points as f64 * turns as f64)
    }

    /// One that reports to nobody.
    pub(crate) fn silent() -> Self {
        Self::new(&|_| (), 0, 1.0)
    }

    /// Work of `time` nanoseconds is done.
    pub(crate) fn advance(&self, time: f64) {
        self.report((time * self.points_in_a_nanosecond) as usize);
    }

    /// Reports what rounding has left over.
    pub(crate) fn finish(self) {
        self.report(usize::MAX);
    }

    fn report(&self, points: usize) {
        let take = |left: usize| Some(left.saturating_sub(points));
        let (Ok(left) | Err(left)) =
            self.left.fetch_update(Ordering::Relaxed, Ordering::Relaxed, take);
        if points.min(left) > 0 {
            (self.progress)(points.min(left));
        }
    }
}
