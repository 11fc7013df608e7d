//! Runs wasm-bindgen. It is a program apart from xtask, so that it can compile while xtask works.

mod fuse; // the twin with fused multiply-add

use anyhow::{Result, bail};
use wasm_bindgen_cli_support::Bindgen;

fn main() -> Result<()> {
    let words: Vec<String> = std::env::args().skip(1).collect();
    let [input, folder, stem, extras @ ..] = &words[..] else {
        bail!("usage: bindgen INPUT.wasm FOLDER STEM [fused]");
    };
    let mut output = Bindgen::new()
        .input_path(input)
        .out_name(stem)
        .web(true)?
        .typescript(true)
        // The glue is bundled into another folder, so www/runtime passes the address.
        .omit_default_module_path(true)
        .demangle(false)
        .remove_producers_section(true)
        .generate_output()?;
    output.emit(folder)?;
    if extras == ["fused"] {
        // The module is read back, since writing it used up the section that lists its features.
        let mut module = walrus::ModuleConfig::new()
            .generate_producers_section(false)
            .parse_file(format!("{folder}/{stem}_bg.wasm"))?;
        fuse::fuse(&mut module);
        module.emit_wasm_file(format!("{folder}/fused.wasm"))?;
    }
    Ok(())
}
