//! Prints the table in `docs/rings.md`: how far each algorithm strays over floats, measured against
//! the exact values over Q.
//!
//! Run with `cargo run --release -p bimeval --example float_accuracy`.

use std::error::Error;

use bimeval::{
    Algorithm, BigRational, Evaluator, MPoly, Options, Rationals, Reals, Ring, evaluate,
};
use num_traits::ToPrimitive;

const ALGORITHMS: [Algorithm; 3] = [Algorithm::Horner, Algorithm::Direct, Algorithm::Nz];

fn exact(numbers: &[f64]) -> Vec<BigRational> {
    numbers.iter().filter_map(|&x| BigRational::from_float(x)).collect()
}

fn magnitudes(numbers: &[f64]) -> Vec<f64> {
    numbers.iter().map(|x| x.abs()).collect()
}

/// For each algorithm, the greatest error at n² random points, as a share of `Σ |c| · |x|ⁱ · |y|ʲ`.
fn errors(n: usize) -> Result<Vec<f64>, Box<dyn Error>> {
    let ring = Reals::new();
    let [coeffs, xs, ys] = [1, 2, 3].map(|seed| ring.random_elements(n * n, seed));
    let p = MPoly::new(&Rationals, &[n, n], exact(&coeffs))?;
    let truth = evaluate(&p, &[&exact(&xs), &exact(&ys)])?;
    let p = MPoly::new(&ring, &[n, n], magnitudes(&coeffs))?;
    let scales = evaluate(&p, &[&magnitudes(&xs), &magnitudes(&ys)])?;

    let p = MPoly::new(&ring, &[n, n], coeffs)?;
    let worst = |algorithm| {
        let evaluator = Evaluator::with_options(p.clone(), Options::new().algorithm(algorithm))?;
        let error = |(k, value): (usize, f64)| {
            let difference = BigRational::from_float(value).map(|v| Rationals.sub(&v, &truth[k]));
            difference.and_then(|d| d.to_f64()).map_or(f64::INFINITY, |d| d.abs() / scales[k])
        };
        let values = evaluator.evaluate(&[&xs, &ys])?;
        Ok(values.into_iter().enumerate().map(error).fold(0.0, f64::max))
    };
    ALGORITHMS.into_iter().map(worst).collect()
}

fn main() -> Result<(), Box<dyn Error>> {
    println!("| n | bound | `horner` | `direct` | `nz` |\n|---|---|---|---|---|");
    for n in [2, 3, 4, 5, 6, 8, 12, 16, 32] {
        let cell = |error: f64| match error.is_finite() {
            true => format!("{error:.0e}"),
            false => "not finite".into(),
        };
        let bound = 8.0 * n as f64 * f64::EPSILON;
        let cells: Vec<_> = [bound].into_iter().chain(errors(n)?).map(cell).collect();
        println!("| {n} | {} |", cells.join(" | "));
    }
    Ok(())
}
