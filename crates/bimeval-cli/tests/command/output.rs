//! `-o`, and output that nobody reads.

use std::io::Write;

use crate::Folder;

fn folder() -> Folder {
    Folder::new().with("p", "x + y").with("out", "old\n")
}

#[test]
fn a_file_is_written_whole_or_not_at_all() {
    let folder = folder();
    for name in ["out", "new"] {
        folder.pipe(&format!("eval --ring 7 p - -o {name}"), "1,2\n3,oops\n").fails("oops");
    }
    assert_eq!((folder.text("out"), folder.names().len()), ("old\n".into(), 2));
    folder.pipe("eval --ring 7 p - -o out", "1,2\n").prints(&[]);
    assert_eq!((folder.text("out"), folder.names().len()), ("3\n".into(), 2));
    folder.pipe("eval --ring 7 p - -o -", "1,2\n").prints(&["3"]);
    folder.pipe("eval --ring 7 p - -o no/such", "1,2\n").fails("`no`, which does not exist");
}

#[test]
fn an_ending_that_promises_another_format_gets_a_warning() {
    let folder = folder();
    for name in ["v.npz", "v.csv.gz", "v.XLSX", "v.json"] {
        folder
            .pipe(&format!("eval --ring 7 p - -o {name}"), "1,2\n")
            .warns_once(&[], "gets plain text");
        assert_eq!(folder.text(name), "3\n");
    }
}

#[test]
fn an_input_can_be_the_output() {
    let folder = folder().with("in", "1,2\n");
    folder.run("eval --ring 7 p in -o in").prints(&[]);
    assert_eq!(folder.text("in"), "3\n");
}

#[test]
fn a_killed_run_leaves_nothing() {
    let folder = folder();
    let mut child = folder.command("eval --ring 7 p - -o out").spawn().unwrap();
    // This is more than a pipe holds, so the run is under way when it returns.
    child.stdin.as_ref().unwrap().write_all(&b"1,2\n".repeat(1 << 20)).unwrap();
    child.kill().unwrap();
    assert!(!child.wait().unwrap().success());
    assert_eq!((folder.text("out"), folder.names().len()), ("old\n".into(), 2));
}

#[test]
fn a_result_that_cannot_take_its_place_is_kept() {
    let folder = folder();
    let mut child = folder.command("eval --ring 7 p - -o new").spawn().unwrap();
    // This is more than a pipe holds, so the output is open when it returns.
    child.stdin.as_mut().unwrap().write_all(&b"1,2\n".repeat(1 << 18)).unwrap();
    std::fs::create_dir(folder.path("new")).unwrap();
    let output = child.wait_with_output().unwrap();
    let (message, kept) = (String::from_utf8_lossy(&output.stderr), &folder.names()[0]);
    assert_eq!(output.status.code(), Some(1));
    assert!(message.contains("result is kept in") && message.contains(kept), "{message}");
    assert!(folder.text(kept) == "3\n".repeat(1 << 18));
}

#[test]
fn the_name_of_a_folder_is_refused_before_the_points_are_read() {
    for name in ["new/", "new/."] {
        folder().run(&format!("eval --ring 7 p absent -o {name}")).fails("name of a folder");
    }
}

#[cfg(target_os = "linux")]
#[test]
fn a_mount_point_is_refused_before_the_points_are_read() {
    let folder = folder().with("host", "mounted\n");
    // The mount lives and ends in a namespace of its own.
    let mounted = |then: &str| {
        let script = format!("mount --bind host out && {then}");
        let mut shell = std::process::Command::new("unshare");
        shell.args(["-rm", "sh", "-c", &script, env!("CARGO_BIN_EXE_bimeval")]);
        shell.current_dir(folder.path(".")).output()
    };
    if !mounted("true").is_ok_and(|output| output.status.success()) {
        return eprintln!("skipped: this system lets no user make a mount");
    }
    let output = mounted("\"$0\" eval --ring 7 p absent -o out").unwrap();
    assert_eq!(output.status.code(), Some(1));
    assert!(String::from_utf8_lossy(&output.stderr).contains("is a mount point"), "{output:?}");
    assert_eq!((folder.text("host"), folder.names().len()), ("mounted\n".into(), 3));
}

#[test]
fn a_closed_pipe_ends_the_run_quietly() {
    let folder = folder().with("in", "1,2\n".repeat(100_000));
    for arguments in ["eval --ring 7 p in", "transform --ring 7 p --to x --to y", "completions zsh"]
    {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        let output = folder.command(arguments).stdout(writer).output().unwrap();
        assert!(output.status.success() && output.stderr.is_empty(), "{output:?}");
    }
}

#[cfg(unix)]
#[test]
fn links_permissions_and_open_files_survive() {
    use std::{
        fs::{self, OpenOptions, Permissions},
        os::unix::fs::{PermissionsExt, symlink},
    };

    let folder = folder().with("in", "1,2\n");
    fs::set_permissions(folder.path("out"), Permissions::from_mode(0o640)).unwrap();
    for (link, target) in [("link", "out"), ("dangling", "new")] {
        symlink(target, folder.path(link)).unwrap();
        folder.run(&format!("eval --ring 7 p in -o {link}")).prints(&[]);
        assert!(folder.path(link).is_symlink() && folder.text(target) == "3\n");
    }
    let mode = |name| fs::metadata(folder.path(name)).unwrap().permissions().mode() & 0o777;
    assert_eq!([mode("out"), mode("new")], [0o640, mode("in")]);

    folder.run("eval --ring 7 p in -o /dev/stdout").prints(&["3"]);
    let appending = OpenOptions::new().append(true).open(folder.path("out")).unwrap();
    folder.command("eval --ring 2 p in -o /dev/stdout").stdout(appending).status().unwrap();
    assert_eq!(folder.text("out"), "3\n1\n");
}

/// The limit on the size of files lets the 1024 bytes of values gather, and sends a signal during
/// the last copy, which adds the header.
#[cfg(unix)]
#[test]
fn a_signal_during_the_last_copy_leaves_no_temporary_file() {
    let folder = folder().with("in", "1,2\n".repeat(128)).with("out.npy", "old\n");
    let status = |name: &str| {
        let script = format!("ulimit -c 0; ulimit -f 2; exec \"$0\" eval --ring 7 p in -o {name}");
        let mut shell = std::process::Command::new("sh");
        shell.args(["-c", &script, env!("CARGO_BIN_EXE_bimeval")]).current_dir(folder.path("."));
        shell.output().unwrap().status
    };
    assert!(status("out").success() && !status("out.npy").success());
    assert_eq!(folder.names(), ["in", "out", "out.npy", "p"]);
    assert_eq!(folder.text("out.npy"), "old\n");
}

#[cfg(unix)]
#[test]
fn a_folder_that_takes_no_temporary_file_is_named() {
    use std::{
        fs::{self, Permissions},
        os::unix::{
            fs::{MetadataExt, PermissionsExt, symlink},
            process::CommandExt,
        },
        process::Command,
    };

    use crate::Outcome;

    let folder = folder().with("in", "1,2\n");
    symlink("/dev/stdout", folder.path("pipe.npy")).unwrap();
    let mut to_pipe = folder.command("eval --ring 7 p in -o pipe.npy");
    Outcome::of(to_pipe.env("TMPDIR", "absent"), &[])
        .fails("`absent`, which does not exist: set TMPDIR");

    // Root may write anywhere, so it runs a copy of the command as nobody.
    let copy = Command::new("cp").arg(env!("CARGO_BIN_EXE_bimeval")).arg(folder.path("b")).status();
    assert!(copy.unwrap().success());
    let set_mode =
        |name, mode| fs::set_permissions(folder.path(name), Permissions::from_mode(mode)).unwrap();
    [("out", 0o666), ("b", 0o555), (".", 0o555)]
        .into_iter()
        .for_each(|(name, mode)| set_mode(name, mode));
    let mut command = Command::new(folder.path("b"));
    command.args("eval --ring 7 p in -o out".split(' ')).current_dir(folder.path("."));
    if folder.path("b").metadata().unwrap().uid() == 0 {
        command.uid(65534);
    }
    let output = command.output().unwrap();
    set_mode(".", 0o700);
    assert!(
        String::from_utf8_lossy(&output.stderr).contains("read-only: choose another"),
        "{output:?}"
    );
    assert_eq!(folder.text("out"), "old\n");
}
