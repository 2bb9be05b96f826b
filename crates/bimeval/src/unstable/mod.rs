//! **Unstable:** what the command, the Python package, the tests and the benchmarks need beyond the
//! public interface. It changes in any release, as [`fastpoly::unstable`] does.

#[cfg(feature = "runtime")]
pub mod runtime;

use crate::{Algorithm, Options, Plan};

pub use crate::{
    api::{
        batch::{owning, values_of_batch, with_gradients},
        interpolation::{interpolate_shape_with_progress, vanish_with_progress},
        prepared_points::values_at_prepared,
    },
    error::check_room,
    inverse::WHOLE_PROBLEM,
};

/// Every algorithm, with those that only floats have.
pub const ALGORITHMS: &[Algorithm] = Algorithm::NAMED;

/// The recipe of `plan` without its sizes. Each step is followed, in brackets, by those within it:
///
/// | Step | Within it |
/// |---|---|
/// | `nz` | `chunks`, `two-cosets`, `nodes` or `cauchy` |
/// | `grid` | for each axis `horner`, `matrix`, `groups`, `trees`, `chirp` or `ntt` |
/// | `parts`, `outliers` | the recipe of each part, or of each group of points |
/// | `primes`, `classes` | the recipe of one prime, or of a typical class |
/// | `trees`, `sheared`, `halves`, and any other [`Algorithm`] | nothing |
///
/// ```
/// use bimeval::{Evaluator, Integers, MPoly, Options, Ring, unstable};
///
/// let options = unstable::following(Options::new(), "primes(nz(cauchy))");
/// let evaluator = Evaluator::with_options(MPoly::random(&Integers, &[9, 9], 1)?, options)?;
/// let xs = Integers.random_elements(100, 2);
/// assert_eq!(unstable::outline(&evaluator.plan(&[&xs, &xs])?), "primes(nz(cauchy))");
/// # Ok::<(), bimeval::Error>(())
/// ```
pub fn outline(plan: &Plan) -> &str {
    &plan.outline
}

/// The `options` under which the planner takes each step of an [`outline`] wherever it applies, whatever
/// it costs. So a test stays on its route when the costs are fitted again.
pub fn following(options: Options, outline: &'static str) -> Options {
    Options { outline, ..options }
}
