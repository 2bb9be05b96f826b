//! How a file is replaced whole or not at all, whatever ends the process or the power.

use std::{
    ffi::c_int,
    fs::{self, File, OpenOptions},
    io::{self, ErrorKind, Seek, Write},
    path::Path,
    sync::{
        Arc,
        atomic::{AtomicBool, Ordering},
    },
};

use signal_hook::consts::signal;
use tempfile::{Builder, TempPath};

use crate::temporary;

/// The signals by which a user stops a run.
const STOPS: [c_int; 2] = [signal::SIGINT, signal::SIGTERM];

/// The other signals that end a process. They only wait, and the file is still replaced: under
/// `nohup` a hang-up must not fail the run.
#[cfg(unix)]
const OTHERS: &[c_int] = &[
    signal::SIGHUP,
    signal::SIGQUIT,
    signal::SIGALRM,
    signal::SIGUSR1,
    signal::SIGUSR2,
    signal::SIGXCPU,
    signal::SIGXFSZ,
];
#[cfg(windows)]
const OTHERS: &[c_int] = &[signal::SIGBREAK];

pub fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|folder| *folder != "").unwrap_or(Path::new("."))
}

/// Fails if it is plain already that no file can take the place of `path`.
pub fn check_replaceable(path: &Path) -> io::Result<()> {
    let name = path.file_name().unwrap_or_default().as_encoded_bytes();
    if name.is_empty() || !path.as_os_str().as_encoded_bytes().ends_with(name) {
        return Err(io::Error::other("this is the name of a folder, not of a file"));
    }
    if path.exists() {
        // A rename would get around the protection of a read-only file.
        OpenOptions::new().write(true).open(path)?;
    }
    #[cfg(target_os = "linux")]
    if is_mount_point(path) {
        return Err(io::Error::other(
            "the file is a mount point, so it cannot be replaced: mount its folder instead, or \
             redirect standard output",
        ));
    }
    Ok(())
}

/// Linux tells this from version 5.8 on.
#[cfg(target_os = "linux")]
fn is_mount_point(path: &Path) -> bool {
    use rustix::fs::{AtFlags, CWD, StatxAttributes, StatxFlags, statx};

    statx(CWD, path, AtFlags::empty(), StatxFlags::empty())
        .is_ok_and(|file| file.stx_attributes.contains(StatxAttributes::MOUNT_ROOT))
}

/// Puts `prefix` and the content of `spool`, a nameless file in the same folder, in the place of
/// `path`, with the owner and permissions that it had. If the system refuses the last step, the
/// new file stays under a name that the error gives.
pub fn replace(path: &Path, prefix: &[u8], mut spool: File) -> io::Result<()> {
    let folder = folder_of(path);
    // Linux can give a nameless file a name. Then it has one only for an instant, once it is whole.
    let can_link = cfg!(target_os = "linux");
    let mut prefix = prefix;
    if can_link {
        if !prefix.is_empty() {
            let mut whole = temporary::file_in(folder)?;
            deliver(std::mem::take(&mut prefix), Some(spool), &mut whole)?;
            spool = whole;
        }
        sync(&spool)?;
    }
    let interrupted = hold_signals()?;
    let mut new = match link(&spool, path) {
        Ok(new) => new,
        Err(_) => copy(prefix, spool, path)?,
    };
    if interrupted.load(Ordering::Relaxed) {
        return Err(io::Error::other("interrupted, and left as it was"));
    }
    // On Windows this, unlike `persist`, also replaces a file that is open as an input.
    let renamed = fs::rename(&new, path);
    new.disable_cleanup(true);
    if let Err(error) = renamed {
        let kept = new.display();
        return Err(io::Error::other(format!(
            "it cannot be replaced: {error}. The whole result is kept in `{kept}`"
        )));
    }
    // Whether the rename outlasts a power cut or not, the file is whole.
    #[cfg(unix)]
    let _ = File::open(folder).and_then(|folder| folder.sync_all());
    Ok(())
}

/// Writes `prefix` and then the content of `spool`.
pub fn deliver(prefix: &[u8], spool: Option<File>, target: &mut impl Write) -> io::Result<()> {
    target.write_all(prefix)?;
    if let Some(mut spool) = spool {
        spool.rewind()?;
        io::copy(&mut spool, target)?;
    }
    target.flush()
}

/// Keeps signals from ending the process, for a temporary file is about to have a name. The flag
/// tells of the [`STOPS`].
fn hold_signals() -> io::Result<Arc<AtomicBool>> {
    let interrupted = Arc::new(AtomicBool::new(false));
    for signal in STOPS {
        signal_hook::flag::register(signal, Arc::clone(&interrupted))?;
    }
    for &signal in OTHERS {
        signal_hook::flag::register(signal, Arc::default())?;
    }
    Ok(interrupted)
}

fn new_names() -> Builder<'static, 'static> {
    let mut names = Builder::new();
    names.prefix(".bimeval");
    names
}

/// A temporary name for `whole`, beside `path`.
#[cfg(target_os = "linux")]
fn link(whole: &File, path: &Path) -> io::Result<TempPath> {
    use std::os::fd::AsRawFd;

    use rustix::fs::{AtFlags, CWD, linkat};

    inherit_access(whole, path)?;
    let old_name = format!("/proc/self/fd/{}", whole.as_raw_fd());
    let link = |name: &Path| Ok(linkat(CWD, &old_name, CWD, name, AtFlags::SYMLINK_FOLLOW)?);
    Ok(new_names().make_in(folder_of(path), link)?.into_temp_path())
}

#[cfg(not(target_os = "linux"))]
fn link(_whole: &File, _path: &Path) -> io::Result<TempPath> {
    Err(ErrorKind::Unsupported.into())
}

/// A temporary file beside `path`, with `prefix` and the content of `spool`.
fn copy(prefix: &[u8], spool: File, path: &Path) -> io::Result<TempPath> {
    let mut new = new_names().make_in(folder_of(path), |name| File::create_new(name))?;
    inherit_access(new.as_file(), path)?;
    deliver(prefix, Some(spool), new.as_file_mut())?;
    sync(new.as_file())?;
    Ok(new.into_temp_path())
}

/// Gives `new` the owner and the permissions of the file at `path`, if there is one.
fn inherit_access(new: &File, path: &Path) -> io::Result<()> {
    let Ok(old) = fs::metadata(path) else { return Ok(()) };
    #[cfg(unix)]
    {
        use std::os::unix::fs::{MetadataExt, fchown};
        // Only root may give a file away, and only a member may give it to a group.
        _ = fchown(new, None, Some(old.gid()));
        _ = fchown(new, Some(old.uid()), None);
    }
    new.set_permissions(old.permissions())
}

/// Waits until `file` is on the disk, unless its file system has no such notion.
fn sync(file: &File) -> io::Result<()> {
    // macOS answers so on network drives, and the standard library has no kind for these numbers.
    const ENOTTY_AND_ENOTSUP: [i32; 2] = [25, 45];
    file.sync_all().or_else(|error| {
        let is_refused = cfg!(target_vendor = "apple")
            && error.raw_os_error().is_some_and(|code| ENOTTY_AND_ENOTSUP.contains(&code));
        let is_unknown = matches!(error.kind(), ErrorKind::Unsupported | ErrorKind::InvalidInput);
        if is_refused || is_unknown { Ok(()) } else { Err(error) }
    })
}
