//! Builds and starts the comparison with other libraries, which is no member of the workspace.

use std::{
    env,
    io::Write,
    path::Path,
    process::{Command, Stdio},
};

use anyhow::{Result, ensure};
use xtask::Settings;

/// A peer that needs more than Cargo can fetch.
struct Native {
    feature: &'static str,
    headers: &'static [&'static str],
    programs: &'static [&'static str],
    packages: &'static str,
}

const NATIVE: [Native; 2] = [
    Native {
        feature: "flint",
        headers: &["gmp.h", "mpfr.h"],
        programs: &["make", "autoconf", "automake", "libtool"],
        packages: "g++ make libgmp-dev libmpfr-dev autoconf automake libtool libtool-bin",
    },
    Native { feature: "ntl", headers: &["NTL/ZZ_pX.h"], programs: &[], packages: "g++ libntl-dev" },
];

/// Without these, FLINT's configure script may silently leave out its fast transform.
const FLINT_CFLAGS: &str = "-O3 -march=x86-64-v3";

pub fn run(settings: &Settings) -> Result<()> {
    let (present, missing): (Vec<_>, Vec<_>) = NATIVE.iter().partition(|peer| peer.is_present());
    for Native { feature, packages, .. } in missing {
        eprintln!("{feature} is left out. On Debian or Ubuntu: apt-get install {packages}");
    }
    let features: Vec<_> = present.iter().map(|peer| peer.feature).collect();
    eprintln!("building the peers; FLINT takes about six minutes the first time");

    let manifest = Path::new(env!("CARGO_MANIFEST_DIR")).join("../benches/peers/Cargo.toml");
    let mut cargo = Command::new(env::var_os("CARGO").unwrap_or("cargo".into()));
    cargo.args(["run", "--release", "--features", &features.join(",")]);
    cargo.arg("--manifest-path").arg(manifest).args(["--", "--out"]).arg(&settings.out);
    cargo.args(settings.quick.then_some("--quick")).args(&settings.suites);
    if cfg!(target_arch = "x86_64") && env::var_os("CFLAGS").is_none() {
        cargo.env("CFLAGS", FLINT_CFLAGS);
    }
    ensure!(cargo.status()?.success(), "the comparison with the peers failed");
    Ok(())
}

impl Native {
    fn is_present(&self) -> bool {
        let includes: String = self.headers.iter().map(|h| format!("#include <{h}>\n")).collect();
        self.programs.iter().all(|program| succeeds(Command::new(program).arg("--version"), ""))
            && succeeds(Command::new("c++").args(["-E", "-x", "c++", "-"]), &includes)
    }
}

fn succeeds(command: &mut Command, input: &str) -> bool {
    let child = command.stdin(Stdio::piped()).stdout(Stdio::null()).stderr(Stdio::null()).spawn();
    let status = child.and_then(|mut child| {
        child.stdin.take().map(|mut stdin| stdin.write_all(input.as_bytes())).transpose()?;
        child.wait()
    });
    status.is_ok_and(|status| status.success())
}
