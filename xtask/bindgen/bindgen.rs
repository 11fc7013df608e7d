//! Runs wasm-bindgen. It is a program apart from xtask, so that it can compile while xtask works.

use anyhow::{Result, bail};
use wasm_bindgen_cli_support::Bindgen;

fn main() -> Result<()> {
    let words: Vec<String> = std::env::args().skip(1).collect();
    let [input, folder, stem, names] = &words[..] else {
        bail!("usage: bindgen INPUT.wasm FOLDER STEM keep-names|strip-names");
    };
    Bindgen::new()
        .input_path(input)
        .out_name(stem)
        .web(true)?
        .typescript(true)
        // The glue is bundled into another folder, so www/runtime passes the address.
        .omit_default_module_path(true)
        .demangle(false)
        .remove_name_section(names == "strip-names")
        .remove_producers_section(true)
        .generate(folder)
}
