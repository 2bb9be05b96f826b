//! Where output goes.
//!
//! Output for a file gathers in a temporary file, and only the finished output takes its place.

use std::{
    fs::{File, OpenOptions},
    io::{self, Write},
    path::{self, Component, Path, PathBuf, Prefix},
};

use super::replace::{check_replaceable, deliver, folder_of, replace};
use crate::{progress, temporary};

/// The longest chain of symbolic links that is followed.
const MAX_LINKS: usize = 40;

pub enum Destination {
    /// Standard output, a device or a pipe, and the output so far if it is held back.
    Stream(Box<dyn Write>, Option<File>),
    /// A regular file, which need not exist and is no symbolic link, and the output so far.
    File(PathBuf, File),
}

impl Destination {
    pub fn stdout() -> Self {
        Self::Stream(Box::new(io::stdout()), None)
    }

    /// The file at `path`. With `needs_prefix`, even a stream gets nothing before the end.
    pub fn open(path: &Path, needs_prefix: bool) -> io::Result<Self> {
        let Some(file) = regular_file(path)? else {
            let stream = OpenOptions::new().write(true).append(cfg!(unix)).open(path)?;
            return Ok(Self::Stream(
                Box::new(stream),
                needs_prefix.then(temporary::file).transpose()?,
            ));
        };
        check_replaceable(&file)?;
        let spool = temporary::file_in(folder_of(&file))?;
        Ok(Self::File(file, spool))
    }

    pub fn write(&mut self, bytes: &[u8]) -> io::Result<()> {
        match self {
            Self::Stream(_, Some(spool)) | Self::File(_, spool) => spool.write_all(bytes),
            Self::Stream(stream, None) => {
                progress::around_output(bytes, || stream.write_all(bytes))
            }
        }
    }

    /// Delivers `prefix` and then what was held back.
    pub fn finish(self, prefix: &[u8]) -> io::Result<()> {
        match self {
            Self::Stream(mut stream, spool) => deliver(prefix, spool, &mut stream),
            Self::File(path, spool) => replace(&path, prefix, spool),
        }
    }
}

/// The regular file that `path` leads to or would create; `None` for anything else.
fn regular_file(path: &Path) -> io::Result<Option<PathBuf>> {
    let mut path = path.to_owned();
    for _ in 0..MAX_LINKS {
        if names_open_file_or_device(&path) {
            return Ok(None);
        }
        match path.symlink_metadata() {
            Ok(entry) if entry.is_symlink() => path = folder_of(&path).join(path.read_link()?),
            Ok(entry) => return Ok(entry.is_file().then_some(path)),
            Err(error) if error.kind() == io::ErrorKind::NotFound => return Ok(Some(path)),
            Err(error) => return Err(error),
        }
    }
    Err(io::Error::other("too many levels of symbolic links"))
}

/// `/dev/stdout` means the open file, which the shell may be appending to. On Windows `NUL`, `CON`
/// and pipes are in no folder.
fn names_open_file_or_device(path: &Path) -> bool {
    let is_special =
        |folder: PathBuf| folder.starts_with("/proc") || folder == Path::new("/dev/fd");
    let is_device = |path: PathBuf| match path.components().next() {
        Some(Component::Prefix(start)) => matches!(start.kind(), Prefix::DeviceNS(_)),
        _ => false,
    };
    folder_of(path).canonicalize().is_ok_and(is_special)
        || path::absolute(path).is_ok_and(is_device)
}
