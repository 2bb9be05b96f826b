//! Points, samples and tables in `.npy` arrays.

#![no_main]

#[path = "../../crates/bimeval-cli/tests/command/readers.rs"]
mod readers;

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    if let [choice, bytes @ ..] = input {
        readers::read_somehow(*choice, &[b"\x93NUMPY", bytes].concat());
    }
});
