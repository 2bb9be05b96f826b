//! Whether the sizes of a caller's arguments fit together.

use crate::{Basis, Error, MPoly, Options, Result, Ring};

/// The most variables that can be evaluated. No more can occur in a dense array, and the
/// algorithms recurse on them.
const MAX_VARIABLES: usize = 64;

/// An error if a polynomial in so many variables cannot be evaluated.
pub(crate) fn variables(count: usize) -> Result<()> {
    match count {
        ..=MAX_VARIABLES => Ok(()),
        more => Err(Error::invalid(format!(
            "the polynomial has {more} variables, and at most {MAX_VARIABLES} can be evaluated"
        ))),
    }
}

/// An error unless `p`, which has this `number` in a list, lies over `ring` and has so many `variables`.
pub(crate) fn member<R: Ring>(
    number: usize,
    p: &MPoly<R>,
    ring: &R,
    variables: usize,
) -> Result<()> {
    let reason = if p.ring() != ring {
        format!("is over {:?}, where {ring:?} is expected", p.ring())
    } else if p.variables() != variables {
        format!("has {} variables, where {variables} are expected", p.variables())
    } else {
        return Ok(());
    };
    Err(Error::Mismatch { number, reason })
}

/// An error unless there is a coordinate for each of the `variables`, and their `lengths` are equal.
pub(crate) fn points(variables: usize, lengths: &[usize]) -> Result<()> {
    if lengths.len() != variables {
        return Err(Error::invalid(format!(
            "the polynomial has {variables} variables, but the points have {} coordinates",
            lengths.len()
        )));
    }
    match lengths.iter().find(|&&other| other != lengths[0]) {
        None => Ok(()),
        Some(other) => Err(Error::invalid(format!(
            "one coordinate is given for {} points, and another for {other}",
            lengths[0]
        ))),
    }
}

/// The number of points, unless there is no coordinate or their `lengths` differ.
pub(crate) fn coordinates(lengths: &[usize]) -> Result<usize> {
    let count =
        lengths.first().ok_or_else(|| Error::invalid("a point needs at least one coordinate"))?;
    points(lengths.len(), lengths).map(|()| *count)
}

/// An error if the `options` make no sense.
pub(crate) fn options(options: &Options) -> Result<()> {
    match options.block {
        Some(0) => Err(Error::invalid("a block needs at least one point")),
        _ if options.domain.is_some() && options.basis == Basis::Monomial => {
            Err(Error::invalid("a domain needs the basis chebyshev or legendre"))
        }
        _ => Ok(()),
    }
}

/// An error unless coordinates of these `lengths` are as many points as there are `values`.
pub(crate) fn samples(lengths: &[usize], values: usize) -> Result<()> {
    let Some(&count) = lengths.first() else {
        return Err(Error::invalid("a sample needs at least one coordinate"));
    };
    points(lengths.len(), lengths)?;
    if values != count {
        return Err(Error::invalid(format!("{values} values for {count} points")));
    }
    Ok(())
}

/// The nodes of a grid with axes of these `lengths`, if there is one for each of the `variables`, and
/// the nodes can be counted.
pub(crate) fn grid(variables: usize, lengths: &[usize]) -> Result<usize> {
    if lengths.len() != variables {
        return Err(Error::invalid(format!(
            "the polynomial has {variables} variables, but the grid has {} axes",
            lengths.len()
        )));
    }
    let count = lengths.iter().try_fold(1, |count: usize, &len| count.checked_mul(len));
    Ok(count.ok_or(fastpoly::Error::TooLarge)?)
}

/// An error unless so many `values` fill a grid of this `shape`.
pub(crate) fn grid_values(shape: &[usize], values: usize) -> Result<()> {
    let size = shape.iter().try_fold(1, |size: usize, &len| size.checked_mul(len));
    if shape.is_empty() || size != Some(values) {
        let reason = format!("{values} values do not fill a grid of shape {shape:?}");
        return Err(Error::invalid(reason));
    }
    Ok(())
}

/// An error unless `shape` is that of a polynomial in so many `variables`, which could be addressed.
pub(crate) fn shape(shape: &[usize], variables: usize) -> Result<()> {
    let size = shape.iter().try_fold(1, |size: i64, &len| size.checked_mul(len.try_into().ok()?));
    match size {
        _ if shape.len() != variables => Err(Error::invalid(format!(
            "the shape has {} lengths, but the points have {variables} coordinates",
            shape.len()
        ))),
        Some(0) => Err(Error::invalid("a shape needs at least one coefficient in each variable")),
        Some(_) => Ok(()),
        None => Err(fastpoly::Error::TooLarge.into()),
    }
}

/// An error unless coordinates of these `lengths` are points in the plane, as many as there are
/// `multiplicities`, and the `weights` are positive.
pub(crate) fn zeros(lengths: &[usize], multiplicities: usize, weights: [u32; 2]) -> Result<()> {
    points(2, lengths)?;
    if multiplicities != lengths[0] {
        Err(Error::invalid(format!("{multiplicities} multiplicities for {} points", lengths[0])))
    } else if weights.contains(&0) {
        Err(Error::invalid("the weights must be positive"))
    } else {
        Ok(())
    }
}
