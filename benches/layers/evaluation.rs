use bimeval::{Algorithm, Evaluator, MPoly, Options, Result, Ring, Zn, evaluate_grid};

use crate::Group;

const POINTS: usize = 1 << 14;

pub fn measure(group: &mut Group, ring: &Zn) -> Result<()> {
    let (xs, ys) = (ring.random_elements(POINTS, 2), ring.random_elements(POINTS, 3));
    let cases = [
        (Algorithm::Horner, 16),
        (Algorithm::Direct, 64),
        (Algorithm::Nz, 64),
        (Algorithm::Nz, 256),
    ];
    for (algorithm, n) in cases {
        let p = MPoly::random(ring, &[n, n], 1)?;
        let evaluator = Evaluator::with_options(p, Options::new().algorithm(algorithm))?;
        group.bench_function(format!("{algorithm}/{n}"), |b| {
            b.iter(|| evaluator.evaluate(&[&xs, &ys]));
        });
    }
    let p = MPoly::random(ring, &[256, 256], 1)?;
    group.bench_function("grid/256", |b| b.iter(|| evaluate_grid(&p, &[&xs[..256], &ys[..256]])));
    Ok(())
}
