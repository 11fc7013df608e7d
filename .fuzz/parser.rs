//! Hands libFuzzer's inputs to the target that `FUZZ_TARGET` names.
#![no_main]

#[path = "../tests/fuzz/parsers.rs"]
mod parsers;

static TARGET: std::sync::LazyLock<parsers::Target> = std::sync::LazyLock::new(|| {
    let name = std::env::var("FUZZ_TARGET").expect("run this by `cargo xtask fuzz`");
    parsers::TARGETS.iter().find(|target| target.0 == name).expect("a known target").1
});

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| TARGET(bytes));
