//! Jobs that are small to state and large to do, under a cap on the memory.

use bimeval::BigInt;

use super::*;

/// Runs the command on the polynomial `p`, with so many `megabytes` of address space.
fn capped(megabytes: usize, arguments: &str, p: &str, folder: Folder) -> Outcome {
    let (folder, mut command) = (folder.with("p", p), Command::new("sh"));
    let threads = if arguments.contains("--threads") { "" } else { "--threads 2" };
    let script = format!("ulimit -v {}; exec \"$0\" \"$@\" {threads}", megabytes * 1000);
    command.args(["-c", &script, env!("CARGO_BIN_EXE_bimeval")]).args(arguments.split_whitespace());
    command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
    Outcome::of(command.current_dir(&folder.0), b"")
}

fn eval(megabytes: usize, options: &str, p: &str, points: &str) -> Outcome {
    capped(megabytes, &format!("eval {options} p v"), p, Folder::new().with("v", points))
}

fn transform(options: &str, p: &str) -> Outcome {
    capped(2000, &format!("transform {options} p"), p, Folder::new())
}

fn compose(ring: &str, [p, g, f]: [&str; 3]) -> Outcome {
    capped(
        2000,
        &format!("compose --ring {ring} p g f"),
        p,
        Folder::new().with("g", g).with("f", f),
    )
}

/// A refusal with the size, what is free, and this way out.
#[track_caller]
fn is_refused(outcome: Outcome, way_out: &str) {
    outcome.fails("B of memory, and ");
    outcome.fails(way_out);
}

#[test]
fn a_small_result_is_computed() {
    let power = format!("{}*x^1000000", BigInt::from(1) << 1_000_000);
    transform("--ring Z --to 2x", "x^1000000").prints(&[&power]);
    transform("--ring Z --to -1 --to y", "x^200001 + y").prints(&["y - 1"]);
    let squares: String = (0..20_000u64).map(|k| format!("{k},{}\n", k * k)).collect();
    capped(2000, "interpolate --ring Z --vars x p", &squares, Folder::new()).prints(&["x^2"]);
    compose("998244353", ["x^2*y + 3*x*y^2 - 7", "x + 1", "x^10000000 + 1"])
        .prints(&["4*x^3 + 7*x^2 + 3*x + 998244346"]);
}

#[test]
fn threads_leave_room_for_the_job() {
    let folder = Folder::new().with("v", "1,2");
    capped(600, "eval --ring 101 --threads 64 p v", "x^20000000 + y^0", folder).prints(&["2"]);
    eval(600, "--ring 101 --threads 1000", "x", "1").fails("cannot start 1000 threads");
}

#[test]
fn a_large_one_is_refused() {
    is_refused(transform("--ring Z --to x+1", "x^100000"), "modulo a prime");
    is_refused(
        compose("2^64-59", ["x^50", "x^1000000 + 1", "x^10000000 + 2"]),
        "lower the degrees",
    );
    is_refused(compose("Q", ["x^1000000", "x + 5", "x^5000 + 1"]), "modulo a prime");
    is_refused(eval(2000, "--ring Z", "x^100000 + y", "10^100000,1"), "modulo a prime");
    is_refused(eval(2000, "--ring Z", "x^100000000 + y", "1,1"), "lower the degree");
    is_refused(eval(2000, "--ring 2 --extension t^100000000+t+1", "x", "1"), "a lower degree");
    let samples: String = (0..50_000).map(|k| format!("{k},{}\n", k % 7)).collect();
    is_refused(
        capped(2000, "interpolate --ring Q --vars x p", &samples, Folder::new()),
        "fewer nodes",
    );
}

#[test]
fn a_polynomial_that_nearly_fills_the_memory_is_not_copied() {
    let p = "x^2500*y^2500 + 2j";
    eval(280, "--ring complex", p, "1,1").prints(&["1+2j"]);
    is_refused(eval(280, "--ring complex --algorithm direct", p, "1,1"), "`horner` needs less");
    // t has the order 51.
    let field = "--ring 2 --extension t^8+t^4+t^3+t+1";
    let expected = eval(2000, field, &format!("x^{} + y", 2_000_008 % 51), "t,1").stdout;
    eval(600, field, "x^2000008 + y", "t,1").prints(&[expected.trim_end()]);
}

#[test]
fn batches_go_by_the_bytes_of_the_values() {
    // Each value takes 25 kB, and none is printed at length.
    let points = "2^200,2^200\n".repeat(3000) + "3,2\n";
    let outcome = eval(400, "--ring Z --explain", "x^1000 - x^999*y", &points);
    assert!(outcome.stderr.matches("algorithm:").count() > 2, "{}", outcome.stderr);
    assert_eq!(outcome.stdout, format!("{}{}\n", "0\n".repeat(3000), BigInt::from(3).pow(999)));
}

#[test]
fn and_by_those_of_the_points() {
    let points = format!("2^16000,1{}\n", " ".repeat(400)).repeat(30_000);
    let outcome = eval(230, "--ring Z --explain", "y", &points);
    assert!(outcome.stderr.matches("algorithm:").count() > 2, "{}", outcome.stderr);
    assert_eq!(outcome.stdout, "1\n".repeat(30_000));
}

#[test]
fn and_by_those_of_a_large_modulus() {
    let points = format!("-1,-1{}\n", " ".repeat(40)).repeat(60_000);
    assert_eq!(eval(400, "--ring 2^32000", "x - y", &points).stdout, "0\n".repeat(60_000));
}

#[test]
fn an_allocation_that_was_not_foreseen_is_a_failure_like_any_other() {
    let outcome = eval(400, "--ring 2^80000", "x", &"-1\n".repeat(100_000));
    outcome.ends(1, "memory");
}
