//! The command, as a user runs it.

mod arrays;
mod bases;
mod eval;
mod formats;
mod forms;
mod fortran;
#[cfg(target_os = "linux")]
mod limits;
mod output;
mod packed;
mod points;
mod polynomials;
#[cfg(target_os = "linux")]
mod progress;
mod properties;
mod readers;
mod scattered;
mod systems;
mod tables;
mod terms;
mod usage;

use std::{
    fs,
    io::Write,
    path::PathBuf,
    process::{Command, Stdio},
};

use tempfile::TempDir;

/// A folder to run the command in.
struct Folder(TempDir);

#[derive(Debug)]
struct Outcome {
    status: Option<i32>,
    stdout: String,
    stderr: String,
}

impl Folder {
    fn new() -> Self {
        Self(TempDir::new().unwrap())
    }

    fn with(self, name: &str, contents: impl AsRef<[u8]>) -> Self {
        fs::write(self.path(name), contents).unwrap();
        self
    }

    fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    fn text(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    fn names(&self) -> Vec<String> {
        let name = |entry: std::io::Result<fs::DirEntry>| entry.unwrap().file_name().into_string();
        let mut names: Vec<_> = fs::read_dir(&self.0).unwrap().flat_map(name).collect();
        names.sort();
        names
    }

    /// The command with these space-separated `arguments`, and a pipe on each stream.
    fn command(&self, arguments: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_bimeval"));
        command.args(arguments.split_whitespace()).current_dir(&self.0);
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
        command
    }

    fn run(&self, arguments: &str) -> Outcome {
        self.pipe(arguments, "")
    }

    fn pipe(&self, arguments: &str, input: impl AsRef<[u8]>) -> Outcome {
        Outcome::of(&mut self.command(arguments), input.as_ref())
    }
}

impl Outcome {
    fn of(command: &mut Command, input: &[u8]) -> Self {
        let mut child = command.spawn().unwrap();
        let mut stdin = child.stdin.take().unwrap();
        let output = std::thread::scope(|scope| {
            // A run that fails may leave its input unread.
            scope.spawn(move || _ = stdin.write_all(input));
            child.wait_with_output().unwrap()
        });
        let [stdout, stderr] =
            [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
        Self { status: output.status.code(), stdout, stderr }
    }

    /// Success, with these `lines` and no message.
    #[track_caller]
    fn prints(&self, lines: &[&str]) {
        assert_eq!((self.status, &self.stderr[..]), (Some(0), ""));
        assert_eq!(self.stdout.lines().collect::<Vec<_>>(), lines);
    }

    /// Success, with these `lines` and one warning, which has `part`.
    #[track_caller]
    fn warns_once(&self, lines: &[&str], part: &str) {
        self.warns(lines, part);
        assert!(
            self.stderr.starts_with("warning: ") && self.stderr.lines().count() == 1,
            "{self:?}"
        );
    }

    /// Success, with these `lines` and a message that has `part`.
    #[track_caller]
    fn warns(&self, lines: &[&str], part: &str) {
        assert!(self.status == Some(0) && self.stderr.contains(part), "{part}: {self:?}");
        assert_eq!(self.stdout.lines().collect::<Vec<_>>(), lines);
    }

    /// Bad input: no output, and a message of one line that has `part`.
    #[track_caller]
    fn fails(&self, part: &str) {
        self.ends(1, part);
        assert_eq!(self.stderr.lines().count(), 1, "{self:?}");
    }

    #[track_caller]
    fn ends(&self, status: i32, part: &str) {
        let is_expected = self.status == Some(status) && self.stdout.is_empty();
        assert!(is_expected && self.stderr.contains(part), "{part}: {self:?}");
    }
}
