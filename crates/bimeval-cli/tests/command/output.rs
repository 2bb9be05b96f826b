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
    folder.pipe("eval --ring 7 p - -o no/such", "1,2\n").fails("no/such");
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
