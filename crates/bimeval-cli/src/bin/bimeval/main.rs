//! The `bimeval` command: arguments, files and progress around the library of that name.

mod args;
mod batches;
mod compose;
mod eval;
mod exhaustion;
mod interpolate;
mod polynomial;
mod report;
mod samples;
mod system;
mod task;
mod transform;
mod values;
mod vanish;

use std::process::ExitCode;

use bimeval::{
    Simd,
    fastpoly::unstable::{memory, threads},
};
use bimeval_cli::{
    Error, Result,
    output::{Output, misleading_ending},
};
use clap::{CommandFactory, Parser};
use clap_complete::Shell;

use crate::args::{Cli, Command, Task};

fn main() -> ExitCode {
    let outcome = match Cli::parse().command {
        Command::Task(task) => start(&task),
        Command::Completions { shell } => print_completions(shell),
    };
    let (message, status) = match outcome {
        Ok(()) | Err(Error::ClosedPipe) => return ExitCode::SUCCESS,
        Err(Error::Failed(message)) => (message, 1),
        Err(Error::Usage(message)) => (message, 2),
    };
    report::say(format_args!("error: {message}"));
    ExitCode::from(status)
}

fn start(task: &Task) -> Result<()> {
    task.check()?;
    Simd::from_env().map_err(|error| Error::Usage(format!("FASTPOLY_SIMD: {error}")))?;
    let wanted = task.common().threads.map_or_else(threads::by_default, usize::from);
    let no_room =
        || Error::Failed(format!("cannot start {wanted} threads: there is no room for them"));
    let threads = memory::threads_that_fit(wanted).ok_or_else(no_room)?;
    let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).use_current_thread();
    pool.build_global().map_err(|error| Error::at("cannot start the threads", error))?;
    task.common()
        .output
        .as_deref()
        .and_then(misleading_ending)
        .inspect(|doubt| report::warn(doubt));
    task::run(task)
}

fn print_completions(shell: Shell) -> Result<()> {
    // The generator panics if a write fails, so it gets a buffer.
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Cli::command(), "bimeval", &mut script);
    let mut output = Output::stdout();
    output.write_line(&String::from_utf8_lossy(&script).trim_end())?;
    output.finish(&[])
}
