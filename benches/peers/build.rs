//! Compiles the calls into NTL, and refuses a FLINT that would be unfairly slow.

use std::{env, fs, path::Path};

fn main() {
    println!("cargo::rerun-if-changed=src/ntl.cpp");
    #[cfg(feature = "ntl")]
    {
        cc::Build::new().cpp(true).file("src/ntl.cpp").compile("ntl_calls");
        println!("cargo::rustc-link-lib=ntl");
    }
    if let Some(include) = env::var_os("DEP_FLINT_INCLUDE_DIR") {
        let config = fs::read_to_string(Path::new(&include).join("flint/flint-config.h"));
        assert!(
            config.is_ok_and(|config| config.contains("#define FLINT_HAVE_FFT_SMALL 1")),
            "FLINT was built without fft_small. Remove benches/peers/target, and build again with \
             CFLAGS=\"-O3 -march=x86-64-v3\"."
        );
    }
}
