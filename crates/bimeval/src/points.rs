//! Points, held as one slice for each coordinate.

use std::{borrow::Cow, ops::Range};

use fastpoly::raw;

use crate::{Error, Result, Ring};

/// One slice of elements in normal form for each variable. There is at least one, and all have the
/// same length.
pub(crate) type Points<'a, R> = [&'a [<R as Ring>::Elem]];

/// Is told, from any thread, how many more points have their values.
pub(crate) type Progress<'a> = &'a (dyn Fn(usize) + Sync);

/// The coordinates that a caller gave for a polynomial in so many `variables`, in normal form.
///
/// # Errors
/// Unless there is a slice for each variable, and all have the same length.
pub(crate) fn checked<'a, R: Ring>(
    ring: &R,
    variables: usize,
    coordinates: &[&'a [R::Elem]],
) -> Result<Vec<Cow<'a, [R::Elem]>>> {
    if coordinates.len() != variables || variables == 0 {
        return Err(Error::invalid(format!(
            "the polynomial has {variables} variables, but the points have {} coordinates",
            coordinates.len()
        )));
    }
    if let Some(other) = coordinates.iter().find(|other| other.len() != coordinates[0].len()) {
        return Err(Error::invalid(format!(
            "one coordinate is given for {} points, and another for {}",
            coordinates[0].len(),
            other.len()
        )));
    }
    // A NaN is never equal to itself, but floats have only one form anyway.
    let is_normal = |a: &R::Elem| !ring.is_exact() || ring.canonical(a.clone()) == *a;
    let normal = |&column: &&'a [R::Elem]| match column.iter().all(is_normal) {
        true => Cow::Borrowed(column),
        false => Cow::Owned(raw::canonical(ring, column)),
    };
    Ok(coordinates.iter().map(normal).collect())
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
pub(crate) fn gather<E: Clone>(points: &[&[E]], numbers: &[usize]) -> Vec<Vec<E>> {
    points.iter().map(|column| numbers.iter().map(|&k| column[k].clone()).collect()).collect()
}

/// Stores the `found` values of the points with these `numbers`.
pub(crate) fn scatter<E>(values: &mut [E], numbers: &[usize], found: Vec<E>) {
    numbers.iter().zip(found).for_each(|(&k, value)| values[k] = value);
}

/// The values that `evaluate` writes for each `batch` of points. Batches go to threads if, at
/// `time` nanoseconds a point, that pays.
pub(crate) fn in_batches<R: Ring>(
    ring: &R,
    points: &Points<R>,
    (batch, time): (usize, f64),
    progress: Progress,
    evaluate: impl Fn(&Points<R>, &mut [R::Elem]) -> Result<()> + Sync,
) -> Result<Vec<R::Elem>> {
    let count = points[0].len();
    let threads = raw::threads_for(time * count as f64);
    let batch = batch.min(count.div_ceil(threads)).max(1);
    let run = |(number, values): (usize, &mut [R::Elem])| {
        evaluate(&slice(points, number * batch..number * batch + values.len()), values)
            .map(|()| progress(values.len()))
    };
    let mut values = vec![ring.zero(); count];
    let batches = values.chunks_mut(batch).enumerate();
    raw::map_on_threads(batches, time * batch as f64, run).into_iter().collect::<Result<()>>()?;
    Ok(values)
}
