//! `bimeval interpolate`.

use bimeval::unstable::{self, runtime::doubts};
use bimeval_cli::{CellRing, Error, Result, input::display_name, output::Output, progress};

use crate::{
    args::Interpolate,
    polynomial::{Named, check_result_size},
    report::{Phase, Stopwatch, warn},
    samples,
};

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
        progress::expect_parts(unstable::WHOLE_PROBLEM);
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
    let doubt = doubts::of_interpolant(&result.poly, points, values, "--ring Q")?;
    doubt.inspect(|doubt| warn(format_args!("{file}: {doubt}")));
    stopwatch.end(Phase::Compute);
    result.write(&args.result, output)?;
    stopwatch.end_with_polynomial(common, algorithm, result.poly.shape());
    Ok(())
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
