//! `bimeval interpolate`.

use bimeval::{MPoly, unstable};
use bimeval_cli::{CellRing, Error, Result, input::display_name, output::Output, progress};

use crate::{
    args::Interpolate,
    polynomial::{Named, check_result_size},
    report::{Phase, Stopwatch, warn},
    samples,
};

/// The residual, relative to the largest value, from which a result over floats gets a warning.
const TOLERANCE: f64 = 1e-6;

pub fn run<R: CellRing>(ring: &R, args: &Interpolate, output: Output) -> Result<()> {
    let (common, mut stopwatch) = (&args.result.common, Stopwatch::start());
    let shape: Vec<_> = args.shape.iter().map(|len| len.get()).collect();
    check_result_size(&shape, common.max_coefficients)?;
    let usual = if shape.is_empty() { 2 } else { shape.len() };
    let (selection, file) =
        (samples::selection(common, &args.columns, usual, true)?, display_name(&args.samples));
    let mut batch = samples::read(ring, &args.samples, &selection, common)?;
    stopwatch.end(Phase::ReadPoints);
    let (variables, dimension) = (selection.variables.clone(), selection.variables.len());
    let columns = batch.complete(ring, dimension + 1);
    let (points, values) = (&columns[..dimension], columns[dimension]);
    progress::doing("interpolating");
    let (algorithm, poly) = if shape.is_empty() {
        ("grid", bimeval::interpolate(ring, points, values))
    } else {
        progress::expect(values.len() as u64);
        (
            "relations",
            unstable::interpolate_shape_with_progress(
                ring,
                points,
                values,
                &shape,
                &progress::advance,
            ),
        )
    };
    let result = Named { poly: poly.map_err(|error| no_polynomial(&file, error))?, variables };
    check_result_size(result.poly.shape(), common.max_coefficients)?;
    if !ring.is_exact() {
        miss(&result.poly, &columns)?.inspect(|miss| warn(format_args!("{file}: {miss}")));
    }
    stopwatch.end(Phase::Compute);
    result.write(&args.result, output)?;
    stopwatch.end_with_polynomial(common, algorithm, result.poly.shape());
    Ok(())
}

/// A warning if `p`, over floats, is far from the samples in `columns`.
fn miss<R: CellRing>(p: &MPoly<R>, columns: &[&[R::Elem]]) -> Result<Option<String>> {
    let (ring, (coordinates, values)) = (p.ring(), columns.split_at(p.variables()));
    let size = |a: &R::Elem| R::magnitude(a).filter(|size| !size.is_nan()).unwrap_or(f64::INFINITY);
    let found = bimeval::evaluate(p, coordinates)?;
    let residuals = found.iter().zip(values[0]).map(|(found, value)| size(&ring.sub(found, value)));
    let residual = residuals.fold(0.0, f64::max);
    let largest = values[0].iter().map(size).fold(0.0, f64::max);
    Ok((residual > TOLERANCE * largest).then(|| {
        format!(
            "in floats the result misses its samples, with a residual of {residual:.1e} where the \
         values reach {largest:.1e}: use --ring Q, or move the nodes close to 0"
        )
    }))
}

#[cold]
fn no_polynomial(file: &str, error: bimeval::Error) -> Error {
    match error {
        bimeval::Error::NotIntegral { .. } => Error::at(file, format!("{error}; use --ring Q")),
        bimeval::Error::MissingNode { .. } => {
            Error::at(file, format!("{error}; --shape takes any points"))
        }
        _ => Error::at(file, error),
    }
}
