//! Runs a subcommand in the ring that `--ring` and `--extension` name.

use bimeval::{
    text::TextRing,
    unstable::runtime::{AnyRing, with_ring},
};
use bimeval_cli::{
    CellRing, Error, Result,
    output::Output,
    progress::{self, Progress},
    unreadable,
};

use crate::{
    args::{Common, Task},
    compose, eval, exhaustion, interpolate, transform, vanish,
};

pub fn run(task: &Task) -> Result<()> {
    exhaustion::exit_instead_of_aborting();
    let _progress = Progress::start(task.common().quiet);
    progress::doing("making the ring");
    with_ring!(&chosen_ring(task.common())?, |ring| run_in(ring, task))
}

fn chosen_ring(common: &Common) -> Result<AnyRing> {
    let Some(h) = &common.extension else {
        return Ok(common.ring.clone());
    };
    let inexact = || Error::Usage("--extension needs an exact ring, not f64 or complex".into());
    let extended = common.ring.extended(h).ok_or_else(inexact)?;
    let (ring, _) = extended.map_err(|error| unreadable("--extension", &error))?;
    let is_generator = |name: &&String| with_ring!(&ring, |ring| ring.constant(name).is_some());
    if let Some(generator) = common.vars.iter().find(is_generator) {
        return Err(Error::Usage(format!("--vars: {generator} is the generator of the extension")));
    }
    let no_digits =
        || Error::Usage("--packed needs an extension of a modulus, not of Z or Q".into());
    if common.packed { ring.packed().ok_or_else(no_digits) } else { Ok(ring) }
}

fn run_in<R: CellRing>(ring: &R, task: &Task) -> Result<()> {
    let output = Output::open(task.common().output.as_deref(), ring.npy_type())?;
    match task {
        Task::Eval(args) => eval::run(ring, args, output),
        Task::Compose(args) => compose::run(ring, args, output),
        Task::Transform(args) => transform::run(ring, args, output),
        Task::Interpolate(args) => interpolate::run(ring, args, output),
        Task::Vanish(args) => vanish::run(ring, args, output),
    }
}
