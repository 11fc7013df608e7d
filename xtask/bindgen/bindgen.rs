//! Runs wasm-bindgen. It is a program apart from xtask, so that it can compile while xtask works.

mod fuse; // the twin with fused multiply-add
mod split; // the part that is downloaded on demand

use anyhow::{Result, bail};
use wasm_bindgen_cli_support::Bindgen;

fn main() -> Result<()> {
    let words: Vec<String> = std::env::args().skip(1).collect();
    let [input, folder, stem, extras @ ..] = &words[..] else {
        bail!("usage: bindgen INPUT.wasm FOLDER STEM [split] [fused]");
    };
    let wants = |extra: &str| extras.iter().any(|given| given == extra);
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
    // Read back each time, since writing a module uses up the section that lists its features.
    let path = format!("{folder}/{stem}_bg.wasm");
    let read = || walrus::ModuleConfig::new().generate_producers_section(false).parse_file(&path);
    if wants("split") {
        let (mut first, mut rest) = (read()?, read()?);
        split::split(&mut first, &mut rest);
        first.emit_wasm_file(&path)?;
        rest.emit_wasm_file(format!("{folder}/rest.wasm"))?;
    }
    if wants("fused") {
        let mut module = read()?;
        fuse::fuse(&mut module);
        module.emit_wasm_file(format!("{folder}/fused.wasm"))?;
    }
    Ok(())
}
