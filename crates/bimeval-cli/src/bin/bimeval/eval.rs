//! `bimeval eval`.

use bimeval::{
    Options,
    unstable::{self, runtime::doubts},
};
use bimeval_cli::{
    CellRing, Error, Result, counted,
    input::{AXES, Points, Selection, Source},
    output::{Output, separator},
    progress,
};

use crate::{
    args::Eval,
    batches::Batches,
    polynomial::Expected,
    report::{Phase, Stopwatch, say, warn},
    system::System,
};

pub fn run<R: CellRing>(ring: &R, args: &Eval, mut output: Output) -> Result<()> {
    let mut stopwatch = Stopwatch::start();
    let expected =
        Expected { min_variables: (args.domain.len() / 2).max(1), ..Expected::by(&args.common) };
    let System { polys, variables } = System::read(ring, &args.polys, &expected, args.basis)?;
    stopwatch.end(Phase::ReadPolynomial);
    let dimension = variables.len();
    let width = polys.len() * if args.gradient { 1 + dimension } else { 1 };
    let needed = (0..dimension).map(|axis| polys.iter().any(|p| p.shape()[axis] > 1)).collect();
    let selection = selection(args, variables, needed)?;
    progress::reading(&args.points);
    let mut points = Points::open(ring, Source::open(&args.points)?, &selection)?;
    doubts::of_algorithm(args.algorithm, ring.is_exact()).inspect(|doubt| warn(doubt));
    let (batches, mut count) = (Batches::new(&polys, width), 0);
    let polys =
        if args.gradient { unstable::with_gradients(&{ polys }, &options(args))? } else { polys };
    let evaluator = unstable::owning(polys, options(args))?;
    let separator = separator(args.common.output.as_deref());
    loop {
        progress::reading(&args.points);
        let (mut batch, is_last) =
            points.read_within(ring, batches.points(), batches.digit_bytes())?;
        points.take_warnings().iter().for_each(warn);
        stopwatch.end(Phase::ReadPoints);
        if batch.rows == 0 && (count > 0 || !args.common.explain) {
            break;
        }
        count += batch.rows;
        let expected = if is_last { 0 } else { points.expected().unwrap_or(0) };
        progress::expect(expected.max(count as u64));
        let mut rest = batch.complete(ring, dimension);
        loop {
            progress::doing("evaluating");
            let fitting = batches.fitting(ring, &rest);
            let part: Vec<_> = rest.iter_mut().flat_map(|xs| xs.split_off(..fitting)).collect();
            let (values, plan) = evaluator.evaluate_with_progress(&part, progress::advance)?;
            stopwatch.end(Phase::Compute);
            if args.common.explain {
                say(plan);
            }
            progress::doing("writing");
            output.write_rows(ring, &rows(values), width, separator)?;
            stopwatch.end(Phase::Write);
            if rest[0].is_empty() {
                break;
            }
        }
        if is_last {
            break;
        }
    }
    output.finish(&[count, width][..width.min(2)])?;
    stopwatch.end(Phase::Write);
    if args.common.explain {
        stopwatch.explain("evaluating");
    }
    Ok(())
}

/// The entries of `columns`, row after row.
fn rows<E>(mut columns: Vec<Vec<E>>) -> Vec<E> {
    let (width, height) = (columns.len(), columns[0].len());
    if width == 1 {
        return columns.remove(0);
    }
    let mut rows = Vec::with_capacity(width * height);
    let mut columns: Vec<_> = columns.into_iter().map(Vec::into_iter).collect();
    (0..height).for_each(|_| rows.extend(columns.iter_mut().flat_map(Iterator::next)));
    rows
}

fn options(args: &Eval) -> Options {
    let options = Options::new().algorithm(args.algorithm).ties(args.ties);
    let options = options.kernel(args.common.kernel).seed(args.common.seed).basis(args.basis);
    let intervals = args.domain.as_chunks().0.iter().map(|&[low, high]| (low, high));
    let options = if args.domain.is_empty() { options } else { options.domain(intervals) };
    args.block.into_iter().fold(options, |options, block| options.block(block.get()))
}

fn selection(args: &Eval, variables: Vec<String>, needed: Vec<bool>) -> Result<Selection> {
    let columns = args.columns.clone();
    if !columns.is_empty()
        && !(variables.len()..=variables.len().max(AXES.len())).contains(&columns.len())
    {
        let (given, names) = (counted(columns.len(), "column"), variables.join(", "));
        return Err(Error::at("--columns", format!("{given} for the variables {names}")));
    }
    Ok(Selection { variables, needed, with_value: false, columns })
}
