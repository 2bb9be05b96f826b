//! `bimeval vanish`.

use bimeval::unstable;
use bimeval_cli::{CellRing, Error, Result, input::display_name, output::Output, progress};

use crate::{
    args::Vanish,
    polynomial::{Named, check_result_size},
    report::{Phase, Stopwatch},
    samples,
};

pub fn run<R: CellRing>(ring: &R, args: &Vanish, output: Output) -> Result<()> {
    let (common, mut stopwatch) = (&args.result.common, Stopwatch::start());
    let selection = samples::selection(common, &args.columns, 2, false)?;
    let mut batch = samples::read(ring, &args.points, &selection, common)?;
    stopwatch.end(Phase::ReadPoints);
    progress::doing("interpolating");
    progress::expect_parts(unstable::WHOLE_PROBLEM);
    let multiplicities = vec![args.multiplicity.get(); batch.rows];
    let points = batch.complete(ring, 2);
    let poly = unstable::vanish_with_progress(
        ring,
        &points,
        &multiplicities,
        args.weights,
        &progress::advance,
    );
    let poly = poly.map_err(|error| Error::at(display_name(&args.points), error))?;
    check_result_size(poly.shape(), common.max_coefficients)?;
    stopwatch.end(Phase::Compute);
    let result = Named { poly, variables: selection.variables };
    result.write(&args.result, output)?;
    stopwatch.end_with_polynomial(common, "relations", result.poly.shape());
    Ok(())
}
